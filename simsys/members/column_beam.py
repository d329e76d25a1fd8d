"""Members at their places, seen under load in one direction. In N and mm.

Each knows its own geometry and, where its bars are given, its strengths. A sense is +1 for load toward
growing coordinates and -1 for the other way. The ends are (foot, head) or (start, end).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from typing import ClassVar, NamedTuple, TypeVar

from simsys.building.bars import Bars, read_bars
from simsys.building.building import Axis
from simsys.building.members import Beam, Column, Member
from simsys.building.static_keys import StaticSettings
from simsys.formulas import allowable, stiffness, strength
from simsys.formulas.section import Layer, Rectangle, Section
from simsys.members.attached import AttachedWall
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
class Forces:
    """One member in an analysis. End moments are positive in the way that the sway bends that end."""

    axial: float  # compression positive; at a mechanism, with the long-term part
    shear: float  # the seismic part alone
    moments: tuple[float, float]  # at the faces of its ends
    hinges: tuple[bool, bool] = (False, False)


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

    @cached_property
    def label(self) -> str:
        x, y = self.position_m
        return f"{self.member.name} ({x:g}, {y:g})"

    def steel(self, upper: bool = False, specified: float | None = None) -> float:
        """The main bars' strength: the reliable one, or the upper bound of checklist note 1-8-3."""
        specified = specified or given(self.member.steel_N_mm2)
        if not upper:
            may_be_raised = specified <= strength.MAX_RAISED_STEEL
            return specified * (self.material.settings.steel_factor if may_be_raised else 1.0)
        return specified * max(
            self.member.upper_bound_factor or 1.0, strength.UPPER_BOUND_FACTORS.get(specified, 1.0)
        )

    def steel_factor(self, upper: bool = False) -> float:
        return self.steel(upper) / given(self.member.steel_N_mm2)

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
class ColumnOrBeam(Placed):
    """A column or beam between two nodes, rigid from each node to the face of its joint or its walls.

    Its strengths are those of the formulas for its own rectangle, and what the attached walls add to that
    in a section analysis. So a wall of a few millimetres adds next to nothing.
    """

    member: Column | Beam
    width: float
    depth: float
    length: float
    rigid: tuple[float, float]
    nodes: tuple[Node, Node]
    attached: tuple[AttachedWall, ...] = ()
    in_walls: float = 0.0  # the part of its rigid zones that walls add to the joints

    @property
    def clear(self) -> float:
        return self.length - sum(self.rigid)

    @property
    def effective_depth(self) -> float:
        return self.depth - given(self.member.bar_centre_mm)

    @property
    def bare_inertia(self) -> float:
        return self.width * self.depth**3 / 12

    @cached_property
    def _concrete(self) -> Section:
        return self._with_walls(Section((Rectangle(-self.depth / 2, self.depth / 2, self.width),)))

    def _with_walls(self, section: Section, steel_factor: float = 1.0) -> Section:
        return sum((wall.section(0.0, self.depth, steel_factor) for wall in self.attached), section)

    @cached_property
    def inertia(self) -> float:
        return self._concrete.inertia if self.attached else self.bare_inertia

    @cached_property
    def area(self) -> float:
        return self.width * self.depth + sum(wall.length * wall.thickness for wall in self.attached)

    @cached_property
    def whole_depth(self) -> float:
        return self._concrete.depth if self.attached else self.depth

    @property
    def web_area(self) -> float:
        """Over which tau_u is the mean: b j, and the walls' webs."""
        own = self.width * strength.lever_arm(self.effective_depth)
        return own + sum(wall.web_area for wall in self.attached)

    def _bar_areas(self) -> tuple[float, float, float]:
        """At the near face, in the middle and at the far face."""
        raise NotImplementedError

    def bare_section(self, steel_factor: float = 1.0) -> Section:
        reach, stress = self.effective_depth - self.depth / 2, given(self.member.steel_N_mm2) * steel_factor
        places = zip((-reach, 0.0, reach), self._bar_areas(), strict=True)
        layers = tuple(Layer(at, area, stress) for at, area in places)
        return Section((Rectangle(-self.depth / 2, self.depth / 2, self.width),), layers)

    def _walls_moment(self, side: int, axial: float, upper: bool) -> float:
        """What the attached walls add to Mu, with the compression on this side."""
        if not self.attached:
            return 0.0
        bare, fc = self.bare_section(self.steel_factor(upper)), self.material.fc
        whole = self._with_walls(bare, self.steel_factor(upper))
        return max(0.0, whole.plastic_moment(fc, side, axial) - bare.plastic_moment(fc, side, axial))

    def allowable_moment(self, side: int, axial: float = 0.0) -> float:
        """MA, short-term. A wall that would crush early leaves the member its own."""
        bare = self.bare_section()
        sections = (bare, self._with_walls(bare)) if self.attached else (bare,)
        return max(each.allowable_moment(self.material.fc, side, axial) for each in sections)

    @property
    def hoops(self) -> Bars:
        raise NotImplementedError

    @property
    def pt_percent(self) -> float:
        raise NotImplementedError

    @cached_property
    def alpha_y(self) -> float:
        raise NotImplementedError

    def axial_ratio(self, axial: float) -> float:
        """sigma0/Fc."""
        return axial / (self.width * self.depth * self.material.fc)

    @property
    def pw(self) -> float:
        return self.hoops.ratio(self.width)

    def allowable_shear(self, alpha: float) -> float:
        of_walls = sum(wall.allowable_shear(self.material.fc) for wall in self.attached)
        return of_walls + allowable.frame_allowable_shear(
            width=self.width,
            effective_depth=self.effective_depth,
            fc=self.material.fc,
            pw=self.pw,
            hoop_steel=given(self.member.hoop_steel_N_mm2),
            alpha=alpha,
        )

    def _shear_strength(self, shear_span: float, axial: float) -> float:
        span_ratio = shear_span / self.whole_depth
        of_walls = sum(wall.shear_strength(self.material.fc, span_ratio) for wall in self.attached)
        return of_walls + strength.frame_shear(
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
            pt=tension_area / self.area,
            span_ratio=self.clear / 2 / self.whole_depth,
            axial_ratio=max(0.0, self.long_term_axial / (self.area * self.material.fc)),
            depth_ratio=self.effective_depth / self.depth,
        )

    @cached_property
    def cracking_moment(self) -> float:
        modulus = 2 * self.inertia / self.whole_depth
        return strength.cracking_moment(self.material.fc, modulus, self.long_term_axial, modulus / self.area)

    @property
    def shear_cracking(self) -> float:
        depth = self.effective_depth
        width = self.web_area / strength.lever_arm(depth)
        return strength.frame_shear_cracking(width, depth, self.material.fc, self.clear / 2 / depth)


@dataclass(frozen=True, eq=False)
class PlacedColumn(ColumnOrBeam):
    kind: ClassVar[str] = "column"
    member: Column
    in_unlisted_walls: float = 0.0  # the part of `in_walls` that only a stated clear height tells of
    counts_side_bars: bool = False

    @property
    def pinned(self) -> tuple[bool, bool]:
        return self.member.pinned in ("foot", "both"), self.member.pinned in ("head", "both")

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

    def _bar_areas(self) -> tuple[float, float, float]:
        return self.tension_area, bar_area(self.member.all_bars) - 2 * self.tension_area, self.tension_area

    def moment(self, axial: float, upper: bool = False) -> float:
        """Mu of its own rectangle."""
        section = {"width": self.width, "depth": self.depth, "fc": self.material.fc, "axial": axial}
        section["all_bars_force"] = self.all_bars_force(upper)
        of_faces = strength.column_moment(tension_force=self.tension_area * self.steel(upper), **section)
        if not self.counts_side_bars:
            return of_faces
        distance = 2 * self.effective_depth - self.depth
        return max(of_faces, strength.column_moment_with_side_bars(bar_distance=distance, **section))

    def moments(self, sense: int, axial: float, upper: bool = False) -> tuple[float, float]:
        """Mu at its foot and head. The foot is compressed on the side that the load goes to."""
        own = self.moment(axial, upper)
        foot, head = (
            0.0 if is_pinned else own + self._walls_moment(side, axial, upper)
            for side, is_pinned in zip((sense, -sense), self.pinned, strict=True)
        )
        return foot, head

    def axial_range(self) -> tuple[float, float]:
        """Nmin and Nmax of its own rectangle."""
        return strength.column_axial_range(self.width, self.depth, self.material.fc, self.all_bars_force())

    def shear_strength(self, shear_span: float, axial: float) -> float:
        return self._shear_strength(shear_span, axial)

    @cached_property
    def alpha_y(self) -> float:
        return self._alpha_y(self.tension_area)


@dataclass(frozen=True, eq=False)
class PlacedBeam(ColumnOrBeam):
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
    def inertia_with_slab(self) -> float:
        return self.inertia + (self.member.stiffness_factor - 1) * self.bare_inertia

    @property
    def stiffness_ratio(self) -> float:
        """EI/l, with the slab, and raised by the wing walls that hold its ends."""
        free_share = 1 - self.in_walls / self.length
        return self.material.young * self.inertia_with_slab / self.length / free_share**3

    def _bar_areas(self) -> tuple[float, float, float]:
        return bar_area(self.member.bottom_bars), 0.0, bar_area(self.member.top_bars)

    def allowable_moment(self, side: int, axial: float = 0.0) -> float:
        """at ft j, unless the concrete or the walls make the section's less or more."""
        area, steel = self._bar_areas()[1 - side], given(self.member.steel_N_mm2)
        of_bars = allowable.beam_allowable_moment(area, steel, self.effective_depth)
        bare = self.bare_section().allowable_moment(self.material.fc, side, 0.0)
        return min(of_bars, bare) + super().allowable_moment(side) - bare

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
        return (
            strength.beam_moment(first, depth) + self._walls_moment(sense, 0.0, upper),
            strength.beam_moment(second, depth) + self._walls_moment(-sense, 0.0, upper),
        )

    def moments_under_gravity(self, sense: int) -> tuple[float, float]:
        """What the ends can hold in sway. Under enough uniform load the sagging hinge moves into the span."""
        sagging, hogging = self.moments(sense)[::sense]
        excess = sqrt(self.gravity_shear * self.clear) - sqrt(sagging + hogging)
        loss = max(0.0, excess) ** 2
        sagging, hogging = max(0.0, sagging - loss), max(0.0, hogging - max(0.0, loss - sagging))
        return (sagging, hogging) if sense > 0 else (hogging, sagging)

    def shear_span(self) -> float:
        """M/Q at the stronger end when both yield."""
        moments = self.moments(1)
        return max(moments) / sum(moments) * self.clear

    @property
    def pt_percent(self) -> float:
        """at/(b d) without the slab, at the hogging end, where Q0 and QM add up."""
        return 100 * bar_area(self.member.top_bars) / (self.width * self.effective_depth)

    @cached_property
    def shear_strength(self) -> float:
        return self._shear_strength(self.shear_span(), 0.0)

    @cached_property
    def alpha_y(self) -> float:
        return self._alpha_y((bar_area(self.member.top_bars) + bar_area(self.member.bottom_bars)) / 2)
