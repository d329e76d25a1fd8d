"""Oscillators (1質点系) and their spectra."""
