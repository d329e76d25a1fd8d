"""The kind `sweep`: many runs over a grid or random draws, in chunks that survive an interruption."""
