"""Storey shear-drift curves from a CSV file or a workbook, and fitted springs back out as TOML."""

import re
import unicodedata
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import tomli_w

from simsys.analysis.fitting.fit import CURVE_COLUMNS, LABELS, SpringFit
from simsys.building.building import Building
from simsys.errors import InputError, warn
from simsys.inputs.directions import axis_named, without_axis
from simsys.inputs.headings import UNUSED, Column, match_heading
from simsys.inputs.keyed_table import Row, read_table
from simsys.inputs.paths import user_path
from simsys.inputs.storey_labels import GROUND, Named, Part, check_complete, parse_label, storey_number
from simsys.inputs.toml_file import naming
from simsys.language import Text, option

MAX_DRIFT_ANGLE = 0.5

_OF_POINT = (
    Column(
        "drift_m",
        aliases=("storey drift", "story drift", "delta", "δ", "δi", "層間変位", "層間変形", "層間変形量"),
        beside=("d", "変位"),
    ),
    Column("drift_angle", aliases=("drift ratio", "R", "層間変形角", "変形角"), beside=("θ", "γ")),
    Column(
        "shear_kN", aliases=("storey shear", "story shear", "Q", "Qi", "層せん断力", "せん断力", "層剪断力")
    ),
    Column("height_m", aliases=("storey height", "story height", "階高"), beside=("h",)),
)
_OF_ROW = (
    Column("storey", "text"),
    Column("direction", "text"),
    Column("step", "text", ("load step", "ステップ", "荷重ステップ"), beside=("no", "番号", "数")),
)
_DERIVED = re.compile(r"(?:層せん断力係数|荷重倍率|荷重係数|load factor|Ci)(?: Ci)?", re.I)
_STOREY = re.compile(
    r"(?<![^\s._])((?:第?\d+|R|PH[R\d]?) ?(?:FL?|階|層(?!間|せん断力))|PH[R\d]?\b|(?:storey|story) ?\d+)",
    re.I,
)
_PARTS = "|"  # between the direction, the storey's label and the key, where a heading names the first two


class _Point(NamedTuple):
    axis: str | None
    label: str
    values: dict[str, float]
    place: Text


def read_curves(
    source: str | Path, *, direction: str = "x", building: Building | None = None
) -> pd.DataFrame:
    """Read the shear-drift curves of a pushover from a table.

    Parameters
    ----------
    source : str or Path
        A CSV file or a workbook. It has a row for each storey and step, or else a pair of columns for each
        storey, headed like `2F drift (mm)` and `2F shear (kN)`.
    direction : {"x", "y"}
        Of curves whose direction no column, heading, title or sheet's name gives.
    building : Building, optional
        Gives the heights that drift angles need, and the storeys that its labels name.

    Returns
    -------
    pandas.DataFrame
        A row for each point: `direction`, `storey` (1 is the ground storey), `drift_m` and `shear_kN`.

    Examples
    --------
    >>> import pathlib, simsys
    >>> _ = pathlib.Path("curves.csv").write_text("storey,drift (mm),shear (kN)\\n1F,2,900\\n1F,12,2500\\n")
    >>> simsys.read_curves("curves.csv").drift_m.tolist()
    [0.002, 0.012]
    """
    unnamed = axis_named(direction)
    rows = read_table(user_path(source), _match, fill_down=("direction", "storey"))
    with naming(source):
        points = [point for row in rows for point in _points(row)]
        numbers = _numbers({point.label: point.place for point in reversed(points)}, building, source)
        table = [
            (
                point.axis or unnamed,
                numbers[point.label],
                *_values(point, numbers[point.label], building),
            )
            for point in points
        ]
    curves = pd.DataFrame(table, columns=CURVE_COLUMNS)
    curves.attrs[LABELS] = {number: label for label, number in numbers.items() if label != str(number)}
    return curves


def _match(heading: str) -> Column:
    text, axis = unicodedata.normalize("NFKC", heading), ""
    for named, rest in without_axis(text):
        axis, text = named, rest
    if _DERIVED.fullmatch(text):
        return UNUSED
    found = _STOREY.search(text)
    label, text = (found[1], text.replace(found[1], " ", 1).strip(" ._")) if found else ("", text)
    column = match_heading(text, _OF_POINT if label else _OF_POINT + _OF_ROW)
    if column.kind == "text" or not (axis or label):
        return column
    return replace(column, key=_PARTS.join((axis, label, column.key)))


def _points(row: Row) -> list[_Point]:
    cells: dict[tuple[str, str], dict[str, float]] = {}
    for key, value in row.values.items():
        if isinstance(value, float):
            axis, label, key = key.split(_PARTS) if _PARTS in key else ("", "", key)
            cells.setdefault((axis, label or str(row.values.get("storey", ""))), {})[key] = value
    points = []
    with naming(row.place):
        for (axis, label), values in cells.items():
            if not label:
                raise InputError(
                    "the row names no storey. Fill in a 'storey' column, or head each column like "
                    "'2F drift (mm)'.",
                    "層の名称がない。階の列に書くか、見出しを '2F 層間変位 (mm)' のようにすること。",
                )
            if values.keys() != {"height_m"}:
                points.append(
                    _Point(axis or row.direction(), label, cells.get(("", label), {}) | values, row.place)
                )
    return points


def _numbers(places: dict[str, Text], building: Building | None, source: str | Path) -> dict[str, int]:
    """Each label's storey. With a roof or a penthouse among them, the labels have to be complete."""
    own = (
        {parse_label(label) or label: n for n, label in enumerate(building.storey_labels, 1)}
        if building
        else {}
    )
    ranks = {label: parse_label(label) for label in places}
    if {rank or label for label, rank in ranks.items()} == own.keys():
        return {label: own[rank or label] for label, rank in ranks.items()}
    known = {rank: Named(label, places[label]) for label, rank in ranks.items() if rank and rank.part > 0}
    numbers = {}
    for label, rank in ranks.items():
        if rank not in known:
            with naming(places[label]):
                numbers[label] = storey_number(label)
    if not known:
        return numbers
    known |= {rank: Named(label, places[label]) for label, rank in ranks.items() if rank}
    check_complete(known)
    if GROUND in known and any(rank.part == Part.ROOF for rank in known):
        warn(
            f"{source}: the curves from 1F to RF are each read as a storey, with 1F the ground storey.",
            f"{source}：1F から RF までの曲線をそれぞれ 1 つの層とし、1F を最下層として読む。",
        )
    return {label: sorted(known).index(rank) + 1 for label, rank in ranks.items() if rank}


def _values(point: _Point, storey: int, building: Building | None) -> tuple[float, float]:
    """The drift in m, and the shear in kN."""
    values, place = point.values, point.place
    if "shear_kN" not in values or not {"drift_m", "drift_angle"} & values.keys():
        raise InputError(
            f"{place}: storey {storey} needs both a drift and a shear. Fill in the one that is missing.",
            f"{place.ja}：{storey} 層には層間変位と層せん断力の両方が必要である。"
            "欠けている方を入力すること。",
        )
    if "drift_m" in values:
        return values["drift_m"], values["shear_kN"]
    if abs(angle := values["drift_angle"]) > MAX_DRIFT_ANGLE:
        raise InputError(
            f"{place}: a drift angle of {angle:g} rad cannot be. Write it as 0.005 or as 1/200.",
            f"{place.ja}：層間変形角 {angle:g} rad はありえない。0.005 または 1/200 のように書くこと。",
        )
    known = building.storey[storey - 1].height_m if building and storey <= len(building.storey) else None
    if not (height := values.get("height_m", known)):
        flag = option("building")
        raise InputError(
            f"{place}: drift angles need storey {storey}'s height. Add 'height_m', or give {flag}.",
            f"{place.ja}：層間変形角には {storey} 層の階高が必要である。"
            f"階高の列を加えるか、{flag} を指定すること。",
        )
    return angle * height, values["shear_kN"]


def springs_toml(fit: SpringFit) -> str:
    """The springs as the `[[storey]]` blocks of a building file, which still lack heights and weights."""
    lines = ["# Springs fitted by `simsys fit`. Give each storey its height_m and weight_kN."]
    for storey in range(1, fit.springs.storey.max() + 1):
        label = [tomli_w.dumps({"label": fit.labels[storey]}).strip()] if storey in fit.labels else []
        lines += ["", f"[[storey]]  # {storey}", *label, "# height_m =", "# weight_kN ="]
        for direction in fit.springs.direction[fit.springs.storey == storey]:
            keys = fit.spring(direction, storey).model_dump(exclude_none=True)
            lines += [f"[[storey.{direction}.spring]]", tomli_w.dumps(keys).strip()]
    return "\n".join(lines) + "\n"
