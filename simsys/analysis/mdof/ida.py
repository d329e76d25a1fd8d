"""Incremental dynamic analysis (漸増動的解析): records times intensities."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ground_motions import Record, scale
from ground_motions.scaling import warn_of_levels
from simsys.analysis.mdof import model_results as results
from simsys.analysis.mdof.device_results import isolation_demand
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.fragility import fit_lognormal, probability
from simsys.analysis.mdof.integration import check_run_count
from simsys.analysis.mdof.outcome import Outcome
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.step_check import unsettled_change
from simsys.analysis.mdof.time_history import method_attributes
from simsys.analysis.newmark import Newmark
from simsys.analysis.suite import Records, as_suite, suite_coordinates
from simsys.errors import InputError, suggestion, warn
from simsys.models.structure import Floats, Model
from simsys.units import KILO, G

# For each measure: its unit, and the step of the 20 intensities that are taken if none are given.
MEASURES = {"sa": ("m/s2", 0.25 * G), "pga": ("m/s2", 0.1 * G), "pgv": ("m/s", 0.1)}
RESOLUTION = 1e-3  # of the intensity at which a limit is reached
MAX_BISECTIONS = 30
HALVINGS = 3  # of the automatic step; near collapse no number of them would settle every run
SENSITIVE = 0.05  # a change of a run's peaks with the step that earns a warning
RUNS_AT_ONCE = 2048  # keeps memory flat


class Limit(NamedTuple):
    kind: str  # "drift-angle", "ductility", "isolator-displacement", "isolation-shear" or "collapse"
    value: float
    by_storey: Floats | None = None  # in place of `value`, where some storeys have their own


class PeakDemand(NamedTuple):
    """The largest over the storeys. NaN unless the run ended `ok`."""

    status: str
    drift_angle: float
    ductility: float
    storey: float  # of the largest drift angle; also for a collapse
    base_shear_kN: float
    acceleration_m_s2: float
    energy_error: float
    isolator_displacement_m: float = np.nan
    isolation_shear_coefficient: float = np.nan
    by_storey: Mapping[str, Floats] = MappingProxyType({})  # by the kind of limit

    def reaches(self, limit: Limit) -> bool | None:
        """A collapse reaches every limit. A run that did not converge tells nothing."""
        if self.status != "ok":
            return True if self.status == "collapsed" else None
        if limit.by_storey is not None:
            return bool((self.by_storey[limit.kind] >= limit.by_storey).any())
        demands = {
            "drift-angle": self.drift_angle,
            "ductility": self.ductility,
            "isolator-displacement": self.isolator_displacement_m,
            "isolation-shear": self.isolation_shear_coefficient,
        }
        return demands.get(limit.kind, 0.0) >= limit.value


def _demand(model: Model, outcome: Outcome) -> PeakDemand:
    drifts = outcome.peak("drift")
    angles = np.nan_to_num(drifts / model.drift_heights)
    if model.isolation and outcome.status == "collapsed":
        angles = drifts / [each.limit for each in model.structure.observers["drift"]]
    storey = np.nan if outcome.status == "not-converged" else angles.argmax() + 1.0
    if outcome.status != "ok":
        return PeakDemand(outcome.status, np.nan, np.nan, storey, np.nan, np.nan, outcome.energy_error)
    ductilities = results.storey_ductility(model, outcome.rated_deformation)
    displacement, coefficient = map(float, isolation_demand(model, outcome))
    shear, acceleration = outcome.peak("shear")[0] / KILO, outcome.peak("acceleration").max()
    return PeakDemand(
        "ok",
        angles.max(),
        np.fmax.reduce(ductilities),
        storey,
        shear,
        acceleration,
        outcome.energy_error,
        displacement,
        coefficient,
        {"drift-angle": angles, "ductility": ductilities},
    )


@dataclass(frozen=True)
class _ScaledSuite:
    """Runs one model under records that are scaled to an intensity of 1."""

    shaken: DynamicModel
    suite: Sequence[Record]
    runner: Runner

    def demands(self, cases: Sequence[tuple[int, float]], checks_step: bool = False) -> list[PeakDemand]:
        """For each pair of a record's place and an intensity."""
        found: list[PeakDemand] = []
        sensitive = 0
        for first in range(0, len(cases), RUNS_AT_ONCE):
            some = cases[first : first + RUNS_AT_ONCE]
            jobs = [(self.shaken, self.suite[record], level) for record, level in some]
            outcomes = self.runner.checked(jobs, HALVINGS) if checks_step else self.runner.once(jobs)
            sensitive += sum(unsettled_change(each) > SENSITIVE for each in outcomes)
            found += [_demand(self.shaken.model, outcome) for outcome in outcomes]
        if sensitive:
            name, direction = self.shaken.model.name, self.shaken.model.direction
            warn(
                f"{name}: {sensitive} of {len(cases)} runs along {direction} change by over {SENSITIVE:.0%}, "
                "or end otherwise, at another time step. Give more substeps to see if the fragility holds.",
                f"{name}：{direction} 方向の {len(cases)} ケース中 {sensitive} ケースは、時間刻みによって"
                f"最大値が {SENSITIVE:.0%} を超えて変化するか、終了状態が変わる。"
                "substeps を増やしてフラジリティを確認すること。",
            )
        return found

    def brackets(
        self, levels: Floats, grid: Sequence[Sequence[PeakDemand]], limits: Sequence[Limit]
    ) -> Floats:
        """(2, record, limit): the intensities between which each record first reaches each limit."""
        bounds = np.array([[_first_bracket(levels, row, limit) for limit in limits] for row in grid])
        below, above = bounds = bounds.transpose(2, 0, 1)
        is_open = np.isfinite(above)
        for _ in range(MAX_BISECTIONS):
            is_open &= above - below > RESOLUTION * above
            places, middles = np.argwhere(is_open), (below + above) / 2
            if not len(places):
                break
            found = self.demands([(record, middles[record, limit]) for record, limit in places])
            for (record, limit), demand in zip(places, found, strict=True):
                reaches = demand.reaches(limits[limit])
                if reaches is None:
                    is_open[record, limit] = False
                else:
                    bounds[int(reaches), record, limit] = middles[record, limit]
        return bounds


def _first_bracket(levels: Floats, demands: Sequence[PeakDemand], limit: Limit) -> tuple[float, float]:
    """Past a run that did not converge, the limit may have been reached unseen, so the lower bound stays."""
    below, is_known = 0.0, True
    for level, demand in zip(levels, demands, strict=True):
        reaches = demand.reaches(limit)
        if reaches:
            return below, level
        is_known &= reaches is not None
        below = level if is_known else below
    return below, np.inf


def _levels(intensities: ArrayLike | None, measure: str) -> Floats:
    if measure not in MEASURES:
        hint = suggestion(measure.lower(), MEASURES)
        raise InputError(
            f"there is no intensity measure '{measure}'. {hint}",
            f"地震動強さの指標「{measure}」はない。{hint.ja}",
        )
    if intensities is None:
        return np.arange(1, 21, dtype=np.float64) * MEASURES[measure][1]
    levels = np.unique(np.asarray(intensities, dtype=np.float64))
    if not (len(levels) and (levels > 0).all() and (levels < 1e4).all()):
        raise InputError(
            f"the intensities must be above 0 and below 10,000 {MEASURES[measure][0]}.",
            f"地震動強さは 0 より大きく 10,000 {MEASURES[measure][0]} 未満とすること。",
        )
    return levels


def _limits(
    models: Sequence[Model], drift_angles: Sequence[float] | None, by_storey: Mapping[str, Floats]
) -> list[Limit]:
    stated = models[0].limits
    angles = (stated.service_drift_angle, stated.drift_angle) if drift_angles is None else drift_angles
    for angle in angles:
        if not 0 < angle <= stated.collapse_drift_angle:
            raise InputError(
                f"a drift angle limit is {angle:g}. Give one above 0 and at most the building's "
                f"collapse_drift_angle, {stated.collapse_drift_angle:g}, where runs stop.",
                f"層間変形角の限界値が {angle:g} である。0 より大きく、解析を打ち切る collapse_drift_angle"
                f"（{stated.collapse_drift_angle:g}）以下とすること。",
            )
    limits = [Limit("drift-angle", angle) for angle in sorted(set(angles))]
    keys = "service_drift_angle", "drift_angle"
    if drift_angles is None and by_storey.keys() & keys:
        limits = [Limit("drift-angle", getattr(stated, key), by_storey.get(key)) for key in keys]
    if all(np.isfinite(results.storey_ductility(each, np.ones(len(each.labels)))).any() for each in models):
        limits.append(Limit("ductility", stated.ductility, by_storey.get("ductility")))
    if stated.isolator_displacement_m:
        limits.append(Limit("isolator-displacement", stated.isolator_displacement_m))
    if stated.isolation_shear_coefficient:
        limits.append(Limit("isolation-shear", stated.isolation_shear_coefficient))
    return [*limits, Limit("collapse", stated.collapse_drift_angle)]


def percentile_curves(angles: Floats, percentiles: Sequence[float]) -> Floats:
    """(percentile, intensity) of the drift angles by record and intensity, in which a collapse is infinite.

    NaN where the percentile falls among the collapses, or a run did not converge.
    """
    ordered, ranks = np.sort(angles, axis=0), np.array(percentiles) / 100 * (len(angles) - 1)
    low, high = ordered[np.floor(ranks).astype(int)], ordered[np.ceil(ranks).astype(int)]
    with np.errstate(invalid="ignore"):
        curves = low + (ranks % 1)[:, None] * (high - low)
    return np.where(np.isfinite(curves) & ~np.isnan(angles).any(axis=0), curves, np.nan)


def _one_direction(
    scaled: _ScaledSuite, levels: Floats, limits: Sequence[Limit], percentiles: Sequence[float], unit: str
) -> dict[str, tuple[tuple[str, ...], Any, dict[str, str]]]:
    records = range(len(scaled.suite))
    found = scaled.demands([(record, level) for record in records for level in levels], checks_step=True)
    grid = [found[record * len(levels) : (record + 1) * len(levels)] for record in records]
    below, above = scaled.brackets(levels, grid, limits)
    median, dispersion = np.transpose([fit_lognormal(*pair) for pair in zip(below.T, above.T, strict=True)])
    angles = np.array(
        [[np.inf if run.status == "collapsed" else run.drift_angle for run in row] for row in grid]
    )
    units = {
        "drift_angle": "rad",
        "base_shear_kN": "kN",
        "acceleration_m_s2": "m/s2",
        "isolator_displacement_m": "m",
    }
    runs, of_limits, intensity = ("record", "intensity"), ("record", "limit"), {"units": unit}
    variables: dict[str, Any] = {
        name: (runs, [[getattr(run, name) for run in row] for row in grid], {"units": units.get(name, "1")})
        for name in PeakDemand._fields[1 : -1 if scaled.shaken.model.isolation else -3]
    }
    return variables | {
        "status": (runs, results.words([[run.status for run in row] for row in grid]), {}),
        "percentile_drift_angle": (("percentile", "intensity"), percentile_curves(angles, percentiles), {}),
        "withstood": (of_limits, below, intensity),
        "capacity": (of_limits, np.where(np.isfinite(above), above, np.nan), intensity),
        "reached": (("limit",), np.isfinite(above).sum(axis=0), {}),
        "censored": (("limit",), np.isinf(above).sum(axis=0), {}),
        "median": (("limit",), median, intensity),
        "dispersion": (("limit",), dispersion, {}),
        "probability": (("intensity", "limit"), probability(levels[:, None], median, dispersion), {}),
    }


def ida(
    models: Sequence[Model],
    records: Records,
    intensities: ArrayLike | None = None,
    *,
    measure: str = "sa",
    drift_angles: Sequence[float] | None = None,
    storey_limits: Mapping[str, Floats] | None = None,
    percentiles: Sequence[float] = (16, 50, 84),
    substeps: int | None = None,
    newmark: Newmark | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """The demands by direction, record and intensity, and the fragility of each limit.

    `capacity` is the intensity at which a record first reaches a limit, found by bisection, and `withstood`
    the highest below it that was run. A record that never reaches a limit has no capacity: it enters the fit
    of `median` and `dispersion` as censored at `withstood`. `storey_limits` gives those keys of `[limits]`
    that differ between storeys, and the coordinate `limit_varies` then marks their limits.
    """
    levels, limits = _levels(intensities, measure), _limits(models, drift_angles, storey_limits or {})
    suite = as_suite(records)
    if not all(0 <= percentile <= 100 for percentile in percentiles):
        raise InputError(
            "the percentiles must lie from 0 to 100.", "パーセンタイルは 0 から 100 とすること。"
        )
    percentiles = sorted(set(percentiles))
    check_run_count(len(models) * len(suite) * len(levels))
    shaken, unit = [DynamicModel.of(model, newmark) for model in models], MEASURES[measure][0]
    periods, found = [each.period for each in shaken], []
    for each, period in zip(shaken, periods, strict=True):
        target: dict[str, Any] = {measure: 1.0} | ({"period": period} if measure == "sa" else {})
        at_one = scale(suite, **target)
        factors = [after.pga / before.pga for before, after in zip(suite, at_one, strict=True)]
        warn_of_levels(suite, factors, levels, are_pgv=measure == "pgv")
        scaled = _ScaledSuite(each, at_one, Runner(substeps, threads, newmark))
        found.append(_one_direction(scaled, levels, limits, percentiles, unit))
    result = xr.Dataset(
        {
            name: (("direction", *dims), np.array([each[name][1] for each in found]), attributes)
            for name, (dims, _, attributes) in found[0].items()
        },
        results.direction_coordinates(models)
        | suite_coordinates(suite)
        | {
            "period_s": ("direction", periods, {"units": "s"}),
            "intensity": ("intensity", levels, {"units": unit}),
            "percentile": np.array(percentiles, dtype=float),
            "limit_kind": ("limit", results.words([limit.kind for limit in limits])),
            "limit_value": ("limit", [limit.value for limit in limits]),
        },
        method_attributes("ida", shaken[0]) | {"measure": measure},
    )
    if any(varies := [int(limit.by_storey is not None) for limit in limits]):
        result.coords["limit_varies"] = "limit", varies
    if lost := int((result["status"] == "not-converged").sum()):
        warn(
            f"{models[0].name}: {lost} runs found no equilibrium. None counts as collapsed or as safe.",
            f"{models[0].name}：{lost} ケースは収束しなかった。倒壊とも安全ともしていない。",
        )
    return result
