"""Published relations between the strength reduction factor R, ductility and period, at 5 % damping.

They are taken from a secondary source: see docs/design-map.md.
"""

from typing import Literal

import numpy as np

from simsys.models.oscillator import Floats

Site = Literal["rock", "alluvium"]
NASSAR_KRAWINKLER = {0.0: (1.0, 0.42), 0.02: (1.0, 0.37), 0.1: (0.8, 0.29)}  # a and b, by hardening
_RIGID_PERIOD, _PLATEAU_PERIOD = 1 / 33, 0.125  # s


def newmark_hall(ductility: Floats, period: Floats, corner_period: float) -> Floats:
    """Equal force at the shortest periods, equal energy on the plateau, and equal displacement beyond it."""
    equal_energy = np.sqrt(2 * ductility - 1)
    risen = np.clip(np.log(period / _RIGID_PERIOD) / np.log(_PLATEAU_PERIOD / _RIGID_PERIOD), 0, 1)
    longer = np.clip(ductility * period / corner_period, equal_energy, ductility)
    return np.where(period <= _PLATEAU_PERIOD, equal_energy**risen, longer)


def nassar_krawinkler(ductility: Floats, period: Floats, hardening: float) -> Floats:
    a, b = NASSAR_KRAWINKLER[hardening]
    c = period**a / (1 + period**a) + b / period
    return (c * (ductility - 1) + 1) ** (1 / c)


def miranda(ductility: Floats, period: Floats, site: Site) -> Floats:
    pole, depth, sharpness, centre = {"rock": (10, 1 / 2, 3 / 2, 3 / 5), "alluvium": (12, 2 / 5, 2, 1 / 5)}[
        site
    ]
    dip = depth * np.exp(-sharpness * (np.log(period) - centre) ** 2)
    return 1 + (ductility - 1) / (1 + (1 / (pole - ductility) - dip) / period)
