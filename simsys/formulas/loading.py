"""Design seismic forces (routes text 3.4). Storey arrays run upward from the ground storey."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from simsys.building.building import Building
from simsys.errors import InputError
from simsys.formulas.penthouse import storeys_height
from simsys.units import KILO, G

Array = NDArray[np.float64]

CORNER_PERIODS_S = {1: 0.4, 2: 0.6, 3: 0.8}  # Tc by soil class


def design_period(height_m: float, steel_height_ratio: float = 0.0) -> float:
    """設計用一次固有周期, 3.4(3)b: T = h (0.02 + 0.01 alpha), in s."""
    return height_m * (0.02 + 0.01 * steel_height_ratio)


def rt(period_s: float, corner_period_s: float) -> float:
    """振動特性係数, 3.4(3)b: 1 below Tc, 1 - 0.2 (T/Tc - 1)^2 below 2 Tc, then 1.6 Tc/T."""
    ratio = period_s / corner_period_s
    if ratio < 1:
        return 1.0
    return 1 - 0.2 * (ratio - 1) ** 2 if ratio < 2 else 1.6 / ratio


def rt_from_computed_period(period_s: float, formula_period_s: float, corner_period_s: float) -> float:
    """Rt at a computed period, which may not fall below 3/4 of Rt at the formula's period."""
    return max(rt(period_s, corner_period_s), 0.75 * rt(formula_period_s, corner_period_s))


def carried(values: ArrayLike) -> Array:
    """For each storey, the sum of the values at and above it: Wi from floor weights."""
    return np.cumsum(np.asarray(values, dtype=float)[::-1])[::-1]


def ai(weight_share: ArrayLike, period_s: float) -> Array:
    """高さ方向の分布係数, 3.4(3)c: Ai = 1 + (1/sqrt(alpha_i) - alpha_i) 2T/(1 + 3T), alpha_i = Wi/W1."""
    share = np.asarray(weight_share, dtype=float)
    return 1 + (1 / np.sqrt(share) - share) * 2 * period_s / (1 + 3 * period_s)


def rayleigh_period(floor_weights: ArrayLike, storey_shears: ArrayLike, drifts_m: ArrayLike) -> float:
    """The first period in s, from the storey drifts under these shears, in the unit of the weights."""
    floors = np.cumsum(np.asarray(drifts_m, dtype=float))
    inertia = np.asarray(floor_weights, dtype=float) @ floors**2 / G
    return float(2 * np.pi * np.sqrt(inertia / (floor_forces(storey_shears) @ floors)))


def ci(zone_factor: float, rt: float, ai: ArrayLike, co: float) -> Array:
    """地震層せん断力係数, 3.4(1): Ci = Z Rt Ai Co."""
    return zone_factor * rt * co * np.asarray(ai, dtype=float)


def shears(ci: ArrayLike, floor_weights: ArrayLike) -> Array:
    """地震層せん断力, 3.4(1): Qi = Ci Wi, in the unit of the weights."""
    return np.asarray(ci, dtype=float) * carried(floor_weights)


def floor_forces(storey_shears: ArrayLike) -> Array:
    """The force at the floor above each storey that gives these storey shears."""
    return -np.diff(np.asarray(storey_shears, dtype=float), append=0.0)


def basement_coefficient(depth_m: float, zone_factor: float) -> float:
    """地下部分の水平震度, 3.4(2): k = 0.1 (1 - H/40) Z, with H held to 20 m."""
    return 0.1 * (1 - min(depth_m, 20.0) / 40) * zone_factor


def basement_shears(ground_storey_shear: float, coefficients: ArrayLike, weights: ArrayLike) -> Array:
    """3.4(2), from the ground downward: the ground storey's shear plus k W of each level so far."""
    return ground_storey_shear + np.cumsum(np.multiply(coefficients, weights))


def building_height(building: Building) -> float:
    """In m: the stated height, or else that of the storeys."""
    return building.static.height_m or storeys_height(building)


def formula_period(building: Building) -> float:
    return design_period(building_height(building), building.static.steel_height_ratio)


def building_period(building: Building) -> float:
    """In s: the stated period, or else the formula's."""
    return building.static.period_s or formula_period(building)


def building_rt(building: Building) -> float | None:
    """Rt, or None where it depends on a soil class that is not given."""
    soil = building.site.soil_class
    corners = [CORNER_PERIODS_S[soil]] if soil else CORNER_PERIODS_S.values()
    period, formula = building_period(building), formula_period(building)
    values = {rt_from_computed_period(period, formula, corner) for corner in corners}
    return values.pop() if len(values) == 1 else None


def carried_weights(building: Building) -> Array:
    """Wi in N."""
    return carried([storey.weight_kN * KILO for storey in building.storey])


def building_ai(building: Building) -> Array:
    weights = carried_weights(building)
    return ai(weights / weights[0], building_period(building))


def ai_shears(building: Building) -> Array:
    """Ai Wi in N: the shape of the storey shears, which needs no site."""
    return building_ai(building) * carried_weights(building)


def missing_site_keys(building: Building) -> tuple[str, ...]:
    """The keys without which there are no storey shears."""
    needed = {"site.zone_factor": building.site.zone_factor, "site.soil_class": building_rt(building)}
    return tuple(key for key, value in needed.items() if value is None)


def storey_shears(building: Building, co: float = 1.0) -> Array:
    """Qi = Z Rt Ai Co Wi in N. At Co = 1 this is Qud."""
    zone_factor, vibration = building.site.zone_factor, building_rt(building)
    if zone_factor is None or vibration is None:
        keys = missing_site_keys(building)
        raise InputError(
            f"{building.name}: the design shears need {' and '.join(keys)}. Add them under [site].",
            f"{building.name}：設計用層せん断力には {'、'.join(keys)} が必要である。[site] に追加すること。",
        )
    weights = [storey.weight_kN * KILO for storey in building.storey]
    return shears(ci(zone_factor, vibration, building_ai(building), co), weights)
