"""Finds and changes keys of a file by paths such as `storey.1.x.spring.wall.yield_kN`.

In a list, a step is a number from 1, a range such as `2-5`, `*` for all, or an entry's `name`.
"""

import re
from collections.abc import Iterator
from typing import Any

from simsys.errors import InputError, suggestion

Place = tuple[str | int, ...]


def find(data: Any, path: str, *, existing: bool) -> list[Place]:
    """The places that `path` names. Unless `existing`, the key itself may be absent so far.

    Where a step names several entries, those that lack the rest of the path are passed over.
    """
    faults: list[str] = []
    places = list(_walk(data, path.split("."), (), existing, False, faults))
    if not places:
        raise InputError(f"'{path}' names nothing: {faults[0]}")
    return places


def _walk(
    node: Any, steps: list[str], place: Place, existing: bool, several: bool, faults: list[str]
) -> Iterator[Place]:
    where = spelt(place) or "the file"
    if not steps:
        if isinstance(node, dict | list):
            faults.append(f"{where} is not a single value. Go on to one of its keys or entries.")
        else:
            yield place
        return
    step, rest = steps[0], steps[1:]
    if isinstance(node, list):
        chosen = _entries(node, step)
        if not chosen:
            names = "".join(f", {each['name']}" for each in node if isinstance(each, dict) and "name" in each)
            numbers = "1" if len(node) == 1 else f"1 to {len(node)}"
            faults.append(f"{where} has no entry '{step}'. Choose from: {numbers}, *{names}.")
        for index in chosen:
            yield from _walk(node[index], rest, (*place, index), existing, several or len(chosen) > 1, faults)
    elif not isinstance(node, dict):
        faults.append(f"{where} is a value, so nothing can follow it.")
    elif step in node:
        yield from _walk(node[step], rest, (*place, step), existing, several, faults)
    elif existing or (rest and several) or any(re.fullmatch(r"[\d*-]*", each) for each in steps):
        faults.append(f"{where} has no key '{step}'. {suggestion(step, node)}")
    else:
        yield (*place, *steps)


def _entries(entries: list[Any], step: str) -> list[int]:
    if step == "*":
        return list(range(len(entries)))
    if numbers := re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", step):
        first, last = int(numbers[1]), int(numbers[2] or numbers[1])
        return list(range(first - 1, last)) if first >= 1 and last <= len(entries) else []
    return [
        index for index, each in enumerate(entries) if isinstance(each, dict) and each.get("name") == step
    ]


def spelt(place: Place) -> str:
    """A place as a path."""
    return ".".join(str(step + 1) if isinstance(step, int) else step for step in place)


def value_at(data: Any, place: Place) -> Any:
    """The value there, or None."""
    for step in place:
        if isinstance(data, dict) and step not in data:
            return None
        data = data[step]
    return data


def changed(data: Any, place: Place, value: Any) -> Any:
    """`data` with `value` at `place`. The original stays as it is, and shares all the rest."""
    if not place:
        return (
            int(value) if isinstance(value, float) and value.is_integer() else value
        )  # some keys are counts
    copy = data.copy()
    copy[place[0]] = changed(
        data.get(place[0], {}) if isinstance(data, dict) else data[place[0]], place[1:], value
    )
    return copy
