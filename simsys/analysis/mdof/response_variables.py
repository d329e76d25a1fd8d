"""Names the numbers that time histories leave, with their dimensions and units."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from simsys.analysis.mdof import model_results as results
from simsys.analysis.mdof.device_results import device_histories, device_variables
from simsys.analysis.mdof.mechanisms import MechanismFinder
from simsys.analysis.mdof.member_results import member_variables
from simsys.analysis.mdof.outcome import Outcome, Readings
from simsys.analysis.mdof.spring_set import EVENT_NAMES
from simsys.analysis.mdof.step_check import peak_changes
from simsys.models import frame
from simsys.models.structure import Floats, Model
from simsys.units import KILO

Grid = Sequence[Sequence[Outcome]]  # by model and record


def run_variables(models: Sequence[Model], grid: Grid) -> tuple[dict[str, Any], dict[str, Any]]:
    """The variables of `Response.peaks`, and the coordinates of its dampers and of a frame's members."""
    readings = [Readings.of(row) for row in grid]
    variables = (
        storey_variables(models, grid, readings)
        | _spring_variables(models, readings)
        | _whole_run_variables(grid, readings)
    )
    of_devices, coordinates = device_variables(models, readings)
    variables |= of_devices
    if not any(model.kind == frame.KIND for model in models):
        return variables, coordinates
    times = np.stack([variables[f"{event}_time_s"][1] for event in EVENT_NAMES], axis=1)
    members, of_members = member_variables(
        models, variables["spring_rated_deformation"][1], times, ("record",)
    )
    members["hinge_time_s"] = ("record", "spring"), np.fmin(times[:, 1], times[:, 2]), {"units": "s"}
    return variables | _mechanism_variables(models, grid) | members, coordinates | of_members


def _peaks(readings: Readings, group: str) -> Floats:
    """Also of a group that only the other direction has: without dampers, all the shear is the springs'."""
    if group in readings.structure.observers:
        return readings.peak(group)
    if group == "total_shear" and "damper" not in readings.structure.observers:
        return readings.peak("shear")
    return readings.peak("drift") * (np.nan if group == "total_shear" else 0.0)


def storey_variables(models: Sequence[Model], grid: Grid, readings: Sequence[Readings]) -> dict[str, Any]:
    dims, first = ("direction", "record", "storey"), models[0]
    variables: dict[str, Any] = {}
    for group, (name, unit, size) in results.STOREY_QUANTITIES.items():
        if any(group in model.structure.observers for model in models):
            variables[name] = (
                dims,
                np.array([_peaks(each, group) for each in readings]) / size,
                {"units": unit},
            )
    residual = [
        [each.residual_displacement for each in row] @ model.rows_of("drift").T
        for model, row in zip(models, grid, strict=True)
    ]
    ductility = [
        results.storey_ductility(model, each.rated_deformation)
        for model, each in zip(models, readings, strict=True)
    ]
    return variables | {
        "drift_angle": (dims, variables["drift_m"][1] / first.drift_heights, {"units": "rad"}),
        "shear_coefficient": (dims, variables["shear_kN"][1] * KILO / first.carried_weights),
        "ductility": (dims, ductility),
        "residual_drift_m": (dims, residual, {"units": "m"}),
    }


def _spring_variables(models: Sequence[Model], readings: Sequence[Readings]) -> dict[str, Any]:
    deformations = [each.rated_deformation for each in readings]
    ductility = [
        results.ductilities(*pair, from_yield=False) for pair in zip(models, deformations, strict=True)
    ]
    dims, times = ("record", "spring"), np.concatenate([each.event_times for each in readings], axis=-1)
    times[np.isinf(times)] = np.nan
    return {
        "spring_deformation": (
            dims,
            np.hstack([each.peak_deformation for each in readings]),
            results.SPRING_DEFORMATION,
        ),
        "spring_rated_deformation": (dims, np.hstack(deformations), results.SPRING_DEFORMATION),
        "spring_force": (
            dims,
            np.hstack([each.peak_force for each in readings]) / KILO,
            results.SPRING_FORCE,
        ),
        "spring_ductility": (dims, np.hstack(ductility)),
        "spring_work_kJ": (dims, np.hstack([each.work for each in readings]) / KILO, {"units": "kJ"}),
    } | {f"{event}_time_s": (dims, times[:, row], {"units": "s"}) for row, event in enumerate(EVENT_NAMES)}


def _mechanism_variables(models: Sequence[Model], grid: Grid) -> dict[str, Any]:
    """The first mechanism that the hinges of each run would make if they all turned at once."""
    found = []
    for model, row in zip(models, grid, strict=True):
        finder = MechanismFinder(model)
        found.append([finder.first(*each.event_times[1:]) for each in row])
    kinds = [
        ["" if outcome.status == "not-converged" else each.kind for each, outcome in zip(*pair, strict=True)]
        for pair in zip(found, grid, strict=True)
    ]
    storeys = np.array([[each.storeys for each in row] for row in found], dtype=np.int8)
    return {
        "mechanism": (("direction", "record"), results.words(kinds)),
        "in_mechanism": (("direction", "record", "storey"), storeys),
    }


def _whole_run_variables(grid: Grid, readings: Sequence[Readings]) -> dict[str, Any]:
    dims = "direction", "record"
    energies = {
        f"{name}_energy_kJ": (
            dims,
            [each.energies.get(name, 0 * each.energy_error) / KILO for each in readings],
            {"units": "kJ"},
        )
        for name in max((each.energies for each in readings), key=len)
    }
    steps = [[each.run.sample_dt / each.run.substeps for each in row] for row in grid]
    return energies | {
        "status": (dims, results.words([[each.status for each in row] for row in grid])),
        "end_time_s": (dims, [[each.end_time for each in row] for row in grid], {"units": "s"}),
        "substeps": (dims, [[each.run.substeps for each in row] for row in grid]),
        "step_s": (dims, steps, {"units": "s"}),
        "energy_error": (dims, [each.energy_error for each in readings]),
    }


def half_step_variables(
    outcomes: Sequence[Outcome], finer: Sequence[Outcome], directions: int
) -> dict[str, Any]:
    """The largest relative change of a storey's peak. Peaks at a collapse say nothing of the step."""
    changes = peak_changes(outcomes, finer)
    columns = {
        "step_change": changes[:, 0],
        "acceleration_step_change": changes[:, 1],
        "half_step_status": results.words([each.status for each in finer]),
    }
    return {
        name: (("direction", "record"), values.reshape(directions, -1)) for name, values in columns.items()
    }


def history_dataset(model: Model, outcome: Outcome) -> xr.Dataset:
    assert outcome.history is not None
    observers, deformation, force, energies = outcome.history
    structure, run = model.structure, outcome.run
    variables: dict[str, Any] = {
        name: (("time_s", "storey"), observers[:, structure.group(group)] / size, {"units": unit})
        for group, (name, unit, size) in results.STOREY_QUANTITIES.items()
        if group in structure.observers
    }
    ground = run.scale * run.ground.reshape(len(run.ground), -1)[: len(observers), 0]
    variables |= {
        "ground_acceleration_m_s2": ("time_s", ground, {"units": "m/s2"}),
        "spring_deformation": (("time_s", "spring"), deformation, results.SPRING_DEFORMATION),
        "spring_force": (("time_s", "spring"), force / KILO, results.SPRING_FORCE),
    } | {f"{name}_energy_kJ": ("time_s", values / KILO, {"units": "kJ"}) for name, values in energies.items()}
    of_devices, coordinates = device_histories(model, observers)
    variables |= of_devices
    coordinates["time_s"] = "time_s", np.arange(len(observers)) * run.sample_dt, {"units": "s"}
    attributes = {"direction": model.direction, "dt_s": run.sample_dt, "status": outcome.status}
    return xr.Dataset(
        variables,
        coordinates | results.storey_coordinates(model) | results.spring_coordinates([model]),
        results.model_attributes("response-history", model) | attributes,
    )
