"""COSMOS version 1.20: text, integer and real headers, comments, then the data, for each channel."""

import re

from ground_motions import text
from ground_motions.errors import RecordError
from ground_motions.formats.fields import read_counted
from ground_motions.formats.fortran_format import Layout
from ground_motions.formats.header import sensor_in
from ground_motions.formats.source import (
    NoRecord,
    Source,
    find,
    next_line,
    refuse_mark,
    refuse_quantity,
    refuse_uneven,
    require,
    require_number,
    sections,
)
from ground_motions.language import Text
from ground_motions.record import Floats, Record

TITLE = "COSMOS"
_OPENING = r".{0,40}\(Format v[0-9.]+ with +[0-9]+ text lines\)"
# Places in the headers, counted from 0.
_STAGE, _QUANTITY, _UNIT, _STATION_TYPE, _AZIMUTH, _RELATIVE_AZIMUTH, _PROBLEM = 0, 1, 2, 18, 53, 54, 75
_STEP_MS, _PEAK = 61, 63
_UNITS = {2: "g", 4: "gal", 7: "in/s2", 10: "gal", 11: "mg", 50: "counts"}
_QUANTITIES = {2: "velocity", 3: "displacement", 4: "displacement"}
_STRUCTURES = {
    10: Text("a building", "建物"),
    11: Text("a bridge", "橋"),
    12: Text("a dam", "ダム"),
    13: Text("a wharf", "岸壁"),
}
_DIRECTIONS = {400: "UP", 401: "DOWN", 402: "UD"}


def detects(source: Source) -> bool:
    return bool(re.search(rf"(?im)^{_OPENING}", source.head))


def read(source: Source) -> list[Record]:
    lines = source.lines
    channels = sections(lines, _OPENING)
    records, refusals = [], []
    for start, stop in channels:
        try:
            records.append(_channel(source, start, stop))
        except NoRecord as refusal:
            refusals.append(refusal)
    if not records:
        raise refusals[0]
    return records


def _block(source: Source, start: int, stop: int, pattern: str, until: str, what: Text) -> tuple[Floats, int]:
    """The numbers that a line announces with their count and format, and the index of that line."""
    lines = source.lines
    at = next_line(lines, pattern, start, stop)
    if at == stop:
        raise RecordError(
            f"the channel at line {start + 1} lacks its {what}. Get the file again.",
            f"{start + 1} 行目からのチャンネルに{what.ja}がない。ファイルを入手し直すこと。",
        )
    written = require(
        r"Format *= *(\(.*\))", lines[at], Text(f"the format of the {what}", f"{what.ja}の書式")
    )
    if (layout := Layout.parse(written)) is None:
        raise RecordError(
            f"the format {written} on line {at + 1} is not understood. Save the samples as a table.",
            f"{at + 1} 行目の書式 {written} は解釈できない。データを表として保存すること。",
        )
    count = require_number(r"^\s*{}", lines[at], Text(f"the size of the {what}", f"{what.ja}の個数"))
    return read_counted(source, at + 1, next_line(lines, until, at + 1, stop), count, layout), at


def _channel(source: Source, start: int, stop: int) -> Record:
    lines = source.lines
    if kind := find(r"(velocity|displacement|response spectra)", lines[start].partition("(")[0]):
        raise refuse_quantity(kind)
    integers, _ = _block(
        source,
        start,
        stop,
        "Integer.header values",
        "Real.header values",
        Text("integer header", "整数ヘッダー"),
    )
    reals, _ = _block(
        source, start, stop, "Real.header values", "Comment line", Text("real header", "実数ヘッダー")
    )
    if len(integers) <= _PROBLEM or len(reals) <= _PEAK:
        raise RecordError(
            f"the headers of the channel at line {start + 1} are short. Get the file again.",
            f"{start + 1} 行目からのチャンネルのヘッダーが短い。ファイルを入手し直すこと。",
        )
    codes = [int(each) for each in integers.clip(-1e9, 1e9)]
    if codes[_QUANTITY] > 1:
        raise refuse_quantity(_QUANTITIES.get(codes[_QUANTITY], "rotation, pressure or strain"))
    values, at = _block(
        source,
        start,
        stop,
        r"^\s*[0-9]+ .*(?:pts|points).*Format",
        r"^\W*End.of.data|^ */&",
        Text("data", "データ"),
    )
    unit = _UNITS.get(codes[_UNIT]) or require(r"units *= *([^\s(,]+)", lines[at], Text("the unit", "単位"))
    if unit.lower().startswith("count"):
        raise NoRecord(
            "this file holds raw counts (V0). Use the V1 or V2 file.",
            "このファイルは未換算のカウント値（V0）である。V1 か V2 のファイルを使うこと。",
        )
    if reals[_STEP_MS] <= 0:
        raise refuse_uneven()
    header = "\n".join(lines[start:at])
    unknown = text.number(find(r"unknown/unspecified:.*, *(\S+)", header) or "") or -999.0
    refuse_mark(values, unknown)
    if codes[_STAGE] == 1:
        source.warn_uncorrected()
    if codes[_PROBLEM] == 2:
        source.warn_of_flag()
    if structure := _STRUCTURES.get(codes[_STATION_TYPE]):
        source.warn_of_structure(structure)
    # On a structure, only the direction relative to it may be given.
    azimuth = codes[_RELATIVE_AZIMUTH if codes[_RELATIVE_AZIMUTH] in _DIRECTIONS else _AZIMUTH]
    bearing = f"{azimuth:g}" if 0 <= azimuth <= 360 else None
    component = find(r"<SCNL> *\w+\.(\w+)", header) or _DIRECTIONS.get(azimuth) or bearing
    metadata = {
        "station": find(r"Code: *(\S+)", header),
        "location": find(r"\bLocation: *(.*)", header),
        "event": lines[start + 1].removeprefix("Record of"),
        "start": find(r"Rcrd start time: *(.*?(?:UTC|GMT))", header),
        "azimuth_deg": bearing,
        "orientation": "vertical" if azimuth in _DIRECTIONS else None,
        **sensor_in(find(r"\bLocation: *(.*)", header) or ""),
    }
    component = component or find(r"Sta Cha[^:\n]*: *(\w+)", header) or ""
    peak = None if reals[_PEAK] == unknown else str(reals[_PEAK])
    return source.record(values, reals[_STEP_MS] / 1000, unit, component, peak=peak, metadata=metadata)
