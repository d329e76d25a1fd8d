"""Walls that miss the frame by millimetres, values that flatter, and hinges away from the frame's own."""

import numpy as np
import pytest
from pytest import approx

from simsys import SimsysWarning
from simsys.checks.check import check_building
from simsys.formulas import penthouse
from simsys.members.grid import lay_out
from simsys.members.wall import Role
from simsys.modelling.choice import models_of

SPANDREL = {"kind": "spandrel", "height_m": 1.5, "y_m": [0, 6]}


def beams(**keys):
    return {"direction": "x"} | keys, {"direction": "y"}


def test_the_box_itself_passes(box):
    assert {"1", "2-2", "3"} <= set(check_building(box()).open_routes("x"))


@pytest.mark.parametrize("place", [{"x_m": [0.302, 5.698]}, {"y_m": [-0.31, 6.31]}])
def test_a_wall_that_just_misses_its_columns_opens_no_route(box, pick, place):
    result = check_building(box(walls=(SPANDREL | place,)))
    assert result.open_routes("x") == ()
    assert set(pick(result.checks, key="wall-gap").missing) == {"wall.slit"}


def test_a_wing_wall_in_pieces_opens_no_route(box):
    pieces = {"kind": "wing", "x_m": [0, 0.5]}, {"kind": "wing", "x_m": [0.5, 2]}
    assert check_building(box(walls=pieces)).open_routes("x") == ()


def test_a_spandrel_that_meets_nothing_is_told_of(box, pick):
    result = check_building(box(walls=(SPANDREL | {"y_m": -1.5},)))
    assert pick(result.checks, key="wall-off-frame").verdict.item() == "warning"
    assert "3" in result.open_routes("x")


def test_a_wall_flush_with_the_side_of_a_beam_stands_on_it(box):
    post = {"kind": "non-bearing", "x_m": [2, 3.2], "y_m": 0.1}
    hanging = {"kind": "hanging", "height_m": 0.8, "x_m": [1, 5], "y_m": 6.1}
    layout = lay_out(box(walls=(post, hanging)), "x", is_full=True)
    assert layout.other_walls[0].role is Role.POST
    assert [[wall.length for wall in beam.attached] for beam in layout.beams] == [[], [800]]


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"columns": ({"axial_kN": 1000},)}, "column.axial_kN"),
        ({"columns": ({"axial_kN": 25},)}, "column.axial_kN"),
        ({"storey": {"young_N_mm2": 60_000}}, "storey.young_N_mm2"),
        ({"beams": beams(stiffness_factor=10)}, "beam.stiffness_factor"),
    ],
)
def test_a_value_that_the_rest_of_the_file_belies_leaves_route_3_incomplete(box, pick, change, key):
    route = pick(check_building(box(**change)).routes, route="3")
    assert route.verdict.item() == "incomplete"
    assert key in route.missing.item()


def test_side_bars_that_all_bars_leaves_out_are_told_of(box, pick):
    rows = pick(check_building(box(columns=({"all_bars": "8-D25"},))).checks, key="all-bars")
    assert rows.ratio.tolist() == approx([12 / 8] * 4)


def test_a_stated_upper_bound_does_not_lower_the_checklists(box):
    beam = lay_out(box(beams=beams(upper_bound_factor=1.0)), "x").beams[0]
    assert beam.steel(upper=True) == approx(1.25 * 345)


def test_a_long_term_shear_below_q0_eases_nothing(box):
    plain, eased = (check_building(box(beams=beams(**keys))) for keys in ({}, {"long_term_shear_kN": 1}))
    assert eased.checks.demand.tolist() == approx(plain.checks.demand.tolist(), nan_ok=True)


def test_a_stated_building_area_makes_no_penthouse_of_a_whole_storey(box):
    building = box(storeys=2, building_area_m2=900)
    lower, upper = building.storey
    assert penthouse.storey_count(building.replace(storey=(lower, upper.replace(penthouse=True)))) == 2


def test_qu_is_within_virtual_work_with_a_hinge_in_the_span(box, pick):
    result = check_building(box(beams=beams(gravity_shear_kN=150), capacity_drift_angle="1/30"))
    members, clear = pick(result.members, sense=1), 5.4
    feet = members[members.kind == "column"].mu_start_kNm.sum()
    both, load = 2 * 0.9 * 3 * 387.1 * 345 * 540 / 1e6, 2 * 150 / clear
    at = np.linspace(0, 0.9 * clear, 500)  # of the sagging hinge
    ends = (both * clear / (clear - at) - load * at * clear / 2).min()
    assert ends < 0.85 * both
    assert pick(result.storeys).qu_kN.item() == approx((feet + 2 * ends * 6 / clear) / 3.5, rel=2e-3)


def test_the_columns_shears_are_those_of_beams_that_turn_about_their_axes(box, pick):
    members = pick(check_building(box()).members, sense=1)
    columns, girders = (members[members.kind == kind] for kind in ("column", "beam"))
    work = columns.mu_full_kNm.sum() + 2 * girders.mu_full_kNm.sum() * 6 / 5.4
    assert columns.qm_full_kN.sum() == approx(work / (3.5 - 0.3), rel=2e-3)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"storeys": 2, "walls": ({"storey": 2, "y_m": [0, 6]},)}, "walls stop above storey 1"),
        ({"model": "rigid-floors"}, "nodal distribution"),
    ],
)
def test_a_model_that_may_stray_from_the_frame_says_so(box, change, words):
    with pytest.warns(SimsysWarning, match=words):
        models_of(box(**change), "x")
