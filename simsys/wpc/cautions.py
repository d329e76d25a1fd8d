"""Where a WPC building lies outside what the guideline's formulas assume."""

from collections.abc import Iterable, Iterator

from simsys.building.building import AXES, Building
from simsys.building.wpc_keys import Wpc, WpcWall
from simsys.formulas import loading
from simsys.formulas.strength import GREATEST_WEB_RATIO
from simsys.formulas.tolerance import at_least, at_most
from simsys.language import Text
from simsys.units import KILO
from simsys.wpc import formulas
from simsys.wpc.walls import flange_load, missing_keys

_LEAST_BAR_AREA_MM2 = 25.0  # below one 6 mm bar
_AXIAL_EXCESS = 1.1  # leaves room for the floor loads of long-term design, which exceed the seismic ones


def broken_walls(building: Building, wpc: Wpc) -> list[WpcWall]:
    """3.2 commentary (1): the bearing walls that do not run from the ground to the roof under one name."""
    walls = [wall for wall in wpc.wall if formulas.is_bearing_wall(wall.length_mm)]
    storeys: dict[tuple[str, str], set[int]] = {}
    for wall in walls:
        storeys.setdefault((wall.name, wall.direction), set()).update(wall.storey)
    return [wall for wall in walls if len(storeys[wall.name, wall.direction]) < len(building.storey)]


def cautions(building: Building, wpc: Wpc, *, second: bool) -> Iterator[Text]:
    """`second` says whether the second level was computed."""
    walls = [wall for wall in wpc.wall if formulas.is_bearing_wall(wall.length_mm)]
    if short := names(wall for wall in wpc.wall if not formulas.is_bearing_wall(wall.length_mm)):
        yield Text(
            f"walls shorter than 450 mm are not counted: {short}.",
            f"長さ 450 mm 未満の壁は算入していない（{short}）。",
        )
    weakest = min(storey.concrete_N_mm2 or formulas.USUAL_CONCRETE_N_MM2 for storey in building.storey)
    if not at_least(weakest, formulas.REFERENCE_CONCRETE_N_MM2):
        yield Text(
            f"the concrete factor (3.1.6) is meant for 20 N/mm² or more. At {weakest:g}, σB/20 is taken.",
            f"強度補正係数 (3.1.6) 式は 20 N/mm² 以上が対象のため、{weakest:g} N/mm² では σB/20 とした。",
        )
    if not second:
        return
    if broken := names(broken_walls(building, wpc)):
        yield Text(
            "Qmu (3.2.4) assumes walls that run from the ground to the roof. These are not listed, under one "
            f"name, on every storey: {broken}. An irregular layout needs a fuller analysis.",
            f"Qmu (3.2.4) 式は 1 層から最上層まで連続する耐力壁を前提とするが、{broken} は同じ符号で全層に"
            "入力されていない。不整形な壁配置には、より詳細な解析が必要である。",
        )
    height_mm = 1000 * sum(storey.height_m for storey in building.storey)
    if long := names(wall for wall in walls if at_most(height_mm, wall.length_mm)):
        yield Text(
            f"check the vertical joints of walls as long as the building is high: {long}.",
            f"長さが建物高さ以上の壁は、鉛直接合部の検討が必要である（{long}）。",
        )
    if dense := names(
        wall
        for wall in walls
        if not at_most(
            ((wall.horizontal_web_ratio or 0) + (wall.vertical_web_ratio or 0)) / 2, GREATEST_WEB_RATIO
        )
    ):
        yield Text(
            f"in Qsu (3.2.8), a web ratio over 0.012 counts as 0.012: {dense}.",
            f"Qsu (3.2.8) 式のせん断補強筋比は 0.012 までを算入した（{dense}）。",
        )
    if slight := names(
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
        yield Text(
            f"bar areas are in mm², but these walls have less than one thin bar: {slight}.",
            f"鉄筋の断面積が細径鉄筋 1 本分に満たない（{slight}）。単位は mm² である。",
        )
    yield from _overloads(building, [wall for wall in walls if not missing_keys(wall)])


def _overloads(building: Building, walls: list[WpcWall]) -> Iterator[Text]:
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
                yield Text(
                    f"storey {storey}, {direction}: walls and flanges carry {axial / KILO:.0f} kN, but "
                    f"the floors above weigh {weight / KILO:.0f} kN. Check the axial forces and the counts.",
                    f"{direction} 方向 {storey} 層：耐力壁と直交壁の負担軸力の和 {axial / KILO:.0f} kN が、"
                    f"支える重量 {weight / KILO:.0f} kN を上回る。軸力と枚数を確認する。",
                )
                break


def names(walls: Iterable[WpcWall]) -> str:
    return ", ".join(dict.fromkeys(wall.name for wall in walls))
