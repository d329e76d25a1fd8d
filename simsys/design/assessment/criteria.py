"""The criteria of a level, storey by storey, and the verdict on a run."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from simsys.analysis.mdof.storey_yield import negligible_springs, storey_ductility
from simsys.building.building import Building
from simsys.models.structure import Floats, Model

Verdict = Literal["pass", "fail", "not-converged"]
LIMITS = ("drift", "ductility", "failure")
_KEYS = {1: ("service_drift_angle", "service_ductility"), 2: ("drift_angle", "ductility")}


@dataclass(frozen=True, eq=False)
class Criteria:
    """What every storey must keep to at level 1 (rare motion) or 2 (very rare). No spring may fail."""

    level: int
    drift_angle: float  # of the storeys that have no limits of their own
    ductility: float
    drift_angles: Floats  # by storey
    ductilities: Floats

    @staticmethod
    def of(building: Building, level: int) -> "Criteria":
        limits, keys = building.limits, _KEYS[level]
        angle, ductility = (getattr(limits, key) for key in keys)
        by_storey = np.outer([angle, ductility], np.ones(len(building.storey)))
        for block in limits.storey:
            storeys = [number - 1 for number in block.numbers(building.storey_labels)]
            for row, key in zip(by_storey, keys, strict=True):
                if (own := getattr(block, key)) is not None:
                    row[storeys] = own
        return Criteria(level, angle, ductility, *by_storey)

    def ratios(self, model: Model, drift_angles: Floats, peak_deformation: Floats) -> Floats:
        """(limit, storey): one run's response over each of `LIMITS`. It is 0 where a limit does not apply."""
        return np.array(
            [
                drift_angles / self.drift_angles,
                np.nan_to_num(storey_ductility(model, peak_deformation)) / self.ductilities,
                failure_ratios(model, peak_deformation),
            ]
        )


def failure_ratios(model: Model, peak_deformation: Floats) -> Floats:
    """By storey: the largest deformation of a spring over that at which it fails; 0 if none can."""
    ratios = np.zeros(len(model.heights))
    springs = model.structure.springs
    if failing := [place for place, spring in enumerate(springs) if spring.failure]:
        negligible = negligible_springs(model)
        for place in failing:
            if not negligible[place]:
                storey, limit = model.labels[place].storey - 1, springs[place].falling_branch.displacement
                ratios[storey] = np.maximum(ratios[storey], peak_deformation[place] / limit)
    return ratios


def utilisation(status: str, ratios: Floats) -> float:
    """The largest ratio: infinite after a collapse, and NaN for a run that did not converge."""
    return {"ok": float(ratios.max()), "collapsed": np.inf, "not-converged": np.nan}[status]


def verdict_of(utilisations: Sequence[float] | Floats) -> Verdict:
    """`fail` if any run passes a limit; else `not-converged` if one gave no answer; else `pass`."""
    values = np.asarray(utilisations, dtype=float)
    return "fail" if (values > 1).any() else "not-converged" if np.isnan(values).any() else "pass"
