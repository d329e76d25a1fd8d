"""Fits a trilinear skeleton to one shear-drift curve, in any consistent units."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from simsys.errors import InputError

Array = NDArray[np.float64]
Shape = Literal["trilinear", "bilinear", "elastic"]
CRACKING_SECANT = 0.75
LATE_FROM = 0.7
_EARLIER_SECANTS = (0.8, 0.85, 0.9, 0.95)
_DISTINCT = 1e-3  # corners or slopes closer than this are one
_RELOAD = 0.05  # of the greatest shear: a rise beyond this, after unloading, starts another curve
_FALL = 0.02  # a loss of strength beyond this is a falling branch, not noise on a plateau


@dataclass(frozen=True)
class TrilinearFit:
    """A skeleton, and how well it fits. A bilinear one has both corners at yield; an elastic one none."""

    shape: Shape
    stiffness: float
    cracking_force: float
    yield_drift: float
    yield_force: float
    final_stiffness: float
    end_drift: float  # of the part of the curve that was fitted
    falls: bool  # whether a falling branch beyond that was left out
    cracking_secant: float = np.nan  # the one that was used

    @property
    def corners(self) -> tuple[Array, Array]:
        """Drifts and shears at the origin, cracking, yield and the end of the fitted part."""
        if self.shape == "elastic":
            drift = np.array([0.0, self.end_drift])
            return drift, self.stiffness * drift
        end = self.yield_force + self.final_stiffness * (self.end_drift - self.yield_drift)
        return (
            np.array([0.0, self.cracking_force / self.stiffness, self.yield_drift, self.end_drift]),
            np.array([0.0, self.cracking_force, self.yield_force, end]),
        )


def fit_trilinear(
    drift: ArrayLike,
    shear: ArrayLike,
    *,
    cracking_secant: float = CRACKING_SECANT,
    late_from: float = LATE_FROM,
    area_to: float = 1.0,
) -> TrilinearFit:
    """Three lines for a curve that is straight between its points.

    k1 is the slope to the first point. Cracking lies on it, at the load where the curve's secant has fallen
    to `cracking_secant` x k1. The third line is the least-squares line from `late_from` x the last drift to
    the end, never falling. Yield lies on that line where skeleton and curve enclose the same area up to
    `area_to` x the last drift. If that leaves no room for yield, cracking moves earlier, up to a secant
    of 0.95 k1. A curve that still has no room for two corners gets one, or none.
    """
    check_fractions(cracking_secant, late_from, area_to)
    drift, shear = loading_curve(drift, shear)
    falls = bool(shear[-1] < (1 - _FALL) * shear.max())
    if falls:
        last = np.flatnonzero(shear >= (1 - _DISTINCT) * shear.max())[-1]
        drift, shear = drift[: last + 1], shear[: last + 1]
    k1, end = float(shear[1] / drift[1]), float(drift[-1])
    intercept, k3 = _late_line(drift, shear, late_from * end)
    if k3 > (1 - 10 * _DISTINCT) * k1 or intercept <= 0:
        return TrilinearFit("elastic", k1, np.nan, np.nan, np.nan, k1, end, falls)

    last_drift = area_to * end
    area = area_under(drift, shear, last_drift)
    for secant in (cracking_secant, *(each for each in _EARLIER_SECANTS if each > cracking_secant)):
        qc = _cracking_force(drift, shear, secant * k1)
        if qc is None or (gap := intercept + k3 * qc / k1 - qc) <= _DISTINCT * qc:
            continue
        # The skeleton's area is greatest at dy = dc, and falls by half the gap for each unit of dy beyond.
        dc = qc / k1
        greatest = 0.5 * dc * qc + (intercept + 0.5 * k3 * (dc + last_drift)) * (last_drift - dc)
        dy = dc + 2 * (greatest - area) / gap
        qy = intercept + k3 * dy
        if dc < dy <= last_drift and qy < (1 - _DISTINCT) * k1 * dy:
            return TrilinearFit("trilinear", k1, qc, dy, qy, k3, end, falls, secant)
    dy = min(intercept / (k1 - k3), end)
    return TrilinearFit("bilinear", k1, k1 * dy, dy, k1 * dy, k3, end, falls)


def check_fractions(cracking_secant: float, late_from: float, area_to: float) -> None:
    for name, value in (("cracking_secant", cracking_secant), ("late_from", late_from)):
        if not 0 < value < 1:
            raise InputError(
                f"{name} is {value:g}. Give a fraction between 0 and 1.",
                f"{name} が {value:g} である。0 と 1 の間の値とすること。",
            )
    if not 0 < area_to <= 1:
        raise InputError(
            f"area_to is {area_to:g}. Give a fraction above 0, up to 1.",
            f"area_to が {area_to:g} である。0 より大きく 1 以下とすること。",
        )


def loading_curve(drift: ArrayLike, shear: ArrayLike) -> tuple[Array, Array]:
    """The curve from the origin in the positive sense, without repeated points or a final unloading."""
    drift, shear = np.asarray(drift, dtype=float), np.asarray(shear, dtype=float)
    if drift.ndim != 1 or drift.shape != shear.shape or not np.isfinite([drift, shear]).all():
        raise InputError(
            "a curve needs one finite shear for each drift. Fill in or remove the gaps.",
            "各層間変位に有限の層せん断力が 1 つ必要である。欠けた点を埋めるか除くこと。",
        )
    drift, shear = (np.append(0.0, -side if side.sum() < 0 else side) for side in (drift, shear))
    number = np.flatnonzero(np.append(True, (np.diff(drift) != 0) | (np.diff(shear) != 0)))
    number = number[: _loaded(drift[number], shear[number])]
    drift, shear = drift[number], shear[number]
    if len(drift) < 3:
        raise InputError(
            "the curve has fewer than two points besides the origin. Give every load step.",
            "原点以外の点が 2 つに満たない。すべての荷重ステップを与えること。",
        )
    if drift[1] <= 0 or shear[1] <= 0:
        raise InputError(
            f"point {number[1]} has drift {drift[1]:g} and shear {shear[1]:g}, which gives no elastic slope. "
            "Measure both from the start of lateral loading, with enough digits.",
            f"第 {number[1]} 点の変位 {drift[1]:g}、せん断力 {shear[1]:g} からは初期剛性が定まらない。"
            "どちらも水平加力の開始点から測り、十分な桁数で与えること。",
        )
    if (back := np.flatnonzero(np.diff(drift) < 0)).size:
        raise InputError(
            f"the drift goes back at point {number[back[0] + 1]}. "
            "Give the loading branch alone, in the order of the load steps.",
            f"第 {number[back[0] + 1]} 点で層間変位が戻っている。"
            "載荷の部分だけを荷重ステップの順に与えること。",
        )
    return drift, shear


def _loaded(drift: Array, shear: Array) -> int:
    """How many points come before the storey unloads for good, as it does when another storey gives way."""
    back = np.flatnonzero(np.diff(drift) < 0)
    if not back.size:
        return len(drift)
    turn = int(back[0])
    after = shear[turn:]
    stays_down = (after - np.minimum.accumulate(after)).max() <= _RELOAD * shear.max()
    unloads = stays_down and after.min() >= 0 and after[-1] < after[0] and drift[turn:].max() <= drift[turn]
    return turn + 1 if unloads and turn > 1 else len(drift)


def area_under(drift: Array, shear: Array, last_drift: float) -> float:
    """The work done up to the drift `last_drift`."""
    inside = drift < last_drift
    end = np.interp(last_drift, drift, shear)
    return float(np.trapezoid(np.append(shear[inside], end), np.append(drift[inside], last_drift)))


def _cracking_force(drift: Array, shear: Array, secant: float) -> float | None:
    """The load at which the curve first falls below the line of this slope; None if it never does."""
    above = shear - secant * drift
    below = np.flatnonzero(above[1:] <= 0)
    if not below.size:
        return None
    i = below[0]
    return float(shear[i] + (shear[i + 1] - shear[i]) * above[i] / (above[i] - above[i + 1]))


def _late_line(drift: Array, shear: Array, start: float) -> tuple[float, float]:
    """Intercept and slope by least squares over the drift, so that close load steps weigh no more."""
    late = drift > start
    span = drift[-1] - start
    x = np.append(start, drift[late]) - (start + span / 2)
    q = np.append(np.interp(start, drift, shear), shear[late])
    moment = np.sum(np.diff(x) * (x[:-1] * (2 * q[:-1] + q[1:]) + x[1:] * (q[:-1] + 2 * q[1:]))) / 6
    slope = float(12 * moment / span**3)
    mean = float(np.trapezoid(q, x) / span)
    if slope * span < 1e-12 * mean:
        slope = 0.0
    return mean - slope * (start + span / 2), slope
