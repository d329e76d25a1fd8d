"""The report of a study of the kind `eccentricity`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from simsys.language import Language, Text, say
from simsys.report.common import storey_axes as storeys
from simsys.report.common.building_tables import rows_of
from simsys.report.common.records_input import records_input
from simsys.report.common.storey_labels import labelled, labels_of
from simsys.report.dynamics import torsion
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import GREY, INK

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RE = "eccentricity_ratio"
_STRENGTHS = {
    "as-given": Text("Strength as given", "耐力の割増しなし"),
    "times-fe": Text("Strength × Fe", "耐力を Fe 倍"),
}
_HEADINGS = torsion.HEADINGS | {
    "strength": Text("Strength", "耐力"),
    "edge_ratio": Text("Edge ratio", "端部変位比"),
    "edge_ratio_with_fe": Text("With strength × Fe", "耐力を Fe 倍した場合"),
    "collapses": Text("Runs left out", "除いたケース"),
}
_ASSUMPTIONS = (
    Text(
        "Re is set by moving each storey's mass across the load. "
        "Members and radii of gyration stay as they are.",
        "Re は各層の重心を加力直交方向に移して与える。部材と回転半径は変えない。",
    ),
    Text(
        "Fe multiplies every member's strength alike, at the same stiffness. One component acts at a time.",
        "Fe は剛性を変えずに全部材の耐力に一様に乗じる。入力は 1 方向とする。",
    ),
)


def _summary(result: xr.Dataset) -> xr.Dataset:
    given, raised = (result["edge_ratio"].sel(strength=each, drop=True).mean("record") for each in _STRENGTHS)
    return xr.Dataset(
        {
            "fe": result["fe"],
            "static_edge_ratio": result["static_edge_ratio"].max(("strength", "storey")),
            "edge_ratio": given,
            "edge_ratio_with_fe": raised,
            "collapses": (result["status"] != "ok").sum(("strength", "record")),
        }
    )


def _findings(summary: xr.Dataset) -> Iterator[Text]:
    ratios = summary[_RE].values
    for place in sorted({int(abs(ratios - mark).argmin()) for mark in (0.15, 0.3, ratios[-1])} - {0}):
        row = summary.isel({_RE: place})
        re, fe, static, given, raised = (
            float(row[name]) for name in (_RE, "fe", "static_edge_ratio", "edge_ratio", "edge_ratio_with_fe")
        )
        if np.isnan([given, raised]).any():
            continue
        with_fe = (
            Text(
                f" With Fe = {fe:.2f} times the strength it is {raised:.2f}.",
                f"耐力を Fe = {fe:.2f} 倍すると {raised:.2f} 倍。",
            )
            if fe > 1
            else Text(" The law adds no strength here.", "この範囲では耐力の割増しはない。")
        )
        yield Text(
            f"At Re = {re:g} the edge drifts on average {given:.2f} times as far as without eccentricity, "
            "where "
            f"an elastic static analysis gives {static:.2f}.{with_fe.en}",
            f"Re = {re:g} では端部の層間変形角は平均で無偏心の {given:.2f} 倍（弾性静的解析では "
            f"{static:.2f} 倍）。{with_fe.ja}",
        )
    if lost := int(summary["collapses"].sum()):
        yield Text(
            f"{lost} runs collapsed or did not converge. The means leave them out, and so are too low.",
            f"{lost} ケースは倒壊または非収束で平均から除いた。平均値はその分小さい。",
        )


def _draw(result: xr.Dataset, summary: xr.Dataset, figure: Figure, lang: Language) -> None:
    ratios, names = result[_RE].values, result["record"].values
    for axes, (strength, title) in zip(figure.subplots(1, 2, sharey=True), _STRENGTHS.items(), strict=True):
        own = result["edge_ratio"].sel(strength=strength)
        for index, name in enumerate(names):
            axes.plot(
                ratios, own.sel(record=name), **{"linewidth": 0.8} | storeys.record_style(index, names, lang)
            )
        axes.plot(ratios, own.mean("record"), color=INK, linewidth=2, label=say(Text("Mean", "平均"), lang))
        static = say(Text("Elastic, static", "弾性静的解析"), lang)
        axes.plot(ratios, summary["static_edge_ratio"], "--", color=GREY, linewidth=1.5, label=static)
        axes.plot(ratios, summary["fe"], ":", color=INK, label="Fe")
        axes.set(
            title=say(title, lang),
            xlabel=say(Text("Eccentricity ratio Re", "偏心率 Re"), lang),
            xlim=(0, None),
        )
    figure.axes[0].set_ylabel(
        say(Text("Edge drift over that at Re = 0", "端部の層間変形角（Re = 0 に対する比）"), lang)
    )
    storeys.legend_below(figure)


def eccentricity_report(result: xr.Dataset) -> Report:
    summary, name, direction = _summary(result), result.attrs["building"], result.attrs["direction"]
    columns = "fe", "drift_m", "edge_drift_m", "edge_drift_angle", "twist_rad", "status"
    note = Text(
        "The edge ratio is the largest edge drift angle of any storey over that at Re = 0, "
        "as a mean of the records.",
        "端部変位比は、端部の層間変形角の全層での最大値を Re = 0 の値で除した比の、"
        "地震動に関する平均である。",
    )
    caption = Text(
        f"Edge drift against Re, along {direction}.", f"端部の層間変形角と偏心率の関係（{direction} 方向）"
    )
    report = Report(
        Text(f"Eccentricity and edge drift: {name}", f"偏心率と端部の変形：{name}"),
        findings=list(_findings(summary)),
        tables=[
            Table(
                "summary",
                Text("Edge drift by Re", "偏心率ごとの端部の変形"),
                rows_of(summary, [_RE], list(map(str, summary))),
                _HEADINGS,
                note,
            ),
            Table(
                "eccentricity",
                Text("Peaks", "最大応答値"),
                rows_of(result, [_RE, "strength", "record", "storey"], columns),
                _HEADINGS,
                printed=(),
            ),
        ],
        charts=[Chart("eccentricity", caption, partial(_draw, result, summary), (6.5, 3.9))],
        inputs=[records_input(result)],
        assumptions=[*_ASSUMPTIONS, *torsion.ASSUMPTIONS],
        provenance=[(Text("Building", "建物"), name)],
        datasets={"eccentricity": result},
    )
    return labelled(report, labels_of(result))
