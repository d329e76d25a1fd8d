"""One run of a structure, and what it leaves."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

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
    # Where it comes to rest if let go slowly at the record's end. NaN unless it ended `ok` and then stands.
    residual_displacement: Floats
    _lane: Floats
    _packing: Packing
    _start: Point
    # How far its peaks are from those at another step: infinite if that ends otherwise, 0 if not checked.
    step_change: float = 0.0

    def _of_springs(self, row: int) -> Floats:
        return self._lane[self._packing.rows.springs + row]

    @cached_property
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

    @cached_property
    def peak_deformation(self) -> Floats:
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
        return self._lane[self._packing.rows.springs + at.EVENT_TIME + np.arange(at.EVENTS)[:, None]]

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


def _linear_energy(structure: Structure, start: Point) -> float:
    if structure.preload is None:
        return 0.0
    u = start.displacement
    return float(u @ (structure.stiffness + structure.geometric) @ u / 2 - structure.preload @ u)
