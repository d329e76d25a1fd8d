"""Members at their places, seen under load in one direction. In N and mm.

Each knows its own geometry and, where its bars are given, its strengths. A sense is +1 for load toward
growing coordinates and -1 for the other way. The ends are (foot, head) or (start, end).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple, TypeVar

from simsys.models.bars import Bars, read_bars
from simsys.models.building import Axis
from simsys.models.members import Beam, Column, Member, Wall
from simsys.models.static_keys import StaticSettings
from simsys.static import allowable, stiffness, strength
from simsys.units import KILO

T = TypeVar("T")


def given(value: T | None) -> T:
    """A key that `missing_keys` has already vouched for."""
    assert value is not None
    return value


def _area(bars: str | None) -> float:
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
        return _area(getattr(self.member, f"bars_{self.axis}"))

    @property
    def pt_percent(self) -> float:
        return 100 * self.tension_area / (self.width * self.depth)

    def all_bars_force(self, upper: bool = False) -> float:
        return _area(self.member.all_bars) * self.steel(upper)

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
        top = _area(self.member.top_bars) * self.steel(upper)
        if self.member.slab_bars:
            slab = _area(self.member.slab_bars) * self.steel(upper, self.member.slab_steel_N_mm2)
            top += slab * (strength.WIDENED_SLAB if upper else 1)
        bottom = _area(self.member.bottom_bars) * self.steel(upper)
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
        """at/(b d) without the slab, at the end that is stronger in flexure, where M/(Qd) is largest."""
        sagging, hogging = self.moments(1)
        bars = self.member.bottom_bars if sagging > hogging else self.member.top_bars
        return 100 * _area(bars) / (self.width * self.effective_depth)

    def shear_strength(self) -> float:
        return self._shear_strength(self.shear_span(), 0.0)

    @property
    def alpha_y(self) -> float:
        return self._alpha_y((_area(self.member.top_bars) + _area(self.member.bottom_bars)) / 2)


@dataclass(frozen=True, eq=False)
class PlacedWall(Placed):
    """A wall panel with the columns that stand in it, which act as its part."""

    kind: ClassVar[str] = "wall"
    member: Wall
    height: float
    columns: tuple[PlacedColumn, ...]

    def missing_keys(self) -> list[str]:
        own = () if self.end_columns else ("axial_kN", "end_bars")
        keys = self._unset("horizontal_bars", "vertical_bars", "steel_N_mm2", *own)
        return keys + [key for column in self.columns for key in column.missing_keys()]

    @cached_property
    def end_columns(self) -> list[PlacedColumn]:
        return [column for column in self.columns if column.start in (self.start, self.end)]

    @property
    def length(self) -> float:
        """l, between the columns' centres."""
        return self.end - self.start

    @cached_property
    def depth(self) -> float:
        """D, over the columns."""
        return self.length + sum(column.depth for column in self.end_columns) / 2

    @cached_property
    def clear_length(self) -> float:
        return self.depth - sum(column.depth for column in self.columns)

    @property
    def lever(self) -> float:
        """lw of the flexural strength; 0.9 D in a wall without columns."""
        return self.length if self.end_columns else 0.9 * self.length

    @cached_property
    def opening(self) -> strength.Opening:
        width, height = self.member.opening_width_m or 0.0, self.member.opening_height_m or 0.0
        return strength.Opening(width * 1000 / self.length, height * 1000 / self.height)

    @property
    def is_bearing(self) -> bool:
        return self.member.kind == "bearing" and self.opening.leaves_bearing_wall

    @property
    def panel_area(self) -> float:
        """Its part of Aw: clear of the columns and of the opening."""
        return self.member.thickness_mm * (self.clear_length - self.opening.width_ratio * self.length)

    @cached_property
    def _section(self) -> tuple[float, float]:
        """Area and second moment of area: a web over the whole depth, and what the columns add to it."""
        thickness = self.member.thickness_mm
        overhang = self.end_columns[0].depth / 2 if self.end_columns else 0.0
        parts = [(thickness * self.depth, self.depth, self.start - overhang + self.depth / 2)]
        parts += [((each.width - thickness) * each.depth, each.depth, each.start) for each in self.columns]
        total = sum(area for area, _, _ in parts)
        centroid = sum(area * centre for area, _, centre in parts) / total
        return total, sum(area * (size**2 / 12 + (centre - centroid) ** 2) for area, size, centre in parts)

    @property
    def area(self) -> float:
        return self._section[0]

    @property
    def bending_rigidity(self) -> float:
        return self.material.young * self._section[1]

    @property
    def shear_rigidity(self) -> float:
        """r G t l/kappa, with kappa = 1 between columns and 1.2 for a plain rectangle."""
        kappa = 1.0 if self.end_columns else stiffness.RECTANGLE_SHEAR_FACTOR
        web = self.member.thickness_mm * self.length / kappa
        return self.opening.stiffness_factor * self.material.shear_modulus * web

    @property
    def long_term_axial(self) -> float:
        return (self.member.axial_kN or 0.0) * KILO + sum(column.long_term_axial for column in self.columns)

    @property
    def web_ratios(self) -> tuple[float, float]:
        """Horizontal and vertical."""
        thickness, wall = self.member.thickness_mm, self.member
        horizontal, vertical = read_bars(given(wall.horizontal_bars)), read_bars(given(wall.vertical_bars))
        return horizontal.ratio(thickness), vertical.ratio(thickness)

    def _tension_side(self, sense: int) -> PlacedColumn | None:
        return self.end_columns[0 if sense > 0 else -1] if self.end_columns else None

    def moment(self, sense: int, axial: float, upper: bool = False) -> float:
        side = self._tension_side(sense)
        tension = side.all_bars_force(upper) if side else _area(self.member.end_bars) * self.steel(upper)
        web = self.web_ratios[1] * self.panel_area * self.steel(upper)
        web += sum(column.all_bars_force(upper) for column in self.columns if column not in self.end_columns)
        return strength.wall_moment(tension, web, axial, self.lever)

    @property
    def cracking_moment(self) -> float:
        modulus = 2 * self._section[1] / self.depth
        return strength.cracking_moment(self.material.fc, modulus, self.long_term_axial, modulus / self.area)

    @property
    def yield_curvature(self) -> float:
        """2 eps_y/D: at yield the neutral axis is taken at mid-depth."""
        bars = self.end_columns[0] if self.end_columns else self
        return 2 * bars.steel() / stiffness.STEEL_YOUNG / self.depth

    def shear_strength(self, sense: int, shear_span: float, axial: float) -> float:
        pulled, pressed = self._tension_side(sense), self._tension_side(-sense)
        thickness = strength.equivalent_thickness(self.area, self.depth, self.member.thickness_mm)
        depth = self.depth - pressed.depth / 2 if pressed else 0.95 * self.depth
        tension_area = _area(pulled.member.all_bars if pulled else self.member.end_bars)
        horizontal, vertical = (ratio * self.member.thickness_mm / thickness for ratio in self.web_ratios)
        return self.opening.strength_factor * strength.wall_shear(
            thickness=thickness,
            effective_depth=depth,
            fc=self.material.fc,
            pt_percent=100 * tension_area / (thickness * depth),
            span_ratio=shear_span / self.depth,
            pw=strength.wall_web_ratio(horizontal, vertical),
            web_steel=given(self.member.steel_N_mm2),
            axial_stress=axial / self.area,
            formula=self.material.settings.shear_formula,
        )

    @property
    def shear_cracking(self) -> float:
        solid = strength.wall_shear_cracking(self.member.thickness_mm, self.length, self.material.fc)
        return self.opening.strength_factor * solid

    @property
    def beta(self) -> float:
        """The secant shear stiffness ratio at its shear strength, before the opening's factor."""
        steel = given(self.member.steel_N_mm2)
        return self.member.beta or min(1.0, stiffness.wall_beta(self.web_ratios[0], steel, self.material.fc))

    def allowable_shear(self) -> float:
        return self.opening.strength_factor * allowable.wall_allowable_shear(
            thickness=self.member.thickness_mm,
            length=self.length,
            clear_length=self.clear_length,
            fc=self.material.fc,
            ps=min(self.web_ratios),
            steel=given(self.member.steel_N_mm2),
            columns=math.fsum(column.allowable_shear(1.5) for column in self.columns),
        )
