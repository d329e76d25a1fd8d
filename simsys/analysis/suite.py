"""The records that an analysis runs on, and what its result says about them."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ground_motions import Record, read, select
from ground_motions.components import with_unique_labels
from ground_motions.copies import warn_of_copies, without_copies
from simsys.errors import InputError

RecordLike = Record | str | os.PathLike[str]
Records = RecordLike | Iterable["Records"]


def gather(records: Records, **reading: Any) -> list[Record]:
    """Every component of one or many names, paths and Records. `reading` goes to `ground_motions.read`."""
    if isinstance(records, Record):
        return [records]
    if isinstance(records, str | os.PathLike):
        return without_copies(read(records, **reading))
    if (isinstance(records, np.ndarray) and records.dtype.kind not in "OU") or not isinstance(
        records, Iterable
    ):
        raise InputError(
            "a record is a bundled name, a path or a Record. "
            "Make one from numbers with Record(values, dt, unit='gal').",
            "地震動は同梱の名前、パス、Record のいずれかで与える。数値からは Record(values, dt, "
            "unit='gal') で作ること。",
        )
    return [record for each in records for record in gather(each, **reading)]


def as_suite(records: Records, *, component: str | None = None, **reading: Any) -> list[Record]:
    """The horizontal components, or those of `component`, with unique labels. A suite passes unchanged."""
    found = gather(records, **reading)
    if not found:
        raise InputError(
            "no record is given. Name at least one, such as el-centro-ns.",
            "地震動が指定されていない。el-centro-ns など 1 つ以上を指定すること。",
        )
    suite = with_unique_labels(select(found, component))
    warn_of_copies(suite)
    return suite


def suite_coordinates(suite: Sequence[Record]) -> dict[str, Any]:
    """The `record` dimension with each record's provenance, for `xarray.Dataset(coords=...)`."""

    def words(values: Iterable[str]) -> tuple[str, np.ndarray]:
        return "record", np.array(list(values), dtype=object)

    return {
        "record": words(record.label for record in suite),
        "record_component": words(record.component for record in suite),
        "record_source": words(record.source for record in suite),
        "record_checksum": words(record.checksum for record in suite),
        "record_samples": ("record", [record.samples for record in suite]),
        "record_dt_s": ("record", [record.dt for record in suite], {"units": "s"}),
        "record_pga_m_s2": ("record", [record.pga for record in suite], {"units": "m/s2"}),
        "record_processing": words("; ".join(record.processing) or "none" for record in suite),
    }
