"""A section of several rectangles and bars under axial force and bending, from plane sections. In N and mm.

Positions run along the depth, from the axis on which the axial force acts. Compression is positive.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from simsys.formulas import allowable

STRESS_BLOCK = 0.85  # of Fc
_SPREAD_IN = 8  # layers that stand for a wall's evenly spread bars
Curve = tuple[NDArray[np.float64], NDArray[np.float64]]  # axial forces, ascending, and their moments


class Rectangle(NamedTuple):
    start: float
    end: float
    width: float


class Layer(NamedTuple):
    at: float
    area: float
    stress: float  # at which these bars yield


def spread(start: float, end: float, area: float, stress: float) -> tuple[Layer, ...]:
    """Bars of this whole area, evenly spread between two positions."""
    step = (end - start) / _SPREAD_IN
    return tuple(Layer(start + (n + 0.5) * step, area / _SPREAD_IN, stress) for n in range(_SPREAD_IN))


@dataclass(frozen=True)
class Section:
    """Rectangles that overlap add their widths. A `side` is +1 where the far end is in compression, or -1."""

    rectangles: tuple[Rectangle, ...]
    layers: tuple[Layer, ...] = ()

    def __add__(self, other: Self) -> "Section":
        return Section(self.rectangles + other.rectangles, self.layers + other.layers)

    @property
    def area(self) -> float:
        return sum((end - start) * width for start, end, width in self.rectangles)

    @property
    def depth(self) -> float:
        return max(each.end for each in self.rectangles) - min(each.start for each in self.rectangles)

    @property
    def inertia(self) -> float:
        """Of the concrete, about its own centroid."""
        first = sum(width * (end**2 - start**2) / 2 for start, end, width in self.rectangles)
        second = sum(width * (end**3 - start**3) / 3 for start, end, width in self.rectangles)
        return second - first**2 / self.area

    def plastic_moment(self, fc: float, side: int, axial: float) -> float:
        """With every bar at yield and 0.85 Fc over the compression zone. It stays at the range's ends."""
        return max(0.0, float(np.interp(axial, *_plastic_curve(self, fc, side))))

    def allowable_moment(self, fc: float, side: int, axial: float) -> float:
        """Short-term: cracked and elastic, until the concrete reaches 2 Fc/3 or a bar its yield point."""
        return max(0.0, float(np.interp(axial, *_allowable_curve(self, fc, side), left=0.0, right=0.0)))


def _parts(section: Section, side: int) -> tuple[NDArray[np.float64], ...]:
    """As columns, turned so that the compression is at the far end."""
    start, end, width = np.array(section.rectangles).T[:, :, None]
    at, area, stress = np.array(section.layers).reshape(-1, 3).T[:, :, None]
    low, high = (start, end) if side > 0 else (-end, -start)
    return low, high, width, side * at, area, stress


@lru_cache(maxsize=4096)
def _plastic_curve(section: Section, fc: float, side: int) -> Curve:
    low, high, width, at, area, stress = _parts(section, side)
    # An axis at each side of every bar, since the bar's force changes sign there.
    edges = np.linspace(low.ravel(), high.ravel(), 129).ravel()
    axis = np.unique([*edges, *(at.ravel() + 1e-6), *(at.ravel() - 1e-6)])[::-1]
    start = np.clip(axis, low, high)
    concrete, bars = STRESS_BLOCK * fc * width * (high - start), np.where(at > axis, 1, -1) * area * stress
    return concrete.sum(0) + bars.sum(0), (concrete * (start + high) / 2).sum(0) + (bars * at).sum(0)


@lru_cache(maxsize=4096)
def _allowable_curve(section: Section, fc: float, side: int) -> Curve:
    low, high, width, at, area, stress = _parts(section, side)
    top, n = high.max(), allowable.modular_ratio(fc)
    depths = np.concatenate(
        [-np.geomspace(1e3, 1e-3, 60), np.geomspace(1e-3, 3, 900), np.geomspace(3.1, 1e3, 30)]
    )
    axis = top - depths * section.depth
    # The slope of the concrete's stress over the depth, as steep as the first limit allows.
    of_concrete = np.maximum(top - axis, 0.0) / allowable.concrete_stress(fc)
    slope = 1 / np.maximum(of_concrete, (n * abs(at - axis) / stress).max(axis=0, initial=1e-30))
    near, far = np.clip(axis, low, high) - axis, high - axis
    force, about_axis = (width * (far**power - near**power) / power for power in (2, 3))
    bars = np.where(at > axis, n - 1, n) * area * (at - axis)
    axial = slope * (force.sum(0) + bars.sum(0))
    moment = slope * ((about_axis + force * axis).sum(0) + (bars * at).sum(0))
    return np.maximum.accumulate(axial), moment
