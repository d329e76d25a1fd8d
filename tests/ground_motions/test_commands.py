"""`simsys record` and `simsys wave`, suites, and records in study files."""

import numpy as np
import pytest
import xarray as xr

from ground_motions import RecordWarning, read
from simsys.analysis.suite import as_suite, suite_coordinates
from simsys.errors import InputError
from simsys.study.record_entry import RecordEntry, load_entries


@pytest.fixture
def jma(tmp_path, made):
    path = tmp_path / "地震 波" / "$jma_.csv"
    path.parent.mkdir()
    path.write_bytes(made.texts["jma"].encode("cp932"))
    return path


def test_record_lists_every_component(cli, jma, made):
    bundled, *rows = cli("record", "el-centro-ns", jma, "--json").tables["records"]
    assert (bundled["name"], bundled["samples"], bundled["dt_s"]) == ("el-centro-ns", 1560, 0.02)
    assert bundled["pga_m_s2"] == pytest.approx(0.31882 * 9.80665)
    assert [(row["component"], row["jma_components"]) for row in rows] == [("NS", 3), ("EW", 3), ("UD", 3)]
    assert rows[2]["pgv_m_s"] == pytest.approx(0.005 * 1.98)
    assert "el-centro-ns" in cli("record", "el-centro-ns").out


def test_record_processes_scales_converts_and_plots(cli, jma, tmp_path):
    steps = [
        "--trim",
        "0.2:",
        "--baseline",
        "linear",
        "--lowpass",
        10,
        "--resample",
        0.01,
        "--instrument",
        "0.1,1",
    ]
    steps += ["--layer", "10,150,1.8,0.03", "--bedrock", "400,2", "--rotate", 30, "--pga", "500gal"]
    out = tmp_path / "out"
    flags = ["--component", "horizontal", "--out", out, "--to", "csv,at2", "--lang", "ja", "--json"]
    first, _ = cli("record", jma, *steps, *flags).tables["records"]
    assert (first["component"], first["samples"], first["pga_m_s2"]) == ("30", 179, 5.0)
    done = [step.split()[0] for step in first["processing"].split("; ")]
    assert done == [
        "trimmed",
        "baseline",
        "filtered",
        "resampled",
        "instrument",
        "passed",
        "rotated",
        "scaled",
    ]
    (saved,) = read(out / "record-jma__30.csv")
    assert (saved.checksum, "; ".join(saved.processing)) == (first["checksum"], first["processing"])
    assert read(out / "record-jma__30.AT2")[0].pga == pytest.approx(5.0)
    assert all((out / f"{name}.png").is_file() for name in ("spectra", "fourier", "history-jma__30"))
    assert xr.load_dataset(out / "spectra.nc")["record_checksum"][0] == first["checksum"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["record", "nowhere.csv"], "no such file"),
        (["record", "el-centro-ns", "--pga", "0.3"], "with its unit"),
        (["record", "el-centro-ns", "--sa", "1g"], "1g@0.5"),
        (["record", "el-centro-ns", "--unit", "kine"], "not a unit of acceleration"),
        (["record", "el-centro-ns", "--trim", "5"], "5:35"),
        (["record", "el-centro-ns", "--format", "best"], "10F7.2"),
        (["record", "el-centro-ns", "--to", "at2"], "--out"),
        (["wave", "--seed", 1, "--phase", "el-centro-ns"], "one of them"),
        (["wave", "--unit", "gal"], "--phase"),
    ],
)
def test_refusals(cli, arguments, message):
    assert message in cli(*arguments).refusal


def test_wave_writes_what_it_reports(cli, tmp_path):
    tables = cli("wave", "--level", "rare", "--seed", 4, "--out", tmp_path, "--json").tables
    assert (tmp_path / "wave.csv").read_text().startswith("time_s,acceleration_m_s2\n0,")
    with pytest.warns(RecordWarning, match="passed over"):
        _, saved = read(tmp_path)
    assert saved.checksum == tables["records"][0]["checksum"]
    assert tables["fit"][0]["least_ratio"] == min(row["ratio"] for row in tables["spectrum"]) >= 0.85
    assert tables["spectrum"][0]["target_m_s2"] == pytest.approx(6.2 / 5)
    assert (tmp_path / "fit.png").is_file()


def test_suites(jma, tmp_path):
    with pytest.warns(RecordWarning, match="left out|given twice"):
        suite = as_suite(["el-centro-ns", jma, read("el-centro-ns")])
    assert [each.label for each in suite] == ["el-centro-ns", "$jma_:NS", "$jma_:EW", "el-centro-ns (2)"]
    assert as_suite(suite[:3]) == suite[:3]
    assert len(as_suite(as_suite(jma, component="all"))) == 3
    xr.Dataset(coords=suite_coordinates(suite)).to_netcdf(tmp_path / "suite.nc")
    assert xr.load_dataset(tmp_path / "suite.nc")["record_samples"].values.tolist() == [1560, 100, 100, 1560]
    for nothing in ([], np.zeros(3), [0.1, 0.2], None):
        with pytest.raises(InputError):
            as_suite(nothing)


def test_records_in_a_study_file(jma, tmp_path):
    entries = [
        "pacoima-164",
        {"source": "地震 波\\$jma_.csv", "component": "EW", "trim_s": [0, 1], "pga": "0.3g", "label": "mine"},
        {"wave": "rare", "source": "pacoima-164", "soil": 2, "zone": 0.9},
    ]
    bundled, own, wave = load_entries(entries, tmp_path)
    assert bundled == read("pacoima-164")[0]
    assert (own.label, own.samples, own.pga) == ("mine", 51, 0.3 * 9.80665)
    assert wave.label == "rare-soil2-z0.9-pacoima-164"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "needs source"),
        ({"source": "a", "seed": 1}, "without 'wave'"),
        ({"source": "a", "dt": 0.01}, "dt_s"),
    ],
)
def test_bad_entries(keys, message):
    with pytest.raises(InputError, match=message):
        RecordEntry(**keys)
