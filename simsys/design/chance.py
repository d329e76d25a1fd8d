"""A building's chance of meeting the lecture's criteria: one point of the design map, at one period."""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

from ground_motions import Record
from simsys.design.classification import MAX_COEFFICIENT
from simsys.design.design_map import MIN_COEFFICIENT, Grid, MapAssumptions, run_map
from simsys.design.thresholds import CONFIDENCE


class Chance(NamedTuple):
    """The share of the records under which all criteria are met, with Wilson's confidence interval."""

    chance: float = math.nan
    chance_low: float = math.nan
    chance_high: float = math.nan


def chance_of(
    suite: Sequence[Record], period: float, cb: float, cs: float, assumed: MapAssumptions, threads: int | None
) -> Chance:
    """A strength of NaN is one that the model lacks. That spring is then rigid, as it is in the model."""
    if math.isnan(cb) or math.isnan(cs):
        assumed = assumed.replace(flexure_share=float(math.isnan(cs)))
    cb, cs = (max(each, MIN_COEFFICIENT) if each < MAX_COEFFICIENT else MAX_COEFFICIENT for each in (cb, cs))
    share = float(
        run_map(Grid.of(suite, period, cb, cs, assumed), assumed, None, threads).meets.values.mean()
    )
    spread = NormalDist().inv_cdf(0.5 + CONFIDENCE / 2) ** 2 / len(suite)
    half = math.sqrt(spread * share * (1 - share) + spread**2 / 4)
    low, high = (round((share + spread / 2 + sign * half) / (1 + spread), 12) + 0.0 for sign in (-1, 1))
    return Chance(share, low, high)
