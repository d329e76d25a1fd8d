"""The Japan Meteorological Agency's CSV: lines of NAME= value, then a column for each component."""

import re

from ground_motions.errors import RecordError
from ground_motions.formats.long_table import read_table
from ground_motions.formats.source import Source, find, require, require_number
from ground_motions.language import Text
from ground_motions.orientation import direction_in
from ground_motions.record import Record

TITLE = "JMA CSV"


def detects(source: Source) -> bool:
    return bool(re.search(r"SITE CODE *=", source.head) and re.search(r"SAMPLING RATE *=", source.head))


def read(source: Source) -> list[Record]:
    table = read_table(source.lines)
    table.refuse_tail()
    rows = [row for row in table.header if row]
    header = "\n".join("|".join(row) for row in rows)
    rate = require_number(
        r"SAMPLING RATE[ |]*=[ |]*{}", header, Text("the sampling rate", "サンプリング周波数")
    )
    unit = require(r"\bUNIT[ |]*=[ |]*([^\s(|]+)", header, Text("the unit", "単位"))
    names = rows[-1]
    if table.columns != tuple(range(len(names))) or not all(map(direction_in, names)):
        raise RecordError(
            f"the line above line {table.lines[0]} should name each column, as NS,EW,UD. Mend it.",
            f"{table.lines[0]} 行目の上の行には NS,EW,UD のように各列の名前が必要である。直すこと。",
        )
    table.warn_of_blanks(source)
    metadata = {"station": find(r"SITE CODE[ |]*=[ |]*([^|\n]*)", header), "start": _start(header)}
    return [
        source.record(values, 1 / rate, unit, direction_in(name), metadata=metadata)
        for name, values in zip(names, table.values.T, strict=True)
    ]


def _start(header: str) -> str | None:
    parts = [int(part) for part in re.findall(r"[0-9]{1,4}", find(r"INITIAL TIME[ |]*=(.*)", header) or "")]
    if len(parts) < 6:
        return None
    if parts[0] < 100:  # digital records begin in the 1980s
        parts[0] += 1900 if parts[0] >= 70 else 2000
    return "{}-{:02}-{:02}T{:02}:{:02}:{:02}+09:00".format(*parts)
