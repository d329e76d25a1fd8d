"""Takeda's rule (武田モデル) with its inner loops.

From zero force the spring aims at its last turning point on the opposite side, then at the peak there. Once
one side has yielded, the other side's peak is at least its yield point; if that side is still uncracked, it
is first loaded to Qc on the slope of the unloading.
"""

from hysteresis.ops import Value, anywhere, maximum, where
from hysteresis.rule import DEGRADING, FRAME, Rule
from hysteresis.rules.half_cycle import State, follow, has_crossed_zero, start, turn_over, zero_crossing
from hysteresis.skeleton import Skeleton, in_sense


def yield_is_steeper(skeleton: Skeleton, state: State) -> Value:
    """Whether the other side is uncracked, or the line to its yield point lies above that to its peak."""
    s, zero = in_sense(skeleton, -state.sign), zero_crossing(state)
    return (state.other_peak <= s.dc) | (s.qc + s.k2 * (zero - s.dc) < 0.0)


def next_half_cycle(skeleton: Skeleton, state: State, prefers_yield: Value) -> State:
    this, s = in_sense(skeleton, state.sign), in_sense(skeleton, -state.sign)
    aims_at_yield = prefers_yield & (state.peak > this.dy) & (state.other_peak < s.dy)
    cracks_at = where(state.other_peak > s.dc, s.dy, zero_crossing(state) + s.qc / state.unloading)
    # Unloading on a softer line than that of loading would create energy. Only unequal sides come to that.
    unloading = maximum((this.qc + s.qy) / (this.dc + s.dy), state.unloading)
    return turn_over(
        skeleton,
        state,
        where(aims_at_yield, s.dy, state.other_peak),
        where(aims_at_yield, unloading, state.other_unloading),
        where(aims_at_yield, cracks_at, state.other_turn),
        where(aims_at_yield, s.qc, state.other_turn_force),
    )


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    crossed = has_crossed_zero(state, displacement)
    if anywhere(crossed):
        state = where(crossed, next_half_cycle(skeleton, state, crossed), state)
    return follow(skeleton, state, displacement)


TAKEDA = Rule(
    "takeda", start, respond, {**FRAME, "unloading_exponent": 0.4}, options=(*DEGRADING, "nested_loops")
)
