"""Each storey's skeleton, and where the peak of each run lies on it."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from hysteresis import Spring
from simsys.analysis.datasets import dataset
from simsys.analysis.mdof.model_results import words
from simsys.models.structure import Floats, Model
from simsys.units import KILO

MARGIN = 1.15  # the curves go this far past the largest peak


def parallel_springs(model: Model) -> list[list[int]]:
    """Each storey's springs, if they share one deformation. In a frame they do not, and there are none."""
    storeys: list[list[int]] = [[] for _ in model.heights]
    for place, label in enumerate(model.labels):
        if label.rates_storey or (label.measure == "force" and not label.details):
            storeys[label.storey - 1].append(place)
    rows = model.structure.kinematics
    return [
        own if all(rows[i] == rows[own[0]] and model.labels[i].measure == "force" for i in own) else []
        for own in storeys
    ]


def spring_corners(spring: Spring) -> list[float]:
    corners = [spring.skeleton.dc, spring.skeleton.dy]
    if spring.failure:
        start, force, slope, residual = spring.falling_branch
        corners += [start, start + (force - residual) / slope]
    return corners


def skeleton_curves(models: Sequence[Model], peak_deformations: Sequence[Floats]) -> xr.Dataset:
    """The summed skeleton of each storey's springs against their deformation. NaN where there is none."""
    groups = [parallel_springs(model) for model in models]
    points = 2 + 4 * max(len(own) for storeys in groups for own in storeys)
    curves = np.full((2, len(models), len(groups[0]), points), np.nan)
    marks = np.full((2, len(models), len(peak_deformations[0]), len(groups[0])), np.nan)
    for direction, (model, peak_deformation, storeys) in enumerate(
        zip(models, peak_deformations, groups, strict=True)
    ):
        end = MARGIN * np.nanmax(peak_deformation[:, [own[0] for own in storeys if own]], initial=0.0)
        for storey, own in enumerate(storeys):
            if not own:
                continue
            springs = [model.structure.springs[place] for place in own]
            corners = [corner for spring in springs for corner in spring_corners(spring)]
            along = np.minimum(np.sort([0.0, *corners, *[end] * (points - 1 - len(corners))]), end)
            deformation = np.append(along, peak_deformation[:, own[0]])
            both = np.array([deformation, sum(spring.backbone(deformation) for spring in springs) / KILO])
            curves[:, direction, storey], marks[:, direction, :, storey] = both[:, :points], both[:, points:]
    curve, mark = ("direction", "storey", "point"), ("direction", "record", "storey")
    return dataset(
        {
            "deformation_m": (curve, curves[0], {"units": "m"}),
            "shear_kN": (curve, curves[1], {"units": "kN"}),
            "peak_deformation_m": (mark, marks[0], {"units": "m"}),
            "peak_shear_kN": (mark, marks[1], {"units": "kN"}),
        },
        {"direction": words([model.direction for model in models])},
        {"kind": "storey-skeletons"},
    )
