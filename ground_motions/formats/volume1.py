"""Volume 1 in the layout of Caltech's archive, as Chile's RENADIC and Iran's BHRC keep it.

Each channel has lines of text, 7 of integers and 7 of reals, and then pairs of time and acceleration, or
accelerations alone.
"""

import re

import numpy as np

from ground_motions import text
from ground_motions.errors import RecordError
from ground_motions.formats.fields import counted, line_values, read_values
from ground_motions.formats.fortran_format import Layout
from ground_motions.formats.source import (
    NoRecord,
    Source,
    find,
    next_line,
    refuse_uneven,
    require_number,
    sections,
)
from ground_motions.formats.times import looks_like_time, time_step
from ground_motions.language import Text
from ground_motions.record import Record

TITLE = "volume 1"
_OPENING = r"\s*(?:UNCORRECTED ACCELEROGRAM|\* *VOL1DS)"
_UNITS = r"UNITS .*ARE SEC\w* AND +([A-Z][A-Z0-9/]*)"
_NUMERIC_LINES = 14
_PAIRS = Layout.even(10, 7)


def detects(source: Source) -> bool:
    head = source.head
    announced = re.search(r"(?i)ACCELEROGRAM POINTS AT|POINTS OF ACCEL DATA", head)  # as CSMIP's own do
    return bool(re.match(_OPENING, head, re.IGNORECASE) and find(_UNITS, head) and not announced)


def read(source: Source) -> list[Record]:
    records = [_channel(source, start, stop) for start, stop in sections(source.lines, _OPENING)]
    source.warn_uncorrected()
    return records


def _channel(source: Source, start: int, stop: int) -> Record:
    lines = source.lines
    numbers = next_line(lines, r"^[-0-9 ]*[0-9][-0-9 ]{40,}$", next_line(lines, _UNITS, start, stop), stop)
    header = "\n".join(lines[start:numbers])
    filled = [index for index in range(numbers, min(stop, numbers + 60)) if lines[index].strip()]
    if len(filled) <= _NUMERIC_LINES or [len(lines[filled[at]].split()) for at in (6, 13)] != [4, 2]:
        raise NoRecord(
            f"the channel at line {start + 1} is in a layout of volume 1 that is not known. Use the V2 file.",
            f"{start + 1} 行目からのチャンネルは未対応の V1 の書式である。V2 のファイルを使うこと。",
        )
    first = filled[_NUMERIC_LINES]
    end = next_line(lines, r"^\s*/&|END OF DATA", first, stop)
    count = require_number(r"NO\. OF POINTS *= *{}", header, Text("the number of points", "データ数"))
    is_paired = (
        looks_like_time(np.array(line_values(lines[first], _PAIRS) or [])[::2]) and "E" not in lines[first]
    )
    values = read_values(lines, first, end, _PAIRS if is_paired else None)
    if is_paired:
        times, values = values[::2], counted(source, values[1::2], count)
        times = times[: len(values)]
        try:
            dt = time_step(source, times, range(len(times)))
        except RecordError:
            raise refuse_uneven() from None
    else:
        values = counted(source, values, count)
        duration = require_number(
            r"(?:DURATION|RECORD LENGTH) *= *{}", header, Text("the duration", "継続時間")
        )
        # The duration spans as many steps as there are points, or one fewer; the rate is a whole number.
        rate = min((count / duration, (count - 1) / duration), key=lambda each: abs(each - round(each)))
        dt = 1 / (round(rate) if abs(rate - round(rate)) < 1e-3 * rate else rate or 1.0)
    unit = (find(_UNITS, header) or "").upper()
    if unit == "G/10":
        values, unit = values / 10, "g"
    component = (find(r"^\s*(?:CHAN +[0-9]+ *:|COMP) *(\w+)", header) or "").upper()
    metadata = {
        "station": find(r"^(.*?) +Station +[0-9]", header) or find(r"STATION NO\. ?(\w+)", header),
        "event": find(r"(?:Origin Time *:|TRIGGER TIME:)(.*)", header),
        "orientation": "vertical" if re.fullmatch("V[0-9]", component) else None,
        "azimuth_deg": find(rf"Azimuth.*\b{component[:1] or '-'} +([0-9]+)", header),
    }
    peak = find(rf"MAX *= *({text.NUMBER}) G", header) if unit == "g" else None
    return source.record(values, dt, unit, component, peak=peak, metadata=metadata)
