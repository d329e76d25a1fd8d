"""What Takeda's and Clough's rules share: a half cycle, from one zero of the force to the next.

In a half cycle the spring loads along two lines, by way of a waypoint to this side's peak, and then along the
skeleton. It unloads from the furthest point reached, and retraces that line if it turns again before zero
force. Displacements and forces of either side are stored as seen from that side, where its peak is positive.
"""

from typing import NamedTuple

from hysteresis.ops import Value, anywhere, maximum, power_where, where
from hysteresis.skeleton import Skeleton, in_sense, on_skeleton


class State(NamedTuple):
    sign: Value  # of the force in this half cycle
    reach: Value  # the furthest point of this half cycle
    reach_force: Value
    waypoint: Value
    waypoint_force: Value
    slope_before: Value  # of loading, up to the waypoint and on from it
    slope_after: Value
    peak: Value
    unloading: Value  # slope
    other_peak: Value
    other_unloading: Value
    other_turn: Value  # where the last half cycle ended
    other_turn_force: Value


def start(skeleton: Skeleton) -> State:
    k1, dc, qc, zero = skeleton.k1, skeleton.dc, skeleton.qc, 0.0 * skeleton.k1
    other_dc, other_qc = skeleton.negative_ratio * dc, skeleton.negative_ratio * qc
    return State(zero + 1.0, zero, zero, dc, qc, k1, k1, dc, k1, other_dc, k1, other_dc, other_qc)


def has_crossed_zero(state: State, displacement: Value) -> Value:
    return state.reach_force + state.unloading * (state.sign * displacement - state.reach) < 0.0


def zero_crossing(state: State) -> Value:
    """Where unloading ends, as seen from the other side."""
    return state.reach_force / state.unloading - state.reach


def peak_force(skeleton: Skeleton, sign: Value, peak: Value) -> Value:
    return on_skeleton(in_sense(skeleton, sign), peak)[0]


def turn_over(
    skeleton: Skeleton, state: State, peak: Value, unloading: Value, waypoint: Value, waypoint_force: Value
) -> State:
    """The next half cycle, aimed at `peak`. It passes the waypoint only if that is above the direct line."""
    zero = zero_crossing(state)
    top = peak_force(skeleton, -state.sign, peak)
    direct = top / (peak - zero)
    passes = (waypoint > zero) & (waypoint < peak) & (waypoint_force > direct * (waypoint - zero))
    return State(
        -state.sign,
        zero,
        0.0 * zero,
        where(passes, waypoint, peak),
        where(passes, waypoint_force, top),
        where(passes, waypoint_force / (waypoint - zero), direct),
        where(passes, (top - waypoint_force) / (peak - waypoint), direct),
        peak,
        unloading,
        state.peak,
        state.unloading,
        state.reach,
        state.reach_force,
    )


def by_way_of(state: State, waypoint: Value, force: Value, slope_before: Value, slope_after: Value) -> State:
    """The same half cycle with another waypoint."""
    return State(*(state[:3] + (waypoint, force, slope_before, slope_after) + state[7:]))  # noqa: RUF005


def unloading_from(side: Skeleton, other: Skeleton, peak: Value, force: Value, yielded: Value) -> Value:
    """Toward the opposite cracking point; after yield, (Qc + Qy)/(dc + dy) (peak/dy)^-exponent."""
    slope = (other.qc + where(yielded, side.qy, force)) / (other.dc + where(yielded, side.dy, peak))
    slope = slope * power_where(yielded, peak / side.dy, -side.unloading_exponent)
    # Below the secant, the published formula would give back more energy than was put in.
    return maximum(slope, force / peak)


def follow(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    """Move within the present half cycle."""
    x = state.sign * displacement
    loading = x > state.reach
    aim = where(x > state.waypoint, state.slope_after, state.slope_before)
    tangent = where(loading, aim, state.unloading)
    force = where(loading, state.waypoint_force, state.reach_force) + tangent * (
        x - where(loading, state.waypoint, state.reach)
    )
    peak, unloading = state.peak, state.unloading
    beyond = x > peak
    if anywhere(beyond):
        side, other = in_sense(skeleton, state.sign), in_sense(skeleton, -state.sign)
        limit, slope = on_skeleton(side, x)
        force, tangent, peak = where(beyond, limit, force), where(beyond, slope, tangent), maximum(x, peak)
        unloading = where(beyond, unloading_from(side, other, x, limit, beyond & (x > side.dy)), unloading)
    trial = State(
        state.sign,
        where(loading, x, state.reach),
        where(loading, force, state.reach_force),
        state.waypoint,
        state.waypoint_force,
        state.slope_before,
        state.slope_after,
        peak,
        unloading,
        state.other_peak,
        state.other_unloading,
        state.other_turn,
        state.other_turn_force,
    )
    return state.sign * force, tangent, trial
