"""The report of `simsys classify` for several buildings, or for one with its period."""

import math
from typing import Any

import pandas as pd

from simsys.design.placement import Placement
from simsys.design.thresholds import CONFIDENCE
from simsys.language import Text
from simsys.report.common.records_input import records_input
from simsys.report.design_chart import classify
from simsys.report.design_chart.design_map import model_assumptions, percent
from simsys.report.design_chart.regions import design_chart
from simsys.report.design_chart.thresholds import thresholds_report
from simsys.report.output.document import Report, Table

CHANCE_HEADINGS = {
    "chance": Text("Chance", "満たす確率"),
    "chance_low": Text("Chance from", "確率の下限"),
    "chance_high": Text("Chance to", "確率の上限"),
    "cs_is": Text("CS is", "CS の定義"),
}
CHANCE_FORMATS = dict.fromkeys(("chance", "chance_low", "chance_high"), percent)
CHANCE_MEANING = Text(
    "The chance is the share of the records under which one mass on flexure and shear in series, with the "
    "building's CB, CS and first period, meets the criteria. A spring without data is rigid. The interval is "
    "Wilson's, and takes the records as independent. It is no probability of failure at a site.",
    "満たす確率は、建物の CB、CS、1 次固有周期をもち、曲げとせん断のばねが直列の 1 "
    "質点系が条件を満たす地震動の割合である。入力のないばねは剛とする。信頼区間は地震動を独立とみなした "
    "Wilson の区間である。敷地での破壊確率ではない。",
)
_FROM_FILES = Text(
    "A building file gives CB and CS as `simsys compare` finds them, with CS as the ultimate strength.",
    "建物ファイルの CB と CS は `simsys compare` と同じ方法で求める。CS は終局強度である。",
)


def chance_words(row: Any) -> Text:
    """A sentence on a row's `chance` at its `period_s`."""
    share, low, high = map(percent, (row.chance, row.chance_low, row.chance_high))
    return Text(
        f"At its period of {row.period_s:.3g} s, its chance of meeting the lecture's criteria is {share} "
        f"({percent(CONFIDENCE)} confidence: {low} to {high}).",
        f"周期 {row.period_s:.3g} s で講演の条件を満たす確率は {share}（{percent(CONFIDENCE)} 信頼区間は "
        f"{low}〜{high}）である。",
    )


def _title(row: Any) -> str:
    return row.name if pd.isna(row.direction) else f"{row.name}, {row.direction}"


def _finding(row: Any) -> Text:
    text = Text(f"{_title(row)}: ", f"{_title(row)}：") + classify.verdict(row)
    return text if math.isnan(row.chance) else text + Text(" ", "") + chance_words(row)


def _table(name: str, title: Text, rows: pd.DataFrame) -> Table:
    shown = ("name", "direction", "cb", "cs", "cs_is", "period_s", "case", "chance")
    printed = [key for key in shown if key in rows and rows[key].notna().any()]
    return Table(
        name, title, rows, classify.HEADINGS | CHANCE_HEADINGS, printed=printed, formats=CHANCE_FORMATS
    )


def placement_report(result: Placement) -> Report:
    rows, derived = result.buildings, result.derived
    lines = float(rows["ce"].iloc[0]), float(rows["ccr"].iloc[0])
    chart = design_chart(
        "chart",
        Text("The buildings on the CE/Ccr chart.", "CE/Ccr 図上の建物の位置"),
        lines,
        derived=(derived.ce, derived.ccr) if derived else None,
        points=[(_title(row), row.cb, row.cs) for row in rows.itertuples()],
    )
    tables = [_table("classification", classify.lines_title(*lines), rows)]
    assumptions = [*classify.CHART_ASSUMPTIONS, *[_FROM_FILES] * bool(rows["direction"].notna().any())]
    if result.records is not None:
        readings = rows.loc[rows["chance"].notna(), "cs_is"].unique()
        each = (text for cs_is in readings for text in model_assumptions(result.assumed.replace(cs_is=cs_is)))
        assumptions += [CHANCE_MEANING, *dict.fromkeys(each)]
    derivation = thresholds_report(derived) if derived else Report(classify.TITLE)
    if result.by_derived is not None:
        tables.append(_table("derived_classification", classify.BY_DERIVED, result.by_derived))
    return Report(
        classify.TITLE,
        findings=[*map(_finding, rows.itertuples()), *derivation.findings],
        tables=[*tables, *derivation.tables],
        charts=[chart, *derivation.charts],
        inputs=derivation.inputs if result.records is None else [records_input(result.records)],
        assumptions=[*assumptions, *derivation.assumptions],
        provenance=derivation.provenance,
        datasets=derivation.datasets,
    )
