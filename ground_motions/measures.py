"""How strong a record is, by the usual measures."""

import math
from typing import Literal

import numpy as np

from ground_motions.errors import RecordError
from ground_motions.record import Floats, Record
from ground_motions.spectra import response_spectrum
from ground_motions.units import G

PgvMethod = Literal["integration", "pendulum"]


def running_integral(values: Floats, dt: float) -> Floats:
    """The trapezoidal integral from zero up to each sample."""
    return np.append(0.0, np.cumsum(values[1:] + values[:-1]) * (dt / 2))


def second_integral(values: Floats, dt: float) -> Floats:
    """The double integral from zero, exact for values that are linear between samples."""
    return running_integral(running_integral(values, dt), dt) - (values - values[0]) * dt**2 / 12


def velocity(record: Record) -> Floats:
    """Ground velocity in m/s, integrated from rest with no filter."""
    return running_integral(record.acceleration, record.dt)


def displacement(record: Record) -> Floats:
    """Ground displacement in m, integrated from rest with no filter."""
    return second_integral(record.acceleration, record.dt)


def pgv(record: Record, method: PgvMethod = "integration") -> float:
    """Peak ground velocity in m/s.

    `integration` takes the peak of `velocity`. `pendulum` takes the peak relative velocity of an oscillator
    of 10 s and damping 1/sqrt(2), which shuts out drift and comes near the values of Japanese design
    practice.
    """
    if method == "pendulum":
        return float(response_spectrum(record, [10.0], math.sqrt(0.5)).sv[0])
    if method != "integration":
        raise RecordError(
            f"'{method}' is no way to find PGV. Choose from: integration, pendulum.",
            f"'{method}' という最大速度の求め方はない。次から選ぶこと：integration, pendulum。",
        )
    return float(np.abs(velocity(record)).max())


def pgd(record: Record) -> float:
    """Peak ground displacement in m. Any error in the baseline grows in it with the square of time."""
    return float(np.abs(displacement(record)).max())


def arias_intensity(record: Record) -> float:
    """Ia = pi/(2 g) times the integral of a^2 dt, in m/s."""
    return math.pi / (2 * G) * float(running_integral(record.acceleration**2, record.dt)[-1])


def significant_duration(record: Record) -> float:
    """The time in s over which Arias intensity grows from 5 % to 95 % of its total; 0 with no motion."""
    growth = running_integral(record.acceleration**2, record.dt)
    start, end = np.interp([0.05 * growth[-1], 0.95 * growth[-1]], growth, record.time)
    return float(end - start)


def housner_intensity(record: Record, damping: float = 0.2) -> float:
    """SI = the integral of the relative-velocity spectrum Sv dT from 0.1 to 2.5 s, in m.

    The SI値 of Japanese practice is this over 2.4 s.
    """
    nodes, weights = np.polynomial.legendre.leggauss(40)
    return float(1.2 * weights @ response_spectrum(record, 1.3 + 1.2 * nodes, damping).sv)
