"""The verdict on each run, and on each direction at each level."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from simsys.analysis.mdof.modes import first_along
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.storey_yield import negligible_springs
from simsys.building.building import Building
from simsys.design.assessment.criteria import LIMITS, Verdict, utilisation, verdict_of
from simsys.design.assessment.level import Level
from simsys.errors import warn
from simsys.models.structure import Floats, Model

ISOLATION_VARIABLES = ("isolator_displacement_m", "isolation_shear_coefficient")


class Governing(NamedTuple):
    """The value that is nearest to its limit, or furthest past it."""

    value: float
    limit: float
    storey: int
    record: str

    @property
    def exceeds(self) -> bool:
        return self.value > self.limit


@dataclass(frozen=True, eq=False)
class Case:
    """One direction at one level. Arrays are by record and storey."""

    model: Model
    level: Level
    peaks: xr.Dataset

    @property
    def direction(self) -> str:
        return self.model.direction

    @cached_property
    def records(self) -> list[str]:
        return [str(label) for label in self.peaks["record"].values]

    @cached_property
    def statuses(self) -> list[str]:
        return list(self.peaks["status"].values)

    @property
    def twists(self) -> bool:
        return "low_edge_drift_m" in self.peaks

    @cached_property
    def drift_angles(self) -> Floats:
        """Where floors twist, those of the edge that drifts more."""
        names = ("drift_m", "low_edge_drift_m", "high_edge_drift_m") if self.twists else ("drift_m",)
        return np.max([self.peaks[name].values for name in names], axis=0) / self.model.drift_heights

    @property
    def ductilities(self) -> Floats:
        return self.peaks["ductility"].values

    @cached_property
    def isolation(self) -> Floats:
        """(record, 2): the displacement and the shear coefficient of the isolation storey, or NaN."""
        if self.model.isolation is None:
            return np.full((len(self.records), 2), np.nan)
        return np.transpose([self.peaks[name].values for name in ISOLATION_VARIABLES])

    @property
    def isolation_peaks(self) -> dict[str, Governing]:
        """The largest of each of `ISOLATION_VARIABLES`. Its limit is NaN if none is stated."""
        if self.model.isolation is None or np.isnan(self.isolation).all():
            return {}
        limits = self.level.criteria.isolator_displacement, self.level.criteria.isolation_shear
        storey = self.model.isolation.storey
        return {
            name: Governing(float(np.nanmax(values)), limit, storey, self.records[np.nanargmax(values)])
            for name, values, limit in zip(ISOLATION_VARIABLES, self.isolation.T, limits, strict=True)
        }

    def collapsed_storey(self, record: int) -> int:
        """That which has gone furthest toward the drift at which a run stops."""
        if self.model.isolation is None:
            return int(self.drift_angles[record].argmax()) + 1
        limits = [each.limit for each in self.model.structure.observers["drift"]]
        return int((self.peaks["drift_m"].values[record] / limits).argmax()) + 1

    @cached_property
    def ratios(self) -> Floats:
        """(record, limit, storey), as `Criteria.ratios`."""
        runs = zip(
            self.drift_angles, self.peaks["spring_rated_deformation"].values, self.isolation, strict=True
        )
        return np.array([self.level.criteria.ratios(self.model, *run) for run in runs])

    @cached_property
    def utilisations(self) -> Floats:
        return np.array([utilisation(*run) for run in zip(self.statuses, self.ratios, strict=True)])

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.utilisations)

    def _governing(self, values: Floats, limits: Floats) -> Governing | None:
        if np.isnan(values).all():
            return None
        record, storey = np.unravel_index(np.nanargmax(values / limits), values.shape)
        return Governing(float(values[record, storey]), limits[storey], int(storey) + 1, self.records[record])

    @property
    def drift(self) -> Governing | None:
        return self._governing(self.drift_angles, self.level.criteria.drift_angles)

    @property
    def ductility(self) -> Governing | None:
        return self._governing(self.ductilities, self.level.criteria.ductilities)

    @property
    def failure(self) -> Governing | None:
        """A spring's deformation over that at which it fails."""
        ratios = self.ratios[:, LIMITS.index("failure")]
        return self._governing(np.where(ratios > 0, ratios, np.nan), np.ones(ratios.shape[1]))

    @property
    def spring_ductility(self) -> tuple[Governing, str] | None:
        """The single spring that goes furthest beside its storey's limit, and its name. It is not judged."""
        counts = np.array([label.rates_storey for label in self.model.labels]) & ~negligible_springs(
            self.model
        )
        ratios = self.peaks["spring_rated_deformation"].values / self.peaks["spring_yield_deformation"].values
        limits = self.level.criteria.ductilities[self.peaks["spring_storey"].values - 1]
        if np.isnan(used := np.where(counts, ratios / limits, np.nan)).all():
            return None
        record, spring = np.unravel_index(np.nanargmax(used), used.shape)
        label = self.model.labels[spring]
        return Governing(
            ratios[record, spring], limits[spring], label.storey, self.records[record]
        ), label.name

    @property
    def failures(self) -> int:
        """The records under which a spring fails."""
        return int((self.ratios[:, LIMITS.index("failure")] > 1).any(axis=1).sum())

    def run_rows(self) -> Iterator[dict[str, object]]:
        steps, errors = self.peaks["step_s"].values, self.peaks["energy_error"].values
        for place, (record, status) in enumerate(zip(self.records, self.statuses, strict=True)):
            ratios, used = self.ratios[place], self.utilisations[place]
            limit, storey = map(int, np.unravel_index(ratios.argmax(), ratios.shape))
            if status == "collapsed":  # only the drift then says where it happened
                storey = self.collapsed_storey(place) - 1
                limit = LIMITS.index(
                    "isolator-displacement" if np.isnan(self.model.drift_heights[storey]) else "drift"
                )
            yield {
                "direction": self.direction,
                "level": self.level.name,
                "record": record,
                "verdict": verdict_of([used]),
                "utilisation": used,
                "limit": None if np.isnan(used) else LIMITS[limit],
                "storey": None if np.isnan(used) else int(storey) + 1,
                "drift_angle": np.fmax.reduce(self.drift_angles[place]),
                "ductility": np.fmax.reduce(self.ductilities[place]),
                "failure_ratio": ratios[LIMITS.index("failure")].max() or np.nan,
                "status": status,
                "step_s": steps[place],
                "energy_error": errors[place],
            }

    def verdict_row(self) -> dict[str, object]:
        row: dict[str, object] = {
            "direction": self.direction,
            "level": self.level.name,
            "design_level": self.level.criteria.level,
            "verdict": self.verdict,
            "utilisation": np.fmax.reduce(self.utilisations),
        }
        for name, found in (("drift_angle", self.drift), ("ductility", self.ductility)):
            columns = name, f"{name}_limit", f"{name}_storey", f"{name}_record"
            row |= dict(zip(columns, found or (np.nan, np.nan, None, None), strict=True))
        for name, peak in self.isolation_peaks.items():
            row |= {name: peak.value, f"limit_{name}": peak.limit}
        return row | {"failures": self.failures, "collapses": self.statuses.count("collapsed")}


@dataclass(frozen=True, eq=False)
class Assessment:
    """A building's time histories, judged. `peaks` are by level, as `response` gives them."""

    building: Building
    models: Sequence[Model]
    levels: Sequence[Level]
    peaks: Mapping[str, xr.Dataset]
    modes: xr.Dataset
    default_records: bool = False
    runner: Runner = field(default_factory=Runner)  # for the building's variants

    @cached_property
    def cases(self) -> list[Case]:
        """Direction by direction."""
        cases = []
        for model in self.models:
            for level in self.levels:
                peaks = self.peaks[level.name]
                own = peaks.isel(spring=peaks["spring_direction"].values == model.direction)
                cases.append(Case(model, level, own.sel(direction=model.direction)))
        return cases

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each direction, level and record."""
        return pd.DataFrame(row for case in self.cases for row in case.run_rows()).astype({"storey": "Int64"})

    @cached_property
    def verdicts(self) -> pd.DataFrame:
        """A row for each direction and level."""
        rows = pd.DataFrame(case.verdict_row() for case in self.cases)
        return rows.astype({"drift_angle_storey": "Int64", "ductility_storey": "Int64"})

    def first_period(self, direction: str) -> float:
        """In s. On rigid floors it is that of the first mode that moves along the direction."""
        modes = self.modes.sel(direction=direction)
        first = first_along(modes["model"].item(), modes["effective_mass_ratio"].values)
        return float(modes["period_s"].values[first])

    def warn_of_unjudged_isolators(self) -> None:
        """For a bare `passes`, which has no findings beside it to say so."""
        isolated = [case for case in self.cases if case.model.isolation]
        if isolated and all(np.isnan(case.level.criteria.isolator_displacement) for case in isolated):
            warn(
                f"{self.building.name}: the isolators' displacement is unjudged, as it has no limit. "
                "Give 'isolator_displacement_m' in [limits].",
                f"{self.building.name}：免震層の変位は、限界値がないため判定していない。"
                "[limits] に 'isolator_displacement_m' を指定すること。",
            )

    def cases_along(self, direction: str) -> list[Case]:
        return [case for case in self.cases if case.direction == direction]

    def verdict_along(self, direction: str) -> Verdict:
        return verdict_of(np.concatenate([case.utilisations for case in self.cases_along(direction)]))
