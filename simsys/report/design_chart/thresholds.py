"""How CE and Ccr were derived: a part of the reports of `classify` and of the lecture's study."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE
from simsys.design.thresholds import CONFIDENCE, Hysteresis, Thresholds
from simsys.language import Language, Text, say
from simsys.report.common import record_lines
from simsys.report.common.panels import panel_grid
from simsys.report.common.records_input import records_input
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.glossary import word
from simsys.report.output.style import INK

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PUBLISHED = {"CE": PUBLISHED_CE, "Ccr": PUBLISHED_CCR}
HEADINGS = {
    "name": Text("Line", "境界"),
    "structure": Text("Structure", "構造"),
    "kg": Text("kG", "kG"),
    "published": Text("Published", "講演の値"),
    "derived": Text("Derived", "導出値"),
    "governs": Text("Governs", "支配"),
    "percentile": Text("Percentile", "パーセンタイル"),
    "low": Text("From", "下限"),
    "high": Text("To", "上限"),
    "counted": Text("Counted", "標本の値"),
    "dispersion": Text("Dispersion", "対数標準偏差"),
}
SUBSCRIPTS = {"cracking": "c", "yield": "y"}


def _findings(governing: pd.DataFrame) -> list[Text]:
    return [
        Text(
            f"{row.name} = {row.strength:.3f}, against the published {PUBLISHED[row.name]:g}. It is set by "
            f"the {row.structure}'s ductility limit of {row.ductility_limit:g} at kG = {row.kg:g}, under "
            f"{row.record} at {row.period_s:g} s.",
            f"{row.name} = {row.strength:.3f}（講演の値は {PUBLISHED[row.name]:g}）。"
            f"{word(row.structure).ja}の "
            f"kG = {row.kg:g}、許容塑性率 {row.ductility_limit:g} の条件で決まり、"
            f"{row.record} の周期 {row.period_s:g} s が支配する。",
        )
        for row in governing.itertuples()
    ]


def _percentiles(result: Thresholds) -> tuple[list[Table], list[Text]]:
    """One record has no spread."""
    if (count := result.required.sizes["record"]) == 1:
        return [], []
    rows, findings, confidence = result.percentiles(), [], f"{100 * CONFIDENCE:g} %"
    for name, needs in result.needs.items():
        median, upper = (rows[(rows["name"] == name) & (rows["percentile"] == at)].iloc[0] for at in (50, 84))
        middle, top = (f"{row.strength:.3f} ({row.low:.3f}–{row.high:.3f})" for row in (median, upper))
        covered = int((needs <= PUBLISHED[name]).sum())
        findings.append(
            Text(
                f"Record by record, {name} has a median of {middle} and an 84th percentile of {top}, with "
                f"{confidence} confidence intervals. The published value covers {covered} of the {count} "
                "records.",
                f"地震動ごとの {name} は中央値 {middle}、84 パーセンタイル {top} である（括弧内は "
                f"{confidence} 信頼区間）。講演の値で足りるのは {count} 波のうち {covered} 波である。",
            )
        )
    note = Text(
        f"A lognormal fit to each record's largest need, with {confidence} confidence intervals. These take "
        "the records as independent, and are too narrow where several come from one station or earthquake.",
        f"地震動ごとの必要強度の最大値に対数正規分布を当てはめた値と、その {confidence} 信頼区間。"
        "地震動を独立とみなすため、同じ観測点や地震の記録を含む場合は区間を狭く見積もる。",
    )
    title = Text("The lines as percentiles over the records", "地震動に関する境界値のパーセンタイル")
    return [Table("percentiles", title, rows, HEADINGS, note, printed=None if count > 9 else ())], findings


def _chart(result: Thresholds) -> Chart:
    def draw(figure: Figure, lang: Language) -> None:
        panels = panel_grid(figure, len(result.criteria), 2)
        for index, (axes, row) in enumerate(zip(panels, result.criteria.itertuples(), strict=True)):
            record_lines.draw_records(axes, result.required["strength"].isel(criterion=index), lang)
            published = say(Text("Published $C_E$, $C_{cr}$", "講演の $C_E$, $C_{cr}$"), lang)
            axes.axhline(PUBLISHED[row.name], color=INK, linewidth=0.8, label=published)
            largest = say(Text("Largest", "最大"), lang)
            axes.plot(
                row.period_s, row.strength, "o", color=INK, fillstyle="none", markersize=7, label=largest
            )
            title = f"{say(word(row.structure), lang).capitalize()}, $k_G$ = {row.kg:g}"
            axes.set_title(
                f"{record_lines.panel_letter(index)} {title}, $\\mu \\leq$ {row.ductility_limit:g}"
            )
            axes.set_xlabel(say(record_lines.PERIOD, lang))
            corner = SUBSCRIPTS[result.structures[row.structure].corner]
            axes.set_ylabel(f"{say(Text('Strength needed', '必要強度'), lang)} $Q_{corner}/W$")
            axes.set_ylim(0, 1.1 * max(result.ce, result.ccr, PUBLISHED_CE))
        record_lines.shared_legend(figure)

    caption = Text(
        "The strength that each criterion needs. CE is the largest for the wall, and Ccr for the frame.",
        "各条件の必要強度。耐震壁の最大値が CE、ラーメンの最大値が Ccr である。",
    )
    return Chart("required-strength", caption, draw, record_lines.grid_size(len(result.criteria)))


def damping_words(ratio: float, kind: str) -> Text:
    how = {
        "constant": Text("constant", "一定"),
        "tangent": Text("in proportion to the tangent stiffness", "瞬間剛性比例"),
    }[kind]
    return Text(f"{100 * ratio:g} %, {how.en}", f"{100 * ratio:g} %（{how.ja}）")


def rule_words(structure: Hysteresis) -> Text:
    """The end of a sentence that names a structure's rule, and one on its ductility."""
    values = ", ".join(f"{key} = {value:.4g}" for key, value in structure.all_parameters.items())
    values = f" ({values})" if values else ""
    return Text(
        f"the {structure.rule} rule{values}. Its ductility is 1 at {structure.corner}.",
        f"{structure.rule}{values} と仮定する。塑性率は{word(structure.corner).ja}点を基準とする。",
    )


def _assumptions(result: Thresholds) -> list[Text]:
    attrs, periods = result.required.attrs, result.required["period_s"].values
    band = f"{periods.min():g}–{periods.max():g} s"
    damping = damping_words(attrs["damping"], attrs["damping_kind"])
    texts = [
        Text(
            "A building is one oscillator, and its strength is the force at a ductility of 1. "
            "Each record is scaled to a peak acceleration of kG times g.",
            "建物は 1 質点系とし、塑性率が 1 となる力を強度とする。"
            "各地震動は最大加速度が kG × g となるよう基準化する。",
        ),
        Text(
            f"Damping is {damping.en}, at {len(periods)} initial periods in {band}. "
            "The lecture's text gives neither damping nor periods.",
            f"減衰定数は {damping.ja}、初期周期は {band} の {len(periods)} 点とする。"
            "講演の本文には減衰と周期の記載がない。",
        ),
        Text(
            "A criterion needs the least strength from which every stronger oscillator meets it, for all the "
            "records and periods, because ductility does not always fall as strength rises.",
            "塑性率は強度に対して単調でないため、必要強度は、それ以上のどの強度でも全地震動・全周期で"
            "条件を満たす最小の強度とする。",
        ),
    ]
    for name, structure in result.structures.items():
        rule = rule_words(structure)
        texts.append(
            Text(f"The {name} is assumed to follow {rule.en}", f"{word(name).ja}の復元力特性は {rule.ja}")
        )
    return texts


def thresholds_report(result: Thresholds) -> Report:
    """The two lines beside the published ones, and the criterion, record and period that set each."""
    governing = result.criteria[result.criteria["governs"]]
    lines = governing[["name", "strength", "record", "period_s"]].rename(columns={"strength": "derived"})
    lines.insert(1, "published", [PUBLISHED[name] for name in lines["name"]])
    required = result.required["strength"].to_dataframe().reset_index()
    required = required[["structure", "kg", "ductility_limit", "record", "period_s", "strength"]]
    attrs = result.required.attrs
    step = {
        "automatic": Text("step halved until the peaks settle", "最大値が収束するまで時間刻みを半減"),
        "fixed": Text("step fixed by the user", "時間刻みは指定値"),
    }[attrs["stepping"]]
    method = f"β = {attrs['beta']:.4g}, γ = {attrs['gamma']:g}"
    spread, spread_findings = _percentiles(result)
    return Report(
        Text("CE and Ccr from records", "地震動から導出した CE と Ccr"),
        findings=[*_findings(governing), *spread_findings],
        tables=[
            Table("thresholds", Text("The lines of the chart", "境界値"), lines, HEADINGS),
            Table(
                "criteria",
                Text("The strength that each criterion needs", "各条件の必要強度"),
                result.criteria,
                HEADINGS,
                printed=["structure", "kg", "ductility_limit", "strength", "record", "period_s", "governs"],
            ),
            *spread,
            Table(
                "required_strength",
                Text("The strength needed at each period", "周期ごとの必要強度"),
                required,
                HEADINGS,
                printed=(),
            ),
        ],
        charts=[_chart(result)],
        inputs=[records_input(result.required)],
        assumptions=_assumptions(result),
        provenance=[
            (
                Text("Integration", "数値積分"),
                Text(f"Newmark, {method}; {step.en}", f"Newmark 法、{method}、{step.ja}"),
            )
        ],
        datasets={"required_strength": result.required},
    )
