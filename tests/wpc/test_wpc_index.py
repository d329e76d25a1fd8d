import pytest
from pytest import approx

from simsys.building.building import Building
from simsys.building.file import read_building, write_building
from simsys.errors import InputError, SimsysWarning
from simsys.wpc.diagnosis import seismic_index
from simsys.wpc.wall_springs import building_with_wall_springs

pytestmark = pytest.mark.filterwarnings("error::simsys.errors.SimsysWarning")

SIZE = {"name": "W", "storey": 1, "direction": "x", "length_mm": 2000, "thickness_mm": 200}
BARS = {
    "axial_kN": 100,
    "tension_bars_mm2": 500,
    "vertical_bars_mm2": 200,
    "joint_bars_mm2": 1000,
    "horizontal_web_ratio": 0.002,
    "vertical_web_ratio": 0.003,
    "steel_N_mm2": 300,
}
FLANGE = {"position_mm": 100, "thickness_mm": 200, "length_mm": 3000, "axial_kN": 40}


def building(*walls, weight=500, concrete=20, storeys=1, zone=1.0, **keys):
    return Building(
        site={"zone_factor": zone},
        storey=[{"height_m": 3, "weight_kN": weight, "concrete_N_mm2": concrete}] * storeys,
        wpc={"shape_index": 1, "age_index": 1, "wall": walls} | keys,
    )


def first_row(*walls, level=1, **keys):
    return seismic_index(building(*walls, **keys), level=level).diagnosis.iloc[0]


def senses(wall, **keys):
    return seismic_index(building(SIZE | BARS | wall, **keys)).second_level_walls


@pytest.mark.parametrize(("weight", "verdict"), [(499.9, "pass"), (500, "pass"), (500.1, "fail")])
def test_is_against_iso(weight, verdict):
    assert first_row(SIZE, weight=weight).verdict == verdict


def test_the_stress_cap_comes_before_the_concrete_factor():
    flanged = SIZE | {"flange": [FLANGE | {"sides": 2}] * 2}
    assert first_row(flanged, concrete=45).c == approx(2.5 * 1.5 * 400 / 500)
    assert first_row(SIZE, concrete=None).c == approx(1.35**0.5 * 0.8)


def test_indices_and_their_overrides():
    override = [
        {"level": 1, "direction": "x", "storey": 1, "shape_index": 0.8},
        {"level": 2, "age_index": 0.5},
    ]
    row = first_row(SIZE, zone=0.9, age_index=0.9, ground_index=1.1, use_index=1.25, override=override)
    assert (row["is"], row.iso) == approx((0.8 * 0.8 * 0.9, 0.8 * 0.9 * 1.1 * 1.25))


def test_ai_of_the_notice():
    result = seismic_index(building(SIZE | {"storey": [1, 2]}, storeys=2, ai="notice"), level=1)
    assert result.diagnosis.ai[1] == approx(1 + (2**0.5 - 0.5) * 0.24 / 1.36)


def test_the_senses_of_an_asymmetric_wall():
    wall = {"flange": [FLANGE], "end_tension_bars_mm2": 250, "start_beam_mm": 1800}
    rows = senses(wall, design_zone_factor=0.8, design_coefficient=0.1)
    assert list(rows.mu_kNm) == approx([230 * 1.8 + 40 * 1.7, 155 * 1.8 - 40 * 0.1])
    assert list(rows.ks) == approx([0.10725, 0])
    assert list(rows.qmu_kN) == approx([241 + 0.2145 * 140 * 0.8, 137.5 + 0.10725 * 140 * 0.8])


def test_inclined_bars_and_other_steels():
    row = senses({"inclined_bars_mm2": 400, "inclination_deg": 60, "vertical_steel_N_mm2": 400}).iloc[0]
    assert (row.mu_kNm, row.qhu_kN) == approx(((150 + 70 + 50) * 1.8, 0.7 * 460))


def test_a_failing_joint_keeps_the_f_of_the_wall():
    sound, weak = senses({}).iloc[0], senses({"joint_bars_mm2": 0}).iloc[0]
    assert (sound.failure_mode, weak.failure_mode) == ("flexure", "joint")
    assert (weak.qu_kN, weak.f, sound.f) == (approx(70), 1.5, 1.5)


@pytest.mark.parametrize(("position", "f"), [(1799, 1.5), (1800, 2), (1801, 2)])
def test_a_flange_is_at_the_end_within_its_own_thickness(position, f):
    assert senses({"flange": [FLANGE, FLANGE | {"position_mm": position}]}).f[0] == f


def test_shear_span_of_the_mechanism():
    wall = {"start_beam_mm": 1800, "web_steel_N_mm2": 400}
    concrete = 0.053 * (500 / 3600) ** 0.23 * 38
    assert senses(wall).qsu_kN[0] == approx((concrete / (2 / 1.8 + 0.12) + 0.875) * 315)
    assert senses(wall, shear_span="mechanism").qsu_kN[0] == approx((concrete / 1.12 + 0.875) * 315)


@pytest.mark.parametrize(("weight", "verdict"), [(689, "pass"), (690, "pass"), (691, "fail")])
def test_second_level_on_both_limits(weight, verdict):
    # Qu = 207 kN at F = 2, so Is reaches 0.6 just as CTU SD reaches 0.3.
    ends = [FLANGE | {"axial_kN": 0, "position_mm": position} for position in (100, 1900)]
    row = first_row(SIZE | BARS | {"flange": ends}, level=2, weight=weight)
    assert (row["is"], row.ctu_sd, row.verdict) == (approx(414 / weight), approx(207 / weight), verdict)


def test_missing_input_is_incomplete_and_named():
    result = seismic_index(building(SIZE | {"axial_kN": 10, "flange": [FLANGE | {"axial_kN": None}]}))
    assert list(result.diagnosis.verdict) == ["pass", "incomplete", "incomplete", "incomplete"]
    assert result.diagnosis.missing[1] == "wpc.wall"
    assert result.diagnosis.missing[2].endswith("steel_N_mm2, flange.axial_kN (W)")
    assert result.verdict == "incomplete"
    with pytest.raises(InputError, match="springs need the second level"):
        building_with_wall_springs(result)


@pytest.mark.parametrize(
    ("wall", "keys", "message"),
    [
        ({"length_mm": 449}, {}, "shorter than 450 mm"),
        ({}, {"concrete": 19.9}, "meant for 20"),
        ({}, {"storeys": 2}, "from the ground to the roof"),
        ({"length_mm": 3000}, {}, "vertical joints"),
        ({"vertical_web_ratio": 0.0221}, {}, "over 0.012"),
        ({"tension_bars_mm2": 5.7}, {}, "less than one thin bar"),
        ({"axial_kN": 551}, {}, "carry 551 kN"),
    ],
)
def test_cautions(wall, keys, message):
    with pytest.warns(SimsysWarning, match=message):
        seismic_index(building(SIZE | BARS | wall, **keys))


def test_no_caution_just_inside_and_no_strength_from_short_walls():
    edge = {"length_mm": 2999, "vertical_web_ratio": 0.022, "axial_kN": 550}
    assert len(senses(edge)) == 2
    with pytest.warns(SimsysWarning, match="shorter than 450"):
        rows = seismic_index(building(SIZE | {"length_mm": 449})).diagnosis.query("direction == 'x'")
    assert (list(rows["is"]), list(rows.verdict)) == ([0, 0], ["fail", "fail"])


@pytest.mark.parametrize(
    ("walls", "message"),
    [
        ([SIZE | {"storey": 2}], "wall 1: there is no storey 2"),
        ([SIZE, SIZE], "wall 2: 'W' is already listed"),
        ([SIZE | {"length_mm": 2.0}], "'length_mm' must be at least 50"),
        ([SIZE | {"vertical_web_ratio": 0.25}], "must be at most 0.03"),
        ([SIZE | {"opening_length_mm": 500}], "needs both"),
        (
            [SIZE | {"opening_length_mm": 900, "opening_height_mm": 500}],
            "wall 'W', storey 1: the opening ratio",
        ),
        ([SIZE | {"flange": [FLANGE | {"position_mm": 2001}]}], "beyond the wall's length"),
        ([SIZE | {"axial_kN": 1, "axial_per_floor_kN": 1}], "not both"),
    ],
)
def test_refusals(walls, message):
    with pytest.raises(InputError, match=message):
        seismic_index(building(*walls))


def test_walls_from_a_table(tmp_path):
    table = (
        "符号,階,方向,壁長(m),壁厚(cm),直交壁1 位置(mm),直交壁1 厚さ(mm),flange1.length_mm,直交壁1 軸力(kN)\n"
        "W,1F,X方向,2,20,100,200,3000,40\n"
    )
    (tmp_path / "walls.csv").write_text(table, "cp932")
    path = tmp_path / "b.toml"
    path.write_text(
        "[[storey]]\nheight_m = 3\nweight_kN = 500\n"
        '[wpc]\nshape_index = 1\nage_index = 1\nwalls = "walls.csv"'
    )
    assert read_building(path).wpc == building(SIZE | {"flange": [FLANGE]}).wpc
    (tmp_path / "walls.csv").write_text(table.replace("1F", "2F"), "cp932")
    with pytest.raises(InputError, match=r"walls\.csv: line 2: wpc, wall 1: there is no storey 2"):
        read_building(path)


def test_springs_have_the_strengths_of_the_walls():
    index = seismic_index(read_building("wpc-five"))
    model = building_with_wall_springs(index)
    for row in index.diagnosis.query("level == 2").itertuples():
        springs = [each.to_si(2.7) for each in model.along(row.direction)[row.storey - 1].spring]
        at_peak = sum(spring.backbone(2.7 / 250) for spring in springs)
        assert at_peak == approx(1000 * row.c * row.carried_weight_kN)
    shear, _, flexure = model.storey[0].x.spring
    assert (shear.rule, flexure.rule) == ("origin-oriented", "takeda")
    assert 1 / flexure.failure.drift_angle == approx(150 / 1.8418, abs=0.01)
    assert shear.to_si(2.7).backbone([2.7 * 0.006, 2.7 * 0.008]) == approx([0.65 * 2425916, 0.3 * 2425916])


def test_command(cli, tmp_path):
    tables = cli("index", "wpc-five", "--json", "--out", tmp_path, "--lang", "ja").tables
    assert len(tables["diagnosis"]) == 20
    assert tables["walls_level_2"][0]["failure_mode"] == "shear"
    assert "せん断壁" in (tmp_path / "report.html").read_text("utf-8")
    assert (tmp_path / "c-f-y.svg").exists()
    assert cli("index", "wpc-five", "--strict").status == 1
    assert {row["level"] for row in cli("index", "wpc-five", "--level", 1, "--json").tables["diagnosis"]} == {
        1
    }
    assert "Add [wpc]" in cli("index", "school").refusal
    assert "Choose 1 or 2" in cli("index", "wpc-five", "--level", 3).refusal


@pytest.mark.parametrize(("directions", "status"), [("xy", 0), ("x", 1)])
def test_strict_needs_both_directions(cli, tmp_path, directions, status):
    write_building(building(*(SIZE | {"direction": each} for each in directions)), tmp_path / "b.toml")
    assert cli("index", tmp_path / "b.toml", "--strict", "--out", tmp_path / "out").status == status


def test_missing_input_on_one_storey_does_not_hide_a_failure_on_another():
    weak = BARS | {"tension_bars_mm2": 50, "vertical_bars_mm2": 0}
    walls = [SIZE | {"direction": axis} | keys for axis in "xy" for keys in (weak, {"storey": 2})]
    result = seismic_index(building(*walls, storeys=2, weight=200))
    # Storey 1: Qmu = (15 + 50) x 1.8/4 = 29.25 kN at F = 1.5, under 400 kN. The first level gives 1.
    assert list(result.diagnosis.query("direction == 'x'").verdict) == ["pass", "pass", "fail", "incomplete"]
    assert result.deciding["is"].min() == approx(29.25 * 1.5 / 400)
    assert (result.verdict, result.second_level_directions) == ("fail", ())


def test_weak_concrete_gains_nothing_from_the_root():
    with pytest.warns(SimsysWarning, match="σB/20 is taken"):
        assert first_row(SIZE, concrete=13.5).c == approx(0.8 * 0.675)


def test_the_web_ratio_counts_up_to_its_limit():
    with pytest.warns(SimsysWarning, match="counts as 0.012"):
        row = senses({"horizontal_web_ratio": 0.03, "vertical_web_ratio": 0.03}).iloc[0]
    concrete = 0.053 * (500 / 3600) ** 0.23 * 38 / (2 / 1.8 + 0.12)
    assert row.qsu_kN == approx((concrete + 0.85 * 3.6**0.5 + 0.025) * 315)


def test_a_storey_with_a_broken_wall_cannot_pass_the_second_level(cli, tmp_path):
    walls = SIZE | BARS | {"storey": [1, 2]}, SIZE | BARS | {"name": "P", "storey": 2, "axial_kN": 0}
    write_building(building(*walls, storeys=2, weight=100), tmp_path / "b.toml")
    tables = cli("index", tmp_path / "b.toml", "--json", "--out", tmp_path / "out", "--lang", "ja").tables
    rows = [row for row in tables["diagnosis"] if (row["level"], row["direction"]) == (2, "x")]
    assert [(row["verdict"], row["ratio"] > 1) for row in rows] == [("pass", True), ("incomplete", True)]
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "判定保留" in page
    assert page.count("より詳細な解析が必要") == 1
