"""A wall at its place, with its geometry and strengths under load in its plane. In N and mm."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import ClassVar

from simsys.building.bars import read_bars
from simsys.building.members import Wall
from simsys.formulas import allowable, detailing, stiffness, strength
from simsys.formulas.section import Layer, Rectangle, Section, spread
from simsys.members.column_beam import Placed, PlacedColumn, bar_area, given
from simsys.units import KILO


class Role(Enum):
    """What a listed wall is to the structure, which its size and place decide as much as its `kind`."""

    BEARING = auto()
    OPENED = auto()  # fills a bay around too large an opening: wing, spandrel and hanging walls remain
    WING = auto()
    SPANDREL = auto()
    HANGING = auto()
    INFILL = auto()  # fills a bay, but is too thin to be a bearing wall or is not meant as one
    POST = auto()  # 方立て壁: on a beam, clear of the columns
    PARTITION = auto()  # on the slab, outside the frames
    SLIT = auto()


@dataclass(frozen=True, eq=False)
class PlacedWall(Placed):
    """A wall with the columns that stand in it, which act as its part. One of several bays has `bays`."""

    kind: ClassVar[str] = "wall"
    member: Wall
    height: float
    clear_height: float  # under the beam
    columns: tuple[PlacedColumn, ...]
    openings: tuple[tuple[float, float], ...] = ()  # width and height
    role: Role = Role.BEARING
    bays: tuple["PlacedWall", ...] = ()

    @property
    def panels(self) -> tuple["PlacedWall", ...]:
        return self.bays or (self,)

    def missing_web_keys(self) -> list[str]:
        keys = "horizontal_bars", "vertical_bars", "steel_N_mm2"
        return [key for panel in self.panels for key in panel._unset(*keys)]

    def missing_keys(self) -> list[str]:
        own = [] if self.end_columns else self._unset("axial_kN", "end_bars")
        return self.missing_web_keys() + own + [key for each in self.columns for key in each.missing_keys()]

    @cached_property
    def end_columns(self) -> list[PlacedColumn]:
        return [column for column in self.columns if column.start in (self.start, self.end)]

    @property
    def length(self) -> float:
        """l, between the columns' centres."""
        return self.end - self.start

    @cached_property
    def thickness(self) -> float:
        """Of its thinnest bay."""
        return min(panel.member.thickness_mm for panel in self.panels)

    @cached_property
    def depth(self) -> float:
        """D, over the columns."""
        return self.length + sum(column.depth for column in self.end_columns) / 2

    @cached_property
    def clear_length(self) -> float:
        return self.depth - sum(column.depth for column in self.columns)

    @property
    def solid_length(self) -> float:
        """Clear of the columns and of the openings."""
        return self.clear_length - sum(width for width, _ in self.openings)

    @property
    def lever(self) -> float:
        """lw of the flexural strength; 0.9 D in a wall without columns."""
        return self.length if self.end_columns else 0.9 * self.length

    @cached_property
    def opening(self) -> strength.Opening:
        return strength.Opening.of(self.openings, self.length, self.height)

    @cached_property
    def strength_factor(self) -> float:
        """The openings' factor: the mean of its bays', but no more than that of the wall as a whole."""
        by_bay = sum(panel.opening.strength_factor * panel.length for panel in self.panels) / self.length
        return min(by_bay, self.opening.strength_factor)

    @cached_property
    def is_framed(self) -> bool:
        """Whether a column large enough to confine it stands at each end."""
        side = min(self.clear_height, max(panel.clear_length for panel in self.panels))
        return bool(self.end_columns) and all(
            detailing.confines_wall(each.width, each.depth, self.thickness, side) for each in self.end_columns
        )

    @property
    def panel_area(self) -> float:
        """Its part of Aw."""
        return sum(panel.member.thickness_mm * panel.solid_length for panel in self.panels)

    @property
    def web_area(self) -> float:
        """Over which tau_u is the mean."""
        return self.thickness * self.length * self.strength_factor

    @property
    def _centre(self) -> float:
        return (self.start + self.end) / 2

    @cached_property
    def _concrete(self) -> Section:
        """About its centre: each panel from column face to column face, and the columns."""
        parts = []
        for panel in self.panels:
            faces = {each.start: each.depth / 2 for each in panel.end_columns}
            start, end = panel.start + faces.get(panel.start, 0), panel.end - faces.get(panel.end, 0)
            parts.append((start, end, panel.member.thickness_mm))
        edges = {at for panel in self.panels for at in (panel.start, panel.end)}
        for each in self.columns:
            width = each.width - (0 if each.start in edges else self.thickness)
            parts.append((each.start - each.depth / 2, each.start + each.depth / 2, width))
        return Section(tuple(Rectangle(a - self._centre, b - self._centre, width) for a, b, width in parts))

    def _with_wings(self, section: Section, steel_factor: float = 1.0) -> Section:
        """With the wing walls that go on beyond its columns."""
        for each in self.columns:
            for wing in each.attached:
                section += wing.section(each.start - self._centre, each.depth, steel_factor)
        return section

    def _section(self, steel_factor: float = 1.0) -> Section:
        """With its bars, and without its wings."""
        layers, centre = list[Layer](), self._centre
        for panel in self.panels:
            stress = given(panel.member.steel_N_mm2) * steel_factor
            area = panel.web_ratios[1] * panel.panel_area
            layers += spread(panel.start - centre, panel.end - centre, area, stress)
        for each in self.columns:
            stress = given(each.member.steel_N_mm2) * steel_factor
            layers.append(Layer(each.start - centre, bar_area(each.member.all_bars), stress))
        if not self.end_columns:
            stress = given(self.member.steel_N_mm2) * steel_factor
            layers += (
                Layer(side * self.lever / 2, bar_area(self.member.end_bars), stress) for side in (-1, 1)
            )
        return Section(self._concrete.rectangles, tuple(layers))

    @cached_property
    def area(self) -> float:
        return self._concrete.area

    @cached_property
    def bending_rigidity(self) -> float:
        return self.material.young * self._with_wings(self._concrete).inertia

    @cached_property
    def shear_rigidity(self) -> float:
        """r G t l/kappa, with kappa = 1 between columns and 1.2 for a plain rectangle."""
        kappa = 1.0 if self.end_columns else stiffness.RECTANGLE_SHEAR_FACTOR
        web = sum(
            each.opening.stiffness_factor * each.member.thickness_mm * each.length for each in self.panels
        )
        wings = sum(wing.web_area for each in self.columns for wing in each.attached)
        return self.material.shear_modulus * (web / kappa + wings)

    @property
    def long_term_axial(self) -> float:
        return (self.member.axial_kN or 0.0) * KILO + sum(column.long_term_axial for column in self.columns)

    @cached_property
    def web_ratios(self) -> tuple[float, float]:
        """Horizontal and vertical, each in the bay that has least."""
        horizontal, vertical = (
            min(
                read_bars(given(getattr(each.member, key))).ratio(each.member.thickness_mm)
                for each in self.panels
            )
            for key in ("horizontal_bars", "vertical_bars")
        )
        return horizontal, vertical

    @property
    def _web_steel(self) -> float:
        return min(given(panel.member.steel_N_mm2) for panel in self.panels)

    def _tension_side(self, sense: int) -> PlacedColumn | None:
        return self.end_columns[0 if sense > 0 else -1] if self.end_columns else None

    def moment(self, sense: int, axial: float, upper: bool = False) -> float:
        side = self._tension_side(sense)
        tension = side.all_bars_force(upper) if side else bar_area(self.member.end_bars) * self.steel(upper)
        web = sum(panel.web_ratios[1] * panel.panel_area * panel.steel(upper) for panel in self.panels)
        web += sum(column.all_bars_force(upper) for column in self.columns if column not in self.end_columns)
        moment = strength.wall_moment(tension, web, axial, self.lever)
        if not any(column.attached for column in self.columns):
            return moment
        bare, fc = self._section(self.steel_factor(upper)), self.material.fc
        whole = self._with_wings(bare, self.steel_factor(upper))
        return moment + max(
            0.0, whole.plastic_moment(fc, sense, axial) - bare.plastic_moment(fc, sense, axial)
        )

    def allowable_moment(self, side: int, axial: float) -> float:
        """MA, short-term."""
        bare = self._section()
        return max(
            each.allowable_moment(self.material.fc, side, axial) for each in (bare, self._with_wings(bare))
        )

    @cached_property
    def cracking_moment(self) -> float:
        modulus = 2 * self._concrete.inertia / self.depth
        return strength.cracking_moment(self.material.fc, modulus, self.long_term_axial, modulus / self.area)

    @property
    def yield_curvature(self) -> float:
        """2 eps_y/D: at yield the neutral axis is taken at mid-depth."""
        bars = self.end_columns[0] if self.end_columns else self
        return 2 * bars.steel() / stiffness.STEEL_YOUNG / self.depth

    def shear_strength(self, sense: int, shear_span: float, axial: float) -> float:
        pulled, pressed, fc = self._tension_side(sense), self._tension_side(-sense), self.material.fc
        thickness = strength.equivalent_thickness(self.area, self.depth, self.thickness)
        depth = self.depth - pressed.depth / 2 if pressed else 0.95 * self.depth
        tension_area = bar_area(pulled.member.all_bars if pulled else self.member.end_bars)
        horizontal, vertical = (ratio * self.thickness / thickness for ratio in self.web_ratios)
        span_ratio = shear_span / self.depth
        of_wings = sum(wing.shear_strength(fc, span_ratio) for each in self.columns for wing in each.attached)
        return of_wings + self.strength_factor * strength.wall_shear(
            thickness=thickness,
            effective_depth=depth,
            fc=fc,
            pt_percent=100 * tension_area / (thickness * depth),
            span_ratio=span_ratio,
            pw=strength.wall_web_ratio(horizontal, vertical),
            web_steel=strength.hoop_stress(self._web_steel, fc),
            axial_stress=axial / self.area,
            formula=self.material.settings.shear_formula,
        )

    @property
    def shear_cracking(self) -> float:
        return self.strength_factor * strength.wall_shear_cracking(
            self.thickness, self.length, self.material.fc
        )

    @property
    def beta(self) -> float:
        """The secant shear stiffness ratio at its shear strength, before the opening's factor."""
        return self.member.beta or min(
            1.0, stiffness.wall_beta(self.web_ratios[0], self._web_steel, self.material.fc)
        )

    def allowable_shear(self) -> float:
        return self.strength_factor * allowable.wall_allowable_shear(
            thickness=self.thickness,
            length=self.length,
            clear_length=self.clear_length,
            fc=self.material.fc,
            ps=min(self.web_ratios),
            steel=self._web_steel,
            columns=math.fsum(column.allowable_shear(1.5) for column in self.columns),
        )
