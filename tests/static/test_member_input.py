"""Members as users write them, rightly and wrongly."""

import csv
import re
import shutil

import pytest
import xlsxwriter

from simsys.building.bars import read_bars
from simsys.building.file import read_building, write_building
from simsys.checks.check import check_building
from simsys.errors import InputError
from simsys.inputs.bundled import bundled_folder


@pytest.fixture
def example(tmp_path):
    for path in bundled_folder("building").glob("route-3*"):
        shutil.copy(path, tmp_path)
    return tmp_path / "route-3.toml"


def edit(path, old, new, encoding="utf-8"):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding=encoding)


@pytest.mark.parametrize(
    ("text", "area"),
    [
        ("4-D22", 1548.4),
        ("４－Ｄ２２", 1548.4),
        ("4d22", 1548.4),
        ("4-D25 + 2-D22", 2801.0),
        ("2-φ9@250", 127.23),
        ("□-D13@100", 253.4),
        ("田-S13@100", 380.1),
        ("4-U11.8@100", 440.4),
    ],
)
def test_bar_notation(text, area):
    assert read_bars(text).area_mm2 == pytest.approx(area, abs=0.01)


def test_a_workbook_a_japanese_table_and_toml_give_the_same_building(example):
    expected, folder = read_building(example), example.parent
    with xlsxwriter.Workbook(folder / "members.xlsx", {"strings_to_numbers": True}) as book:
        sheet = book.add_worksheet("Beams")
        for number, row in enumerate(csv.reader((folder / "route-3-beams.csv").read_text().splitlines())):
            sheet.write_row(number, 0, row)
    edit(example, "route-3-beams.csv", "members.xlsx#Beams")
    walls = folder / "route-3-walls.csv"
    edit(walls, "1 2 3,y", "1F-3F,Y")
    edit(walls, "0 8,250,", "0 8000,25,")
    edit(walls, "name,storey,direction,x_m,y_m,thickness_mm", "符号,階,方向,x (m),y (mm),壁厚(cm)", "cp932")
    assert read_building(example) == expected
    write_building(expected, folder / "whole.toml")
    assert read_building(folder / "whole.toml") == expected


def test_a_bad_cell_is_named_with_its_file_and_line(cli, example):
    edit(
        example.with_name("route-3-columns.csv"),
        "1,6 12,0 8,650,650,880,5-D25",
        "1,6 12,0 8,650,650,880,5-D24",
    )
    assert re.search(r"route-3-columns\.csv: line 7.*bars_x.*no bar D24", cli("check", example).refusal)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"columns": [{"size_x_mm": 0.6}]}, "Check the unit"),
        ({"columns": [{"x_m": [0, 6000]}]}, "Check the unit"),
        ({"columns": [{"x_m": "0,6"}]}, "with spaces"),
        ({"columns": [{"bars_x": "12-D25"}]}, "for one face"),
        ({"columns": [{"hoops_x": "D10@100"}]}, "how many legs"),
        ({"columns": [{"hoops_x": "2-D10"}]}, "no spacing"),
        ({"columns": [{"bars_x": "2-D10@100"}]}, "are counted"),
        ({"columns": [{"storey": 2}]}, "no such storey"),
        ({"columns": [{"storey": 0}]}, "no such storey"),
        ({"columns": [{"clear_height_x_m": 3.3}]}, "exceeds the 2.9 m"),
        (
            {"columns": [{}, {"name": "C2", "x_m": 6}]},
            "column 'C2', storey 1, at (6, 0): 'C' is already there",
        ),
        ({"columns": [{"x_m": [0, 3, 6]}]}, "Add 3 to its x_m"),
        ({"beams": [{"direction": "x", "x_m": [0, 7]}]}, "no column or wall end stands at x = 7 m"),
        ({"beams": [{"direction": "x", "x_m": 0}]}, "at least two"),
        ({"walls": [{"x_m": [0, 2]}]}, 'kind = "wing"'),
        ({"walls": [{"opening_width_m": 1}]}, "needs both"),
        ({"walls": [{"opening_width_m": 1, "opening_height_m": 4}]}, "leave no wall"),
        ({"walls": [{"kind": "spandrel"}]}, "height_m goes with"),
        ({"walls": [{"kind": "spandrel", "height_m": 2.9}]}, "fill the storey"),
        ({"walls": [{"openings_m": "1800x1200"}]}, "width x height in m"),
        ({"columns": [{"steel_N_mm2": "strong"}]}, "is not a steel"),
        ({"columns": [{"hoops_x": "2-U12@100"}]}, "no bar U12"),
        ({"columns": [{"x_m": list(range(200)), "y_m": list(range(200))}]}, "more than 20,000"),
    ],
)
def test_refusal(box, changes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        check_building(box(**changes))


@pytest.mark.slow
def test_the_example_passes_and_its_report_keeps_names_as_text(cli, example, tmp_path):
    edit(example.with_name("route-3-walls.csv"), "W2", "<b>$W")
    outcome = cli("check", example, "--strict", "--lang", "ja", "--out", tmp_path / "out")
    assert outcome.status == 0
    assert "廃止" in outcome.out
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;$W" in page
    assert "<b>$W" not in page
    assert {"capacity.png", "pushover.svg", "plan.png", "checks.csv"} < {
        path.name for path in (tmp_path / "out").iterdir()
    }
