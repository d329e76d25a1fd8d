import pytest
import xlsxwriter

from simsys.building.file import read_building
from simsys.errors import InputError, SimsysWarning
from simsys.inputs.headings import Column, match_heading
from simsys.inputs.storey_labels import storey_number

pytestmark = pytest.mark.filterwarnings("error")

HEAD = "storey,height_m,weight_kN,x.rule,x.stiffness_kN_m,x.yield_kN,x.wall_area_mm2\n"
GROUND, MIDDLE, TOP = (
    "4.0,4200,d-tri,600000,4800,2400000\n",
    "3.5,4000,d-tri,520000,3300,2000000\n",
    "3.25,3400,d-tri,400000,2400,1500000\n",
)
PLAIN = f"{HEAD}1F,{GROUND}2F,{MIDDLE}3F,{TOP}"
UNLABELLED = HEAD.removeprefix("storey,") + TOP + MIDDLE + GROUND
JAPANESE = """表1 建物諸元

階,階高 H,重量,X方向 復元力特性,Ｘ方向 剛性（kN/mm）,Qy X [MN],x 壁断面積 (m²),備考
,(mm),(kN)
Ｒ階,3250,"3,400",d-tri,400,2.4,1.5,屋根
３階,3500,"4,000",d-tri,520,3.3,2.0,

２階,4000,"4,200",d-tri,600,4.8,2.4,
合計,10750,"11,600"
※ 積雪を含まない
"""


@pytest.fixture
def read(tmp_path):
    def read(table=None, keys="", encoding="utf-8", name="t.csv"):
        if table is not None:
            (tmp_path / name).write_bytes(table.encode(encoding))
        (tmp_path / "b.toml").write_text(f'storeys = "{name}"\n{keys}', encoding="utf-8")
        return read_building(tmp_path / "b.toml")

    return read


def assert_is_the_building(building):
    assert [
        (s.height_m, s.weight_kN, s.x.spring[0].stiffness_kN_m, s.x.spring[0].yield_kN, s.x.wall_area_mm2)
        for s in building.storey
    ] == [(4, 4200, 6e5, 4800, 2.4e6), (3.5, 4000, 5.2e5, 3300, 2e6), (3.25, 3400, 4e5, 2400, 1.5e6)]


@pytest.mark.parametrize(
    "labels",
    [
        "1 2 3",
        "1F 2F 3F",
        "2F 3F RF",
        "2FL 3FL RFL",
        "1階 2階 3階",
        "一階 二階 三階",
        "第1層 第2層 第3層",
        "1F 2F PH1",
    ],
)
@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 2, 0)])
def test_labels_decide_the_order(read, labels, order):
    rows = [f"{label},{row}" for label, row in zip(labels.split(), (GROUND, MIDDLE, TOP), strict=True)]
    assert_is_the_building(read(HEAD + "".join(rows[index] for index in order)))


def test_ten_comes_after_nine():
    assert [storey_number(label) for label in ("9F", "10F", "十階", "二十一階", "Storey 3")] == [
        9,
        10,
        10,
        21,
        3,
    ]


def test_without_labels_the_order_is_asked_for(read):
    with pytest.raises(InputError, match=r"order of the rows is unclear.*storey_order"):
        read(UNLABELLED)
    assert_is_the_building(read(UNLABELLED, 'storey_order = "top-first"'))
    assert read(UNLABELLED, 'storey_order = "ground-first"').storey[0].height_m == 3.25


def test_1f_to_rf_is_read_as_storeys_with_a_warning(read):
    with pytest.warns(SimsysWarning, match="read as 3 storeys"):
        assert_is_the_building(read(PLAIN.replace("3F", "RF")))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_japanese_sheet_with_title_units_and_total(read, encoding):
    assert_is_the_building(
        read(JAPANESE.replace("²", "2" if encoding == "cp932" else "²"), encoding=encoding)
    )


def test_other_separators_and_decimal_commas(read):
    assert_is_the_building(read(PLAIN.replace(",", "\t")))
    assert_is_the_building(read(PLAIN.replace(",", ";").replace(".0", ",0").replace("3.", "3,")))


def test_units_repeated_below_the_keys_and_rules_in_capitals(read):
    assert_is_the_building(
        read(PLAIN.replace(HEAD, f"{HEAD}-,m,kN,-,kN/m,kN,mm2\n").replace("d-tri", "D-TRI"))
    )


def test_an_error_in_a_workbook_is_not_an_empty_cell(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["height_m", "weight_kN", "concrete_N_mm2"])
        sheet.write_row(1, 0, [3, 4000])
        sheet.write_formula(1, 2, "=1/0", None, "#DIV/0!")
    with pytest.raises(InputError, match="row 2, column 'concrete_N_mm2': '#DIV/0!' is not a number"):
        read(name="t.xlsx")


def test_workbook(read, tmp_path):
    def save(*names):
        with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
            book.add_worksheet("Cover").write_column(0, 0, ["Project", "storey"])
            for name in names:
                sheet = book.add_worksheet(name)
                for row, line in enumerate(PLAIN.replace("F,", ",").splitlines(), 2):
                    sheet.write_row(row, 1, [float(c) if c[0].isdigit() else c for c in line.split(",")])

    save("階")
    assert_is_the_building(read(name="t.xlsx"))
    save("Old", "New")
    with pytest.raises(InputError, match="sheets 'Old', 'New' all fit"):
        read(name="t.xlsx")
    assert_is_the_building(read(name="t.xlsx#New"))
    with pytest.raises(InputError, match=r"no sheet 'Neww'\. Did you mean 'New'"):
        read(name="t.xlsx#Neww")


def test_every_kind_of_key(read):
    ground, top = read(
        "storey,height_m,weight_kN,Fc (N/mm2),y frame_group,y wall share,centre_of_mass_x_m,"
        "y.spring1.rule,y.spring1.stiffness_kN_m,y.spring2.name,y.spring2.rule,y.spring2.stiffness_kN_m,"
        "y.spring2.yield_kN,y.spring2.alpha_y,y.spring2.failure.drift_angle,y.spring2.failure.slope_ratio,"
        "y.spring2.failure.residual_ratio,y.coupling.rule,y.coupling.stiffness_kNm_rad,y damper (kN·s/mm)\n"
        "1,3,900,24,FA,50%,4.5,elastic,1e5,wall,takeda,2e5,800,0.3,1/100,0.05,0.4,elastic,1e6,2\n"
        "2,3,900,21,FB,0,4.5,elastic,1e5,-,-,-,,,,,,,,-\n"
    ).storey
    assert (ground.concrete_N_mm2, ground.centre_of_mass_x_m) == (24, 4.5)
    assert (ground.y.frame_group, ground.y.wall_share, ground.y.damper_kNs_m) == ("FA", 0.5, 2000)
    assert (ground.y.spring[1].failure.drift_angle, ground.y.spring[1].alpha_y) == (0.01, 0.3)
    assert ground.y.coupling.stiffness_kNm_rad == 1e6
    assert (len(top.y.spring), top.y.coupling) == (1, None)


@pytest.mark.parametrize(
    ("key", "heading", "factor"),
    [
        ("weight_kN", "Weight (tf)", 9.80665),
        ("height_m", "height_m (m)", 1),
        ("height_m", "height (cm) (cm)", 0.01),
        ("height_m", "height_mm [mm]", 0.001),
        ("weight_kN", "weight_N", 0.001),
        ("stiffness_kN_m", "stiffness [tf/cm]", 980.665),
        ("concrete_N_mm2", "Fc (kgf/cm²)", 0.0980665),
        ("concrete_N_mm2", "concrete MPa", 1),
        ("bending_stiffness_kNm2", "Bending stiffness (kN·mm²)", 1e-6),
        ("yield_kNm", "yield (N·mm)", 1e-6),
        ("bars_mm2", "bars (cm^2)", 100),
    ],
)
def test_units_are_converted(key, heading, factor):
    assert match_heading(heading, [Column(key)]).factor == pytest.approx(factor, rel=1e-12)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("height_m", "height_m (mm)", "its unit is missing or does not fit"),
        (HEAD, f"{HEAD},m,tf\n", "column 'weight_kN (tf)': its unit is missing or does not fit"),
        ("weight_kN", "Wt", "column 'Wt'"),
        ("3F", "#REF!", "line 4: the label '#REF!'"),
        ("height_m", "height", "line 1: column 'height': its unit is missing"),
        ("weight_kN", "weight (kg)", "column 'weight (kg)': its unit is missing or does not fit"),
        ("weight_kN", "wieght_kN", "unknown heading. Did you mean 'weight_kN'?"),
        ("x.yield_kN", "yield_kN", "say which direction it is for"),
        ("x.wall_area_mm2", "height_mm", "two columns give 'height_m'"),
        ("3.5", "3.5 m", "line 3, column 'height_m': '3.5 m' is not a number"),
        ("4200", "4,200", "line 2"),
        ("3300", "-3300", "line 3: storey 2, x, spring 1: 'yield_kN' must be above 0"),
        ("4000,", ",", "line 3: storey 2: 'weight_kN' is missing"),
        ("2F", "1F", "line 2 and line 3 are the same storey"),
        ("3F", "4F", "a storey is missing between 2F and 4F"),
        ("1F", "4F", "the lowest storey is '2F'"),
        ("1F", "B1F", "line 2: 'B1F' is a basement"),
        ("2F", "M2", "line 3: the label 'M2' is not like 1F"),
        ("3F,3.25", "RF,", "list floors, which are one more than the storeys"),
        (PLAIN, HEAD, "no rows below the headings"),
        (PLAIN, "1,2\n3,4\n", "no row of known headings"),
    ],
)
def test_a_bad_table_gets_its_place(read, old, new, message):
    with pytest.raises(InputError) as refusal:
        read(PLAIN.replace(old, new))
    assert message in str(refusal.value)
    assert str(refusal.value).count("t.csv: ") == 1


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('storey_order = "top-first"', "contradicts the storey labels"),
        ('storey_order = "up"', "must be"),
        ("[[storey]]\nheight_m = 3", "Keep the table or the blocks"),
    ],
)
def test_keys_that_disagree_with_the_table(read, keys, message):
    with pytest.raises(InputError, match=message):
        read(PLAIN, keys)
