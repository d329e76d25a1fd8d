"""Least sizes and bars: articles 77, 78 and 78-2 of the Order, and which walls count in Aw and Ac. In mm."""

import math

from simsys.formulas.tolerance import at_least

MIN_MAIN_BARS = 4  # art. 77(1)
MIN_HOOP_DIAMETER = 6.0  # art. 77(3)
MIN_MAIN_BAR_PERCENT = 0.8  # art. 77(6)
MAX_COLUMN_SLENDERNESS = 15.0  # art. 77(5)
MAX_STIRRUP_SPACING = 0.75  # of the beam's depth, art. 78
MIN_WALL_THICKNESS = 120.0  # art. 78-2(1)1
MIN_WALL_BAR_DIAMETER = 9.0  # art. 78-2(1)3
MIN_WALL_LENGTH = 450.0  # art. 78-2(2)1
MIN_END_BAR_DIAMETER = 12.0  # art. 78-2(2)2
MIN_LENGTH_OVER_OPENING_HEIGHT = 0.3  # of a wall in Aw
MIN_OTHER_WALL_THICKNESS, MIN_OTHER_WALL_LENGTH = 100.0, 1000.0  # of a wall in Ac


def greatest_hoop_spacing(smallest_main_bar: float) -> float:
    """Art. 77(3), at a column's ends: 100 mm, and 15 diameters of its thinnest main bar."""
    return min(100.0, 15 * smallest_main_bar)


def greatest_wall_bar_spacing(layers: int, storeys: int) -> float:
    """Art. 78-2(1)3: 300 mm, or 450 mm in two layers; 50 mm more in a building of one storey."""
    return (450.0 if layers > 1 else 300.0) + (50.0 if storeys == 1 else 0.0)


def has_bearing_size(thickness: float, length: float) -> bool:
    return at_least(thickness, MIN_WALL_THICKNESS) and at_least(length, MIN_WALL_LENGTH)


def counts_in_aw(thickness: float, length: float, opening_height: float) -> bool:
    """A wing wall, or a wall without columns, beside an opening of this height."""
    is_long = at_least(length, MIN_LENGTH_OVER_OPENING_HEIGHT * opening_height)
    return is_long and has_bearing_size(thickness, length)


def counts_in_ac(thickness: float, length: float, *, on_column: bool) -> bool:
    """A wall that is not in Aw."""
    is_long = on_column or at_least(length, MIN_OTHER_WALL_LENGTH)
    return is_long and at_least(thickness, MIN_OTHER_WALL_THICKNESS)


def confines_wall(width: float, depth: float, wall_thickness: float, panel_side: float) -> bool:
    """Whether a column frames a panel whose shorter side is s: A >= s t/2, sides >= sqrt(s t/3), 2t."""
    least_side = max(math.sqrt(panel_side * wall_thickness / 3), 2 * wall_thickness)
    return at_least(width * depth, panel_side * wall_thickness / 2) and at_least(
        min(width, depth), least_side
    )
