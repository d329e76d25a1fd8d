"""The skeleton (骨格曲線): the curve that a spring follows when it is pushed one way from rest."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hysteresis.ops import Value, minimum, where


class RuleError(ValueError):
    """A rule, skeleton or path that cannot be used. The message gives the reason."""

    def __init__(self, en: str = "", ja: str | None = None) -> None:
        super().__init__(en)
        self.ja = ja or en


class Skeleton(NamedTuple):
    """A concave curve of three lines, the same on both sides, in any consistent units.

    The slopes are k1 >= k2 >= k3 >= 0, the corners cracking (dc, qc) and yield (dy, qy).
    A bilinear skeleton has both corners in one place.
    """

    k1: Value
    k2: Value
    k3: Value
    dc: Value
    qc: Value
    dy: Value
    qy: Value
    unloading_exponent: Value  # for the rules whose unloading slope falls with ductility


def on_skeleton(skeleton: Skeleton, distance: Value) -> tuple[Value, Value]:
    """Force and slope at a distance (not negative) from the origin."""
    s = skeleton
    cracked = s.k2 * distance + (s.qc - s.k2 * s.dc)
    yielded = s.k3 * distance + (s.qy - s.k3 * s.dy)
    force = minimum(s.k1 * distance, minimum(cracked, yielded))
    return force, where(distance > s.dy, s.k3, where(distance > s.dc, s.k2, s.k1))


def build_skeleton(
    stiffness: ArrayLike,
    yield_force: ArrayLike,
    cracking_ratio: ArrayLike = 1.0,
    alpha_y: ArrayLike = 1.0,
    post_yield_ratio: ArrayLike = 0.0,
    unloading_exponent: ArrayLike = 0.0,
) -> Skeleton:
    """The skeleton with Qc/Qy = `cracking_ratio`, (Qy/dy)/k1 = `alpha_y` and k3/k1 = `post_yield_ratio`.

    Arrays broadcast, and give one skeleton each.
    """
    given = (stiffness, yield_force, cracking_ratio, alpha_y, post_yield_ratio, unloading_exponent)
    k1, qy, cracking, alpha, hardening, exponent = (np.asarray(value, dtype=float)[()] for value in given)
    require(k1 > 0, k1, "The stiffness is {}. Give a positive number.")
    require(qy > 0, qy, "The strength is {}. Give a positive number.")
    require(
        (cracking > 0) & (cracking <= 1),
        cracking,
        "The cracking force is {} times the yield force. Give a ratio above 0 and at most 1.",
    )
    require(
        (alpha > 0) & (alpha <= 1),
        alpha,
        "alpha_y is {}. It is the secant stiffness at yield over the initial one: above 0 and at most 1.",
    )
    require(hardening >= 0, hardening, "post_yield_ratio is {}. Give 0 or more.")
    require((exponent >= 0) & (exponent <= 1), exponent, "unloading_exponent is {}. Give 0 to 1.")
    with np.errstate(divide="ignore", invalid="ignore"):
        cracked = where(alpha < 1, (1 - cracking) / (1 / alpha - cracking), np.float64(1.0))
    require(
        hardening <= cracked,
        cracked,
        "The slope after yield is steeper than the one before it, which is {} of the initial stiffness. "
        "Lower post_yield_ratio, or raise alpha_y.",
    )
    qc = cracking * qy
    return Skeleton(k1, cracked * k1, hardening * k1, qc / k1, qc, qy / (alpha * k1), qy, exponent)


def require(holds: Value, values: Value, message: str) -> None:
    """Raise `message`, filled with the first value that is not finite or for which `holds` is false."""
    if holds is np.True_ and isinstance(values, float) and math.isfinite(values):  # the quick way
        return
    good = np.asarray(holds & np.isfinite(values))
    if not good.all():
        raise RuleError(message.format(f"{np.broadcast_to(values, good.shape)[~good].flat[0]:.6g}"))
