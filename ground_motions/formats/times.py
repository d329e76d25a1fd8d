"""The time step that a column of times implies."""

import datetime
import re
from collections.abc import Sequence

import numpy as np

from ground_motions.errors import RecordError
from ground_motions.formats.source import Source
from ground_motions.record import Floats

CLOCK = re.compile(
    r"(?:(\d{4})[-/](\d\d?)[-/](\d\d?)[ T])?(?:(\d\d?):)?(\d\d?):(\d\d(?:[.,]\d+)?)(?:Z|[-+][\d:]+)?"
)


def clock_seconds(cells: Sequence[str], lines: Sequence[int]) -> Floats:
    """Times of day, with or without their dates, as seconds from about the first."""
    wholes, parts = [], []
    for cell, line in zip(cells, lines, strict=True):
        match = CLOCK.fullmatch(cell)
        try:
            if not match:
                raise ValueError
            day = datetime.date(*map(int, match.groups()[:3])).toordinal() if match[1] else 0
        except ValueError:
            raise RecordError(
                f"line {line} has no valid time of day, but '{cell[:40]}'. Mend it.",
                f"{line} 行目の '{cell[:40]}' は時刻として読めない。直すこと。",
            ) from None
        wholes.append(86400 * day + 3600 * int(match[4] or 0) + 60 * int(match[5]))
        parts.append(float(match[6].replace(",", ".")))
    seconds = np.array(wholes) - wholes[0] + np.array(parts)
    past_midnight = np.append(0, np.cumsum(np.diff(seconds) < -86000))
    return seconds + 86400 * past_midnight


def looks_like_time(column: Floats) -> bool:
    """Whether a column runs one way, as times do even with rounding or a fault, and accelerations do not."""
    steps = np.diff(column)
    if not steps.size:
        return False
    rising = (steps < 0).sum() <= max(0.02 * steps.size, steps.size > 6) and (steps > 0).mean() >= 0.3
    return bool(rising or (steps.size > 6 and (steps < 0).all()))


def is_counter(column: Floats) -> bool:
    """Whether a column numbers the rows, or in any case rises by whole numbers, which are not seconds."""
    return looks_like_time(column) and bool(np.all(column == np.round(column)))


def time_step(source: Source, times: Floats, lines: Sequence[int], stated: float | None = None) -> float:
    """The one step that fits every time within its rounding. `lines` numbers the times, for messages."""
    if len(times) < 2:
        raise RecordError(
            "there is only one row of data. A record needs at least two.",
            "データが 1 行しかない。2 行以上が必要である。",
        )
    steps = np.diff(times)
    if np.all(steps < 0):
        raise RecordError(
            "the times run backwards. Sort the rows by rising time.",
            "時刻が逆順である。時刻の昇順に並べること。",
        )
    usual, mean = float(np.median(steps)), float(times[-1] - times[0]) / len(steps)
    rounding = _rounding(times[-max(50, len(times) // 10) :])
    strays = np.abs(times - times[0] - mean * np.arange(len(times)))
    odd = np.abs(steps - usual) > 0.4 * abs(usual)
    # Rounding makes odd steps all along the column; a few are gaps or repeats.
    coarse = odd.sum() >= max(8, 0.1 * len(steps)) and strays.max() <= rounding and steps.min() >= 0
    faults = np.abs(steps - usual) > max(rounding, 0.02 * abs(usual))
    if not coarse:
        faults |= odd | (steps <= 0)
    if not faults.any() and strays.max() > max(rounding, 0.25 * mean):
        faults[max(0, int(strays.argmax()) - 1)] = True
    if faults.any():
        at = int(faults.argmax())
        raise RecordError(
            f"line {lines[at + 1]}: the time goes from {times[at]:.10g} to "
            f"{times[at + 1]:.10g} s, where the usual "
            f"step is {usual:.6g} s. Mend the gap or the repeat, or resample the record evenly.",
            f"{lines[at + 1]} 行目：時刻が {times[at]:.10g} s から {times[at + 1]:.10g} s になるが、"
            f"通常の時間刻みは {usual:.6g} s である。欠落や重複を直すか、"
            "等間隔に再サンプリングすること。",
        )
    slack = (2 * strays.max() + 4 * np.spacing(np.abs(times).max())) / len(steps) + 1e-14 * mean
    plain = [float(f"{mean:.{digits}g}") for digits in range(1, 16)]
    candidates = [stated, source.dt, *plain[:2], 1 / max(1.0, round(1 / max(mean, 1e-9), 0)), *plain[2:]]
    dt = next((each for each in candidates if each and abs(each - mean) <= slack), mean)
    if stated and abs(stated - dt) > 1e-3 * dt and stated not in (round(dt, 3), round(dt, 4)):
        raise RecordError(
            f"the header states a step of {stated:g} s, but the times rise by {dt:g} s. Mend one.",
            f"ヘッダーの時間刻みは {stated:g} s であるが、時刻は {dt:g} s ずつ増えている。"
            "どちらかを直すこと。",
        )
    if coarse and dt not in (stated, source.dt):
        source.warn(
            f"the times are rounded to {rounding:.1g} s, and were taken to rise evenly by {dt:.6g} s.",
            f"時刻は {rounding:.1g} s 単位に丸められており、{dt:.6g} s の等間隔とみなした。",
        )
    return dt


def _rounding(times: Floats) -> float:
    """The last decimal place that the times use, with a margin for binary fractions."""
    for decimals in range(7):
        if np.abs(times - np.round(times, decimals)).max() < 1e-9:
            return 1.001 * 10.0**-decimals
    return 0.0
