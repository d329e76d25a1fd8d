"""An IDA that was sliced or joined with xarray, made whole again."""

import numpy as np
import xarray as xr

from simsys.analysis.mdof.fragility import fit_lognormal, probability
from simsys.analysis.mdof.ida import percentile_curves

_DIMS = ("direction", "record", "intensity", "limit", "percentile")
_OVER_RECORDS = ("percentile_drift_angle", "reached", "censored", "median", "dispersion", "probability")
_OF_RUNS = (
    "status",
    "drift_angle",
    "ductility",
    "storey",
    "base_shear_kN",
    "acceleration_m_s2",
    "energy_error",
)
_OF_LIMITS = ("withstood", "capacity")


def _own_dims(name: str) -> tuple[str, ...]:
    if name in _OF_RUNS:
        return "direction", "record", "intensity"
    if name in _OF_LIMITS:
        return "direction", "record", "limit"
    return (next((dim for dim in _DIMS if name.partition("_")[0] == dim), "direction"),)


def whole_ida(result: xr.Dataset) -> xr.Dataset | None:
    """The result with all its dimensions, and the fragility and percentiles of just the records in it.

    None if it is no longer one IDA, as when a variable was dropped or several buildings were joined.
    """
    needed = {*_OF_RUNS, *_OF_LIMITS, *_DIMS, "limit_kind", "limit_value", "period_s", "model", "base"} - {
        "limit"
    }
    runs = result.drop_vars(_OVER_RECORDS, errors="ignore")
    if not needed <= set(runs.variables) or not set(runs.dims) <= set(_DIMS) or 0 in runs.sizes.values():
        return None
    variables = {}
    for name, variable in runs.variables.items():
        is_ours = name in needed or name in runs.coords
        dims = _own_dims(str(name)) if is_ours else variable.dims
        if not set(variable.dims) <= set(dims):
            return None
        variables[name] = (
            variable.to_base_variable().set_dims({dim: runs.sizes.get(dim, 1) for dim in dims}).copy()
        )
    whole = xr.Dataset(variables, attrs=runs.attrs).set_coords(list(runs.coords)).sortby("intensity")
    is_complete = whole["status"].notnull().all() and whole["withstood"].notnull().all()
    is_unique = all(index.is_unique for index in whole.indexes.values())
    return _with_statistics(whole) if is_complete and is_unique else None


def _with_statistics(result: xr.Dataset) -> xr.Dataset:
    below, above = result["withstood"].values, result["capacity"].fillna(np.inf).values
    fits = [
        [fit_lognormal(*pair) for pair in zip(low.T, high.T, strict=True)]
        for low, high in zip(below, above, strict=True)
    ]
    median, dispersion = np.moveaxis(np.array(fits), -1, 0)
    angles = result["drift_angle"].where(result["status"] != "collapsed", np.inf).values
    curves = [percentile_curves(each, result["percentile"].values.tolist()) for each in angles]
    shares = probability(result["intensity"].values[:, None], median[:, None], dispersion[:, None])
    of_limits = "direction", "limit"
    return result.assign(
        percentile_drift_angle=(("direction", "percentile", "intensity"), np.array(curves)),
        reached=(of_limits, np.isfinite(above).sum(axis=1)),
        censored=(of_limits, np.isinf(above).sum(axis=1)),
        median=(of_limits, median, result["capacity"].attrs),
        dispersion=(of_limits, dispersion),
        probability=(("direction", "intensity", "limit"), shares),
    )
