"""Turns placed members, in N and mm, into the members of a frame model, in SI."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from hysteresis import Spring
from simsys.formulas.stiffness import RECTANGLE_SHEAR_FACTOR
from simsys.members.column_beam import ColumnOrBeam, Node, Placed, PlacedBeam
from simsys.members.grid import Layout
from simsys.members.wall import PlacedWall
from simsys.models import frame

MM = 1e-3  # m
Frameable = ColumnOrBeam | PlacedWall


class Slopes(NamedTuple):
    """A member's elastic stiffness, in SI."""

    length: float  # between its springs
    bending: float  # 6EI/l
    shear: float  # GA/l
    axial: float  # EA over the distance between its nodes

    @property
    def shear_share(self) -> float:
        """Shear over bending deformation, in antisymmetric bending."""
        return 2 * self.bending / (self.shear * self.length**2)


class Springs(NamedTuple):
    hinges: tuple[Spring, Spring]
    shear: Spring | None = None


def slopes(placed: Frameable) -> Slopes:
    young = placed.material.young
    if isinstance(placed, PlacedWall):
        length = whole = placed.height
        bending, shearing, area = placed.bending_rigidity, placed.shear_rigidity, placed.area
    else:
        length, whole, area = placed.clear, placed.length, placed.area
        bending = young * (placed.inertia_with_slab if isinstance(placed, PlacedBeam) else placed.inertia)
        shearing = placed.material.shear_modulus * area / RECTANGLE_SHEAR_FACTOR
    return Slopes(length * MM, 6 * bending / length * MM, shearing / length / MM, young * area / whole / MM)


def line_names(layout: Layout) -> dict[int, str]:
    """Each frame of listed members is named for the line that it stands on."""
    across = "y" if layout.axis == "x" else "x"
    return {each.line: f"{across} = {each.line * MM:g}" for each in layout.members}


def in_order(layout: Layout) -> list[Frameable]:
    """The members storey by storey, as the frame model has them."""
    members: list[Frameable] = [*layout.columns, *layout.walls, *layout.beams]
    return sorted(members, key=lambda each: (each.storey, each.kind == "beam", each.line, each.start))


def times(spring: Spring, count: int) -> Spring:
    """So many like springs in parallel."""
    if count == 1:
        return spring
    cracking, yielding = (force and force * count for force in (spring.cracking_force, spring.yield_force))
    return replace(spring, stiffness=spring.stiffness * count, cracking_force=cracking, yield_force=yielding)


@dataclass(frozen=True)
class FrameSource:
    """Where the members of one direction stand, and the springs of each. A line of the layout is a frame."""

    layout: Layout
    springs: Callable[[Frameable], Springs]
    names: Mapping[int, str]  # by line
    counts: Mapping[int, int] = field(default_factory=dict)  # by line; 1 if not given
    panels: Mapping[Node, Spring] = field(default_factory=dict)

    def count(self, placed: Placed | Node) -> int:
        return self.counts.get(placed.line, 1)

    def _node(self, node: Node) -> frame.Node:
        return frame.Node(self.names[node.line], node.floor, round(node.at * MM, 6))

    def _member(self, placed: Frameable) -> frame.Member:
        own, elastic, count = self.springs(placed), slopes(placed), self.count(placed)
        span = f"{placed.start * MM:g}" + (f"–{placed.end * MM:g}" if placed.end > placed.start else "")
        if isinstance(placed, PlacedWall):
            centre = round((placed.start + placed.end) / 2 * MM, 6)
            foot = frame.Node(self.names[placed.line], placed.storey - 1, centre)
            nodes, rigid, width = (foot, foot._replace(floor=placed.storey)), (0.0, 0.0), placed.length * MM
        else:
            nodes = self._node(placed.nodes[0]), self._node(placed.nodes[1])
            rigid, width = (placed.rigid[0] * MM, placed.rigid[1] * MM), 0.0
        return frame.Member(
            name=f"{placed.member.name}{'' if placed.storey else ' (foundation)'} at {span} m",
            kind=placed.kind,
            nodes=nodes,
            rigid=rigid,
            length=elastic.length,
            hinges=(times(own.hinges[0], count), times(own.hinges[1], count)),
            shear=times(own.shear, count) if own.shear else elastic.shear * count,
            axial_stiffness=elastic.axial * count,
            width=width,
        )

    def frames(self) -> frame.Frames:
        return frame.Frames(
            [self._member(placed) for placed in in_order(self.layout)],
            {self._node(node): times(spring, self.count(node)) for node, spring in self.panels.items()},
            frozenset(map(self._node, self.layout.held - self.layout.in_walls)),
        )
