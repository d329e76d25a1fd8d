"""What was released stays: names, arguments, flags, columns, and files of format 1."""

import json
import runpy
from pathlib import Path

import numpy as np
import pytest

import simsys

HERE = Path(__file__).parent
FORMAT_1 = HERE / "format-1"


def test_the_api_and_the_flags_are_exactly_those_pinned():
    present = runpy.run_path(str(HERE / "surface.py"))["surface"]()
    pinned = json.loads((HERE / "surface.json").read_text())
    assert {name: set(parts) for name, parts in present.items()} == {
        name: set(parts) for name, parts in pinned.items()
    }


def test_the_api_page_names_everything_public():
    page = (HERE.parents[1] / "docs" / "api.md").read_text("utf-8")
    names = [name.split(".")[1] for name in json.loads((HERE / "surface.json").read_text()) if "." in name]
    assert [name for name in names if f"`{name}`" not in page] == []


@pytest.mark.parametrize(("command", "promised"), json.loads((HERE / "columns.json").read_text()).items())
def test_commands_keep_their_tables_and_columns(cli, command, promised, monkeypatch, tmp_path):
    monkeypatch.chdir(FORMAT_1)
    tables = cli(*(word.format(out=tmp_path) for word in command.split()), "--json").tables
    for name, columns in promised.items():
        assert set(columns.split()) <= set(tables[name][0]), name


def test_a_building_file_of_format_1_opens():
    # Two equal storeys: w^2 = (3 - sqrt 5)/2 k/m, with k = 400 + 100 MN/m.
    period = simsys.modes(simsys.read_building(FORMAT_1 / "building.toml"))["period_s"].values.ravel()[0]
    assert period == pytest.approx(2 * np.pi / np.sqrt((3 - 5**0.5) / 2 * 5e8 / (4e6 / 9.80665)))


def test_a_study_file_of_format_1_runs():
    # Both lines are set by these two records and periods, so they are those of the whole study.
    derived = simsys.tables(simsys.run_study(FORMAT_1 / "study.toml"))["thresholds"]["derived"]
    assert derived.tolist() == pytest.approx([1.008, 0.444], rel=0.015)


def test_a_sweep_file_of_format_1_gives_its_stored_result_of_format_1():
    stored = simsys.load_results(FORMAT_1 / "sweep.nc")
    assert stored.attrs["format"] == 1
    assert stored["peak_displacement_m"].attrs["units"] == "m"
    assert stored["record"].values.tolist() == ["el-centro-ns"]
    fresh = simsys.run_study(FORMAT_1 / "sweep.toml").result.runs
    for runs in (stored, fresh):  # the values of a separate solver
        assert runs["ductility"].values.ravel() == pytest.approx([2.3557, 1.0799, 1.1575, 0.8082], rel=0.01)
    assert set(stored.variables) <= set(fresh.variables)
