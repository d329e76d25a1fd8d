"""A default run of buildings with devices, beside OpenSeesPy at equal accuracy. Needs the `bench` extra.

    OMP_NUM_THREADS=1 python benchmarks/devices.py

The peer takes the longest of its trial steps at which its drifts are as near to the converged ones as ours
are, and is then timed in its fastest way: one `analyze` call that records nothing.
"""

import time
from functools import partial
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from opensees_peer import shake

from ground_motions import read, scale
from simsys import modes, read_building, response
from simsys.units import KILO, G

BUILDINGS = Path(__file__).parents[1] / "tests" / "devices" / "references"
RECORD = scale(read("el-centro-ns")[0], pga="0.5g")
PEER_SUBSTEPS = (1, 2, 3, 4, 6, 8, 10, 14, 20)


def spring_material(tag, spring):
    s = spring.skeleton
    if spring.rule == "bilinear":
        ops.uniaxialMaterial("Steel01", tag, s.qy, s.k1, s.k3 / s.k1)
    else:
        ops.uniaxialMaterial("MultiLinear", tag, s.dc, s.qc, s.dy, s.qy, s.dy + 10, s.qy + 10 * s.k3)


def damper_material(tag, keys):
    stiffness = keys.stiffness_kN_m * KILO
    if keys.kind == "oil":
        forces = keys.coefficient_kNs_m * KILO, keys.relief_kN * KILO
        ops.uniaxialMaterial("BilinearOilDamper", tag, stiffness, *forces, keys.post_relief_ratio)
    else:
        ops.uniaxialMaterial("ViscousDamper", tag, stiffness, keys.force_kN * KILO, keys.exponent)


def build(building, period):
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for number, storey in enumerate(building.storey, 1):
        ops.node(number, 0.0, "-mass", storey.weight_kN * KILO / G)
        spring_material(number, storey.x.spring[0].to_si(storey.height_m))
        damped = "-doRayleigh", int(not storey.isolation)
        ops.element("zeroLength", number, number - 1, number, "-mat", number, "-dir", 1, *damped)
        for keys in storey.x.damper:
            damper_material(100 + number, keys)
            ops.element("zeroLength", 100 + number, number - 1, number, "-mat", 100 + number, "-dir", 1)
    ops.rayleigh(0.0, 0.0, building.damping.ratio * period / np.pi, 0.0)
    shake(RECORD, "ProfileSPD", 1.0)


def peer_drifts(building, period, substeps):
    """NaN if it finds no equilibrium."""
    build(building, period)
    numbers, floors = range(1, len(building.storey) + 1), []
    for _ in range((RECORD.samples - 1) * substeps):
        if ops.analyze(1, RECORD.dt / substeps):
            return np.nan
        floors.append([ops.nodeDisp(number, 1) for number in numbers])
    return abs(np.diff(floors, prepend=0.0)).max(axis=0)


def peer_bare(building, period, substeps):
    build(building, period)
    assert ops.analyze((RECORD.samples - 1) * substeps, RECORD.dt / substeps) == 0


def ours(building, substeps=None):
    return response(building, RECORD, substeps=substeps, threads=1).peaks["drift_m"].values.ravel()


def best_time(work, repeats):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def main():
    print("| Building | Ours, ms | Our error | The peer's step, s | Its error | Peer, ms | Times |")
    for file in sorted(BUILDINGS.glob("*.toml")):
        building = read_building(file)
        found = modes(building)
        period = found.get("fixed_base_period_s", found["period_s"]).values.flat[0]
        exact = ours(building, 200)
        own_error = abs(ours(building) / exact - 1).max()
        for substeps in PEER_SUBSTEPS:
            if (error := abs(peer_drifts(building, period, substeps) / exact - 1).max()) <= own_error:
                break
        own, peer = (
            best_time(partial(ours, building), 5),
            best_time(partial(peer_bare, building, period, substeps), 2),
        )
        cells = f"{1e3 * own:.1f}", f"{own_error:.3%}", f"{RECORD.dt / substeps:.2g}", f"{error:.3%}"
        print(f"| {file.stem} | {' | '.join(cells)} | {1e3 * peer:.0f} | {peer / own:.0f} |", flush=True)


if __name__ == "__main__":
    main()
