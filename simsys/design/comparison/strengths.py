"""A building's flexural strength CB and shear strength CS, as base shear coefficients under the Ai shape."""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from hysteresis import Spring
from simsys.analysis.mdof.pushover import pushover
from simsys.analysis.mdof.storey_yield import negligible_springs
from simsys.building.building import Building
from simsys.checks.check import StaticCheck
from simsys.design.comparison.edges import untwisted
from simsys.formulas import loading
from simsys.models import frame
from simsys.models.structure import Model
from simsys.units import KILO
from simsys.wpc.diagnosis import SeismicIndex

_LAST_DRIFT_ANGLE = 0.1


class Strengths(NamedTuple):
    """NaN where the building file has no data. `cs` is the ultimate shear strength, not that at cracking."""

    cb: float
    cs: float
    cs_cracking: float
    basis: Literal["members", "wpc-walls", "springs"]


def is_shear_spring(spring: Spring) -> bool:
    """Whether it stands for shear: it is origin-oriented, or it fails."""
    return spring.rule.startswith("origin-oriented") or spring.failure is not None


def _weakest(building: Building, storey_strengths_kN: pd.Series) -> float:
    """The base shear coefficient at which the first storey reaches its strength."""
    return float((storey_strengths_kN.to_numpy(float) * KILO / loading.ai_shears(building)).min())


def _of_members(static: StaticCheck, direction: str) -> Strengths | None:
    rows = static.storeys[static.storeys["direction"] == direction]
    if not (rows[["flexural_strength_kN", "shear_strength_kN"]] > 0).all(axis=None):
        return None
    members = static.members[(static.members["direction"] == direction) & (static.members["kind"] != "beam")]
    cracking = members.groupby(["storey", "sense"])["qc_kN"].sum().groupby("storey").min()
    sums = rows["flexural_strength_kN"], rows["shear_strength_kN"], cracking
    cb, cs, cs_cracking = (_weakest(static.building, each) for each in sums)
    return Strengths(cb, cs, cs_cracking, "members")


def _of_wpc_walls(index: SeismicIndex, direction: str) -> Strengths | None:
    rows = index.diagnosis[(index.diagnosis["level"] == 2) & (index.diagnosis["direction"] == direction)]
    if rows["sense"].isna().any():
        return None
    walls = index.second_level_walls.merge(rows[["direction", "storey", "sense"]])
    each = walls["qmu_kN"], walls[["qsu_kN", "qhu_kN"]].min(axis=1)
    cb, cs = (_weakest(index.building, (q * walls["count"]).groupby(walls["storey"]).sum()) for q in each)
    return Strengths(cb, cs, np.nan, "wpc-walls") if cb > 0 and cs > 0 else None


def _pushed(building: Building, model: Model, yielding: np.ndarray) -> xr.Dataset:
    """The pushover in which only these springs give way."""
    springs = tuple(
        spring if spring.rule != "elastic" and gives_way else Spring("elastic", stiffness=spring.stiffness)
        for spring, gives_way in zip(model.structure.springs, yielding, strict=True)
    )
    return pushover(
        replace(model, structure=model.structure.replace(springs=springs)),
        forces=loading.floor_forces(loading.ai_shears(building)),
        drift_angle=building.static.capacity_drift_angle,
        until=_LAST_DRIFT_ANGLE,
    )


def _of_springs(building: Building, model: Model) -> Strengths:
    """A storey with a shear spring gives a CS, and any other a CB. None gives both.

    A frame has springs for each: its hinges give CB, and its shear springs CS.
    """
    counts = ~negligible_springs(model)
    in_shear = np.array([is_shear_spring(spring) for spring in model.structure.springs]) & counts
    storeys = np.array([label.storey for label in model.labels])
    rated = np.array([label.rates_storey for label in model.labels]) & counts
    for_cs = np.isin(storeys, storeys[in_shear]) & rated
    if model.kind == frame.KIND:
        for_cs = in_shear = np.array([label.measure == "force" for label in model.labels])

    def first(path: xr.Dataset, kinds: list[str], springs: np.ndarray, earliest: int = 0) -> float:
        counts = np.isin(path["event_kind"].values, kinds) & springs[path["event_spring"].values]
        if not counts.any():
            return np.nan
        step = max(earliest, path["event_step"].values[counts].min())
        return float(path["base_shear_kN"].values[: step + 1].max() * KILO / model.weights.sum())

    cb = cs = cs_cracking = np.nan
    if (rated & ~for_cs).any():
        path = _pushed(building, model, ~for_cs)
        cb = first(path, ["yield"], rated, path.attrs["capacity_step"])
    if for_cs.any():
        path = _pushed(building, model, for_cs | ~rated)
        cs, cs_cracking = first(path, ["yield", "failure"], in_shear), first(path, ["cracking"], in_shear)
    return Strengths(cb, cs, cs_cracking, "springs")


def strengths(static: StaticCheck, index: SeismicIndex | None, model: Model) -> Strengths:
    """From the listed members, or else the WPC walls, or else the model's springs."""
    return (
        _of_members(static, model.direction)
        or (_of_wpc_walls(index, model.direction) if index else None)
        or _of_springs(static.building, untwisted(static, model))
    )
