"""The reports of `check` and `index`."""
