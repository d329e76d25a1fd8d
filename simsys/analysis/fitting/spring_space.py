"""The springs that a calibration may try, as points of a unit cube, and their forces along a path.

Displacements and forces are here divided by the test's largest ones.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from hysteresis import Spring, cyclic_loss
from hysteresis.rule import Rule
from hysteresis.skeleton import SHAPE_PARAMETERS, Skeleton, build_skeleton
from hysteresis.variants import variant_of
from simsys.models.structure import Floats

Feature = Literal["negative_ratio", "failure", "cyclic_loss"]


class Range(NamedTuple):
    low: float
    high: float
    spacing: Literal["linear", "log", "square"] = "linear"

    def at(self, share: Floats) -> Floats:
        if self.spacing == "log":
            return self.low * (self.high / self.low) ** share
        return self.low + (self.high - self.low) * (share**2 if self.spacing == "square" else share)


# The search runs on the yield point, not on k1, and on a test's whole loss, not on a cycle's. Those are
# what the loops show, so they depend little on the other parameters.
_YIELD = {"yield_force": Range(0.05, 1.5), "yield_displacement": Range(0.005, 1.2, "log")}
_SHAPE = {
    "cracking_ratio": Range(0.02, 0.98),
    "alpha_y": Range(0.03, 0.98, "log"),
    "post_yield_ratio": Range(0.0, 0.8, "square"),  # of the slope before yield
    "unloading_exponent": Range(0.0, 1.0),
}
FEATURES: Mapping[Feature, Mapping[str, Range]] = {
    "negative_ratio": {"negative_ratio": Range(0.4, 2.5, "log")},
    "failure": {
        "failure_displacement": Range(0.03, 1.0),
        "failure_slope_ratio": Range(0.02, 20.0, "log"),  # of the test's secant
        "failure_residual_ratio": Range(0.0, 1.0),
    },
    "cyclic_loss": {
        "cyclic_loss": Range(0.0, 5.0, "square"),  # the logarithm of the strength before the test over after
        "cyclic_exponent": Range(*cyclic_loss.RANGES["cyclic_exponent"]),
    },
}
_NO_FAILURE: dict[str, Any] = {
    "failure_displacement": 1e9,
    "failure_slope_ratio": 1.0,
    "failure_residual_ratio": 1.0,
}


def features_of(rule: Rule) -> tuple[Feature, ...]:
    return tuple(each for each in FEATURES if each == "failure" or each in rule.options)


@dataclass(frozen=True, eq=False)
class SpringSpace:
    rule: Rule
    features: tuple[Feature, ...]
    amplitudes: Floats  # of the test's half cycles
    fixed: Mapping[str, float]  # parameters that are not searched

    @cached_property
    def ranges(self) -> dict[str, Range]:
        ranges = _YIELD | {name: each for name, each in _SHAPE.items() if name in self.rule.defaults}
        ranges |= {name: Range(*each) for name, each in self.rule.ranges.items()}
        for feature in self.features:
            ranges |= FEATURES[feature]
        return {name: each for name, each in ranges.items() if name not in self.fixed}

    def springs(self, points: Floats) -> tuple[Skeleton, dict[str, Floats]]:
        """The skeleton and the parameters at each of the `points`, which are by (variable, point)."""
        values = {name: each.at(row) for (name, each), row in zip(self.ranges.items(), points, strict=True)}
        qy, dy = values.pop("yield_force"), values.pop("yield_displacement")
        given = {name: np.full_like(qy, value) for name, value in self.fixed.items()} | values
        if "cyclic_exponent" in given:  # held at a value, it needs a loss beside it
            given.setdefault("cyclic_loss", 0.0 * qy)
        cracking, alpha = given.get("cracking_ratio", 1.0), given.get("alpha_y", 1.0)
        k1 = qy / (alpha * dy)
        if "post_yield_ratio" in values and "alpha_y" in given:
            given["post_yield_ratio"] = values["post_yield_ratio"] * (1 - cracking) / (1 / alpha - cracking)
        if "failure_slope_ratio" in values:
            given["failure_slope_ratio"] = values["failure_slope_ratio"] / k1
        skeleton = build_skeleton(k1, qy, **{name: given[name] for name in SHAPE_PARAMETERS if name in given})
        if "cyclic_loss" in values:
            ductility = np.maximum(self.amplitudes[:, None] - skeleton.dc, 0.0) / dy
            cycles = np.maximum((ductility ** given["cyclic_exponent"]).sum(axis=0), 1e-9)
            loss = -np.expm1(-values["cyclic_loss"] / cycles)
            given["cyclic_loss"] = np.minimum(loss, cyclic_loss.RANGES["cyclic_loss"][1])
        return skeleton, given

    def forces(self, points: Floats, path: Floats) -> Floats:
        """By (point, place on the path)."""
        return _forces(self.rule, *self.springs(points), path)


def forces_of(rule: Rule, springs: Sequence[Spring], path: Floats) -> Floats:
    """By (spring, place on the path), for springs of `rule` that have the same keys."""
    skeleton = Skeleton(*np.array([spring.skeleton for spring in springs]).T)
    given = {name: np.array([spring.settings[name] for spring in springs]) for name in springs[0].settings}
    return _forces(rule, skeleton, given, path)


def _forces(rule: Rule, skeleton: Skeleton, given: Mapping[str, Floats], path: Floats) -> Floats:
    from simsys.kernels.driven import driven_forces  # brings in numba

    # With every feature in it, one compiled kernel serves all the springs of a rule.
    parameters = _NO_FAILURE | ({"cyclic_loss": 0.0} if "cyclic_loss" in rule.options else {}) | dict(given)
    return driven_forces(variant_of(rule, parameters), skeleton, parameters, path)
