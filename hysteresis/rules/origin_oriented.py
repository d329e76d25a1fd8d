"""Origin-oriented (原点指向形), for walls in shear. Per side it equals OpenSees `OriginCentered`.

Inside its largest displacement so far the spring moves on the secant through the origin, and beyond it on the
skeleton. Each side has a secant of its own, or in the shared variant both sides have one.
"""

from typing import NamedTuple

from hysteresis.ops import Value, anywhere, where
from hysteresis.rule import DEGRADING, WALL, Rule
from hysteresis.skeleton import Skeleton, in_sense, on_skeleton, rated


class Side(NamedTuple):
    peak: Value  # largest distance from the origin, at least dc
    secant: Value


class State(NamedTuple):
    positive_peak: Value
    positive_secant: Value
    negative_peak: Value  # with its sign
    negative_secant: Value


def start_shared(skeleton: Skeleton) -> Side:
    return Side(skeleton.dc, skeleton.k1)


def respond_shared(skeleton: Skeleton, side: Side, displacement: Value) -> tuple[Value, Value, Side]:
    beyond = (displacement > side.peak) | (displacement < -skeleton.negative_ratio * side.peak)
    tangent = side.secant
    if anywhere(beyond):
        distance = rated(displacement, skeleton.negative_ratio)
        force, slope = on_skeleton(skeleton, distance)
        side = where(beyond, Side(distance, force / distance), side)
        tangent = where(beyond, slope, tangent)
    return side.secant * displacement, tangent, side


def start(skeleton: Skeleton) -> State:
    return State(skeleton.dc, skeleton.k1, -skeleton.negative_ratio * skeleton.dc, skeleton.k1)


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    secant = tangent = where(displacement > 0.0, state.positive_secant, state.negative_secant)
    above, below = displacement > state.positive_peak, displacement < state.negative_peak
    if anywhere(above | below):
        force, slope = on_skeleton(in_sense(skeleton, displacement), abs(displacement))
        secant = where(above | below, force / abs(displacement), secant)
        tangent = where(above | below, slope, tangent)
        state = State(
            where(above, displacement, state.positive_peak),
            where(above, secant, state.positive_secant),
            where(below, displacement, state.negative_peak),
            where(below, secant, state.negative_secant),
        )
    return secant * displacement, tangent, state


ORIGIN_ORIENTED = Rule("origin-oriented", start, respond, WALL, reference="cracking", options=DEGRADING)
ORIGIN_ORIENTED_SHARED = Rule(
    "origin-oriented-shared", start_shared, respond_shared, WALL, reference="cracking", options=DEGRADING
)
