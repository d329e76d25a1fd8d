"""Conditions on the whole building and on its storeys."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from simsys.checks.areas import storey_areas, storey_concrete
from simsys.checks.conditions.rows import Condition, Row, checklist, routes_text
from simsys.checks.direction import LoadDirection
from simsys.checks.missing import Value, derive, lacking, stated
from simsys.formulas import regularity, routes
from simsys.formulas.routes import ROUTES_2
from simsys.formulas.tolerance import at_least, at_most
from simsys.language import Text
from simsys.units import KILO

LEAST_ZONE_FACTOR = 0.7
ADVISED_DRIFT_ANGLE = 1 / 100  # at Qu, checklist note 1-1-1

_HEIGHT = Text("Height", "高さ")
HEIGHTS = [
    Condition("height", _HEIGHT, routes_text(clause), names, f"H ≤ {limit:g} m", "m", detailing=True)
    for clause, names in (("5.2(1)", ("1",)), ("6.1", ROUTES_2), ("7.1(1)", ("3",)))
    for limit in [routes.HEIGHT_LIMITS_M[names[0]]]
]
STATED_HEIGHT = Condition(
    "stated-height",
    Text("Stated height against the storeys", "入力した高さと階高の和の整合"),
    routes_text("5.2(1), 6.1, 7.1(1)"),
    routes.ROUTES,
    "Σh ≤ H",
    "m",
    binding=False,
)
SLENDERNESS = Condition("slenderness", Text("Slenderness", "塔状比"), routes_text("6.5"), ROUTES_2, "H/B ≤ 4")
DRIFT = Condition(
    "drift", Text("Drift angle", "層間変形角"), routes_text("6.2(1)"), (*ROUTES_2, "3"), "δ/h ≤ 1/200", "rad"
)
STIFFNESS_RATIO = Condition(
    "stiffness-ratio",
    Text("Stiffness ratio", "剛性率"),
    routes_text("6.3(1)"),
    ROUTES_2,
    "0.6 ≤ Rs",
    detailing=True,
)
ECCENTRICITY = Condition(
    "eccentricity", Text("Eccentricity ratio", "偏心率"), routes_text("6.4(1)"), ROUTES_2, "Re = e/re ≤ 0.15"
)
QUANTITIES = [
    Condition(
        "quantity",
        Text("Wall and column quantity", "壁量・柱量"),
        routes_text(clause),
        (name,),
        formula,
        "kN",
    )
    for name, clause, formula in (
        ("1", "5.2(1)①", "Z W Ai ≤ α (2.5 Aw + 0.7 Ac)"),
        ("2-1", "6.6(1)①", "0.75 Z W Ai ≤ α (2.5 Aw + 0.7 Ac)"),
        ("2-2", "6.7(1)①", "Z W Ai ≤ α (1.8 Aw + 1.8 Ac)"),
    )
]
CAPACITY = Condition(
    "capacity",
    Text("Lateral capacity", "保有水平耐力"),
    routes_text("7.1(1)"),
    ("3",),
    "Ds Fes Qud ≤ Qu",
    "kN",
)
LOAD_SHAPE = Condition(
    "load-shape",
    Text("Load shape Ds Fes Ai", "Ds・Fes・Ai 分布の適用"),
    checklist("1-2(b)"),
    ("3",),
    binding=False,
)
OVERTURNING = Condition(
    "overturning",
    Text("Overturning", "転倒"),
    routes_text("7.2(1)④"),
    ("3",),
    "min(M at Co = 0.3, M at Qu) ≤ Mr",
    "kNm",
)
UPLIFT = replace(OVERTURNING, clause=checklist("1-1(b)"), formula="M at Co = 0.3 ≤ Mr", binding=False)
ZONE = Condition(
    "zone-factor", Text("Zone factor", "地震地域係数"), routes_text("3.4(3)a"), routes.ROUTES, "0.7 ≤ Z"
)
CAPACITY_DRIFT = Condition(
    "capacity-drift",
    Text("Drift angle at Qu", "保有水平耐力時の層間変形角"),
    checklist("1-1"),
    ("3",),
    "R ≤ 1/100",
    "rad",
    binding=False,
)


def _kilo(value: Value) -> Value:
    return derive(lambda number: number / KILO, value)


def building_rows(along: LoadDirection) -> Iterator[Row]:
    for condition in HEIGHTS:
        yield condition.compare(along.whole.height, routes.HEIGHT_LIMITS_M[condition.routes[0]])
    height, ratio = along.whole.height, along.slenderness
    if not at_most(height, along.whole.stated_height):
        note = Text(
            "T takes the stated height; the limits and slenderness take the storeys' sum. "
            "Mark a penthouse as one.",
            "T には入力値、高さの制限と塔状比には階高の和を用いた。塔屋は penthouse で指定すること。",
        )
        yield STATED_HEIGHT.compare(height, along.whole.stated_height, note=note)
    values = f"{height:g}/{height / ratio.number:g} = {ratio.number:.3f} ≤ 4"
    yield SLENDERNESS.compare(ratio, regularity.GREATEST_SLENDERNESS, values)
    yield _overturning(along)
    if (zone := along.building.site.zone_factor) and not at_least(zone, LEAST_ZONE_FACTOR):
        yield ZONE.compare(LEAST_ZONE_FACTOR, zone)
    if along.ultimate.pushover and not at_most(along.settings.capacity_drift_angle, ADVISED_DRIFT_ANGLE):
        yield CAPACITY_DRIFT.compare(
            float(abs(along.ultimate.pushover.drift_angles).max()), ADVISED_DRIFT_ANGLE
        )
    if along.settings.load_shape == "ds-fes-ai":
        yield _load_shape(along)


def _overturning(along: LoadDirection) -> Row:
    if along.slenderness.missing:
        return OVERTURNING.lacks(along.slenderness.missing)
    heights = [storey.height_m for storey in along.building.storey]
    by_co, by_capacity = (
        derive(lambda *shears: np.dot(shears, heights) / KILO, *values)
        for values in (along.whole.shears(routes.OVERTURNING_CO), along.ultimate.capacities)
    )
    key = f"static.{along.axis}.overturning_capacity_kNm"
    resisting = stated(getattr(along.settings, along.axis).overturning_capacity_kNm, key)
    if at_most(along.slenderness.number, regularity.GREATEST_SLENDERNESS):
        if lacking(resisting, by_co):
            return OVERTURNING.row(
                "not-applicable", note=Text("Slenderness is 4 or less.", "塔状比は 4 以下。")
            )
        return UPLIFT.compare(by_co, resisting, f"{by_co.number:.0f} ≤ {resisting.number:.0f}")
    # Either moment will do, so one that is met settles it, and one that is not leaves the other open.
    known = [moment.number for moment in (by_co, by_capacity) if not moment.missing]
    if known and (len(known) == 2 or at_most(min(known), resisting.number)):
        moments = ", ".join(f"{moment:.0f}" for moment in known)
        return OVERTURNING.compare(min(known), resisting, f"min({moments}) ≤ {resisting.number:.0f}")
    return OVERTURNING.lacks(lacking(by_co, by_capacity, resisting))


def _load_shape(along: LoadDirection) -> Row:
    if along.ultimate.uses_required_shape:
        note = Text("Used for Qu only: Ds comes from Ai.", "Qu の算定にのみ用い、Ds は Ai 分布で定めた。")
        return LOAD_SHAPE.row("pass", note=note)
    if along.ultimate.allows_required_shape is False:
        note = Text(
            "Not allowed: under Ai the mechanism is partial outside the collapsing storey. Qu comes from Ai.",
            "Ai 分布で崩壊層以外が全体崩壊形とならないため適用できない。Qu は Ai 分布による。",
        )
        return LOAD_SHAPE.row("warning", note=note)
    note = Text(
        "It needs the members' mechanism, Ds and Fes. Qu comes from Ai.",
        "部材による崩壊形の確認と Ds・Fes が必要である。Qu は Ai 分布による。",
    )
    return replace(
        LOAD_SHAPE.row("warning", note=note), missing=along.analysis.missing or along.ultimate.missing_ds_fes
    )


def storey_rows(along: LoadDirection) -> Iterator[Row]:
    numbers = along.whole.numbers
    yield from (_drift(along, number) for number in numbers)
    for number, ratio in zip(numbers, along.sway.stiffness_ratios, strict=True):
        yield STIFFNESS_RATIO.compare(regularity.LEAST_STIFFNESS_RATIO, ratio, where=number)
    for number, ratio in zip(numbers, along.sway.eccentricity_ratios, strict=True):
        yield ECCENTRICITY.compare(ratio, regularity.GREATEST_ECCENTRICITY_RATIO, where=number)
    yield from (_quantity(along, condition, number) for condition in QUANTITIES for number in numbers)
    yield from (_capacity(along, number) for number in numbers)


def _drift(along: LoadDirection, number: int) -> Row:
    limit, height = along.settings.drift_limit, along.building.storey[number - 1].height_m * 1000
    bearers = (*along.layout.columns, *along.layout.walls)
    twist = max((along.sway.twist(placed) for placed in bearers if placed.storey == number), default=1.0)
    angle, note = derive(lambda centre: centre * twist, along.sway.drift_angles[number - 1]), None
    if twist > 1.0005:
        note = Text(
            f"At the member that twist moves most: {twist:.3f} times the centre of rigidity.",
            f"ねじれによる変位が最大の部材位置（剛心位置の {twist:.3f} 倍）。",
        )
    elif along.sway.may_twist_unseen(number):
        note = Text(
            "At the centre of rigidity, as the plan is not known. Twist moves the outer members more.",
            "平面の情報がないため剛心位置の値。ねじれにより外周の部材ではこれより大きくなる。",
        )
    values = f"{angle.number * height:.3f}/{height:g} = 1/{1 / angle.number:.0f} ≤ {limit}"
    condition = replace(DRIFT, formula=f"δ/h ≤ {limit}")
    return condition.compare(angle, regularity.DRIFT_LIMITS[limit], values, number, note)


def _quantity(along: LoadDirection, condition: Condition, number: int) -> Row:
    route, weight, ai = condition.routes[0], along.whole.weights[number - 1], along.whole.ai[number - 1]
    walls, columns, others = storey_areas(along.analysis, number)
    alpha = derive(routes.concrete_factor, storey_concrete(along.analysis, number))
    zone = stated(along.building.site.zone_factor, "site.zone_factor")
    demand = derive(lambda z: routes.quantity_demand(route, z, weight, ai), zone)
    strength = derive(
        lambda *each: routes.quantity_strength(route, *each), alpha, walls, columns, Value(others)
    )
    per_wall, per_column, per_other, factor = routes.QUANTITY_FACTORS[route]
    ac = columns.number + (others if per_other else 0)
    values = (
        (f"{factor} × " if factor != 1 else "")
        + f"{zone.number:g} × {weight:.0f} × {ai:.3f} ≤ "
        + f"{alpha.number:.3f} × ({per_wall} × {walls.number:.0f} + {per_column} × {ac:.0f}) N"
    )
    return condition.compare(_kilo(demand), _kilo(strength), values, number)


def _capacity(along: LoadDirection, number: int) -> Row:
    index, pushed = number - 1, along.ultimate.pushover
    qud, qu = along.whole.shears(along.settings.co_ultimate)[index], _kilo(along.ultimate.capacities[index])
    ds, fes = along.ultimate.ds[index].number, along.sway.fes[index].number
    values = f"{ds:.2f} × {fes:.3f} × {qud.number / KILO:.1f} ≤ {qu.number:.1f}"
    note = Text("Qu is as stated.", "Qu は入力値。")
    if pushed and not along.ultimate.is_as_stated(number):
        note = pushed.reason
    return CAPACITY.compare(_kilo(along.ultimate.required_capacities[index]), qu, values, number, note)
