"""The listed members of one direction, placed in plan and joined where they meet."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from typing import TypeVar

from simsys.building.building import AXES, Axis, Building
from simsys.building.members import Beam, Column, LineMember, Member, Wall
from simsys.errors import InputError
from simsys.formulas import stiffness
from simsys.formulas.strength import UPPER_BOUND_FACTORS
from simsys.members.column_beam import Material, Node, Place, Placed, PlacedBeam, PlacedColumn
from simsys.members.wall import PlacedWall

MAX_MEMBERS = 20_000
M = TypeVar("M", bound=Member)


@dataclass(frozen=True)
class Layout:
    """`columns` and `beams` are those that bend freely: not the ones that stand in a bearing wall."""

    building: Building
    axis: Axis
    columns: Sequence[PlacedColumn]
    beams: Sequence[PlacedBeam]
    walls: Sequence[PlacedWall]
    other_walls: Sequence[PlacedWall]  # counted as area, but not as stiffness or strength
    beam_places: Sequence[Place]  # of all listed beams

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
        """The nodes that a bearing wall, a spandrel wall or a fixed base keeps from turning."""
        fixed = self.building.static.column_base == "fixed"
        feet = {node for node in self.columns_at if fixed and node.floor == 0 and node not in self.beams_at}
        return self.in_walls | feet | {node for each in self.columns if each.spandrels for node in each.nodes}

    @cached_property
    def stacks(self) -> list[list[PlacedWall]]:
        """連層壁: walls that stand on one another, upward."""
        stacks: list[list[PlacedWall]] = []
        for wall in sorted(self.walls, key=lambda wall: (wall.storey, -wall.length)):
            below = (s for s in stacks if s[-1].storey == wall.storey - 1 and _overlap(s[-1], wall) > 0)
            stack = max(below, key=lambda stack: _overlap(stack[-1], wall), default=None)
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
    def missing_keys(self) -> tuple[str, ...]:
        """What the members' strengths need and the file does not give."""
        return tuple(dict.fromkeys(key for placed in self.members for key in placed.missing_keys()))

    @cached_property
    def missing_upper_bounds(self) -> tuple[str, ...]:
        """The keys needed for steel whose upper-bound strength the checklist does not give."""
        keys = {
            f"{placed.kind}.upper_bound_factor"
            for placed in (*self.all_columns, *self.beams, *self.walls)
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


def _overlap(first: Place, second: Place) -> int:
    return min(first.end, second.end) - max(first.start, second.start) if first.line == second.line else -1


def member_directions(building: Building) -> tuple[Axis, ...]:
    """The directions along which beams or walls are listed."""
    listed = {member.direction for member in (*building.beam, *building.wall)}
    return tuple(axis for axis in AXES if axis in listed)


def _refusal(building: Building, member: Member, place: Place, problem: str) -> InputError:
    x, y = place.position_m
    where = f"{type(member).__name__.lower()} '{member.name}', storey {place.storey}, at ({x:g}, {y:g})"
    return InputError(f"{building.name}: {where}: {problem}")


def _places(building: Building, axis: Axis, entries: Sequence[M]) -> Iterator[tuple[Place, M]]:
    """Every place that the entries name, in whole mm, so that positions meet exactly."""
    taken: dict[tuple[int, int], list[tuple[Place, M]]] = defaultdict(list)
    for entry in entries:
        along, lines = (entry.x_m, entry.y_m) if axis == "x" else (entry.y_m, entry.x_m)
        if isinstance(entry, LineMember) and entry.direction != axis:
            continue
        spans = pairwise(along) if isinstance(entry, LineMember) else zip(along, along, strict=True)
        for storey, line, (start, end) in product(entry.storey, lines, spans):
            place = Place(axis, storey, round(line * 1000), round(start * 1000), round(end * 1000))
            lowest, top = (0 if isinstance(entry, Beam) else 1), len(building.storey)
            if not lowest <= storey <= top:
                raise _refusal(building, entry, place, f"no such storey. Give {lowest} to {top}.")
            for other_place, other in taken[storey, place.line]:
                if other_place == place or _overlap(other_place, place) > 0:
                    raise _refusal(building, entry, place, f"'{other.name}' is already there. Remove one.")
            taken[storey, place.line].append((place, entry))
            yield place, entry


def _material(building: Building, storey_number: int) -> Material:
    storey = building.storey[max(storey_number, 1) - 1]
    fc = storey.concrete_N_mm2 or 0.0
    return Material(fc, storey.young_N_mm2 or stiffness.concrete_young(fc), building.static)


def _height(building: Building, place: Place) -> float:
    return building.storey[place.storey - 1].height_m * 1000


def _column(
    building: Building, place: Place, entry: Column, beam_depths: Mapping[Node, float]
) -> PlacedColumn:
    nodes = Node(place.storey - 1, place.line, place.start), Node(place.storey, place.line, place.start)
    height = _height(building, place)
    foot, head = (beam_depths.get(node, 0.0) / 2 for node in nodes)
    between_beams, stated = height - foot - head, getattr(entry, f"clear_height_{place.axis}_m")
    spandrels = between_beams - stated * 1000 if stated else 0.0
    if between_beams <= 0:
        raise _refusal(building, entry, place, "its beams fill the whole storey. Check their depth_mm.")
    if spandrels < -0.5:
        problem = f"clear_height_{place.axis}_m exceeds the {between_beams / 1000:g} m between its beams."
        raise _refusal(building, entry, place, f"{problem} Give it only where walls shorten the column.")
    spandrels = spandrels if spandrels > 0.5 else 0.0
    sizes = (entry.size_y_mm, entry.size_x_mm) if place.axis == "x" else (entry.size_x_mm, entry.size_y_mm)
    return PlacedColumn(
        **vars(place),
        member=entry,
        material=_material(building, place.storey),
        width=sizes[0],
        depth=sizes[1],
        length=height,
        rigid=(foot + spandrels / 2, head + spandrels / 2),
        nodes=nodes,
        spandrels=spandrels,
    )


def _wall(building: Building, place: Place, entry: Wall, on_line: Sequence[PlacedColumn]) -> PlacedWall:
    inside = sorted((c for c in on_line if place.start <= c.start <= place.end), key=lambda c: c.start)
    wall = PlacedWall(
        **vars(place),
        member=entry,
        material=_material(building, place.storey),
        height=_height(building, place),
        columns=tuple(inside),
    )
    if wall.panel_area <= 0 or wall.opening.height_ratio >= 1:
        problem = "its columns and opening leave no wall. Check its ends and the opening's size."
        raise _refusal(building, entry, place, problem)
    if wall.is_bearing and len(wall.end_columns) == 1:
        problem = 'it has a column at one end only. List the other column, or give kind = "wing".'
        raise _refusal(building, entry, place, problem)
    return wall


def _beam(building: Building, place: Place, entry: Beam, supports: Mapping[int, float]) -> PlacedBeam:
    """`supports` gives, by position on the beam's line and floor, the depth of the column there."""
    for at in (place.start, place.end):
        if at not in supports:
            problem = f"no column or wall end stands at {place.axis} = {at / 1000:g} m to hold it."
            raise _refusal(building, entry, place, f"{problem} List one, or leave secondary beams out.")
    for at in supports:
        if place.start < at < place.end:
            problem = f"it passes a column or wall end. Add {at / 1000:g} to its {place.axis}_m."
            raise _refusal(building, entry, place, problem)
    beam = PlacedBeam(
        **vars(place),
        member=entry,
        material=_material(building, place.storey),
        width=entry.width_mm,
        depth=entry.depth_mm,
        length=place.end - place.start,
        rigid=(supports[place.start] / 2, supports[place.end] / 2),
        nodes=(Node(place.storey, place.line, place.start), Node(place.storey, place.line, place.end)),
    )
    if beam.clear <= 0:
        raise _refusal(building, entry, place, f"its columns leave no clear span. Check {place.axis}_m.")
    return beam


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
        if each.storey in listed and not stands and not any(_overlap(o, each) > 0 for o in under):
            problem = "no column or wall stands under it. Check its position, or list what carries it."
            raise _refusal(building, each.member, each, problem)


def lay_out(building: Building, axis: Axis) -> Layout:
    """Place the listed members for load along `axis`. Refuses members that collide or hang free."""
    entries = (*building.column, *building.beam, *building.wall)
    if sum(len(each.storey) * len(each.x_m) * len(each.y_m) for each in entries) > MAX_MEMBERS:
        raise InputError(f"{building.name}: more than {MAX_MEMBERS:,} members are listed. List fewer.")
    beam_places = list(_places(building, axis, building.beam))
    beam_depths: dict[Node, float] = defaultdict(float)
    for place, beam in beam_places:
        for at in (place.start, place.end):
            node = Node(place.storey, place.line, at)
            beam_depths[node] = max(beam_depths[node], beam.depth_mm)

    on_line: dict[tuple[int, int], list[PlacedColumn]] = defaultdict(list)
    for place, column in _places(building, axis, building.column):
        on_line[place.storey, place.line].append(_column(building, place, column, beam_depths))
    columns = sorted((c for line in on_line.values() for c in line), key=_order)
    walls = [
        _wall(building, place, wall, on_line[place.storey, place.line])
        for place, wall in _places(building, axis, building.wall)
    ]
    bearing = sorted((wall for wall in walls if wall.is_bearing), key=_order)

    supports: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
    walls_by_floor: dict[tuple[int, int], list[PlacedWall]] = defaultdict(list)
    for wall in bearing:
        for other in walls_by_floor[wall.storey, wall.line]:
            if other.storey == wall.storey and _overlap(other, wall) == 0:
                problem = f"it meets '{other.member.name}' end to end. List them as one wall."
                raise _refusal(building, wall.member, wall, problem)
        for floor in (wall.storey - 1, wall.storey):
            walls_by_floor[floor, wall.line].append(wall)
            supports[floor, wall.line] |= {wall.start: 0.0, wall.end: 0.0}
    for each in reversed(columns):  # so that at a floor the column below it wins
        for node in each.nodes:
            supports[node.floor, node.line][node.at] = each.depth
    beams = [
        _beam(building, place, beam, supports[place.storey, place.line])
        for place, beam in beam_places
        if not any(
            wall.start <= place.start and place.end <= wall.end
            for wall in walls_by_floor[place.storey, place.line]
        )
    ]
    _refuse_floating(building, columns, bearing)
    in_walls = {column for wall in bearing for column in wall.columns}
    return Layout(
        building,
        axis,
        columns=[column for column in columns if column not in in_walls],
        beams=sorted(beams, key=_order),
        walls=bearing,
        other_walls=[wall for wall in walls if not wall.is_bearing],
        beam_places=[place for place, _ in beam_places],
    )


def _order(place: Place) -> tuple[int, int, int]:
    return place.storey, place.line, place.start
