"""CSMIP volume 2, and evenly sampled volume 1: channels one after another, each announcing its data."""

import re

from ground_motions.errors import RecordError
from ground_motions.formats.fields import Layout, read_counted
from ground_motions.formats.source import Source, find, next_line, require_number, sections
from ground_motions.record import Record

TITLE = "CSMIP"
_OPENING = r"\s*(?:UN)?CORRECTED ACCELEROGRAM"
_ANNOUNCEMENT = r"POINTS OF ACCEL DATA|ACCELEROGRAM POINTS AT"


def detects(source: Source) -> bool:
    return bool(
        re.search(rf"(?im)^{_OPENING}", source.head) and re.search(r"(?i)\bCHAN +[0-9]+ *:", source.head)
    )


def read(source: Source) -> list[Record]:
    # The second line of a corrected file also opens with "uncorrected accelerogram".
    corrected = re.search(r"(?im)^\s*CORRECTED ACCELEROGRAM", source.head)
    opening = r"\s*CORRECTED ACCELEROGRAM" if corrected else _OPENING
    return [_channel(source, start, stop) for start, stop in sections(source.lines, opening)]


def _channel(source: Source, start: int, stop: int) -> Record:
    lines = source.lines
    at = next_line(lines, _ANNOUNCEMENT, start, stop)
    if at == stop:
        raise RecordError(
            f"the channel at line {start + 1} has no evenly sampled acceleration. Use the whole V2 file."
        )
    header, announcement = "\n".join(lines[start:at]), lines[at]
    count = require_number(r"^\s*{}", announcement, "the number of points")
    if "PTS/SEC" in announcement.upper():
        dt = 1 / require_number(r"POINTS AT\s*{}", announcement, "the sampling rate")
    else:
        dt = require_number(r"SPACED AT\s*{}", announcement, "the time step")
    unit = find(r"(?:UNITS:|UNITS OF|, IN) *([^\s)]+?)\.?(?:[\s)]|$)", announcement)
    layout = Layout.parse(find(r"\(([0-9]+[FE][0-9.]+)\)", announcement) or "8F10.3")
    end = next_line(lines, r"POINTS OF|^\s*/&|END OF DATA", at + 1, stop)
    direction = find(r"\bCHAN +[0-9]+ *: *(\w+)", header) or ""
    metadata = {
        "station": find(r"STATION (?:NO|ID)\.? *(\w+)", header),
        "channel": find(r"\bCHAN +([0-9]+) *:", header),
        "event": lines[start + 2] if at > start + 2 else None,
        "location": find(r"\bLOCATION: *(.*)", header),
    }
    values = read_counted(lines, at + 1, end, count, layout)
    peak = find(r"PEAK ACCELERATION *= *(\S+)", header)
    return source.record(values, dt, unit, direction.upper(), peak=peak, metadata=metadata)
