"""How CE and Ccr move with the assumptions of the lecture's study: a part of a sweep's report."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import pandas as pd

from simsys.language import Language, Text, say
from simsys.report.common.panels import panel_grid
from simsys.report.common.record_lines import shared_legend
from simsys.report.design_chart.thresholds import PUBLISHED
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.glossary import word
from simsys.report.output.style import GREY, INK, MARKERS, PALETTE, plain
from simsys.study.sweep.report.charts import name_ticks
from simsys.study.sweep.report.wording import in_sentence, label, spelt

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LINES = {"ce": ("CE", "$C_E$"), "ccr": ("Ccr", "$C_{cr}$")}
_MAX_PANELS = 12
_BAND = {
    "periods_s.first": Text("Shortest period (s)", "周期の下限 (s)"),
    "periods_s.last": Text("Longest period (s)", "周期の上限 (s)"),
    "periods_s.step": Text("Period step (s)", "周期の刻み (s)"),
}
_HEADINGS = {"assumed": Text("As assumed", "仮定値")} | {
    f"{key}{ending}": Text(f"{name}{en}", f"{name}{ja}")
    for key, (name, _) in _LINES.items()
    for ending, en, ja in (
        ("", "", ""),
        ("_change_percent", " change (%)", " の変化 (%)"),
        ("_record", " set by record", " を決める地震動"),
        ("_ductility_limit", " set by ductility limit", " を決める許容塑性率"),
        ("_next", ", next criterion", " の次点の条件"),
        ("_period_s", " set at period (s)", " を決める周期 (s)"),
    )
}


def _title(path: str) -> Text:
    structure, *rest = path.split(".")
    if not rest or path in _BAND:
        return _BAND.get(path, label(path))
    if rest[0] in ("parameters", "rule"):
        name = in_sentence(rest[-1])
        return Text(f"{structure.capitalize()}: {name.en}", f"{word(structure).ja}：{name.ja}")
    return Text(path, path)


def _findings(rows: pd.DataFrame) -> list[Text]:
    findings = []
    for key, (name, _) in _LINES.items():
        low, high = (rows.loc[index] for index in (rows[key].idxmin(), rows[key].idxmax()))
        ends = [
            f"{row[key]:.3f}" + ("" if row["assumed"] else f" ({row['parameter']} = {spelt(row['value'])})")
            for row in (low, high)
        ]
        assumed = f"{name} = {rows[key].iloc[0]:.3f}"
        findings.append(
            Text(
                f"{assumed} as assumed, against the published {PUBLISHED[name]:g}. With one assumption "
                f"changed at a time it runs from {ends[0]} to {ends[1]}.",
                f"仮定どおりでは {assumed}（講演の値は {PUBLISHED[name]:g}）。"
                f"仮定を一つずつ変えると {ends[0]} から {ends[1]} まで動く。",
            )
        )
        findings += _unmoved(rows, key)
    return findings


def _unmoved(rows: pd.DataFrame, key: str) -> list[Text]:
    """The keys that leave a line where it is, but for those of the structure that has no part in it."""
    changed = rows[~rows["assumed"] & ~rows["parameter"].str.startswith("frame." if key == "ce" else "wall.")]
    moves = changed[f"{key}_change_percent"].abs().groupby(changed["parameter"], sort=False).max()
    still = ", ".join(moves.index[moves < 0.05])
    name, limit = _LINES[key][0], rows[f"{key}_ductility_limit"].iloc[0]
    text = Text(
        f"{name} is set by the ductility limit of {limit:g}, and does not move over the values tried "
        f"of {still}.",
        f"{name} は許容塑性率 {limit:g} の条件で決まり、{still} は試した範囲では影響しない。",
    )
    return [text] if still else []


def _draw(axes: Axes, rows: pd.DataFrame, lang: Language) -> None:
    numeric = all(isinstance(value, float) for value in rows["value"])
    rows = rows.sort_values("value") if numeric else rows
    x = rows["value"].astype(float) if numeric else pd.Series(range(len(rows)), rows.index)
    for index, (key, (_, symbol)) in enumerate(_LINES.items()):
        style: dict[str, Any] = {
            "color": PALETTE[index],
            "marker": MARKERS[index],
            "linestyle": "-" if numeric else "",
        }
        axes.plot(x, rows[key], label=symbol, **style)
        faint: dict[str, Any] = style | {
            "fillstyle": "none",
            "markersize": 3,
            "linewidth": 0.6,
            "markeredgewidth": 0.6,
        }
        if rows[f"{key}_next"].notna().any():
            following = say(Text(f"{symbol}, next criterion", f"{symbol} の次点の条件"), lang)
            axes.plot(x, rows[f"{key}_next"], label=following, **faint)
    assumed, ring = rows["assumed"], say(_HEADINGS["assumed"], lang)
    published = say(Text("Published", "講演の値"), lang)
    for key, (name, _) in _LINES.items():
        axes.axhline(PUBLISHED[name], color=GREY, linestyle="--", linewidth=0.8, zorder=1, label=published)
        axes.plot(x[assumed], rows[key][assumed], "o", color=INK, fillstyle="none", markersize=9, label=ring)
    axes.margins(x=0.08)
    if not numeric:
        name_ticks(axes, rows["value"].tolist())


def _chart(name: str, groups: list[pd.DataFrame], top: float) -> Chart:
    columns = 2 if len(groups) == 4 else min(len(groups), 3)

    def draw(figure: Figure, lang: Language) -> None:
        for index, (axes, rows) in enumerate(
            zip(panel_grid(figure, len(groups), columns), groups, strict=True)
        ):
            _draw(axes, rows, lang)
            axes.set_title(plain(say(_title(rows["parameter"].iloc[0]), lang)), fontsize=8.5)
            axes.set_ylim(0, top)
            axes.tick_params(labelleft=index % columns == 0)
        figure.supylabel(say(Text("Base shear coefficient", "ベースシア係数"), lang))
        shared_legend(figure)

    caption = Text(
        "CE and Ccr with one assumption changed at a time. Each is set by the criterion that needs the most "
        "strength; the open marks show what the next one needs.",
        "仮定を一つずつ変えたときの CE と Ccr。いずれも必要強度が最大の条件で決まる。白抜きは次点の条件。",
    )
    return Chart(name, caption, draw, (6.5, 1.1 + 1.75 * math.ceil(len(groups) / columns)))


def sensitivity_report(rows: pd.DataFrame) -> Report:
    """From the table of `Sweep.sensitivity`, whose first row is the study as it stands."""
    groups = [group for _, group in rows.iloc[1:].groupby("parameter", sort=False)]
    groups.sort(key=lambda group: isinstance(group["value"].iloc[0], str))  # long names share the last row
    top = 1.1 * max(rows["ce"].max(), rows["ccr"].max(), *PUBLISHED.values())
    title = Text("CE and Ccr with one assumption changed", "仮定を一つ変えたときの CE と Ccr")
    return Report(
        title,
        findings=_findings(rows),
        tables=[Table("sensitivity", title, rows, _HEADINGS, printed=["parameter", "value", "ce", "ccr"])],
        charts=[
            _chart("sensitivity" if page == 1 else f"sensitivity-{page}", groups[at : at + _MAX_PANELS], top)
            for page, at in enumerate(range(0, len(groups), _MAX_PANELS), 1)
        ],
        assumptions=[
            Text(
                "CE and Ccr are derived as in the lecture's study, from this sweep's records. Assumptions "
                "that change together may move them further.",
                "CE と Ccr は、このスイープの地震動から講演のスタディと同じ方法で導出する。"
                "複数の仮定を同時に変えると、さらに大きく動くことがある。",
            )
        ],
    )
