"""Drift, stiffness ratio, eccentricity and the shape factor (routes text 6.2 to 6.5, 7.3(5))."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

DRIFT_LIMITS = {"1/200": 1 / 200, "1/120": 1 / 120}
LEAST_STIFFNESS_RATIO = 0.6
GREATEST_ECCENTRICITY_RATIO = 0.15
GREATEST_SLENDERNESS = 4.0


def drift_angles(drifts: ArrayLike, heights: ArrayLike) -> NDArray[np.float64]:
    """層間変形角, 6.2(1): R = delta/h."""
    return np.divide(drifts, heights)


def stiffness_ratios(drift_angles: ArrayLike) -> NDArray[np.float64]:
    """剛性率, 6.3(1): Rs = rs/mean(rs), with rs = 1/R."""
    inverse = 1 / np.asarray(drift_angles, dtype=float)
    return inverse / inverse.mean()


def slenderness(height: float, width: float) -> float:
    """塔状比, 6.5: height over the frame's width in the direction checked."""
    return height / width


def centre_of_mass(x: ArrayLike, y: ArrayLike, axial_forces: ArrayLike) -> tuple[float, float]:
    """重心, 6.4(3)①: the centroid of the long-term axial forces."""
    weights = np.asarray(axial_forces, dtype=float)
    return float(weights @ np.asarray(x) / weights.sum()), float(weights @ np.asarray(y) / weights.sum())


@dataclass(frozen=True)
class Torsion:
    """A storey's plan. Each pair is (x, y); for the radius and the ratio, load along x and along y."""

    centre_of_mass: tuple[float, float]
    centre_of_rigidity: tuple[float, float]
    torsional_stiffness: float
    elastic_radius: tuple[float, float]
    eccentricity_ratio: tuple[float, float]

    def drift_factor(self, axis: int, line: float) -> float:
        """Drift along `axis` (0 for x) of the line at this coordinate, over the centre of rigidity's."""
        centre = self.centre_of_rigidity[1 - axis]
        return 1 + (self.centre_of_mass[1 - axis] - centre) * (line - centre) / self.elastic_radius[axis] ** 2


def torsion(
    x: ArrayLike, y: ArrayLike, stiffness_x: ArrayLike, stiffness_y: ArrayLike, centre: tuple[float, float]
) -> Torsion | None:
    """偏心率, 6.4(3)③ to ⑦, about this centre of mass. None if nothing resists sway or twist.

    Lx = sum(Ky X)/sum(Ky); KR = sum(Kx Y^2) + sum(Ky X^2) about (Lx, Ly); rex = sqrt(KR/sum(Kx));
    Rex = |Ly - Gy|/rex. Load along x takes the eccentricity along y, and the other way round.
    """
    x, y, kx, ky = (np.asarray(values, dtype=float) for values in (x, y, stiffness_x, stiffness_y))
    if not (kx.any() and ky.any()) or not (np.ptp(y[kx > 0]) or np.ptp(x[ky > 0])):
        return None
    lx, ly = float(ky @ x / ky.sum()), float(kx @ y / kx.sum())
    twist = float(kx @ (y - ly) ** 2 + ky @ (x - lx) ** 2)
    radii = math.sqrt(twist / kx.sum()), math.sqrt(twist / ky.sum())
    # Rounded so that a symmetric plan gives 0, not 1e-17.
    ratios = round(abs(ly - centre[1]) / radii[0], 13), round(abs(lx - centre[0]) / radii[1], 13)
    return Torsion(centre, (lx, ly), twist, radii, ratios)


def fs(stiffness_ratio: float) -> float:
    """7.3(5)②: 1 from Rs = 0.6 up, else 2 - Rs/0.6."""
    return max(1.0, 2 - stiffness_ratio / LEAST_STIFFNESS_RATIO)


def fe(eccentricity_ratio: float) -> float:
    """7.3(5)③: 1 up to Re = 0.15, rising linearly to 1.5 at 0.3."""
    return float(np.interp(eccentricity_ratio, (GREATEST_ECCENTRICITY_RATIO, 0.3), (1.0, 1.5)))


def fes(stiffness_ratio: float, eccentricity_ratio: float) -> float:
    """形状係数, 7.3(5)①: Fes = Fs Fe, from 1 to 3."""
    return fs(stiffness_ratio) * fe(eccentricity_ratio)
