"""The rule that runs, once a spring's optional parameters are taken into account."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hysteresis import cyclic_loss
from hysteresis.failure import failing
from hysteresis.rule import Rule
from hysteresis.rules.takeda_nested import TAKEDA_NESTED
from hysteresis.skeleton import RuleError, require_within


def variant_of(rule: Rule, parameters: Mapping[str, Any]) -> Rule:
    """`rule` with what the `parameters` add to it. A spring that asks for nothing pays for nothing."""
    if "nested_loops" in parameters:
        choices = set(np.ravel(parameters["nested_loops"]).tolist())
        if choices not in ({0}, {1}):
            raise RuleError(
                "nested_loops selects a variant of the rule. Give 1 or 0, the same for all runs of a call.",
                "nested_loops は復元力特性の種類を選ぶ。1 か 0 を、全ケース共通で指定すること。",
            )
        rule = TAKEDA_NESTED if choices == {1} else rule
    if "failure_displacement" in parameters:
        rule = failing(rule)
    require_within(parameters, cyclic_loss.RANGES)
    if "cyclic_loss" in parameters:
        return cyclic_loss.losing_strength(rule)
    if "cyclic_exponent" in parameters:
        raise RuleError(
            "cyclic_exponent has no effect alone. Give cyclic_loss too, or leave it out.",
            "cyclic_exponent は単独では効かない。cyclic_loss も指定するか、省くこと。",
        )
    return rule
