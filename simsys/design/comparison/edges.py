"""The drift at the edges of twisting floors, against the eccentricity ratio Re (偏心率) and its factor Fe."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import xarray as xr

from simsys.analysis.mdof.damping import rayleigh_frequencies
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.runner import Runner
from simsys.building.building import AXES, Building
from simsys.checks.check import StaticCheck
from simsys.design.assessment.level import Level
from simsys.design.comparison.shaking import shake_levels
from simsys.design.twist import with_plan
from simsys.modelling.choice import ModelChoice, kind_of, models_of
from simsys.modelling.floor_plans import StoreyPlans
from simsys.models import rigid_floors
from simsys.models.structure import Model


def _modelled_as(building: Building, kind: str, own: Model) -> Model:
    """With the damping of `own`. The second mode of rigid floors is not that of a lumped model."""
    damping = building.damping and building.damping.without("modes")
    (model,) = models_of(building.replace(model=kind, damping=damping), own.direction)
    return replace(model, rayleigh_frequencies=rayleigh_frequencies(own))


def untwisted(static: StaticCheck, model: Model) -> Model:
    """The model whose strength the static checks mean: their floors do not twist."""
    if model.kind != rigid_floors.KIND:
        return model
    return _modelled_as(static.building, "lumped", model)


def _has_plan(building: Building, static: StaticCheck) -> bool:
    """Listed members make one only if both directions have strengths, and no springs of their own."""
    if building.has_devices:  # a damper has no place in plan
        return False
    if kind_of(building, "x") is ModelChoice.RIGID_FLOORS or building.plan.member:
        return True
    assessed = set(static.members["direction"]) if len(static.members) else set()
    is_placed = len(static.plans) == (~static.storeys["penthouse"]).sum() // len(AXES) and assessed == set(
        AXES
    )
    return is_placed and not (building.spring_directions or building.frame)


def edge_table(
    building: Building,
    static: StaticCheck,
    models: Sequence[Model],
    level: Level,
    peaks: xr.Dataset,
    runner: Runner,
) -> pd.DataFrame | None:
    """The building on rigid floors beside its lumped model. None without a plan.

    `peaks` are those of the building's own `models`. Drift angles are the largest over the records, and
    `edge_ratio` is the mean, over those that end `ok`, of the edge's drift over the lumped model's.
    If a run did not converge there is no largest. `collapses` counts the records that bring down either.
    """
    if not _has_plan(building, static):
        return None
    own = kind_of(building, "x")

    def shaken_as(model: str) -> xr.Dataset:
        undamped = building.without("damping")  # its modes may be more than a lumped model has
        if all(kind_of(undamped.replace(model=model), axis) is own for axis in AXES):
            return peaks
        shaken = [DynamicModel.of(_modelled_as(building, model, each)) for each in models]
        return shake_levels(shaken, [level], runner)[0].peaks

    plain, twisted = shaken_as("lumped"), with_plan(shaken_as("rigid-floors"), StoreyPlans.of(building))
    is_sound = (plain["status"] == "ok") & (twisted["status"] == "ok")
    columns = {
        "eccentricity_ratio": twisted["eccentricity_ratio"],
        "fe": twisted["fe"],
        "static_edge_ratio": twisted["static_edge_ratio"],
        "edge_ratio": (twisted["edge_drift_m"] / plain["drift_m"]).where(is_sound).mean("record"),
        "untwisted_drift_angle": plain["drift_angle"].max("record", skipna=False),
        "edge_drift_angle": twisted["edge_drift_angle"].max("record", skipna=False),
        "collapses": ((plain["status"] == "collapsed") | (twisted["status"] == "collapsed")).sum("record"),
    }
    bare = {name: column.reset_coords(drop=True) for name, column in columns.items()}
    rows = xr.Dataset(bare).to_dataframe(["direction", "storey"]).reset_index()
    rows.insert(1, "level", level.name)
    return rows.assign(drift_angle_limit=level.criteria.drift_angles[rows["storey"] - 1])
