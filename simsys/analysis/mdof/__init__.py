"""Modes, pushover, time history and IDA of a building's model."""
