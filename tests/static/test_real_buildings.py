"""Secondary walls, side bars, pins, penthouses and stated values, on the `box` of one bay. N and mm."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from simsys import SimsysWarning
from simsys.checks.check import check_building
from simsys.formulas import penthouse, strength
from simsys.formulas.section import Layer, Rectangle, Section
from simsys.members.grid import lay_out
from simsys.modelling.choice import ModelChoice, kind_of, with_springs
from simsys.models.structure import Size
from simsys.report.checks.check import check_findings

BEAM_MU = 0.9 * 3 * 387.1 * 345 * 540
ALONG_X = ({"direction": "x"},)
TWO_BAYS = {"columns": [{"x_m": [0, 6, 12]}], "beams": [{"direction": "x", "x_m": [0, 6, 12]}]}


def test_a_section_meets_the_closed_forms():
    concrete = (Rectangle(-300, 300, 400),)
    single = Section(concrete, (Layer(-240, 1500, 345),))
    assert single.plastic_moment(24, 1, 0) == approx(
        517.5e3 * (540 - 517.5e3 / (2 * 0.85 * 24 * 400)), rel=1e-3
    )
    np_ratio = 15 * 1500 / (400 * 540)
    k = (np_ratio**2 + 2 * np_ratio) ** 0.5 - np_ratio
    assert single.allowable_moment(24, 1, 0) == approx(517.5e3 * 540 * (1 - k / 3), rel=1e-3)
    # With the axial force on the kern, the stress falls from 2 Fc/3 to zero over the depth.
    assert Section(concrete).allowable_moment(24, -1, 16 * 400 * 300) == approx(
        16 * 400 * 300 * 100, rel=1e-3
    )


def test_wing_walls_move_the_beams_hinges_to_their_faces(box, pick):
    wings = [{"kind": "wing", "x_m": ends, "y_m": [0, 6]} for ends in ([0.3, 1.3], [4.7, 6])]
    result = check_building(box(beams=ALONG_X, walls=wings, column_base="pinned"))
    assert result.storeys["flexural_strength_kN"].item() * 1e3 == approx(2 * 2 * BEAM_MU * 6000 / 3400 / 3500)
    column = lay_out(box(walls=wings), "x").columns[0]
    centroid = 200e3 * 800 / 560e3
    assert column.inertia == approx(
        600**4 / 12 + 200e9 / 12 + 360e3 * centroid**2 + 200e3 * (800 - centroid) ** 2
    )


def test_a_spandrel_gives_its_beam_a_longer_lever(box):
    building = box(2, walls=[{"storey": 2, "kind": "spandrel", "height_m": 0.9}])
    sagging, hogging = lay_out(building, "x").beams[0].moments(1)
    pull, of_wall = 2 * 3 * 387.1 * 345, 2 * 126.7 / 200 * 900 * 295
    assert BEAM_MU + pull * 0.7 * 900 < sagging < pull * 1200 + of_wall * 450
    assert hogging == approx(BEAM_MU + of_wall * 1000, rel=0.1)


def test_a_wall_flush_with_its_columns_is_cast_with_them(box):
    (wall,) = lay_out(box(walls=[{"x_m": [0.3, 5.7], "y_m": 0.2}]), "x").walls
    assert (wall.line, wall.length, len(wall.columns)) == (0, 6000, 2)


def test_bays_listed_apart_are_one_wall(box):
    listings = [{"x_m": [0, 12]}], [{"x_m": [0, 6, 12]}], [{}, {"x_m": [6, 12]}]
    walls = [lay_out(box(walls=each, **TWO_BAYS), "x").walls for each in listings]
    moment = (18 * 506.7 * 345 + 0.5 * 2 * 126.7 / 200 * 10_800 * 295) * 12_000
    assert [wall.moment(1, 0) for (wall,) in walls] == approx([moment] * 3)


def test_several_openings_add_up(box):
    (wall,) = lay_out(box(walls=[{"openings_m": "1.2x1.0 0.9×2.0"}]), "x").walls
    assert (wall.opening.r0, wall.panel_area) == approx(((3 / 21) ** 0.5, 200 * 3300))
    assert not lay_out(box(walls=[{"openings_m": "1.3x1 1.2x1"}]), "x").walls


@pytest.mark.parametrize("keys", [{"kind": "non-bearing"}, {"thickness_mm": 100}])
def test_an_infill_wall_twists_the_storey_until_it_is_slit(box, pick, keys):
    result = check_building(box(walls=[keys]))
    assert pick(result.storeys)["eccentricity_ratio"].item() > 0.5
    assert pick(result.routes, route="3")["missing"].item() == "wall.slit"
    assert "3" in check_building(box(walls=[keys | {"slit": True}])).open_routes("x")


def test_side_bars_decide_the_rank(box, pick):
    """After Aboutaha's SC9, which failed in shear at 643 kN. Its face bars alone give a flexural 256 kN."""
    column = {
        "size_x_mm": 914, "size_y_mm": 457, "bars_x": "2-D25", "bars_y": "2-D25", "all_bars": "16-D25",
        "steel_N_mm2": 434, "hoops_x": "2-D10@406", "hoop_steel_N_mm2": 400, "axial_kN": 0, "pinned": "head",
    }  # fmt: skip
    storey = {"height_m": 1.219 + 0.6, "concrete_N_mm2": 16}
    beam = {
        "direction": "x",
        "top_bars": "8-D32",
        "bottom_bars": "8-D32",
        "hoops": "6-D16@50",
        "width_mm": 900,
    }
    row = pick(
        check_building(box(columns=[column], beams=[beam], storey=storey)).members, kind="column"
    ).iloc[0]
    assert row.qm_kN == approx((0.8 * 2 * 506.7 * 0.434 + 0.4 * row.axial_kN) * 914 / 1219, rel=1e-3)
    assert (row.qm_full_kN > 643, row.failure, row["rank"]) == (True, "shear", "FD")


def test_the_formula_with_side_bars_follows_the_tests():
    if not (folder := os.environ.get("SIMSYS_TEST_EXPERIMENTS")):
        pytest.skip("SIMSYS_TEST_EXPERIMENTS names no folder of tested columns")
    columns = pd.read_csv(Path(folder) / "columns" / "properties.csv").set_index("id")
    peaks = pd.read_csv(Path(folder) / "columns" / "loops.csv.xz").groupby("id")["force_kN"].max()
    chosen = columns.query(
        "FailureType == 'Flexure' and nib_par > 0 and P_Delta == 'Feff provided' and fyl > 0"
    )
    ratios = [
        peaks[each.Index] * 1e3 * each.L_Inflection
        / strength.column_moment_with_side_bars(
            width=each.Width,
            depth=each.Depth,
            fc=each.fpc,
            bar_distance=each.Depth - 2 * (each.cc_per + each.dtb_rcs) - each.dlb,
            all_bars_force=each.nlb * np.pi * each.dlb**2 / 4 * each.fyl,
            axial=each.AxLoad * 1e3,
        )
        for each in chosen.itertuples()
        if each.Index in peaks
    ]  # fmt: skip
    assert (len(ratios) > 10, np.mean(ratios)) == (True, approx(1.0, abs=0.15))


@pytest.mark.parametrize("model", [None, "lumped"])
def test_a_pinned_head_leaves_a_cantilever(box, model):
    result = check_building(box(columns=[{"pinned": "head"}], beams=ALONG_X, model=model))
    moment = 0.8 * 4 * 506.7 * 345 * 600 + 300 * 250e3 * (1 - 250e3 / (600**2 * 24))
    # The pins lie under the beam, whose shear changes the columns' strengths a little.
    assert result.storeys["flexural_strength_kN"].item() * 1e3 == approx(4 * moment / 2900, rel=0.02)


def test_a_member_takes_its_own_concrete_and_grade(box, pick):
    building = box(columns=[{"concrete_N_mm2": 18, "steel_N_mm2": "SD390"}], beams=ALONG_X)
    layout = lay_out(building, "x")
    assert (layout.columns[0].material.fc, layout.beams[0].material.fc, layout.columns[0].steel()) == (
        18,
        24,
        390,
    )
    row = pick(check_building(building).checks, key="quantity", routes="1")
    assert row["capacity"].item() == approx(0.7 * 4 * 360)


def test_high_strength_hoops_count_up_to_25_fc(box):
    def shear(steel):
        columns = [{"hoops_x": "2-U11.8@100", "hoop_steel_N_mm2": steel}]
        return lay_out(box(columns=columns), "x").columns[0].shear_strength(1500, 0)

    gain = 0.85 * (220.2 / 60_000) ** 0.5 * (600**0.5 - 295**0.5) * 600 * 472.5
    assert shear("SBPD1275/1420") - shear(295) == approx(gain)


def test_a_long_term_moment_adds_to_the_seismic_one(box, pick):
    def row(moment):
        result = check_building(box(beams=[{"direction": "x", "long_term_moment_kNm": moment}]))
        return pick(result.checks, key="allowable-bending", member="G (3, 0)").iloc[0], result

    (light, _), (heavy, result) = row(10), row(150)
    assert (heavy.demand - light.demand, heavy.capacity) == approx((140, 3 * 387.1 * 345 * 472.5e-6))
    assert (light.verdict, set(result.routes["verdict"])) == ("pass", {"fail"})


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("hoop-spacing", {"columns": [{"hoops_x": "4-D13@101"}]}),
        ("hoop-diameter", {"columns": [{"hoops_x": "8-φ5@50"}]}),
        ("column-size", {"storey": {"height_m": 9.01}}),
        ("wall-bar-spacing", {"walls": [{"vertical_bars": "1-D19@351"}]}),
        ("wall-bar-diameter", {"walls": [{"vertical_bars": "2-D6@100"}]}),
    ],
)
def test_the_orders_limits_bind_routes_1_and_2(box, pick, key, changes):
    failed = pick(check_building(box(beams=ALONG_X, **changes)).checks, key=key, verdict="fail")
    assert set(failed["routes"]) == {"1, 2-1, 2-2, 2-3"}


def test_stated_values_never_beat_the_members(box, pick):
    stated = {"capacity_kN": 9000, "elastic_stiffness_kN_m": 1e7, "column_area_mm2": 9e6}
    plain = check_building(box(beams=ALONG_X))
    result = check_building(box(beams=ALONG_X, storey={"x": stated}, x={"width_m": 60}))
    for key in ("qu_kN", "drift_angle"):
        assert result.storeys[key].item() == approx(plain.storeys[key].item())
    assert (
        pick(result.checks, key="quantity")["capacity"].tolist()
        == pick(plain.checks, key="quantity")["capacity"].tolist()
    )
    warned = {"stated-capacity", "stated-stiffness", "stated-area", "stated-width"}
    assert set(pick(result.checks, verdict="warning")["key"]) == warned


def test_walls_that_are_only_an_area_leave_re_open(box, pick):
    result = check_building(box(storey={"x": {"other_wall_area_mm2": 1e6}}))
    assert pick(result.routes, route="2-2")[["verdict", "missing"]].values.tolist() == [
        ["incomplete", "wall"]
    ]


def test_a_stated_penthouse(box):
    def with_top(building, height_m=3.0, **keys):
        top = {"height_m": height_m, "weight_kN": 100, "penthouse": True, "concrete_N_mm2": 24}
        return building.replace(storey=[*building.storey, top], **keys)

    bare = with_top(box(beams=ALONG_X))
    assert (penthouse.storeys_height(bare), penthouse.storeys_height(with_top(box(), 13))) == (3.5, 4.5)
    with pytest.warns(SimsysWarning, match="weight on the roof"):
        assert check_building(bare).storeys["shear_kN"].tolist() == approx([220])
    whole_plan = with_top(box(), column=[box().column[0].replace(storey=[1, 2])])
    assert penthouse.storey_count(whole_plan) == 2


def test_a_frame_past_its_limits_falls_back_and_says_so(box, pick, monkeypatch):
    monkeypatch.setattr("simsys.models.frame.MAX_STATIC_SIZE", Size(5, 5))
    building = box(storey={"weight_kN": 1001})
    with pytest.warns(SimsysWarning, match="D-value and nodal distribution"):
        result = check_building(building)
    assert (result.nodal_directions, pick(result.routes, route="3")["missing"].item()) == (
        ("x", "y"),
        'model = "lumped"',
    )
    with pytest.warns(SimsysWarning, match="D-value and nodal distribution"):
        assert with_springs(building).storey[0].x.spring[0].rule == "d-tri"


def test_the_kinds_of_model(box):
    kinds = [kind_of(box(model=model), "x") for model in (None, "lumped", "frame", "rigid-floors")]
    assert kinds == [
        ModelChoice.REDUCED_FRAME,
        ModelChoice.NODAL_SPRINGS,
        ModelChoice.FRAME,
        ModelChoice.RIGID_FLOORS,
    ]
    assert kind_of(box(beams=ALONG_X), "y") is None


def test_what_is_not_checked_stands_beside_the_verdict(box, pick):
    result = check_building(box())
    assert "uplift" in pick(result.routes, route="3")["not_checked"].item().en
    assert "long-term moments" in list(check_findings(result))[1].en


def test_a_tower_on_a_podium_is_no_penthouse(box):
    def storeys(count):
        tower = {"name": "T", "storey": list(range(2, count + 1)), "x_m": [0, 2], "y_m": [0, 2]}
        building = box(count, columns=[{"storey": 1}, tower], beams=(), storey={"weight_kN": 100})
        return penthouse.storey_count(building.replace(storey=[box().storey[0], *building.storey[1:]]))

    assert [storeys(count) for count in (2, 3, 4)] == [1, 1, 4]


def test_a_period_that_the_members_deny_opens_no_route(box, pick):
    result = check_building(box(beams=ALONG_X, period_s=2.0))
    assert pick(result.checks, key="stated-period")["demand"].item() == approx(1 / 0.75)
    assert set(result.routes["verdict"]) == {"fail"}
