"""Brings a spectrum that was sliced, transposed or joined with xarray back to a shape that can be shown."""

import xarray as xr

from simsys.errors import InputError

LEVELS = ("strength_ratio", "strength", "ductility")
_OWN = ("record", "period_s", *LEVELS, "sample")


def in_standard_shape(result: xr.Dataset) -> xr.Dataset:
    """With each selected value as a dimension again, in the order: any others, record, period, level."""
    if not result.data_vars or 0 in result.sizes.values():
        raise InputError(
            "this spectrum is empty. Select at least one run and one variable.",
            "このスペクトルは空である。ケースと変数を 1 つ以上選ぶこと。",
        )
    for name in ("rule", "record", "period_s", *LEVELS):
        if name in result.coords and result[name].ndim == 0:
            followers = {
                key: (name, each.values[None], each.attrs)
                for key, each in result.coords.items()
                if _follows(str(key), name) and each.ndim == 0
            }
            result = result.expand_dims(name).assign_coords(followers)
    return result.transpose(*other_dimensions(result), *(name for name in _OWN if name in result.dims))


def other_dimensions(result: xr.Dataset) -> list[str]:
    """`rule`, and any along which the user joined spectra."""
    return [str(name) for name in result.dims if name not in (*_OWN, "statistic")]


def level_of(result: xr.Dataset) -> str | None:
    """The dimension of strengths or of ductilities, if there is one."""
    return next((name for name in LEVELS if name in result.dims), None)


def _follows(coordinate: str, dimension: str) -> bool:
    if dimension == "rule":
        return coordinate in ("reference_corner", "parameters")
    return dimension == "record" and coordinate.startswith("record_")
