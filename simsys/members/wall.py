"""A wall at its place, with its geometry and strengths under load in its plane. In N and mm."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from simsys.building.bars import read_bars
from simsys.building.members import Wall
from simsys.formulas import allowable, stiffness, strength
from simsys.members.column_beam import Placed, PlacedColumn, bar_area, given
from simsys.units import KILO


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
        tension = side.all_bars_force(upper) if side else bar_area(self.member.end_bars) * self.steel(upper)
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
        tension_area = bar_area(pulled.member.all_bars if pulled else self.member.end_bars)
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
