"""Choosing among components, and labelling them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import PurePath

from ground_motions.arguments import checked
from ground_motions.bundled import BUNDLED
from ground_motions.errors import RecordError, warn
from ground_motions.language import option
from ground_motions.orientation import azimuth, direction_in, is_vertical
from ground_motions.record import Record
from ground_motions.sensors import is_borehole

_AZIMUTHS = {"NS": 0.0, "EW": 90.0}


@checked
def select(records: Sequence[Record], component: str | None = None) -> list[Record]:
    """The records of some components: by default the horizontal ones at the surface, with a warning.

    Parameters
    ----------
    records : list of Record
        As `read` gives them.
    component : str, optional
        Names of components between commas, such as "NS,EW" or "090", or "horizontal", "vertical" or "all".
        "surface" and "borehole" narrow the rest. Without either, or "all", a borehole sensor is left out
        where its station or folder has a surface one.

    Returns
    -------
    list of Record
        Those asked for by `component` are marked, so that analyses keep them.

    Examples
    --------
    >>> from ground_motions import read, select
    >>> [each.label for each in select(read("el-centro-ns") + read("el-centro-ew"), "NS")]
    ['el-centro-ns']
    """
    if component is None:
        return _horizontal(_on_the_surface(records))
    words = [word.strip().lower() for word in component.split(",")]
    sensors = [word for word in words if word in ("surface", "borehole")]
    directions = [word for word in words if word not in sensors] or ["horizontal"]
    placed = [each for each in records if not sensors or each.metadata.get("sensor", "surface") in sensors]
    for word in directions:
        if not any(_matches(record, word) for record in placed):
            present = ", ".join([*dict.fromkeys(each.component for each in records if each.component), "all"])
            raise RecordError(
                f"no record has the component '{word if placed else component}'. Choose from: {present}.",
                f"成分 '{word if placed else component}' の地震動はない。次から選ぶこと：{present}。",
            )
    taken = [each for each in placed if any(_matches(each, word) for word in directions)]
    return [
        each.replace(selected=True)
        for each in (taken if sensors or "all" in words else _on_the_surface(taken))
    ]


def _on_the_surface(records: Sequence[Record]) -> list[Record]:
    """Motion down a borehole is much weaker, and must not slip into statistics of the surface's."""

    def origins(record: Record) -> set[str | PurePath | None]:
        folder = None if record.name in BUNDLED else PurePath(record.source).parent
        return {record.metadata.get("station"), folder} - {None}

    if not (deep := [each for each in records if is_borehole(each) and not each.selected]):
        return list(records)
    surface = set().union(*(origins(each) for each in records if not is_borehole(each)))
    left, kept = (
        [each for each in deep if bool(origins(each) & surface) == spare] for spare in (True, False)
    )
    if left:
        flag = option("component", "borehole")
        warn(
            f"took the surface sensor; left out {listed(left)} (see {flag}).",
            f"地表のセンサーを用い、{listed(left)} は除いた（{flag} を参照）。",
        )
    taken = [each for each in records if not any(each is other for other in left)]
    if kept:
        mixed = not all(map(is_borehole, taken))
        flag = option("component", "borehole" + ",surface" * mixed)
        warn(
            f"{listed(kept)}: borehole motion, which is weaker than the surface's, is used"
            f"{' among surface records' * mixed}. If that is meant, give {flag}.",
            f"{listed(kept)}：地表より小さい地中の記録を{'地表の記録とともに' * mixed}用いている。"
            f"意図したものであれば {flag} を指定すること。",
        )
    return taken


def _matches(record: Record, word: str) -> bool:
    name, direction = record.component.lower(), direction_in(word)
    if word in ("horizontal", "vertical"):
        return is_vertical(record) == (word == "vertical")
    if word.isdecimal() and name.isdecimal():
        return word.lstrip("0") == name.lstrip("0")
    if word in ("all", name) or direction == (direction_in(name) or None):
        return True
    if is_vertical(record):
        return direction == "UD"
    return direction in _AZIMUTHS and azimuth(record) == _AZIMUTHS[direction]


def _horizontal(records: Sequence[Record]) -> list[Record]:
    taken = [record for record in records if record.selected or not is_vertical(record)]
    left = [record for record in records if not record.selected and is_vertical(record)]
    if left and not taken:
        raise RecordError(
            f"{listed(left)}: there is no horizontal component. To use a vertical one, give "
            "--component vertical (in Python, ground_motions.select).",
            f"{listed(left)}：水平成分がない。上下成分を使うには --component vertical"
            "（Python では ground_motions.select）を指定すること。",
        )
    if left:
        warn(
            f"took {listed(taken)}; left out the vertical {listed(left)} (see {option('component')}).",
            f"{listed(taken)} を用い、上下成分 {listed(left)} は除いた（{option('component')} を参照）。",
        )
    return taken


def listed(records: Sequence[Record], most: int = 6) -> str:
    """Their labels, for a message."""
    more = f" (+{len(records) - most})" if len(records) > most else ""
    return ", ".join(record.label for record in records[:most]) + more


def with_unique_labels(records: Iterable[Record]) -> list[Record]:
    """The records, with labels that clash told apart by component, or failing that by a number."""
    records = list(records)
    labels = [record.label for record in records]
    _tell_apart(labels, lambda index: records[index].component)
    _tell_apart(labels, lambda index: records[index].metadata.get("location", "")[:12])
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
