"""A figure of like panels, such as one for each storey."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def panel_grid(figure: Figure, count: int, across: int) -> list[Axes]:
    """`count` axes in reading order, at most `across` in a row."""
    across = min(across, count)
    return [figure.add_subplot(math.ceil(count / across), across, index + 1) for index in range(count)]
