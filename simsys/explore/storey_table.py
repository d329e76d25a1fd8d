"""A building's storeys as a table to edit. Each cell stands for one dotted key, so all other keys stay."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from hysteresis.rules import RULES
from simsys.building.building import Axis, Building
from simsys.building.storey_springs import Spring
from simsys.explore.typed_numbers import number
from simsys.language import Text

STOREY_KEYS = ("height_m", "weight_kN")
_SPRING_KEYS = ("rule", "stiffness_kN_m", "cracking_kN", "yield_kN")
HEADINGS = {
    "storey": Text("Storey", "層"),
    "spring": Text("Spring", "ばね"),
    "height_m": Text("Height (m)", "階高 (m)"),
    "weight_kN": Text("Weight (kN)", "重量 (kN)"),
    "rule": Text("Rule", "復元力特性"),
    "stiffness_kN_m": Text("k1 (kN/m)", "k1 (kN/m)"),
    "cracking_kN": Text("Qc (kN)", "Qc (kN)"),
    "yield_kN": Text("Qy (kN)", "Qy (kN)"),
    "alpha_y": Text("αy", "αy"),
    "post_yield_ratio": Text("k3/k1", "k3/k1"),
    "unloading_exponent": Text("Unloading", "除荷指数"),
    "slip_exponent": Text("Slip", "スリップ剛性低下指数"),
    "reloading_ratio": Text("Reloading", "再載荷剛性比"),
    "stiffening_ratio": Text("Stiffening", "硬化剛性比"),
}


@dataclass(frozen=True)
class StoreyTable:
    """The top storey comes first, with a row for each of its springs along one direction."""

    cells: pd.DataFrame  # of text, so that a slip stays as it was typed
    keys: Mapping[tuple[int, str], str]  # by row and column

    @staticmethod
    def of(building: Building, axis: Axis, edits: Mapping[str, str]) -> "StoreyTable":
        rows: list[dict[str, str]] = []
        keys = {}
        for index in reversed(range(len(building.storey))):
            storey, place = building.storey[index], f"storey.{index + 1}"
            springs = storey.direction(axis).spring
            for order, spring in enumerate(springs or [None], 1):
                row = {"storey": building.storey_labels[index]}
                parts: dict[str, tuple[Any, str]] = dict.fromkeys(STOREY_KEYS, (storey, place))
                if spring:
                    row["spring"] = spring.name or str(order)
                    parts |= dict.fromkeys(_spring_keys(), (spring, f"{place}.{axis}.spring.{order}"))
                for column, (part, path) in parts.items():
                    keys[len(rows), column] = key = f"{path}.{column}"
                    row[column] = edits.get(key, _text(getattr(part, column)))
                rows.append(row)
        return StoreyTable(pd.DataFrame(rows, dtype=object).fillna(""), keys)


def _spring_keys() -> list[str]:
    taken = [name for rule in RULES.values() for name in rule.defaults if name in Spring.model_fields]
    return list(dict.fromkeys([*_SPRING_KEYS, *taken]))


def _text(value: float | str | None) -> str:
    return (
        ""
        if value is None
        else value
        if isinstance(value, str)
        else f"{value:.7g}"
        if abs(value) < 1e7
        else f"{value:.0f}"
    )


def edited(building: Building, edits: Mapping[str, str]) -> Building:
    """An empty cell removes its key."""
    changes: dict[str, Any] = {}
    for key, typed in edits.items():
        is_word = key.endswith((".rule", ".kind"))
        changes[key] = None if not typed.strip() else typed if is_word else number(typed, key)
    if "damping.kind" in changes:  # whole, as the building may have none yet
        damping = {key: changes.pop(f"damping.{key}") for key in ("ratio", "kind")}
        if building.damping and damping["kind"] == "rayleigh":
            damping["modes"] = building.damping.modes
        if building.damping and damping["kind"] == "modal":
            damping["mode_ratios"] = building.damping.mode_ratios
        building = building.replace(
            damping={key: value for key, value in damping.items() if value is not None}
        )
    return building.replace(changes) if changes else building
