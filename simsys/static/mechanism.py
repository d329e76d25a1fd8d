"""Member forces at the collapse mechanism, by nodal distribution (節点振り分け法). In N and mm.

At each node the weaker side, beams or columns, hinges. Columns share the beams' moment equally as far
as their strength goes; beams share the columns' by strength. Axial forces follow from the beams' shears.
A stack of walls takes shears of the Ai shape until a storey of it yields, helped by its boundary beams.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from simsys.errors import InputError
from simsys.static import loading
from simsys.static.elastic import stack_shears
from simsys.static.layout import Layout
from simsys.static.limits import at_least
from simsys.static.placed import FrameMember, Node, Placed, PlacedBeam, PlacedColumn, PlacedWall

_MOST_PASSES = 2000
_SETTLED = 1e-13


@dataclass(frozen=True)
class Forces:
    """One member at the mechanism. Any analysis that yields these can feed the check."""

    axial: float  # with the long-term part; compression positive
    shear: float  # QM: the seismic part alone
    moments: tuple[float, float]  # at the faces of its ends
    hinges: tuple[bool, bool]


@dataclass(frozen=True)
class Mechanism:
    """The forces of every member of a `Layout` under load of the Ai shape in one sense."""

    sense: int
    forces: Mapping[Placed, Forces]
    guarantee: Mapping[Placed, Forces] | None  # again, with upper-bound steel, at the safety drift


@dataclass(frozen=True)
class _Strengths:
    """The moments at which members give way; those of columns and walls depend on their axial force."""

    beam: Callable[[PlacedBeam], tuple[float, float]]
    column: Callable[[PlacedColumn, float], float]
    wall: Callable[[PlacedWall, float], float]


def nodal_mechanism(layout: Layout, sense: int) -> Mechanism:
    """The mechanism for load in `sense`, +1 or -1. A beam takes no more than its shear strength."""

    def limited(beam: PlacedBeam) -> tuple[float, float]:
        first, second = beam.moments(sense)
        spare = max(0.0, beam.shear_strength() - beam.gravity_shear)
        scale = min(1.0, spare * beam.clear / (first + second))
        return first * scale, second * scale

    reliable = _Strengths(limited, PlacedColumn.moment, lambda wall, axial: wall.moment(sense, axial))
    upper = _Strengths(
        lambda beam: beam.moments(sense, upper=True),
        lambda column, axial: column.moment(axial, upper=True),
        lambda wall, axial: wall.moment(sense, axial, upper=True),
    )
    guarantee = None if layout.missing_upper_bounds else _distribute(layout, sense, upper)
    return Mechanism(sense, _distribute(layout, sense, reliable), guarantee)


def cracking_forces(layout: Layout) -> Mapping[Placed, Forces]:
    """The same distribution with each member's flexural cracking moment for its strength."""
    cracking = _Strengths(
        lambda beam: (beam.cracking_moment, beam.cracking_moment),
        lambda column, _: column.cracking_moment,
        lambda wall, _: wall.cracking_moment,
    )
    return _distribute(layout, 1, cracking)


def _foot_moments(shears: Sequence[float], heights: Sequence[float]) -> list[float]:
    return loading.carried(np.multiply(shears, heights)).tolist()


def wall_shear_spans(layout: Layout) -> dict[PlacedWall, float]:
    """M/Q at each wall's foot: as stated, or else that of its stack as a free cantilever."""
    spans = {}
    for stack in layout.stacks:
        shears = stack_shears(layout.building, stack)
        moments = _foot_moments(shears, [wall.height for wall in stack])
        for wall, shear, moment in zip(stack, shears, moments, strict=True):
            spans[wall] = wall.member.shear_span_m * 1000 if wall.member.shear_span_m else moment / shear
    return spans


def _share(layout: Layout, node: Node, columns: list[float], beams: list[float]) -> list[float]:
    """The moments at a node, columns first, given what each end can take there."""
    if node in layout.held:
        return columns + beams
    total = min(sum(columns), sum(beams))
    if len(columns) == 2:
        first = min(columns[0], max(total / 2, total - columns[1]))
        columns = [first, total - first]
    else:
        columns = [total] * len(columns)
    return columns + [total * beam / sum(beams) if beam else 0.0 for beam in beams]


def _distribute(layout: Layout, sense: int, strengths: _Strengths) -> dict[Placed, Forces]:
    """Repeats the sharing until axial forces and shears, which take face moments to the nodes, settle."""
    frame: list[FrameMember] = [*layout.columns, *layout.beams]
    index = {member: number for number, member in enumerate(frame)}
    ends = {
        node: [
            [(index[member], end) for member, end in at.get(node, ())]
            for at in (layout.columns_at, layout.beams_at)
        ]
        for node in {*layout.columns_at, *layout.beams_at}
    }
    rigid = np.array([member.rigid for member in frame]).reshape(-1, 2)
    lengths = np.array([member.length for member in frame])
    long_term = [column.long_term_axial for column in layout.columns]
    beam_faces = [strengths.beam(beam) for beam in layout.beams]
    spans = wall_shear_spans(layout)
    shears, axial = np.zeros(len(frame)), np.array(long_term)
    on_columns = any(stack[0].storey > 1 for stack in layout.stacks)

    for _ in range(_MOST_PASSES):
        column_faces = [
            (strengths.column(c, n),) * 2 for c, n in zip(layout.columns, axial.tolist(), strict=True)
        ]
        faces = np.array(column_faces + beam_faces).reshape(-1, 2)
        limits = (faces + shears[:, None] * rigid).tolist()
        moments = np.zeros_like(faces)
        for node, (columns, beams) in ends.items():
            shared = _share(
                layout, node, [limits[i][e] for i, e in columns], [limits[i][e] for i, e in beams]
            )
            for (number, end), moment in zip(columns + beams, shared, strict=True):
                moments[number, end] = moment
        before, shears = np.concatenate([shears, axial]), moments.sum(axis=1) / lengths

        pressed: dict[Node, float] = defaultdict(float)  # the change of axial force put in at each node
        restraint = {}
        for number, beam in enumerate(layout.beams, len(layout.columns)):
            pressed[beam.nodes[0]] -= sense * shears[number]
            pressed[beam.nodes[1]] += sense * shears[number]
        for wall in layout.walls:
            restraint[wall] = sum(
                moments[index[beam], end] + shears[index[beam]] * wall.length / 2
                for beam, end in layout.boundary_beams(wall)
            )
        walls = _wall_forces(layout, strengths, spans, restraint, _carried_down(layout, pressed))
        if on_columns:
            upright = dict(zip(layout.columns, shears.tolist(), strict=False))
            _press_columns_under_walls(layout, sense, walls, upright, pressed)
        change = _carried_down(layout, pressed)
        found = np.array(
            [n + change[column.nodes[1]] for column, n in zip(layout.columns, long_term, strict=True)]
        )
        # Columns under a wall lose strength as it presses them, and then press less: go part of the way.
        axial = axial + (0.2 if on_columns else 1.0) * (found - axial)
        after = np.concatenate([shears, axial])
        if np.abs(after - before).max(initial=0) <= _SETTLED * np.abs(after).max(initial=0):
            break
    else:
        raise InputError(
            f"{layout.building.name}: the members along {layout.axis} reach no steady mechanism. "
            "Check the columns' axial_kN against their size."
        )

    at_faces = (moments - shears[:, None] * rigid).tolist()
    forces = dict(walls)
    for number, member in enumerate(frame):
        first, second = at_faces[number]
        hinges = at_least(first, faces[number, 0]), at_least(second, faces[number, 1])
        own_axial = float(axial[number]) if number < len(axial) else 0.0
        forces[member] = Forces(
            own_axial, float(shears[number]), (first, second), (bool(hinges[0]), bool(hinges[1]))
        )
    return forces


def _carried_down(layout: Layout, pressed: Mapping[Node, float]) -> dict[Node, float]:
    """Just under each node, the sum of what is put in at it and above it."""
    below: dict[Node, float] = defaultdict(float)
    for line, at in {(node.line, node.at) for node in pressed}:
        total = 0.0
        for floor in range(len(layout.building.storey), 0, -1):
            total += pressed.get(Node(floor, line, at), 0.0)
            below[Node(floor, line, at)] = total
    return below


def _wall_forces(
    layout: Layout,
    strengths: _Strengths,
    spans: Mapping[PlacedWall, float],
    restraint: Mapping[PlacedWall, float],
    change: Mapping[Node, float],
) -> dict[Placed, Forces]:
    forces: dict[Placed, Forces] = {}
    for stack in layout.stacks:
        shape = np.array(stack_shears(layout.building, stack))
        axial = [
            wall.long_term_axial
            + sum(change[Node(wall.storey, wall.line, at)] for at in (wall.start, wall.end))
            for wall in stack
        ]
        # A stated shear span is the wall's own, and so already allows for its boundary beams.
        helped = loading.carried([restraint[wall] for wall in stack])
        helped *= [wall.member.shear_span_m is None for wall in stack]
        overturning = shape * [spans[wall] for wall in stack]
        factors = (helped + [strengths.wall(*each) for each in zip(stack, axial, strict=True)]) / overturning
        factor = float(factors.min())
        for number, wall in enumerate(stack):
            shear, foot = factor * float(shape[number]), float(factor * overturning[number] - helped[number])
            hinges = at_least(factor, float(factors[number])), False
            forces[wall] = Forces(float(axial[number]), shear, (foot, foot - shear * wall.height), hinges)
    return forces


def _press_columns_under_walls(
    layout: Layout,
    sense: int,
    walls: Mapping[Placed, Forces],
    column_shears: Mapping[PlacedColumn, float],
    pressed: dict[Node, float],
) -> None:
    """Add the overturning of walls that stop above the ground (ピロティ) to the columns under their ends.

    It is the least of the wall's own moment, what the storey below can deliver under shears of the
    Ai shape, and what the column on the tension side can hold.
    """
    shape = loading.ai_shears(layout.building).tolist()
    overturning = _foot_moments(shape, [storey.height_m * 1000 for storey in layout.building.storey])
    feet = [stack[0] for stack in layout.stacks if stack[0].storey > 1]
    for wall in feet:
        below = wall.storey - 1
        shear = sum(value for column, value in column_shears.items() if column.storey == below)
        shear += sum(each.shear for other, each in walls.items() if other.storey == below)
        delivered = shear / shape[below - 1] * overturning[below]
        wanted = sum(max(0.0, walls[other].moments[0]) for other in feet if other.storey == wall.storey)
        force = max(0.0, walls[wall].moments[0]) * min(1.0, delivered / wanted if wanted else 0) / wall.length
        pulled, pushed = (Node(below, wall.line, at) for at in (wall.start, wall.end)[::sense])
        for column, _ in layout.columns_at.get(pulled, ()):
            force = min(force, column.long_term_axial + column.all_bars_force())
        pressed[pulled] -= force
        pressed[pushed] += force
