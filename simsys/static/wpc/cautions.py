"""Where a WPC building lies outside what the guideline's formulas assume."""

from collections.abc import Iterable, Iterator

from simsys.models.building import AXES, Building
from simsys.models.wpc import Wpc, WpcWall
from simsys.static import loading
from simsys.static.limits import at_least, at_most
from simsys.static.strength import GREATEST_WEB_RATIO
from simsys.static.wpc import formulas
from simsys.static.wpc.walls import flange_load, missing_keys
from simsys.units import KILO

_LEAST_BAR_AREA_MM2 = 25.0  # below one 6 mm bar
_AXIAL_EXCESS = 1.1  # leaves room for the floor loads of long-term design, which exceed the seismic ones


def cautions(building: Building, wpc: Wpc, *, second: bool) -> Iterator[str]:
    """`second` says whether the second level was computed."""
    walls = [wall for wall in wpc.wall if formulas.is_bearing_wall(wall.length_mm)]
    if short := _names(wall for wall in wpc.wall if not formulas.is_bearing_wall(wall.length_mm)):
        yield f"walls shorter than 450 mm are not counted: {short}."
    strengths = [storey.concrete_N_mm2 or formulas.USUAL_CONCRETE_N_MM2 for storey in building.storey]
    if not at_least(min(strengths), formulas.REFERENCE_CONCRETE_N_MM2):
        yield f"the concrete factor (3.1.6) is meant for 20 N/mm² or more, and is used at {min(strengths):g}."
    if not second:
        return
    storeys: dict[tuple[str, str], set[int]] = {}
    for wall in walls:
        storeys.setdefault((wall.name, wall.direction), set()).update(wall.storey)
    count, height_mm = len(building.storey), 1000 * sum(storey.height_m for storey in building.storey)
    if broken := _names(wall for wall in walls if len(storeys[wall.name, wall.direction]) < count):
        yield (
            "Qmu (3.2.4) assumes walls that run from the ground to the roof. These are not listed, under one "
            f"name, on every storey: {broken}. An irregular layout needs a fuller analysis."
        )
    if long := _names(wall for wall in walls if at_most(height_mm, wall.length_mm)):
        yield f"check the vertical joints of walls as long as the building is high: {long}."
    if dense := _names(
        wall
        for wall in walls
        if not at_most(
            ((wall.horizontal_web_ratio or 0) + (wall.vertical_web_ratio or 0)) / 2, GREATEST_WEB_RATIO
        )
    ):
        yield f"Qsu (3.2.8) is used with a web ratio over 0.012, beyond the tests behind it: {dense}."
    if slight := _names(
        wall
        for wall in walls
        for area in (
            wall.tension_bars_mm2,
            wall.end_tension_bars_mm2,
            wall.vertical_bars_mm2,
            wall.joint_bars_mm2,
        )
        if area and area < _LEAST_BAR_AREA_MM2
    ):
        yield f"bar areas are in mm², but these walls have less than one thin bar: {slight}."
    yield from _overloads(building, [wall for wall in walls if not missing_keys(wall)])


def _overloads(building: Building, walls: list[WpcWall]) -> Iterator[str]:
    """Axial force adds strength, so force that is counted twice errs on the unsafe side."""
    for direction in AXES:
        for storey, weight in enumerate(loading.carried_weights(building), 1):
            floors = len(building.storey) - storey + 1
            axial = sum(
                wall.count
                * (
                    (wall.axial_under(floors) or 0) * KILO
                    + sum(flange_load(each, floors) for each in wall.flange)
                )
                for wall in walls
                if wall.direction == direction and storey in wall.storey
            )
            if not at_most(axial, _AXIAL_EXCESS * weight):
                yield (
                    f"storey {storey}, {direction}: walls and flanges carry {axial / KILO:.0f} kN, but "
                    f"the floors above weigh {weight / KILO:.0f} kN. Check the axial forces and the counts."
                )
                break


def _names(walls: Iterable[WpcWall]) -> str:
    return ", ".join(dict.fromkeys(wall.name for wall in walls))
