"""Workbooks as offices lay them out. Each gives the one building below, or a refusal that names the cause."""

import zipfile

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

import simsys
from simsys import InputError, SimsysWarning, read_building
from simsys.building.defaults import dynamic_defaults

pytestmark = pytest.mark.filterwarnings("error")

# Height, weight, K1, Qc, Qy, alpha_y and k3/k1. With K2 = K1/4 and Qy = 3 Qc, dy = 9 dc and alpha_y = 1/3.
X = [(4, 4900, 1e6, 2000, 6000, 1 / 3, 0.01), (3, 3920, 5e5, 1000, 3000, 1 / 3, 0.01)]
Y = [(4, 4900, 2e6, 4000, 12000, 1 / 3, 0.01), (3, 3920, 1e6, 2000, 6000, 1 / 3, 0.01)]
HEAD = "階|階高(m)|重量(kN)|K1(kN/mm)|Q1(kN)|Q2(kN)|K2/K1|K3/K1\n"
X2, X1 = "2F|3|3920|500|1000|3000|0.25|0.01\n", "1F|4|4900|1000|2000|6000|0.25|0.01\n"
Y2, Y1 = "2F|3|3920|1000|2000|6000|0.25|0.01\n", "1F|4|4900|2000|4000|12000|0.25|0.01\n"
IN_X, IN_Y = HEAD + X2 + X1, HEAD + Y2 + Y1


def numbers(building, axis):
    keys = ("stiffness_kN_m", "cracking_kN", "yield_kN", "alpha_y", "post_yield_ratio")
    return [
        (storey.height_m, storey.weight_kN, *(getattr(spring, key) for key in keys))
        for storey in building.storey
        for spring in storey.direction(axis).spring
    ]


def assert_is(building, x=X, y=()):
    assert numbers(building, "x") == [pytest.approx(row) for row in x]
    assert numbers(building, "y") == [pytest.approx(row) for row in y]


@pytest.fixture
def read(workbook):
    def read(sheets, **keys):
        sheets = {"X方向": sheets} if isinstance(sheets, str) else sheets
        return read_building(workbook(sheets), **{"storey_rule": "takeda"} | keys)

    return read


ONE_DIRECTION = {
    "plain": IN_X,
    "merged values": HEAD + X2 + "1F|4|4900|1000|2000|6000|^|^",
    "ditto marks": HEAD + X2 + "1F|4|4900|1000|2000|6000|〃|同上",
    "marked label": HEAD + "※" + X2 + X1.replace("1F", "1F(ピロティ)"),
    "notes": IN_X
    + "合計|7|8820\n\n注）重量は積載荷重を含む\n※1|1F はピロティ\n※減衰|0.03\n上記は正加力時の値である|<|<|<",
    "titles": "○○ビル新築工事|<|<|<|<|<|<|<\n建物名称|○○ビル\n階数|2\n諸元|||||2026/12/21\n" + IN_X,
    "margin": "\n\n" + "".join(f"||{line}||メモ\n" for line in (X2[:-1], X1[:-1])).join(["||" + HEAD, ""]),
    "no corner heading": IN_X.removeprefix("階"),
    "headings repeated": HEAD + X2 + "\n" + HEAD + X1,
    "a total without a label": IN_X + "|7|8820\nGL|0",
    "storeys counted beside their labels": f"層 No.|{HEAD}1|{X2}2|{X1}重量合計|||8820\n1)|重量は地震用",
    "a title to the right": "||||振動モデル諸元（X方向）\n" + IN_X,
    "long names": "階|階 高\\n(m)|建物重量(kN)※1|"
    "初期剛性(千kN/m)|第１折点\\n荷重\\n(kN)|第２折点\\n荷重\\n(kN)|"
    "第２剛性\\n低下率|第３剛性\\n低下率\n" + X2 + X1,
    "commented row": HEAD + "# 3F|3|1|1|1|2|0.25|0.01\n" + X2 + X1,
    "slopes": "階|H(mm)|W(kN)|K1(kN/cm)|K2(kN/cm)|K3(kN/cm)|Q1(kN)|Q2(kN)\n"
    "2|3000|3920|5000|1250|50|1000|3000\n1|4000|4900|10000|2500|100|2000|6000",
    "break points": """
階|階高|重量|第1折点|<|第2折点|<|第3折点|<
^|^|^|δ1|Q1|δ2|Q2|δ3|Q3
^|(m)|(kN)|(mm)|(kN)|(mm)|(kN)|(mm)|(kN)
2F|3|3920|2|1000|18|3000|38|3100
1F|4|4900|2|2000|18|6000|38|6200""",
    "break points by their letters": "階|階高(m)|m(t)|Qc(kN)|δc(mm)|Qy(kN)|δy(mm)|Qu(kN)|δu(mm)|W(kN)\n"
    "2F|3|400|1000|2|3000|18|3100|38|3920\n1F|4|500|2000|2|6000|18|6200|38|4900",
    "break points in words": """
層|階高 (m)|重量 (kN)|ひび割れ点|<|降伏点|<|終局点|<
^|^|^|変位 (cm)|荷重 (kN)|変位 (cm)|荷重 (kN)|変位 (cm)|荷重 (kN)
第2層|3|3920|0.2|1000|1.8|3000|3.8|3100
第1層|4|4900|0.2|2000|1.8|6000|3.8|6200""",
    "units alone below a merged heading": """
階|階高|重量|第1折れ点|<|第2折れ点|<|K3/K1
|m|kN|mm|kN|mm|kN|-
2F|3|3920|2|1000|18|3000|1/100
1F|4|4900|2|2000|18|6000|1%""",
    "a unit over a group": """
階|階高 (m)|重量 (kN)|剛性 (kN/mm)|<|<|耐力 (kN)|<
^|^|^|K1|K2|K3|Qc|Qy
2F|3|3920|500|125|5|1000|3000
1F|4|4900|1000|250|10|2000|6000""",
    "one unit merged under three": """
階|階高|重量|K1|K2|K3|Q1|Q2
^|(m)|(kN)|(kN/mm)|<|<|(kN)|<
2F|3|3920|500|125|5|1000|3000
1F|4|4900|1000|250|10|2000|6000""",
    "groups not merged": """
階|階高|重量|復元力特性
|H|Wi|初期剛性|第1折点|第2折点|剛性低下率
|||K1|Q1|Q2|α1=K2/K1|α2 (K3/K1)
単位|m|kN|kN/mm|kN|kN
2F|3|3920|500|1000|3000|0.25|0.01
1F|4|4900|1000|2000|6000|0.25|0.01""",
    "everything twice over": """
階|階高(m)|重量(kN)|ΣW(kN)|Ai|床面積(m²)|K1(kN/mm)|δ1(mm)|Q1(kN)|K2(kN/mm)|δ2(mm)|Q2(kN)|K3/K1|備考
2F|3|3920|3920|1.2|300|500|2|1000|125|18.2|3000|0.01|屋根
1F|4|4900|8820|1|300|1000|2|2000|250|18|6000|0.01""",
    "weights carried": IN_X.replace("重量", "ΣWi").replace("4900", "8820"),
    "powers of ten": "階|階高(×10² cm)|重量 ×10^3 (kN)|"
    "K1\\n(10⁵kN/m)|Q1 [x1000 kN]|Q2 (MN)|K2/K1|K3/K1 (×10⁻³)\n"
    "2F|3|3.92|5|1|3|0.25|10\n1F|4|4.9|10|2|6|0.25|10",
    "units in a note": "|||||(単位：kN, mm)\n階|階高|重量|K1|Q1|Q2|K2/K1|K3/K1\n"
    + (X2 + X1).replace("|3|", "|3000|").replace("|4|", "|4000|"),
    "squared paper": """
階|<|階高(m)|<|重量(kN)|<|K1(kN/mm)|Q1(kN)|Q2(kN)|K2/K1|K3/K1
2F|<|3|<|3920|<|500|1000|3000|0.25|0.01
^|^|^|^|^|^|^|^|^|^|^
1F|<|4|<|4900|<|1000|2000|6000|0.25|0.01
^|^|^|^|^|^|^|^|^|^|^""",
    "turned": "階|1F|2F\n階高(m)|4|3\n重量(kN)|4900|3920\nK1(kN/mm)|1000|500\nQ1(kN)|2000|1000\n"
    "Q2(kN)|6000|3000\nK2/K1|0.25|<\nK3/K1|0.01|<",
    "full width": IN_X.translate({code: code + 0xFEE0 for code in range(0x28, 0x7B)}),
}


@pytest.mark.parametrize("layout", ONE_DIRECTION)
def test_layouts_of_one_direction(read, layout):
    assert_is(read(ONE_DIRECTION[layout]))


def springs_alone(table):
    return "".join("|".join(line.split("|")[:1] + line.split("|")[3:]) for line in table.splitlines(True))


SIDE_BY_SIDE = "".join(
    f"{left[:-1]}|{right.split('|', 3)[3]}" for left, right in ((HEAD, HEAD), (X2, Y2), (X1, Y1))
)
BOTH_DIRECTIONS = {
    "named sheets": {"表紙": "○○ビル", "Ｘ方向": IN_X, "諸元_Y": IN_Y},
    "titled sheets": {"A": "諸元（Y方向）\n" + IN_Y, "B": "加力方向|X\n\n" + IN_X},
    "a third sheet": {
        "X": springs_alone(IN_X),
        "Y-dir": springs_alone(HEAD + Y1 + Y2),
        "重量": "階|階高(m)|W(kN)|ΣW(kN)|αi|Ai|Ci\n2階|3|3920|3920|0.4|1.2|0.24\n1階|4|4900|8820|1|1|0.2",
    },
    "blocks": {"S": f"X・Y方向 諸元\n\n(1) X方向\n{IN_X}合計||8820\n\n(2) Y方向\n{IN_Y}"},
    "sections": {"S": f"{HEAD}X方向\n{X2}{X1}Y方向|<|<\n{Y2}{Y1}"},
    "merged groups": {"S": "|||X方向|<|<|<|<|Y方向|<|<|<|<\n" + SIDE_BY_SIDE},
    "groups as a CSV file has them": {"S": "|||X方向|||||Y方向\n" + SIDE_BY_SIDE},
    "two tables side by side": {
        "S": "諸元（X方向）|||||||||諸元（Y方向）\n"
        + "".join(f"{left[:-1]}||{right}" for left, right in ((HEAD, HEAD), (X2, Y2), (X1, Y1)))
    },
    "a column of directions": {"S": f"方向|{HEAD}X|{X2}|{X1}Y方向|{Y2}^|{Y1}"},
    "directions in the margin": {"S": f"|{HEAD}X方向|{X2}^|{X1}Y方向|{Y2}^|{Y1}"},
    "two rows a storey": {
        "S": HEAD.replace("K1(", "方向|K1(")
        + "2F|3|3920|X|500|1000|3000|0.25|0.01\n^|^|^|Y|1000|2000|6000|^|^\n"
        "1F|4|4900|X|1000|2000|6000|^|^\n|||Y|2000|4000|12000|^|^"
    },
    "directions below the names": {
        "S": "階|階高(m)|重量(kN)|K1(kN/mm)|<|Qc(kN)|<|Qy(kN)|<|αy|<|K3/K1|<\n^|^|^|X|Y|X|Y|X|Y|X|Y|X|Y\n"
        "2F|3|3920|500|1000|1000|2000|3000|6000|1/3|<|0.01|<\n1F|4|4900|1000|2000|2000|4000|6000|12000|1/3|<|0.01|<"
    },
}


@pytest.mark.parametrize("layout", BOTH_DIRECTIONS)
def test_layouts_of_both_directions(read, layout):
    assert_is(read(BOTH_DIRECTIONS[layout]), X, Y)


def test_a_direction_is_never_guessed(read):
    assert_is(read({"Y方向": IN_X}), (), X)
    assert_is(read({"X1通り": IN_X}, storey_direction="y"), (), X)
    with pytest.raises(InputError, match="say which direction"):
        read({"Type X2": "Project X\n" + IN_X})


@pytest.mark.parametrize(("heading", "upper", "lower"), [("質量 (t)", 400, 500), ("質量 m (kN·s²/cm)", 4, 5)])
def test_masses(read, heading, upper, lower):
    building = read(IN_X.replace("重量(kN)", heading).replace("3920", str(upper)).replace("4900", str(lower)))
    assert [storey.weight_kN for storey in building.storey] == pytest.approx([4903.325, 3922.66])


@pytest.mark.parametrize(
    ("written", "rule"),
    [
        ("武田", "takeda"),
        ("Takedaモデル", "takeda"),
        ("原点指向型", "origin-oriented"),
        ("最大点指向形", "peak-oriented"),
        ("Ｄ－Ｔｒｉ", "d-tri"),
        ("剛性低下型ﾄﾘﾘﾆｱ", "d-tri"),
        ("Normal Tri-linear", "trilinear"),
    ],
)
def test_a_rule_in_the_table_stands_before_the_storey_rule(read, written, rule):
    building = read(f"{HEAD[:-1]}|復元力特性\n{X2[:-1]}|{written}\n{X1}", storey_rule="slip")
    assert [storey.x.spring[0].rule for storey in building.storey] == ["slip", rule]


@pytest.mark.parametrize(
    "columns",
    [
        "K1(kN/mm)|Q1(kN)|K2/K1\n1F|4|4900|1000|2000|0.02",
        "δ1(mm)|Q1(kN)|δ2(mm)|Q2(kN)\n1F|4|4900|2|2000|12|2200",
    ],
)
def test_a_bilinear_spring_yields_at_its_first_point(read, columns):
    assert_is(
        read(f"階|階高(m)|重量(kN)|{columns}", storey_rule="バイリニア"),
        [(4, 4900, 1e6, None, 2000, None, 0.02)],
    )


@pytest.mark.parametrize(
    "table",
    [
        "階|階高(m)|重量(kN)|フレーム|<|壁|<\n^|^|^|K1(kN/mm)|Qy(kN)|K1(kN/mm)|Qy(kN)\n"
        "2F|3|3920|500|3000|-|-\n1F|4|4900|1000|6000|700|900",
        "階|階高(m)|重量(kN)|名称|K1(kN/mm)|Qy(kN)\n2F|3|3920|フレーム|500|3000\n"
        "1F|4|4900|フレーム|1000|6000\n^|^|^|壁|700|900",
    ],
)
def test_two_springs_in_a_storey(read, table):
    springs = [[(each.name, each.yield_kN) for each in storey.x.spring] for storey in read(table).storey]
    assert springs == [[("フレーム", 6000), ("壁", 900)], [("フレーム", 3000)]]


def test_rows_under_one_word_are_told_apart_by_their_order(read):
    table = IN_X.replace("2F", "一般階").replace("1F", "一般階")
    assert_is(read(table, storey_order="top-first"))


def test_labels_are_kept_and_a_penthouse_is_known(read, tmp_path):
    building = read(HEAD + X2.replace("2F", "PHR階") + X2.replace("2F", "R階") + X1.replace("1F", "2階"))
    assert building.storey_labels == ("2階", "R階", "PHR階")
    assert [bool(storey.penthouse) for storey in building.storey] == [False, False, True]
    simsys.write_building(building, tmp_path / "copy.toml")
    assert read_building(tmp_path / "copy.toml") == building


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        (HEAD + X2.replace("2F", "RF") + X1.replace("1F", "2F") + "1F|-|7000", "floor on the ground"),
        (HEAD + "RF||3920\n" + X2.replace("3920", "4900") + X1.replace("4900", "7000"), "read as floors"),
        (IN_X + "\n固有周期|0.25\n減衰定数|0.03", "row 5: from here, 2 row"),
        (IN_X + "\n次数|周期|刺激係数\n1|0.25|1.2\n2|0.1|-0.2", "row 6: from here, 2 row"),
        (
            {
                "重量": "階|重量(kN)\nRF|3920\n2F|4900",
                "X": IN_X.replace("重量(kN)", "#"),
            },
            "read as floors",
        ),
        ("|||案A|<|<|<|<\n" + IN_X, "'案A' is not understood"),
        (f"{HEAD[:-1]}|ΣW(kN)\n{X2[:-1]}|3920\n{X1[:-1]}|9820", "4900 kN by W, which is used, but 5900"),
        ({"X方向": IN_X, "Y方向": "階|甲|乙\n1F|1|2"}, "sheet 'Y方向' is passed over"),
    ],
)
def test_what_is_read_with_a_warning(read, table, warning):
    with pytest.warns(SimsysWarning, match=warning) as told:
        assert_is(read(table))
    assert not told[0].message.ja.isascii()


def test_a_partly_filled_column_warns_and_its_default_is_listed(read):
    with pytest.warns(SimsysWarning, match="'K3/K1' is only partly filled.* row 3"):
        building = read(HEAD + X2 + X1.replace("0.01", ""))
    of_springs = [(each.key, each.value, each.storeys) for each in dynamic_defaults(building) if each.storeys]
    assert of_springs == [("post_yield_ratio", 0, (1,)), ("unloading_exponent", 0.4, (1, 2))]
    assert read(HEAD + X2 + X1.replace("0.01", "-")) == building


def test_a_cell_that_its_rule_has_no_use_for_may_be_empty(read):
    top = read(f"{HEAD[:-1]}|rule\n2F|3|3920|500|||||弾性\n{X1}").storey[1]
    assert top.x.spring[0].model_dump(exclude_none=True) == {"rule": "elastic", "stiffness_kN_m": 5e5}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (IN_X.replace("K2/K1", "α1"), "offices mean different ratios"),
        (IN_X.replace("K2/K1|K3/K1", "α1|α3"), "offices mean different ratios"),
        (HEAD + "2F|3|3920|500|-|-|-|-\n" + X1, "stays elastic"),
        (IN_X.replace("K3/K1", "K4/K2"), "unknown heading. The manual"),
        (IN_X.replace("重量", "total weight"), "unknown heading. The manual"),
        (IN_X.replace("重量(kN)", "wieght (tf)"), "Did you mean 'weight'?"),
        (IN_X.replace("K1(kN/mm)", "等価剛性(kN/mm)"), "unknown heading. The manual"),
        (
            "階|階高(m)|重量(kN)|等価|Qy(kN)\n^|^|^|剛性(kN/mm)|^\n1F|4|4900|300|6000",
            "'等価 剛性(kN/mm)': unknown",
        ),
        (IN_X.replace("Q2", "Qu"), "Qu may be the yield strength"),
        (IN_X.replace("Q2(kN)", "#Q2"), "has two break points"),
        (IN_X.replace("|3000|", "|900|"), "row 2, x: the skeleton must rise"),
        (IN_X.replace("0.25", "25"), "the skeleton must rise"),
        (IN_X.replace("|500|", "|0|"), "K1 is 0"),
        (IN_X.replace("|500|", "|〃|"), "repeats the cell above it, which has no value"),
        (
            IN_X.replace("|500|", "|=250*2|").replace("|1000|2000", "|=2*500|2000"),
            "cell D2 holds the formula",
        ),
        (IN_X.replace("2F", "2～5F"), "stands for several storeys"),
        (IN_X.replace("(m)", ""), "'階高': its unit is missing"),
        ("単位：kN, m, mm\n" + IN_X.replace("(m)", ""), "'階高': its unit is missing"),
        (f"{HEAD[:-1]}|δ2(cm)\n{X2[:-1]}|18\n{X1[:-1]}|18", "δ2 (m) is 0.018 by K2/K1, but 0.18 by δ2"),
        (ONE_DIRECTION["break points"].replace("3100", "2900"), "Q3 is below the yield strength"),
        (
            {"A": "X方向\n" + IN_X, "B": "Y方向\n" + IN_Y.replace("Q2(kN)", "0")},
            "sheet 'B', row 2: column '0'",
        ),
        (IN_X.replace("K3/K1", "#REF!"), "column '#REF!': unknown heading"),
        (SIDE_BY_SIDE, "two columns give"),
        ("3F\n".join([HEAD, X2 + X1]), "storey 3: 'height_m' is missing"),
        ("Y方向\n" + IN_X, "name both X and Y"),
        (
            {"X": IN_X, "Y": IN_Y.replace("4900", "4800")},
            "4900.0 at sheet 'X', row 3, but 4800.0 at sheet 'Y'",
        ),
        ({"X": IN_X, "Y": HEAD + Y1}, "storey 2, y: [storey.y] is missing"),
        ({"X正加力": IN_X, "X負加力": IN_Y}, "all fit"),
    ],
)
def test_refusals(read, table, message):
    with pytest.raises(InputError) as refusal:
        read(table)
    assert message in str(refusal.value)
    assert any("ぁ" <= letter <= "ん" for letter in refusal.value.ja)


def test_sheets_are_picked(workbook):
    path = workbook({"X正": IN_X, "X負": IN_Y, "Y正": IN_Y})
    assert_is(read_building(f"{path}#X正,Y正", storey_rule="takeda"), X, Y)


def test_merged_cells_of_an_ods_file(tmp_path):
    def row(line, last):
        cells = (f'<t:table-cell o:value-type="string"><x:p>{cell}</x:p></t:table-cell>' for cell in line)
        return f"<t:table-row>{''.join(cells)}{last}</t:table-row>".replace("t:", "table:")

    merged = '<t:table-cell t:number-rows-spanned="2" o:value-type="float" o:value="0.01"/>'
    rows = row(HEAD.strip().split("|"), "") + row(X2.split("|")[:-1], merged)
    rows += row(X1.split("|")[:-1], "<t:covered-table-cell/>")
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(tmp_path / "b.ods", "w") as file:
        file.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        file.writestr("META-INF/manifest.xml", "<manifest/>")
        file.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="X">'
            f"{rows.replace(' o:', ' office:').replace('x:p', 'text:p')}"
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    assert_is(read_building(tmp_path / "b.ods", storey_rule="takeda"))


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_filled_template_is_read(cli, tmp_path, lang):
    blank, filled = tmp_path / "blank.xlsx", tmp_path / "filled.xlsx"
    assert cli("template", blank, "--storeys", 2, "--lang", lang).status == 0
    assert "cannot be written" in cli("template", blank).refusal
    entries = [[[3000, 3920], [4000, 4900]], [["武田", *X2.split("|")[3:]], ["武田", *X1.split("|")[3:]]], []]
    source = CalamineWorkbook.from_path(blank)
    with xlsxwriter.Workbook(filled) as book:
        for name, rows in zip(source.sheet_names, entries, strict=True):
            sheet = book.add_worksheet(name)
            for at, cells in enumerate(source.get_sheet_by_name(name).to_python()):
                sheet.write_row(at, 0, cells)
            for at, cells in enumerate(rows, 4):
                sheet.write_row(at, 1, cells)
    assert_is(read_building(filled))


def test_a_workbook_and_flags_are_the_building_of_a_file(cli, tmp_path):
    assert cli("study", "ten-storey", "--copy", tmp_path).status == 0
    keys = {
        "storey_rule": "takeda",
        "damping": 0.03,
        "damping_kind": "tangent-stiffness",
        "zone": 1.0,
        "soil": 2,
    }
    alone = read_building(tmp_path / "ten-storey.xlsx", **keys)
    assert alone.model_dump(exclude={"name", "description"}) == read_building("ten-storey").model_dump(
        exclude={"name", "description"}
    )
    flags = [word for key, value in keys.items() for word in (f"--{key.replace('_', '-')}", value)]
    from_flags = cli("check", tmp_path / "ten-storey.xlsx", *flags, "--json").tables["storeys"]
    assert from_flags == cli("check", "ten-storey", "--json").tables["storeys"]
    assert "--storey-rule takeda" in cli("check", tmp_path / "ten-storey.xlsx").refusal
    assert "--damping-kind" in cli("check", tmp_path / "ten-storey.xlsx", "--damping", 0.03).refusal


def test_defaults_are_listed_for_the_hinges_of_frames():
    hinge = {"rule": "takeda", "yield_kNm": 500, "alpha_y": 0.3, "post_yield_ratio": 0.01}
    member = {"storey": 1, "width_mm": 500, "depth_mm": 700}
    frame = {"bays_m": [6], "column": [member], "beam": [member | {"name": "G1", "hinge": hinge}]}
    building = simsys.Building(
        storey=[{"height_m": 3, "weight_kN": 900, "concrete_N_mm2": 24}], frame=[frame]
    )
    assert {(each.key, each.value) for each in dynamic_defaults(building) if each.spring == "G1"} == {
        ("stiffness_factor", 1),
        ("cracking_ratio", 1 / 3),
        ("unloading_exponent", 0.4),
    }


@pytest.mark.parametrize(
    "sheets",
    [
        {"X・Y共通": IN_X},
        {"諸元": "復元力特性（X,Y両方向）\n" + IN_X + "|7|8820"},
        {"Sheet1": "Springs, both directions\n" + IN_X},
        {"Sheet1": f"方向|{HEAD}X・Y|{X2}|{X1}"},
    ],
)
def test_a_table_for_both_directions(read, sheets):
    assert_is(read(sheets), y=X)


def test_common_weights_beside_a_sheet_for_each_direction(read):
    assert_is(read({"X・Y共通": "階|階高(m)|重量(kN)\n2F|3|3920\n1F|4|4900", "X": IN_X, "Y": IN_Y}), y=Y)


@pytest.mark.parametrize(
    "text",
    [
        IN_X.replace("K1(", "K0(").replace("K2/K1|K3/K1", "K1/K0|K2/K0"),
        IN_X.replace("K1(", "K0(").replace("K2/K1|K3/K1", "K2/K0|K3/K0"),
        IN_X.replace("K3/K1", "K3/K2").replace("0.01", "0.04"),
        IN_X.replace("K1(", "弾性剛性 Ke("),
        IN_X.replace("/K1", "/K1(%)").replace("0.25|0.01", "25|1%"),
    ],
)
def test_other_ways_to_give_the_slopes(read, text):
    assert_is(read(text))


@pytest.mark.parametrize("pair", ["α1|α2", "α2|α3", "β1|β2"])
def test_a_numbered_pair_of_ratios_is_read_aloud(read, pair):
    with pytest.warns(SimsysWarning, match="are read as K2/K1, K3/K1") as told:
        assert_is(read(IN_X.replace("K2/K1|K3/K1", pair)))
    assert len(told) == 1


def test_under_a_heading_in_per_cent_a_cell_means_what_it_shows(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet("X")
        sheet.write_row(0, 0, HEAD.strip().replace("/K1", "/K1 (%)").split("|"))
        sheet.write_row(1, 0, ["2F", 3, 3920, 500, 1000, 3000])
        sheet.write_row(2, 0, ["1F", 4, 4900, 1000, 2000, 6000])
        for cell, stored, shown in (
            ("G2", 0.25, 9),
            ("H2", 0.01, "0.0%"),
            ("G3", 25, "0"),
            ("H3", 1, '0"%"'),
        ):
            sheet.write(cell, stored, book.add_format({"num_format": shown}))
    assert_is(read_building(tmp_path / "book.xlsx", storey_rule="takeda"))
