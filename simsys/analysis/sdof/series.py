"""Time histories of a mass on two springs in series, flexure and shear, to 1 % in each one's deformation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ground_motions import Record
from simsys.analysis.sdof import automatic_step as automatic
from simsys.analysis.sdof.oscillator_blocks import (
    FOX_GOODWIN,
    MAX_UNINTERRUPTED_STEPS,
    N_CHECKPOINTS,
    STEPS_IN_A_JOB,
    Integers,
    Stepping,
    checkpoints,
    seating,
)
from simsys.analysis.threads import interruptibly, run_all
from simsys.kernels.processor import LANE_WIDTH
from simsys.kernels.series import FAILED_ROW, INSTANT_ROWS, Instant, series_kernel
from simsys.language import Text
from simsys.models.oscillator import Floats, Oscillators


@dataclass(frozen=True, eq=False)
class InSeries:
    """Each spring is given as the oscillator that it would be alone. The damping is that of `flexure`."""

    flexure: Oscillators
    shear: Oscillators

    @property
    def period(self) -> Floats:
        return np.hypot(self.flexure.period, self.shear.period)

    def take(self, index: Any) -> "InSeries":
        return InSeries(self.flexure.take(index), self.shear.take(index))


class SeriesRuns(NamedTuple):
    """A run that found no equilibrium has NaN for its ductilities."""

    ductility: Floats  # a row for flexure and one for shear, each from its rule's reference corner
    substeps: Integers
    step_change: Floats  # NaN at a step of the user's


class _Found(NamedTuple):
    ductility: Floats
    path: Floats  # the displacement at each checkpoint, over the sum of the springs' peaks
    history: Floats


def run_in_series(
    suite: Sequence[Record], record: Integers, springs: InSeries, substeps: int | None, threads: int | None
) -> SeriesRuns:
    """Each run under `suite[record]`: at the user's step, or else halving its own until it can be trusted."""
    steps = first_substeps(suite, record, springs, substeps)
    ductility, path, _ = _integrate(suite, record, springs, steps, threads)
    runs = SeriesRuns(ductility, steps, np.full(len(steps), np.nan))
    if substeps is not None:
        return runs

    # As for one spring: peaks can agree by chance, so it takes three agreements, or fewer on the same path.
    changes = np.full((3, len(steps)), np.inf)
    rules = {automatic.known_rule(springs.flexure), automatic.known_rule(springs.shear)}
    steady = automatic.MASING_RULES | automatic.LOOPING_RULES
    one_is_enough = (rules <= steady) | (
        automatic.is_damped(springs.flexure) & (rules <= steady | automatic.SECANT_RULES)
    )

    def repeat(which: Integers, other_steps: Integers) -> _Found:
        other = _integrate(suite, record[which], springs.take(which), other_steps, threads)
        change = abs(other.ductility - ductility[:, which]) / np.maximum(other.ductility, 1e-300)
        changes[:, which] = recent = np.array([*changes[1:, which], np.nan_to_num(change.max(axis=0), nan=1)])
        same_path = abs(other.path - path[:, which]).max(axis=0) <= automatic.SAME_PATH
        fewer = np.where(one_is_enough[which], recent[-1], recent[-2:].max(axis=0))
        runs.step_change[which] = np.where(same_path, fewer, recent.max(axis=0))
        return other

    if len(even := np.flatnonzero(steps % 2 == 0)):
        repeat(even, steps[even] // 2)  # the cheapest check
    for _ in range(automatic.MAX_HALVINGS):
        if not len(unsettled := np.flatnonzero(~(runs.step_change <= automatic.AGREEMENT))):
            break
        steps[unsettled] *= 2
        ductility[:, unsettled], path[:, unsettled], _ = repeat(unsettled, steps[unsettled])
    return runs


def first_substeps(
    suite: Sequence[Record], record: Integers, springs: InSeries, substeps: int | None
) -> Integers:
    """Those of a degrading oscillator with the pair's period."""
    damping = springs.flexure.damping, springs.flexure.damping_kind
    alike = Oscillators.of("origin-oriented", springs.period, 1.0, *damping)
    return automatic.first_substeps(suite, record, alike, Stepping(FOX_GOODWIN, substeps, None, refined=True))


def series_history(record: Record, springs: InSeries, substeps: int, every: int) -> Instant:
    """One run's deformations in m and force in N/kg: at rest, and after `every` so many steps."""
    found = _integrate([record], np.zeros(1, np.int64), springs, np.array([substeps]), 1, every)
    return Instant(*np.where(np.isnan(found.ductility).any(), np.nan, found.history[0, :, :, 0].T))


def _integrate(
    suite: Sequence[Record],
    record: Integers,
    springs: InSeries,
    substeps: Integers,
    threads: int | None,
    every: int = 0,
) -> _Found:
    pair = springs.flexure, springs.shear
    skeletons = [each.skeleton() for each in pair]
    states = [
        each.variant.at_rest(skeleton, each.parameters)
        for each, skeleton in zip(pair, skeletons, strict=True)
    ]
    damping = 4 * np.pi * springs.flexure.damping / springs.period
    given = (damping, *skeletons[0], *skeletons[1], *states[0], *states[1])
    occupant, seat, groups = seating(record * (substeps.max() + 1) + substeps)
    inputs = np.empty((len(occupant), len(given), LANE_WIDTH))
    for row, values in enumerate(given):
        inputs[:, row] = values[occupant] if np.ndim(values) else values
    outputs = np.zeros((len(occupant), FAILED_ROW + 1 + N_CHECKPOINTS, LANE_WIDTH))
    instants = (suite[0].samples - 1) * int(substeps[0]) // every + 1 if every else 0
    history = np.zeros((len(occupant), instants, INSTANT_ROWS, LANE_WIDTH))

    kernel = series_kernel(springs.flexure.variant, springs.shear.variant)
    jobs: list[Callable[[], None]] = []
    for start, stop in groups:
        motion, steps = suite[record[occupant[start, 0]]], int(substeps[occupant[start, 0]])
        shaking = motion.acceleration, checkpoints(motion), motion.pga, motion.dt, steps, every
        size = max(1, STEPS_IN_A_JOB // (motion.samples * steps))
        for blocks in (slice(at, min(at + size, stop)) for at in range(start, stop, size)):
            arrays = inputs[blocks], outputs[blocks], history[blocks]
            job = partial(kernel, *arrays, *shaking, springs.flexure.damping_kind == "tangent")
            jobs.append(
                partial(interruptibly, job) if motion.samples * steps > MAX_UNINTERRUPTED_STEPS else job
            )
    run_all(lambda job: job(), jobs, threads, Text("Springs in series", "直列ばねの 1 質点系"))

    block, lane = np.divmod(seat, LANE_WIDTH)
    found = outputs[block, :, lane].T
    found[:, (found[FAILED_ROW] != 0) | ~np.isfinite(found).all(axis=0)] = np.nan
    ranges = found[:FAILED_ROW].reshape(2, 2, -1)
    ductility = [
        np.maximum(high, -low / skeleton.negative_ratio) / each.rule.reference_displacement(skeleton)
        for each, skeleton, (low, high) in zip(pair, skeletons, ranges, strict=True)
    ]
    size_m = np.maximum(abs(ranges).max(axis=1).sum(axis=0), 1e-300)
    return _Found(np.array(ductility), found[FAILED_ROW + 1 :] / size_m, history)
