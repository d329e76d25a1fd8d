"""Figures of a spectrum, and of the histories behind it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import xarray as xr

from simsys.language import Language, Text, say
from simsys.report.common.record_lines import draw_records, shared_legend
from simsys.report.output.document import Chart
from simsys.report.output.glossary import heading
from simsys.report.output.style import INK, PALETTE, plain_log_ticks
from simsys.report.records.spectrum_shape import level_of, other_dimensions
from simsys.units import G

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_PANELS = 12
MAX_PARTS = 12  # rules, or joined spectra; the table holds them all
MAX_HISTORIES = 4

_ELASTIC_PANELS = {
    "peak_acceleration_m_s2": "Sa (m/s²)",
    "peak_velocity_m_s": "Sv (m/s)",
    "pseudo_velocity_m_s": "pSv (m/s)",
    "peak_displacement_m": "Sd (m)",
}
_ENERGIES = {
    "hysteretic_J_kg": Text("Hysteretic", "履歴"),
    "damping_J_kg": Text("Damping", "減衰"),
    "strain_J_kg": Text("Strain", "弾性ひずみ"),
    "kinetic_J_kg": Text("Kinetic", "運動"),
}


class _Panel(NamedTuple):
    curves: xr.DataArray  # record x period
    mean: xr.DataArray | None
    label: Text | str
    title: Text | str = ""


def spectrum_charts(result: xr.Dataset, statistics: xr.Dataset) -> list[Chart]:
    """Under one record, rules and joined spectra share a figure. Under several, each has its own."""
    others = other_dimensions(result)
    if "period_s" not in result.dims:
        return []
    if "record" not in result.dims:
        result = result.expand_dims(record=["-"])
    parts = [
        dict(zip(others, at, strict=True))
        for at in islice(np.ndindex(*(result.sizes[n] for n in others)), MAX_PARTS)
    ]
    if others and result.sizes["record"] == 1:
        lines = [
            result.isel(at).reset_coords(drop=True).assign_coords(record=[_named(result, at)]) for at in parts
        ]
        return _charts(xr.concat(lines, "record", data_vars="all"), None, "", str(result["record"].item()))
    mean = statistics.sel(statistic="mean") if result.sizes["record"] > 1 else None
    return [
        chart
        for number, at in enumerate(parts, 1)
        for chart in _charts(
            result.isel(at),
            None if mean is None else mean.isel(at, missing_dims="ignore"),
            f"-{number}" if others else "",
            _named(result, at),
        )
    ]


def _charts(result: xr.Dataset, mean: xr.Dataset | None, suffix: str, part: str) -> list[Chart]:
    """The figures of a spectrum over record, period and at most a level."""
    after, level = Text.of(f" ({part})" if part else ""), level_of(result)

    def panel(name: str, label: Text | str, at: int | None = None) -> _Panel:
        place = {} if at is None else {level: at}
        title = "" if at is None or level is None else _equals(level, result[level].values[at])
        return _Panel(
            result[name].isel(place), None if mean is None else mean[name].isel(place), label, title
        )

    if result.attrs["kind"] == "elastic-spectrum":
        panels = [panel(name, label) for name, label in _ELASTIC_PANELS.items() if name in result]
        caption = Text("Elastic response spectra", "弾性応答スペクトル") + after
        return [_chart(f"spectrum{suffix}", caption, panels)] if panels else []
    shown = (
        np.unique(np.linspace(0, result.sizes[level] - 1, MAX_PANELS).round().astype(int))
        if level
        else [None]
    )
    solved = "strength" if result.attrs["kind"] == "strength-spectrum" else "ductility"
    charts = []
    for file, name in (("spectrum", solved), ("displacement", "peak_displacement_m")):
        if name in result:
            label = heading(name)
            caption = Text(f"{label.en} against the initial period", f"初期周期と{label.ja}") + after
            panels = [panel(name, label, at) for at in shown]
            charts.append(_chart(file + suffix, caption, panels, logarithmic=name == "ductility"))
    return charts


def history_charts(result: xr.Dataset) -> list[Chart]:
    """The first few runs; the table holds them all."""
    if not {"time_s", "displacement_m", "force_N_kg", "input_J_kg", *_ENERGIES} <= set(result.variables):
        return []
    dims, level = result["displacement_m"].dims[:-1], level_of(result)
    charts = []
    for number, index in enumerate(islice(np.ndindex(result["displacement_m"].shape[:-1]), MAX_HISTORIES), 1):
        at = {str(name): place for name, place in zip(dims, index, strict=True)}
        run = result.isel(at)
        words = [Text.of(_named(result, {name: at[name]})) for name in at if name != level]
        words += [_equals(level, run[level].item())] if level else []
        caption = Text.of(", ").join(words) if words else Text("History", "時刻歴")
        charts.append(Chart(f"history-{number}", caption, partial(_draw_history, run), (6.5, 4.2)))
    return charts


def _named(result: xr.Dataset, at: Mapping[str, int]) -> str:
    """A place on some dimensions, in words."""
    values = {name: result[name].values[index] for name, index in at.items()}
    return ", ".join(
        f"T = {value:g} s" if name == "period_s" else value if isinstance(value, str) else f"{name} = {value}"
        for name, value in values.items()
    )


def _equals(name: str, value: float) -> Text:
    return Text(f"{heading(name).en} = {value:g}", f"{heading(name).ja} = {value:g}")


def _chart(name: str, caption: Text, panels: Sequence[_Panel], logarithmic: bool = False) -> Chart:
    columns = min(len(panels), 2 if len(panels) <= 4 else 3)
    rows = math.ceil(len(panels) / columns)

    def draw(figure: Figure, lang: Language) -> None:
        grid = figure.subplots(rows, columns, squeeze=False, sharey=bool(panels[0].title)).ravel()
        for spare in grid[len(panels) :]:
            spare.remove()
        for axes, panel in zip(grid, panels, strict=False):
            draw_records(axes, panel.curves, lang)
            if panel.mean is not None:
                label = say(heading("mean"), lang)
                mean = panel.mean.sortby("period_s")
                axes.plot(mean["period_s"], mean, color=INK, linewidth=2.2, label=label)
            axes.set(xlabel=say(heading("period_s"), lang), title=say(panel.title, lang))
            if not panel.title or axes.get_subplotspec().is_first_col():
                axes.set_ylabel(say(panel.label, lang))
        for axes, panel in zip(grid, panels, strict=False):
            if logarithmic and (panel.curves > 0).any():
                plain_log_ticks(axes)
            else:
                axes.set_ylim(bottom=0)
        shared_legend(figure)

    return Chart(name, caption, draw, (6.5, 1.2 + 2.2 * rows))


def _draw_history(run: xr.Dataset, figure: Figure, lang: Language) -> None:
    axes = figure.subplot_mosaic([["motion", "loop"], ["energy", "loop"]], width_ratios=[3, 2])
    time = run["time_s"]
    axes["motion"].plot(time, run["displacement_m"], linewidth=0.7)
    axes["motion"].set(ylabel=say(heading("displacement_m"), lang))
    axes["loop"].plot(run["displacement_m"], run["force_N_kg"] / G, linewidth=0.7)
    axes["loop"].set(
        xlabel=say(heading("displacement_m"), lang), ylabel=say(Text("Force / weight", "復元力 / 重量"), lang)
    )
    labels = [say(label, lang) for label in _ENERGIES.values()]
    axes["energy"].stackplot(
        time, *(run[name] for name in _ENERGIES), labels=labels, colors=PALETTE[:4], alpha=0.7
    )
    axes["energy"].plot(
        time, run["input_J_kg"], color=INK, linewidth=0.8, label=say(Text("Input", "入力"), lang)
    )
    axes["energy"].set(
        xlabel=say(heading("time_s"), lang), ylabel=say(Text("Energy (J/kg)", "エネルギー (J/kg)"), lang)
    )
    figure.legend(*axes["energy"].get_legend_handles_labels(), loc="outside lower center", ncols=5)
