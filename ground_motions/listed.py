"""What a record list says about a record beyond its values. The record keeps it in its metadata."""

from ground_motions.errors import warn
from ground_motions.record import LEVEL, Record

ENTRY = "list_entry"  # the list's name and the entry's number
FACTOR = "list_factor"  # by which the list scaled the record
PGV_METHOD = "pgv_method"
PGV_PER_PGA = "stated_pgv_per_pga_s"  # a ratio, so that it holds at any scale


def stated_pgv(record: Record) -> float | str | None:
    """The PGV of the record as it stands, in m/s, or the method that finds it, where its list states one."""
    said = record.metadata
    return float(said[PGV_PER_PGA]) * record.pga if PGV_PER_PGA in said else said.get(PGV_METHOD)


def list_factor(record: Record) -> float | None:
    """The factor by which its list scaled the record; None if no list did."""
    return float(record.metadata[FACTOR]) if FACTOR in record.metadata else None


def without_level(record: Record) -> Record:
    """The record about to be scaled again, which takes it off the level that its list gave it."""
    if record.level is not None:
        warn(
            f"{record.label} is scaled again, so it no longer counts as its list's level {record.level}.",
            f"{record.label} は再び基準化されるため、地震動リストのレベル {record.level} としては扱わない。",
        )
    return record.replace(
        metadata={key: value for key, value in record.metadata.items() if key not in (LEVEL, FACTOR)}
    )
