"""The figures of `simsys compare`. Each has a row or a column of panels for each direction."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE
from simsys.design.comparison.run import Comparison
from simsys.language import Language, Text, say
from simsys.report.assessment.wording import along, capitalised
from simsys.report.common.building_tables import fraction
from simsys.report.common.storey_axes import (
    legend_below,
    limit_line,
    limit_profile,
    record_style,
    storey_axis,
)
from simsys.report.compare.wording import HEADINGS
from simsys.report.design_chart.regions import design_chart
from simsys.report.output.document import Chart
from simsys.report.output.style import GREY, INK, MARKERS, PALETTE, plain_log_ticks
from simsys.units import KILO

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LEVEL_COLOURS = (PALETTE[0], PALETTE[1], PALETTE[3], PALETTE[5], PALETTE[4], PALETTE[2], GREY)
_STATIC = {"color": INK, "linestyle": ":", "marker": "|"}
_REQUIRED = {"color": INK, "linestyle": "--", "marker": "x"}
_CAPACITY = {"color": PALETTE[2], "linewidth": 2.2, "alpha": 0.7, "marker": "D"}
_SPECTRA = {
    "rare": (PALETTE[5], Text("rare", "稀")),
    "very-rare": (PALETTE[4], Text("very rare", "極めて稀")),
}
_MAX_UTILISATION = 3.0


def _of(rows: pd.DataFrame, direction: str, **more: str) -> pd.DataFrame:
    for column, value in {"direction": direction, **more}.items():
        rows = rows[rows[column] == value]
    return rows


def _profile(axes: Axes, values: Any, label: str, style: dict[str, Any]) -> None:
    """Values by storey. What is not known is not drawn, and gets no legend entry."""
    if np.isfinite(values := np.asarray(values, dtype=float)).any():
        style = {"markersize": 3.5, **style}
        axes.plot(values, np.arange(1, len(values) + 1), label=label, **style)


def _level_profiles(
    result: Comparison, axes: Axes, rows: pd.DataFrame, column: str, lang: Language, unit: float = 1.0
) -> None:
    for index, level in enumerate(result.levels):
        own = rows[rows["level"] == level.name]
        style = {"color": _LEVEL_COLOURS[index], "marker": MARKERS[index], "zorder": 3}
        _profile(axes, own[column] / unit, say(capitalised(level.title), lang), style)


def _storey_panels(
    result: Comparison, figure: Figure, lang: Language, labels: list[Text]
) -> Iterator[tuple[str, list[Axes]]]:
    """A row of panels for each direction. The axes are finished once the caller has drawn on them."""
    directions = result.verdicts["direction"]
    grid = figure.subplots(len(directions), len(labels), squeeze=False, sharey=True)
    for direction, row in zip(directions, grid, strict=True):
        yield direction, list(row)
        row[0].set_title(say(along(direction), lang), loc="left", pad=13)
        for axes, label in zip(row, labels, strict=True):
            if not axes.lines:
                note = say(Text("no data", "データなし"), lang)
                axes.text(0.5, 0.5, note, transform=axes.transAxes, ha="center", color=GREY)
            axes.set_xlim(0, 1.08 * axes.get_xlim()[1])
            axes.set_xlabel(say(label, lang))
            storey_axis(axes, len(result.building.storey), lang)
    legend_below(figure, 3)


def _deformations(result: Comparison, figure: Figure, lang: Language) -> None:
    labels = [
        Text("Drift angle (×10⁻³ rad)", "層間変形角 (×10⁻³ rad)"),
        Text("Ductility", "塑性率"),
        Text("Drift angle / mean", "層間変形角 / 全層平均"),
    ]
    static = say(Text("Static", "一次設計"), lang) + f" (Co = {result.building.static.co:g})"
    for direction, (drift, ductility, share) in _storey_panels(result, figure, lang, labels):
        rows, shares = _of(result.drifts, direction), _of(result.concentration, direction)
        _level_profiles(result, drift, rows, "drift_angle", lang, 1 / KILO)
        _level_profiles(result, ductility, rows, "ductility", lang)
        _level_profiles(result, share, shares, "concentration", lang)
        _profile(
            drift,
            _of(rows, direction, level=result.main_level.name)["static_drift_angle"] * KILO,
            static,
            _STATIC,
        )
        _profile(share, shares["static_concentration"], static, _STATIC)
        for motion, (colour, name) in _SPECTRA.items():
            label = say(Text(f"Estimate, {name.en}", f"推定値（{name.ja}）"), lang)
            style = {"color": colour, "linestyle": "-.", "marker": "+"}
            _profile(
                drift,
                _of(result.estimate.storeys, direction, motion=motion)["drift_angle"] * KILO,
                label,
                style,
            )
        criteria = {level.criteria.level: level.criteria for level in result.levels}
        for number, own in criteria.items():
            side = "center" if len(criteria) == 1 else "right" if number == 1 else "left"
            limit_profile(drift, own.drift_angles * KILO, fraction(own.drift_angles[-1]), side)
            if rows["ductility"].notna().any():
                limit_profile(ductility, own.ductilities, f"μ = {own.ductilities[-1]:g}", side)


def _forces(result: Comparison, figure: Figure, lang: Language) -> None:
    labels = [
        Text("Storey shear (×10³ kN)", "層せん断力 (×10³ kN)"),
        Text("Overturning (×10³ kN·m)", "転倒モーメント (×10³ kN·m)"),
        Text("Ci / C1", "層せん断力係数の分布 Ci / C1"),
    ]
    static = say(Text("Static", "一次設計"), lang) + f" (Co = {result.building.static.co:g}, Ai)"
    for direction, (shear, moment, shape) in _storey_panels(result, figure, lang, labels):
        rows = _of(result.forces, direction)
        _level_profiles(result, shear, rows, "shear_kN", lang, KILO)
        _level_profiles(result, moment, rows, "overturning_kNm", lang, KILO)
        _level_profiles(result, shape, rows, "dynamic_ai", lang)
        rows = _of(rows, direction, level=result.main_level.name)
        for stem, column, label, style in (
            ("static", "static_shear_kN", static, _STATIC),
            ("qun", "qun_kN", "Qun", _REQUIRED),
            ("qu", "qu_kN", "Qu", _CAPACITY),
        ):
            _profile(shear, rows[column] / KILO, label, style)
            _profile(moment, rows[f"{stem}_overturning_kNm"] / KILO, label, style)
        _profile(shape, rows["ai"], static, _STATIC)


def _demand(result: Comparison, figure: Figure, lang: Language) -> None:
    names = [record.label for record in result.main_level.records]
    grid = figure.subplots(len(result.demand.scales), 2, squeeze=False, width_ratios=(2, 1))
    for found, (search, storeys) in zip(result.demand.scales.itertuples(), grid, strict=True):
        for index, name in enumerate(names):
            tried = _of(result.demand.trials, found.direction, record=name)
            used = tried["utilisation"].clip(upper=2 * _MAX_UTILISATION)
            search.plot(tried["strength_scale"], used, **record_style(index, names, lang) | {"markersize": 2})
        search.axhline(1, color=INK, linewidth=0.8)
        if np.isfinite(found.strength_scale):
            limit_line(search, found.strength_scale, "")
            search.set_title(f"× {found.strength_scale:.2f}", loc="right")
        tried_scales = _of(result.demand.trials, found.direction)["strength_scale"]
        search.set(
            xlim=(0.9 * min([1, *tried_scales]), 1.1 * max([1, *tried_scales])), ylim=(0, _MAX_UTILISATION)
        )
        plain_log_ticks(search, "x")
        search.set_xlabel(say(Text("Strength / present strength", "耐力倍率（現状 = 1）"), lang))
        search.set_ylabel(say(HEADINGS["utilisation"], lang))
        search.set_title(say(along(found.direction), lang), loc="left")
        rows = _of(result.demand.storeys, found.direction)
        demanded = "demanded_ds" if rows["fes"].notna().all() else "demanded_ds_fes"
        styles: dict[str, Any] = {"ds": _REQUIRED, "provided_ds": _CAPACITY}
        styles[demanded] = {"color": INK, "marker": "o"}
        for column, style in styles.items():
            _profile(storeys, rows[column], say(HEADINGS[column], lang), style)
        storey_axis(storeys, len(rows), lang)
        storeys.set(xlim=(0, 1.15 * storeys.get_xlim()[1] if storeys.lines else 1))
        storeys.set_xlabel("Ds" if demanded == "demanded_ds" else "Ds·Fes")
        storeys.set_ylabel(say(Text("Storey", "層"), lang))
    legend_below(figure)


def _spectra(result: Comparison, figure: Figure, lang: Language) -> None:
    directions = result.verdicts["direction"]
    for direction, axes in zip(
        directions, figure.subplots(1, len(directions), squeeze=False)[0], strict=True
    ):
        curve = _of(result.estimate.curves, direction, motion="rare")
        label = say(Text("Capacity (pushover)", "耐力曲線（増分解析）"), lang)
        axes.plot(curve["sd_m"], curve["sa_m_s2"], color=INK, label=label)
        for (motion, (colour, name)), dashes in zip(_SPECTRA.items(), ("--", "-."), strict=True):
            curve, point = (
                _of(rows, direction, motion=motion)
                for rows in (result.estimate.curves, result.estimate.points)
            )
            if curve["demand_m_s2"].notna().any():
                label = say(Text(f"Demand, {name.en}", f"要求曲線（{name.ja}）"), lang)
                axes.plot(curve["sd_m"], curve["demand_m_s2"], dashes, color=colour, label=label)
                axes.plot(
                    point["sd_m"], point["sa_m_s2"], "o", color=colour, markeredgecolor=INK, markersize=6
                )
        axes.set(xlim=(0, None), ylim=(0, None), ylabel="Sa (m/s²)")
        axes.locator_params("x", nbins=5)
        axes.set_xlabel(say(Text("Representative displacement Δ (m)", "代表変位 Δ (m)"), lang))
        axes.set_title(say(along(direction), lang), loc="left")
    legend_below(figure)


def _chart(result: Comparison) -> Iterator[Chart]:
    cases, derived = result.chart.cases.dropna(subset="case"), result.chart.derived
    if derived is None:
        return
    en, ja = "The building on Aoyama's chart. CS is the ultimate strength.", "青山の分類図。CS は終局強度。"
    if cases[["cb", "cs"]].isna().any(axis=None):
        en += " A dotted ray stands for a strength that the model has no data for."
        ja += "点線は、その強度の入力がないことを表す。"
    yield design_chart(
        "design_chart",
        Text(en, ja),
        (PUBLISHED_CE, PUBLISHED_CCR),
        derived=(derived.ce, derived.ccr),
        points=[(along(row.direction), row.cb, row.cs) for row in cases.itertuples()],
    )


def compare_charts(result: Comparison) -> list[Chart]:
    def chart(name: str, en: str, ja: str, draw: Callable[..., None], height_in: float) -> Chart:
        return Chart(name, Text(en, ja), partial(draw, result), (7.0, height_in))

    tall, title = 0.7 + 2.3 * len(result.verdicts), result.main_level.title
    return [
        chart(
            "deformations",
            "Drift and ductility (largest over the records) and the concentration of drift (their mean). "
            "The estimates are by capacity spectrum, for the code's spectra.",
            "層間変形角と塑性率（全波の最大値）、変形の集中（全波の平均）。"
            "推定値は告示スペクトルに対する等価線形化法による。",
            _deformations,
            tall,
        ),
        chart(
            "forces",
            "Shear and overturning (largest over the records) beside the static forces, "
            "and the shear distribution (their mean) beside Ai.",
            "層せん断力・転倒モーメント（全波の最大値）と静的な値、層せん断力係数の分布（全波の平均）と Ai。",
            _forces,
            tall,
        ),
        chart(
            "demanded_ds",
            f"The strength that the records demand at {title.en}, and that strength as Ds = Qu/(Fes Qud).",
            f"{title.ja} に対する要求耐力と、その Ds = Qu/(Fes·Qud) への換算値。",
            _demand,
            tall,
        ),
        chart(
            "capacity_spectrum",
            "The capacity-spectrum estimate. It is not the legal limit-strength calculation.",
            "等価線形化法による応答の推定。法令上の限界耐力計算ではない。",
            _spectra,
            2.9,
        ),
        *_chart(result),
    ]
