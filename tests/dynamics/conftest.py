import numpy as np
import pytest

from ground_motions import read, scale
from hysteresis.rules import RULES
from simsys.building.building import Building
from simsys.inputs.schema import validate


@pytest.fixture(scope="session")
def el_centro():
    return scale(read("el-centro-ns")[0], pga="0.5g")


@pytest.fixture(scope="session")
def tower():
    """A building of bilinear storeys 4 m high and 1000 kN heavy. `each` adds keys to each storey's x."""

    def build(
        strengths, *, stiffness=2e5, hardening=0.0, each=(), springs=(), damping="mass", ratio=0.03, **keys
    ):
        storeys = []
        for index, strength in enumerate(strengths):
            spring = {"rule": "bilinear", "stiffness_kN_m": stiffness, "yield_kN": strength}
            spring |= {"post_yield_ratio": hardening} | (springs[index] if index < len(springs) else {})
            along = {"spring": [spring]} | (each[index] if index < len(each) else {})
            storeys.append({"height_m": 4.0, "weight_kN": 1000.0, "x": along})
        return validate(Building, {"storey": storeys, "damping": {"ratio": ratio, "kind": damping}} | keys)

    return build


def _random_spring(random, rule, stiffness, strength, may_fail):
    spring = {"rule": rule, "stiffness_kN_m": stiffness * random.uniform(0.3, 1.7)}
    spring["yield_kN"] = strength * random.uniform(0.3, 1.7)
    takes = RULES[rule].defaults
    if "cracking_ratio" in takes:
        spring |= {
            "cracking_kN": spring["yield_kN"] * random.uniform(0.2, 0.7),
            "alpha_y": random.uniform(0.15, 0.7),
        }
    if "post_yield_ratio" in takes:
        spring["post_yield_ratio"] = float(random.choice([0.0, 0.001, 0.03]))
    if may_fail:
        spring["failure"] = {
            "drift_angle": random.uniform(0.002, 0.02),
            "slope_ratio": 10 ** random.uniform(-2, 0.3),
            "residual_ratio": float(random.choice([0.0, 0.2, 0.6])),
        }
    else:  # out of reach, so that the same kernel serves
        spring["failure"] = {"drift_m": 100.0, "slope_ratio": 1.0, "residual_ratio": 1.0}
    return spring


@pytest.fixture(scope="session")
def random_building():
    """A valid building of any type. Every one has all the rules, so that few kernels serve them all."""

    def build(seed):
        random = np.random.default_rng(seed)
        count, kind = int(random.integers(3, 11)), ("shear", "flexure-shear", "bending-shear")[seed % 3]
        rules = random.permutation([*RULES, *random.choice(list(RULES), random.integers(0, 8))]).tolist()
        strength, drift = random.uniform(0.1, 0.8), 10 ** random.uniform(-2.3, -1.3)
        storeys = []
        for index in range(count):
            own, carried = rules[index::count], 4000.0 * (count - index)
            sizes = carried / drift / len(own), carried * strength / len(own)
            along = {
                "spring": [
                    _random_spring(random, rule, *sizes, rule == rules[0] or random.random() < 0.2)
                    for rule in own
                ]
            }
            along["damper_kNs_m"] = float(random.choice([0.0, 0.0, 2000.0]))
            if kind == "flexure-shear" and index < count - 1:
                along["coupling"] = {
                    "rule": "takeda",
                    "stiffness_kNm_rad": carried / drift * 10 ** random.uniform(-1, 5),
                    "yield_kNm": carried * strength * 10 ** random.uniform(-1, 1),
                }
            if kind == "bending-shear":
                along["bending_stiffness_kNm2"] = 4000.0 * count**3 / drift * 10 ** random.uniform(0.3, 3)
            storeys.append(
                {"height_m": random.uniform(2.8, 5), "weight_kN": random.uniform(2000, 6000), "x": along}
            )
        kinds = ["mass", "initial-stiffness", "tangent-stiffness", "rayleigh", "modal"]
        keys = {"damping": {"ratio": float(random.choice([0.01, 0.03])), "kind": str(random.choice(kinds))}}
        if kind == "shear" or random.random() < 0.3:
            soil = {
                "sway_stiffness_kN_m": 2e4 * count / drift,
                "rocking_stiffness_kNm_rad": 4e4 * count**3 / drift,
            }
            keys["base"] = {"weight_kN": 5000.0, "x": soil | {"sway_damper_kNs_m": 1e4}}
        return validate(Building, {"storey": storeys, "p_delta": bool(random.random() < 0.5)} | keys)

    return build
