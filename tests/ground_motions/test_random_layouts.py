"""One known motion in random layouts: it comes back the same or is refused, never as other numbers."""

import random
import warnings

import numpy as np
import pytest
from fortranformat import FortranRecordReader, FortranRecordWriter

from ground_motions import RecordError, RecordWarning
from ground_motions.formats.fortran_format import Layout
from ground_motions.orientation import is_vertical

UNITS = {
    "gal": 1,
    "cm/s2": 1,
    "CM/SEC/SEC": 1,
    "cm/s^2": 1,
    "m/s2": 100,
    "m/s/s": 100,
    "g": 980.665,
    "mm/s2": 0.1,
}
DIRECTIONS = [
    *("NS EW UD", "N E Z", "N E U", "n e z", "N-S E-W U-D", "X Y Z", "L T V", "H1 H2 V", "N00E N90E V"),
    *("HNN HNE HNZ", "BH100 BH200 BHZ00", "ax ay az", "acc_x acc_y acc_z", "AccN AccE AccZ", "North East Up"),
    *(
        "南北 東西 上下",
        "南北向 东西向 竖向",
        "Norte Este Vertical",
        "000 090 UP",
        "N(+) E(+) U(+)",
        "NS成分 EW成分 UD成分",
    ),
]
TIMES = ["time", "t", "Time(s)", "T", "sec", "時刻", "tiempo", "时间"]
TITLES = [
    *(
        "Ground acceleration",
        "Ground acceleration at site",
        "Test event 1995",
        "Kobe JMA 1995 record",
        "試験波",
    ),
    *(
        "Registro de aceleración del sismo",
        "Station 12, magnitude 7.3, depth 16 km",
        "A B C D E",
        "Made by a program",
    ),
]
STEPS = [
    "dt = 0.01",
    "DT=0.010 SEC",
    "Sampling rate: 100 Hz",
    "SampleRate(Hz): 100",
    "時間刻み 0.01 秒",
    "时间间隔：0.01",
]
STEPS += [
    "Intervalo de muestreo (s) : 0.01",
    "Time Increment (s) : 0.01",
    "dt = 10 ms",
    "EQUALLY SPACED INTERVALS OF: .01 SEC",
]
COUNTS = [
    "NPTS = {}",
    "NO. OF POINTS: {}",
    "データ数 {}",
    "点数：{}",
    "Número de muestras: {}",
    "Number of Data : {}",
]
UNIT_LINES = [
    "unit: {}",
    "Units = {}",
    "単位：{}",
    "单位：{}",
    "UNIDADES DE LOS DATOS : {}",
    "acceleration in {}",
]


def header(pick, unit, *, step):
    lines = [pick.choice(UNIT_LINES).format(unit)] * bool(unit) + [pick.choice(STEPS)] * step
    lines += [pick.choice(COUNTS).format(400)] * (pick.random() < 0.5) + pick.sample(
        TITLES, pick.randrange(3)
    )
    pick.shuffle(lines)
    mark = pick.choice(["", "", "# ", "$", "% "])
    return [mark + line for line in lines]


def in_columns(pick, motion):
    unit, order = pick.choice(list(UNITS)), pick.sample(range(3), 3)
    between = pick.choice([",", ", ", ";", "\t", " ", "   "])
    named, timed, numbered, unit_above = (pick.random() < share for share in (0.8, 0.7, 0.2, 0.5))
    names = pick.choice(DIRECTIONS).split()
    suffix = pick.choice([" ({})", "({})", "[{}]"]).format(unit) * (named and not unit_above)
    columns = [(names[at] + suffix, [motion.N, motion.E, motion.U][at] / UNITS[unit]) for at in order]
    spec = pick.choice([".7f", "14.7f", ".7E", ".9g"])
    cells = [[format(each, spec) for each in values] for _, values in columns]
    row = [name for name, _ in columns]
    if timed:
        row, cells = [pick.choice(TIMES), *row], [[f"{each:.2f}" for each in motion.T], *cells]
    if numbered:
        row, cells = [pick.choice(["No.", "i", "n"]), *row], [list(map(str, range(1, 401))), *cells]
    lines = header(pick, "" if suffix else unit, step=not timed or pick.random() < 0.5)
    lines += [between.join(row)] * named + ["-" * 30] * (pick.random() < 0.2)
    return lines + [between.join(each) for each in zip(*cells, strict=True)], order, named


def in_blocks(pick, motion):
    """One component after another, each with several samples to a line."""
    order, lines, per_line = pick.sample(range(3), 3), [], pick.choice([1, 2, 3, 4, 5, 6, 7, 8, 10])
    field = pick.choice(["F9.3", "F8.3", "E14.6", "(1X,F8.3)", "ES15.6"])
    scale = pick.choice(["", "", "1P", "2P,", "0P"]) * ("E" in field)
    label = pick.choice(["", "", ",I6"])
    statement = f"({scale}{per_line}{field}{label})"
    stated = pick.choice(["{}", "Format: {}", ""]).format(statement)
    top, names = header(pick, "gal", step=True), pick.choice(["NS EW UD", "N E Z", "L T V"]).split()
    for at in order:
        values = [motion.N, motion.E, motion.U][at]
        lines += [f"COMP. {names[at]}", *top, *[stated] * bool(stated)]
        for number, start in enumerate(range(0, 400, per_line), 1):
            part = values[start : start + per_line].tolist()
            line = FortranRecordWriter(f"({scale}{len(part)}{field})").write(part)
            lines.append(line.ljust(len(line) // len(part) * per_line) + f"{number:6d}" * bool(label))
    return lines, order, True


def outcome(load, motion, write, seed):
    """Whether the file was read. Unless it names its directions, a warning must speak of the vertical."""
    pick = random.Random(seed)
    lines, order, named = write(pick, motion)
    text = pick.choice(["\n", "\r\n"]).join([*lines, ""])
    encodings = ["utf-8", "utf-8-sig", "utf-16"] + ["gbk"] * ("单位" in text and "ú" not in text)
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", RecordWarning)
        try:
            records = load(text.encode(pick.choice(encodings), "replace"))
        except RecordError:
            return False
    assert len(records) == 3, (seed, lines[:12])
    for record, at in zip(records, order, strict=True):
        assert record.dt == pytest.approx(0.01, rel=1e-12), (seed, lines[:12])
        expected = [motion.N, motion.E, motion.U][at]
        np.testing.assert_allclose(
            record.acceleration * 100, expected, atol=2e-3, err_msg=f"{seed} {lines[:12]}"
        )
    if named:
        assert [is_vertical(each) for each in records] == [at == 2 for at in order], (seed, lines[:12])
    else:
        assert any("vertical" in str(each.message) for each in raised), (seed, lines[:12])
    return True


@pytest.mark.parametrize(("write", "seeds"), [(in_columns, 120), (in_blocks, 30)])
def test_the_same_motion_comes_back(load, motion, write, seeds):
    read = [outcome(load, motion, write, seed) for seed in range(seeds)]
    assert sum(read) > 0.9 * seeds  # refusing everything would be no reading


@pytest.mark.slow
@pytest.mark.parametrize(("write", "seeds"), [(in_columns, 500), (in_blocks, 150)])
def test_the_same_motion_comes_back_from_many_more(load, motion, write, seeds):
    assert sum(outcome(load, motion, write, seed) for seed in range(1000, 1000 + seeds)) > 0.9 * seeds


def test_a_line_is_read_as_fortranformat_reads_it():
    pick = random.Random(1)
    for _ in range(300):
        scale = pick.choice(["", "1P", "2P,", "-1P,", "0P"])
        field = pick.choice(["F9.2", "F10.0", "E12.3", "D12.4", "ES12.3", "G12.3", "I9", "I9.3"])
        count, gap = pick.randrange(1, 7), pick.choice([0, 0, 1, 3])
        width = int(field.lstrip("FEDSGI").split(".")[0])
        statement = f"({scale}{count}({gap}X,{field}))" if gap else f"({scale}{count}{field})"
        forms = ["12345", "-7", "0"] + ["1.5", "-.25", "1.5E+02", "2.5-02", "15D-1"] * (field[0] != "I")
        line = "".join(" " * gap + pick.choice(forms).rjust(width) for _ in range(count))
        expected = FortranRecordReader(statement).read(line)
        assert Layout.parse(statement).card(line).values == pytest.approx(expected, rel=1e-14), (
            statement,
            line,
        )
