"""Every rule has every property, also with what its options add."""

from dataclasses import replace

import numpy as np
import pytest

from hysteresis.properties import PROPERTIES, Cases
from hysteresis.rules import BUILT_IN, RULES
from hysteresis.variants import variant_of

UNEQUAL = {"negative_ratio": (0.4, 2.5)}
LOSING = {"cyclic_loss": (0.0, 0.05), "cyclic_exponent": (1.0, 3.0)}
NESTED = variant_of(RULES["takeda"], {"nested_loops": 1})


def with_options(rule):
    further = {name: bounds for name, bounds in (UNEQUAL | LOSING).items() if name in rule.options}
    cases = Cases.drawn(rule, further)
    return replace(cases, rule=variant_of(rule, cases.parameters))


ALL = {name: RULES[name] for name in BUILT_IN} | {"takeda, nested": NESTED}


def lacking(cases):
    return {
        name: int((~passed).sum())
        for name, each in PROPERTIES.items()
        if not (passed := each.holds(cases)).all()
    }


@pytest.mark.parametrize("rule", ALL.values(), ids=ALL)
def test_a_rule_has_every_property(rule):
    assert lacking(Cases.drawn(rule)) == {}


@pytest.mark.slow
@pytest.mark.parametrize("rule", ALL.values(), ids=ALL)
def test_it_keeps_them_with_unequal_strengths_and_loss_with_cycles(rule):
    assert lacking(with_options(rule)) == {}


@pytest.mark.parametrize("rule", ALL.values(), ids=ALL)
def test_most_repeated_loops_close(rule):
    """Only those are tried for energy."""
    cases = Cases.drawn(rule)
    forces = cases.drive(np.vstack([cases.turns, *[cases.turns[-4:]] * 31]))[0]
    assert np.isclose(forces[-1], forces[-5], atol=1e-6).mean() > 0.8
