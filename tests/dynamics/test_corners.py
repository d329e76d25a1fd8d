"""What happens within a step: the jump of tangent damping, the peaks at corners, and a floor's own motion."""

import numpy as np
import pytest
import xarray as xr
from scipy.signal import lsim

from ground_motions import Record
from simsys.analysis import datasets
from simsys.analysis.mdof import integration, step_check
from simsys.design.dynamics import response
from simsys.errors import SimsysWarning
from simsys.units import G

pytestmark = pytest.mark.slow  # these compile kernels of their own

STRENGTHS = [1300.0, 1000.0, 600.0]
MASS = 1e6 / G


@pytest.fixture(scope="module")
def short(el_centro):
    return Record(el_centro.acceleration[:300], el_centro.dt, unit="m/s2")


def explicit(strengths, hardening, record, substeps, ratio=0.03, stiffness=2e8):
    """The `tower` with tangent damping, by semi-implicit Euler. Gives drifts and absolute accelerations."""
    n, dt = len(strengths), record.dt / substeps
    lead = 2 * ratio / (2 * np.sqrt(stiffness / MASS) * np.sin(np.pi / (4 * n + 2)))
    limits, slides, u, v = [each * 1e3 / stiffness for each in strengths], [0.0] * n, [0.0] * n, [0.0] * n
    times = np.arange((record.samples - 1) * substeps + 1) / substeps
    drifts, floors = [], []
    for ground in np.interp(times, np.arange(record.samples), record.acceleration).tolist():
        drift = [u[i] - (u[i - 1] if i else 0.0) for i in range(n)]
        forces = [0.0] * (n + 1)
        for i in range(n):
            slide = max(drift[i] - limits[i], min(drift[i] + limits[i], slides[i]))
            viscous = lead * (1.0 if slide == slides[i] else hardening) * (v[i] - (v[i - 1] if i else 0.0))
            forces[i], slides[i] = stiffness * (drift[i] - (1 - hardening) * slide + viscous), slide
        floors.append([(forces[i + 1] - forces[i]) / MASS for i in range(n)])
        drifts.append(drift)
        for i in range(n):
            v[i] += (floors[-1][i] - ground) * dt
            u[i] += v[i] * dt
    return np.array(drifts), np.array(floors)


def peak_sa(values, dt, period):
    w = 2 * np.pi / period
    system = [[0, 1], [-w * w, -0.1 * w]], [[0], [-1]], [[w * w, 0.1 * w]], [[0]]
    return abs(lsim(system, values, np.arange(len(values)) * dt)[1]).max()


def test_default_peaks_and_floor_spectra_match_an_explicit_solver(tower, short):
    drifts, floors = explicit(STRENGTHS, 0.05, short, 600)
    result = response(tower(STRENGTHS, hardening=0.05, damping="tangent-stiffness"), short, histories=True)
    assert result.peaks["substeps"].item() <= 20
    assert result.peaks["drift_m"].values[0, 0] == pytest.approx(abs(drifts).max(axis=0), rel=3e-3)
    assert result.peaks["acceleration_m_s2"].values[0, 0] == pytest.approx(abs(floors).max(axis=0), rel=5e-3)
    motion = result.floor_motion(2)
    for period in (0.05, 0.08):
        expected = peak_sa(floors[::6, 1], short.dt / 100, period)
        assert peak_sa(motion.acceleration, motion.dt, period) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("each", [{}, {"bending_stiffness_kNm2": 3e7}])
def test_tangent_damping_is_of_the_second_order(tower, short, each):
    building = tower(STRENGTHS, hardening=0.05, damping="tangent-stiffness", each=[each] * 3)
    coarse, fine, exact = (response(building, short, substeps=n).peaks for n in (8, 32, 512))
    errors = [abs(peaks["drift_m"] / exact["drift_m"] - 1).max() for peaks in (coarse, fine)]
    assert errors[1] < errors[0] / 10  # a quarter would be the first order
    assert coarse["acceleration_m_s2"].values == pytest.approx(exact["acceleration_m_s2"].values, rel=0.01)


@pytest.mark.parametrize("substeps", [5, 6, 7])
def test_the_jump_of_the_damping_force_is_met_between_steps(tower, substeps):
    """Under a sudden steady push, the floor's acceleration is largest just before yield: (Qy + c v)/m."""
    push, ratio, k, strength = 9.0, 0.2, 2e8, 5e5
    w = np.sqrt(k / MASS)
    t, wd = np.linspace(0, 0.05, 500_001), w * np.sqrt(1 - ratio**2)
    u = push / w**2 * (1 - np.exp(-ratio * w * t) * (np.cos(wd * t) + ratio * w / wd * np.sin(wd * t)))
    at_yield = t[(k * u > strength).argmax()]
    speed = push / wd * np.exp(-ratio * w * at_yield) * np.sin(wd * at_yield)
    building = tower([strength / 1e3], damping="tangent-stiffness", ratio=ratio)
    peaks = response(building, Record(np.full(8, -push), 0.007, unit="m/s2"), substeps=substeps).peaks
    assert peaks["acceleration_m_s2"].item() == pytest.approx(
        strength / MASS + 2 * ratio * w * speed, rel=1e-3
    )


def test_the_force_at_failure_is_met_between_steps(tower, short):
    fails = {"failure": {"drift_m": 0.003, "slope_ratio": 0.3, "residual_ratio": 0.8}}
    peaks = response(tower([1200.0, 900.0, 600.0], springs=[fails]), short, substeps=8).peaks
    assert peaks["shear_kN"].values[0, 0, 0] == pytest.approx(2e5 * 0.003, rel=1e-9)


def test_accelerations_that_do_not_settle_are_flagged(tower, short, monkeypatch):
    monkeypatch.setattr(step_check, "ACCELERATION_AGREEMENT", 1e-12)
    with pytest.warns(SimsysWarning, match="floor accelerations that still changed"):
        response(tower(STRENGTHS, damping="tangent-stiffness"), short)


def test_a_run_is_made_in_pieces_between_which_it_can_be_stopped(tower, short, monkeypatch):
    building, chances = tower(STRENGTHS, damping="tangent-stiffness"), []
    whole = response(building, short, substeps=7, histories=True)
    monkeypatch.setattr(integration, "ROWS_IN_A_CALL", 1)
    monkeypatch.setattr(integration, "stop_if_interrupted", lambda: chances.append(1))
    pieces = response(building, short, substeps=7, histories=True)
    assert len(chances) == 7 * (short.samples - 1)
    assert pieces.peaks.identical(whole.peaks)
    assert all(pieces.histories[key].identical(each) for key, each in whole.histories.items())


def test_the_quick_dataset_is_the_one_that_xarray_would_make():
    variables = {"a": (("name", "n"), [[1.0, 2.0]], {"units": "m"}), "b": ("n", np.array(["p", ""], object))}
    coordinates = {"name": np.array(["x"], object), "n": ("n", [3, 4], {"units": "s"}), "c": ("n", [0.5, 1])}
    quick, usual = (make(variables, coordinates, {"kind": "k"}) for make in (datasets.dataset, xr.Dataset))
    xr.testing.assert_identical(quick, usual)
    xr.testing.assert_identical(quick.sel(name="x", n=4), usual.sel(name="x", n=4))
    assert {name: each.dtype for name, each in quick.variables.items()} == {
        name: each.dtype for name, each in usual.variables.items()
    }
    with pytest.raises(ValueError, match="b has 1 along n"):
        datasets.dataset(variables | {"b": ("n", [1])}, coordinates, {})
