"""What `response` returns: the time histories, with their verdicts worked out when they are asked for."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

import pandas as pd

from ground_motions import Record
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.time_history import Response
from simsys.building.building import Building
from simsys.design.assessment.level import levels_of
from simsys.design.assessment.variants import bounds_of, variant_table
from simsys.design.assessment.verdicts import Assessment
from simsys.models.structure import Model


@dataclass(frozen=True, kw_only=True, repr=False)
class JudgedResponse(Response):
    """A `Response` that knows its building and records, and so its `verdicts`."""

    building: Building
    records: Sequence[Record]
    models: Sequence[Model]
    default_records: bool = False
    _runner: Runner = field(default_factory=Runner)

    @cached_property
    def assessment(self) -> Assessment:
        levels = levels_of(self.building, self.records)
        peaks = {each.name: self.peaks.sel(record=[one.label for one in each.records]) for each in levels}
        return Assessment(
            self.building, self.models, levels, peaks, self.modes, self.default_records, self._runner
        )

    @property
    def verdicts(self) -> pd.DataFrame:
        """A row for each direction and level, 1 or 2.

        `verdict` is `pass`, `fail` or `not-converged`, and `utilisation` the largest response over its limit.
        `drift_angle` (rad) and `ductility` are those nearest to their limits, each with its `_limit`,
        `_storey` and `_record`. `failures` and `collapses` count records.
        """
        return self.assessment.verdicts.drop(columns="level").rename(columns={"design_level": "level"})

    @property
    def variants(self) -> pd.DataFrame:
        """The building beside the same without its devices, and at the bounds of their properties.

        A row for each `variant` (`nominal`, `lower`, `upper` or `without-devices`), direction and level, with
        its `verdict` and its largest responses. The further runs are made when this is first read.
        """
        return variant_table(self.assessment).drop(columns="level").rename(columns={"design_level": "level"})

    @property
    def passes(self) -> bool:
        """Whether every direction meets the criteria of every level, at the devices' bounds too."""
        self.assessment.warn_of_unjudged_isolators()
        judged = (self.assessment, *(each.assessment for each in bounds_of(self.assessment)))
        return all(case.verdict == "pass" for each in judged for case in each.cases)


def judged(
    response: Response,
    building: Building,
    records: Sequence[Record],
    models: Sequence[Model],
    default: bool,
    runner: Runner,
) -> JudgedResponse:
    own = {each.name: getattr(response, each.name) for each in fields(response)}
    return JudgedResponse(
        **own, building=building, records=records, models=models, default_records=default, _runner=runner
    )
