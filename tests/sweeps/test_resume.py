import errno
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import xarray as xr

import simsys
from ground_motions import read, scale
from simsys import InputError, SimsysWarning
from simsys.report.output.data_files import netcdf_bytes
from simsys.report.output.stored_datasets import load_results
from simsys.study.run import run_study
from simsys.study.sweep import chunks, identity, resume

# The command line, which stands still after its second chunk until a signal comes.
PAUSING = """
import signal, sys, time
from simsys.cli import main
from simsys.study.sweep.store import Store

signal.signal(signal.SIGINT, signal.default_int_handler)
write, written = Store.write, []

def write_and_pause(*arguments):
    written.append(write(*arguments))
    if len(written) == 2:
        print("paused", flush=True)
        time.sleep(600)

Store.write = write_and_pause
sys.exit(main(sys.argv[1:]))
"""


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def computed(monkeypatch):
    """The numbers of the chunks that this process computes."""
    numbers, compute = [], chunks.compute

    def counting(parts, chunk, threads):
        numbers.append(chunk.number)
        return compute(parts, chunk, threads)

    monkeypatch.setattr(chunks, "compute", counting)
    return numbers


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def chunk_file(out, number):
    return out / "sweep-chunks" / f"runs-{number:05d}.chunk"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals")
@pytest.mark.parametrize("stop", ["SIGKILL", "SIGINT"])
def test_a_stopped_process_holds_the_folder_until_it_ends_and_is_then_resumed(
    cli, study, out, unbroken, computed, stop
):
    path = study()
    command = [sys.executable, "-c", PAUSING, "study", path, "--out", out, "--threads", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "paused\n", process.stderr.read()
            before = contents(out)
            assert "another simsys is running a sweep" in cli("study", path, "--out", out).refusal
            assert contents(out) == before
        finally:
            process.send_signal(getattr(signal, stop))
        told = process.stderr.read()
    assert process.returncode == (130 if stop == "SIGINT" else -9) and "Traceback" not in told
    with pytest.raises(InputError, match="not finished"):
        load_results(out)
    assert run_study(path, out=out, threads=3).result.runs.identical(unbroken)
    assert len(computed) == 3


def test_the_order_of_the_chunks_changes_nothing(study, unbroken, monkeypatch):
    monkeypatch.setattr(resume, "on_threads", lambda parts, todo, _: chunks.on_threads(parts, todo[::-1], 1))
    assert run_study(study()).result.runs.identical(unbroken)


def test_damaged_chunks_are_computed_again(study, out, unbroken, computed):
    run_study(study(), out=out)
    computed.clear()
    flipped = bytearray(chunk_file(out, 0).read_bytes())
    flipped[len(flipped) // 2] ^= 1
    chunk_file(out, 0).write_bytes(flipped)
    chunk_file(out, 1).write_bytes(chunk_file(out, 1).read_bytes()[:-1])
    chunk_file(out, 2).write_bytes(chunk_file(out, 3).read_bytes())
    chunk_file(out, 4).write_bytes(b"")
    (out / "sweep-chunks" / "inputs.json").write_bytes(b"\xff{")
    with pytest.warns(SimsysWarning, match="4 of the 5 stored chunks were damaged"):
        assert run_study(study(), out=out).result.runs.identical(unbroken)
    assert sorted(computed) == [0, 1, 2, 4]


def test_changed_inputs_are_named_and_nothing_is_touched(study, five_chunks, out, monkeypatch):
    run_study(study(), out=out)
    before = contents(out)

    def refusal(*change, **options):
        with pytest.raises(InputError, match=r"Choose another (--)?out") as error:
            run_study(study(five_chunks, *change), out=out, **options)
        assert contents(out) == before
        return str(error.value)

    assert "parameters.period_s was 100 values, 0.3 ... 1.2" in refusal("1.2", "1.3")
    assert "sampling.seed was 7 and is now 8" in refusal("seed = 7", "seed = 8")
    assert "parameters.damping was not given and is now 0.03" in refusal(
        "[sampling]", "damping = 0.03\n[sampling]"
    )
    assert '["d-tri", "bilinear"]' in refusal('"bilinear", "d-tri"', '"d-tri", "bilinear"')
    assert "records.el-centro-ns was checksum" in refusal(records=scale(read("el-centro-ns")[0], 1.01))
    assert "substeps was not given and is now 4" in refusal(substeps=4)
    monkeypatch.setattr(identity, "program", lambda: "9.9")
    assert "and is now 9.9" in refusal()


def test_an_edit_to_a_rule_changes_the_programs_checksum(monkeypatch):
    read_bytes = Path.read_bytes
    before = identity.program.__wrapped__()
    monkeypatch.setattr(Path, "read_bytes", lambda path: read_bytes(path).replace(b"\n", b"\r\n"))
    assert identity.program.__wrapped__() == before
    monkeypatch.setattr(Path, "read_bytes", lambda path: read_bytes(path) + b"#" * (path.name == "takeda.py"))
    assert identity.program.__wrapped__() != before


def test_the_report_may_change_and_the_folder_may_move(study, five_chunks, out, tmp_path, computed):
    run_study(study(), out=out)
    moved = out.rename(tmp_path / "moved")
    text = f'description = "new"\nsummary_by = "record"\nresponse = "peak_velocity_m_s"\n{five_chunks}'
    assert simsys.tables(run_study(study(text), out=moved))["summary"]["runs"].tolist() == [70_000]
    assert len(computed) == 5


def test_a_chunk_of_another_study_is_never_mixed_in(study, five_chunks, out, tmp_path):
    run_study(study(five_chunks, "seed = 7", "seed = 8"), out=tmp_path / "other")
    run_study(study(), out=out)
    shutil.copy(chunk_file(tmp_path / "other", 3), chunk_file(out, 3))
    with pytest.raises(InputError, match=r"runs-00003\.chunk comes from a sweep with other inputs"):
        run_study(study(), out=out)


def test_a_result_stays_protected_after_its_chunks_are_deleted(cli, study, five_chunks, out, unbroken):
    assert cli("study", study(), "--out", out).status == 0
    shutil.rmtree(out / "sweep-chunks")
    before = contents(out)
    assert "seed was 7" in cli("study", study(five_chunks, "seed = 7", "seed = 8"), "--out", out).refusal
    assert contents(out) == before
    stored = load_results(out)
    assert stored.attrs.pop("format") == 1 and stored.attrs.pop("simsys_version")
    assert stored.identical(unbroken)


def test_a_full_disk_loses_no_finished_chunk(cli, study, out, unbroken, computed, monkeypatch):
    path, write_bytes = study(), Path.write_bytes

    def filling(file, content):
        if len(list(out.glob("*/*.chunk"))) == 2:
            write_bytes(file, content[:1000])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_bytes(file, content)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", filling)
        assert "No space left on device. Free some space" in cli("study", path, "--out", out).refusal
    assert not (out / "sweep-chunks" / "unfinished").exists()
    computed.clear()
    assert run_study(path, out=out).result.runs.identical(unbroken)
    assert len(computed) == 3


def test_too_little_room_is_told_before_the_work(cli, study, out, computed, monkeypatch):
    usage = shutil.disk_usage(out.parent)._replace(free=2_000_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    assert "2 MB are free" in cli("study", study(), "--out", out).refusal
    assert not computed


def test_a_dry_run_stores_nothing_and_foretells_runs_and_size(cli, study, five_chunks, out):
    def forecast(*change):
        outcome = cli("study", study(five_chunks, *change), "--out", out, "--dry-run", "--json")
        return outcome.tables["forecast"][0], outcome.err

    first, _ = forecast()
    assert (first["runs"], first["chunks"], first["chunks_done"]) == (70_000, 5, 0) and not out.exists()
    assert first["time_s"] > 0
    stored = len(netcdf_bytes(run_study(study(), out=out).result.runs)) + sum(
        map(len, contents(out).values())
    )
    assert stored < first["disk_MB"] * 1e6 < stored + 4e6
    chunk_file(out, 1).unlink()
    assert forecast()[0]["chunks_done"] == 4
    assert "the real run would stop" in forecast("seed = 7", "seed = 8")[1]


def test_load_results_serves_other_commands_and_checks_the_format(cli, out, tmp_path):
    printed = cli("spectrum", "el-centro-ns", "--periods", "0.5,1", "--out", out, "--json").tables["spectrum"]
    stored = load_results(out)
    assert stored["peak_displacement_m"].values[0].tolist() == [row["peak_displacement_m"] for row in printed]
    stored.assign_attrs(format=2).to_netcdf(out / "newer.nc", engine="h5netcdf")
    xr.Dataset({"a": 1}).to_netcdf(out / "foreign.nc", engine="h5netcdf")
    (out / "cut.nc").write_bytes((out / "spectrum.nc").read_bytes()[:3000])
    refusals = {
        out / "newer.nc": "format 2, and this simsys reads format 1",
        out / "foreign.nc": "not written by simsys",
        out / "cut.nc": "damaged",
        out / "report.html": "not a NetCDF file",
        out / "absent": "no such file",
        out: "Name one: cut.nc, foreign.nc",
        tmp_path: "holds no .nc file",
    }
    for path, message in refusals.items():
        with pytest.raises(InputError, match=message):
            load_results(path)
