"""Measured loops made ready for a fit: without jitter, and weighted by the path's length."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter
from scipy.optimize import isotonic_regression

from simsys.models.structure import Floats

ENERGY_WEIGHT = 0.3  # a tenth of the energy amiss counts as an error of 3 % of the peak force
LARGEST_JITTER = 0.08  # of the displacement's range: a longer way back is always a reversal


def scatter(values: Floats) -> float:
    """The noise's standard deviation, from third differences, which a smooth signal hardly has."""
    return float(1.4826 * np.median(abs(np.diff(values, 3))) / np.sqrt(20))


def spikes(values: Floats) -> NDArray[np.bool_]:
    """Lone readings, such as a logger's 99999, that lie outside the others by more than their whole range."""
    steady = median_filter(values, 5, mode="mirror")
    # A table of little more than the turning points has long steps, and each of its peaks stands alone.
    margin = max(np.ptp(steady), 20 * np.median(abs(np.diff(values)))) or np.inf
    return np.asarray((values > steady.max() + margin) | (values < steady.min() - margin))


def turning_points(path: Floats, gate: float) -> list[int]:
    """Where the path turns and then goes back by more than `gate`, with its two ends."""
    turns, low, high, sense = [0], 0, 0, 0
    values = path.tolist()
    for place, value in enumerate(values):
        low, high = place if value < values[low] else low, place if value > values[high] else high
        if sense >= 0 and values[high] - value > gate:
            turns, low, sense = [*turns, high], place, -1
        elif sense <= 0 and value - values[low] > gate:
            turns, high, sense = [*turns, low], place, 1
    return sorted({*turns, high if sense > 0 else low, len(path) - 1})


def without_jitter(path: Floats) -> Floats:
    """Each leg as the nearest one that never goes back. A rule would take every jitter for a reversal."""
    steady = path.copy()
    for first, last in pairwise(turning_points(path, min(8 * scatter(path), LARGEST_JITTER * np.ptp(path)))):
        leg = slice(first, last + 1)
        steady[leg] = isotonic_regression(path[leg], increasing=bool(path[last] >= path[first])).x
    return steady


@dataclass(frozen=True, eq=False)
class Loops:
    path: Floats
    force: Floats

    @cached_property
    def length(self) -> Floats:
        return np.append(0.0, abs(np.diff(self.path)).cumsum())

    @cached_property
    def turns(self) -> list[int]:
        return turning_points(self.path, 0.0)

    @cached_property
    def weights(self) -> Floats:
        """Each point's share of the path's length, so that the rate of sampling does not count."""
        return _around(self.length) / self.length[-1]

    @cached_property
    def strokes(self) -> Floats:
        """The work done along the path is these times the forces."""
        return _around(self.path)

    @cached_property
    def energy_scale(self) -> float:
        """The measured work, or, for a test that stayed about elastic, a small work in its place."""
        least = 0.05 * abs(self.force) @ self.weights * self.length[-1]
        return max(abs(float(self.force @ self.strokes)), float(least))

    def thinned(self, count: int) -> Self:
        """About `count` of the points, evenly along the path, and every turning point."""
        count = max(count, 8 * len(self.turns))
        if len(self.path) <= count:
            return self
        even = np.searchsorted(self.length, np.linspace(0, self.length[-1], count))
        kept = np.union1d(np.minimum(even, len(self.path) - 1), self.turns)
        return type(self)(self.path[kept], self.force[kept])

    def residuals(self, computed: Floats) -> Floats:
        """Along the last axis. Their squares add up to the mean square error, and a term for the energy."""
        gap = computed - self.force
        energy = ENERGY_WEIGHT * (gap @ self.strokes) / self.energy_scale
        return np.concatenate([gap * np.sqrt(self.weights), energy[..., None]], axis=-1)

    def cost(self, computed: Floats) -> Floats:
        gap = computed - self.force
        energy = ENERGY_WEIGHT * (gap @ self.strokes) / self.energy_scale
        return np.nan_to_num(np.sqrt(gap**2 @ self.weights + energy**2), nan=np.inf)

    def error(self, computed: Floats) -> float:
        """The root mean square over the path's length, divided by the peak force."""
        return float(np.sqrt((computed - self.force) ** 2 @ self.weights) / abs(self.force).max())

    def energy_ratio(self, computed: Floats) -> float:
        measured = self.force @ self.strokes
        return float(computed @ self.strokes / measured) if measured > 0 else np.nan


def _around(values: Floats) -> Floats:
    """Half the way from the point before to the point after: the trapezoidal rule's weights."""
    steps = np.diff(values)
    return (np.append(0.0, steps) + np.append(steps, 0.0)) / 2
