"""Finds and changes keys of a file by paths such as `storey.1.x.spring.wall.yield_kN`.

In a list, a step is a number from 1, a range such as `2-5`, `*` for all, or an entry's `name`.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from simsys.errors import InputError, suggestion
from simsys.language import Text

Place = tuple[str | int, ...]


def find(data: Any, path: str, *, existing: bool) -> list[Place]:
    """The places that `path` names. Unless `existing`, the key itself may be absent so far.

    Where a step names several entries, those that lack the rest of the path are passed over.
    """
    faults: list[Text] = []
    places = list(_walk(data, path.split("."), (), existing, False, faults))
    if not places:
        raise InputError(
            f"'{path}' names nothing: {faults[0]}", f"'{path}' に当たるキーがない：{faults[0].ja}"
        )
    return places


def _walk(
    node: Any, steps: list[str], place: Place, existing: bool, several: bool, faults: list[Text]
) -> Iterator[Place]:
    where = Text.of(spelt(place) or Text("the file", "ファイル"))
    if not steps:
        if isinstance(node, dict | list):
            faults.append(
                Text(
                    f"{where} is not a single value. Go on to one of its keys or entries.",
                    f"{where.ja} は 1 つの値ではない。その中のキーか項目まで書くこと。",
                )
            )
        else:
            yield place
        return
    step, rest = steps[0], steps[1:]
    if isinstance(node, list):
        chosen = _entries(node, step)
        if not chosen:
            names = "".join(f", {each['name']}" for each in node if isinstance(each, dict) and "name" in each)
            numbers = "1" if len(node) == 1 else f"1 to {len(node)}"
            faults.append(
                Text(
                    f"{where} has no entry '{step}'. Choose from: {numbers}, *{names}.",
                    f"{where.ja} に項目 '{step}' はない。"
                    f"次から選ぶこと：{numbers.replace(' to ', '～')}, *{names}。",
                )
            )
        for index in chosen:
            yield from _walk(node[index], rest, (*place, index), existing, several or len(chosen) > 1, faults)
    elif not isinstance(node, dict):
        faults.append(
            Text(
                f"{where} is a value, so nothing can follow it.", f"{where.ja} は値なので、その先は書けない。"
            )
        )
    elif step in node:
        yield from _walk(node[step], rest, (*place, step), existing, several, faults)
    elif existing or (rest and several) or any(re.fullmatch(r"[\d*-]*", each) for each in steps):
        faults.append(
            Text(f"{where} has no key '{step}'. ", f"{where.ja} にキー '{step}' はない。")
            + suggestion(step, node)
        )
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


def with_changes(model: BaseModel, changes: Mapping[str, Any]) -> Any:
    """The model's keys with a new value at each path. A function is given the present value."""
    keys = model.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)
    defaults = model.model_dump(mode="json", by_alias=True, exclude_none=True)
    for path, change in changes.items():
        for place in find(defaults if callable(change) else keys, path, existing=callable(change)):
            value = change(value_at(defaults, place)) if callable(change) else change
            if value is None:
                keys, defaults = (_without(each, place) for each in (keys, defaults))
            else:
                value = value.tolist() if hasattr(value, "tolist") else value  # of numpy
                keys, defaults = (changed(each, place, value) for each in (keys, defaults))
    return keys


def _without(data: Any, place: Place) -> Any:
    table = value_at(data, place[:-1])
    if not isinstance(table, dict):
        return data if table is None else changed(data, place, None)
    return changed(data, place[:-1], {key: value for key, value in table.items() if key != place[-1]})
