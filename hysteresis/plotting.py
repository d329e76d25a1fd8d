"""A spring's loops on matplotlib axes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hysteresis.skeleton import as_path

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from hysteresis.spring import Spring

_DUCTILITIES = (1, 2, 3, 4)
_POINTS_ACROSS = 400
_MAX_POINTS = 40_000


def _cycles(spring: Spring) -> list[float]:
    unit = spring.reference_displacement if np.isfinite(spring.reference_displacement) else 1.0
    step = max(unit, float(spring.skeleton.dy) / 2) if np.isfinite(spring.skeleton.dy) else unit
    if spring.failure is not None:
        step = max(step, spring.failure.displacement / 2)
    return [*(sign * step * ductility for ductility in _DUCTILITIES for sign in (1, -1)), 0.0]


def _filled_in(displacements: ArrayLike) -> NDArray[np.float64]:
    """The path from rest, in steps so small that straight lines between its points show the corners."""
    corners = np.append(0.0, as_path(displacements))
    lengths = abs(np.diff(corners))
    step = max(np.ptp(corners) / _POINTS_ACROSS, lengths.sum() / _MAX_POINTS) or 1.0
    counts = np.maximum(np.ceil(lengths / step), 1).astype(int)
    return np.interp(np.arange(counts.sum() + 1), np.append(0, counts.cumsum()), corners)


def plot_loops(
    spring: Spring, displacements: ArrayLike | None, ax: Axes | None, line: dict[str, Any]
) -> Axes:
    path = _filled_in(_cycles(spring) if displacements is None else displacements)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    span = np.linspace(path.min(), path.max(), _POINTS_ACROSS)
    ax.plot(path, spring.drive(path), **{"label": spring.rule, **line})
    ax.plot(span, spring.backbone(span), color="0.6", linestyle="--", linewidth=0.8, zorder=1)
    ax.set_xlabel(ax.get_xlabel() or "Displacement")
    ax.set_ylabel(ax.get_ylabel() or "Force")
    return ax
