"""`simsys compare` as users meet it: verdicts, flags, files and the tutorial."""

import base64
import csv
import re
import shlex
import zipfile
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import ground_motions
from simsys.analysis.mdof import runner
from simsys.building.file import read_building
from simsys.design.comparison.run import compare
from simsys.report.compare.report import compare_report
from simsys.report.output.writer import write_report

RECORD = "el-centro-ns"
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:One storey. the first period")]


def findings(tables):
    return [row["text"] for row in tables["notes"] if row["kind"] == "finding"]


@pytest.mark.parametrize("name", ["shear", "flexure-shear", "bending-shear", "tangent-damping"])
def test_a_building_without_static_data_is_told_what_it_lacks(cli, checks, name):
    tables = cli("compare", checks / "buildings" / f"{name}.toml", RECORD, "--pga", "0.3g", "--json").tables
    (verdict,) = tables["verdicts"]
    assert (verdict["direction"], verdict["static"], verdict["agreement"]) == ("x", "incomplete", "undecided")
    assert {(row["ds"], row["demanded_ds"], row["fes"]) for row in tables["ds"]} == {(None, None, None)}
    assert tables["records"][0]["pga_m_s2"] == pytest.approx(0.3 * 9.80665)
    assert "storey.x.frame_group" in " ".join(findings(tables))


def test_members_give_both_strengths_and_the_checks_with_their_values(cli):
    outcome = cli("compare", "route-3", RECORD, "--pgv", "50kine", "--direction", "x", "--json")
    tables = outcome.tables
    assert findings(tables)[0].startswith(
        "Along x the static and dynamic verdicts disagree: the building fails"
    )
    ground, (case,) = tables["static_storeys"][0], tables["classification"]
    assert case["cb"] == pytest.approx(ground["flexural_strength_kN"] / 5280)
    assert case["cs"] == pytest.approx(ground["shear_strength_kN"] / 5280)
    assert any(
        "Ds Fes Qud ≤ Qu\n0.30 × 1.000 × 5280" in row["calculation"] for row in tables["static_governing"]
    )


def test_levels_scale_the_records_and_set_the_limits(one_storey):
    result = compare(one_storey(0.3, "elastic"), RECORD, levels="lecture, code,pgv-25", own_pgv="33.5kine")
    levels = {level.name: level for level in result.levels}
    assert [1 / level.drift_angle for level in result.levels] == [100, 100, 200, 100, 200]
    assert result.main_level.name == "very-rare"
    assert levels["kg-0.45"].records[0].pga == pytest.approx(0.45 * 9.80665)
    assert levels["pgv-25"].records[0].pga == pytest.approx(0.31882 * 9.80665 * 25 / 33.5, rel=1e-4)
    assert levels["rare"].records[0].label == "wave-el-centro-ns"
    ratios = result.forces.set_index("level")["shear_over_static"]
    assert ratios["very-rare"] == pytest.approx(8 * 1.5 / 9.80665 / 0.2, rel=0.1)
    assert ratios["rare"] == pytest.approx(ratios["very-rare"] / 5)


def test_a_level_may_be_a_spectral_acceleration(cli):
    tables = cli("compare", "school", "el-centro-ns", "--sa", "1g@0.5", "--direction", "x", "--json").tables
    assert tables["levels"][0]["description"] == "Sa(0.5 s) 980.7 cm/s²"
    # Chopra gives 0.92 g at this period for the record of 0.319 g.
    assert tables["records"][0]["pga_m_s2"] == pytest.approx(0.319 * 9.80665 / 0.92, rel=0.01)


def test_a_shear_failure_fails_within_the_other_limits(one_storey):
    failure = {"drift_angle": 1 / 500, "slope_ratio": 0.001, "residual_ratio": 0.9}
    result = compare(
        one_storey(0.2, "origin-oriented", cracking=0.4, failure=failure), RECORD, levels="as-given"
    )
    run = result.runs.iloc[0]
    assert run["drift_angle"] < 1 / 100 and run["ductility"] < 2
    assert (run["verdict"], run["limit"]) == ("fail", "failure")


def test_a_collapse_is_named(one_storey):
    building = one_storey(0.5, "bilinear", {"collapse_drift_angle": 0.02}, strength=0.1)
    result = compare(building, RECORD, scale=3)
    assert result.drifts["collapses"].item() == 1
    assert "storey 1 collapses" in compare_report(result).findings[0].en


def test_a_concentration_says_that_a_collapse_cut_it_short(one_storey):
    building = one_storey(0.5, "bilinear", {"collapse_drift_angle": 0.02}, strength=0.1)
    strong = one_storey(0.2, "bilinear", strength=5.0).storey[0]
    result = compare(building.replace(storey=[*building.storey, strong]), RECORD, scale=3)
    assert any(
        "concentrates" in each.en and "up to its collapse" in each.en
        for each in compare_report(result).findings
    )


def test_a_run_that_does_not_converge_is_no_pass_and_no_collapse(one_storey, monkeypatch, tmp_path):
    integrate = runner.Integrator.__call__

    def lost(*arguments):
        return [
            replace(each, status="not-converged", _lane=each._lane * np.nan) for each in integrate(*arguments)
        ]

    monkeypatch.setattr(runner.Integrator, "__call__", lost)
    with pytest.warns(UserWarning, match="no equilibrium"):
        result = compare(one_storey(0.3, "d-tri", strength=1.0), RECORD, levels="as-given")
    assert result.verdicts[["dynamic", "agreement"]].values.tolist() == [["not-converged", "undecided"]]
    assert not result.passes
    assert result.drifts["collapses"].item() == 0 and result.drifts["drift_angle"].isna().all()
    assert result.demand.scales["outcome"].item() == "not-converged"
    assert result.chart.cases["borne_out"].isna().all()
    page = write_report(compare_report(result), tmp_path)[0].read_text("utf-8")
    assert "did not converge" in page and not re.search(r"\bnan\b", re.sub(r'src="[^"]*"', "", page))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--levels", "practise"), "practice"),
        (("--levels", "lecture", "--pga", "0.3g"), "intensity once"),
        (("--pga", "0.3g", "--scale", "2"), "Keep one"),
        (("--pga", "300"), "unit"),
        (("--levels", "lecture", "--own-pgv", "pendulum"), "own PGV"),
        (("--unit", "gal"), "no record"),
    ],
)
def test_bad_flags_are_refused(cli, arguments, message):
    assert message in cli("compare", "school", *arguments).refusal


def test_strict_needs_a_whole_route(cli):
    arguments = RECORD, "--scale", "0.1", "--direction", "x", "--strict"
    assert cli("compare", "route-3", *arguments).status == 0
    assert cli("compare", "school", *arguments).status == 1


def test_names_stay_text(tmp_path):
    name = "=1+1 <script>alert(1)</script> $x^$ $"
    record = ground_motions.Record(
        ground_motions.read(RECORD)[0].acceleration[:300], 0.02, unit="m/s2", name=name
    )
    result = compare(read_building("school").replace(name=name), record, pga=5.0, direction="x")
    write_report(compare_report(result), tmp_path, "ja")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<script" not in page and "&lt;script&gt;alert(1)" in page
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    pictures = re.findall(r"svg\+xml;base64,([^\"]*)", page)
    assert len(pictures) == 9
    for picture in pictures:
        assert not [e for e in ElementTree.fromstring(base64.b64decode(picture)).iter() if "script" in e.tag]
    with (tmp_path / "runs.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["record"] == f"'{name}"
    with zipfile.ZipFile(tmp_path / "report.xlsx") as book:
        assert not any(b"<f>" in book.read(part) for part in book.namelist())
    book = CalamineWorkbook.from_path(tmp_path / "report.xlsx")
    cells = [
        cell
        for sheet in book.sheet_names
        for row in book.get_sheet_by_name(sheet).to_python()
        for cell in row
    ]
    assert name in cells
    assert pytest.approx(result.runs["drift_angle"].item(), rel=1e-12) in [
        c for c in cells if isinstance(c, float)
    ]


def test_the_tutorial(cli, tmp_path, monkeypatch):
    text = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    for kind, block in re.findall(r"```(\w+)\n(.*?)```", text, re.S):
        if kind == "sh":
            outcome = cli(*shlex.split(block)[1:])
            assert outcome.status == 0, outcome.err
        else:
            Path(f"frame.{kind}").write_text(block, "utf-8")
    page = Path("report/report.html").read_text("utf-8")
    assert " ".join(re.findall(r"^> (.*)", text, re.M)) in page
    assert "the default suite was used" in page and "table gives 0.30" in page
    assert re.findall(r'<section[^>]* id="(\w+)"', page)[:5] == [
        "findings",
        "model",
        "waves",
        "criteria",
        "results",
    ]
    assert "static_checks.csv" in page and '<td class="right">1/200</td>' in page
    assert "入力震度 kG = 0.45" in Path("report-ja/report.html").read_text("utf-8")
