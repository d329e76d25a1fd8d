"""The CSV that this package writes: time and acceleration in SI, under comments that keep the history."""

import re

from ground_motions import text
from ground_motions.formats.long_table import read_table
from ground_motions.formats.source import Source
from ground_motions.formats.times import time_step
from ground_motions.record import ORIGINAL, Record

TITLE = "ground_motions CSV"
MARK = "# ground_motions record"
COLUMNS = ("time_s", "acceleration_m_s2")
FACTS = ("station", "event", "start", "sensor", "orientation", "azimuth_deg", "location", "depth_m")


def detects(source: Source) -> bool:
    """A file whose columns someone has changed is an ordinary table."""
    return MARK in source.head[:40] and bool(re.search(r"(?m)^{}[,;\t]{}\W*$".format(*COLUMNS), source.head))


def read(source: Source) -> list[Record]:
    table = read_table(source.lines)
    table.refuse_tail()
    header = "\n".join(source.lines[: table.lines[0]])

    def said(key: str) -> list[str]:
        return [each.strip(' ",;\t') for each in re.findall(rf'(?m)^"?# {key}: (.*)', header)]

    dt = time_step(source, table.column(0), table.lines, text.number("".join(said("dt_s"))))
    metadata = {key: value for key in FACTS for value in said(key)}
    metadata[ORIGINAL] = "".join(said("name"))
    values, component = table.column(-1), "".join(said("component"))
    return [source.record(values, dt, "m/s2", component, metadata=metadata, processing=said("processing"))]
