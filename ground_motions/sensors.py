"""Which components come from one sensor, and how their clocks relate."""

import datetime
import re
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from ground_motions import history
from ground_motions.errors import RecordError
from ground_motions.orientation import azimuth, code_in_file_name, is_directed, is_vertical
from ground_motions.record import ORIGINAL, Record

MAX_SURFACE_DEPTH = 5.0  # m: a vault or a basement still records the surface's motion
_SAME_INSTANT = 0.05  # of a time step
_START = re.compile(
    r"(\d{4})[-/.]?(\d\d?)[-/.]?(\d\d?)[-_T, ]+(\d\d?)[-:]?(\d\d)[-:]?(\d\d(?:\.\d+)?)"
    r" *(?:([-+]\d\d):?(\d\d))?"
)
_EPOCH = datetime.datetime(1970, 1, 1)


def depth_facts(depth_m: float | None) -> dict[str, str]:
    """The metadata of a sensor this far below the ground."""
    if depth_m is None:
        return {}
    return {
        "depth_m": f"{depth_m:g}",
        "sensor": "borehole" if abs(depth_m) > MAX_SURFACE_DEPTH else "surface",
    }


def is_borehole(record: Record) -> bool:
    return record.metadata.get("sensor") == "borehole"


def start_time(record: Record) -> float | None:
    """The time of the first sample in s from 1970, if the file gives it."""
    found = _START.search(record.metadata.get("start", ""))
    if not found:
        return None
    year, month, day, hour, minute = map(int, found.groups()[:5])
    try:
        elapsed = datetime.datetime(year, month, day, hour, minute) - _EPOCH
    except ValueError:
        return None
    zone = 3600 * int(found[7]) + 60 * int(found[7][0] + found[8]) if found[7] else 0
    return elapsed.total_seconds() + float(found[6]) - zone


def started_later(record: Record, seconds: float) -> dict[str, str]:
    """The metadata of what is left of the record after its first `seconds`."""
    said, start = dict(record.metadata), start_time(record)
    if seconds and start is not None:
        said["start"] = f"{_EPOCH + datetime.timedelta(seconds=start + seconds):%Y-%m-%dT%H:%M:%S.%f}Z"
    elif seconds:
        said.pop("start", None)
    return said


def _sensor(record: Record) -> tuple[object, ...]:
    """What the components of one sensor share. Start times tell its events apart."""
    said = record.metadata
    where = tuple(said.get(key) for key in ("list_entry", "location", "sensor", "depth_m"))
    if "station" in said and (start_time(record) is not None or "event" in said):
        instrument = record.component[:2] if re.fullmatch(r"[A-Z][HLNG][ZNE123]", record.component) else None
        return said["station"], said.get("event") if start_time(record) is None else None, instrument, *where
    # Files that differ only in the direction in their names belong together, as site.NS and site.EW do.
    path = PurePath(record.source)
    if ORIGINAL in said:
        return str(path.parent), said[ORIGINAL], *where
    if code := code_in_file_name(record.source):
        written = "[-_]?".join(code)
        stem = re.sub(rf"(?i)(?<![a-z]){written}(?![a-z])|{written}$", "", path.stem)
        return str(path.parent), stem, *where
    return record.source, record.name, *where


def _overlap(first: Record, second: Record) -> bool:
    one, other = start_time(first), start_time(second)
    return one is None or other is None or -second.duration < other - one < first.duration


def share_sensor(first: Record, second: Record) -> bool:
    """Whether two components are known to be one sensor's records of one event."""
    both = is_directed(first) and is_directed(second)
    return both and _sensor(first) == _sensor(second) and _overlap(first, second)


def known_apart(first: Record, second: Record) -> bool:
    """Whether their files say that two components come from different sensors or events."""
    one, other = first.metadata, second.metadata
    differ = any(
        one[key] != other[key] for key in one.keys() & other.keys() & {"station", "location", "depth_m"}
    )
    return differ or is_borehole(first) != is_borehole(second) or not _overlap(first, second)


def at_right_angles(first: Record, second: Record) -> bool:
    """Whether two horizontal components of one sensor are its pair."""
    one, other = azimuth(first), azimuth(second)
    if is_vertical(first) or is_vertical(second):
        return False
    if one is None or other is None:
        return first.component != second.component
    return abs((one - other) % 180 - 90) <= 1


def by_sensor(records: Sequence[Record]) -> list[list[int]]:
    """The places of the records, grouped by sensor and event, as far as their files tell."""
    groups: list[list[int]] = []
    events: dict[tuple[object, ...], list[list[int]]] = {}
    for index, record in enumerate(records):
        known = events.setdefault((*_sensor(record), record.dt), []) if is_directed(record) else []
        group = next((each for each in known if _overlap(records[each[0]], record)), None)
        if group is None:
            known.append(group := [])
            groups.append(group)
        group.append(index)
    return groups


def delays(components: Sequence[Record]) -> list[float]:
    """How long after the earliest each component starts, in s; zeros unless their files put them together."""
    starts = [start for each in components if (start := start_time(each)) is not None]
    if len(starts) < len(components) or any(known_apart(components[0], each) for each in components):
        return [0.0] * len(components)
    found = []
    for each, start in zip(components, starts, strict=True):
        steps = (start - min(starts)) / each.dt
        found.append(each.dt * (round(steps) if abs(steps - round(steps)) < _SAME_INSTANT else steps))
    return found


def aligned(components: Sequence[Record]) -> list[Record]:
    """Components with one time step, cut to the time that they share and sampled at the same instants."""
    starts = delays(components)
    last = components[int(np.argmax(starts))]
    cut = []
    for each, start in zip(components, starts, strict=True):
        late = max(starts) - start
        steps = late / each.dt
        if steps > each.samples - 2:
            labels = ", ".join(record.label for record in components)
            raise RecordError(
                f"{labels} share no stretch of time. Check their start times.",
                f"{labels} には共通の時間帯がない。開始時刻を確かめること。",
            )
        if abs(steps - round(steps)) < _SAME_INSTANT:
            values = each.acceleration[round(steps) :]
        else:
            from scipy.interpolate import CubicSpline

            values = CubicSpline(each.time, each.acceleration)(np.arange(steps, each.samples - 1) * each.dt)
        step = history.ALIGNED(late=late, other=last.label)
        cut.append(each.processed(values, step, metadata=started_later(each, late)) if late else each)
    count = min(each.samples for each in cut)
    return [each.replace(acceleration=each.acceleration[:count]) for each in cut]


def partners(records: Sequence[Record], others: Sequence[Record]) -> list[Record] | None:
    """For each record, the one of `others` that its sensor took at right angles; None unless all have one."""
    found = [
        [at for at, other in enumerate(others) if share_sensor(each, other) and at_right_angles(each, other)]
        for each in records
    ]
    if any(len(places) != 1 for places in found) or len({places[0] for places in found}) < len(records):
        return None
    return [others[places[0]] for places in found]
