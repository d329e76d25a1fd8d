"""The report of `simsys wave`."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import pandas as pd
import xarray as xr

from ground_motions.waves import BAND, MAX_VARIATION, MEAN_TOLERANCE, MIN_RATIO
from ground_motions.writing import at2_text, csv_text
from simsys.analysis.design_wave import DesignWave
from simsys.language import Language, Text, say
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import GREY, INK, PALETTE, plain_log_ticks
from simsys.report.records.record import FILE_FACTS, MEASURE_ASSUMPTIONS, PERIOD, history_chart, records_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEVELS = {
    "rare": Text("rare", "稀に発生する地震動"),
    "very-rare": Text("very rare", "極めて稀に発生する地震動"),
}
_TARGET = Text("Target", "目標スペクトル")
_RATIO = Text("Ratio to target", "目標との比")
_FIT_HEADINGS = {
    "least_ratio": Text("Least ratio", "最小スペクトル比"),
    "mean_ratio": Text("Mean ratio", "平均スペクトル比"),
    "variation": Text("Coefficient of variation", "変動係数"),
    "final_velocity_m_s": Text("Final velocity (m/s)", "終了時の速度 (m/s)"),
    "final_displacement_m": Text("Final displacement (m)", "終了時の変位 (m)"),
}
_SPECTRUM_HEADINGS = {
    "target_m_s2": Text("Target (m/s²)", "目標 (m/s²)"),
    "sa_m_s2": Text("Sa (m/s²)", "Sa (m/s²)"),
    "ratio": _RATIO,
}
_PHASES = {
    "random": Text(
        "The phases are random, under a Jennings envelope that rises for 5 s and decays to 0.1 at the end.",
        "位相は一様乱数とし、5 s で立ち上がり終了時に 0.1 まで減衰する Jennings 型包絡関数を用いた。",
    ),
    "record": Text(
        "The phases are those of the given record. The first 0.5 s and the last 5 s are tapered.",
        "位相は指定した観測記録のものを用い、最初の 0.5 s と最後の 5 s にテーパーを掛けた。",
    ),
}
_SIMPLIFIED = Text(
    "The simplified Gs multiplies the bedrock spectrum. It stands in for an analysis of the site's own soil.",
    "工学的基盤のスペクトルに略算法の Gs を乗じた。敷地地盤の応答解析に代わる簡略法である。",
)


def wave_report(result: DesignWave) -> Report:
    facts = result.fit.attrs
    criteria = Text(
        f"Over {BAND[0]:g} to {BAND[1]:g} s at 5 % damping, the least ratio must be "
        f"at least {MIN_RATIO}, the mean "
        f"within {100 * MEAN_TOLERANCE:g} % of 1, and the variation at most {MAX_VARIATION}.",
        f"適合条件（減衰 5 %、周期 {BAND[0]:g}～{BAND[1]:g} s）: 最小スペクトル比 {MIN_RATIO} 以上、"
        f"平均値の誤差 {100 * MEAN_TOLERANCE:g} % 以内、変動係数 {MAX_VARIATION} 以下。",
    )
    records = records_table([result.record], result.measures)
    statistics = pd.DataFrame([{key: facts[key] for key in _FIT_HEADINGS}])
    spectrum = result.fit.to_dataframe().reset_index()
    caption = Text(
        "The wave's spectrum at 5 % damping, and its target", "模擬地震動の応答スペクトルと目標（減衰 5 %）"
    )
    return Report(
        Text("Code-spectrum wave", "告示波"),
        [_finding(result)],
        [
            replace(records, rows=records.rows.drop(columns=list(FILE_FACTS)), note=None),
            Table(
                "fit",
                Text("Fit to the target", "目標スペクトルへの適合度"),
                statistics,
                _FIT_HEADINGS,
                criteria,
            ),
            Table("spectrum", Text("Spectrum", "応答スペクトル"), spectrum, _SPECTRUM_HEADINGS, printed=()),
        ],
        [
            Chart("fit", caption, partial(_draw_fit, result.fit), (6.5, 4.4)),
            history_chart("history", result.curves),
        ],
        assumptions=[
            _PHASES[facts["phase"]],
            *[_SIMPLIFIED] * (facts["soil"] != "bedrock"),
            *MEASURE_ASSUMPTIONS,
        ],
        datasets={"fit": result.fit},
    )


def wave_files(result: DesignWave) -> dict[str, bytes]:
    """The wave itself. Its CSV has no comments, so that any program reads it."""
    return {
        "wave.csv": csv_text(result.record, comments=False).encode(),
        "wave.AT2": at2_text(result.record).encode(),
    }


def _finding(result: DesignWave) -> Text:
    facts = result.fit.attrs
    level, soil, zone, ratio = (
        _LEVELS[facts["level"]],
        facts["soil"],
        facts["zone"],
        result.fit["ratio"].values,
    )
    site = Text(f"on soil class {soil}", f"第 {soil} 種地盤")
    if soil == "bedrock":
        site = Text("at engineering bedrock", "解放工学的基盤")
    return Text(
        f"The wave fits the {level.en} spectrum {site.en} with Z = {zone:g}: "
        f"its response is {ratio.min():.2f} to {ratio.max():.2f} times the target.",
        f"{level.ja}（{site.ja}、Z = {zone:g}）の目標スペクトルに適合する。"
        f"応答は目標の {ratio.min():.2f}～{ratio.max():.2f} 倍である。",
    )


def _draw_fit(fit: xr.Dataset, figure: "Figure", lang: Language) -> None:
    above, below = figure.subplots(2, sharex=True, height_ratios=(2.2, 1))
    periods = fit["period_s"].values
    above.plot(periods, fit["sa_m_s2"], color=PALETTE[0], label=say(Text("Wave", "模擬地震動"), lang))
    above.plot(periods, fit["target_m_s2"], "--", color=INK, linewidth=1.0, label=say(_TARGET, lang))
    above.set(ylabel=say(Text("Sa (m/s²)", "加速度応答 Sa (m/s²)"), lang), ylim=0)
    above.legend(loc="upper right")
    below.plot(periods, fit["ratio"], color=PALETTE[0])
    below.axhline(1, color=GREY, linewidth=0.7)
    least = Text(f"Least allowed, {MIN_RATIO}", f"下限 {MIN_RATIO}")
    below.axhline(MIN_RATIO, color=PALETTE[1], linestyle=":", label=say(least, lang))
    below.set(xlabel=say(PERIOD, lang), ylabel=say(_RATIO, lang), xlim=BAND, ylim=(0.8, 1.25))
    below.legend(loc="upper right", borderaxespad=0)
    plain_log_ticks(below, "x")
    figure.align_ylabels()
