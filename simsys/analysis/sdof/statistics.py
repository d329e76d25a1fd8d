"""Mean, envelope and percentiles over the records of a result."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from simsys.errors import InputError

_NOT_A_RESPONSE = ("substeps", "step_change")


def record_statistics(result: xr.Dataset, percentiles: Sequence[float] = (16, 50, 84)) -> xr.Dataset:
    """`result` with `record` replaced by `statistic`: mean, min, max and p16, p50, p84.

    Percentiles interpolate linearly between the sorted records. Residual displacements count by their size.
    Where any run has no value, neither has the statistic: leaving such runs out would flatter it.
    """
    for percentile in percentiles:
        if not 0 <= percentile <= 100:
            raise InputError(f"a percentile is {percentile:g}. Give 0 to 100.")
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
