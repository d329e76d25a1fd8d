"""A frame in elevation with its hinges, drawn from the coordinates of its springs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from simsys.language import Language, Text, say
from simsys.report.common.building_tables import EVENTS
from simsys.report.common.storey_axes import legend_below
from simsys.report.output.style import GREY, INK, PALETTE, plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_FRAMES = 4  # in one figure
WIDTH_IN, TALLEST_IN = 6.5, 8.0
_LEAST_LABELLED_STOREY_IN = 0.55
_MARKS: dict[str, dict[str, Any]] = {
    "cracking": {"marker": "o", "markersize": 3.5, "color": GREY, "markerfacecolor": "white"},
    "yield": {"marker": "o", "markersize": 5.5, "color": PALETTE[1]},
    "failure": {"marker": "X", "markersize": 9, "color": INK},
}
# Where a spring's number stands, in points from its mark.
_BESIDE = {
    "foot": (4, 0, "left", "bottom"),
    "head": (-4, 0, "right", "top"),
    "start": (1, -4, "left", "top"),
    "end": (-1, 3, "right", "bottom"),
    "shear": (6, 0, "left", "center"),
    "panel": (-4, -4, "right", "top"),
}


def _extent(springs: pd.DataFrame) -> tuple[float, float]:
    half = springs["width_m"] / 2
    return float((springs["node_at_m"] - half).min()), float((springs["node_at_m"] + half).max())


def _inches_a_metre(springs: pd.DataFrame, panels: int) -> float:
    low, high = _extent(springs)
    tall = (TALLEST_IN / panels - 0.9) / (springs["node_level_m"].max() + 2)
    return float(min((WIDTH_IN - 0.8) / (high - low + 3), tall, 0.3))


def figure_size(frames: Sequence[pd.DataFrame]) -> tuple[float, float]:
    springs = pd.concat(frames)
    panel = _inches_a_metre(springs, len(frames)) * (springs["node_level_m"].max() + 2) + 0.9
    return WIDTH_IN, len(frames) * panel + 0.4


def _draw_members(axes: Axes, springs: pd.DataFrame) -> None:
    from matplotlib.patches import Rectangle

    ends = springs[~springs["part"].isin(("shear", "panel"))]
    at, level = (ends[name].to_numpy().reshape(-1, 2) for name in ("node_at_m", "node_level_m"))
    for (start, end), (foot, head), width in zip(at, level, ends["width_m"][::2], strict=True):
        if width:
            corner = start - width / 2, foot
            axes.add_patch(Rectangle(corner, width, head - foot, facecolor="#DDDDDD", edgecolor=INK, lw=0.9))
        else:
            axes.plot([start, end], [foot, head], color=INK, linewidth=0.9)


def draw_frame(axes: Axes, springs: pd.DataFrame, lang: Language, *, labelled: bool = True) -> None:
    """`springs` has the places of one frame's springs, each one's `damage`, and the `text` to put by it."""
    _draw_members(axes, springs)
    # A hinge stands at the joint's face, but never so near the node that its member is in doubt.
    inward = springs["part"].map({"foot": 1, "start": 1, "head": -1, "end": -1}).fillna(0).to_numpy()
    is_beam, places = (springs["kind"] == "beam").to_numpy(), []
    for name, moves in (("at_m", is_beam), ("level_m", ~is_beam)):
        own, node = springs[name].to_numpy(), springs[f"node_{name}"].to_numpy()
        places.append(np.where(moves & (inward != 0), node + inward * np.maximum(abs(own - node), 0.55), own))
    for damage, style in _MARKS.items():
        if (chosen := (springs["damage"] == damage).to_numpy()).any():
            name = say(EVENTS[damage], lang).capitalize()
            axes.plot(places[0][chosen], places[1][chosen], linestyle="none", label=name, **style)
    for at, level, part, text in zip(*places, springs["part"], springs["text"], strict=True):
        if text and labelled:
            right, up, across, upright = _BESIDE[part]
            axes.annotate(
                text,
                (at, level),
                (right, up),
                textcoords="offset points",
                fontsize=6.5,
                ha=across,
                va=upright,
            )
    low, high = _extent(springs)
    axes.axhline(0, color=GREY, linewidth=0.6, zorder=0)
    axes.set(xlim=(low - 1.5, high + 1.5), ylim=(-1, springs["node_level_m"].max() + 1), aspect="equal")
    axes.set_xlabel(say(Text("Position (m)", "位置 (m)"), lang))
    axes.set_ylabel(say(Text("Height (m)", "高さ (m)"), lang))
    axes.grid(False)


def draw_frames(frames: Sequence[pd.DataFrame], figure: Figure, lang: Language) -> None:
    """One above another. Numbers are left out where the storeys are too small for them."""
    springs = pd.concat(frames)
    storey_in = (
        _inches_a_metre(springs, len(frames)) * springs["node_level_m"].max() / springs["storey"].max()
    )
    for axes, own in zip(figure.subplots(len(frames), squeeze=False)[:, 0], frames, strict=True):
        draw_frame(axes, own, lang, labelled=storey_in >= _LEAST_LABELLED_STOREY_IN)
        name = plain(own["frame"].iloc[0])
        axes.set_title(say(Text(f"Frame {name}", f"{name} 構面"), lang))
    legend_below(figure)
