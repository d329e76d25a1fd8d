"""The law's formulas and the Is index, as plain functions."""
