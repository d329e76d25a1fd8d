"""From a building to its model."""
