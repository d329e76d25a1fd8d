"""The conditions and verdicts of the law's routes."""
