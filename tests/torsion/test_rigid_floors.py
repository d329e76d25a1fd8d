"""Rigid floors against OpenSees, closed forms and the shear model."""

import json

import numpy as np
import pytest
from pytest import approx

import simsys
from ground_motions import Record, read, scale
from simsys.building.building import Building
from simsys.building.file import read_building, write_building
from simsys.checks.check import check_building
from simsys.design import dynamics
from simsys.errors import InputError
from simsys.modelling.floor_plans import StoreyPlans
from simsys.report.dynamics.response import floor_files
from simsys.study.eccentricity.analysis import with_eccentricity
from simsys.study.run import run_study

pytestmark = pytest.mark.slow  # these compile kernels of their own

G = 9.80665


def first_seconds(name, factor, seconds=12):
    record = scale(read(name)[0], factor)
    return record.replace(acceleration=record.acceleration[: round(seconds / record.dt) + 1])


def columns(storey, stiffness, x_m=(0, 12), y_m=(0, 8)):
    spring = {"rule": "elastic", "stiffness_kN_m": stiffness}
    return {"name": "C", "storey": storey, "x_m": x_m, "y_m": y_m, "x": spring, "y": spring}


def storey(weight, x, y, radius):
    centre = {"centre_of_mass_x_m": x, "centre_of_mass_y_m": y}
    return {"height_m": 4, "weight_kN": weight, "gyration_radius_m": radius} | centre


def box(members=None, storeys=None, point=None, **keys):
    plan = {"member": members or [columns(1, 50_000)], "input_point_m": point}
    damping = {"ratio": 0.05, "kind": "modal"}
    return Building(storey=storeys or [storey(2000, 7.5, 4, 5)], plan=plan, damping=damping, **keys)


def test_periods_and_member_drifts_are_those_of_opensees(checks):
    expected = json.loads((checks / "frames.json").read_text())["cases"]["plan"]
    result = dynamics.response(
        read_building(checks / "frames" / "plan.toml"),
        first_seconds("el-centro-ns", 1.5),
        across=first_seconds("el-centro-ew", 1.5),
        torsional=first_seconds("corralitos-000", 0.02),
        direction="y",
    )
    peaks = result.peaks
    names = [
        f"{n} {name}"
        for n, name in zip(peaks["spring_storey"].values, peaks["spring_name"].values, strict=True)
    ]
    assert result.modes["period_s"].values[0] == approx(expected["period_s"], rel=0.005)
    assert dict(zip(names, peaks["spring_deformation"].values[0], strict=True)) == approx(
        expected["drift_m"], rel=0.03
    )
    edges = [expected["drift_m"][f"{n} C{n} (18, 0) y"] for n in (1, 2)]
    assert peaks["edge_drift_m"].values[0, 0] == approx(edges, rel=0.03)


SOIL = {"sway_stiffness_kN_m": 2e6, "sway_damper_kNs_m": 1e4, "rocking_stiffness_kNm_rad": 1e8}


@pytest.mark.parametrize("keys", [{}, {"p_delta": True, "base": {"weight_kN": 4000, "x": SOIL, "y": SOIL}}])
def test_a_symmetric_plan_is_the_shear_model(keys):
    building, record = read_building("even-plan").replace(**keys), first_seconds("el-centro-ns", 1.5)
    plan, shear = (
        dynamics.response(each, record, direction="y", substeps=10).peaks
        for each in (building, building.replace(model="lumped"))
    )
    assert (plan["model"].item(), shear["model"].item()) == ("rigid-floors", "shear")
    for name in ("drift_m", "shear_kN", "displacement_m", "acceleration_m_s2", "ductility"):
        assert plan[name].values == approx(shear[name].values, rel=1e-6)
    assert plan["edge_drift_m"].values == approx(shear["drift_m"].values, rel=1e-6)
    assert shear["ductility"].max() > 1


def test_one_storey_has_the_periods_of_the_closed_form():
    mass, sway, eccentricity = 2000 / G, 200_000, 1.5
    twist = 200_000 * (6**2 + 4**2) + sway * eccentricity**2
    a, d, b = sway / mass, twist / (mass * 25), sway * eccentricity / (mass * 5)
    roots = (a + d) / 2 + np.array([-1, 1]) * np.hypot((a - d) / 2, b)
    assert dynamics.modes(box())["period_s"].values[0] == approx(2 * np.pi / np.sqrt(sorted([a, *roots])))


def test_a_slow_load_twists_it_as_the_eccentricity_ratio_says():
    slow = Record(1 - np.cos(np.linspace(0, 2 * np.pi, 1001)), 0.05, unit="m/s2")
    peaks = dynamics.response(box(), slow, direction="y", substeps=5).peaks
    ratio = 1 + 1.5 * 6 / 52
    assert peaks["eccentricity_ratio"].item() == approx(1.5 / 52**0.5)
    assert peaks["static_edge_ratio"].item() == approx(ratio)
    assert peaks["high_edge_drift_m"].item() == approx(ratio * 2 * 2000 / G / 200_000, rel=1e-3)


def test_a_penthouse_driven_by_the_saved_roof_motion_moves_as_on_the_roof(cli, tmp_path):
    top, light = columns(2, 0.1, (8, 12), (0, 3)), storey(0.002, 11, 1, 1.5)
    main = first_seconds("el-centro-ns", 1, 4)
    fine = main.replace(
        acceleration=np.interp(np.arange(2001) / 10, np.arange(201), main.acceleration), dt=0.002
    )
    undamped = {"damping": {"ratio": 0, "kind": "mass"}}
    whole = box([columns(1, 50_000), top], [storey(2000, 7.5, 4, 5), light]).replace(**undamped)
    expected = dynamics.response(whole, fine, direction="y", substeps=4).peaks

    below = dynamics.response(box().replace(**undamped), fine, direction="y", substeps=4, histories=True)
    for name, content in floor_files(below, 1).items():
        (tmp_path / name).write_bytes(content)
    flags = "--direction", "y", "--substeps", 4, "--json"
    write_building(box([top | {"storey": 1}], [light], [7.5, 4]).replace(**undamped), tmp_path / "top.toml")
    along, across, torsional = (tmp_path / f"floor_1_y_1{end}.csv" for end in ("", "_across", "_torsional"))
    rows = cli(
        "response", tmp_path / "top.toml", along, "--across", across, "--torsional", torsional, *flags
    ).tables
    found = [row[f"drift_{axis}_m"] for row in rows["members"] for axis in "xy"]
    assert found == approx(expected["spring_deformation"].values[0, 8:], rel=0.01)


def test_a_second_component_is_scaled_like_the_first(cli):
    rows = cli(
        "response",
        "even-plan",
        "el-centro-ns",
        "--across",
        "el-centro-ew",
        "--pga",
        "0.1g",
        "--direction",
        "x",
        "--substeps",
        2,
        "--json",
    ).tables
    factor = 0.1 * G / read("el-centro-ns")[0].pga
    alone = dynamics.response(
        read_building("even-plan"), scale(read("el-centro-ew")[0], factor), direction="y", substeps=2
    )
    assert [row["cross_drift_m"] for row in rows["edges"]] == approx(
        alone.peaks["drift_m"].values[0, 0], rel=1e-6
    )


def test_listed_members_twist_about_the_centres_of_the_static_check():
    building = read_building("route-3")
    peaks = dynamics.response(
        building.replace(model="rigid-floors"), first_seconds("el-centro-ns", 1, 2), substeps=4
    ).peaks
    expected = check_building(building.replace(model="rigid-floors")).storeys["eccentricity_ratio"]
    assert peaks["eccentricity_ratio"].values.ravel() == approx(expected, abs=1e-9)
    assert expected.max() > 0.05


def test_the_check_finds_re_from_a_stated_plan():
    assert check_building(box()).storeys["eccentricity_ratio"].tolist() == approx([0, 1.5 / 52**0.5])


def test_the_study_sets_each_re_and_starts_from_the_shear_model():
    building, record = read_building("even-plan"), first_seconds("el-centro-ns", 1, 6)
    plans = StoreyPlans.of(with_eccentricity(building, "y", 0.2)).storeys
    assert [each.eccentricity_ratio for each in plans] == [approx((0, 0.2))] * 3
    tables = simsys.tables(run_study("eccentricity", records=record, substeps=5))
    summary = tables["summary"].set_index("eccentricity_ratio")
    assert summary["fe"][[0.15, 0.2, 0.3]].tolist() == approx([1, 7 / 6, 1.5])
    assert summary["static_edge_ratio"][0.2] == approx(1 + 0.2 * 12 / 96**0.5)
    shear = dynamics.response(
        building.replace(model="lumped"), scale(record, pgv="50kine"), direction="y", substeps=5
    )
    assert tables["eccentricity"]["edge_drift_m"][:3].tolist() == approx(shear.peaks["drift_m"].values[0, 0])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"members": [columns(1, 5e4, 0, 0)]}, "storey 1 is unstable: nothing resists its twist"),
        ({"members": [columns(1, 5e4) | {"y": None}]}, "nothing resists its sway along y"),
        ({"storeys": [storey(2000, 6, 4, 5)] * 2}, "storey 2 is unstable"),
        ({"storeys": [{"height_m": 4, "weight_kN": 2000}]}, "storey 1: rigid floors need the centre"),
        ({"members": [columns(3, 5e4)]}, "member 1: there is no storey 3"),
        ({"storeys": [storey(2000, 600, 4, 5)]}, "storey 1: .* outside"),
    ],
)
def test_a_faulty_plan_is_refused_with_the_place(keys, message):
    with pytest.raises(InputError, match=message):
        dynamics.modes(box(**keys))


def test_components_that_act_together_need_rigid_floors_and_come_one_for_each_record():
    with pytest.raises(InputError, match="need rigid floors"):
        dynamics.response(read_building("school"), "el-centro-ns", across="el-centro-ew")
    with pytest.raises(InputError, match="Give one for each record"):
        dynamics.response(box(), ["el-centro-ns", "pacoima-164"], across="el-centro-ew")


def test_damping_is_set_on_the_first_mode_along_the_record():
    """Far stiffer along y than along x, and symmetric, so that along y it is the shear model."""
    member = columns(1, 20_000) | {"y": {"rule": "elastic", "stiffness_kN_m": 300_000}}
    building = box([member], [storey(2000, 6, 4, 5)]).replace(
        damping={"ratio": 0.03, "kind": "initial-stiffness"}
    )
    record = first_seconds("el-centro-ns", 1, 4)
    plan, shear = (
        dynamics.response(building.replace(model=each), record, direction="y").peaks
        for each in ("rigid-floors", "lumped")
    )
    assert plan["drift_m"].item() == approx(shear["drift_m"].item(), rel=1e-6)
