"""Each limit of the guideline, on both sides and on the boundary."""

import json
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from simsys.errors import InputError
from simsys.wpc import formulas
from simsys.wpc.basic_index import basic_index
from simsys.wpc.wall_springs import limit_drift_angle


def test_published_cases(checks):
    cases = {case["kind"]: case for case in json.loads((checks / "static.json").read_text("utf-8"))}
    case = cases["Is"]
    ai = formulas.storey_factor(3, 1)
    walls = zip(case["inputs"]["C"], case["inputs"]["F"], strict=True)
    indices = [formulas.seismic_index(basic_index([wall], ai).e0, 1, 1) for wall in walls]
    assert indices == approx(case["expected"]["Is"], abs=case["abs_tol"])
    case = cases["Is_judgement"]
    index, demand, ctu_sd, zgu = (case["inputs"][key] for key in ("Is", "Iso", "CTU_SD", "ZGU"))
    assert index / formulas.demand_index(2, zgu) == approx(case["expected"]["ratio"], abs=case["abs_tol"])
    assert formulas.safety_rank(index, demand, ctu_sd, zgu) == case["expected"]["rank"]


def test_least_length():
    assert [formulas.is_bearing_wall(length) for length in (449.9, 450, 450.1)] == [False, True, True]


def test_stress_cap():
    assert [formulas.mean_shear_stress(alpha, 0.8) for alpha in (3.1, 3.125, 3.2)] == approx([2.48, 2.5, 2.5])


def test_flange_widths():
    first, second = formulas.first_level_flange_width, formulas.second_level_flange_width
    assert [first(150, length, None) for length in (899, 900, 901)] == [899, 900, 900]
    assert [first(150, 5000, gap) for gap in (1798, 1800, 1802)] == [899, 900, 900]
    assert [second(150, length) for length in (3596, 3600, 3604)] == [899, 900, 900]


@pytest.mark.parametrize(
    ("inside", "boundary", "outside", "gamma"),
    [((1197, 300), (1200, 300), (1201, 300), 0.601), ((600, 1805), (600, 2000), (600, 2001), 0.62)],
)
def test_small_openings(inside, boundary, outside, gamma):
    assert formulas.opening_factor(3000, 2500, *inside) == approx(gamma)
    assert formulas.opening_factor(3000, 2500, *boundary) == approx(0.6)
    with pytest.raises(InputError, match="as two walls"):
        formulas.opening_factor(3000, 2500, *outside)


def test_beam_coefficients():
    # The guideline prints 0.432 and 0.864 for these products.
    assert [formulas.beam_reserve(10**9, ratio, 0.2) for ratio in (0, 1)] == approx([0.429, 0.858])
    assert formulas.beam_reserve(1, 0, 0.2) == approx(0.2145)
    assert [formulas.beam_moment_coefficient(each) for each in (0.59, 0.6, 0.61)] == [0.59, 0.6, 0.6]
    shear = [formulas.beam_shear_coefficient(0.8, depth, 1000) for depth in (740, 750, 760)]
    assert shear == approx([0.592, 0.6, 0.6])


@pytest.mark.parametrize(
    ("ratio", "held"), [(0.99, 1), (1, 1), (1.01, 1.01), (2.99, 2.99), (3, 3), (3.01, 3)]
)
def test_shear_span_is_held(ratio, held):
    strength = formulas.shear_strength(
        thickness=200,
        depth=1600,
        concrete=22,
        pt_percent=1,
        span_ratio=ratio,
        web_stress=4,
        axial_stress=3,
        gamma=0.5,
    )
    assert strength == approx((2.12 / (held + 0.12) + 1.7 + 0.3) * 140_000)


@pytest.mark.parametrize(
    ("shear", "flanged", "plain"),
    [(99, 1, 1), (100, 1, 1), (103, 1.1, 1.05), (127, 1.9, 1.45), (130, 2, 1.5), (131, 2, 1.5)],
)
def test_ductility_index(shear, flanged, plain):
    found = [formulas.ductility_index(100, shear, flanged_at_both_ends=each) for each in (True, False)]
    assert found == approx([flanged, plain])


def test_failure_mode():
    assert [formulas.failure_mode(100, shear, 200) for shear in (99, 100, 101)] == [
        "shear",
        "shear",
        "flexure",
    ]
    assert [formulas.failure_mode(100, 200, joint) for joint in (99, 100, 101)] == [
        "joint",
        "joint",
        "flexure",
    ]
    assert [formulas.failure_mode(200, 100, joint) for joint in (99, 100, 101)] == ["joint", "shear", "shear"]


@pytest.mark.parametrize(
    ("index", "ctu_sd", "rank"),
    [
        (0.541, 0.271, "III"),
        (0.54, 0.27, "III"),
        (0.539, 0.9, "II"),
        (0.9, 0.269, "II"),
        (0.27, 0.135, "II"),
        (0.269, 0.9, "I"),
        (0.9, 0.134, "I"),
    ],
)
def test_judgement(index, ctu_sd, rank):
    demand = formulas.demand_index(2, 0.9)
    assert formulas.safety_rank(index, demand, ctu_sd, 0.9) == rank
    assert formulas.is_safe(index, demand, ctu_sd, 0.9) == (rank == "III")


def test_both_e0_formulas():
    strong = basic_index([(0.1, 2), (0.6, 1)], 1.25)
    assert (strong.equation, strong.e0, strong.ctu) == ("3.2.3", approx(0.56), approx(0.56))
    assert strong.by_ductility == approx(0.4**0.5 / 1.25)
    ductile = basic_index([(0.3, 1), (0.4, 1.5), (0.6, 2)], 1.0)
    assert (ductile.equation, ductile.e0, ductile.ctu) == ("3.2.2", approx(2.34**0.5), approx(1.0))
    assert ductile.groups == (approx((0.3, 1)), approx((1.0, 1.5)))


@pytest.mark.parametrize(
    ("limit", "e0"), [(0.299, 0.37**0.5), (0.3, 0.37**0.5), (0.301, 0.4), (0.401, 0.37**0.5)]
)
def test_a_grouping_with_too_little_strength_left_is_set_aside(limit, e0):
    result = basic_index([(0.1, 1), (0.3, 2)], 1.0, limit)
    assert result.e0 == approx(e0)
    assert result.set_aside == (approx(0.37**0.5) if e0 == 0.4 else None)


@given(st.lists(st.tuples(st.floats(0.01, 1), st.floats(1, 2)), min_size=1, max_size=6))
def test_no_way_of_grouping_does_better(walls):
    def e0(numbers):
        groups = [
            [wall for wall, each in zip(walls, numbers, strict=True) if each == n] for n in set(numbers)
        ]
        return sum((sum(c for c, _ in group) * min(f for _, f in group)) ** 2 for group in groups) ** 0.5

    assert basic_index(walls, 1.0).e0 == approx(max(map(e0, product(range(3), repeat=len(walls)))))


def test_drift_that_f_stands_for():
    # At F = 2, 0.005625 mu^2 - 1.775 mu + 3.25 = 0 gives mu = 1.8418.
    assert [1 / limit_drift_angle(f) for f in (1, 1.27, 1.2701, 2)] == approx(
        [250, 150, 150, 150 / 1.8418], abs=0.2
    )
    ductility = 150 * limit_drift_angle(1.7)
    assert (2 * ductility - 1) ** 0.5 / (0.75 * (1 + 0.05 * ductility)) == approx(1.7)
