"""What the report of a response adds for rigid floors: edges, members and a plan of their peak drift."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import xarray as xr

from simsys.language import Language, Text, say
from simsys.report.common.building_tables import fraction, rows_of
from simsys.report.common.panels import panel_grid
from simsys.report.common.storey_axes import legend_below
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import INK, PALETTE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_PLANS = 4
HEADINGS = {
    "drift_m": Text("Centre drift (m)", "重心の層間変位 (m)"),
    "edge_drift_m": Text("Edge drift (m)", "端部の層間変位 (m)"),
    "edge_drift_angle": Text("Edge drift angle", "端部の層間変形角"),
    "low_edge_drift_m": Text("Low edge (m)", "座標の小さい側 (m)"),
    "high_edge_drift_m": Text("High edge (m)", "座標の大きい側 (m)"),
    "cross_drift_m": Text("Drift across (m)", "直交方向の層間変位 (m)"),
    "twist_rad": Text("Twist (rad)", "層間ねじれ角 (rad)"),
    "static_edge_ratio": Text("Static edge ratio", "静的な端部変位比"),
    "drift_x_m": Text("Drift along x (m)", "x 方向の層間変位 (m)"),
    "drift_y_m": Text("Drift along y (m)", "y 方向の層間変位 (m)"),
    "gyration_radius_m": Text("Radius of gyration (m)", "回転半径 (m)"),
    "x_m": Text("x (m)", "x (m)"),
    "y_m": Text("y (m)", "y (m)"),
} | {
    f"{name}_{axis}_m": Text(f"{text.en} {axis} (m)", f"{text.ja} {axis} (m)")
    for name, text in (
        ("centre_of_mass", Text("Centre of mass", "重心")),
        ("centre_of_rigidity", Text("Centre of rigidity", "剛心")),
        ("floor_centre", Text("Floor's centre", "床の重心")),
    )
    for axis in "xy"
}
ASSUMPTIONS = (
    Text(
        "Floors are rigid. A column's springs along x and y do not interact, "
        "and no member resists twist by itself.",
        "床は剛とする。柱の x・y 方向のばねは互いに独立とし、部材自身のねじり剛性は考慮しない。",
    ),
    Text(
        "A storey's drift is at the centre of the mass that it carries. Its edges are its outermost members.",
        "層間変位はその層が支える重量の重心での値、端部は最も外側の部材の位置とする。",
    ),
)
_EDGES = ("eccentricity_ratio", "fe", "drift_m", "edge_drift_m", "edge_drift_angle", "twist_rad")
_CENTRES = [name for name in HEADINGS if "centre" in name]


def _member_rows(peaks: xr.Dataset) -> pd.DataFrame:
    names = ("direction", "storey", "member", "x_m", "y_m", "axis")
    places = pd.DataFrame({name: peaks[f"spring_{name}"].values for name in names})
    parts = []
    for record in peaks["record"].values:
        drift = peaks["spring_deformation"].sel(record=record).values
        along = {f"drift_{axis}_m": np.where(places["axis"] == axis, drift, np.nan) for axis in "xy"}
        ductility = drift / peaks["spring_yield_deformation"].values
        parts.append(places.assign(record=record, **along, ductility=ductility))
    keys = ["direction", "record", *names[1:5]]
    rows = pd.concat(parts).groupby(keys, sort=False)[["drift_x_m", "drift_y_m", "ductility"]].max()
    return rows.reset_index().sort_values("direction", kind="stable", ignore_index=True)


def _draw_plans(members: pd.DataFrame, peaks: xr.Dataset, figure: Figure, lang: Language) -> None:
    """Each spring is a bar along its direction, as long as its peak drift on one scale for all."""
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize

    storeys, largest = members["storey"].unique(), np.nanmax(members[["drift_x_m", "drift_y_m"]].to_numpy())
    gaps = np.concatenate([np.diff(np.unique(members[name])) for name in ("x_m", "y_m")])
    half = 0.42 * float(np.median(gaps))
    colours = ScalarMappable(Normalize(0, 1000 * largest or 1), "viridis_r")
    panels = panel_grid(figure, len(storeys), 2 if len(storeys) > 1 else 1)
    for axes, storey in zip(panels, storeys, strict=True):
        own, facts = members[members["storey"] == storey], peaks.sel(storey=storey)
        for axis, (right, up) in (("x", (1, 0)), ("y", (0, 1))):
            for x, y, drift in own[["x_m", "y_m", f"drift_{axis}_m"]].dropna().to_numpy():
                reach = np.array([-1, 1]) * half * drift / (largest or 1)
                axes.plot(
                    x + right * reach,
                    y + up * reach,
                    color=colours.to_rgba(1000 * drift),
                    lw=2.4,
                    solid_capstyle="butt",
                )
        axes.plot(own["x_m"], own["y_m"], "s", color=INK, markersize=2)
        for name, marker, colour, text in (
            ("centre_of_mass", "o", PALETTE[1], Text("Centre of mass", "重心")),
            ("centre_of_rigidity", "D", PALETTE[0], Text("Centre of rigidity", "剛心")),
        ):
            centre = facts[f"{name}_x_m"], facts[f"{name}_y_m"]
            axes.plot(*centre, marker, color=colour, markersize=8, fillstyle="none", label=say(text, lang))
        most = 1000 * np.nanmax(own[["drift_x_m", "drift_y_m"]].to_numpy())
        title = Text(f"Storey {storey}: up to {most:.1f} mm", f"{storey} 層：最大 {most:.1f} mm")
        axes.set(title=say(title, lang), xlabel="x (m)", ylabel="y (m)", aspect="equal")
        axes.set_xlim(members["x_m"].min() - 1.3 * half, members["x_m"].max() + 1.3 * half)
        axes.set_ylim(members["y_m"].min() - 1.3 * half, members["y_m"].max() + 1.3 * half)
    figure.colorbar(
        colours, ax=panels, label=say(Text("Peak drift (mm)", "最大層間変位 (mm)"), lang), aspect=30
    )
    legend_below(figure)


def _findings_and_charts(peaks: xr.Dataset, members: pd.DataFrame) -> Iterator[tuple[Text, Chart]]:
    """For the record that gives the largest edge drift angle in each direction."""
    for direction in peaks["direction"].values:
        along = peaks.sel(direction=direction)
        angles = along["edge_drift_angle"]
        if angles.isnull().all():
            continue
        record = angles.max("storey").idxmax().item()
        worst = along.sel(record=record, storey=angles.sel(record=record).idxmax().item())
        angle, storey = float(worst["edge_drift_angle"]), int(worst["storey"])
        centre, re, fe = (
            fraction(float(worst["drift_angle"])),
            float(worst["eccentricity_ratio"]),
            float(worst["fe"]),
        )
        beyond = Text("", "")
        if worst["status"].item() == "collapsed":
            beyond = Text(" That is only up to the collapse.", "これは倒壊までの値である。")
        finding = Text(
            f"Along {direction} an edge drifts by up to {fraction(angle)} (storey {storey}, "
            f"{record}), where the "
            f"centre drifts by {centre}, with Re = {re:.2f} and Fe = {fe:.2f}.{beyond.en}",
            f"{direction} 方向の端部の最大層間変形角は {fraction(angle)}（{storey} 層、"
            f"{record}。重心では {centre}、"
            f"Re = {re:.2f}、Fe = {fe:.2f}）。{beyond.ja}",
        )
        shown = angles["storey"].values[np.argsort(-angles.sel(record=record).values)[:MAX_PLANS]]
        own = members[(members["direction"] == direction) & (members["record"] == record)]
        own = own[own["storey"].isin(shown)]
        shape = np.clip((np.ptp(own["y_m"]) + 6) / (np.ptp(own["x_m"]) + 6), 0.3, 1.3)
        size = 6.5, 0.5 + math.ceil(len(shown) / 2) * (0.7 + (2.3 if len(shown) > 1 else 4.6) * shape)
        caption = Text(
            f"Peak drift of each member under {record} along {direction}. A bar's length and colour give it.",
            f"各部材の最大層間変位：{record}（{direction} 方向入力。線の長さと色が変位を表す）",
        )
        yield finding, Chart(f"plan_{direction}", caption, partial(_draw_plans, own, along), size)


def with_plans(report: Report, peaks: xr.Dataset) -> Report:
    if "edge_drift_m" not in peaks:
        return report
    run, members = ["direction", "record", "storey"], _member_rows(peaks)
    others = "cross_drift_m", "low_edge_drift_m", "high_edge_drift_m", "static_edge_ratio"
    edges, found = rows_of(peaks, run, (*_EDGES, *others)), list(_findings_and_charts(peaks, members))
    centres = rows_of(peaks, ["storey"], (*_CENTRES, "gyration_radius_m"))
    return replace(
        report,
        findings=[*report.findings, *(finding for finding, _ in found)],
        tables=[
            *report.tables,
            Table(
                "edges",
                Text("Edges and twist", "端部の変位とねじれ"),
                edges,
                HEADINGS,
                printed=[*run, *_EDGES[:-1]],
            ),
            Table(
                "members", Text("Peak drift by member", "各部材の最大層間変位"), members, HEADINGS, printed=()
            ),
        ],
        charts=[*(chart for _, chart in found), *report.charts],
        inputs=[*report.inputs, Table("plans", Text("Centres in plan", "重心と剛心"), centres, HEADINGS)],
        assumptions=[*report.assumptions, *ASSUMPTIONS],
    )
