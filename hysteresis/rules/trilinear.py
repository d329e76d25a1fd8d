"""Masing's rule (ノーマルトリリニア). Equals OpenSees `MultiLinear`.

It is a linear spring in parallel with two perfectly plastic ones, which slide from cracking and from yield.
"""

from typing import NamedTuple

from hysteresis.ops import Value, maximum, minimum, where
from hysteresis.rule import EITHER_SENSE, FRAME, Rule
from hysteresis.skeleton import Skeleton


class State(NamedTuple):
    cracking_slide: Value
    yield_slide: Value


def start(skeleton: Skeleton) -> State:
    return State(0.0 * skeleton.k1, 0.0 * skeleton.k1)


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    s = skeleton
    first = maximum(
        displacement - s.dc, minimum(displacement + s.negative_ratio * s.dc, state.cracking_slide)
    )
    second = maximum(displacement - s.dy, minimum(displacement + s.negative_ratio * s.dy, state.yield_slide))
    force = s.k1 * displacement - (s.k1 - s.k2) * first - (s.k2 - s.k3) * second
    tangent = where(second != state.yield_slide, s.k3, where(first != state.cracking_slide, s.k2, s.k1))
    return force, tangent, State(first, second)


TRILINEAR = Rule("trilinear", start, respond, FRAME, options=EITHER_SENSE)
