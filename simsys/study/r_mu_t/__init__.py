"""Strength reduction factors over a suite, beside published R-mu-T relations."""
