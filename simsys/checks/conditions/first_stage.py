"""Conditions on members in the first stage of design: design shears and least shear reinforcement."""

import math
from collections.abc import Iterator
from dataclasses import replace

from simsys.building.bars import read_bars
from simsys.checks.analysis import AtMechanism
from simsys.checks.areas import counts_in_aw
from simsys.checks.conditions.rows import Condition, Row, checklist, join, routes_text, worst
from simsys.checks.direction import LoadDirection
from simsys.checks.missing import Value, lacking
from simsys.formulas import allowable, routes
from simsys.formulas.tolerance import at_least
from simsys.language import Text
from simsys.members.column_beam import ColumnOrBeam, Placed, PlacedBeam, PlacedColumn
from simsys.members.wall import PlacedWall
from simsys.units import KILO

DESIGN_SHEARS = [
    Condition(
        "design-shear",
        Text("Design shear", "設計用せん断力"),
        routes_text(clause),
        names,
        "min(QL + n QE, Q0 + Qy) ≤ QA",
        "kN",
    )
    for clause, names in (("5.2(1)②", ("1",)), ("6.6(1)②, 6.7(1)②", ("2-1", "2-2")), ("7.2(1)③ニ", ("3",)))
]
WEB_RATIOS = [
    Condition(
        "shear-reinforcement",
        Text("Least shear reinforcement", "せん断補強筋比の下限"),
        routes_text(clause),
        (name,),
        "pw,min ≤ pw",
        "%",
        detailing=True,
    )
    for name, clause in (("2-1", "6.6(2)"), ("2-2", "6.7(2)"))
]
WING_THICKNESS = Condition(
    "wing-wall-thickness",
    Text("Wing wall thickness", "そで壁の厚さ"),
    routes_text("6.7(2)"),
    ("2-2",),
    "150 ≤ t",
    "mm",
    detailing=True,
)
WING_LAYERS = replace(
    WING_THICKNESS,
    key="wing-wall-layers",
    title=Text("Wing wall bar layers", "そで壁の複配筋"),
    formula="2 ≤ n",
    unit="",
)
FORMULA_WEB_RATIO = Condition(
    "web-ratio-range",
    Text("Shear reinforcement within the formulas' range", "せん断補強筋比の適用範囲"),
    checklist("1-6"),
    routes.ROUTES,
    "0.2 % ≤ pw",
    "%",
    detailing=True,
)
FORMULA_WALL_RATIO = replace(FORMULA_WEB_RATIO, formula="0.25 % ≤ pw †")
WING_RATIO = replace(FORMULA_WALL_RATIO, routes=("1",))  # route 2 asks for more
_NO_TWIST = Text(
    "Twist is left out: the plan is not complete.", "平面の情報が不足するため、ねじれは考慮していない。"
)
_FEW_HOOPS = Text("pw is below the formula's 0.2 %.", "pw が式の適用下限 0.2 % を下回る。")


def allowable_shear(placed: Placed) -> float:
    """QA in N."""
    if isinstance(placed, PlacedWall):
        return placed.allowable_shear()
    if isinstance(placed, PlacedBeam):
        return placed.allowable_shear(allowable.span_factor(placed.shear_span() / placed.effective_depth))
    assert isinstance(placed, PlacedColumn)
    return placed.allowable_shear(1.0)


def _yield_shear(state: AtMechanism, placed: ColumnOrBeam) -> float:
    """Qy. A column's head may take its part of the beams' strength instead."""
    layout, (foot, head) = state.layout, state.found[placed].moments
    if isinstance(placed, PlacedColumn) and (node := placed.nodes[1]) not in layout.held:
        beams = 0.0
        for beam, end in layout.beams_at.get(node, ()):
            moments = state.found[beam].moments
            beams += moments[end] + sum(moments) / beam.clear * min(beam.in_walls, beam.rigid[end])
        head = min(head, beams / len(layout.columns_at[node]))
    return (foot + head) / placed.clear


def _yield_shears(along: LoadDirection) -> dict[Placed, float]:
    """The largest of the states. A wall has none."""
    shears: dict[Placed, float] = dict.fromkeys(along.layout.walls, math.inf)
    for state in along.analysis.states:
        for placed in (*state.layout.columns, *state.layout.beams):
            shears[placed] = max(shears.get(placed, 0.0), _yield_shear(state, placed))
    return shears


def _range_rows(along: LoadDirection) -> Iterator[Row]:
    """With less web steel than this, the shear formulas overstate a member's strength."""
    for member in (*along.layout.all_columns, *along.layout.beams):
        yield FORMULA_WEB_RATIO.compare(100 * allowable.LEAST_HOOP_RATIO, 100 * member.pw, where=member)
    least = 100 * allowable.LEAST_WALL_RATIO
    for wall in along.layout.walls:
        yield FORMULA_WALL_RATIO.compare(least, _web_percent(wall), where=wall)
    for wing in filter(counts_in_aw, along.layout.other_walls):
        yield WING_RATIO.compare(least, _web_percent(wing), where=wing)


def design_shear_rows(along: LoadDirection) -> Iterator[Row]:
    if missing := (*along.analysis.missing, *lacking(*along.whole.design_shears)):
        yield from (condition.lacks(missing) for condition in DESIGN_SHEARS)
        return
    yield from _range_rows(along)
    at_yield = _yield_shears(along)
    members = [
        (
            each,
            max((abs(own.shear) for own in along.design_forces[each]), default=math.inf),
            allowable_shear(each),
        )
        for each in along.layout.members
    ]
    for condition in DESIGN_SHEARS:
        for placed, seismic, allowed in members:
            yield _design_shear(along, condition, placed, seismic, at_yield[placed], allowed)


def _design_shear(
    along: LoadDirection,
    condition: Condition,
    placed: Placed,
    seismic: float,
    at_yield: float,
    allowed: float,
) -> Row:
    shortening, simple, long_term = 1.0, placed.gravity_shear, placed.gravity_shear
    if isinstance(placed, PlacedColumn) and placed.in_walls:
        shortening = placed.length / placed.clear
    if isinstance(placed, PlacedBeam) and placed.member.long_term_shear_kN is not None:
        long_term = max(simple, placed.member.long_term_shear_kN * KILO)  # one end bears Q0 or more
    wall = isinstance(placed, PlacedWall)
    n = allowable.shear_amplification(condition.routes[0], wall=wall, storey_over_opening=shortening)
    n = n if along.is_in_storeys(placed) else 1.0  # the penthouse's own force is that of a great earthquake
    terms = [f"{long_term / KILO:.1f} + {n:.3g} × {seismic / KILO:.1f}"] if math.isfinite(seismic) else []
    terms += [] if wall else [f"{simple / KILO:.1f} + {at_yield / KILO:.1f}"]
    values = f"{terms[0] if len(terms) == 1 else 'min(' + ', '.join(terms) + ')'} ≤ {allowed / KILO:.1f}"
    few_hoops = isinstance(placed, ColumnOrBeam) and not at_least(placed.pw, allowable.LEAST_HOOP_RATIO)
    note = join([None if along.whole.plans else _NO_TWIST, _FEW_HOOPS if few_hoops else None])
    demand = allowable.design_shear(long_term, n, seismic, simple, at_yield)
    return condition.compare(demand / KILO, allowed / KILO, values, placed, note)


def _web_percent(placed: PlacedColumn | PlacedWall) -> Value:
    keys = [f"hoops_{placed.axis}"] if placed.kind == "column" else ["horizontal_bars", "vertical_bars"]
    entries = [each.member for each in placed.panels] if isinstance(placed, PlacedWall) else [placed.member]
    if missing := tuple(
        f"{placed.kind}.{key}" for key in keys if any(getattr(e, key) is None for e in entries)
    ):
        return Value(missing=missing)
    return Value(100 * (placed.pw if isinstance(placed, PlacedColumn) else min(placed.web_ratios)))


def reinforcement_rows(along: LoadDirection) -> Iterator[Row]:
    layout = along.layout
    if not layout.members:
        yield from (condition.lacks(("column", "wall")) for condition in WEB_RATIOS)
        return
    in_aw = [wall for wall in layout.other_walls if counts_in_aw(wall)]
    uncounted = (wall for wall in layout.other_walls if not wall.member.is_part_height and wall not in in_aw)
    beside_walls = {column for wall in uncounted for column in wall.end_columns}
    for condition in WEB_RATIOS:
        route = condition.routes[0]
        for column in layout.all_columns:
            least = routes.least_web_ratio(route, wall=False, ignored_wing_wall=column in beside_walls)
            yield condition.compare(100 * least, _web_percent(column), where=column)
        for wall in (*layout.walls, *in_aw):
            least = routes.least_web_ratio(route, wall=True)
            yield condition.compare(100 * least, _web_percent(wall), where=wall)
    for wall in in_aw:
        yield WING_THICKNESS.compare(routes.LEAST_WING_WALL_MM, wall.member.thickness_mm, where=wall)
        if missing := _web_percent(wall).missing:
            yield WING_LAYERS.lacks(missing, wall)
        else:
            layers = (
                read_bars(bars).count for bars in (wall.member.horizontal_bars, wall.member.vertical_bars)
            )
            yield worst(WING_LAYERS.compare(2, count, where=wall) for count in layers)
