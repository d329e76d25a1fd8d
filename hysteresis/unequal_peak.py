"""Keeps the peak that sets the ductility of a spring with unequal strengths."""

from functools import cache
from typing import Any, NamedTuple

from hysteresis.extension import extended
from hysteresis.ops import Value, maximum
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton, rated


class Rated(NamedTuple):
    peak: Value


def _start(skeleton: Skeleton, inner: Any) -> Rated:
    return Rated(0.0 * skeleton.k1)


@cache
def keeping_rated_peak(rule: Rule) -> Rule:
    """`rule`, with the largest `rated` displacement as the last field of its state."""
    plain = rule.respond

    def respond(skeleton: Skeleton, inner: Any, own: Rated, displacement: Value) -> tuple[Any, ...]:
        force, tangent, inner = plain(skeleton, inner, displacement)
        return force, tangent, inner, Rated(maximum(rated(displacement, skeleton.negative_ratio), own.peak))

    return extended(rule, Rated, _start, respond, {})
