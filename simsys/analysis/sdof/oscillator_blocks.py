"""Packs oscillators into blocks of lanes, runs the kernel on threads, and unpacks what it found."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ground_motions import Record
from hysteresis.skeleton import Skeleton
from simsys.analysis.newmark import Newmark
from simsys.analysis.threads import run_all
from simsys.kernels.oscillator import OUTCOME_ROWS, SAMPLE_ROWS, WIDTH, oscillator_kernel
from simsys.models.oscillator import Floats, Oscillators

Integers = NDArray[np.int64]
STEPS_IN_A_JOB = (
    1_000_000  # of a block: some milliseconds, which is long beside a call and short beside a batch
)


class Found(NamedTuple):
    """The kernel's rows, with the runs along the last axis."""

    skeleton: Skeleton
    outcome: Floats  # rows of `Outcome`, then of the rule's state
    history: Floats | None  # rows of `Sample` and of the state; samples. NaN after a record's end


def integrate(
    suite: Sequence[Record],
    record: Integers,
    oscillators: Oscillators,
    substeps: Integers,
    newmark: Newmark,
    threads: int | None,
    histories: bool = False,
) -> Found:
    """Run each oscillator under `suite[record]`. The lanes of a block share a record and a step."""
    skeleton = oscillators.skeleton()
    rest = oscillators.rule.start(skeleton)
    damping = 2 * oscillators.damping * oscillators.circular_frequency
    occupant, seat, groups = _seat(record * (substeps.max() + 1) + substeps)
    inputs = np.empty((len(occupant), len(skeleton) + 1 + len(rest), WIDTH))
    for row, values in enumerate((*skeleton, damping, *rest)):
        inputs[:, row] = values[occupant] if np.ndim(values) else values
    outputs = np.empty((len(occupant), OUTCOME_ROWS + len(rest), WIDTH))
    samples = max(each.samples for each in suite) if histories else 0
    instants = np.full((len(occupant), samples, SAMPLE_ROWS + len(rest), WIDTH), np.nan)

    kernel = oscillator_kernel(oscillators.rule, histories, newmark.gamma == 0.5)
    method = float(newmark.beta), float(newmark.gamma), oscillators.damping_kind == "tangent"
    jobs: list[tuple[Any, ...]] = []
    for start, stop in groups:
        first = occupant[start, 0]
        motion, steps = suite[record[first]], int(substeps[first])
        size = max(1, STEPS_IN_A_JOB // (motion.samples * steps))
        for blocks in (slice(at, min(at + size, stop)) for at in range(start, stop, size)):
            arrays = inputs[blocks], outputs[blocks], instants[blocks]
            jobs.append((*arrays, motion.acceleration, motion.dt, steps, *method))
    run_all(lambda job: kernel(*job), jobs, threads, "Oscillators")

    block, lane = np.divmod(seat, WIDTH)
    return Found(skeleton, outputs[block, :, lane].T, instants[block, :, :, lane].T if histories else None)


def _seat(group: Integers) -> tuple[Integers, Integers, list[tuple[int, int]]]:
    """The run in each lane of each block, the seat of each run, and each group's range of blocks.

    Spare lanes repeat a neighbour, so that they turn no corners of their own.
    """
    order = np.argsort(group, kind="stable")
    starts = np.flatnonzero(np.diff(group[order], prepend=-1))
    sizes = np.diff(starts, append=len(order))
    ends = np.cumsum(-(-sizes // WIDTH))
    firsts = np.append(0, ends[:-1])
    places = np.arange(len(order)) + np.repeat(firsts * WIDTH - starts, sizes)
    rank = np.zeros(ends[-1] * WIDTH, dtype=np.int64)
    rank[places] = np.arange(len(order))
    seat = np.empty_like(order)
    seat[order] = places
    occupant = order[np.maximum.accumulate(rank)].reshape(-1, WIDTH)
    return occupant, seat, list(zip(firsts.tolist(), ends.tolist(), strict=True))
