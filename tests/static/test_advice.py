"""Each advisory limit on both sides and on the boundary itself. Missing one warns, and fails no route."""

from dataclasses import replace

import pytest

from simsys.checks.analysis import MemberAnalysis
from simsys.checks.check import check_building
from simsys.checks.conditions import at_mechanism as mechanism
from simsys.errors import SimsysWarning

SCALES = ((0.999, "pass"), (1, "pass"), (1.001, "warning"))
D25, D22 = 506.7, 387.1


def middle_column(size_mm):
    """Two bays, so that the 22 mm beam bars pass through the middle joint."""
    bays = {"x_m": [0, 6, 12]}
    return {
        "columns": [bays | {"size_x_mm": size_mm}],
        "beams": [bays | {"direction": "x"}, bays | {"direction": "y"}],
    }


def beams_of_width(width_mm):
    return {"beams": [{"direction": "x", "depth_mm": 1000, "width_mm": width_mm}, {"direction": "y"}]}


# The condition, its routes, and the changes that put the box on its limit at s = 1 and beyond it above.
LIMITS = [
    ("tension-bars", "2-3", lambda s: {"columns": [{"size_y_mm": 4 * D25 / 0.008 / 600 / s}]}),
    ("tension-bars", "3", lambda s: beams_of_width(3 * D22 / 0.01 / 940 / s)),
    ("through-bars", "3", lambda s: middle_column(22 * 345 / (3.6 * 3.9) / s)),
    ("axial-forces", "2-1, 2-2, 2-3, 3", lambda s: {"columns": [{"axial_kN": 325 * s}]}),
    ("axial-forces", "2-1, 2-2, 2-3, 3", lambda s: {"columns": [{"axial_kN": 175 / s}]}),
    ("overturning", "3", lambda s: {"x": {"overturning_capacity_kNm": 0.3 * 1000 * 3.5 / s}}),
]


@pytest.mark.parametrize(("key", "routes", "changes"), LIMITS)
def test_limit(box, pick, key, routes, changes):
    for scale, verdict in SCALES:
        rows = pick(check_building(box(**changes(scale))).checks, key=key, routes=routes)
        assert rows.verdict[rows.ratio.idxmax()] == verdict, scale


def test_drift_at_qu_zone_factor_and_stated_height_have_rows_only_beyond_their_limits(box, pick):
    for scale, verdict in SCALES:
        building = box(capacity_drift_angle=0.01 * scale, height_m=3.5 / scale)
        checks = check_building(building.replace(site=building.site.replace(zone_factor=0.7 / scale))).checks
        keys = ("capacity-drift", "stated-height", "zone-factor")
        found = [each for key in keys for each in pick(checks, key=key).verdict]
        assert found == ([] if verdict == "pass" else ["warning", "warning", "fail"])


def test_a_height_well_below_the_storeys_is_doubted_aloud(box):
    with pytest.warns(SimsysWarning, match="storeys add up to 35 m"):
        check_building(box(10, height_m=30, columns=(), beams=()))


@pytest.fixture(scope="module")
def assessed(box):
    """A column and a wall, each with its assessment."""
    along = MemberAnalysis(box(walls=({},)), "x")
    return [(each, along.states[0].found[each]) for each in (along.layout.columns[0], along.layout.walls[0])]


def advice(column, found, key):
    return [row.verdict for row in mechanism.ductility_advice(column, [found]) if row.condition.key == key]


@pytest.mark.parametrize(("scale", "verdict"), SCALES)
def test_stress_in_columns_and_walls(assessed, scale, verdict):
    (column, found), (wall, of_wall) = assessed
    pressed = replace(found, forces=replace(found.forces, axial=0.4 * 24 * 600**2 * scale))
    assert advice(column, pressed, "axial-stress") == [verdict]
    assert mechanism.wall_stress_row(wall, [replace(of_wall, shear_ratio=0.2 * scale)]).verdict == verdict


@pytest.mark.parametrize(
    ("key", "limit", "rows"),
    [("short-member", 1, [1, 1, 0]), ("tension-bars", 1.5, [0, 1, 1]), ("tension-bars", 3, [1, 1, 0])],
)
def test_the_shear_spans_that_advice_reaches(assessed, key, limit, rows):
    column, found = assessed[0]
    spans = (replace(found, span_ratio=limit * scale * 600 / 540) for scale, _ in SCALES)
    assert [len(advice(column, each, key)) for each in spans] == rows


def test_beta_against_the_table(box):
    """At its shear strength a wall has the stated beta; the table gives 0.3 at 0.20, and starts at 0.10."""

    def row(beta, shear_ratio):
        along = MemberAnalysis(box(walls=({"beta": beta},)), "x")
        (wall,) = along.layout.walls
        found = along.states[0].found[wall]
        forces = replace(found.forces, shear=found.shear_strength)
        return mechanism.plausible_beta_row(wall, replace(found, forces=forces, shear_ratio=shear_ratio))

    assert [row(0.3 / scale, 0.2).verdict for scale, _ in SCALES] == [verdict for _, verdict in SCALES]
    assert [row(0.3, 0.1 * scale).verdict for scale, _ in SCALES] == ["not-applicable", "warning", "warning"]


def test_beta_by_strain_is_shown(assessed):
    wall, found = assessed[1]
    # On the skeleton's end, with a strength that puts the strain at 1/1000.
    shear = wall.beta * wall.shear_rigidity / 1000
    assert shear > wall.shear_cracking
    at_strain = replace(found, forces=replace(found.forces, shear=shear), shear_strength=shear)
    assert (
        "1/1000, 1-7-2(a) gives β = 0.24 ①, 0.29 ②" in mechanism.plausible_beta_row(wall, at_strain).note.en
    )


def test_a_warning_fails_no_route(box, pick):
    parapet = {"kind": "spandrel", "height_m": 1.1, "y_m": -1.5}
    route = pick(check_building(box(walls=[parapet])).routes, route="3").iloc[0]
    assert (route.verdict, route.warnings) == ("pass", 1)
