"""Bilinear with kinematic hardening. Equals OpenSees `Steel01`."""

from typing import NamedTuple

from hysteresis.ops import Value, maximum, minimum, where
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton


class State(NamedTuple):
    intercept: Value  # of the present elastic line


def start(skeleton: Skeleton) -> State:
    return State(0.0 * skeleton.k1)


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    s = skeleton
    # Measured from the hardening line through the origin, the spring is perfectly plastic.
    limit = s.qy - s.k3 * s.dy
    spring = (s.k1 - s.k3) * displacement
    elastic = spring + state.intercept
    held = maximum(-limit, minimum(limit, elastic))
    yielding = held != elastic
    trial = State(where(yielding, held - spring, state.intercept))
    return s.k3 * displacement + held, where(yielding, s.k3, s.k1), trial


BILINEAR = Rule("bilinear", start, respond, {"post_yield_ratio": 0.0})
