"""Compiling and caching, in processes of their own on a copy of the packages."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import ground_motions
import hysteresis
import simsys
from hysteresis import RULE_NAMES
from simsys.kernels.compiler import compile_kernel

pytestmark = pytest.mark.slow  # these compile kernels of their own

PEAKS = """
import sys
from ground_motions import Record, read
from simsys.analysis.sdof.spectra import ductility_spectrum
record = Record(read("el-centro-ns")[0].acceleration[:150], 0.02, unit="m/s2")
for rule in sys.argv[1:]:
    print(ductility_spectrum(record, 0.4, rule=rule, strength=0.1, substeps=1)["ductility"].item())
"""


@pytest.fixture
def copy(tmp_path):
    for package in (simsys, hysteresis, ground_motions):
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(Path(package.__file__).parent, tmp_path / package.__name__, ignore=ignored)
    return tmp_path


def start(folder, *rules, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    command = [sys.executable, "-W", "ignore", "-c", PEAKS, *rules]
    return subprocess.Popen(
        command, cwd=folder, env=environment | variables, stdout=subprocess.PIPE, text=True
    )


def peaks(process):
    printed = process.communicate(timeout=300)[0]
    assert process.returncode == 0
    return [float(line) for line in printed.split()]


def cache_files(folder):
    return {file: file.stat().st_mtime_ns for file in folder.rglob("*.nbc")}


def test_racing_processes_fill_a_cache_that_is_reused_until_a_rule_changes(copy):
    racing = [start(copy, "bilinear", "slip"), start(copy, "slip", "bilinear")]
    first, second = map(peaks, racing)
    assert first == second[::-1]
    assert first[0] != first[1]

    stored = cache_files(copy)
    assert len(stored) == 2
    assert peaks(start(copy, "bilinear", "slip")) == first
    assert cache_files(copy) == stored

    rule = copy / "hysteresis/rules/bilinear.py"
    rule.write_text(rule.read_text().replace("s.dy", "(0.5 * s.dy)"))
    edited = peaks(start(copy, "bilinear", "slip"))
    assert edited[0] != first[0]
    assert edited[1] == first[1]


def add_one(value):
    return value + 1


@pytest.mark.parametrize(
    "damaged",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: content.replace(b"ELF", b"elf")[:-9] + bytes(9),
    ],
)
def test_a_damaged_cache_mends_itself(damaged, tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    compile_kernel(add_one, "test")(1)
    (file,) = cache_files(tmp_path)
    file.write_bytes(damaged(file.read_bytes()))
    for hits in (0, 1):
        kernel = compile_kernel(add_one, "test")
        assert (kernel(1), kernel.stats.cache_hits.total()) == (2, hits)


def test_a_full_disk_costs_only_the_cache(tmp_path, monkeypatch):
    def fill_up(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(Path, "write_bytes", fill_up)
    assert compile_kernel(add_one, "test")(1) == 2
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_without_a_writable_folder_without_avx512_and_without_the_compiler_results_agree(copy):
    # A file in the folder's place stops even root from writing there.
    (copy / "simsys/kernels/__pycache__").touch()
    (copy / "home").touch()
    nowhere = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "USERPROFILE", "LOCALAPPDATA"), str(copy / "home"))
    plain = start(copy, *RULE_NAMES, NUMBA_DISABLE_JIT="1")
    compiled = peaks(start(copy, *RULE_NAMES, NUMBA_CPU_NAME="generic", **nowhere))
    assert compiled == pytest.approx(peaks(plain), rel=1e-9)
    assert not cache_files(copy)


def test_help_loads_no_compiler():
    script = "import sys; from simsys.cli import main; main(['--help']); print(*sys.modules)"
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert "Usage" in printed
    assert not {"numba", "matplotlib", "pandas", "scipy", "obspy"} & set(printed.split())
