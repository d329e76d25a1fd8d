"""Members at their places, seen under load in one direction. In N and mm.

Each knows its own geometry and, where its bars are given, its strengths. A sense is +1 for load toward
growing coordinates and -1 for the other way. The ends are (foot, head) or (start, end).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple, TypeVar

from simsys.building.bars import Bars, read_bars
from simsys.building.building import Axis
from simsys.building.members import Beam, Column, Member
from simsys.building.static_keys import StaticSettings
from simsys.formulas import allowable, stiffness, strength
from simsys.units import KILO

T = TypeVar("T")


def given(value: T | None) -> T:
    """A key that `missing_keys` has already vouched for."""
    assert value is not None
    return value


def bar_area(bars: str | None) -> float:
    return read_bars(bars).area_mm2 if bars else 0.0


class Node(NamedTuple):
    floor: int  # 0 is the ground
    line: int  # mm, across the direction of load
    at: int  # mm, along it


class Material(NamedTuple):
    fc: float
    young: float
    settings: StaticSettings

    @property
    def shear_modulus(self) -> float:
        return self.young / (2 * (1 + stiffness.POISSON_RATIO))


@dataclass(frozen=True)
class Place:
    """What tells one member from another, and so serves as its key."""

    axis: Axis
    storey: int
    line: int
    start: int
    end: int

    @property
    def position_m(self) -> tuple[float, float]:
        """(x, y) of the centre."""
        along, across = (self.start + self.end) / 2000, self.line / 1000
        return (along, across) if self.axis == "x" else (across, along)


@dataclass(frozen=True, eq=False)
class Placed(Place):
    kind: ClassVar[str]
    member: Member
    material: Material

    @property
    def label(self) -> str:
        x, y = self.position_m
        return f"{self.member.name} ({x:g}, {y:g})"

    def steel(self, upper: bool = False, specified: float | None = None) -> float:
        """The main bars' strength: the reliable one, or the upper bound of checklist note 1-8-3."""
        specified = specified or given(self.member.steel_N_mm2)
        if not upper:
            return specified * self.material.settings.steel_factor
        return specified * (self.member.upper_bound_factor or strength.UPPER_BOUND_FACTORS[specified])

    @property
    def gravity_shear(self) -> float:
        """Q0."""
        return 0.0

    @property
    def long_term_axial(self) -> float:
        return 0.0

    def missing_keys(self) -> list[str]:
        """The keys that its strengths need and the file does not give."""
        raise NotImplementedError

    def _unset(self, *keys: str) -> list[str]:
        return [f"{self.kind}.{key}" for key in keys if getattr(self.member, key) is None]


@dataclass(frozen=True, eq=False)
class FrameMember(Placed):
    """A column or beam between two nodes, rigid from each node to the face of its joint."""

    member: Column | Beam
    width: float
    depth: float
    length: float
    rigid: tuple[float, float]
    nodes: tuple[Node, Node]

    @property
    def clear(self) -> float:
        return self.length - sum(self.rigid)

    @property
    def effective_depth(self) -> float:
        return self.depth - given(self.member.bar_centre_mm)

    @property
    def inertia(self) -> float:
        return self.width * self.depth**3 / 12

    @property
    def hoops(self) -> Bars:
        raise NotImplementedError

    @property
    def pt_percent(self) -> float:
        raise NotImplementedError

    @property
    def alpha_y(self) -> float:
        raise NotImplementedError

    def axial_ratio(self, axial: float) -> float:
        """sigma0/Fc."""
        return axial / (self.width * self.depth * self.material.fc)

    @property
    def pw(self) -> float:
        return self.hoops.ratio(self.width)

    def allowable_shear(self, alpha: float) -> float:
        return allowable.frame_allowable_shear(
            width=self.width,
            effective_depth=self.effective_depth,
            fc=self.material.fc,
            pw=self.pw,
            hoop_steel=given(self.member.hoop_steel_N_mm2),
            alpha=alpha,
        )

    def _shear_strength(self, shear_span: float, axial: float) -> float:
        return strength.frame_shear(
            width=self.width,
            effective_depth=self.effective_depth,
            fc=self.material.fc,
            pt_percent=self.pt_percent,
            span_ratio=shear_span / self.effective_depth,
            pw=self.pw,
            hoop_steel=given(self.member.hoop_steel_N_mm2),
            axial_stress=axial / (self.width * self.depth),
            formula=self.material.settings.shear_formula,
        )

    def _alpha_y(self, tension_area: float) -> float:
        return stiffness.sugano_alpha_y(
            modular_ratio=stiffness.STEEL_YOUNG / self.material.young,
            pt=tension_area / (self.width * self.depth),
            span_ratio=self.clear / 2 / self.depth,
            axial_ratio=max(0.0, self.axial_ratio(self.long_term_axial)),
            depth_ratio=self.effective_depth / self.depth,
        )

    @property
    def cracking_moment(self) -> float:
        modulus = 2 * self.inertia / self.depth
        return strength.cracking_moment(self.material.fc, modulus, self.long_term_axial, self.depth / 6)

    @property
    def shear_cracking(self) -> float:
        depth = self.effective_depth
        return strength.frame_shear_cracking(self.width, depth, self.material.fc, self.clear / 2 / depth)


@dataclass(frozen=True, eq=False)
class PlacedColumn(FrameMember):
    kind: ClassVar[str] = "column"
    member: Column
    spandrels: float  # the part of the height that spandrel and hanging walls hold

    def missing_keys(self) -> list[str]:
        own = f"bars_{self.axis}", f"hoops_{self.axis}"
        return self._unset("axial_kN", *own, "all_bars", "bar_centre_mm", "steel_N_mm2", "hoop_steel_N_mm2")

    @property
    def long_term_axial(self) -> float:
        return given(self.member.axial_kN) * KILO

    @property
    def hoops(self) -> Bars:
        return read_bars(getattr(self.member, f"hoops_{self.axis}"))

    @cached_property
    def tension_area(self) -> float:
        return bar_area(getattr(self.member, f"bars_{self.axis}"))

    @property
    def pt_percent(self) -> float:
        return 100 * self.tension_area / (self.width * self.depth)

    def all_bars_force(self, upper: bool = False) -> float:
        return bar_area(self.member.all_bars) * self.steel(upper)

    def moment(self, axial: float, upper: bool = False) -> float:
        return strength.column_moment(
            width=self.width,
            depth=self.depth,
            fc=self.material.fc,
            tension_force=self.tension_area * self.steel(upper),
            all_bars_force=self.all_bars_force(upper),
            axial=axial,
        )

    def shear_strength(self, shear_span: float, axial: float) -> float:
        return self._shear_strength(shear_span, axial)

    @property
    def alpha_y(self) -> float:
        return self._alpha_y(self.tension_area)


@dataclass(frozen=True, eq=False)
class PlacedBeam(FrameMember):
    kind: ClassVar[str] = "beam"
    member: Beam

    def missing_keys(self) -> list[str]:
        keys = self._unset("top_bars", "bottom_bars", "bar_centre_mm", "hoops", "gravity_shear_kN")
        slab = ["slab_steel_N_mm2"] if self.member.slab_bars else []
        return keys + self._unset("steel_N_mm2", "hoop_steel_N_mm2", *slab)

    @property
    def gravity_shear(self) -> float:
        return given(self.member.gravity_shear_kN) * KILO

    @property
    def hoops(self) -> Bars:
        return read_bars(given(self.member.hoops))

    @property
    def stiffness_ratio(self) -> float:
        """EI/l, with the slab."""
        return self.material.young * self.inertia * self.member.stiffness_factor / self.length

    def tension_forces(self, sense: int, upper: bool = False) -> tuple[float, float]:
        """at sy at each end. The end that the load comes from sags; the other has the slab in tension."""
        top = bar_area(self.member.top_bars) * self.steel(upper)
        if self.member.slab_bars:
            slab = bar_area(self.member.slab_bars) * self.steel(upper, self.member.slab_steel_N_mm2)
            top += slab * (strength.WIDENED_SLAB if upper else 1)
        bottom = bar_area(self.member.bottom_bars) * self.steel(upper)
        return (bottom, top) if sense > 0 else (top, bottom)

    def moments(self, sense: int, upper: bool = False) -> tuple[float, float]:
        first, second = self.tension_forces(sense, upper)
        depth = self.effective_depth
        return strength.beam_moment(first, depth), strength.beam_moment(second, depth)

    def shear_span(self) -> float:
        """M/Q at the stronger end when both yield."""
        moments = self.moments(1)
        return max(moments) / sum(moments) * self.clear

    @property
    def pt_percent(self) -> float:
        """at/(b d) without the slab, at the hogging end, where Q0 and QM add up."""
        return 100 * bar_area(self.member.top_bars) / (self.width * self.effective_depth)

    def shear_strength(self) -> float:
        return self._shear_strength(self.shear_span(), 0.0)

    @property
    def alpha_y(self) -> float:
        return self._alpha_y((bar_area(self.member.top_bars) + bar_area(self.member.bottom_bars)) / 2)
