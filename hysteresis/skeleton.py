"""The skeleton (骨格曲線): the curve that a spring follows when it is pushed one way from rest."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hysteresis.ops import Value, maximum, minimum, where

SHAPE_PARAMETERS = ("cracking_ratio", "alpha_y", "post_yield_ratio", "unloading_exponent", "negative_ratio")


class RuleError(ValueError):
    """A rule, skeleton or path that cannot be used. The message gives the reason."""

    def __init__(self, en: str = "", ja: str | None = None) -> None:
        super().__init__(en)
        self.ja = ja or en


class Skeleton(NamedTuple):
    """A concave curve of three lines, in any consistent units. A rule gets it as its first argument.

    Attributes
    ----------
    k1, k2, k3 : float
        The slopes, with k1 >= k2 >= k3 >= 0.
    dc, qc, dy, qy : float
        Displacement and force at cracking and at yield. A bilinear skeleton has both in one place.
    unloading_exponent : float
        For the rules whose unloading slope falls with ductility.
    negative_ratio : float
        In the negative sense the curve is so many times as large, in force and in displacement.

    Examples
    --------
    >>> from hysteresis import Spring
    >>> float(Spring("takeda", stiffness=1.0, yield_force=3.0).skeleton.dy)
    6.0
    """

    k1: Value
    k2: Value
    k3: Value
    dc: Value
    qc: Value
    dy: Value
    qy: Value
    unloading_exponent: Value
    negative_ratio: Value


def on_skeleton(skeleton: Skeleton, distance: Value) -> tuple[Value, Value]:
    """The force and the slope of a skeleton, in its positive sense.

    Parameters
    ----------
    skeleton : Skeleton
        As a rule gets it.
    distance : float
        From the origin, in the skeleton's unit of length. It must not be negative.

    Returns
    -------
    force, slope : float

    Examples
    --------
    >>> from hysteresis import Spring, on_skeleton
    >>> force, slope = on_skeleton(Spring("takeda", stiffness=1.0, yield_force=3.0).skeleton, 3.5)
    >>> print(f"{force:g} {slope:g}")
    2 0.4
    """
    s = skeleton
    cracked = s.k2 * distance + (s.qc - s.k2 * s.dc)
    yielded = s.k3 * distance + (s.qy - s.k3 * s.dy)
    force = minimum(s.k1 * distance, minimum(cracked, yielded))
    return force, where(distance > s.dy, s.k3, where(distance > s.dc, s.k2, s.k1))


def in_sense(skeleton: Skeleton, sign: Value) -> Skeleton:
    """The skeleton on the side of `sign`, as seen from that side."""
    s = skeleton
    size = where(sign < 0.0, s.negative_ratio, 1.0)
    return Skeleton(
        s.k1, s.k2, s.k3, size * s.dc, size * s.qc, size * s.dy, size * s.qy, s.unloading_exponent, size
    )


def rated(displacement: Value, negative_ratio: Value) -> Value:
    """The positive displacement that lies as far along the skeleton. Ductility is read from it."""
    return maximum(displacement, -displacement / negative_ratio)


def build_skeleton(
    stiffness: ArrayLike,
    yield_force: ArrayLike,
    cracking_ratio: ArrayLike = 1.0,
    alpha_y: ArrayLike = 1.0,
    post_yield_ratio: ArrayLike = 0.0,
    unloading_exponent: ArrayLike = 0.0,
    negative_ratio: ArrayLike = 1.0,
) -> Skeleton:
    """The skeleton with Qc/Qy = `cracking_ratio`, (Qy/dy)/k1 = `alpha_y` and k3/k1 = `post_yield_ratio`.

    Arrays broadcast, and give one skeleton each.
    """
    given = (
        stiffness,
        yield_force,
        cracking_ratio,
        alpha_y,
        post_yield_ratio,
        unloading_exponent,
        negative_ratio,
    )
    k1, qy, cracking, alpha, hardening, exponent, negative = (
        np.asarray(each, dtype=float)[()] for each in given
    )
    require(
        k1 > 0, k1, "The stiffness is {}. Give a positive number.", "剛性が {} である。正の数を指定すること。"
    )
    require(
        qy > 0, qy, "The strength is {}. Give a positive number.", "耐力が {} である。正の数を指定すること。"
    )
    require(
        (cracking > 0) & (cracking <= 1),
        cracking,
        "The cracking force is {} times the yield force. Give a ratio above 0 and at most 1.",
        "ひび割れ耐力が降伏耐力の {} 倍である。0 より大きく 1 以下の比にすること。",
    )
    require(
        (alpha > 0) & (alpha <= 1),
        alpha,
        "alpha_y is {}. It is the secant stiffness at yield over the initial one: above 0 and at most 1.",
        "alpha_y が {} である。降伏点の割線剛性と初期剛性の比で、0 より大きく 1 以下とすること。",
    )
    require(
        hardening >= 0,
        hardening,
        "post_yield_ratio is {}. Give 0 or more.",
        "post_yield_ratio が {} である。0 以上を指定すること。",
    )
    require_within(
        {"unloading_exponent": exponent, "negative_ratio": negative},
        {"unloading_exponent": (0, 1), "negative_ratio": (0.1, 10)},
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        cracked = where(alpha < 1, (1 - cracking) / (1 / alpha - cracking), np.float64(1.0))
    require(
        hardening <= cracked,
        cracked,
        "The slope after yield is steeper than the one before it, which is {} of the initial stiffness. "
        "Lower post_yield_ratio, or raise alpha_y. Only nonlinear-elastic stiffens, by its stiffening_ratio.",
        "降伏後の勾配が、降伏前の勾配（初期剛性の {} 倍）より大きい。"
        "post_yield_ratio を下げるか、alpha_y を上げること。"
        "硬化は nonlinear-elastic の stiffening_ratio で与える。",
    )
    qc = cracking * qy
    return Skeleton(k1, cracked * k1, hardening * k1, qc / k1, qc, qy / (alpha * k1), qy, exponent, negative)


def as_path(displacements: ArrayLike) -> NDArray[np.float64]:
    path = np.asarray(displacements, dtype=float)
    if path.ndim != 1:
        raise RuleError(
            f"The path has {path.ndim} dimensions. Give one list of displacements.",
            f"変位の履歴が {path.ndim} 次元である。1 つのリストで与えること。",
        )
    require(
        np.True_,
        path,
        "The path holds {}. Give finite displacements.",
        "変位の履歴に {} がある。有限の値を与えること。",
    )
    return path


def require(holds: Value, values: Value, en: str, ja: str) -> None:
    """Raise the message, filled with the first value that is not finite or for which `holds` is false."""
    if holds is np.True_ and np.ndim(values) == 0 and abs(values) < np.inf:
        return  # a frame has thousands of springs
    good = np.asarray(holds & np.isfinite(values))
    if not good.all():
        wrong = f"{np.broadcast_to(values, good.shape)[~good].flat[0]:.6g}"
        raise RuleError(en.format(wrong), ja.format(wrong))


def require_within(parameters: Mapping[str, Any], ranges: Mapping[str, tuple[float, float]]) -> None:
    for name, (low, high) in ranges.items():
        if name in parameters:
            value = np.asarray(parameters[name], dtype=float)[()]
            require(
                (value >= low) & (value <= high),
                value,
                f"{name} is {{}}. Give {low:g} to {high:g}.",
                f"{name} が {{}} である。{low:g} から {high:g} までを指定すること。",
            )
