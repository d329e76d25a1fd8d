"""Takeda-slip (武田スリップ): Takeda's rule with pinching.

Toward a side that has yielded, the spring first slips, at the direct slope times (peak/dy)^-slip_exponent. It
then stiffens, to reach the peak at `reloading_ratio` times the secant from the origin. A negative exponent
with a small ratio bends the other way, as the full loops of a well-confined column do.
"""

from dataclasses import replace
from typing import Any, NamedTuple

from hysteresis.extension import extended
from hysteresis.ops import Value, anywhere, minimum, power_where, where
from hysteresis.rule import DEGRADING
from hysteresis.rules.half_cycle import State, by_way_of, follow, has_crossed_zero, peak_force
from hysteresis.rules.takeda import TAKEDA, next_half_cycle, yield_is_steeper
from hysteresis.skeleton import Skeleton, in_sense


class Slip(NamedTuple):
    exponent: Value
    reloading_ratio: Value


def _start(skeleton: Skeleton, inner: State, slip_exponent: Value, reloading_ratio: Value) -> Slip:
    return Slip(slip_exponent, reloading_ratio)


def _pinched(skeleton: Skeleton, state: State, slip: Slip, crossed: Value) -> State:
    zero, peak, force = state.reach, state.peak, peak_force(skeleton, state.sign, state.peak)
    direct, ductility = force / (peak - zero), peak / in_sense(skeleton, state.sign).dy
    yielded = crossed & (ductility > 1.0)
    # Reloading on a steeper line than that of unloading would create energy.
    first = minimum(direct * power_where(yielded, ductility, -slip.exponent), state.unloading)
    second = minimum(slip.reloading_ratio * force / peak, state.unloading)
    meets = yielded & ((first - direct) * (direct - second) > 0.0)
    length = (peak - zero) * (second - direct) / (second - first)
    return where(meets, by_way_of(state, zero + length, first * length, first, second), state)


def _respond(skeleton: Skeleton, state: State, slip: Slip, displacement: Value) -> tuple[Any, ...]:
    crossed = has_crossed_zero(state, displacement)
    if anywhere(crossed):
        turned = next_half_cycle(skeleton, state, yield_is_steeper(skeleton, state))
        state = where(crossed, _pinched(skeleton, turned, slip, crossed), state)
    force, tangent, state = follow(skeleton, state, displacement)
    return force, tangent, state, slip


TAKEDA_SLIP = replace(
    extended(TAKEDA, Slip, _start, _respond, {"slip_exponent": 0.5, "reloading_ratio": 1.0}),
    name="takeda-slip",
    options=DEGRADING,
    ranges={"slip_exponent": (-1.5, 3.0), "reloading_ratio": (0.0, 2.5)},
)
