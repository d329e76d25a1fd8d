"""Slip (スリップ形): the spring unloads at k1, then slides at zero force until it takes up load again."""

from typing import NamedTuple

from hysteresis.ops import Value, maximum, minimum, where
from hysteresis.rule import DEGRADING, Rule
from hysteresis.skeleton import Skeleton, in_sense, on_skeleton


class State(NamedTuple):
    positive_gap: Value  # distances from the origin at which load is taken up
    negative_gap: Value


def start(skeleton: Skeleton) -> State:
    return State(0.0 * skeleton.k1, 0.0 * skeleton.k1)


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    is_positive = displacement > 0.0
    distance = abs(displacement)
    gap = where(is_positive, state.positive_gap, state.negative_gap)
    elastic = skeleton.k1 * (distance - gap)
    limit, slope = on_skeleton(in_sense(skeleton, displacement), distance)
    force = maximum(0.0, minimum(limit, elastic))
    yielding = elastic > limit
    tangent = where(yielding, slope, where(elastic < 0.0, 0.0, skeleton.k1))
    gap = where(yielding, distance - limit / skeleton.k1, gap)
    trial = where(is_positive, State(gap, state.negative_gap), State(state.positive_gap, gap))
    return where(is_positive, force, -force), tangent, trial


SLIP = Rule(
    "slip",
    start,
    respond,
    {"cracking_ratio": 1.0, "alpha_y": 1.0, "post_yield_ratio": 0.0},
    options=DEGRADING,
)
