"""GeoNet V1A and V2A: for each component, 16 lines of text, 40 integers, 60 reals, then the data in mm/s2."""

import re

from ground_motions.errors import RecordError
from ground_motions.formats.fields import line_values, read_counted, read_values
from ground_motions.formats.fortran_format import Layout
from ground_motions.formats.source import Source, find, require, require_number, sections
from ground_motions.language import Text
from ground_motions.record import Record

TITLE = "GeoNet"
_OPENING = r"\s*(?:Un)?corrected accelerogram"
_ACCELERATIONS = 33  # place of their count among the integers, from 0
_STEP = 25  # place among the reals


def detects(source: Source) -> bool:
    return all(
        re.search(rf"(?im)^{line}", source.head) for line in (_OPENING, r"\s*Site ", r"\s*Number of points")
    )


def read(source: Source) -> list[Record]:
    if re.match(r"(?i)Uncorrected", source.head):
        source.warn_uncorrected()
    return [_component(source, start, stop) for start, stop in sections(source.lines, _OPENING)]


def _component(source: Source, start: int, stop: int) -> Record:
    lines = source.lines
    header = "\n".join(line.strip() for line in lines[start : start + 16])
    filled = [index for index in range(start + 16, stop) if lines[index].strip()]
    if len(filled) <= 10:
        raise RecordError(
            f"the component at line {start + 1} is cut short. Get the file again.",
            f"{start + 1} 行目からの成分が途切れている。ファイルを入手し直すこと。",
        )
    integers = read_values(lines, filled[0], filled[4])
    if len(integers) != 40:
        raise RecordError(
            f"the header at line {filled[0] + 1} should hold 40 integers. Get the file again.",
            f"{filled[0] + 1} 行目からのヘッダーは整数 40 個のはずである。ファイルを入手し直すこと。",
        )
    count = integers[_ACCELERATIONS] or require_number(
        r"Number of points\s*{}", header, Text("the number of points", "データ数")
    )
    # Velocity and displacement follow unannounced, so a lost line shows only in the total.
    layout = Layout.even(10, 8)
    later = float(integers[_ACCELERATIONS + 1 : _ACCELERATIONS + 3].clip(0).sum())
    values = read_counted(source, filled[10], stop, count + later, layout)[: int(max(count, 0))]
    # The text rounds the step to milliseconds; the real header has one more digit.
    dt = require_number(r"(?:data at|at intervals of)\s*{} s", header, Text("the time step", "時間刻み"))
    reals = [value for index in filled[4:10] for value in line_values(lines[index], layout) or []]
    if len(reals) == 60 and abs(reals[_STEP] - dt) <= 0.000501:
        dt = reals[_STEP]
    metadata = {
        "station": find(r"^Site (\S+)", header),
        "event": lines[start + 7],
        "orientation": "vertical" if re.search(r"(?m)^Component.*Vertical", header) else None,
    }
    component = require(r"^Component +(\S+)", header, Text("the component", "成分"))
    peak = find(r"^Acceleration: +peak +(\S+) mm/s/s", header)
    scale = find(r"readings in units of +(.*?) +at ", header)
    if scale and not re.fullmatch(r"1(\.0*)? *mm/s/s", scale):
        raise RecordError(
            f"the readings are in units of {scale}, not 1 mm/s/s. Use the V2A file.",
            f"値の単位が 1 mm/s/s ではなく {scale} である。V2A のファイルを使うこと。",
        )
    return source.record(values, dt, "mm/s2", component, peak=peak, metadata=metadata)
