"""Baseline correction, filtering, trimming, resampling and rotation. Each step joins the record's history."""

import math
from collections.abc import Callable
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from ground_motions import history, limits, measures
from ground_motions.errors import RecordError
from ground_motions.language import Text
from ground_motions.orientation import azimuth, is_vertical
from ground_motions.record import Floats, Record, time_step
from ground_motions.sensors import aligned, known_apart, started_later
from ground_motions.units import positive

Baseline = Literal["mean", "linear", "quadratic", "cubic", "at-rest"]
Transfer = Callable[[Floats], NDArray[np.inexact]]

_FILTER_ORDER = 4


def transferred(record: Record, transfer: Transfer, padding: float) -> Floats:
    """The acceleration times a function of frequency (Hz), for motion that goes as exp(+i 2 pi f t).

    At least `padding` seconds of rest keep the end from wrapping round onto the start.
    """
    length = record.samples + padding / record.dt
    if not length < 8 * limits.MAX_SAMPLES:
        raise RecordError(
            f"{record.label}: the result would ring on for {padding:.3g} s, which is too long to compute. "
            "Check the frequencies, periods and damping.",
            f"{record.label}：応答が {padding:.3g} s も続き、計算できない。振動数、周期、"
            "減衰定数を確かめること。",
        )
    size = 2 ** math.ceil(math.log2(length))
    gain = transfer(np.fft.rfftfreq(size, record.dt).astype(float))
    return np.fft.irfft(np.fft.rfft(record.acceleration, size) * gain, size)[: record.samples]


def correct_baseline(record: Record, method: Baseline = "mean") -> Record:
    """Subtract the least-squares polynomial that `method` names.

    `at-rest` subtracts instead the straight line that brings the final velocity and displacement to zero.
    """
    methods = get_args(Baseline)
    if method not in methods:
        raise RecordError(
            f"'{method}' is no baseline correction. Choose from: {', '.join(methods)}.",
            f"'{method}' という基線補正はない。次から選ぶこと：{', '.join(methods)}。",
        )
    place = np.linspace(-1, 1, record.samples)
    if method == "at-rest":
        corrected = brought_to_rest(record.acceleration, np.array([np.ones_like(place), place]))
    else:
        shapes = np.polynomial.legendre.legvander(place, methods.index(method))
        corrected = record.acceleration - shapes @ np.linalg.lstsq(shapes, record.acceleration)[0]
    return record.processed(corrected, history.BASELINE(step=method))


def brought_to_rest(acceleration: Floats, shapes: Floats) -> Floats:
    """Less the mixture of two `shapes` that leaves the ground at rest where it began."""

    def final(values: Floats) -> list[float]:
        return [measures.running_integral(values, 1.0)[-1], measures.second_integral(values, 1.0)[-1]]

    return (
        acceleration
        - np.linalg.solve(np.transpose([final(each) for each in shapes]), final(acceleration)) @ shapes
    )


def band_pass(record: Record, highpass: float | None = None, lowpass: float | None = None) -> Record:
    """Keep the frequencies above `highpass` and below `lowpass` (Hz), with no shift of phase.

    The gain is that of a fourth-order Butterworth filter run forward and back, 1/(1 + (f/fc)^8) for the low
    pass, and so a half at each corner.
    """
    given = {history.HIGH_PASS: highpass, history.LOW_PASS: lowpass}
    corners = {
        name: positive(value, Text("a filter's corner", "フィルタの遮断振動数"))
        for name, value in given.items()
        if value is not None
    }
    if not corners:
        raise RecordError(
            "a filter needs a high-pass or a low-pass corner.",
            "フィルタにはハイパスかローパスの遮断振動数が必要である。",
        )
    if max(corners.values()) >= 0.5 / record.dt:
        raise RecordError(
            f"{record.label}: a corner must lie below the Nyquist frequency, {0.5 / record.dt:g} Hz.",
            f"{record.label}：遮断振動数はナイキスト振動数 {0.5 / record.dt:g} Hz 未満とすること。",
        )
    if highpass and lowpass and highpass >= lowpass:
        raise RecordError(
            f"the high-pass corner ({highpass:g} Hz) must lie below the low-pass ({lowpass:g} Hz).",
            f"ハイパス（{highpass:g} Hz）はローパス（{lowpass:g} Hz）より低くすること。",
        )

    def gain(frequencies: Floats) -> Floats:
        def below(corner: float) -> Floats:
            return 1 / (1 + (frequencies / corner) ** (2 * _FILTER_ORDER))

        return (1 - below(highpass) if highpass else 1.0) * (below(lowpass) if lowpass else np.ones(1))

    filtered = transferred(record, gain, padding=1.5 * _FILTER_ORDER / min(corners.values()))
    described = ", ".join(name(corner=corner) for name, corner in corners.items())
    return record.processed(filtered, history.FILTERED(steps=described))


def trim(record: Record, start: float = 0.0, end: float | None = None) -> Record:
    """The samples from `start` to `end` in s, both included. `end` may lie past the record's."""
    end = record.duration if end is None else end
    if not 0 <= start < min(end, record.duration) or math.isnan(end):
        raise RecordError(
            f"{record.label} lasts {record.duration:g} s, and cannot be trimmed to {start:g} to {end:g} s.",
            f"{record.label} の長さは {record.duration:g} s で、{start:g}～{end:g} s は切り出せない。",
        )
    first = math.ceil(start / record.dt - 1e-6)
    last = math.floor(min(end, record.duration) / record.dt + 1e-6)
    metadata = started_later(record, first * record.dt)
    step = history.TRIMMED(start=first * record.dt, end=last * record.dt)
    return record.processed(record.acceleration[first : last + 1], step, metadata=metadata)


def resample(record: Record, dt: float) -> Record:
    """The record at another time step.

    A finer step follows the broken line that analyses see. A coarser one first removes what it could not
    hold, fading out from 80 % to 100 % of the new Nyquist frequency.
    """
    dt = time_step(dt)
    if dt == record.dt:
        return record
    count = math.floor(record.duration / dt + 1e-6) + 1
    limits.check_samples(count)
    times = np.arange(count) * dt
    if dt < record.dt:
        values, how = np.interp(times, record.time, record.acceleration), history.REFINED
    else:
        from scipy.interpolate import CubicSpline

        smooth = transferred(
            record, lambda f: np.sin(np.pi / 2 * np.clip(5 - 10 * f * dt, 0, 1)) ** 2, 200 * dt
        )
        values, how = CubicSpline(record.time, smooth)(times), history.COARSENED
    return record.processed(values, how(old=record.dt, new=dt, corner=0.5 / dt), dt=dt)


def rotate(first: Record, second: Record, degrees: float) -> tuple[Record, Record]:
    """From two horizontal components, those toward `degrees` and `degrees` + 90, clockwise from north.

    Where neither direction is known, `first` counts as 0 and `second` as 90. Both are cut to the time
    that they share.
    """
    pair = Text(" and ", " と ").join([first.label, second.label])
    if not math.isfinite(degrees):
        raise RecordError(
            f"the angle must be a number of degrees, not {degrees}.",
            f"角度は度単位の数とすること（現在は {degrees}）。",
        )
    if is_vertical(first) or is_vertical(second) or not math.isclose(first.dt, second.dt, rel_tol=1e-9):
        raise RecordError(
            f"{pair} cannot be rotated: they must be horizontal and share one time step.",
            f"{pair.ja} は回転できない。時間刻みの等しい水平成分とすること。",
        )
    one, other = azimuth(first), azimuth(second)
    if one is None and other is None:
        one, other = 0.0, 90.0
    if one is None or other is None or abs((one - other) % 180 - 90) > 1:
        raise RecordError(
            f"{pair} cannot be rotated: they are not known to be at right angles.",
            f"{pair.ja} は直交することが確かめられず、回転できない。",
        )
    if known_apart(first, second):
        raise RecordError(
            f"{pair} cannot be rotated: they come from different sensors or events. Give one sensor's pair.",
            f"{pair.ja} は別のセンサーまたは別の地震の記録で、回転できない。同じセンサーの 2 "
            "成分を与えること。",
        )
    first, second = aligned([first, second])
    # Scaling or filtering that differs between the two belongs in the history of both results.
    steps = first.processing + tuple(
        f"{second.label} {step}" for step in second.processing if step not in first.processing
    )

    def toward(angle: float) -> Record:
        name = f"{angle % 360:g}"
        weights = np.cos(np.radians([angle - one, angle - other]))
        return first.replace(processing=steps).processed(
            weights @ [first.acceleration, second.acceleration],
            history.ROTATED(angle=angle % 360, first=first.label, one=one, second=second.label, other=other),
            component=name,
            label=f"{first.name}:{name}" + (":borehole" if first.label.endswith(":borehole") else ""),
            metadata={**first.metadata, "azimuth_deg": name},
        )

    return toward(degrees), toward(degrees + 90)
