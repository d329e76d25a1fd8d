"""Takeda's rule (武田モデル) with its inner loops.

From zero force the spring aims at its last turning point on the opposite side, then at the peak there. Once
one side has yielded, the other side's peak is at least its yield point; if that side is still uncracked, it
is first loaded to Qc on the slope of the unloading.
"""

from hysteresis.ops import Value, anywhere, where
from hysteresis.rule import FRAME, Rule
from hysteresis.rules.half_cycle import State, follow, has_crossed_zero, start, turn_over, zero_crossing
from hysteresis.skeleton import Skeleton


def next_half_cycle(skeleton: Skeleton, state: State) -> State:
    s = skeleton
    aims_at_yield = (state.peak > s.dy) & (state.other_peak < s.dy)
    cracks_at = where(state.other_peak > s.dc, s.dy, zero_crossing(state) + s.qc / state.unloading)
    return turn_over(
        s,
        state,
        where(aims_at_yield, s.dy, state.other_peak),
        where(aims_at_yield, (s.qc + s.qy) / (s.dc + s.dy), state.other_unloading),
        where(aims_at_yield, cracks_at, state.other_turn),
        where(aims_at_yield, s.qc, state.other_turn_force),
    )


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    crossed = has_crossed_zero(state, displacement)
    if anywhere(crossed):
        state = where(crossed, next_half_cycle(skeleton, state), state)
    return follow(skeleton, state, displacement)


TAKEDA = Rule("takeda", start, respond, {**FRAME, "unloading_exponent": 0.4})
