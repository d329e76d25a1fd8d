"""A report of any dataset, however it was sliced or joined: its values as they stand."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from simsys.language import Language, Text, say
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.glossary import heading
from simsys.report.output.style import line_style, plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAX_CELLS = 2_000_000  # of a table; the NetCDF file always holds everything
_MAX_CHARTS = 6
_MAX_LINES = 12
_UPRIGHT = ("storey", "floor")

_AS_THEY_STAND = Text(
    "These are the dataset's values as they stand. Nothing is computed again, so a mean or a count in it "
    "still covers whatever was sliced away.",
    "データセットの値をそのまま示す。再計算はしていないので、平均や個数には切り出しで除いた分も含まれる。",
)


def _stem(*names: object) -> str:
    return re.sub(r"[^\w-]+", "_", "_".join(map(str, names)))[:100]


def _tables(dataset: xr.Dataset) -> Iterator[Table | Text]:
    """A table for the variables of each shape, or a sentence in place of one that is too large."""
    alike = defaultdict(list)
    for name, variable in dataset.data_vars.items():
        alike[tuple(dim for dim in dataset.dims if dim in variable.dims)].append(name)
    for dims, names in alike.items():
        part, listed = dataset[names], ", ".join(map(str, dims))
        if math.prod(part.sizes.values()) * (len(names) + len(part.coords)) > _MAX_CELLS:
            yield Text(
                f"The values by {listed} are too many for a table. They are in the .nc file.",
                f"{listed} ごとの値は多すぎて表にできない。.nc ファイルにある。",
            )
        elif dims:
            rows = part.to_dataframe(dims).reset_index()
            yield Table(
                _stem("by", *dims), Text(f"By {listed}", f"{listed} ごとの値"), rows.rename(columns=str)
            )
        else:
            rows = part.expand_dims("_").to_dataframe().reset_index(drop=True)
            yield Table("values", Text("Values", "値"), rows.rename(columns=str))


def _abscissa(values: xr.DataArray) -> str | None:
    """The storey if there is one, or else the longest numeric dimension."""
    numeric = [str(dim) for dim in values.dims if values[dim].dtype.kind in "iuf"]
    return max(numeric, key=lambda dim: (dim in _UPRIGHT, values.sizes[dim]), default=None)


def _draw(values: xr.DataArray, along: str, figure: Figure, lang: Language) -> None:
    from matplotlib.ticker import MaxNLocator

    axes, values = figure.add_subplot(), values.sortby(values[along]).transpose(..., along)
    others, places = values.dims[:-1], values[along].values
    for index, at in enumerate(np.ndindex(values.shape[:-1])):
        label = ", ".join(f"{dim} {values[dim].values[step]}" for dim, step in zip(others, at, strict=True))
        points = (values.values[at], places) if along in _UPRIGHT else (places, values.values[at])
        axes.plot(*points, marker="o" * (len(places) < 30), label=plain(label), **line_style(index))
    titles = [plain(say(heading(str(name)), lang)) for name in (along, values.name)]
    if along in _UPRIGHT:
        titles.reverse()
    if places.dtype.kind in "iu":
        (axes.yaxis if along in _UPRIGHT else axes.xaxis).set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel=titles[0], ylabel=titles[1])
    if others:
        figure.legend(loc="outside lower center", ncols=2)


def _charts(dataset: xr.Dataset) -> Iterator[Chart]:
    for name, variable in dataset.data_vars.items():
        values = variable.squeeze()
        along = _abscissa(values) if values.dtype.kind == "f" and np.isfinite(values).any() else None
        if along and values.size <= _MAX_LINES * values.sizes[along]:
            what, where = Text.of(heading(str(name))), Text.of(heading(along))
            caption = Text(f"{what} against {where}.", f"{what.ja}と{where.ja}の関係")
            yield Chart(_stem(name), caption, partial(_draw, values, along))


def dataset_report(dataset: xr.Dataset) -> Report:
    stacked = [dim for dim in dataset.dims if dim in dataset.indexes and dataset.indexes[dim].nlevels > 1]
    dataset = dataset.reset_index(stacked)
    kind, parts = str(dataset.attrs.get("kind", "result")), list(_tables(dataset))
    return Report(
        Text(f"Dataset: {kind}", f"データセット：{kind}"),
        findings=[_AS_THEY_STAND, *(part for part in parts if isinstance(part, Text))],
        tables=[part for part in parts if isinstance(part, Table)],
        charts=list(_charts(dataset))[:_MAX_CHARTS],
        provenance=[(Text.of(key), str(content)[:300]) for key, content in dataset.attrs.items()],
        datasets={_stem(kind).replace("-", "_"): dataset},
    )
