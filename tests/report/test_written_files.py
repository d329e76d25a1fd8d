import contextvars
import csv
import json
import os
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

import matplotlib
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib.image import imread
from python_calamine import CalamineWorkbook

import simsys
from simsys.language import Text, say
from simsys.report.output import forks
from simsys.report.output.data_files import csv_bytes, json_text
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.folder import LEDGER
from simsys.report.output.page import page_bytes
from simsys.report.output.pictures import render
from simsys.report.output.style import plain
from simsys.report.output.writer import write_report

NAMES = ["=1+1", "<script>alert(1)</script>", "地震 $a_$", "_hidden", "pass", "@SUM(A1)"]
DRIFTS = [1 / 3, -2.5e-7, np.nan, 12345.678, np.inf, 0.0]
TITLE = Text("Storeys", "各階")


def draw_names(figure, lang):
    axes = figure.subplots()
    for name in NAMES:
        axes.plot([0, 1], [0, -1], label=plain(name))
    axes.set_xlabel(say(Text("Strength $C_B$", "曲げ強度 $C_B$"), lang))
    assert len(axes.legend().get_texts()) == len(NAMES)


@pytest.fixture(scope="module")
def report():
    rows = pd.DataFrame({"record": NAMES, "storey": range(1, 7), "drift_m": DRIFTS})
    rows["verdict"] = ["pass", "fail", "incomplete"] * 2
    rows["reason"] = Text("Qu ≥ Qun", "満足する")
    return Report(
        Text(f"Building {NAMES[1]}", f"建物 {NAMES[1]}"),
        findings=[Text("It stands.", "倒れない。")],
        tables=[Table("storeys", TITLE, rows)],
        charts=[Chart("names", Text(NAMES[1], NAMES[1]), draw_names, (3, 2.5))],
        inputs=[Table("levels", TITLE, pd.DataFrame({"level": [1, 2], "note": Text("μ ≤ 2", "塑性率")}))],
        assumptions=[Text("Rigid floors.", "剛床。")],
        provenance=[(Text("Step", "時間刻み"), "0.002 s")],
        datasets={"result": xr.Dataset({"drift_m": ("record", DRIFTS)}, {"record": NAMES}, {"kind": "test"})},
        warnings=["=careful"],
    )


@pytest.fixture(scope="module")
def folder(report, tmp_path_factory):
    folder = tmp_path_factory.mktemp("報告 書") / "new" / "deeper"
    write_report(report, folder, "ja")
    return folder


def test_the_folder_holds_each_part_and_nothing_else(folder):
    expected = "report.html report.xlsx storeys.csv levels.csv notes.csv names.png names.svg result.nc"
    assert {path.name for path in folder.iterdir()} == {*expected.split(), LEDGER}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_japanese_csv_has_the_mark_for_excel_and_every_heading_intact(folder, encoding):
    path = folder / "storeys.csv"
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    with path.open(encoding=encoding, newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["record"] for row in rows] == ["'=1+1", *NAMES[1:5], "'@SUM(A1)"]
    assert [row["verdict"] for row in rows[:2]] == ["pass", "fail"]


def test_csv_keeps_every_digit(folder):
    read = pd.read_csv(folder / "storeys.csv")
    np.testing.assert_allclose(read["drift_m"], DRIFTS, rtol=1e-15)


def test_csv_of_our_own_words_is_plain_ascii(folder):
    assert (folder / "levels.csv").read_bytes() == b"level,note\n1,mu <= 2\n2,mu <= 2\n"


def test_csv_keeps_whole_numbers_beside_missing_ones():
    table = Table("t", TITLE, pd.DataFrame({"storey": pd.array([1, None], dtype="Int64"), "a": [-1.5, 2]}))
    assert csv_bytes(table) == b"storey,a\n1,-1.5\n,2.0\n"


def test_json_is_strict_and_holds_the_sentences(report):
    tables = json.loads(json_text(report), parse_constant=pytest.fail)
    assert [row["drift_m"] for row in tables["storeys"]] == [1 / 3, -2.5e-7, None, 12345.678, None, 0.0]
    assert tables["storeys"][0]["record"] == "=1+1"
    assert [row["kind"] for row in tables["notes"]] == ["finding", "warning", "assumption"]


def test_workbook_has_numbers_as_numbers_and_no_formula(folder):
    rows = CalamineWorkbook.from_path(folder / "report.xlsx").get_sheet_by_name(TITLE.ja).to_python()
    assert rows[0] == ["地震動", "層", "層間変位 (m)", "判定", "理由"]
    assert [row[0] for row in rows[1:]] == NAMES  # a record called "pass" is not translated
    assert [row[2] for row in rows[1:]] == [pytest.approx(1 / 3, rel=1e-15), -2.5e-7, "", 12345.678, "∞", 0]
    assert [row[3] for row in rows[1:4]] == ["適合", "不適合", "入力不足"]
    with ZipFile(folder / "report.xlsx") as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())


def test_dataset_comes_back_with_its_format(folder, report):
    stored = xr.load_dataset(folder / "result.nc")
    xr.testing.assert_equal(stored, report.datasets["result"])
    assert stored.attrs == {"kind": "test", "format": 1, "simsys_version": simsys.__version__}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.sections, self.texts = set(), [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]
        self.sections += [value for name, value in attrs if name == "id"]

    def handle_data(self, data):
        self.texts.append(data)


def test_page_is_self_contained_ordered_and_keeps_names_as_text(folder):
    html = (folder / "report.html").read_text("utf-8")
    page = Page(html)
    assert not page.tags & {"script", "link"}
    assert all(link.startswith(("#", "data:image/")) for link in page.links)
    assert page.sections == [
        "findings",
        "warnings",
        "figures",
        "tables",
        "inputs",
        "assumptions",
        "provenance",
    ]
    assert {*NAMES, "倒れない。", "不適合", "0.002 s"} <= set(page.texts)
    assert f"simsys {simsys.__version__}" in html
    assert "data:font/woff" in html


def test_page_says_when_it_leaves_rows_out():
    report = Report(TITLE, tables=[Table("history", TITLE, pd.DataFrame({"time_s": np.arange(5000.0)}))])
    html = page_bytes(report, {}, "en").decode()
    assert "24 of 5,000 rows are shown. All are in history.csv." in html
    assert html.count("<tr>") == 26


def test_svg_has_no_script(folder):
    assert not [node for node in ElementTree.parse(folder / "names.svg").iter() if "script" in node.tag]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_figure_is_drawn_once_with_every_glyph_and_leaves_settings_alone(lang, caplog):
    calls = []
    chart = Chart("names", TITLE, lambda *both: calls.append(draw_names(*both)), (3, 2.5))
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}):  # a user's own
        before = dict(matplotlib.rcParams.copy())
        picture = render(chart, lang)
        assert dict(matplotlib.rcParams.copy()) == before
    assert len(calls) == 1
    assert not caplog.records
    assert imread(BytesIO(picture.png)).shape[:2] == (500, 600)


def test_another_thread_keeps_its_own_settings_while_a_figure_is_drawn():
    seen = []

    def meanwhile():
        seen.append(matplotlib.rcParams["axes.grid"])
        matplotlib.rcParams["font.size"] = 17

    def draw(figure, lang):
        figure.subplots()
        with ThreadPoolExecutor(1) as other:
            other.submit(meanwhile).result()
        with matplotlib.rc_context({"lines.linewidth": 9}):  # as matplotlib does within itself
            seen.append(matplotlib.rcParams["font.size"])

    with matplotlib.rc_context():
        before = dict(matplotlib.rcParams.copy())
        render(Chart("empty", TITLE, draw, (1, 1)), "en")
        assert dict(matplotlib.rcParams.copy()) == before | {"font.size": 17}
    assert seen == [False, 9]


def test_saving_on_several_threads_changes_no_global_state(report, folder, tmp_path):
    before = dict(matplotlib.rcParams.copy()), list(warnings.filters), warnings.showwarning
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda name: write_report(report, tmp_path / name, "ja"), "abc"))
    assert (dict(matplotlib.rcParams.copy()), warnings.filters, warnings.showwarning) == before
    assert (tmp_path / "c" / "names.svg").read_bytes() == (folder / "names.svg").read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="only there is the process copied")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_copies_of_the_process_share_the_jobs_and_leave_what_fails_to_the_original():
    original, (taken, telling) = os.getpid(), os.pipe()

    def work(job):
        if job == 3 and os.getpid() != original:
            os.write(telling, b"3")
            raise RuntimeError
        return job**2, os.getpid() == original

    def run():
        forks.processes.set(2)
        with forks.shared(work, range(6)) as finished:
            os.read(taken, 1)
            return dict(finished)

    assert contextvars.copy_context().run(run) == {job: (job**2, job >= 3) for job in range(6)}
