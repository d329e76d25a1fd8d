"""Runs a building's models, and measures each run against limits."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
import xarray as xr

from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.model_results import storey_ductility
from simsys.analysis.mdof.outcome import Outcome
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.time_history import response_of
from simsys.analysis.suite import suite_coordinates
from simsys.design.comparison.levels import Level
from simsys.models.structure import Floats, Model

LIMITS = ("drift", "ductility", "failure")


def drift_angles(model: Model, outcome: Outcome) -> Floats:
    """By storey. Where floors twist, those of the edge that drifts more."""
    groups = [name for name in ("drift", "low_edge", "high_edge") if name in model.structure.observers]
    return np.max([outcome.peak(group) for group in groups], axis=0) / model.heights


def failure_ratios(model: Model, outcome: Outcome) -> Floats:
    """By storey: the largest deformation of a spring over that at which it fails; 0 if none can."""
    ratios = outcome.peak_deformation / [spring.falling_branch[0] for spring in model.structure.springs]
    storeys = np.array([label.storey for label in model.labels])
    return np.array([ratios[storeys == i + 1].max(initial=0.0) for i in range(len(model.heights))])


def limit_ratios(model: Model, outcome: Outcome, level: Level) -> Floats:
    """(limit, storey): response over each of `LIMITS`. A storey without a yield point has 0 for ductility."""
    return np.array(
        [
            drift_angles(model, outcome) / level.drift_angle,
            np.nan_to_num(storey_ductility(model, outcome.peak_deformation)) / level.ductility,
            failure_ratios(model, outcome),
        ]
    )


def utilisation(outcome: Outcome, ratios: Floats) -> float:
    """The largest ratio: infinite after a collapse, and NaN for a run that did not converge."""
    return {"ok": float(ratios.max()), "collapsed": np.inf, "not-converged": np.nan}[outcome.status]


def verdict_of(utilisations: Sequence[float] | Floats) -> str:
    """`fail` if any run passes a limit; else `not-converged` if one gave no answer; else `pass`."""
    values = np.asarray(utilisations, dtype=float)
    return "fail" if (values > 1).any() else "not-converged" if np.isnan(values).any() else "pass"


def _run_rows(model: Model, level: Level, outcomes: Sequence[Outcome]) -> Iterator[dict[str, object]]:
    for record, outcome in zip(level.records, outcomes, strict=True):
        ratios = limit_ratios(model, outcome, level)
        used = utilisation(outcome, ratios)
        # Past a collapse only the drift says where it happened.
        ranked = ratios[:1] if outcome.status == "collapsed" else ratios
        limit, storey = np.unravel_index(ranked.argmax(), ranked.shape)
        yield {
            "direction": model.direction,
            "level": level.name,
            "record": record.label,
            "verdict": verdict_of([used]),
            "utilisation": used,
            "limit": None if np.isnan(used) else LIMITS[limit],
            "storey": None if np.isnan(used) else int(storey) + 1,
            "drift_angle": drift_angles(model, outcome).max(),
            "ductility": np.fmax.reduce(storey_ductility(model, outcome.peak_deformation)),
            "failure_ratio": ratios[2].max() or np.nan,
            "status": outcome.status,
            "step_s": outcome.run.sample_dt / outcome.run.substeps,
            "energy_error": outcome.energy_error,
        }


def shake_levels(
    shaken: Sequence[DynamicModel], levels: Sequence[Level], runner: Runner
) -> tuple[dict[str, xr.Dataset], pd.DataFrame]:
    """The peaks at each level, as `response` gives them, and a row for each run."""
    cases = [(level, each) for level in levels for each in shaken]
    found = iter(runner.checked([(each, record, 1.0) for level, each in cases for record in level.records]))
    peaks: dict[str, xr.Dataset] = {}
    rows: list[dict[str, object]] = []
    for level in levels:
        outcomes: list[Outcome] = []
        for each in shaken:
            own = [next(found) for _ in level.records]
            rows += _run_rows(each.model, level, own)
            outcomes += own
        response = response_of(shaken, suite_coordinates(level.records), outcomes)
        peaks[level.name] = response.peaks.assign_attrs(level=level.name)
    runs = pd.DataFrame(rows).astype({"storey": "Int64"})
    return peaks, runs.sort_values("direction", kind="stable", ignore_index=True)
