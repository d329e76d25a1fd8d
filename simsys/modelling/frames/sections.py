"""Frames whose skeletons come from the listed members' sections, through the static formulas."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from statistics import fmean
from typing import Any

from hysteresis import Failure, Spring
from simsys.members.column_beam import Placed, PlacedBeam, PlacedColumn
from simsys.members.grid import Layout
from simsys.members.nodal_distribution import SENSES, shear_spans
from simsys.members.wall import PlacedWall
from simsys.modelling.frames.members import MM, Frameable, FrameSource, Slopes, Springs, line_names, slopes
from simsys.modelling.from_members import BRITTLE_DRIFT_ANGLE

LEAST_YIELD_STRAIN = 1e-7  # a member that has lost all strength keeps this much, to remain a spring
PIN_STIFFNESS = 1e-8  # of 6EI/l


def secant_ratio_at_yield(placed: Frameable, moment: float) -> float:
    """alpha_y of an end spring, such that the member as a whole has the secant stiffness of the formulas.

    Sugano's ratio includes shear deformation, which stays elastic here. A wall's springs each take the
    cracking of half the storey under uniform moment, of whose elastic bending they hold a third.
    """
    if isinstance(placed, PlacedWall):
        section = min(1.0, moment / placed.yield_curvature / placed.bending_rigidity) or 1.0
        return 1 / (3 / section - 2)
    share = slopes(placed).shear_share
    return 1 / ((1 + share) / min(1.0, placed.alpha_y) - share)


def hinge(placed: Frameable, moment: float) -> Spring:
    """For a strength in N mm. If it never cracks, or is cracked from the start, it has one corner."""
    stiffness, cracking = slopes(placed).bending, placed.cracking_moment * MM
    strength = max(moment * MM, LEAST_YIELD_STRAIN * stiffness)
    return _hinge(stiffness, cracking, strength, secant_ratio_at_yield(placed, moment))


@lru_cache(maxsize=4096)  # most members are like others, and a check pushes them many times
def _hinge(stiffness: float, cracking: float, strength: float, alpha_y: float) -> Spring:
    if 0 < cracking < strength:
        return Spring(
            "takeda", stiffness=stiffness, cracking_force=cracking, yield_force=strength, alpha_y=alpha_y
        )
    return Spring("clough", stiffness=stiffness, yield_force=strength)


def _pinned(placed: Frameable, springs: tuple[Spring, Spring]) -> tuple[Spring, Spring]:
    if not (isinstance(placed, PlacedColumn) and any(placed.pinned)):
        return springs
    pin = _elastic(PIN_STIFFNESS * springs[0].stiffness)
    return pin if placed.pinned[0] else springs[0], pin if placed.pinned[1] else springs[1]


@lru_cache(maxsize=4096)
def _elastic(stiffness: float) -> Spring:
    return Spring("elastic", stiffness=stiffness)


def hinges(placed: Frameable, moments: tuple[float, float]) -> tuple[Spring, Spring]:
    """At both ends, for strengths in N mm."""
    return _pinned(placed, (hinge(placed, moments[0]), hinge(placed, moments[1])))


def elastic_springs(placed: Frameable) -> Springs:
    """They need no bars."""
    return Springs(_pinned(placed, (_elastic(slopes(placed).bending),) * 2))


@dataclass(frozen=True)
class Sections:
    """Strengths under load in the `senses`, averaged, at these axial forces or the long-term ones."""

    layout: Layout
    senses: tuple[int, ...] = SENSES
    axial: Mapping[Placed, float] = field(default_factory=dict)
    left_out: Set[Placed] = frozenset()  # these carry their long-term load, and no shear
    keeps_strength: bool = False  # after a shear failure, which is then only an event
    hinges_in_span: bool = False  # where a beam's long-term load brings that about

    @cached_property
    def _shear_spans(self) -> dict[Placed, float]:
        building = self.layout.building
        return {
            wall: span
            for stack in self.layout.stacks
            for wall, span in zip(stack, shear_spans(building, stack), strict=True)
        }

    def _failing(self, elastic: Slopes, strength: float, start: float, **shape: Any) -> Spring:
        """It falls at the same share of the whole member's stiffness as a storey spring does."""
        settings = self.layout.building.static
        slope = settings.failure_slope_ratio * elastic.shear_share / (1 + elastic.shear_share)
        failure = Failure(start, slope, 1.0 if self.keeps_strength else settings.failure_residual_ratio)
        return Spring(
            "origin-oriented", stiffness=elastic.shear, yield_force=strength, failure=failure, **shape
        )

    def _wall(self, wall: PlacedWall, axial: float) -> Springs:
        elastic, span = slopes(wall), self._shear_spans[wall]
        end = hinge(wall, fmean(wall.moment(sense, axial) for sense in self.senses))
        if wall in self.left_out:
            return Springs((end, end), _elastic(PIN_STIFFNESS * elastic.shear))
        strength = fmean(wall.shear_strength(sense, span, axial) for sense in self.senses)
        strength = max(strength, LEAST_YIELD_STRAIN * elastic.shear * elastic.length)
        beta = wall.beta if wall.shear_cracking < strength else 1.0
        start = max(strength / (beta * elastic.shear), BRITTLE_DRIFT_ANGLE * elastic.length)
        cracking = min(wall.shear_cracking, strength)
        return Springs(
            (end, end), self._failing(elastic, strength, start, cracking_force=cracking, alpha_y=beta)
        )

    def springs(self, placed: Frameable) -> Springs:
        """A column or beam has a shear spring only if it can reach its shear strength, and fails there."""
        axial = self.axial.get(placed, placed.long_term_axial)
        if isinstance(placed, PlacedWall):
            return self._wall(placed, axial)
        if isinstance(placed, PlacedBeam):
            moments = placed.moments_under_gravity if self.hinges_in_span else placed.moments
            first, second = (fmean(moments(sense)[end] for sense in self.senses) for end in (0, 1))
            strength = placed.shear_strength - placed.gravity_shear
        else:
            assert isinstance(placed, PlacedColumn)
            each = [placed.moments(sense, axial) for sense in self.senses]
            first, second = (fmean(ends) * (placed not in self.left_out) for ends in zip(*each, strict=True))
            share = max(first, second) / (first + second) if first + second else 0.5
            strength = placed.shear_strength(share * placed.clear, axial)
        ends, elastic = hinges(placed, (first, second)), slopes(placed)
        if strength >= (first + second) / placed.clear:
            return Springs(ends)
        strength = max(strength, LEAST_YIELD_STRAIN * elastic.shear * elastic.length)
        start = strength / elastic.shear
        return Springs(ends, self._failing(elastic, strength, start, cracking_force=strength, alpha_y=1.0))

    def source(self) -> FrameSource:
        return FrameSource(self.layout, self.springs, line_names(self.layout))
