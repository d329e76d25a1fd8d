"""USGS SMC: 11 lines of text, 48 integers, 50 reals, comments, then the data in cm/s2."""

import re

from ground_motions.errors import RecordError
from ground_motions.formats.fields import read_counted, read_values
from ground_motions.formats.fortran_format import Layout
from ground_motions.formats.source import Source, find, next_line, refuse_quantity, refuse_uneven
from ground_motions.language import Text
from ground_motions.record import Record

TITLE = "USGS SMC"
_OPENING = (
    r"^ *[0-6] +((?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER AMP|UNKNOWN)"
)
# Places in the headers, counted from 0.
_FROM_VERTICAL, _AZIMUTH, _COUNT, _PROBLEM, _STRUCTURE, _RATE = 12, 13, 16, 17, 18, 1
_STRUCTURES = {1: Text("a building", "建物"), 2: Text("a bridge", "橋"), 3: Text("a dam", "ダム")}
_NO_REAL = 1e38


def detects(source: Source) -> bool:
    return bool(re.search(_OPENING, source.head[:1000], re.MULTILINE) and "-32768" in source.head)


def read(source: Source) -> list[Record]:
    lines = source.lines
    first = next_line(lines, _OPENING, 0, len(lines))
    header = "\n".join(lines[first : first + 11])
    kind = find(_OPENING, header) or "data of an unknown kind"
    if "ACCELEROGRAM" not in kind.upper():
        raise refuse_quantity("data of an unknown kind" if kind == "UNKNOWN" else kind)
    numbered = [index for index in range(first + 11, min(len(lines), first + 60)) if lines[index].strip()][
        :16
    ]
    if len(numbered) < 16:
        raise RecordError(
            "the header is cut short. Get the file again.",
            "ヘッダーが途切れている。ファイルを入手し直すこと。",
        )
    integers = read_values(lines, numbered[0], numbered[6])
    reals = read_values(lines, numbered[6], numbered[15] + 1, Layout.even(5, 15))
    if (len(integers), len(reals)) != (48, 50):
        raise RecordError(
            "the header should hold 48 integers and 50 reals. Get the file again.",
            "ヘッダーは整数 48 個と実数 50 個のはずである。ファイルを入手し直すこと。",
        )
    if not 0 < reals[_RATE] < _NO_REAL:
        raise refuse_uneven()
    if kind.upper().startswith("UN"):
        source.warn_uncorrected()
    if integers[_PROBLEM] == 1:
        source.warn_of_flag()
    if structure := _STRUCTURES.get(int(integers[_STRUCTURE].clip(0, 9))):
        source.warn_of_structure(structure)
    start = next_line(lines, r"^\s*[^|\s]", numbered[15] + 1, len(lines))
    # Eight fields of 10 characters, or five of 14 in files of high precision.
    wide = start < len(lines) and len(lines[start].rstrip()) == 70
    values = read_counted(
        source, start, None, integers[_COUNT], Layout.even(5, 14) if wide else Layout.even(8, 10)
    )
    azimuth = f"{integers[_AZIMUTH]:g}" if 0 <= integers[_AZIMUTH] <= 360 else None
    vertical = integers[_FROM_VERTICAL] in (0, 180)
    metadata = {
        "station": find(r"station *= *(.*?) *component", header),
        "event": lines[first + 3],
        "azimuth_deg": None if vertical else azimuth,
        "orientation": "vertical" if vertical else None,
    }
    component = find(r"component *= *(\S+)", header) or ("UD" if vertical else azimuth) or ""
    peak = find(r"\bpk(?: acc)? *= *(\S+)", header)
    return [source.record(values, 1 / reals[_RATE], "gal", component, peak=peak, metadata=metadata)]
