"""Storey shear-drift curves from a CSV file or a workbook, and fitted springs back out as TOML."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
import tomli_w

from simsys.analysis.fitting.fit import CURVE_COLUMNS, SpringFit
from simsys.building.building import Building
from simsys.errors import InputError
from simsys.inputs.headings import Column, match_heading
from simsys.inputs.keyed_table import read_table
from simsys.inputs.storey_labels import axis_named, storey_number
from simsys.inputs.toml_file import naming

_OF_POINT = (
    Column("drift_m", aliases=("storey drift", "story drift", "delta", "δ", "層間変位", "層間変形")),
    Column("drift_angle", aliases=("drift ratio", "R", "層間変形角")),
    Column("shear_kN", aliases=("storey shear", "story shear", "Q", "層せん断力", "せん断力")),
    Column("height_m", aliases=("storey height", "story height", "階高")),
)
_OF_ROW = (Column("storey", "text"), Column("direction", "text"), Column("step", "text", ("ステップ",)))
_STOREY_FIRST = re.compile(r"(\d+ ?(?:F|階|層(?!間|せん断力))|(?:storey|story) ?\d+)[\s._]*(.+)", re.I)


def read_curves(
    source: str | Path, *, direction: str = "x", building: Building | None = None
) -> pd.DataFrame:
    """The points of each storey's curve: `direction`, `storey`, `drift_m`, `shear_kN`.

    `source` is a CSV file or a workbook. It has a row for each storey and step, or else a pair of columns for
    each storey, headed like `2F drift (mm)` and `2F shear (kN)`. `direction` serves rows that name none.
    Drift angles need heights: from a column, or from `building`.
    """
    points = []
    for row in read_table(source, _match):
        with naming(source), naming(row.place):
            values = dict(row.values)
            axis = axis_named(values.pop("direction", direction))
            label = values.pop("storey", None)
            values.pop("step", None)
            storeys: dict[int, dict[str, Any]] = {}
            for key, value in values.items():
                own_label, _, key = key.rpartition(".")
                if not (own_label or label):
                    raise InputError("the row names no storey. Fill in a 'storey' column on every row.")
                storeys.setdefault(storey_number(own_label or label), {})[key] = value
            points += [(axis, storey, *_point(storey, keys, building)) for storey, keys in storeys.items()]
    return pd.DataFrame(points, columns=CURVE_COLUMNS)


def _match(heading: str) -> Column:
    if found := _STOREY_FIRST.fullmatch(heading):
        column = match_heading(found[2], _OF_POINT)
        return replace(column, key=f"{storey_number(found[1])}.{column.key}")
    return match_heading(heading, _OF_POINT + _OF_ROW)


def _point(storey: int, keys: dict[str, Any], building: Building | None) -> tuple[float, float]:
    if "shear_kN" not in keys or not {"drift_m", "drift_angle"} & keys.keys():
        raise InputError(f"storey {storey} needs both a drift and a shear. Fill in the one that is missing.")
    if "drift_m" in keys:
        return keys["drift_m"], keys["shear_kN"]
    known = building.storey[storey - 1].height_m if building and storey <= len(building.storey) else None
    if not (height := keys.get("height_m", known)):
        raise InputError(f"drift angles need storey {storey}'s height. Add 'height_m', or give --building.")
    return keys["drift_angle"] * height, keys["shear_kN"]


def springs_toml(fit: SpringFit) -> str:
    """The springs as the `[[storey]]` blocks of a building file, which still lack heights and weights."""
    lines = ["# Springs fitted by `simsys fit`. Give each storey its height_m and weight_kN."]
    for storey in range(1, fit.springs.storey.max() + 1):
        lines += ["", f"[[storey]]  # {storey}F", "# height_m =", "# weight_kN ="]
        for direction in fit.springs.direction[fit.springs.storey == storey]:
            keys = fit.spring(direction, storey).model_dump(exclude_none=True)
            lines += [f"[[storey.{direction}.spring]]", tomli_w.dumps(keys).strip()]
    return "\n".join(lines) + "\n"
