"""The storeys of a building file, from a CSV file or a workbook."""

import re
import unicodedata
import warnings
from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from simsys.building.building import Direction, Storey
from simsys.building.storey_springs import Coupling, ShearFailure, Spring
from simsys.errors import InputError, SimsysWarning
from simsys.inputs.headings import Column, UnitError, columns_of, match_heading
from simsys.inputs.keyed_table import Row, read_table
from simsys.inputs.storey_labels import NUMBERED, PENTHOUSE, ROOF, Label, parse_label
from simsys.inputs.toml_file import naming

ORDERS = ("ground-first", "top-first")
_ASK_ORDER = 'Add storey_order = "top-first" or "ground-first" beside `storeys` in the building file.'

_ALIASES = {
    "height_m": ("storey height", "story height", "階高", "h"),
    "weight_kN": ("storey weight", "story weight", "floor weight", "重量", "層重量", "地震用重量", "W", "Wi"),
    "wall_area_mm2": ("壁断面積", "耐力壁断面積", "耐震壁断面積", "Aw"),
    "column_area_mm2": ("柱断面積", "Ac"),
    "eccentricity_ratio": ("偏心率", "Re"),
    "frame_group": ("柱梁種別", "フレーム種別", "柱梁群種別"),
    "wall_group": ("壁種別", "耐力壁種別", "壁群種別"),
    "wall_share": ("壁負担率", "耐力壁負担率", "βu", "beta_u"),
    "damper_kNs_m": ("ダンパー", "減衰係数"),
    "bending_stiffness_kNm2": ("曲げ剛性", "EI"),
    "rule": ("復元力特性", "履歴則"),
    "stiffness_kN_m": ("initial stiffness", "剛性", "初期剛性", "K1"),
    "cracking_kN": ("cracking strength", "ひび割れ耐力", "ひび割れ強度", "Qc"),
    "yield_kN": ("yield strength", "降伏耐力", "降伏強度", "Qy"),
    "alpha_y": ("降伏点剛性低下率", "剛性低下率", "αy"),
    "post_yield_ratio": ("降伏後剛性比",),
    "unloading_exponent": ("除荷剛性低下指数",),
}
_DIRECTION = re.compile(r"([xy])(?:方向|[\s._]+|(?=[^\x00-\x7f]))[\s._]*(.+)", re.I)
_DIRECTION_LAST = re.compile(r"(.+?)(?:[\s._]+|(?<=[^\x00-\x7f]))([xy])(?:方向)?(\s*[(\[].*)?", re.I)
_SPRING = re.compile(r"(?:spring|ばね|バネ)[\s._]*([1-9]\d?)?(?!\d)[\s._]*(.+)", re.I)


def expand_storeys(data: dict[str, Any], folder: Path) -> tuple[dict[str, Any], dict[str, str]]:
    """The file's keys with `storeys = "table.csv"` turned into storey tables, and where each came from."""
    if "storeys" not in data:
        if "storey_order" in data:
            raise InputError("'storey_order' is for a table of storeys. [[storey]] blocks always run upward.")
        return data, {}
    data = dict(data)
    source, order = data.pop("storeys"), data.pop("storey_order", None)
    if not isinstance(source, str):
        raise InputError("'storeys' names a table file in quotes. To list storeys here, write [[storey]].")
    if "storey" in data:
        raise InputError("both 'storeys' and [[storey]] are given. Keep the table or the blocks.")
    if order not in (None, *ORDERS):
        raise InputError(f'\'storey_order\' must be "top-first" or "ground-first", but is "{order}".')
    path = folder / source.replace("\\", "/")
    with naming(path):
        rows = _upward(read_table(path, _match), order, path)
        data["storey"] = [row.nested() for row in rows]
    for storey in data["storey"]:
        if "storey" in storey:
            storey["label"] = storey.pop("storey")
    return data, {f"storey {number}": f"{path}: {row.place}" for number, row in enumerate(rows, 1)}


@cache
def _columns() -> tuple[list[Column], list[Column], list[Column]]:
    """Of a storey, of a direction and of a spring."""

    def within(table: str, model: Any) -> list[Column]:
        return [replace(column, key=f"{table}.{column.key}") for column in columns_of(model)]

    return (
        [Column("storey", "text"), *columns_of(Storey, _ALIASES)],
        columns_of(Direction, _ALIASES) + within("coupling", Coupling),
        columns_of(Spring, _ALIASES) + within("failure", ShearFailure),
    )


def _match(heading: str) -> Column:
    """Headings read [direction] [spring N] key [unit], as in `x.spring2.yield_kN` or `X方向 剛性 (kN/mm)`."""
    of_storey, of_direction, of_spring = _columns()
    text = unicodedata.normalize("NFKC", heading)
    if found := _DIRECTION.fullmatch(text):
        axis, text = found[1].lower(), found[2]
    elif (found := _DIRECTION_LAST.fullmatch(text)) and not _names(text, of_spring):  # not alpha_y
        axis, text = found[2].lower(), found[1] + (found[3] or "")
    elif not _names(text, of_storey) and _names(text, of_direction + of_spring):
        raise UnitError(f"say which direction it is for, as in 'x {heading}'.")
    else:
        return match_heading(text, of_storey)
    numbered = _SPRING.fullmatch(text)
    column = (
        match_heading(numbered[2], of_spring) if numbered else match_heading(text, of_direction + of_spring)
    )
    if numbered or all(column.key != other.key for other in of_direction):
        return replace(column, key=f"{axis}.spring.{(numbered and numbered[1]) or 1}.{column.key}")
    return replace(column, key=f"{axis}.{column.key}")


def _names(heading: str, columns: list[Column]) -> bool:
    try:
        match_heading(heading, columns)
    except InputError as error:
        return isinstance(error, UnitError)
    return True


def _upward(rows: list[Row], order: str | None, path: Path) -> list[Row]:
    """The rows from the ground up. Labels decide; without them the building file must."""
    labels: list[Label | None] = []
    for row in rows:
        with naming(row.place):
            labels.append(parse_label(row.values.get("storey", "")))
    known = [label for label in labels if label]
    if len(known) < len(rows):
        if order is None and len(rows) > 1:
            unclear = rows[labels.index(None)]
            label = unclear.values.get("storey")
            cause = f"the label '{label}' is not like 1F, 2階 or RF" if label else "it has no storey label"
            raise InputError(f"{unclear.place}: {cause}, so the order of the rows is unclear. {_ASK_ORDER}")
        upward = rows[::-1] if order == "top-first" else rows
        known = known[::-1] if order == "top-first" else known
        if known != sorted(known):
            raise InputError(f'storey_order = "{order}" contradicts the storey labels. Correct one of them.')
        return upward
    if order and known != sorted(known, reverse=order == "top-first"):
        raise InputError(f'storey_order = "{order}" contradicts the storey labels. Correct one of them.')
    ranked = sorted(zip(known, rows, strict=True), key=lambda pair: pair[0])
    _check_complete(ranked, path)
    return [row for _, row in ranked]


def _check_complete(ranked: list[tuple[Label, Row]], path: Path) -> None:
    """Rows name storeys (1F, 2F, 3F) or the floors that top them (2F, 3F, RF), with none left out."""
    for (below, lower), (above, upper) in pairwise(ranked):
        if above == below:
            raise InputError(f"{lower.place} and {upper.place} are the same storey. Give each one row.")
        if above.part == below.part and above.number > below.number + 1:
            raise InputError(
                f"{upper.place}: a storey is missing between {lower.values['storey']} and "
                f"{upper.values['storey']}. Give every storey a row."
            )
    lowest, first = ranked[0]
    roof = next((row for label, row in ranked if label.part == ROOF), None)
    if lowest.part == NUMBERED and lowest.number not in ((1, 2) if roof else (1,)):
        raise InputError(
            f"{first.place}: the lowest storey is '{first.values['storey']}'. Label the storeys 1F, 2F and "
            "so on, or by the floors above them, 2F to RF."
        )
    if roof and lowest == (NUMBERED, 1):
        if not all({"height_m", "weight_kN"} <= row.values.keys() for row in (first, roof)):
            raise InputError(
                f"{roof.place}: rows from 1F to RF list floors, which are one more than the storeys. Give "
                "each storey one row, with its height and the weight of the floor above it."
            )
        above_roof = sum(label.part == PENTHOUSE for label, _ in ranked)
        warnings.warn(
            f"{path}: the rows from 1F to RF are read as {len(ranked) - above_roof} storeys, each with the "
            "weight of the floor above it. If 1F is the floor on the ground, remove its row.",
            SimsysWarning,
            stacklevel=2,
        )
