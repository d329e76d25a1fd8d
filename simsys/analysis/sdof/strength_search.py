"""The strength at which an oscillator reaches a given ductility.

Ductility is not monotonic in strength, and a designer needs the largest root: the least strength from which
on every stronger oscillator stays within the ductility. So the search comes down from elastic strength, in
steps that shrink as the ductility nears its target, and then closes in on the first crossing.
"""

from collections.abc import Sequence

import numpy as np

from ground_motions import Record
from simsys import progress
from simsys.analysis.sdof.oscillator_blocks import Integers, Stepping
from simsys.analysis.sdof.oscillators import Columns, rough_ductility, run_oscillators
from simsys.errors import InputError
from simsys.language import Text
from simsys.models.oscillator import Floats, Oscillators

# All in natural logarithms of strength and ductility.
MIN_STEP, MAX_STEP = 0.01, 0.25
# The steepest hump in ductility that a step does not pass over. Rules that degrade have sharper humps.
STEEPEST_RISE = 16.0
GENTLER_RISE = {"elastic": 4.0, "bilinear": 4.0, "trilinear": 4.0}
NEAR = 0.08  # from here to the target, runs are at full accuracy
CLOSE_ENOUGH = 1e-4
NARROWEST_BRACKET = 1e-7


def strength_for_ductility(
    suite: Sequence[Record], record: Integers, oscillators: Oscillators, target: Floats, stepping: Stepping
) -> tuple[Floats, Columns]:
    """Each oscillator's strength for its `target`, and its run there. The strengths given are ignored."""
    count = len(oscillators)
    with progress.task(Text("Searching strengths", "必要強度の探索"), count) as advance:
        # `safe` meets the target and `unsafe` does not; an excess is log(ductility / target).
        safe, safe_excess = _elastic_start(suite, record, oscillators, target, stepping)
        rise = GENTLER_RISE.get(oscillators.rule.name, STEEPEST_RISE)
        _approach(suite, record, oscillators, target, stepping, safe, safe_excess, rise)
        unsafe, unsafe_excess = np.full((2, count), np.nan)
        last_side = np.zeros(count)
        strength = np.full(count, np.nan)
        runs: Columns = {}
        left = np.arange(count)
        while len(left):
            trial = _next_trial(safe[left], safe_excess[left], unsafe[left], unsafe_excess[left], rise)
            found = run_oscillators(suite, record[left], oscillators.take(left, np.exp(trial)), stepping)
            excess = np.log(found["ductility"] / target[left])
            over = excess > 0
            # A jump in ductility has no root: this trial was its safe side.
            at_jump = safe[left] - unsafe[left] < NARROWEST_BRACKET
            done = (abs(excess) <= CLOSE_ENOUGH) | at_jump | found["failed"]
            strength[left] = np.where(found["failed"], np.nan, np.exp(trial))
            for name, values in found.items():
                runs.setdefault(name, np.empty(count, values.dtype))[left] = values

            # The Illinois method: an end that stays put twice counts half.
            side = np.where(over, 1.0, -1.0)
            weight = np.where(side == last_side[left], 0.5, 1.0)
            safe[left], unsafe[left] = np.where(over, safe[left], trial), np.where(over, trial, unsafe[left])
            safe_excess[left] = np.where(over, weight * safe_excess[left], excess)
            unsafe_excess[left] = np.where(over, excess, weight * unsafe_excess[left])
            last_side[left] = side
            left = left[~done]
            advance(done.sum())
    return strength, runs


def _elastic_start(
    suite: Sequence[Record], record: Integers, oscillators: Oscillators, target: Floats, stepping: Stepping
) -> tuple[Floats, Floats]:
    """A strength above which every oscillator stays elastic and within its target, and its excess."""
    elastic = Oscillators.of("elastic", oscillators.period, 1.0, oscillators.damping)
    peak = run_oscillators(suite, record, elastic, stepping)["peak_displacement_m"]
    if not (peak > 0).all():
        label = suite[record[np.argmin(peak > 0)]].label
        raise InputError(
            f"{label} moves no oscillator, so no strength gives a ductility. Leave it out.",
            f"{label} では応答が生じず、塑性率を与える強度がない。この地震動を除くこと。",
        )
    unit = oscillators.take(slice(None), np.ones(len(peak))).skeleton()
    peak = peak / np.minimum(unit.negative_ratio, 1.0)  # it may lie on the weaker side
    at_target = peak / (oscillators.rule.reference_displacement(unit) * target)
    start = np.log(np.maximum(peak / unit.dc, at_target)) + MIN_STEP
    return start, np.log(at_target) - start


def _approach(
    suite: Sequence[Record],
    record: Integers,
    oscillators: Oscillators,
    target: Floats,
    stepping: Stepping,
    safe: Floats,
    excess: Floats,
    rise: float,
) -> None:
    """Lower `safe` and update its `excess`, by rough runs, until the next step would come near the target."""
    left = np.arange(len(safe))
    while len(left):
        trial = _step_down(safe[left], excess[left], rise)
        ductility = rough_ductility(suite, record[left], oscillators.take(left, np.exp(trial)), stepping)
        found = np.log(ductility / target[left])
        far = found < -NEAR
        left = left[far]
        safe[left], excess[left] = trial[far], found[far]


def _step_down(safe: Floats, excess: Floats, rise: float) -> Floats:
    return safe - np.clip(-excess / rise, MIN_STEP, MAX_STEP)


def _next_trial(
    safe: Floats, safe_excess: Floats, unsafe: Floats, unsafe_excess: Floats, rise: float
) -> Floats:
    share = np.clip(safe_excess / (safe_excess - unsafe_excess), 0.001, 0.999)
    between = np.where(safe - unsafe < NARROWEST_BRACKET, safe, safe + share * (unsafe - safe))
    return np.where(np.isnan(unsafe), _step_down(safe, safe_excess, rise), between)
