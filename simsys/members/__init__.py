"""Columns, beams and walls in their grid, and nodal distribution."""
