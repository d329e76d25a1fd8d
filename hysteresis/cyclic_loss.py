"""Loss of strength and stiffness with cycles, on top of a degrading rule.

Each half cycle leaves (1 - cyclic_loss)^n of the force, where n = (range / range at yield)^cyclic_exponent.
Its range runs from the last turning point to this one, less the part between the cracking points. The loss
takes effect where the force is zero, so the force never jumps, and a push from rest loses nothing.
"""

from functools import cache
from typing import Any, NamedTuple

from hysteresis.extension import extended
from hysteresis.ops import Value, anywhere, maximum, power_where, where
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton

DEFAULTS = {"cyclic_loss": 0.0, "cyclic_exponent": 2.0}
RANGES = {"cyclic_loss": (0.0, 0.9), "cyclic_exponent": (1.0, 6.0)}


class Cyclic(NamedTuple):
    sign: Value  # of the force in this half cycle
    turn: Value  # its furthest point, as seen from its side
    last_turn: Value
    remaining: Value  # share of the rule's force
    kept: Value  # 1 - cyclic_loss
    exponent: Value


def _start(skeleton: Skeleton, inner: Any, cyclic_loss: Value, cyclic_exponent: Value) -> Cyclic:
    zero = 0.0 * skeleton.k1
    return Cyclic(zero + 1.0, zero, zero, zero + 1.0, 1.0 - cyclic_loss, cyclic_exponent)


@cache
def losing_strength(rule: Rule) -> Rule:
    intact = rule.respond

    def respond(skeleton: Skeleton, inner: Any, own: Cyclic, displacement: Value) -> tuple[Any, ...]:
        force, tangent, inner = intact(skeleton, inner, displacement)
        sign, turn, last_turn, remaining, kept, exponent = own
        crossed = sign * force < 0.0
        if anywhere(crossed):
            amplitude = (turn + last_turn) / (1.0 + skeleton.negative_ratio)
            ductility = (amplitude - skeleton.dc) / skeleton.dy
            counts = crossed & (ductility > 0.0)
            remaining = remaining * power_where(counts, kept, power_where(counts, ductility, exponent))
            sign, last_turn = where(crossed, -sign, sign), where(crossed, turn, last_turn)
            turn = where(crossed, sign * displacement, turn)
        own = Cyclic(sign, maximum(sign * displacement, turn), last_turn, remaining, kept, exponent)
        return remaining * force, remaining * tangent, inner, own

    return extended(rule, Cyclic, _start, respond, DEFAULTS)
