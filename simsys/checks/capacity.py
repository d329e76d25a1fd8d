"""Qu, read off a pushover (checklist 1-1)."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from simsys.building.building import Axis, Building
from simsys.formulas.loading import Array, floor_forces
from simsys.language import Text
from simsys.models.stick import stick
from simsys.models.structure import Model


@dataclass(frozen=True)
class Capacity:
    """The state that counts as the building's capacity, and the curves that lead to it."""

    shears: Array  # Qu of each storey, in N; NaN if the pushover found no way on
    drift_angles: Array
    reason: Text  # what ended the loading, and where
    curve_shears: Array  # by step and storey
    curve_drift_angles: Array


def none(storeys: int, storey: int) -> Capacity:
    """Of a building one of whose storeys has no strength left once it carries its long-term load."""
    reason = Text(
        f"No member of storey {storey} can bear shear on top of its long-term load.",
        f"{storey} 層は長期荷重に加えて水平力を負担できる部材がない。",
    )
    nothing = np.zeros((1, storeys))
    return Capacity(nothing[0], nothing[0], reason, nothing, nothing)


def weakest(found: Iterable[Capacity]) -> Capacity:
    """Of several senses. If one gives no Qu, neither does the building."""
    return min(found, key=lambda each: np.nan_to_num(each.shears[0], nan=-np.inf))


def push(
    building: Building, axis: Axis, shape: Array, model: Model | None = None, sense: int = 1
) -> Capacity:
    """Push the storey springs, or a `model`, under shears of this shape, to the drift limit or a failure."""
    from simsys.analysis.mdof.push import capacity_curve  # heavy, and a check of totals does without

    limit = building.static.capacity_drift_angle
    path = capacity_curve(model or stick(building, axis), floor_forces(shape), sense, limit)
    shears, angles, step = path.shears, path.drift_angles, path.step
    if path.reason == "failure":
        reason = Text("Qu is at the first shear failure.", "Qu は最初のせん断破壊時点の値。")
    elif path.reason == "drift-limit":
        storey, angle = int(abs(angles[step]).argmax()) + 1, f"1/{1 / limit:.0f}"
        reason = Text(
            f"Qu is where storey {storey} reaches {angle}.", f"Qu は {storey} 層が {angle} に達した時点の値。"
        )
    elif path.steps.status == "not-converged":
        reason = Text(
            "The pushover found no way on, and gives no Qu.", "増分解析が収束せず、Qu は得られない。"
        )
        return Capacity(np.nan * shears[0], np.nan * angles[0], reason, shears, angles)
    else:
        step = int(shears[:, 0].argmax())
        reason = Text(
            "Qu is the peak of a path that ends before the drift limit.", "Qu は限界変形に達する前の最大値。"
        )
    return Capacity(shears[step], angles[step], reason, shears, angles)
