"""Boils the runs of a sweep down to what a reader can take in."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

PERCENTILES = {"p16": 16, "median": 50, "p84": 84, "max": 100}
_MAX_BINS = 10
_BEYOND = 1e300  # stands for infinity, between which and a number nothing can be interpolated
_UNBOUNDED_IN_COLLAPSE = ("drift", "ductility", "displacement")


@dataclass(frozen=True, eq=False)
class Sweep:
    """A finished sweep. `runs` holds every run; the rest describes its variable `response`."""

    runs: xr.Dataset
    response: str
    summary: pd.DataFrame
    effects: pd.DataFrame  # the statistics at each value of each parameter
    correlations: pd.DataFrame  # with each parameter that is drawn
    maps: Sequence[xr.DataArray]  # over (panels,) up, across; attrs tell the statistic and what is fixed
    sensitivity: pd.DataFrame | None  # of CE and Ccr


@dataclass(frozen=True)
class Forecast:
    """What a sweep would take. Times are for the chunks still to do, on this machine."""

    sizes: Mapping[str, int]
    threshold_cases: int
    chunks: int
    chunks_done: int
    threads: int
    cpu_s: float
    time_s: float
    disk_MB: float
    memory_MB: float

    @property
    def runs(self) -> int:
        return math.prod(self.sizes.values())


def run_response(runs: xr.Dataset, name: str) -> xr.DataArray:
    """One number a run: the largest size over its storeys. A collapsed run's deformation is infinite."""
    values = abs(runs[name])
    if "storey" in values.dims:
        values = values.max("storey")
    if any(word in name for word in _UNBOUNDED_IN_COLLAPSE):
        values = values.where(runs["status"] != "collapsed", np.inf)
    return values.where(runs["status"] != "not-converged")


def statistics(values: xr.DataArray, kept: Sequence[str]) -> xr.Dataset:
    """Percentiles over every dimension but `kept`. Where any run has no value, neither have they."""
    ordered = values.transpose(*kept, ...)
    groups = np.minimum(ordered.values.reshape(*ordered.shape[: len(kept)], -1), _BEYOND)
    found = np.percentile(groups, list(PERCENTILES.values()), axis=-1, overwrite_input=True)
    found[found > _BEYOND * 1e-12] = np.inf
    variables = {name: (tuple(kept), each) for name, each in zip(PERCENTILES, found, strict=True)}
    return xr.Dataset(variables, {name: values[name].variable for name in kept})


def summary(runs: xr.Dataset, response: xr.DataArray, by: Sequence[str]) -> pd.DataFrame:
    """A row for each combination of `by`: its runs, how many did not end well, and the statistics."""
    over = [name for name in response.dims if name not in by]
    table = statistics(response, by)
    table = table.rename({name: f"{name}_{response.name}" for name in PERCENTILES})
    counts = {"runs": xr.ones_like(response, dtype=bool)}
    if "storey" in runs.dims:
        counts["collapsed"] = runs["status"] == "collapsed"
    counts["not_converged"] = runs["status"] == "not-converged"
    table = table.assign({name: each.sum(over).astype(int).variable for name, each in counts.items()})
    rows = table.to_dataframe(dim_order=by).reset_index()
    return rows[list(dict.fromkeys([*by, *counts, *rows]))]


def drawn_parameters(runs: xr.Dataset | xr.DataArray) -> list[str]:
    return [str(name) for name, each in runs.coords.items() if each.dims == ("draw",) and name != "draw"]


def effects(response: xr.DataArray) -> pd.DataFrame:
    """The statistics at each value of each parameter. Draws go into bins of equal count, at their median."""
    rows: list[dict[str, Any]] = []
    for name in map(str, response.dims):
        if name != "draw" and (response.sizes[name] > 1 or name == "record"):
            by_value = statistics(response, [name]).to_dataframe().to_dict("index")
            rows += [{"parameter": name, "value": value} | cells for value, cells in by_value.items()]
    for name in drawn_parameters(response):
        values = response[name].values
        for draws in np.array_split(np.argsort(values), min(_MAX_BINS, math.ceil(len(values) / 10))):
            found = statistics(response.isel(draw=draws), [])
            cells = {key: float(found[key]) for key in PERCENTILES}
            rows.append({"parameter": name, "value": float(np.median(values[draws]))} | cells)
    return pd.DataFrame(rows, dtype=object).astype(dict.fromkeys(PERCENTILES, float))


def correlations(response: xr.DataArray) -> pd.DataFrame:
    """Spearman's rank correlation between each drawn parameter and the draw's median response."""
    names = drawn_parameters(response)
    found = []
    if names:
        ranks = statistics(response, ["draw"])["median"].to_series().rank().to_numpy()
        for name in names:
            own = response[name].to_series().rank().to_numpy()
            varies = ranks.std() > 0 and own.std() > 0
            found.append(np.corrcoef(own, ranks)[0, 1] if varies else np.nan)
    return pd.DataFrame({"parameter": names, "rank_correlation": found})
