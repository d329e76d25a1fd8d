"""What every command does when things go wrong, tried on `classify`."""

import os
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import simsys
from simsys import progress
from simsys.cli import _messages
from simsys.design import classification
from simsys.errors import SimsysWarning

COMMAND = ("classify", "--cb", "0.6", "--cs", "0.8")


def run(*arguments, stdout=subprocess.PIPE, **environment):
    return subprocess.run(
        [sys.executable, *arguments], stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment
    )


def before_classifying(monkeypatch, action):
    real = classification.classify
    monkeypatch.setattr(classification, "classify", lambda *a, **k: (action(), real(*a, **k))[1])


def test_help_and_version(cli):
    assert cli().status == 0
    assert "classify" in cli().out
    assert cli("--version").out == f"simsys {simsys.__version__}\n"


def test_help_imports_nothing_heavy():
    script = "import sys; from simsys.cli import main; main(['--help']); print(*sys.modules, file=sys.stderr)"
    loaded = set(run("-c", script).stderr.decode().split())
    assert "typer" in loaded
    assert not loaded & {"numpy", "pandas", "numba", "matplotlib", "xarray", "pydantic"}


def test_an_unusable_folder_is_refused_before_the_work(cli, tmp_path, monkeypatch):
    before_classifying(monkeypatch, pytest.fail)
    (tmp_path / "file").write_text("mine")
    for out in (tmp_path / "file", tmp_path / "file" / "below"):
        assert "is not a folder" in cli(*COMMAND, "--out", out).refusal
    assert (tmp_path / "file").read_text() == "mine"


def test_bad_input_makes_no_folder(cli, tmp_path):
    assert "CB is -1" in cli("classify", "--cb", -1, "--cs", 1, "--out", tmp_path / "new").refusal
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (KeyboardInterrupt(), 130, "Interrupted.\n"),
        (PermissionError(13, "Permission denied", "a.toml"), 2, "error: a.toml: Permission denied.\n"),
    ],
)
def test_stops_end_in_one_line(cli, monkeypatch, error, status, message):
    def stop():
        raise error

    before_classifying(monkeypatch, stop)
    assert cli(*COMMAND) == (status, "", message)


def test_a_fault_of_ours_is_not_passed_off_as_bad_input(cli, monkeypatch):
    before_classifying(monkeypatch, lambda: int("fault"))
    status, _, told = cli(*COMMAND)
    assert (status, told.count("\n")) == (70, 1)
    assert "a fault of its own (ValueError" in told
    monkeypatch.setenv("SIMSYS_DEBUG", "1")
    assert "Traceback" in cli(*COMMAND).err


def test_a_warning_is_told_once_and_kept_in_its_own_report(cli, monkeypatch):
    with monkeypatch.context() as patch:
        before_classifying(patch, lambda: [warnings.warn("odd", SimsysWarning, stacklevel=1) for _ in "12"])
        outcome = cli(*COMMAND, "--json")
    assert outcome.err == "warning: odd\n"
    assert {"kind": "warning", "text": "odd"} in outcome.tables["notes"]
    assert "odd" not in cli(*COMMAND, "--json").out


def test_progress_goes_to_standard_error(cli, monkeypatch):
    def work():
        with progress.task("Working", 4) as advance:
            advance(1)

    monkeypatch.setattr(_messages, "_SECONDS_BETWEEN_LINES", -1)
    before_classifying(monkeypatch, work)
    outcome = cli(*COMMAND, "--json")
    assert outcome.err == "Working: 25 %\n"
    assert outcome.tables["classification"][0]["case"] == "C"


def test_progress_tells_repeated_work_apart(cli, monkeypatch):
    def work():
        for _ in range(2):
            with progress.task("Shaking", 2) as advance:
                advance(1)

    monkeypatch.setattr(_messages, "_SECONDS_BETWEEN_LINES", -1)
    before_classifying(monkeypatch, work)
    assert cli(*COMMAND).err == "Shaking: 50 %\nShaking, batch 2: 50 %\n"


def test_a_closed_pipe_is_quiet():
    reading, writing = os.pipe()
    os.close(reading)
    done = run("-m", "simsys", *COMMAND, stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_output_to_a_full_disk_is_one_message():
    with Path("/dev/full").open("w") as full:
        done = run("-m", "simsys", *COMMAND, stdout=full)
    assert (done.returncode, done.stderr) == (2, b"error: No space left on device.\n")


@pytest.mark.parametrize(("encoding", "words"), [("ascii", "Deformation design"), ("cp932", "変形設計")])
def test_a_console_gets_what_it_can_show(encoding, words):
    done = run("-m", "simsys", *COMMAND, "--lang", "ja", PYTHONIOENCODING=encoding)
    assert done.returncode == 0
    assert words in done.stdout.decode(encoding)
    assert b"\\u" not in done.stdout


def test_a_run_without_files_loads_nothing_that_only_they_need():
    script = "import sys; from simsys.cli import main; main(); print(*sys.modules, file=sys.stderr)"
    loaded = set(run("-c", script, "response", "school", "el-centro-ns").stderr.decode().split())
    assert "simsys.report.dynamics.response" in loaded
    assert not loaded & {"matplotlib", "dask", "jinja2", "h5py", "xlsxwriter", "obspy"}
