"""Figures of a spectrum, and of the histories behind it."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import xarray as xr

from simsys.language import Language, Text, say
from simsys.report.common.record_lines import draw_records, shared_legend
from simsys.report.output.document import Chart
from simsys.report.output.glossary import heading
from simsys.report.output.style import INK, PALETTE, plain_log_ticks
from simsys.units import G

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_PANELS = 12
MOST_HISTORIES = 4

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
    mean: xr.DataArray
    label: Text | str
    title: Text | str = ""


def spectrum_charts(result: xr.Dataset, statistics: xr.Dataset) -> list[Chart]:
    result, mean = result.sortby("period_s"), statistics.sortby("period_s").sel(statistic="mean")
    if result.attrs["kind"] == "elastic-spectrum":
        panels = [_Panel(result[name], mean[name], label) for name, label in _ELASTIC_PANELS.items()]
        return [_chart("spectrum", Text("Elastic response spectra", "弾性応答スペクトル"), panels)]
    level = str(result["status"].dims[2])
    shown = np.unique(np.linspace(0, result.sizes[level] - 1, MOST_PANELS).round().astype(int))
    solved = "strength" if level == "ductility" else "ductility"
    charts = []
    for file, name in (("spectrum", solved), ("displacement", "peak_displacement_m")):
        label = heading(name)
        panels = [
            _Panel(result[name][:, :, at], mean[name][:, at], label, _equals(level, result[level].values[at]))
            for at in shown
        ]
        caption = Text(f"{label.en} against the initial period", f"初期周期と{label.ja}")
        charts.append(_chart(file, caption, panels, logarithmic=name == "ductility"))
    return charts


def history_charts(result: xr.Dataset) -> list[Chart]:
    """The first few runs; the table holds them all."""
    dims = result["status"].dims
    charts = []
    for number, index in enumerate(itertools.islice(np.ndindex(result["status"].shape), MOST_HISTORIES), 1):
        run = result.isel(dict(zip(dims, index, strict=True)))
        level = _equals(str(dims[2]), run[dims[2]].item())
        where = f"{run['record'].item()}, T = {run['period_s'].item():g} s"
        caption = Text(f"{where}, {level.en}", f"{where}, {level.ja}")
        charts.append(Chart(f"history-{number}", caption, partial(_draw_history, run), (6.5, 4.2)))
    return charts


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
            if panel.curves.sizes["record"] > 1:
                label = say(heading("mean"), lang)
                axes.plot(panel.mean["period_s"], panel.mean, color=INK, linewidth=2.2, label=label)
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
