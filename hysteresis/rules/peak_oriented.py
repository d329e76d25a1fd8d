"""Peak-oriented (最大点指向形): from a turning point the spring aims straight at the opposite peak.

So between its peaks, at first the cracking points, it stays on the chord that joins them.
"""

from typing import NamedTuple

from hysteresis.ops import Value, anywhere, maximum, minimum, where
from hysteresis.rule import DEGRADING, FRAME, Rule
from hysteresis.skeleton import Skeleton, in_sense, on_skeleton


class State(NamedTuple):
    positive_peak: Value
    negative_peak: Value
    slope: Value  # of the chord
    intercept: Value


def start(skeleton: Skeleton) -> State:
    return State(skeleton.dc, -skeleton.negative_ratio * skeleton.dc, skeleton.k1, 0.0 * skeleton.k1)


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    tangent = state.slope
    above = displacement > state.positive_peak
    beyond = above | (displacement < state.negative_peak)
    if anywhere(beyond):
        positive = maximum(state.positive_peak, displacement)
        negative = minimum(state.negative_peak, displacement)
        top, top_slope = on_skeleton(skeleton, positive)
        bottom, bottom_slope = on_skeleton(in_sense(skeleton, negative), -negative)
        slope = (top + bottom) / (positive - negative)
        state = where(beyond, State(positive, negative, slope, top - slope * positive), state)
        tangent = where(beyond, where(above, top_slope, bottom_slope), tangent)
    return state.slope * displacement + state.intercept, tangent, state


PEAK_ORIENTED = Rule("peak-oriented", start, respond, FRAME, options=DEGRADING)
