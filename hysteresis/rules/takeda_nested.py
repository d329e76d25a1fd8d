"""The variant of Takeda's rule that forgets less, which `nested_loops` selects.

Once one side has yielded, a cracked side is aimed at by the steeper of two lines: to its peak, or to its
yield point. A loop within an inner loop returns by way of its own turning point, and then the outermost one.
"""

from typing import Any, NamedTuple

from hysteresis.extension import extended
from hysteresis.ops import Value, anywhere, where
from hysteresis.rules.half_cycle import State, by_way_of, follow, has_crossed_zero, peak_force, turn_over
from hysteresis.rules.takeda import TAKEDA, next_half_cycle, yield_is_steeper
from hysteresis.skeleton import Skeleton


class Outer(NamedTuple):
    """The outermost turning point short of the peak, on each side. One behind the waypoint is void."""

    turn: Value
    force: Value
    other_turn: Value
    other_force: Value


def _start(skeleton: Skeleton, inner: State) -> Outer:
    return Outer(inner.reach, inner.reach_force, inner.reach, inner.reach_force)


def _next_half_cycle(skeleton: Skeleton, state: State, outer: Outer) -> tuple[State, Outer]:
    direct = next_half_cycle(skeleton, state, yield_is_steeper(skeleton, state))
    wide = turn_over(skeleton, state, direct.peak, direct.unloading, outer.other_turn, outer.other_force)
    zero, turn, force = direct.reach, direct.waypoint, direct.waypoint_force
    has_outer = (wide.waypoint < wide.peak) & (outer.other_turn > state.other_turn)
    has_inner = (turn < wide.waypoint) & (force > wide.slope_before * (turn - zero))
    onward = (wide.waypoint_force - force) / (wide.waypoint - turn)
    both = by_way_of(direct, turn, force, direct.slope_before, onward)
    chosen = where(has_outer, where(has_inner, both, wide), direct)
    outermost = where(has_outer, wide, direct)
    is_short = outermost.waypoint < outermost.peak
    return chosen, Outer(
        where(is_short, outermost.waypoint, zero),
        where(is_short, outermost.waypoint_force, 0.0),
        outer.turn,
        outer.force,
    )


def _respond(skeleton: Skeleton, state: State, outer: Outer, displacement: Value) -> tuple[Any, ...]:
    crossed = has_crossed_zero(state, displacement)
    if anywhere(crossed):
        turned, further = _next_half_cycle(skeleton, state, outer)
        state, outer = where(crossed, turned, state), where(crossed, further, outer)
    passed = (state.sign * displacement > state.waypoint) & (outer.turn > state.waypoint)
    if anywhere(passed):
        last = (peak_force(skeleton, state.sign, state.peak) - outer.force) / (state.peak - outer.turn)
        state = where(passed, by_way_of(state, outer.turn, outer.force, state.slope_after, last), state)
    force, tangent, state = follow(skeleton, state, displacement)
    return force, tangent, state, outer


TAKEDA_NESTED = extended(TAKEDA, Outer, _start, _respond, {})
