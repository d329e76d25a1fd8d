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
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from hysteresis import Spring
from simsys.building.building import Axis, Building
from simsys.errors import InputError
from simsys.language import Text
from simsys.models.stick import Motions, Terms, base_motions, plane_model
from simsys.models.structure import (
    MAX_STATIC_SIZE,
    Floats,
    Model,
    Observer,
    Row,
    SpringLabel,
    combine,
    require_size,
)

KIND = "frame"
_LOOSE = 1e-11  # a pivot of the stiffness matrix, over its diagonal, below which nothing resists


_WORDS = {
    "column": "柱",
    "beam": "梁",
    "wall": "壁",
    "foot": "脚部",
    "head": "頭部",
    "start": "始端",
    "end": "終端",
}


class Node(NamedTuple):
    frame: str
    floor: int  # 0 is the ground
    at: float  # m, along the frame

    def __str__(self) -> str:
        return f"frame {self.frame}, floor {self.floor}, at {self.at:g} m"

    @property
    def ja(self) -> str:
        return f"構面 {self.frame}、床 {self.floor}、位置 {self.at:g} m の節点"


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

    @property
    def springs(self) -> tuple[Spring, ...]:
        return (*self.hinges, self.shear) if isinstance(self.shear, Spring) else self.hinges

    @cached_property
    def elastic_form(self) -> tuple[object, ...]:
        """All but the springs' rules and strengths."""
        shear = None if isinstance(self.shear, Spring) else self.shear
        place = self.name, self.kind, self.nodes, self.rigid, self.length, self.width
        return *place, self.axial_stiffness, shear, *(spring.stiffness for spring in self.springs)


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

    def __init__(self, frames: Frames, heights: Sequence[float], shape: Sequence[float] | None) -> None:
        self.frames = frames
        self.levels = np.cumsum([0.0, *heights]).tolist()
        self.faults: list[Text] = []  # for each freedom, what it means if nothing resists it
        self.linear: Terms = []
        self.springs: list[tuple[Node | None, Row, SpringLabel]] = []  # a joint panel's has its node
        self.shears: list[dict[int, float]] = [{} for _ in heights]
        self.axial: list[Row] = []
        self._bodies: dict[Node, _Motion] = {}
        self._spans = _rigid_spans(frames.members)
        self.is_known_stable = False
        self.lateral: list[Row] = []
        self.drifts: list[Row] = []
        for member in frames.members:
            while len(self.lateral) < member.storey:
                self._add_floor(shape)
            self._add(member)

    def _add_floor(self, shape: Sequence[float] | None) -> None:
        below = self.lateral[-1] if self.lateral else {}
        if shape is None or not self.lateral:
            self._sway = self.new(_sways(len(self.lateral) + 1))
        floor = self._sway if shape is None else combine((shape[len(self.lateral)], self._sway))
        self.drifts.append(combine((1, floor), (-1, below)))
        self.lateral.append(floor)

    def new(self, fault: Text) -> Row:
        self.faults.append(fault)
        return {len(self.faults) - 1: 1.0}

    def motion(self, node: Node) -> _Motion:
        centre = _carrier(node, self._spans)
        if centre not in self._bodies:
            self._bodies[centre] = self._new_body(centre, node)
        body = self._bodies[centre]
        return body._replace(rise=combine((1, body.rise), (node.at - centre.at, body.flat_turn)))

    def _new_body(self, centre: Node, node: Node) -> _Motion:
        rises = Text(f"{centre} is free to move up and down", f"{centre.ja}が上下に自由に動く")
        rise: Row = self.new(rises) if node.floor else {}
        is_wall = any(start <= node.at <= end for start, end in self._spans[node.frame, node.floor])
        if (node.floor == 0) if is_wall else (node in self.frames.fixed):
            return _Motion(rise, {}, {})
        turn = self.new(Text(f"{centre} is free to turn", f"{centre.ja}が自由に回転する"))
        if node not in self.frames.panels:
            return _Motion(rise, turn, turn)
        shears = Text(
            f"the joint panel of {node} is free to shear", f"{node.ja}の接合部パネルが自由に変形する"
        )
        strain, level = self.new(shears), self.levels[node.floor]
        name = f"{node.frame}: joint at {node.at:g} m"
        details = _details(name, "joint", "panel", node, level, (node.at, level))
        label = SpringLabel(node.floor, name, "moment", details=details)
        self.springs.append((node, strain, label))
        return _Motion(rise, turn, combine((1, turn), (-1, strain)))

    def _end_rotations(self, member: Member) -> list[Row]:
        """From the chord between the springs; positive when the frame sways toward growing positions."""
        first, second = map(self.motion, member.nodes)
        across: Row
        if member.kind == "beam":
            sign, across = -1, combine((1, first.rise), (-1, second.rise))
            faces, arms = (first.upright_turn, second.upright_turn), (first.flat_turn, second.flat_turn)
            self.axial.append({})
        else:
            sign, across = 1, self.drifts[member.storey - 1]
            faces, arms = (first.flat_turn, second.flat_turn), (first.upright_turn, second.upright_turn)
            shortening = combine((1, first.rise), (-1, second.rise))
            self.linear.append((member.axial_stiffness, shortening))
            self.axial.append(combine((member.axial_stiffness, shortening)))
        offset = combine((1, across), *zip(member.rigid, arms, strict=True))
        return [combine((sign, face), (sign / member.length, offset)) for face in faces]

    def _add(self, member: Member) -> None:
        elastic, is_beam = [], member.kind == "beam"
        name, places = f"{member.nodes[0].frame}: {member.name}", []
        for end, rotation in enumerate(self._end_rotations(member)):
            node, inward = member.nodes[end], (1 - 2 * end) * member.rigid[end]
            part, level = (("foot", "head"), ("start", "end"))[is_beam][end], self.levels[node.floor]
            places.append((node.at + inward, level) if is_beam else (node.at, level + inward))
            turns = Text(
                f"the {part} of {member.kind} {name} in storey {member.storey} is free to turn",
                f"{member.storey} 層の{_WORDS[member.kind]} {name} の{_WORDS[part]}が自由に回転する",
            )
            own = self.new(turns)
            elastic.append(combine((1, rotation), (-1, own)))
            if not is_beam:
                self.shears[member.storey - 1][len(self.springs)] = 1 / member.length
            details = _details(name, member.kind, part, node, level, places[-1], member.width)
            label = SpringLabel(member.storey, f"{name} {part}", "moment", details=details)
            self.springs.append((None, own, label))
        bending = max(each.stiffness for each in member.hinges)  # a pinned end's spring is far softer
        self.linear.append((bending / 4, combine((1, elastic[0]), (-1, elastic[1]))))
        slip = combine(*((member.length / 2, each) for each in elastic))
        if isinstance(member.shear, Spring):
            middle = np.mean(places, axis=0).tolist()
            details = _details(name, member.kind, "shear", node, level, middle, member.width)
            label = SpringLabel(member.storey, f"{name} shear", details=details)
            self.springs.append((None, slip, label))
        else:
            self.linear.append((member.shear, slip))


def _sways(storey: int) -> Text:
    return Text(f"storey {storey} is free to sway", f"{storey} 層が水平に自由に動く")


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


def _disconnections(members: Sequence[Member], storeys: int) -> Iterator[Text]:
    for storey in range(1, storeys + 1):
        if not any(each.kind != "beam" and each.storey == storey for each in members):
            yield Text(
                f"storey {storey} has no column or wall. Add them", f"{storey} 層に柱も壁もない。追加すること"
            )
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
            yield Text(
                f"{member.kind} {member.name} of frame {member.nodes[0].frame}, in storey {member.storey}, "
                "is not connected to the ground. Add the column or beam that carries it",
                f"{member.storey} 層の構面 {member.nodes[0].frame} の{_WORDS[member.kind]} {member.name} が"
                "地盤につながっていない。これを支える柱または梁を追加すること",
            )


def _require_stable(model: Model, faults: Sequence[Text]) -> None:
    """Inverse iteration finds the softest motion. If it is free, a storey that sways in it is named."""
    stiffness = model.structure.sparse_elastic_stiffness
    scale = sparse.diags_array(1 / np.sqrt(stiffness.diagonal()))
    scaled = scale @ stiffness @ scale
    shifted = sparse.csc_array(scaled + 1e-14 * sparse.eye_array(scaled.shape[0]))
    solver = splu(shifted, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0)
    motion = np.random.default_rng(0).normal(size=scaled.shape[0])
    for _ in range(3):
        motion = solver.solve(motion)
        motion /= abs(motion).max()
    if motion @ (scaled @ motion) > _LOOSE:
        return
    loose, motion = int(abs(motion).argmax()), scale @ motion
    swaying = np.flatnonzero(abs(model.observe("drift", motion)) > 1e-6 * abs(motion).max())
    fault = _sways(swaying[0] + 1) if len(swaying) else faults[loose]
    raise InputError(
        f"{model.name}: the frame along {model.direction} is unstable: {fault}. "
        "Add the beams that hold its columns, or fix their feet.",
        f"{model.name}：{model.direction} 方向の骨組が不安定である（{fault.ja}）。"
        "柱をつなぐ梁を追加するか、柱脚を固定すること。",
    )


@dataclass(frozen=True)
class _ElasticFrames:
    """Equal for frames that differ only in their springs' rules and strengths, and so assemble alike."""

    form: tuple[object, ...]
    heights: tuple[float, ...]
    shape: tuple[float, ...] | None
    frames: Frames = field(compare=False)


@lru_cache(maxsize=4)  # a check pushes each direction's frames many times, with other strengths
def _assembled(elastic: _ElasticFrames) -> _Assembly | Text:
    """Or why they cannot be."""
    fault = next(_disconnections(elastic.frames.members, len(elastic.heights)), None)
    return fault or _Assembly(elastic.frames, elastic.heights, elastic.shape)


def frame_model(
    building: Building, axis: Axis, frames: Frames, *, shape: Floats | None = None, axial: bool = False
) -> Model:
    """The frames under the building's floors. Each member's springs follow in the order of the members.

    With a `shape`, the floors can only move in these proportions. With `axial`, the observers of that name
    give each member's change of axial force, positive in compression.
    """
    panels = tuple((node, spring.stiffness) for node, spring in frames.panels.items())
    form = (frames.fixed, panels, *(member.elastic_form for member in frames.members))
    heights = tuple(storey.height_m for storey in building.storey)
    assembly = _assembled(_ElasticFrames(form, heights, None if shape is None else tuple(shape), frames))
    if not isinstance(assembly, _Assembly):
        raise InputError(
            f"{building.name}: along {axis}, {assembly}.", f"{building.name}：{axis} 方向で、{assembly.ja}。"
        )
    require_size(len(assembly.faults), len(assembly.springs), MAX_STATIC_SIZE)
    of_members = (spring for member in frames.members for spring in member.springs)
    springs = [
        (frames.panels[node] if node else next(of_members), row, label)
        for node, row, label in assembly.springs
    ]
    size, sway, rocking = base_motions(building, axis, len(assembly.faults))
    motions = Motions(
        size, assembly.lateral, assembly.drifts, assembly.drifts, assembly.linear, sway, rocking
    )
    others = {"axial": tuple(Observer(displacement=row) for row in assembly.axial)} if axial else {}
    model = plane_model(building, axis, KIND, motions, springs, assembly.shears)
    if not assembly.is_known_stable:
        _require_stable(model, assembly.faults)
        assembly.is_known_stable = True
    return model.with_observers(others)
