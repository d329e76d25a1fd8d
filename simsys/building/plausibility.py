"""Values that are possible, but more likely a slip of units."""

from collections.abc import Iterator

from simsys.building.building import Axis, Building
from simsys.building.device_doubts import device_doubts, isolation_limit_doubts, unmarked_isolation
from simsys.language import Text

# Each range is far wider than real reinforced-concrete buildings need, and narrower than a slip of 1000.
_HEIGHT_M = (1.5, 20.0)
_WEIGHT_KN = (10.0, 500_000.0)
_CONCRETE_N_MM2 = (9.0, 160.0)
_DRIFT_ANGLE_UNDER_OWN_WEIGHT = (5e-6, 0.25)
_STRENGTH_OVER_WEIGHT = (0.03, 30.0)
_NEIGHBOUR_WEIGHT_RATIO = 100.0
_SECTION_AREA_MM2 = 10_000.0


def unit_slips(building: Building, source: str = "") -> list[Text]:
    """One message for each kind of doubtful value, at the first storey that shows it. `source` leads each."""
    found: dict[str, list[Text]] = {}
    for kind, en, ja in _doubts(building):
        found.setdefault(kind, []).append(Text(source + en, source + ja))
    return [
        Text(f"{first.en} ({count} storeys are like this.)", f"{first.ja}（同様の層は {count} 層）")
        if (count := len(others) + 1) > 1
        else first
        for first, *others in found.values()
    ]


def _outside(value: float | None, bounds: tuple[float, float]) -> bool:
    return value is not None and not bounds[0] <= value <= bounds[1]


def _doubts(building: Building) -> Iterator[tuple[str, str, str]]:
    if building.damping and building.damping.ratio > 0.25:
        yield (
            "damping",
            f"damping: 'ratio' = {building.damping.ratio:g} is very high. 3 % is written 0.03.",
            f"damping：'ratio' = {building.damping.ratio:g} は非常に大きい。3 % は 0.03 と書く。",
        )
    yield from unmarked_isolation(building)
    yield from isolation_limit_doubts(building.limits)
    heaviest = max(storey.weight_kN for storey in building.storey)
    for number, storey in enumerate(building.storey, 1):
        for key, bounds, unit in (
            ("height_m", _HEIGHT_M, "m, not mm or cm"),
            ("weight_kN", _WEIGHT_KN, "kN, not N or t"),
            ("concrete_N_mm2", _CONCRETE_N_MM2, "N/mm², not kgf/cm²"),
        ):
            bounds = (0.0, bounds[1]) if storey.isolation and key == "height_m" else bounds
            if _outside(value := getattr(storey, key), bounds):
                yield (
                    key,
                    f"storey {number}: '{key}' = {value:g} looks like a slip. Its unit is {unit}.",
                    f"{number} 層：'{key}' = {value:g} は誤りの可能性がある。"
                    f"単位は {unit.partition(',')[0]}。",
                )
        if not storey.penthouse and storey.weight_kN * _NEIGHBOUR_WEIGHT_RATIO < heaviest:
            yield (
                "light",
                (
                    f"storey {number}: 'weight_kN' = {storey.weight_kN:g} looks like a slip beside another "
                    f"storey's {heaviest:g}. Check that both are in kN."
                ),
                f"{number} 層：'weight_kN' = {storey.weight_kN:g} は他の層の {heaviest:g} に比べて"
                "小さすぎる。どちらも kN であることを確認すること。",
            )
    for axis in building.directions:
        yield from _direction_doubts(building, axis)
        yield from device_doubts(building, axis)


def _direction_doubts(building: Building, axis: Axis) -> Iterator[tuple[str, str, str]]:
    for index, (storey, direction) in enumerate(zip(building.storey, building.along(axis), strict=True)):
        place = Text(f"storey {index + 1}, {axis}", f"{axis} 方向 {index + 1} 層")
        for key in ("wall_area_mm2", "column_area_mm2"):
            if 0 < (area := getattr(direction, key, None) or 0) < _SECTION_AREA_MM2:
                yield (
                    axis + key,
                    f"{place}: '{key}' = {area:g} looks like a slip. Its unit is mm², not m².",
                    f"{place.ja}：'{key}' = {area:g} は誤りの可能性がある。単位は m² ではなく mm²。",
                )
        if not direction.spring or storey.isolation:
            continue
        carried = sum(above.weight_kN for above in building.storey[index:])
        stiffness = sum(spring.stiffness_kN_m for spring in direction.spring if not spring.gap_m)
        if _outside(angle := carried / stiffness / storey.height_m, _DRIFT_ANGLE_UNDER_OWN_WEIGHT):
            yield (
                axis + "stiffness",
                (
                    f"{place}: 'stiffness_kN_m' looks like a slip: a shear equal to the weight carried would "
                    f"give a drift angle of {angle:.2g}. Its unit is kN/m; 1 kN/mm is 1000 kN/m."
                ),
                f"{place.ja}：'stiffness_kN_m' は誤りの可能性がある（支持重量に等しいせん断力で"
                f"層間変形角 {angle:.2g}）。単位は kN/m（1 kN/mm = 1000 kN/m）。",
            )
        strengths = [spring.yield_kN or spring.cracking_kN or 0.0 for spring in direction.spring]
        if all(strengths) and _outside(share := sum(strengths) / carried, _STRENGTH_OVER_WEIGHT):
            yield (
                axis + "strength",
                (
                    f"{place}: the strength looks like a slip: it is {share:.2g} times the weight carried. "
                    "Strengths and weights are in kN."
                ),
                f"{place.ja}：耐力が支持重量の {share:.2g} 倍で、誤りの可能性がある。耐力と重量の単位は kN。",
            )
