"""Writes tests/checks/soil_and_p_delta.json from plane OpenSees models. Needs the `bench` extra.

The storeys are links under real gravity on a base node with soil springs, unlike our own assembly.
"""

import json
import tomllib
from importlib.metadata import version
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

from ground_motions import read, scale

G = 9.80665
SUBSTEPS = 200  # it sees the ends of the steps alone, and an acceleration peaks at a corner between them
RIGID = 1e13  # kN/m and kN m/rad
CHECKS = Path(__file__).parents[1] / "checks"
SOIL = {
    "sway_stiffness_kN_m": 1.5e6,
    "sway_damper_kNs_m": 2e4,
    "rocking_stiffness_kNm_rad": 2e8,
    "rocking_damper_kNms_rad": 1e6,
}
BASE = {"weight_kN": 6000.0, "x": SOIL | {"rotary_inertia_t_m2": 4e4}}
ROCKING = {"x": {key: value for key, value in SOIL.items() if "rocking" in key}}
INITIAL = {"ratio": 0.03, "kind": "initial-stiffness"}
UNDAMPED = {"ratio": 0.0, "kind": "mass"}
CASES = {
    "p-delta": ("tangent-damping.toml", {"damping": INITIAL, "p_delta": True}),
    "sway-rocking": ("tangent-damping.toml", {"damping": INITIAL, "base": BASE}),
    "rocking without inertia": ("tangent-damping.toml", {"damping": INITIAL, "base": ROCKING}),
    "sway-rocking and p-delta": ("tangent-damping.toml", {"damping": INITIAL, "base": BASE, "p_delta": True}),
    "bending-shear on soil": ("bending-shear.toml", {"damping": UNDAMPED, "base": BASE, "p_delta": True}),
}


def analyse_by(kind, *integrator):
    ops.wipeAnalysis()
    ops.system("FullGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-11, 100)
    ops.algorithm("Newton")
    ops.integrator(*integrator)
    ops.analysis(kind)


def build(building, per_stiffness):
    """Node 1 is the base and node 1 + i floor i, in kN, m and t. Material 10 i is storey i's spring."""
    base = building.get("base", {})
    soil = base.get("x", {})
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(0, 0.0, 0.0)
    ops.node(1, 0.0, 0.0, "-mass", base.get("weight_kN", 0.0) / G, 0.0, soil.get("rotary_inertia_t_m2", 0.0))
    ops.fix(0, 1, 1, 1)
    ops.fix(1, int("sway_stiffness_kN_m" not in soil), 1, int("rocking_stiffness_kNm_rad" not in soil))
    ops.uniaxialMaterial(
        "Elastic", 1, soil.get("sway_stiffness_kN_m", 1.0), soil.get("sway_damper_kNs_m", 0.0)
    )
    ops.uniaxialMaterial(
        "Elastic", 2, soil.get("rocking_stiffness_kNm_rad", 1.0), soil.get("rocking_damper_kNms_rad", 0.0)
    )
    ops.uniaxialMaterial("Elastic", 3, RIGID)
    ops.element("zeroLength", 0, 0, 1, "-mat", 1, 2, "-dir", 1, 3)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    level = 0.0
    for number, storey in enumerate(building["storey"], 1):
        height, (spring,), tag = storey["height_m"], storey["x"]["spring"], 10 * number
        level += height
        ops.node(number + 1, 0.0, level, "-mass", storey["weight_kN"] / G, 0.0, 0.0)
        ops.load(number + 1, 0.0, -storey["weight_kN"], 0.0)
        stiffness, rigidity = spring["stiffness_kN_m"], storey["x"].get("bending_stiffness_kNm2")
        ops.uniaxialMaterial("Steel01", tag, spring["yield_kN"], stiffness, spring["post_yield_ratio"])
        if rigidity:
            ops.uniaxialMaterial("Elastic", tag + 1, 12 * rigidity / height**3)
            ops.uniaxialMaterial("Series", tag + 2, tag, tag + 1)
        else:
            ops.uniaxialMaterial("Elastic", tag + 1, 0.0, per_stiffness * stiffness)
            ops.uniaxialMaterial("Parallel", tag + 2, tag, tag + 1)
        ops.uniaxialMaterial("Elastic", tag + 3, rigidity / height if rigidity else 100 * RIGID)
        leaning = ("-pDelta", 0.0, 0.0) if building.get("p_delta") else ()
        ops.element(
            "twoNodeLink", number, number, number + 1, "-mat", 3, tag + 2, tag + 3, "-dir", 1, 2, 3, *leaning
        )
    analyse_by("Static", "LoadControl", 1.0)
    assert ops.analyze(1) == 0
    ops.loadConst("-time", 0.0)
    return 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", 1)[0])


def shake(building, record):
    fixed = build({"storey": building["storey"]}, 0.0)
    period = build(building, building["damping"]["ratio"] * fixed / np.pi)
    ops.timeSeries("Path", 2, "-dt", record.dt, "-values", *record.acceleration.tolist())
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    analyse_by("Transient", "Newmark", 0.5, 0.25)
    heights = np.array([storey["height_m"] for storey in building["storey"]])
    nodes, peaks = range(1, len(heights) + 2), np.zeros((3, len(heights)))
    for step in range(1, (record.samples - 1) * SUBSTEPS + 1):
        assert ops.analyze(1, record.dt / SUBSTEPS) == 0
        moved = np.array([ops.nodeDisp(node, 1) for node in nodes])
        ground = np.interp(step / SUBSTEPS, np.arange(record.samples), record.acceleration)
        absolute = [ops.nodeAccel(node, 1) + ground for node in nodes[1:]]
        peaks = np.maximum(
            peaks, np.abs([np.diff(moved) + heights * ops.nodeDisp(1, 3), moved[1:], absolute])
        )
    names = "drift_m", "displacement_m", "acceleration_m_s2"
    return {"period_s": round(period, 6)} | dict(zip(names, peaks.round(7).tolist(), strict=True))


if __name__ == "__main__":
    record = scale(read("el-centro-ns")[0], pga="0.5g")
    rows = []
    for name, (file, changes) in CASES.items():
        building = tomllib.loads((CHECKS / "buildings" / file).read_text()) | changes
        rows.append({"case": name, "building": file, "changes": changes} | shake(building, record))
    head = f'{{"peer": "OpenSeesPy {version("openseespy")}", "substeps": {SUBSTEPS}, "rows": [\n'
    (CHECKS / "soil_and_p_delta.json").write_text(head + ",\n".join(map(json.dumps, rows)) + "\n]}\n")
