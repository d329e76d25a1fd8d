"""Forces along given paths, against hand calculations and peers."""

import json

import numpy as np
import pytest

from hysteresis import Failure, RuleError, Spring

WALL = {"stiffness": 1, "cracking_force": 1}
FRAME = {"stiffness": 1, "yield_force": 3}
WALL_PATH = [4, 2, 0, -0.5, -2, -6, 3, 12, -3]
FRAME_PATH = [3, -3, 12, 8, 0, -6, -12, 0, 12, 4, 9, -2, 18]


@pytest.mark.parametrize(
    ("spring", "path", "forces", "within"),
    [
        (Spring("origin-oriented", **WALL), WALL_PATH,
         [1.3, 0.65, 0, -0.5, -1.1, -1.5, 0.975, 1.9, -0.75], 1e-12),
        (Spring("origin-oriented-shared", **WALL), WALL_PATH,
         [1.3, 0.65, 0, -0.1625, -0.65, -1.5, 0.75, 1.9, -0.475], 1e-12),
        (Spring("d-tri", **FRAME), FRAME_PATH,
         [1.8, -1.8, 3, 0.7333, -1.4, -3, -3, 0.6, 3, 0.2, 2.4, -1, 3], 5e-5),
        (Spring("takeda", **FRAME, post_yield_ratio=0.01), FRAME_PATH,
         [1.8, -1.8, 3.06, 1.328, -1.354, -3, -3.06, 0.892, 3.06, -0.169, 1.854, -1.253, 3.12], 5e-4),
        (Spring("clough", stiffness=0.5, yield_force=3, post_yield_ratio=0.02), FRAME_PATH,
         [1.5, -1.5, 3.06, 1.5443, -1.1863, -3, -3.06, 0.7541, 3.06, 0.0286, 1.9232, -1.1384, 3.12], 5e-5),
        # The chord from (11, 3) to (-1, -1) has slope 1/3; that from (-6, -3) to (11, 3), 6/17.
        (Spring("peak-oriented", **FRAME), [11, 5, 8, -1, -6, 2.5], [3, 1, 2, -1, -3, 0], 1e-12),
        (Spring("slip", **FRAME), [5, 3, 1, -2, -4, -0.5, 2, 4, 7], [3, 1, 0, -2, -3, 0, 0, 2, 3], 1e-12),
        (Spring("elastic", stiffness=2), [1e6, -3], [2e6, -6], 1e-12),
    ],
    ids=lambda value: getattr(value, "rule", ""),
)  # fmt: skip
def test_worked_paths(spring, path, forces, within):
    assert spring.drive(path) == pytest.approx(forces, abs=within)


def test_takeda_loads_an_uncracked_side_to_cracking_on_the_unloading_slope():
    slope = 4 / 7 * 2**-0.4
    cracks_at = 12 - 4 / slope
    forces = Spring("takeda", **FRAME).drive([12, cracks_at, (cracks_at - 6) / 2, -6])
    assert forces == pytest.approx([3, -1, -2, -3])


def test_takeda_unloads_toward_the_opposite_cracking_point_before_yield():
    assert Spring("takeda", **FRAME).drive([3, 1, -1, -2]) == pytest.approx([1.8, 0.4, -1, -1.4])


@pytest.mark.parametrize(("alpha_y", "expected"), [(0.5, 0.1061), (0.25, 0.1592)])
@pytest.mark.parametrize("ductility", [1, 2, 8])
def test_d_tri_equivalent_damping(alpha_y, expected, ductility):
    peak = ductility * 3 / alpha_y
    loop = np.concatenate([np.linspace(peak, -peak, 601), np.linspace(-peak, peak, 601)])
    forces = Spring("d-tri", **FRAME, alpha_y=alpha_y).drive([peak, -peak, *loop])[2:]
    assert np.trapezoid(forces, loop) / (2 * np.pi * 3 * peak) == pytest.approx(expected, abs=5e-5)


def test_stored_peer_paths(checks):
    cases = json.loads((checks / "rule_paths.json").read_text())["cases"]
    assert len(cases) >= 5
    for case in cases:
        forces = Spring(**case["spring"]).drive(case["path"])
        assert forces == pytest.approx(case["forces"], abs=case["abs_tol"]), case["peer"]


def test_failure_falls_to_the_residual_and_weakens_both_sides():
    spring = Spring("origin-oriented", **WALL, failure=Failure(10, slope_ratio=0.1, residual_ratio=0.2))
    forces = spring.drive([10, 19.5, 9.75, -1, -10, 40, -50])
    assert forces == pytest.approx([1.9, 0.95, 0.475, -0.5, -0.95, 0.38, -0.38])
    assert spring.backbone([4, -19.5, 40]) == pytest.approx([1.3, -0.95, 0.38])


@pytest.mark.parametrize(
    ("rule", "arguments", "reason"),
    [
        ("d-tri", {"stiffness": -1, "yield_force": 1}, "stiffness is -1"),
        ("d-tri", {"stiffness": 1, "yield_force": np.nan}, "yield force is nan"),
        ("d-tri", {**FRAME, "cracking_force": 6}, "2 times the yield force"),
        ("d-tri", {**FRAME, "alpha_y": 1.2}, "alpha_y is 1.2"),
        ("d-tri", {**FRAME, "post_yield_ratio": 0.45}, "steeper than the one before it, which is 0.4"),
        ("d-tri", {**FRAME, "post_yield_ratio": -0.1}, "post_yield_ratio is -0.1"),
        ("d-tri", {"stiffness": 1}, "needs a strength"),
        ("bilinear", {**FRAME, "alpha_y": 0.5}, "no parameter 'alpha_y'"),
        ("bilinear", {**FRAME, "cracking_force": 1}, "no cracking point"),
        ("Takada", FRAME, "Did you mean 'takeda'"),
    ],
)
def test_impossible_springs_are_refused_with_the_reason(rule, arguments, reason):
    with pytest.raises(RuleError, match=reason):
        Spring(rule, **arguments)


def test_a_path_with_nan_is_refused():
    with pytest.raises(RuleError, match="holds nan"):
        Spring("d-tri", **FRAME).drive([1, np.nan])
