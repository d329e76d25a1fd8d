"""Figures of a building's response, as a Japanese design report has them."""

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
from simsys.report.common.building_tables import fraction
from simsys.report.common.panels import panel_grid
from simsys.report.output.document import Chart
from simsys.report.output.glossary import word
from simsys.report.output.style import GREY, INK, PALETTE, line_style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_LOOPS = 9
MODES_SHOWN = 4

# Each envelope's variable, its label, and the factor to the unit in that label.
_ENVELOPES = (
    ("displacement_m", Text("Displacement (mm)", "変位 (mm)"), 1000),
    ("drift_angle", Text("Drift angle (×10⁻³ rad)", "層間変形角 (×10⁻³ rad)"), 1000),
    ("ductility", Text("Storey ductility", "層の塑性率"), 1),
    ("acceleration_m_s2", Text("Acceleration (m/s²)", "絶対加速度 (m/s²)"), 1),
    ("shear_kN", Text("Shear (MN)", "層せん断力 (MN)"), 0.001),
    ("shear_coefficient", Text("Shear coefficient", "層せん断力係数"), 1),
    ("overturning_kNm", Text("Overturning (MN·m)", "転倒モーメント (MN·m)"), 0.001),
    ("residual_drift_m", Text("Residual drift (mm)", "残留層間変位 (mm)"), 1000),
)
_ENERGIES = {
    "spring": Text("Springs", "ばね（履歴＋ひずみ）"),
    "damping": Text("Damping", "減衰"),
    "kinetic": Text("Kinetic", "運動"),
}
_DRIFT, _SHEAR = Text("Drift (mm)", "層間変位 (mm)"), Text("Shear (MN)", "層せん断力 (MN)")


def _draw_envelopes(peaks: xr.Dataset, figure: Figure, lang: Language) -> None:
    facts, names, numbers = peaks.attrs, peaks["record"].values, peaks["storey"].values
    angles = facts["limit_service_drift_angle"], facts["limit_drift_angle"]
    limits = {
        "drift_angle": {angle: fraction(angle) for angle in angles},
        "ductility": {facts["limit_ductility"]: f"{facts['limit_ductility']:g}"},
    }
    for axes, (name, text, factor) in zip(panel_grid(figure, len(_ENVELOPES), 4), _ENVELOPES, strict=True):
        values = abs(peaks[name].values) * factor
        for index, status in enumerate(peaks["status"].values):
            style = storeys.record_style(index, names, lang)
            if status != "ok" and len(names) <= storeys.MOST_NAMED_RECORDS:
                style["label"] += f" ({say(word(status), lang)})"
            axes.plot(values[index], numbers, **style)
        for rank, (limit, shown) in enumerate(limits.get(name, {}).items()):
            storeys.limit_line(axes, limit * factor, shown, rank)
        largest = max([np.nanmax(values, initial=0.0), *(limit * factor for limit in limits.get(name, ()))])
        axes.set(xlabel=say(text, lang), xlim=(0, 1.18 * largest if largest > 1e-6 else 1))
        storeys.storey_axis(axes, len(numbers), lang)
    storeys.legend_below(figure)


def _draw_modes(modes: xr.Dataset, has_fixed_base: bool, figure: Figure, lang: Language) -> None:
    axes, count = figure.add_subplot(), modes.sizes["storey"]
    for index, period in enumerate(modes["period_s"].dropna("mode").values[:MODES_SHOWN]):
        values = np.append(
            0.0 if has_fixed_base else np.nan, (modes["mode_shape"] * modes["participation"])[index]
        )
        name = Text(f"Mode {index + 1}: {period:.3f} s", f"{index + 1} 次：{period:.3f} s")
        axes.plot(values, np.arange(count + 1), marker="o", label=say(name, lang), **line_style(index))
    axes.axvline(0, color=INK, linewidth=0.7)
    axes.set_xlabel(say(Text("Participation × shape", "刺激関数 βu"), lang))
    storeys.storey_axis(axes, count, lang, lowest=0)
    figure.legend(loc="outside right upper")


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
    deformation = Text("Deformation of the storey's springs (mm)", "層ばねの変形 (mm)")
    axes.set(xlabel=say(deformation, lang), ylabel=say(_SHEAR, lang), xlim=(0, None), ylim=(0, None))
    storeys.legend_below(figure)
    storeys.storey_key(figure, axes, count, lang)


def _draw_loops(history: xr.Dataset, shown: list[int], figure: Figure, lang: Language) -> None:
    from matplotlib import ticker

    for axes, index in zip(panel_grid(figure, len(shown), 3), shown, strict=True):
        axes.axhline(0, color=GREY, linewidth=0.5)
        axes.axvline(0, color=GREY, linewidth=0.5)
        axes.plot(history["drift_m"][:, index] * 1000, history["shear_kN"][:, index] / 1000, linewidth=0.6)
        axes.set_title(say(Text(f"Storey {index + 1}", f"{index + 1} 階"), lang))
        axes.set_xlabel(say(_DRIFT, lang))
        if axes.get_subplotspec().is_first_col():  # type: ignore[union-attr]
            axes.set_ylabel(say(_SHEAR, lang))
        axes.xaxis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 5, 10]))


def _draw_histories(history: xr.Dataset, critical: int, figure: Figure, lang: Language) -> None:
    number = critical + 1
    lines = (
        (Text("Ground acceleration", "地動加速度"), "m/s²", history["ground_acceleration_m_s2"]),
        (Text("Roof acceleration", "最上階の絶対加速度"), "m/s²", history["acceleration_m_s2"][:, -1]),
        (Text("Roof displacement", "最上階の変位"), "mm", history["displacement_m"][:, -1] * 1000),
        (
            Text(f"Drift of storey {number}", f"{number} 階の層間変位"),
            "mm",
            history["drift_m"][:, critical] * 1000,
        ),
        (Text("Base shear", "1 階の層せん断力"), "MN", history["shear_kN"][:, 0] / 1000),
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
    parts = [history[f"{name}_energy_kJ"] for name in _ENERGIES]
    names = [say(name, lang) for name in _ENERGIES.values()]
    axes.stackplot(time, *parts, labels=names, colors=PALETTE[:3], alpha=0.75, linewidth=0)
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
    names, angles = peaks["record"].values, np.nan_to_num(peaks["drift_angle"].values)
    draw = partial(_draw_envelopes, peaks)
    yield chart(
        "envelopes",
        "Peak response up the height, with the limits",
        "最大応答値の高さ方向分布と制限値",
        draw,
        (7.2, 5.6),
    )
    if skeletons["peak_shear_kN"].notnull().any():
        draw = partial(_draw_skeletons, skeletons, names)
        yield chart(
            "skeletons", "Peaks on the storeys' skeletons", "骨格曲線上の最大応答点", draw, (6.5, 4.4)
        )
    draw = partial(_draw_modes, result.modes.sel(direction=direction), peaks["base"].item() == "fixed")
    yield chart("modes", "Participation functions", "刺激関数", draw, (5.0, 3.4))

    worst = int(angles.max(axis=1).argmax())
    record, history = names[worst], result.histories.get((direction, names[worst]))
    if history is None:
        return
    shown = sorted(np.argsort(-angles[worst])[:MOST_LOOPS].tolist())
    size = (2.2 * min(3, len(shown)) + 0.4, 2.2 * math.ceil(len(shown) / 3))
    yield chart(
        "loops", f"Loops under {record}", f"履歴ループ：{record}", partial(_draw_loops, history, shown), size
    )
    draw = partial(_draw_histories, history, int(angles[worst].argmax()))
    yield chart("histories", f"Histories under {record}", f"応答時刻歴：{record}", draw, (6.5, 6.5))
    draw = partial(_draw_energy, history)
    yield chart("energy", f"Energy under {record}", f"エネルギーの時刻歴：{record}", draw, (6.5, 3.2))


def response_charts(result: Response) -> list[Chart]:
    """Loops, histories and energy are those of the record that gives the largest drift angle."""
    return [
        chart
        for direction in result.peaks["direction"].values
        for chart in _direction_charts(result, direction)
    ]
