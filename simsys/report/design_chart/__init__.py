"""Aoyama's chart, and the report of `classify`."""
