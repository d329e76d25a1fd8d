"""One set of criteria for `response` and `compare`, and the report that a reviewer reads."""

import re
import shlex
from io import BytesIO
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from ground_motions import code_wave, read, scale
from ground_motions.writing import csv_text
from simsys.building.building import Building
from simsys.design import dynamics
from simsys.design.assessment.waves import Wave
from simsys.design.comparison.run import compare
from simsys.errors import InputError
from simsys.language import Text
from simsys.report.common.storey_labels import labelled
from simsys.report.compare.report import compare_report
from simsys.report.dynamics.pushover import pushover_report
from simsys.report.dynamics.response import response_report
from simsys.report.output.cells import Fixed, OneIn, without_folders
from simsys.report.output.document import Report
from simsys.report.output.page import page_bytes
from simsys.report.output.pictures import Picture
from simsys.report.output.workbook import workbook_bytes

ROOT = Path(__file__).parents[2]
(EL_CENTRO,) = read("el-centro-ns")
pytestmark = pytest.mark.filterwarnings("ignore:One storey. the first period")


def page_of(report, lang="en"):
    html = page_bytes(report, {chart.name: Picture(b"", b"") for chart in report.charts}, lang).decode()
    return html[html.index("<body") :]


def two_storeys(**keys):
    spring = {"rule": "bilinear", "stiffness_kN_m": 4e5, "yield_kN": 4000.0}
    storey = {"height_m": 3.0, "weight_kN": 4000.0, "x": {"spring": [spring]}}
    return Building(
        damping={"ratio": 0.05, "kind": "initial-stiffness"},
        storey=[storey | {"label": label} for label in ("B1F", "PH")],
        **keys,
    )


@pytest.mark.parametrize(
    ("record", "level", "method"),
    [
        (EL_CENTRO, 2, "integration"),
        (scale(EL_CENTRO, pgv="25kine"), 1, "integration"),
        (scale(EL_CENTRO, pgv="25kine", own_pgv="30kine"), 1, "stated"),
        (scale(EL_CENTRO, pgv="26kine", own_pgv="pendulum"), 2, "pendulum"),
        (scale(scale(EL_CENTRO, pgv="25kine"), 2), 2, "integration"),
        (scale(scale(EL_CENTRO, pgv="50kine"), -0.5), 1, "integration"),
        (scale(EL_CENTRO, pga="0.1g"), 2, "integration"),
    ],
)
def test_a_level_follows_from_the_scaling(record, level, method):
    assert (Wave.of(record).level, Wave.of(record).pgv_method) == (level, method)


def test_a_code_wave_knows_its_level_and_its_target():
    wave = code_wave("rare", soil=2, zone=0.8)
    assert (Wave.of(wave).level, Wave.of(wave).target) == (1, (0.2, 2, 0.8))
    assert Wave.of(scale(wave, 5)).level == 2


def test_response_and_compare_agree_that_level_1_allows_no_yield(one_storey):
    # At 25 cm/s the elastic demand at 0.3 s is 0.53, so a strength of 0.4 yields, well within 1/200.
    building = one_storey(0.3, "bilinear", strength=0.4)
    own = dynamics.response(building, scale(EL_CENTRO, pgv="25kine")).verdicts.iloc[0]
    for other in (compare(building, EL_CENTRO, pgv="25kine"), compare(building, EL_CENTRO, levels="pgv-25")):
        row = other.level_verdicts.iloc[0]
        assert (row["verdict"], row["drift_angle_limit"], row["ductility_limit"]) == ("fail", 1 / 200, 1)
        assert row["utilisation"] == pytest.approx(own["utilisation"], rel=0.01)
    assert (own["level"], own["verdict"]) == (1, "fail")
    assert own["drift_angle"] < 1 / 200 and 1 < own["ductility"] < 2
    assert dynamics.response(building, scale(EL_CENTRO, pgv="25kine"), level=2).passes


def test_a_storey_has_limits_of_its_own():
    assert dynamics.response(two_storeys(), EL_CENTRO).passes
    blocks = [{"storey": [1, 2], "drift_angle": "1/50"}, {"storey": "PH", "drift_angle": "1/2000"}]
    row = dynamics.response(two_storeys(limits={"storey": blocks}), EL_CENTRO).verdicts.iloc[0]
    assert (row["verdict"], row["drift_angle_storey"], row["drift_angle_limit"]) == ("fail", 2, 1 / 2000)
    with pytest.raises(InputError, match=r"no storey '3F'.*B1F, PH"):
        two_storeys(limits={"storey": [{"storey": "3F", "ductility": 3}]})


def test_a_damper_that_yields_is_told_but_fails_no_storey():
    frame = {"rule": "bilinear", "stiffness_kN_m": 4e5, "yield_kN": 9000.0}
    damper = {"rule": "bilinear", "name": "damper", "stiffness_kN_m": 2e5, "yield_kN": 200.0}
    storey = {"height_m": 3.0, "weight_kN": 9000.0, "x": {"spring": [frame, damper]}}
    result = dynamics.response(two_storeys().replace(storey=[storey]), scale(EL_CENTRO, pgv="25kine"))
    drift = result.peaks["drift_m"].item()
    assert result.passes and result.verdicts["ductility"].item() == pytest.approx(drift / 0.0225)
    assert (
        f"'damper' by itself reaches a ductility of {drift / 0.001:.2f}"
        in response_report(result).findings[1].en
    )


@pytest.fixture(scope="module")
def failing(tmp_path_factory):
    """A list of one file at both levels, and a building that fails only at level 2."""
    folder = tmp_path_factory.mktemp("secret folder")
    (folder / "wave.csv").write_text(csv_text(EL_CENTRO), "utf-8")
    entry = '[[record]]\nname = "W{0}"\nsource = "wave.csv"\npgv = "{1}kine"\nlevel = {2}\n'
    (folder / "waves.toml").write_text(
        "".join(entry.format(*e) for e in ((1, 10, 1), (2, 40, 2), (3, 90, 2)))
    )
    return two_storeys(), folder / "waves.toml"


@pytest.mark.parametrize(
    ("run", "report_of"), [(dynamics.response, response_report), (compare, compare_report)]
)
def test_the_report_reads_in_a_reviewers_order(failing, run, report_of):
    report = report_of(run(*failing))
    page = page_of(report)
    assert re.findall(r'<section[^>]* id="(\w+)"', page)[:5] == [
        "findings", "model", "waves", "criteria", "results",
    ]  # fmt: skip
    first = page[: page.index('id="model"')]
    assert first.count("<table>") == 1 and re.findall(r">(pass|fail)<", first) == ["pass", "fail"]
    assert "fails the criteria" in first and not re.search("meets|within|passes", first)
    drifts = page[page.index("Drift angle: along x, level 2") :].partition("</table>")[0]
    assert re.findall(r">(W\d|PH|B1F)<", drifts) == ["W2", "W3", "PH", "B1F"]
    assert drifts.count("governs") == 1 and re.search(r'alarm governs">1/\d', drifts)
    assert "post_yield_ratio" in page and "448 cm/s²" in page
    book = CalamineWorkbook.from_filelike(BytesIO(workbook_bytes(report, "ja")))
    assert not [name for name in book.sheet_names if name.isascii()]
    cells = str([book.get_sheet_by_name(name).to_python() for name in book.sheet_names])
    assert "wave.csv" in cells and "secret" not in cells + page
    assert not re.search("階(?!高)", page_of(report, "ja"))


def test_other_commands_keep_the_labels_and_programs_the_numbers():
    report = pushover_report(dynamics.pushover(two_storeys()))
    rows = next(table.rows for table in report.tables if table.name == "storeys")
    assert rows[["storey", "storey_label"]].values.tolist()[:2] == [[1, "B1F"], [2, "PH"]]
    assert "storey B1F" in report.findings[0].en


def test_only_a_storeys_number_becomes_its_label():
    said = Text("storey 1 and storeys 1, 2 of 2 storeys", "全 2 層のうち 1 層で 1.2 倍（2 層）")
    (found,) = labelled(Report(said, findings=[said]), ["B1F", "PH"]).findings
    assert found == Text("storey B1F and storeys B1F, PH of 2 storeys", "全 2 層のうち B1F で 1.2 倍（PH）")


def test_folders_go_and_fractions_stay(tmp_path):
    (folder := tmp_path / "案件 A").mkdir()
    text = "：1/200, kN/m, Qu /Qun, https://example.org/a/b"
    assert without_folders(f"注意：{folder / 'a.csv'}{text}") == f"注意：a.csv{text}"


def test_a_cell_near_its_limit_does_not_read_as_the_limit():
    assert [OneIn([0.005])(angle) for angle in (0.005, 1 / 199.8, 0.004)] == ["1/200", "1/199.80", "1/250"]
    assert [Fixed(2, [2.0])(value) for value in (2.0, 2.003)] == ["2.00", "2.003"]
    assert OneIn().in_workbook(0.004) == (250, '"1/"0')


@pytest.mark.slow
@pytest.mark.parametrize("name", ["office-tutorial.md", "office-tutorial.ja.md"])
def test_the_office_tutorials(cli, tmp_path, monkeypatch, name):
    text = (ROOT / "docs" / name).read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("simsys.report.output.writer.render", lambda *_: Picture(b"", b"<svg></svg>"))
    for line in re.findall(r"```sh\n(.*?)\n```", text, re.S):
        outcome = cli(*shlex.split(line)[1:])
        assert outcome.status == 0, outcome.err
    assert re.findall(r"^> (.+)", text, re.M)[0] in Path("report/report.html").read_text("utf-8")
