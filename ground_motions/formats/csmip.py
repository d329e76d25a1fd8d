"""CSMIP volume 2, and evenly sampled volume 1: channels one after another, each announcing its data."""

import re

from ground_motions.errors import RecordError
from ground_motions.formats.fields import line_values, read_counted
from ground_motions.formats.fortran_format import Layout
from ground_motions.formats.header import sensor_in
from ground_motions.formats.source import (
    NoRecord,
    Source,
    find,
    next_line,
    refuse_quantity,
    require_number,
    sections,
)
from ground_motions.language import Text
from ground_motions.record import Record

TITLE = "CSMIP"
_OPENING = r"\s*(?:UN)?CORRECTED ACCELEROGRAM"
_ANNOUNCEMENT = r"POINTS OF ACCEL DATA|ACCELEROGRAM POINTS AT"
_ALOFT = r"\b(roof|deck|crest|(?:2nd|3rd|[0-9]+th|[0-9]+[123](?:st|nd|rd)) (?:floor|level))\b"
_REAL_LINES, _STEP = 13, 60  # volume 2's real header, and the place of the step in it, from 0


def detects(source: Source) -> bool:
    return bool(
        re.search(rf"(?im)^{_OPENING}", source.head) and re.search(r"(?i)\bCHAN +[0-9]+ *:", source.head)
    )


def read(source: Source) -> list[Record]:
    if re.match(r"(?i)RESPONSE AND FOURIER", source.head):  # volume 3 repeats volume 2's header
        raise refuse_quantity("response spectra")
    # The second line of a corrected file also opens with "uncorrected accelerogram".
    corrected = re.search(r"(?im)^\s*CORRECTED ACCELEROGRAM", source.head)
    opening = r"\s*CORRECTED ACCELEROGRAM" if corrected else _OPENING
    if not corrected and next_line(source.lines, _ANNOUNCEMENT, 0, len(source.lines)) == len(source.lines):
        raise NoRecord(
            "this layout of volume 1 is not known. Use the corrected (V2) file.",
            "未対応の V1 の書式である。補正済み（V2）のファイルを使うこと。",
        )
    records = [_channel(source, start, stop) for start, stop in sections(source.lines, opening)]
    if not corrected:
        source.warn_uncorrected()
    if aloft := find(_ALOFT, "\n".join(record.metadata.get("location", "") for record in records)):
        source.warn_of_structure(aloft)
    return records


def _channel(source: Source, start: int, stop: int) -> Record:
    lines = source.lines
    at = next_line(lines, _ANNOUNCEMENT, start, stop)
    if at == stop:
        raise RecordError(
            f"the channel at line {start + 1} has no evenly sampled acceleration. Use the whole V2 file.",
            f"{start + 1} 行目からのチャンネルに等間隔の加速度がない。V2 のファイル全体を使うこと。",
        )
    header, announcement = "\n".join(lines[start:at]), lines[at]
    count = require_number(r"^\s*{}", announcement, Text("the number of points", "データ数"))
    if "PTS/SEC" in announcement.upper():
        dt = 1 / require_number(
            r"POINTS AT\s*{}", announcement, Text("the sampling rate", "サンプリング周波数")
        )
    else:
        dt = require_number(r"SPACED AT\s*{}", announcement, Text("the time step", "時間刻み"))
        # The text rounds the step to milliseconds; the real header does not.
        reals = [line_values(line, Layout.even(8, 10)) for line in lines[max(start, at - _REAL_LINES) : at]]
        row = reals[_STEP // 8] if len(reals) == _REAL_LINES else None
        if row and len(row) == 8 and abs(row[_STEP % 8] - dt) <= 0.000501:
            dt = row[_STEP % 8]
    unit = find(r"(?:UNITS:|UNITS OF|, IN) *([^\s)]+?)\.?(?:[\s)]|$)", announcement)
    layout = Layout.parse(find(r"\(([0-9]+[FE][0-9.]+)\)", announcement) or "8F10.3")
    end = next_line(lines, r"POINTS OF|^\s*/&|END OF DATA", at + 1, stop)
    direction = find(r"\bCHAN +[0-9]+ *: *(\w+)", header) or ""
    metadata = {
        "station": find(r"STATION (?:NO|ID)\.? *(\w+)", header),
        "channel": find(r"\bCHAN +([0-9]+) *:", header),
        "event": lines[start + 2] if at > start + 2 else None,
        "location": find(r"\bLOCATION: *(.*)", header),
        **sensor_in(find(r"\bLOCATION: *(.*)", header) or ""),
    }
    values = read_counted(source, at + 1, end, count, layout)
    peak = find(r"PEAK ACCELERATION *= *(\S+)", header) or find(r"ARE SEC AND G\b[ .]*MAX *= *(\S+)", header)
    return source.record(values, dt, unit, direction.upper(), peak=peak, metadata=metadata)
