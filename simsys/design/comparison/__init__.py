"""Static against dynamic. `run.compare` does it all; each other module holds one topic."""
