"""The members' elastic stiffness against storey drift, and the shares of the design shear it gives them.

Columns follow Muto's D-value method. Each stack of walls is a cantilever under shears of the Ai shape.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from simsys.building.building import Axis, Building
from simsys.formulas import loading, regularity
from simsys.formulas.loading import Array
from simsys.formulas.stiffness import RECTANGLE_SHEAR_FACTOR, cantilever_drifts, muto_factor
from simsys.members.column_beam import Forces, Node, Placed, PlacedColumn
from simsys.members.grid import Layout
from simsys.members.wall import PlacedWall, Role
from simsys.models.stick import stick
from simsys.models.structure import Model
from simsys.units import KILO


def missing_stiffness_keys(layout: Layout) -> tuple[str, ...]:
    """What the members' stiffness needs and the file does not give."""
    storeys = layout.building.storey
    listed = (*layout.members, *layout.all_columns, *layout.other_walls)
    keys = [] if all(each.material.fc for each in listed) else ["storey.concrete_N_mm2"]
    if len({each.storey for each in (*layout.columns, *layout.walls)}) < len(storeys):
        return (*keys, "column", "wall")
    for number, stated in enumerate(layout.building.along(layout.axis), 1):
        if stated.column_area_mm2 and all(column.storey != number for column in layout.all_columns):
            return (*keys, "column")
        if stated.wall_area_mm2 and all(wall.storey != number for wall in layout.walls):
            return (*keys, "wall")
    # A storey of columns that no beam reaches has been left unfinished, not designed as cantilevers.
    framed = {c.storey for c in layout.columns if c.nodes[1] in layout.beams_at or c.nodes[1] in layout.held}
    if len(framed | {wall.storey for wall in layout.walls}) < len(storeys):
        keys.append("beam")
    return tuple(keys)


def _restraint(layout: Layout, node: Node) -> float:
    if node in layout.held:
        return math.inf
    return sum(beam.stiffness_ratio for beam, _ in layout.beams_at.get(node, ()))


def _end_restraints(layout: Layout, column: PlacedColumn) -> tuple[float, float]:
    foot, head = (
        0.0 if is_pinned else _restraint(layout, node)
        for node, is_pinned in zip(column.nodes, column.pinned, strict=True)
    )
    return foot, head


def column_stiffness(layout: Layout, column: PlacedColumn) -> float:
    """a 12EI/h^3 in N/mm. Walls shorten h and deepen the section, and bring in shear deformation."""
    height, rigidity = column.length - column.in_walls, column.material.young * column.inertia
    foot, head = _end_restraints(layout, column)
    if column.pinned[1]:
        foot, head = head, foot
    is_hinged = any(column.pinned) or (column.storey == 1 and not foot)
    bending = (
        muto_factor(rigidity / height, head, "pinned" if is_hinged else foot) * 12 * rigidity / height**3
    )
    due_to_walls = 1 - column.bare_inertia / column.inertia * (height / column.length) ** 3
    shearing = column.material.shear_modulus * column.area / (RECTANGLE_SHEAR_FACTOR * height)
    return bending / (1 + due_to_walls * bending / shearing)


def loose_wall_stiffness(layout: Layout) -> dict[Placed, float]:
    """In N/mm, each as an uncracked cantilever of one storey."""
    return {
        wall: 1 / cantilever_drifts([1.0], [wall.height], [wall.bending_rigidity], [wall.shear_rigidity])[0]
        for wall in layout.loose_walls
        if layout.is_full and wall.shear_rigidity > 0
    }


def stack_shears(building: Building, stack: Sequence[PlacedWall]) -> list[float]:
    """The shape of the shears up a stack of walls."""
    shape = loading.ai_shears(building)
    return [float(shape[wall.storey - 1]) for wall in stack]


def member_stiffness(layout: Layout) -> dict[Placed, float]:
    """Each column's and wall's shear over its storey's drift, in N/mm."""
    stiffness: dict[Placed, float] = {column: column_stiffness(layout, column) for column in layout.columns}
    for stack in layout.stacks:
        shears = stack_shears(layout.building, stack)
        drifts = cantilever_drifts(
            shears,
            [wall.height for wall in stack],
            [wall.bending_rigidity for wall in stack],
            [wall.shear_rigidity for wall in stack],
        )
        stiffness |= {wall: shear / drift for wall, shear, drift in zip(stack, shears, drifts, strict=True)}
    return stiffness


def spring_drifts(building: Building, axis: Axis, shears: Array) -> Array:
    """Elastic storey drifts in m of the building's lumped model on a fixed base, under shears in N."""
    return model_drifts(stick(building.replace(base=None, p_delta=False), axis), shears)


def model_drifts(model: Model, shears: Array) -> Array:
    """Elastic storey drifts in m, under shears in N."""
    return model.elastic_drifts(loading.floor_forces(shears))


def storey_sums(building: Building, values: Mapping[Placed, float]) -> list[float]:
    """The values of each storey's members added up, from the ground storey."""
    sums = [0.0] * len(building.storey)
    for placed, value in values.items():
        sums[placed.storey - 1] += value
    return sums


def axial_loads(layouts: Mapping[Axis, Layout]) -> dict[int, list[tuple[float, float, float | None]]]:
    """By storey, (x, y, long-term axial force in N) of every column and wall; None where it is not given."""
    loads = defaultdict(list)
    for column in layouts["x"].all_columns:
        force = None if column.member.axial_kN is None else column.long_term_axial
        loads[column.storey].append((*column.position_m, force))
    for layout in layouts.values():
        for wall in (*layout.walls, *layout.other_walls, *layout.slit_walls):
            known = wall.member.axial_kN is not None or wall.end_columns or wall.role is not Role.BEARING
            loads[wall.storey].append(
                (*wall.position_m, (wall.member.axial_kN or 0) * KILO if known else None)
            )
    return loads


def centres_of_mass(
    layouts: Mapping[Axis, Layout], as_stated: bool = True
) -> list[tuple[float, float] | None]:
    """In m: `as_stated` where they are, or else from the axial forces. None for a storey that has neither."""
    loads, centres = axial_loads(layouts), []
    for number, storey in enumerate(layouts["x"].building.storey, 1):
        x, y = (storey.centre_of_mass_x_m, storey.centre_of_mass_y_m) if as_stated else (None, None)
        known = [(at_x, at_y, force) for at_x, at_y, force in loads[number] if force is not None]
        if len(known) == len(loads[number]) and sum(force for _, _, force in known) > 0:
            found = regularity.centre_of_mass(*zip(*known, strict=True))
            x, y = found[0] if x is None else x, found[1] if y is None else y
        centres.append(None if x is None or y is None else (x, y))
    return centres


def seismic_forces(layout: Layout, shears: Mapping[Placed, float]) -> dict[Placed, Forces]:
    """Every member's forces in N and mm, from the shears of the columns and walls.

    Columns bend about their mid-height, and the beams at a node share their moments by stiffness.
    A beam that frames into a wall gets no forces, since the method does not reach it.
    """
    forces, at_nodes = dict[Placed, Forces](), defaultdict[Node, float](float)
    for column in layout.columns:
        is_held = [restraint > 0 for restraint in _end_restraints(layout, column)]
        foot, head = (shears[column] * held / (sum(is_held) or 1) for held in is_held)
        at_nodes[column.nodes[0]] += foot * column.length
        at_nodes[column.nodes[1]] += head * column.length
        forces[column] = Forces(0.0, shears[column], (foot * column.clear, head * column.clear))
    for stack in layout.stacks:
        moment = 0.0
        for wall in reversed(stack):
            head, moment = -moment, moment + shears[wall] * wall.height
            forces[wall] = Forces(0.0, shears[wall], (moment, head))
    for beam in layout.beams:
        if layout.held.isdisjoint(beam.nodes):
            ends = [at_nodes[node] * beam.stiffness_ratio / _restraint(layout, node) for node in beam.nodes]
            shear = sum(ends) / beam.length
            forces[beam] = Forces(
                0.0, shear, (ends[0] - shear * beam.rigid[0], ends[1] - shear * beam.rigid[1])
            )
    return forces
