import pandas as pd
import pytest
import xarray as xr

from hysteresis import RULE_NAMES


def test_constant_strength_rows(cli):
    arguments = "el-centro-ns --rule d-tri --periods 0.1:1:0.02 --strength 0.3,0.45 --pga 0.3g --json"
    rows = cli("spectrum", *arguments.split()).tables["spectrum"]
    assert [row["period_s"] for row in rows[::2]] == [hundredths / 100 for hundredths in range(10, 101, 2)]
    assert (rows[0]["record"], rows[0]["strength"]) == ("el-centro-ns", 0.3)
    assert [row["ductility"] for row in rows[:2]] == pytest.approx([2.8484, 1.0581], rel=0.01)


def test_strength_ratio_is_over_kg_and_a_parameter_reaches_the_rule(cli):
    common = ("spectrum", "el-centro-ns", "--rule", "d-tri", "--periods", 0.2, "--pga", "0.3g", "--json")
    (row,) = cli(*common, "--strength-ratio", 1.5).tables["spectrum"]
    assert (row["strength"], row["ductility"]) == pytest.approx((0.45, 1.0799), rel=0.01)
    (softer,) = cli(*common, "--strength", 0.45, "--param", "alpha_y=0.25").tables["spectrum"]
    assert softer["reference_displacement_m"] == pytest.approx(2 * row["reference_displacement_m"])


def test_elastic_rows_have_the_common_columns_and_statistics(cli):
    tables = cli(
        "spectrum", "el-centro-ns", "el-centro-ew", "--periods", "1,0", "--damping", 0.02, "--json"
    ).tables
    first = tables["spectrum"][0]
    assert first["peak_displacement_m"] == pytest.approx(5.97 * 0.0254, rel=0.002)
    assert (first["strength"], first["ductility"]) == pytest.approx((0.610, 1), rel=0.002)
    assert {row["statistic"] for row in tables["statistics"]} == {"mean", "min", "max", "p16", "p50", "p84"}


def test_files(cli, tmp_path):
    arguments = "el-centro-ns --rule takeda --periods 0.5 --ductility 4 --histories --lang ja"
    assert cli("spectrum", *arguments.split(), "--out", tmp_path).status == 0
    assert pd.read_csv(tmp_path / "spectrum.csv")["ductility_reached"][0] == pytest.approx(4, rel=1e-3)
    assert len(pd.read_csv(tmp_path / "histories.csv")) == 1560
    assert xr.load_dataset(tmp_path / "spectrum.nc")["peak_displacement_m"].attrs["units"] == "m"
    assert {"spectrum.png", "spectrum.svg", "history-1.png"} <= {file.name for file in tmp_path.iterdir()}


def test_help_names_every_rule(cli):
    text = "".join(cli("spectrum", "--help").out.split())
    assert all(name in text for name in RULE_NAMES)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--periods=-0.5", "period is -0.5"),
        ("--periods nan", "--periods has 'nan'"),
        ("--periods 1:0.1:0.1", "FIRST:LAST:STEP, rising"),
        ("--periods 0:1:1e-30", "over 1,000,000 values"),
        ("--damping 5", "5 % is 0.05"),
        ("--damping nan", "damping is nan"),
        ("--gamma 0.4", "unstable"),
        ("--substeps 0", "substeps is 0"),
        ("--threads 0", "threads is 0"),
        ("--percentiles 120", "percentile is 120"),
        ("--rule dtri --strength 1", "Did you mean 'd-tri'"),
        ("--rule d-tri", "give one of --strength"),
        ("--rule d-tri --strength 1 --ductility 2", "give one of --strength"),
        ("--rule d-tri --strength 0", "strength is 0"),
        ("--rule d-tri --strength 1 --periods 0", "period is 0"),
        ("--rule d-tri --ductility=-1", "ductility is -1"),
        ("--rule d-tri --strength 1 --param alpha=0.3", "Did you mean 'alpha_y'"),
        ("--rule d-tri --strength 1 --param alpha_y=2", "alpha_y is 2"),
        ("--rule d-tri --strength 1 --param alpha_y", "NAME=NUMBER"),
        ("--periods 0.01 --beta 0 --substeps 2", "7 or more substeps"),
    ],
)
def test_bad_input_gets_one_message(cli, arguments, message):
    refusal = cli("spectrum", "el-centro-ns", *arguments.split()).refusal
    assert message in refusal
    assert refusal.count("error") == 1
