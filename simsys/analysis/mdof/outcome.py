"""One run of a structure, and what it leaves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from hysteresis.ops import Value
from simsys.analysis.mdof.packing import Packing
from simsys.analysis.mdof.static_path import Point
from simsys.kernels.structure import layout as at
from simsys.models.structure import Floats, Structure

Status = Literal["ok", "collapsed", "not-converged"]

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

    def at(self, substeps: int) -> "Run":
        return Run(self.structure, self.ground, self.sample_dt, substeps, self.scale)


class History(NamedTuple):
    """At the record's own times, up to the run's end. The first axis is the sample."""

    observers: Floats
    deformation: Floats
    force: Floats
    energies: dict[str, Floats]


@dataclass(eq=False)
class Readings:
    """What runs of one structure left, in SI. For several runs, the first axis is the run.

    Peaks are over every step and corner. For a run that did not converge, every number is NaN.
    """

    structure: Structure
    _lane: Floats
    _packing: Packing
    _start: Point

    @staticmethod
    def of(outcomes: Sequence["Readings"]) -> "Readings":
        first = outcomes[0]
        return Readings(
            first.structure, np.array([each._lane for each in outcomes]), first._packing, first._start
        )

    def _of_springs(self, row: int) -> Floats:
        return self._lane[..., self._packing.rows.springs + row]

    @property
    def peaks(self) -> Floats:
        """The largest magnitude of every observer."""
        return self._lane[..., self._packing.rows.observers + at.PEAK]

    def peak(self, group: str) -> Floats:
        return self._lane[..., self._packing.rows.observers[self.structure.group(group)] + at.PEAK]

    @property
    def damper_work(self) -> Floats:
        """Done on each damper. What a flywheel without a spring holds is kinetic energy instead."""
        return self._lane[..., self._packing.rows.dampers + at.DAMPER_WORK]

    @property
    def last_force(self) -> Floats:
        """Of each spring, at the run's end."""
        return self._of_springs(at.FORCE)

    @property
    def highest(self) -> Floats:
        """Each spring's largest deformation, with its sign."""
        return self._of_springs(at.HIGHEST)

    @property
    def lowest(self) -> Floats:
        return self._of_springs(at.LOWEST)

    @property
    def peak_deformation(self) -> Floats:
        """Each spring's largest deformation on either side."""
        return self._of_springs(at.PEAK_DEFORMATION)

    @property
    def rated_deformation(self) -> Floats:
        """The peak that sets ductility and damage. It differs only for a spring with unequal strengths."""
        if self.structure.negative_ratios is None:
            return self.peak_deformation
        return np.maximum(self.highest, self.structure.rated(self.lowest))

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
        return self._lane[..., self._packing.rows.springs + at.EVENT_TIME + np.arange(at.EVENTS)[:, None]]

    @cached_property
    def energies(self) -> dict[str, Value]:
        """At the end. `linear` is stored in the linear parts, less the work of gravity."""
        energies = {name: self._lane.T[row] for name, row in ENERGIES.items()}
        if self.structure.dampers:
            energies["damper"] = self.damper_work.sum(axis=-1)
        return energies | {"linear": energies["linear"] - _linear_energy(self.structure, self._start)}

    @property
    def energy_error(self) -> Value:
        """The energy that is unaccounted for at the end, over the largest input."""
        put_in, *taken = self.energies.values()
        largest = self._lane.T[at.PEAK_INPUT_ENERGY]
        return abs(put_in - sum(taken)) / np.where(largest == 0, np.inf, largest)


@dataclass(eq=False)
class Outcome(Readings):
    """One run, and how it ended."""

    run: Run  # with the substeps that it took in the end
    status: Status
    end_time: float
    # Where it comes to rest if let go slowly at the record's end. NaN unless it ended `ok` and then stands.
    residual_displacement: Floats
    history: History | None = None
    # How far its peaks are from those at another step: infinite if that ends otherwise, 0 if not checked.
    step_change: float = 0.0
    acceleration_step_change: float = 0.0


def _linear_energy(structure: Structure, start: Point) -> float:
    if structure.preload is None:
        return 0.0
    u = start.displacement
    return float(u @ (structure.stiffness + structure.geometric) @ u / 2 - structure.preload @ u)
