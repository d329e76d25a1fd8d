"""The drift at the edges of twisting floors, against the eccentricity ratio Re (偏心率) and its factor Fe."""

from collections.abc import Sequence

import pandas as pd
import xarray as xr

from simsys.analysis.dynamic_model import DynamicModel
from simsys.design.comparison.levels import Level
from simsys.design.comparison.shaking import Shaker, shake_levels
from simsys.design.dynamics import models_of
from simsys.design.twist import with_plan
from simsys.models import rigid_floors
from simsys.models.building import AXES, Building
from simsys.models.structure import Model
from simsys.static.check import StaticCheck
from simsys.static.floor_plans import PlanSurvey
from simsys.static.frames.source import frame_directions


def untwisted(static: StaticCheck, model: Model) -> Model:
    """The model whose strength the static checks mean: their floors do not twist."""
    if model.kind != rigid_floors.KIND:
        return model
    return models_of(static.building.replace(model="lumped"), model.direction)[0]


def _has_plan(building: Building, static: StaticCheck) -> bool:
    """Listed members make one only if both directions have strengths, and no springs of their own."""
    if building.has_rigid_floors or building.plan.member:
        return True
    assessed = set(static.members["direction"]) if len(static.members) else set()
    is_placed = len(static.plans) == len(building.storey) and assessed == set(AXES)
    return is_placed and not (building.spring_directions or building.frame)


def edge_table(
    building: Building, static: StaticCheck, level: Level, peaks: xr.Dataset, shaker: Shaker
) -> pd.DataFrame | None:
    """The building on rigid floors beside its lumped model. None without a plan.

    `peaks` are those of the building's own model. Drift angles are the largest over the records, and
    `edge_ratio` is the mean, over those that end `ok`, of the edge's drift over the lumped model's.
    """
    if not _has_plan(building, static):
        return None
    directions: Sequence[str] = list(peaks["direction"].values)
    own = "rigid-floors" if building.has_rigid_floors else "frame" if frame_directions(building) else "lumped"

    def shaken_as(model: str) -> xr.Dataset:
        if model == own:
            return peaks
        models = [each for each in models_of(building.replace(model=model)) if each.direction in directions]
        return shake_levels([DynamicModel.of(each) for each in models], [level], shaker)[0][level.name]

    plain, twisted = shaken_as("lumped"), with_plan(shaken_as("rigid-floors"), PlanSurvey.of(building))
    is_sound = (plain["status"] == "ok") & (twisted["status"] == "ok")
    columns = {
        "eccentricity_ratio": twisted["eccentricity_ratio"],
        "fe": twisted["fe"],
        "static_edge_ratio": twisted["static_edge_ratio"],
        "edge_ratio": (twisted["edge_drift_m"] / plain["drift_m"]).where(is_sound).mean("record"),
        "untwisted_drift_angle": plain["drift_angle"].max("record"),
        "edge_drift_angle": twisted["edge_drift_angle"].max("record"),
    }
    bare = {name: column.reset_coords(drop=True) for name, column in columns.items()}
    rows = xr.Dataset(bare).to_dataframe(["direction", "storey"]).reset_index()
    rows.insert(1, "level", level.name)
    return rows.assign(drift_angle_limit=level.drift_angle)
