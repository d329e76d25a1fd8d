"""A test's history of force and displacement, from a CSV file or a workbook."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from simsys.errors import InputError
from simsys.inputs.headings import UNUSED, Column, UnitError, match_heading
from simsys.inputs.keyed_table import read_table
from simsys.inputs.paths import user_path
from simsys.language import option

_QUALIFIERS = (
    "lateral",
    "horizontal",
    "top",
    "tip",
    "applied",
    "measured",
    "actuator",
    "column",
    "storey",
    "story",
    "水平",
    "柱",
    "頂部",
    "載荷点",
)
_COLUMNS = (
    Column(
        "displacement_m",
        aliases=(
            "disp",
            "displ",
            "deflection",
            "deformation",
            "drift",
            "delta",
            "δ",
            "Δ",
            "d",
            "u",
            "変位",
            "変形",
            "層間変位",
        ),
        beside=(*_QUALIFIERS, "量"),
    ),
    Column(
        "force_kN",
        aliases=("load", "shear", "base shear", "F", "P", "Q", "V", "荷重", "せん断力", "層せん断力", "力"),
        beside=_QUALIFIERS,
    ),
    *(
        Column(key, aliases=("drift", "drift ratio", "drift angle", "R", "部材角", "変形角", "層間変形角"))
        for key in ("drift_angle", "drift_percent")
    ),
)
# Laboratories in the United States keep these, which no building's table takes.
_US_UNITS = dict.fromkeys(("in", "inch", "inche"), ("mm", 25.4)) | {"kip": ("kN", 4.4482216152605)}
_US_UNITS |= dict.fromkeys(("lb", "lbf"), ("N", 4.4482216152605))
_US_UNIT = re.compile(rf"[\s_,(\[]+((?:{'|'.join(_US_UNITS)})s?)\.?[)\]]?\s*$", re.IGNORECASE)


def _match(heading: str) -> Column:
    """Loggers write time, steps and gauges too, and those columns are passed over."""
    if heading.strip().lower() in ("drift", "d", "u", "f", "p", "q", "v"):  # could be anything, in any unit
        return match_heading(heading, _COLUMNS[:2])
    if found := _US_UNIT.search(heading):
        unit, size = _US_UNITS[found[1].lower().removesuffix("s")]
        column = _match(f"{heading[: found.start()]} ({unit})")
        return replace(column, factor=column.factor * size) if column.key else column
    try:
        return match_heading(heading, _COLUMNS)
    except UnitError:
        raise
    except InputError:
        return UNUSED


def read_loops(source: str | Path, height_m: float | None) -> pd.DataFrame:
    """`displacement_m` and `force_kN` for each row, and NaN for an empty cell."""
    table = pd.DataFrame(
        [row.values for row in read_table(user_path(source), _match, fill_down=())], dtype=float
    )
    if "displacement_m" not in table and (angles := [key for key in table if key.startswith("drift")]):
        if height_m is None:
            flag = option("height_m", flag="--height")
            raise InputError(
                f"{source}: it has drift angles and no displacements. Give the specimen's height by {flag}.",
                f"{source}：変位がなく変形角だけがある。試験体の高さを {flag} で与えること。",
            )
        table["displacement_m"] = table[angles[0]] * height_m * np.where("percent" in angles[0], 0.01, 1.0)
    for key, en, ja in (
        ("displacement_m", "displacement (mm)", "変位 (mm)"),
        ("force_kN", "force (kN)", "荷重 (kN)"),
    ):
        if key not in table:
            raise InputError(
                f"{source}: no column is headed like '{en}'. Head the one that is meant so, with its unit.",
                f"{source}：'{ja}' のような見出しの列がない。該当する列に単位とともに見出しを付けること。",
            )
    return table[["displacement_m", "force_kN"]]
