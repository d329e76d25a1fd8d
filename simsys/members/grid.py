"""The listed members of one direction, placed in plan and joined where they meet."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from simsys.building.building import AXES, Axis, Building
from simsys.building.members import Beam, Column
from simsys.errors import InputError
from simsys.formulas.strength import UPPER_BOUND_FACTORS
from simsys.members.column_beam import Node, Place, Placed, PlacedBeam, PlacedColumn
from simsys.members.places import in_plan_order, material, overlap, places, refusal, storey_height
from simsys.members.secondary import SecondaryWalls
from simsys.members.wall import PlacedWall, Role
from simsys.members.wall_panels import bearing_walls, panels, whole_wall

MAX_MEMBERS = 20_000


@dataclass(frozen=True)
class Layout:
    """`columns` and `beams` are those that bend freely: not the ones that stand in a bearing wall.

    The plain reading of a building counts only the strength that can be relied on, and gives Qu. The full
    reading counts all that may be there, such as side bars and thin walls, and gives the larger forces.
    A member of one reading is equal, as a key, to the same member of the other.
    """

    building: Building
    axis: Axis
    columns: Sequence[PlacedColumn]
    beams: Sequence[PlacedBeam]
    walls: Sequence[PlacedWall]
    other_walls: Sequence[PlacedWall]  # cast with the structure, but no bearing walls
    slit_walls: Sequence[PlacedWall]
    beam_places: Sequence[Place]  # of all listed beams
    is_full: bool

    @property
    def members(self) -> list[Placed]:
        return [*self.columns, *self.beams, *self.walls]

    @property
    def all_columns(self) -> list[PlacedColumn]:
        return [*self.columns, *(column for wall in self.walls for column in wall.columns)]

    @cached_property
    def columns_at(self) -> Mapping[Node, list[tuple[PlacedColumn, int]]]:
        """The columns at each node, each with the number of its end there."""
        return _ends(self.columns)

    @cached_property
    def beams_at(self) -> Mapping[Node, list[tuple[PlacedBeam, int]]]:
        return _ends(self.beams)

    @cached_property
    def in_walls(self) -> frozenset[Node]:
        """The nodes on the edge of a bearing wall."""
        spans = defaultdict(list)
        for wall in self.walls:
            for floor in (wall.storey - 1, wall.storey):
                spans[floor, wall.line].append(wall)
        return frozenset(
            node
            for node in {*self.columns_at, *self.beams_at}
            if any(wall.start <= node.at <= wall.end for wall in spans[node.floor, node.line])
        )

    @cached_property
    def held(self) -> frozenset[Node]:
        """The nodes that a bearing wall or a fixed base keeps from turning."""
        fixed = self.building.static.column_base == "fixed"
        feet = {node for node in self.columns_at if fixed and node.floor == 0 and node not in self.beams_at}
        return self.in_walls | feet

    @cached_property
    def stacks(self) -> list[list[PlacedWall]]:
        """連層壁: walls that stand on one another, upward."""
        stacks: list[list[PlacedWall]] = []
        for wall in sorted(self.walls, key=lambda wall: (wall.storey, -wall.length)):
            below = (s for s in stacks if s[-1].storey == wall.storey - 1 and overlap(s[-1], wall) > 0)
            stack = max(below, key=lambda stack: overlap(stack[-1], wall), default=None)
            if stack is None:
                stacks.append([wall])
            else:
                stack.append(wall)
        return stacks

    def boundary_beams(self, wall: PlacedWall) -> list[tuple[PlacedBeam, int]]:
        """境界梁: the beams that frame into the head of a wall."""
        nodes = (Node(wall.storey, wall.line, at) for at in (wall.start, wall.end))
        return [end for node in nodes for end in self.beams_at.get(node, ())]

    @cached_property
    def loose_walls(self) -> list[PlacedWall]:
        """Those that are part of no member's section. Only their stiffness counts, in the full reading."""
        return [wall for wall in self.other_walls if wall.role in (Role.INFILL, Role.POST, Role.PARTITION)]

    @cached_property
    def has_doubtful_stiffness(self) -> bool:
        """Whether the full reading is stiffer than the plain one."""
        return bool(self.other_walls) or any(column.in_unlisted_walls for column in self.all_columns)

    @cached_property
    def missing_keys(self) -> tuple[str, ...]:
        """What the members' strengths need and the file does not give."""
        return tuple(dict.fromkeys(key for placed in self.members for key in placed.missing_keys()))

    @cached_property
    def missing_upper_bounds(self) -> tuple[str, ...]:
        """The keys needed for steel whose upper-bound strength the checklist does not give."""
        keys = {
            f"{placed.kind}.upper_bound_factor"
            for placed in (
                *self.all_columns,
                *self.beams,
                *(bay for wall in self.walls for bay in wall.panels),
            )
            for steel in (placed.member.steel_N_mm2, getattr(placed.member, "slab_steel_N_mm2", None))
            if steel and steel not in UPPER_BOUND_FACTORS and not placed.member.upper_bound_factor
        }
        return tuple(sorted(keys))


F = TypeVar("F", PlacedColumn, PlacedBeam)


def _ends(members: Sequence[F]) -> dict[Node, list[tuple[F, int]]]:
    ends: dict[Node, list[tuple[F, int]]] = {}
    for member in members:
        for end, node in enumerate(member.nodes):
            ends.setdefault(node, []).append((member, end))
    return ends


def member_directions(building: Building) -> tuple[Axis, ...]:
    """The directions along which beams or walls are listed."""
    listed = {member.direction for member in (*building.beam, *building.wall)}
    return tuple(axis for axis in AXES if axis in listed)


def _column(
    building: Building, place: Place, entry: Column, beam_depths: Mapping[Node, float], on_centre_lines: bool
) -> PlacedColumn:
    """Storeys run from floor to floor, so a column starts at a floor and ends under the beams above."""
    nodes = Node(place.storey - 1, place.line, place.start), Node(place.storey, place.line, place.start)
    below, above = (beam_depths.get(node, 0.0) for node in nodes)
    sizes = (entry.size_y_mm, entry.size_x_mm) if place.axis == "x" else (entry.size_x_mm, entry.size_y_mm)
    column = PlacedColumn(
        **vars(place),
        member=entry,
        material=material(building, entry, place),
        width=sizes[0],
        depth=sizes[1],
        length=storey_height(building, place),
        rigid=(below / 2, above / 2) if on_centre_lines else (0.0, above),
        nodes=nodes,
    )
    if column.clear <= 0:
        en = "its beams fill the whole storey. Check their depth_mm."
        raise refusal(building, entry, place, en, "梁せいが階高全体を占める。梁の depth_mm を確認すること。")
    return column


def _beam(building: Building, place: Place, entry: Beam, supports: Mapping[int, float]) -> PlacedBeam:
    """`supports` gives, by position on the beam's line and floor, the depth of the column there."""
    axis = place.axis
    for at in (place.start, place.end):
        if at not in supports:
            where = f"{axis} = {at / 1000:g} m"
            en = (
                f"no column or wall end stands at {where} to hold it. List one, or leave secondary beams out."
            )
            ja = f"{where} に支点となる柱・壁端がない。柱を入力するか、小梁であれば除くこと。"
            raise refusal(building, entry, place, en, ja)
    for at in supports:
        if place.start < at < place.end:
            en = f"it passes a column or wall end. Add {at / 1000:g} to its {axis}_m."
            ja = f"途中に柱・壁端がある。{axis}_m に {at / 1000:g} を加えること。"
            raise refusal(building, entry, place, en, ja)
    beam = PlacedBeam(
        **vars(place),
        member=entry,
        material=material(building, entry, place),
        width=entry.width_mm,
        depth=entry.depth_mm,
        length=place.end - place.start,
        rigid=(supports[place.start] / 2, supports[place.end] / 2),
        nodes=(Node(place.storey, place.line, place.start), Node(place.storey, place.line, place.end)),
    )
    if beam.clear <= 0:
        en = f"its columns leave no clear span. Check {axis}_m."
        raise refusal(building, entry, place, en, f"柱を除くと内法スパンがない。{axis}_m を確認すること。")
    return beam


def _free_beams(
    building: Building,
    listed: Sequence[tuple[Place, Beam]],
    columns: Sequence[PlacedColumn],
    walls: Sequence[PlacedWall],
) -> Iterator[PlacedBeam]:
    """Those that do not lie along the head or foot of a bearing wall."""
    supports: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
    edges: dict[tuple[int, int], list[PlacedWall]] = defaultdict(list)
    for wall in walls:
        for floor in (wall.storey - 1, wall.storey):
            edges[floor, wall.line].append(wall)
            supports[floor, wall.line] |= {wall.start: 0.0, wall.end: 0.0}
    for each in reversed(columns):  # so that at a floor the column below it wins
        for node in each.nodes:
            supports[node.floor, node.line][node.at] = each.depth
    for place, beam in listed:
        if not any(
            wall.start <= place.start and place.end <= wall.end for wall in edges[place.storey, place.line]
        ):
            yield _beam(building, place, beam, supports[place.storey, place.line])


def _refuse_floating(
    building: Building, columns: Sequence[PlacedColumn], walls: Sequence[PlacedWall]
) -> None:
    """A storey with nothing listed is unfinished, and is reported as missing input instead."""
    below: dict[tuple[int, int], list[Placed]] = defaultdict(list)
    for each in (*columns, *walls):
        below[each.storey + 1, each.line].append(each)
    listed = {storey for storey, _ in below}
    for each in (*columns, *walls):
        under = below.get((each.storey, each.line), [])
        stands = all(any(o.start <= at <= o.end for o in under) for at in (each.start, each.end))
        if each.storey in listed and not stands and not any(overlap(o, each) > 0 for o in under):
            en = "no column or wall stands under it. Check its position, or list what carries it."
            ja = "直下に柱・壁がない。位置を確認するか、支持する部材を入力すること。"
            raise refusal(building, each.member, each, en, ja)


def lay_out(
    building: Building, axis: Axis, *, is_full: bool = False, is_stated_frame: bool = False
) -> Layout:
    """Place the listed members for load along `axis`. Refuses members that collide or hang free.

    In a frame with stated skeletons the storeys run between the beams' axes, and each wall is a bearing wall.
    """
    entries = (*building.column, *building.beam, *building.wall)
    if sum(len(each.storey) * len(each.x_m) * len(each.y_m) for each in entries) > MAX_MEMBERS:
        raise InputError(
            f"{building.name}: more than {MAX_MEMBERS:,} members are listed. List fewer.",
            f"{building.name}：部材が {MAX_MEMBERS:,} 本を超える。減らすこと。",
        )
    beam_places = list(places(building, axis, building.beam))
    beam_depths: dict[Node, float] = defaultdict(float)
    beams_on_lines: dict[tuple[int, int], list[tuple[Place, Beam]]] = defaultdict(list)
    for place, beam in beam_places:
        beams_on_lines[place.storey, place.line].append((place, beam))
        for at in (place.start, place.end):
            node = Node(place.storey, place.line, at)
            beam_depths[node] = max(beam_depths[node], beam.depth_mm)

    by_storey: dict[int, list[PlacedColumn]] = defaultdict(list)
    for place, column in places(building, axis, building.column):
        by_storey[place.storey].append(_column(building, place, column, beam_depths, is_stated_frame))
    bays = []
    for place, wall in places(building, axis, building.wall):
        if is_stated_frame:
            bays.append(whole_wall(building, place, wall, by_storey[place.storey], beams_on_lines))
        else:
            bays += panels(building, place, wall, by_storey[place.storey], beams_on_lines)
    others = [bay for bay in bays if bay.role not in (Role.BEARING, Role.SLIT)]
    secondary = SecondaryWalls(building, others, is_full)
    walled = {each: secondary.column(each) for storey in by_storey.values() for each in storey}
    columns = sorted(walled.values(), key=in_plan_order)
    walls = [replace(bay, columns=tuple(map(walled.__getitem__, bay.columns))) for bay in bays]
    walls = sorted(walls, key=in_plan_order) if is_stated_frame else bearing_walls(building, walls)
    beams = [secondary.beam(each) for each in _free_beams(building, beam_places, columns, walls)]
    _refuse_floating(building, columns, walls)
    in_walls = {column for wall in walls for column in wall.columns}
    return Layout(
        building,
        axis,
        columns=[column for column in columns if column not in in_walls],
        beams=sorted(beams, key=in_plan_order),
        walls=walls,
        other_walls=others,
        slit_walls=[bay for bay in bays if bay.role is Role.SLIT],
        beam_places=[place for place, _ in beam_places],
        is_full=is_full,
    )
