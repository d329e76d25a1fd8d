"""Newmark-beta for any `simsys.models.structure.Structure`, with independent runs in the lanes."""
