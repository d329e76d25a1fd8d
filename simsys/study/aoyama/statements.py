"""What the lecture says of its oscillators, each statement beside our result."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd
import xarray as xr

from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE
from simsys.design.thresholds import Thresholds, largest
from simsys.language import Text

# The lecture's loose words as numbers. They are our reading, and the report lists them as assumptions.
ABOUT = 0.1  # "about": within this share
MOSTLY = 0.9  # "mostly": this share of the runs
AROUND_YIELD = 2.0  # a ductility; the lecture uses the words for ky = 1.5 kG
VERY_LARGE = 10.0  # a ductility
# The lecture reads some bounds off its figures, so its own results came near them.
NEAR = 0.5  # of such a bound
FAR_BELOW = "within, but far below"


class _Limit(NamedTuple):
    structure: str
    strength_ratio: float
    ductility: float
    wording: Text
    share: float = 1.0  # of the runs that have to stay within the ductility
    read_off: float = math.nan  # the bound as the lecture reads it from a figure


_LIMITS = (
    _Limit(
        "wall",
        2.0,
        6.0,
        Text("Wall, kc = 2 kG: ductility up to 6", "耐震壁 kc = 2 kG：塑性率 6 以下"),
        read_off=6,
    ),
    _Limit(
        "wall",
        3.0,
        1.0,
        Text("Wall, kc = 3 kG: mostly uncracked", "耐震壁 kc = 3 kG：ほとんどひび割れない"),
        MOSTLY,
    ),
    _Limit(
        "frame",
        1.0,
        4.0 * (1 + ABOUT),
        Text("Frame, ky = kG: ductility up to about 4", "ラーメン ky = kG：塑性率 4 程度以下"),
        read_off=4,
    ),
    _Limit(
        "frame",
        1.5,
        2.0,
        Text("Frame, ky = 1.5 kG: ductility up to 2", "ラーメン ky = 1.5 kG：塑性率 2 以下"),
        read_off=2,
    ),
    _Limit(
        "frame",
        2.0,
        AROUND_YIELD,
        Text(
            "Frame, ky = 0.9 at kG = 0.45: around yield at most", "ラーメン ky = 0.9、kG = 0.45：降伏前後まで"
        ),
    ),
    _Limit(
        "frame",
        3.0,
        1.0,
        Text("Frame, ky = 0.9 at kG = 0.3: no yield", "ラーメン ky = 0.9、kG = 0.3：降伏しない"),
    ),
)
_WEAK_RATIO = 0.5

STRENGTH_RATIOS = {
    "wall": [limit.strength_ratio for limit in _LIMITS if limit.structure == "wall"],
    "frame": [_WEAK_RATIO, *(limit.strength_ratio for limit in _LIMITS if limit.structure == "frame")],
}


def compare_statements(spectra: Mapping[str, xr.Dataset], thresholds: Thresholds) -> pd.DataFrame:
    """A row for each statement: the `lecture`'s words, `ours`, our `value`, the `verdict`, the `structure`
    that it is about, and the `ratio` of our value to the lecture's, where that is a result of its own.
    """
    rows = [_limit_row(limit, spectra[limit.structure]) for limit in _LIMITS]
    rows.append(_weak_frame_row(spectra["frame"]))
    for name, structure, published, derived in (
        ("CE", "wall", PUBLISHED_CE, thresholds.ce),
        ("Ccr", "frame", PUBLISHED_CCR, thresholds.ccr),
    ):
        excess = derived / published - 1
        ours = f"{name} = {derived:.3f} ({100 * excess:+z.0f} %)"
        said = f"{name} = {published:g}"
        rows.append(
            _row(structure, Text(said, said), Text(ours, ours), derived, abs(excess) <= ABOUT, 1 + excess)
        )
    return pd.DataFrame(rows)


def _row(
    structure: str, lecture: Text, ours: Text, value: float, holds: bool, ratio: float = math.nan
) -> dict[str, Any]:
    verdict = "differs" if not holds else FAR_BELOW if ratio < NEAR else "agrees"
    said = {"lecture": lecture, "ours": ours, "value": value, "verdict": verdict}
    return said | {"structure": structure, "ratio": ratio}


def _limit_row(limit: _Limit, spectrum: xr.Dataset) -> dict[str, Any]:
    ductility = spectrum["ductility"].sel(strength_ratio=limit.strength_ratio)
    peak, _, _ = largest(ductility)
    inside = int((ductility <= limit.ductility).sum())
    ours = Text(f"Ductility up to {peak:.2f}", f"塑性率は最大 {peak:.2f}")
    if limit.share < 1:
        ours = Text(
            f"{ours.en}; within {limit.ductility:g} in {inside} of {ductility.size} runs",
            f"{ours.ja}、{ductility.size} ケース中 {inside} ケースで {limit.ductility:g} 以下",
        )
    return _row(
        limit.structure,
        limit.wording,
        ours,
        peak,
        inside >= limit.share * ductility.size,
        peak / limit.read_off,
    )


def _weak_frame_row(spectrum: xr.Dataset) -> dict[str, Any]:
    envelope = spectrum["ductility"].sel(strength_ratio=_WEAK_RATIO).max("record", skipna=False)
    periods = spectrum["period_s"].values
    first, last = (float(envelope[index]) for index in (periods.argmin(), periods.argmax()))
    short, long = f"{periods.min():g} s", f"{periods.max():g} s"
    return _row(
        "frame",
        Text(
            "Frame, ky below kG: very large at short periods", "ラーメン ky < kG：短周期で応答が極端に大きい"
        ),
        Text(
            f"At ky = {_WEAK_RATIO} kG, ductility {first:.1f} at {short} and {last:.1f} at {long}",
            f"ky = {_WEAK_RATIO} kG の塑性率は {short} で {first:.1f}、{long} で {last:.1f}",
        ),
        first,
        first > VERY_LARGE,
    )
