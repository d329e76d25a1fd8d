"""The sections that count in the wall and column quantities (routes text 5.2(1)①, 6.7(1)①), in mm2."""

from typing import NamedTuple

from simsys.checks.analysis import MemberAnalysis
from simsys.checks.missing import Value, stated
from simsys.formulas import detailing
from simsys.members.grid import Layout
from simsys.members.wall import PlacedWall, Role


class ListedAreas(NamedTuple):
    """Named as the keys that state them."""

    wall_area_mm2: float
    column_area_mm2: float
    other_wall_area_mm2: float


class Areas(NamedTuple):
    walls: Value  # Aw
    columns: Value
    others: float  # of walls in Ac


def counts_in_aw(wall: PlacedWall) -> bool:
    """What remains around a large opening does not, as the lengths of its parts are seldom known."""
    if wall.role is Role.BEARING and wall.end_columns:
        return True
    is_meant = wall.role is Role.BEARING or (wall.role is Role.WING and wall.member.kind != "non-bearing")
    return is_meant and detailing.counts_in_aw(wall.thickness, wall.solid_length, wall.clear_height)


def _counts_in_ac(wall: PlacedWall) -> bool:
    if wall.member.is_part_height or counts_in_aw(wall):
        return False
    return detailing.counts_in_ac(wall.thickness, wall.solid_length, on_column=bool(wall.columns))


def listed_areas(layout: Layout, number: int) -> ListedAreas:
    walls = [wall for wall in (*layout.walls, *layout.other_walls) if wall.storey == number]
    return ListedAreas(
        sum(wall.panel_area for wall in walls if counts_in_aw(wall)),
        sum(each.width * each.depth for each in layout.all_columns if each.storey == number),
        sum(wall.panel_area for wall in walls if _counts_in_ac(wall)),
    )


def storey_areas(analysis: MemberAnalysis, number: int) -> Areas:
    """A stated area stands in for the listed one, but may not exceed it once the members are all there."""
    own, listed = (
        analysis.building.storey[number - 1].direction(analysis.axis),
        listed_areas(analysis.layout, number),
    )

    def area(key: str, as_stated: float | None, of_members: float) -> Value:
        if as_stated is None:
            return stated(of_members if any(listed) else None, f"storey.{analysis.axis}.{key}")
        return Value(as_stated if analysis.missing_stiffness else min(as_stated, of_members))

    return Areas(
        area("wall_area_mm2", own.wall_area_mm2, listed.wall_area_mm2),
        area("column_area_mm2", own.column_area_mm2, listed.column_area_mm2),
        listed.other_wall_area_mm2 if own.other_wall_area_mm2 is None else own.other_wall_area_mm2,
    )


def storey_concrete(analysis: MemberAnalysis, number: int) -> Value:
    """Fc for the factor alpha: the weakest among the storey's columns and walls."""
    layout = analysis.layout
    listed = [each.material.fc for each in (*layout.all_columns, *layout.walls) if each.storey == number]
    weakest = min(listed, default=analysis.building.storey[number - 1].concrete_N_mm2)
    return stated(weakest or None, "storey.concrete_N_mm2")
