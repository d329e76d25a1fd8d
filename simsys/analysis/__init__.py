"""Spectra, modes, pushover, time history and IDA: models in, labelled results out."""
