"""The formulas of the WPC diagnosis guideline, by equation number. Forces are in N and lengths in mm."""

import math
from collections.abc import Iterable
from typing import Literal

from simsys.errors import InputError
from simsys.formulas.strength import SHEAR_SPAN_RANGE, Opening, held, lever_arm
from simsys.formulas.tolerance import at_least, at_most

Mode = Literal["flexure", "shear", "joint"]

LEAST_LENGTH_MM = 450.0
USUAL_CONCRETE_N_MM2 = 27.0
REFERENCE_CONCRETE_N_MM2 = 20.0
GREATEST_STRESS_N_MM2 = 2.5
GREATEST_BEAM_COEFFICIENT = 0.6
INFLECTION_RATIO = 2 / 3  # y0
BASIC_DEMAND = {1: 0.8, 2: 0.6}  # Es by level


def is_bearing_wall(length: float) -> bool:
    """3.1 commentary (8): only a wall of 450 mm or more counts."""
    return at_least(length, LEAST_LENGTH_MM)


def storey_factor(storeys: int, storey: int) -> float:
    """Ai = (n + i)/(n + 1), by which E0 is divided."""
    return (storeys + storey) / (storeys + 1)


def concrete_factor(concrete: float) -> float:
    """(3.1.6): beta_c = sqrt(sigma_B/20). Below 20 N/mm2, where the root would flatter it, sigma_B/20."""
    ratio = concrete / REFERENCE_CONCRETE_N_MM2
    return min(ratio, math.sqrt(ratio))


def first_level_flange_width(thickness: float, length: float, to_next_wall: float | None) -> float:
    """(3.1.5), on one side: the least of 6 tc, half the way to the next wall, and the flange's length."""
    return min(6 * thickness, length, math.inf if to_next_wall is None else to_next_wall / 2)


def flange_factor(wall_area: float, flange_area: float) -> float:
    """(3.1.5): alpha = (wall and effective flanges)/(l t), with no upper limit."""
    return (wall_area + flange_area) / wall_area


def opening_factor(length: float, height: float, opening_length: float, opening_height: float) -> float:
    """(3.1.4): gamma = 1 - max(l0/l, sqrt(h0 l0/(h l))). Over 0.4, the opening is not a small one."""
    opening = Opening(opening_length / length, opening_height / height)
    ratio = max(opening.width_ratio, opening.r0)
    if not at_most(opening_height, height):
        raise InputError(
            f"the opening is higher than the wall, {height:g} mm. Check 'opening_height_mm'.",
            f"開口が壁の高さ {height:g} mm より高い。'opening_height_mm' を確認すること。",
        )
    if not opening.leaves_bearing_wall:
        raise InputError(
            f"the opening ratio is {ratio:.3f}, over the 0.4 of a small opening. "
            "List the parts on either side of the opening as two walls.",
            f"開口比 {ratio:.3f} は小開口の上限 0.4 を超える。開口の両側を別の壁として入力すること。",
        )
    return 1 - ratio


def mean_shear_stress(alpha: float, gamma: float) -> float:
    """(3.1.4): tau_w = 1.0 alpha gamma N/mm2, up to 2.5. The cap comes before the concrete factor."""
    return min(alpha * gamma, GREATEST_STRESS_N_MM2)


def effective_depth(length: float) -> float:
    """lw = 0.9 l."""
    return 0.9 * length


def flange_lever(from_compression_edge: float, length: float) -> float:
    """(3.2.7): e = the flange's distance from the compression edge - 0.1 l. It may be negative."""
    return from_compression_edge - 0.1 * length


def ultimate_moment(
    tension_force: float,
    vertical_force: float,
    axial: float,
    depth: float,
    flanges: Iterable[tuple[float, float]],
) -> float:
    """(3.2.7): Mu = at sy lw + 0.5 aw swy lw + 0.5 N0 lw + sum(Ne e), given each flange's (Ne, e)."""
    own = (tension_force + 0.5 * vertical_force + 0.5 * axial) * depth
    return max(0.0, own + sum(force * lever for force, lever in flanges))


def beam_reserve(floors: int, spandrel_ratio: float, design_coefficient: float) -> float:
    """(3.2.5) before its cap: (2 nf - 1)/(2 nf) x 1.5 (slab) x (1 + nSB/nWB) x 1.1 x 1.3 x k0."""
    return (2 * floors - 1) / (2 * floors) * 1.5 * (1 + spandrel_ratio) * 1.1 * 1.3 * design_coefficient


def beam_moment_coefficient(reserve: float) -> float:
    """(3.2.5): kB, for the wall beams' moments, up to 0.6."""
    return min(reserve, GREATEST_BEAM_COEFFICIENT)


def beam_shear_coefficient(reserve: float, depth: float, clear_span: float) -> float:
    """(3.2.6): kS = lw/ls x the uncapped kB, for the beams that hold the tension side down, up to 0.6."""
    return min(depth / clear_span * reserve, GREATEST_BEAM_COEFFICIENT)


def flexural_strength(moment: float, height: float, coefficients: float, axial: float, zone: float) -> float:
    """(3.2.4): Qmu = Mu/(y0 H) + (kB + kS)(N0 + Ne) Z0, with H from the wall's foot to the roof."""
    return moment / (INFLECTION_RATIO * height) + coefficients * axial * zone


def second_level_flange_width(thickness: float, length: float) -> float:
    """(3.2.9), on one side: the lesser of 6 tc and a quarter of the flange's clear length."""
    return min(6 * thickness, length / 4)


def effective_thickness(thickness: float, length: float, flange_area: float) -> float:
    """(3.2.9): te = t + (effective flanges alone)/l."""
    return thickness + flange_area / length


def shear_strength(
    *,
    thickness: float,
    depth: float,
    concrete: float,
    pt_percent: float,
    span_ratio: float,
    web_stress: float,
    axial_stress: float,
    gamma: float,
) -> float:
    """(3.2.8), with `thickness` te, `depth` lw, `web_stress` pwe swy, and M/(Q lw) held to 1..3.

    Qsu = (0.053 pte^0.23 (Fc + 18)/(M/(Q lw) + 0.12) + 0.85 sqrt(pwe swy) + 0.1 sigma0) gamma te j.
    """
    concrete_part = 0.053 * pt_percent**0.23 * (concrete + 18) / (held(span_ratio, SHEAR_SPAN_RANGE) + 0.12)
    stress = concrete_part + 0.85 * math.sqrt(web_stress) + 0.1 * axial_stress
    return stress * gamma * thickness * lever_arm(depth)


def joint_strength(bar_force: float, axial: float) -> float:
    """(3.2.10): Qhu = 0.7 (ah sy + N0 + Ne)."""
    return 0.7 * (bar_force + axial)


def inclined_area(area: float, inclination_deg: float) -> float:
    """3.2 commentary (5) and (7): a joint bar that leans from the vertical counts as a cos(theta)."""
    return area * math.cos(math.radians(inclination_deg))


def failure_mode(flexure: float, shear: float, joint: float) -> Mode:
    """The least of Qmu, Qsu and Qhu. A tie goes to shear, and then to the joint."""
    if at_most(shear, min(flexure, joint)):
        return "shear"
    return "joint" if at_most(joint, flexure) else "flexure"


def greatest_ductility_index(flanged_at_both_ends: bool) -> float:
    """3.2 commentary (3): F of a flexural wall with enough shear strength."""
    return 2.0 if flanged_at_both_ends else 1.5


def ductility_index(flexure: float, shear: float, *, flanged_at_both_ends: bool) -> float:
    """F: 1 up to Qsu/Qmu = 1, rising straight to 2 (or 1.5) at 1.3. A failing joint does not change it."""
    greatest = greatest_ductility_index(flanged_at_both_ends)
    if at_least(shear, 1.3 * flexure):
        return greatest
    return 1 + (greatest - 1) * max(0.0, shear / flexure - 1) / 0.3


def seismic_index(e0: float, shape_index: float, age_index: float) -> float:
    """(3.1.1) and (3.2.1): Is = E0 SD T."""
    return e0 * shape_index * age_index


def demand_index(level: int, zgu: float) -> float:
    """(4.2.1): Iso = Es Z G U."""
    return BASIC_DEMAND[level] * zgu


def least_strength(zgu: float) -> float:
    """(4.2.2): CTU SD must reach 0.3 Z G U."""
    return 0.3 * zgu


def is_safe(index: float, demand: float, ctu_sd: float | None, zgu: float) -> bool:
    """(4.1.1), and at the second level (4.2.2)."""
    return at_least(index, demand) and (ctu_sd is None or at_least(ctu_sd, least_strength(zgu)))


def safety_rank(index: float, demand: float, ctu_sd: float, zgu: float) -> Literal["I", "II", "III"]:
    """The class under which second-level results are published: III if safe, I below half of either limit."""
    if is_safe(index, demand, ctu_sd, zgu):
        return "III"
    return "II" if is_safe(2 * index, demand, 2 * ctu_sd, zgu) else "I"
