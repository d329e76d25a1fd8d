"""Fitting a wave to a response spectrum by changing its Fourier amplitudes, and never its phases.

The wave is an envelope times a sum of sines. While an oscillator's peak stays at one instant, that peak is
linear in the amplitudes. So after a few rounds of plain rescaling, each round solves by damped least
squares for the smallest change of the amplitudes that brings every peak to its target.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ground_motions.measures import second_integral
from ground_motions.processing import brought_to_rest
from ground_motions.record import Floats

DAMPING = 0.05
_SHORT = np.geomspace(0.03, 0.096, 12)
_BAND = np.geomspace(0.1, 5.0, 241)
_LONG = np.geomspace(5.2, 10.0, 12)
_PERIODS = np.concatenate([_SHORT, _BAND, _LONG])
_IN_BAND = slice(len(_SHORT), -len(_LONG))
_PLAIN_ROUNDS, _MAX_ROUNDS = 7, 60
_CLOSE_ENOUGH = 0.07  # the largest error in the band, which leaves room for dips between the periods


def fourier_size(samples: int) -> int:
    """A length that is quick to transform, with rest after the wave in which the oscillators die down."""
    return min(factor * 2 ** int(np.ceil(np.log2(1.25 * samples / factor))) for factor in (2, 3, 5))


def match_spectrum(
    target: Callable[[Floats], Floats], phases: Floats, envelope: Floats, dt: float, spread: float
) -> Floats:
    """The acceleration whose 5 % absolute-acceleration spectrum is nearest `target(periods)`, ending at rest.

    `phases` belong to the real Fourier transform of length `fourier_size(len(envelope))`. Where they, and not
    the envelope, shape the wave in time, `spread` (s) limits how far the first rounds may smear it.
    """
    size = fourier_size(len(envelope))
    frequencies = np.maximum(np.fft.rfftfreq(size, dt), 1e-6)
    strides = 2 ** np.clip(np.log2(_PERIODS / (12 * dt)), 0, 3).astype(int)
    bands = [
        _Oscillators(_PERIODS[strides == each], each, frequencies, envelope, dt)
        for each in np.unique(strides)
    ]
    steady = _drift_remover(envelope, dt)
    goal = target(_PERIODS)
    # Random vibration: Sa^2 goes as f times the power at f. The ends fade out beyond 25 Hz and 12 s.
    fading = 1 / np.sqrt((1 + (frequencies / 25) ** 8) * (1 + (12 * frequencies) ** -8))
    sines = target(1 / frequencies) / np.sqrt(frequencies) * fading * np.exp(1j * phases)
    best, least = np.zeros_like(envelope), np.inf
    for round_ in range(_MAX_ROUNDS):
        wave = steady(envelope * np.fft.irfft(sines, size)[: len(envelope)])
        wave_sines = np.fft.rfft(wave, size)
        found = [band.peaks(wave_sines) for band in bands]
        errors = np.log(goal / np.abs(np.concatenate([peaks for peaks, _ in found])))
        bias = errors[_IN_BAND].mean()
        if (worst := np.abs(errors[_IN_BAND] - bias).max()) < least:
            best, least = wave * np.exp(bias), worst
        if least < _CLOSE_ENOUGH * np.clip(round_ / 16, 1, 1.5):  # a stubborn wave may stop further off
            break
        if round_ < _PLAIN_ROUNDS:
            change = np.interp(-np.log(frequencies), np.log(_PERIODS), errors - bias)
        else:
            slopes = [band.slopes(sines, *peaks) for band, peaks in zip(bands, found, strict=True)]
            change = _least_change(
                slopes, errors - bias, frequencies, spread * 1.05 ** (round_ - _PLAIN_ROUNDS)
            )
        sines = sines * np.exp(change + bias)
    return best


class _Oscillators:
    """Oscillators of like period, followed at every `stride`-th sample, since slow ones need few."""

    def __init__(
        self, periods: Floats, stride: int, frequencies: Floats, envelope: Floats, dt: float
    ) -> None:
        self.stride, self.envelope = stride, envelope[::stride]
        self.size = 2 * (len(frequencies) - 1) // stride
        self.frequencies = frequencies[: self.size // 2 + 1]
        ratio = np.outer(periods, self.frequencies)
        viscous = 1 + 2j * DAMPING * ratio
        # sinc^2 is what straight lines between samples leave of each sine.
        self.transfer = viscous / (viscous - ratio**2) * np.sinc(self.frequencies * dt) ** 2
        self.impulse = np.fft.irfft(self.transfer)[:, : len(self.envelope)]

    def peaks(self, wave_sines: NDArray[np.complex128]) -> tuple[Floats, NDArray[np.intp]]:
        """Each oscillator's peak absolute acceleration, with its sign, and the sample where it falls."""
        ground = wave_sines[: len(self.frequencies)] / self.stride
        histories = np.fft.irfft(self.transfer * ground)[:, : len(self.envelope)]
        instants = np.abs(histories[:, 1:-1]).argmax(axis=1) + 1
        before, top, after = (histories[np.arange(len(instants)), instants + shift] for shift in (-1, 0, 1))
        offset = np.clip((after - before) / (2 * (2 * top - before - after)), -0.5, 0.5)
        return top + offset * (after - before) / 4, instants

    def slopes(self, sines: NDArray[np.complex128], peaks: Floats, instants: NDArray[np.intp]) -> Floats:
        """d ln(peak)/d ln(amplitude), for each oscillator and each sine that it feels."""
        memory = np.zeros((len(instants), self.size))
        for row, impulse, instant, peak in zip(memory, self.impulse, instants, peaks, strict=True):
            row[: instant + 1] = impulse[instant::-1] * self.envelope[: instant + 1] / peak
        felt = sines[: len(self.frequencies)].conj() * (2 / self.size / self.stride)
        return (np.fft.rfft(memory) * felt).real


def _least_change(slopes: list[Floats], errors: Floats, frequencies: Floats, spread: float) -> Floats:
    """The change of ln(amplitude), weighed evenly over the octaves, that would remove the errors.

    A change that is jagged over frequency smears the wave over time; this one smears it by about `spread` s.
    """
    directions = []
    for band in slopes:
        root = np.sqrt(frequencies[: band.shape[1]])
        band = band * root
        if spread < np.inf:
            echoes = np.fft.irfft(band)
            lags = np.abs(np.fft.fftfreq(echoes.shape[1], frequencies[1]))
            band = np.fft.rfft(echoes * np.exp(-lags / spread)).real
        directions.append(band * root)
    coupling = np.block(
        [[one[:, : other.shape[1]] @ other[:, : one.shape[1]].T for other in slopes] for one in directions]
    )
    restraint = np.full(len(errors), 0.1)
    restraint[_IN_BAND] = 0.01
    amounts = np.linalg.solve(coupling + np.diag(restraint * np.diag(coupling)), errors)
    change = np.zeros(len(frequencies))
    for band in directions:
        change[: band.shape[1]] += amounts[: len(band)] @ band
        amounts = amounts[len(band) :]
    return np.clip(0.7 * change, -0.5, 0.5)  # a full step overshoots, as peaks jump to other instants


def _drift_remover(envelope: Floats, dt: float) -> Callable[[Floats], Floats]:
    """An envelope gives the sines a drift. This takes it out with slow shapes under the same envelope."""
    degree = max(2, round(len(envelope) * dt / 15))
    shapes = envelope * np.polynomial.legendre.legvander(np.linspace(-1, 1, len(envelope)), degree).T
    resting = np.array([brought_to_rest(shape, shapes[:2]) for shape in shapes[2:]])
    fit = np.linalg.pinv(np.transpose([second_integral(shape, dt) for shape in resting]))

    def steady(wave: Floats) -> Floats:
        wave = brought_to_rest(wave, shapes[:2])
        return wave - fit @ second_integral(wave, dt) @ resting

    return steady
