"""Gathers the rows of a table into storeys, and puts those in order from the ground up."""

import math
import re
from dataclasses import dataclass, field
from itertools import pairwise

from simsys.building.storey_headings import ANY_AXIS, CARRIED_WEIGHT, MASS
from simsys.errors import InputError
from simsys.inputs.cell_values import Value
from simsys.inputs.keyed_table import Row
from simsys.inputs.storey_labels import (
    GROUND,
    Label,
    Named,
    Part,
    check_complete,
    parse_label,
    refuse_other_than_a_storey,
)
from simsys.inputs.toml_file import naming
from simsys.language import Text

ORDERS = ("ground-first", "top-first")
_GROUND = re.compile(r"G\.?L\.?|基礎|地盤|base|foundation|0F?", re.I)
WEIGHTS = ("weight_kN", MASS, CARRIED_WEIGHT)


@dataclass(eq=False)
class Line:
    """All that a table says under one label, on however many sheets. Keys name their direction."""

    label: str | None
    rank: Label | None
    rows: list[Row] = field(default_factory=list)
    values: dict[str, Value] = field(default_factory=dict)
    origins: dict[str, Row] = field(default_factory=dict)  # by key

    @property
    def place(self) -> Text:
        return self.rows[0].place

    def place_of(self, prefix: str) -> Text:
        return next((row.place for key, row in self.origins.items() if key.startswith(prefix)), self.place)

    @property
    def has_weight_alone(self) -> bool:
        """Whether it describes a floor, and no storey."""
        return all(key in WEIGHTS or (key == "height_m" and not value) for key, value in self.values.items())


def gather(rows: list[Row], direction: str | None) -> list[Line]:
    """In the order of the rows. `direction` serves those for which the table gives none."""
    lines: dict[object, Line] = {}
    groups: dict[tuple[str | None, str | None], list[Line]] = {}  # by sheet and direction
    label = None
    for row in (each for own in rows if not _is_total(own, rows) for each in own.for_each_direction()):
        with naming(row.place):
            # A row for another direction or spring may leave its label to the row above.
            goes_on = any(key == "direction" or key.endswith(".name") for key in row.values)
            goes_on &= "height_m" not in row.values
            label = str(row.values["storey"]) if "storey" in row.values else label if goes_on else None
            refuse_other_than_a_storey(label or "")
            is_directed = "direction" in row.values or any(key.startswith(ANY_AXIS) for key in row.headings)
            axis = (row.direction() or direction) if is_directed else None
            values = _directed(row, axis)
        rank, group = parse_label(label or ""), groups.setdefault((row.sheet, axis), [])
        line = lines.setdefault(rank or label or len(group), Line(label, rank))
        is_repeated = line in group and not _is_further_spring(line, row, values)
        if (
            is_repeated and rank is None
        ):  # a word such as 一般階, which only the order of the rows tells apart
            line = lines.setdefault(len(group), Line(label, None))
        elif is_repeated:
            raise InputError(
                f"{line.place} and {row.place} are the same storey. Give each one row.",
                f"{line.place.ja}と {row.place.ja}は同じ層である。層ごとに 1 行とすること。",
            )
        group += [] if line in group else [line]
        _add(line, row, values)
    return list(lines.values())


def _is_total(row: Row, rows: list[Row]) -> bool:
    """Of a row without a label, which has the sums of the heights and weights above it."""

    def is_sum(key: str) -> bool:
        others = (
            each.values.get(key, 0) for each in rows if each.headings is row.headings and each is not row
        )
        return math.isclose(sum(map(float, others)), float(row.values[key]), rel_tol=1e-3)

    sums_alone = row.values.keys() <= {"height_m", *WEIGHTS}
    return "storey" in row.empty and sums_alone and all(map(is_sum, row.values))


def _directed(row: Row, axis: str | None) -> dict[str, Value]:
    """The row's values. Those of a spring that the row names go under that name."""
    values: dict[str, Value] = {}
    for key, value in row.values.items():
        if key.startswith(ANY_AXIS):
            if axis is None:
                heading = row.headings[key]
                raise InputError(
                    f"column '{heading}': say which direction it is for, as in 'x {heading}', or put X方向 "
                    "or Y方向 in the table's title or the sheet's name.",
                    f"列 '{heading}'：方向がわからない。見出しを 'X方向 {heading}' とするか、"
                    "表題かシート名に X方向、Y方向 と書くこと。",
                )
            key = axis + key.removeprefix(ANY_AXIS)
        if key not in ("storey", "direction") and values.setdefault(key, value) != value:
            raise InputError(
                f"two columns give '{key}', and they differ. Say which direction each is for.",
                f"2 つの列が '{key}' を与えており、値が異なる。それぞれの方向を見出しに書くこと。",
            )
    return values


def _is_further_spring(line: Line, row: Row, values: dict[str, Value]) -> bool:
    """A storey may have a row for each of its springs, if they are named. Renumbers `values` for that."""
    names = {key: value for key, value in values.items() if key.endswith(".spring.1.name")}
    taken = {(key[0], value) for key, value in line.values.items() if key.endswith(".name")}
    if not names or any(key not in line.values or (key[0], name) in taken for key, name in names.items()):
        return False
    for key in [key for key in values if ".spring.1." in key]:
        values[key.replace(".spring.1.", f".spring.{100 + len(line.rows)}.")] = values.pop(key)
    return True


def _add(line: Line, row: Row, values: dict[str, Value]) -> None:
    line.rows.append(row)
    for key, value in values.items():
        known, first = line.values.setdefault(key, value), line.origins.setdefault(key, row)
        both_numbers = isinstance(known, float) and isinstance(value, float)
        if abs(float(known) - float(value)) > 1e-9 * abs(float(known)) if both_numbers else known != value:
            raise InputError(
                f"'{key}' is {known} at {first.place}, but {value} at {row.place}. Make them the same.",
                f"'{key}' が {first.place.ja}では {known}、"
                f"{row.place.ja}では {value} である。一致させること。",
            )


def above_ground(lines: list[Line]) -> tuple[list[Line], list[Text]]:
    """Without a row such as GL or 基礎 that describes no storey."""
    ground = [line for line in lines if _GROUND.fullmatch(line.label or "") and line.has_weight_alone]
    if len(ground) == len(lines):
        return lines, []
    return [line for line in lines if line not in ground], [
        Text(
            f"{line.place}: '{line.label}' is no storey, and its weight is left out.",
            f"{line.place.ja}：'{line.label}' は層ではないため、その重量は用いない。",
        )
        for line in ground
        if any(line.values.values())
    ]


def upward(lines: list[Line], order: str | None) -> list[Line]:
    """Labels decide; without them `order` must."""
    isolation = next((line for line in lines if line.rank and line.rank.part == Part.ISOLATION), None)
    if isolation and len(lines) > 1:
        return _with_isolation(lines, isolation, order)
    ranks = [line.rank for line in lines if line.rank]
    if order and ranks != sorted(ranks, reverse=order == "top-first"):
        raise InputError(
            f'storey_order = "{order}" contradicts the storey labels. Correct one of them.',
            f'storey_order = "{order}" は層の名称の順と矛盾する。どちらかを直すこと。',
        )
    if len(ranks) == len(lines):
        check_complete({line.rank: Named(line.label or "", line.place) for line in lines if line.rank})
        return sorted(lines, key=lambda line: line.rank or GROUND)
    if order is None and len(lines) > 1:
        unclear = next(line for line in lines if line.rank is None)
        cause = Text("it has no storey label", "層の名称がない")
        if label := unclear.label:
            cause = Text(
                f"the label '{label}' is not like 1F, 2階 or RF", f"'{label}' は 1F、2階、RF の形でない"
            )
        raise InputError(
            f"{unclear.place}: {cause}, so the order of the rows is unclear. If this row is no storey, start "
            """it with '# '. If it is, label it, or set storey_order to "top-first" or "ground-first".""",
            f"{unclear.place.ja}：{cause.ja}ため、"
            "行の順序がわからない。層でない行なら先頭に '# ' を付けること。"
            '層であれば名称を直すか、storey_order を "top-first" か "ground-first" とすること。',
        )
    return lines[::-1] if order == "top-first" else lines


def _with_isolation(lines: list[Line], isolation: Line, order: str | None) -> list[Line]:
    """A row labelled 免震層 is the lowest storey, unless it stands between two others."""
    place, others = lines.index(isolation), [line for line in lines if line is not isolation]
    ordered = upward(others, order)
    is_between = 0 < place < len(others)
    ordered.insert(max(map(ordered.index, others[place - 1 : place + 1])) if is_between else 0, isolation)
    return ordered


def as_storeys(lines: list[Line]) -> tuple[list[Line], list[Text]]:
    """A table of floors, from 1F to RF, has one row more than the building has storeys."""
    first, top = lines[0], lines[-1]
    roof = next((line for line in lines if line.rank and line.rank.part == Part.ROOF), None)
    if roof is None or first.rank != GROUND:
        return lines, []
    if first.has_weight_alone and not top.has_weight_alone:
        return lines[1:], [
            Text(
                f"{first.place}: '{first.label}' has no height or spring, so it is taken as the floor on the "
                "ground and left out. Each other row is a floor with the storey below it.",
                f"{first.place.ja}：'{first.label}' は階高もばねもないため、接地する床とみなして除く。"
                "他の行は、その床と直下の層として読む。",
            )
        ]
    if top.has_weight_alone and top.values:
        for line, above in pairwise(lines):
            line.values = {key: value for key, value in line.values.items() if key not in WEIGHTS}
            line.values |= {key: above.values[key] for key in WEIGHTS if key in above.values}
            if above.rank and above.rank.part == Part.PENTHOUSE:
                line.values.setdefault("penthouse", True)
        return lines[:-1], [
            Text(
                f"{top.place}: '{top.label}' has a weight but no height, "
                "so the rows are read as floors. Each "
                f"storey takes the weight of the row above its own, and that of '{first.label}' is left out.",
                f"{top.place.ja}：'{top.label}' には重量があり階高がないため、各行を床として読む。"
                f"各層には 1 つ上の行の重量を与え、'{first.label}' の重量は用いない。",
            )
        ]
    if not all("height_m" in line.values and line.values.keys() & WEIGHTS for line in (first, roof)):
        raise InputError(
            f"{roof.place}: rows from 1F to RF list floors, which are one more than the storeys. Give each "
            "storey one row, with its height and the weight of the floor above it.",
            f"{roof.place.ja}：1F から RF までの行は床の一覧で、層の数より 1 つ多い。"
            "層ごとに 1 行とし、階高とその上の床の重量を書くこと。",
        )
    count = lines.index(roof) + 1
    return lines, [
        Text(
            f"the rows from 1F to RF are read as {count} storeys, each with the weight of the floor above "
            "it. If 1F is the floor on the ground, remove its row.",
            f"1F から RF までの行を {count} 層として読み、重量は各層の上の床のものとする。"
            "1F が接地する床であれば、その行を削除すること。",
        )
    ]
