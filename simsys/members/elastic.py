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
from simsys.members.column_beam import Node, Placed, PlacedColumn
from simsys.members.grid import Layout
from simsys.members.wall import PlacedWall
from simsys.models.stick import stick
from simsys.models.structure import Model
from simsys.units import KILO


def missing_stiffness_keys(layout: Layout) -> tuple[str, ...]:
    """What the members' stiffness needs and the file does not give."""
    storeys = layout.building.storey
    keys = [] if all(storey.concrete_N_mm2 for storey in storeys) else ["storey.concrete_N_mm2"]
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


def column_stiffness(layout: Layout, column: PlacedColumn) -> float:
    """a 12EI/h^3 in N/mm. Spandrel walls shorten h, and then shear deformation counts too."""
    height, rigidity = column.length - column.spandrels, column.material.young * column.inertia
    foot, head = (_restraint(layout, node) for node in column.nodes)
    base = "pinned" if column.storey == 1 and not foot else foot
    bending = muto_factor(rigidity / height, head, base) * 12 * rigidity / height**3
    if not column.spandrels:
        return bending
    shearing = column.material.shear_modulus * column.width * column.depth / (RECTANGLE_SHEAR_FACTOR * height)
    return 1 / (1 / bending + 1 / shearing)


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
        for wall in (*layout.walls, *layout.other_walls):
            known = wall.member.axial_kN is not None or wall.end_columns or not wall.is_bearing
            loads[wall.storey].append(
                (*wall.position_m, (wall.member.axial_kN or 0) * KILO if known else None)
            )
    return loads


def centres_of_mass(layouts: Mapping[Axis, Layout]) -> list[tuple[float, float] | None]:
    """In m: as stated, or else from the axial forces. None for a storey that has neither."""
    loads, centres = axial_loads(layouts), []
    for number, storey in enumerate(layouts["x"].building.storey, 1):
        x, y = storey.centre_of_mass_x_m, storey.centre_of_mass_y_m
        known = [(at_x, at_y, force) for at_x, at_y, force in loads[number] if force is not None]
        if len(known) == len(loads[number]) and sum(force for _, _, force in known) > 0:
            found = regularity.centre_of_mass(*zip(*known, strict=True))
            x, y = found[0] if x is None else x, found[1] if y is None else y
        centres.append(None if x is None or y is None else (x, y))
    return centres


def storey_torsion(
    number: int, stiffness: Mapping[Axis, Mapping[Placed, float]], centre: tuple[float, float]
) -> regularity.Torsion | None:
    """The plan of one storey, in m and N/mm."""
    rows = [
        (*placed.position_m, value * (axis == "x"), value * (axis == "y"))
        for axis, values in stiffness.items()
        for placed, value in values.items()
        if placed.storey == number
    ]
    x, y, along_x, along_y = zip(*rows, strict=True)
    return regularity.torsion(x, y, along_x, along_y, centre)


def seismic_shears(
    layout: Layout, stiffness: Mapping[Placed, float], shears: Sequence[float], twist: Mapping[Placed, float]
) -> dict[Placed, float]:
    """QE in N: the storey shear shared by stiffness, raised but never lowered by `twist`.

    Columns bend about their mid-height, and the beams at a node share their moments by stiffness.
    A beam that frames into a wall gets no value, since the method does not reach it.
    """
    totals = storey_sums(layout.building, stiffness)
    forces = {
        placed: shears[placed.storey - 1] * value / totals[placed.storey - 1] * max(1.0, twist.get(placed, 1))
        for placed, value in stiffness.items()
    }
    moments: dict[Node, float] = defaultdict(float)
    for column in layout.columns:
        restrained = [node for node in column.nodes if _restraint(layout, node)]
        for node in restrained:
            moments[node] += forces[column] * column.length / len(restrained)
    for beam in layout.beams:
        if layout.held.isdisjoint(beam.nodes):
            ends = (moments[node] * beam.stiffness_ratio / _restraint(layout, node) for node in beam.nodes)
            forces[beam] = sum(ends) / beam.length
    return forces
