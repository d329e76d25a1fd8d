"""Mean, envelope and percentiles over the records of a result."""

import math
from collections.abc import Sequence

import numpy as np
import xarray as xr

from simsys.errors import InputError

MAX_PERCENTILES = 1001
MAX_ROWS = 15_000_000
_SUMMED = ("record", "sample")
_NOT_A_RESPONSE = ("substeps", "step_change")


def check_percentiles(percentiles: Sequence[float]) -> None:
    if len(percentiles) > MAX_PERCENTILES:
        raise InputError(
            f"there are {len(percentiles):,} percentiles. Give at most {MAX_PERCENTILES:,}.",
            f"パーセンタイルが {len(percentiles):,} 個ある。{MAX_PERCENTILES:,} 個以下にすること。",
        )
    for percentile in percentiles:
        if not 0 <= percentile <= 100:
            raise InputError(
                f"a percentile is {percentile:g}. Give 0 to 100.",
                f"パーセンタイルが {percentile:g} である。0 から 100 を指定すること。",
            )


def record_statistics(result: xr.Dataset, percentiles: Sequence[float] = (16, 50, 84)) -> xr.Dataset:
    """`result` with `record` replaced by `statistic`: mean, min, max and p16, p50, p84.

    Percentiles interpolate linearly between the sorted records. Residual displacements count by their size.
    Where any run has no value, neither has the statistic: leaving such runs out would flatter it.

    Parameters
    ----------
    result : xarray.Dataset
        A spectrum, or any dataset with a `record` dimension.
    percentiles : list of float
        From 0 to 100; at most 1,001 of them.

    Returns
    -------
    xarray.Dataset
        The responses of `result`, in their own units, over `statistic`.

    Examples
    --------
    >>> import simsys
    >>> spectra = simsys.elastic_spectrum(["el-centro-ns", "el-centro-ew"], [0.5, 1.0])
    >>> simsys.record_statistics(spectra, [50])["statistic"].values.tolist()
    ['mean', 'min', 'max', 'p50']
    """
    check_percentiles(percentiles)
    if "record" in result.coords and result["record"].ndim == 0:
        result = result.expand_dims("record")
    if (
        size := len(percentiles) * math.prod(n for d, n in result.sizes.items() if d not in _SUMMED)
    ) > MAX_ROWS:
        raise InputError(
            f"these statistics have {size:,} rows, and the limit is {MAX_ROWS:,}. Ask for fewer percentiles.",
            f"統計量が {size:,} 行になり、上限の {MAX_ROWS:,} を超える。パーセンタイルを減らすこと。",
        )
    variables = {}
    for name, variable in result.data_vars.items():
        is_response = variable.dtype.kind == "f" and name not in _NOT_A_RESPONSE
        if is_response and "record" in variable.dims and "sample" not in variable.dims:
            ordered = variable.transpose("record", ...)
            values = abs(ordered.values) if str(name).startswith("residual") else ordered.values
            summary = [
                values.mean(0),
                values.min(0),
                values.max(0),
                *np.percentile(values, percentiles, axis=0),
            ]
            variables[name] = (("statistic", *ordered.dims[1:]), np.array(summary), variable.attrs)
    coords = {name: each for name, each in result.coords.items() if "record" not in each.dims}
    coords["statistic"] = xr.DataArray(
        ["mean", "min", "max", *(f"p{p:g}" for p in percentiles)], dims="statistic"
    )
    return xr.Dataset(variables, coords, result.attrs | {"kind": "record-statistics"})
