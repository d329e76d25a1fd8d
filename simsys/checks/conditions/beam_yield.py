"""The conditions of route 2-3 (routes text 6.8), which was abolished in 2015."""

from collections.abc import Iterator

from simsys.checks.analysis import AtMechanism
from simsys.checks.conditions.first_stage import allowable_shear
from simsys.checks.conditions.rows import Condition, Row, join, routes_text, worst, worst_by_place
from simsys.checks.direction import LoadDirection
from simsys.formulas import allowable, routes
from simsys.language import Text
from simsys.members.assessment import MemberAssessment
from simsys.members.column_beam import ColumnOrBeam, Placed, PlacedColumn
from simsys.units import KILO

_ROUTE = ("2-3",)
BEAMS_FIRST = Condition(
    "beams-yield-first",
    Text("Beams yield first", "梁曲げ降伏の先行"),
    routes_text("6.8(1)①"),
    _ROUTE,
    "ΣMb ≤ ΣMc",
    "kNm",
)
NO_SHEAR_FAILURE = Condition(
    "no-shear-failure",
    Text("No shear failure", "せん断破壊の防止"),
    routes_text("6.8(1)①"),
    _ROUTE,
    "Q0 + QM ≤ Qsu",
    "kN",
)
DESIGN_SHEAR = Condition(
    "design-shear",
    Text("Design shear", "設計用せん断力"),
    routes_text("6.8(1)②"),
    _ROUTE,
    "Q0 + n QM ≤ QA",
    "kN",
)
WALL_MOMENT = Condition(
    "wall-moment",
    Text("Wall design moment", "耐力壁の設計用曲げモーメント"),
    routes_text("6.8(1)②"),
    _ROUTE,
    "1.5 Mw ≤ Mu",
    "kNm",
)
AXIAL_STRESS = Condition(
    "axial-stress", Text("Column axial stress", "柱の軸応力度"), routes_text("6.8(3)"), _ROUTE, "σ0/Fc ≤ 0.35"
)
TENSION_BARS = Condition(
    "tension-bars",
    Text("Column tension bars", "柱の引張鉄筋比"),
    routes_text("6.8(3)"),
    _ROUTE,
    "pt ≤ 0.8 %",
    "%",
    binding=False,
)
_MEGA = KILO * KILO


def beam_yield_rows(along: LoadDirection) -> Iterator[Row]:
    if along.analysis.missing:
        for condition in (BEAMS_FIRST, NO_SHEAR_FAILURE, DESIGN_SHEAR, AXIAL_STRESS):
            yield condition.lacks(along.analysis.missing)
        return
    analysis, layout = along.analysis, along.layout
    yield from worst_by_place(
        row
        for state in analysis.states
        for column in filter(along.is_in_storeys, state.layout.columns)
        for row in _beams_first(along, state, column)
    )
    members = {each: analysis.assessments(each) for each in layout.members if along.is_in_storeys(each)}
    for placed, states in members.items():
        nearest = max(
            states, key=lambda e: (placed.gravity_shear + e.flexural_shear) / max(e.shear_strength, 1)
        )
        yield _no_shear_failure(placed, nearest)
    for placed, states in members.items():
        yield _design_shear(placed, max(states, key=lambda found: found.flexural_shear))
    for wall in filter(along.is_in_storeys, layout.walls):
        if wall.storey > 1:  # the foot of a wall is where the total mechanism has its hinge
            yield worst(_wall_moment(wall, found) for found in members[wall])
    for column in filter(along.is_in_storeys, layout.columns):
        ratio = column.axial_ratio(max(found.forces.axial for found in members[column]))
        yield AXIAL_STRESS.compare(ratio, routes.GREATEST_AXIAL_RATIO_2_3, where=column)
        yield TENSION_BARS.compare(column.pt_percent, routes.GREATEST_PT_PERCENT_2_3, where=column)


def _at_node(member: ColumnOrBeam, assessment: MemberAssessment, end: int, shear: float) -> float:
    return (assessment.moments[end] + shear * member.rigid[end]) / _MEGA


def _beams_first(along: LoadDirection, state: AtMechanism, column: PlacedColumn) -> Iterator[Row]:
    """At the column's head, unless that is a roof; and at either end that a wall holds."""
    layout, found, (foot, head) = state.layout, state.found, column.nodes
    is_roof = column.storey == len(along.whole.numbers) < len(along.stated)  # under a penthouse
    if (head in layout.held and not is_roof) or (foot in layout.held and foot.floor > 0):
        note = Text(
            "A wall holds its end, so the column hinges there.", "壁に接する端部で柱にヒンジが生じる。"
        )
        yield BEAMS_FIRST.row("fail", column, note)
    elif len(layout.columns_at[head]) == 2 and not is_roof:
        beams = sum(
            _at_node(beam, found[beam], end, sum(found[beam].moments) / beam.clear)
            for beam, end in layout.beams_at.get(head, ())
        )
        columns = sum(
            _at_node(each, found[each], end, found[each].forces.shear)
            for each, end in layout.columns_at[head]
        )
        yield BEAMS_FIRST.compare(beams, columns, f"{beams:.1f} ≤ {columns:.1f}", column)


def _no_shear_failure(placed: Placed, found: MemberAssessment) -> Row:
    simple, seismic, strength = (
        placed.gravity_shear / KILO,
        found.flexural_shear / KILO,
        found.shear_strength / KILO,
    )
    values = f"{simple:.1f} + {seismic:.1f} ≤ {strength:.1f}"
    return NO_SHEAR_FAILURE.compare(simple + seismic, strength, values, placed, join(found.notes))


def _design_shear(placed: Placed, found: MemberAssessment) -> Row:
    simple, seismic, allowed = (
        placed.gravity_shear / KILO,
        found.flexural_shear / KILO,
        allowable_shear(placed) / KILO,
    )
    if placed.kind == "wall":
        demand, n = allowable.wall_design_force(seismic), allowable.wall_design_force(1)
    else:
        demand, n = (
            allowable.beam_yield_design_shear(simple, seismic),
            allowable.beam_yield_design_shear(0, 1),
        )
    return DESIGN_SHEAR.compare(
        demand, allowed, f"{simple:.1f} + {n:g} × {seismic:.1f} ≤ {allowed:.1f}", placed
    )


def _wall_moment(wall: Placed, found: MemberAssessment) -> Row:
    moment, strength = max(map(abs, found.forces.moments)) / _MEGA, found.moments[0] / _MEGA
    return WALL_MOMENT.compare(
        allowable.wall_design_force(moment), strength, f"1.5 × {moment:.0f} ≤ {strength:.0f}", wall
    )
