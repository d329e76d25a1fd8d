"""The report of the study `soft-storey`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import pandas as pd
import xarray as xr

from simsys.formulas.regularity import LEAST_STIFFNESS_RATIO
from simsys.language import Language, Text, say
from simsys.report.common.building_tables import dynamic_assumptions, fraction, method_provenance, rows_of
from simsys.report.common.records_input import records_input
from simsys.report.common.storey_axes import legend_below, limit_line
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import INK, MARKERS, PALETTE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DESIGNS = {"without-fs": Text("without Fs", "Fs なし"), "with-fs": Text("with Fs", "Fs あり")}
_HEADINGS = {
    "upper_strength": Text("Upper Qy/Qun", "上層 Qy/Qun"),
    "stiffness_ratio": Text("Rs", "Rs"),
    "design": Text("Design", "設計"),
    "concentration": Text("Storey 1 / mean", "1 層 / 全層平均"),
    "static_concentration": Text("Static", "静的な値"),
    "ground_drift_angle": Text("Storey 1 drift angle", "1 層の層間変形角"),
    "upper_drift_angle": Text("Upper drift angle", "上層の最大層間変形角"),
    "collapses": Text("Collapses", "倒壊波数"),
}
_CURVES = ("concentration", "ground_drift_angle", "upper_drift_angle")
_MODEL = Text(
    "The ground storey keeps its stiffness, and the storeys above are stiffened alike until it has the Rs. "
    "Yield strengths are Ds Qud, times Fs in the ground storey or the stated ratio above it. "
    "Results are means over the records; a run that collapses counts with its peaks up to then.",
    "1 層の剛性は一定とし、所定の Rs となるまで上層の剛性を一律に高める。降伏耐力は Ds·Qud とし、1 層には "
    "Fs を、上層には指定の比を乗じる。結果は全波の平均で、倒壊した解析は倒壊までの最大値による。",
)


def _draw(result: xr.Dataset, figure: Figure, lang: Language) -> None:
    ratios, strengths = result["stiffness_ratio"].values, result["upper_strength"].values
    grid = figure.subplots(len(strengths), len(_CURVES), squeeze=False, sharex=True, sharey="col")
    for row, strength in zip(grid, strengths, strict=True):
        row[0].set_title(f"{say(_HEADINGS['upper_strength'], lang)} = {strength:g}", loc="left")
        label = say(Text("Static, elastic", "静的（弾性）"), lang)
        row[0].plot(ratios, result["static_concentration"], ":", color=INK, label=label)
        for axes, name in zip(row, _CURVES, strict=True):
            for index, (design, words) in enumerate(_DESIGNS.items()):
                values = result[name].sel(upper_strength=strength, design=design)
                style = {"color": PALETTE[1 - index], "marker": MARKERS[index], "markersize": 5 - 2 * index}
                axes.plot(ratios, values, "--" if index else "-", label=say(words, lang), **style)
            limit_line(axes, LEAST_STIFFNESS_RATIO, "")
            axes.set_ylabel(say(_HEADINGS[name], lang) + (" (rad)" if name.endswith("angle") else ""))
    for axes in grid[-1]:
        axes.set_ylim(0, None)
        axes.set_xlabel(say(Text("Rs of storey 1", "1 層の剛性率 Rs"), lang))
    legend_below(figure)


def _findings(result: xr.Dataset) -> Iterator[Text]:
    for strength in result["upper_strength"].values:
        own = result.sel(upper_strength=strength).isel(stiffness_ratio=0)
        if own["concentration"].isnull().any():
            yield Text("Some runs did not converge, and give no numbers.", "収束せず結果のない解析がある。")
            continue
        rs, fs, shares = float(own["stiffness_ratio"]), float(own["fs"]), own["concentration"].values
        ground, upper = ([fraction(angle) for angle in own[name].values] for name in _CURVES[1:])
        yield Text(
            f"At Rs = {rs:g}, with Qy/Qun = {strength:g} above, storey 1 drifts "
            f"{ground[0]}, {shares[0]:.1f} times the mean. With Fs = {fs:.2f} it drifts {ground[1]}, "
            f"{shares[1]:.1f} times the mean, and the largest drift above goes from {upper[0]} to "
            f"{upper[1]}.",
            f"Rs = {rs:g}、上層の耐力が Qun の {strength:g} 倍のとき、1 層の層間変形角は {ground[0]}"
            f"（平均の {shares[0]:.1f} 倍）である。Fs = {fs:.2f} で割り増すと {ground[1]}"
            f"（同 {shares[1]:.1f} 倍）となり、上層の最大値は {upper[0]} から {upper[1]} になる。",
        )
    if fallen := int(result["collapses"].sum()):
        yield Text(
            f"{fallen} runs collapse. The means count their drifts only up to the collapse.",
            f"{fallen} ケースは倒壊する。平均値には倒壊までの変形しか含まれない。",
        )


def soft_storey_report(result: xr.Dataset) -> Report:
    def table(name: str, title: Text, dims: list[str], columns: list[str], printed: bool) -> Table:
        rows = rows_of(result, ["upper_strength", "stiffness_ratio", "design", *dims], columns)
        rows["design"] = [Text(design, _DESIGNS[design].ja) for design in rows["design"]]
        angles = {column: fraction for column in columns if column.endswith("drift_angle")}
        return Table(name, title, rows, _HEADINGS, printed=None if printed else (), formats=angles)

    keys = pd.json_normalize(json.loads(result.attrs["prototype"])).iloc[0]
    caption = Text(
        "Drift against the ground storey's Rs, as means over the records. Fs applies below Rs = 0.6.",
        "1 層の剛性率 Rs と変形の関係（全波の平均）。Fs による割増しは Rs < 0.6 で生じる。",
    )
    means = ["fs", "static_concentration", *_CURVES, "collapses"]
    peaks = ["drift_angle", "ductility", "status"]
    along_x = {name: ("direction", [result[name].item()]) for name in ("model", "base")} | {
        "direction": ["x"]
    }
    return Report(
        Text("Drift concentration in a soft storey", "剛性率の小さい層への変形集中"),
        findings=list(_findings(result)),
        tables=[
            table("concentration", Text("Means over the records", "全波の平均"), [], means, True),
            table("storeys", Text("Peaks by storey", "各層の最大応答値"), ["record", "storey"], peaks, False),
        ],
        charts=[
            Chart(
                "soft_storey",
                caption,
                partial(_draw, result),
                (7.0, 0.8 + 2.1 * result.sizes["upper_strength"]),
            )
        ],
        inputs=[
            records_input(result),
            Table(
                "building",
                Text("Building", "建物"),
                pd.DataFrame({"parameter": keys.index, "value": keys.tolist()}),
            ),
        ],
        assumptions=[_MODEL, *dynamic_assumptions(result.assign_coords(along_x))],
        provenance=method_provenance(result),
        datasets={"soft_storey": result},
    )
