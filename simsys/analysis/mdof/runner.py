"""The one way to shake buildings: integrates a batch of runs, and checks the automatic step of each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from ground_motions import Record
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.integration import integrate
from simsys.analysis.mdof.outcome import Outcome, Run
from simsys.analysis.mdof.step_check import HALVINGS, settled
from simsys.analysis.newmark import Newmark

Job = tuple[DynamicModel, Record, float]  # the last is a factor on the record


@dataclass(frozen=True)
class Runner:
    """Without `substeps` the step is automatic. `in_lanes` changes only the speed; see `integrate`."""

    substeps: int | None = None
    threads: int | None = None
    newmark: Newmark | None = None
    in_lanes: bool | None = True

    def runs(self, jobs: Sequence[Job]) -> list[Run]:
        return [model.run(record, factor, self.substeps) for model, record, factor in jobs]

    def checked(self, jobs: Sequence[Job]) -> list[Outcome]:
        """For results that are reported. The automatic step is checked, and shortened where it must be."""
        return self.settle(self.runs(jobs))

    def once(self, jobs: Sequence[Job]) -> list[Outcome]:
        """For the trials of a search, whose step is not checked."""
        return self.integrate(self.runs(jobs))

    def settle(self, runs: Sequence[Run], histories: bool = False, halvings: int = HALVINGS) -> list[Outcome]:
        """As `checked`, for runs that are already made."""
        shake = partial(self.integrate, histories=histories)
        outcomes = shake(runs)
        if self.substeps is not None:
            return outcomes
        return settled(outcomes, shake, self.newmark or Newmark(), halvings)

    def at_half_step(self, outcomes: Sequence[Outcome]) -> list[Outcome]:
        return self.integrate([replace(each.run, substeps=2 * each.run.substeps) for each in outcomes])

    def with_history(self, outcome: Outcome) -> Outcome:
        (again,) = integrate([outcome.run], newmark=self.newmark, histories=True)
        return replace(again, step_change=outcome.step_change)

    def integrate(self, runs: Sequence[Run], histories: bool = False) -> list[Outcome]:
        return integrate(
            runs, newmark=self.newmark, histories=histories, threads=self.threads, in_lanes=self.in_lanes
        )
