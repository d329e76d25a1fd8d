"""Models in, labelled results out: oscillators, buildings and fitted curves."""
