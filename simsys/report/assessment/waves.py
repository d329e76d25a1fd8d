"""The sections on the waves and on the criteria."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from simsys.design.assessment.level import level_title
from simsys.design.assessment.verdicts import Assessment
from simsys.design.assessment.waves import Wave
from simsys.language import Text
from simsys.report.assessment import charts
from simsys.report.assessment.wording import capitalised, top_first
from simsys.report.common.defaults_input import storey_ranges
from simsys.report.output.cells import Fixed, OneIn, fraction
from simsys.report.output.document import Block, Chart, Formats, Section, Table

_CM = 100
_METHODS = {
    "integration": Text("integration", "単純積分"),
    "pendulum": Text("pendulum", "振子"),
    "stated": Text("stated", "指定値"),
}
_HOW = {
    "integration": Text(
        "Integration: the PGV is the peak of the plain integral of the acceleration.",
        "単純積分：最大速度は、加速度をそのまま積分した速度の最大値である。",
    ),
    "pendulum": Text(
        "Pendulum: the PGV is the peak velocity of an oscillator of 10 s and a damping ratio of 1/√2.",
        "振子：最大速度は、周期 10 s、減衰定数 1/√2 の 1 質点系の最大応答速度である。",
    ),
    "stated": Text(
        "Stated: the record's own PGV was given, and is multiplied by the scale.",
        "指定値：最大速度は、指定された原波の最大速度に倍率を乗じた値である。",
    ),
}
_BESIDE_PRACTICE = Text(
    " For the El Centro 1940 NS of design practice (341.7 cm/s²) this makes 50 cm/s about 448 cm/s², where "
    "practice takes its PGV as 33.45 cm/s and gets about 510 cm/s². To match practice, state each record's "
    "own PGV (own_pgv).",
    "設計用の El Centro 1940 NS（341.7 cm/s²）を 50 cm/s に基準化すると、この方法では約 448 cm/s² となる。"
    "実務では原波の最大速度を 33.45 cm/s とするため約 510 cm/s² である。"
    "実務の値に合わせるには、原波の最大速度（own_pgv）を指定する。",
)
_HEADINGS = {
    "pgv_method": Text("PGV found by", "最大速度の求め方"),
    "pga_cm_s2": Text("PGA (cm/s²)", "最大加速度 (cm/s²)"),
    "scaled_by": Text("Scale", "倍率"),
}


def waves_input(assessment: Assessment) -> Table:
    rows = pd.DataFrame(
        {
            "level": level.criteria.level,
            "record": wave.record.label,
            "pga_cm_s2": _CM * wave.record.pga,
            "pgv_cm_s": _CM * wave.pgv,
            "pgv_method": _METHODS[wave.pgv_method],
            "scaled_by": wave.factor,
            "duration_s": wave.record.duration,
            "dt_s": wave.record.dt,
        }
        for level in assessment.levels
        for wave in level.waves
    )
    formats = {"pga_cm_s2": Fixed(1), "pgv_cm_s": Fixed(1), "scaled_by": Fixed(3), "duration_s": Fixed(1)}
    return Table("waves", Text("Waves", "入力地震動の諸元"), rows, _HEADINGS, None, (), formats)


def _pgv_sentences(waves: Sequence[Wave]) -> Iterator[Text]:
    """The warning on El Centro is due only where the integral has set a wave's size."""
    for method in dict.fromkeys(wave.pgv_method for wave in waves):
        sets_size = any(wave.scaled_pgv for wave in waves if wave.pgv_method == method)
        yield _HOW[method] + (_BESIDE_PRACTICE if method == "integration" and sets_size else "")


def spectra_chart(assessment: Assessment) -> Chart:
    caption = Text(
        "Response spectra at 5 % damping, beside the code spectrum. The upright lines are the first periods.",
        "応答スペクトル（減衰定数 5 %）と告示スペクトル。縦線は 1 次固有周期。",
    )
    size = 7.0, 0.3 + 2.75 * len(assessment.levels)
    return Chart("wave_spectra", caption, partial(charts.draw_spectra, assessment), size)


def waves_section(assessment: Assessment, table: Table, spectra: Chart) -> Section:
    waves = [wave for level in assessment.levels for wave in level.waves]
    return Section(
        "waves",
        Text("Waves", "入力地震動"),
        [replace(table, name="waves_shown"), *_pgv_sentences(waves), spectra],
    )


def criteria_input(assessment: Assessment) -> Table:
    """A row for each level and storey."""
    by_level = {level.criteria.level: level.criteria for level in assessment.levels}
    rows = [
        (number, storey, *limits)
        for number, criteria in sorted(by_level.items())
        for storey, limits in enumerate(zip(criteria.drift_angles, criteria.ductilities, strict=True), 1)
    ]
    return Table(
        "criteria",
        Text("Criteria by storey", "各層の判定基準"),
        pd.DataFrame(rows, columns=["level", "storey", "drift_angle_limit", "ductility_limit"]),
        {"drift_angle_limit": Text("Drift angle limit", "層間変形角の制限値")},
        printed=(),
        formats={"drift_angle_limit": OneIn()},
        on_page=False,
    )


def criteria_section(assessment: Assessment, by_storey: Table) -> Section:
    alike = top_first(by_storey.rows).groupby(["level", "drift_angle_limit", "ductility_limit"], sort=False)
    rows = alike["storey"].agg(sorted).reset_index()
    labels = assessment.building.storey_labels
    rows.insert(1, "storeys", [storey_ranges(each, labels) for each in rows.pop("storey")])
    rows["level"] = [capitalised(level_title(number)) for number in rows["level"]]
    title, collapse = Text("Criteria", "判定基準"), fraction(assessment.building.limits.collapse_drift_angle)
    formats: Formats = {"drift_angle_limit": OneIn(), "ductility_limit": Fixed(2)}
    headings = {**by_storey.headings, "storeys": Text("Storeys", "層")}
    blocks: list[Block] = [
        Table("criteria_summary", title, rows, headings, None, (), formats),
        Text(
            "A run meets the criteria if no storey exceeds either limit and no spring fails. A ductility of "
            f"1 is the storey's yield. A drift angle past {collapse} is a collapse. A run that does not "
            "converge is neither a pass nor a collapse.",
            "どの層も両方の制限値以内で、どのばねも破壊しない場合に判定基準を満たすとする。"
            f"塑性率 1 は層の降伏点である。層間変形角が {collapse} を超えれば倒壊とする。"
            "収束しない解析は、適合とも倒壊ともしない。",
        ),
    ]
    for number, own in sorted({each.criteria.level: each.criteria for each in assessment.levels}.items()):
        if assessment.building.isolation_storey:
            travel, shear = (
                Text(f"{limit:g}{unit}", f"{limit:g}{unit}") if limit > 0 else Text("not given", "指定なし")
                for limit, unit in ((own.isolator_displacement, " m"), (own.isolation_shear, ""))
            )
            blocks.append(
                Text(
                    f"The isolation storey's limits at level {number}: displacement {travel.en}, "
                    f"shear coefficient {shear.en}.",
                    f"免震層のレベル {number} の制限値：変位 {travel.ja}、せん断力係数 {shear.ja}。",
                )
            )
    if assessment.cases[0].twists:
        blocks.append(
            Text(
                "The drift angle is judged at the edge that drifts more.",
                "層間変形角は変形の大きい側の端部で判定する。",
            )
        )
    return Section("criteria", title, blocks)
