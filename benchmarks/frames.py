"""A frame of five storeys and three bays beside OpenSeesPy, and beside one of thirty bays. Needs `bench`.

    python benchmarks/frames.py

Times are processor times on one thread, the best of three taken in turn. Ours includes assembly and every
peak. The peer runs its fastest way: without rigid zones, in one `analyze` call, recording nothing.
"""

import runpy
import time
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

from simsys import Building, response

PEER = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "peers" / "frames.py"))
RECORD, SUBSTEPS = PEER["first_seconds"]("el-centro-ns", 1.6), 10
STEPS = (RECORD.samples - 1) * SUBSTEPS
TOLERANCE = 1e-6  # of the peer's Newton iterations, in m and rad


def member(storey, width, depth, strength):
    hinge = {"rule": "trilinear", "cracking_kNm": strength / 3, "yield_kNm": strength, "alpha_y": 0.3}
    return {
        "storey": [storey],
        "width_mm": width,
        "depth_mm": depth,
        "hinge": hinge | {"post_yield_ratio": 0.01},
    }


BUILDING = {
    "damping": {"ratio": 0.03, "kind": "initial-stiffness"},
    "storey": [{"height_m": 3.6, "weight_kN": 1300, "young_N_mm2": 23_000}] * 5,
    "frame": [
        {
            "bays_m": [6, 6, 6],
            "rigid_zones": False,
            "column": [member(storey, 700, 700, 1200 - 120 * storey) for storey in range(1, 6)],
            "beam": [member(storey, 400, 800, 800 - 100 * storey) for storey in range(1, 6)],
        }
    ],
}


def takeda_frame(bays):
    def members(width, depth, cracking, strength):
        hinge = {"rule": "takeda", "cracking_kNm": cracking, "yield_kNm": strength, "alpha_y": 0.3}
        keys = {"width_mm": width, "depth_mm": depth, "hinge": hinge | {"post_yield_ratio": 0.001}}
        return [keys | {"storey": [1, 2, 3, 4, 5]}]

    frame = {"bays_m": [6] * bays, "column": members(600, 600, 190, 760), "beam": members(350, 700, 100, 440)}
    storey = {"height_m": 3.6, "weight_kN": 420 * bays, "concrete_N_mm2": 24}
    return Building(damping={"ratio": 0.03, "kind": "tangent-stiffness"}, storey=[storey] * 5, frame=[frame])


def widths():
    """Time to an answer: the default call under El Centro."""
    times = {}
    for bays in (3, 3, 3, 30, 30):
        building, start = takeda_frame(bays), time.process_time()
        response(building, "el-centro-ns", threads=1)
        times[bays] = min(times.get(bays, np.inf), time.process_time() - start)
    print(f"3 bays: {times[3]:.2f} s; 30 bays: {times[30]:.2f} s, {times[30] / times[3]:.1f} times as long")


def peer_ready(periods, system):
    model = PEER["PlaneFrames"](BUILDING)
    PEER["start_shaking"](BUILDING["damping"], periods, {1: RECORD}, "Plain", system, TOLERANCE)
    return model


if __name__ == "__main__":
    building = Building(**BUILDING)
    peaks = response(building, RECORD, substeps=SUBSTEPS, threads=1).peaks
    PEER["PlaneFrames"](BUILDING)
    periods = PEER["periods"](2, "Plain")
    expected = PEER["peak_drifts"](peer_ready(periods, "ProfileSPD"), STEPS, RECORD.dt / SUBSTEPS)
    difference = abs(peaks["drift_m"].values[0, 0] / expected - 1).max()
    assert difference < 0.01, difference
    print(
        f"{STEPS} steps, ductility {float(peaks['ductility'].max()):.1f}; drifts differ by {difference:.1e}"
    )
    times = dict.fromkeys(("simsys", "ProfileSPD", "BandSPD"), np.inf)
    for _ in range(3):
        for name in times:
            if name != "simsys":
                peer_ready(periods, name)
            start = time.process_time()
            if name == "simsys":
                response(building, RECORD, substeps=SUBSTEPS, threads=1)
            else:
                assert ops.analyze(STEPS, RECORD.dt / SUBSTEPS) == 0
            times[name] = min(times[name], time.process_time() - start)
    for name, seconds in times.items():
        print(f"{name}: {seconds / STEPS * 1e6:.1f} us a step, {seconds / times['simsys']:.1f} times ours")
    widths()
