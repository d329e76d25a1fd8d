"""Writes tests/checks/unequal_paths.json: OpenSees with unequal strengths. Needs the `bench` extra."""

import json
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

PATH = [3, -3, 12, 8, 0, -6, -12, 0, 12, -9, 18, 15, -20, 25]
KEYS = {"stiffness": 0.5, "yield_force": 3.0, "negative_ratio": 0.6}
POSITIVE, NEGATIVE = (3, 6, 6, 606), (-1.8, -3.6, -4.8, -603.6)
MATERIALS = [
    ("bilinear", {}, ("ElasticPP", 1, 0.5, 6, -3.6)),
    ("clough", {"post_yield_ratio": 0.01}, ("Hysteretic", 1, *POSITIVE, *NEGATIVE, 1, 1, 0, 0, 0.4)),
]


def forces(material):
    ops.wipe()
    ops.uniaxialMaterial(*material[:2], *map(float, material[2:]))
    ops.testUniaxialMaterial(1)
    for start, end in zip([0, *PATH], PATH, strict=False):
        for strain in np.linspace(start, end, 200)[1:]:
            ops.setStrain(float(strain))
        yield round(ops.getStress(), 9)


if __name__ == "__main__":
    cases = [
        {"rule": rule, "keys": KEYS | keys, "forces": list(forces(each))} for rule, keys, each in MATERIALS
    ]
    stored = {"source": f"OpenSees {ops.version()}", "path": PATH, "cases": cases}
    (Path(__file__).parents[1] / "checks" / "unequal_paths.json").write_text(json.dumps(stored) + "\n")
