"""The figures of a design map: the CB-CS plane in colour, under the published lines."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE
from simsys.language import Language, Text, say
from simsys.report.common.panels import panel_grid
from simsys.report.common.record_lines import panel_letter
from simsys.report.design_chart.regions import CB_LABEL, draw_lines
from simsys.report.design_chart.thresholds import SUBSCRIPTS
from simsys.report.output.document import Chart
from simsys.report.output.glossary import word
from simsys.report.output.style import INK

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from simsys.design.map_summary import DesignMap

CS_LABELS = {
    "cracking": Text("Shear strength $C_S$ at cracking", "せん断ひび割れ強度 $C_S$"),
    "ultimate": Text("Ultimate shear strength $C_S$", "せん断終局強度 $C_S$"),
}
_SHARE = Text("Records and periods that meet the criteria (%)", "条件を満たす地震動・周期の割合 (%)")
_SHARE_OF_RECORDS = Text("Records that meet the criteria (%)", "条件を満たす地震動の割合 (%)")
_PUBLISHED = Text("Published: $C_E$ = 0.9, $C_{cr}$ = 0.45", "講演の値：$C_E$ = 0.9、$C_{cr}$ = 0.45")
# The last band holds exactly 100 %.
_BANDS = (0, 10, 25, 50, 75, 90, 100 - 1e-9, 110)
_BAND_COLOURS = ("#C4570A", "#E58A3F", "#F5BC85", "#FBE6CB", "#DCEBF4", "#A9CFE6", "#5FA5D1")
_CONTOURS = (50, 90)
_FAILURE_COLOURS = {"wall": ("#F5BC85", "#D55E00", "#8A3D00"), "frame": ("#E6BBD3", "#B5558B", "#6E2B51")}
_MAX_PANELS = 6


def map_charts(result: DesignMap) -> list[Chart]:
    charts = [_share("map", result.map, result.cs_is), _governing(result), _ductility(result)]
    if result.runs.sizes["period_s"] > 1:
        charts.append(_by_period(result))
    if result.wall.cracking_ratio < 1:
        reading, points = list(result.readings.items())[1]
        charts.append(_share(f"map-by-{reading}-strength", points, reading))
    return charts


def _plane(points: pd.DataFrame, column: str) -> tuple[Any, Any, Any]:
    table = points.pivot(index="cs", columns="cb", values=column)
    return table.columns.to_numpy(), table.index.to_numpy(), table.to_numpy(float)


def _edges(centres: np.ndarray) -> np.ndarray:
    if len(centres) == 1:
        return centres[0] * np.array([0.9, 1.1])
    ends = 1.5 * centres[[0, -1]] - 0.5 * centres[[1, -2]]
    return np.array([max(0.0, ends[0]), *(centres[1:] + centres[:-1]) / 2, ends[1]])


def _fill(axes: Axes, cb: np.ndarray, cs: np.ndarray, values: np.ndarray, **colours: Any) -> Any:
    """A cell for each point, and the published lines over them."""
    across, up = _edges(cb), _edges(cs)
    mesh = axes.pcolormesh(across, up, values, rasterized=True, **colours)
    top = 2 * max(across[-1], up[-1], PUBLISHED_CE)
    draw_lines(axes, (PUBLISHED_CE, PUBLISHED_CCR), top, color=INK, linewidth=1.3)
    axes.plot([0, top], [0, top], color=INK, linewidth=0.5)
    axes.set(xlim=across[[0, -1]], ylim=up[[0, -1]])
    axes.set_box_aspect(1)
    axes.grid(False)
    return mesh


def _contour(axes: Axes, plane: tuple[Any, Any, Any], labels: dict[float, str], dashes: Any) -> None:
    values = plane[2]
    levels = [level for level in labels if (values < level).any() and (values > level).any()]
    if levels and min(values.shape) > 1:
        lines = axes.contour(*plane, levels, colors="#333333", linewidths=0.8, linestyles=[dashes])
        if any(labels.values()):  # towards the right, where no published line runs along them
            aim, paths = 0.85 * plane[0][-1], (np.asarray(path.vertices) for path in lines.get_paths())
            places = [path[abs(path[:, 0] - aim).argmin()] for path in paths if len(path)]
            axes.clabel(lines, fmt=labels, fontsize=7, inline_spacing=4, manual=places)


def _fill_shares(axes: Axes, cb: np.ndarray, cs: np.ndarray, shares: np.ndarray) -> Any:
    from matplotlib.colors import BoundaryNorm, ListedColormap

    norm = BoundaryNorm(_BANDS, len(_BAND_COLOURS))
    return _fill(axes, cb, cs, 100 * shares, cmap=ListedColormap(_BAND_COLOURS), norm=norm)


def _share_bar(figure: Figure, mesh: Any, label: str) -> None:
    bar = figure.colorbar(mesh, ax=figure.axes, label=label, shrink=0.85, aspect=28)
    bar.set_ticks([*_BANDS[:-2], 105], labels=[*map(str, _BANDS[:-2]), "100"])
    bar.minorticks_off()


def _letter_cases(axes: Axes) -> None:
    (left, right), (bottom, top), ce = axes.get_xlim(), axes.get_ylim(), PUBLISHED_CE
    side = min(right, top) - ce
    places = {
        "A": (ce + 0.9 * side, ce + 0.68 * side),
        "B": (ce + 0.35 * side, ce + 0.75 * side),
        "C": ((ce + PUBLISHED_CCR) / 2, ce + 0.75 * side),
    }
    for case, (x, y) in places.items():
        if side > 0 and left < x < right and bottom < y < top:
            axes.text(x, y, case, ha="center", va="center", fontsize=14)


def _label(axes: Axes, reading: str, lang: Language) -> None:
    axes.set_xlabel(say(CB_LABEL, lang))
    axes.set_ylabel(say(CS_LABELS[reading], lang))


def _legend(figure: Figure, lang: Language, others: list[Any], columns: int) -> None:
    from matplotlib.lines import Line2D

    published = Line2D([], [], color=INK, linewidth=1.3, label=say(_PUBLISHED, lang))
    figure.legend(handles=[*others, published], loc="outside lower center", ncols=columns)


def _share(name: str, points: pd.DataFrame, reading: str) -> Chart:
    def draw(figure: Figure, lang: Language) -> None:
        axes, (cb, cs, shares) = figure.subplots(), _plane(points, "share_meeting")
        mesh = _fill_shares(axes, cb, cs, shares)
        _contour(axes, (cb, cs, 100 * shares), {level: f"{level} %" for level in _CONTOURS}, (0, (3, 2)))
        _letter_cases(axes)
        _label(axes, reading, lang)
        _share_bar(figure, mesh, say(_SHARE, lang))
        _legend(figure, lang, [], 1)

    strength = {"cracking": Text("cracking", "ひび割れ"), "ultimate": Text("ultimate", "終局")}[reading]
    caption = Text(
        f"Where a building meets all the criteria, with CS as its {strength.en} strength in shear.",
        f"全条件を満たす割合（CS はせん断{strength.ja}強度）",
    )
    return Chart(name, caption, draw, (6.0, 5.1))


def _criterion_title(result: DesignMap, index: int, lang: Language) -> str:
    name, criterion = result.criteria[index]
    spring = say(word("shear" if name == "wall" else "flexure"), lang).capitalize()
    corner = SUBSCRIPTS[getattr(result, name).corner]
    return f"{spring}, $k_G$ = {criterion.kg:g}, $\\delta/\\delta_{corner} \\leq$ {criterion.ductility:g}"


def _governing(result: DesignMap) -> Chart:
    def draw(figure: Figure, lang: Language) -> None:
        from matplotlib.colors import ListedColormap
        from matplotlib.patches import Patch

        keys, points = [(name, each.kg, each.ductility) for name, each in result.criteria], result.map
        places = [
            keys.index(key) for key in points[["governs", "kg", "ductility_limit"]].itertuples(index=False)
        ]
        shown = np.where(points["share_meeting"] == 1, len(keys), places)
        colours = [
            _FAILURE_COLOURS[name][sum(other[0] == name for other in keys[:index]) % 3]
            for index, (name, _, _) in enumerate(keys)
        ] + [_BAND_COLOURS[-2]]
        titles = [_criterion_title(result, index, lang) for index in range(len(keys))]
        titles.append(say(Text("All are always met", "常に全条件を満たす"), lang))
        axes, plane = figure.subplots(), _plane(points.assign(shown=shown), "shown")
        _fill(axes, *plane, cmap=ListedColormap(colours), vmin=-0.5, vmax=len(keys) + 0.5)
        _letter_cases(axes)
        _label(axes, result.cs_is, lang)
        _legend(figure, lang, [Patch(color=colours[at], label=titles[at]) for at in np.unique(shown)], 2)

    caption = Text(
        "Which failure governs: the criterion that is exceeded by the largest factor.",
        "支配する破壊（制限値に対する塑性率の比が最大の条件）",
    )
    return Chart("governing-failure", caption, draw, (5.6, 5.3))


def _ductility(result: DesignMap) -> Chart:
    count = len(result.criteria)

    def draw(figure: Figure, lang: Language) -> None:
        from matplotlib import colormaps
        from matplotlib.colors import BoundaryNorm, ListedColormap

        bands = (0.5, 1, 2, 4, 6, 10, 20, 50)
        colours = colormaps["YlOrBr"](np.linspace(0.02, 0.85, len(bands) + 1))
        scale: dict[str, Any] = {
            "cmap": ListedColormap(colours),
            "norm": BoundaryNorm(bands, len(colours), extend="both"),
        }
        for index, axes in enumerate(panel_grid(figure, count, 2)):
            name, criterion = result.criteria[index]
            plane = _plane(result.demands[result.demands["kg"] == criterion.kg], f"{name}_ductility")
            mesh = _fill(axes, *plane, **scale)
            _contour(axes, plane, {criterion.ductility: ""}, (0, (3, 2)))
            axes.set_title(f"{panel_letter(index)} {_criterion_title(result, index, lang)}")
            _label(axes, result.cs_is, lang)
        label = say(Text("Largest ductility", "最大塑性率"), lang)
        figure.colorbar(mesh, ax=figure.axes, label=label, shrink=0.7, aspect=30, format="%g")

    caption = Text(
        "Each spring's largest ductility over the records and periods. The dashed line is its limit.",
        "各ばねの最大塑性率（全地震動・全周期）。破線は制限値である。",
    )
    return Chart("ductility", caption, draw, (6.5, 0.2 + 2.8 * ((count + 1) // 2)))


def _by_period(result: DesignMap) -> Chart:
    shares = result.share_by_period
    periods = shares["period_s"].values
    wanted = np.geomspace(periods[0], periods[-1], _MAX_PANELS)
    nearest = np.unique(abs(np.log(periods[:, None] / wanted)).argmin(axis=0))
    shown = range(len(periods)) if len(periods) <= _MAX_PANELS else nearest

    def draw(figure: Figure, lang: Language) -> None:
        for index, (axes, place) in enumerate(zip(panel_grid(figure, len(shown), 3), shown, strict=True)):
            mesh = _fill_shares(axes, shares["cb"].values, shares["cs"].values, shares.values[place].T)
            axes.set_title(f"{panel_letter(index)} $T$ = {periods[place]:g} s")
        _share_bar(figure, mesh, say(_SHARE_OF_RECORDS, lang))
        figure.supxlabel(say(CB_LABEL, lang))
        figure.supylabel(say(CS_LABELS[result.cs_is], lang))

    caption = Text("The map at single initial periods.", "初期周期ごとのマップ")
    return Chart("map-by-period", caption, draw, (6.5, 4.2 if len(shown) > 3 else 2.9))
