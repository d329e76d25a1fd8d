"""告示波: artificial waves that fit the design spectrum of 平成12年建設省告示第1461号."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ground_motions import history
from ground_motions.arguments import checked
from ground_motions.design_spectrum import Level, design_spectrum
from ground_motions.errors import RecordError
from ground_motions.matching import DAMPING, fourier_size, match_spectrum
from ground_motions.processing import resample
from ground_motions.record import Floats, Record
from ground_motions.spectra import response_spectrum

DT = 0.01  # s
SHORTEST, LONGEST = 60.0, 600.0  # s
BAND = (0.1, 5.0)  # s, the periods over which the fit is judged
MIN_RATIO, MEAN_TOLERANCE, MAX_VARIATION = 0.85, 0.02, 0.05
_SPREAD = 4.0  # s, by which fitting may smear a record's strong motion
_DURATION = {"rare": 60.0, "very-rare": 120.0}
_JUDGED = np.geomspace(*BAND, 350)  # other periods than those that were fitted


@dataclass(frozen=True)
class Fit:
    """A wave's 5 % spectrum beside its target, in m/s2, at periods spaced evenly in their logarithm."""

    periods: Floats
    target: Floats
    sa: Floats

    @property
    def ratio(self) -> Floats:
        return self.sa / self.target

    @property
    def least_ratio(self) -> float:
        return float(self.ratio.min())

    @property
    def mean_ratio(self) -> float:
        return float(self.ratio.mean())

    @property
    def variation(self) -> float:
        """The coefficient of variation, taken about the target: the root mean square of ratio - 1."""
        return float(np.sqrt(np.mean((self.ratio - 1) ** 2)))

    @property
    def passes(self) -> bool:
        near = abs(self.mean_ratio - 1) <= MEAN_TOLERANCE
        return near and self.least_ratio >= MIN_RATIO and self.variation <= MAX_VARIATION


def jennings_envelope(time: Floats, duration: float) -> Floats:
    """Rises as t^2 for 5 s, holds at 1, then decays exponentially to 0.1 at `duration`.

    It holds until 25 s in a wave of 60 s and until 35 s in one of 120 s; other durations follow the same
    line.
    """
    held = 15 + duration / 6
    return np.minimum(time / 5, 1) ** 2 * 0.1 ** (np.maximum(time - held, 0) / (duration - held))


@checked
def code_wave(
    level: Level = "very-rare",
    *,
    seed: int | None = None,
    phase: Record | None = None,
    soil: int | None = None,
    zone: float = 1.0,
    duration: float | None = None,
) -> Record:
    """A wave (告示波) at 0.01 s that fits the law's design spectrum and ends at rest.

    Parameters
    ----------
    level : {"very-rare", "rare"}
        The level of the law's spectrum.
    seed : int, optional
        Of the random phase, under Jennings' envelope; 1 by default.
    phase : Record, optional
        The record whose phase is taken instead.
    soil : {1, 2, 3}, optional
        The soil class, for the simplified Gs. By default engineering bedrock.
    zone : float
        The zone factor Z.
    duration : float, optional
        In s, from 60 to 600. By default 60 (rare), 120 (very rare), or that of `phase` but at least 60.

    Returns
    -------
    Record

    References
    ----------
    平成12年建設省告示第1461号 (the spectrum) and 第1457号 (the simplified Gs).

    Examples
    --------
    >>> from ground_motions import code_wave
    >>> code_wave("rare", seed=1).duration
    60.0
    """
    return fitted_wave(level, seed=seed, phase=phase, soil=soil, zone=zone, duration=duration)[0]


def fitted_wave(
    level: Level,
    *,
    seed: int | None,
    phase: Record | None,
    soil: int | None,
    zone: float,
    duration: float | None,
) -> tuple[Record, Fit]:
    """`code_wave`, with the fit that it was checked to have."""
    target = partial(design_spectrum, level=level, soil=soil, zone=zone)
    wanted = target(_JUDGED)
    if duration is None:
        duration = _DURATION[level] if phase is None else min(max(phase.duration, SHORTEST), LONGEST)
    if not SHORTEST <= duration <= LONGEST:
        raise RecordError(
            f"a wave lasts from {SHORTEST:g} to {LONGEST:g} s, not {duration:g}.",
            f"告示波の継続時間は {SHORTEST:g}～{LONGEST:g} s とすること（現在は {duration:g}）。",
        )
    time = np.arange(round(duration / DT) + 1, dtype=float) * DT
    if phase is None:
        seed = 1 if seed is None else seed
        phases, envelope = _random_phases(seed, len(time)), jennings_envelope(time, time[-1])
        tag, origin = f"seed{seed}", history.RANDOM_PHASE(seed=seed)
    elif seed is None:
        phases, envelope = _phases_of(phase, len(time)), _window(time)
        tag, origin = phase.label, history.RECORDED_PHASE(label=phase.label, checksum=phase.checksum)
    else:
        raise RecordError(
            "a wave takes its phase from a seed or from a record. Give one of them.",
            "位相は乱数のシードか観測記録のどちらか一方で与えること。",
        )
    # Rounding keeps the last bits, which vary with the machine's libraries, out of the wave and its checksum.
    values = match_spectrum(target, phases, envelope, DT, np.inf if phase is None else _SPREAD).round(8)
    site = "bedrock" if soil is None else f"soil{soil}"
    fitted = history.FITTED if soil is None else history.FITTED_ON_SOIL
    wave = Record(
        values,
        DT,
        unit="m/s2",
        name="-".join([level, site, *([f"z{zone:g}"] if zone != 1 else []), tag]),
        source="made to fit the design spectrum of Notification 1461 of 2000",
        processing=[fitted(step=level, soil=soil, zone=zone), origin],
    )
    fit = Fit(_JUDGED, wanted, response_spectrum(wave, _JUDGED, DAMPING).sa)
    if not fit.passes:
        raise RecordError(
            f"no wave with {origin} fits the spectrum: the least ratio is {fit.least_ratio:.3f}, the mean "
            f"{fit.mean_ratio:.3f} and the variation {fit.variation:.3f}. Take another seed or record.",
            f"{history.as_step(origin).ja}では目標スペクトルに適合しない（最小比 {fit.least_ratio:.3f}"
            f"、平均 {fit.mean_ratio:.3f}、変動係数 {fit.variation:.3f}）。"
            "別のシードか記録を使うこと。",
        )
    return wave, fit


def _random_phases(seed: int, samples: int) -> Floats:
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or not 0 <= seed < 2**63:
        raise RecordError(
            f"the seed must be a whole number from 0 to 2^63 - 1, not {seed}.",
            f"シードは 0～2^63 - 1 の整数とすること（現在は {seed}）。",
        )
    # numpy promises that a bit generator's raw stream never changes, which it does not promise of uniform().
    bits = np.random.PCG64(seed).random_raw(fourier_size(samples) // 2 + 1)
    return bits.astype(float) * (2 * np.pi / 2.0**64)


def _phases_of(record: Record, samples: int) -> Floats:
    values = resample(record, DT).acceleration
    if np.ptp(values[:samples]) == 0:
        raise RecordError(
            f"{record.label} has no motion, and so no phase. Take another record.",
            f"{record.label} には動きがなく、位相もない。別の記録を使うこと。",
        )
    if np.abs(values).argmax() >= samples:
        raise RecordError(
            f"the peak of {record.label} comes after the end of the wave. Give a longer duration.",
            f"{record.label} の最大値が告示波の終了より後にある。継続時間を長くすること。",
        )
    return np.angle(np.fft.rfft(values[:samples], fourier_size(samples)))


def _window(time: Floats) -> Floats:
    """1, but for a rise over the first 0.5 s and a fall over the last 5 s."""
    return np.sin(np.pi / 2 * np.minimum(1, np.minimum(time / 0.5, (time[-1] - time) / 5))) ** 2
