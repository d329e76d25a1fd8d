"""How the time and memory of `simsys check --model frame` grow with the number of members.

    python benchmarks/static_check.py           # up to 1,330 members
    python benchmarks/static_check.py --large   # and 3,090

Each is a whole command in a process of its own, beside `simsys check route-3`, and times are processor times.
The buildings have ten storeys. In a regular one the frames are alike, so their hinges form together. In an
irregular one every span and axial force differs, so nearly every hinge is a corner of its own.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from simsys import Building, write_building

STOREYS = 10
GRIDS = [(3, 3), (5, 4), (7, 7)] + [(11, 10)] * ("--large" in sys.argv)  # column lines along x and y
STEEL = {"bar_centre_mm": 65, "steel_N_mm2": 345, "hoop_steel_N_mm2": 295}
COLUMN = STEEL | {
    "name": "C",
    "size_x_mm": 750,
    "size_y_mm": 750,
    "all_bars": "16-D25",
    "joint_hoops": "2-D13@100",
}
COLUMN |= {"bars_x": "5-D25", "bars_y": "5-D25", "hoops_x": "4-D13@100", "hoops_y": "4-D13@100"}
BEAM = STEEL | {"name": "G", "width_mm": 400, "depth_mm": 700, "stiffness_factor": 1.5, "hoops": "2-D13@100"}
BEAM |= {"top_bars": "4-D25", "bottom_bars": "3-D25", "gravity_shear_kN": 90, "anchorage_mm": 600}


def building(grid, scatter):
    rng = np.random.default_rng(0)
    x, y = (np.cumsum(6 * (1 + scatter * rng.uniform(-1, 1, count))).round(2).tolist() for count in grid)
    weight = 12 * (x[-1] - x[0]) * (y[-1] - y[0])
    columns = [
        COLUMN
        | {"storey": storey, "x_m": at_x, "y_m": at_y}
        | {"axial_kN": (STOREYS + 1 - storey) * weight / len(x) / len(y) * (1 + scatter * rng.uniform(-1, 1))}
        for storey in range(1, STOREYS + 1)
        for at_x in x
        for at_y in y
    ]
    beams = [
        BEAM
        | {"storey": f"1-{STOREYS}", "direction": axis, "x_m": x, "y_m": y, across: [line]}
        | {"stiffness_factor": 1.5 * (1 + scatter * rng.uniform(-1, 1))}
        for axis, across, lines in (("x", "y_m", y), ("y", "x_m", x))
        for line in lines
    ]
    storeys = [{"height_m": 3.5, "weight_kN": weight, "concrete_N_mm2": 30}] * STOREYS
    return Building(site={"zone_factor": 1.0, "soil_class": 2}, storey=storeys, column=columns, beam=beams)


def cost(*arguments):
    """Seconds, and the peak memory in MB."""
    command = [sys.executable, "-m", "simsys", "check", *arguments]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=os.environ | {"OMP_NUM_THREADS": "1"})
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):  # 1 is a building that fails the check
        raise SystemExit(f"{' '.join(command)} did not run")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main():
    unit, memory = min(cost("route-3") for _ in range(2))
    print(f"{'route-3':24}{unit:7.1f} s {memory:6.0f} MB")
    with tempfile.TemporaryDirectory() as folder:
        for nx, ny in GRIDS:
            for name, scatter in (("regular", 0.0), ("irregular", 0.15)):
                write_building(building((nx, ny), scatter), path := Path(folder) / f"{name}-{nx}.toml")
                seconds, memory = cost(str(path), "--model", "frame")
                label = f"{STOREYS * (3 * nx * ny - nx - ny):,} members, {name}"
                print(
                    f"{label:24}{seconds:7.1f} s {memory:6.0f} MB {seconds / unit:6.1f} x route-3", flush=True
                )


if __name__ == "__main__":
    main()
