"""Time histories against OpenSees, the oscillator, and modal superposition."""

import json
import tomllib
from pathlib import Path

import numpy as np
import pytest
from scipy import linalg, signal

from ground_motions import Record
from simsys.analysis.sdof.spectra import ductility_spectrum
from simsys.building.building import Building
from simsys.design.dynamics import modes, response
from simsys.inputs.schema import validate
from simsys.units import G

CHECKS = Path(__file__).parents[1] / "checks"
FIXED = json.loads((CHECKS / "buildings.json").read_text())
ON_SOIL = json.loads((CHECKS / "soil_and_p_delta.json").read_text())
STRONG = 1e9  # kN: never reached
MASS, STIFFNESS = 1e6 / G, 2e8  # of a storey of `tower`


def checked(case):
    text = (CHECKS / "buildings" / case["building"]).read_text()
    return validate(Building, tomllib.loads(text) | case.get("changes", {}))


def only(result):
    return result.peaks.isel(direction=0, record=0)


@pytest.mark.parametrize("case", FIXED, ids=lambda case: case["building"])
def test_stored_buildings_at_the_automatic_step(case, el_centro):
    result = response(checked(case), el_centro)
    assert result.modes["period_s"][0, 0] == pytest.approx(case["period_s"], rel=1e-4)
    assert only(result)["drift_m"].values == pytest.approx(
        case.get("finer_drift_m", case["drift_m"]), rel=2e-3
    )
    assert only(result)["energy_error"] < 1e-9


@pytest.mark.parametrize("case", ON_SOIL["rows"], ids=lambda case: case["case"])
def test_soil_and_p_delta_equal_opensees(case, el_centro):
    result = response(checked(case), el_centro, substeps=ON_SOIL["substeps"])
    assert result.modes["period_s"][0, 0] == pytest.approx(case["period_s"], rel=1e-5)
    for name in ("drift_m", "displacement_m", "acceleration_m_s2"):
        assert only(result)[name].values == pytest.approx(case[name], rel=1e-3), name
    assert only(result)["energy_error"] < 1e-6


@pytest.mark.parametrize(("kind", "same"), [("mass", "constant"), ("tangent-stiffness", "tangent")])
@pytest.mark.parametrize("rule", ["bilinear", "takeda"])
def test_one_storey_equals_the_oscillator(tower, el_centro, rule, kind, same):
    building = tower([300.0], springs=[{"rule": rule}], damping=kind, ratio=0.05)
    # Each kernel has its own way to change tangent damping within a step, so they meet only in the limit.
    substeps, within = (2000, 1e-4) if same == "tangent" else (20, 1e-7)
    found = only(response(building, el_centro, substeps=substeps))
    period = 2 * np.pi * np.sqrt(MASS / STIFFNESS)
    options = {"rule": rule, "strength": 0.3, "damping_kind": same, "substeps": substeps}
    oscillator = ductility_spectrum(el_centro, [period], **options)
    assert found["drift_m"].item() == pytest.approx(oscillator["peak_displacement_m"].item(), rel=within)
    assert found["ductility"].item() == pytest.approx(oscillator["ductility"].item(), rel=within)
    residual = oscillator["residual_displacement_m"].item()
    assert found["residual_drift_m"].item() == pytest.approx(residual, rel=100 * within)


def shear_matrix(storeys):
    return STIFFNESS * (np.diag([2.0] * (storeys - 1) + [1.0]) - np.eye(storeys, k=1) - np.eye(storeys, k=-1))


@pytest.mark.parametrize(
    ("kind", "ratios"),
    [
        ("mass", lambda w: w[0] / w),
        ("initial-stiffness", lambda w: w / w[0]),
        ("tangent-stiffness", lambda w: w / w[0]),
        ("rayleigh", lambda w: (w[0] * w[1] / w + w) / (w[0] + w[1])),
        ("modal", np.ones_like),
    ],
)
def test_elastic_runs_equal_modal_superposition(tower, el_centro, kind, ratios):
    record = Record(el_centro.acceleration[:400], el_centro.dt, unit="m/s2")
    squares, shapes = linalg.eigh(shear_matrix(4), MASS * np.eye(4))
    frequencies, displacement, acceleration = np.sqrt(squares), 0.0, 0.0
    for w, h, shape in zip(frequencies, 0.04 * ratios(frequencies), shapes.T, strict=True):
        system = [[0, 1], [-w * w, -2 * h * w]], [[0], [-1]], [[1, 0], [-w * w, -2 * h * w]], [[0], [0]]
        exact, share = signal.lsim(system, record.acceleration, record.time)[1], MASS * shape.sum() * shape
        displacement, acceleration = displacement + exact[:, :1] * share, acceleration + exact[:, 1:] * share
    building = tower([STRONG] * 4, damping=kind, ratio=0.04)
    (history,) = response(building, record, substeps=200, histories=True).histories.values()
    shear = np.diff(displacement, prepend=0.0) * STIFFNESS / 1000
    expected = {"displacement_m": displacement, "acceleration_m_s2": acceleration, "shear_kN": shear}
    expected["overturning_kNm"] = 4.0 * np.cumsum(shear[:, ::-1], axis=1)[:, ::-1]
    for name, values in expected.items():
        assert abs(history[name].values - values).max() < 1e-3 * abs(values).max(), name
    assert np.array_equal(history["time_s"], record.time)


@pytest.mark.parametrize("kind", ["mass", "initial-stiffness", "tangent-stiffness", "rayleigh", "modal"])
def test_free_decay_measures_the_stated_ratio(tower, kind):
    pulse = Record(np.append([0.0, 1.0], np.zeros(9000)), 0.0005, unit="m/s2")
    (history,) = response(tower([STRONG] * 2, damping=kind), pulse, histories=True).histories.values()
    first_mode = history["displacement_m"].values @ [1.0, (1 + 5**0.5) / 2]
    crests = first_mode[signal.find_peaks(first_mode)[0]]
    decrement = np.log(crests[0] / crests[10]) / 10
    assert decrement / np.hypot(2 * np.pi, decrement) == pytest.approx(0.03, rel=1e-3)


@pytest.mark.parametrize(
    ("beta", "strength", "expected"),
    [
        (1 / 4, STRONG, [0.0437, 0.2326, 0.6121, 1.0825, 1.4309, 1.4231, 0.9622, 0.1908, -0.6044, -1.1442]),
        (1 / 6, STRONG, [0.0300, 0.2193, 0.6166, 1.1130, 1.4782, 1.4625, 0.9514, 0.1273, -0.6954, -1.2208]),
        (1 / 4, 7.5, [0.0437, 0.2326, 0.6121, 1.1143, 1.6214, 1.9891, 2.0951, 1.9240, 1.5602, 1.1415]),
    ],
)
@pytest.mark.filterwarnings("ignore:.*first period")
def test_chopras_half_sine_pulse(tower, beta, strength, expected):
    """His inches are our cm, and his mass of 0.2533 ours."""
    per_kip, time = MASS / 0.2533 / 1e5, np.arange(11) / 10
    ground = Record(-10 * np.sin(np.pi * time / 0.6) * (time < 0.6) / 0.2533, 0.1, unit="gal")
    building = tower([strength * per_kip], stiffness=1000 * per_kip, ratio=0.05)
    (history,) = response(building, ground, substeps=1, beta=beta, histories=True).histories.values()
    assert 100 * history["drift_m"].values[1:, 0] == pytest.approx(expected, abs=1.5e-4)


@pytest.mark.parametrize(("beta", "gamma"), [(0.25, 0.5), (0.0, 0.5), (0.3025, 0.6)])
def test_a_sudden_constant_acceleration_doubles_the_static_drift(tower, beta, gamma):
    ground = Record(np.ones(20), 0.01, unit="m/s2")
    found = only(response(tower([STRONG], ratio=0.0), ground, beta=beta, gamma=gamma))
    assert found["drift_m"].item() == pytest.approx(2 * MASS / STIFFNESS, rel=3e-4)
    assert found["acceleration_m_s2"].item() == pytest.approx(2.0, rel=3e-4)


def test_modes_of_a_uniform_shear_building(tower):
    found, odd = modes(tower([STRONG] * 5)).isel(direction=0), np.arange(1, 10, 2)
    frequencies = 2 * np.sqrt(STIFFNESS / MASS) * np.sin(odd * np.pi / 22)
    shapes = np.sin(np.outer(odd, np.arange(1, 6)) * np.pi / 11)
    factors = shapes.sum(axis=1) / (shapes**2).sum(axis=1)
    assert found["period_s"].values == pytest.approx(2 * np.pi / frequencies)
    assert (found["participation"] * found["mode_shape"]).values == pytest.approx(factors[:, None] * shapes)
    assert found["effective_mass_t"].values == pytest.approx(factors * shapes.sum(axis=1) * MASS / 1000)
    assert found["effective_mass_ratio"].sum() == pytest.approx(1.0)


def coupled(stiffness, strength):
    return [{"coupling": {"rule": "bilinear", "stiffness_kNm_rad": stiffness, "yield_kNm": strength}}] * 2


@pytest.mark.parametrize(
    ("each", "within"),
    [
        (coupled(0.0, 500.0), 1e-12),
        (coupled(1e6, 0.0), 1e-12),
        (coupled(1e6, 1e-8), 1e-6),
        ([{"bending_stiffness_kNm2": 1e18}] * 3, 1e-6),
        ([{"bending_stiffness_kNm2": 1e22}] * 3, 1e-9),
    ],
)
@pytest.mark.slow
def test_limits_that_give_the_shear_model(tower, el_centro, each, within):
    strengths, options = [1200.0, 900.0, 600.0], {"hardening": 0.02, "ratio": 0.0}
    plain, other = (
        only(response(tower(strengths, each=keys, **options), el_centro, substeps=20)) for keys in ((), each)
    )
    assert plain["ductility"].max() > 2
    for name in ("drift_m", "shear_kN", "residual_drift_m"):
        assert other[name].values == pytest.approx(plain[name].values, rel=within, abs=within * 0.01)


def test_a_rigid_coupling_gives_equal_drift_angles(tower, el_centro):
    found = only(response(tower([1200.0, 900.0, 600.0], each=coupled(1e14, STRONG)), el_centro))
    assert found["drift_angle"].values == pytest.approx([found["drift_angle"].item(0)] * 3, rel=1e-6)
    assert found["ductility"].min() > 1
    # Without a moment at the foot, the storeys' own springs bear the whole overturning moment.
    assert found["overturning_kNm"][0] == pytest.approx(4.0 * (1200 + 900 + 600), rel=1e-6)


def test_a_storey_damper_equals_the_same_damping_ratio(tower, el_centro):
    dashpot = 2 * 0.1 * np.sqrt(MASS * STIFFNESS) / 1000
    damper = only(
        response(tower([400.0], ratio=0.0, each=[{"damper_kNs_m": dashpot}]), el_centro, substeps=40)
    )
    period = 2 * np.pi * np.sqrt(MASS / STIFFNESS)
    oscillator = ductility_spectrum(
        el_centro, [period], rule="bilinear", strength=0.4, damping=0.1, substeps=40
    )
    assert damper["drift_m"].item() == pytest.approx(oscillator["peak_displacement_m"].item(), rel=1e-7)
    assert damper["damper_force_kN"].item() == pytest.approx(dashpot * oscillator["peak_velocity_m_s"].item())
    assert damper["shear_kN"].item() == pytest.approx(400.0)
