"""The criteria of a level, storey by storey, and the verdict on a run."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from simsys.analysis.mdof.storey_yield import negligible_springs, storey_ductility
from simsys.building.building import Building
from simsys.models.structure import Floats, Model

Verdict = Literal["pass", "fail", "not-converged"]
LIMITS = ("drift", "ductility", "failure", "isolator-displacement", "isolation-shear")
_KEYS = {1: ("service_drift_angle", "service_ductility"), 2: ("drift_angle", "ductility")}


@dataclass(frozen=True, eq=False)
class Criteria:
    """What every storey must keep to at level 1 (rare motion) or 2 (very rare). No spring may fail."""

    level: int
    drift_angle: float  # of the storeys that have no limits of their own
    ductility: float
    drift_angles: Floats  # by storey
    ductilities: Floats
    isolator_displacement: float = np.nan  # m. This and the next are NaN where they are not judged
    isolation_shear: float = np.nan  # over the weight carried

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
        if building.isolation_storey:
            by_storey[:, building.isolation_storey - 1] = np.nan
        displacement, shear = limits.isolator_displacement_m, limits.isolation_shear_coefficient
        if level == 1:
            displacement = limits.service_isolator_displacement_m or displacement
            shear = limits.service_isolation_shear_coefficient or shear
        angles, ductilities = by_storey
        return Criteria(level, angle, ductility, angles, ductilities, displacement or np.nan, shear or np.nan)

    def ratios(
        self, model: Model, drift_angles: Floats, peak_deformation: Floats, isolation: ArrayLike = np.nan
    ) -> Floats:
        """(limit, storey): one run's response over each of `LIMITS`. It is 0 where a limit does not apply.

        `isolation` is the displacement and the shear coefficient of an isolation storey.
        """
        ratios = np.zeros((len(LIMITS), len(model.heights)))
        ratios[0] = drift_angles / self.drift_angles
        ratios[1] = np.nan_to_num(storey_ductility(model, peak_deformation)) / self.ductilities
        ratios[2] = failure_ratios(model, peak_deformation)
        if model.isolation:
            used = np.divide(isolation, [self.isolator_displacement, self.isolation_shear])
            ratios[:2, model.isolation.storey - 1] = 0.0
            ratios[3:, model.isolation.storey - 1] = np.nan_to_num(used)
        return ratios


def limits_by_storey(building: Building) -> dict[str, Floats]:
    """The keys of `[limits]` for which some storeys have their own value, each from the ground up."""
    found = {}
    for level, keys in _KEYS.items() if building.limits.storey else ():
        criteria = Criteria.of(building, level)
        for key, values in zip(keys, (criteria.drift_angles, criteria.ductilities), strict=True):
            whole = getattr(building.limits, key)
            if ((values := np.nan_to_num(values, nan=whole)) != whole).any():
                found[key] = values
    return found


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
