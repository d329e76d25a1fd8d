"""The report of `simsys fit`."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING

from simsys.language import Language, Text, say
from simsys.report.common.panels import panel_grid
from simsys.report.common.storey_labels import labelled
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import GREY, PALETTE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from simsys.analysis.fitting.fit import SpringFit

_PANELS = 12  # in one figure
_HEADINGS = {
    "stiffness_kN_m": Text("k1 (kN/m)", "初期剛性 (kN/m)"),
    "cracking_kN": Text("Qc (kN)", "Qc (kN)"),
    "yield_kN": Text("Qy (kN)", "Qy (kN)"),
    "alpha_y": Text("αy", "αy"),
    "post_yield_ratio": Text("k3/k1", "k3/k1"),
    "yield_drift_m": Text("δy (m)", "δy (m)"),
    "cracking_secant": Text("Secant/k1 at Qc", "Qc 時の割線剛性比"),
    "misfit": Text("Misfit", "最大誤差"),
    "area_error": Text("Area error", "面積誤差"),
}


def fit_report(result: SpringFit) -> Report:
    springs = result.springs
    worst = springs.loc[springs.misfit.idxmax()]
    charts = []
    for direction, rows in springs.groupby("direction"):
        for start in range(0, len(rows), _PANELS):
            storeys = list(rows.storey[start : start + _PANELS])
            charts.append(
                Chart(
                    f"fit-{direction}" + (f"-from-{storeys[0]}" if start else ""),
                    Text(
                        f"Curves and fitted skeletons in {direction}",
                        f"Q-δ 曲線と骨格曲線（{direction} 方向）",
                    ),
                    partial(_draw, result, str(direction), storeys),
                    (6.5, 0.9 + 1.9 * math.ceil(len(storeys) / 3)),
                )
            )
    report = Report(
        Text("Springs fitted to storey curves", "層の Q-δ 曲線のトリリニア近似"),
        findings=[
            Text(
                f"The skeletons follow the curves to within {worst.misfit:.1%} of each storey's strength; "
                f"storey {worst.storey} in {worst.direction} fits least well.",
                f"骨格曲線と Q-δ 曲線の差は各層の最大耐力の {worst.misfit:.1%} 以内で、"
                f"{worst.direction} 方向 {worst.storey} 層で最も大きい。",
            )
        ],
        tables=[
            Table(
                "springs",
                Text("Fitted springs", "近似したばね"),
                springs,
                _HEADINGS,
                Text(
                    "Misfit is the largest gap in shear, over the curve's greatest shear.",
                    "最大誤差は、層せん断力の差の最大値を曲線の最大耐力で除した値。",
                ),
            ),
            Table(
                "skeletons",
                Text("Corners of the skeletons", "骨格曲線の折れ点"),
                result.skeletons,
                printed=(),
            ),
        ],
        charts=charts,
        inputs=[Table("curves", Text("Curves as read", "読み込んだ曲線"), result.curves)],
        assumptions=[
            Text(
                "The stiffness k1 is the slope to the curve's first point. Cracking lies on that line, "
                f"at the load where the curve's secant falls to {result.cracking_secant:g} k1, or "
                "earlier if that leaves no room for yield.",
                "初期剛性 k1 は曲線の第1点への勾配とする。ひび割れ点はこの直線上で、"
                f"割線剛性が {result.cracking_secant:g} k1 に低下するときの荷重とする"
                "（降伏点が取れない場合はそれより手前とする）。",
            ),
            Text(
                f"The third line is fitted by least squares from {result.late_from:g} of the last drift on. "
                f"Yield lies on it where the areas up to {result.area_to:g} of the last drift are equal.",
                f"第3勾配は最終変位の {result.late_from:g} 倍以降を最小二乗近似する。降伏点はこの直線上で、"
                f"最終変位の {result.area_to:g} 倍までの面積が等しくなる点とする。",
            ),
        ],
    )
    return labelled(report, [result.labels.get(n, str(n)) for n in range(1, springs.storey.max() + 1)])


def _draw(result: SpringFit, direction: str, storeys: list[int], figure: Figure, lang: Language) -> None:
    panels = panel_grid(figure, len(storeys), 3)
    for axes, storey in zip(panels, storeys, strict=True):
        curve, skeleton = (
            table[(table.direction == direction) & (table.storey == storey)]
            for table in (result.curves, result.skeletons)
        )
        axes.plot(
            curve.drift_m * 1000, curve.shear_kN, color=GREY, label=say(Text("Curve", "Q-δ 曲線"), lang)
        )
        axes.plot(
            skeleton.drift_m * 1000,
            skeleton.shear_kN,
            "--o",
            color=PALETTE[1],
            markevery=list(range(1, len(skeleton) - 1)),
            label=say(Text("Fitted skeleton", "近似した骨格曲線"), lang),
        )
        axes.set(xlim=(0, None), ylim=(0, None), title=say(Text(f"Storey {storey}", f"{storey} 層"), lang))
    figure.supxlabel(say(Text("Drift (mm)", "層間変位 (mm)"), lang))
    figure.supylabel(say(Text("Storey shear (kN)", "層せん断力 (kN)"), lang))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
