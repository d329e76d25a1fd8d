"""Plane frames as the building file describes them: by bays, storeys and members with stated skeletons."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, product
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

import hysteresis
from simsys.building.members import Length, Size, Storeys
from simsys.building.storey_springs import RuleKeys, ShearFailure
from simsys.errors import InputError
from simsys.inputs.schema import Count, Description, Flag, Name, Positive
from simsys.language import Text

MAX_BAYS = 50
_WORDS = {"column": "柱", "beam": "梁", "wall": "壁", "joint": "接合部", "line": "通り", "bay": "スパン"}
Numbers = Storeys  # whole numbers, written alike: 2, [1, 3] or "1-3"


class Hinge(RuleKeys):
    """A skeleton of moment against rotation. Its first slope comes from the section."""

    cracking_kNm: Positive | None = None
    """The moment at cracking, in kN m."""
    yield_kNm: Positive | None = None
    """The moment at yield, in kN m."""

    @model_validator(mode="after")
    def _possible_skeleton(self) -> Self:
        self.to_si(1.0)
        return self

    def to_si(self, stiffness_kNm_rad: float) -> "hysteresis.Spring":
        return self._spring(stiffness_kNm_rad, self.cracking_kNm, self.yield_kNm)


class ShearSpring(RuleKeys):
    """A skeleton of a member's shear against its shear deformation. Its first slope is GA/l."""

    cracking_kN: Positive | None = None
    """The shear at cracking, in kN."""
    yield_kN: Positive | None = None
    """The shear strength, in kN."""
    failure: ShearFailure | None = None
    """The falling branch, whose drift is the member's shear deformation."""

    @model_validator(mode="after")
    def _possible_skeleton(self) -> Self:
        self._spring(1.0, self.cracking_kN, self.yield_kN)
        return self

    def to_si(self, stiffness_kN_m: float, length_m: float) -> "hysteresis.Spring":
        failure = self.failure.to_si(length_m) if self.failure else None
        return self._spring(stiffness_kN_m, self.cracking_kN, self.yield_kN, failure)


class FrameMember(Description):
    """What is left out stays elastic."""

    name: Name | None = None
    """The member's mark, for tables and drawings."""
    storey: Storeys
    """The storeys that have it, from 1: such as 2, [1, 3] or "1-3"."""
    hinge: Hinge | None = None
    """The bending spring at both ends."""
    end_hinge: Hinge | None = None
    """The bending spring at the head of a column or wall, or a beam's far end, if that differs."""
    shear: ShearSpring | None = None
    """The shear spring."""


class FrameColumn(FrameMember):
    line: Numbers | None = None
    """The column lines that it stands on, from 1; all if not given."""
    width_mm: Size
    """The width of the section, across the frame, in mm."""
    depth_mm: Size
    """The depth of the section, in the plane of the frame, in mm."""


class FrameBeam(FrameMember):
    """At the floor above its storey; storey 0 is the foundation beam."""

    bay: Numbers | None = None
    """The bays that it spans, from 1; all if not given."""
    width_mm: Size
    """The width of the section, across the frame, in mm."""
    depth_mm: Size
    """The depth of the section, in mm."""
    stiffness_factor: Positive = 1.0
    """The factor on the rectangle's second moment of area, for the slab."""


class FrameWall(FrameMember):
    """One wall over its bays. The columns that stand in it become part of its section."""

    bay: Numbers
    """The bays that it fills, from 1 and next to each other."""
    thickness_mm: Size
    """The thickness of the wall, in mm."""

    @model_validator(mode="after")
    def _one_panel(self) -> Self:
        if self.bay[-1] - self.bay[0] >= len(self.bay):
            raise InputError(
                "a wall's bays must lie next to each other. List separate walls one by one.",
                "1 つの壁のスパンは隣り合っていること。離れた壁は別々に記述すること。",
            )
        return self


class FrameJoint(Description):
    """A joint panel at the floor above its storey. Its moment is shear stress times the panel's volume."""

    storey: Storeys
    """The storeys above which it lies, from 1."""
    line: Numbers | None = None
    """The column lines that it lies on, from 1; all if not given."""
    panel: Hinge | None = None
    """The panel's moment against its shear strain; elastic if not given."""


Place = tuple[int, int]  # a storey, and a line or bay


class Frame(Description):
    """In `[[frame]]`. Column lines and bays are numbered from 1, so bay 1 lies between lines 1 and 2."""

    name: Name | None = None
    """The frame's name, for tables and drawings."""
    direction: Literal["x", "y"] = "x"
    """The direction in which the frame resists."""
    count: Annotated[Count, Field(le=1000)] = 1
    """How many like frames stand side by side."""
    bays_m: Annotated[tuple[Length, ...], Field(min_length=1, max_length=MAX_BAYS)]
    """The span of each bay between column centres, in m."""
    rigid_zones: Flag = True
    """Whether members are rigid from each node to the face of its joint."""
    column: tuple[FrameColumn, ...] = ()
    """The columns."""
    beam: tuple[FrameBeam, ...] = ()
    """The beams."""
    wall: tuple[FrameWall, ...] = ()
    """The walls."""
    joint: tuple[FrameJoint, ...] = ()
    """The joints that deform in shear; the others are rigid."""

    @property
    def lines_m(self) -> list[float]:
        return [0.0, *accumulate(self.bays_m)]

    def numbers(self, entry: FrameColumn | FrameBeam | FrameWall | FrameJoint) -> Sequence[int]:
        """The lines or bays that an entry stands on."""
        if isinstance(entry, FrameColumn | FrameJoint):
            return entry.line or range(1, len(self.bays_m) + 2)
        return entry.bay or range(1, len(self.bays_m) + 1)

    def _places(self, kind: str, storeys: int) -> set[Place]:
        unit = "line" if kind in ("column", "joint") else "bay"
        last, lowest = len(self.bays_m) + (unit == "line"), 0 if kind == "beam" else 1
        taken: dict[Place, int] = {}
        for number, entry in enumerate(getattr(self, kind), 1):
            for storey, at in product(entry.storey, self.numbers(entry)):
                if not lowest <= storey <= storeys:
                    problem = Text(
                        f"there is no storey {storey}. Give {lowest} to {storeys}.",
                        f"{storey} 層はない。{lowest}～{storeys} とすること。",
                    )
                elif not 1 <= at <= last:
                    problem = Text(
                        f"there is no {unit} {at}. Give 1 to {last}.",
                        f"{_WORDS[unit]} {at} はない。1～{last} とすること。",
                    )
                elif (other := taken.setdefault((storey, at), number)) != number:
                    problem = Text(
                        f"{kind} {other} is already on {unit} {at} of storey {storey}. Remove one.",
                        f"{storey} 層の{_WORDS[unit]} {at} には既に{_WORDS[kind]} {other} がある。"
                        "一方を除くこと。",
                    )
                else:
                    continue
                raise InputError(f"{kind} {number}: {problem}", f"{_WORDS[kind]} {number}：{problem.ja}")
        return set(taken)

    def first_fault(self, storeys: int) -> Text | None:
        """A member that is outside the frame, on top of another, or that nothing holds."""
        try:
            return next(self._faults(storeys), None)
        except InputError as error:
            return Text.of(error)

    def _faults(self, storeys: int) -> Iterator[Text]:
        columns, beams, walls, joints = (
            self._places(kind, storeys) for kind in ("column", "beam", "wall", "joint")
        )
        if not columns and not walls:
            yield Text(
                "it has no members to stand on. Add a [[frame.column]] or a [[frame.wall]].",
                "鉛直部材がない。[[frame.column]] または [[frame.wall]] を加えること。",
            )
        wall_edges = {(storey, bay + side) for storey, bay in walls for side in (0, 1)}
        ends = {(storey - below, line) for storey, line in columns | wall_edges for below in (0, 1)}
        for storey, bay in sorted(beams):
            for line in (bay, bay + 1):
                if (storey, line) not in ends:
                    yield Text(
                        f"the beam in bay {bay} of storey {storey} has no column or wall on line {line} "
                        "to hold it. Add one, or leave the beam out.",
                        f"{storey} 層のスパン {bay} の梁を支える柱も壁も通り {line} にない。"
                        "柱か壁を加えるか、梁を除くこと。",
                    )
        for storey, line in sorted(joints):
            is_framed = (storey, line) in columns and {(storey, line - 1), (storey, line)} & beams
            if not is_framed or {(storey, line), (storey + 1, line)} & wall_edges:
                yield Text(
                    f"the joint on line {line} of storey {storey} needs a column below it, a beam beside it "
                    "and no wall. Leave that place out.",
                    f"{storey} 層の通り {line} の接合部は、下に柱、横に梁があり、壁がないことを要する。"
                    "この位置を除くこと。",
                )
        if joints and not self.rigid_zones:
            yield Text(
                "joint panels need rigid_zones = true, which gives them their size. Remove one of the two.",
                "接合部パネルには、その寸法を定める rigid_zones = true が必要である。どちらかを除くこと。",
            )
