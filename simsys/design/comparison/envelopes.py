"""Each storey's dynamic forces and deformations beside the static ones.

An envelope is the largest over the records. If a run did not converge there is none, since leaving that run
out would flatter it.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
import xarray as xr

from simsys.checks.check import StaticCheck
from simsys.design.assessment.level import Level
from simsys.formulas.loading import carried


def _cases(
    static: StaticCheck, levels: Sequence[Level], peaks: Mapping[str, xr.Dataset]
) -> Iterator[tuple[Level, xr.Dataset, pd.DataFrame, dict[str, object]]]:
    for direction in peaks[levels[0].name]["direction"].values:
        rows = static.storeys[static.storeys["direction"] == direction].reset_index(drop=True)
        for level in levels:
            place = {"direction": direction, "level": level.name, "storey": rows["storey"]}
            yield level, peaks[level.name].sel(direction=direction), rows, place


def _envelope(peaks: xr.Dataset, name: str) -> np.ndarray:
    return peaks[name].max("record", skipna=False).values


def force_table(
    static: StaticCheck, levels: Sequence[Level], peaks: Mapping[str, xr.Dataset]
) -> pd.DataFrame:
    """`dynamic_ai` is the mean over the records of a storey's peak shear coefficient over storey 1's."""
    parts = []
    for _, own, rows, place in _cases(static, levels, peaks):
        shear, coefficients = _envelope(own, "shear_kN"), own["shear_coefficient"]
        columns = {
            "shear_kN": shear,
            "static_shear_kN": rows["shear_kN"],
            "shear_over_static": shear / rows["shear_kN"],
            "qun_kN": rows["qun_kN"],
            "qu_kN": rows["qu_kN"],
            "dynamic_ai": (coefficients / coefficients.sel(storey=1)).mean("record", skipna=False).values,
            "ai": rows["ai"],
            "overturning_kNm": _envelope(own, "overturning_kNm"),
        }
        for name, source in (("static", "shear_kN"), ("qun", "qun_kN"), ("qu", "qu_kN")):
            columns[f"{name}_overturning_kNm"] = carried(rows[source] * rows["height_m"])
        parts.append(pd.DataFrame(place | columns))
    return pd.concat(parts, ignore_index=True)


def drift_table(
    static: StaticCheck, levels: Sequence[Level], peaks: Mapping[str, xr.Dataset], estimates: pd.DataFrame
) -> pd.DataFrame:
    """`collapses` counts the records whose peaks are only those up to a collapse."""
    parts = []
    for level, own, rows, place in _cases(static, levels, peaks):
        motion = "rare" if level.is_service else "very-rare"
        estimated = estimates[
            (estimates["direction"] == place["direction"]) & (estimates["motion"] == motion)
        ]
        columns = {
            "drift_angle": _envelope(own, "drift_angle"),
            "drift_angle_limit": level.criteria.drift_angles,
            "static_drift_angle": rows["drift_angle"],
            "estimated_drift_angle": estimated["drift_angle"].to_numpy(),
            "ductility": _envelope(own, "ductility"),
            "ductility_limit": level.criteria.ductilities,
            "collapses": int((own["status"] == "collapsed").sum()),
        }
        parts.append(pd.DataFrame(place | columns))
    return pd.concat(parts, ignore_index=True)
