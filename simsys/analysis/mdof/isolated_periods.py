"""The periods of an isolated building: fixed, and with its isolators at a displacement."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from simsys.analysis.mdof.damping import fixed_base_period
from simsys.analysis.mdof.modes import solve_modes
from simsys.models.structure import Model, outer_sum


def isolated_period(model: Model, displacement: float | None) -> float:
    """The first, in s, with each isolator at its secant stiffness to `displacement` (等価周期)."""
    assert model.isolation is not None
    if not (displacement and displacement > 0):
        return np.nan
    structure = model.structure
    changes = [
        (float(spring.backbone(displacement)) / displacement - spring.stiffness, row)
        for spring, row, label in zip(structure.springs, structure.kinematics, model.labels, strict=True)
        if label.storey == model.isolation.storey
    ]
    stiffness = structure.elastic_stiffness + structure.geometric + outer_sum(changes, structure.size)
    try:
        return float(solve_modes(structure.moving_mass, stiffness).periods[0])
    except (np.linalg.LinAlgError, ValueError):  # P-delta has used up the stiffness
        return np.nan


def period_variables(models: Sequence[Model]) -> dict[str, Any]:
    """What isolation adds to the modes, by direction."""
    if (isolation := models[0].isolation) is None:
        return {}
    stated, seconds = isolation.displacement, {"units": "s"}
    return {
        "fixed_base_period_s": ("direction", [fixed_base_period(model) for model in models], seconds),
        "isolated_period_s": ("direction", [isolated_period(model, stated) for model in models], seconds),
        "isolator_displacement_m": ("direction", [stated or np.nan] * len(models), {"units": "m"}),
    }
