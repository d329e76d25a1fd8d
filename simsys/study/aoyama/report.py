"""The report of the study of Aoyama's lecture."""

from dataclasses import replace

import pandas as pd

from simsys.design.classification import PUBLISHED_CE
from simsys.language import Text
from simsys.report.design_chart.classify import CHART_ASSUMPTIONS
from simsys.report.design_chart.thresholds import HEADINGS, thresholds_report
from simsys.report.output.document import Report, Table
from simsys.report.output.glossary import word
from simsys.study.aoyama import statements
from simsys.study.aoyama.analysis import Lecture
from simsys.study.aoyama.charts import lecture_charts

STATEMENT_HEADINGS = HEADINGS | {
    "lecture": Text("The lecture says", "講演の記述"),
    "ours": Text("We find", "本計算の結果"),
    "region": Text("Region", "領域"),
    "design": Text("Design", "設計法"),
    "displacement_ratio": Text("Displacement / reference", "変位 / 基準点"),
    "force_ratio": Text("Force / reference", "復元力 / 基準点"),
}
_SPECTRUM_COLUMNS = ["strength_ratio", "record", "period_s", "ductility", "peak_displacement_m", "status"]
_FIGURES = {"wall": (2, Text("Figure 3", "図 3")), "frame": (4, Text("Figures 5 and 6", "図 5、図 6"))}

_REGIONS = pd.DataFrame(
    [
        ("A", "CE <= CS <= CB", Text("strength, shear governs", "強度設計（せん断破壊形）")),
        ("B", "CE <= CB < CS", Text("strength, flexure governs", "強度設計（曲げ降伏形）")),
        ("C", "Ccr <= CB < CE, CB < CS", Text("deformation", "変形設計")),
        (
            "inadmissible",
            Text("all else", "その他"),
            Text("shear failure, or too much deformation", "せん断破壊または変形過大"),
        ),
    ],
    columns=["case", "region", "design"],
)

_FIGURES_ARE_OURS = Text(
    "The figures are computed afresh from the lecture's text, which does not name its four records. The "
    "buildings that it marks in Figure 7 are left out, because the text does not give their places.",
    "図は講演の本文に基づいて新たに計算したものである。本文には 4 種の地震動の名称がない。"
    "図 7 の被害建物は、本文から位置が分からないため記入していない。",
)
READINGS = (
    Text(
        f'We read "about" as within {100 * statements.ABOUT:g} % (for CE and Ccr too), "mostly" as '
        f'{100 * statements.MOSTLY:g} % of the runs, "around yield" as ductility up to '
        f'{statements.AROUND_YIELD:g}, and "very large" as ductility over {statements.VERY_LARGE:g}.',
        f"「程度」は差が {100 * statements.ABOUT:g} % 以内（CE、Ccr も同様）、「ほとんど」は全ケースの "
        f"{100 * statements.MOSTLY:g} % 以上、「降伏前後」は塑性率 {statements.AROUND_YIELD:g} 以下、"
        f"「極端に大きい」は塑性率 {statements.VERY_LARGE:g} 超と解釈した。",
    ),
    Text(
        "A ductility that the lecture reads from its figures agrees only if ours reaches "
        f"{100 * statements.NEAR:g} % of it.",
        f"講演が図から読んだ塑性率は、本計算の値がその {100 * statements.NEAR:g} % "
        "以上のときに限り一致とした。",
    ),
    Text(
        'For ky = 1.5 kG our copy of the text says "2 or more". We read "2 or less", as its argument needs.',
        "ky = 1.5 kG の塑性率は、参照した本文では「2 以上」とあるが、論旨から「2 以下」と読んだ。",
    ),
)
_SOURCE = Text(
    'H. Aoyama, "A direction for the dynamic seismic design of reinforced-concrete buildings" '
    "(special lecture, in Japanese)",
    "青山博之「鉄筋コンクリート建物の動的耐震設計の一方向」（特別講演）",
)


def with_verdict_words(rows: pd.DataFrame) -> pd.DataFrame:
    far_below = Text(statements.FAR_BELOW, "範囲内だが大幅に小さい")
    return rows.assign(verdict=[far_below if each == far_below.en else each for each in rows["verdict"]])


def _findings(lecture: Lecture) -> list[Text]:
    total, agreed = len(lecture.statements), int((lecture.statements["verdict"] == "agrees").sum())
    findings = [
        Text(
            f"Our results agree with {agreed} of the lecture's {total} statements.",
            f"講演の記述 {total} 項目のうち {agreed} 項目が本計算と一致した。",
        )
    ]
    findings += [
        Text(
            f'"{row.lecture.en}": our {row.value:.2f} is within, but far below. '
            "The lecture may have assumed less damping; "
            "`simsys study lecture-fit` tries other assumptions.",
            f"「{row.lecture.ja}」に対し、本計算の {row.value:.2f} は範囲内だが大幅に小さい。"
            "講演の減衰はより小さかった可能性がある。他の仮定は `simsys study lecture-fit` で試せる。",
        )
        for row in lecture.statements[lecture.statements["verdict"] == statements.FAR_BELOW].itertuples()
    ]
    thresholds = lecture.thresholds
    criteria = thresholds.criteria
    wall = criteria[criteria["governs"] & (criteria["structure"] == "wall")].iloc[0]
    uncracked = (thresholds.wall.corner, wall["kg"], wall["ductility_limit"]) == ("cracking", 0.3, 1)
    if uncracked and thresholds.ce > PUBLISHED_CE:
        findings.append(
            Text(
                "Our CE lets no wall crack at kG = 0.3, whereas the lecture tolerates slight cracking.",
                "本計算の CE は kG = 0.3 でひび割れを全く許さないが、講演はわずかなひび割れを許容している。",
            )
        )
    return findings


def _figure_tables(lecture: Lecture) -> list[Table]:
    """The numbers behind the figures."""
    tables = [
        Table(
            "regions",
            Text("The regions of Figures 1 and 7", "図 1、図 7 の領域"),
            _REGIONS,
            STATEMENT_HEADINGS,
            printed=(),
        )
    ]
    for name, (loop, spectra) in _FIGURES.items():
        rows = lecture.spectra[name].to_dataframe(["strength_ratio", "record", "period_s"]).reset_index()
        loop_title = Text(f"The {name}'s cycles in Figure {loop}", f"{word(name).ja}の履歴（図 {loop}）")
        title = Text(
            f"The {name}'s spectra in {spectra.en}, at kG = {lecture.kg:g}",
            f"{word(name).ja}の応答スペクトル（{spectra.ja}、kG = {lecture.kg:g}）",
        )
        tables += [
            Table(f"{name}_loop", loop_title, lecture.loops[name], STATEMENT_HEADINGS, printed=()),
            Table(f"{name}_spectrum", title, rows[_SPECTRUM_COLUMNS], printed=()),
        ]
    return tables


def aoyama_report(lecture: Lecture) -> Report:
    """The derived lines, each statement beside our result, and Figures 1 to 7 with their tables."""
    derivation = thresholds_report(lecture.thresholds)
    *derived, required = derivation.tables
    compared = Table(
        "statements",
        Text("The lecture and our results", "講演の記述と本計算の比較"),
        with_verdict_words(lecture.statements.drop(columns=["structure", "ratio"])),
        STATEMENT_HEADINGS,
        printed=["lecture", "ours", "verdict"],
    )
    peaks = Table(
        "peaks",
        Text("The largest ductility under each record", "地震動ごとの最大塑性率"),
        lecture.peaks,
        STATEMENT_HEADINGS,
        printed=(),
    )
    return replace(
        derivation,
        title=Text(
            "Aoyama's study: from records to the CE/Ccr chart", "青山の動的耐震設計：地震動から CE/Ccr 図まで"
        ),
        findings=[*derivation.findings, *_findings(lecture)],
        tables=[*derived, compared, peaks, *_figure_tables(lecture), required],
        charts=[*lecture_charts(lecture), *derivation.charts],
        assumptions=[*derivation.assumptions, *CHART_ASSUMPTIONS, _FIGURES_ARE_OURS, *READINGS],
        provenance=[(Text("Lecture", "講演"), _SOURCE), *derivation.provenance],
        datasets={
            **derivation.datasets,
            **{f"{name}_spectrum": each for name, each in lecture.spectra.items()},
        },
    )
