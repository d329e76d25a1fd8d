"""The table of rules. A new rule is a file in this folder and a line here."""

import difflib

from hysteresis.rule import Rule
from hysteresis.rules import (
    bilinear,
    clough,
    d_tri,
    elastic,
    origin_oriented,
    peak_oriented,
    slip,
    takeda,
    trilinear,
)
from hysteresis.skeleton import RuleError

RULES = {
    rule.name: rule
    for rule in (
        elastic.ELASTIC,
        bilinear.BILINEAR,
        trilinear.TRILINEAR,
        origin_oriented.ORIGIN_ORIENTED,
        origin_oriented.ORIGIN_ORIENTED_SHARED,
        d_tri.D_TRI,
        takeda.TAKEDA,
        clough.CLOUGH,
        peak_oriented.PEAK_ORIENTED,
        slip.SLIP,
    )
}


def rule_named(name: str) -> Rule:
    if name not in RULES:
        nearest = difflib.get_close_matches(str(name).lower(), RULES, n=1)
        remedy = f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(RULES)}."
        raise RuleError(f"There is no rule '{name}'. {remedy}")
    return RULES[name]
