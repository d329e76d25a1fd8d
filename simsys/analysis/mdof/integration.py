"""Runs structures through ground motions: groups the runs into blocks of lanes, and the blocks onto threads.

A run's result depends on that run alone. One that finds no equilibrium is repeated at shorter steps.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from simsys.analysis.mdof.outcome import ENERGIES, History, Outcome, Run, Status
from simsys.analysis.mdof.packing import Packing, shape_of
from simsys.analysis.mdof.residual import let_go, standing_displacement
from simsys.analysis.mdof.static_path import Point, preloaded
from simsys.analysis.mdof.workspace import column_at_rest
from simsys.analysis.newmark import Newmark
from simsys.analysis.threads import run_all
from simsys.errors import InputError
from simsys.kernels.structure import layout as at
from simsys.models.structure import Floats, Structure

WIDTH = 8
WIDEST_WORKSPACE = 2**23  # bytes; past this the lanes would only wait for memory
FEW_RUNS = 16  # run one by one, so that a small job and its histories need only one compiled kernel
STEP_CUTS = 4  # halvings of the step of a run that does not converge
MAX_STEPS = 200_000_000  # in one run
MAX_RUNS = 200_000  # in one call
MAX_HISTORY_VALUES = 250_000_000  # 2 GB


class _Block(NamedTuple):
    packing: Packing
    places: list[int]
    width: int


class _Batch:
    """What the runs of one call share, worked out once for each structure and each shape."""

    def __init__(self, newmark: Newmark, histories: bool, in_lanes: bool) -> None:
        self.newmark, self.histories, self.in_lanes = newmark, histories, in_lanes
        self.shapes: dict[Hashable, Packing] = {}
        self.known: dict[Structure, tuple[Packing, Point]] = {}
        self.column = lru_cache(4 * WIDTH)(self._column)  # neighbours mostly share it

    def prepared(self, structure: Structure) -> tuple[Packing, Point]:
        if structure not in self.known:
            start, shape = preloaded(structure), shape_of(structure)
            if shape not in self.shapes:
                self.shapes[shape] = Packing(structure, start)
            self.known[structure] = self.shapes[shape], start
        return self.known[structure]

    def _column(self, structure: Structure, dt: float) -> Floats:
        packing, start = self.prepared(structure)
        return column_at_rest(packing, structure, start, dt, self.newmark)

    def blocks(self, runs: dict[int, Run]) -> list[_Block]:
        """Neighbours are alike in length and keep their order, so that they turn corners together."""
        alike = defaultdict(list)
        for place in sorted(runs, key=lambda place: -len(runs[place].ground)):
            alike[self.prepared(runs[place].structure)[0], runs[place].substeps].append(place)
        blocks = []
        for (packing, _), places in alike.items():
            width = WIDTH if self.in_lanes and 8 * WIDTH * packing.size <= WIDEST_WORKSPACE else 1
            blocks += [_Block(packing, places[i : i + width], width) for i in range(0, len(places), width)]
        return blocks

    def recorded_rows(self, packing: Packing) -> list[int]:
        rows = packing.rows
        parts = rows.observers + at.VALUE, rows.springs + at.DEFORMATION, rows.springs + at.FORCE
        return [*np.concatenate(parts), *ENERGIES.values()] if self.histories else []

    def integrate(self, packing: Packing, runs: Sequence[Run], width: int) -> list[Outcome]:
        from simsys.kernels.structure.stepping import structure_kernel  # brings in numba

        samples, components = max(len(run.ground) for run in runs), packing.variant.components
        work, found = _aligned(packing.size, width), np.zeros((packing.size, width))
        ground, dofs = np.zeros((samples + 1, components, width)), packing.rows.dofs
        for lane in range(width):
            run = runs[min(lane, len(runs) - 1)]  # spare lanes repeat the last run
            structure, dt = run.structure, run.sample_dt / run.substeps
            work[:, lane], work[at.RECORD_SAMPLES, lane] = self.column(structure, dt), len(run.ground)
            ground[: len(run.ground), :, lane] = run.scale * run.ground.reshape(-1, components)
            work[at.NEXT_GROUND : at.NEXT_GROUND + components, lane] = ground[0, :, lane]
            # At rest, with the acceleration that the ground's first sample gives.
            work[dofs + at.ACCELERATION, lane] = acceleration = -structure.influence @ ground[0, :, lane]
            work[dofs + at.PREDICTED_VELOCITY, lane] = -self.newmark.gamma * dt * acceleration
        plan = packing.recording(self.recorded_rows(packing))
        history = np.empty((samples, plan.recorded, width))
        follows_tangent = any(run.structure.tangent_damping for run in runs)
        beta, gamma = float(self.newmark.beta), float(self.newmark.gamma)
        kernel = structure_kernel(packing.variant._replace(width=width))
        kernel(work, found, history, ground, plan, int(runs[0].substeps), beta, gamma, follows_tangent)
        lanes, work[:] = found.T.copy(), found
        with np.errstate(all="ignore"):  # in the lanes that were lost
            let_go(packing, work)
        kernel(work, found, history, np.zeros((3, components, width)), packing.plan, 1, 1.0, 0.0, False)
        residuals = standing_displacement(packing, found).T
        return [self.outcome(run, lanes[i], history[..., i], residuals[i]) for i, run in enumerate(runs)]

    def outcome(self, run: Run, lane: Floats, recorded: Floats, residual: Floats) -> Outcome:
        packing, start = self.prepared(run.structure)
        end_time = float(lane[at.TIME])
        is_finite = np.isfinite(lane[[*ENERGIES.values()]]).all()
        if lane[at.LOST] or not is_finite:
            return Outcome(
                run, "not-converged", end_time, None, residual * np.nan, lane * np.nan, packing, start
            )
        has_collapsed = (lane[packing.rows.observers + at.PEAK] > packing.limits).any()
        status: Status = "collapsed" if has_collapsed else "ok"
        history = None
        if self.histories:
            observers, springs = len(packing.rows.observers), len(packing.rows.springs)
            recorded = recorded[: round(end_time / run.sample_dt) + 1]
            *parts, rest = np.split(recorded, np.cumsum([observers, springs, springs]), axis=1)
            energies = dict(zip(ENERGIES, rest.T, strict=True))
            energies["linear"] = energies["linear"] - energies["linear"][0]
            history = History(parts[0], parts[1], parts[2], energies)
        return Outcome(run, status, end_time, history, residual, lane, packing, start)


def _aligned(rows: int, width: int) -> Floats:
    """Zeros that start on a cache line, so that no row of lanes straddles two."""
    spare = np.zeros(rows * width + 8)
    first = -spare.ctypes.data % 64 // 8
    return spare[first : first + rows * width].reshape(rows, width)


def check_run_count(count: int) -> None:
    if count > MAX_RUNS:
        raise InputError(f"{count:,} runs are more than the limit of {MAX_RUNS:,} at once. Split them up.")


def _check_sizes(runs: Sequence[Run], histories: bool) -> None:
    check_run_count(len(runs))
    for run in runs:
        if (steps := (len(run.ground) - 1) * run.substeps) > MAX_STEPS:
            raise InputError(
                f"a run would take {steps:,} steps, and the limit is {MAX_STEPS:,}. "
                "Check the stiffnesses and weights, or give fewer substeps or a shorter record."
            )
    values = sum(
        len(run.ground) * (len(run.structure.all_observers) + 2 * len(run.structure.springs)) for run in runs
    )
    if histories and values > MAX_HISTORY_VALUES:
        raise InputError(
            f"the histories would take {values * 8e-9:.1f} GB; the limit is {MAX_HISTORY_VALUES * 8e-9:g}. "
            "Leave the histories out, or give fewer records at a time."
        )


def integrate(
    runs: Sequence[Run],
    *,
    newmark: Newmark | None = None,
    histories: bool = False,
    threads: int | None = None,
    in_lanes: bool | None = None,
) -> list[Outcome]:
    """The outcome of every run, in order. A `DynamicModel` makes runs whose steps are sound.

    `in_lanes` changes only the speed. A search that calls again with ever fewer runs should set it.
    """
    _check_sizes(runs, histories)
    if in_lanes is None:
        in_lanes = len(runs) > FEW_RUNS and not histories
    batch, pending = _Batch(newmark or Newmark(), histories, in_lanes), dict(enumerate(runs))
    outcomes: dict[int, Outcome] = {}

    def work(block: _Block) -> list[Outcome]:
        return batch.integrate(block.packing, [pending[place] for place in block.places], block.width)

    for _ in range(STEP_CUTS + 1):
        blocks = batch.blocks(pending)
        for block, found in zip(blocks, run_all(work, blocks, threads, "Time histories"), strict=True):
            outcomes.update(zip(block.places, found, strict=True))
        pending = {
            place: replace(run, substeps=2 * run.substeps)
            for place, run in pending.items()
            if outcomes[place].status == "not-converged"
        }
        if not pending:
            break
    return [outcomes[place] for place in range(len(runs))]
