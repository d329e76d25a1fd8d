"""What the figures of a building's storeys share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from simsys.language import Language, Text, say
from simsys.report.output.glossary import heading
from simsys.report.output.style import GREY, INK, MARKERS, line_style, plain

if TYPE_CHECKING:  # a command that draws nothing does not wait for matplotlib
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_NAMED_RECORDS = 8
_LAST_COLOUR = 0.88  # of viridis, whose yellow is too faint


def label(column: str, lang: Language) -> str:
    return say(heading(column), lang)


def record_style(index: int, names: Any, lang: Language) -> dict[str, Any]:
    """A style and legend entry of its own for each of a few records, and one for all of many."""
    if len(names) <= MAX_NAMED_RECORDS:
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


class StoreyTicks:
    """Writes storeys by number until it is given the user's labels."""

    labels: Sequence[str] = ()

    def __call__(self, x: float, pos: float | None = None) -> str:
        if not self.labels:
            return f"{x:g}"
        return plain(self.labels[int(x) - 1]) if x == int(x) and 1 <= x <= len(self.labels) else ""


def storey_axis(axes: Axes, storeys: int, lang: Language, lowest: float = 0.5) -> None:
    from matplotlib import ticker

    axes.yaxis.set_major_formatter(StoreyTicks())
    axes.set_ylim(lowest, storeys + 0.5)
    axes.yaxis.set_major_locator(ticker.MaxNLocator(13, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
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


def limit_profile(axes: Axes, values: np.ndarray, text: str, align: str = "center") -> None:
    """A limit by storey, as a stepped line with its name above the axes, where no curve can cross it."""
    edges = np.repeat(np.arange(len(values) + 1) + 0.5, 2)[1:-1]
    axes.plot(np.repeat(values, 2), edges, color=INK, linewidth=0.8, linestyle=(0, (4, 2)))
    place: dict[str, Any] = {"xycoords": ("data", "axes fraction"), "textcoords": "offset points"}
    axes.annotate(text, (values[-1], 1), xytext=(0, 1.5), fontsize=7.5, ha=align, va="bottom", **place)


def storey_colour(index: int, storeys: int) -> Any:
    from matplotlib import colormaps

    return colormaps["viridis"](_LAST_COLOUR * (index + 0.5) / storeys)


def storey_key(figure: Figure, axes: Any, storeys: int, lang: Language) -> None:
    from matplotlib import ticker
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, Normalize

    colours = ListedColormap([storey_colour(index, storeys) for index in range(storeys)])
    scale = ScalarMappable(Normalize(0.5, storeys + 0.5), colours)
    ticks = ticker.MaxNLocator(14, integer=True, min_n_ticks=1)
    figure.colorbar(
        scale,
        ax=axes,
        label=label("storey", lang),
        ticks=ticks,
        format=ticker.FuncFormatter(StoreyTicks()),
        aspect=30,
    )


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
