"""Aoyama's chart: flexural strength CB across, shear strength CS up."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from rich.cells import cell_len, set_cell_size

from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE
from simsys.language import Language, Text, say
from simsys.report.output.document import Chart
from simsys.report.output.style import GREY, INK, MARKERS, PALETTE, plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Lines = tuple[float, float]  # CE, Ccr
Point = tuple[Text | str, float, float]  # label, CB, CS

_REGIONS = {
    "A": (PALETTE[0], Text("strength design,\nshear governs", "強度設計\nせん断破壊形")),
    "B": (PALETTE[2], Text("strength design,\nflexure governs", "強度設計\n曲げ降伏形")),
    "C": (PALETTE[4], Text("deformation\ndesign", "変形設計")),
}
_SHEAR_FAILURE = Text("inadmissible:\nshear failure", "許容不可\nせん断破壊")
_TOO_MUCH_DEFORMATION = Text("inadmissible:\ntoo much\ndeformation", "許容不可\n変形過大")
CB_LABEL = Text("Flexural strength $C_B$", "曲げ強度 $C_B$")
_MAX_TITLE = 30  # in widths of a Latin letter
_ROOM_FOR_WORDS = 0.19  # of the chart's side


def design_chart(
    name: str,
    caption: Text,
    lines: Lines,
    *,
    derived: Lines | None = None,
    points: Sequence[Point] = (),
    numbered: bool = True,
) -> Chart:
    """The regions that `lines` bound, with the `derived` lines dashed beside them and buildings as points.

    A point with NaN for one strength is a ray: that strength is not known, but is the higher of the two.
    Without `numbered` it is a sketch whose axes carry the symbols alone.
    """

    def draw(figure: Figure, lang: Language) -> None:
        axes = figure.subplots()
        outermost = max(*lines, *derived or ())
        places = [(cs, cs) if math.isnan(cb) else (cb, cb if math.isnan(cs) else cs) for _, cb, cs in points]
        top = max([1.85 * outermost, *(1.1 * max(place) for place in places)])
        _draw_regions(axes, lang, lines, outermost, top, places)
        origin = Text("Published: ", "講演の値：") if lines == (PUBLISHED_CE, PUBLISHED_CCR) else ""
        values = say(origin, lang) + "$C_E$ = {:.4g}, $C_{{cr}}$ = {:.4g}"
        draw_lines(axes, lines, top, color=INK, linewidth=1.1, label=values.format(*lines))
        if derived:
            label = say(Text("Derived: ", "導出値："), lang) + "$C_E$ = {:.3f}, $C_{{cr}}$ = {:.3f}".format(
                *derived
            )
            draw_lines(axes, derived, top, color=PALETTE[1], linestyle=(0, (4, 2.5)), label=label)
        for index, ((title, cb, cs), place) in enumerate(zip(points, places, strict=True)):
            numbers = ", ".join("?" if math.isnan(each) else f"{each:.4g}" for each in (cb, cs))
            style: dict[str, Any] = {"marker": MARKERS[index % len(MARKERS)], "markersize": 8}
            style["color"] = (INK, *PALETTE[:4])[index // len(MARKERS) % 5]
            style |= {"label": f"{plain(_shortened(say(title, lang)))} ({numbers})", "clip_on": False}
            if math.isnan(cb + cs):
                end = (top, cs) if math.isnan(cb) else (cb, top)
                ray = zip(place, end, strict=True)
                axes.plot(*ray, linestyle=":", markevery=[0], markerfacecolor="white", **style)
            else:
                axes.plot(*place, linestyle="", markeredgecolor="white", **style)
        axes.set(xlim=(0, top), ylim=(0, top), aspect="equal")
        axes.set_xlabel(say(CB_LABEL, lang) + say(_AS_COEFFICIENT, lang))
        axes.set_ylabel(
            say(Text("Shear strength $C_S$", "せん断強度 $C_S$"), lang) + say(_AS_COEFFICIENT, lang)
        )
        axes.grid(False)
        if numbered:
            figure.legend(loc="outside lower center", ncols=2, columnspacing=1.0, handlelength=1.7)
        else:
            axes.set_xticks(lines, ["$C_E$", "$C_{cr}$"], fontsize=10)
            axes.set_yticks(lines, ["$C_E$", "$C_{cr}$"], fontsize=10)

    legend_rows = (2 + bool(derived) + len(points)) // 2 if numbered else 0
    return Chart(name, caption, draw, (5.4, 4.5 + 0.22 * legend_rows))


_AS_COEFFICIENT = Text(" (base shear coefficient)", "（ベースシア係数）")


def _shortened(title: str) -> str:
    """So that two fit across the legend."""
    if cell_len(title) <= _MAX_TITLE:
        return title
    return f"{set_cell_size(title, _MAX_TITLE - 9).rstrip()}…{title[-4:]}"


def draw_lines(axes: Axes, lines: Lines, top: float, **style: object) -> None:
    ce, ccr = lines
    path = [(top, ce), (ce, ce), (ce, top)]
    if ccr < ce:
        path += [(float("nan"), float("nan")), (ccr, top), (ccr, ccr), (ce, ce)]
    axes.plot(*zip(*path, strict=True), **style)  # type: ignore[arg-type]


def _draw_regions(
    axes: Axes,
    lang: Language,
    lines: Lines,
    outermost: float,
    top: float,
    occupied: Sequence[tuple[float, float]],
) -> None:
    ce, ccr = lines[0], min(lines)
    start, side, middle = outermost, top - outermost, (ce + ccr) / 2  # labels keep clear of all lines
    corners = {
        "A": [(ce, ce), (top, ce), (top, top)],
        "B": [(ce, ce), (top, top), (ce, top)],
        "C": [(ccr, ccr), (ce, ce), (ce, top), (ccr, top)],
    }
    # Each label has a second place, for when a building stands on the first.
    places = {
        "A": [(start + 0.68 * side, start + 0.21 * side), (start + 0.88 * side, start + 0.55 * side)],
        "B": [(start + 0.36 * side, start + 0.82 * side), (start + 0.2 * side, start + 0.5 * side)],
        "C": [(middle, ce + 0.45 * side), (middle, ce + 0.05 * side)],
    }

    def free(candidates: list[tuple[float, float]]) -> tuple[float, float]:
        for x, y in candidates:
            if all(abs(x - cb) > 0.12 * top or abs(y - cs) > 0.08 * top for cb, cs in occupied):
                return x, y
        return candidates[0]

    for case, (colour, words) in _REGIONS.items():
        room = (ce - ccr if case == "C" else side) / top
        axes.fill(*zip(*corners[case], strict=True), color=colour, alpha=0.22, linewidth=0)
        x, y = free(places[case])
        if room > 0.04:
            axes.text(x, y, case, ha="center", va="bottom", fontsize=14)
        if room > _ROOM_FOR_WORDS and (case == "C" or (x, y) == places[case][0]):
            axes.text(x, y - 0.005 * top, say(words, lang), ha="center", va="top", fontsize=8)
    axes.plot([0, top], [0, top], color=GREY, linewidth=0.7)
    faint = {"ha": "center", "va": "center", "fontsize": 8, "color": "#555555"}
    faint["bbox"] = {"color": "white", "pad": 1, "linewidth": 0}  # a ray passes behind the words
    if ce > 0.1 * top:
        place = free([(0.66 * top, 0.45 * ce), (0.88 * top, 0.2 * ce)])
        axes.text(*place, say(_SHEAR_FAILURE, lang), **faint)  # type: ignore[arg-type]
    if ccr > _ROOM_FOR_WORDS * top:
        place = free([(ccr / 2, ce + 0.45 * side), (ccr / 2, ce)])
        axes.text(*place, say(_TOO_MUCH_DEFORMATION, lang), **faint)  # type: ignore[arg-type]
