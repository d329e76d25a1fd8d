"""Runs structures through ground motions: groups the runs into blocks of lanes, and the blocks onto threads.

A run's result depends on that run alone. One that finds no equilibrium is repeated at shorter steps.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from hysteresis.failure import Damage
from simsys.analysis.newmark import Newmark
from simsys.analysis.packing import Packing, shape_of
from simsys.analysis.spring_set import SpringSet
from simsys.analysis.static_path import Point, preloaded
from simsys.analysis.threads import run_all
from simsys.errors import InputError
from simsys.kernels.structure import layout as at
from simsys.models.structure import Floats, Structure, outer_sum

Status = Literal["ok", "collapsed", "not-converged"]

WIDTH = 8
WIDEST_WORKSPACE = 2**23  # bytes; past this the lanes would only wait for memory
FEW_RUNS = 16  # run one by one, so that a small job and its histories need only one compiled kernel
STEP_CUTS = 4  # halvings of the step of a run that does not converge
MOST_STEPS = 200_000_000  # in one run
MOST_RUNS = 200_000  # in one call
MOST_HISTORY_VALUES = 250_000_000  # 2 GB

ENERGIES = {
    "input": at.INPUT_ENERGY,
    "kinetic": at.KINETIC_ENERGY,
    "damping": at.DAMPING_ENERGY,
    "spring": at.SPRING_ENERGY,
    "linear": at.LINEAR_ENERGY,
}


@dataclass(frozen=True, eq=False)
class Run:
    """A structure under `scale` times `ground`, in m/s2 by (sample, component) or by sample alone."""

    structure: Structure
    ground: Floats
    sample_dt: float
    substeps: int
    scale: float = 1.0


class History(NamedTuple):
    """At the record's own times, up to the run's end. The first axis is the sample."""

    observers: Floats
    deformation: Floats
    force: Floats
    energies: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a run left, in SI. Peaks are over every step. If it did not converge, every number is NaN."""

    run: Run  # with the substeps that it took in the end
    status: Status
    end_time: float
    history: History | None
    _lane: Floats
    _packing: Packing
    _start: Point

    def _of_springs(self, row: int) -> Floats:
        return self._lane[self._packing.rows.springs + row]

    @property
    def peaks(self) -> Floats:
        """The largest magnitude of every observer."""
        return self._lane[self._packing.rows.observers + at.PEAK]

    def peak(self, group: str) -> Floats:
        return self.peaks[self.run.structure.group(group)]

    @property
    def highest(self) -> Floats:
        """Each spring's largest deformation, with its sign."""
        return self._of_springs(at.HIGHEST)

    @property
    def lowest(self) -> Floats:
        return self._of_springs(at.LOWEST)

    @property
    def reach(self) -> Floats:
        """Each spring's largest deformation on either side."""
        return np.maximum(self.highest, -self.lowest)

    @property
    def peak_force(self) -> Floats:
        return self._of_springs(at.PEAK_FORCE)

    @property
    def work(self) -> Floats:
        """Done on each spring: what it dissipated, and what it still stores at the end."""
        return self._of_springs(at.TWICE_WORK) / 2

    @property
    def event_times(self) -> Floats:
        """(event, spring), for cracking, yield and failure; infinite where it did not happen."""
        return np.array([self._of_springs(at.EVENT_TIME + event) for event in range(at.EVENTS)])

    @cached_property
    def energies(self) -> dict[str, float]:
        """At the end. `linear` is stored in the linear parts, less the work of gravity."""
        energies = {name: float(self._lane[row]) for name, row in ENERGIES.items()}
        return energies | {"linear": energies["linear"] - _linear_energy(self.run.structure, self._start)}

    @property
    def energy_error(self) -> float:
        """The energy that is unaccounted for at the end, over the largest input."""
        put_in, *taken = self.energies.values()
        largest = float(self._lane[at.PEAK_INPUT_ENERGY])
        return abs(put_in - sum(taken)) / largest if largest else 0.0

    @cached_property
    def final_springs(self) -> SpringSet:
        springs = self._start.springs
        states = tuple(
            type(state)(
                *(
                    self._of_springs(at.STATES + at.RULE_STATE + row)[group.members]
                    for row in range(len(state))
                )
            )
            for group, state in zip(springs.groups, springs.states, strict=True)
        )
        return replace(
            springs,
            states=states,
            damage=Damage(*(self._of_springs(at.STATES + row) for row in range(at.RULE_STATE))),
            deformation=self._of_springs(at.DEFORMATION),
            force=self._of_springs(at.FORCE),
            tangent=self._of_springs(at.TANGENT),
        )

    @property
    def final_displacement(self) -> Floats:
        return self._lane[self._packing.rows.freedoms + at.DISPLACEMENT]

    def residual_displacement(self) -> Floats:
        """What stays when the last forces are released along each spring's unloading slope.

        NaN unless the run ended `ok` and the structure would then stand.
        """
        structure, displacement = self.run.structure, self.final_displacement
        if self.status != "ok":
            return displacement * np.nan
        springs, linear = self.final_springs, structure.stiffness + structure.geometric
        unbalanced = linear @ displacement - (0.0 if structure.preload is None else structure.preload)
        for row, force in zip(structure.kinematics, springs.force, strict=True):
            for index, coefficient in row.items():
                unbalanced[index] += coefficient * force
        unloading = zip(springs.unloading_slopes, structure.kinematics, strict=True)
        try:
            factor = np.linalg.cholesky(linear + outer_sum(unloading, structure.size))
        except np.linalg.LinAlgError:
            return displacement * np.nan
        return displacement - np.linalg.solve(factor.T, np.linalg.solve(factor, unbalanced))


def _linear_energy(structure: Structure, start: Point) -> float:
    if structure.preload is None:
        return 0.0
    u = start.displacement
    return float(u @ (structure.stiffness + structure.geometric) @ u / 2 - structure.preload @ u)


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

    def prepared(self, structure: Structure) -> tuple[Packing, Point]:
        if structure not in self.known:
            start, shape = preloaded(structure), shape_of(structure)
            if shape not in self.shapes:
                self.shapes[shape] = Packing(structure, start)
            self.known[structure] = self.shapes[shape], start
        return self.known[structure]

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
        ground, freedoms = np.zeros((samples + 1, components, width)), packing.rows.freedoms
        columns: dict[tuple[Structure, float], Floats] = {}
        for lane in range(width):
            run = runs[min(lane, len(runs) - 1)]  # spare lanes repeat the last run
            key = structure, dt = run.structure, run.sample_dt / run.substeps
            if key not in columns:
                columns[key] = packing.column(structure, self.prepared(structure)[1], dt, self.newmark)
            work[:, lane], work[at.RECORD_SAMPLES, lane] = columns[key], len(run.ground)
            ground[: len(run.ground), :, lane] = run.scale * run.ground.reshape(-1, components)
            work[at.NEXT_GROUND : at.NEXT_GROUND + components, lane] = ground[0, :, lane]
            # At rest, with the acceleration that the ground's first sample gives.
            work[freedoms + at.ACCELERATION, lane] = acceleration = -structure.influence @ ground[0, :, lane]
            work[freedoms + at.PREDICTED_VELOCITY, lane] = -self.newmark.gamma * dt * acceleration
        plan = packing.recording(self.recorded_rows(packing))
        history = np.empty((samples, plan.recorded, width))
        follows_tangent = any(run.structure.tangent_damping for run in runs)
        beta, gamma = float(self.newmark.beta), float(self.newmark.gamma)
        kernel = structure_kernel(packing.variant._replace(width=width))
        kernel(work, found, history, ground, plan, int(runs[0].substeps), beta, gamma, follows_tangent)
        return [self.outcome(run, found[:, lane].copy(), history[..., lane]) for lane, run in enumerate(runs)]

    def outcome(self, run: Run, lane: Floats, recorded: Floats) -> Outcome:
        packing, start = self.prepared(run.structure)
        end_time, status = float(lane[at.TIME]), "ok"
        is_finite = np.isfinite(lane[[*ENERGIES.values()]]).all()
        if lane[at.LOST] or not is_finite:
            return Outcome(run, "not-converged", end_time, None, lane * np.nan, packing, start)
        if (lane[packing.rows.observers + at.PEAK] > packing.limits).any():
            status = "collapsed"
        history = None
        if self.histories:
            observers, springs = len(packing.rows.observers), len(packing.rows.springs)
            recorded = recorded[: round(end_time / run.sample_dt) + 1]
            *parts, rest = np.split(recorded, np.cumsum([observers, springs, springs]), axis=1)
            energies = dict(zip(ENERGIES, rest.T, strict=True))
            energies["linear"] = energies["linear"] - energies["linear"][0]
            history = History(parts[0], parts[1], parts[2], energies)
        return Outcome(run, status, end_time, history, lane, packing, start)  # type: ignore[arg-type]


def _aligned(rows: int, width: int) -> Floats:
    """Zeros that start on a cache line, so that no row of lanes straddles two."""
    spare = np.zeros(rows * width + 8)
    first = -spare.ctypes.data % 64 // 8
    return spare[first : first + rows * width].reshape(rows, width)


def check_run_count(count: int) -> None:
    if count > MOST_RUNS:
        raise InputError(f"{count:,} runs are more than the limit of {MOST_RUNS:,} at once. Split them up.")


def _check_sizes(runs: Sequence[Run], histories: bool) -> None:
    check_run_count(len(runs))
    for run in runs:
        if (steps := (len(run.ground) - 1) * run.substeps) > MOST_STEPS:
            raise InputError(
                f"a run would take {steps:,} steps, and the limit is {MOST_STEPS:,}. "
                "Check the stiffnesses and weights, or give fewer substeps or a shorter record."
            )
    values = sum(
        len(run.ground) * (len(run.structure.all_observers) + 2 * len(run.structure.springs)) for run in runs
    )
    if histories and values > MOST_HISTORY_VALUES:
        raise InputError(
            f"the histories would take {values * 8e-9:.1f} GB; the limit is {MOST_HISTORY_VALUES * 8e-9:g}. "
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
