"""Earthquake response of reinforced-concrete buildings."""

__version__ = "0.1.0"
