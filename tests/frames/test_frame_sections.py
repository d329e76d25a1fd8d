"""Frames built from listed members, and what they give the static checks."""

import numpy as np
import pytest
from pytest import approx

from simsys.building.building import Building
from simsys.building.file import read_building
from simsys.checks.check import check_building
from simsys.checks.frame_pushover import frame_mechanism
from simsys.design import dynamics
from simsys.errors import InputError
from simsys.members.grid import lay_out
from simsys.report.checks.check import check_findings
from simsys.study.run import run_study

D22, D25 = 387.1, 506.7  # mm2


def portal(**column):
    steel = {"bar_centre_mm": 60, "steel_N_mm2": 345, "hoop_steel_N_mm2": 295, "storey": 1, "y_m": 0}
    columns = {"name": "C", "x_m": [0, 6], "size_x_mm": 600, "size_y_mm": 600, "axial_kN": 500}
    columns |= {"bars_x": "4-D25", "all_bars": "12-D25", "hoops_x": "2-D13@100"}
    beam = {"name": "G", "direction": "x", "x_m": [0, 6], "width_mm": 350, "depth_mm": 700}
    beam |= {"top_bars": "4-D22", "bottom_bars": "2-D22", "hoops": "2-D13@150", "gravity_shear_kN": 50}
    return Building(
        model="frame",
        storey=[{"height_m": 4, "weight_kN": 1000, "concrete_N_mm2": 24}],
        column=[steel | columns | column],
        beam=[steel | beam],
    )


def column_moment(axial):
    return (0.8 * 4 * D25 * 345 * 600 + 0.5 * axial * 600 * (1 - axial / (600**2 * 24))) / 1e6


SAGGING, HOGGING = (0.9 * count * D22 * 345 * 640 / 1e6 for count in (2, 4))
BEAM_SHEAR = (SAGGING + HOGGING) / 5.4


def test_strengths_come_from_the_sections():
    case = dynamics.pushover(portal(), sense="positive", until=0.05).cases[0]
    assert float(case["base_shear_kN"][-1]) == approx((2 * column_moment(5e5) + 6 * BEAM_SHEAR) / 4)


def test_a_column_yields_at_the_rotation_of_sugano():
    column = lay_out(portal(), "x").columns[0]
    spring = dynamics.models_of(portal())[0].structure.springs[0].skeleton
    young, length = column.material.young * 1e6, 3.3
    shearing = 2 * 1.2 / (young / 2.4 * 0.36 * length)
    elastic = length / (6 * young * 0.6**4 / 12) + shearing
    assert spring.dy + spring.qy * shearing == approx(spring.qy * elastic / column.alpha_y)


@pytest.mark.parametrize("sense", [1, -1])
def test_member_forces_at_the_mechanism_follow_from_statics(sense):
    layout = lay_out(portal(), "x")
    forces = frame_mechanism(layout, sense).forces
    assert forces[layout.beams[0]].shear / 1e3 == approx(BEAM_SHEAR)
    for column, side, moment in zip(layout.columns[::sense], (-1, 1), (SAGGING, HOGGING), strict=True):
        axial = 5e5 + side * BEAM_SHEAR * 1e3
        assert forces[column].axial == approx(axial)
        assert forces[column].hinges == (True, False)
        assert forces[column].shear / 1e3 == approx((column_moment(axial) + moment + 0.3 * BEAM_SHEAR) / 4)


def test_a_short_column_fails_in_shear_before_any_mechanism():
    strong = {"depth_mm": 2800, "top_bars": "8-D32", "bottom_bars": "8-D32", "hoops": "4-D16@50"}
    building = portal(hoops_x="2-D10@250")
    building = building.replace(beam=[building.beam[0].replace(**strong)])
    case = dynamics.pushover(building, sense="positive").cases[0]
    strength = lay_out(building, "x").columns[0].shear_strength(600, 5e5) / 1e3
    assert (case.attrs["mechanism"], case["capacity_kN"].item()) == ("local", approx(2 * strength))
    storeys = check_building(building).storeys
    assert storeys["frame_group"].tolist() == ["FD"]
    assert strength < storeys["qu_kN"].item() < 2 * strength  # the column in tension is weaker


def test_the_check_takes_qu_from_the_frame():
    """The route 3 example's total mechanism holds 2532 kN by virtual work; nodal distribution finds 2084."""
    building = read_building("route-3")
    building = building.replace(model="frame", static=building.static.replace(capacity_drift_angle=0.03))
    result = check_building(building)
    along_x = result.storeys[result.storeys["direction"] == "x"]
    assert along_x["qu_kN"].iloc[0] == approx(2532, rel=0.005)
    assert along_x["ds"].tolist() == [0.3] * 3
    assert result.frame_directions == ("x", "y")


def test_stated_skeletons_give_qu_but_no_rank(frame):
    storeys = check_building(frame(top={"static": {"capacity_drift_angle": 0.05}})).storeys
    assert storeys["qu_kN"].tolist() == approx([250])
    assert np.isnan(storeys["ds"].item())


def test_a_stated_frame_gives_the_check_its_stiffness(frame):
    building = frame()
    period = dynamics.modes(building)["period_s"].item()
    stiffness = check_building(building).storeys["stiffness_kN_m"].item()
    assert stiffness == approx(500 / 9.80665 * (2 * np.pi / period) ** 2)


def test_a_pushover_that_finds_no_way_on_leaves_qu_open(monkeypatch):
    monkeypatch.setattr("simsys.analysis.mdof.static_path.CORNERS_PER_SPRING", 0)
    with pytest.warns(UserWarning, match="no way on"):
        result = check_building(read_building("route-3"))
    assert result.storeys["qu_kN"].isna().all()
    assert set(result.routes["verdict"][result.routes["route"] == "3"]) == {"incomplete"}


def test_the_findings_tell_of_nodal_distribution_only_where_it_is_used():
    for model, is_told in (("lumped", True), ("frame", False)):
        findings = check_findings(check_building(portal().replace(model=model)))
        assert any("lower bound" in each.en for each in findings) == is_told


def test_a_sweep_varies_a_frame_and_refuses_storey_springs(tmp_path, short_record):
    head = 'kind = "sweep"\nbuilding = "weak-beam"\n[parameters.factor]\nvalues = [1, 4]\n'
    (path := tmp_path / "sweep.toml").write_text(head + 'scale = "storey.*.weight_kN"')
    sweep = run_study(path, records=short_record, substeps=2).report.datasets["sweep"]
    periods = sweep["first_period_s"].values.ravel()
    assert periods[1] == approx(2 * periods[0])
    path.write_text(head + 'scale = "storey.*.x.spring.*.yield_kN"')
    with pytest.raises(InputError, match="no storey springs to vary"):
        run_study(path, records=short_record)
