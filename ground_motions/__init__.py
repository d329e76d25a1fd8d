"""Ground motions: reading, measuring, processing and making acceleration records, all in SI."""

from ground_motions.bundled import BUNDLED, DEFAULT_SUITE
from ground_motions.components import select
from ground_motions.errors import RecordError, RecordWarning
from ground_motions.reading import read
from ground_motions.record import Record
from ground_motions.scaling import scale

__all__ = ["BUNDLED", "DEFAULT_SUITE", "Record", "RecordError", "RecordWarning", "read", "scale", "select"]
