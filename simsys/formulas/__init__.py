"""The law's formulas, as plain functions."""
