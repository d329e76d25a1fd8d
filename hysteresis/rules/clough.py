"""Clough's rule on a bilinear skeleton. Equals OpenSees `Hysteretic` without pinching or damage.

It unloads at k1 (peak/dy)^-exponent, and from zero force aims at the opposite peak.
"""

from hysteresis.ops import Value, anywhere, where
from hysteresis.rule import DEGRADING, Rule
from hysteresis.rules.half_cycle import State, follow, has_crossed_zero, start, turn_over
from hysteresis.skeleton import Skeleton


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    crossed = has_crossed_zero(state, displacement)
    if anywhere(crossed):
        peak = state.other_peak
        state = where(
            crossed, turn_over(skeleton, state, peak, state.other_unloading, peak, skeleton.qy), state
        )
    return follow(skeleton, state, displacement)


CLOUGH = Rule(
    "clough", start, respond, {"post_yield_ratio": 0.0, "unloading_exponent": 0.4}, options=DEGRADING
)
