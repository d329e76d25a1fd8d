"""The one way to shake buildings: integrates a batch of runs, and checks the automatic step of each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ground_motions import Record
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.integration import Integrator, Keep
from simsys.analysis.mdof.outcome import Outcome, Run
from simsys.analysis.mdof.step_check import HALVINGS, settled
from simsys.analysis.newmark import Newmark

Job = tuple[DynamicModel, Record, float]  # the last is a factor on the record


@dataclass(frozen=True)
class Runner:
    """Without `substeps` the step is automatic. `in_lanes` changes only the speed; see `Integrator`."""

    substeps: int | None = None
    threads: int | None = None
    newmark: Newmark | None = None
    in_lanes: bool | None = True

    def runs(self, jobs: Sequence[Job]) -> list[Run]:
        return [model.run(record, factor, self.substeps) for model, record, factor in jobs]

    def checked(self, jobs: Sequence[Job], halvings: int = HALVINGS) -> list[Outcome]:
        """For results that are reported. The automatic step is checked, and shortened where it must be."""
        return self.settle(self.runs(jobs), halvings=halvings)

    def once(self, jobs: Sequence[Job]) -> list[Outcome]:
        """The peaks alone, for the trials of a search. Unchecked, they take half the first step."""
        factor = 2 if self.substeps is None and self.newmark is None else 1
        return self._integrator()([run.at(factor * run.substeps) for run in self.runs(jobs)], Keep.PEAKS)

    def settle(self, runs: Sequence[Run], histories: bool = False, halvings: int = HALVINGS) -> list[Outcome]:
        """As `checked`, for runs that are already made."""
        integrate, keep = self._integrator(), Keep.HISTORIES if histories else Keep.RESIDUALS
        return settled(runs, integrate, keep, halvings) if self.substeps is None else integrate(runs, keep)

    def at_half_step(self, outcomes: Sequence[Outcome]) -> list[Outcome]:
        return self._integrator()([each.run.at(2 * each.run.substeps) for each in outcomes], Keep.PEAKS)

    def with_history(self, outcome: Outcome) -> Outcome:
        (again,) = self._integrator()([outcome.run], Keep.HISTORIES)
        return replace(outcome, history=again.history)

    def _integrator(self) -> Integrator:
        return Integrator(self.newmark, self.threads, self.in_lanes)
