"""Elastic along two lines, with no loop. It may stiffen, as strained rubber does, or a gap that shuts."""

from typing import NamedTuple

from hysteresis.ops import Value, maximum, minimum, where
from hysteresis.rule import EITHER_SENSE, Rule
from hysteresis.skeleton import Skeleton


class State(NamedTuple):
    second_slope: Value


def start(skeleton: Skeleton, stiffening_ratio: Value) -> State:
    return State(maximum(stiffening_ratio * skeleton.k1, skeleton.k3))


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    within = maximum(-skeleton.negative_ratio * skeleton.dy, minimum(displacement, skeleton.dy))
    force = skeleton.k1 * within + state.second_slope * (displacement - within)
    return force, where(within != displacement, state.second_slope, skeleton.k1), state


NONLINEAR_ELASTIC = Rule(
    "nonlinear-elastic",
    start,
    respond,
    {"post_yield_ratio": 0.0, "stiffening_ratio": 0.0},
    options=EITHER_SENSE,
)
