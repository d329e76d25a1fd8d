"""Drift concentration against the stiffness ratio."""
