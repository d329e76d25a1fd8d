"""The design spectrum of 平成12年建設省告示第1461号, with the simplified Gs of 第1457号."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ground_motions.errors import RecordError
from ground_motions.record import Floats

Level = Literal["rare", "very-rare"]
_SHARE = {"rare": 0.2, "very-rare": 1.0}
_LONG_PERIOD_GS = {1: 1.35, 2: 2.025, 3: 2.7}


def _periods(periods: ArrayLike) -> Floats:
    periods = np.asarray(periods, dtype=float)
    if not np.all((periods >= 0) & np.isfinite(periods)):
        raise RecordError("periods must be finite and not negative.", "周期は 0 以上の有限の数とすること。")
    return periods


def bedrock_spectrum(periods: ArrayLike, level: Level = "very-rare") -> Floats:
    """Sa at 5 % on open engineering bedrock (解放工学的基盤), in m/s2.

    Very rare: 3.2 + 30 T below 0.16 s, 8 below 0.64 s, then 5.12/T. Rare is a fifth of that.
    """
    if level not in _SHARE:
        raise RecordError(
            f"'{level}' is not a level. Choose from: {', '.join(_SHARE)}.",
            f"'{level}' というレベルはない。次から選ぶこと：{', '.join(_SHARE)}。",
        )
    periods = _periods(periods)
    return _SHARE[level] * np.minimum(3.2 + 30 * periods, 5.12 / np.maximum(periods, 0.64))


def soil_amplification(periods: ArrayLike, soil: int) -> Floats:
    """The simplified Gs (表層地盤による加速度の増幅率) on soil class 1, 2 or 3.

    Class 1: 0.864/T, kept between 1.35 and 1.5. Classes 2 and 3: 1.5 T/0.64, between 1.5 and 2.025 or 2.7.
    """
    if soil not in _LONG_PERIOD_GS:
        raise RecordError(
            f"the soil class is 1, 2 or 3, not {soil}.",
            f"地盤種別は 1、2、3 のいずれかとすること（現在は {soil}）。",
        )
    periods = _periods(periods)
    if soil == 1:
        return np.clip(0.864 / np.maximum(periods, 0.5), _LONG_PERIOD_GS[1], 1.5)
    return np.clip(1.5 * periods / 0.64, 1.5, _LONG_PERIOD_GS[soil])


def design_spectrum(
    periods: ArrayLike, level: Level = "very-rare", *, soil: int | None = None, zone: float = 1.0
) -> Floats:
    """Sa = Z Gs S0 at 5 %, in m/s2. Without `soil`, Gs = 1. `zone` is Z (地震地域係数)."""
    if not 0.1 <= zone <= 3:
        raise RecordError(
            f"the zone factor Z must lie between 0.1 and 3 (the law has 0.7 to 1), not {zone}.",
            f"地域係数 Z は 0.1～3（告示では 0.7～1）とすること（現在は {zone}）。",
        )
    amplification = 1.0 if soil is None else soil_amplification(periods, soil)
    return zone * amplification * bedrock_spectrum(periods, level)
