import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

import simsys
from ground_motions import Record
from simsys.analysis.suite import suite_coordinates
from simsys.cli._terminal import terminal_text
from simsys.language import Text
from simsys.report.common.records_input import records_input
from simsys.report.output.cells import reader_texts
from simsys.report.output.document import Report, Table
from simsys.report.output.glossary import heading
from simsys.report.output.table_fit import wrap

TITLE = Text("Title", "表題")


def printed(rows, lang="en", **options):
    return terminal_text(Report(TITLE, tables=[Table("t", TITLE, pd.DataFrame(rows), **options)]), lang)


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([0.1, 0.12, 1.0], ["0.10", "0.12", "1.00"]),
        ([12345.678, 432.1], ["12346", "432"]),
        ([1.23456, -0.5, None], ["1.235", "-0.500", "–"]),
        ([1234.5678, 0.00123456], ["1235", "0.001235"]),
        ([1.23456e-9, 0.0, float("inf")], ["1.235e-09", "0", "∞"]),
    ],
)
def test_numbers_of_a_column(values, texts):
    assert reader_texts(values) == texts


@given(st.lists(st.floats(-1e15, 1e15, allow_subnormal=False), min_size=1, max_size=6))
def test_every_printed_number_keeps_three_digits(values):
    assert [float(text) for text in reader_texts(values)] == pytest.approx(values, rel=5.1e-3, abs=0)


@pytest.mark.parametrize(
    ("column", "english", "japanese"),
    [
        ("drift_m", "Drift (m)", "層間変位 (m)"),
        ("pga_m_s2", "PGA (m/s²)", "最大加速度 (m/s²)"),
        ("pgv_m_s", "PGV (m/s)", "最大速度 (m/s)"),
        ("stiffness_kN_m", "Stiffness (kN/m)", "剛性 (kN/m)"),
        ("moment_kN_m", "moment_kN_m", "moment_kN_m"),
        ("odd_force_kN", "Odd force (kN)", "Odd force (kN)"),
    ],
)
def test_headings_name_their_units(column, english, japanese):
    assert heading(column) == Text(english, japanese)


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("width", [40, 80, 200])
def test_a_wide_table_is_split_with_every_number_whole(monkeypatch, lang, width):
    monkeypatch.setenv("COLUMNS", str(width))
    rows = {"record": ["八戸 NS", "[red]x"], "storey": [1, 2]}
    rows |= {f"force_{n}_kN": [100001.0 + n, -200001.0 - n] for n in range(20)}
    rows["reason"] = [Text("It needs 0.4567 " * 5, "必要な値は0.4567である。" * 5)] * 2
    text = printed(rows, lang)
    assert max(map(cell_len, text.splitlines())) <= width
    assert text.count("0.4567") == 10
    for n in range(20):
        assert any(
            line.startswith("八戸 NS") and str(100001 + n) in line.split() for line in text.splitlines()
        )
        assert any(
            line.startswith("[red]x") and str(-200001 - n) in line.split() for line in text.splitlines()
        )


def test_a_long_table_shows_both_ends_and_says_so():
    text = printed({"step": np.arange(1000, 2000)})
    assert {"1000", "1999"} <= set(text.split())
    assert "1500" not in text
    assert "24 of 1,000 rows are shown. --json or --out DIR" in text


def test_only_the_chosen_columns_are_printed():
    rows = {"a": [111], "b": [222]}
    assert printed(rows, printed=["b"]).split()[-1:] == ["222"]
    assert "111" not in printed(rows, printed=["b"])
    assert printed(rows, printed=()) == "Title\n"


def test_japanese_lines_start_with_no_punctuation():
    assert wrap("あいう。えお（かき）", 6) == ["あい", "う。え", "お（か", "き）"]


def test_records_input_has_a_row_for_each_record():
    suite = [Record([0, 100, -250], 0.02, unit="gal", name="a"), Record([0, 1], 0.01, unit="m/s2", name="b")]
    rows = records_input(xr.Dataset(coords=suite_coordinates(suite))).rows
    assert rows[["record", "samples", "dt_s", "pga_m_s2"]].values.tolist() == [
        ["a", 3, 0.02, 2.5],
        ["b", 2, 0.01, 1],
    ]
    assert list(rows["checksum"]) == [record.checksum for record in suite]


def test_reports_use_one_japanese_term_for_one_thing():
    others = "地震波|入力波|バネ|スプリング|減衰比|減衰率|履歴特性|履歴則|指向型|"
    others += "スケルトン|クライテリア|報告書|各階|[}] 階"
    package = Path(simsys.__file__).parent
    files = [
        path for folder in ("report", "study", "design", "wpc") for path in (package / folder).rglob("*.py")
    ]
    assert files
    assert [(path.name, term) for path in files for term in re.findall(others, path.read_text("utf-8"))] == []
