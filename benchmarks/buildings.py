"""Speed of buildings beside OpenSeesPy, and the error of the automatic step. Needs the `bench` extra.

    OMP_NUM_THREADS=1 python benchmarks/buildings.py [answer] [steps] [storeys] [threads] [accuracy]

Times are the best of several, taken in turn with the peer's. One thread is timed by its processor time.
For AVX2, set NUMBA_CPU_NAME=haswell NUMBA_CPU_FEATURES=+avx2,+fma. `accuracy` runs only if it is named.
"""

import sys
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from opensees_peer import shake

from ground_motions import DEFAULT_SUITE, read, scale
from simsys import Building, SimsysWarning, read_building, response
from simsys.analysis.threads import thread_count
from simsys.units import G

SUBSTEPS = 10
RECORD = read("el-centro-ns")[0]
INTERVALS = RECORD.samples - 1
BATCH = [scale(RECORD, pga=level * G).replace(label=f"{level:.4f} g") for level in np.linspace(0.1, 0.8, 256)]
ONE = scale(RECORD, pga="0.5g")
TANGENT = {"ratio": 0.03, "kind": "tangent-stiffness"}
SOIL = {"weight_kN": 8000, "x": {"sway_stiffness_kN_m": 5e6, "rocking_stiffness_kNm_rad": 2e10}}


def tower(storeys, bending=False, **keys):
    """Trilinear storeys that yield at about 1/150, with 3 % damping on the initial stiffness."""
    rows = []
    for index in range(storeys):
        strength = 0.35 * 5e4 * np.sqrt(1 - index / storeys)
        spring = {"rule": "trilinear", "stiffness_kN_m": strength / 0.0233 / 0.4, "yield_kN": strength}
        along = {"spring": [spring | {"cracking_kN": strength / 3, "alpha_y": 0.4, "post_yield_ratio": 0.01}]}
        along |= {"bending_stiffness_kNm2": 2e7 * storeys**2} if bending else {}
        rows.append({"height_m": 3.5, "weight_kN": 5e4 / storeys, "x": along})
    return Building(**{"storey": rows, "damping": {"ratio": 0.03, "kind": "initial-stiffness"}} | keys)


def build_opensees(building, record):
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for number, storey in enumerate(building.storey, 1):
        s = storey.x.spring[0].to_si(storey.height_m).skeleton
        ops.node(number, 0.0, "-mass", storey.weight_kN * 1000 / G)
        ops.uniaxialMaterial("MultiLinear", number, s.dc, s.qc, s.dy, s.qy, s.dy + 10, s.qy + 10 * s.k3)
        ops.element("zeroLength", number, number - 1, number, "-mat", number, "-dir", 1, "-doRayleigh", 1)
    factor = 2 * building.damping.ratio / np.sqrt(ops.eigen(1)[0])
    # On the committed tangent: with the trial one, the peer's Newton iterations cycle at a corner.
    ops.rayleigh(0.0, 0.0, *((0.0, factor) if building.damping.kind == TANGENT["kind"] else (factor, 0.0)))
    ops.wipeAnalysis()
    shake(record, "ProfileSPD", 1e-2)


def opensees_bare(substeps, building, record):
    """Its fastest way: one `analyze` call, recording nothing."""
    build_opensees(building, record)
    assert ops.analyze(INTERVALS * substeps, record.dt / substeps) == 0


def opensees_scripted(substeps, building, record):
    """A step at a time, reading what our envelopes are made of. Gives the peak drifts."""
    build_opensees(building, record)
    numbers, steps = range(1, len(building.storey) + 1), []
    for _ in range(INTERVALS * substeps):
        assert ops.analyze(1, record.dt / substeps) == 0
        steps.append([(ops.nodeDisp(i, 1), ops.nodeAccel(i, 1), ops.basicForce(i)[0]) for i in numbers])
    return abs(np.diff(np.array(steps)[..., 0], prepend=0.0)).max(axis=0)


def each_of(run, building, records):
    return [run(building, record) for record in records]


def ours(building, records, threads=1, substeps=SUBSTEPS):
    return response(building, records, substeps=substeps, threads=threads).peaks["drift_m"].values[0]


def best_times(works, repeats=5, clock=time.process_time):
    results, times = [work() for work in works], np.full(len(works), np.inf)
    for _ in range(repeats):
        for place, work in enumerate(works):
            start = clock()
            work()
            times[place] = min(times[place], clock() - start)
    return times, results


def answer():
    """The default call with tangent damping, beside the bare peer at practice's step of 0.002 s."""
    building = tower(10, damping=TANGENT)
    print("| Work | Ours, ms a run | Bare peer | Times | Our drifts' error | The peer's |")
    for name, records, sample in (("One run", [ONE], slice(None)), ("256 runs", BATCH, slice(32, None, 64))):
        peer = partial(each_of, partial(opensees_bare, SUBSTEPS), building, records[sample])
        calls = 5 if len(records) == 1 else 1  # the first after the peer's finds the processor's caches cold
        times, (_, drifts, *_) = best_times(
            [peer, *[partial(ours, building, records, substeps=None)] * calls], 4
        )
        exact = ours(building, records[sample], substeps=200)
        theirs = each_of(partial(opensees_scripted, SUBSTEPS), building, records[sample])
        errors = [f"{abs(each / exact - 1).max():.2%}" for each in (drifts[sample], theirs)]
        own, bare = 1e3 * times[1:].min() / len(records), 1e3 * times[0] / len(exact)
        print(f"| {name} | {own:.2f} | {bare:.0f} | {bare / own:.0f} | {' | '.join(errors)} |", flush=True)


def steps():
    """The peer runs a sample of the batch, because its time is the same for each run."""
    building = tower(10)
    print("| Work | Ours, ns a step | Bare peer | Times | Scripted peer | Times | Drifts differ by |")
    for name, records, sample, substeps in (
        ("One run", [ONE], slice(None), SUBSTEPS),
        (f"{len(BATCH)} runs", BATCH, slice(32, None, 64), SUBSTEPS),
    ):
        times, (drifts, _, expected) = best_times(
            [
                partial(ours, building, records, substeps=substeps),
                partial(each_of, partial(opensees_bare, substeps), building, records[sample]),
                partial(each_of, partial(opensees_scripted, substeps), building, records[sample]),
            ],
            repeats=1,
        )
        steps, difference = INTERVALS * substeps, abs(drifts[sample] / expected - 1).max()
        assert difference < 1e-3, difference
        own, *peers = 1e9 * times / steps / [len(records), len(expected), len(expected)]
        beside = "".join(f" {peer:.0f} | {peer / own:.0f} |" for peer in peers)
        print(f"| {name} of {steps:,} steps | {own:.0f} |{beside} {difference:.0e} |", flush=True)


def storeys():
    for name, keys in (("shear", {}), ("bending-shear on soil", {"bending": True, "base": SOIL})):
        buildings = tower(10, **keys), tower(100, **keys)
        (low, high), _ = best_times([partial(ours, each, ONE) for each in buildings], 3)
        print(
            f"{name}: {low * 1e3:.1f} ms for 10 storeys, {high * 1e3:.1f} ms for 100: {high / low:.1f} times"
        )


def threads():
    building, cores = tower(10, damping=TANGENT), thread_count(None)
    works = [partial(ours, building, BATCH, count, None) for count in (1, cores)]
    (one, every), _ = best_times(works, clock=time.perf_counter)
    print(f"batch on {cores} threads: {one / every:.2f} times as fast as on one")


def accuracy():
    """Each storey's peak at the automatic step against that at an eighth of it."""
    files = sorted((Path(__file__).parents[1] / "tests/checks/buildings").glob("*.toml"))
    buildings = [read_building(each) for each in (*files, "school", "piloti", "wall-block", "frame-14")]
    names = "drift_m", "shear_kN", "acceleration_m_s2"
    for kind in ("mass", "initial-stiffness", "tangent-stiffness"):
        errors, warned = [], 0
        for building in buildings:
            building = building.replace(damping=building.damping.replace(kind=kind, modes=None))
            for source in DEFAULT_SUITE:
                records = [scale(read(source)[0], pga=level * G) for level in (0.15, 0.3, 0.5, 0.8)]
                with warnings.catch_warnings(record=True, action="always", category=SimsysWarning) as raised:
                    found = response(building, records, direction="x").peaks
                warned += len(raised)
                exact = response(
                    building, records, direction="x", substeps=8 * int(found["substeps"].max())
                ).peaks
                sound = ((found["status"] == "ok") & (exact["status"] == "ok")).values
                errors += list(
                    np.transpose([abs(found[n] / exact[n] - 1).values[sound].max(axis=1) for n in names])
                )
        print(
            f"{kind} damping, {len(errors)} runs, {warned} warnings: the worst storey's error in % (median, "
            "99th percentile, largest)"
        )
        for name, column in zip(names, 100 * np.transpose(errors), strict=True):
            print(f"  {name}: {np.percentile(column, [50, 99, 100]).round(3)}, {(column > 1).sum()} over 1 %")


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # a tower of 100 storeys has the period of one of 30
    parts = {part.__name__: part for part in (answer, steps, storeys, threads, accuracy)}
    for name in sys.argv[1:] or list(parts)[:-1]:
        parts[name]()
