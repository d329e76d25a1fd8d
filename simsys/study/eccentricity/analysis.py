"""Edge drift against the eccentricity ratio Re, with and without the strength that Fe adds."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr

from simsys import __version__
from simsys.analysis.mdof.time_history import time_history
from simsys.analysis.suite import Records, as_suite, suite_coordinates
from simsys.building.building import AXES, Axis, Building
from simsys.design.twist import with_plan
from simsys.errors import InputError
from simsys.formulas import regularity
from simsys.modelling.floor_plans import StoreyPlans
from simsys.models.rigid_floors import rigid_floor_model

STRENGTHS = ("as-given", "times-fe")
_KEPT = ("drift_m", "edge_drift_m", "edge_drift_angle", "twist_rad", "static_edge_ratio", "status")


def with_eccentricity(building: Building, direction: Axis, ratio: float) -> Building:
    """Each storey's mass moved across the load, toward growing coordinates, until its Re is `ratio`."""
    storey_plans, side, storeys = StoreyPlans.of(building), AXES.index(direction), []
    for storey, plan in zip(building.storey, storey_plans.storeys, strict=True):
        centre = plan.centre_of_rigidity[1 - side] + ratio * plan.elastic_radius[side]
        storeys.append(storey.replace(**{f"centre_of_mass_{AXES[1 - side]}_m": centre}))
    return building.replace(storey=storeys)


def sweep_eccentricity(
    building: Building,
    records: Records,
    ratios: Sequence[float],
    *,
    direction: Axis = "y",
    substeps: int | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """Peaks by Re, strength, record and storey. Re = 0 is always among them.

    `edge_ratio` is the largest edge drift angle of any storey over that at Re = 0; NaN unless both runs ended
    `ok`. Under `times-fe` every strength is Fe times the given one, at the same stiffness.
    """
    if not all(0 <= ratio <= 1 for ratio in ratios):
        raise InputError(
            "an eccentricity ratio lies between 0 and 1. Give such values.",
            "偏心率は 0 以上 1 以下の値とすること。",
        )
    building, suite = building.replace(model="rigid-floors"), as_suite(records)
    swept, parts = sorted({0.0, *map(float, ratios)}), []
    for ratio in swept:
        storey_plans, fe = StoreyPlans.of(with_eccentricity(building, direction, ratio)), regularity.fe(ratio)
        model, found = rigid_floor_model(building, direction, storey_plans.floors), {}
        for factor in {1.0, fe}:
            peaks = time_history(
                [model.with_strength(factor)], suite, substeps=substeps, threads=threads
            ).peaks
            found[factor] = (
                with_plan(peaks, storey_plans)[list(_KEPT)].isel(direction=0).reset_coords(drop=True)
            )
        parts.append(xr.concat([found[1.0], found[fe]], pd.Index(STRENGTHS, name="strength", dtype=object)))
    result = xr.concat(parts, pd.Index(swept, name="eccentricity_ratio"))
    if any(storey.label for storey in building.storey):
        result.coords["storey_label"] = "storey", np.array(building.storey_labels, dtype=object)
    largest = result["edge_drift_angle"].max("storey").where(result["status"] == "ok")
    result["edge_ratio"] = largest / largest.isel(eccentricity_ratio=0, drop=True)
    result["fe"] = "eccentricity_ratio", np.array([regularity.fe(ratio) for ratio in swept])
    attributes = {"kind": "eccentricity", "building": building.name, "direction": direction}
    return result.assign_coords(suite_coordinates(suite)).assign_attrs(attributes, simsys_version=__version__)
