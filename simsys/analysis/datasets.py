"""Makes a small result's dataset quickly.

`xarray.Dataset(...)` converts and aligns every variable, which takes longer than a building's time history.
Results are plain arrays that agree already.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from xarray.indexes import PandasIndex


def dataset(
    variables: Mapping[str, Any], coordinates: Mapping[str, Any], attributes: Mapping[str, Any]
) -> xr.Dataset:
    """As `xarray.Dataset`, for entries `(dims, values)` or `(dims, values, attrs)`, or labels."""
    made: dict[Any, xr.Variable] = {}
    indexes: dict[Any, xr.Index] = {}
    sizes: dict[Any, int] = {}
    for name, entry in {**variables, **coordinates}.items():
        dims, values, *attrs = entry if isinstance(entry, tuple) else (name, entry)
        dims, values = (dims,) if isinstance(dims, str) else dims, np.asarray(values)
        for dim, size in zip(dims, values.shape, strict=True):
            if sizes.setdefault(dim, size) != size:
                raise ValueError(f"{name} has {size} along {dim}, and others have {sizes[dim]}")
        if dims == (name,):
            index = PandasIndex(pd.Index(values, values.dtype, name=name), name, values.dtype, fastpath=True)
            indexes[name], made[name] = index, index.create_variables()[name]
            made[name].attrs = attrs[0] if attrs else {}
        else:
            made[name] = xr.Variable(dims, values, attrs[0] if attrs else None, fastpath=True)
    return xr.Dataset._construct_direct(made, {*coordinates, *indexes}, sizes, dict(attributes), indexes)
