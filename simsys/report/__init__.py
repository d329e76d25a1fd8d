"""Figures, pages and workbooks. Draws results and computes nothing."""
