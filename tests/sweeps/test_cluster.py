"""Against a real scheduler and real workers, which each test starts for itself on the loopback address."""

import json
import logging
import socket
import subprocess
import sys
import time
import warnings
from types import SimpleNamespace

import pytest

from ground_motions import Record, read
from simsys import InputError, SimsysWarning
from simsys.study.run import run_study
from simsys.study.sweep import cluster
from simsys.study.sweep.store import Store

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
PATIENCE = 120  # s, for a process to start on a busy machine

LONGER = """
[parameters]
rule = ["bilinear", "d-tri"]
period_s = { first = 0.3, last = 1.2, count = 100 }
strength = { first = 0.1, last = 0.5, count = 1000 }
[sensitivity.vary]
damping = 0.02
"""


@pytest.fixture
def dask(tmp_path):
    distributed = pytest.importorskip("distributed")
    folder, processes = tmp_path / "elsewhere", {}
    folder.mkdir()

    def start(name, *arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        processes[name] = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)

    def add_workers(*names):
        for name in names:
            start(
                name,
                "worker",
                address,
                "--name",
                name,
                "--nthreads",
                "1",
                "--no-nanny",
                "--local-directory",
                ".",
            )
        client.wait_for_workers(len(processes) - 1, timeout=PATIENCE)

    try:
        start("scheduler", "scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        contact, deadline = folder / "scheduler.json", time.monotonic() + PATIENCE
        while not (contact.exists() and contact.read_text().endswith("}")):
            assert time.monotonic() < deadline and processes["scheduler"].poll() is None
            time.sleep(0.05)
        address = json.loads(contact.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            yield SimpleNamespace(
                address=address, client=client, processes=processes, add_workers=add_workers
            )
    finally:
        for process in processes.values():
            process.kill()
            process.wait()


def after_first_chunk(monkeypatch, action):
    write, waiting = Store.write, [action]

    def write_and_act(*arguments):
        write(*arguments)
        if waiting:
            waiting.pop()()

    monkeypatch.setattr(Store, "write", write_and_act)


@pytest.mark.slow
def test_a_worker_killed_midway_changes_nothing(dask, study, tmp_path, monkeypatch):
    dask.add_workers("one", "two")
    # The record is in no file, so the workers can only have it from us.
    record = Record(read("el-centro-ns")[0].acceleration[:400], 0.02, unit="m/s2")
    expected = run_study(study(LONGER), records=record).result

    def kill_a_busy_worker():
        # One that is computing; or, if they were quicker than we, one that holds results not yet fetched.
        work = [*dask.client.processing().items(), *dask.client.has_what().items()]
        address = next(address for address, tasks in work if tasks)
        dask.processes[dask.client.scheduler_info()["workers"][address]["name"]].kill()

    after_first_chunk(monkeypatch, kill_a_busy_worker)
    found = run_study(study(LONGER), records=record, out=tmp_path / "out", scheduler=dask.address).result
    assert len(dask.client.nthreads()) == 1
    assert found.runs.identical(expected.runs) and found.sensitivity.equals(expected.sensitivity)

    building = study('building = "school"\n[parameters]\nscale = [1, 2]')
    on_worker = run_study(building, records=record, scheduler=dask.address).result
    assert on_worker.runs.identical(run_study(building, records=record).result.runs)


def test_an_unfit_worker_is_named(dask, cli, study, tmp_path):
    def other_version():
        from simsys.study.sweep import cluster

        cluster.program = lambda: "0.0.1"

    def full_disk():
        from simsys.study.sweep import cluster

        def fail(*_):
            raise OSError(28, "No space left on device")

        cluster.compute_on_worker = fail

    def uninstall():
        import sys

        sys.modules["simsys.study.sweep"] = None

    dask.add_workers("one")
    for change, message in (
        (full_disk, "No space left"),
        (other_version, "has simsys 0.0.1"),
        (uninstall, "has no usable simsys"),
    ):
        dask.client.run(change)
        told = cli("study", study(), "--out", tmp_path / "out", "--scheduler", dask.address).refusal
        assert "the Dask worker at tcp://127.0.0.1:" in told and message in told
    assert not list(tmp_path.glob("out/*/*.chunk"))


def test_a_lost_scheduler_is_told_and_threads_finish_the_work(
    dask, study, tmp_path, unbroken, monkeypatch, caplog
):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 3)
    dask.add_workers("one")
    dask.client.close()
    after_first_chunk(monkeypatch, dask.processes["scheduler"].kill)
    monkeypatch.setattr(logging.getLogger("distributed"), "handlers", [caplog.handler])
    with pytest.raises(InputError, match="was lost"):
        run_study(study(), out=tmp_path / "out", scheduler=dask.address)
    assert "Traceback" not in caplog.text
    assert 1 <= len(list(tmp_path.glob("out/*/*.chunk"))) < 5
    assert run_study(study(), out=tmp_path / "out").result.runs.identical(unbroken)


def test_a_scheduler_without_workers_says_so(dask, study):
    with warnings.catch_warnings():
        warnings.simplefilter("error", SimsysWarning)
        with pytest.raises(SimsysWarning, match="no workers yet"):
            run_study(study(), scheduler=dask.address)


def test_an_unreachable_scheduler_gets_one_line(cli, study, tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))  # ours, and nothing listens on it
        address = f"127.0.0.1:{held.getsockname()[1]}"
        for scheme, message in (("tcp", "no Dask scheduler answers"), ("tpc", "Give it as tcp://HOST:8786")):
            told = cli(
                "study", study(), "--out", tmp_path / "out", "--scheduler", f"{scheme}://{address}"
            ).refusal
            assert message in told and told.count("\n") == 1


def test_the_missing_extra_is_named(cli, study, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "simsys[dask]" in cli("study", study(), "--out", tmp_path / "out", "--scheduler", "unused").refusal
