import numpy as np
import pandas as pd
import pytest
import xarray as xr

import simsys
from ground_motions import read
from simsys.building.file import read_building
from simsys.design.thresholds import LECTURE_PERIODS, Frame, Wall
from simsys.inputs.bundled import bundled_files
from simsys.inputs.toml_file import read_toml
from simsys.study.aoyama.kind import AoyamaFile
from simsys.study.run import run_study

SMALL = 'format = 1\nkind = "aoyama"\nrecords = ["el-centro-ns"]\nperiods_s = [0.5, 0.2]\n'

# The largest ductility from 0.1 to 1.0 s by a separate solver: El Centro NS, Taft EW, Taft NS, Hachinohe NS.
CLASSIC_RECORDS = {
    "ELCNNS.OUT": "gal",
    "RSN15_KERN_TAF111.txt": "g",
    "Taft_N021E.csv": "gal",
    "HACHNS.dat": "gal",
}
CLASSIC_PEAKS = {
    ("wall", 2): [1.34, 1.56, 1.96, 1.99],
    ("wall", 3): [0.87, 1.08, 1.23, 1.16],
    ("frame", 1): [1.98, 2.66, 3.21, 4.54],
    ("frame", 1.5): [1.00, 1.03, 0.97, 1.39],
    ("frame", 0.5): [22.8, 29.4, 24.0, 24.9],
}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_command_writes_the_seven_figures_into_results(cli, tmp_path):
    tables = cli("study", "aoyama", "--json").tables
    lines = [(row["name"], row["published"], row["derived"]) for row in tables["thresholds"]]
    assert lines == [
        ("CE", 0.9, pytest.approx(1.008, rel=0.015)),
        ("Ccr", 0.45, pytest.approx(0.444, rel=0.015)),
    ]
    assert [row["lecture"] for row in tables["statements"] if row["verdict"] == "differs"] == ["CE = 0.9"]
    folder = tmp_path / "results" / "aoyama"
    expected = {f"figure-{number}.{kind}" for number in range(1, 8) for kind in ("png", "svg")}
    assert expected | {f"{name}.csv" for name in tables} <= {path.name for path in folder.iterdir()}
    assert list(pd.read_csv(folder / "thresholds.csv")["derived"]) == pytest.approx(
        [line[2] for line in lines]
    )
    assert xr.load_dataset(folder / "required_strength.nc")["strength"].shape == (4, 4, 46)


def test_el_centro_taft_and_hachinohe_agree_with_a_separate_solver(real_records):
    suite = [
        read(real_records / "design" / name, unit=unit, dt=0.01 if unit == "g" else None)
        for name, unit in CLASSIC_RECORDS.items()
    ]
    tables = simsys.tables(run_study("aoyama", records=suite))
    peaks = tables["peaks"].groupby(["structure", "strength_ratio"])["ductility"].agg(list)
    for case, expected in CLASSIC_PEAKS.items():
        assert peaks[case] == pytest.approx(expected, rel=0.01), case
    assert tables["statements"]["verdict"][2] == "differs"  # Hachinohe's 4.54 is not "about 4"


def test_the_bundled_file_spells_out_the_defaults():
    study = read_toml(bundled_files("study")["aoyama"], AoyamaFile)
    assert study.periods_s == LECTURE_PERIODS
    for written, default in ((study.wall, Wall()), (study.frame, Frame())):
        assert (written.rule, written.criteria) == (default.rule, default.criteria)
        assert written.parameters == pytest.approx(default.all_parameters)


def test_the_loops_follow_the_files_parameters(tmp_path):
    (tmp_path / "s.toml").write_text(SMALL + "[frame.parameters]\nalpha_y = 0.25\n")
    tables = simsys.tables(run_study("s.toml"))
    wall = tables["wall_loop"]
    assert wall["force_ratio"][np.isclose(wall["displacement_ratio"], 4)].iloc[0] == pytest.approx(1.3)
    x, y = tables["frame_loop"].to_numpy().T
    last_cycle = slice(np.flatnonzero(x == -3)[0], None)
    damping = np.trapezoid(y[last_cycle], x[last_cycle]) / (2 * np.pi * 3)
    assert damping == pytest.approx(2 / np.pi / 3 * (1 - 0.25), rel=0.001)


def test_records_come_from_beside_the_file_or_from_the_flag(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("simsys.report.output.writer.write_report", lambda *_: [])
    (tmp_path / "地震 波").mkdir()
    (record,) = read("el-centro-ns")
    np.savetxt(tmp_path / "地震 波" / "mine.txt", record.acceleration * 37)
    entry = '[{ source = "mine.txt", unit = "gal", dt_s = 0.02 }]'
    (tmp_path / "地震 波" / "s.toml").write_text(SMALL.replace('["el-centro-ns"]', entry))
    own = cli("study", "地震 波/s.toml", "--json").tables
    flagged = cli("study", "地震 波/s.toml", "--records", "el-centro-ns", "pacoima-164", "--json").tables
    assert [row["record"] for row in flagged["records"]] == ["el-centro-ns", "pacoima-164"]
    strengths = [
        [row["strength"] for row in tables["required_strength"] if row["record"] != "pacoima-164"]
        for tables in (own, flagged)
    ]
    assert strengths[0] == pytest.approx(strengths[1], rel=1e-3)  # a record's own amplitude does not matter


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SMALL + "dampng = 0.02", "Did you mean 'damping'?"),
        (SMALL + "damping = 5", "damping"),
        (SMALL.replace("0.5,", "-0.5,"), "periods_s"),
        (SMALL.replace("0.5,", "nan,"), "periods_s"),
        (SMALL.replace("[0.5, 0.2]", "{ first = 0.1, last = 1, step = 1e-9 }"), "periods"),
        (SMALL + '[wall]\nrule = "takda"', "Did you mean 'takeda'?"),
        (SMALL + "[frame.parameters]\nalpha_y = 2", "alpha_y is 2"),
        (SMALL + "[frame]\ncriteria = []", "criteria"),
        (SMALL.replace('"aoyama"', '"aoyma"'), "Did you mean 'aoyama'?"),
        (SMALL.replace("format = 1", "format = 2"), "format 2"),
        ("format = 1", "kind is missing"),
        ("[[storey]]", "describes a building"),
    ],
)
def test_a_bad_file_gets_one_message_and_leaves_nothing(cli, tmp_path, text, words):
    (tmp_path / "bad.toml").write_text(text)
    message = cli("study", "bad.toml").refusal
    assert message.startswith("error: bad.toml")
    assert words in message
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["aoyma"], "Did you mean 'aoyama'?"),
        (["gone.toml"], "no such file"),
        (["aoyama", "el-centro-ns"], "Records go after --records"),
        (["aoyama", "--dry-run"], "--dry-run does not apply"),
        (["aoyama", "--unit", "gal"], "--records"),
        (["aoyama", "--records", "zero.txt", "--unit", "g", "--dt", 0.01], "zero"),
    ],
)
def test_bad_arguments(cli, tmp_path, arguments, words):
    (tmp_path / "zero.txt").write_text("0\n" * 100)
    assert words in cli("study", *arguments).refusal


def test_every_bundled_study_is_listed_with_a_description(cli):
    listed = {row["name"]: row["description"] for row in cli("study", "--json").tables["studies"]}
    assert "aoyama" in listed
    assert all(listed.values())


def test_a_copy_never_replaces_a_file(cli, tmp_path):
    assert cli("study", "aoyama", "--copy", "mine.toml").status == 0
    assert (tmp_path / "mine.toml").read_bytes() == bundled_files("study")["aoyama"].read_bytes()
    (tmp_path / "mine.toml").write_text("edited")
    assert "exists already" in cli("study", "aoyama", "--copy", "mine.toml").refusal
    assert (tmp_path / "mine.toml").read_text() == "edited"


@pytest.mark.parametrize("name", bundled_files("building"))
def test_a_copied_building_brings_its_tables_along(cli, name):
    copied = cli("study", name, "--copy", "mine", "--json").tables["files"][0]["file"]
    assert read_building(copied).model_dump() == read_building(name).model_dump()
