"""COSMOS version 1.20: text, integer and real headers, comments, then the data, for each channel."""

import re

from ground_motions.errors import RecordError
from ground_motions.formats.fields import Layout, read_counted
from ground_motions.formats.source import (
    NoRecord,
    Source,
    find,
    next_line,
    refuse_quantity,
    require,
    require_number,
    sections,
)
from ground_motions.record import Floats, Record

TITLE = "COSMOS"
_OPENING = r".{0,40}\(Format v[0-9.]+ with +[0-9]+ text lines\)"
# Places in the headers, counted from 0.
_QUANTITY, _UNIT, _AZIMUTH, _STEP_MS, _PEAK = 1, 2, 53, 61, 63
_UNITS = {2: "g", 4: "gal"}
_DIRECTIONS = {400: "UP", 401: "DOWN", 402: "UD"}


def detects(source: Source) -> bool:
    return bool(re.search(rf"(?im)^{_OPENING}", source.head))


def read(source: Source) -> list[Record]:
    lines = source.lines
    channels = sections(lines, _OPENING)
    kinds = [find(r"(velocity|displacement|response spectra)", lines[start]) for start, _ in channels]
    if all(kinds):
        raise refuse_quantity(str(kinds[0]))
    return [_channel(source, *span) for span, kind in zip(channels, kinds, strict=True) if not kind]


def _block(
    lines: list[str], start: int, stop: int, pattern: str, until: str, what: str
) -> tuple[Floats, int]:
    """The numbers that a line announces with their count and format, and the index of that line."""
    at = next_line(lines, pattern, start, stop)
    if at == stop:
        raise RecordError(f"the channel at line {start + 1} lacks its {what}. Get the file again.")
    layout = Layout.parse(require(r"Format *= *(\(.*\))", lines[at], f"the format of the {what}"))
    count = require_number(r"^\s*{}", lines[at], f"the size of the {what}")
    return read_counted(lines, at + 1, next_line(lines, until, at + 1, stop), count, layout), at


def _channel(source: Source, start: int, stop: int) -> Record:
    lines = source.lines
    integers, _ = _block(lines, start, stop, "Integer.header values", "Real.header values", "integer header")
    reals, _ = _block(lines, start, stop, "Real.header values", "Comment line", "real header")
    if len(integers) <= _AZIMUTH or len(reals) <= _PEAK or reals[_STEP_MS] <= 0:
        raise RecordError(f"the channel at line {start + 1} gives no time step. Use the corrected (V2) file.")
    if integers[_QUANTITY] in (2, 3, 4):
        raise refuse_quantity("velocity" if integers[_QUANTITY] == 2 else "displacement")
    values, at = _block(lines, start, stop, r"^\s*[0-9]+ .*(?:pts|points).*Format", "^ *End-of-data", "data")
    unit = _UNITS.get(integers[_UNIT]) or require(r"units *= *([^\s(,]+)", lines[at], "the unit")
    if unit.lower().startswith("count"):
        raise NoRecord("this file holds raw counts (V0). Use the V1 or V2 file.")
    header, azimuth = "\n".join(lines[start:at]), float(integers[_AZIMUTH])
    bearing = f"{azimuth:g}" if 0 <= azimuth <= 360 else None
    component = find(r"<SCNL> *\w+\.(\w+)", header) or _DIRECTIONS.get(azimuth) or bearing  # type: ignore[call-overload]
    metadata = {
        "station": find(r"Code: *(\S+)", header),
        "event": lines[start + 1].removeprefix("Record of"),
        "start": find(r"Rcrd start time: *(.*?(?:UTC|GMT))", header),
        "azimuth_deg": bearing,
        "orientation": "vertical" if azimuth in _DIRECTIONS else None,
    }
    component = component or find(r"Sta Chan[^:\n]*: *(\w+)", header) or ""
    peak = None if reals[_PEAK] == -999 else str(reals[_PEAK])
    return source.record(values, reals[_STEP_MS] / 1000, unit, component, peak=peak, metadata=metadata)
