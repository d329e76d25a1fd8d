"""Values of isolators and dampers that are possible, but more likely a slip of units."""

import math
import re
import unicodedata
from collections.abc import Iterator

from simsys.building.building import Axis, Building, Direction
from simsys.building.dampers import Damper
from simsys.building.limits import Limits
from simsys.language import Text
from simsys.units import G

# Catalogues give coefficients per cm/s or mm/s, so a slip makes one 100 or 1000 times too small.
_RELIEF_VELOCITY_M_S = (0.002, 1.5)
_STOREY_DAMPING_RATIO = (0.006, 50.0)  # of the weight carried, on the storey's springs
_FORCE_OVER_WEIGHT = (0.002, 20.0)
_MAX_RELAXATION_S = 1.5
_MAX_INERTANCE_OVER_MASS = 100.0
_ISOLATOR_SWAY_M = (1e-7, 16.0)  # under a shear equal to the weight; 16 m is a period of 8 s
_MAX_ISOLATOR_YIELD_M = 0.25  # lead yields at about 0.01 m, and steel at 0.03 m
_ISOLATOR_STRENGTH_OVER_WEIGHT = (0.002, 3.0)
_TYPICAL_SWAY_M = 0.02  # the same of an ordinary storey, where its springs are not stated

_SPEAKS_OF_ISOLATION = re.compile(r"免震|(?<![a-z])iso(?:lat|(?![a-z]))", re.IGNORECASE)

_PER_VELOCITY = Text(
    "Its unit is kN·s/m; 1 kN·s/cm is 100 kN·s/m.", "単位は kN·s/m（1 kN·s/cm = 100 kN·s/m）。"
)
_PER_LENGTH = Text("Its unit is kN/m; 1 kN/mm is 1000 kN/m.", "単位は kN/m（1 kN/mm = 1000 kN/m）。")
_Slip = tuple[str, Text, Text]  # the key, what follows from its value, and its unit


def device_doubts(building: Building, axis: Axis) -> Iterator[tuple[str, str, str]]:
    """Each with its kind, and in English and Japanese."""
    for index, (storey, keys) in enumerate(zip(building.storey, building.along(axis), strict=True)):
        if not (keys.damper or storey.isolation):
            continue
        place = Text(f"storey {index + 1}, {axis}", f"{axis} 方向 {index + 1} 層")
        carried = sum(above.weight_kN for above in building.storey[index:])
        slips = [slip for damper in keys.damper for slip in _of_damper(damper, carried)]
        slips += _of_all_dampers(keys, carried, storey.isolation)
        slips += _of_isolators(keys, carried) if storey.isolation else ()
        for key, (effect, unit) in {key: rest for key, *rest in reversed(slips)}.items():
            yield (
                f"{axis} device {key}",
                f"{place}: '{key}' looks like a slip: {effect.en}. {unit.en}",
                f"{place.ja}：'{key}' は誤りの可能性がある（{effect.ja}）。{unit.ja}",
            )
        if storey.isolation:
            yield from _of_clearance(building.limits, keys, axis, place)
        if keys.bending_stiffness_kNm2 and any(
            "acts_on" not in each.model_fields_set for each in keys.damper
        ):
            yield (
                f"{axis} acts_on",
                f"{place}: a damper has no 'acts_on', so it sees the whole drift, bending included. "
                'Write acts_on = "drift" to confirm that, or "shear" if it sees the shear part alone.',
                f"{place.ja}：ダンパーに 'acts_on' がないため、曲げ変形を含む全層間変位に作用するものとした。"
                'それでよければ acts_on = "drift"、せん断変形のみなら "shear" と書くこと。',
            )


def unmarked_isolation(building: Building) -> Iterator[tuple[str, str, str]]:
    """A label such as 1F(免震層) in a building that has no isolation storey."""
    for number, storey in enumerate(() if building.isolation_storey else building.storey, 1):
        label = unicodedata.normalize("NFKC", storey.label or "")
        if _SPEAKS_OF_ISOLATION.search(label) and "isolation" not in storey.model_fields_set:
            yield (
                "unmarked isolation",
                f"storey {number}: '{storey.label}' is taken as an ordinary storey, with structural damping "
                "and a limit of drift angle. If it is the isolation storey, give it isolation = true, or in "
                "a table label it 免震層 or ISO. If not, give it isolation = false.",
                f"{number} 層：'{storey.label}' は一般の層として扱い、構造減衰と層間変形角の制限値を与える。"
                "免震層であれば isolation = true を与えるか、表では名称を 免震層 または ISO とすること。"
                "免震層でなければ isolation = false とすること。",
            )


def isolation_limit_doubts(limits: Limits) -> Iterator[tuple[str, str, str]]:
    """Limits that no run would reach, or that stand in the wrong order."""
    for key in ("service_isolation_shear_coefficient", "isolation_shear_coefficient"):
        if (value := getattr(limits, key) or 0.0) > 1:
            yield (
                key,
                f"limits: '{key}' = {value:g} looks like a slip. It is the shear over the weight carried: "
                "18 % is written 0.18.",
                f"limits：'{key}' = {value:g} は誤りの可能性がある。"
                "せん断力の支持重量に対する比であり、18 % は 0.18 と書く。",
            )
    for lower, upper in (
        ("service_isolator_displacement_m", "isolator_displacement_m"),
        ("service_isolation_shear_coefficient", "isolation_shear_coefficient"),
        ("isolator_displacement_m", "collapse_isolator_displacement_m"),
    ):
        if (first := getattr(limits, lower) or 0.0) > (second := getattr(limits, upper) or math.inf):
            yield (
                lower,
                f"limits: '{lower}' = {first:g} is above '{upper}' = {second:g}. "
                "Check that they are not swapped.",
                f"limits：'{lower}' = {first:g} が '{upper}' = {second:g} より大きい。"
                "逆になっていないか確認すること。",
            )


def _of_clearance(limits: Limits, keys: Direction, axis: Axis, place: Text) -> Iterator[tuple[str, str, str]]:
    """A wall holds the displacement down, so a limit beyond it is met by striking it."""
    gap = min((spring.gap_m for spring in keys.spring if spring.gap_m), default=math.inf)
    if (limits.isolator_displacement_m or math.inf) > gap:
        yield (
            f"{axis} clearance",
            f"{place}: no limit keeps the isolators within 'gap_m' = {gap:g}, so a run that strikes the wall "
            f"may pass. To fail it, give [limits] an 'isolator_displacement_m' of at most {gap:g}.",
            f"{place.ja}：免震層の変位を 'gap_m' = {gap:g} 以内とする制限値がなく、擁壁に衝突しても適合と"
            f"なりうる。不適合とするには、[limits] の 'isolator_displacement_m' を {gap:g} 以下とすること。",
        )


def _within(value: float, bounds: tuple[float, float]) -> bool:
    return bounds[0] <= value <= bounds[1]


def _of_damper(damper: Damper, carried: float) -> Iterator[_Slip]:
    coefficient = damper.coefficient_kNs_m or damper.force_kN or 0.0
    if damper.relief_kN and not _within(speed := damper.relief_kN / coefficient, _RELIEF_VELOCITY_M_S):
        effect = Text(f"the valve would open at {speed:.2g} m/s", f"リリーフ速度 {speed:.2g} m/s")
        yield "coefficient_kNs_m", effect, _PER_VELOCITY
    if damper.stiffness_kN_m and (time := coefficient / damper.stiffness_kN_m) > _MAX_RELAXATION_S:
        effect = Text(f"the damper would take {time:.2g} s to relax", f"ダンパーの緩和時間 {time:.2g} s")
        yield "stiffness_kN_m", effect, _PER_LENGTH
    if (share := (damper.inertance_t or 0.0) * G / carried) > _MAX_INERTANCE_OVER_MASS:
        effect = Text(f"it is {share:.0f} times the mass carried", f"支持質量の {share:.0f} 倍")
        yield "inertance_t", effect, Text("Its unit is t, not kg.", "単位は kg ではなく t。")


def _of_all_dampers(keys: Direction, carried: float, is_isolation: bool) -> Iterator[_Slip]:
    """An oil damper shows a slip by its relief velocity."""
    if all(each.kind == "linear" for each in keys.damper) and keys.damper:
        stiffness = sum(spring.stiffness_kN_m for spring in keys.spring if not spring.gap_m)
        stiffness = carried if is_isolation else stiffness or carried / _TYPICAL_SWAY_M
        total = sum(each.coefficient_kNs_m or 0.0 for each in keys.damper)
        if not _within(ratio := total / (2 * math.sqrt(stiffness * carried / G)), _STOREY_DAMPING_RATIO):
            effect = Text(f"it would add about {ratio:.2%} of damping", f"付加減衰定数は約 {ratio:.2%}")
            yield "coefficient_kNs_m", effect, _PER_VELOCITY
    force = sum(each.force_kN or 0.0 for each in keys.damper)
    if force and not _within(share := force / carried, _FORCE_OVER_WEIGHT):
        effect = Text(f"it is {share:.2g} times the weight carried", f"支持重量の {share:.2g} 倍")
        yield "force_kN", effect, Text("It is the force in kN at 1 m/s.", "速度 1 m/s での力を kN で与える。")


def _of_isolators(keys: Direction, carried: float) -> Iterator[_Slip]:
    bearings = [spring for spring in keys.spring if not spring.gap_m]
    if not _within(sway := carried / sum(each.stiffness_kN_m for each in bearings), _ISOLATOR_SWAY_M):
        period = f"{2 * math.pi * math.sqrt(sway / G):.2g} s"
        effect = Text(f"the isolators' period at rest would be {period}", f"免震層の初期周期 {period}")
        yield "stiffness_kN_m", effect, _PER_LENGTH
    yielding = [each for each in bearings if "elastic" not in each.rule]
    for each in yielding:
        if (travel := (each.yield_kN or 0.0) / each.stiffness_kN_m) > _MAX_ISOLATOR_YIELD_M:
            effect = Text(f"a bearing would yield at {travel:.2g} m", f"支承の降伏変位 {travel:.2g} m")
            yield "stiffness_kN_m", effect, _PER_LENGTH
    strength = sum(each.yield_kN or 0.0 for each in yielding)
    if strength and not _within(share := strength / carried, _ISOLATOR_STRENGTH_OVER_WEIGHT):
        effect = Text(f"it is {share:.2g} times the weight carried", f"支持重量の {share:.2g} 倍")
        yield "yield_kN", effect, Text("Its unit is kN.", "単位は kN。")
