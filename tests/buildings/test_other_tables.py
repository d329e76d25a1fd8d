"""The reader of storeys serves curves, members and WPC walls too."""

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

import ground_motions
from simsys import InputError, SimsysWarning, fit_springs, read_building, read_curves

pytestmark = pytest.mark.filterwarnings("error")

HEAD = "階|層間変位(mm)|層せん断力(kN)\n"
POINTS = "1F|2|900\n1F|12|2500\n2F|1|450\n2F|6|1250\n"
IN_X = [["x", 1, 0.002, 900], ["x", 1, 0.012, 2500], ["x", 2, 0.001, 450], ["x", 2, 0.006, 1250]]
IN_Y = [["y", *row[1:]] for row in IN_X]
STOREYS = "[[storey]]\nheight_m = 3\nweight_kN = 3000\n" * 2


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"Y方向": "Y方向 正加力\n" + HEAD + POINTS}, IN_Y),
        ({"2F": "δ(mm)|Q(kN)\n1|450\n6|1250", "1F": "δ(mm)|Q(kN)\n2|900\n12|2500"}, IN_X),
        ("Step|層間変位(mm)|<|層せん断力(kN)|<\n^|1F|2F|1F|2F\n1|2|1|900|450\n2|12|6|2500|1250", IN_X),
        ({"X": HEAD + POINTS, "Y": HEAD + POINTS}, IN_X + IN_Y),
        (HEAD + "2F|2|900\n^|12|2500\nRF|1|450\n|6|1250", IN_X),
        (f"方向|{HEAD}X|1F|2|900\n^|〃|12|2500\nY|1F|2|900\n|1F|12|2500", IN_X[:2] + IN_Y[:2]),
        (
            "Y方向\nStep|2階|<|R階|<\n^|δ|Q|δ|Q\n^|(cm)|(kN)|(cm)|(kN)\n1|0.2|900|0.1|450\n2|1.2|2500|0.6|1250",
            IN_Y,
        ),
        ("1F||2F\nδ (mm)|Q (kN)|δ (mm)|Q (kN)\n2|900|1|450\n12|2500|6|1250", IN_X),
        (
            "階|X方向|<|Y方向|<\n^|δ(mm)|Q(kN)|δ(mm)|Q(kN)\n1F|2|900|2|900\n1F|12|2500|12|2500",
            IN_X[:2] + IN_Y[:2],
        ),
    ],
)
def test_layouts_of_curves(workbook, sheets, expected):
    assert sorted(read_curves(workbook(sheets)).to_numpy().tolist()) == expected


def test_curves_in_y_leave_the_springs_in_x(workbook):
    rows = "".join(
        f"{floor}|{d}|{q}\n"
        for floor in ("2F", "3F", "RF")
        for d, q in ((1, 1000), (3, 1400), (6, 1550), (10, 1750))
    )
    school = read_building("school")
    fit = fit_springs(read_curves(workbook({"Y方向": HEAD + rows}), building=school))
    assert fit.labels == {1: "2F", 2: "3F", 3: "RF"}
    assert fit.applied_to(school).along("x") == school.along("x")
    assert [each.spring[0].stiffness_kN_m for each in fit.applied_to(school).along("y")] == [1e6] * 3


def test_a_storey_that_unloads_is_fitted_up_to_there():
    curve = pd.DataFrame(
        {"storey": 1, "drift_m": [1, 3, 6, 10, 9, 8], "shear_kN": [100, 140, 155, 175, 120, 60]}
    )
    with pytest.warns(SimsysWarning, match="unloads"):
        assert fit_springs(curve).spring("x", 1) == fit_springs(curve[:4]).spring("x", 1)


def with_tables(folder, keys):
    (folder / "b.toml").write_text(keys + "\n" + STOREYS, "utf-8")
    return read_building(folder / "b.toml")


def test_members_as_a_schedule_gives_them(workbook, tmp_path):
    beams = "符号|階|x (m)|y (m)|断面|<|上端筋|鋼種\n^|^|^|^|b (mm)|D (mm)|^|^\n"
    workbook(
        {
            "柱": "柱リスト\n符号|階|x (mm)|y (mm)|Dx (mm)|Dy (mm)|主筋|帯筋|<\n^|^|^|^|^|^|材質|配筋|材質\n"
            "C1|2F|0 6000|0 8000|600|<|SD345|2-D13@100|SD295A\n^|1F|〃|〃|650|<|SD390|^|^",
            "X方向 梁": beams + "G1|RF|0 6|0 8|400|700|3-D22|SD345\n^|2F|^|^|400|750|4-D22|^",
            "Y方向 梁": beams + "G2|2F|0 6|0 8|400|800|4-D25|SD345\n\nG2|RF|0 6|0 8|400|800|4-D25|SD345",
        }
    )
    building = with_tables(tmp_path, 'columns = "book.xlsx#柱"\nbeams = "book.xlsx#X方向 梁,Y方向 梁"')
    assert [
        (
            each.name,
            each.storey,
            each.x_m,
            each.size_y_mm,
            each.steel_N_mm2,
            each.hoop_steel_N_mm2,
            each.hoops_y,
        )
        for each in building.column
    ] == [("C1", (2,), (0, 6), 600, 345, 295, "2-D13@100"), ("C1", (1,), (0, 6), 650, 390, 295, "2-D13@100")]
    assert [(each.direction, each.storey, each.depth_mm) for each in building.beam] == [
        ("x", (2,), 700),
        ("x", (1,), 750),
        ("y", (1,), 800),
        ("y", (2,), 800),
    ]


def test_a_strength_without_a_unit_has_to_be_a_grade(workbook, tmp_path):
    workbook("符号|階|x (m)|y (m)|Dx (mm)|Dy (mm)|鋼種\nC1|1|0|0|600|600|3500")
    with pytest.raises(InputError, match="column '鋼種': its unit is missing"):
        with_tables(tmp_path, 'columns = "book.xlsx"')


def test_wpc_walls_on_a_sheet_for_each_direction(workbook, tmp_path):
    head = "壁名|階|枚数|壁長|壁厚\n|||L (mm)|t (mm)\n"
    workbook({"X方向": head + "W1|1-2|4|3000|150\nW2|^||2000|^", "Y方向": head + "W3|1-2|2|8000|180"})
    with pytest.warns(SimsysWarning, match="'枚数' is only partly filled"):
        walls = with_tables(tmp_path, '[wpc]\nshape_index = 1\nage_index = 1\nwalls = "book.xlsx"').wpc.wall
    assert [(each.direction, each.count, each.thickness_mm) for each in walls] == [
        ("x", 4, 150),
        ("x", 1, 150),
        ("y", 2, 180),
    ]


@pytest.mark.parametrize("calculated", [True, False])
def test_a_record_whose_formulas_were_never_calculated(tmp_path, calculated):
    gal = np.round(100 * np.sin(0.37 * np.arange(100)), 3)  # the first is a true zero
    with xlsxwriter.Workbook(tmp_path / "r.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["time (s)", "acc (gal)"])
        for row, value in enumerate(gal, 1):
            sheet.write(row, 0, (row - 1) / 100)
            sheet.write_formula(row, 1, f"={value}*1", None, value if calculated else 0)
    if calculated:
        np.testing.assert_allclose(ground_motions.read(tmp_path / "r.xlsx")[0].acceleration, gal / 100)
    else:
        with pytest.raises(ground_motions.RecordError, match="cell B2 holds the formula"):
            ground_motions.read(tmp_path / "r.xlsx")
