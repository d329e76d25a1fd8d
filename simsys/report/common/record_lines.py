"""Panels of spectra with a line for each record."""

from __future__ import annotations

import math
import re
from itertools import accumulate
from typing import TYPE_CHECKING

from rich.cells import cell_len

from simsys.language import Language, Text, say
from simsys.report.output.style import GREY, INK, line_style, plain

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MAX_NAMED = 8
_LONGEST_LABEL = 40
_LEGEND_WIDTH = 102  # characters across a figure
PERIOD = Text("Initial period $T$ (s)", "初期周期 $T$ (s)")


def draw_records(axes: Axes, values: xr.DataArray, lang: Language) -> None:
    """`values` against period. Of a large suite, only the envelope is named."""
    values = values.sortby("period_s")
    periods, records = values["period_s"].values, values["record"].values
    marker = "o" if len(periods) < 8 else ""
    for index, record in enumerate(records):
        line = values.isel(record=index).values
        if len(records) <= _MAX_NAMED:
            label = record if len(record) <= _LONGEST_LABEL else f"{record[:19]}…{record[-19:]}"
            axes.plot(periods, line, marker=marker, label=plain(label), **line_style(index))
        else:
            label = say(Text(f"{len(records)} records", f"{len(records)} 波"), lang)
            axes.plot(periods, line, marker=marker, color=GREY, alpha=0.45, linewidth=0.6, label=label)
    if len(records) > _MAX_NAMED:
        axes.plot(periods, values.max("record"), color=INK, label=say(Text("Envelope", "包絡"), lang))
    axes.margins(x=0.02)


def shared_legend(figure: Figure) -> None:
    """One legend under all the panels, each label once."""
    entries: dict[str, Artist] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    widths = sorted((cell_len(re.sub(r"[$_{}]", "", label)) + 8 for label in entries), reverse=True)
    fitting = max(1, sum(total <= _LEGEND_WIDTH for total in accumulate(widths)))
    columns = math.ceil(len(widths) / math.ceil(len(widths) / fitting))
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns, columnspacing=1.4)


def grid_size(count: int) -> tuple[float, float]:
    """The size in inches of a figure of `count` panels, two to a row."""
    return 6.5, 0.6 + 2.5 * ((count + 1) // 2)


def panel_letter(index: int) -> str:
    return f"({chr(ord('a') + index)})"
