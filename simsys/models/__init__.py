"""Frozen descriptions of what is analysed."""
