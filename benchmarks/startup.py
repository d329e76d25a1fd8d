"""Whole commands with an empty kernel cache and with a full one, and memory against the number of steps."""

import os
import subprocess
import sys
import tempfile
import time
from timeit import repeat

COMMANDS = (
    "--help",
    "classify --cb 0.6 --cs 0.8",
    "spectrum el-centro-ns --rule d-tri --strength 0.3",
    "wave --json",
    "check route-3",
    "response school el-centro-ns",
    "study aoyama",
    "compare piloti",
)
SPECTRUM = "spectrum el-centro-ns --rule d-tri --periods 0.2:3:0.001 --strength 0.3 --substeps"


def run(command, folder):
    """Seconds, and peak memory in MB. Linux only."""
    environment = os.environ | {"NUMBA_CACHE_DIR": folder}
    words = [sys.executable, "-m", "simsys", *command.split()]
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(words, cwd=folder, env=environment, **quiet) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


if __name__ == "__main__":
    imports = min(
        repeat(lambda: subprocess.run([sys.executable, "-c", "import numba, xarray"]), number=1, repeat=3)
    )
    print(f"| Command | Empty cache, s | Afterwards, s | Times `import numba, xarray`, {imports:.2f} s |")
    for command in COMMANDS:
        with tempfile.TemporaryDirectory() as folder:
            cold, *warm = (run(command, folder)[0] for _ in range(3))
        print(
            f"| `simsys {command}` | {cold:.1f} | {min(warm):.1f} | {min(warm) / imports:.1f} |", flush=True
        )
    with tempfile.TemporaryDirectory() as folder:
        _, few, many = (run(f"{SPECTRUM} {substeps}", folder)[1] for substeps in (10, 10, 1000))
    print(f"2,801 oscillators take {few:.0f} MB, and {many:.0f} MB at a hundred times the steps.")
