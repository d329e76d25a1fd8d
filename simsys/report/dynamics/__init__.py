"""The reports of `response`, `pushover`, `ida`, `fit` and `reduce`."""
