"""The table and maps that a sweep's file asks for, checked before the runs and made after them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from simsys.errors import InputError, suggestion
from simsys.inputs.toml_file import naming
from simsys.study.sweep import summary as sweep_summary
from simsys.study.sweep.file import Map, SweepFile
from simsys.study.sweep.space import Columns
from simsys.study.sweep.summary import Sweep
from simsys.study.sweep.work import Runs

MAX_SUMMARY_ROWS = 10_000
MAX_PANELS = 12
_SHORT_SUMMARY = 64
_NOT_A_RESPONSE = ("substeps", "step_change", "energy_error")


@dataclass(frozen=True)
class Views:
    response: str
    summary_by: tuple[str, ...]
    maps: tuple[Map, ...]

    @classmethod
    def of(cls, study: SweepFile, runs: Runs) -> "Views":
        axes = {name: runs.space.values[name] for name in study.parameters if name in runs.space.sizes}
        axes["record"] = np.array([record.label for record in runs.suite], dtype=object)
        responses = [name for name in runs.outputs if name not in _NOT_A_RESPONSE]
        if study.response and study.response not in responses:
            raise InputError(
                f"response: there is no '{study.response}'. {suggestion(study.response, responses)}",
                f"response：'{study.response}' はない。{suggestion(study.response, responses).ja}",
            )
        by = study.summary_by or _default_summary(axes)
        with naming("summary_by"):
            _require_axes(by, axes)
            if study.summary_by and math.prod(len(axes[name]) for name in by) > MAX_SUMMARY_ROWS:
                raise InputError(
                    f"that makes over {MAX_SUMMARY_ROWS:,} rows. Name fewer parameters.",
                    f"{MAX_SUMMARY_ROWS:,} 行を超える。パラメータを減らすこと。",
                )
        for number, wanted in enumerate(study.map, 1):
            with naming(f"map {number}"):
                _check_map(wanted, axes)
        return cls(study.response or runs.response, by, study.map or _default_maps(axes))

    def sweep(self, runs: xr.Dataset, sensitivity: pd.DataFrame | None) -> Sweep:
        response = sweep_summary.run_response(runs, self.response)
        return Sweep(
            runs,
            self.response,
            sweep_summary.summary(runs, response, self.summary_by),
            sweep_summary.effects(response),
            sweep_summary.correlations(response),
            [_mapped(response, wanted) for wanted in self.maps],
            sensitivity,
        )


def _require_axes(names: tuple[str, ...], axes: Columns) -> None:
    for name in names:
        if name not in axes:
            raise InputError(
                f"'{name}' is not a parameter with a list or a range. {suggestion(name, axes)}",
                f"'{name}' はリストや範囲をもつパラメータではない。{suggestion(name, axes).ja}",
            )
        if names.count(name) > 1:
            raise InputError(f"'{name}' is named twice. Keep one.", f"'{name}' が 2 回ある。1 つにすること。")


def _default_summary(axes: Columns) -> tuple[str, ...]:
    """The grid's parameters, without the longest ones if the table would fill more than a screen."""
    by = [name for name in axes if name != "record"]
    while by and math.prod(len(axes[name]) for name in by) > (_SHORT_SUMMARY if by[1:] else MAX_SUMMARY_ROWS):
        by.remove(max(by, key=lambda name: len(axes[name])))
    return tuple(by) or ("record",)


def _is_scale(values: Any) -> bool:
    return values.dtype.kind == "f" and len(values) > 1


def _check_map(wanted: Map, axes: Columns) -> None:
    shown = (wanted.across, wanted.up, *([wanted.panels] if wanted.panels else []))
    _require_axes(shown, axes)
    _require_axes(tuple(wanted.at), axes)
    for name in shown[:2]:
        if not _is_scale(np.array(wanted.at.get(name, axes[name]))):
            raise InputError(
                f"'{name}' cannot be an axis. Name a parameter with two or more numbers.",
                f"'{name}' は軸にできない。数値を 2 つ以上もつパラメータを指定すること。",
            )
    for name, values in wanted.at.items():
        for value in values:
            if value not in (known := axes[name].tolist()):
                some = ", ".join(map(str, known[:12])) + (" ..." if known[12:] else "")
                raise InputError(
                    f"at: {name} never is {value}. Choose from: {some}",
                    f"at：{name} は {value} にならない。次から選ぶこと：{some}",
                )
    if wanted.panels and len(wanted.at.get(wanted.panels, axes[wanted.panels])) > MAX_PANELS:
        raise InputError(
            f"that makes over {MAX_PANELS} panels. List some in at = {{ {wanted.panels} = [...] }}.",
            f"図が {MAX_PANELS} 枚を超える。at = {{ {wanted.panels} = [...] }} で絞ること。",
        )


def _default_maps(axes: Columns) -> tuple[Map, ...]:
    """Over the two longest parameters, with a panel for each value of the next."""
    scales = [name for name, values in axes.items() if _is_scale(values) and len(values) > 2]
    longest = sorted(scales, key=lambda name: -len(axes[name]))[:2]
    if len(longest) < 2:
        return ()
    across, up = (name for name in scales if name in longest)
    others = (name for name in axes if name not in (*longest, "record") and 1 < len(axes[name]) <= MAX_PANELS)
    return (Map(across=across, up=up, panels=next(others, None)),)


def _mapped(response: xr.DataArray, wanted: Map) -> xr.DataArray:
    kept = [*([wanted.panels] if wanted.panels else []), wanted.up, wanted.across]
    chosen = response.sel({name: list(values) for name, values in wanted.at.items()})
    found = sweep_summary.statistics(chosen, kept)[wanted.statistic].sortby([wanted.up, wanted.across])
    return found.assign_attrs(
        statistic=wanted.statistic,
        at={name: values for name, values in wanted.at.items() if name not in kept},
        over=[name for name, size in chosen.sizes.items() if name not in kept and size > 1],
    )
