"""What a building's isolators and dampers are, and what they did, as tables."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from simsys.analysis.mdof.isolated_periods import isolated_period
from simsys.building.building import AXES
from simsys.building.storey_springs import is_gap
from simsys.design.assessment.verdicts import Assessment, Case
from simsys.models.structure import Model

Rows = Iterator[dict[str, Any]]


def _of_run(case: Case, record: str) -> dict[str, Any]:
    return {"direction": case.direction, "level": case.level.criteria.level, "record": record}


def _isolators(case: Case) -> np.ndarray:
    storey = case.model.isolation and case.model.isolation.storey
    return np.array([label.storey == storey and not label.is_damper for label in case.model.labels])


def _hysteretic_dampers(case: Case) -> np.ndarray:
    return np.array([label.is_damper for label in case.model.labels])


def _kind(model: Model, place: int) -> str:
    if model.labels[place].is_damper:
        return "hysteretic"
    return "gap" if is_gap(model.structure.springs[place]) else "isolator"


class Contact(NamedTuple):
    """A gap that shut: under how many records, and its largest force in kN."""

    name: str
    records: int
    force_kN: float


def contacts(case: Case) -> Iterator[Contact]:
    """Of the isolation storey, where a gap is the clearance to a retaining wall."""
    peaks = case.peaks
    for place in np.flatnonzero(_isolators(case)).tolist():
        if _kind(case.model, place) == "gap":
            gap = peaks["spring_yield_deformation"].values[place]
            if records := int((peaks["spring_deformation"].values[:, place] > gap).sum()):
                force = float(np.nanmax(peaks["spring_force"].values[:, place]))
                yield Contact(case.model.labels[place].name, records, force)


def _peak_rows(case: Case) -> Rows:
    peaks, model = case.peaks, case.model
    of_springs = {"force_kN": "spring_force", "stroke_m": "spring_deformation", "energy_kJ": "spring_work_kJ"}
    plastic = ("cumulative_plastic_deformation_m", "cumulative_plastic_ratio")
    of_springs |= {name: name for name in plastic if name in peaks}
    of_dampers = ("force_kN", "stroke_m", "velocity_m_s", "energy_kJ")
    dampers = model.structure.dampers
    columns = np.flatnonzero(peaks["device_direction"].values == case.direction if dampers else [])
    for row, record in enumerate(case.records):
        for place in np.flatnonzero(_isolators(case) | _hysteretic_dampers(case)).tolist():
            label = model.labels[place]
            names = {"storey": label.storey, "name": label.name}
            values = {name: peaks[variable].values[row, place] for name, variable in of_springs.items()}
            yield (_of_run(case, record) | names | {"kind": _kind(model, place)} | values)
        for place, damper in zip(columns.tolist(), dampers, strict=True):
            values = {name: peaks[f"device_{name}"].values[row, place] for name in of_dampers}
            yield (
                _of_run(case, record)
                | {"storey": damper.storey, "name": damper.name, "kind": damper.kind}
                | values
            )


def device_peaks(assessment: Assessment) -> pd.DataFrame:
    """A row for each run and device."""
    return pd.DataFrame(row for case in assessment.cases for row in _peak_rows(case))


def _share_rows(case: Case) -> Rows:
    peaks, work = case.peaks, case.peaks["spring_work_kJ"].values
    isolators, hysteretic = _isolators(case), _hysteretic_dampers(case)
    viscous = peaks["damper_energy_kJ"].values if "damper_energy_kJ" in peaks else 0.0
    parts = {
        "isolators": work[:, isolators].sum(axis=1),
        "dampers": work[:, hysteretic].sum(axis=1) + viscous,
        "structure": work[:, ~(isolators | hysteretic)].sum(axis=1),
        "damping": peaks["damping_energy_kJ"].values,
        "remaining": peaks["kinetic_energy_kJ"].values + peaks["linear_energy_kJ"].values,
    }
    for row, (record, put_in) in enumerate(zip(case.records, peaks["input_energy_kJ"].values, strict=True)):
        shares = {f"{name}_share": part[row] / put_in if put_in else np.nan for name, part in parts.items()}
        yield _of_run(case, record) | {"input_energy_kJ": put_in} | shares


def energy_shares(assessment: Assessment) -> pd.DataFrame:
    """Where the input energy of each run has gone by its end."""
    return pd.DataFrame(row for case in assessment.cases for row in _share_rows(case))


def isolation_periods(assessment: Assessment) -> pd.DataFrame:
    """A row for each direction and `state`: fixed, at rest, at the stated displacement, and at each peak."""
    rows = []
    for model in assessment.models:
        modes = assessment.modes.sel(direction=model.direction)
        states = [
            ("fixed", np.nan, float(modes["fixed_base_period_s"])),
            ("at-rest", 0.0, assessment.first_period(model.direction)),
            ("stated", float(modes["isolator_displacement_m"]), float(modes["isolated_period_s"])),
        ]
        for case in assessment.cases_along(model.direction):
            if peak := case.isolation_peaks.get("isolator_displacement_m"):
                state = f"level-{case.level.criteria.level}"
                states.append((state, peak.value, isolated_period(model, peak.value)))
        rows += [(model.direction, *state) for state in states if np.isfinite(state[2])]
    return pd.DataFrame(rows, columns=["direction", "state", "isolator_displacement_m", "period_s"])


def stated_devices(assessment: Assessment) -> pd.DataFrame:
    """A row for each damper, and for each spring that has a gap or bounds, with its keys."""
    rows = []
    for axis, model in ((a, each) for each in assessment.models for a in AXES if a == each.direction):
        dampers = iter(model.structure.dampers)
        for storey, keys in enumerate(assessment.building.along(axis), 1):
            place = {"direction": axis, "storey": storey}
            for damper in keys.damper:
                unused = set() if keys.bending_stiffness_kNm2 else {"acts_on"}
                rows.append(
                    place
                    | {"name": next(dampers).name}
                    | damper.model_dump(exclude_none=True, exclude=unused)
                )
            labels = (label for label in model.labels if label.storey == storey)
            for spring, label in zip(keys.spring, labels, strict=False):
                if spring.gap_m or spring.has_bounds:
                    shown = {"stiffness_kN_m", "gap_m", "lower_factor", "upper_factor"}
                    names = {"name": label.name, "kind": "hysteretic" if label.is_damper else spring.rule}
                    rows.append(place | names | spring.model_dump(include=shown, exclude_none=True))
    return pd.DataFrame(rows)
