"""Buildings that must not pass, on the `box` of one bay."""

import pytest
from pytest import approx

from simsys import SimsysWarning, read_building
from simsys.checks.check import check_building
from simsys.errors import InputError
from simsys.formulas.stiffness import plausible_beta
from simsys.report.checks.check import check_findings

BRITTLE = {"y_m": [0, 6], "shear_failure_accepted": True, "local_collapse": False}
SLENDER = {"name": "V", "y_m": [2, 4], "x_m": [2, 4], "end_bars": "2-D16", "axial_kN": 0}


def test_walls_that_ds_ignores_do_not_count_in_qu(box, pick):
    building = box(walls=(BRITTLE, SLENDER), storey={"weight_kN": 18000}, group_d="local-collapse")
    result = check_building(building)
    moment = (2 * 198.6 + 0.5 * 2 * 126.7 / 200 * 2000) * 295 * 1800
    assert pick(result.storeys).qu_kN.item() == approx(2 * moment / 3500 / 1000, rel=1e-4)
    assert "3" not in result.open_routes("x")
    assert "3" not in check_building(building.replace(model="lumped")).open_routes("x")


def test_the_frame_must_bear_out_the_shear_margin_of_nodal_distribution(box):
    column = {
        "size_x_mm": 700, "size_y_mm": 700, "bars_x": "5-D29", "bars_y": "5-D29", "all_bars": "16-D29",
        "hoops_x": "2-D10@100", "joint_hoops": "2-D13@100", "axial_kN": 300,
    }  # fmt: skip
    beam = {
        "top_bars": "4-D25",
        "bottom_bars": "4-D25",
        "depth_mm": 900,
        "width_mm": 550,
        "anchorage_mm": 600,
    }
    building = box(
        3,
        columns=(column,),
        beams=(beam | {"direction": "x"}, {"direction": "y"}),
        storey={"weight_kN": 600, "height_m": 3.0, "concrete_N_mm2": 21},
        shear_formula="minimum",
    )
    assert "3" not in check_building(building.replace(model="lumped")).open_routes("x")
    assert "3" not in check_building(building).open_routes("x")


def test_hoops_below_the_range_of_the_formulas(box, pick):
    result = check_building(box(columns=({"hoops_x": "2-D10@300"},)))
    assert result.open_routes("x") == ()
    assert pick(result.checks, key="web-ratio-range").capacity.min() == approx(100 * 2 * 71.33 / 600 / 300)


@pytest.mark.parametrize(
    ("keys", "limit_kN"),
    [
        (
            {"columns": ({"x_m": 0, "y_m": 0, "axial_kN": 12000}, {"x_m": 6, "y_m": 0}, {"y_m": 6})},
            8640 + 12 * 506.7 * 0.345,
        ),
        (
            {
                "walls": (
                    SLENDER
                    | {"x_m": [1, 2], "end_bars": "4-D19", "axial_kN": 4000, "shear_failure_accepted": True},
                )
            },
            0.4 * 24 * 200,
        ),
    ],
)
def test_axial_force_beyond_the_range_of_the_formulas(box, pick, keys, limit_kN):
    result = check_building(
        box(storey={"weight_kN": 500, "centre_of_mass_x_m": 3, "centre_of_mass_y_m": 3}, **keys)
    )
    assert "3" not in result.open_routes("x")
    assert pick(result.checks, key="axial-range", verdict="fail").capacity.iloc[0] == approx(limit_kN)


@pytest.mark.parametrize(
    "keys",
    [{"columns": ({}, {"name": "F", "storey": [2], "x_m": 12})}, {"walls": (SLENDER | {"storey": [2]},)}],
)
def test_members_that_stand_on_nothing(box, keys):
    with pytest.raises(InputError, match="no column or wall stands under it"):
        check_building(box(2, **keys))


def test_a_wall_without_a_column_is_no_wing_wall(box, pick):
    result = check_building(
        box(walls=({"kind": "wing", "y_m": 3, "x_m": [1, 5]},), storey={"weight_kN": 4000})
    )
    row = pick(result.checks, key="quantity", routes="2-2").iloc[0]
    assert (row.capacity, row.verdict) == (approx(1.8 * (24 / 18) ** 0.5 * 1440), "fail")


def test_zone_factor_and_drift_at_qu(box, pick):
    building = box(capacity_drift_angle=0.05)
    assert pick(check_building(building).checks, key="capacity-drift").verdict.item() == "warning"
    low = building.replace(site=building.site.replace(zone_factor=0.1))
    assert check_building(low).open_routes("x") == ()


def test_a_stated_share_that_the_members_contradict(box, pick):
    result = check_building(
        box(walls=(BRITTLE, SLENDER), storey={"weight_kN": 22000, "x": {"wall_share": 0}})
    )
    row = pick(result.checks, key="stated-ds").iloc[0]
    assert (row.demand, row.capacity, row.verdict) == (0.55, 0.3, "warning")
    assert pick(result.storeys).ds.item() == 0.55
    assert pick(result.routes, route="3").verdict.item() == "fail"


def test_a_stated_group_may_raise_ds(box, pick):
    result = check_building(box(storey={"x": {"frame_group": "FC"}}))
    assert pick(result.storeys).ds.item() == 0.4
    assert pick(result.checks, key="stated-ds").verdict.item() == "pass"


def test_a_stated_group_does_not_settle_a_local_collapse(box, pick):
    wall = BRITTLE | {"local_collapse": None}
    building = box(walls=(wall, SLENDER), storey={"x": {"wall_group": "WA"}}, group_d="local-collapse")
    route = pick(check_building(building).routes, route="3").iloc[0]
    assert route.verdict != "pass"
    assert "wall.local_collapse" in route.missing


def test_advice_never_governs_a_route(box, pick):
    result = check_building(box(storey={"weight_kN": 775}))
    assert not any("Axial forces against" in reason.en for reason in result.routes.reason)


def test_the_third_category_needs_route_1(box):
    unfinished = check_building(box(2, columns=({"hoops_x": None},), storey={"weight_kN": 300}))
    assert "third or second" in next(check_findings(unfinished)).en


def test_a_beams_shear_strength_takes_the_bars_of_its_hogging_end(box, pick):
    beam = {"direction": "x", "top_bars": "3-D19", "bottom_bars": "4-D25"}
    members = check_building(box(beams=(beam, {"direction": "y"}))).members
    stress = 0.068 * (3 * 286.5 / 2160) ** 0.23 * 42 / 3.12 + 0.85 * (2 * 126.7 / 60000 * 295) ** 0.5
    assert pick(members, kind="beam").qsu_kN.iloc[0] == approx(stress * 0.4 * 472.5)


def test_plausible_beta_of_a_taller_wall():
    assert (plausible_beta(0.15, 0.71), plausible_beta(0.15, 1.13)) == approx((0.4, 0.8))


@pytest.mark.parametrize("model", ["lumped", "frame"])
def test_route_3_does_not_pass_on_a_frame_that_reaches_no_mechanism(model, monkeypatch):
    monkeypatch.setattr("simsys.checks.frame_pushover.MAX_PASSES", 0)
    with pytest.warns(SimsysWarning, match="no steady mechanism"):
        routes = check_building(read_building("route-3").replace(model=model)).routes
    assert routes.set_index(["direction", "route"]).loc[("x", "3"), "verdict"] == "incomplete"
