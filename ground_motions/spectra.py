"""Elastic response spectra and Fourier spectra of a record."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ground_motions.errors import RecordError
from ground_motions.record import Floats, Record

_STEPS_PER_PERIOD = 24  # with a parabola through the crest, this finds the peak of a sine to 0.02 %
_LONGEST_STEP = 0.005  # s: the ground's own short periods ride on the response of a long one
_MAX_SUBSTEPS = 100
_MAX_STEPS = 4_000_000


class ResponseSpectrum(NamedTuple):
    """Peak relative displacement (m) and velocity (m/s), and absolute acceleration (m/s2), by period."""

    sd: Floats
    sv: Floats
    sa: Floats


def pole(period: float, damping: float) -> complex:
    """s = -h w + i w sqrt(1 - h^2): free vibration goes as exp(s t)."""
    return 2 * math.pi / period * complex(-damping, math.sqrt(1 - damping**2))


def modal_response(ground: Floats, dt: float, root: complex) -> NDArray[np.complex128]:
    """Solve q' = s q - a(t)/Im(s) from rest, exactly for a(t) linear between samples.

    With s = `root` from `pole`, Im(q), Im(s q) and Im(s^2 q) are the relative displacement, relative velocity
    and absolute acceleration of u'' + 2 h w u' + w^2 u = -a.
    """
    from scipy.linalg.blas import ztbsv  # scipy.signal's lfilter takes four times as long to import

    z = root * dt
    step = np.expm1(z) / z
    ramp = (step - 1) / z if abs(z) > 1e-4 else 1 / 2 + z / 6 + z * z / 24
    loads = np.append(0, (ramp * ground[1:] + (step - ramp) * ground[:-1]) * (-dt / root.imag))
    # q[n] - exp(z) q[n - 1] = loads[n] is a banded triangular system.
    band = np.full((2, len(ground)), -np.exp(z), order="F")
    return ztbsv(1, band, loads, lower=1, diag=1, overwrite_x=1)


def response_spectrum(record: Record, periods: ArrayLike, damping: float = 0.05) -> ResponseSpectrum:
    """Peak response of linear oscillators over the record's duration, peaks between samples included."""
    periods = np.atleast_1d(np.asarray(periods, dtype=float))
    if periods.ndim != 1 or not np.all((periods == 0) | ((periods >= 1e-6) & (periods <= 1e4))):
        raise RecordError(
            "periods must be 0, or lie between 1e-6 and 10,000 s.",
            "周期は 0、または 1e-6～10,000 s とすること。",
        )
    if not 0 <= damping < 1:
        raise RecordError(
            f"damping is a ratio from 0 to below 1 (0.05 for 5 %), not {damping}.",
            f"減衰定数は 0 以上 1 未満の比（5 % は 0.05）とすること（現在は {damping}）。",
        )
    peaks = np.zeros((3, len(periods)))
    peaks[2, periods == 0] = record.pga
    max_substeps = min(_MAX_SUBSTEPS, max(1, _MAX_STEPS // record.samples))
    substeps, ground = 1, record.acceleration
    for index in np.argsort(periods)[np.count_nonzero(periods == 0) :]:
        needed = min(
            max_substeps, math.ceil(record.dt / min(_LONGEST_STEP, periods[index] / _STEPS_PER_PERIOD))
        )
        if needed != substeps:
            substeps, ground = needed, subdivided(record.acceleration, needed)
        root = pole(periods[index], damping)
        response = modal_response(ground, record.dt / substeps, root)
        peaks[:, index] = [_crest((root**order * response).imag) for order in range(3)]
    return ResponseSpectrum(*peaks)


def subdivided(values: Floats, substeps: int) -> Floats:
    """The same broken line, sampled `substeps` times as often."""
    return np.interp(np.arange((len(values) - 1) * substeps + 1) / substeps, np.arange(len(values)), values)


def _crest(history: Floats) -> float:
    """The largest magnitude, with a parabola through each sample that may stand next to it."""
    size = np.abs(history)
    largest = size.max()
    near = np.flatnonzero(size[1:-1] > 0.98 * largest) + 1
    near = near[(size[near] > size[near - 1]) & (size[near] >= size[near + 1])]
    before, top, after = history[near - 1], history[near], history[near + 1]
    crests = top - (after - before) ** 2 / (8 * ((before - top) + (after - top)))
    return float(np.abs(crests).max(initial=largest))


def fourier_spectrum(record: Record) -> tuple[Floats, Floats]:
    """Frequencies (Hz) and the unsmoothed amplitude |integral of a(t) exp(-i 2 pi f t) dt| (m/s)."""
    frequencies = np.fft.rfftfreq(record.samples, record.dt).astype(float)
    return frequencies, np.abs(np.fft.rfft(record.acceleration)) * record.dt
