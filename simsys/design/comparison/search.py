"""The least value of a factor from which on every larger one keeps a response within its limit.

Response is not monotonic, so bisection may land on any of several roots. This search comes down from the top
of the range, and fills in every gap in which the response is near enough to its limit to hide a hump.
Each round tries many values at once, so that they fill the lanes of the kernel.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

# All in natural logarithms of the factor and of the utilisation.
COARSE_STEP = 3 * math.log(2) / 7  # eight values span a factor of 8
STEEPEST_RISE = 6.0
NARROWEST_HUMP = 0.02
TOLERANCE = 0.001
AT_ONCE = 8

Trials = dict[float, float]  # of one case: utilisation by factor; NaN where the run gave no answer
Evaluate = Callable[[Sequence[tuple[int, float]]], Sequence[float]]


class Least(NamedTuple):
    """`found`: a slightly smaller factor fails. `not-converged`: it gave no answer, so this is a bound.
    `below-range`: every factor passes. `none-in-range`: the largest one fails. Both have NaN.
    """

    factor: float
    status: Literal["found", "not-converged", "below-range", "none-in-range"]
    case: int | None  # that sets it


def _highest_unsafe(trials: Trials) -> float:
    return max((factor for factor, used in trials.items() if not used <= 1), default=0.0)


def _next_factors(trials: Trials, floor: float, grid: Sequence[float]) -> Iterator[float]:
    """What one case still has to try above `floor`, the highest factor that is known not to pass."""
    if min(trials, default=math.inf) > floor:
        yield from [factor for factor in grid if factor not in trials][:AT_ONCE]
    for low, high in pairwise(sorted(trials)):
        start = max(low, floor)
        width = math.log(high / start)
        if not trials[low] <= 1:
            pieces = AT_ONCE + (low == start) if width > TOLERANCE else 0
        else:
            margin = -math.log(max(trials[low] * trials[high], 1e-300))
            may_hide = STEEPEST_RISE * math.log(high / low) > margin and width > NARROWEST_HUMP
            pieces = min(AT_ONCE, max(2, math.ceil(STEEPEST_RISE * width / (margin + 1e-9)))) * may_hide
        if pieces:
            yield from np.geomspace(start, high, pieces + 1)[int(low == start) : -1].tolist()


def search(evaluate: Evaluate, groups: Sequence[object], span: tuple[float, float]) -> list[Trials]:
    """Try factors within `span` for each case. Cases of one group seek a factor that suits them all."""
    steps = math.ceil(math.log(span[1] / span[0]) / COARSE_STEP)
    grid = [*(round(span[1] * math.exp(-COARSE_STEP * step), 12) for step in range(steps)), span[0]]
    trials: list[Trials] = [{} for _ in groups]
    while True:
        floors: dict[object, float] = {}
        for group, own in zip(groups, trials, strict=True):
            floors[group] = max(floors.get(group, 0.0), _highest_unsafe(own))
        wanted = [
            (case, factor)
            for case, own in enumerate(trials)
            for factor in _next_factors(own, floors[groups[case]], grid)
        ]
        if not wanted:
            return trials
        for (case, factor), used in zip(wanted, evaluate(wanted), strict=True):
            trials[case][factor] = used


def least(trials: Sequence[Trials]) -> Least:
    """The answer for the cases of one group."""
    floors = [_highest_unsafe(own) for own in trials]
    if not (floor := max(floors)):
        return Least(math.nan, "below-range", None)
    cases = [case for case, own in enumerate(floors) if own == floor]
    case = max(cases, key=lambda case: np.nan_to_num(trials[case][floor]))
    above = [min((factor for factor in trials[each] if factor > floor), default=math.nan) for each in cases]
    if math.isnan(trials[case][floor]):
        return Least(max(above), "not-converged", case)
    return Least(max(above), "none-in-range" if math.isnan(above[0]) else "found", case)
