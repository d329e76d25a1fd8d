"""Dampers against closed forms. They are tiny beside their storey, whose drift then stays a sine."""

import math

import numpy as np
import pytest

import simsys
from ground_motions import Record

pytestmark = pytest.mark.slow  # for its own compiled kernel

G, MASS_T, FREQUENCY, SAMPLES = 9.80665, 1e8, 2 * math.pi, 400
LAWS = {
    "linear": {"kind": "linear", "coefficient_kNs_m": 3000.0},
    "maxwell": {"kind": "linear", "coefficient_kNs_m": 3000.0, "stiffness_kN_m": 25_000.0},
    "oil": {"kind": "oil", "coefficient_kNs_m": 9000.0, "relief_kN": 300.0, "post_relief_ratio": 0.05},
    "power": {"kind": "power", "force_kN": 800.0, "exponent": 0.4},
    "nearly friction": {"kind": "power", "force_kN": 800.0, "exponent": 0.1},
    "square": {"kind": "power", "force_kN": 800.0, "exponent": 2.0},
    "flywheel": {"kind": "inerter", "inertance_t": 200.0},
    "tuned": {
        "kind": "inerter",
        "inertance_t": 200.0,
        "coefficient_kNs_m": 900.0,
        "stiffness_kN_m": 12_000.0,
    },
}
STIFF = ("linear", "oil", "power", "nearly friction", "flywheel")
EVERY_LAW = [{"name": name, **keys} for name, keys in LAWS.items()]


def one_storey(mass_t, period, dampers, ratio=0.5):
    spring = {"rule": "elastic", "stiffness_kN_m": mass_t * (2 * math.pi / period) ** 2}
    storey = {"height_m": 10.0, "weight_kN": mass_t * G, "x": {"spring": [spring], "damper": dampers}}
    return simsys.Building(storey=[storey], damping={"ratio": ratio, "kind": "initial-stiffness"})


@pytest.fixture(scope="module")
def last_cycle():
    stiff = [{**LAWS[name], "name": f"stiff {name}", "stiffness_kN_m": 1e10} for name in STIFF]
    time = np.arange(12 * SAMPLES + 1) / SAMPLES
    ground = Record(3.0 * np.sin(FREQUENCY * time) * np.minimum(time / 2, 1) ** 2, 1 / SAMPLES, unit="m/s2")
    result = simsys.response(one_storey(MASS_T, 0.5, EVERY_LAW + stiff), ground, substeps=2, histories=True)
    (history,) = result.histories.values()
    return history.isel(time_s=slice(-SAMPLES - 1, None)).swap_dims(device="device_name")


def energy(cycle, name):
    work = cycle["device_energy_kJ"].sel(device_name=name).values
    return work[-1] - work[0]


def harmonic(values):
    return 2 * np.fft.rfft(np.ravel(values)[:-1])[1] / SAMPLES


def stiffness(cycle, name):
    return harmonic(cycle["device_force_kN"].sel(device_name=name)) / harmonic(cycle["drift_m"])


def test_a_linear_dampers_cycle_takes_pi_c_w_a_squared(last_cycle):
    amplitude = abs(harmonic(last_cycle["drift_m"]))
    assert energy(last_cycle, "linear") == pytest.approx(math.pi * 3000 * FREQUENCY * amplitude**2, rel=1e-4)


@pytest.mark.parametrize("name", ["power", "nearly friction", "square"])
def test_the_cycle_of_a_power_law(last_cycle, name):
    amplitude, power = abs(harmonic(last_cycle["drift_m"])), LAWS[name]["exponent"]
    shape = 2 * math.sqrt(math.pi) * math.gamma(1 + power / 2) / math.gamma(1.5 + power / 2)
    expected = shape * 800 * (FREQUENCY * amplitude) ** power * amplitude
    assert energy(last_cycle, name) == pytest.approx(expected, rel=2e-4)


def test_the_cycle_of_an_oil_damper(last_cycle):
    amplitude = abs(harmonic(last_cycle["drift_m"]))
    shut = 300 / 9000 / (FREQUENCY * amplitude)
    assert 0.1 < shut < 0.9
    share = 0.05 + 0.95 * 2 / math.pi * (math.asin(shut) + shut * math.sqrt(1 - shut**2))
    expected = share * math.pi * 9000 * FREQUENCY * amplitude**2
    assert energy(last_cycle, "oil") == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "element", "spring"),
    [
        ("maxwell", 3000j * FREQUENCY, 25_000),
        ("flywheel", -200 * FREQUENCY**2, np.inf),
        ("tuned", 900j * FREQUENCY - 200 * FREQUENCY**2, 12_000),
    ],
)
def test_storage_and_loss_stiffness(last_cycle, name, element, spring):
    assert stiffness(last_cycle, name) == pytest.approx(1 / (1 / element + 1 / spring), rel=2e-4)


def test_the_stroke_leaves_out_the_spring_in_series(last_cycle):
    own = last_cycle.sel(device_name="maxwell")
    speed = FREQUENCY * abs(harmonic(own["device_stroke_m"]))
    assert abs(harmonic(own["device_force_kN"])) == pytest.approx(3000 * speed, rel=1e-4)
    assert abs(own["device_velocity_m_s"]).max() == pytest.approx(speed, rel=1e-3)


@pytest.mark.parametrize("name", STIFF)
def test_a_stiff_spring_in_series_is_as_none(last_cycle, name):
    assert stiffness(last_cycle, f"stiff {name}") == pytest.approx(stiffness(last_cycle, name), rel=1e-3)


@pytest.mark.filterwarnings("ignore:.*far from the usual")
def test_an_inerter_lengthens_the_period_and_takes_no_load(shaking):
    idle = [{**keys, "name": name} for name, keys in LAWS.items()]  # keeps to the same compiled kernel
    inerter = {"kind": "inerter", "inertance_t": 0.44 * MASS_T}
    building = one_storey(MASS_T, 0.5, [inerter, *idle], ratio=0.06)
    assert simsys.modes(building)["period_s"].item() == pytest.approx(0.6, rel=1e-5)
    peaks = simsys.response(building, shaking, substeps=10).peaks
    same = simsys.response(one_storey(MASS_T, 0.6, idle, ratio=0.05), shaking, substeps=10).peaks
    assert peaks["drift_m"].item() == pytest.approx(same["drift_m"].item() / 1.44, rel=1e-4)
    assert peaks["energy_error"].item() < 1e-6


def test_a_linear_damper_equals_the_storeys_dashpot(shaking):
    building = one_storey(MASS_T, 0.5, EVERY_LAW, ratio=0.02)
    added = building.replace({"storey.1.x.damper.linear.coefficient_kNs_m": 3e8 + 3000})
    one, other = (
        simsys.response(each, shaking, substeps=5).peaks
        for each in (added, building.replace({"storey.1.x.damper_kNs_m": 3e8}))
    )
    for name in ("drift_m", "acceleration_m_s2", "damper_force_kN", "total_shear_kN"):
        assert one[name].item() == pytest.approx(other[name].item(), rel=1e-6)
