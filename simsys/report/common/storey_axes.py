"""What the figures of a building's storeys share."""

from typing import Any

import numpy as np
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from simsys.language import Language, Text, say
from simsys.report.output.glossary import heading
from simsys.report.output.style import GREY, INK, MARKERS, line_style, plain

MOST_NAMED_RECORDS = 8
_STOREY_COLOURS = ListedColormap(colormaps["viridis"](np.linspace(0, 0.88, 256)))  # its yellow is too faint


def label(column: str, lang: Language) -> str:
    return say(heading(column), lang)


def record_style(index: int, names: Any, lang: Language) -> dict[str, Any]:
    """A style and legend entry of its own for each of a few records, and one for all of many."""
    if len(names) <= MOST_NAMED_RECORDS:
        name = plain(names[index])
        shown = name if len(name) <= 32 else f"{name[:15]}…{name[-16:]}"
        return line_style(index) | {"marker": MARKERS[index], "markersize": 3, "label": shown}
    name = say(Text(f"{len(names)} records", f"{len(names)} 波"), lang)
    return {
        "color": GREY,
        "linewidth": 0.6,
        "alpha": 0.7,
        "marker": ".",
        "markersize": 2,
        "label": None if index else name,
    }


def storey_axis(axes: Axes, storeys: int, lang: Language, lowest: float = 0.5) -> None:
    axes.set_ylim(lowest, storeys + 0.5)
    axes.yaxis.set_major_locator(ticker.MaxNLocator(10, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_locator(ticker.MaxNLocator(4, steps=[1, 2, 5, 10]))
    if axes.get_subplotspec().is_first_col():  # type: ignore[union-attr]
        axes.set_ylabel(label("storey", lang))


def limit_line(axes: Axes, value: float, text: str, rank: int = 0) -> None:
    """An upright line with its name. Names of different `rank` stand at different heights."""
    axes.axvline(value, color=INK, linewidth=0.7, linestyle=(0, (4, 2)))
    place: dict[str, Any] = {
        "xycoords": ("data", "axes fraction"),
        "xytext": (1.5, -1 - 26 * (rank % 4)),
        "textcoords": "offset points",
    }
    place["bbox"] = {"color": "white", "alpha": 0.8, "pad": 0.3, "linewidth": 0}
    axes.annotate(text, (value, 1), fontsize=7, rotation=90, ha="left", va="top", **place)


def storey_colour(index: int, storeys: int) -> Any:
    return _STOREY_COLOURS((index + 0.5) / storeys)


def storey_key(figure: Figure, axes: Any, storeys: int, lang: Language) -> None:
    colours = ListedColormap([storey_colour(index, storeys) for index in range(storeys)])
    scale = ScalarMappable(Normalize(0.5, storeys + 0.5), colours)
    ticks = ticker.MaxNLocator(14, integer=True, min_n_ticks=1)
    figure.colorbar(scale, ax=axes, label=label("storey", lang), ticks=ticks, aspect=30)


def legend_below(figure: Figure, columns: int = 4) -> None:
    """One entry for each label in the figure."""
    entries = {
        text: handle
        for axes in figure.axes
        for handle, text in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        longest = max(map(len, entries))
        across = min(len(entries), columns if longest <= 22 else 2)
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=across)
