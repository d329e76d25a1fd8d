"""The instrumental seismic intensity (計測震度) of 平成8年気象庁告示第4号."""

import math
from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from ground_motions.errors import RecordError
from ground_motions.processing import transferred
from ground_motions.record import Floats, Record
from ground_motions.sensors import aligned

HELD = 0.3  # s, for which the level must be reached in all
_HIGH_CUT = (1, 0.694, 0.241, 0.0557, 0.009664, 0.00134, 0.000155)  # in powers of (f/10 Hz)^2
_CLASSES = ("0", "1", "2", "3", "4", "5-", "5+", "6-", "6+", "7")
_THRESHOLDS = (0.5, 1.5, 2.5, 3.5, 4.5, 5.0, 5.5, 6.0, 6.5)


def _gain(frequencies: Floats) -> Floats:
    high_cut = np.polynomial.polynomial.polyval((frequencies / 10) ** 2, _HIGH_CUT)
    low_cut = -np.expm1(-((frequencies / 0.5) ** 3))
    return np.sqrt(low_cut / high_cut / np.maximum(frequencies, 1e-12))


def jma_intensity(components: Sequence[Record]) -> float:
    """I = 2 log10(a) + 0.94, unrounded, from one to three components of one sensor, aligned in time.

    a, in gal, is the level that the vector of the filtered accelerations reaches for 0.3 s in all. The
    official value takes all three components; fewer can only give less. NaN for a record with no motion or
    under 0.3 s.
    """
    if not 1 <= len(components) <= 3 or len({record.dt for record in components}) > 1:
        raise RecordError(
            "the JMA intensity takes one to three components with one time step.",
            "計測震度には、時間刻みの等しい 1～3 成分を与えること。",
        )
    components = aligned(components)
    count = components[0].samples
    held = math.ceil(HELD / components[0].dt - 1e-9)
    if count < held:
        return math.nan
    # The filter ignores a constant offset, but would not ignore the steps between it and the padding.
    centred = [each.replace(acceleration=each.acceleration - each.acceleration.mean()) for each in components]
    vector = np.linalg.norm([transferred(each, _gain, 10.0) for each in centred], axis=0)
    level = 100 * np.partition(vector, -held)[-held]
    return 2 * math.log10(level) + 0.94 if level > 1e-9 else math.nan


def reported_intensity(intensity: float) -> float:
    """As JMA reports it: rounded to two decimals, then cut to one."""
    return intensity if math.isnan(intensity) else math.floor(100 * intensity + 0.5) // 10 / 10


def intensity_class(intensity: float) -> str:
    """The 震度階級, from 0 to 7, with - for 弱 and + for 強."""
    return "" if math.isnan(intensity) else _CLASSES[bisect_right(_THRESHOLDS, reported_intensity(intensity))]
