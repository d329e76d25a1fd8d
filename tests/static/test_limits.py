"""Each limit of the formulas on both sides and on the boundary itself."""

import math

import pytest

from simsys.formulas import allowable, joints, loading, ranks_ds, regularity, routes, stiffness, strength

STEP = 1e-6


def around(function, limit):
    return [function(limit - STEP), function(limit), function(limit + STEP)]


@pytest.mark.parametrize(
    ("period", "expected"), [(0.59, 1), (0.6, 1), (0.9, 0.95), (1.2 - 1e-9, 0.8), (1.2, 0.8), (2.4, 0.4)]
)
def test_rt(period, expected):
    assert loading.rt(period, 0.6) == pytest.approx(expected)


def test_rt_from_a_computed_period_keeps_three_quarters():
    found = [loading.rt_from_computed_period(period, 0.5, 0.6) for period in (1.2, 1.28, 2.4)]
    assert found == pytest.approx([0.8, 0.75, 0.75])


@pytest.mark.parametrize(
    ("index", "limit", "ranks"),
    [
        (0, 2.5, "BAA"), (0, 2.0, "CBB"),
        (1, 0.35, "AAB"), (1, 0.45, "BBC"), (1, 0.55, "CCD"),
        (2, 0.8, "AAB"), (2, 1.0, "BBC"),
        (3, 0.1, "AAB"), (3, 0.125, "BBC"), (3, 0.15, "CCD"),
    ],
)  # fmt: skip
def test_column_rank(index, limit, ranks):
    def rank(value):
        values = [4, 0.1, 0.5, 0.05]
        values[index] = value
        return ranks_ds.column_rank(*values)

    assert around(rank, limit) == list(ranks)


def test_beam_and_wall_ranks():
    assert around(ranks_ds.beam_rank, 0.15) + around(ranks_ds.beam_rank, 0.2) == list("AABBBC")
    assert around(ranks_ds.wall_rank, 0.2) + around(ranks_ds.wall_rank, 0.25) == list("AABBBC")
    for limit, ranks in ((0.1, "AAB"), (0.125, "BBC"), (0.15, "CCD")):
        assert around(lambda ratio: ranks_ds.wall_rank(ratio, wall_type=True), limit) == list(ranks)
    assert ranks_ds.beam_rank(0.9) == ranks_ds.wall_rank(0.9) == "C"
    assert ranks_ds.beam_rank(0, brittle=True) == ranks_ds.wall_rank(0, brittle=True) == "D"
    assert ranks_ds.column_rank(9, 0, 0, 0, brittle=True) == "D"


def test_a_column_takes_the_worst_rank_of_the_hinging_members():
    assert ranks_ds.corrected_rank("C", "AB") == "B"
    assert ranks_ds.corrected_rank("A", "AC") == "C"
    assert ranks_ds.corrected_rank("B", "") == "B"
    assert ranks_ds.corrected_rank("D", "AA") == "D"


def test_groups():
    assert around(lambda share: ranks_ds.group_from_shares(share, 0), 0.5) == list("BAA")
    assert around(lambda share: ranks_ds.group_from_shares(0.6, share), 0.2) == list("AAB")
    assert around(lambda share: ranks_ds.group_from_shares(0.5, share), 0.5) == list("BCC")
    # By strength, not by count; and a share of 0.2 that floats put a hair above stays on the limit.
    assert ranks_ds.member_group([("A", 10), ("C", 1), ("C", 1)]) == "A"
    assert ranks_ds.member_group([("A", 1.2), ("C", 0.1), ("C", 0.2)]) == "A"
    assert ranks_ds.member_group([("A", 100), ("D", 1)]) == "D"
    assert ranks_ds.member_group([("A", 1), ("D", 100)], d_governs=False) == "A"


# 告示1792, in hundredths: by frame group, then wall group A to D, each for beta_u 0.3, 0.7 and 1.
NOTICE = {
    "A": "30 35 40  35 40 45  35 40 50  40 45 55",
    "B": "35 40 45  35 40 45  35 45 50  40 50 55",
    "C": "40 45 45  40 45 50  40 45 50  45 50 55",
    "D": "45 50 55  45 50 55  45 50 55  45 50 55",
}


@pytest.mark.parametrize("frame", "ABCD")
@pytest.mark.parametrize("shares", [(0.3, 0.7, 1), (STEP, 0.3 + STEP, 0.7 + STEP)])
def test_ds(frame, shares):
    found = [ranks_ds.ds_with_walls(frame, wall, share) for wall in "ABCD" for share in shares]
    assert found == [int(cell) / 100 for cell in NOTICE[frame].split()]
    assert ranks_ds.ds_with_walls(frame, "D", 0) == {"A": 0.3, "B": 0.35, "C": 0.4, "D": 0.45}[frame]


def test_fes_runs_from_one_to_three():
    assert regularity.fes(0.6, 0.15) == 1
    assert regularity.fes(0, 0.3) == regularity.fes(0, 9) == 3
    assert regularity.fes(0.45, 0.225) == pytest.approx(1.25 * 1.25)


def test_category():
    assert around(lambda height: routes.category(height, 15, None, False), 60) == [2, 2, 1]
    assert around(lambda height: routes.category(height, 5, None, False), 20) == [3, 3, 2]
    assert around(lambda area: routes.category(4, 1, area, False), 200) == [4, 4, 3]
    assert routes.category(7, 2, 50, False) == 3
    assert routes.category(7, 2, 50, True) == 2
    assert routes.category(4, 1, None, False) is None


def test_concrete_factor_is_held():
    assert [routes.concrete_factor(fc) for fc in (13.5, 18, 36, 60)] == pytest.approx([1, 1, 2**0.5, 2**0.5])


def test_other_walls_count_in_routes_1_and_2_1_alone():
    found = [routes.quantity_strength(route, 1, 0, 0, 1000) for route in ("1", "2-1", "2-2")]
    assert found == pytest.approx([700, 700, 0])


def test_factors_on_shear():
    n = allowable.shear_amplification
    assert [n(route) for route in ("1", "2-1", "2-2", "3")] == [1.5, 2, 2, 1.5]
    assert [n(route, wall=True) for route in ("1", "2-1", "2-2", "3")] == [2, 2, 2, 1]
    assert [n("2-1", storey_over_opening=ratio) for ratio in (1.5, 2, 3)] == [2, 2, 3]
    margins = [
        allowable.shear_margin(kind, both) for kind in ("beam", "column", "wall") for both in (True, False)
    ]
    assert margins == [1.1, 1.2, 1.1, 1.25, 1.25, 1.25]
    assert allowable.design_shear(10, 2, 20, 12, 100) == 50
    assert allowable.design_shear(10, 2, 20, 12, 30) == 42


def frame_shear(**changes):
    keys = {"width": 500, "effective_depth": 800, "fc": 30, "pt_percent": 1, "span_ratio": 2, "pw": 0.004}
    return strength.frame_shear(**keys | {"hoop_steel": 400} | changes)


@pytest.mark.parametrize(
    ("key", "limit", "outward"),
    [("span_ratio", 1, -1), ("span_ratio", 3, 1), ("pw", 0.012, 1), ("axial_stress", 12, 1)],
)
def test_shear_strength_stops_at_each_end_of_its_range(key, limit, outward):
    inside, on, outside = (frame_shear(**{key: limit * (1 + outward * step)}) for step in (-0.01, 0, 0.01))
    assert inside != on == outside


def test_shear_strength_terms():
    assert frame_shear(axial_stress=5) - frame_shear() == pytest.approx(0.5 * 500 * 700)
    assert frame_shear() - frame_shear(formula="minimum") == pytest.approx(0.015 * 48 / 2.12 * 500 * 700)
    assert strength.frame_shear_cracking(400, 800, 21, 1.8) == pytest.approx(1.22 * 400 * 700)
    assert [strength.equivalent_thickness(area, 1000, 200) for area in (2.5e5, 3e5, 4e5)] == [250, 300, 300]
    assert [strength.wall_web_ratio(*each) for each in ((0.005, 0.003), (0.007, 0.003), (0.02, 0.01))] == [
        0.005,
        0.006,
        0.012,
    ]


def test_a_column_has_no_moment_beyond_its_axial_range():
    keys = {"width": 400, "depth": 500, "fc": 25, "tension_force": 8e5, "all_bars_force": 16e5}
    assert [strength.column_moment(axial=axial, **keys) for axial in (-2e6, -1.6e6, 6.6e6, 7e6)] == [0] * 4


def test_an_opening_of_up_to_four_tenths_leaves_a_bearing_wall():
    assert around(lambda width: strength.Opening(width, 0.1).leaves_bearing_wall, 0.4) == [True, True, False]
    assert around(lambda height: strength.Opening(0.2, height).leaves_bearing_wall, 0.8) == [
        True,
        True,
        False,
    ]
    assert strength.Opening(0.2, 0.8).strength_factor == pytest.approx(0.2)


def test_muto_factor_meets_the_closed_forms():
    # Over 12EI/h^3: fixed at both ends 1, a cantilever 1/4, pinned under a rigid beam 1/4, a mechanism 0.
    a = stiffness.muto_factor
    assert [a(1, math.inf, "fixed"), a(1, 0, "fixed"), a(1, math.inf, "pinned"), a(1, 0, 0)] == [
        1,
        0.25,
        0.25,
        0,
    ]
    assert a(2, 3, "fixed") == a(2, math.inf, 3) == pytest.approx(2 / 3.5)
    assert a(2, 3, "pinned") == pytest.approx(0.75 / 4)


def test_cantilever_drifts_add_up_to_the_tip_deflection():
    drifts = stiffness.cantilever_drifts([10] * 3, [2] * 3, [50] * 3, [20] * 3)
    assert sum(drifts) == pytest.approx(10 * 6**3 / (3 * 50) + 10 * 6 / 20)


def test_wall_beta():
    assert stiffness.wall_beta_at_strain(1 / 1000) == pytest.approx((0.24, 0.29))
    # The checklist reads about 0.1 off both curves at their ends.
    assert stiffness.wall_beta_at_strain(1 / 400)[0] == pytest.approx(0.1207, abs=1e-4)
    assert stiffness.wall_beta_at_strain(1 / 350) == (None, pytest.approx(0.1015))
    assert stiffness.wall_beta_at_strain(1 / 5000)[1] is None
    assert [stiffness.plausible_beta(ratio) for ratio in (0.05, 0.1, 0.15, 0.2, 0.3)] == [
        0.9,
        0.9,
        0.4,
        0.3,
        0.2,
    ]
    # Corners (1, 1) and (10, 2): a force of 1.5 is at 5.5.
    found = [stiffness.secant_ratio(force, 1, 2, 0.2) for force in (0.5, 1, 1.5, 2)]
    assert found == pytest.approx([1, 1, 1.5 / 5.5, 0.2])


def test_allowable_shear():
    assert [allowable.concrete_shear_stress(fc) for fc in (18, 21, 24)] == pytest.approx([0.9, 1.05, 1.095])
    assert [allowable.span_factor(ratio) for ratio in (0.5, 1, 1.5, 3, 4)] == [2, 2, 1.6, 1, 1]
    keys = {"width": 400, "effective_depth": 800, "fc": 21, "hoop_steel": 785}
    found = [allowable.frame_allowable_shear(pw=pw, **keys) / 280_000 for pw in (0.001, 0.002, 0.012, 0.02)]
    assert found == pytest.approx([1.05, 1.05, 3.0, 3.0])


def test_joint_rules():
    assert [joints.shape_factor(beams, above) for beams in (1, 2) for above in (False, True)] == [
        0.4,
        0.7,
        0.7,
        1,
    ]
    assert [joints.effective_width(400, width, 600) for width in (300, 600, 1400)] == [300, 500, 700]
    assert [joints.greatest_hoop_spacing(spacing) for spacing in (80, 100, 120)] == [120, 150, 150]
