"""Whole buildings with devices: references, convergence, damping, limits and the commands."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import simsys
from simsys.analysis.mdof.damping import damped
from simsys.api.reports import report_of
from simsys.errors import InputError
from simsys.models.stick import stick

REFERENCES, G = Path(__file__).parent / "references", 9.80665
PEAKS = (
    "drift_m",
    "shear_kN",
    "acceleration_m_s2",
    "device_force_kN",
    "device_stroke_m",
    "device_velocity_m_s",
)


def tower(count, damping, first=None, each=None, **keys):
    """Equal elastic storeys of 500 t and 500,000 kN/m."""
    along = {"spring": [{"rule": "elastic", "stiffness_kN_m": 5e5}]}
    storeys = [{"height_m": 3.5, "weight_kN": 500 * G, "x": along | (each or {})} for _ in range(count)]
    storeys[0] |= first or {}
    return simsys.Building(storey=storeys, damping=damping, **keys)


def with_spring(building, spring):
    first, *others = building.storey
    return building.replace(
        storey=[first.replace(x=first.x.replace(spring=[*first.x.spring, spring])), *others]
    )


def damping_matrix(building):
    structure = damped(stick(building))
    rows = structure.sparse_kinematics.toarray()
    dashpots = structure.spring_damping * np.array([spring.stiffness for spring in structure.springs])
    return structure.damping + rows.T * dashpots @ rows


def modal_ratios(building):
    modes = simsys.modes(building).sel(direction="x")
    shapes, frequencies = modes["mode_shape"].values, 2 * math.pi / modes["period_s"].values
    return np.diag(shapes @ damping_matrix(building) @ shapes.T) / (
        2 * frequencies * 5e5 * (shapes**2).sum(1)
    )


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, id=row["file"], marks=() if "oil" in row["file"] else pytest.mark.slow)
        for row in json.loads((REFERENCES / "devices.json").read_text())["rows"]
    ],
)
def test_drifts_agree_with_opensees(row, shaking):
    peaks = simsys.response(REFERENCES / row["file"], shaking).peaks
    assert peaks["drift_m"].values.ravel() == pytest.approx(row["drift_m"], rel=0.01)
    assert peaks["status"].item() == "ok"
    assert peaks["energy_error"].item() < 1e-5


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "changes"),
    [
        ("power-dampers", {"storey.*.x.damper.1.exponent": 0.1}),
        ("power-dampers", {"storey.*.x.damper.1.exponent": 0.1, "storey.*.x.damper.1.stiffness_kN_m": None}),
        ("oil-dampers", {"storey.*.x.damper.1.post_relief_ratio": 0.0, "damping.kind": "tangent-stiffness"}),
        (
            "isolated",
            {"storey.1.x.spring.1.stiffness_kN_m": 1e8, "storey.1.x.spring.1.post_yield_ratio": 8e-5},
        ),
    ],
)
def test_the_automatic_step_holds_for_harsh_devices(file, changes, shaking):
    building = simsys.read_building(REFERENCES / f"{file}.toml").replace(changes)
    short = shaking.replace(acceleration=shaking.acceleration[:400])
    found, fine = (simsys.response(building, short, substeps=count).peaks for count in (None, 400))
    for name in PEAKS:
        assert found[name].values == pytest.approx(fine[name].values, rel=0.01), name


@pytest.mark.parametrize(
    "kind", ["mass", "initial-stiffness", "tangent-stiffness", "rayleigh", "modal", "strain-energy"]
)
def test_isolators_get_no_damping_and_the_structure_keeps_its_own(kind):
    damping = {"ratio": 0.03, "kind": kind}
    matrix = damping_matrix(tower(4, damping, {"isolation": True}))
    assert matrix[1:, 1:] == pytest.approx(damping_matrix(tower(3, damping)), abs=1e-3)
    assert matrix @ np.ones(4) == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("kind", ["mass", "initial-stiffness", "modal", "strain-energy"])
def test_isolation_higher_up_damps_the_storeys_below_but_not_itself(kind):
    matrix = damping_matrix(tower(3, {"ratio": 0.03, "kind": kind}).replace({"storey.2.isolation": True}))
    dashpot = 2 * 0.03 * math.sqrt(5e8 * 5e5)
    assert matrix == pytest.approx(dashpot * np.array([[1, 0, 0], [0, 1, -1], [0, -1, 1]]), abs=1e-3)


def test_damping_by_mode_by_storey_and_by_strain_energy():
    by_mode = tower(3, {"ratio": 0.05, "kind": "modal", "mode_ratios": [0.01, 0.02]})
    assert modal_ratios(by_mode) == pytest.approx([0.01, 0.02, 0.05])
    # Of two equal storeys, the lower holds (5 + sqrt 5)/10 of the first mode's strain energy.
    share = (5 + math.sqrt(5)) / 10
    expected = [0.02 + 0.08 * share, 0.02 + 0.08 * (1 - share)]
    by_energy = tower(2, {"ratio": 0.02, "kind": "strain-energy"}).replace({"storey.1.x.damping_ratio": 0.1})
    assert modal_ratios(by_energy) == pytest.approx(expected)
    by_spring = tower(2, {"ratio": 0.02, "kind": "initial-stiffness"})
    assert modal_ratios(by_spring.replace({"storey.1.x.spring.1.damping_ratio": 0.1}))[0] == pytest.approx(
        expected[0]
    )


def test_periods_fixed_and_at_a_displacement():
    bearing = {"rule": "bilinear", "stiffness_kN_m": 2e4, "yield_kN": 200.0, "post_yield_ratio": 0.1}
    first = {"isolation": True, "isolator_displacement_m": 0.2, "x": {"spring": [bearing]}}
    modes = simsys.modes(tower(2, None, first))
    assert modes["fixed_base_period_s"].item() == pytest.approx(2 * math.pi * math.sqrt(500 / 5e5))
    secant = (200 + 2000 * 0.19) / 0.2
    square = min(np.roots([500**2, -500 * (secant + 1e6), secant * 5e5]))
    assert modes["isolated_period_s"].item() == pytest.approx(2 * math.pi / math.sqrt(square))


@pytest.mark.slow
def test_the_isolation_storey_is_judged_by_its_own_limits(isolated, shaking):
    result = simsys.response(isolated.replace({"limits.isolator_displacement_m": 0.15}), shaking)
    assert result.verdicts["verdict"].item() == "fail"
    assert result.verdicts["utilisation"].item() == pytest.approx(0.159339 / 0.15, rel=0.01)
    assert result.peaks[["drift_angle", "ductility"]].sel(storey=1).to_dataarray().isnull().all()
    unjudged = simsys.response(isolated, shaking)
    with pytest.warns(UserWarning, match="displacement is unjudged"):
        assert unjudged.passes
    assert "unjudged" in report_of(unjudged).findings[0].en


@pytest.mark.slow
def test_bounds_and_the_building_without_devices_are_run(isolated, shaking):
    limited = isolated.replace({"limits.isolator_displacement_m": 0.162})
    result = simsys.response(limited.replace({"storey.1.x.damper.1.lower_factor": 0.5}), shaking)
    rows = result.variants.set_index("variant")
    halved = {"storey.1.x.damper.1.coefficient_kNs_m": 1250.0, "storey.1.x.damper.1.relief_kN": 250.0}
    weak = simsys.response(isolated.replace(halved), shaking).peaks["isolator_displacement_m"].item()
    assert rows["isolator_displacement_m"]["lower"] == pytest.approx(weak)
    fixed = simsys.response(isolated.replace(storey=isolated.storey[1:]), shaking).peaks
    assert rows["drift_angle"]["without-devices"] == pytest.approx(fixed["drift_angle"].max().item())
    assert (rows["verdict"]["nominal"], rows["verdict"]["lower"], result.passes) == ("pass", "fail", False)
    report = report_of(result)
    assert "lower bound" in report.findings[0].en
    shares = next(table.rows for table in report.tables if table.name == "energy_shares")
    assert shares.filter(like="_share").sum(axis=1).item() == pytest.approx(1, abs=1e-5)


@pytest.mark.slow
def test_a_hysteretic_damper_does_not_rate_its_storey(oil_damped, shaking):
    brace = {"rule": "bilinear", "stiffness_kN_m": 6e5, "yield_kN": 1500.0, "hysteretic_damper": True}
    building = with_spring(oil_damped, brace)
    dense = shaking.replace(
        acceleration=np.interp(np.arange(4000) / 10, np.arange(401), shaking.acceleration[:401]),
        dt=shaking.dt / 10,
    )
    result = simsys.response(building, dense, histories=True)
    peaks, (history,) = result.peaks.squeeze(), result.histories.values()
    assert peaks["ductility"][0] == pytest.approx(peaks["drift_m"][0] / (7500 / 0.4 / 852_000))
    slide = history["spring_deformation"][:, 1] - history["spring_force"][:, 1] / 6e5
    travel = abs(np.diff(slide)).sum()
    assert peaks["cumulative_plastic_deformation_m"][1] == pytest.approx(travel, rel=0.005)
    assert peaks["cumulative_plastic_ratio"][1] == pytest.approx(travel / 0.0025, rel=0.005)


def test_a_gap_bears_nothing_until_it_shuts(isolated):
    wall = {"rule": "nonlinear-elastic", "gap_m": 0.1, "stiffness_kN_m": 5e4}
    building = with_spring(isolated, wall).replace({"limits.isolator_displacement_m": 0.12})
    assert building.storey[0].x.spring[1].to_si(1.5).drive([0.09, -0.3, 0.0]) == pytest.approx(
        [0, -1e7, 0], abs=0.01
    )
    case = simsys.pushover(building).case("x")
    assert case.attrs["capacity_reason"] == "isolator-limit"
    assert case["capacity_kN"][0] == pytest.approx(1120 + 8160 * (0.12 - 1120 / 102_000) + 5e4 * 0.02)
    assert 1 not in case["event_spring"]


@pytest.mark.slow
def test_the_static_routes_give_no_verdict_on_an_isolated_building(isolated, shaking):
    check = simsys.check_building(isolated)
    assert set(check.routes["verdict"]) == {"not-applicable"}
    comparison = simsys.compare(isolated, shaking, scale=1.0)
    assert comparison.verdicts[["static", "dynamic"]].values.tolist() == [["not-applicable", "pass"]]
    in_lanes = comparison.peaks["scaled"]["isolator_displacement_m"].item()
    assert in_lanes == pytest.approx(0.159339, rel=0.01)
    assert all("do not apply" in report_of(each).findings[0].en for each in (check, comparison))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"storey.2.x.damper.1.relief_kN": None}, "storey 2.*'relief_kN' is missing"),
        ({"storey.2.x.damper.1.exponent": 0.3}, "storey 2.*'exponent' does not belong"),
        ({"storey.2.x.damper.1.coefficient_kNs_m": -1.0}, "storey 2.*coefficient_kNs_m"),
        ({"storey.1-2.isolation": True}, "storey 2.*one such storey"),
        ({"limits.isolator_displacement_m": 0.4}, "needs an isolation storey"),
        ({"storey.3.x.spring.1.gap_m": 0.4}, "storey 3.*nonlinear-elastic"),
        ({"storey.3.x.spring.1.upper_factor": 1.2}, "storey 3.*isolators and dampers"),
        ({"storey.3.x.damping_ratio": 0.1, "damping.kind": "mass"}, "storey 3.*cannot act"),
    ],
)
def test_an_impossible_device_is_refused(oil_damped, changes, words):
    with pytest.raises(InputError, match=words):
        oil_damped.replace(changes)


def test_a_coefficient_per_centimetre_is_doubted(tmp_path):
    file = tmp_path / "slip.toml"
    file.write_text((REFERENCES / "oil-dampers.toml").read_text().replace("15000.0", "150.0"))
    with pytest.warns(Warning, match="storey 1, x: 'coefficient_kNs_m' looks like a slip"):
        simsys.read_building(file)


def test_a_table_takes_an_isolation_row_and_dampers(tmp_path):
    (tmp_path / "t.csv").write_text(
        "階,階高 (m),重量 (kN),復元力特性,剛性 (kN/m),Qy (kN),オイルダンパー 減衰係数 (kN·s/cm),"
        "オイルダンパー リリーフ荷重 (kN),オイルダンパー C2/C1\n"
        "2F,3.4,5000,バイリニア,600000,5000,,,\n1F,3.4,5000,バイリニア,700000,6000,,,\n"
        "免震層,1.2,7000,バイリニア,60000,700,25,500,0.07\n",
        encoding="utf-8",
    )
    (tmp_path / "b.toml").write_text('storeys = "t.csv"\nstorey_direction = "x"\n')
    building = simsys.read_building(tmp_path / "b.toml")
    assert (building.isolation_storey, building.storey_labels) == (1, ("免震層", "1F", "2F"))
    (damper,) = building.storey[0].x.damper
    assert (damper.kind, damper.coefficient_kNs_m, damper.relief_kN) == ("oil", 2500, 500)


def test_p_delta_leaves_the_isolators_alone(isolated):
    structure = stick(isolated.replace(p_delta=True)).structure
    assert structure.geometric @ np.ones(6) == pytest.approx(0, abs=1e-6)
    assert structure.geometric[-1, -1] == pytest.approx(-5e6 / 3.4)
