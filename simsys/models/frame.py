"""Assembles plane frames that stand side by side on rigid floors, in SI.

A member is a one-component model (材端ばねモデル). Each end spring is that end's moment against its
rotation in antisymmetric bending, with the first slope 6EI/l. The rest of the member's flexibility is
elastic: with e the end rotations from the chord less those of the springs, its energy is

    (3EI/2l) (e1 - e2)^2/2 + (GA/l) (l (e1 + e2)/2)^2/2

So the elastic member is exactly Timoshenko's, no spring is made artificially stiff, and a rule sees the
member's own ductility. A shear spring takes the place of the second term.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpstrf

from hysteresis import Spring
from simsys.building.building import Axis, Building
from simsys.errors import InputError
from simsys.models.stick import Motions, Terms, base_motions, plane_model
from simsys.models.structure import Floats, Model, Observer, Row, SpringLabel, combine, require_size

KIND = "frame"
_LOOSE = 1e-11  # a pivot of the stiffness matrix, over its diagonal, below which nothing resists


class Node(NamedTuple):
    frame: str
    floor: int  # 0 is the ground
    at: float  # m, along the frame

    def __str__(self) -> str:
        return f"frame {self.frame}, floor {self.floor}, at {self.at:g} m"


@dataclass(frozen=True)
class Member:
    """A wall stands on its centre line, and holds the nodes within its `width` as rigid beams would."""

    name: str
    kind: str  # "column", "beam" or "wall"
    nodes: tuple[Node, Node]  # foot and head, or start and end
    rigid: tuple[float, float]  # m, from each node to its spring
    length: float  # m, between the springs
    hinges: tuple[Spring, Spring]  # of the first slope 6EI/l
    shear: Spring | float  # GA/l in N/m, if it stays elastic
    axial_stiffness: float  # N/m. The floors keep a beam at its length
    width: float = 0.0

    @property
    def storey(self) -> int:
        return max(1, self.nodes[1].floor)


@dataclass(frozen=True)
class Frames:
    """All the frames of one direction."""

    members: Sequence[Member]
    panels: Mapping[Node, Spring]  # moment against shear strain
    fixed: frozenset[Node]  # against turning. On the ground, nothing moves up or down


class _Motion(NamedTuple):
    """Of a node. Turns are anticlockwise, and differ only in a joint panel."""

    rise: Row
    flat_turn: Row  # of its horizontal edges
    upright_turn: Row


class _Assembly:
    """Numbers the degrees of freedom storey by storey, which keeps the matrices narrow."""

    def __init__(self, frames: Frames, building: Building) -> None:
        self.frames = frames
        self.levels = np.cumsum([0.0, *(storey.height_m for storey in building.storey)]).tolist()
        self.faults: list[str] = []  # for each freedom, what it means if nothing resists it
        self.linear: Terms = []
        self.springs: list[tuple[Spring, Row, SpringLabel]] = []
        self.shears: list[dict[int, float]] = [{} for _ in building.storey]
        self.axial: list[Row] = []
        self._bodies: dict[Node, _Motion] = {}
        self._spans = _rigid_spans(frames.members)

    def new(self, fault: str) -> Row:
        self.faults.append(fault)
        return {len(self.faults) - 1: 1.0}

    def motion(self, node: Node) -> _Motion:
        centre = _carrier(node, self._spans)
        if centre not in self._bodies:
            self._bodies[centre] = self._new_body(centre, node)
        body = self._bodies[centre]
        return body._replace(rise=combine((1, body.rise), (node.at - centre.at, body.flat_turn)))

    def _new_body(self, centre: Node, node: Node) -> _Motion:
        rise: Row = self.new(f"{centre} is free to move up and down") if node.floor else {}
        is_wall = any(start <= node.at <= end for start, end in self._spans[node.frame, node.floor])
        if (node.floor == 0) if is_wall else (node in self.frames.fixed):
            return _Motion(rise, {}, {})
        turn = self.new(f"{centre} is free to turn")
        if node not in self.frames.panels:
            return _Motion(rise, turn, turn)
        strain, level = self.new(f"the joint panel of {node} is free to shear"), self.levels[node.floor]
        name = f"{node.frame}: joint at {node.at:g} m"
        details = _details(name, "joint", "panel", node, level, (node.at, level))
        label = SpringLabel(node.floor, name, "moment", details=details)
        self.springs.append((self.frames.panels[node], strain, label))
        return _Motion(rise, turn, combine((1, turn), (-1, strain)))

    def _end_rotations(self, member: Member, drifts: Sequence[Row]) -> list[Row]:
        """From the chord between the springs; positive when the frame sways toward growing positions."""
        first, second = map(self.motion, member.nodes)
        across: Row
        if member.kind == "beam":
            sign, across = -1, combine((1, first.rise), (-1, second.rise))
            faces, arms = (first.upright_turn, second.upright_turn), (first.flat_turn, second.flat_turn)
            self.axial.append({})
        else:
            sign, across = 1, drifts[member.storey - 1]
            faces, arms = (first.flat_turn, second.flat_turn), (first.upright_turn, second.upright_turn)
            shortening = combine((1, first.rise), (-1, second.rise))
            self.linear.append((member.axial_stiffness, shortening))
            self.axial.append(combine((member.axial_stiffness, shortening)))
        offset = combine((1, across), *zip(member.rigid, arms, strict=True))
        return [combine((sign, face), (sign / member.length, offset)) for face in faces]

    def add(self, member: Member, drifts: Sequence[Row]) -> None:
        elastic, is_beam = [], member.kind == "beam"
        name, places = f"{member.nodes[0].frame}: {member.name}", []
        for end, rotation in enumerate(self._end_rotations(member, drifts)):
            node, inward = member.nodes[end], (1 - 2 * end) * member.rigid[end]
            part, level = (("foot", "head"), ("start", "end"))[is_beam][end], self.levels[node.floor]
            places.append((node.at + inward, level) if is_beam else (node.at, level + inward))
            own = self.new(f"the {part} of {member.kind} {name} in storey {member.storey} is free to turn")
            elastic.append(combine((1, rotation), (-1, own)))
            if not is_beam:
                self.shears[member.storey - 1][len(self.springs)] = 1 / member.length
            details = _details(name, member.kind, part, node, level, places[-1], member.width)
            label = SpringLabel(member.storey, f"{name} {part}", "moment", details=details)
            self.springs.append((member.hinges[end], own, label))
        self.linear.append((member.hinges[0].stiffness / 4, combine((1, elastic[0]), (-1, elastic[1]))))
        slip = combine(*((member.length / 2, each) for each in elastic))
        if isinstance(member.shear, Spring):
            middle = np.mean(places, axis=0).tolist()
            details = _details(name, member.kind, "shear", node, level, middle, member.width)
            label = SpringLabel(member.storey, f"{name} shear", details=details)
            self.springs.append((member.shear, slip, label))
        else:
            self.linear.append((member.shear, slip))


def _details(
    member: str, kind: str, part: str, node: Node, level: float, place: Sequence[float], width: float = 0.0
) -> dict[str, str | float]:
    """What tables and drawings need to know of a spring."""
    return {
        "frame": node.frame,
        "member": member,
        "kind": kind,
        "part": part,
        "at_m": place[0],
        "level_m": place[1],
        "node_at_m": node.at,
        "node_level_m": level,
        "width_m": width,
    }


Spans = Mapping[tuple[str, int], list[tuple[float, float]]]


def _rigid_spans(members: Sequence[Member]) -> Spans:
    """By frame and floor, the stretches that the edges of walls keep straight."""
    edges = sorted(
        (node.frame, node.floor, round(node.at - wall.width / 2, 6), round(node.at + wall.width / 2, 6))
        for wall in members
        if wall.kind == "wall"
        for node in wall.nodes
    )
    spans: Spans = defaultdict(list)
    for frame, floor, start, end in edges:
        own = spans[frame, floor]
        if own and start <= own[-1][1]:
            own[-1] = own[-1][0], max(end, own[-1][1])
        else:
            own.append((start, end))
    return spans


def _carrier(node: Node, spans: Spans) -> Node:
    """The centre of the wall's edge that the node lies on, or else the node itself."""
    for start, end in spans[node.frame, node.floor]:
        if start <= node.at <= end:
            return node._replace(at=(start + end) / 2)
    return node


def _disconnections(members: Sequence[Member], storeys: int) -> Iterator[str]:
    for storey in range(1, storeys + 1):
        if not any(each.kind != "beam" and each.storey == storey for each in members):
            yield f"storey {storey} has no column or wall. Add them"
    spans, neighbours = _rigid_spans(members), defaultdict(list)
    for member in members:
        first, second = (_carrier(node, spans) for node in member.nodes)
        neighbours[first].append(second)
        neighbours[second].append(first)
    reached, ahead = set(), [node for node in neighbours if node.floor == 0]
    while ahead:
        if (node := ahead.pop()) not in reached:
            reached.add(node)
            ahead += neighbours[node]
    for member in members:
        if _carrier(member.nodes[0], spans) not in reached:
            yield (
                f"{member.kind} {member.name} of frame {member.nodes[0].frame}, in storey {member.storey}, "
                "is not connected to the ground. Add the column or beam that carries it"
            )


def _require_stable(model: Model, faults: Sequence[str]) -> None:
    """Pivoted Cholesky stops at a motion that nothing resists. If a storey sways in it, that is the news."""
    stiffness = model.structure.elastic_stiffness
    scale = 1 / np.sqrt(np.diag(stiffness))
    scaled = stiffness * np.outer(scale, scale)
    _, pivots, rank, _ = dpstrf(scaled, tol=_LOOSE)
    if rank == len(scaled):
        return
    held, loose = pivots[:rank] - 1, pivots[rank] - 1
    motion = np.zeros(len(scaled))
    motion[loose], motion[held] = 1.0, -np.linalg.solve(scaled[np.ix_(held, held)], scaled[held, loose])
    motion *= scale
    swaying = np.flatnonzero(abs(model.rows_of("drift") @ motion) > 1e-6 * abs(motion).max())
    fault = f"storey {swaying[0] + 1} is free to sway" if len(swaying) else faults[loose]
    raise InputError(
        f"{model.name}: the frame along {model.direction} is unstable: {fault}. "
        "Add the beams that hold its columns, or fix their feet."
    )


def frame_model(
    building: Building, axis: Axis, frames: Frames, *, shape: Floats | None = None, axial: bool = False
) -> Model:
    """The frames under the building's floors. Each member's springs follow in the order of the members.

    With a `shape`, the floors can only move in these proportions. With `axial`, the observers of that name
    give each member's change of axial force, positive in compression.
    """
    storeys = len(building.storey)
    for fault in _disconnections(frames.members, storeys):
        raise InputError(f"{building.name}: along {axis}, {fault}.")
    assembly, common = _Assembly(frames, building), None
    lateral: list[Row] = []
    drifts: list[Row] = []
    for member in frames.members:
        while len(lateral) < member.storey:
            if common is None or shape is None:
                common = assembly.new(f"storey {len(lateral) + 1} is free to sway")
            floor = common if shape is None else combine((shape[len(lateral)], common))
            drifts.append(combine((1, floor), (-1, lateral[-1] if lateral else {})))
            lateral.append(floor)
        assembly.add(member, drifts)
    require_size(len(assembly.faults), len(assembly.springs))
    size, sway, rocking = base_motions(building, axis, len(assembly.faults))
    motions = Motions(size, lateral, drifts, drifts, assembly.linear, sway, rocking)
    model = plane_model(building, axis, KIND, motions, assembly.springs, assembly.shears)
    _require_stable(model, assembly.faults)
    if not axial:
        return model
    observers = {"axial": tuple(Observer(displacement=row) for row in assembly.axial)}
    structure = replace(model.structure, observers={**model.structure.observers, **observers})
    return replace(model, structure=structure)
