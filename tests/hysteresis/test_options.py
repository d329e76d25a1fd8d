"""Takeda-slip, nested loops, loss with cycles and unequal strengths, worked from their definitions."""

import json

import numpy as np
import pytest

from hysteresis import Failure, RuleError, Spring

# Cracking at (1, 1) and yield at (6, 3).
FRAME = {"stiffness": 1.0, "cracking_force": 1.0, "yield_force": 3.0, "alpha_y": 0.5}


def test_takeda_slip_slips_and_then_follows_the_secant_to_the_peak():
    unloading = 4 / 7 * 4**-0.5  # from a ductility of 4
    zero = -24 + 3 / unloading
    slip = 3 / (24 - zero) * 4**-0.5
    corner = slip * -zero / (3 / 24 - slip)
    spring = Spring("takeda-slip", **FRAME, unloading_exponent=0.5)
    forces = spring.drive([24, -24, zero, 0, corner, 12, 24])
    assert forces[2:] == pytest.approx([0, slip * -zero, corner / 8, 1.5, 3], abs=1e-12)


def test_takeda_slip_without_slip_has_takedas_outer_loops():
    path = [3, -3, 12, 8, 0, -6, -12, 0, 12, 4, -18, 18]
    without = Spring("takeda-slip", **FRAME, slip_exponent=0).drive(path)
    assert without == pytest.approx(Spring("takeda", **FRAME, nested_loops=True).drive(path))


def test_the_nested_variant_has_no_jump_at_first_yield():
    def force(peak, **keys):
        return Spring("takeda", **FRAME, **keys).drive([-3, peak, -3])[-1]

    # From zero force at 6 - 3 / (4/7), the plain rule aims at (-6, -3), and the variant at (-3, -1.8).
    assert force(6 + 1e-9) == pytest.approx(-3 * 3.75 / 6.75)
    assert [force(6 - 1e-9), force(6 + 1e-9, nested_loops=True)] == pytest.approx([-1.8, -1.8])


def test_nested_loops_return_through_both_turning_points():
    path = [24, -24, 18, -16, 12, -10, 12, 18, 24]
    forces = Spring("takeda", **FRAME, unloading_exponent=0, nested_loops=True).drive(path)
    assert forces[-3:] == pytest.approx([forces[4], forces[2], 3])
    plain = Spring("takeda", **FRAME, unloading_exponent=0).drive(path)
    assert plain[-2] < plain[2] - 0.01


@pytest.mark.parametrize("rule", ["takeda", "d-tri", "origin-oriented", "takeda-slip", "peak-oriented"])
def test_equal_cycles_lose_a_constant_share(rule):
    forces = Spring(rule, **FRAME, cyclic_loss=0.01).drive([19, -19] * 4)
    first, later = 0.99 ** ((9.5 - 1) / 6) ** 2, 0.99 ** ((19 - 1) / 6) ** 2
    assert abs(forces) == pytest.approx([3, *(3 * first * later ** np.arange(7))])


def test_loss_with_cycles_multiplies_a_falling_branch():
    spring = Spring("takeda", **FRAME, cyclic_loss=0.1, cyclic_exponent=1, failure=Failure(10, 0.1, 0.2))
    assert spring.drive([14, -20]) == pytest.approx([2.6, -2.0 * 0.9])


def test_the_negative_skeleton_is_similar_down_to_its_falling_branch():
    spring = Spring("d-tri", **FRAME, negative_ratio=0.5, failure=Failure(10, 0.1, 0.2))
    assert spring.backbone([-0.5, -3, -5, -10, -100, 20]) == pytest.approx([-0.5, -1.5, -1.5, -1, -0.3, 2])


def test_unequal_strengths_give_the_forces_of_opensees(checks):
    stored = json.loads((checks / "unequal_paths.json").read_text())
    for case in stored["cases"]:
        assert Spring(case["rule"], **case["keys"]).drive(stored["path"]) == pytest.approx(
            case["forces"], abs=1e-7
        )


@pytest.mark.parametrize(
    ("rule", "keys", "message"),
    [
        ("bilinear", {"cyclic_loss": 0.1}, "no parameter 'cyclic_loss'"),
        ("takeda", {"slip_exponent": 0.5}, "no parameter 'slip_exponent'"),
        ("takeda", {"cyclic_exponent": 2}, "no effect alone"),
        ("takeda", {"cyclic_loss": 5}, "cyclic_loss is 5. Give 0 to 0.9"),
        ("takeda", {"negative_ratio": -1}, "negative_ratio is -1"),
        ("takeda-slip", {"reloading_ratio": 9}, "reloading_ratio is 9"),
    ],
)
def test_a_parameter_that_would_have_no_meaning_is_refused(rule, keys, message):
    with pytest.raises(RuleError, match=message):
        Spring(rule, stiffness=1.0, yield_force=3.0, **keys)
