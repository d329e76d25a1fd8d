"""Oscillators against textbook values, closed forms and other solvers."""

import json

import numpy as np
import pytest
from scipy import signal

from ground_motions import Record, read, scale
from simsys.analysis.sdof.spectra import ductility_spectrum, elastic_spectrum, strength_spectrum
from simsys.units import G

INCH = 0.0254


@pytest.fixture(scope="module")
def elastic_demand():
    spectrum = elastic_spectrum("el-centro-ns", [0.5, 1.0])["pseudo_acceleration_m_s2"] / G
    return dict(zip([0.5, 1.0], spectrum.values[0], strict=True))


@pytest.mark.parametrize(
    ("beta", "yield_force", "expected"),
    [
        (1 / 4, 1e3, "0.0437 0.2326 0.6121 1.0825 1.4309 1.4231 0.9622 0.1908 -0.6044 -1.1442"),
        (1 / 6, 1e3, "0.0300 0.2193 0.6166 1.1130 1.4782 1.4625 0.9514 0.1273 -0.6954 -1.2208"),
        (1 / 4, 7.5, "0.0437 0.2326 0.6121 1.1143 1.6214 1.9891 2.0951 1.9240 1.5602 1.1415"),
    ],
)
def test_chopras_half_sine_pulse(beta, yield_force, expected):
    mass, time = 0.2533, np.arange(11) / 10
    pulse = Record(np.where(time < 0.6, -10 * np.sin(np.pi * time / 0.6) / mass, 0), 0.1, unit="m/s2")
    run = ductility_spectrum(
        pulse,
        2 * np.pi * np.sqrt(mass / 10),
        rule="bilinear",
        strength=yield_force / mass / G,
        damping=0.1592 / (2 * np.sqrt(10 * mass)),  # the book rounds c to four digits
        beta=beta,
        substeps=1,
        histories=True,
    )
    assert run["displacement_m"].values.ravel()[1:] == pytest.approx(
        np.array(expected.split(), float), abs=1e-4
    )


def test_chopras_elastic_spectrum():
    found = elastic_spectrum("el-centro-ns", [0.5, 1, 2], damping=0.02)["peak_displacement_m"] / INCH
    assert found.values.ravel() == pytest.approx([2.687, 5.97, 7.47], rel=0.002)


def test_chopras_elastoplastic_ductilities(elastic_demand):
    strengths = elastic_demand[0.5] * np.array([0.5, 0.25, 0.125])
    found = ductility_spectrum("el-centro-ns", 0.5, rule="bilinear", strength=strengths)
    assert found["ductility"].values.ravel() == pytest.approx([1.446, 3.108, 7.350], rel=0.003)


def test_chopras_strengths_for_ductility(elastic_demand):
    found = strength_spectrum("el-centro-ns", 0.5, rule="bilinear", ductility=[1, 4, 8])
    assert found["strength"].values.ravel() / elastic_demand[0.5] == pytest.approx(
        [1, 0.1954, 0.1203], rel=0.003
    )


def test_the_largest_of_three_roots_is_returned(elastic_demand):
    found = strength_spectrum("el-centro-ns", 1.0, rule="bilinear", ductility=1.5)
    assert found["strength"].item() / elastic_demand[1.0] == pytest.approx(0.685, abs=0.005)
    assert found["peak_displacement_m"].item() / found["reference_displacement_m"].item() == pytest.approx(
        1.5, 1e-3
    )


def test_spectra_of_a_separate_solver(checks):
    record = scale(read("el-centro-ns")[0], pga="0.3g")
    for row in json.loads((checks / "spectra.json").read_text())["rows"]:
        found = ductility_spectrum(record, row["period_s"], rule=row["rule"], strength=row["strength"])
        assert found["ductility"].item() == pytest.approx(row["ductility"], rel=0.01), row


def test_peaks_of_opensees(checks):
    stored = json.loads((checks / "oscillators.json").read_text())
    for row in stored["rows"]:
        case = {name: row[name] for name in ("rule", "strength", "damping_kind")}
        case["parameters"] = {"post_yield_ratio": row["post_yield_ratio"]}
        for substeps, within in ((stored["substeps"], 1e-4), (None, 0.01)):
            found = ductility_spectrum("el-centro-ns", row["period_s"], substeps=substeps, **case)
            assert found["peak_displacement_m"].item() == pytest.approx(row["peak_displacement_m"], within), (
                row
            )


@pytest.mark.parametrize(("period", "damping"), [(0.05, 0.05), (0.3, 0.0), (0.7, 0.3), (8.0, 0.02)])
def test_elastic_peaks_equal_the_exact_solution(period, damping):
    record = read("el-centro-ns")[0]
    omega, time = 2 * np.pi / period, np.arange(0, 40 * 600) * record.dt / 40
    record = Record(record.acceleration[:601], record.dt, unit="m/s2")
    restoring = [-(omega**2), -2 * damping * omega]
    system = signal.StateSpace(
        [[0, 1], restoring], [[0], [-1]], [[1, 0], [0, 1], restoring], np.zeros((3, 1))
    )
    exact = abs(signal.lsim(system, np.interp(time, record.time, record.acceleration), time)[1]).max(axis=0)
    found = elastic_spectrum(record, period, damping=damping)
    names = ("peak_displacement_m", "peak_velocity_m_s", "peak_acceleration_m_s2")
    assert [found[name].item() for name in names] == pytest.approx(exact, rel=0.005)
    assert found["pseudo_velocity_m_s"].item() == pytest.approx(omega * exact[0], rel=0.005)


def test_a_suddenly_applied_acceleration_gives_twice_the_static_displacement():
    found = elastic_spectrum(Record(np.ones(200), 0.01, unit="m/s2"), 0.5, damping=0)
    assert found["pseudo_acceleration_m_s2"].item() == pytest.approx(2, rel=1e-3)


def test_a_suddenly_applied_acceleration_on_an_elastoplastic_spring():
    # Work balance to the first stop: p u = Qy (u - dy/2). The spring then stays elastic.
    found = ductility_spectrum(
        Record(np.full(300, -0.75), 0.01, unit="g"), 0.5, rule="bilinear", strength=1.0, damping=0
    )
    dy = G / (4 * np.pi) ** 2
    assert found["ductility"].item() == pytest.approx(2, rel=2e-3)
    assert found["residual_displacement_m"].item() == pytest.approx(dy, rel=3e-3)
    assert found["hysteretic_energy_J_kg"].item() == pytest.approx(G * dy, rel=3e-3)


@pytest.mark.parametrize("kind", ["constant", "tangent"])
def test_free_decay_measures_the_stated_damping(kind):
    kick = Record(np.eye(1, 3000, 1)[0], 0.001, unit="m/s2")
    run = ductility_spectrum(
        kick, 0.5, rule="d-tri", strength=9, damping=0.03, damping_kind=kind, histories=True
    )
    motion = run["displacement_m"].values.ravel()
    crests = motion[signal.find_peaks(motion)[0]]
    decrement = np.log(crests[0] / crests[4]) / 4
    assert decrement / np.hypot(2 * np.pi, decrement) == pytest.approx(0.03, rel=1e-3)


@pytest.mark.parametrize("dt", [0.02, 0.05])
def test_very_stiff_oscillators_follow_the_ground(dt):
    record = Record(read("el-centro-ns")[0].acceleration, dt, unit="m/s2")
    found = elastic_spectrum(record, [0, 0.01])["peak_acceleration_m_s2"].values.ravel()
    assert found == pytest.approx([record.pga, record.pga], rel=0.01)
    solved = strength_spectrum(record, 0.01, rule="bilinear", ductility=4)
    assert solved["ductility_reached"].item() == pytest.approx(4, rel=0.01)
    run = ductility_spectrum(record, 0.002, rule="elastic", strength=1, histories=True)
    assert run["acceleration_m_s2"].values.ravel()[1:] == pytest.approx(record.acceleration[1:], abs=0.02)
