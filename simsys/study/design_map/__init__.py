"""The whole CB-CS plane from dynamics, run in chunks as a sweep is."""
