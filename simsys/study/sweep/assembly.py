"""Puts chunks together, with the same outcome in whatever order they come."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

from simsys.analysis.suite import suite_coordinates
from simsys.errors import warn
from simsys.language import Text
from simsys.study.sweep.chunks import unpack
from simsys.study.sweep.plan import Plan
from simsys.study.sweep.space import Columns
from simsys.study.sweep.summary import Sweep
from simsys.study.sweep.work import STATUSES, Chunk
from simsys.units import unit_of

_MAX_WARNINGS = 12


def assemble(plan: Plan, contents: Iterator[tuple[Chunk, bytes]]) -> Sweep:
    runs = plan.runs
    columns: Columns = {}
    thresholds: dict[int, Columns] = {}
    told: dict[Chunk, list[Text]] = {}
    for chunk, content in contents:
        found, told[chunk] = unpack(content)
        if chunk.part == "thresholds":
            thresholds[chunk.number] = found
            continue
        span = runs.runs_of(chunk.number)
        for name, values in found.items():
            if name not in columns:
                columns[name] = np.empty((runs.space.runs, *values.shape[1:]), values.dtype)
            columns[name][span.start : span.stop] = values
    result = _dataset(plan, columns)
    runs.warn(result)
    _repeat_warnings(plan, told)
    return plan.views.sweep(result, plan.cases.table(thresholds) if plan.cases else None)


def _repeat_warnings(plan: Plan, told: dict[Chunk, list[Text]]) -> None:
    messages: dict[Text, None] = {}
    for chunk in sorted(told):
        cases = plan.cases if chunk.part == "thresholds" else None
        messages |= {cases.warning(chunk.number, each) if cases else each: None for each in told[chunk]}
    for message in list(messages)[:_MAX_WARNINGS]:
        warn(message)
    if (more := len(messages) - _MAX_WARNINGS) > 0:
        warn(
            f"{more} more warnings of single runs are not shown.",
            f"個々のケースの警告がほかに {more} 件ある。",
        )


def _dataset(plan: Plan, columns: Columns) -> xr.Dataset:
    runs, space = plan.runs, plan.runs.space
    columns["status"] = np.array(STATUSES, dtype=object)[columns["status"]]
    variables: dict[str, Any] = {}
    for name, values in columns.items():
        own = [along] if (along := runs.outputs.get(name)) else []
        variables[name] = (
            (*space.sizes, *own),
            values.reshape(*space.sizes.values(), *values.shape[1:]),
            unit_of(name),
        )
    attrs = {
        "kind": "sweep",
        **runs.facts(),
        "stepping": "automatic" if plan.inputs["substeps"] is None else "fixed",
        "inputs": json.dumps(plan.inputs),
    }
    coordinates = suite_coordinates(runs.suite) | space.coordinates() | runs.own_coordinates()
    result = xr.Dataset(variables, coordinates, attrs).transpose(*plan.dimensions, ...)
    result["status"].encoding = {
        "dtype": "S1",
        "zlib": True,
        "complevel": 1,
    }  # as text it would outweigh the numbers
    return result
