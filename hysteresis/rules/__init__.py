"""The table of rules. A new rule is a file in this folder and a line here."""

import re

from hysteresis.rule import Rule, remedy
from hysteresis.rules import (
    bilinear,
    clough,
    d_tri,
    elastic,
    nonlinear_elastic,
    origin_oriented,
    peak_oriented,
    slip,
    takeda,
    takeda_slip,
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
        takeda_slip.TAKEDA_SLIP,
        nonlinear_elastic.NONLINEAR_ELASTIC,
    )
}
BUILT_IN = tuple(RULES)


def rule_named(name: str) -> Rule:
    if name not in RULES:
        en, ja = remedy(str(name).lower(), RULES, ("Choose from", "選べるのは"))
        raise RuleError(f"There is no rule '{name}'. {en}", f"'{name}' という復元力特性はない。{ja}")
    return RULES[name]


def register_rule(rule: Rule) -> None:
    """Let springs, spectra, buildings and sweeps ask for a rule of your own by its name.

    Parameters
    ----------
    rule : Rule
        It replaces an earlier one of yours with the same name. Try it with `simsys.check_rule` first.

    Examples
    --------
    >>> from typing import NamedTuple
    >>> from hysteresis import Rule, Spring, register_rule
    >>> class State(NamedTuple):
    ...     unused: float
    >>> def respond(skeleton, state, displacement):
    ...     return skeleton.k1 * displacement, skeleton.k1, state
    >>> register_rule(Rule("hooke", lambda skeleton: State(skeleton.k1), respond, {}))
    >>> Spring("hooke", stiffness=2.0, yield_force=1.0).drive([3.0]).tolist()
    [6.0]
    """
    if not isinstance(rule, Rule):
        raise RuleError("register_rule takes a Rule.", "register_rule には Rule を渡すこと。")
    if rule.name in BUILT_IN or not re.fullmatch(r"[a-z][a-z0-9-]{0,39}", str(rule.name)):
        raise RuleError(
            f"A rule cannot be named '{rule.name}'. Give it a name that no built-in rule has, "
            "in lower-case letters, digits and hyphens.",
            f"復元力特性に '{rule.name}' という名前は使えない。"
            "組込みのものと異なる名前を、英小文字、数字、ハイフンで付けること。",
        )
    if not getattr(rule.state_kind, "_fields", ()):
        raise RuleError(
            f"The start of the {rule.name} rule must return a NamedTuple with one field or more.",
            f"復元力特性 {rule.name} の start は、値を 1 つ以上もつ NamedTuple を返すこと。",
        )
    RULES[rule.name] = rule
