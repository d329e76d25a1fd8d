"""The report of a design map: where the lecture's chart is safe, wasteful and unsafe."""

import math
from typing import Any

import pandas as pd

from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE
from simsys.design.design_map import MapAssumptions
from simsys.design.map_summary import DesignMap
from simsys.language import Text
from simsys.report.common.records_input import records_input
from simsys.report.design_chart.map_charts import map_charts
from simsys.report.design_chart.thresholds import damping_words, rule_words
from simsys.report.output.document import Report, Table

MAX_LISTED_ROWS = 10_000  # beyond this the map by period is left to the dataset
HEADINGS = {
    "cb": Text("CB", "CB"),
    "cs": Text("CS", "CS"),
    "kg": Text("kG", "kG"),
    "ce": Text("Least CS", "CS の下限"),
    "ccr": Text("Least CB", "CB の下限"),
    "cs_is": Text("CS is", "CS の定義"),
    "points": Text("Points", "点の数"),
    "always_meeting": Text("Always meeting", "常に満たす点"),
    "share_meeting": Text("Share meeting", "満たす割合"),
    "mean_share": Text("Mean share", "割合の平均"),
    "least_share": Text("Least share", "割合の最小"),
    "governs": Text("Governing spring", "支配するばね"),
    "ratio": Text("Ductility / limit", "塑性率 / 制限値"),
    "frame_ductility": Text("Flexure's ductility", "曲げの塑性率"),
    "wall_ductility": Text("Shear's ductility", "せん断の塑性率"),
}
_STRENGTHS = {"cracking": Text("cracking", "せん断ひび割れ"), "ultimate": Text("ultimate", "せん断終局")}
_SPRINGS = {"wall": Text("shear", "せん断"), "frame": Text("flexure", "曲げ")}


def percent(share: float) -> str:
    """Never 100 % or 0 % for a share that is not."""
    return f"{min(max(100 * share, 1), 99) if 0 < share < 1 else 100 * share:.0f} %"


def _span(points: pd.DataFrame, column: str) -> Text:
    low, high, name = points[column].min(), points[column].max(), column.upper()
    if low == high:
        return Text.of(f"{name} = {low:.3g}")
    return Text(f"{name} from {low:.3g} to {high:.3g}", f"{name} が {low:.3g}〜{high:.3g}")


def _safe(admitted: pd.DataFrame) -> Text:
    always = admitted[admitted["share_meeting"] == 1]
    cases = ", ".join(
        f"{case}: {(always['case'] == case).sum()} / {count}"
        for case, count in admitted["case"].value_counts().sort_index().items()
    )
    return Text(
        f"Safe: {len(always)} of the {len(admitted)} points that the chart admits meet the criteria under "
        f"every record and period ({cases}).",
        f"安全：図が許容する {len(admitted)} 点のうち {len(always)} 点は、"
        f"全地震動・全周期で条件を満たす（{cases}）。",
    )


def _unsafe(admitted: pd.DataFrame) -> list[Text]:
    failing, texts = admitted[admitted["share_meeting"] < 1], []
    for name, points in failing.groupby("governs"):
        worst: Any = points.sort_values(["share_meeting", "ratio"], ascending=[True, False]).iloc[0]
        spring, cb, cs = _SPRINGS[str(name)], _span(points, "cb"), _span(points, "cs")
        place, share = f"CB = {worst.cb:.3g}, CS = {worst.cs:.3g}", percent(worst.share_meeting)
        texts.append(
            Text(
                f"Unsafe in {spring.en}: {len(points)} admitted points fail in some runs, with {cb.en} and "
                f"{cs.en}. At the worst, {place}, {share} of the records and periods meet the criteria, and "
                f"ductility reaches {worst.ratio * worst.ductility_limit:.3g} at kG = {worst.kg:g} against a "
                f"limit of {worst.ductility_limit:g}.",
                f"{spring.ja}で危険側：許容される {len(points)} 点（{cb.ja}、{cs.ja}）"
                f"は条件を満たさないことがある。最も不利な {place} で満たす割合は {share}、kG = {worst.kg:g} "
                f"の塑性率は最大 {worst.ratio * worst.ductility_limit:.3g}（制限値 "
                f"{worst.ductility_limit:g}）である。",
            )
        )
    return texts or [Text("Unsafe: no admitted point ever fails.", "危険側：許容される点に該当はない。")]


def _wasteful(refused: pd.DataFrame) -> Text:
    always = refused[refused["share_meeting"] == 1]
    if len(always):
        cb, cs = _span(always, "cb"), _span(always, "cs")
        return Text(
            f"Wasteful: {len(always)} of the {len(refused)} points that the chart refuses always meet the "
            f"criteria, with {cb.en} and {cs.en}.",
            f"過剰：図が許容しない {len(refused)} 点のうち {len(always)} 点（{cb.ja}、{cs.ja}）"
            "は常に条件を満たす。",
        )
    best: Any = refused.loc[refused["share_meeting"].idxmax()]
    place, share = f"CB = {best.cb:.3g}, CS = {best.cs:.3g}", percent(best.share_meeting)
    return Text(
        f"Wasteful: nowhere. Each of the {len(refused)} points that the chart refuses fails in some run; the "
        f"best, {place}, meets the criteria in {share}.",
        f"過剰：該当はない。図が許容しない {len(refused)} 点はいずれも条件を満たさないことがあり、最も良い "
        f"{place} で満たす割合は {share} である。",
    )


def _lines(row: Any) -> list[Text]:
    if math.isnan(row.ce + row.ccr):
        return []
    return [
        Text(
            f"On this grid, always meeting the criteria takes CS from {row.ce:.3g} at the largest CB (the "
            f"chart asks {PUBLISHED_CE:g}), and CB from {row.ccr:.3g} at the largest CS (it asks "
            f"{PUBLISHED_CCR:g}).",
            f"この格子で常に条件を満たすのは、CB が最大のとき CS が {row.ce:.3g} 以上（講演の値は "
            f"{PUBLISHED_CE:g}）、CS が最大のとき CB が {row.ccr:.3g} 以上（同 {PUBLISHED_CCR:g}）である。",
        )
    ]


def _other_reading(result: DesignMap) -> list[Text]:
    reading, points = list(result.readings.items())[1]
    admitted, strength = points[points["case"] != "inadmissible"], _STRENGTHS[reading]
    if result.wall.cracking_ratio == 1 or not len(admitted):
        return []
    worst: Any = admitted.sort_values(["share_meeting", "ratio"], ascending=[True, False]).iloc[0]
    always, share = int((admitted["share_meeting"] == 1).sum()), percent(worst.share_meeting)
    place, least = f"CB = {worst.cb:.3g}, CS = {worst.cs:.3g}", result.lines["ce"].iloc[1]
    text = Text(
        f"If the chart is entered with the {strength.en} strength as CS, {always} of the {len(admitted)} "
        "admitted points always meet the criteria.",
        f"CS に{strength.ja}強度を用いると、許容される {len(admitted)} 点のうち常に条件を満たすのは "
        f"{always} 点である。",
    )
    if always < len(admitted):
        text += Text(
            f" The worst, {place}, meets them in {share} of the records and periods.",
            f"最も不利な {place} で満たす割合は {share} である。",
        )
    if not math.isnan(least):
        text += Text(
            f" At the largest CB it then takes CS from {least:.3g}.",
            f"このとき、CB が最大の建物に必要な CS は {least:.3g} 以上である。",
        )
    return [text]


def _findings(result: DesignMap) -> list[Text]:
    is_refused = result.map["case"] == "inadmissible"
    admitted, refused = result.map[~is_refused], result.map[is_refused]
    return [
        *([_safe(admitted), *_unsafe(admitted)] if len(admitted) else []),
        *([_wasteful(refused)] if len(refused) else []),
        *(_lines(result.lines.iloc[0]) if len(admitted) and len(refused) else []),
        *_other_reading(result),
    ]


def model_assumptions(assumed: MapAssumptions) -> list[Text]:
    """What stands for a building at a point of the chart."""
    strength = _STRENGTHS[assumed.cs_is]
    damping, share = (
        damping_words(assumed.damping, assumed.damping_kind),
        f"{100 * assumed.flexure_share:g} %",
    )
    criteria = [
        Text(
            f"{_SPRINGS[name].en} within {each.ductility:g} at kG = {each.kg:g}",
            f"kG = {each.kg:g} で{_SPRINGS[name].ja} {each.ductility:g} 以下",
        )
        for name in _SPRINGS
        for each in getattr(assumed, name).criteria
    ]
    texts = [
        Text(
            "A point of the chart is one mass on two springs in series. Flexure yields at CB and has "
            f"{share} of the initial flexibility. CS is the {strength.en} strength of the shear spring. "
            f"Damping is {damping.en}.",
            "図上の各点は、直列の 2 つのばねをもつ 1 質点系とする。曲げばねは CB で降伏し、初期の柔性の "
            f"{share} を占める。CS は{strength.ja}強度である。減衰定数は {damping.ja}とする。",
        ),
        Text(
            "Each record is scaled to a peak acceleration of kG times g. The criteria on ductility hold all "
            f"at once: {'; '.join(each.en for each in criteria)}.",
            "各地震動は最大加速度が kG × g となるよう基準化する。塑性率の条件はすべて同時に課す："
            f"{'、'.join(each.ja for each in criteria)}。",
        ),
    ]
    for name, spring in _SPRINGS.items():
        rule = rule_words(getattr(assumed, name))
        texts.append(
            Text(f"The {spring.en} spring follows {rule.en}", f"{spring.ja}ばねの復元力特性は {rule.ja}")
        )
    return texts


def map_report(result: DesignMap) -> Report:
    runs, periods = result.runs, result.runs["period_s"].values
    band = f"{periods[0]:g}–{periods[-1]:g} s" if len(periods) > 1 else f"{periods[0]:g} s"
    by_period = result.share_by_period.to_dataframe().reset_index()
    shares = dict.fromkeys(("mean_share", "least_share"), percent)
    where = Text("CB and CS are those of the least share.", "CB と CS は割合が最小の点である。")

    def data(name: str, title: Text, rows: pd.DataFrame) -> Table:
        return Table(name, title, rows, HEADINGS, printed=(), on_page=False)

    step = {
        "automatic": Text("step halved until the peaks settle", "最大値が収束するまで時間刻みを半減"),
        "fixed": Text("step fixed by the user", "時間刻みは指定値"),
    }[runs.attrs["stepping"]]
    return Report(
        Text("The CE/Ccr chart from dynamics", "応答解析による CE/Ccr 図（設計マップ）"),
        findings=_findings(result),
        tables=[
            Table(
                "regions", Text("By case", "分類ごとの集計"), result.regions, HEADINGS, where, formats=shares
            ),
            Table(
                "lines",
                Text("The least strengths that always meet the criteria", "常に条件を満たす強度の下限"),
                result.lines,
                HEADINGS,
                printed=(),
            ),
            data("map", Text("The map", "マップ"), result.map),
            data("demands", Text("The largest ductilities", "最大塑性率"), result.demands),
            *(
                [data("map_by_period", Text("The map at each period", "周期ごとのマップ"), by_period)]
                if len(by_period) <= MAX_LISTED_ROWS
                else []
            ),
        ],
        charts=map_charts(result),
        inputs=[records_input(runs)],
        assumptions=[
            *model_assumptions(MapAssumptions.model_validate_json(runs.attrs["assumptions"])),
            Text(
                f"A share counts the {runs.sizes['record']} records and the {len(periods)} initial periods "
                f"({band}) alike. It is no probability of failure at a site.",
                f"割合は {runs.sizes['record']} 波と {len(periods)} 点の初期周期（{band}）"
                "を等しい重みで数えたもので、敷地での破壊確率ではない。",
            ),
            Text(
                "The other reading of CS takes the same runs, with each building placed by its other "
                "strength.",
                "CS の定義を変えた結果は、同じ解析の各建物をもう一方の強度で図に置き直したものである。",
            ),
        ],
        provenance=[
            (
                Text("Integration", "数値積分"),
                Text(f"Newmark, β = 1/12, γ = 0.5; {step.en}", f"Newmark 法、β = 1/12、γ = 0.5、{step.ja}"),
            )
        ],
        datasets={"design_map": runs},
    )
