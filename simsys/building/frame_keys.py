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

MAX_BAYS = 50
Numbers = Storeys  # whole numbers, written alike: 2, [1, 3] or "1-3"


class Hinge(RuleKeys):
    """A skeleton of moment against rotation. Its first slope comes from the section."""

    cracking_kNm: Positive | None = None
    yield_kNm: Positive | None = None

    @model_validator(mode="after")
    def _possible_skeleton(self) -> Self:
        self.to_si(1.0)
        return self

    def to_si(self, stiffness_kNm_rad: float) -> "hysteresis.Spring":
        return self._spring(stiffness_kNm_rad, self.cracking_kNm, self.yield_kNm)


class ShearSpring(RuleKeys):
    """A skeleton of a member's shear against its shear deformation. Its first slope is GA/l."""

    cracking_kN: Positive | None = None
    yield_kN: Positive | None = None
    failure: ShearFailure | None = None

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
    storey: Storeys
    hinge: Hinge | None = None  # at both ends
    end_hinge: Hinge | None = None  # in its place at the head of a column or wall, or a beam's far end
    shear: ShearSpring | None = None


class FrameColumn(FrameMember):
    line: Numbers | None = None  # from 1; all if not given
    width_mm: Size
    depth_mm: Size  # in the plane of the frame


class FrameBeam(FrameMember):
    """At the floor above its storey; storey 0 is the foundation beam."""

    bay: Numbers | None = None  # from 1; all if not given
    width_mm: Size
    depth_mm: Size
    stiffness_factor: Positive = 1.0  # on the rectangle's second moment of area, for the slab


class FrameWall(FrameMember):
    """One wall over its bays. The columns that stand in it become part of its section."""

    bay: Numbers
    thickness_mm: Size

    @model_validator(mode="after")
    def _one_panel(self) -> Self:
        if self.bay[-1] - self.bay[0] >= len(self.bay):
            raise InputError("a wall's bays must lie next to each other. List separate walls one by one.")
        return self


class FrameJoint(Description):
    """A joint panel at the floor above its storey. Its moment is shear stress times the panel's volume."""

    storey: Storeys
    line: Numbers | None = None
    panel: Hinge | None = None  # elastic if not given


Place = tuple[int, int]  # a storey, and a line or bay


class Frame(Description):
    """In `[[frame]]`. Column lines and bays are numbered from 1, so bay 1 lies between lines 1 and 2."""

    name: Name | None = None
    direction: Literal["x", "y"] = "x"
    count: Annotated[Count, Field(le=1000)] = 1  # of like frames side by side
    bays_m: Annotated[tuple[Length, ...], Field(min_length=1, max_length=MAX_BAYS)]
    rigid_zones: Flag = True  # from each node to the face of its joint
    column: tuple[FrameColumn, ...] = ()
    beam: tuple[FrameBeam, ...] = ()
    wall: tuple[FrameWall, ...] = ()
    joint: tuple[FrameJoint, ...] = ()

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
                    problem = f"there is no storey {storey}. Give {lowest} to {storeys}."
                elif not 1 <= at <= last:
                    problem = f"there is no {unit} {at}. Give 1 to {last}."
                elif (other := taken.setdefault((storey, at), number)) != number:
                    problem = f"{kind} {other} is already on {unit} {at} of storey {storey}. Remove one."
                else:
                    continue
                raise InputError(f"{kind} {number}: {problem}")
        return set(taken)

    def first_fault(self, storeys: int) -> str | None:
        """A member that is outside the frame, on top of another, or that nothing holds."""
        try:
            return next(self._faults(storeys), None)
        except InputError as error:
            return str(error)

    def _faults(self, storeys: int) -> Iterator[str]:
        columns, beams, walls, joints = (
            self._places(kind, storeys) for kind in ("column", "beam", "wall", "joint")
        )
        if not columns and not walls:
            yield "it has no members to stand on. Add a [[frame.column]] or a [[frame.wall]]."
        wall_edges = {(storey, bay + side) for storey, bay in walls for side in (0, 1)}
        ends = {(storey - below, line) for storey, line in columns | wall_edges for below in (0, 1)}
        for storey, bay in sorted(beams):
            for line in (bay, bay + 1):
                if (storey, line) not in ends:
                    yield (
                        f"the beam in bay {bay} of storey {storey} has no column or wall on line {line} "
                        "to hold it. Add one, or leave the beam out."
                    )
        for storey, line in sorted(joints):
            is_framed = (storey, line) in columns and {(storey, line - 1), (storey, line)} & beams
            if not is_framed or {(storey, line), (storey + 1, line)} & wall_edges:
                yield (
                    f"the joint on line {line} of storey {storey} needs a column below it, a beam beside it "
                    "and no wall. Leave that place out."
                )
        if joints and not self.rigid_zones:
            yield "joint panels need rigid_zones = true, which gives them their size. Remove one of the two."
