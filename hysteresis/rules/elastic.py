"""A linear spring."""

from typing import NamedTuple

from hysteresis.ops import Value
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton


class State(NamedTuple):
    slope: Value


def start(skeleton: Skeleton) -> State:
    return State(skeleton.k1)


def respond(skeleton: Skeleton, state: State, displacement: Value) -> tuple[Value, Value, State]:
    return state.slope * displacement, state.slope, state


ELASTIC = Rule("elastic", start, respond, {})
