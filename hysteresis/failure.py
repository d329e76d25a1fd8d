"""Loss of strength after shear failure, on top of any rule.

Past the failure displacement, on either side, the skeleton falls in a straight line to a residual force.
The rule's loops shrink on both sides by the factor that its skeleton has lost at the furthest point reached.
"""

from dataclasses import dataclass, fields
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from hysteresis.extension import extended
from hysteresis.ops import Value, anywhere, maximum, where
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton, require


@dataclass(frozen=True)
class Failure:
    """A falling branch, for a `Spring` that fails in shear.

    Parameters
    ----------
    displacement : float
        Where the force starts to fall, on either side, in the spring's unit of length.
    slope_ratio : float
        The falling slope over the initial stiffness, as a positive number.
    residual_ratio : float
        The force that remains, over the force at failure: from 0 to 1.

    Examples
    --------
    >>> from hysteresis import Failure, Spring
    >>> spring = Spring("bilinear", stiffness=1.0, yield_force=2.0, failure=Failure(4.0, 0.5, 0.25))
    >>> spring.drive([4, 5, 10]).tolist()
    [2.0, 1.5, 0.5]
    """

    displacement: float
    slope_ratio: float
    residual_ratio: float

    def __post_init__(self) -> None:
        start, slope, residual = np.array([self.displacement, self.slope_ratio, self.residual_ratio], float)
        require(
            start > 0,
            start,
            "The failure displacement is {}. Give a positive number.",
            "破壊時の変形が {} である。正の数を指定すること。",
        )
        require(
            slope > 0,
            slope,
            "The falling slope is {}. Give its size over the initial stiffness, above 0.",
            "耐力低下の勾配が {} である。初期剛性に対する比を正の数で指定すること。",
        )
        require(
            (residual >= 0) & (residual <= 1),
            residual,
            "The residual strength ratio is {}. Give 0 to 1.",
            "残留耐力比が {} である。0 から 1 までを指定すること。",
        )

    @property
    def _parameters(self) -> dict[str, float]:
        return {f"failure_{each.name}": getattr(self, each.name) for each in fields(self)}


class FallingBranch(NamedTuple):
    displacement: Value  # infinite for a spring that never fails
    force: Value
    slope: Value  # positive
    residual: Value


class Falling(NamedTuple):
    peak: Value  # the largest distance from the origin, and at least the failure displacement
    remaining: Value  # share of the rule's force
    intercept: Value  # of the falling line
    slope: Value
    residual: Value


@cache
def failing(rule: Rule) -> Rule:
    """`rule` with a falling branch."""
    intact = rule.respond

    def start(
        skeleton: Skeleton,
        inner: Any,
        failure_displacement: Value,
        failure_slope_ratio: Value,
        failure_residual_ratio: Value,
    ) -> Falling:
        force, slope = intact(skeleton, inner, failure_displacement)[0], failure_slope_ratio * skeleton.k1
        intercept = force + slope * failure_displacement
        return Falling(
            failure_displacement, 0.0 * slope + 1.0, intercept, slope, failure_residual_ratio * force
        )

    def respond(skeleton: Skeleton, inner: Any, own: Falling, displacement: Value) -> tuple[Any, ...]:
        force, tangent, inner = intact(skeleton, inner, displacement)
        peak, remaining = own.peak, own.remaining
        tangent = remaining * tangent
        beyond = (displacement > peak) | (displacement < -skeleton.negative_ratio * peak)
        if anywhere(beyond):
            size = where(displacement < 0.0, skeleton.negative_ratio, 1.0)
            peak = where(beyond, abs(displacement) / size, peak)
            falling = own.intercept - own.slope * peak
            remaining = where(beyond, size * maximum(falling, own.residual) / abs(force), remaining)
            tangent = where(beyond, where(falling > own.residual, -own.slope, 0.0), tangent)
        return (
            remaining * force,
            tangent,
            inner,
            Falling(peak, remaining, own.intercept, own.slope, own.residual),
        )

    return extended(rule, Falling, start, respond, Failure(1.0, 1.0, 1.0)._parameters)
