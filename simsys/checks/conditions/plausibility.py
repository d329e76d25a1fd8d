"""Input that contradicts itself, or a wall that misses the frame, where either could flatter a verdict."""

from collections.abc import Iterator
from dataclasses import replace

from simsys.building.bars import read_bars
from simsys.checks.conditions.rows import Condition, Row, checklist, routes_text
from simsys.checks.direction import LoadDirection
from simsys.formulas import stiffness
from simsys.formulas.routes import ROUTES, ROUTES_2
from simsys.formulas.tolerance import at_most
from simsys.language import Text
from simsys.members.column_beam import PlacedColumn, bar_area
from simsys.members.places import overlap
from simsys.members.wall import PlacedWall, Role
from simsys.units import KILO

CLOSING_DRIFT_ANGLE = 1 / 100  # a gap narrower than this of the wall's height closes before Qu
MAX_AXIAL_MISMATCH = 0.3
MAX_YOUNG_RATIO = 1.3  # over the formula's, which leaves room for heavier and harder aggregate
MAX_SLAB_FACTOR = 4.0  # a rectangle that bends about its top face

WALL_GAP = Condition(
    "wall-gap", Text("Wall that just misses a column", "柱にわずかに届かない壁"), checklist("1-5"), ROUTES
)
WALL_OFF_FRAME = Condition(
    "wall-off-frame",
    Text("Spandrel or hanging wall outside the frames", "架構外の腰壁・垂れ壁"),
    checklist("1-5"),
    ROUTES,
    binding=False,
)
CARRIED_WEIGHT = Condition(
    "axial-forces",
    Text("Axial forces against weight", "長期軸力と地震用重量の整合"),
    routes_text("6.4(3)①"),
    (*ROUTES_2, "3"),
    "|ΣN/W - 1| ≤ 0.3",
    binding=False,
)
STATED_RIGIDITY = Condition(
    "stated-rigidity",
    Text("Stated Ec and slab factor", "入力したヤング係数・剛性増大率"),
    routes_text("6.2(1)"),
    (*ROUTES_2, "3"),
)
ALL_BARS = Condition(
    "all-bars",
    Text("All bars against those of the faces", "全主筋と各辺の主筋の整合"),
    checklist("2-3"),
    ("2-3", "3"),
    "2 (at,x + at,y) - 4 a ≤ ag",
    "mm²",
    binding=False,
)
_OFF_FRAME = Text(
    "It meets no column or beam, and counts for nothing. Check its position.",
    "柱・梁に接しないため考慮していない。位置を確認すること。",
)
_IN_PIECES = Text(
    "It continues a wing wall. List the two as one, or give slit = true.",
    "そで壁に連続している。1 枚の壁として入力するか、slit = true とすること。",
)
_SIDE_BARS = Text(
    "Side bars that all_bars leaves out would raise the column's shear.",
    "all_bars に含まれない中段筋があれば、柱のせん断力は大きくなる。",
)


def _just_misses(wall: PlacedWall, column: PlacedColumn) -> bool:
    """Whether it lies against the column's side, or stops short of its face by a gap that closes."""
    if column.storey != wall.storey or column in wall.columns:
        return False
    height = wall.clear_height if wall.member.height_m is None else wall.member.height_m * 1000
    gap = max(wall.start - column.start, column.start - wall.end) - column.depth / 2
    is_in_line = abs(column.line - wall.line) <= (column.width + wall.thickness) / 2
    return is_in_line and gap < CLOSING_DRIFT_ANGLE * height


def _wall_rows(along: LoadDirection) -> Iterator[Row]:
    layout, columns = along.layout, along.layout.all_columns
    wings = [wall for wall in layout.other_walls if wall.role is Role.WING]
    for wall in layout.loose_walls:
        if not wall.columns and any(
            each.storey == wall.storey and overlap(each, wall) == 0 for each in wings
        ):
            yield replace(WALL_GAP.lacks(["wall.slit"], wall), note=_IN_PIECES)
    for wall in (*layout.walls, *layout.other_walls):
        floor = wall.storey - (wall.member.kind == "spandrel")
        if near := next((each for each in columns if _just_misses(wall, each)), None):
            note = Text(
                f"It is not joined to {near.label}, but would bear on it. "
                "Draw it to that column's centre, or give slit = true.",
                f"{near.label} と一体でないが、変形で接する。柱心まで入力するか、slit = true とすること。",
            )
            yield replace(WALL_GAP.lacks(["wall.slit"], wall), note=note)
        elif (
            wall.member.is_part_height
            and not wall.columns
            and not any(each.storey == floor and overlap(each, wall) > 0 for each in layout.beam_places)
        ):
            yield WALL_OFF_FRAME.row("warning", wall, _OFF_FRAME)


def _axial_rows(along: LoadDirection) -> Iterator[Row]:
    """Too much raises Mu, or tells of a weight that is too low. Too little eases shears and ranks."""
    for number, total in zip(along.whole.numbers, along.whole.axial_totals, strict=True):
        if total is None:
            continue
        weight = along.whole.weights[number - 1]
        values = f"|{total / KILO:.0f}/{weight / KILO:.0f} - 1| ≤ {MAX_AXIAL_MISMATCH}"
        row = CARRIED_WEIGHT.compare(abs(total / weight - 1), MAX_AXIAL_MISMATCH, values, number)
        yield row
        if row.verdict != "pass":
            note = Text(
                f"The axial forces add up to {total / KILO:.0f} kN, but the storey carries "
                f"{weight / KILO:.0f} kN. Correct axial_kN or weight_kN.",
                f"長期軸力の和は {total / KILO:.0f} kN、支持重量は {weight / KILO:.0f} kN である。"
                "axial_kN か weight_kN を直すこと。",
            )
            routes = ROUTES if total > weight else ("2-3", "3")
            unsettled = replace(CARRIED_WEIGHT, key="axial-balance", routes=routes, binding=True)
            yield replace(unsettled.lacks(["column.axial_kN"], number), note=note)


def _rigidity_rows(along: LoadDirection) -> Iterator[Row]:
    for number, storey in enumerate(along.building.storey if along.layout.members else (), 1):
        if storey.young_N_mm2 and storey.concrete_N_mm2:
            usual = stiffness.concrete_young(storey.concrete_N_mm2)
            if not at_most(storey.young_N_mm2, MAX_YOUNG_RATIO * usual):
                note = Text(
                    f"Its Fc gives Ec = {usual:.0f} N/mm². Correct young_N_mm2, or leave it out.",
                    f"Fc から求めた Ec は {usual:.0f} N/mm² である。young_N_mm2 を直すか、省くこと。",
                )
                yield replace(STATED_RIGIDITY.lacks(["storey.young_N_mm2"], number), note=note)
    for beam in along.layout.beams:
        if beam.member.stiffness_factor > MAX_SLAB_FACTOR:
            note = Text(
                "No slab gives a stiffness_factor above 4. List the walls that do.",
                "スラブによる stiffness_factor は 4 を超えない。壁によるものは壁として入力すること。",
            )
            yield replace(STATED_RIGIDITY.lacks(["beam.stiffness_factor"], beam), note=note)


def _bar_rows(along: LoadDirection) -> Iterator[Row]:
    """The faces share their corner bars. Bundles at the corners share more, so this only warns."""
    for column in along.layout.columns:
        entry = column.member
        if entry.bars_x and entry.bars_y and entry.all_bars:
            faces = [read_bars(entry.bars_x), read_bars(entry.bars_y)]
            corner = max(face.area_mm2 / face.count for face in faces)
            least = 2 * sum(face.area_mm2 for face in faces) - 4 * corner
            if least > 1.1 * bar_area(entry.all_bars):  # the corner bars may be the thicker of two sizes
                yield ALL_BARS.compare(least, bar_area(entry.all_bars), where=column, note=_SIDE_BARS)


def plausibility_rows(along: LoadDirection) -> Iterator[Row]:
    for rows in (_wall_rows, _axial_rows, _rigidity_rows, _bar_rows):
        yield from rows(along)
