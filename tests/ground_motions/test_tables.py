"""Plain text, CSV and workbooks as people keep them."""

import io

import numpy as np
import pytest
import xlsxwriter

from ground_motions import RecordError, RecordWarning
from ground_motions.text import decode, read_rows


def body(gal, row="{t:.2f},{a}", start=0.0, dt=0.02):
    return "".join(
        row.format(t=start + at * dt, a=a, n=at + 1, ms=at * 20, b=-a) + "\n" for at, a in enumerate(gal)
    )


def full_width(text):
    return "".join(chr(ord(each) + 0xFEE0) if "!" <= each <= "~" else each for each in text)


# The header, each row, and then what is done to the whole. None of these needs a flag.
ORDINARY = [
    ("time_s,acceleration_cm_s2\n", "{t:.2f},{a}", None),
    ("Time (s)   Acc (cm/s^2)\n", "  {t:8.3f} {a:12.4E}", None),
    ("# time[s] acc[gal]\n", "{t:.2f}\t{a}", None),
    ("時刻(s),加速度（ｇａｌ）\n", "{t:.2f},{a},,", lambda text: text.encode("cp932")),
    ("時間,加速度(ガル)\n", "{t:.2f},{a}", lambda text: text.encode("euc_jp")),
    ("t (s),a (gal)\n", "{t:.2f},{a}", full_width),
    ("t,a (gal)\n", "{t:.2f},{a}", lambda text: text.replace("-", "−")),
    ("t,a (gal)\n", "{t:.2f},{a}", lambda text: text.replace("-", "▲")),
    (
        "Zeit (s);Beschleunigung (cm/s²)\n",
        "{t:.2f};{a}",
        lambda text: text.replace(".", ",").encode("cp1252"),
    ),
    ("t a(gal)\n", "{t:.2f} {a}", lambda text: text.replace(".", ",")),
    ('"t","a (gal)"\n', '"{t:.2f}","{a}"', lambda text: text.replace(".", ",")),
    ("sep=;\nt;a (gal)\n", "{t:.2f};{a}", None),
    ('"time\n(s)","acc\n(gal)"\n', "{t:.2f},{a}", None),
    ("time,acc\ns,gal\n", "{t:.2f},{a}", None),
    ("El Centro scaled to 0.3 g, PGV 50 kine\nUnit: gal\n\ntime,NS\n", "{t:.2f},{a}", None),
    ("1940 El Centro\n单位\nacc in gal\n", "{t:.2f} {a}", None),
    (
        "t,a (gal)\n",
        "{t:.2f},{a}",
        lambda text: "# Жизнь\n".encode("cp1251") + b"# \xff\x81\n" + text.encode(),
    ),
    ("No.,time (s),acc (gal)\n", "{n},{t:.2f},{a}", None),
    (",time,acc (gal)\n", "{n},{t:.2f},{a}", None),
    ("acc (gal),time (s)\n", "{a},{t:.2f}", None),
    ("time (ms),acc (gal)\n", "{ms},{a}", None),
    ("date,acc (gal)\n", "2001-02-03T04:05:{t:05.2f},{a}", None),
    ("time,vel (cm/s),acc (gal),disp (cm)\n", "{t:.2f},{b},{a},{b}", None),
    ("時間 速度(kine) 加速度(gal)\n", "{t:.2f} {b} {a}", None),
    (",Velocity (kine),,Acceleration (gal)\ntime,NS,EW,NS\n", "{t:.2f},{b},{b},{a}", None),
    ("t,a (gal),note\n", "{t:.2f},{a},", lambda text: text.replace(",\n", ",peak\n", 1) + "END\n"),
    ("t a(gal)\n", "{t:.2f} {a:.4E}", lambda text: text.replace("E", "D").replace("\n", "\n\n")),
    ("dt = 0.02 s\nnpts = 100\nacceleration (gal)\n", "{a}", None),
    ("サンプリング周波数 50Hz\n加速度 [gal]\n", "{a}", None),
    ("dt=0,02\nacc (gal)\n", "{a}", lambda text: text.replace(".", ",")),
    ("WAVE (GAL)\n100 0.02\n", "{a}", None),
    ("WAVE (GAL)\n0.02\n100\n", "{a}", None),
    ("WAVE (GAL)\n100 0.02\n", "{t:.2f} {a}", None),
    ("NPTS=100, DT=0.02, gal\n", "{t:.2f} {a}", None),
    ("Vs30 (m/s) 300, height (m): 10, unit: gal\n", "{t:.2f} {a}", None),
    ("| time | acc (gal) |\n|---|---|\n", "| {t:.2f} | {a} |", None),
]


@pytest.mark.parametrize(("header", "row", "change"), ORDINARY, ids=range(len(ORDINARY)))
def test_ordinary_tables(load, made, header, row, change):
    text = header + body(made.GAL, row)
    (record,) = load(change(text) if change else text)
    assert record.dt == 0.02
    np.testing.assert_allclose(record.acceleration * 100, made.GAL, rtol=1e-12)


@pytest.mark.parametrize(
    ("header", "row", "mark"),
    [
        ("t,a (gal)\n", "{t:.2f},{a},", "."),
        ("t a(gal)\n", "{t:.2f} {a}", "."),
        ("t;a (gal)\n", "{t:.2f};{a}", ","),
        ("date,a (gal)\n", '"04:05:{t:05.2f}",{a}', "."),
    ],
)
def test_long_tables_are_read_and_refused_like_short_ones(load, made, header, row, mark):
    gal = np.tile(made.GAL, 20)
    rows = (header + body(gal, row).replace(".", mark)).splitlines()
    for changed in (rows, [*rows[:900], "# a remark", *rows[900:]]):
        (record,) = load("\n".join(changed))
        assert record.dt == 0.02
        np.testing.assert_allclose(record.acceleration * 100, gal, rtol=1e-12)
    for at in (350, 1000, 1900):
        merged, unknown = (
            rows[at] + " " + rows[at + 1],
            rows[at].replace(str(gal[at - 1]).replace(".", mark), "nan"),
        )
        for fault in ([], [merged], [unknown]):
            with pytest.raises(RecordError, match=f"line {at + 1}[: ]"):
                load("\n".join([*rows[:at], *fault, *rows[at + 1 :]]))


def test_one_motion_in_three_units(load, made):
    for unit, per_gal in {"g": 1 / 980.665, "gal": 1, "m/s2": 0.01}.items():
        text = body(made.GAL * per_gal)
        for record in (*load(text, unit=unit), *load(f"t,a ({unit})\n{text}")):
            np.testing.assert_allclose(record.acceleration, made.GAL / 100, rtol=1e-14)


@pytest.mark.parametrize(
    "header", ["", "t,acc\n", "scaled to 0.5 g\n", "Osaka G station\n", "max (g): 0.9\nt,a\n"]
)
def test_a_unit_is_never_guessed(load, made, header):
    with pytest.raises(RecordError, match="--unit"):
        load(header + body(made.GAL))


@pytest.mark.parametrize("heading", ["acc (0.1 gal)", "acc (g/10)", "acc (x10 gal)", "acc (gal x 100)"])
def test_a_unit_with_a_multiplier_is_not_taken_for_the_unit(load, made, heading):
    with pytest.raises(RecordError, match="multiplier"):
        load(f"t,{heading}\n" + body(made.GAL))


@pytest.mark.parametrize("heading", ["velocity", "v (cm/s)", "変位(cm)", "velocity_m_s"])
def test_other_quantities(load, made, heading):
    with pytest.raises(RecordError, match="not acceleration"):
        load(f"t,{heading}\n" + body(made.GAL), unit="gal")


def test_a_likely_slip_of_unit_warns(load, made):
    with pytest.warns(RecordWarning, match="Check the unit"):
        load(body(made.GAL), unit="g")


@pytest.mark.parametrize(
    ("start", "dt", "spec"),
    [
        (0.02, 0.02, ".2f"),
        (29, 0.01, ".2f"),
        (0, 1 / 128, ".4f"),
        (0, 1 / 60, ".3f"),
        (-3, 0.005, "g"),
        (1.6e9, 0.01, ".2f"),
    ],
)
def test_times_that_start_late_or_are_rounded(load, made, start, dt, spec):
    assert load(body(np.tile(made.GAL, 5), f"{{t:{spec}}},{{a}}", start, dt), unit="gal")[0].dt == dt


def test_times_rounded_more_coarsely_than_the_step(load, made):
    with pytest.warns(RecordWarning, match="rounded"):
        assert load(body(made.GAL, dt=0.005), unit="gal")[0].dt == 0.005


@pytest.mark.parametrize("dt", [0.01, 0.02])
def test_gaps_repeats_and_disorder_are_refused_with_their_line(load, made, dt):
    rows = body(made.GAL, dt=dt).splitlines(keepends=True)
    faults = {
        51: rows[:50] + rows[51:],
        42: rows[:41] + rows[40:],
        11: [*rows[:10], rows[11], rows[10], *rows[12:]],
    }
    for line, changed in faults.items():
        with pytest.raises(RecordError, match=f"line {line}: the time goes"):
            load("".join(changed), unit="gal")
    with pytest.raises(RecordError, match="backwards"):
        load("".join(rows[::-1]), unit="gal")


@pytest.mark.parametrize("line", [2, 3, 50, 101])
@pytest.mark.parametrize(
    "row", ["{t:.2f},", ",1.5", "{t:.2f},NaN", "{t:.2f},#N/A", "{t:.2f},1.2.3", "{t:.2f},1_0"]
)
def test_a_bad_cell_is_refused_wherever_it_is(load, made, line, row):
    rows = ["t,acc (gal)", *body(made.GAL).splitlines()]
    rows[line - 1] = row.format(t=(line - 2) * 0.02)
    with pytest.raises(RecordError, match=f"line {line} |after line {line - 1} "):
        load("\n".join(rows))


@pytest.mark.parametrize("line", [1, 2, 50, 100])
@pytest.mark.parametrize("cell", ["NaN", "#N/A", "-1.5x"])
def test_a_bad_value_in_one_column(load, made, line, cell):
    rows = body(made.GAL, "{a}").splitlines()
    rows[line - 1] = cell
    with pytest.raises(RecordError, match=f"line {line} "):
        load("\n".join(rows), unit="gal", dt=0.01)


def test_row_numbers_are_not_seconds(load, made):
    with pytest.raises(RecordError, match="--dt"):
        load(body(made.GAL, "{n},{a}"), unit="gal")
    assert load(body(made.GAL.round().clip(0).astype(int), "{n},{a}"), unit="gal", dt=0.01)[0].pga > 2


def test_a_count_on_top_of_a_cut_file_is_not_a_sample(load, made):
    with pytest.raises(RecordError, match="count"):
        load("2688\n" + body(made.GAL, "{a}"), unit="gal", dt=0.02)


def test_a_lone_step_on_top_warns_and_minutes_are_not_seconds(load, made):
    with pytest.warns(RecordWarning, match="equals the time step"):
        load("0.02\n" + body(made.GAL, "{a}"), unit="gal", dt=0.02)
    with pytest.raises(RecordError, match="not in s or ms"):
        load("time (min),acc (gal)\n" + body(made.GAL))


def test_columns_or_rows(load, made):
    across = made.wrap(made.GAL, 5, "10.2f")
    with pytest.raises(RecordError, match="--format rows"):
        load(across, unit="gal", dt=0.01)
    for text, layout in (
        (across, "rows"),
        (made.wrap(made.GAL, 8, "7.2f").replace(" -", "-"), "8F7.2"),
        (made.wrap(made.GAL, 8, "9.2f"), None),
    ):
        np.testing.assert_allclose(
            load(text, unit="gal", dt=0.01, format=layout)[0].acceleration, made.GAL / 100
        )
    with pytest.warns(RecordWarning, match="no headings"):
        assert len(load(across, unit="gal", dt=0.01, format="columns")) == 5


def test_several_components_and_lengths(load, made):
    records = load("時刻,南北(gal),E-W (gal),Z (g)\n" + body(made.GAL, "{t:.2f},{a},{b},0.5"))
    assert [each.label for each in records] == ["motion:NS", "motion:EW", "motion:Z"]
    assert records[2].pga == 0.5 * 9.80665
    rows = [
        f"{at * 0.02:.2f},{a}" + (f",{at * 0.01:.2f},{a}" if at < 30 else ",,")
        for at, a in enumerate(made.GAL)
    ]
    with pytest.warns(RecordWarning, match="100, 30"):
        records = load("\n".join(["time,Taft (gal),time,Kobe (gal)", *rows]))
    assert [(each.component, each.samples, each.dt) for each in records] == [
        ("Taft", 100, 0.02),
        ("Kobe", 30, 0.01),
    ]


def workbook(sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for place, column in cells.items():
                sheet.write_column(place, column)
    return stream.getvalue()


def test_workbooks(load, made):
    table = {
        "B2": ["題名"],
        "B4": ["時間（秒）", *np.arange(100) * 0.02],
        "C4": ["加速度（ｇａｌ）", *made.GAL / 3],
    }
    with pytest.warns(RecordWarning, match="Notes"):
        records = load(workbook({"Notes": {"A1": ["text"]}, "NS": table, "UD": table}), "waves.xlsx")
    assert [(each.label, each.component, each.dt) for each in records] == [
        ("waves:NS", "NS", 0.02),
        ("waves:UD", "UD", 0.02),
    ]
    np.testing.assert_allclose(records[0].acceleration, made.GAL / 300, rtol=1e-14)
    with pytest.raises(RecordError, match="limit"):
        load(workbook({"far": table | {"XFD1000000": [1]}}))
    with pytest.raises(RecordError):
        load(workbook({"cut": table})[:-200])


@pytest.mark.parametrize("samples", [100, 1500])  # a long sheet is read by its ends
def test_a_sheet_with_a_failed_cell(load, samples):
    gal = np.round(100 * np.sin(0.37 * np.arange(samples)), 3)

    def book(row=None, result=None):
        stream = io.BytesIO()
        with xlsxwriter.Workbook(stream) as made:
            made.add_worksheet("Empty")
            sheet = made.add_worksheet("R&D")
            sheet.write_column("B1", ["acc (gal)", *gal])
            if row:
                sheet.write_formula(row - 1, 1, "=1/0", None, result)
        return stream.getvalue()

    np.testing.assert_allclose(load(book(), dt=0.01)[0].acceleration, gal / 100, rtol=1e-15)
    for row in (2, samples // 2, samples + 1):
        for result, shown in (("#DIV/0!", "#DIV/0!"), ("#N/A", "#N/A"), ("", "=1/0")):
            with pytest.raises(RecordError, match=f"sheet 'R&D': line {row} .*'{shown}'"):
                load(book(row, result), dt=0.01)


def test_cells_between_tabs_may_hold_spaces(load, made):
    rows = read_rows(b"storey\tx_m\ty_m\tb (mm)\n1 2\t0 6 12\t0 8\t650\n3\t0 6 12\t0 8\t600\n")
    assert rows[1:3] == [["1 2", "0 6 12", "0 8", "650"], ["3", "0 6 12", "0 8", "600"]]
    mixed = "".join(f"{at * 0.02:.2f}\t{gal} {-gal}\n" for at, gal in enumerate(made.GAL))
    assert [each.component for each in load("time (s)\tNS EW\n" + mixed, unit="gal")] == ["NS", "EW"]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("storey,weight\n1,6000\n2,5000\n", ["2", "5000"]),
        ('storey,weight\n1F,"6,000"\n2F,"5,000"\n', ["2F", "5000"]),
        ("storey;height\n1;3,5\n2;3,250\n", ["2", "3.250"]),
        ("storey\theight\tweight\n1\t3.5\t6,000\n2\t3.5\t1,234.5\n", ["2", "3.5", "1234.5"]),
        ("storey;weight\n1;6.000,5\n2;1.234,5\n", ["2", "1234.5"]),
    ],
)
def test_commas_in_numbers(text, last):
    assert read_rows(text.encode())[2] == last


def test_a_comma_that_may_mean_either_is_refused():
    with pytest.raises(RecordError, match="line 2: '6,000'"):
        read_rows(b"storey\tweight\n1\t6,000\n2\t5,000\n")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp932", "euc_jp"]
)
def test_encodings(encoding):
    text = "階,階高,重量\n1F,3.5,6000\n"
    assert decode(text.replace("\n", "\r\n").encode(encoding)) == text
