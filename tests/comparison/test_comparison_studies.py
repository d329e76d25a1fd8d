import math

import pytest

from ground_motions import read, scale
from simsys.checks.check import check_building
from simsys.inputs.bundled import locate
from simsys.inputs.toml_file import read_toml
from simsys.study.ds_demand.kind import DsDemandFile
from simsys.study.soft_storey.analysis import Prototype, soft_storey
from simsys.study.soft_storey.kind import SoftStoreyFile
from simsys.study.soft_storey.report import soft_storey_report


def run(cli, tmp_path, text, *more):
    (tmp_path / "study.toml").write_text(text)
    return cli("study", tmp_path / "study.toml", "--out", tmp_path / "out", "--json", *more)


def test_the_bundled_files_are_sound():
    assert len(read_toml(locate("ds-demand", "study"), DsDemandFile).rules) == 9
    assert read_toml(locate("soft-storey", "study"), SoftStoreyFile).building.storeys == 5


def test_ds_demand_against_chopra_and_the_law(cli, tmp_path):
    text = """
        kind = "ds-demand"
        records = ["el-centro-ns"]
        periods_s = [0.5, 1.5]
        ductilities = [4]
        rules = { bilinear = { post_yield_ratio = 0.0 }, origin-oriented = {} }
    """
    tables = run(cli, tmp_path, text).tables
    rows = {(row["rule"], row["period_s"]): row for row in tables["demand"]}
    row = rows["bilinear", 0.5]
    assert row["mean_strength"] / row["mean_equal_energy"] == pytest.approx(0.1954 * math.sqrt(7), rel=0.003)
    assert [row["law"] for row in tables["law"]] == pytest.approx([0.3, 0.3 * 0.64, 0.55, 0.55 * 0.64])
    assert rows["bilinear", 1.5]["demanded_ds"] == pytest.approx(
        rows["bilinear", 1.5]["mean_strength"] / 0.64
    )
    # A wall yields at 1.9 times its cracking force and 10 times that displacement.
    cracking = rows["origin-oriented", 0.5]["mean_strength"] / 1.9
    flags = "--rule", "origin-oriented", "--periods", 0.5, "--strength", cracking, "--json"
    assert cli("spectrum", "el-centro-ns", *flags).tables["spectrum"][0]["ductility"] == pytest.approx(
        40, rel=0.01
    )


@pytest.mark.parametrize(("with_fs", "factor"), [(False, 1.0), (True, 1.5)])
def test_the_soft_storey_has_its_rs_and_strength(with_fs, factor):
    building = Prototype(post_yield_ratio=0.0).building(0.3, 2.0, with_fs)
    ground = check_building(building).storeys.iloc[0]
    assert (ground["stiffness_ratio"], ground["drift_angle"]) == pytest.approx((0.3, 0.001))
    assert ground["qu_kN"] / ground["qud_kN"] == pytest.approx(0.35 * factor)


def test_soft_storey_study(cli, tmp_path):
    text = 'kind = "soft-storey"\npgv = "50kine"\nstiffness_ratios = [0.3, 1]\nupper_strengths = [2]'
    tables = run(cli, tmp_path, text, "--records", "el-centro-ns").tables
    soft, strengthened, regular, same = tables["concentration"]
    assert "PGV 0.5 m/s" in tables["records"][0]["processing"]
    # At Rs = 0.3 the ground storey's elastic drift is 4.7/1.2 times that of each of the four above.
    assert soft["static_concentration"] == pytest.approx(5 * 4.7 / (4.7 + 4 * 1.2))
    assert soft["concentration"] > strengthened["concentration"] > soft["static_concentration"]
    assert regular["concentration"] == same["concentration"] and regular["static_concentration"] == 1


def test_the_soft_storey_study_tells_of_collapses():
    record = scale(read("el-centro-ns")[0], pga="5g")
    result = soft_storey([record], Prototype(ds=0.05), [0.3], [2.0])
    assert soft_storey_report(result).findings[-1].en.startswith("2 runs collapse")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('kind = "ds-demand"\nperiods_s = [1]\nrules = { takda = {} }', "takeda"),
        ('kind = "soft-storey"\nstiffness_ratios = [0]', "stiffness_ratios"),
        ('kind = "soft-storey"\nstiffness_ratios = [0.5]\nbuilding = { rule = "dtry" }', "d-tri"),
    ],
)
def test_bad_study_files(cli, tmp_path, text, message):
    assert message in run(cli, tmp_path, text).refusal
