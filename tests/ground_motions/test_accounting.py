"""Every number becomes a sample, a time or a header value, or the reader says what it left out."""

import warnings

import numpy as np
import pytest

from ground_motions import RecordError, RecordWarning, measures
from ground_motions.orientation import is_vertical
from ground_motions.record import Record

WAVE = "A WAVE  DT=0.01  UNIT=GAL "


def assert_motion(records, *gal, dt=0.01, atol=1e-9):
    assert [record.dt for record in records] == pytest.approx([dt] * len(gal), rel=1e-12)
    for record, values in zip(records, gal, strict=True):
        np.testing.assert_allclose(record.acceleration * 100, values, atol=atol)


@pytest.mark.parametrize("names", ["time,N,E,Z", "t,i,E,U", "sec,L,T,V"])
def test_a_role_shows_in_the_values_before_the_letter(load, motion, rows, names):
    with warnings.catch_warnings(action="ignore" if ",i," in names else "error"):
        records = load(f"unit: gal\n{names}\n" + rows(motion.T, motion.N, motion.E, motion.U, between=","))
    assert_motion(records, *[motion.N] * (",i," not in names), motion.E, motion.U)
    assert is_vertical(records[-1]) and not is_vertical(records[-2])


def test_velocity_and_displacement_are_known_by_their_values(load, motion, rows):
    record = Record(motion.N, 0.01, unit="gal")
    columns = motion.T, motion.N, 100 * measures.velocity(record), 100 * measures.displacement(record)
    for names in ("t a v d\n", ""):
        with pytest.warns(RecordWarning, match="column 3.*integral.*column 4"):
            assert_motion(load(names + rows(*columns, spec="12.5f"), unit="gal"), motion.N)


@pytest.mark.parametrize(
    ("title", "per_line"),
    [("Ground acceleration in gal", 4), ("Kobe NS gal 1995", 4), ("Kobe record (gal)", 3), ("ACC GAL", 2)],
)
def test_a_title_is_no_row_of_headings(load, made, motion, title, per_line):
    assert_motion(load(f"dt = 0.01 s\n{title}\n" + made.wrap(motion.N, per_line, "10.3f")), motion.N)


def test_lines_that_begin_with_a_time_or_end_with_a_number(load, made, motion):
    lines = made.wrap(motion.N, 7, "9.3f").splitlines()
    timed = "".join(f"{at * 0.07:6.2f}{line}\n" for at, line in enumerate(lines))
    numbered = "".join(f"{line:63}{at + 1:6d}\n" for at, line in enumerate(lines))
    pairs = made.wrap(np.transpose([motion.T, motion.N]).ravel(), 6, "9.3f")
    for text in (
        "unit: gal\n" + timed,
        WAVE + "\n" + numbered,
        WAVE + "(7F9.3)\n" + numbered,
        "(gal)\n" + pairs,
    ):
        assert_motion(load(text), motion.N)
    (record,) = load(WAVE + "(7F9.3)\n" + numbered)
    assert "left out what stands outside the format's fields" in record.metadata["reading"]
    with pytest.warns(RecordWarning, match="line 11: the card numbers skip"):
        load(WAVE + "(7F9.3)\n" + numbered.replace(numbered.splitlines()[9] + "\n", ""))


@pytest.mark.parametrize("names", ["      NS        EW        UD\n", ""])
def test_a_format_over_three_components(load, motion, rows, names):
    with warnings.catch_warnings(action="error" if names else "ignore"):
        records = load(f"{WAVE}(3F10.3)\n{names}" + rows(motion.N, motion.E, motion.U))
    assert_motion(records, motion.N, motion.E, motion.U)


@pytest.mark.parametrize(
    ("statement", "times", "per_line", "spec"),
    [
        ("(1P8F10.2)", 10, 8, "10.2f"),
        ("(0P10F7.1)", 10, 10, "7.0f"),
        ("(10I8.3)", 1, 10, "8.0f"),
        ("(10(1X,F6.1))", 10, 10, "7.0f"),
        ("FORMAT: 10F7.1", 10, 10, "7.0f"),
        ("(1P5E15.6)", 1, 5, "15.6E"),
    ],
)
def test_a_format_is_followed_as_fortran_would(load, made, motion, statement, times, per_line, spec):
    text = f"{WAVE}{statement}\n" + made.wrap(motion.N * times, per_line, spec)
    for options in ({}, {"format": "rows"}):
        assert_motion(load(text, **options), motion.N, atol=0.51)


@pytest.mark.parametrize(
    "statement", ["(8Q10.2)", "(4F10.2/4F10.2)", "(*(F10.2))", "(8Z10)", "(6F10.2)", "(8F7.2)"]
)
def test_a_format_that_is_unknown_or_does_not_fit_is_refused(load, made, motion, statement):
    with pytest.raises(RecordError, match="format"):
        load(f"{WAVE}{statement}\n" + made.wrap(motion.N * 100, 8, "10.0f"))


def test_a_blank_card_is_zeros_but_double_spacing_is_not(load, made, motion):
    lines, gal = made.wrap(motion.N, 8, "10.3f").splitlines(), motion.N.copy()
    assert_motion(load("\n\n".join([WAVE + "(8F10.3)", *lines])), gal)
    lines[12], lines[20], gal[96:104], gal[160] = "", " " * 10 + lines[20][10:], 0, 0
    with pytest.warns(RecordWarning, match="2 line.*from line 14.*zeros"):
        assert_motion(load("\n".join([WAVE + "(8F10.3)", *lines])), gal)


@pytest.mark.parametrize(
    "header",
    ["TEST WAVE NS   1000   0.010 300.000", "NO. OF POINTS: 1000  EQUALLY SPACED INTERVALS OF: 0.010 SEC"],
)
def test_a_shortened_record_is_taken_only_when_asked(load, motion, rows, header):
    text = f"# only the first 4 s are kept\n{header}\n" + rows(motion.N)
    with pytest.raises(RecordError, match=r"1000 values, but there are 400.*--accept-short"):
        load(text, unit="gal")
    with pytest.warns(RecordWarning, match="as told"):
        assert_motion(load(text, unit="gal", accept_short=True), motion.N)


def test_a_spectrum_is_no_record(load, rows):
    periods = np.arange(1, 13) / 10
    with pytest.raises(RecordError, match="2 rows of 12"):
        load(rows(*np.transpose([periods, 1 / periods]), between=","), unit="g")
    with pytest.warns(RecordWarning, match="not a spectrum"):
        load(rows(periods, 0.1 / periods), unit="g")


def test_one_file_has_one_unit(load, motion, rows):
    data = rows(motion.T, motion.E, motion.N)
    for header in ("# largest horizontal peak = 300.000 cm/sec/sec\n", "time EW NS(gal)\n"):
        with pytest.warns(RecordWarning):
            assert_motion(load(header + data, unit="m/s2"), motion.E, motion.N)


def test_the_user_can_state_the_columns(load, made, motion, rows):
    text = rows(motion.U, motion.T, motion.N, motion.E, motion.N)
    records = load(text, unit="gal", columns="UD,time,NS,EW,-")
    assert_motion(records, motion.U, motion.N, motion.E)
    assert [each.component for each in records] == ["UD", "NS", "EW"]
    triples = made.wrap(np.transpose([motion.N, motion.E, motion.U]).ravel(), 6, "10.3f")
    assert_motion(load(triples, unit="gal", dt=0.01, columns=["N", "E", "U"]), motion.N, motion.E, motion.U)
    for wrong in ("NS", "time,NS"):
        with pytest.raises(RecordError, match="there are 5 columns"):
            load(text, unit="gal", dt=0.01, columns=wrong)


def test_three_unmarked_columns_are_warned_of(load, motion, rows):
    for names in ("", "time ch1 ch2 ch3\n"):
        with pytest.warns(RecordWarning, match="one is probably vertical.*--columns time,NS,EW,UD"):
            load(names + rows(motion.T, motion.N, motion.E, motion.U), unit="gal")


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("PEAK VALUE: -250.0 AT 1.2 SEC", "peak of -250.0 gal"),
        ("最大加速度 0.5 g", "peak of 0.5 g"),
        ("RecordLength(sec): 60", "duration of 60 s"),
        ("Scale factor: 0.001", "factor of 0.001"),
        ("17.5 3 9 1", "line 2, '17.5 3 9 1'"),
    ],
)
def test_what_a_header_states_is_checked(load, motion, rows, line, warning):
    with pytest.warns(RecordWarning, match=warning):
        assert_motion(load(f"unit: gal\n{line}\n" + rows(motion.T, motion.N)), motion.N)


def test_two_steps_in_a_header_leave_the_choice_to_the_user(load, motion, rows):
    text = "original dt = 0.005, resampled dt = 0.01, unit: gal\n" + rows(motion.N)
    with pytest.raises(RecordError, match="several time steps"):
        load(text)
    assert_motion(load(text, dt=0.01), motion.N)


def test_tables_one_after_another(load, motion, rows):
    text = f"# unit: gal, dt = 0.01\n# NS\n{rows(motion.N)}# UD\n{rows(motion.U)}# velocity\n{rows(motion.E)}"
    with pytest.warns(RecordWarning, match="line 804, which is not acceleration"):
        records = load(text)
    assert_motion(records, motion.N, motion.U)
    assert [each.component for each in records] == ["NS", "UD"]


def test_a_repeated_header_opens_a_record_only_if_it_has_a_format(load, made, motion):
    first, second = (made.wrap(each, 8, "10.3f") for each in (motion.N, motion.E))
    assert_motion(load(f"{WAVE}(8F10.3)\n{first}{WAVE}(8F10.3)\n{second}"), motion.N, motion.E)
    with pytest.warns(RecordWarning, match="line 52 holds no data"):
        last_page = made.wrap(motion.E[:240], 8, "10.3f")
        assert_motion(load(f"{WAVE}\n{first}{WAVE}\n{last_page}"), np.append(motion.N, motion.E[:240]))
    with pytest.raises(RecordError, match="2 parts of equal length"):
        load(f"{WAVE}\n{first}{WAVE}\n{second}")


def test_an_unknown_layout_is_not_called_damaged(load, made, motion):
    text = "Some agency\n" + made.wrap(range(160), 16, "5d") + made.wrap(motion.N, 5, "10.3f")
    with pytest.raises(RecordError, match="layout of this file is not known") as refusal:
        load(text, unit="gal", dt=0.01)
    assert "Mend" not in str(refusal.value) and refusal.value.ja != str(refusal.value)


def test_taiwan(load, motion, rows):
    text = (
        "#StationCode: ABC001\n#StartTime(GMT+08): 2001/02/03-04:05:06.000\n#RecordLength(sec): 4\n"
        "#SampleRate(Hz): 100\n#AmplitudeUnit:  gal. DCoffset(corr)\n"
        f"#AmplitudeMAX. U: {motion.U.max():.3f}~ {motion.U.min():.3f}\n"
        "#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3\n"
    )
    records = load(text + rows(motion.T, motion.U, motion.N, motion.E))
    assert_motion(records, motion.U, motion.N, motion.E)
    assert [(each.component, each.metadata["station"]) for each in records] == [
        (name, "ABC001") for name in "UNE"
    ]


@pytest.mark.parametrize("names", ["   CANAL-1   CANAL-2   CANAL-3\n       V;+    N90E;+    N00E;+\n", ""])
def test_mexico(load, motion, rows, names):
    text = (
        "ARCHIVO ESTANDAR DE ACELERACION:\nCLAVE DE LA ESTACION   : ABCD\n"
        "ORIENTACION C1-C6 (rumbo;orientacion)  : /V;+/N90E;+/N00E;+\nVEL. DE MUESTREO, C1-C6 "
        "(muestras/s) : /100/100/100\n"
        "ESC. COMPLETA DE SENSORES, C1-C6, (g) : /2/2/2\nINTERVALO DE MUESTREO, C1-C6 (s) : /0.01/0.01/0.01\n"
        "INTERVALO DE MUESTREO, C7-C12 (s) : \nUMBRAL DE DISPARO, C1-C6 (Gal) : /0.5/0.5/0.5\n"
        "DURACION DEL REGISTRO (s), C1-C6 : /4.00/4.00/4.00\nNUM. TOTAL DE MUESTRAS, C1-C6 : /400/400/400\n"
        "ACEL. MAX.(Gal), C1-C6 : /100.00/-200.00/300.00\nACEL. MAX., C1-C6, EN LA MUESTRA : /17/175/176\n"
        "UNIDADES DE LOS DATOS : Gal (cm/s/s)\nFORMATO DATOS (FORTRAN,10 campos/dato) : "
        "3F10.4\n\n=====\nCOMENTARIOS:\n\n\n"
        f"DATOS DE ACELERACION:\n---------+---------+\n{names}---------+---------+\n"
    )
    records = load(text + rows(motion.U, motion.E, motion.N, spec="10.4f"))
    assert_motion(records, motion.U, motion.E, motion.N)
    assert list(map(is_vertical, records)) == [True, False, False]
    with pytest.warns(RecordWarning, match="peak of 100.00"):
        load(text + rows(motion.N, motion.E, motion.U, spec="10.4f"))


@pytest.mark.parametrize(
    ("header", "per_line", "spec", "encoding"),
    [
        (
            "EPICENTER 31.0N 103.4E DEPTH 14 KM\nSTATION: 51ABC 31.5N 104.1E\nCOMP. V\n"
            "CORRECTED ACCELERATION  UNIT: CM/SEC/SEC\nNO. OF POINTS: 400  EQUALLY SPACED INTERVALS OF: "
            ".010 SEC\n"
            "PEAK VALUE: -100.000 AT 1.56 SEC  DURATION: 4 SEC\nPRE-EVENT TIME: 20 SEC\n",
            8, "15.6E", "ascii",
        ),
        ("$试验波 竖向\n$单位：CM/SEC/SEC  时间间隔：0.01 SEC，点数：400\n", 1, ".3f", "gbk"),
        ("垂直分量\n單位：gal\n取樣頻率：100 Hz\n", 1, ".3f", "big5"),
        (
            "Event Date & Time : 2001-02-03 04:05:06\nOrientation : UP\nTime Increment (s) : 0.01\n"
            "Number of Data : 400\nPGA (m/s/s) : 1.0\nAccelaration time series in cm/s/s\n",
            5, "14.7E", "ascii",
        ),
        ("Componente vertical\nUnidades: cm/seg2\nFrecuencia de muestreo: 100 Hz\n", 1, ".3f", "cp1252"),
        ("A record, vertical\n400 points at equal spacing of 0.01 sec\n"
         "format of 6F10.5\nThe units are (gal)\n", 6, "10.5f", "ascii"),
    ],
    ids=["China", "GBK", "Big5", "Italy", "Spanish", "prose"],
)  # fmt: skip
def test_headers_of_other_countries(load, made, motion, header, per_line, spec, encoding):
    records = load((header + made.wrap(motion.U, per_line, spec)).encode(encoding))
    assert_motion(records, motion.U)
    assert is_vertical(records[0])


def test_volume_1(load, made, motion):
    numbers = made.wrap([0] * 100, 16, "5d") + made.wrap([0.0] * 50, 8, "10.3f")
    tenths = motion.N / 98.0665
    chile = (
        "UNCORRECTED ACCELEROGRAM DATA\nCHAN  1: NS\nNO. OF POINTS =    400  RECORD LENGTH =  4.000 SEC\n"
        f"UNITS OF UNCOR ACCEL ARE SEC AND G/10.     MAX  =  0.306 G\n{numbers}"
    )
    iran = (
        "* VOL1DS FILE: 1/01\nCOMP V2\nNO. OF POINTS =    400      DURATION =   4.000\n"
        f"UNITS ARE SECONDS AND G/10\n{numbers}{made.wrap(tenths, 10, '13.6E')}"
    )

    def pairs(times):
        return chile + made.wrap(np.transpose([times, tenths]).ravel(), 10, "7.3f") + "/&  END OF DATA\n"

    with pytest.warns(RecordWarning, match="uncorrected"):
        assert_motion(
            load(pairs(motion.T + 98) * 2), motion.N, motion.N, atol=0.05
        )  # past 100 s, fields touch
        assert_motion(records := load(iran), motion.N, atol=1e-3)
    assert is_vertical(records[0])
    with pytest.raises(RecordError, match="not evenly sampled"):
        load(pairs(motion.T**1.2))


def test_cosmos_with_the_end_mark_of_csmip(load, made):
    text = made.cosmos().replace("End-of-data for Chan 1", "/&  ----------  End of data for channel  1")
    assert_motion(load(text), made.GAL / 10, dt=0.02)


def test_columns_that_are_no_motion_are_left_out(load, motion, rows):
    three = motion.N, motion.E, motion.U
    for heading, column in {
        "Absolute acceleration (gal)": np.linalg.norm(three, axis=0),
        "Temperature": 20 + np.sin(9 * motion.T),
        "battery": 3 + motion.T / 10,
    }.items():
        with pytest.warns(RecordWarning, match="left out column 5"):
            records = load(
                f"time,x,y,z,{heading}\n" + rows(motion.T, *three, column, between=","), unit="gal"
            )
        assert_motion(records, *three)


def test_components_that_take_turns_are_noticed(load, made, motion):
    three = motion.N, motion.E, motion.U
    text = WAVE + "(8F10.3)\n" + made.wrap(np.transpose(three).ravel(), 8, "10.3f")
    with pytest.warns(RecordWarning, match="3 components that take turns"):
        load(text)
    assert_motion(load(text, columns="NS,EW,UD"), *three)


@pytest.mark.parametrize(
    ("header", "vertical"),
    [
        ("# SID: XX_STA_00_HNZ", True),
        ("Origin Time 18/09/2011\nStation Code ABC\nDirection Vert (Up positive)", True),
        ("Horizontal record; the vertical is in another file", False),
    ],
)
def test_the_direction_in_a_header(load, motion, rows, header, vertical):
    (record,) = load(f"{header}\nunit: gal\n" + rows(motion.T, motion.U))
    assert is_vertical(record) == vertical


@pytest.mark.parametrize(
    "title",
    [
        "Recurrence interval 0.1",
        "Step 0.5 of the test",
        "smoothed by 1024 points FFT",
        "SHAKE (D2.5)",
        "DT=0.01 GAL",
    ],
)
def test_a_number_in_a_title_is_no_statement(load, motion, rows, title):
    assert_motion(load(f"{title}\n" + rows(motion.T, motion.N), unit="gal"), motion.N)


def test_times_that_rise_by_one_number_the_rows(load, motion, rows):
    text = "time,acc (gal)\n" + rows(range(400), motion.N, between=",")
    with pytest.raises(RecordError, match="--dt"):
        load(text)
    assert_motion(load(text, dt=0.01), motion.N)
