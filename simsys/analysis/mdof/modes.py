"""Natural modes."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from scipy.linalg import LinAlgError, eigh

from simsys.analysis.datasets import dataset
from simsys.analysis.mdof.model_results import direction_coordinates, model_attributes, storey_coordinates
from simsys.errors import InputError
from simsys.language import Text
from simsys.models import rigid_floors
from simsys.models.structure import Floats, Model, Structure
from simsys.units import KILO

_NO_MASS = 1e-14  # a mode's 1/w^2 over that of the first, below which it belongs to massless freedoms


class Modes(NamedTuple):
    """From the longest period down. Shapes are columns of unit modal mass."""

    frequencies: Floats  # rad/s
    shapes: Floats

    @property
    def periods(self) -> Floats:
        return 2 * np.pi / self.frequencies


def solve_modes(mass: Floats, stiffness: Floats) -> Modes:
    """Solved as M x = K x / w^2, because M may be singular and K is not."""
    scale = 1 / np.sqrt(abs(np.diag(stiffness)))
    flexibilities, shapes = eigh(mass * np.outer(scale, scale), stiffness * np.outer(scale, scale))
    kept = np.flatnonzero(flexibilities > _NO_MASS * flexibilities[-1])[::-1]
    frequencies = 1 / np.sqrt(flexibilities[kept])
    return Modes(frequencies, scale[:, None] * shapes[:, kept] * frequencies)


def natural_modes(model: Model) -> Modes:
    """At the initial stiffness, with the soil springs and P-delta."""
    structure = model.structure
    mass, stiffness = structure.moving_mass, structure.elastic_stiffness + structure.geometric
    try:
        return solve_modes(mass, stiffness)
    except (LinAlgError, ValueError):
        cause = (
            Text("buckles under its own weight", "自重で座屈する")
            if structure.has_p_delta
            else Text("is a mechanism", "不安定構造である")
        )
        raise InputError(
            f"{model.name} {cause} along {model.direction}. Check the stiffnesses, weights and their units.",
            f"{model.name} は {model.direction} 方向に{cause.ja}。剛性、重量とその単位を確認すること。",
        ) from None


def participation(structure: Structure, modes: Modes) -> tuple[Floats, Floats]:
    """(mode, component): the participation factors, and the effective masses over the whole mass."""
    inertia = structure.mass @ structure.influence
    factors = modes.shapes.T @ inertia
    return factors, factors**2 / (inertia * structure.influence).sum(axis=0)


def first_along(kind: str, mass_shares: Floats) -> int:
    """The place of a model's first mode. On rigid floors that is the first to take a tenth of the mass."""
    return int((mass_shares >= 0.1).argmax()) if kind == rigid_floors.KIND else 0


def modes_dataset(
    models: Sequence[Model], found: Sequence[Modes], more: Mapping[str, Any] | None = None
) -> xr.Dataset:
    """Periods, shapes and effective masses for ground motion along each model's direction.

    A shape is 1 at the floor that moves most, and `participation` (刺激係数) is for that scaling.
    A direction that has fewer modes than the other ends in NaN. `more` are further variables.
    """
    count, storeys = max(len(modes.frequencies) for modes in found), len(models[0].heights)
    columns, shapes = np.full((4, len(models), count), np.nan), np.full((len(models), count, storeys), np.nan)
    for direction, (model, modes) in enumerate(zip(models, found, strict=True)):
        factors, shares = (values[:, 0] for values in participation(model.structure, modes))
        floors = (model.rows_of("displacement") @ modes.shapes).T
        floors[abs(floors).max(axis=1) < 1e-9 * abs(floors).max()] = 0.0  # modes across the direction
        largest = floors[np.arange(len(floors)), abs(floors).argmax(axis=1)]
        columns[:, direction, : len(floors)] = modes.periods, factors * largest, factors**2 / KILO, shares
        shapes[direction, : len(floors)] = floors / np.where(largest == 0, 1.0, largest)[:, None]
    dims = "direction", "mode"
    return dataset(
        {
            "period_s": (dims, columns[0], {"units": "s"}),
            "participation": (dims, columns[1]),
            "effective_mass_t": (dims, columns[2], {"units": "t"}),
            "effective_mass_ratio": (dims, columns[3]),
            "mode_shape": ((*dims, "storey"), shapes),
            **(more or {}),
        },
        {"mode": np.arange(1, count + 1)} | direction_coordinates(models) | storey_coordinates(models[0]),
        model_attributes("modes", models[0]),
    )
