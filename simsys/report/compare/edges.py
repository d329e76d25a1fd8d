"""What the report of `simsys compare` says of edge drift, Re and Fe."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from simsys.language import Language, Text, say
from simsys.report.common import storey_axes as storeys
from simsys.report.common.building_tables import fraction
from simsys.report.common.panels import panel_grid
from simsys.report.dynamics import torsion
from simsys.report.output.document import Chart, Table
from simsys.report.output.style import GREY, INK, PALETTE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NO_TWIST = 0.005  # an Re below this is not worth a finding
_HEADINGS = torsion.HEADINGS | {
    "edge_ratio": Text("Edge ratio", "端部変位比"),
    "untwisted_drift_angle": Text("Without twist", "ねじれなし"),
    "drift_angle_limit": Text("Limit", "制限値"),
    "collapses": Text("Collapses", "倒壊波数"),
}
_LINES: dict[str, tuple[Text, dict[str, Any]]] = {
    "edge_ratio": (Text("Time history", "時刻歴応答"), {"color": PALETTE[0], "marker": "o"}),
    "static_edge_ratio": (
        Text("Elastic, static", "弾性静的解析"),
        {"color": GREY, "marker": "s", "ls": "--"},
    ),
    "fe": (Text("Fe", "Fe"), {"color": INK, "marker": "^", "ls": ":"}),
}


def edges_table(rows: pd.DataFrame) -> Table:
    note = Text(
        "On rigid floors, under one component at a time. "
        "The edge ratio is the edge's drift over that of the lumped model, as a mean of the records.",
        "剛床モデルの 1 方向入力による。端部変位比は、"
        "端部の層間変位をねじれのない質点系の値で除した比の全波平均。",
    )
    angles = {column: fraction for column in rows if "drift_angle" in column}
    title = Text("Edge drift against Re and Fe", "端部の変形と偏心率")
    return Table("edges", title, rows, _HEADINGS, note, (), angles)


def edge_findings(rows: pd.DataFrame) -> Iterator[Text]:
    """For each direction that twists, the storey whose edge drifts most."""
    for direction, own in rows.dropna(subset=["edge_drift_angle", "untwisted_drift_angle"]).groupby(
        "direction"
    ):
        if own["eccentricity_ratio"].max() < _NO_TWIST:
            continue
        if fallen := int(own["collapses"].max()):
            yield Text(
                f"Along {direction}, the model with twist or that without collapses under {fallen} of "
                "the records, so the edges' drifts are only those up to the collapse.",
                f"{direction} 方向は、ねじれの有無いずれかのモデルが {fallen} 波で倒壊するため、"
                "端部の変形は倒壊までの値である。",
            )
            continue
        row = own.loc[own["edge_drift_angle"].idxmax()].to_dict()
        edge, plain = fraction(row["edge_drift_angle"]), fraction(row["untwisted_drift_angle"])
        factors = f"Re = {row['eccentricity_ratio']:.2f}", f"Fe = {row['fe']:.2f}"
        beyond = Text("", "")
        if row["edge_drift_angle"] > row["drift_angle_limit"] >= own["untwisted_drift_angle"].max():
            beyond = Text(
                " Only with twist does it exceed the drift limit.", "ねじれを考慮すると制限値を超える。"
            )
        yield Text(
            f"Along {direction}, twist takes the edge of storey {row['storey']} to {edge}, against {plain} "
            f"without it ({', '.join(factors)}).{beyond.en}",
            f"{direction} 方向 {row['storey']} 層の端部の層間変形角は {edge}（ねじれなしでは {plain}。"
            f"{'、'.join(factors)}）。{beyond.ja}",
        )


def _draw(rows: pd.DataFrame, figure: Figure, lang: Language) -> None:
    groups = rows.groupby("direction")
    for axes, (direction, own) in zip(panel_grid(figure, len(groups), 2), groups, strict=True):
        for column, (name, style) in _LINES.items():
            axes.plot(own[column], own["storey"], label=say(name, lang), **style)
        axes.set_title(say(Text(f"Along {direction}", f"{direction} 方向"), lang))
        axes.set_xlabel(say(Text("Edge drift over that without twist", "端部の層間変位 / ねじれなし"), lang))
        axes.set_xlim(0, 1.15 * rows[list(_LINES)].max(axis=None))
        storeys.storey_axis(axes, len(own), lang)
    storeys.legend_below(figure)


def edges_chart(rows: pd.DataFrame) -> Chart:
    caption = Text("Edge drift on rigid floors, beside Fe.", "剛床モデルの端部の変形と Fe")
    return Chart("edges", caption, partial(_draw, rows), (6.5, 3.2))
