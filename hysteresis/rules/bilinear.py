"""Bilinear with kinematic hardening. Equals OpenSees `Steel01`.

It is a linear spring of slope k3 in parallel with a perfectly plastic one.
"""

from typing import NamedTuple

from hysteresis.ops import Value, maximum, minimum, where
from hysteresis.rule import EITHER_SENSE, Rule
from hysteresis.skeleton import Skeleton


class State(NamedTuple):
    slide: Value  # of the plastic part


def start(skeleton: Skeleton) -> State:
    return State(0.0 * skeleton.k1)


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    s = skeleton
    slide = maximum(displacement - s.dy, minimum(displacement + s.negative_ratio * s.dy, state.slide))
    force = s.k1 * displacement - (s.k1 - s.k3) * slide
    return force, where(slide != state.slide, s.k3, s.k1), State(slide)


BILINEAR = Rule("bilinear", start, respond, {"post_yield_ratio": 0.0}, options=EITHER_SENSE)
