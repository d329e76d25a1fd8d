"""Figures of the runs that govern a response: peaks on the skeletons, loops, histories and energy."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr

from simsys.analysis.mdof.time_history import Response
from simsys.language import Language, Text, say
from simsys.report.common import storey_axes as storeys
from simsys.report.common.panels import panel_grid
from simsys.report.output.document import Chart
from simsys.report.output.style import GREY, INK, PALETTE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_LOOPS = 6
_ENERGIES = {
    "spring": Text("Springs", "ばね（履歴＋ひずみ）"),
    "damping": Text("Damping", "減衰"),
    "kinetic": Text("Kinetic", "運動"),
    "damper": Text("Dampers", "ダンパー"),
}
_DRIFT, _SHEAR = Text("Drift (mm)", "層間変位 (mm)"), Text("Shear (×10³ kN)", "層せん断力 (×10³ kN)")


def _draw_skeletons(skeletons: xr.Dataset, names: np.ndarray, figure: Figure, lang: Language) -> None:
    axes, count = figure.add_subplot(), skeletons.sizes["storey"]
    for index in range(count):
        curve = skeletons["deformation_m"][index] * 1000, skeletons["shear_kN"][index] / 1000
        axes.plot(*curve, color=storeys.storey_colour(index, count))
    for index in range(len(names)):
        marks = skeletons["peak_deformation_m"][index] * 1000, skeletons["peak_shear_kN"][index] / 1000
        style: dict[str, Any] = {
            "color": INK,
            "linestyle": "none",
            "markersize": 4.5,
            "fillstyle": "none",
            "markeredgewidth": 0.7,
        }
        axes.plot(*marks, **storeys.record_style(index, names, lang) | style)
    deformation = Text("Deformation of the storey's springs (mm)", "層のばねの変形 (mm)")
    axes.set(xlabel=say(deformation, lang), ylabel=say(_SHEAR, lang), xlim=(0, None), ylim=(0, None))
    storeys.legend_below(figure)
    storeys.storey_key(figure, axes, count, lang)


def _draw_loops(history: xr.Dataset, shown: list[int], figure: Figure, lang: Language) -> None:
    for axes, index in zip(panel_grid(figure, len(shown), 3), shown, strict=True):
        axes.axhline(0, color=GREY, linewidth=0.5)
        axes.axvline(0, color=GREY, linewidth=0.5)
        axes.plot(history["drift_m"][:, index] * 1000, history["shear_kN"][:, index] / 1000, linewidth=0.6)
        axes.set_title(say(Text(f"Storey {index + 1}", f"{index + 1} 層"), lang))
        axes.set_xlabel(say(_DRIFT, lang))
        if axes.get_subplotspec().is_first_col():  # type: ignore[union-attr]
            axes.set_ylabel(say(_SHEAR, lang))
        axes.locator_params("x", nbins=5, steps=[1, 2, 5, 10])


def _draw_histories(history: xr.Dataset, critical: int, figure: Figure, lang: Language) -> None:
    number = critical + 1
    lines = (
        (Text("Ground acceleration", "地動加速度"), "cm/s²", history["ground_acceleration_m_s2"] * 100),
        (Text("Roof acceleration", "頂部の絶対加速度"), "cm/s²", history["acceleration_m_s2"][:, -1] * 100),
        (Text("Roof displacement", "頂部の変位"), "mm", history["displacement_m"][:, -1] * 1000),
        (
            Text(f"Drift of storey {number}", f"{number} 層の層間変位"),
            "mm",
            history["drift_m"][:, critical] * 1000,
        ),
        (Text("Base shear", "ベースシア"), "×10³ kN", history["shear_kN"][:, 0] / 1000),
    )
    time = history["time_s"].values
    for axes, (title, unit, values) in zip(figure.subplots(len(lines), sharex=True), lines, strict=True):
        axes.plot(time, values, linewidth=0.6)
        axes.set_title(say(title, lang), loc="left")
        axes.set_ylabel(unit)
        axes.margins(x=0)
    axes.set_xlabel(storeys.label("time_s", lang))
    figure.align_ylabels()


def _draw_energy(history: xr.Dataset, figure: Figure, lang: Language) -> None:
    axes, time = figure.add_subplot(), history["time_s"].values
    present = [name for name in _ENERGIES if f"{name}_energy_kJ" in history]
    parts = [history[f"{name}_energy_kJ"] for name in present]
    names = [say(_ENERGIES[name], lang) for name in present]
    axes.stackplot(time, *parts, labels=names, colors=PALETTE[:4], alpha=0.75, linewidth=0)
    axes.plot(
        time, history["input_energy_kJ"], color=INK, linewidth=0.8, label=say(Text("Input", "入力"), lang)
    )
    if history["linear_energy_kJ"].any():
        name = Text("Bending, soil, P-delta", "曲げ・地盤・P-Δ")
        axes.plot(time, history["linear_energy_kJ"], color=PALETTE[4], linewidth=0.8, label=say(name, lang))
    axes.set(xlabel=storeys.label("time_s", lang), ylabel=say(Text("Energy (kJ)", "エネルギー (kJ)"), lang))
    axes.margins(x=0)
    storeys.legend_below(figure, 5)


def _direction_charts(result: Response, direction: str) -> Iterator[Chart]:
    def chart(name: str, en: str, ja: str, draw: Callable[..., None], size: tuple[float, float]) -> Chart:
        return Chart(
            f"{name}_{direction}", Text(f"{en}, along {direction}.", f"{ja}（{direction} 方向）"), draw, size
        )

    peaks, skeletons = result.peaks.sel(direction=direction), result.skeletons.sel(direction=direction)
    # An isolation storey counts as any other here, so that its own motion is what is shown.
    names, angles = peaks["record"].values, np.nan_to_num(peaks["drift_m"].values / peaks["height_m"].values)
    if skeletons["peak_shear_kN"].notnull().any():
        draw = partial(_draw_skeletons, skeletons, names)
        yield chart(
            "skeletons", "Peaks on the storeys' skeletons", "骨格曲線上の最大応答点", draw, (6.5, 3.8)
        )

    worst = int(angles.max(axis=1).argmax())
    record, history = names[worst], result.histories.get((direction, names[worst]))
    if history is None:
        return
    shown = sorted(np.argsort(-angles[worst])[:MAX_LOOPS].tolist())
    size = (2.2 * min(3, len(shown)) + 0.4, 2.0 * math.ceil(len(shown) / 3))
    yield chart(
        "loops", f"Loops under {record}", f"履歴ループ：{record}", partial(_draw_loops, history, shown), size
    )
    draw = partial(_draw_histories, history, int(angles[worst].argmax()))
    yield chart("histories", f"Histories under {record}", f"応答時刻歴：{record}", draw, (6.5, 5.6))
    draw = partial(_draw_energy, history)
    yield chart("energy", f"Energy under {record}", f"エネルギーの時刻歴：{record}", draw, (6.5, 2.8))


def response_charts(result: Response) -> list[Chart]:
    """Loops, histories and energy are those of the record that gives the largest drift angle."""
    return [
        chart
        for direction in result.peaks["direction"].values
        for chart in _direction_charts(result, direction)
    ]
