"""Where a storey as a whole yields, and its ductility (層塑性率) from there.

The springs of a storey yield one after another. The storey's yield is that of the middle half of its
strength: the first quarter to yield and the last are left out, and the rest is averaged by strength, in
logarithms. So a storey of one spring yields with that spring, and a small change of strength changes little.

On floors that twist and in a frame, members deform by different amounts, and a mean would hide the one that
goes furthest. There each member is rated too, from the storey's yield or from its own if that comes later.
"""

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from hysteresis import Spring
from simsys.models.structure import Floats, Model

TRIMMED_SHARE = 0.25  # of the strength, at each end
NEGLIGIBLE_SHARE = 0.005  # of a storey's strength


class _Group(NamedTuple):
    """Members that resist side by side in one storey. A member is one spring, or in a frame a few."""

    storey: int  # from 0
    springs: NDArray[np.intp]  # member by member
    starts: NDArray[np.intp]  # of each member among these
    yield_deformations: Floats  # of these springs
    shares: Floats  # of the group's strength, by member
    member_factors: Floats | None  # on each one's own ductility; None if all share one deformation


_GROUPS: WeakKeyDictionary[Model, list[_Group]] = WeakKeyDictionary()


def strength(spring: Spring) -> float:
    """The force at yield, or at failure if that comes first. Infinite if it has neither."""
    yielding = float(spring.skeleton.qy)
    return min(yielding, float(spring.falling_branch.force)) if spring.failure else yielding


def _middle_mean(values: Floats, shares: Floats) -> Floats:
    """The geometric mean over the middle half of the `shares`, in the order of the last axis' values."""
    order = values.argsort(axis=-1)
    top = shares[order].cumsum(axis=-1)
    span = TRIMMED_SHARE, 1 - TRIMMED_SHARE
    weights = (top.clip(*span) - (top - shares[order]).clip(*span)) / (span[1] - span[0])
    return (np.take_along_axis(values, order, axis=-1) ** weights).prod(axis=-1)


def _are_negligible(strengths: Floats) -> NDArray[np.bool_]:
    with_weaker = (strengths <= strengths[:, None]) @ strengths
    return with_weaker < NEGLIGIBLE_SHARE * strengths.sum()


def _group(
    storey: int, members: Sequence[Sequence[int]], springs: Sequence[Spring], in_step: bool
) -> _Group | None:
    """None if it has no yield point: elastic members then carry over three quarters of its force."""
    rated = [[place for place in member if np.isfinite(springs[place].skeleton.dy)] for member in members]
    elastic = sum(springs[member[0]].stiffness for member, own in zip(members, rated, strict=True) if not own)
    if not (rated := [own for own in rated if own]):
        return None
    strengths = np.array([strength(springs[own[0]]) for own in rated])
    places = np.concatenate(rated)
    starts = np.cumsum([0, *map(len, rated[:-1])])
    corners = np.array([springs[place].skeleton.dy for place in places], dtype=float)
    shares = strengths / strengths.sum()
    if in_step and not elastic:
        return _Group(storey, places, starts, corners, shares, None)
    whole = _middle_mean(corners[starts], shares)
    if strengths.sum() < TRIMMED_SHARE * (strengths.sum() + elastic * whole):
        return None
    factors = None if in_step else np.minimum(corners[starts] / whole, 1) * ~_are_negligible(strengths)
    return _Group(storey, places, starts, corners, shares, factors)


def _groups(model: Model) -> list[_Group]:
    """By storey; on rigid floors also by axis, and in a frame by columns and walls, beams, and joints."""
    if model not in _GROUPS:
        found: dict[tuple[int, object, object], dict[object, list[int]]] = {}
        for place, label in enumerate(model.labels):
            if label.rates_storey:
                details = label.details or {}
                kind = details.get("kind")
                group = label.storey - 1, details.get("axis"), "column" if kind == "wall" else kind
                member = (kind, details["member"]) if kind else place
                found.setdefault(group, {}).setdefault(member, []).append(place)
        groups = (
            _group(storey, list(own.values()), model.structure.springs, in_step=not (axis or kind))
            for (storey, axis, kind), own in found.items()
        )
        _GROUPS[model] = [group for group in groups if group]
    return _GROUPS[model]


def storey_ductility(model: Model, peak_deformation: Floats, *, of_the_mean: bool = False) -> Floats:
    """By storey, from the peaks of the springs, which are the last axis. NaN where a storey cannot yield.

    Where a storey has several groups of members, it is that of the group which has yielded furthest.
    `of_the_mean` leaves single members unrated, and so tells when the storey's curve bends.
    """
    result = np.full((*peak_deformation.shape[:-1], len(model.heights)), np.nan)
    for group in _groups(model):
        ratios = peak_deformation[..., group.springs] / group.yield_deformations
        if len(group.springs) == 1:
            own = ratios[..., 0]
        else:
            by_member = np.maximum.reduceat(ratios, group.starts, axis=-1)
            own = _middle_mean(by_member, group.shares)
            if group.member_factors is not None and not of_the_mean:
                own = np.maximum(own, (by_member * group.member_factors).max(axis=-1))
        result[..., group.storey] = np.fmax(result[..., group.storey], own)
    return result


def negligible_springs(model: Model) -> NDArray[np.bool_]:
    """Those that, with all weaker ones, hold under 0.5 % of their storey's strength. A frame has none."""
    strengths = np.array([strength(spring) for spring in model.structure.springs])
    is_parallel = [label.measure == "force" and "kind" not in (label.details or {}) for label in model.labels]
    storeys = np.array([label.storey for label in model.labels]) * is_parallel
    negligible = np.zeros(len(strengths), dtype=bool)
    for storey in np.flatnonzero(np.bincount(storeys)[1:] > 1) + 1:
        own = np.flatnonzero((storeys == storey) & np.isfinite(strengths))
        # A nominal strength that is never reached must not make the others look small.
        stiffnesses = np.array([model.structure.springs[place].stiffness for place in own])
        reachable = stiffnesses * model.limits.drift_angle * model.heights[storey - 1]
        negligible[own] = _are_negligible(np.minimum(strengths[own], reachable))
    return negligible
