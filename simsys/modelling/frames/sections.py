"""Frames whose skeletons come from the listed members' sections, through the static formulas."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from statistics import fmean

from hysteresis import Failure, Spring
from simsys.members.column_beam import Placed, PlacedBeam, PlacedColumn
from simsys.members.grid import Layout
from simsys.members.nodal_distribution import shear_spans
from simsys.members.wall import PlacedWall
from simsys.modelling.frames.members import MM, Frameable, FrameSource, Slopes, Springs, slopes
from simsys.modelling.from_members import BRITTLE_DRIFT_ANGLE, SENSES

LEAST_YIELD_STRAIN = 1e-7  # a member that has lost all strength keeps this much, to remain a spring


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


@dataclass(frozen=True)
class Sections:
    """Strengths under load in the `senses`, averaged, at these axial forces or the long-term ones."""

    layout: Layout
    senses: tuple[int, ...] = SENSES
    axial: Mapping[Placed, float] = field(default_factory=dict)

    @cached_property
    def _shear_spans(self) -> dict[Placed, float]:
        building = self.layout.building
        return {
            wall: span
            for stack in self.layout.stacks
            for wall, span in zip(stack, shear_spans(building, stack), strict=True)
        }

    def _failing(self, elastic: Slopes, strength: float, start: float, **shape: float) -> Spring:
        """It falls at the same share of the whole member's stiffness as a storey spring does."""
        settings = self.layout.building.static
        slope = settings.failure_slope_ratio * elastic.shear_share / (1 + elastic.shear_share)
        failure = Failure(start, slope, settings.failure_residual_ratio)
        return Spring(
            "origin-oriented", stiffness=elastic.shear, yield_force=strength, failure=failure, **shape
        )

    def _wall(self, wall: PlacedWall, axial: float) -> Springs:
        elastic, span = slopes(wall), self._shear_spans[wall]
        end = hinge(wall, fmean(wall.moment(sense, axial) for sense in self.senses))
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
            first, second = (fmean(placed.moments(sense)[end] for sense in self.senses) for end in (0, 1))
            strength = placed.shear_strength() - placed.gravity_shear
        else:
            assert isinstance(placed, PlacedColumn)
            first = second = placed.moment(axial)
            strength = placed.shear_strength(placed.clear / 2, axial)
        hinges, elastic = (hinge(placed, first), hinge(placed, second)), slopes(placed)
        if strength >= (first + second) / placed.clear:
            return Springs(hinges)
        strength = max(strength, LEAST_YIELD_STRAIN * elastic.shear * elastic.length)
        start = strength / elastic.shear
        return Springs(hinges, self._failing(elastic, strength, start, cracking_force=strength, alpha_y=1.0))

    def source(self) -> FrameSource:
        across = "y" if self.layout.axis == "x" else "x"
        names = {each.line: f"{across} = {each.line * MM:g}" for each in self.layout.members}
        return FrameSource(self.layout, self.springs, names)
