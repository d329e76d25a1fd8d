"""Runs a building's models at each level, and measures the trials of a search against the criteria."""

from collections.abc import Sequence

import numpy as np

from simsys.analysis.mdof.device_results import isolation_demand
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.outcome import Outcome
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.time_history import Response, response_of
from simsys.analysis.suite import suite_coordinates
from simsys.design.assessment.criteria import Criteria, utilisation
from simsys.design.assessment.level import Level
from simsys.models.structure import Model


def trial_utilisation(model: Model, outcome: Outcome, criteria: Criteria) -> float:
    """Where floors twist, the drift is that of the edge that drifts more."""
    groups = [name for name in ("drift", "low_edge", "high_edge") if name in model.structure.observers]
    angles = np.max([outcome.peak(group) for group in groups], axis=0) / model.heights
    ratios = criteria.ratios(model, angles, outcome.rated_deformation, isolation_demand(model, outcome))
    return utilisation(outcome.status, ratios)


def shake_levels(shaken: Sequence[DynamicModel], levels: Sequence[Level], runner: Runner) -> list[Response]:
    """The response at each level. All the runs go in one batch."""
    jobs = [[(each, record, 1.0) for each in shaken for record in level.records] for level in levels]
    found = iter(runner.checked([job for own in jobs for job in own]))
    return [
        response_of(shaken, suite_coordinates(level.records), [next(found) for _ in own])
        for level, own in zip(levels, jobs, strict=True)
    ]
