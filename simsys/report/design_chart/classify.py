"""The report of `simsys classify`."""

from dataclasses import replace

import pandas as pd

from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE, Classification
from simsys.language import Text
from simsys.report.design_chart.regions import design_chart
from simsys.report.output.document import Report, Table

HEADINGS = {
    "cb": Text("CB", "CB"),
    "cs": Text("CS", "CS"),
    "ce": Text("CE", "CE"),
    "ccr": Text("Ccr", "Ccr"),
    "cb_lacking": Text("CB lacking", "CB の不足"),
    "cs_lacking": Text("CS lacking", "CS の不足"),
}
TITLE = Text("Classification on Aoyama's chart", "耐震設計条件の分類")
BY_DERIVED = Text("By the derived lines", "導出した境界値による分類")
_NUMBERS = ("cb", "cs", "ce", "ccr", "case", "cb_lacking", "cs_lacking")

CHART_ASSUMPTIONS = (
    Text(
        "CB is the base shear coefficient at flexural yield if nothing failed in shear, and CS that at the "
        "shear strength if nothing yielded.",
        "CB はせん断破壊しないとしたときの曲げ降伏時、CS は曲げ降伏しないとしたときのせん断強度時の"
        "ベースシア係数である。",
    ),
    Text(
        "CE was derived for the cracking strength of a wall. A CS that is an ultimate strength overstates "
        "the margin against it.",
        "CE は耐震壁のひび割れ強度について導かれた値である。CS に終局強度を用いると余裕を過大に評価する。",
    ),
    Text(
        "The lettering of the regions is assumed from the lecture's text. A: CE ≤ CS ≤ CB. B: CE ≤ CB < CS. "
        "C: Ccr ≤ CB < CE and CS > CB.",
        "領域の記号は講演の本文からの推定である。"
        "A：CE ≤ CS ≤ CB、B：CE ≤ CB < CS、C：Ccr ≤ CB < CE かつ CS > CB。",
    ),
)


def _table(name: str, title: Text, result: Classification) -> Table:
    rows = pd.DataFrame([{key: getattr(result, key) for key in (*_NUMBERS, "reason")}])
    return Table(name, title, rows, HEADINGS, printed=_NUMBERS)


def verdict(result: Classification) -> Text:
    if result.case == "inadmissible":
        return Text(f"Inadmissible. {result.reason.en}", f"許容不可。{result.reason.ja}")
    return Text(f"Case {result.case}. {result.reason.en}", f"Case {result.case}。{result.reason.ja}")


def lines_title(ce: float, ccr: float) -> Text:
    if (ce, ccr) == (PUBLISHED_CE, PUBLISHED_CCR):
        return Text("By the published lines", "講演の境界値による分類")
    return Text("By the given lines", "指定した境界値による分類")


def classify_report(result: Classification) -> Report:
    """The case with its reason, and the chart with the building on it."""
    chart = design_chart(
        "chart",
        Text("The building on the CE/Ccr chart.", "CE/Ccr 図上の建物の位置"),
        (result.ce, result.ccr),
        derived=(result.derived.ce, result.derived.ccr) if result.derived else None,
        points=[(Text("This building", "対象建物"), result.cb, result.cs)],
    )
    report = Report(
        TITLE,
        findings=[verdict(result)],
        tables=[_table("classification", lines_title(result.ce, result.ccr), result)],
        charts=[chart],
        assumptions=CHART_ASSUMPTIONS,
    )
    if result.derived is None or result.by_derived is None:
        return report

    from simsys.report.design_chart.thresholds import thresholds_report  # brings in the whole analysis

    derivation, second_verdict = thresholds_report(result.derived), verdict(result.by_derived)
    second = _table("derived_classification", BY_DERIVED, result.by_derived)
    return replace(
        derivation,
        title=report.title,
        findings=[
            *report.findings,
            Text(f"By the derived lines: {second_verdict.en}", f"導出した境界値では：{second_verdict.ja}"),
            *derivation.findings,
        ],
        tables=[*report.tables, second, *derivation.tables],
        charts=[chart, *derivation.charts],
        assumptions=[*report.assumptions, *derivation.assumptions],
    )
