"""Times `simsys compare` on five storeys, both directions and seven records, from start to written report.

The kernels are compiled first. No other program does this job, so there is no peer; CPU time
stands beside the wall clock to show how busy the machine was.

    python benchmarks/compare.py
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ground_motions import BUNDLED, code_wave
from ground_motions.writing import csv_text

REPEATS = 2


def timed(command: list[str]) -> tuple[float, float]:
    """Wall-clock and CPU seconds."""
    started, before = time.perf_counter(), os.times()
    subprocess.run(command, check=True, capture_output=True)
    after = os.times()
    return time.perf_counter() - started, sum(after[2:4]) - sum(before[2:4])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        wave = Path(folder) / "wave.csv"
        wave.write_text(csv_text(code_wave("rare", seed=1)), "utf-8")
        records = [*BUNDLED, str(wave)]
        command = [
            sys.executable,
            "-m",
            "simsys",
            "compare",
            "wall-block",
            *records,
            "--out",
            f"{folder}/out",
        ]
        timed(command)  # compiles
        wall, cpu = min(timed(command) for _ in range(REPEATS))
    print(f"wall-block, {len(records)} records, {os.cpu_count()} cores: {wall:.1f} s (CPU {cpu:.1f} s)")


if __name__ == "__main__":
    main()
