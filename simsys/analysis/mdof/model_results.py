"""What the results of every analysis of a `Model` have in common: names, units and coordinates."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from simsys import __version__
from simsys.analysis.mdof.storey_yield import storey_ductility as storey_ductility
from simsys.models.structure import Floats, Model, SpringLabel
from simsys.units import KILO

# For each group of observers: its variable, the unit, and that unit in SI.
STOREY_QUANTITIES = {
    "displacement": ("displacement_m", "m", 1.0),
    "drift": ("drift_m", "m", 1.0),
    "shear": ("shear_kN", "kN", KILO),
    "overturning": ("overturning_kNm", "kN m", KILO),
    "acceleration": ("acceleration_m_s2", "m/s2", 1.0),
    "damper": ("damper_force_kN", "kN", KILO),
    "total_shear": ("total_shear_kN", "kN", KILO),
    "low_edge": ("low_edge_drift_m", "m", 1.0),
    "high_edge": ("high_edge_drift_m", "m", 1.0),
    "cross_drift": ("cross_drift_m", "m", 1.0),
    "twist": ("twist_rad", "rad", 1.0),
    "cross_acceleration": ("cross_acceleration_m_s2", "m/s2", 1.0),
    "twist_acceleration": ("twist_acceleration_rad_s2", "rad/s2", 1.0),
}
# A spring's unit follows its `spring_measure`, force or moment.
SPRING_DEFORMATION, SPRING_FORCE = {"units": "m or rad"}, {"units": "kN or kN m"}


def words(values: Any) -> np.ndarray:
    return np.array(values, dtype=object)


def storey_coordinates(model: Model) -> dict[str, Any]:
    return {
        "storey": np.arange(1, len(model.heights) + 1),
        "height_m": ("storey", model.heights, {"units": "m"}),
        "weight_kN": ("storey", model.weights / KILO, {"units": "kN"}),
    }


def _detail_coordinates(labels: Sequence[SpringLabel]) -> dict[str, Any]:
    """What frames and plans know of their springs' members and places; empty or NaN for other springs."""
    details = [label.details or {} for label in labels]
    samples = {key: value for each in details for key, value in each.items()}
    return {
        f"spring_{key}": ("spring", words([each.get(key, "") for each in details]))
        if isinstance(sample, str)
        else ("spring", [each.get(key, np.nan) for each in details], {"units": "m"})
        for key, sample in samples.items()
    }


def spring_coordinates(models: Sequence[Model]) -> dict[str, Any]:
    """The springs of all the models, one after another."""
    labels = [label for model in models for label in model.labels]
    springs = [spring for model in models for spring in model.structure.springs]
    return (
        _detail_coordinates(labels)
        | {
            "spring_direction": (
                "spring",
                words([model.direction for model in models for _ in model.labels]),
            ),
            "spring_storey": ("spring", np.array([label.storey for label in labels], dtype=int)),
            "spring_name": ("spring", words([label.name for label in labels])),
            "spring_measure": ("spring", words([label.measure for label in labels])),
            "spring_rule": ("spring", words([spring.rule for spring in springs])),
        }
        | {
            f"spring_{name}": ("spring", np.where(np.isfinite(values), values, np.nan) / size, unit)
            for name, values, size, unit in (
                ("stiffness", [spring.stiffness for spring in springs], KILO, {"units": "kN/m or kN m/rad"}),
                ("cracking_force", [spring.skeleton.qc for spring in springs], KILO, SPRING_FORCE),
                ("yield_force", [spring.skeleton.qy for spring in springs], KILO, SPRING_FORCE),
                ("yield_deformation", [spring.skeleton.dy for spring in springs], 1.0, SPRING_DEFORMATION),
                (
                    "failure_deformation",
                    [spring.falling_branch[0] for spring in springs],
                    1.0,
                    SPRING_DEFORMATION,
                ),
            )
        }
    )


def model_attributes(kind: str, model: Model) -> dict[str, Any]:
    limits = {f"limit_{name}": value for name, value in model.limits if name != "storey" and value}
    own = {"kind": kind, "building": model.name, "p_delta": int(model.structure.has_p_delta)}
    if model.isolation:
        own["isolation_storey"] = model.isolation.storey
    if model.structure.dampers:
        own["dampers"] = len(model.structure.dampers)
    return own | limits | {"simsys_version": __version__}


def direction_coordinates(models: Sequence[Model]) -> dict[str, Any]:
    return {
        "direction": words([model.direction for model in models]),
        "model": ("direction", words([model.kind for model in models])),
        "base": ("direction", words([model.base for model in models])),
    }


def ductilities(model: Model, peak_deformation: Floats, *, from_yield: bool) -> Floats:
    """Each spring's deformation over that at yield, or at its rule's reference corner. NaN if it has none."""
    springs = model.structure.springs
    corners = np.array([each.skeleton.dy if from_yield else each.reference_displacement for each in springs])
    return peak_deformation / np.where(np.isfinite(corners), corners, np.nan)
