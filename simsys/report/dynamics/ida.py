"""The report of `simsys ida`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import xarray as xr

from simsys.analysis.mdof.fragility import probability
from simsys.language import Language, Text, say
from simsys.report.common import building_tables as shared
from simsys.report.common import storey_axes
from simsys.report.common.building_tables import fraction, rows_of
from simsys.report.common.defaults_input import stored_defaults_input
from simsys.report.common.records_input import records_input
from simsys.report.common.storey_labels import labelled, labels_of
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import INK, MARKERS, line_style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# For each measure: its symbol, its unit for readers, and the ending of its columns.
_MEASURES = {"sa": ("Sa(T1)", "m/s²", "m_s2"), "pga": ("PGA", "m/s²", "m_s2"), "pgv": ("PGV", "m/s", "m_s")}
_DEMANDS = (
    "status",
    "drift_angle",
    "ductility",
    "storey",
    "base_shear_kN",
    "acceleration_m_s2",
    "energy_error",
    "isolator_displacement_m",
    "isolation_shear_coefficient",
)

_ASSUMPTIONS = (
    Text(
        "A record's capacity is the intensity at which it first reaches a limit, "
        "found by bisection between the "
        "intensities. A collapse reaches every limit. Sa is the absolute acceleration at 5 % damping.",
        "各地震動で最初に限界に達する強さを二分法で求める。倒壊はすべての限界に達したものとする。"
        "Sa は減衰 5 % の絶対加速度応答である。",
    ),
    Text(
        "The fragility is the lognormal of greatest likelihood. "
        "A record that never reaches the limit is censored "
        "at the highest intensity that it is known to withstand. "
        "The dispersion is that between records alone.",
        "フラジリティは最尤法による対数正規分布とする。限界に達しない地震動は打ち切りデータとして扱う。"
        "対数標準偏差は地震動間のばらつきのみを表す。",
    ),
)


_AT_CENTRE = Text(
    "The drift angle is that at the centre of mass; an edge drifts more. "
    "Only a collapse is judged at the edges.",
    "層間変形角は重心位置の値で、端部ではこれより大きい。端部で判定するのは倒壊だけである。",
)


def _limit_names(result: xr.Dataset) -> list[Text]:
    names = [
        {
            "drift-angle": Text(f"drift {fraction(value)}", f"変形角 {fraction(value)}"),
            "ductility": Text(f"ductility {value:g}", f"塑性率 {value:g}"),
            "isolator-displacement": Text(f"isolators {value:g} m", f"免震層の変位 {value:g} m"),
            "isolation-shear": Text(f"isolation shear {value:g}", f"免震層のせん断力係数 {value:g}"),
            "collapse": Text("collapse", "倒壊"),
        }[kind]
        for kind, value in zip(result["limit_kind"].values, result["limit_value"].values, strict=True)
    ]
    if "limit_varies" not in result.coords:
        return names
    own = Text(" (or a storey's own)", "（層別の値を優先）")
    return [
        name + own if varies else name
        for name, varies in zip(names, result["limit_varies"].values, strict=True)
    ]


def _tables(result: xr.Dataset) -> list[Table]:
    measure, names = result.attrs["measure"], dict(enumerate(_limit_names(result)))
    symbol, unit, ending = _MEASURES[measure]
    renamed = {name: f"{name}_{ending}" for name in ("median", "capacity", "withstood")}
    renamed |= {"intensity": f"{measure}_{ending}", "percentile_drift_angle": "drift_angle"}
    headings = shared.HEADINGS | {
        renamed["intensity"]: Text(f"{symbol} ({unit})", f"{symbol} ({unit})"),
        renamed["median"]: Text(f"Median {symbol} ({unit})", f"{symbol} の中央値 ({unit})"),
        renamed["capacity"]: Text(f"Reached at ({unit})", f"到達時の {symbol} ({unit})"),
        renamed["withstood"]: Text(f"Withstood ({unit})", f"未到達の最大 {symbol} ({unit})"),
        "limit": Text("Limit", "限界状態"),
        "dispersion": Text("Dispersion", "対数標準偏差"),
        "reached": Text("Reached", "到達数"),
        "censored": Text("Censored", "打ち切り数"),
        "percentile": Text("Percentile", "パーセンタイル"),
        "probability": Text("Probability", "超過確率"),
    }

    def table(
        name: str, title: Text, dims: list[str], columns: tuple[str, ...], printed: bool = False
    ) -> Table:
        rows: pd.DataFrame = rows_of(result, ["direction", *dims], columns).rename(columns=renamed)
        if "limit" in rows:
            rows["limit"] = rows["limit"].map(names)
        if "storey" in rows:
            rows["storey"] = rows["storey"].astype("Int64")
        return Table(name, title, rows, headings, printed=None if printed else ())

    return [
        table(
            "fragility",
            Text("Fragility", "フラジリティ"),
            ["limit"],
            ("median", "dispersion", "reached", "censored"),
            True,
        ),
        table(
            "capacities",
            Text("Intensity at each limit", "各限界に達する地震動強さ"),
            ["record", "limit"],
            ("capacity", "withstood"),
            True,
        ),
        table(
            "percentiles",
            Text("Percentiles of the drift angle", "最大層間変形角のパーセンタイル"),
            ["percentile", "intensity"],
            ("percentile_drift_angle",),
        ),
        table(
            "probabilities",
            Text("Probability of reaching each limit", "各限界の超過確率"),
            ["limit", "intensity"],
            ("probability",),
        ),
        table("ida", Text("Every run", "全解析ケース"), ["record", "intensity"], _DEMANDS),
    ]


def _findings(result: xr.Dataset) -> Iterator[Text]:
    symbol, unit, _ = _MEASURES[result.attrs["measure"]]
    direction, count, top = result["direction"].item(), result.sizes["record"], float(result["intensity"][-1])
    for index, name in enumerate(_limit_names(result)):
        median, dispersion, reached = (
            result[key].values[index] for key in ("median", "dispersion", "reached")
        )
        if np.isnan(median):
            yield Text(
                f"Along {direction}, {reached} of {count} records reach {name.en} by {symbol} = "
                f"{top:.3g} {unit}: "
                "too few different ones to fit a fragility.",
                f"{direction} 方向で {symbol} = {top:.3g} {unit} までに「{name.ja}」に達するのは {count} "
                f"波中 {reached} 波で、"
                "フラジリティの推定には足りない。",
            )
            continue
        beyond = (
            Text(", beyond the intensities that were run", "。解析範囲外への外挿")
            if median > top
            else Text("", "")
        )
        yield Text(
            f"Along {direction}, {name.en} has a median {symbol} of {median:.3g} {unit}{beyond.en} "
            f"(dispersion {dispersion:.2f}; {reached} of {count} records reach it).",
            f"{direction} 方向で「{name.ja}」に達する {symbol} の中央値は {median:.3g} {unit}"
            f"（対数標準偏差 {dispersion:.2f}、{count} 波中 {reached} 波が到達{beyond.ja}）。",
        )


def _intensity_label(result: xr.Dataset) -> str:
    symbol, unit, _ = _MEASURES[result.attrs["measure"]]
    return f"{symbol.replace('T1', f'{float(result.period_s):.3g} s')} ({unit})"


def _draw_curves(result: xr.Dataset, figure: Figure, lang: Language) -> None:
    axes, names, levels = figure.add_subplot(), result["record"].values, np.append(0.0, result["intensity"])
    collapse = result.attrs["limit_collapse_drift_angle"]
    for index, angles in enumerate(result["drift_angle"].values):
        style = storey_axes.record_style(index, names, lang)
        style["linewidth"] = 0.8
        along, up = np.append(0.0, angles), levels
        if np.isfinite(fall := result["capacity"].values[index, -1]):  # the curve ends at the first collapse
            along, up = np.append(along[up < fall], collapse), np.append(up[up < fall], fall)
            axes.plot(collapse, fall, "x", color=INK, zorder=3, label=say(Text("Collapse", "倒壊"), lang))
        axes.plot(along, up, **style)
    for percentile, angles in zip(
        result["percentile"].values, result["percentile_drift_angle"].values, strict=True
    ):
        dashes = "-" if percentile == 50 else ":" if percentile < 50 else "--"
        if len(names) > 1:
            axes.plot(
                np.append(0.0, angles), levels, dashes, color=INK, linewidth=1.6, label=f"{percentile:g} %"
            )
    for rank, angle in enumerate(result["limit_value"].values[result["limit_kind"].values == "drift-angle"]):
        storey_axes.limit_line(axes, angle, fraction(angle), rank)
    axes.set_xlabel(say(Text("Largest drift angle (rad)", "最大層間変形角 (rad)"), lang))
    axes.margins(y=0.14)
    axes.set(ylabel=_intensity_label(result), xlim=(0, None), ylim=(0, None))
    storey_axes.legend_below(figure)


def _draw_fragility(result: xr.Dataset, figure: Figure, lang: Language) -> None:
    axes, count = figure.add_subplot(), result.sizes["record"]
    levels = np.linspace(0, float(result["intensity"][-1]), 400)[1:]
    for index, name in enumerate(_limit_names(result)):
        own, style = result.isel(limit=index), line_style(index)
        reached, marker = np.sort(own["capacity"].dropna("record")), MARKERS[index % len(MARKERS)]
        if len(reached):
            axes.plot(levels, probability(levels, own["median"].values, own["dispersion"].values), **style)
            axes.plot(
                reached, (np.arange(len(reached)) + 0.5) / count, marker, color=style["color"], mfc="white"
            )
            axes.plot([], [], marker=marker, mfc="white", label=say(name, lang).capitalize(), **style)
    axes.set(xlabel=_intensity_label(result), xlim=(0, levels[-1]), ylim=(0, 1.02))
    axes.set_ylabel(say(Text("Probability of reaching the limit", "超過確率"), lang))
    storey_axes.legend_below(figure)


def _charts(result: xr.Dataset) -> Iterator[Chart]:
    direction = result["direction"].item()
    caption = Text(
        f"IDA curves along {direction}, with percentiles.", f"IDA 曲線とパーセンタイル（{direction} 方向）"
    )
    yield Chart(f"ida_{direction}", caption, partial(_draw_curves, result), (6.5, 4.4))
    if result["reached"].any():
        caption = Text(
            f"Fragility along {direction}. The marks are the records' capacities.",
            f"フラジリティ曲線（{direction} 方向。印は各地震動の到達点）",
        )
        yield Chart(f"fragility_{direction}", caption, partial(_draw_fragility, result), (6.5, 3.8))


def ida_report(result: xr.Dataset) -> Report:
    name, directions = (
        result.attrs["building"],
        [result.sel(direction=each) for each in result["direction"].values],
    )
    report = Report(
        Text(f"Incremental dynamic analysis: {name}", f"漸増動的解析（IDA）：{name}"),
        findings=[text for each in directions for text in _findings(each)],
        tables=_tables(result),
        charts=[chart for each in directions for chart in _charts(each)],
        inputs=[records_input(result), *stored_defaults_input(result, result["direction"].values.tolist())],
        assumptions=[
            *shared.dynamic_assumptions(result),
            *_ASSUMPTIONS,
            *([_AT_CENTRE] if "rigid-floors" in result["model"].values else []),
        ],
        provenance=shared.method_provenance(result),
        datasets={"ida": result},
    )
    return labelled(report, labels_of(result))
