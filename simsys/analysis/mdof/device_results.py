"""Names what time histories leave of dampers and isolators."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from simsys.analysis.mdof.model_results import words
from simsys.analysis.mdof.outcome import Readings
from simsys.models.structure import Floats, Model
from simsys.units import KILO

# For each group of observers: its variable, the unit, and that unit in SI.
_QUANTITIES = {
    "device_force": ("device_force_kN", "kN", KILO),
    "device_stroke": ("device_stroke_m", "m", 1.0),
    "device_velocity": ("device_velocity_m_s", "m/s", 1.0),
}
Labelled = dict[str, Any]


def isolation_demand(model: Model, readings: Readings) -> tuple[Floats, Floats]:
    """The isolators' peak displacement in m, and the storey's shear coefficient with its dampers."""
    if model.isolation is None:
        return (nothing := np.nan * readings.peak("drift")[..., 0]), nothing
    index = model.isolation.storey - 1
    shear = readings.peak("total_shear" if "total_shear" in model.structure.observers else "shear")
    return readings.peak("drift")[..., index], shear[..., index] / model.carried_weights[index]


def _coordinates(models: Sequence[Model]) -> Labelled:
    directions = [model.direction for model in models for _ in model.structure.dampers]
    dampers = [damper for model in models for damper in model.structure.dampers]
    return {
        "device_direction": ("device", words(directions)),
        "device_storey": ("device", np.array([damper.storey for damper in dampers])),
        "device_name": ("device", words([damper.name for damper in dampers])),
        "device_kind": ("device", words([damper.kind for damper in dampers])),
    }


def _plastic_travel(model: Model, readings: Readings) -> tuple[Floats, Floats]:
    """Of each hysteretic damper: the energy it dissipated over its yield force, and that over dy."""
    k1, qy, dy = np.array(
        [
            (spring.stiffness, spring.skeleton.qy, spring.skeleton.dy) if label.is_damper else [np.nan] * 3
            for spring, label in zip(model.structure.springs, model.labels, strict=True)
        ]
    ).T
    dissipated = np.maximum(readings.work - readings.last_force**2 / (2 * k1), 0.0)
    travel = dissipated / qy * (readings.peak_deformation > dy)
    return travel, travel / dy


def device_variables(models: Sequence[Model], readings: Sequence[Readings]) -> tuple[Labelled, Labelled]:
    """The variables and coordinates that devices add to `Response.peaks`."""
    variables: Labelled = {}
    coordinates: Labelled = {}
    pairs = list(zip(models, readings, strict=True))
    if damped := [each for model, each in pairs if model.structure.dampers]:
        dims, coordinates = ("record", "device"), _coordinates(models)
        for group, (name, unit, size) in _QUANTITIES.items():
            variables[name] = dims, np.hstack([each.peak(group) for each in damped]) / size, {"units": unit}
        work = np.hstack([each.damper_work for each in damped])
        variables["device_energy_kJ"] = dims, work / KILO, {"units": "kJ"}
    if any(label.is_damper for model in models for label in model.labels):
        travel, ratio = map(np.hstack, zip(*(_plastic_travel(*pair) for pair in pairs), strict=True))
        variables["cumulative_plastic_deformation_m"] = ("record", "spring"), travel, {"units": "m"}
        variables["cumulative_plastic_ratio"] = ("record", "spring"), ratio
    if models[0].isolation:
        displacement, shear = zip(*(isolation_demand(*pair) for pair in pairs), strict=True)
        variables["isolator_displacement_m"] = ("direction", "record"), np.array(displacement), {"units": "m"}
        variables["isolation_shear_coefficient"] = ("direction", "record"), np.array(shear)
    return variables, coordinates


def device_histories(model: Model, observers: Floats) -> tuple[Labelled, Labelled]:
    """Likewise for one run's history, from its observers by sample."""
    structure, dims = model.structure, ("time_s", "device")
    if not structure.dampers:
        return {}, {}
    quantities = _QUANTITIES | {"device_work": ("device_energy_kJ", "kJ", KILO)}
    variables: Labelled = {
        name: (dims, observers[:, structure.group(group)] / size, {"units": unit})
        for group, (name, unit, size) in quantities.items()
    }
    variables["damper_energy_kJ"] = "time_s", variables["device_energy_kJ"][1].sum(axis=1), {"units": "kJ"}
    return variables, _coordinates([model])
