"""Packs oscillators into blocks of lanes, runs the kernel on threads, and unpacks what it found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Self
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ground_motions import Record
from hysteresis.skeleton import Skeleton
from simsys.analysis.newmark import Newmark, check_substeps
from simsys.analysis.threads import interruptibly, run_all
from simsys.kernels.oscillator import OUTCOME_ROWS, SAMPLE_ROWS, oscillator_kernel
from simsys.kernels.processor import LANE_WIDTH
from simsys.language import Text
from simsys.models.oscillator import Floats, Oscillators

Integers = NDArray[np.int64]
# Steps of a block. A job lasts some milliseconds, which is long beside a call and short beside a batch.
STEPS_IN_A_JOB = 300_000
MAX_UNINTERRUPTED_STEPS = 10_000_000
N_CHECKPOINTS = 16
_CHECKPOINTS: WeakKeyDictionary[Record, Integers] = WeakKeyDictionary()
FOX_GOODWIN = Newmark(beta=1 / 12)  # its error in the period is of fourth order


@dataclass(frozen=True)
class Stepping:
    """How to integrate. `substeps` is the number of steps per record sample, or None for automatic."""

    newmark: Newmark
    substeps: int | None
    threads: int | None
    refined: bool  # whether corners and peaks are found within a step

    @classmethod
    def of(
        cls,
        beta: float | None = None,
        gamma: float | None = None,
        substeps: int | None = None,
        threads: int | None = None,
    ) -> Self:
        """The refined method, or the textbook's for a user who sets any part of it."""
        check_substeps(substeps)
        if beta is None and gamma is None and substeps is None:
            return cls(FOX_GOODWIN, None, threads, refined=True)
        return cls(Newmark.given(beta, gamma), substeps, threads, refined=False)


class Found(NamedTuple):
    """The kernel's rows, with the runs along the last axis."""

    skeleton: Skeleton
    outcome: Floats  # rows of `OscillatorOutcome`, then of the rule's state
    path: Floats  # the displacement at each checkpoint; no rows unless the method is refined
    history: Floats | None  # rows of `Sample` and of the state; samples. NaN after a record's end


def integrate(
    suite: Sequence[Record],
    record: Integers,
    oscillators: Oscillators,
    substeps: Integers,
    stepping: Stepping,
    histories: bool = False,
) -> Found:
    """Run each oscillator under `suite[record]`. The lanes of a block share a record and a step."""
    skeleton = oscillators.skeleton()
    rest = oscillators.variant.at_rest(skeleton, oscillators.parameters)
    damping = 2 * oscillators.damping * oscillators.circular_frequency
    occupant, seat, groups = seating(record * (substeps.max() + 1) + substeps)
    inputs = np.empty((len(occupant), len(skeleton) + 1 + len(rest), LANE_WIDTH))
    for row, values in enumerate((*skeleton, damping, *rest)):
        inputs[:, row] = values[occupant] if np.ndim(values) else values
    state_end = OUTCOME_ROWS + len(rest)
    outputs = np.zeros((len(occupant), state_end + N_CHECKPOINTS * stepping.refined, LANE_WIDTH))
    samples = max(each.samples for each in suite) if histories else 0
    instants = np.full((len(occupant), samples, SAMPLE_ROWS + len(rest), LANE_WIDTH), np.nan)

    newmark = stepping.newmark
    kernel = oscillator_kernel(oscillators.variant, histories, newmark.gamma == 0.5, stepping.refined)
    method = float(newmark.beta), float(newmark.gamma), oscillators.damping_kind == "tangent"
    jobs: list[Callable[[], None]] = []
    for start, stop in groups:
        first = occupant[start, 0]
        motion, steps = suite[record[first]], int(substeps[first])
        ground = motion.acceleration, checkpoints(motion), motion.pga, motion.dt
        size = max(1, STEPS_IN_A_JOB // (motion.samples * steps))
        for blocks in (slice(at, min(at + size, stop)) for at in range(start, stop, size)):
            job = partial(kernel, inputs[blocks], outputs[blocks], instants[blocks], *ground, steps, *method)
            is_long = motion.samples * steps > MAX_UNINTERRUPTED_STEPS
            jobs.append(partial(interruptibly, job) if is_long else job)
    run_all(lambda job: job(), jobs, stepping.threads, Text("Oscillators", "1質点系"))

    block, lane = np.divmod(seat, LANE_WIDTH)
    found = outputs[block, :, lane].T
    history = instants[block, :, :, lane].T if histories else None
    return Found(skeleton, found[:state_end], found[state_end:], history)


def rated_peak(oscillators: Oscillators, outcome: Floats) -> Floats:
    """The peak displacement, or with unequal strengths the positive one of the same ductility."""
    return outcome[0 if oscillators.is_symmetric else -1]


def checkpoints(record: Record) -> Integers:
    """Samples at which to compare two runs: at equal shares of the Arias intensity, and a few of time."""
    if (known := _CHECKPOINTS.get(record)) is not None:  # a search asks hundreds of times
        return known
    arias, in_time = np.cumsum(record.acceleration**2), N_CHECKPOINTS // 4
    shares = np.arange(1, N_CHECKPOINTS - in_time + 1) / (N_CHECKPOINTS - in_time + 0.25)
    samples = [
        *arias.searchsorted(shares * arias[-1]),
        *np.arange(1, in_time + 1) * (len(arias) - 1) // in_time,
    ]
    found = _CHECKPOINTS[record] = np.array([*sorted(max(1, at) for at in samples), -1], dtype=np.int64)
    return found


def seating(group: Integers) -> tuple[Integers, Integers, list[tuple[int, int]]]:
    """The run in each lane of each block, the seat of each run, and each group's range of blocks.

    Spare lanes repeat a neighbour, so that they turn no corners of their own.
    """
    order = np.argsort(group, kind="stable")
    starts = np.flatnonzero(np.diff(group[order], prepend=-1))
    sizes = np.diff(starts, append=len(order))
    ends = np.cumsum(-(-sizes // LANE_WIDTH))
    firsts = np.append(0, ends[:-1])
    places = np.arange(len(order)) + np.repeat(firsts * LANE_WIDTH - starts, sizes)
    rank = np.zeros(ends[-1] * LANE_WIDTH, dtype=np.int64)
    rank[places] = np.arange(len(order))
    seat = np.empty_like(order)
    seat[order] = places
    occupant = order[np.maximum.accumulate(rank)].reshape(-1, LANE_WIDTH)
    return occupant, seat, list(zip(firsts.tolist(), ends.tolist(), strict=True))
