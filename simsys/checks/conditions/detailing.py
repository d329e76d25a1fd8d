"""The Order's least sizes and bars of columns, beams and bearing walls (articles 77, 78 and 78-2)."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from simsys.building.bars import read_bars
from simsys.checks.conditions.rows import Condition, Row, order, worst
from simsys.checks.direction import LoadDirection
from simsys.formulas import detailing
from simsys.formulas.routes import ROUTES, ROUTES_2
from simsys.language import Text
from simsys.members.column_beam import Placed, PlacedBeam, PlacedColumn, given
from simsys.members.wall import PlacedWall

P = TypeVar("P", bound=Placed)
_NOT_3 = ("1", *ROUTES_2)  # art. 36(2)1 frees route 3 from these


def _limit(
    key: str, en: str, ja: str, article: str, routes: tuple[str, ...], formula: str, unit: str
) -> Condition:
    return Condition(key, Text(en, ja), order(article), routes, formula, unit, detailing=True)


BAR_COUNT = _limit("main-bar-count", "Number of column bars", "柱の主筋本数", "77(1)", ROUTES, "4 ≤ n", "")
HOOP_SIZE = _limit("hoop-diameter", "Hoop diameter", "帯筋の径", "77(3)", _NOT_3, "6 ≤ d", "mm")
HOOP_SPACING = _limit(
    "hoop-spacing", "Hoop spacing", "帯筋の間隔", "77(3)", _NOT_3, "s ≤ min(100, 15 db)", "mm"
)
COLUMN_SIZE = _limit("column-size", "Least column size", "柱の小径", "77(5)", _NOT_3, "h/15 ≤ D", "mm")
BAR_RATIO = _limit("main-bar-ratio", "Column bar ratio", "柱の主筋比", "77(6)", _NOT_3, "0.8 % ≤ pg", "%")
STIRRUPS = _limit("stirrup-spacing", "Stirrup spacing", "あばら筋の間隔", "78", ROUTES, "s ≤ 0.75 D", "mm")
WALL_BAR_SIZE = _limit(
    "wall-bar-diameter", "Wall bar diameter", "壁筋の径", "78-2(1)3", _NOT_3, "9 ≤ d", "mm"
)
WALL_BAR_SPACING = _limit(
    "wall-bar-spacing",
    "Wall bar spacing",
    "壁筋の間隔",
    "78-2(1)3",
    _NOT_3,
    "s ≤ 300, or 450 in two layers",
    "mm",
)
END_BARS = _limit("wall-end-bars", "Wall end bars", "耐力壁の端部筋", "78-2(2)2", ROUTES, "12 ≤ d", "mm")


def _sections(members: Iterable[P]) -> Iterable[P]:
    """The first of each entry on each storey: the others are the same."""
    first: dict[tuple[int, int, str], P] = {}
    for placed in members:
        first.setdefault((placed.storey, id(placed.member), placed.member.name), placed)
    return first.values()


def _column_rows(column: PlacedColumn) -> Iterator[Row]:
    bars, hoops = read_bars(given(column.member.all_bars)), column.hoops
    yield BAR_COUNT.compare(detailing.MIN_MAIN_BARS, bars.count, where=column)
    yield HOOP_SIZE.compare(detailing.MIN_HOOP_DIAMETER, hoops.smallest_mm, where=column)
    yield HOOP_SPACING.compare(
        hoops.spacing_mm, detailing.greatest_hoop_spacing(bars.smallest_mm), where=column
    )
    least = column.length / detailing.MAX_COLUMN_SLENDERNESS
    yield COLUMN_SIZE.compare(least, min(column.width, column.depth), where=column)
    percent = 100 * bars.area_mm2 / (column.width * column.depth)
    yield BAR_RATIO.compare(detailing.MIN_MAIN_BAR_PERCENT, percent, where=column)


def _beam_row(beam: PlacedBeam) -> Row:
    return STIRRUPS.compare(beam.hoops.spacing_mm, detailing.MAX_STIRRUP_SPACING * beam.depth, where=beam)


def _wall_rows(wall: PlacedWall, storeys: int) -> Iterator[Row]:
    web = [read_bars(given(bars)) for bars in (wall.member.horizontal_bars, wall.member.vertical_bars)]
    yield WALL_BAR_SIZE.compare(
        detailing.MIN_WALL_BAR_DIAMETER, min(each.smallest_mm for each in web), where=wall
    )
    yield worst(
        WALL_BAR_SPACING.compare(
            each.spacing_mm, detailing.greatest_wall_bar_spacing(each.count, storeys), where=wall
        )
        for each in web
    )
    if not wall.end_columns and wall.member.end_bars:
        yield END_BARS.compare(
            detailing.MIN_END_BAR_DIAMETER, read_bars(wall.member.end_bars).largest_mm, where=wall
        )


def detailing_rows(along: LoadDirection) -> Iterator[Row]:
    """Where keys are missing, the design shear of every route says so already."""
    if along.analysis.missing:
        return
    for column in _sections(along.layout.all_columns):
        yield from _column_rows(column)
    yield from map(_beam_row, _sections(along.layout.beams))
    for wall in along.layout.walls:
        for panel in wall.panels:
            yield from _wall_rows(panel, len(along.whole.numbers))
