"""Which way a component points, and choosing among components."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from ground_motions.arguments import checked
from ground_motions.errors import RecordError, warn
from ground_motions.record import Record

_WORDS = {  # north, east and up are everyday words too, so they count only alone
    "NS": r"n[-_]?s[12]?|^north$|north[- ]south|南北",
    "EW": r"e[-_]?w[12]?|^east$|east[- ]west|東西",
    "UD": r"u[-_]?d[12]?|^up$|(?-i:UP)$|up[- ]down|dwn|vert(?:ical)?|上下|鉛直",
}
VERTICAL = re.compile(rf"(?i){_WORDS['UD']}|down|dn|v|ver|vrt|z|[a-z][hlng]z|(?:a|acc?|accel\w*)[-_ ]?z")


def direction_in(text: str) -> str:
    """NS, EW or UD if the text names exactly one of them as a word, or else ''."""
    found = [name for name, word in _WORDS.items() if re.search(rf"(?i)(?<![a-z])(?:{word})(?![a-z])", text)]
    return found[0] if len(found) == 1 else ""


def is_vertical(record: Record) -> bool:
    """Whether the component is marked as vertical. An unmarked one counts as horizontal."""
    return record.metadata.get("orientation") == "vertical" or bool(VERTICAL.fullmatch(record.component))


def azimuth(record: Record) -> float | None:
    """Degrees clockwise from north of the positive direction, where the file or the component's name says."""
    name = record.metadata.get("azimuth_deg", record.component).upper()
    if re.fullmatch(r"\d{1,3}(\.\d+)?", name):
        return float(name) % 360
    if bearing := re.fullmatch(r"([NS])(\d{1,3})([EW])", name):
        turn = float(bearing[2]) if bearing[3] == "E" else -float(bearing[2])
        return (turn if bearing[1] == "N" else 180 - turn) % 360
    compass = re.fullmatch(r"(?:[A-Z][HLNG])?([NE])|([NE])[SW]|([SW])", name)
    return 90.0 * "NESW".index("".join(compass.groups(""))) if compass else None


def by_sensor(records: Sequence[Record]) -> list[list[int]]:
    """The places of the records, grouped by sensor and event, as far as their files tell."""
    groups: dict[tuple[object, ...], list[int]] = {}
    for index, record in enumerate(records):
        said = record.metadata
        when = said.get("start") or said.get("event")
        origin = (
            (said["station"], when, said.get("location"))
            if when and "station" in said
            else (record.source, record.name)
        )
        directed = (
            is_vertical(record) or azimuth(record) is not None or record.component.upper() in ("X", "Y")
        )
        groups.setdefault(
            (*origin, said.get("sensor"), said.get("list_entry"), record.dt) if directed else (index,), []
        ).append(index)
    return list(groups.values())


@checked
def select(records: Sequence[Record], component: str | None = None) -> list[Record]:
    """The `records` of some components: by default the horizontal ones, with a warning that says which.

    `component` lists, with commas, components' names or `horizontal`, `vertical`, `all`, and for KiK-net
    `surface` or `borehole`, which narrow the rest. Without either, or `all`, a station that has both
    sensors gives its surface one, with a warning.
    """
    if component is None:
        return _horizontal(_on_the_surface(records))
    words = [word.strip().lower() for word in component.split(",")]
    sensors = [word for word in words if word in ("surface", "borehole")]
    directions = [word for word in words if word not in sensors] or ["horizontal"]
    placed = [each for each in records if not sensors or each.metadata.get("sensor", "surface") in sensors]
    for word in directions:
        if not any(_matches(record, word) for record in placed):
            present = dict.fromkeys(record.component for record in records if record.component)
            raise RecordError(
                f"no record has the component '{word if placed else component}'. "
                f"Choose from: {', '.join([*present, 'all'])}."
            )
    taken = [each for each in placed if any(_matches(each, word) for word in directions)]
    return [
        each.replace(selected=True)
        for each in (taken if sensors or "all" in words else _on_the_surface(taken))
    ]


def _on_the_surface(records: Sequence[Record]) -> list[Record]:
    """Motion down a borehole is much weaker, and must not slip into statistics of the surface's."""
    stations = {each.metadata.get("station") for each in records if each.metadata.get("sensor") == "surface"}

    def is_spare(record: Record) -> bool:
        said = record.metadata
        return not record.selected and said.get("sensor") == "borehole" and said.get("station") in stations

    if left := list(filter(is_spare, records)):
        warn(f"took the surface sensor; left out {_listed(left)} (see --component borehole).")
    taken = [record for record in records if not is_spare(record)]
    deep = [each for each in taken if each.metadata.get("sensor") == "borehole"]
    if len(deep) < len(taken) and (unasked := [each for each in deep if not each.selected]):
        warn(f"{_listed(unasked)}: borehole motion stands among surface records (see --component surface).")
    return taken


def _matches(record: Record, word: str) -> bool:
    name = record.component.lower()
    if word in ("horizontal", "vertical"):
        return is_vertical(record) == (word == "vertical")
    if word.isdecimal() and name.isdecimal():
        return word.lstrip("0") == name.lstrip("0")
    return word in ("all", name) or direction_in(word) == (direction_in(name) or None)


def _horizontal(records: Sequence[Record]) -> list[Record]:
    taken = [record for record in records if record.selected or not is_vertical(record)]
    left = [record for record in records if not record.selected and is_vertical(record)]
    if left and not taken:
        raise RecordError(
            f"{_listed(left)}: there is no horizontal component. To use a vertical one, give "
            "--component vertical (in Python, ground_motions.select)."
        )
    if left:
        warn(f"took {_listed(taken)}; left out the vertical {_listed(left)} (see --component).")
    return taken


def _listed(records: Sequence[Record], most: int = 6) -> str:
    more = f" and {len(records) - most} more" if len(records) > most else ""
    return ", ".join(record.label for record in records[:most]) + more


def with_unique_labels(records: Iterable[Record]) -> list[Record]:
    """The records, with labels that clash told apart by component, or failing that by a number."""
    records = list(records)
    labels = [record.label for record in records]
    _tell_apart(labels, lambda index: records[index].component)
    _tell_apart(labels, lambda index: "".join(re.split(r"[/\\]", records[index].source)[-2:-1]))
    taken, seen = set(labels), set()
    for index, label in enumerate(labels):
        number = 1
        while label in seen and labels[index] in taken:
            number += 1
            labels[index] = f"{label} ({number})"
        seen.add(label)
        taken.add(labels[index])
    return [
        record if record.label == label else record.replace(label=label)
        for record, label in zip(records, labels, strict=True)
    ]


def _tell_apart(labels: list[str], mark: Callable[[int], str]) -> None:
    marks = [mark(index) for index in range(len(labels))]
    kinds = Counter(label for label, _ in set(zip(labels, marks, strict=True)))
    labels[:] = [
        f"{label}:{own}" if own and kinds[label] > 1 else label
        for label, own in zip(labels, marks, strict=True)
    ]
