"""Buildings that a simplification would pass or fail wrongly, with results worked from the definition."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from simsys import SimsysWarning, read_building
from simsys.checks.check import check_building
from simsys.modelling.choice import with_springs

D22, D25, D29 = 387.1, 506.7, 642.4
ALPHA = (24 / 18) ** 0.5


def case(name):
    return read_building(Path(__file__).parent / "cases" / f"{name}.toml")


@cache
def checked(name, model=None):
    return check_building(case(name).replace(model=model))


def changed(building, kind, **keys):
    return building.replace(**{kind: [each.replace(**keys) for each in getattr(building, kind)]})


def verdict(result, route, axis="x"):
    return result.routes.set_index(["direction", "route"]).loc[(axis, route), "verdict"]


def beam_mechanism(top, bottom, fc):
    """Qu in kN of three frames of two bays and four storeys, by virtual work on the total mechanism."""
    shear = 0.9 * 379.5 * 685 * (top + bottom) / 5300
    axial = 768e3 + 4 * shear * np.array([-1, 0, 1])
    feet = 0.8 * 5 * D25 * 379.5 * 700 + 0.5 * axial * 700 * (1 - axial / (700**2 * fc))
    share = np.array([1, 0.75, 0.5, 0.25])
    ai = 1 + (share**-0.5 - share) * 0.56 / 1.84
    return 3 * (8 * shear * 6000 + feet.sum()) / (3500 * ai @ share) / 1000


def test_a_wall_that_the_frame_finds_short_in_shear_is_wd(pick):
    result = checked("accepted-wall")
    assert set(pick(result.members, kind="wall", storey=2)["rank"]) == {"WD"}
    assert (pick(result.storeys, storey=2)["ds"].item(), verdict(result, "3")) == (0.55, "fail")
    assert verdict(checked("accepted-wall", "lumped"), "3") == "fail"


@pytest.mark.slow
def test_that_wall_fails_route_3_if_its_failure_is_not_accepted():
    building = changed(case("accepted-wall"), "wall", shear_failure_accepted=False)
    assert verdict(check_building(building), "3") == "fail"


def test_a_spandrel_of_ten_mm_adds_nothing(pick):
    result, bound = checked("ten-mm-spandrel"), beam_mechanism(3 * D22, 2 * D22, 24)
    along_x, bare = (pick(result.storeys, axis, storey=1).iloc[0] for axis in "xy")
    assert 0.99 * bound < along_x.qu_kN <= bound * (1 + 1e-6)
    assert (along_x.qun_kN, verdict(result, "3")) == (approx(0.3 * 6912), "fail")
    assert along_x.stiffness_kN_m == approx(bare.stiffness_kN_m, rel=0.02)


def test_a_building_weaker_than_its_design_shear_passes_no_route(pick):
    result = checked("weaker-than-co-02")
    assert set(result.routes["verdict"]) == {"fail"}
    failed = pick(result.checks, verdict="fail").groupby("key")
    assert failed["capacity"].min()["allowable-bending"] <= 2 * 126.7 * 345 * 7 / 8 * 685 / 1e6 * (1 + 1e-9)
    assert failed["demand"].max()["hoop-spacing"] == 200
    assert failed["capacity"].max()["main-bar-ratio"] == approx(100 * 4 * 126.7 / 650**2)


def test_a_wall_around_a_large_window_is_still_there(pick):
    result = checked("window-20mm-wider")
    assert (pick(result.storeys)["eccentricity_ratio"] > 1).all()
    assert result.open_routes("x") == ()
    assert pick(result.checks, key="opening-ratio")["demand"].tolist() == approx([2.41 / 6] * 2)
    slit = check_building(changed(case("window-20mm-wider"), "wall", slit=True))
    assert slit.open_routes("x") == ("2-1", "2-2", "3")


def test_a_stated_re_gives_way_to_the_members(pick):
    result = checked("stated-re")
    assert (
        pick(result.storeys)["eccentricity_ratio"].tolist() == result.plans["eccentricity_ratio_x"].tolist()
    )
    assert pick(result.storeys)["eccentricity_ratio"].iloc[0] == approx(1.50, abs=0.01)
    assert set(pick(result.checks, key="stated-re")["verdict"]) == {"warning"}
    assert [verdict(result, route) for route in ("2-1", "2-2")] == ["fail", "fail"]


@pytest.mark.parametrize(
    ("name", "walls", "others", "expected"),
    [
        ("stub-walls", 0, 0, "fail"),
        ("wing-walls-route-1", 4 * 180 * 1000, 0, "pass"),
        ("two-bay-wall", 2 * 180 * 5500, 2 * 180 * 900, "pass"),
    ],
)
def test_which_walls_are_in_aw(pick, name, walls, others, expected):
    result = checked(name)
    capacity = pick(result.checks, key="quantity", routes="1")["capacity"].item()
    assert capacity == approx(ALPHA * (2.5 * walls + 0.7 * (6 * 500**2 + others)) / 1000)
    assert verdict(result, "1") == expected


@pytest.mark.slow
def test_a_penthouse_is_no_storey(pick):
    with pytest.warns(SimsysWarning, match="storey 4 .* taken as a penthouse"):
        result = checked("penthouse")
    rows = pick(result.storeys)
    inverse = 1 / rows["drift_angle"].to_numpy()[:3]
    assert rows["stiffness_ratio"].tolist() == approx([*inverse / inverse.mean(), np.nan], nan_ok=True)
    assert rows["stiffness_ratio"].tolist()[:3] == approx([0.92, 0.75, 1.33], abs=0.05)
    assert (rows["fs"].max(), rows["shear_kN"].iloc[3], result.summary["height_m"].item()) == (1, 400, 10.5)
    assert result.open_routes("x") == ("2-2", "3")
    assert len(pick(result.checks, key="design-shear", storey=4)) > 0


def test_a_weak_beam_frame_has_the_qu_of_virtual_work(pick):
    result, bound = checked("nodal-false-fail"), beam_mechanism(4 * D25, 2 * D25, 30)
    ground = pick(result.storeys, storey=1).iloc[0]
    assert ground.flexural_strength_kN == approx(bound, rel=2e-3)
    assert 0.97 * bound < ground.qu_kN < bound
    assert verdict(result, "3") == "pass"
    (spring,) = with_springs(case("nodal-false-fail"), ("x",)).storey[0].x.spring
    assert (spring.yield_kN, spring.stiffness_kN_m) == approx((bound, ground.stiffness_kN_m), rel=2e-3)


@pytest.mark.parametrize("model", [None, "lumped"])
def test_the_clear_height_ends_under_the_beam(pick, model):
    column = pick(checked("clear-height", model).members, member="C (0, 0)", sense=1).iloc[0]
    moment = 0.8 * 7 * D29 * 379.5 * 0.8e-3 + 0.4 * column.axial_kN * 0.8
    assert column.axial_kN < 0
    assert (column.mu_start_kNm, column.qm_kN) == approx((moment, 2 * moment / 2.0))


def test_sd490_is_not_raised(pick):
    column = pick(checked("sd490").members, member="C (6, 0)", sense=1).iloc[0]
    assert column.mu_start_kNm == approx(264.2, abs=0.1)


@pytest.mark.parametrize("model", [None, pytest.param("lumped", marks=pytest.mark.slow)])
def test_piloti_columns_carry_the_overturning(pick, model):
    columns = pick(checked("piloti", model).members, "y", kind="column", storey=1, sense=1)
    shears = pick(checked("piloti", model).storeys, "y")["shear_kN"].to_numpy()
    overturning = columns["qm_kN"].sum() * shears @ [3.6, *[2.9] * 5] / shears[0]
    seismic = (overturning - columns["mu_start_kNm"].sum()) / 8 / 4
    assert (columns["axial_kN"] - 1512).abs().tolist() == approx([seismic] * 8, rel=2e-3)
    assert columns["qm_kN"].tolist() == approx((2 * columns["mu_start_kNm"] / 2.85).tolist())


def test_a_wall_without_columns_has_the_ranks_of_a_wall_type_structure(pick):
    wall = pick(checked("wall-without-columns").members, kind="wall").iloc[0]
    assert (0.1 < wall.shear_ratio <= 0.125, wall["rank"]) == (True, "WB")


@pytest.mark.parametrize("axial_kN", [144, 150, 175])
def test_a_plain_frame_reaches_its_mechanism(axial_kN):
    assert (
        verdict(check_building(changed(case("no-steady-mechanism"), "column", axial_kN=axial_kN)), "3")
        == "pass"
    )
