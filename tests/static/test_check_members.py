"""Mechanisms, ranks, springs and member conditions, on a box of one bay. N and mm unless named."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simsys.checks.check import check_building
from simsys.errors import InputError, SimsysWarning
from simsys.members.grid import lay_out
from simsys.members.nodal_distribution import nodal_mechanism
from simsys.modelling.choice import with_springs
from simsys.modelling.from_members import member_springs

BEAM_MU = 0.9 * 3 * 387.1 * 345 * 540
ALONG_X = [{"direction": "x"}]
STRONG = {"top_bars": "8-D32", "bottom_bars": "8-D32", "hoops": "6-D16@50", "width_mm": 900}
SHORT = {"clear_height_x_m": 0.9, "hoops_x": "2-D10@250"}


def both_ways(**keys):
    return [{"direction": axis} | keys for axis in "xy"]


def column_mu(axial):
    return 0.8 * 4 * 506.7 * 345 * 600 + 300 * axial * (1 - axial / (600**2 * 24))


def strength(model):
    return check_building(model).storeys["flexural_strength_kN"].iloc[0] * 1000


def test_a_portal_collapses_at_its_load_by_virtual_work(box):
    # The beam's hinges are at the column faces, so they turn 6000/5400 times as far as the columns.
    beam_work, lift = 2 * BEAM_MU * 6000 / 5400, 2 * BEAM_MU / 5400
    feet = column_mu(250e3 - lift) + column_mu(250e3 + lift)
    assert strength(box()) == pytest.approx(2 * (beam_work + feet) / 3500)
    assert strength(box(column_base="pinned")) == pytest.approx(2 * beam_work / 3500)
    founded = box(beams=both_ways(storey=[0, 1]))
    assert strength(founded) == pytest.approx(2 * 2 * beam_work / 3500)


def test_strong_beams_leave_the_hinges_to_the_columns(box, pick):
    result = check_building(box(2, [{"all_bars": "8-D25"}], both_ways(**STRONG), model="lumped"))
    columns = pick(result.members, kind="column", storey=2, sense=1)
    assert columns["hinges"].tolist() == [2] * 4
    assert columns["qm_kN"].tolist() == pytest.approx(
        [2 * column_mu(n * 1000) / 2900e3 for n in columns["axial_kN"]]
    )
    assert set(pick(result.checks, key="beams-yield-first")["verdict"]) == {"fail"}
    assert "+ 1.1 ×" in pick(result.checks, key="shear-margin", storey=2, member="C (0, 0)")["values"].item()
    assert "+ 1.2 ×" in pick(result.checks, key="shear-margin", storey=2, member="G (3, 0)")["values"].item()


def test_a_column_takes_the_rank_of_beams_that_clearly_hinge(box, pick):
    def ranks(**static):
        heavy = {"bars_x": "8-D25", "all_bars": "20-D25"}  # pt = 1.13 %
        members = check_building(box(2, columns=[heavy], **static)).members
        column = pick(members, member="C (0, 0)", sense=1)
        return column["own_rank"].tolist(), column["rank"].tolist()

    assert ranks() == (["FC", "FC"], ["FC", "FA"])  # the ground storey has its own hinge
    # The roof asks about 290 of 570 kNm from a column of rank FB: raised threefold, that may hinge.
    beams = both_ways(top_bars="5-D22", bottom_bars="5-D22")
    weaker = check_building(box(2, [{"bars_x": "6-D25"}], beams, clear_hinge_factor=3)).members
    assert pick(weaker, member="C (0, 0)", sense=1, storey=2)["rank"].item() == "FB"


def short_column(box, changes=None, **static):
    columns = [{"y_m": 0} | SHORT | (changes or {}), {"y_m": 6}]
    return box(columns=columns, **static)


def test_a_short_column_is_brittle(box, pick):
    result = check_building(short_column(box))
    column = pick(result.members, member="C (0, 0)", sense=1).iloc[0]
    assert (column["failure"], column["rank"]) == ("shear", "FD")
    assert column["qm_full_kN"] == pytest.approx(2 * column["mu_full_kNm"] / 0.9)
    assert result.storeys.loc[0, ["frame_group", "ds"]].tolist() == ["FD", 0.45]
    assert "Shear margin" in " ".join(map(str, pick(result.checks, verdict="fail")["check"]))
    assert "pw is below" in str(column["note"])
    assert (
        " 3.89 × "
        in pick(result.checks, key="design-shear", routes="2-1, 2-2", member="C (0, 0)")["values"].item()
    )
    # Its frame cannot count on the walls, so Qu is no more than that of the bare frame.
    assert result.storeys["qu_kN"].iloc[0] <= strength(box()) / 1000


def test_listed_spandrels_make_the_short_column_of_the_springs_fail(box):
    walls = [
        {"kind": kind, "height_m": 1.0, "y_m": [0, 6], "end_bars": "4-D25"}
        for kind in ("spandrel", "hanging")
    ]
    beams = [{"direction": "x"} | STRONG]
    for model in (None, "lumped"):
        building = box(columns=[{"hoops_x": "2-D10@250"}], beams=beams, walls=walls, model=model)
        springs = with_springs(building).storey[0].x.spring
        assert {spring.rule for spring in springs if spring.failure} == {"origin-oriented"}
        storey = check_building(building).storeys.iloc[0]
        assert (storey["ds"], storey["qu_drift_angle"] < 0.01) == (0.45, True)


def test_an_accepted_brittle_member_fails_no_route_but_keeps_its_rank(box, pick):
    result = check_building(short_column(box, {"shear_failure_accepted": True}))
    assert set(pick(result.checks, key="shear-margin")["verdict"]) == {"pass", "warning"}
    assert set(pick(result.checks, key="mechanism-guarantee")["verdict"]) == {"pass"}
    assert result.storeys["ds"].iloc[0] == 0.45


@pytest.mark.parametrize(("collapses", "ds"), [(True, 0.45), (False, 0.3), (None, np.nan)])
def test_by_the_routes_text_only_local_collapse_makes_group_d(box, pick, collapses, ds):
    result = check_building(short_column(box, {"local_collapse": collapses}, group_d="local-collapse"))
    assert result.storeys["ds"].iloc[0] == pytest.approx(ds, nan_ok=True)
    if collapses is None:
        assert pick(result.checks, key="capacity")["missing"].item() == "column.local_collapse"


def test_a_beam_gives_no_more_than_its_shear_strength(box, pick):
    weak = both_ways(top_bars="6-D29", bottom_bars="6-D29", hoops="2-D6@300", gravity_shear_kN=150)
    result = check_building(box(beams=weak, column_base="pinned"))
    beam = pick(result.members, kind="beam").iloc[0]
    assert (beam["rank"], beam["hinges"]) == ("FD", 0)
    assert beam["qm_kN"] == pytest.approx(2 * 0.9 * 6 * 642.4 * 345 * 540 / 5400e3)
    assert result.storeys["flexural_strength_kN"].iloc[0] == pytest.approx(
        2 * (beam["qsu_kN"] - 150) * 6 / 3.5
    )
    assert result.storeys["frame_group"].iloc[0] == "FD"


def test_crushed_columns_give_no_capacity(box, pick):
    result = check_building(box(columns=[{"axial_kN": 20_000}]))
    row = pick(result.checks, key="capacity").iloc[0]
    assert (row["capacity"], row["verdict"]) == (0, "fail")
    assert "exceeds the section's strength" in str(result.members["note"].iloc[0])


def test_boundary_beams_help_a_wall_by_virtual_work(box, pick):
    grid = {"x_m": [0, 6, 12]}
    result = check_building(box(columns=[grid], beams=both_ways(**grid), walls=[{}]))
    beam_shear = 2 * BEAM_MU / 5400
    own = (12 * 506.7 * 345 + 0.5 * 2 * 126.7 / 200 * 5400 * 295 + 0.5 * (500e3 - beam_shear)) * 6000
    expected = (own + BEAM_MU + beam_shear * (300 + 3000)) / 3500
    assert pick(result.members, kind="wall", sense=1)["qm_kN"].item() * 1000 == pytest.approx(expected)


@pytest.mark.parametrize("model", [None, "lumped"])
def test_a_piloti_is_soft_and_its_columns_carry_the_wall(box, pick, model):
    result = check_building(box(4, walls=[{"storey": [2, 3, 4], "y_m": [0, 6]}], model=model))
    ground = result.storeys.iloc[0]
    if model == "lumped":
        assert ground["stiffness_kN_m"] == pytest.approx(4 * 12 * 22668.9 * 600**4 / 12 / 3500**3, rel=1e-5)
    assert ground["fs"] > 1.4
    # The overturning about the ground, less the feet's moments, is the couple of the axial forces.
    shape, columns = pick(result.storeys)["shear_kN"].to_numpy(), pick(result.members, kind="column", sense=1)
    couple = ground["flexural_strength_kN"] * shape.sum() / shape[0] * 3.5 - columns["mu_start_kNm"].sum()
    axial = pick(columns, y_m=0)["axial_kN"]
    assert axial.tolist() == pytest.approx([250 - couple / 12, 250 + couple / 12], rel=2e-3)
    assert "piloti" in result.judgements["key"].tolist()


def test_walls_without_columns(box, pick):
    wall = {"axial_kN": 500, "end_bars": "2-D16", "x_m": [0, 3], "y_m": [0, 3]}
    result = check_building(box(columns=[], beams=[], walls=both_ways(**wall), structure="wall-type"))
    moment = (2 * 198.6 * 295 + 0.5 * 2 * 126.7 / 200 * 3000 * 295 + 250e3) * 2700
    assert pick(result.members)["qm_kN"].tolist() == pytest.approx([moment / 3500e3] * 4)
    assert result.storeys["ds"].tolist() == [0.45, 0.45]


def test_which_walls_count_where(box, pick):
    wing = {"kind": "wing", "x_m": [0, 1.3], "y_m": 6, "thickness_mm": 120, "vertical_bars": "1-D13@200"}
    holed = {"opening_width_m": 2.5, "opening_height_m": 1}
    result = check_building(box(columns=[{"hoops_x": "2-D13@120"}], walls=[wing, holed]))
    columns, wing_area, holed_area = 4 * 600**2, 120 * 1000, 200 * 2900
    expected = [2.5 * wing_area + 0.7 * (columns + holed_area)] * 2 + [1.8 * (columns + wing_area)]
    found = pick(result.checks, key="quantity")["capacity"] * 1000 / (24 / 18) ** 0.5
    assert found.tolist() == pytest.approx(expected)
    failed = pick(result.checks, verdict="fail")
    assert {"wing-wall-thickness", "wing-wall-layers"} <= set(failed["key"])
    # pw = 0.35 % is too little only beside a wall outside Aw, and only in route 2-1.
    hoops = pick(failed, key="shear-reinforcement")
    assert hoops["member"].tolist() == ["C (0, 0)", "C (6, 0)"]
    assert set(hoops["routes"]) == {"2-1"}


def hoops_for(ratio, width, scale):
    return f"2-D13@{2 * 126.7 / (ratio * width) * scale:.12f}"


LONE_WALL = {"x_m": [1, 2], "y_m": 3, "end_bars": "4-D19"}
# A condition, and the changes that put the box on its limit at s = 1 and beyond it above.
LIMITS = [
    ("shear-reinforcement", lambda s: {"columns": [{"hoops_x": hoops_for(0.003, 600, s)}]}),
    ("shear-reinforcement", lambda s: {"walls": [{"vertical_bars": hoops_for(0.004, 200, s)}]}),
    (
        "wing-wall-thickness",
        lambda s: {"walls": [{"kind": "wing", "x_m": [0, 1.3], "thickness_mm": 150 / s}]},
    ),
    ("joint-hoops", lambda s: {"columns": [{"joint_hoops": hoops_for(0.002, 600, s)}]}),
    (
        "joint-hoop-spacing",
        lambda s: {"columns": [{"joint_hoops": f"2-D13@{120 * s}", "hoops_x": "2-D13@80"}]},
    ),
    ("anchorage", lambda s: {"beams": [{"direction": "x", "anchorage_mm": 450 / s}]}),
    ("web-ratio-range", lambda s: {"columns": [{"hoops_x": hoops_for(0.002, 600, s)}]}),
    ("web-ratio-range", lambda s: {"beams": both_ways(hoops=hoops_for(0.002, 400, s))}),
    ("web-ratio-range", lambda s: {"walls": [{"vertical_bars": hoops_for(0.0025, 200, s)}]}),
    ("axial-range", lambda s: {"walls": [LONE_WALL | {"axial_kN": 0.4 * 24 * 200 * s}]}),
    ("wall-beta", lambda s: {"walls": [{"beta": 0.1 / s}]}),
    (
        "axial-stress",
        lambda s: {"columns": [{"axial_kN": (0.35 * 24 * 360e3 - 2 * BEAM_MU / 5400) / 1000 * s}]},
    ),
]


@pytest.mark.parametrize(("key", "changes"), LIMITS)
def test_limit(box, pick, key, changes):
    for scale, fails in ((0.999, False), (1, False), (1.001, True)):
        building = box(**{"beams": ALONG_X} | changes(scale))
        verdicts = set(pick(check_building(building).checks, key=key)["verdict"])
        assert verdicts == ({"pass", "fail"} if fails else {"pass"}) or (fails and verdicts == {"fail"})


BEAM_QM = 2 * BEAM_MU / 5400
BEAM_PW, BEAM_BJ = 2 * 126.7 / (400 * 150), 400 * 472.5
BEAM_QSU = (0.068 * (3 * 387.1 / 2160) ** 0.23 * 42 / 3.12 + 0.85 * (BEAM_PW * 295) ** 0.5) * BEAM_BJ
BEAM_QA = (1.095 + 0.5 * 295 * (BEAM_PW - 0.002)) * BEAM_BJ


@pytest.mark.parametrize(
    ("key", "routes", "gravity_shear"),
    [
        ("design-shear", "1", BEAM_QA - BEAM_QM),
        ("design-shear", "2-1, 2-2", BEAM_QA - BEAM_QM),
        ("design-shear", "2-3", BEAM_QA - 1.1 * BEAM_QM),
        ("no-shear-failure", "2-3", BEAM_QSU - BEAM_QM),
        ("shear-margin", "3", BEAM_QSU - 1.1 * BEAM_QM),
        ("mechanism-guarantee", "3", BEAM_QSU - 1.25 * BEAM_QM),
    ],
)
def test_a_beam_on_the_limit_of_its_shear(box, pick, key, routes, gravity_shear):
    for scale, verdict in ((0.999, "pass"), (1, "pass"), (1.001, "fail")):
        beams = [{"direction": "x", "gravity_shear_kN": gravity_shear * scale / 1000}]
        rows = pick(
            check_building(box(beams=beams, storey={"weight_kN": 3000})).checks, key=key, routes=routes
        )
        assert set(rows.verdict[rows.member.str.startswith("G")]) == {verdict}, scale


def test_a_joint_on_the_limit_of_its_shear(box, pick):
    def worst(anchorage_mm):
        rows = pick(check_building(box(beams=both_ways(anchorage_mm=anchorage_mm))).checks, key="joint-shear")
        return rows.loc[rows.ratio.idxmax()]

    # A knee, with a cross beam on one side and bj = 500 mm. Its strength grows with the anchorage.
    least = worst(480).demand * 1000 / (0.4 * 0.85 * 0.8 * 24**0.7 * 500)
    assert [worst(least * scale).verdict for scale in (1.001, 1, 0.999)] == ["pass", "pass", "fail"]


@pytest.mark.parametrize(("layers", "verdict"), [(1, "fail"), (2, "pass"), (3, "pass")])
def test_a_wing_wall_needs_two_layers(box, pick, layers, verdict):
    wall = {"kind": "wing", "x_m": [0, 1.3], "vertical_bars": f"{layers}-D13@100"}
    assert pick(check_building(box(walls=[wall])).checks, key="wing-wall-layers").verdict.item() == verdict


@pytest.mark.slow
def test_the_required_shape_raises_qu_where_allowed_and_never_sets_ds(box, pick):
    def checked(shape, **changes):
        stated = [{"x": {"eccentricity_ratio": ratio}} for ratio in (0.0, 0.0, 0.3)]
        model = box(3, load_shape=shape, **changes)
        storeys = tuple(storey.replace(**keys) for storey, keys in zip(model.storey, stated, strict=True))
        return check_building(model.replace(storey=storeys))

    by_ai, by_required = pick(checked("ai").storeys), checked("ds-fes-ai")
    assert pick(by_required.checks, key="load-shape")["verdict"].item() == "pass"
    ratios = pick(by_required.storeys)["qu_over_qun"].tolist()
    assert ratios == pytest.approx([ratios[0]] * 3)
    assert ratios[0] > 1.1 * by_ai["qu_over_qun"].min()
    assert pick(by_required.storeys)["ds"].tolist() == by_ai["ds"].tolist()
    refused = checked("ds-fes-ai", beams=both_ways(**STRONG))
    assert pick(refused.checks, key="load-shape")["verdict"].item() == "warning"
    factors = (pick(refused.storeys)["qu_kN"] / pick(refused.storeys)["shear_kN"]).tolist()
    assert factors == pytest.approx([factors[0]] * 3)


def test_sizes_alone_give_stiffness_and_name_the_bars(box, pick):
    model = box(columns=[{"bars_x": None, "hoops_x": None}])
    result = check_building(model)
    assert pick(result.storeys)["drift_angle"].notna().all()
    assert pick(result.routes, route="3")["missing"].item() == "column.bars_x, column.hoops_x"
    assert pick(result.routes, "y", route="3")["verdict"].item() == "pass"
    with pytest.warns(SimsysWarning, match=r"column\.bars_x, column\.hoops_x"):
        assert with_springs(model).spring_directions == ("y",)
    with pytest.raises(InputError, match=r"column\.all_bars"):
        with_springs(box(columns=[{"all_bars": None}]))


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"columns": [{"steel_N_mm2": 490}]}, "column.upper_bound_factor"),
        ({"columns": [{"joint_hoops": None}]}, "column.joint_hoops"),
        ({"beams": both_ways(anchorage_mm=None)}, "beam.anchorage_mm"),
        ({"beams": both_ways(slab_bars="4-D10")}, "beam.slab_steel_N_mm2"),
        ({"beams": []}, "beam"),
        ({"storey": {"x": {"wall_area_mm2": 1e6}}}, "wall"),
    ],
)
def test_one_missing_key_keeps_route_3_from_passing(box, pick, changes, key):
    route = pick(check_building(box(**changes)).routes, route="3").iloc[0]
    assert route["verdict"] == "incomplete"
    assert key in route["missing"].split(", ")


def test_own_springs_stay_and_members_fill_the_other_direction(box):
    model = box(storey={"x": {"spring": [{"rule": "elastic", "stiffness_kN_m": 123}]}})
    filled = with_springs(model)
    assert filled.storey[0].x == model.storey[0].x
    members = member_springs(model, "y")
    assert [(each.x_m, each.y_m) for each in members] == [(0, 0), (0, 6), (6, 0), (6, 6)]
    assert sum(each.spring.yield_kN for each in members) == pytest.approx(
        sum(each.yield_kN for each in filled.storey[0].y.spring)
    )


BARS = st.sampled_from(["2-D16", "3-D22", "4-D25", "6-D32"])
HOOPS = st.sampled_from(["2-D6@300", "2-D10@100", "4-D16@60"])


@pytest.mark.slow
@settings(max_examples=15)
@given(
    storeys=st.integers(1, 5),
    column=st.fixed_dictionaries(
        {
            "bars_x": BARS,
            "hoops_x": HOOPS,
            "axial_kN": st.integers(0, 5000),
            "clear_height_x_m": st.sampled_from([None, 1.0]),
        }
    ),
    beam=st.fixed_dictionaries({"top_bars": BARS, "bottom_bars": BARS, "hoops": HOOPS}),
    wall_storeys=st.sets(st.integers(1, 5)),
)
def test_any_frame_is_in_equilibrium_and_within_its_strengths(box, storeys, column, beam, wall_storeys):
    grid, on = {"x_m": [0, 6, 9]}, sorted(number for number in wall_storeys if number <= storeys)
    columns = [grid | column | {"all_bars": "16-D32"}]
    model = box(storeys, columns, [grid | beam | {"direction": "x"}], [{"storey": on}] if on else [])
    layout = lay_out(model, "x")
    forces = nodal_mechanism(layout, -1).forces
    for node in set(layout.columns_at) - layout.held:
        columns, beams = (
            sum(
                forces[each].moments[end] + forces[each].shear * each.rigid[end]
                for each, end in at.get(node, ())
            )
            for at in (layout.columns_at, layout.beams_at)
        )
        assert columns == pytest.approx(beams, abs=1)
    for each in layout.columns:
        assert max(forces[each].moments) <= each.moment(forces[each].axial) + 1
    result = check_building(model)
    assert (result.storeys["qu_kN"] <= result.storeys["flexural_strength_kN"] * (1 + 1e-6)).all()
