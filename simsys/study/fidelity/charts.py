"""The lecture's Figures 8 and 9, drawn anew."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr

from simsys.language import Language, Text, say
from simsys.report.common import storey_axes as storeys
from simsys.report.common.panels import panel_grid
from simsys.report.dynamics.frame_drawing import draw_frame
from simsys.report.dynamics.frames import pushed_springs
from simsys.report.output.style import GREY, INK, PALETTE, plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_RECORDS = 4
_THIN: dict[str, Any] = {"linewidth": 0.8, "markersize": 3, "fillstyle": "none", "color": PALETTE[0]}
MODELS: dict[str, tuple[Text, dict[str, Any]]] = {
    "frame": (Text("Frame", "精解析（骨組）"), {"color": INK, "linewidth": 2, "marker": "o", "zorder": 3}),
    "flexure-shear": (
        Text("Flexure-shear", "曲げせん断型"),
        {"color": PALETTE[1], "linewidth": 1.5, "marker": "s", "zorder": 4},
    ),
    "collapse-mode": (
        Text("Collapse mode", "崩壊モード 1 自由度"),
        {"color": PALETTE[2], "linestyle": "-.", "marker": "D", "markersize": 3},
    ),
    "shear-d-value": (Text("Shear: D-value", "せん断型：D 値法"), _THIN | {"linestyle": ":", "marker": "^"}),
    "shear-storey-loading": (
        Text("Shear: by storey", "せん断型：層別載荷"),
        _THIN | {"linestyle": ":", "marker": "v"},
    ),
    "shear-pushover": (
        Text("Shear: pushover", "せん断型：漸増載荷"),
        _THIN | {"linestyle": "--", "marker": "o"},
    ),
    "shear-imposed-displacement": (
        Text("Shear: imposed", "せん断型：強制変形"),
        _THIN | {"linestyle": "--", "marker": "x"},
    ),
}


def draw_drifts(peaks: xr.Dataset, figure: Figure, lang: Language) -> None:
    """A row for each frame, and a column for each record."""
    grid = figure.subplots(peaks.sizes["frame"], peaks.sizes["record"], squeeze=False)
    for row, (letter, frame) in enumerate(zip("abcdef", peaks["frame"].values, strict=False)):
        for axes, record in zip(grid[row], peaks["record"].values, strict=True):
            drifts = peaks["drift_m"].sel(frame=frame, record=record).dropna("storey", how="all") * 1000
            for model, (name, style) in MODELS.items():
                axes.plot(drifts.sel(model=model), drifts["storey"], label=say(name, lang), **style)
            axes.set_title(f"({letter}) {plain(frame[:20])}\n{plain(record[:22])}")
            axes.set(xlabel=say(Text("Drift (mm)", "層間変位 (mm)"), lang), xlim=(0, None))
            storeys.storey_axis(axes, max(1, drifts.sizes["storey"]), lang)
    storeys.legend_below(figure)


def draw_mechanisms(pushovers: Mapping[str, xr.Dataset], figure: Figure, lang: Language) -> None:
    """Of each building, its first frame."""
    for axes, (name, case) in zip(panel_grid(figure, len(pushovers), 2), pushovers.items(), strict=True):
        springs = pushed_springs(case)
        draw_frame(axes, springs[springs["frame"] == springs["frame"].iloc[0]], lang, labelled=False)
        axes.set_title(plain(name))
    storeys.legend_below(figure)


def _zigzag(axes: Axes, start: float, end: float, level: float) -> None:
    along = np.array([0, 0.2, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.8, 1])
    across = np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0])
    axes.plot(start + along * (end - start), level + 0.06 * across, color=PALETTE[0], linewidth=1.1)


def _draw_stick(axes: Axes, moves: list[float], is_coupled: bool) -> None:
    """Rigid bars pinned at the floors. Each storey's spring joins a bracket on the floor below to its top."""
    axes.plot([-0.9, 1.0], [0, 0], color=INK)
    for start in np.arange(-0.8, 1.01, 0.15):
        axes.plot([start, start - 0.1], [0, -0.1], color=GREY, linewidth=0.6)
    axes.plot(moves, range(len(moves)), color=INK, linewidth=2.2)
    for floor, (below, at) in enumerate(pairwise(moves), 1):
        axes.plot(
            [below, below - 0.7, below - 0.7], [floor - 1, floor - 1, floor - 0.3], color=GREY, linewidth=1
        )
        _zigzag(axes, below - 0.7, below + 0.7 * (at - below), floor - 0.3)
        axes.text(
            below - 0.78, floor - 0.3, f"$f_{floor}(d_{floor})$", color=PALETTE[0], ha="right", va="center"
        )
        axes.plot(at, floor, "o", color=INK, markersize=11, markerfacecolor="white", zorder=3)
        axes.text(at + 0.36, floor + 0.16, f"$m_{floor}$", va="center")
        if is_coupled and floor < len(moves) - 1:
            turn = np.linspace(-0.55 * np.pi, 2.4 * np.pi, 120)
            radius = np.linspace(0.15, 0.28, turn.size)
            axes.plot(at + radius * np.cos(turn), floor + radius * np.sin(turn), color=PALETTE[1], zorder=4)
            axes.text(at + 0.36, floor - 0.14, f"$K_{{B{floor}}}$", color=PALETTE[1], va="center")
    axes.set(xlim=(-1.6, 2.0), ylim=(-0.2, len(moves) - 0.6), aspect="equal")
    axes.set_axis_off()


def draw_models(figure: Figure, lang: Language) -> None:
    shear, coupled = figure.subplots(1, 2)
    for axes, title, formula in (
        (shear, Text("Shear model", "せん断型モデル"), "$Q_i = f_i(d_i)$"),
        (
            coupled,
            Text("Flexure-shear model", "曲げせん断型モデル"),
            "$Q_i = f_i(d_i) + (M_{i-1} - M_i)/h_i$\n$M_i = K_{Bi}(R_{i+1} - R_i),\\quad R_i = d_i/h_i$",
        ),
    ):
        _draw_stick(axes, [0.0, 0.5, 0.8, 0.95], axes is coupled)
        axes.set_title(say(title, lang))
        axes.text(0.5, -0.02, formula, transform=axes.transAxes, ha="center", va="top", linespacing=1.7)
