"""Origin-oriented (原点指向形), for walls in shear. Per side it equals OpenSees `OriginCentered`.

Inside its largest displacement so far the spring moves on the secant through the origin, and beyond it on the
skeleton. Each side has a secant of its own, or in the shared variant both sides have one.
"""

from typing import NamedTuple

from hysteresis.ops import Value, anywhere, where
from hysteresis.rule import WALL, Rule
from hysteresis.skeleton import Skeleton, on_skeleton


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
    distance = abs(displacement)
    beyond = distance > side.peak
    tangent = side.secant
    if anywhere(beyond):
        force, slope = on_skeleton(skeleton, distance)
        side = where(beyond, Side(distance, force / distance), side)
        tangent = where(beyond, slope, tangent)
    return side.secant * displacement, tangent, side


def start(skeleton: Skeleton) -> State:
    return State(skeleton.dc, skeleton.k1, -skeleton.dc, skeleton.k1)


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    is_positive = displacement > 0.0
    secant = tangent = where(is_positive, state.positive_secant, state.negative_secant)
    if anywhere((displacement > state.positive_peak) | (displacement < state.negative_peak)):
        positive = Side(state.positive_peak, state.positive_secant)
        negative = Side(-state.negative_peak, state.negative_secant)
        _, tangent, side = respond_shared(skeleton, where(is_positive, positive, negative), displacement)
        positive, negative = where(is_positive, side, positive), where(is_positive, negative, side)
        secant, state = side.secant, State(positive.peak, positive.secant, -negative.peak, negative.secant)
    return secant * displacement, tangent, state


ORIGIN_ORIENTED = Rule("origin-oriented", start, respond, WALL, reference="cracking")
ORIGIN_ORIENTED_SHARED = Rule(
    "origin-oriented-shared", start_shared, respond_shared, WALL, reference="cracking"
)
