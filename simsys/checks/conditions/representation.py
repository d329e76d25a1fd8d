"""Whether the analysis stands for all that the file lists, and which stated values it overrules."""

from collections.abc import Iterator
from dataclasses import replace

from simsys.checks.areas import listed_areas
from simsys.checks.conditions.rows import Condition, Row, checklist, order, routes_text
from simsys.checks.direction import LoadDirection
from simsys.formulas import detailing, loading, strength
from simsys.formulas.routes import ROUTES, ROUTES_2
from simsys.formulas.tolerance import at_most
from simsys.language import Text
from simsys.members.wall import PlacedWall, Role
from simsys.units import KILO

_DEFORMING = (*ROUTES_2, "3")

WALLS_AT_MECHANISM = Condition(
    "secondary-walls",
    Text("Secondary walls at the mechanism", "メカニズム時の二次壁のモデル化"),
    checklist("1-5"),
    ("2-3", "3"),
)
WALLS_IN_PLAN = replace(
    WALLS_AT_MECHANISM,
    title=Text("Secondary walls in Rs and Re", "剛性率・偏心率での二次壁の考慮"),
    routes=_DEFORMING,
)
ON_FRAME = Condition("frame-analysis", Text("Analysis of the frame", "骨組の解析"), checklist("1-3"), ("3",))
LARGE_OPENING = Condition(
    "opening-ratio",
    Text("Opening of a bearing wall", "耐力壁の開口"),
    checklist("1-5(b)"),
    ROUTES,
    "max(r0, l0/l) ≤ 0.4",
    binding=False,
)
WALL_THICKNESS = Condition(
    "bearing-wall-size",
    Text("Size of a bearing wall", "耐力壁の寸法"),
    order("78-2"),
    ROUTES,
    "120 ≤ t",
    "mm",
    binding=False,
)
WALL_LENGTH = replace(WALL_THICKNESS, formula="450 ≤ l")
_IN_PARTS = Text(
    "It is no bearing wall. What remains counts as wing, spandrel and hanging walls.",
    "耐力壁とせず、残る部分をそで壁・腰壁・垂れ壁として扱った。",
)
_TOO_SMALL = Text(
    "It is no bearing wall, and Qu does not count on it.", "耐力壁とせず、Qu に算入していない。"
)
_UNKNOWN_EFFECT = Text(
    "Its forces on the frame are not known. Slit it, or list it as bearing, wing, spandrel or hanging walls.",
    "架構に及ぼす応力が不明である。スリットを設けるか、耐力壁・そで壁・腰壁・垂れ壁として入力すること。",
)


def _stated(
    key: str, en: str, ja: str, clause: str, routes: tuple[str, ...], formula: str, unit: str
) -> Condition:
    title = Text(f"Stated {en} against the members", f"入力した{ja}と部材の整合")
    return Condition(f"stated-{key}", title, routes_text(clause), routes, formula, unit, binding=False)


STATED_RE = _stated("re", "Re", "偏心率", "6.4(1)", _DEFORMING, "Re,members ≤ Re,stated", "")
STATED_STIFFNESS = _stated(
    "stiffness", "stiffness", "剛性", "6.2(1)", _DEFORMING, "K,stated ≤ K,members", "kN/m"
)
STATED_AREA = _stated("area", "area", "断面積", "5.2(1)①", ("1", "2-1", "2-2"), "A,stated ≤ A,members", "mm²")
STATED_WIDTH = _stated("width", "width", "架構の幅", "6.5", _DEFORMING, "B,stated ≤ B,members", "m")
STATED_QU = _stated("capacity", "Qu", "保有水平耐力", "7.2(1)", ("3",), "Qu,stated ≤ Qu,members", "kN")
STATED_DS = replace(
    _stated("ds", "groups", "部材群種別・βu ", "", ("3",), "Ds,members ≤ Ds,stated", ""),
    clause=checklist("2-3"),
)
MAX_EASING = 1.05  # leaves room for a parapet in the height, and for another program's period
STATED_PERIOD = replace(
    _stated("period", "period", "固有周期", "3.4(3)b", ROUTES, "Q(T,members)/Q(T,stated) ≤ 1.05", ""),
    binding=True,
)
_OF_MEMBERS = Text("The members' value is used.", "部材から求めた値を用いた。")


def _unsettled_keys(wall: PlacedWall) -> list[str]:
    """What the mechanism needs to know of a wall that is no bearing wall."""
    if wall.role is Role.PARTITION:
        return []
    if wall.role in (Role.INFILL, Role.POST) or len(wall.openings) > 1:
        return ["wall.slit"]
    place = ("opening_sill_m", "opening_offset_m") if wall.role is Role.OPENED else ()
    return wall.missing_web_keys() + [f"wall.{key}" for key in place if getattr(wall.member, key) is None]


def _limit_crossed(wall: PlacedWall) -> Row:
    """Why a wall that is listed as a bearing wall is none."""
    if not wall.opening.leaves_bearing_wall:
        ratio, note = (
            max(wall.opening.r0, wall.opening.width_ratio),
            _IN_PARTS if wall.columns else _TOO_SMALL,
        )
        return LARGE_OPENING.compare(ratio, strength.MAX_OPENING_RATIO, where=wall, note=note)
    if at_most(detailing.MIN_WALL_THICKNESS, wall.thickness):
        return WALL_LENGTH.compare(detailing.MIN_WALL_LENGTH, wall.length, where=wall, note=_TOO_SMALL)
    return WALL_THICKNESS.compare(detailing.MIN_WALL_THICKNESS, wall.thickness, where=wall, note=_TOO_SMALL)


def representation_rows(along: LoadDirection) -> Iterator[Row]:
    if along.axis in along.whole.fallbacks:
        yield replace(ON_FRAME.lacks(['model = "lumped"']), note=Text.of(along.whole.fallbacks[along.axis]))
    for wall in along.layout.other_walls:
        if wall.member.kind == "bearing":
            yield _limit_crossed(wall)
        if along.is_in_storeys(wall) and (keys := _unsettled_keys(wall)):
            note = _UNKNOWN_EFFECT if "wall.slit" in keys else None
            yield replace(WALLS_AT_MECHANISM.lacks(keys, wall), note=note)
    for number in along.whole.numbers if along.analysis.elastic else ():
        area = along.stated[number - 1].other_wall_area_mm2 or 0.0
        if area > 1.05 * sum(wall.panel_area for wall in along.layout.other_walls if wall.storey == number):
            yield WALLS_IN_PLAN.lacks(["wall"], number)


def _overruled(along: LoadDirection, number: int) -> Iterator[Row]:
    own, pushed = along.stated[number - 1], along.ultimate.of_members
    if (
        own.eccentricity_ratio is not None
        and (computed := along.sway.computed_eccentricity(number)) is not None
    ):
        yield STATED_RE.compare(computed, own.eccentricity_ratio, where=number, note=_OF_MEMBERS)
    if both := along.sway.stated_over_members(number):
        yield STATED_STIFFNESS.compare(both[0] / KILO, both[1] / KILO, where=number, note=_OF_MEMBERS)
    listed = listed_areas(along.layout, number)
    for as_stated, area in (
        (own.wall_area_mm2, listed.wall_area_mm2),
        (own.column_area_mm2, listed.column_area_mm2),
    ):
        if as_stated and along.analysis.elastic:
            yield STATED_AREA.compare(as_stated, area, where=number, note=_OF_MEMBERS)
    if own.capacity_kN and pushed and not along.ultimate.is_as_stated(number):
        yield STATED_QU.compare(
            own.capacity_kN, pushed.shears[number - 1] / KILO, where=number, note=_OF_MEMBERS
        )


def _stated_period(along: LoadDirection) -> Iterator[Row]:
    """A stated period, height or steel share may ease the shears no more than the members' period does."""
    building, settings = along.building, along.settings
    is_stated = settings.period_s or settings.height_m or settings.steel_height_ratio
    if not (is_stated and along.analysis.elastic) or loading.missing_site_keys(building):
        return
    weights = [storey.weight_kN * KILO for storey in building.storey]
    own = loading.rayleigh_period(weights, loading.ai_shears(building), along.analysis.elastic[0].drifts)
    plain = settings.without("period_s", "height_m", "steel_height_ratio")
    soil = building.site.replace(soil_class=building.site.soil_class or 3)
    used, *allowed = (
        loading.storey_shears(building.model_copy(update={"static": each, "site": soil}))
        for each in (settings, plain, plain.replace(period_s=own))
    )
    if not at_most(excess := min(float((each / used).max()) for each in allowed), MAX_EASING):
        note = Text(
            f"The members give T = {own:.2f} s. Check static.period_s, height_m and steel_height_ratio.",
            f"部材から求めた周期は {own:.2f} s である。static.period_s、height_m、"
            "steel_height_ratio を確認すること。",
        )
        yield STATED_PERIOD.compare(excess, MAX_EASING, note=note)


def stated_value_rows(along: LoadDirection) -> Iterator[Row]:
    """A row for each stated value that the members overrule, and for all stated groups."""
    if (width := getattr(along.settings, along.axis).width_m) and not at_most(width, along.width.number):
        yield STATED_WIDTH.compare(width, along.width, note=_OF_MEMBERS)
    yield from _stated_period(along)
    for number in along.whole.numbers:
        yield from (row for row in _overruled(along, number) if row.verdict != "pass")
        if along.analysis.states and along.ultimate.states_groups(number):
            of_members, as_stated = (
                along.ultimate.groups_of(number, as_stated=each).ds for each in (False, True)
            )
            note = Text("Qun takes the larger Ds.", "Qun には大きい方の Ds を用いる。")
            yield STATED_DS.compare(of_members, as_stated, where=number, note=note)
