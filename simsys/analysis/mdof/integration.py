"""Runs structures through ground motions: groups the runs into blocks of lanes, and the blocks onto threads.

A run's result depends on that run alone. One that finds no equilibrium is repeated at shorter steps.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from enum import IntEnum
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from simsys.analysis.mdof.ordering import Indexes
from simsys.analysis.mdof.outcome import ENERGIES, History, Outcome, Run, Status
from simsys.analysis.mdof.packing import Packing, shape_of
from simsys.analysis.mdof.residual import let_go, standing_displacement
from simsys.analysis.mdof.static_path import Point, preloaded
from simsys.analysis.mdof.workspace import column_at_rest, set_step
from simsys.analysis.newmark import Newmark
from simsys.analysis.threads import run_all, stop_if_interrupted
from simsys.errors import InputError
from simsys.kernels.processor import LANE_WIDTH
from simsys.kernels.structure import layout as at
from simsys.language import Text
from simsys.models.structure import Floats, Structure

WIDEST_WORKSPACE = 2**23  # bytes; past this the lanes would only wait for memory
FEW_RUNS = 16  # run one by one, so that a small job and its histories need only one compiled kernel
ROWS_IN_A_CALL = 20_000_000  # of the workspace, times the steps: about a tenth of a second
STEP_CUTS = 4  # halvings of the step of a run that does not converge
MAX_STEPS = 200_000_000  # in one run
MAX_RUNS = 200_000  # in one call
MAX_HISTORY_VALUES = 250_000_000  # 2 GB

_TASK = Text("Time histories", "時刻歴応答解析")
_ENERGY_ROWS = np.array([*ENERGIES.values()])


class Keep(IntEnum):
    """How much of a run is wanted. Each includes those before it."""

    PEAKS = 0
    RESIDUALS = 1
    HISTORIES = 2


class _Block(NamedTuple):
    packing: Packing
    places: list[int]
    width: int


class Integrator:
    """Keeps what runs share, worked out once for each structure and each shape, from one call to the next.

    `in_lanes` changes only the speed. Without it, lanes are used for many runs that keep no histories.
    """

    def __init__(
        self, newmark: Newmark | None = None, threads: int | None = None, in_lanes: bool | None = None
    ) -> None:
        self.newmark, self.threads, self.in_lanes = newmark or Newmark(), threads, in_lanes
        self._shapes: dict[Hashable, Packing] = {}
        self._known: dict[Structure, tuple[Packing, Point]] = {}
        self._column = lru_cache(4 * LANE_WIDTH)(partial(_column, self._known))  # neighbours mostly share it

    def __call__(self, runs: Sequence[Run], keep: Keep = Keep.RESIDUALS) -> list[Outcome]:
        """The outcome of every run, in order. A `DynamicModel` makes runs whose steps are sound."""
        _check_sizes(runs, keep is Keep.HISTORIES)
        if self.in_lanes is None:  # decided once, so that the later passes of a job need no other kernel
            self.in_lanes = len(runs) > FEW_RUNS and keep is not Keep.HISTORIES
        self._prepare(runs)
        pending, outcomes = dict(enumerate(runs)), dict[int, Outcome]()

        def work(block: _Block) -> list[Outcome]:
            return self._integrate(
                block.packing, [pending[place] for place in block.places], block.width, keep
            )

        for _ in range(STEP_CUTS + 1):
            blocks = self._blocks(pending)
            for block, found in zip(blocks, run_all(work, blocks, self.threads, _TASK), strict=True):
                outcomes.update(zip(block.places, found, strict=True))
            pending = {
                place: run.at(2 * run.substeps)
                for place, run in pending.items()
                if outcomes[place].status == "not-converged"
            }
            if not pending:
                break
        return [outcomes[place] for place in range(len(runs))]

    def _prepare(self, runs: Sequence[Run]) -> None:
        new = dict.fromkeys(run.structure for run in runs if run.structure not in self._known)
        for structure in new:
            start = preloaded(structure)
            shape = shape_of(structure) if len(new) > 1 else structure
            if shape not in self._shapes:
                self._shapes[shape] = Packing(structure, start)
            self._known[structure] = self._shapes[shape], start

    def _blocks(self, runs: dict[int, Run]) -> list[_Block]:
        """Neighbours are alike in length and keep their order, so that they turn corners together."""
        alike = defaultdict(list)
        for place in sorted(runs, key=lambda place: -len(runs[place].ground)):
            alike[self._known[runs[place].structure][0], runs[place].substeps].append(place)
        blocks = []
        for (packing, _), places in alike.items():
            width = LANE_WIDTH if self.in_lanes and 8 * LANE_WIDTH * packing.size <= WIDEST_WORKSPACE else 1
            blocks += [_Block(packing, places[i : i + width], width) for i in range(0, len(places), width)]
        return blocks

    def _at_start(self, packing: Packing, runs: Sequence[Run], width: int) -> tuple[Floats, Floats]:
        """The workspace and the ground. Spare lanes repeat the last run."""
        samples, components = max(len(run.ground) for run in runs), packing.variant.components
        runs = [*runs, *[runs[-1]] * (width - len(runs))]
        work, ground = _aligned(packing.size, width), np.zeros((samples + 1, components, width))
        for lane, run in enumerate(runs):
            work[:, lane] = self._column(run.structure)
            np.multiply(run.ground.reshape(-1, components), run.scale, ground[: len(run.ground), :, lane])
        work[at.RECORD_SAMPLES] = [len(run.ground) for run in runs]
        set_step(packing, work, np.array([run.sample_dt / run.substeps for run in runs]), self.newmark)
        # At rest, with the acceleration that the ground's first sample gives.
        influences, dofs = np.array([run.structure.first_motion for run in runs]), packing.rows.dofs
        work[at.NEXT_GROUND : at.NEXT_GROUND + components] = ground[0]
        work[dofs + at.ACCELERATION] = acceleration = -(influences.T * ground[0, :, None]).sum(axis=0)
        work[dofs + at.PREDICTED_VELOCITY] = -self.newmark.gamma * work[at.DT] * acceleration
        return work, ground

    def trace(self, run: Run, observer: int) -> Floats:
        """One observer at the times of the run's samples, up to the run's end."""
        _check_sizes([run], False)
        self._prepare([run])
        packing = self._known[run.structure][0]
        found, history = self._shake(packing, packing.recording(packing.rows.observers[[observer]]), [run], 1)
        return history[: round(found[at.TIME, 0] / run.sample_dt) + 1, 0, 0]

    def _shake(
        self, packing: Packing, plan: at.Plan, runs: Sequence[Run], width: int
    ) -> tuple[Floats, Floats]:
        """The workspace as each lane ended, and the recorded rows by sample."""
        (work, ground), found = self._at_start(packing, runs, width), _aligned(packing.size, width)
        history, kernel = np.empty((len(ground) - 1, plan.n_recorded, width)), _kernel(packing, width)
        follows_tangent = any(run.structure.tangent_damping for run in runs)
        method = int(runs[0].substeps), float(self.newmark.beta), float(self.newmark.gamma), follows_tangent
        first, stride = 0, max(1, ROWS_IN_A_CALL // packing.size)
        while kernel(work, found, history, ground, plan, *method, first, first + stride):
            first += stride
            stop_if_interrupted()
        return found, history

    def _integrate(self, packing: Packing, runs: Sequence[Run], width: int, keep: Keep) -> list[Outcome]:
        plan = packing.recording(_recorded_rows(packing)) if keep is Keep.HISTORIES else packing.plan
        found, history = self._shake(packing, plan, runs, width)
        lanes, end_times = found.T.copy(), found[at.TIME].tolist()
        lost = (found[at.LOST] != 0) | ~np.isfinite(found[_ENERGY_ROWS]).all(axis=0)
        collapsed = (found[plan.limited_rows] > plan.limit_values[:, None]).any(axis=0).tolist()
        residuals = (
            _residuals(packing, found) if keep >= Keep.RESIDUALS else np.full((width, plan.n_dof), np.nan)
        )
        lanes[lost] = residuals[lost] = np.nan
        outcomes = []
        for lane, run in enumerate(runs):
            status: Status = "not-converged" if lost[lane] else "collapsed" if collapsed[lane] else "ok"
            outcome = Outcome(
                run.structure,
                lanes[lane],
                *self._known[run.structure],
                run,
                status,
                end_times[lane],
                residuals[lane],
            )
            if keep is Keep.HISTORIES and not lost[lane]:
                outcome.history = _history(
                    packing, history[: round(outcome.end_time / run.sample_dt) + 1, :, lane]
                )
            outcomes.append(outcome)
        return outcomes


def _kernel(packing: Packing, width: int) -> Callable[..., bool]:
    from simsys.kernels.structure.stepping import structure_kernel  # brings in numba

    return structure_kernel(packing.variant._replace(width=width))


def _residuals(packing: Packing, work: Floats) -> Floats:
    """(lane, degree of freedom). It uses `work` up."""
    found, still = np.zeros_like(work), np.zeros((3, packing.variant.components, work.shape[1]))
    with np.errstate(all="ignore"):  # in the lanes that were lost
        let_go(packing, work)
    plan = packing.plan._replace(n_dampers=0, law_bounds=0 * packing.plan.law_bounds)  # they relax fully
    _kernel(packing, work.shape[1])(work, found, still, still, plan, 1, 1.0, 0.0, False, 0, 2)
    return standing_displacement(packing, found).T


def _column(known: Mapping[Structure, tuple[Packing, Point]], structure: Structure) -> Floats:
    packing, start = known[structure]
    return column_at_rest(packing, structure, start)


def _recorded_rows(packing: Packing) -> Indexes:
    rows = packing.rows
    return np.concatenate(
        [rows.observers + at.VALUE, rows.springs + at.DEFORMATION, rows.springs + at.FORCE, _ENERGY_ROWS]
    )


def _history(packing: Packing, recorded: Floats) -> History:
    observers, springs = len(packing.rows.observers), len(packing.rows.springs)
    *parts, rest = np.split(recorded, np.cumsum([observers, springs, springs]), axis=1)
    energies = dict(zip(ENERGIES, rest.T, strict=True))
    energies["linear"] = energies["linear"] - energies["linear"][0]
    return History(parts[0], parts[1], parts[2], energies)


def _aligned(rows: int, width: int) -> Floats:
    """Zeros that start on a cache line, so that no row of lanes straddles two."""
    spare = np.zeros(rows * width + 8)
    first = -spare.ctypes.data % 64 // 8
    return spare[first : first + rows * width].reshape(rows, width)


def check_run_count(count: int) -> None:
    if count > MAX_RUNS:
        raise InputError(
            f"{count:,} runs are more than the limit of {MAX_RUNS:,} at once. Split them up.",
            f"解析は {count:,} ケースで、一度に実行できる上限の {MAX_RUNS:,} を超える。分けて実行すること。",
        )


def _check_sizes(runs: Sequence[Run], histories: bool) -> None:
    check_run_count(len(runs))
    if (steps := max(((len(run.ground) - 1) * run.substeps for run in runs), default=0)) > MAX_STEPS:
        raise InputError(
            f"a run would take {steps:,} steps, and the limit is {MAX_STEPS:,}. "
            "Check the stiffnesses and weights, or give fewer substeps or a shorter record.",
            f"1 ケースのステップ数が {steps:,} となり、上限の {MAX_STEPS:,} を超える。"
            "剛性と重量を確認するか、分割数を減らすか、地震動を短くすること。",
        )
    if not histories:
        return
    values = sum(
        len(run.ground) * (len(run.structure.all_observers) + 2 * len(run.structure.springs)) for run in runs
    )
    if values > MAX_HISTORY_VALUES:
        size, limit = f"{values * 8e-9:.1f}", f"{MAX_HISTORY_VALUES * 8e-9:g}"
        raise InputError(
            f"the histories would take {size} GB; the limit is {limit}. "
            "Leave the histories out, or give fewer records at a time.",
            f"時刻歴は {size} GB となり、上限の {limit} GB を超える。"
            "時刻歴の保存をやめるか、地震動を減らすこと。",
        )
