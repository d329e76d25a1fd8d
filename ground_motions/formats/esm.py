"""ESM and ITACA ASCII (DYNA 1.2): lines of KEY: value, then a value to a line."""

import re

from ground_motions.formats.fields import read_counted
from ground_motions.formats.source import Source, find, next_line, refuse_quantity, require, require_number
from ground_motions.record import Record
from ground_motions.sensors import depth_facts
from ground_motions.text import number

TITLE = "ESM ASCII"


def detects(source: Source) -> bool:
    return all(re.search(rf"(?m)^\s*{key}:", source.head) for key in ("EVENT_NAME", "NDATA"))


def read(source: Source) -> list[Record]:
    lines = source.lines
    first = next_line(lines, r"^\s*EVENT_NAME:", 0, len(lines))
    start = next_line(lines, r"^\s*[-+.0-9][^:]*$", first, len(lines))
    header = "\n".join(line.strip() for line in lines[first:start])

    def value(key: str) -> str | None:
        return find(rf"^{key}:(.*)", header)

    quantity = value("DATA_TYPE") or "ACCELERATION"
    if not re.fullmatch(r"(?i)(?:(?:UN)?(?:PROCESSED|CORRECTED) )?ACCELERATION", quantity):
        raise refuse_quantity("a response spectrum" if "SPECTRUM" in quantity.upper() else quantity)
    values = read_counted(source, start, None, require_number(r"^NDATA:[ \t]*{}", header, "NDATA"))
    dt = require_number(r"^SAMPLING_INTERVAL_S:[ \t]*{}", header, "SAMPLING_INTERVAL_S")
    metadata = {
        "station": value("STATION_CODE"),
        "event": value("EVENT_NAME"),
        "start": value("DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS"),
        "citation": value("DATA_CITATION"),
        "location": value("LOCATION"),
        **depth_facts(number(value("SENSOR_DEPTH_M") or "")),
    }
    unit = require(r"^UNITS:(.*)", header, "UNITS")
    component = value("STREAM") or value("COMPONENT") or ""
    return [source.record(values, dt, unit, component, peak=value(r"PGA_CM/S\^2"), metadata=metadata)]
