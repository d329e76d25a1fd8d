"""`simsys compare`: the static checks, the pushover and the time histories of one building, side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

import pandas as pd
import xarray as xr

from ground_motions import DEFAULT_SUITE
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.suite import Records, as_suite
from simsys.building.building import Building
from simsys.checks.check import StaticCheck, check_building
from simsys.design.assessment.level import Level, at_level, levels_of, main_level
from simsys.design.assessment.variants import bounds_of
from simsys.design.assessment.verdicts import Assessment
from simsys.design.comparison.capacity_spectrum import Estimate, estimate
from simsys.design.comparison.chart_case import ChartCase, chart_case
from simsys.design.comparison.concentration import concentration_table
from simsys.design.comparison.demand import Demand, demanded_strength
from simsys.design.comparison.edges import edge_table
from simsys.design.comparison.envelopes import drift_table, force_table
from simsys.design.comparison.levels import is_wave_set, named_levels, scaled_level
from simsys.design.comparison.shaking import shake_levels
from simsys.design.comparison.verdicts import verdict_table
from simsys.design.comparison.wall_limit import wall_limits
from simsys.errors import InputError
from simsys.language import option
from simsys.modelling.choice import ModelChoice, kind_of, models_of
from simsys.models.structure import Model
from simsys.wpc.diagnosis import SeismicIndex, seismic_index
from simsys.wpc.wall_springs import building_with_wall_springs


@dataclass(frozen=True, eq=False)
class Comparison:
    """Tables whose columns name their units. What the building file has no data for is NaN or None."""

    building: Building
    levels: Sequence[Level]
    verdicts: pd.DataFrame  # a row per direction
    runs: pd.DataFrame  # a row per direction, level and record
    forces: pd.DataFrame  # a row per direction, level and storey
    drifts: pd.DataFrame  # likewise
    concentration: pd.DataFrame  # at the main level
    edges: pd.DataFrame | None  # likewise, if the members stand in a plan
    demand: Demand  # likewise
    estimate: Estimate
    chart: ChartCase
    static: StaticCheck
    index: SeismicIndex | None  # of a WPC building
    wall_limits: pd.DataFrame | None  # likewise, if its second level is complete
    peaks: Mapping[str, xr.Dataset]  # by level, as `response` gives them
    default_records: bool
    default_levels: bool
    assessment: Assessment

    @property
    def level_verdicts(self) -> pd.DataFrame:
        """A row for each direction and level, with the columns of the `verdicts` that `response` gives."""
        return self.assessment.verdicts

    @property
    def main_level(self) -> Level:
        return main_level(self.levels)

    @property
    def passes(self) -> bool:
        """Whether both verdicts are `pass` in every direction compared. Qu >= Qun alone is not enough."""
        rows = self.verdicts
        if any(
            case.verdict != "pass" for each in bounds_of(self.assessment) for case in each.assessment.cases
        ):
            return False
        if self.building.isolation_storey:  # it has no static verdict
            self.assessment.warn_of_unjudged_isolators()
            return bool((rows["dynamic"] == "pass").all())
        return bool((rows[["static", "dynamic"]] == "pass").all(axis=None)) and "capacity-only" not in set(
            rows["basis"]
        )


def _wall_models(index: SeismicIndex, direction: str | None) -> list[Model]:
    """Of the directions whose second level is complete."""
    complete = index.second_level_directions
    if not complete:
        return []
    models = models_of(building_with_wall_springs(index))
    return [each for each in models if each.direction in complete and direction in (None, each.direction)]


def _without_static_side(assessment: Assessment, static: StaticCheck, default_levels: bool) -> Comparison:
    """Of an isolated building. All that rests on the static checks is None."""
    known: dict[str, Any] = dict.fromkeys(each.name for each in fields(Comparison))
    known |= {
        name: getattr(assessment, name) for name in ("building", "levels", "runs", "peaks", "default_records")
    }
    known |= {"static": static, "assessment": assessment, "default_levels": default_levels}
    return Comparison(**known | {"verdicts": verdict_table(static, None, assessment.runs)})


def compare(
    building: Building,
    records: Records | None = None,
    *,
    levels: str | Sequence[str] | None = None,
    level: int | None = None,
    pga: float | str | None = None,
    pgv: float | str | None = None,
    own_pgv: float | str | None = None,
    sa: float | str | None = None,
    period: float | None = None,
    scale: float | None = None,
    direction: str | None = None,
    substeps: int | None = None,
    threads: int | None = None,
) -> Comparison:
    """Set the static checks of a building beside its time histories.

    Parameters
    ----------
    building : Building
        As `read_building` gives it.
    records : str, path, Record or a list of these, optional
        By default the bundled suite. Those of a record list that scales them or states their level are run
        as they are.
    levels : str or sequence of str, optional
        `practice` (the default: `pgv-25`, `pgv-50`), `lecture` (`kg-0.3`, `kg-0.45`), `code` (`rare`,
        `very-rare`), any of those single levels, or `as-given`.
    level : {1, 2}, optional
        In place of `levels`, the level whose criteria judge the records as they are, or as scaled below.
    pga, pgv, sa : float or str, optional
        In place of `levels`, one intensity: in m/s2 or m/s, or as text with a unit, such as "50kine".
        `sa` is the absolute acceleration response at 5 % and `period`.
    own_pgv : float or str, optional
        The PGV of a record before scaling, in m/s or as text, or the method `integration` or `pendulum`.
    period : float, optional
        Of `sa`, in s.
    scale : float, optional
        In place of `levels`, a factor on every record.
    direction : {"x", "y"}, optional
        By default each direction that has springs or members.
    substeps : int, optional
        Steps in one sample of a record. By default they are chosen and checked.
    threads : int, optional
        By default one for each core. Results do not depend on it.

    Returns
    -------
    Comparison
        Tables whose columns name their units. `verdicts` has the static and the dynamic verdict of each
        direction, `level_verdicts` the dynamic one at each level, and `runs` that of each run. `forces`,
        `drifts` and `concentration` are by storey. `demand` holds the demanded Ds, `estimate` the
        capacity-spectrum estimate, and `chart` the case on Aoyama's chart. An isolated building has
        the static verdict `not-applicable`, and None for all that rests on the static checks.

    Examples
    --------
    >>> import simsys
    >>> result = simsys.compare(simsys.read_building("school"), "el-centro-ns", pgv="25kine", direction="x")
    >>> result.level_verdicts[["design_level", "drift_angle_limit"]].values.tolist()
    [[1.0, 0.005]]
    """
    is_scaled = any(each is not None for each in (pga, pgv, sa, period, scale))
    if is_scaled and levels is not None:
        scalings = ", ".join(map(option, ("pga", "pgv", "sa", "scale")))
        raise InputError(
            f"give the intensity once: as {option('levels')}, or as one of {scalings}.",
            f"入力の大きさは、{option('levels')} か、{scalings} のいずれか 1 つで指定すること。",
        )
    if level is not None and levels is not None:
        raise InputError(
            f"each of {option('levels')} has its own criteria. Leave out {option('level')}.",
            f"{option('levels')} の各レベルは判定基準が決まっている。{option('level')} を外すこと。",
        )
    suite = as_suite(DEFAULT_SUITE if records is None else records)
    for record in suite:
        if record.pga == 0:
            raise InputError(
                f"{record.label} is all zero, so it shakes nothing. Leave it out.",
                f"{record.label} は値がすべて 0 で、入力にならない。指定から外すこと。",
            )
    index = seismic_index(building) if building.wpc else None
    walls = [DynamicModel.of(model) for model in _wall_models(index, direction)] if index else []
    if walls and kind_of(building, "x") is ModelChoice.WPC_SPRINGS:
        shaken = walls
    else:
        shaken = [DynamicModel.of(each) for each in models_of(building, direction)]
    is_listed = levels is None and not is_scaled and own_pgv is None and bool(level or is_wave_set(suite))
    if is_listed:
        chosen = levels_of(building, at_level(suite, level))
    elif is_scaled:
        chosen = scaled_level(building, suite, scale, pga, pgv, own_pgv, sa, period, level)
    else:
        chosen = named_levels(building, suite, "practice" if levels is None else levels, own_pgv)
    static, runner, main = check_building(building), Runner(substeps, threads), main_level(chosen)
    models, responses = [each.model for each in shaken], shake_levels(shaken, chosen, runner)
    peaks = {
        each.name: response.peaks.assign_attrs(level=each.name)
        for each, response in zip(chosen, responses, strict=True)
    }
    assessment = Assessment(building, models, chosen, peaks, responses[0].modes, records is None, runner)
    runs, default_levels = assessment.runs, levels is None and not is_scaled and not is_listed
    if building.isolation_storey:
        return _without_static_side(assessment, static, default_levels)
    estimated = estimate(building, models)
    return Comparison(
        building=building,
        levels=chosen,
        verdicts=verdict_table(static, index, runs),
        runs=runs,
        forces=force_table(static, chosen, peaks),
        drifts=drift_table(static, chosen, peaks, estimated.storeys),
        concentration=concentration_table(static, peaks[main.name]),
        edges=edge_table(building, static, models, main, peaks[main.name], runner),
        demand=demanded_strength(static, shaken, main, runner),
        estimate=estimated,
        chart=chart_case(static, index, shaken, main.records if is_listed else suite, runner),
        static=static,
        index=index,
        wall_limits=wall_limits(index, walls, main.records, runner) if index and walls else None,
        peaks=peaks,
        default_records=records is None,
        default_levels=default_levels,
        assessment=assessment,
    )
