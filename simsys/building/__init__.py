"""The building file: its keys, and the readers of its tables."""
