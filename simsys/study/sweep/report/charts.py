"""The figures of a sweep: maps of the response, and its course along each parameter."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import xarray as xr

from simsys.language import Language, Text, say
from simsys.report.common.panels import panel_grid
from simsys.report.common.record_lines import shared_legend
from simsys.report.output.document import Chart
from simsys.report.output.style import GREY, INK, PALETTE, plain, plain_log_ticks
from simsys.study.sweep.report.wording import STATISTICS, in_sentence, label, spelt
from simsys.study.sweep.summary import Sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_DUCTILITY_LEVELS = (0.5, 1, 2, 4, 6, 10, 20)  # with the lecture's limits among them
_MAX_PANELS = 9  # of one figure of effects
_MAX_NAMED = 24


def sweep_charts(sweep: Sweep) -> list[Chart]:
    charts = [_map_chart(sweep.response, values, number) for number, values in enumerate(sweep.maps, 1)]
    groups = [rows for _, rows in sweep.effects.groupby("parameter", sort=False)]
    for page, start in enumerate(range(0, len(groups), _MAX_PANELS), 1):
        name = "effects" if page == 1 else f"effects-{page}"
        charts.append(_effects_chart(name, sweep.response, groups[start : start + _MAX_PANELS]))
    return charts


def _is_geometric(values: Any) -> bool:
    """Whether the values are spread more evenly on a logarithmic axis, and over a decade or more."""
    values = np.sort(values)
    if len(values) < 4 or values[0] <= 0 or values[-1] < 10 * values[0]:
        return False
    linear, logarithmic = np.diff(values), np.diff(np.log(values))
    return logarithmic.std() / logarithmic.mean() < 0.5 * linear.std() / linear.mean()


def _levels(response: str, values: Any) -> list[float]:
    from matplotlib.ticker import MaxNLocator

    finite = values[np.isfinite(values)]
    low, high = (finite.min(), finite.max()) if finite.size else (0.0, 1.0)
    if response == "ductility" and low < 4 < high:
        return list(_DUCTILITY_LEVELS)
    if low > 0 and high > 15 * low:
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
        steps = (1, 1.5, 2, 3, 5, 7) if high < 50 * low else (1, 2, 5) if high < 2000 * low else (1,)
        return [level for d in decades for step in steps if low < (level := step * 10.0**d) < high][-12:]
    return list(MaxNLocator(7).tick_values(*((low, high) if low < high else (0, 2 * high or 1))))


def _map_caption(response: str, values: xr.DataArray) -> Text:
    facts, name = values.attrs, in_sentence(response)
    statistic, over = STATISTICS[facts["statistic"]], [in_sentence(each) for each in facts["over"]]
    fixed = ", ".join(f"{key} = {' / '.join(map(spelt, chosen))}" for key, chosen in facts["at"].items())
    en, ja = label(response).en, name.ja
    if over:
        en = f"{statistic.en} {name.en} over every {' and '.join(each.en for each in over)}"
        ja = f"すべての{'・'.join(each.ja for each in over)}についての{name.ja}の{statistic.ja}"
    en, ja = (f"{en}, at {fixed}.", f"{ja}（{fixed}）。") if fixed else (f"{en}.", f"{ja}。")
    if np.isinf(values).any():
        en, ja = f"{en} Black: collapsed.", f"{ja}黒は倒壊。"
    if np.isnan(values).any():
        en, ja = f"{en} Grey: a run has no value.", f"{ja}灰色は値のない解析を含む。"
    return Text(en, ja)


def _map_chart(response: str, values: xr.DataArray, number: int) -> Chart:
    *split, up, across = map(str, values.dims)
    layers = values.values.reshape(-1, *values.shape[-2:])
    columns = 2 if len(layers) == 4 else min(len(layers), 3)
    rows = math.ceil(len(layers) / columns)

    def draw(figure: Figure, lang: Language) -> None:
        from matplotlib import colormaps, colors, ticker

        levels = _levels(response, layers)
        shades = colormaps["viridis_r"](np.linspace(0, 0.92, len(levels) + 1))
        palette, norm = colors.from_levels_and_colors(levels, shades.tolist(), extend="both")
        x, y = values[across].values, values[up].values
        panels = panel_grid(figure, len(layers), columns)
        for index, (axes, layer) in enumerate(zip(panels, layers, strict=True)):
            cells: dict[str, Any] = {"rasterized": True, "shading": "flat"}
            edges = _edges(x), _edges(y)
            mesh = axes.pcolormesh(*edges, layer, cmap=palette, norm=norm, **cells)
            if np.isinf(layer).any():
                collapsed = np.where(np.isinf(layer), 1.0, np.nan)
                axes.pcolormesh(*edges, collapsed, cmap=colors.ListedColormap(["black"]), **cells)
            axes.set_facecolor("#BBBBBB" if np.isnan(layer).any() else "white")
            axes.grid(False)
            for which, ticks in (("x", x), ("y", y)):
                if _is_geometric(ticks):
                    plain_log_ticks(axes, which)
                if len(ticks) <= 6:
                    getattr(axes, f"set_{which}ticks")(ticks, [spelt(tick) for tick in ticks])
            axes.tick_params(labelleft=index % columns == 0, labelbottom=index + columns >= len(layers))
            if split:
                value = values[split[0]].values.tolist()[index]
                named = "" if isinstance(value, str) else f"{say(label(split[0]), lang)} = "
                axes.set_title(plain(named + _short(value, 30)))
        one = len(panels) == 1
        (panels[0].set_xlabel if one else figure.supxlabel)(plain(say(label(across), lang)))
        (panels[0].set_ylabel if one else figure.supylabel)(plain(say(label(up), lang)))
        bar = figure.colorbar(mesh, ax=panels, aspect=14 + 10 * rows, pad=0.02, ticks=levels)
        bar.ax.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
        name, statistic = label(response), STATISTICS[values.attrs["statistic"]]
        if values.attrs["over"]:
            name = Text(f"{name.en}, {statistic.en.lower()}", f"{name.ja}の{statistic.ja}")
        bar.set_label(plain(say(name, lang)))

    height = 4.0 if len(layers) == 1 else 0.6 + rows * (2.3 if columns == 2 else 1.85)
    return Chart(f"map-{number}", _map_caption(response, values), draw, (6.5, height))


def _edges(centres: Any) -> Any:
    """Halfway between the values, and as far again outside the first and the last."""
    geometric = _is_geometric(centres)
    places = np.log(centres) if geometric else centres
    padded = np.pad(places, 1, mode="reflect", reflect_type="odd")
    edges = (padded[1:] + padded[:-1]) / 2
    return np.exp(edges) if geometric else edges


def _short(value: Any, most: int) -> str:
    text = spelt(value)
    return text if len(text) <= most else f"{text[: most // 2 - 1]}…{text[-most // 2 :]}"


def name_ticks(axes: Axes, values: list[Any]) -> None:
    """Words under the places 0, 1, 2..., slanted if they would touch."""
    names = [plain(_short(value, 24)) for value in values] if len(values) <= _MAX_NAMED else []
    if len(names) > 5:
        axes.set_xticks(range(len(names)), names, rotation=90, fontsize=7 if len(names) <= 12 else 5)
    elif len(names) * max(map(len, names), default=0) > 22:
        axes.set_xticks(range(len(names)), names, rotation=40, ha="right", rotation_mode="anchor")
    else:
        axes.set_xticks(range(len(names)), names)
    axes.set_xlim(-0.6, len(values) - 0.4)
    axes.grid(False, axis="x")


def _draw_effect(axes: Axes, rows: pd.DataFrame, lang: Language) -> None:
    numeric = all(isinstance(value, float) for value in rows["value"])
    rows = rows.sort_values("value") if numeric else rows
    some, most = np.isinf(rows["max"].to_numpy()), np.isinf(rows["median"].to_numpy())
    rows = rows.replace(np.inf, np.nan)
    x = rows["value"].to_numpy(float) if numeric else np.arange(len(rows))
    band = say(Text("16th to 84th percentile", "16〜84 % 値"), lang)
    line: dict[str, Any] = {"linestyle": "-" if numeric else ""}
    marked = not numeric or len(rows) <= 12
    if numeric:
        axes.fill_between(x, rows["p16"], rows["p84"], color=PALETTE[0], alpha=0.25, linewidth=0, label=band)
    else:
        axes.bar(x, rows["p84"] - rows["p16"], 0.5, rows["p16"], color=PALETTE[0], alpha=0.25, label=band)
    axes.plot(x, rows["median"], marker="o" * marked, label=say(STATISTICS["median"], lang), **line)
    largest = say(STATISTICS["max"], lang)
    axes.plot(x, rows["max"], marker="v" * marked, color=GREY, linewidth=0.8, label=largest, **line)
    collapses = (
        (some & ~most, "none", Text("Some runs collapse", "一部が倒壊")),
        (most, INK, Text("Half or more collapse", "半数以上が倒壊")),
    )
    for chosen, fill, meaning in collapses:
        if chosen.any():
            mark: dict[str, Any] = {"color": INK, "markerfacecolor": fill, "label": say(meaning, lang)}
            axes.plot(
                x[chosen], np.full(chosen.sum(), 0.97), "s", transform=axes.get_xaxis_transform(), **mark
            )
    if not numeric:
        name_ticks(axes, rows["value"].tolist())
    elif _is_geometric(x):
        plain_log_ticks(axes, "x")
    axes.set_xlabel(plain(say(label(rows["parameter"].iloc[0]), lang)))


def _effects_chart(name: str, response: str, groups: list[pd.DataFrame]) -> Chart:
    columns = 2 if len(groups) == 4 else min(len(groups), 3)
    shown = pd.concat(groups)[["p16", "median", "p84", "max"]].to_numpy()
    finite = shown[np.isfinite(shown)]
    low, high = (finite.min(), finite.max()) if finite.size else (0.0, 0.0)

    def draw(figure: Figure, lang: Language) -> None:
        panels = panel_grid(figure, len(groups), columns)
        for index, (axes, rows) in enumerate(zip(panels, groups, strict=True)):
            _draw_effect(axes, rows, lang)
            if low > 0 and high > 20 * low:
                axes.set_ylim(low / 1.5, high * 1.5)
                plain_log_ticks(axes)
            else:
                axes.set_ylim(0, 1.12 * high or 1)
            if index % columns:
                axes.tick_params(labelleft=False)
            else:
                axes.set_ylabel(plain(say(label(response), lang)))
        shared_legend(figure)

    what = in_sentence(response)
    gaps = finite.size < shown.size
    caption = Text(
        f"How {what.en} moves with each parameter, over all values of the others."
        + " Statistics that fall on collapsed or not converged runs are not drawn." * gaps,
        f"各パラメータによる{what.ja}の変化（他のパラメータの全値について集計）。"
        + "倒壊または非収束にあたる統計量は描いていない。" * gaps,
    )
    return Chart(name, caption, draw, (6.5, 0.7 + 2.5 * math.ceil(len(groups) / columns)))
