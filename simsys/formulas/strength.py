"""Cracking and ultimate strengths of sections (routes text 7.2(1)③; checklist 1-6).

These formulas are empirical and hold in N and mm only. Axial force is positive in compression.
`pt_percent` is in percent; every other ratio is a fraction.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from simsys.formulas.tolerance import at_most
from simsys.units import G

SHEAR_SPAN_RANGE = (1.0, 3.0)
MAX_RAISED_STEEL = 390.0  # the strongest grade whose yield point may be raised by a tenth
MAX_ORDINARY_HOOP_STEEL = 490.0
GREATEST_WEB_RATIO = 0.012
GREATEST_AXIAL_RATIO = 0.4  # of Fc, in a column's shear strength
UPPER_BOUND_FACTORS = {295.0: 1.3, 345.0: 1.25, 390.0: 1.25}  # checklist note 1-8-3
MAX_OPENING_RATIO = 0.4  # r0 and l0/l of a bearing wall
WIDENED_SLAB = 1.8  # checklist note 1-6-2: slab bars at work at large drift, over those within 1 m
_CONCRETE_FACTORS = {"mean": 0.068, "minimum": 0.053}
_KGF_CM2 = G / 100  # N/mm2


def held(value: float, limits: tuple[float, float]) -> float:
    """The value, or the nearer end of a formula's range."""
    return min(max(value, limits[0]), limits[1])


def lever_arm(effective_depth: float) -> float:
    """応力中心距離: j = 7d/8."""
    return 7 * effective_depth / 8


def cracking_moment(fc: float, section_modulus: float, axial: float = 0.0, kern: float = 0.0) -> float:
    """曲げひび割れ: Mc = 0.56 sqrt(Fc) Ze + N kern, where the kern Z/A of a rectangle is D/6."""
    return max(0.0, 0.56 * math.sqrt(fc) * section_modulus + axial * kern)


def beam_moment(tension_force: float, effective_depth: float) -> float:
    """梁の曲げ終局強度, checklist 1-6-1(1): Mu = 0.9 at sy d, given at sy."""
    return 0.9 * tension_force * effective_depth


def column_axial_range(width: float, depth: float, fc: float, all_bars_force: float) -> tuple[float, float]:
    """Nmin = -ag sy and Nmax = b D Fc + ag sy."""
    return -all_bars_force, width * depth * fc + all_bars_force


def column_moment(
    *, width: float, depth: float, fc: float, tension_force: float, all_bars_force: float, axial: float
) -> float:
    """柱の曲げ終局強度, checklist 1-6-2(1), given at sy and ag sy. Zero beyond the axial range.

    In tension Mu = 0.8 at sy D + 0.4 N D; up to Nb = 0.4 b D Fc, 0.8 at sy D + 0.5 N D (1 - N/(b D Fc));
    above, (0.8 at sy D + 0.12 b D^2 Fc)(Nmax - N)/(Nmax - Nb).
    """
    bars, squash = 0.8 * tension_force * depth, width * depth * fc
    if axial < 0:
        return max(0.0, bars + 0.4 * axial * depth)
    if axial <= 0.4 * squash:
        return bars + 0.5 * axial * depth * (1 - axial / squash)
    greatest = column_axial_range(width, depth, fc, all_bars_force)[1]
    return max(0.0, (bars + 0.12 * squash * depth) * (greatest - axial) / (greatest - 0.4 * squash))


def column_moment_with_side_bars(
    *, width: float, depth: float, fc: float, bar_distance: float, all_bars_force: float, axial: float
) -> float:
    """多段配筋の柱の曲げ終局強度, checklist 1-6-2(1)(c), given ag sy and g1 D between the faces' bars.

    In tension Mu = 0.5 (ag sy + N) g1 D; up to Nb = 0.22 (1 + g1) b D Fc, 0.5 ag sy g1 D +
    0.5 N D (1 - N/(b D Fc)); above, it falls in a straight line to zero at Nmax.
    """
    squash = width * depth * fc
    if axial < 0:
        return max(0.0, 0.5 * (all_bars_force + axial) * bar_distance)
    balanced, greatest = 0.22 * (1 + bar_distance / depth) * squash, squash + all_bars_force
    rising = min(axial, balanced)
    moment = 0.5 * all_bars_force * bar_distance + 0.5 * rising * depth * (1 - rising / squash)
    return max(0.0, moment * (greatest - max(axial, balanced)) / (greatest - balanced))


def hoop_stress(steel: float, fc: float) -> float:
    """swy in the shear strength. High-strength hoops do not yield before the concrete crushes: 25 Fc."""
    return min(steel, max(MAX_ORDINARY_HOOP_STEEL, 25 * fc))


def wall_moment(tension_force: float, web_force: float, axial: float, length: float) -> float:
    """耐震壁の曲げ終局強度, checklist 1-6-3(1): Mu = (at sy + 0.5 aw swy + 0.5 N) lw."""
    return max(0.0, (tension_force + 0.5 * web_force + 0.5 * axial) * length)


def _shear_stress(pt_percent: float, fc: float, divisor: float, web_stress: float, formula: str) -> float:
    return _CONCRETE_FACTORS[formula] * pt_percent**0.23 * (fc + 18) / divisor + 0.85 * math.sqrt(web_stress)


def frame_shear(
    *,
    width: float,
    effective_depth: float,
    fc: float,
    pt_percent: float,
    span_ratio: float,
    pw: float,
    hoop_steel: float,
    axial_stress: float = 0.0,
    formula: str = "mean",
) -> float:
    """Qb of a beam and Qc of a column, 7.2(1)③ハ, with `span_ratio` = M/(Qd) held to 1..3.

    (0.068 pt^0.23 (Fc + 18)/(M/(Qd) + 0.12) + 0.85 sqrt(pw swy) + 0.1 sigma0) b j, where pw counts up
    to 0.012 and sigma0 up to 0.4 Fc. The minimum formula has 0.053 for 0.068.
    """
    divisor = held(span_ratio, SHEAR_SPAN_RANGE) + 0.12
    web_stress = min(pw, GREATEST_WEB_RATIO) * hoop_stress(hoop_steel, fc)
    stress = _shear_stress(pt_percent, fc, divisor, web_stress, formula)
    stress += 0.1 * min(axial_stress, GREATEST_AXIAL_RATIO * fc)
    return max(0.0, stress) * width * lever_arm(effective_depth)


def equivalent_thickness(area: float, length: float, thickness: float) -> float:
    """等価壁厚, 7.2(1)③ハ: te = A/D, up to 1.5 times the wall's thickness."""
    return min(area / length, 1.5 * thickness)


def wall_web_ratio(horizontal: float, vertical: float) -> float:
    """pwh as far as it counts: up to 0.012 and up to twice the vertical ratio."""
    return min(horizontal, GREATEST_WEB_RATIO, 2 * vertical)


def wall_shear(
    *,
    thickness: float,
    effective_depth: float,
    fc: float,
    pt_percent: float,
    span_ratio: float,
    pw: float,
    web_steel: float,
    axial_stress: float,
    formula: str = "mean",
) -> float:
    """Qw of a wall without openings, 7.2(1)③ハ, with `thickness` te and `span_ratio` M/(QD) held to 1..3.

    (0.068 pte^0.23 (Fc + 18)/sqrt(M/(QD) + 0.12) + 0.85 sqrt(pwh swh) + 0.1 sigma0) te j.
    The minimum formula has 0.053 for 0.068, and no square root under the fraction.
    """
    divisor = (held(span_ratio, SHEAR_SPAN_RANGE) + 0.12) ** (0.5 if formula == "mean" else 1)
    stress = _shear_stress(pt_percent, fc, divisor, min(pw, GREATEST_WEB_RATIO) * web_steel, formula)
    return max(0.0, stress + 0.1 * axial_stress) * thickness * lever_arm(effective_depth)


def frame_shear_cracking(width: float, effective_depth: float, fc: float, span_ratio: float) -> float:
    """せん断ひび割れ強度: 0.061 (Fc + 49)/(M/(Qd) + 1.7) b j."""
    return 0.061 * (fc + 49) / (span_ratio + 1.7) * width * lever_arm(effective_depth)


def wall_shear_cracking(thickness: float, length: float, fc: float) -> float:
    """壁のせん断ひび割れ強度: tau t l, where in kgf/cm2 tau = min(Fc/20, 1.5 (5 + Fc/100))."""
    return min(fc / 20, 1.5 * (5 * _KGF_CM2 + fc / 100)) * thickness * length


@dataclass(frozen=True)
class Opening:
    """A wall's opening as l0/l and h0/h (checklist 1-6-3(2)(c), 1-7-2(c))."""

    width_ratio: float = 0.0
    height_ratio: float = 0.0
    filled: float = 1.0  # the share of l0 h0 that is open

    @classmethod
    def of(cls, sizes: Sequence[tuple[float, float]], length: float, height: float) -> "Opening":
        """Openings side by side, each as its width and height: their widths and areas add up."""
        if not sizes:
            return cls()
        width, tallest = sum(w for w, _ in sizes), max(h for _, h in sizes)
        return cls(width / length, tallest / height, sum(w * h for w, h in sizes) / (width * tallest))

    @property
    def r0(self) -> float:
        """開口周比: sqrt(h0 l0/(h l))."""
        return math.sqrt(self.filled * self.width_ratio * self.height_ratio)

    @property
    def stiffness_factor(self) -> float:
        return 1 - 1.25 * self.r0

    @property
    def strength_factor(self) -> float:
        return 1 - max(self.r0, self.width_ratio, self.height_ratio)

    @property
    def leaves_bearing_wall(self) -> bool:
        return at_most(max(self.r0, self.width_ratio), MAX_OPENING_RATIO)
