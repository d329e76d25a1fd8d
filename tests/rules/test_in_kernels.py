"""A spring with every option moves in both kernels as it does under central differences."""

import numpy as np
import pytest

import ground_motions
import simsys
from hysteresis import Spring

G, PERIOD, STRENGTH = 9.80665, 0.4, 0.25
OPTIONS = {"negative_ratio": 0.6, "cyclic_loss": 0.01, "slip_exponent": 0.7}
(WHOLE,) = ground_motions.read("el-centro-ns")
RECORD = ground_motions.Record(WHOLE.acceleration[:300], WHOLE.dt, unit="m/s2")


def storey(**keys):
    spring = {
        "rule": "takeda-slip",
        "stiffness_kN_m": (2 * np.pi / PERIOD) ** 2 * 100,
        "yield_kN": STRENGTH * G * 100,
    }
    storey = {"height_m": 4, "weight_kN": 100 * G, "x": {"spring": [spring | keys]}}
    return simsys.Building(damping={"ratio": 0.05, "kind": "mass"}, storey=[storey])


@pytest.fixture(scope="module")
def explicit():
    """The peak displacement, and the larger of the two sides' ductilities."""
    omega, h = 2 * np.pi / PERIOD, RECORD.dt / 20
    spring = Spring("takeda-slip", stiffness=omega**2, yield_force=STRENGTH * G, **OPTIONS)
    rule, c, path = spring.variant, 0.1 * omega * h / 2, [0.0, np.float64(0.0)]
    state = rule.at_rest(spring.skeleton, spring.settings)
    with np.errstate(all="ignore"):
        for ground in np.interp(np.arange(299 * 20) / 20, range(300), RECORD.acceleration):
            force, _, state = rule.respond(spring.skeleton, state, path[-1])
            path.append(((-ground - force) * h * h + 2 * path[-1] - (1 - c) * path[-2]) / (1 + c))
    assert -min(path) / 0.6 > 1.2 * max(max(path), -min(path))
    return max(max(path), -min(path)), -min(path) / (0.6 * spring.skeleton.dy)


@pytest.mark.slow
def test_an_oscillator(explicit):
    run = simsys.ductility_spectrum(RECORD, PERIOD, rule="takeda-slip", strength=STRENGTH, parameters=OPTIONS)
    assert [run["peak_displacement_m"].item(), run["ductility"].item()] == pytest.approx(explicit, rel=0.005)


@pytest.mark.slow
def test_a_storey(explicit):
    peaks = simsys.response(storey(**OPTIONS), RECORD).peaks
    assert [peaks["drift_m"].item(), peaks["ductility"].item()] == pytest.approx(explicit, rel=0.005)
    assert peaks["spring_ductility"].item() == pytest.approx(explicit[1], rel=0.005)


def test_a_pushover_finds_each_senses_own_strength_yield_and_failure():
    failure = {"drift_m": 0.03, "slope_ratio": 0.2, "residual_ratio": 0.5}
    pushed = simsys.pushover(storey(**OPTIONS, failure=failure))
    yield_drift = STRENGTH * G / (0.5 * (2 * np.pi / PERIOD) ** 2)
    for sense, size in (("positive", 1), ("negative", 0.6)):
        case = pushed.case("x", sense)
        assert abs(case["capacity_kN"].item()) == pytest.approx(size * STRENGTH * G * 100)
        assert abs(case["shear_kN"]).values[-1].item() == pytest.approx(0.5 * size * STRENGTH * G * 100)
        assert case["ductility"].values.ravel() == pytest.approx(
            abs(case["drift_m"].values.ravel()) / (size * yield_drift)
        )
