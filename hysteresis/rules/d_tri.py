"""D-TRI: Fukada's degrading tri-linear rule, for frames in flexure. It is not Takeda's rule.

Each side remembers a peak, at first its yield point. With a = (slope of the chord between the peaks)/(Qy/dy),
the force moves at slope a k1, held between the two lines of slope a k2 through the peaks. Beyond a peak it
follows the skeleton and takes the peak along.
"""

from typing import NamedTuple

from hysteresis.ops import Value, anywhere, maximum, minimum, where
from hysteresis.rule import DEGRADING, FRAME, Rule
from hysteresis.skeleton import Skeleton


class State(NamedTuple):
    positive_peak: Value
    negative_peak: Value
    steep: Value  # a k1
    shallow: Value  # a k2
    upper: Value  # intercepts of the two shallow lines
    lower: Value
    intercept: Value  # of the present steep line


def loop_between(skeleton: Skeleton, negative_peak: Value, positive_peak: Value) -> State:
    s = skeleton
    top = s.qy + s.k3 * (positive_peak - s.dy)
    bottom = s.k3 * negative_peak - s.negative_ratio * (s.qy - s.k3 * s.dy)
    a = (top - bottom) * s.dy / ((positive_peak - negative_peak) * s.qy)
    shallow = a * s.k2
    upper, lower = top - shallow * positive_peak, bottom - shallow * negative_peak
    return State(positive_peak, negative_peak, a * s.k1, shallow, upper, lower, 0.0 * a)


def start(skeleton: Skeleton) -> State:
    return loop_between(skeleton, -skeleton.negative_ratio * skeleton.dy, skeleton.dy)


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    elastic = state.steep * displacement + state.intercept
    drift = state.shallow * displacement
    force = maximum(drift + state.lower, minimum(drift + state.upper, elastic))
    tangent = where(force == elastic, state.steep, state.shallow)

    above = displacement > state.positive_peak
    beyond = above | (displacement < state.negative_peak)
    if anywhere(beyond):
        s = skeleton
        offset = s.qy - s.k3 * s.dy
        force = where(beyond, s.k3 * displacement + where(above, offset, -s.negative_ratio * offset), force)
        tangent = where(beyond, s.k3, tangent)
        negative, positive = (
            minimum(state.negative_peak, displacement),
            maximum(state.positive_peak, displacement),
        )
        state = where(beyond, loop_between(s, negative, positive), state)
    positive, negative, steep, shallow, upper, lower, _ = state
    return (
        force,
        tangent,
        State(positive, negative, steep, shallow, upper, lower, force - steep * displacement),
    )


D_TRI = Rule("d-tri", start, respond, FRAME, options=DEGRADING)
