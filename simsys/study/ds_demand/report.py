"""The report of the study `ds-demand`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import xarray as xr

from simsys.language import Language, Text, say
from simsys.report.common.building_tables import rows_of
from simsys.report.common.panels import panel_grid
from simsys.report.common.records_input import records_input
from simsys.report.common.storey_axes import legend_below
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import GREY, INK, MARKERS, PALETTE, plain_log_ticks

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ACROSS = 3
_HEADINGS = {
    "mean_strength": Text("Mean Qy/W", "Qy/W の平均"),
    "largest_strength": Text("Largest Qy/W", "Qy/W の最大"),
    "strength": Text("Qy/W", "Qy/W"),
    "equal_energy": Text("Equal energy", "エネルギー一定則"),
    "mean_equal_energy": Text("Equal energy", "エネルギー一定則"),
    "demanded_ds": Text("Demanded Ds", "要求 Ds"),
    "rt": Text("Rt", "Rt"),
    "law": Text("Z Ds Rt", "Z·Ds·Rt"),
    "parameters": Text("Parameters", "パラメータ"),
}


def _draw(result: xr.Dataset, figure: Figure, lang: Language) -> None:
    periods, law, rules = result["period_s"].values, result["law"].values, result["rule"].values
    values = ", ".join(f"{ds:g}" for ds in result["ds"].values)
    panels = panel_grid(figure, len(rules), _ACROSS)
    for axes, rule in zip(panels, rules, strict=True):
        axes.sharey(panels[0])
        axes.fill_between(periods, law[0], law[-1], color=GREY, alpha=0.25, label=f"Z Rt × ({values})")
        axes.plot(periods, law.T, color=GREY, linewidth=0.6)
        for index, ductility in enumerate(result["ductility"].values):
            own, colour = result.sel(rule=rule, ductility=ductility), PALETTE[index]
            axes.plot(
                periods,
                own["mean_strength"],
                label=f"μ = {ductility:g}",
                color=colour,
                marker=MARKERS[index],
                markersize=2.5,
            )
            axes.plot(periods, own["mean_equal_energy"], "--", color=colour, linewidth=0.8)
        axes.plot([], [], "--", color=INK, linewidth=0.8, label=say(_HEADINGS["equal_energy"], lang))
        axes.set_title(rule)
        plain_log_ticks(axes, "x")
    panels[0].set_ylim(0, None)
    figure.supylabel(say(Text("Required yield strength Qy/W", "必要降伏強度 Qy/W"), lang))
    for axes in panels[-_ACROSS:]:
        axes.set_xlabel(say(Text("Initial period (s)", "初期周期 (s)"), lang))
    legend_below(figure, 5)


def _findings(result: xr.Dataset) -> Iterator[Text]:
    for ductility in result["ductility"].values:
        rows = rows_of(result.sel(ductility=ductility), ["rule", "period_s"], ["demanded_ds"]).dropna()
        if rows.empty:
            continue
        most, least = (
            rows.loc[place] for place in (rows["demanded_ds"].idxmax(), rows["demanded_ds"].idxmin())
        )
        low, high = (f"{row.demanded_ds:.2f} ({row.rule}, {row.period_s:g} s)" for row in (least, most))
        yield Text(
            f"For a ductility of {ductility:g}, the Ds that the records demand on average runs from {low} "
            f"to {high}.",
            f"塑性率 {ductility:g} に対する要求 Ds（全波の平均）は {low} から {high} の範囲にある。",
        )
    yield Text(
        "At one initial period, a rule that cracks yields at a larger drift, so the same ductility allows "
        "it more.",
        "初期周期が同じでも、ひび割れ点をもつ復元力特性は降伏変位が大きく、"
        "同じ塑性率で許容される変形も大きい。",
    )
    values = ", ".join(f"{ds:g}" for ds in result["ds"].values)
    yield Text(
        f"The law's lines are drawn for Ds = {values}. Its Ds depends on the members, not on the period.",
        f"法令の線は Ds = {values} について示す。告示の Ds は部材種別で決まり、周期にはよらない。",
    )


def _assumptions(result: xr.Dataset) -> list[Text]:
    facts = result.attrs
    percent, site = f"{100 * facts['damping']:g} %", f"Z = {facts['zone_factor']:g}"
    kind = "一定" if facts["damping_kind"] == "constant" else "瞬間剛性比例型"
    return [
        Text(
            "The required strength is the least from which on every stronger oscillator stays within the "
            "ductility. Strength and ductility refer to yield (the second corner), also for "
            "origin-oriented rules.",
            "必要強度は、それ以上の強度の 1 質点系がすべて塑性率以内となる最小の値である。"
            "強度と塑性率は、原点指向形も含め降伏点（第 2 折点）を基準とする。",
        ),
        Text(
            "The equal-energy rule is the records' mean elastic demand at the initial period over √(2μ − 1).",
            "エネルギー一定則は、初期周期における弾性応答の平均を √(2μ − 1) で除した値である。",
        ),
        Text(
            f"The demanded Ds is the mean strength over Z Rt, with {site} on soil class "
            f"{facts['soil_class']}. Damping is {percent}, {facts['damping_kind']}.",
            f"要求 Ds は平均強度を Z·Rt で除した値である（{site}、第 {facts['soil_class']} 種地盤）。"
            f"減衰は {percent}（{kind}）。",
        ),
    ]


def ds_demand_report(result: xr.Dataset) -> Report:
    def table(name: str, title: Text, dims: list[str], columns: list[str], printed: bool = False) -> Table:
        rows = rows_of(result, dims, columns)
        return Table(name, title, rows, _HEADINGS, printed=None if printed else ())

    case = ["rule", "ductility", "period_s"]
    means = ["mean_strength", "largest_strength", "mean_equal_energy", "demanded_ds"]
    caption = Text(
        "The yield strength that the records demand on average (solid), over the law's values (grey) and the "
        "equal-energy rule (dashed).",
        "必要降伏強度の全波の平均（実線）、法令の値（灰色）、エネルギー一定則（破線）。",
    )
    panel_rows = -(-result.sizes["rule"] // _ACROSS)
    return Report(
        Text("The Ds that records demand", "地震動が要求する Ds"),
        findings=list(_findings(result)),
        tables=[
            table("demand", Text("Required strength", "必要強度"), case, means, printed=True),
            table("law", Text("The law's values", "法令の値"), ["ds", "period_s"], ["rt", "law"]),
            table(
                "strengths",
                Text("By record", "地震動ごとの必要強度"),
                [*case, "record"],
                ["strength", "equal_energy"],
            ),
        ],
        charts=[Chart("ds_demand", caption, partial(_draw, result), (7.0, 0.9 + 1.9 * panel_rows))],
        inputs=[
            records_input(result),
            Table(
                "rules",
                Text("Rules", "復元力特性"),
                result["parameters"].to_series().reset_index(),
                _HEADINGS,
            ),
        ],
        assumptions=_assumptions(result),
        datasets={"ds_demand": result},
    )
