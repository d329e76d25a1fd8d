"""Frames against OpenSees, virtual work and the unit-load method."""

import json

import numpy as np
import pytest
from pytest import approx

from simsys.building.file import read_building, write_building
from simsys.design import dynamics
from simsys.errors import InputError

E, G = 24e6, 1e7  # kN/m2
COLUMN, BEAM = (0.25, 0.5**4 / 12), (0.18, 0.3 * 0.6**3 / 12)  # area and second moment


def pushed(building, shape="uniform", until=0.1):
    return dynamics.pushover(building, shape=shape, sense="positive", until=until).cases[0]


def flexibility(building):
    case = pushed(building)
    return float(case["drift_m"][1, 0] / case["base_shear_kN"][1])


@pytest.mark.parametrize("name", ["bilinear", "setback", "wall"])
@pytest.mark.slow
def test_periods_and_drifts_are_those_of_opensees(checks, short_record, name):
    expected = json.loads((checks / "frames.json").read_text())["cases"][name]
    result = dynamics.response(read_building(checks / "frames" / f"{name}.toml"), short_record)
    assert result.modes["period_s"].values[0] == approx(expected["period_s"], rel=0.005)
    assert result.peaks["drift_m"].values[0, 0] == approx(expected["drift_m"], rel=0.03)
    assert result.peaks["ductility"].max() > 2
    assert result.peaks["energy_error"].item() < 1e-3


@pytest.mark.parametrize(
    ("keys", "load"),
    [
        ({"columns": 300, "beams": 200}, (2 * 300 + 2 * 200) / 4),
        ({"columns": 300, "beams": 900}, 4 * 300 / 4),
        ({"count": 3}, 3 * (2 * 300 + 2 * 200) / 4),
        ({"top": {"static": {"column_base": "pinned"}}}, 2 * 200 / 4),
        ({"rigid_zones": True}, (2 * 300 + 2 * 200 * 6 / 5.5) / 4),
        ({"rigid_zones": True, "beams": 900}, 4 * 300 / 3.7),
        ({"column": {"end_hinge": {"rule": "bilinear", "yield_kNm": 120}}}, (2 * 300 + 2 * 120) / 4),
    ],
)
def test_a_portal_collapses_at_the_load_of_virtual_work(frame, keys, load):
    case = pushed(frame(**keys))
    assert float(case["base_shear_kN"][-1]) == approx(load, rel=1e-8)
    assert case.attrs["mechanism"] == "total"


def test_p_delta_takes_the_weight_times_the_drift_angle_off_the_collapse_load(frame):
    assert float(pushed(frame(top={"p_delta": True}))["base_shear_kN"][-1]) == approx(250 - 500 * 0.1)


def test_a_pinned_portal_with_joint_panels_follows_the_unit_load_method(frame):
    """Under a unit load each column bears 1/2, and the beam 4/6 of shear."""
    keys = {"rigid_zones": True, "top": {"static": {"column_base": "pinned"}}}
    shear = 4 / 6
    columns = 2 * 0.25 * (3.7**3 / (3 * E * COLUMN[1]) + 1.2 * 3.7 / (G * COLUMN[0]))
    axial = 2 * shear**2 * 4 / (E * COLUMN[0])
    beam = shear**2 * (5.5**3 / (12 * E * BEAM[1]) + 1.2 * 5.5 / (G * BEAM[0]))
    assert flexibility(frame(**keys)) == approx(columns + axial + beam, rel=1e-9)
    panel_moment = shear * 5.5 / 2 - 0.5 * 0.3  # the beam's, less the column's shear over half the panel
    panels = 2 * panel_moment**2 / (G * 0.5 * 0.6 * 0.4)
    assert flexibility(frame(joint=[{"storey": 1}], **keys)) == approx(
        columns + axial + beam + panels, rel=1e-9
    )
    weak = frame(joint=[{"storey": 1, "panel": {"rule": "bilinear", "yield_kNm": 100}}], **keys)
    assert float(pushed(weak)["base_shear_kN"][-1]) == approx(100 / panel_moment)


def test_a_lone_wall_is_a_timoshenko_cantilever_and_yields_at_its_foot(frame):
    wall = {"storey": 1, "bay": 1, "thickness_mm": 200, "hinge": {"rule": "bilinear", "yield_kNm": 2000}}
    building = frame(wall=[wall], beam=[])
    building = building.replace(frame=[building.frame[0].replace(column=[])])
    assert flexibility(building) == approx(4**3 / (3 * E * 0.2 * 6**3 / 12) + 1.2 * 4 / (G * 1.2), rel=1e-9)
    assert float(pushed(building)["base_shear_kN"][-1]) == approx(500)


def test_a_rocking_base_adds_its_flexibility(frame):
    base = {"x": {"rocking_stiffness_kNm_rad": 1e5}}
    periods = [dynamics.modes(frame(top=top))["period_s"].values[0, 0] for top in ({}, {"base": base})]
    assert periods[1] ** 2 - periods[0] ** 2 == approx(4 * np.pi**2 * 500 / 9.80665 * 4**2 / 1e5)


def test_the_mechanism_is_total_partial_local_or_none(frame):
    total, partial = pushed(frame(900, 100, 3)), pushed(frame(100, 900, 3))
    assert (total.attrs["mechanism"], total["in_mechanism"].values.tolist()) == ("total", [1, 1, 1])
    assert float(total["base_shear_kN"][-1]) == approx((2 * 900 + 6 * 100) / 8)
    assert (partial.attrs["mechanism"], partial["in_mechanism"].values.tolist()) == ("partial", [1, 0, 0])
    failure = {"drift_angle": 0.001, "slope_ratio": 0.001, "residual_ratio": 0.2}
    local = pushed(
        frame(900, 900, 2, column={"shear": {"rule": "bilinear", "yield_kN": 500, "failure": failure}})
    )
    assert local.attrs["mechanism"] != "local"  # the columns hinge at 450 kN
    shear = {"rule": "elastic", "failure": failure | {"drift_angle": 2e-5}}
    local = pushed(frame(900, 900, 2, column={"shear": shear}))
    assert (local.attrs["mechanism"], local["in_mechanism"].values.tolist()) == ("local", [1, 0])
    assert local["capacity_kN"].values[0] == approx(2 * 2e-5 * G * 0.25 / 1.2)
    assert pushed(frame(None, 100, 2)).attrs["mechanism"] == "none"


def test_hinges_come_in_order_with_their_ductility(frame, cli, tmp_path):
    write_building(frame(300, 50), path := tmp_path / "portal.toml")
    tables = cli("pushover", path, "--sense", "positive", "--until", "0.05", "--json").tables
    assert [(row["order"], row["part"]) for row in tables["hinges"]] == [
        (1, "start"),
        (1, "end"),
        (2, "foot"),
        (2, "foot"),
    ]
    assert tables["hinges"][-1]["base_shear_kN"] == approx((600 + 100) / 4)
    # The foot's spring takes the drift angle, less the column's elastic bending and shear.
    rotation = 0.05 - (300 - 50) * 4 / (6 * E * COLUMN[1]) - 1.2 * 87.5 / (G * COLUMN[0])
    columns = [row["ductility"] for row in tables["members"] if row["kind"] == "column"]
    assert columns == approx([rotation / (300 * 4 / (6 * E * COLUMN[1]))] * 2, rel=1e-6)


SECTION = {"width_mm": 500, "depth_mm": 500}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"beam": [], "top": {"static": {"column_base": "pinned"}}}, "unstable: storey 1 is free to sway"),
        ({"column": {"line": 1}}, "beam in bay 1 of storey 1 has no column or wall on line 2"),
        ({"column": {"line": 3}}, "frame 1: column 1: there is no line 3. Give 1 to 2"),
        ({"column": {"storey": 2}}, "there is no storey 2"),
        ({"beam": [{"storey": 1, **SECTION}] * 2}, "beam 2: beam 1 is already on bay 1 of storey 1"),
        ({"storeys": 2, "column": {"storey": 2}}, "storey 1 has no column or wall"),
        ({"joint": [{"storey": 1}]}, "joint panels need rigid_zones"),
        ({"column": {"hinge": {"rule": "takeda"}}}, "needs a strength"),
        ({"top": {"model": "lumped"}}, "simsys reduce"),
        ({"top": {"storey": [{"height_m": 4, "weight_kN": 500}]}}, "storey 1: a frame's stiffness needs"),
    ],
)
def test_a_faulty_frame_is_refused_with_the_place(frame, keys, message):
    with pytest.raises(InputError, match=message):
        dynamics.modes(frame(**keys))


def test_a_column_in_the_air_is_named(frame):
    building = frame(
        storeys=2, bays_m=[6, 5], beam=[{"storey": [1, 2], "bay": 1, **SECTION}], column={"line": [1, 2]}
    )
    columns = [*building.frame[0].column, {"name": "C9", "storey": 2, "line": 3, **SECTION}]
    with pytest.raises(InputError, match=r"'C9', storey 2.*no column or wall stands under it"):
        dynamics.modes(building.replace(frame=[building.frame[0].replace(column=columns)]))


def test_a_push_gives_python_its_hinges_and_members(frame):
    case = pushed(frame(300, 50), until=0.05)
    order = case["hinge_order"].to_series().groupby(case["spring_part"].values).max()
    assert order.dropna().to_dict() == {"start": 1, "end": 1, "foot": 2}
    assert case["member_kind"].values.tolist() == ["column", "column", "beam"]
    assert case["member_damage"].values.tolist() == ["yield"] * 3
    rotation = 0.05 - (300 - 50) * 4 / (6 * E * COLUMN[1]) - 1.2 * 87.5 / (G * COLUMN[0])
    assert case["member_ductility"].values[:2] == approx(rotation / (300 * 4 / (6 * E * COLUMN[1])), rel=1e-6)


def test_a_response_gives_python_its_hinges_and_members(frame, short_record):
    peaks = dynamics.response(frame(3000, 20), short_record).peaks.isel(record=0)
    is_beam = peaks["spring_kind"].values == "beam"
    assert peaks["hinge_order"].values[is_beam].tolist() == [1, 1]
    assert np.isnan(peaks["hinge_order"].values[~is_beam]).all()
    assert peaks["member_damage"].values.tolist() == ["none", "none", "yield"]
    at_yield = 20 * 6 / (6 * E * BEAM[1])
    assert peaks["member_ductility"][2] == approx(peaks["spring_deformation"].values[is_beam][0] / at_yield)
