"""The keys of a building's storeys, from a DataFrame or from arrays."""

import re
import tempfile
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from simsys.building.building import Building, Direction, Storey
from simsys.building.plausibility import unit_slips
from simsys.building.storey_springs import Spring
from simsys.building.storey_table import expand_storeys
from simsys.errors import InputError, suggestion, warn
from simsys.inputs.schema import validate
from simsys.inputs.storey_labels import parse_label
from simsys.language import Text

_TABLE = "DataFrame"


def building_from_dataframe(storeys: pd.DataFrame, keys: Mapping[str, Any]) -> Building:
    if not isinstance(storeys, pd.DataFrame):
        raise InputError(
            f"storeys is a {type(storeys).__name__}. Give a pandas DataFrame with a row for each storey.",
            f"storeys が {type(storeys).__name__} である。1 行を 1 層とする pandas の DataFrame を渡すこと。",
        )
    table = storeys.copy()
    table.columns = pd.Index(
        [" ".join(map(str, np.atleast_1d(column))).strip() for column in storeys.columns]
    )
    index = storeys.index
    if not any(_is_label(column) for column in table.columns):
        labelled = index.name is not None or _names_storeys(index)
        if labelled or "storey_order" not in keys:
            table.insert(0, "storey", index if labelled else range(1, len(table) + 1))
    # Through the reader of storey tables, so that every heading and unit that a file may have works here.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / _TABLE
        table.to_csv(path, index=False, encoding="utf-8-sig")
        try:
            data, _ = expand_storeys({**keys, "storeys": _TABLE}, path.parent)
        except InputError as error:
            text = Text.of(error)
            en, ja = (each.replace(str(path), _TABLE) for each in (text.en, text.ja))
            en = re.sub(r"\bline (\d+)", lambda line: _row(int(line[1]), "row {}", "the headings"), en)
            ja = re.sub(r"(\d+) ?行目", lambda line: _row(int(line[1]), "{} 行目", "見出し"), ja)
            raise InputError(en, ja) from None
    return _validated(data)


def _names_storeys(index: pd.Index) -> bool:
    counts = pd.api.types.is_integer_dtype(index) and sorted(index) == [*range(1, len(index) + 1)]
    return counts or not pd.api.types.is_numeric_dtype(index)


def _row(line: int, row: str, headings: str) -> str:
    return row.format(line - 1) if line > 1 else headings


def _is_label(heading: str) -> bool:
    from simsys.inputs.headings import Column, match_heading

    try:
        return match_heading(heading, [Column("storey", "text")]).key == "storey"
    except InputError:
        return False


def building_from_arrays(direction: str, given: Mapping[str, Any]) -> Building:
    if direction not in ("x", "y"):
        raise InputError(
            f'direction is {direction!r}. Give "x" or "y".',
            f'direction が {direction!r} である。"x" か "y" とすること。',
        )
    own = {key: value for key, value in given.items() if key in Building.model_fields}
    columns = {key: _listed(value) for key, value in given.items() if key not in own and value is not None}
    for key in columns:
        _refuse_labels_out_of_order(key, given[key])
    known = [*Storey.model_fields, *Direction.model_fields, *Spring.model_fields]
    for key in columns:
        if key not in known:
            remedy = suggestion(key, [*known, *Building.model_fields])
            raise InputError(f"unknown key '{key}'. {remedy}", f"'{key}' というキーはない。{remedy.ja}")
    lengths = {key: len(values) for key, values in columns.items() if isinstance(values, list)}
    if len(set(lengths.values())) > 1:
        counts = ", ".join(f"{key}: {length}" for key, length in lengths.items())
        raise InputError(
            f"the arrays differ in length ({counts}). Give a value for each storey, or one for all.",
            f"配列の長さが異なる（{counts}）。各層に 1 つずつ、または全層共通の値を 1 つ与えること。",
        )
    storeys = []
    for index in range(max(lengths.values(), default=1)):
        row = {key: values[index] if key in lengths else values for key, values in columns.items()}
        storey = {key: row.pop(key) for key in list(row) if key in Storey.model_fields}
        along = {key: row.pop(key) for key in list(row) if key in Direction.model_fields}
        along |= {"spring": [row]} if row else {}
        storeys.append(storey | ({direction: along} if along else {}))
    return _validated(own | {"storey": storeys})


def _refuse_labels_out_of_order(key: str, values: Any) -> None:
    """A column of a table that runs from the top down would stand the building on its head."""
    if not isinstance(values, pd.Series) or not _names_storeys(values.index):
        return
    labelled = [(label, name) for name in values.index if (label := parse_label(str(name)))]
    for (below, first), (above, second) in pairwise(labelled):
        if above < below:
            raise InputError(
                f"{key} has storey {first} before {second}, but arrays run upward from the ground. "
                "Put it in that order, or give the whole table to Building.from_dataframe.",
                f"{key} では層 {first} が {second} より前にあるが、配列は下の層から順に並べる。"
                "その順に並べ替えるか、表全体を Building.from_dataframe に渡すこと。",
            )


def _listed(value: Any) -> Any:
    """Plain Python numbers, in a list if there is one for each storey."""
    if hasattr(value, "__array__"):
        return np.asarray(value).tolist()
    return [_listed(each) for each in value] if isinstance(value, list | tuple | range) else value


def _validated(data: Mapping[str, Any]) -> Building:
    building = validate(Building, data)
    for doubt in unit_slips(building, ""):
        warn(doubt)
    return building
