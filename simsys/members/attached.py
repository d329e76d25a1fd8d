"""Wing, spandrel and hanging walls as parts of the section of the column or beam that they are cast with."""

from dataclasses import dataclass

from simsys.formulas import allowable, detailing, strength
from simsys.formulas.section import Layer, Rectangle, Section, spread

# For a wall whose bars are not known, where more steel is the worse case.
ASSUMED_RATIO, ASSUMED_STEEL = 0.004, 295.0


@dataclass(frozen=True)
class AttachedWall:
    """In N and mm."""

    side: int  # +1 toward growing positions on a column, and upward on a beam
    length: float  # beyond the member's face
    thickness: float
    along_ratio: float = 0.0  # of the bars along the member, which work in flexure
    across_ratio: float = 0.0  # of those that work in shear
    tip_area: float = 0.0
    steel: float = ASSUMED_STEEL
    is_listed: bool = True

    @property
    def _web_thickness(self) -> float:
        """A wall that is not listed is taken as thick in flexure, and as thin in shear."""
        return self.thickness if self.is_listed else min(self.thickness, detailing.MIN_WALL_THICKNESS)

    @property
    def web_area(self) -> float:
        return self._web_thickness * strength.lever_arm(self.length)

    def section(self, centre: float, depth: float, steel_factor: float = 1.0) -> Section:
        """Beside a member of this centre and depth."""
        face = centre + self.side * depth / 2
        tip, stress = face + self.side * self.length, self.steel * steel_factor
        bars = spread(face, tip, self.along_ratio * self.thickness * self.length, stress)
        at_tip = Layer(face + 0.9 * (tip - face), self.tip_area, stress)
        return Section((Rectangle(min(face, tip), max(face, tip), self.thickness),), (*bars, at_tip))

    def shear_strength(self, fc: float, span_ratio: float) -> float:
        """What it adds: the minimum formula on its own web, with half its bars in tension."""
        return strength.frame_shear(
            width=self._web_thickness,
            effective_depth=0.95 * self.length,
            fc=fc,
            pt_percent=50 * self.along_ratio,
            span_ratio=span_ratio,
            pw=self.across_ratio,
            hoop_steel=self.steel,
            formula="minimum",
        )

    def allowable_shear(self, fc: float) -> float:
        return self.web_area * allowable.concrete_shear_stress(fc)
