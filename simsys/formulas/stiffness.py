"""Elastic stiffness, and its fall with cracking (checklist 1-7). In N and mm."""

from collections.abc import Sequence

import numpy as np

from simsys.formulas.strength import held
from simsys.formulas.tolerance import at_least

POISSON_RATIO = 0.2
RECTANGLE_SHEAR_FACTOR = 1.2
SUGANO_RANGE = (1.0, 5.0)  # of a/D
STEEL_YOUNG = 205_000.0
LEAST_BETA = 0.1  # checklist 1-7-2(b)
BETA_TABLE_RATIOS = (0.10, 0.15, 0.20, 0.25)  # the rows of note 1-7-1, in tau/Fc


def concrete_young(fc: float) -> float:
    """Ec = 33500 (gamma/24)^2 (Fc/60)^(1/3), with the unit weight gamma of normal concrete in kN/m3."""
    unit_weight = 23.0 if fc <= 36 else 23.5 if fc <= 48 else 24.0
    return 33_500 * (unit_weight / 24) ** 2 * (fc / 60) ** (1 / 3)


def muto_factor(column: float, top_beams: float, bottom_beams: float | str) -> float:
    """Muto's a, so that D = a kc and the column's stiffness is a 12EI/h^3.

    The arguments are stiffness ratios, the beams' summed at each end. In place of bottom beams
    stands "fixed" or "pinned". An end held by a wall has an infinite ratio.
    """
    top = top_beams / column
    if bottom_beams == "pinned":
        return 0.25 - 0.25 / (1 + 2 * top)  # 0.5k/(1 + 2k)
    if isinstance(bottom_beams, str) or np.isinf(bottom_beams):
        return 1 - 1.5 / (2 + top)  # (0.5 + k)/(2 + k)
    if np.isinf(top):
        return muto_factor(column, bottom_beams, "fixed")
    mean = (top + bottom_beams / column) / 2
    return mean / (2 + mean)


def sugano_alpha_y(
    *, modular_ratio: float, pt: float, span_ratio: float, axial_ratio: float, depth_ratio: float
) -> float:
    """降伏点剛性低下率, checklist 1-7-1, from n, pt = at/(bD), a/D held to 1..5, N/(b D Fc) and d/D.

    From a/D = 2: (0.043 + 1.64 n pt + 0.043 a/D + 0.33 eta)(d/D)^2.
    Below: (-0.0836 + 0.159 a/D + 0.169 eta)(d/D)^2. Both include shear deformation.
    """
    span = held(span_ratio, SUGANO_RANGE)
    if at_least(span, 2):
        return (0.043 + 1.64 * modular_ratio * pt + 0.043 * span + 0.33 * axial_ratio) * depth_ratio**2
    return (-0.0836 + 0.159 * span + 0.169 * axial_ratio) * depth_ratio**2


def wall_beta(pw: float, web_steel: float, fc: float) -> float:
    """A wall's secant shear stiffness at its shear strength, over the elastic: 0.46 pw sy/Fc + 0.14."""
    return 0.46 * pw * web_steel / fc + 0.14


def wall_beta_at_strain(shear_strain: float) -> tuple[float | None, float | None]:
    """Checklist 1-7-2(a): beta by equations ① and ②, each None outside its range of strain."""
    scaled = shear_strain * 1000
    return (
        0.24 * scaled**-0.75 if 1 / 5000 <= shear_strain <= 1 / 400 else None,
        0.29 / scaled if 1 / 2500 <= shear_strain <= 1 / 350 else None,
    )


def plausible_beta(shear_ratio: float, span_ratio: float = 0.71) -> float:
    """Checklist note 1-7-1: the least beta of its table at this tau/Fc and M/(QD), linear between entries."""
    at_015 = float(np.interp(span_ratio, (0.71, 1.13), (0.4, 0.8)))
    return float(np.interp(shear_ratio, BETA_TABLE_RATIOS, (0.9, at_015, 0.3, 0.2)))


def secant_ratio(force: float, cracking: float, strength: float, ratio_at_strength: float) -> float:
    """Secant over elastic stiffness at a force, on a skeleton that bends once, at cracking."""
    force = min(force, strength)
    if force <= cracking:
        return 1.0
    beyond = (strength / ratio_at_strength - cracking) * (force - cracking) / (strength - cracking)
    return force / (cracking + beyond)


def cantilever_drifts(
    shears: Sequence[float], heights: Sequence[float], bending: Sequence[float], shearing: Sequence[float]
) -> list[float]:
    """Storey drifts of a wall fixed at its foot, upward, from each storey's shear, EI and GA."""
    moment = sum(shear * height for shear, height in zip(shears, heights, strict=True))
    rotation, drifts = 0.0, []
    for shear, height, ei, ga in zip(shears, heights, bending, shearing, strict=True):
        own = (moment * height**2 / 2 - shear * height**3 / 6) / ei
        drifts.append(rotation * height + own + shear * height / ga)
        rotation += (moment * height - shear * height**2 / 2) / ei
        moment -= shear * height
    return drifts
