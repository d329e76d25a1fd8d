"""The time of `calibrate` on a noisy test of 2,000 points, once its kernels are compiled."""

import time

import numpy as np
import pandas as pd

import simsys
from hysteresis import Spring

POINTS = 2000
KEYS = {"stiffness": 1e5, "cracking_force": 100, "yield_force": 300, "alpha_y": 0.35, "cyclic_loss": 0.005}

if __name__ == "__main__":
    turns = np.array([0, *(sign * mm for mm in (2, 5, 10, 20, 30, 45) for sign in (1, -1, 1, -1)), 0]) / 1000
    path = np.interp(np.linspace(0, len(turns) - 1, POINTS), range(len(turns)), turns)
    noise = np.random.default_rng(0).normal(size=(2, POINTS))
    force = Spring("takeda-slip", **KEYS).drive(path)
    test = pd.DataFrame({"displacement_m": path + 5e-5 * noise[0], "force_kN": force + 3 * noise[1]})
    for label, rule in (("every rule, first call", None), ("every rule", None), ("one rule", "takeda-slip")):
        wall, cpu = time.perf_counter(), time.process_time()
        result = simsys.calibrate(test, rule=rule)
        print(
            f"{label}: {time.perf_counter() - wall:.1f} s, {time.process_time() - cpu:.1f} s of CPU; "
            f"{result.rule}, error {result.rules['error'][0]:.1%}"
        )
