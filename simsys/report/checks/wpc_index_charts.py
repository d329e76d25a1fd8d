"""The figures of `simsys index`."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from simsys.language import Language, Text, say
from simsys.report.common.panels import panel_grid
from simsys.report.output.document import Chart
from simsys.report.output.style import GREY, INK, MARKERS, PALETTE

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from simsys.wpc.diagnosis import SeismicIndex

LEVELS = {1: Text("First level", "第1次診断"), 2: Text("Second level", "第2次診断")}


def index_charts(result: SeismicIndex) -> list[Chart]:
    done = result.diagnosis[result.diagnosis["is"].notna()]
    caption = Text("Is up the height, against Iso", "各層の Is と Iso")
    charts = [Chart("index", caption, partial(_draw_index, done), (6.5, 3.4))] if len(done) else []
    for direction, curves in result.curves.groupby("direction"):
        rows = done[(done.level == 2) & (done.direction == direction) & done.storey.isin(curves.storey)]
        caption = Text(
            f"C-F diagram in {direction}: the strength that survives to each F. A storey that reaches the "
            "dashed curve above the dotted line is safe; others may still be, by the sum of groups (3.2.2).",
            f"C-F 関係（{direction} 方向）：各 F 値まで保持される強度。"
            "階段が点線より上で破線に届けば「安全」となる。届かない層も (3.2.2) 式により満足する場合がある。",
        )
        size = (6.5, 0.9 + 1.9 * math.ceil(len(rows) / 3))
        charts.append(Chart(f"c-f-{direction}", caption, partial(_draw_c_f, rows, curves), size))
    return charts


def _draw_index(rows: pd.DataFrame, figure: Figure, lang: Language) -> None:
    levels = list(rows.groupby("level"))
    panels = panel_grid(figure, len(levels), 2)
    entries = {}
    for axes, (level, here) in zip(panels, levels, strict=True):
        for direction, line in here.groupby("direction"):
            index = "xy".index(direction)
            (entries[say(Text(f"Is, {direction}", f"Is（{direction} 方向）"), lang)],) = axes.plot(
                line["is"], line.storey, marker=MARKERS[index], color=PALETTE[index]
            )
        entries["Iso"] = axes.axvline(here.iso.iloc[0], color=INK, linestyle="--", linewidth=1)
        axes.set(
            title=say(LEVELS[level], lang), xlabel="Is", xlim=(0, 1.08 * rows[["is", "iso"]].max(axis=None))
        )
        axes.locator_params(axis="y", integer=True, min_n_ticks=1)
    panels[0].set_ylabel(say(Text("Storey", "層"), lang))
    figure.legend(entries.values(), entries, loc="outside upper center", ncols=3)


def _draw_c_f(rows: pd.DataFrame, curves: pd.DataFrame, figure: Figure, lang: Language) -> None:
    panels = panel_grid(figure, len(rows), 3)
    f = np.linspace(0.2, 2.3, 100)
    for axes, (_, row) in zip(panels, rows.iterrows(), strict=True):
        curve, needed = curves[curves.storey == row.storey], row.iso / (row.shape_index * row.age_index)
        axes.fill_between(curve.f, curve.c_over_ai, color=PALETTE[0], alpha=0.12, linewidth=0)
        axes.plot(curve.f, curve.c_over_ai, color=PALETTE[0], label=say(Text("Walls", "耐力壁"), lang))
        axes.plot(f, needed / f, "--", color=PALETTE[1], label="C F SD T / Ai = Iso")
        axes.axhline(row.ctu_sd_limit / row.shape_index, color=GREY, linestyle=":", label="CTU·SD = 0.3 ZGU")
        title = Text(f"Storey {row.storey}: Is = {row['is']:.3f}", f"{row.storey} 層：Is = {row['is']:.3f}")
        axes.set(xlim=(0, 2.3), ylim=(0, 1.25 * max(curve.c_over_ai.max(), needed)), title=say(title, lang))
        axes.set_xticks([0, 0.5, 1, 1.5, 2])
    figure.supxlabel(say(Text("Ductility index F", "靱性指標 F"), lang))
    figure.supylabel(say(Text("Strength index C / Ai", "強度指標 C / Ai"), lang))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
