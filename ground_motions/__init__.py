"""Ground motions: reading, measuring, processing and making acceleration records, all in SI."""

from ground_motions.bundled import BUNDLED, DEFAULT_SUITE
from ground_motions.components import select
from ground_motions.corrections import Layer
from ground_motions.errors import RecordError, RecordWarning
from ground_motions.pipeline import process
from ground_motions.reading import read
from ground_motions.record import Record
from ground_motions.scaling import scale
from ground_motions.traces import from_trace, to_trace
from ground_motions.waves import code_wave
from ground_motions.writing import write

__all__ = [
    "BUNDLED",
    "DEFAULT_SUITE",
    "Layer",
    "Record",
    "RecordError",
    "RecordWarning",
    "code_wave",
    "from_trace",
    "process",
    "read",
    "scale",
    "select",
    "to_trace",
    "write",
]
