"""Soil, P-delta, dampers, bending or K_B and each kind of damping at once, against a state-space solution."""

import numpy as np
import pytest
from scipy.linalg import block_diag, eigh
from scipy.signal import lsim

from simsys.building.building import Building
from simsys.design.dynamics import response

G = 9.80665
HEIGHTS, WEIGHTS = np.array([5.0, 3.0, 4.0]), np.array([3000.0, 2500.0, 1500.0])
SHEAR, DAMPERS = np.array([4e5, 5e5, 2e5]), np.array([1500.0, 0.0, 700.0])
RIGIDITY, COUPLING, RATIO = 4e7, 3e6, 0.03
SOIL = {
    "sway_stiffness_kN_m": 1e6,
    "rocking_stiffness_kNm_rad": 9e7,
    "sway_damper_kNs_m": 8e3,
    "rocking_damper_kNms_rad": 2e5,
    "rotary_inertia_t_m2": 5000.0,
}
BASE = {"weight_kN": 2000.0}
LEVELS, DIFFERENCE = np.cumsum(HEIGHTS), np.eye(3) - np.eye(3, k=-1)


def building_of(model, kind):
    storeys = []
    for index in range(3):
        spring = {"rule": "bilinear", "stiffness_kN_m": SHEAR[index], "yield_kN": 1e6}
        along = {"spring": [spring], "damper_kNs_m": DAMPERS[index]}
        if model == "bending-shear":
            along["bending_stiffness_kNm2"] = RIGIDITY
        elif index < 2:
            along["coupling"] = {"rule": "bilinear", "stiffness_kNm_rad": COUPLING, "yield_kNm": 1e7}
        storeys.append({"height_m": HEIGHTS[index], "weight_kN": WEIGHTS[index], "y": along})
    damping = {"ratio": RATIO, "kind": kind}
    return Building(storey=storeys, damping=damping, p_delta=True, base=BASE | {"y": SOIL})


def fixed_base_stiffness(model):
    """On the floors' displacements. A cantilever's flexibility is a^2 (3b - a)/(6 EI)."""
    springs = DIFFERENCE.T @ np.diag(SHEAR) @ DIFFERENCE
    if model == "bending-shear":
        low, high = np.minimum.outer(LEVELS, LEVELS), np.maximum.outer(LEVELS, LEVELS)
        return np.linalg.inv(np.linalg.inv(springs) + low**2 * (3 * high - low) / (6 * RIGIDITY))
    kinks = np.diff(DIFFERENCE / HEIGHTS[:, None], axis=0)
    return springs + COUPLING * kinks.T @ kinks


def fixed_base_damping(kind, mass, stiffness):
    squares, shapes = eigh(stiffness, mass)
    first, second, _ = frequencies = np.sqrt(squares)
    return {
        "mass": 2 * RATIO * first * mass,
        "rayleigh": 2 * RATIO * (first * second * mass + stiffness) / (first + second),
        "modal": mass @ shapes @ np.diag(2 * RATIO * frequencies) @ shapes.T @ mass,
    }.get(kind, 2 * RATIO / first * stiffness)


@pytest.mark.parametrize("model", ["bending-shear", "flexure-shear"])
@pytest.mark.parametrize("kind", ["mass", "initial-stiffness", "tangent-stiffness", "rayleigh", "modal"])
def test_every_storey_peak_is_that_of_the_state_space_solution(el_centro, model, kind):
    """The unknowns here are the floors' whole displacements, the sway and the rocking."""
    record = el_centro.replace(acceleration=el_centro.acceleration[:200])
    floors, stiffness = np.diag(WEIGHTS / G), fixed_base_stiffness(model)
    strained = np.column_stack([np.eye(3), -np.ones(3), -LEVELS])
    drift, lean = DIFFERENCE @ strained, np.column_stack([DIFFERENCE, [-1, 0, 0], np.zeros(3)])
    sway, rocking, sway_damper, rocking_damper, rotary_inertia = SOIL.values()
    k = strained.T @ stiffness @ strained + np.diag([0, 0, 0, sway, rocking])
    k -= lean.T @ np.diag(np.cumsum(WEIGHTS[::-1])[::-1] / HEIGHTS) @ lean
    c = strained.T @ fixed_base_damping(kind, floors, stiffness) @ strained
    c += drift.T @ np.diag(DAMPERS) @ drift + np.diag([0, 0, 0, sway_damper, rocking_damper])
    m = block_diag(floors, BASE["weight_kN"] / G, rotary_inertia)
    state = np.block([[np.zeros((5, 5)), np.eye(5)], [-np.linalg.solve(m, np.hstack([k, c]))]])
    load = np.array([[0, 0, 0, 0, 0, -1, -1, -1, -1, 0.0]]).T
    times = np.arange(199 * 20 + 1) * record.dt / 20
    ground = np.interp(times, np.arange(200) * record.dt, record.acceleration)
    motion = lsim((state, load, np.eye(10), np.zeros((10, 1))), ground, times)[1]
    u, v = motion[:, :5], motion[:, 5:]
    forces = u @ (stiffness @ strained).T
    expected = {
        "displacement_m": u[:, :3],
        "drift_m": u @ drift.T,
        "shear_kN": forces @ np.tril(np.ones((3, 3))),
        "overturning_kNm": forces @ np.tril(LEVELS[:, None] - (LEVELS - HEIGHTS)),
        "damper_force_kN": v @ drift.T * DAMPERS,
        "acceleration_m_s2": motion @ state[5:8].T,
    }
    peaks = response(building_of(model, kind), record).peaks
    for name, values in expected.items():
        assert peaks[name].values[0, 0] == pytest.approx(abs(values).max(axis=0), rel=2e-3), name
    assert peaks["residual_drift_m"].values == pytest.approx(0, abs=1e-7)
