"""One `read` for every format."""

import os
from pathlib import Path

import numpy as np

from ground_motions import text
from ground_motions.bundled import BUNDLED, bundled_bytes
from ground_motions.errors import RecordError
from ground_motions.formats.source import Source, require
from ground_motions.record import Record


def read(
    source: str | os.PathLike[str],
    *,
    unit: str | None = None,
    dt: float | None = None,
    format: str | None = None,
) -> list[Record]:
    """Every component of a bundled record or a file."""
    try:
        if isinstance(source, str) and source in BUNDLED:
            entry = BUNDLED[source]
            record = _parse(Source(entry.file, bundled_bytes(source), "g"))
            return [record.replace(name=source, label=source, component=entry.component, source=entry.credit)]
        return [_parse(Source(str(source), Path(source).read_bytes(), unit, dt))]
    except (OSError, ValueError) as error:
        raise RecordError(f"{source}: {error}") from None


def _parse(source: Source) -> Record:
    if source.head.startswith("PEER"):
        values = np.array(" ".join(source.lines[4:]).split(), dtype=float)
        return source.record(values, float(require(r"DT= *([.0-9]+)", source.head, "the time step")), "g")
    table = np.array(
        [row for row in text.split_rows(source.lines) if row and text.number(row[0]) is not None], float
    )
    dt = round(table[1, 0] - table[0, 0], 9) if table.shape[1] > 1 else None
    return source.record(table[:, -1], dt, None)
