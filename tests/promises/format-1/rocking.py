from typing import NamedTuple

from hysteresis import Rule, on_skeleton, where


class State(NamedTuple):
    peak: float  # whatever the rule has to remember


def start(skeleton):
    return State(skeleton.dy)


def respond(skeleton, state, displacement):
    force, tangent = on_skeleton(skeleton, abs(displacement))
    return where(displacement < 0.0, -force, force), tangent, state


ROCKING = Rule("rocking", start, respond, {"post_yield_ratio": 0.05})
