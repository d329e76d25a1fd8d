"""NIED's CSV for K-NET and KiK-net: names and values on lines marked #, then gal with the offset left in."""

import re

from ground_motions import history, text
from ground_motions.errors import RecordError
from ground_motions.formats.knet import direction_and_sensor
from ground_motions.formats.long_table import read_table
from ground_motions.formats.source import Source, find, require, require_number
from ground_motions.formats.times import time_step
from ground_motions.language import Text
from ground_motions.record import Record

TITLE = "NIED CSV"


def detects(source: Source) -> bool:
    return bool(re.search(r'(?im)^"?# ?(K-NET|KiK-net) CSV', source.head))


def read(source: Source) -> list[Record]:
    table = read_table(source.lines)
    table.refuse_tail()
    # The header may keep its commas when the rest is saved with another separator.
    rows = [row if len(row) > 1 else row[0].split(",") for row in table.header if row]
    header = "\n".join("|".join(row).lstrip("# ").replace(",", ".") for row in rows)
    names = require(r"^(Time\|RelativeTime.*)", header, Text("the names of the columns", "列の名前")).split(
        "|"
    )
    offsets = [
        text.number(cell)
        for cell in require(r"^Offset\n.*\n(.*)", header, Text("the offsets", "オフセット")).split("|")
    ]
    if (
        table.columns[: len(offsets) + 1] != tuple(range(1, len(offsets) + 2))
        or len(names) < len(offsets) + 2
        or None in offsets
    ):
        raise RecordError(
            "the offsets and the columns of data do not match. Get the file again.",
            "オフセットとデータの列が対応しない。ファイルを入手し直すこと。",
        )
    rate = require_number(
        r"^SamplingFrequency.*\n{}", header, Text("the sampling frequency", "サンプリング周波数")
    )
    duration = require_number(r"^DurationTime.*\n{}", header, Text("the duration", "継続時間"))
    dt = time_step(source, table.values[:, 0], table.lines, 1 / rate)
    source.check_count(round(min(rate * duration, 1e18), 0), len(table.values))
    metadata = {
        "station": find(r"^Code\|.*\n([^|\n]*)", header),
        "event": find(r"^OriginTime.*\n([^|\n]*)", header),
    }
    records = []
    for name, offset, values in zip(names[2:], offsets, table.values.T[1:], strict=False):
        channel, _, unit = name.rstrip(")").partition("(")
        component, sensor = direction_and_sensor(channel.strip())
        records.append(
            source.record(
                values - offset,
                dt,
                unit or None,
                component,
                metadata=metadata | {"sensor": sensor},
                processing=[history.OFFSET_REMOVED(offset=offset, unit=unit)],
            )
        )
    return records
