"""The report of the study of R, ductility and period."""

from __future__ import annotations

from typing import TYPE_CHECKING

from simsys.language import Language, Text, say
from simsys.report.common import record_lines
from simsys.report.common.panels import panel_grid
from simsys.report.common.records_input import records_input
from simsys.report.design_chart.thresholds import damping_words, rule_words
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import GREY, INK, line_style, plain_log_ticks
from simsys.study.r_mu_t.analysis import Reduction

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NAMES = {"newmark_hall": "Newmark–Hall", "nassar_krawinkler": "Nassar–Krawinkler", "miranda": "Miranda"}
_HEADINGS = {key: Text(name, name) for key, name in _NAMES.items()} | {
    "relation": Text("Relation", "提案式"),
    "p16": Text("16th percentile", "16 パーセンタイル"),
    "p84": Text("84th percentile", "84 パーセンタイル"),
}


def _chart(result: Reduction) -> Chart:
    groups = list(result.factors.groupby("ductility"))

    def draw(figure: Figure, lang: Language) -> None:
        for index, (axes, (ductility, rows)) in enumerate(
            zip(panel_grid(figure, len(groups), 3), groups, strict=True)
        ):
            periods, marker = rows["period_s"], "o" * (len(rows) < 8)
            band = say(Text("16th to 84th percentile", "16〜84 パーセンタイル"), lang)
            axes.fill_between(
                periods, rows["p16"], rows["p84"], color=GREY, alpha=0.2, linewidth=0, label=band
            )
            mean = say(Text("Mean of the records", "地震動の平均"), lang)
            axes.plot(periods, rows["mean"], color=INK, linewidth=1.8, marker=marker, label=mean)
            for place, (key, name) in enumerate(_NAMES.items(), 1):
                axes.plot(periods, rows[key], marker=marker, label=name, **line_style(place))
            plain_log_ticks(axes, "x")
            axes.set_ylim(bottom=0)
            axes.set_title(f"{record_lines.panel_letter(index)} $\\mu$ = {ductility:g}")
            axes.set_xlabel(say(record_lines.PERIOD, lang))
            if index % 3 == 0:
                axes.set_ylabel(say(Text("Strength reduction factor $R$", "強度低減係数 $R$"), lang))
        record_lines.shared_legend(figure)

    caption = Text(
        "The elastic strength over that for each ductility, beside three published relations.",
        "強度低減係数（弾性の必要強度 / 各塑性率の必要強度）と既往の提案式",
    )
    return Chart("r-mu-t", caption, draw, (6.5, 0.7 + 2.5 * ((len(groups) + 2) // 3)))


def reduction_report(result: Reduction) -> Report:
    settings, count, findings = result.settings, result.spectrum.sizes["record"], []
    for key, name in _NAMES.items():
        own = result.ratios[result.ratios["relation"] == key]
        low, high = own["minimum"].min(skipna=False), own["maximum"].max(skipna=False)
        findings.append(
            Text(
                f"The mean R of {count} records is {low:.2f} to {high:.2f} of {name}'s.",
                f"{count} 波の R の平均は {name} 式の {low:.2f}〜{high:.2f} 倍である。",
            )
        )
    rule, damping = rule_words(settings.oscillator), damping_words(settings.damping, "constant")
    site = {"rock": "岩盤", "alluvium": "沖積地盤"}[settings.site]
    ratios = Text(
        "Our mean R over each relation's, across the periods", "R の平均の提案式に対する比（全周期）"
    )
    return Report(
        Text("Strength reduction factors: R-μ-T", "強度低減係数：R-μ-T 関係"),
        findings=findings,
        tables=[
            Table("ratios", ratios, result.ratios, _HEADINGS),
            Table("factors", Text("R by period", "周期ごとの R"), result.factors, _HEADINGS, printed=()),
        ],
        charts=[_chart(result)],
        inputs=[records_input(result.spectrum)],
        assumptions=[
            Text(
                "R is the strength that keeps an oscillator elastic, over the least from which every "
                f"stronger one stays within the ductility. Damping is {damping.en}. The oscillator follows "
                f"{rule.en}",
                "R は、弾性に留まる強度を、"
                "それ以上のどの強度でも目標の塑性率以下となる最小の強度で除した値である。減衰定数は "
                f"{damping.ja}、復元力特性は {rule.ja}",
            ),
            Text(
                "The relations are for bilinear oscillators with 5 % damping. We take a corner period of "
                f"{settings.corner_period_s:g} s for Newmark–Hall, {100 * settings.hardening:g} % hardening "
                f"for Nassar–Krawinkler, and {settings.site} for Miranda. † They come from a secondary "
                "source, and are not verified against the papers.",
                "提案式は減衰定数 5 % のバイリニア形に対するものである。Newmark–Hall 式の折れ点周期は "
                f"{settings.corner_period_s:g} s、Nassar–Krawinkler 式の降伏後剛性比は "
                f"{100 * settings.hardening:g} %、Miranda 式の地盤は{site}とする。† 二次資料によるもので、"
                "原論文とは照合していない。",
            ),
        ],
        datasets={"reduction_factors": result.spectrum},
    )
