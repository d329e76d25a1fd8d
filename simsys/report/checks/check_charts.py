"""The figures of `simsys check`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from simsys.language import Language, Text, say
from simsys.report.common.panels import panel_grid
from simsys.report.common.storey_axes import storey_axis
from simsys.report.output.document import Chart
from simsys.report.output.style import GREY, INK, MARKERS, PALETTE, line_style
from simsys.units import KILO

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from simsys.building.members import LineMember
    from simsys.checks.check import StaticCheck

_SHEAR = Text("Storey shear (kN)", "層せん断力 (kN)")
_DRIFT = Text("Drift angle (10⁻³ rad)", "層間変形角 (10⁻³ rad)")
_MAX_CURVES = 8


def check_charts(result: StaticCheck) -> list[Chart]:
    storeys, charts = result.storeys, []
    if storeys[["shear_kN", "qu_kN"]].notna().any(axis=None):
        caption = Text(
            "Design shear, required capacity Qun and capacity Qu.",
            "一次設計用層せん断力、必要保有水平耐力 Qun、保有水平耐力 Qu。",
        )
        charts.append(Chart("capacity", caption, partial(_capacity, result), (6.5, 3.4)))
    if storeys[["stiffness_ratio", "eccentricity_ratio"]].notna().any(axis=None):
        caption = Text(
            "Drift at the centre of rigidity, stiffness ratio and eccentricity ratio, with their limits.",
            "剛心位置の層間変形角、剛性率、偏心率とその制限値。",
        )
        charts.append(Chart("regularity", caption, partial(_regularity, result), (6.5, 3.2)))
    if result.pushovers:
        caption = Text(
            "Storey curves of the pushover. The dots are Qu.", "増分解析による各層の荷重変形関係。丸印は Qu。"
        )
        charts.append(Chart("pushover", caption, partial(_pushover, result), (6.5, 3.4)))
    if len(result.plans) and len(result.members):
        number = _most_eccentric(result)["storey"]
        caption = Text(
            f"Plan of storey {number}, the most eccentric, with its centres of mass and rigidity.",
            f"偏心率が最大の {number} 層の部材配置と重心・剛心。",
        )
        charts.append(Chart("plan", caption, partial(_plan, result), (6.5, 3.6)))
    return charts


def _direction(axis: str, lang: Language) -> str:
    return say(Text(f"Along {axis}", f"{axis} 方向"), lang)


def _legend(figure: Figure) -> None:
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(
        entries.values(), entries, loc="outside lower center", ncols=len(entries), columnspacing=1.0
    )


def _capacity(result: StaticCheck, figure: Figure, lang: Language) -> None:
    labels = {"shear_kN": f"Q (Co = {result.building.static.co:g})", "qun_kN": "Qun", "qu_kN": "Qu"}
    for number, axes in enumerate(panel_grid(figure, len(result.directions), 2)):
        rows = result.storeys[result.storeys["direction"] == result.directions[number]]
        for index, (column, label) in enumerate(labels.items()):
            if rows[column].notna().any():
                axes.plot(
                    rows[column], rows["storey"], marker=MARKERS[index], label=label, **line_style(index)
                )
        axes.set(xlim=(0, None), xlabel=say(_SHEAR, lang), title=_direction(result.directions[number], lang))
        storey_axis(axes, len(rows), lang)
    _legend(figure)


def _regularity(result: StaticCheck, figure: Figure, lang: Language) -> None:
    drift_limit = result.building.static.drift_limit
    panels = [
        ("drift_angle", 1000, 1000 / int(drift_limit[2:]), drift_limit, _DRIFT),
        ("stiffness_ratio", 1, 0.6, "0.6", Text("Stiffness ratio Rs", "剛性率 Rs")),
        ("eccentricity_ratio", 1, 0.15, "0.15", Text("Eccentricity ratio Re", "偏心率 Re")),
    ]
    panels = [panel for panel in panels if result.storeys[panel[0]].notna().any()]
    for number, axes in enumerate(panel_grid(figure, len(panels), 3)):
        column, scale, limit, limit_text, label = panels[number]
        for index, axis in enumerate(result.directions):
            rows = result.storeys[result.storeys["direction"] == axis]
            style = {"marker": MARKERS[index], "label": _direction(axis, lang), **line_style(index)}
            axes.plot(rows[column] * scale, rows["storey"], clip_on=False, **style)
        axes.axvline(limit, color=INK, linestyle=":", linewidth=1)
        axes.text(
            limit, 1.01, limit_text, transform=axes.get_xaxis_transform(), ha="center", va="bottom", size=8
        )
        axes.set(xlim=(0, 1.15 * max(limit, result.storeys[column].max() * scale)), xlabel=say(label, lang))
        storey_axis(axes, len(result.building.storey), lang)
    _legend(figure)


def _pushover(result: StaticCheck, figure: Figure, lang: Language) -> None:
    count = len(result.building.storey)
    shown = np.unique(np.linspace(0, count - 1, min(count, _MAX_CURVES)).round().astype(int))
    panels = panel_grid(figure, len(result.pushovers), 2)
    for axes, (axis, pushed) in zip(panels, result.pushovers.items(), strict=True):
        for order, index in enumerate(shown):
            style, label = line_style(order), say(Text(f"Storey {index + 1}", f"{index + 1} 層"), lang)
            axes.plot(
                pushed.curve_drift_angles[:, index] * 1000,
                pushed.curve_shears[:, index] / KILO,
                label=label,
                **style,
            )
            axes.plot(
                pushed.drift_angles[index] * 1000, pushed.shears[index] / KILO, "o", color=style["color"]
            )
        axes.set(xlim=(0, None), ylim=(0, None), xlabel=say(_DRIFT, lang), title=_direction(axis, lang))
    panels[0].set_ylabel(say(_SHEAR, lang))
    handles, labels = panels[0].get_legend_handles_labels()
    figure.legend(handles[::-1], labels[::-1], loc="outside right center")


def _most_eccentric(result: StaticCheck) -> pd.Series:
    ratios = result.plans[["eccentricity_ratio_x", "eccentricity_ratio_y"]].max(axis=1)
    return result.plans.astype(object).loc[ratios.idxmax()]


def _plan(result: StaticCheck, figure: Figure, lang: Language) -> None:
    axes, plan, building = figure.add_subplot(), _most_eccentric(result), result.building
    kinds: tuple[tuple[Sequence[LineMember], Text, dict[str, Any]], ...] = (
        (building.beam, Text("Beam", "梁"), {"color": GREY, "linewidth": 0.8}),
        (
            [wall for wall in building.wall if not (wall.slit or wall.is_part_height)],
            Text("Wall", "壁"),
            {"color": PALETTE[0], "linewidth": 3.5, "solid_capstyle": "butt"},
        ),
    )
    for members, label, style in kinds:
        for member in (each for each in members if plan["storey"] in each.storey):
            for line in member.lines_m:
                along, across = [member.along_m[0], member.along_m[-1]], [line, line]
                points = (along, across) if member.direction == "x" else (across, along)
                axes.plot(*points, label=say(label, lang), **style)
    for column in (each for each in building.column if plan["storey"] in each.storey):
        x, y = np.meshgrid(column.x_m, column.y_m)
        axes.plot(x.ravel(), y.ravel(), "s", color=INK, markersize=5, label=say(Text("Column", "柱"), lang))
    centres = (
        ("centre_of_mass", Text("Centre of mass", "重心"), "o", PALETTE[2]),
        ("centre_of_rigidity", Text("Centre of rigidity", "剛心"), "x", PALETTE[1]),
    )
    for name, label, marker, colour in centres:
        style = {"color": colour, "markersize": 8, "markerfacecolor": "none", "markeredgewidth": 1.5}
        axes.plot(plan[f"{name}_x_m"], plan[f"{name}_y_m"], marker, label=say(label, lang), **style)
    axes.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    axes.grid(visible=False)
    _legend(figure)
