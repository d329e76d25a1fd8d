"""Plane frames from a building file, and what their pushover tells the static checks."""
