"""What becomes of the files that an output folder already holds."""

import errno
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import simsys
from simsys.errors import InputError, SimsysWarning
from simsys.report.output import folder_lock
from simsys.report.output.folder import EARLIER, LEDGER, write_files
from simsys.report.output.pictures import Picture


def held(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and path.name not in (LEDGER, ".simsys-lock")
    }


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.setattr("simsys.report.output.writer.render", lambda *_: Picture(b"", b"<svg></svg>"))
    monkeypatch.chdir(tmp_path)
    rows = [f"{n},{drift},{shear * (5 - n)}" for n in (1, 2, 3) for drift, shear in BENDS]
    Path("curves.csv").write_text("\n".join(["storey,drift_m,shear_kN", *rows]))
    return tmp_path


BENDS = [(0.001, 300), (0.002, 600), (0.006, 1000), (0.014, 1800), (0.03, 1850), (0.05, 1900)]
FIT = ("fit", "curves.csv", "--out", "f", "--building")


def test_own_files_are_replaced_but_never_the_users(tmp_path):
    write_files(tmp_path, {"modes.csv": b"first"})
    write_files(tmp_path, {"modes.csv": b"second"})
    (tmp_path / "storeys.csv").write_bytes(b"mine")
    with pytest.raises(InputError, match=r"storeys\.csv exists and was not written by simsys"):
        write_files(tmp_path, {"modes.csv": b"third", "storeys.csv": b"result"})
    assert held(tmp_path) == {"modes.csv": b"second", "storeys.csv": b"mine"}


def test_an_edited_result_is_refused_and_nothing_is_written(cli, here):
    assert cli(*FIT, "school").status == 0
    with Path("f/building.toml").open("a") as file:
        file.write("# mine\n")
    before = held(here)
    assert "building.toml has changed since simsys wrote it" in cli(*FIT, "school").refusal
    assert held(here) == before


def test_the_ledger_gives_no_right_to_a_later_file_of_the_same_name(tmp_path):
    write_files(tmp_path, {"notes.csv": b"ours"})
    (tmp_path / "notes.csv").unlink()
    (tmp_path / "notes.csv").write_bytes(b"mine")
    with pytest.raises(InputError, match="left as it is"):
        write_files(tmp_path, {"notes.csv": b"ours"})


def test_an_input_of_the_run_is_never_replaced(cli, here):
    assert cli(*FIT, "school").status == 0
    before = held(here)
    assert "is an input of this run" in cli(*FIT, "f/../f/building.toml", "--rule", "d-tri").refusal
    assert held(here) == before


def test_a_floors_motion_is_not_replaced_by_the_response_to_it(cli, here):
    options = "--direction", "x", "--floor", 3, "--out", "fl"
    assert cli("response", "school", "el-centro-ns", *options).status == 0
    motion = next(Path("fl").glob("floor_3_*"))
    assert "is an input of this run" in cli("response", "school", motion, *options).refusal


def test_in_python_a_result_remembers_its_inputs(here):
    simsys.save_results(simsys.fit_springs(simsys.read_curves("curves.csv")), "f")
    write_files(Path("g"), {"springs.csv": Path("curves.csv").read_bytes()})
    result = simsys.fit_springs(simsys.read_curves("g/springs.csv"))
    with pytest.raises(InputError, match="is an input of this run"):
        simsys.save_results(result, "g")


def test_a_table_of_the_last_run_does_not_stay(cli, here):
    assert cli("spectrum", "el-centro-ns", "pacoima-164", "--periods", 1, "--out", "s").status == 0
    assert Path("s/statistics.csv").exists()
    for folder in ("s", "fresh"):
        assert cli("spectrum", "el-centro-ns", "--periods", 1, "--out", folder).status == 0
    assert held(here / "s").keys() == held(here / "fresh").keys()


def test_what_must_stay_of_the_last_run_is_named(tmp_path):
    write_files(tmp_path, dict.fromkeys(["plain.csv", "edited.csv", "read.csv", "wave.csv"], b"old"))
    (tmp_path / "edited.csv").write_bytes(b"mine")
    with pytest.warns(SimsysWarning, match=r"no part of this result: edited\.csv, wave\.csv\."):
        write_files(tmp_path, {"new.csv": b"new"}, [str(tmp_path / "read.csv")])
    assert held(tmp_path).keys() == {"new.csv", "edited.csv", "read.csv", "wave.csv"}


@pytest.mark.filterwarnings("ignore:.*earlier run")
def test_floor_motions_stay_as_long_as_the_runs_that_number_them(tmp_path):
    for floor in (1, 2):
        write_files(tmp_path, {"runs.csv": b"same", f"floor_{floor}_x_1.csv": b""})
    assert len(held(tmp_path)) == 3
    write_files(tmp_path, {"runs.csv": b"others"})
    assert held(tmp_path) == {"runs.csv": b"others"}


def test_a_folder_of_the_first_release_takes_a_new_run_and_loses_nothing(tmp_path):
    old = {"same.csv": b"same", "edited.csv": b"mine", "stale.csv": b"stale"}
    for name, content in old.items():
        (tmp_path / name).write_bytes(content)
    (tmp_path / LEDGER).write_text("".join(f"{name}\n" for name in old))
    new = {"same.csv": b"same", "edited.csv": b"new"}
    with pytest.warns(SimsysWarning, match=r"moved to .*: edited\.csv, stale\.csv"):
        write_files(tmp_path, new)
    aside = {f"{EARLIER}/1/edited.csv": b"mine", f"{EARLIER}/1/stale.csv": b"stale"}
    assert held(tmp_path) == new | aside
    write_files(tmp_path, {"same.csv": b"next"})
    assert held(tmp_path) == {"same.csv": b"next"} | aside


def test_a_ledger_cannot_reach_outside_its_folder(tmp_path):
    write_files(tmp_path, {"a.csv": b"kept"})
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / LEDGER).write_text((tmp_path / LEDGER).read_text().replace("a.csv", "../a.csv"))
    write_files(tmp_path / "out", {"b.csv": b""})
    assert (tmp_path / "a.csv").read_bytes() == b"kept"


@pytest.mark.parametrize("has_flock", [True, False])
def test_writers_take_turns(has_flock, tmp_path, monkeypatch):
    if not has_flock:
        monkeypatch.setitem(sys.modules, "fcntl", pytest.importorskip("filelock") and None)

    def write(writer):
        write_files(tmp_path, {f"{n}.csv": bytes([writer]) for n in range(writer, writer + 20)})

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, range(8)))
    assert len(set(held(tmp_path).values())) == 1 and len(held(tmp_path)) == 20
    monkeypatch.setattr(folder_lock, "MAX_WAIT_S", 0)
    with folder_lock.locked(tmp_path), pytest.raises(InputError, match="another simsys is writing"):
        write(9)


def test_a_full_disk_leaves_the_earlier_results_whole(tmp_path, monkeypatch):
    write_files(tmp_path, {"a.csv": b"old", "b.csv": b"old"})
    write = Path.write_bytes

    def fill_up(path, content):
        write(path, content[:4])
        if content == b"too long":
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(InputError, match=r"b\.csv: No space left on device\. Free some space"):
        write_files(tmp_path, {"a.csv": b"new", "b.csv": b"too long"})
    assert held(tmp_path) == {"a.csv": b"old", "b.csv": b"old"}


@pytest.mark.parametrize(("trouble", "left"), [(InputError, b"old"), (KeyboardInterrupt, b"new")])
def test_an_open_workbook_or_ctrl_c_never_mixes_two_results(trouble, left, tmp_path, monkeypatch):
    names, replace = ["a.csv", "b.xlsx", "c.csv"], Path.replace
    write_files(tmp_path, dict.fromkeys(names, b"old"))

    def troubled(source, target):
        if source.name == "b.xlsx":
            if trouble is InputError:
                raise PermissionError(errno.EACCES, "Permission denied")
            signal.raise_signal(signal.SIGINT)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", troubled)
    with pytest.raises(trouble):
        write_files(tmp_path, dict.fromkeys(names, b"new"))
    assert held(tmp_path) == dict.fromkeys(names, left)


def test_names_that_are_not_text_still_get_a_report(cli, here):
    name = os.fsdecode("地震波.txt".encode("cp932"))
    try:
        Path(name).write_text("\n".join(["0", "100", "-50", "20"] * 20))
    except OSError:
        pytest.skip("this file system takes only UTF-8 names")
    for command in ("record", "spectrum"):
        assert cli(command, name, "--unit", "gal", "--dt", 0.01, "--out", command).status == 0
    simsys.write_building(simsys.read_building("school").replace(name="a\0b"), "nul.toml")
    assert cli("pushover", "nul.toml", "--out", "nul").status == 0
    assert simsys.load_results(next(Path("nul").glob("*.nc"))).attrs["building"] == r"a\x00b"
