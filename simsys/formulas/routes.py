"""A building's category, and the limits that set the routes apart (routes text 2, 5 and 6)."""

import math

from simsys.formulas.strength import held
from simsys.formulas.tolerance import at_most

ROUTES = ("1", "2-1", "2-2", "2-3", "3")
ROUTES_2 = ("2-1", "2-2", "2-3")
ABOLISHED = "2-3"  # in 2015
HEIGHT_LIMITS_M = {"1": 20.0, "2-1": 31.0, "2-2": 31.0, "2-3": 31.0, "3": 60.0}
# Unit strengths of walls, columns and other walls in N/mm2, and the factor on Z W Ai.
QUANTITY_FACTORS = {"1": (2.5, 0.7, 0.7, 1.0), "2-1": (2.5, 0.7, 0.7, 0.75), "2-2": (1.8, 1.8, 0.0, 1.0)}
LEAST_WING_WALL_MM = 150.0  # 6.7(2)
GREATEST_AXIAL_RATIO_2_3 = 0.35  # 6.8(3)
GREATEST_PT_PERCENT_2_3 = 0.8
OVERTURNING_CO = 0.3  # 7.2(1)④


def category(height_m: float, storeys: int, floor_area_m2: float | None, route_1_fails: bool) -> int | None:
    """第一号 to 第四号 of an RC building, 2.1. None for one storey whose floor area is not known.

    The sizes are those of article 20 of the law in the text's day: first over 60 m; second over 20 m
    or outside route 1; third from two storeys or over 200 m2; fourth the rest.
    """
    if not at_most(height_m, HEIGHT_LIMITS_M["3"]):
        return 1
    if not at_most(height_m, HEIGHT_LIMITS_M["1"]):
        return 2
    if storeys == 1 and floor_area_m2 is None:
        return None
    if storeys == 1 and floor_area_m2 is not None and at_most(floor_area_m2, 200):
        return 4
    return 2 if route_1_fails else 3


def concrete_factor(fc: float) -> float:
    """割り増し係数, 5.2(1)①: alpha = sqrt(Fc/18), held to 1..sqrt(2)."""
    return math.sqrt(held(fc / 18, (1.0, 2.0)))


def quantity_strength(route: str, alpha: float, walls: float, columns: float, others: float = 0.0) -> float:
    """The left side of 5.2(1)①, 6.6(1)① or 6.7(1)① in N, from areas in mm2.

    Walls that are not bearing walls count like columns, but not in route 2-2.
    """
    per_wall, per_column, per_other, _ = QUANTITY_FACTORS[route]
    return alpha * (per_wall * walls + per_column * columns + per_other * others)


def quantity_demand(route: str, zone_factor: float, weight_N: float, ai: float) -> float:
    """The right side: Z W Ai, and 0.75 of it in route 2-1. W is in N, not kN."""
    return QUANTITY_FACTORS[route][3] * zone_factor * weight_N * ai


def least_web_ratio(route: str, *, wall: bool, ignored_wing_wall: bool = False) -> float:
    """6.6(2) and 6.7(2): 0.4 % in walls, 0.3 % in columns, and in route 2-1 0.4 % beside a wing wall."""
    return 0.004 if wall or (ignored_wing_wall and route == "2-1") else 0.003
