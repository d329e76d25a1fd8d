"""Writes tests/checks/oscillators.json: peaks under el-centro-ns from OpenSees. Needs the `bench` extra."""

import json
from importlib.metadata import version
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

from ground_motions import read

G = 9.80665
SUBSTEPS = 100


def material(rule, k, strength, hardening):
    qy = strength * G
    if rule == "bilinear":
        return "Steel01", qy, k, hardening
    if rule == "trilinear":
        dy = 2 * qy / k
        return "MultiLinear", qy / 3 / k, qy / 3, dy, qy, 1001 * dy, qy + 1000 * dy * hardening * k
    dy = qy / k
    side = qy, dy, qy + 1000 * dy * hardening * k, 1001 * dy
    return "Hysteretic", *side, *(-value for value in side), 1.0, 1.0, 0.0, 0.0, 0.4


def peak_displacement(record, rule, period, strength, hardening, damping_kind, substeps):
    omega = 2 * np.pi / period
    name, *arguments = material(rule, omega**2, strength, hardening)
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial(name, 1, *arguments)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1, "-doRayleigh", 1)
    ops.rayleigh(*((0.1 * omega, 0, 0, 0) if damping_kind == "constant" else (0, 0, 0, 0.1 / omega)))
    ops.timeSeries("Path", 1, "-dt", record.dt, "-values", *record.acceleration.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.system("FullGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-13, 50)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    peak = 0.0
    for _ in range((record.samples - 1) * substeps):
        assert ops.analyze(1, record.dt / substeps) == 0
        peak = max(peak, abs(ops.nodeDisp(2, 1)))
    return peak


def expected_peak(record, *case):
    peak = peak_displacement(record, *case, SUBSTEPS)
    if case[-1] == "constant":
        return peak
    # OpenSees' tangent damping lags by a step. Richardson's extrapolation removes that error of first order.
    return 2 * peak_displacement(record, *case, 8 * SUBSTEPS) - peak_displacement(record, *case, 4 * SUBSTEPS)


if __name__ == "__main__":
    (record,) = read("el-centro-ns")
    keys = ("rule", "period_s", "strength", "post_yield_ratio", "damping_kind")
    cases = [("bilinear", 0.2, 0.1, 0.2, "constant")] + [
        (rule, period, 0.15, 0.02, kind)
        for rule in ("bilinear", "trilinear", "clough")
        for period, kind in ((0.3, "constant"), (0.8, "constant"), (0.3, "tangent"))
    ]
    rows = [
        dict(zip(keys, case, strict=True), peak_displacement_m=round(expected_peak(record, *case), 8))
        for case in cases
    ]
    head = f'{{"peer": "OpenSeesPy {version("openseespy")}", "substeps": {SUBSTEPS}, "rows": [\n'
    text = head + ",\n".join(map(json.dumps, rows)) + "\n]}\n"
    (Path(__file__).parents[1] / "checks" / "oscillators.json").write_text(text)
