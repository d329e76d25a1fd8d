"""Member forces at the collapse mechanism, by nodal distribution (節点振り分け法). In N and mm.

At each node the weaker side, beams or columns, hinges. Columns share the beams' moment equally as far
as their strength goes; beams share the columns' by strength. Axial forces follow from the beams' shears.
A stack of walls takes shears of the Ai shape until a storey of it yields, helped by its boundary beams.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from simsys.building.building import Building
from simsys.errors import InputError
from simsys.formulas import loading
from simsys.formulas.loading import Array
from simsys.formulas.tolerance import at_least
from simsys.members.column_beam import ColumnOrBeam, Forces, Node, Placed, PlacedBeam, PlacedColumn
from simsys.members.elastic import stack_shears
from simsys.members.grid import Layout
from simsys.members.wall import PlacedWall

SENSES = (1, -1)
_MAX_PASSES = 2000
_SETTLED = 1e-11
_YIELDED = 1e-7  # a moment this close to the strength is a hinge


@dataclass(frozen=True)
class Mechanism:
    """The forces of every member of a `Layout` under load of the Ai shape in one sense."""

    sense: int
    forces: Mapping[Placed, Forces]
    is_settled: bool = True  # else the frame's pushover found none, and these forces only stand in


@dataclass(frozen=True)
class HingeMoments:
    """The moments at which members give way; those of columns and walls depend on their axial force."""

    beam: Callable[[PlacedBeam], tuple[float, float]]
    column: Callable[[PlacedColumn, float], tuple[float, float]]
    wall: Callable[[PlacedWall, float], float]

    def ends(self, placed: Placed, axial: float) -> tuple[float, float]:
        if isinstance(placed, PlacedBeam):
            return self.beam(placed)
        if isinstance(placed, PlacedWall):
            return (self.wall(placed, axial),) * 2
        assert isinstance(placed, PlacedColumn)
        return self.column(placed, axial)


def strengths_in(sense: int, upper: bool = False) -> HingeMoments:
    """For load in `sense`, +1 or -1. Unless with upper-bound steel, a beam ends at its shear strength."""

    def of_beam(beam: PlacedBeam) -> tuple[float, float]:
        first, second = beam.moments(sense, upper)
        spare = max(0.0, beam.shear_strength - beam.gravity_shear)
        scale = 1.0 if upper else min(1.0, spare * beam.clear / (first + second))
        return first * scale, second * scale

    return HingeMoments(
        cache(of_beam),
        lambda column, axial: column.moments(sense, axial, upper),
        lambda wall, axial: wall.moment(sense, axial, upper),
    )


def nodal_mechanism(layout: Layout, sense: int, upper: bool = False) -> Mechanism:
    """The mechanism for load in `sense`, +1 or -1; with `upper`, that of the mechanism guarantee."""
    return Mechanism(sense, distribute(layout, sense, strengths_in(sense, upper)))


def cracking_forces(layout: Layout) -> Mapping[Placed, Forces]:
    """The same distribution with each member's flexural cracking moment for its strength."""
    cracking = HingeMoments(
        lambda beam: (beam.cracking_moment, beam.cracking_moment),
        lambda column, _: (
            column.cracking_moment * (not column.pinned[0]),
            column.cracking_moment * (not column.pinned[1]),
        ),
        lambda wall, _: wall.cracking_moment,
    )
    return distribute(layout, 1, cracking)


def _foot_moments(shears: Sequence[float], heights: Sequence[float]) -> list[float]:
    return loading.carried(np.multiply(shears, heights)).tolist()


def shear_spans(building: Building, stack: Sequence[PlacedWall]) -> list[float]:
    """M/Q at the foot of each wall of a stack: as stated, or else that of a free cantilever."""
    shears = stack_shears(building, stack)
    moments = _foot_moments(shears, [wall.height for wall in stack])
    return [
        wall.member.shear_span_m * 1000 if wall.member.shear_span_m else moment / shear
        for wall, shear, moment in zip(stack, shears, moments, strict=True)
    ]


class _Frame:
    """The columns, then the beams, as arrays by member and end. Values at nodes are by floor and place."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.count = layout, len(layout.columns)
        self.members: list[ColumnOrBeam] = [*layout.columns, *layout.beams]
        self.index = {member: number for number, member in enumerate(self.members)}
        spots = {(each.line, at) for each in layout.members for at in (each.start, each.end)}
        self.places = {spot: number for number, spot in enumerate(sorted(spots))}
        self.shape = len(layout.building.storey) + 1, len(spots)
        nodes = [node for member in self.members for node in member.nodes]
        self.nodes = np.array([self.number(node) for node in nodes], dtype=int).reshape(-1, 2)
        self.held = np.array([node in layout.held for node in nodes], dtype=bool).reshape(-1, 2)
        self.rigid = np.array([member.rigid for member in self.members]).reshape(-1, 2)
        self.lengths = np.array([member.length for member in self.members])
        self.long_term = np.array([column.long_term_axial for column in layout.columns])

    def number(self, node: Node) -> int:
        return node.floor * self.shape[1] + self.places[node.line, node.at]

    def at_nodes(self, members: slice, values: Array) -> Array:
        """The sum at each node of a value at each end of these members."""
        size = self.shape[0] * self.shape[1]
        return np.bincount(self.nodes[members].ravel(), values.ravel(), size).astype(float)

    def share(self, limits: Array) -> Array:
        """The moment of each end at its node, given what it can take there."""
        columns, beams = slice(self.count), slice(self.count, None)
        of_columns, of_beams = (self.at_nodes(side, limits[side])[self.nodes] for side in (columns, beams))
        total = np.minimum(of_columns, of_beams)
        moments = total * limits / np.where(of_beams > 0, of_beams, 1.0)
        moments[columns] = np.minimum(limits, np.maximum(total / 2, total - (of_columns - limits)))[columns]
        return np.where(self.held, limits, moments)

    def carried_down(self, pressed: Array) -> Array:
        """Just under each node, the sum of what is put in at it and above it."""
        return np.cumsum(pressed.reshape(self.shape)[::-1], axis=0)[::-1].ravel()


def distribute(layout: Layout, sense: int, strengths: HingeMoments) -> dict[Placed, Forces]:
    """Repeats the sharing until axial forces and shears, which take face moments to the nodes, settle."""
    frame = _Frame(layout)
    count, stacks = frame.count, [_Stack(frame, walls) for walls in layout.stacks]
    faces = np.array([(0.0, 0.0)] * count + [strengths.beam(beam) for beam in layout.beams]).reshape(-1, 2)
    shears, axial = np.zeros(len(faces)), frame.long_term
    used = np.full(count, np.nan)  # the axial forces that `faces` belong to
    on_columns = [stack for stack in stacks if stack.walls[0].storey > 1]

    for number_of_pass in range(_MAX_PASSES):
        for number in np.flatnonzero(~np.isclose(used, axial, rtol=_SETTLED, atol=0)).tolist():
            used[number] = axial[number]
            faces[number] = strengths.column(layout.columns[number], float(axial[number]))
        moments = frame.share(faces + shears[:, None] * frame.rigid)
        before, shears = np.concatenate([shears, axial]), moments.sum(axis=1) / frame.lengths
        pressed = frame.at_nodes(slice(count, None), np.outer(shears[count:], (-sense, sense)))
        change, forces = frame.carried_down(pressed), dict[Placed, Forces]()
        for stack in stacks:
            forces |= stack.forces(strengths, moments, shears, change)
        if on_columns:
            pressed = _overturning_on_columns(frame, sense, on_columns, forces, shears, moments)
            change += frame.carried_down(pressed)
        found = frame.long_term + change[frame.nodes[:count, 1]]
        # Columns under a wall lose strength as it presses them, and then press less: go part of the way.
        # Passes that still swing go less and less of it.
        axial = axial + (0.3 if on_columns else 1.0) / (1 + number_of_pass // 200) * (found - axial)
        after = np.concatenate([shears, axial])
        if np.abs(after - before).max(initial=0) <= _SETTLED * np.abs(after).max(initial=0):
            break
    else:
        raise InputError(
            f"{layout.building.name}: the members along {layout.axis} reach no steady mechanism. "
            "Check the columns' axial_kN against their size. List wing walls that meet as one wall.",
            f"{layout.building.name}：{layout.axis} 方向の崩壊メカニズムが定まらない。"
            "柱の axial_kN が断面に見合うか確認すること。突き合うそで壁は 1 枚の壁として入力すること。",
        )

    at_faces = moments - shears[:, None] * frame.rigid
    hinges = (at_faces >= faces * (1 - _YIELDED)).tolist()
    axial_forces = [*axial.tolist(), *(0.0 for _ in layout.beams)]
    for member, force, shear, ends, hinged in zip(
        frame.members, axial_forces, shears.tolist(), at_faces.tolist(), hinges, strict=True
    ):
        forces[member] = Forces(force, shear, tuple(ends), tuple(hinged))
    return forces


class _Stack:
    """Walls that stand on one another, under shears of the Ai shape."""

    def __init__(self, frame: _Frame, walls: Sequence[PlacedWall]) -> None:
        layout, self.walls = frame.layout, walls
        self.shape = np.array(stack_shears(layout.building, walls))
        self.overturning = self.shape * shear_spans(layout.building, walls)
        self.heads = [[frame.number(Node(w.storey, w.line, at)) for at in (w.start, w.end)] for w in walls]
        self.beams = [[(frame.index[beam], end) for beam, end in layout.boundary_beams(w)] for w in walls]
        self.long_term = np.array([wall.long_term_axial for wall in walls])

    def forces(
        self, strengths: HingeMoments, moments: Array, shears: Array, change: Array
    ) -> dict[Placed, Forces]:
        axial = (self.long_term + change[self.heads].sum(axis=1)).tolist()
        restraint = [
            sum(moments[beam, end] + shears[beam] * wall.length / 2 for beam, end in beams)
            for wall, beams in zip(self.walls, self.beams, strict=True)
        ]
        # A stated shear span is the wall's own, and so already allows for its boundary beams.
        helped = loading.carried(restraint) * [wall.member.shear_span_m is None for wall in self.walls]
        factors = (helped + list(map(strengths.wall, self.walls, axial))) / self.overturning
        factor, forces = float(factors.min()), dict[Placed, Forces]()
        for number, wall in enumerate(self.walls):
            shear = factor * float(self.shape[number])
            foot = float(factor * self.overturning[number] - helped[number])
            hinges = at_least(factor, float(factors[number])), False
            forces[wall] = Forces(axial[number], shear, (foot, shear * wall.height - foot), hinges)
        return forces


def _overturning_on_columns(
    frame: _Frame,
    sense: int,
    stacks: Sequence[_Stack],
    walls: Mapping[Placed, Forces],
    shears: Array,
    moments: Array,
) -> Array:
    """At the nodes under the ends of walls that stop above the ground (ピロティ), the axial force put in.

    Their couple balances the wall's moment, as far as the storey below can deliver it under shears of
    the Ai shape, and the moments of the columns' heads. It ends at what the column in tension can hold.
    """
    layout, pressed = frame.layout, np.zeros(frame.shape).ravel()
    shape = loading.ai_shears(layout.building).tolist()
    overturning = _foot_moments(shape, [storey.height_m * 1000 for storey in layout.building.storey])
    feet = {stack.walls[0]: max(0.0, walls[stack.walls[0]].moments[0]) for stack in stacks}
    column_storeys = frame.nodes[: frame.count, 1] // frame.shape[1]
    for wall, moment in feet.items():
        below = wall.storey - 1
        shear = shears[: frame.count][column_storeys == below].sum()
        shear += sum(each.shear for other, each in walls.items() if other.storey == below)
        delivered = shear / shape[below - 1] * overturning[below]
        wanted = sum(each for other, each in feet.items() if other.storey == wall.storey)
        under = (node for node in layout.in_walls if node[:2] == (below, wall.line))
        heads = sum(
            moments[frame.index[column], 1]
            for node in under
            for column, end in layout.columns_at.get(node, ())
            if end == 1 and wall.start <= node.at <= wall.end
        )
        force = (moment * min(1.0, delivered / wanted if wanted else 0) + heads) / wall.length
        pulled, pushed = (Node(below, wall.line, at) for at in (wall.start, wall.end)[::sense])
        for column, _ in layout.columns_at.get(pulled, ()):
            force = min(force, column.long_term_axial + column.all_bars_force())
        pressed[frame.number(pulled)] -= force
        pressed[frame.number(pushed)] += force
    return pressed
