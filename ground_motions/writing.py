"""Records as files that this package and other programs read."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from ground_motions.arguments import checked
from ground_motions.errors import RecordError
from ground_motions.formats.own_csv import COLUMNS, FACTS, MARK
from ground_motions.record import Record
from ground_motions.units import G

# A separator in a comment starts a new cell, in which a spreadsheet would run a name such as =1+1.
_FORMULA = re.compile(r'([,;])(?=[ "]*[-=+@])')


def csv_text(record: Record, *, comments: bool = True) -> str:
    """Columns `time_s` and `acceleration_m_s2`, which read back to the last bit.

    Comments above them keep the component and the history of processing.
    """
    facts = [
        ("name", record.name),
        ("source", record.source),
        ("component", record.component),
        *((key, record.metadata.get(key, "")) for key in FACTS),
        *(("processing", step) for step in record.processing),
    ]
    notes = [_FORMULA.sub(r"\1'", f"# {key}: {_one_line(value)}") for key, value in facts if value]
    top = [MARK, f"# dt_s: {record.dt!r}", *notes] if comments else []
    rows = (
        f"{time:.15g},{value!r}"
        for time, value in zip(record.time.tolist(), record.acceleration.tolist(), strict=True)
    )
    return "\n".join([*top, ",".join(COLUMNS), *rows, ""])


def at2_text(record: Record) -> str:
    """PEER's AT2 layout, in g to eight significant digits."""
    values = [f"{value:15.7E}" for value in (record.acceleration / G).round(90)]
    vertical = record.metadata.get("orientation") == "vertical"
    header = [
        _one_line("; ".join(["RECORD IN THE PEER LAYOUT", *record.processing])),
        _one_line(f"{record.name}, {'UP' if vertical else record.component}"),
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {record.samples:6d}, DT= {record.dt!r} SEC",
    ]
    return "\n".join([*header, *("".join(values[at : at + 5]) for at in range(0, len(values), 5)), ""])


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


TEXT_OF: dict[str, Callable[[Record], str]] = {".csv": csv_text, ".at2": at2_text}


@checked
def write(record: Record, path: str | os.PathLike[str]) -> None:
    """Save a record as CSV in m/s2, which reads back to the last bit, or as PEER's AT2 in g.

    Parameters
    ----------
    record : Record
        One component.
    path : str or path
        Ends in .csv or .AT2.

    Examples
    --------
    >>> from ground_motions import read, write
    >>> write(read("el-centro-ns")[0], "copy.csv")
    >>> read("copy.csv")[0].samples
    1560
    """
    path = Path(path)
    if path.suffix.lower() not in TEXT_OF:
        raise RecordError(
            f"{path}: a record is written as .csv or .AT2. Change the ending.",
            f"{path}：地震動は .csv か .AT2 で保存する。拡張子を変えること。",
        )
    try:
        path.write_text(TEXT_OF[path.suffix.lower()](record), encoding="utf-8", newline="\n")
    except OSError as error:
        raise RecordError(
            f"{path}: the file cannot be written ({error.strerror}). Check the path.",
            f"{path}：書き込めない（{error.strerror}）。パスを確かめること。",
        ) from None
