"""The Ds that the records demand: every strength scaled alike, with stiffness held."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.runner import Runner
from simsys.building.building import Axis
from simsys.checks import capacity
from simsys.checks.check import StaticCheck
from simsys.design.assessment.level import Level
from simsys.design.comparison.edges import untwisted
from simsys.design.comparison.search import least, search
from simsys.design.comparison.shaking import trial_utilisation
from simsys.formulas import loading
from simsys.models.structure import Floats, Model
from simsys.units import KILO

SCALES: tuple[float, float] = (0.1, 8.0)


class Demand(NamedTuple):
    scales: pd.DataFrame  # a row per direction
    storeys: pd.DataFrame
    trials: pd.DataFrame  # every run of the search


def _capacities_kN(static: StaticCheck, model: Model) -> Floats:
    """Qu of a model, read as the static check reads it."""
    axis: Axis = "x" if model.direction == "x" else "y"
    pushed = static.pushovers.get(axis)
    shape = pushed.shears if pushed and (pushed.shears > 0).all() else loading.ai_shears(static.building)
    return capacity.push(static.building, axis, shape, model).shears / KILO


def _storey_rows(static: StaticCheck, model: Model, scale: float) -> pd.DataFrame:
    rows = static.storeys[static.storeys["direction"] == model.direction]
    needed = (
        np.nan if np.isnan(scale) else _capacities_kN(static, untwisted(static, model).with_strength(scale))
    )
    ds_fes = needed / rows["qud_kN"]
    return rows[["direction", "storey", "qud_kN", "fes", "ds", "qu_kN"]].assign(
        provided_ds=rows["qu_kN"] / rows["qud_kN"] / rows["fes"],
        demanded_qu_kN=needed,
        demanded_ds_fes=ds_fes,
        demanded_ds=ds_fes / rows["fes"],
    )


def demanded_strength(
    static: StaticCheck, shaken: Sequence[DynamicModel], level: Level, runner: Runner
) -> Demand:
    """The least scale from which on every stronger building meets the level's limits under every record.

    The demanded Ds is Qu/(Fes Qud), with the Qu of the building at that scale.
    """
    can_yield = [e for e in shaken if any(spring.rule != "elastic" for spring in e.model.structure.springs)]
    cases = [(each, record) for each in can_yield for record in level.records]
    scaled = cache(DynamicModel.with_strength)

    def evaluate(wanted: Sequence[tuple[int, float]]) -> list[float]:
        jobs = [(scaled(cases[case][0], scale), cases[case][1], 1.0) for case, scale in wanted]
        return [
            trial_utilisation(job[0].model, outcome, level.criteria)
            for job, outcome in zip(jobs, runner.once(jobs), strict=True)
        ]

    trials = search(evaluate, [each for each, _ in cases], SCALES)
    scales, storeys = [], []
    for each in shaken:
        own = [tried for (model, _), tried in zip(cases, trials, strict=True) if model is each]
        scale, status, case = least(own) if own else (np.nan, "no-strength", None)
        scales.append(
            {
                "direction": each.model.direction,
                "level": level.name,
                "strength_scale": scale,
                "outcome": status,
                "record": None if case is None else level.records[case].label,
            }
        )
        storeys.append(_storey_rows(static, each.model, scale))
    runs = [
        (each.model.direction, record.label, scale, tried[scale])
        for (each, record), tried in zip(cases, trials, strict=True)
        for scale in sorted(tried)
    ]
    return Demand(
        pd.DataFrame(scales),
        pd.concat(storeys, ignore_index=True),
        pd.DataFrame(runs, columns=["direction", "record", "strength_scale", "utilisation"]),
    )
