"""Conditions on the beam-column joint at the head of each column (routes text 6.8(3), 7.3(3)b)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from simsys.building.bars import read_bars
from simsys.checks.analysis import AtMechanism
from simsys.checks.conditions.rows import Condition, Row, routes_text, worst
from simsys.checks.direction import LoadDirection
from simsys.checks.missing import stated
from simsys.formulas import joints
from simsys.language import Text
from simsys.members.column_beam import Node, PlacedBeam, PlacedColumn, given
from simsys.units import KILO

SHEAR = Condition(
    "joint-shear",
    Text("Joint shear", "柱梁接合部のせん断"),
    routes_text("7.3(3)b"),
    ("2-3", "3"),
    "1.1 (T + T' - Qc) ≤ κ φ Fj bj Dj",
    "kN",
)


def _detail(key: str, title: Text, formula: str, unit: str) -> Condition:
    return Condition(key, title, SHEAR.clause, ("3",), formula, unit, detailing=True)


HOOP_RATIO = _detail("joint-hoops", Text("Joint hoop ratio", "接合部のせん断補強筋比"), "0.2 % ≤ pw", "%")
HOOP_SPACING = _detail(
    "joint-hoop-spacing", Text("Joint hoop spacing", "接合部の補強筋間隔"), "s ≤ min(150, 1.5 s,column)", "mm"
)
ANCHORAGE = _detail("anchorage", Text("Anchorage of beam bars", "梁主筋の定着投影長さ"), "0.75 D ≤ ldh", "mm")
THROUGH_BARS = replace(
    _detail(
        "through-bars", Text("Bars through a joint", "通し配筋の径"), "db ≤ 3.6 (1.5 + 0.1 Fc) D/ft", "mm"
    ),
    binding=False,
)
Ends = Sequence[tuple[PlacedBeam, int]]


def joint_rows(along: LoadDirection) -> Iterator[Row]:
    if along.analysis.missing:
        yield SHEAR.lacks(along.analysis.missing)
        return
    layout, across = along.layout, along.whole.analyses["y" if along.axis == "x" else "x"].layout
    cross_beams = Counter(
        Node(place.storey, at, place.line) for place in across.beam_places for at in (place.start, place.end)
    )
    for column in filter(along.is_in_storeys, layout.columns):
        node = column.nodes[1]
        if node in layout.in_walls or not (beams := layout.beams_at.get(node)):
            continue
        columns = [each for each, _ in layout.columns_at[node]]
        if len(beams) == 1:
            anchorage = stated(beams[0][0].member.anchorage_mm, "beam.anchorage_mm")
            yield ANCHORAGE.compare(joints.least_anchorage(column.depth), anchorage, where=column)
            depth = min(anchorage.number, column.depth)
        else:
            yield _through_bars(column, beams)
            depth = column.depth
        if len(beams) == 1 and anchorage.missing:
            yield SHEAR.lacks(anchorage.missing, column)
        else:
            senses = [_forces(along, columns, beams, state) for state in along.analysis.states]
            pull, shear = max(senses, key=lambda forces: joints.joint_shear(*forces))
            yield _shear(column, len(columns) == 2, beams, pull, shear, depth, cross_beams[node] == 2)
        yield from _hoops(column, columns)


def _forces(
    along: LoadDirection, columns: Sequence[PlacedColumn], beams: Ends, state: AtMechanism
) -> tuple[float, float]:
    """T + T' and Qc, the mean of above and below. A beam pulls in proportion to its moment.

    How a frame's columns share the beams' moment is a matter of chance, so there they bend about mid-height.
    """
    ends = [(beam, end, state.found[beam]) for beam, end in beams]
    pull = sum(
        beam.tension_forces(state.sense)[end] * abs(found.forces.moments[end]) / found.moments[end]
        for beam, end, found in ends
    )
    if not along.analysis.is_on_frame:
        return pull, sum(state.found[each].strength for each in columns) / 2
    moment = sum(
        abs(found.forces.moments[end]) + found.forces.shear * beam.rigid[end] for beam, end, found in ends
    )
    shear = moment / fmean(each.length for each in columns)
    return pull, shear * min(beam.depth / beam.whole_depth for beam, _ in beams)


def _shear(
    column: PlacedColumn, goes_on: bool, beams: Ends, pull: float, shear: float, depth: float, confined: bool
) -> Row:
    kappa = joints.shape_factor(len(beams), goes_on)
    width = joints.effective_width(min(beam.width for beam, _ in beams), column.width, column.depth)
    strength = joints.joint_strength(kappa, confined, column.material.fc, width, depth)
    values = (
        f"1.1 × ({pull / KILO:.1f} - {shear / KILO:.1f}) ≤ {kappa:g} × {1 if confined else 0.85} × "
        f"0.8 × {column.material.fc:g}^0.7 × {width:g} × {depth:g}/1000"
    )
    return SHEAR.compare(joints.joint_shear(pull, shear) / KILO, strength / KILO, values, column)


def _hoops(column: PlacedColumn, columns: Sequence[PlacedColumn]) -> Iterator[Row]:
    if column.member.joint_hoops is None:
        yield from (
            condition.lacks(("column.joint_hoops",), column) for condition in (HOOP_RATIO, HOOP_SPACING)
        )
        return
    hoops = read_bars(column.member.joint_hoops)
    yield HOOP_RATIO.compare(100 * joints.LEAST_HOOP_RATIO, 100 * hoops.ratio(column.width), where=column)
    spacing = joints.greatest_hoop_spacing(min(each.hoops.spacing_mm for each in columns))
    yield HOOP_SPACING.compare(hoops.spacing_mm, spacing, where=column)


def _through_bars(column: PlacedColumn, beams: Ends) -> Row:
    return worst(
        THROUGH_BARS.compare(
            read_bars(bars).largest_mm,
            joints.greatest_through_bar(column.depth, column.material.fc, given(beam.member.steel_N_mm2)),
            where=column,
        )
        for beam, _ in beams
        for bars in (beam.member.top_bars, beam.member.bottom_bars)
    )
