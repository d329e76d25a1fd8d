"""Time and peak memory of `simsys study ductility-atlas`, at a tenth of its size and at full size.

    python benchmarks/atlas.py [tenth] [full] [--threads N] [--keep DIR]

By default only the tenth runs.
Each figure is that of a whole process, from start-up to the written report, with the kernels compiled.
The tenth takes every tenth period, of the grid and of the study behind CE and Ccr. Linux and macOS only.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

import tomli_w

from simsys.inputs.bundled import locate


def thinned(folder: Path, every: int) -> Path:
    """A copy of the atlas with one period in `every`."""
    atlas, lecture = (
        tomllib.loads(locate(name, "study").read_text("utf-8")) for name in ("ductility-atlas", "aoyama")
    )
    for periods in (atlas["parameters"]["period_s"], lecture["periods_s"]):
        periods["step"] *= every
    atlas["sensitivity"]["study"] = f"lecture-{every}.toml"
    (folder / f"lecture-{every}.toml").write_text(tomli_w.dumps(lecture), "utf-8")
    path = folder / f"atlas-{every}.toml"
    path.write_text(tomli_w.dumps(atlas), "utf-8")
    return path


def measure(study: Path | str, out: Path, options: list[str]) -> dict[str, float]:
    command = [sys.executable, "-m", "simsys", "study", str(study), "--out", str(out), "--json", *options]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(command)} failed.")
    return {
        "runs": sum(row["runs"] for row in json.loads(printed)["summary"]),
        "time (s)": time.perf_counter() - start,
        "processor (s)": usage.ru_utime + usage.ru_stime,
        "peak memory (MB)": usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6,
        "disk (MB)": sum(path.stat().st_size for path in out.rglob("*") if path.is_file()) / 1e6,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sizes", nargs="*", metavar="tenth|full", default=["tenth"])
    parser.add_argument("--threads")
    parser.add_argument("--keep", type=Path, help="a new folder in which to keep the results")
    arguments = parser.parse_args()
    if not set(arguments.sizes) <= {"tenth", "full"}:
        parser.error("a size is tenth or full")
    options = ["--threads", arguments.threads] if arguments.threads else []
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=not arguments.keep)
        measure(thinned(folder, 50), folder / "compile", options)
        for size in arguments.sizes:
            study = "ductility-atlas" if size == "full" else thinned(folder, 10)
            for case in (size, f"{size}, again from its chunks"):
                figures = measure(study, folder / size, options)
                print(
                    f"{case}: " + ", ".join(f"{name} {value:,.0f}" for name, value in figures.items()),
                    flush=True,
                )


if __name__ == "__main__":
    main()
