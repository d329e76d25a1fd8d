"""Writes tests/checks/rule_paths.json: forces along random paths from OpenSees and asva.

Needs the `bench` extra, and `pip install --no-deps asva`, whose own pins no longer install.
"""

import json
from importlib.metadata import version
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from asva.restoring_force.Takeda import Takeda

FRAME = {
    "stiffness": 1.0,
    "cracking_force": 1.0,
    "yield_force": 3.0,
    "alpha_y": 0.5,
    "post_yield_ratio": 0.01,
}
BILINEAR = {"stiffness": 0.5, "yield_force": 3.0, "post_yield_ratio": 0.02}
FAR = (1006.0, 13.0)  # a point on the third line


def follow(force_at, corners, step):
    """The force at each corner, reached in small steps, which the peers need."""
    forces, here = [], 0.0
    for corner in corners:
        for displacement in np.linspace(here, corner, int(abs(corner - here) / step) + 2)[1:]:
            force = force_at(float(displacement))
        forces.append(round(force, 9))
        here = corner
    return forces


def opensees(material, *arguments):
    ops.wipe()
    ops.uniaxialMaterial(material, 1, *arguments)
    ops.testUniaxialMaterial(1)

    def force_at(displacement):
        ops.setStrain(displacement)
        return ops.getStress()

    return force_at


def asva_takeda():
    spring = Takeda(0, 1, 1.0, 0.4, 0.01, 1.0, 3.0)

    def force_at(displacement):
        spring.step(displacement)
        return spring.force

    return force_at


def cases():
    rng = np.random.default_rng(7)
    path = np.round(rng.normal(size=60) * np.linspace(1, 14, 60), 2).tolist()
    clough = (3.0, 6.0, *FAR[::-1], -3.0, -6.0, -FAR[1], -FAR[0], 1.0, 1.0, 0.0, 0.0, 0.4)
    for rule, shape, material in (
        ("bilinear", BILINEAR, ("Steel01", 3.0, 0.5, 0.02)),
        ("trilinear", FRAME, ("MultiLinear", 1.0, 1.0, 6.0, 3.0, *FAR)),
        ("origin-oriented", FRAME, ("OriginCentered", 1.0, 1.0, 3.0, 6.0, *FAR[::-1])),
        ("clough", BILINEAR, ("Hysteretic", *clough)),
    ):
        peer = f"OpenSeesPy {version('openseespy')} {material[0]}"
        forces = follow(opensees(*material), path, 0.01)
        yield {
            "peer": peer,
            "spring": {"rule": rule, **shape},
            "abs_tol": 1e-7,
            "path": path,
            "forces": forces,
        }
    # asva keeps only the first turning point of nested inner loops, so these paths nest one deep.
    for path in (
        [4, -2, 5, -5.5, 2, 9, 7, 8, -8, 3, -15, -4, -9, 20, 1, 12, -30, 25],
        [-14, -9, -16, -2, 3, 10, -5, 6, -20, 18, -1, 8, 5, 22],
    ):
        forces = follow(asva_takeda(), path, 1e-4)
        peer = f"asva {version('asva')} Takeda"
        yield {
            "peer": peer,
            "spring": {"rule": "takeda", **FRAME},
            "abs_tol": 5e-4,
            "path": path,
            "forces": forces,
        }


if __name__ == "__main__":
    rows = ",\n".join(json.dumps(case) for case in cases())
    (Path(__file__).parents[1] / "checks" / "rule_paths.json").write_text(f'{{"cases": [\n{rows}\n]}}\n')
