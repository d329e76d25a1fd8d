"""The storeys of a building file, from a CSV file or a workbook."""

from pathlib import Path
from typing import Any, NamedTuple

from hysteresis.rule import DEGRADING
from hysteresis.rules import RULES, rule_named
from hysteresis.skeleton import RuleError
from simsys.building.building import AXES, MAX_LABEL_LENGTH, MAX_STOREYS
from simsys.building.rule_names import rule_key
from simsys.building.skeleton_forms import SKELETON_KEYS, spring_keys
from simsys.building.storey_headings import (
    ANY_AXIS,
    CARRIED_WEIGHT,
    MASS,
    ULTIMATE,
    match_storey_heading,
    settle_ratios,
)
from simsys.building.storey_order import ORDERS, WEIGHTS, Line, above_ground, as_storeys, gather, upward
from simsys.errors import InputError, warn
from simsys.inputs.cell_values import rounded
from simsys.inputs.keyed_table import Row, nested, partly_filled, read_table
from simsys.inputs.storey_labels import Part
from simsys.inputs.toml_file import naming
from simsys.language import Text, option
from simsys.units import KILO, G

TABLE_KEYS = ("storey_order", "storey_rule", "storey_direction")  # they stand beside `storeys`
_MAX_ROWS = 20 * MAX_STOREYS  # a storey may have one for each sheet and spring
_WEIGHTS_AGREE = 0.02  # a mass may be a weight over 9.8, or over 10

Origins = dict[str, Text]  # the row that each part came from, by the place that a fault in it would name

_LOOP_KEYS = ("unloading_exponent", "slip_exponent", "reloading_ratio")


class _Settings(NamedTuple):
    order: str | None
    rule: str | None
    direction: str | None


def expand_storeys(data: dict[str, Any], folder: Path) -> tuple[dict[str, Any], Origins]:
    """The file's keys with `storeys = "table.csv"` turned into storey tables, and where each came from."""
    if "storeys" not in data:
        for key in (key for key in TABLE_KEYS if key in data):
            raise InputError(
                f"'{key}' is for a table of storeys. [[storey]] blocks run upward, and name their own rules.",
                f"'{key}' は層の表に対する指定である。"
                "[[storey]] は下から順に書き、復元力特性もその中に書く。",
            )
        return data, {}
    data = dict(data)
    source, settings = data.pop("storeys"), _settings(*(data.pop(key, None) for key in TABLE_KEYS))
    if not isinstance(source, str):
        raise InputError(
            "'storeys' names a table file in quotes. To list storeys here, write [[storey]].",
            "'storeys' には表のファイル名を引用符で囲んで書く。層をここに書くには [[storey]] とすること。",
        )
    if "storey" in data:
        raise InputError(
            "both 'storeys' and [[storey]] are given. Keep the table or the blocks.",
            "'storeys' と [[storey]] の両方がある。どちらか一方とすること。",
        )
    path = folder / source.replace("\\", "/")
    rows = read_table(path, match_storey_heading, shared=lambda key: "." not in key, settle=settle_ratios)
    with naming(path):
        if len(rows) > _MAX_ROWS:
            raise InputError(
                f"there are {len(rows):,} rows, "
                f"and a building has at most {MAX_STOREYS} storeys. Check the file.",
                f"{len(rows):,} 行あるが、層の数は {MAX_STOREYS} までである。ファイルを確認すること。",
            )
        lines, doubts = above_ground(gather(rows, settings.direction))
        lines, of_floors = as_storeys(upward(lines, settings.order))
        doubts += of_floors + _settle_weights(lines)
        data["storey"] = [_storey(line, settings.rule) for line in lines]
    labels = [line.label or "" for line in lines]
    if len(set(labels)) == len(labels) and all(0 < len(label) <= MAX_LABEL_LENGTH for label in labels):
        data["storey"] = [
            storey | {"label": label} for storey, label in zip(data["storey"], labels, strict=True)
        ]
    lead = Text(f"{path}: ", f"{path}：")
    for doubt in doubts + _gaps(lines, data["storey"]):
        warn(lead + doubt)
    origins: Origins = {}
    for number, line in enumerate(lines, 1):
        origins |= {f"storey {number}, {axis}": lead + line.place_of(f"{axis}.") for axis in AXES}
        origins[f"storey {number}"] = lead + line.place
    return data, origins


def _settings(order: Any, rule: Any, direction: Any) -> _Settings:
    for key, value, choices in (("storey_order", order, ORDERS), ("storey_direction", direction, AXES)):
        if value not in (None, *choices):
            raise InputError(
                f'\'{key}\' must be "{choices[0]}" or "{choices[1]}", but is "{value}".',
                f'\'{key}\' は "{choices[0]}" か "{choices[1]}" とすること（現在は "{value}"）。',
            )
    try:
        return _Settings(order, None if rule is None else rule_named(rule_key(str(rule))).name, direction)
    except RuleError as error:
        raise InputError(Text("storey_rule: ", "storey_rule：") + Text.of(error)) from None


def _settle_weights(lines: list[Line]) -> list[Text]:
    """Leaves each storey its weight: as given, or from its mass, or from the weights carried (ΣW)."""
    doubts = []
    carried = [line.values.pop(CARRIED_WEIGHT, None) for line in lines]
    for line, own, above in zip(lines, carried, [*carried[1:], 0.0], strict=False):
        by_source = {"W": line.values.get("weight_kN")}
        if (mass := line.values.pop(MASS, None)) is not None:
            by_source["m × g"] = float(mass) * G / KILO
        if own is not None and above is not None:
            by_source["ΣW"] = float(own) - float(above)
        known = [(source, float(value)) for source, value in by_source.items() if value is not None]
        if known:
            line.values["weight_kN"] = weight = rounded(known[0][1])
        doubts += [
            Text(
                f"{line.place}: the weight is {weight:.6g} kN by {known[0][0]}, which is used, but "
                f"{other:.6g} kN by {source}. Check the table.",
                f"{line.place.ja}：重量は {known[0][0]} による {weight:.6g} kN を用いるが、"
                f"{source} からは {other:.6g} kN となる。表を確認すること。",
            )
            for source, other in known[1:]
            if abs(other - weight) > _WEIGHTS_AGREE * abs(weight)
        ]
    return doubts[:1]


def _storey(line: Line, rule: str | None) -> dict[str, Any]:
    keys = nested({key: value for key, value in line.values.items() if ".spring." not in key})
    if line.rank and line.rank.part == Part.PENTHOUSE:
        keys.setdefault("penthouse", True)
    if line.rank and line.rank.part == Part.ISOLATION:
        keys.setdefault("isolation", True)
    for along in (keys[each] for each in AXES if "damper" in keys.get(each, {})):
        along["damper"] = [_damper(cells) for cells in along["damper"]]
    springs: dict[tuple[str, str], dict[str, Any]] = {}
    for key, value in line.values.items():
        if ".spring." in key:
            axis, _, spring, own_key = key.split(".", 3)
            springs.setdefault((axis, spring), {} if spring.isdigit() else {"name": spring})[own_key] = value
    for (axis, spring), cells in sorted(springs.items(), key=lambda each: _spring_order(each[0][1])):
        with naming(line.place_of(f"{axis}.spring.{spring}.") + Text(f", {axis}", f"、{axis} 方向")):
            direction = keys.setdefault(axis, {})
            if cells.keys() == {ULTIMATE}:
                direction.setdefault("capacity_kN", cells[ULTIMATE])
            else:
                direction.setdefault("spring", []).append(_spring(cells, rule))
    return keys


def _damper(cells: dict[str, Any]) -> dict[str, Any]:
    """Without a column for its kind, the keys that only one kind has tell it."""
    telling = {"relief_kN": "oil", "post_relief_ratio": "oil", "exponent": "power", "inertance_t": "inerter"}
    return {"kind": next((kind for key, kind in telling.items() if key in cells), "linear")} | cells


def _spring_order(spring: str) -> int:
    """Numbered springs in their order, and then named ones as they come."""
    return int(spring) if spring.isdigit() else 1000


def _spring(cells: dict[str, Any], rule: str | None) -> dict[str, Any]:
    if not (rule := cells.get("rule", rule)):
        flag = option("storey_rule", "takeda")
        raise InputError(
            "the spring has no hysteresis rule. Fill in a column headed 'rule' or 復元力特性, or state one "
            f'for all: storey_rule = "takeda" in the building file, or {flag}.',
            "ばねの復元力特性がない。見出しが 復元力特性 の列に書くか、"
            f'建物ファイルの storey_rule = "takeda" または {flag} で一括して指定すること。',
        )
    if ULTIMATE in cells:
        if "d3_m" not in cells or "q3_kN" in cells:
            raise InputError(
                "Qu may be the yield strength, the skeleton's third point or the storey's capacity. Head its "
                "column Qy, Q3 or capacity, or start the heading with #.",
                "Qu が降伏耐力、第 3 折れ点、保有水平耐力のどれかわからない。"
                "見出しを Qy、Q3、保有水平耐力 のどれかとするか、先頭に # を付けること。",
            )
        cells["q3_kN"] = cells.pop(ULTIMATE)
    if "gap_m" in cells:
        return cells | {"rule": rule_key(rule)}
    if cells.keys() == {"stiffness_kN_m"} and rule != "elastic":
        raise InputError(
            f"the spring has a stiffness alone, and the {rule} rule needs a strength. Give one or, for a "
            "storey that stays elastic, write 'elastic' in a column headed 'rule'.",
            f"ばねに剛性しかないが、復元力特性 {rule} には耐力が必要である。耐力を与えるか、"
            "弾性とする層なら 復元力特性 の列に 弾性 と書くこと。",
        )
    return nested(spring_keys(cells | {"rule": rule_key(rule)}))


def _gaps(lines: list[Line], storeys: list[dict[str, Any]]) -> list[Text]:
    """Empty cells in columns that other rows fill, unless nothing could stand there."""
    storey_of = {row: storey for line, storey in zip(lines, storeys, strict=True) for row in line.rows}

    def matters(row: Row, key: str) -> bool:
        storey, (axis, *path) = storey_of[row], key.split(".")
        if not path:
            return key not in (
                *WEIGHTS,
                *storey,
                "height_m",
                "storey",
                "penthouse",
                "isolation",
                "isolator_displacement_m",
            )
        axes = [
            each for each in AXES if each == axis or (axis == ANY_AXIS and row.direction() in (each, None))
        ]
        springs = [spring for each in axes for spring in storey.get(each, {}).get("spring", ())]
        if not any(each in storey for each in axes):  # a sheet that is left empty
            return False
        if path[0] == "coupling":
            return storey is not storeys[-1]
        if path[0] == "damper":  # a storey may have none, but one that it has is rigid without its stiffness
            prefix = ".".join([axis, *path[:2], ""])
            return path[2] == "stiffness_kN_m" and any(each.startswith(prefix) for each in row.values)
        if path[0] != "spring":
            return True
        prefix = ".".join([axis, *path[:2], ""])
        if not any(each.startswith(prefix) for each in row.values):  # the whole spring is left out
            first = next(each for each in row.headings if each.startswith(prefix))
            return key == first and all(each in row.empty for each in row.headings if each.startswith(prefix))
        if path[2] in (*SKELETON_KEYS, *_LOOP_KEYS):
            return any(_takes_default(spring, path[2]) for spring in springs)
        return path[2] in ("failure", *DEGRADING)

    return partly_filled(storey_of, matters)


def _takes_default(spring: dict[str, Any], column: str) -> bool:
    """Whether a default stands in for what this column would have given."""
    defaults = RULES[spring["rule"]].defaults if spring["rule"] in RULES else {}
    lacking = {key for key in defaults if key not in spring} - {"cracking_ratio"}
    if "cracking_ratio" in defaults and not {"cracking_kN", "yield_kN"} <= spring.keys():
        lacking.add("strength")
    if column in ("alpha_y", "post_yield_ratio", *_LOOP_KEYS):
        return column in lacking
    return "strength" in lacking if column in ("cracking_kN", "yield_kN") else bool(lacking - set(_LOOP_KEYS))
