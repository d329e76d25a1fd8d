"""Loss of strength after shear failure, on top of any rule.

Past the failure displacement, on either side, the skeleton falls in a straight line to a residual force.
The rule's loops shrink on both sides by the factor that its skeleton has lost at the furthest point reached.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hysteresis.ops import Value, anywhere, maximum, where
from hysteresis.skeleton import require


@dataclass(frozen=True)
class Failure:
    """From `displacement` on, force falls at `slope_ratio` k1, to `residual_ratio` of its value there."""

    displacement: float
    slope_ratio: float
    residual_ratio: float

    def __post_init__(self) -> None:
        start, slope, residual = np.array([self.displacement, self.slope_ratio, self.residual_ratio], float)
        require(start > 0, start, "The failure displacement is {}. Give a positive number.")
        require(
            slope > 0, slope, "The falling slope is {}. Give its size over the initial stiffness, above 0."
        )
        require(
            (residual >= 0) & (residual <= 1), residual, "The residual strength ratio is {}. Give 0 to 1."
        )


class FallingBranch(NamedTuple):
    displacement: Value  # infinite for a spring that never fails
    force: Value
    slope: Value  # positive
    residual: Value


class Damage(NamedTuple):
    reach: Value  # largest distance from the origin, at least the failure displacement
    remaining: Value  # share of the rule's force


def weaken(
    branch: FallingBranch, damage: Damage, displacement: Value, force: Value, tangent: Value
) -> tuple[Value, Value, Damage]:
    """Force, tangent and trial damage of a spring whose rule gives `force` and `tangent`."""
    distance = abs(displacement)
    beyond = distance > damage.reach
    tangent = damage.remaining * tangent
    if anywhere(beyond):
        falling = branch.force - branch.slope * (distance - branch.displacement)
        damage = where(beyond, Damage(distance, maximum(falling, branch.residual) / abs(force)), damage)
        tangent = where(beyond, where(falling > branch.residual, -branch.slope, 0.0), tangent)
    return damage.remaining * force, tangent, damage
