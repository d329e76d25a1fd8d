"""The report of `simsys compare`."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import pandas as pd

from simsys.building.defaults import unset_keys
from simsys.design.comparison.run import Comparison
from simsys.language import Text
from simsys.report.assessment import summary
from simsys.report.assessment.devices import with_devices
from simsys.report.assessment.review import CLOSING, review
from simsys.report.checks.check import check_report
from simsys.report.checks.wpc_index import index_report
from simsys.report.common import building_tables
from simsys.report.common.records_input import records_input
from simsys.report.common.storey_labels import labelled
from simsys.report.compare.charts import compare_charts
from simsys.report.compare.edges import edges_chart, edges_table
from simsys.report.compare.isolated import isolated_report
from simsys.report.compare.remarks import remarks
from simsys.report.compare.sections import static_section, topic_sections
from simsys.report.compare.verdicts import verdict_findings
from simsys.report.compare.wording import HEADINGS, WORD_COLUMNS, WORDS, assumptions
from simsys.report.design_chart.placement import CHANCE_FORMATS
from simsys.report.output.document import Report, Table


def _table(
    name: str, title: Text, rows: pd.DataFrame, note: Text | None = None, printed: Sequence[str] | None = ()
) -> Table:
    words = {
        column: [WORDS.get(cell, cell) for cell in rows[column]] for column in WORD_COLUMNS if column in rows
    }
    angles = {
        column: building_tables.fraction
        for column in rows
        if column.endswith(("drift_angle", "drift_angle_limit"))
    }
    return Table(name, title, rows.assign(**words), HEADINGS, note, printed, angles | CHANCE_FORMATS)


def _verdict_tables(result: Comparison) -> Iterator[Table]:
    yield _table("verdicts", Text("Static and dynamic verdicts", "静的判定と動的判定"), result.verdicts)
    yield _table("level_verdicts", Text("Verdicts by level", "レベルごとの判定結果"), result.level_verdicts)
    yield _table("runs", Text("Time histories", "時刻歴応答解析の結果"), result.runs)


def _storey_tables(result: Comparison) -> Iterator[Table]:
    co = f"Co = {result.building.static.co:g}"
    note = Text(
        f"Dynamic values are the largest over the records, and Ci/C1 their mean. Static ones are for {co}.",
        f"応答値は全波の最大値、Ci/C1 は全波の平均。設計用の値は {co} による。",
    )
    moments = [name for name in result.forces if name.endswith("_kNm")]
    yield _table("shears", Text("Storey shear", "層せん断力"), result.forces.drop(columns=moments), note)
    rows = result.forces[["direction", "level", "storey", *moments]]
    yield _table("overturning", Text("Overturning moment", "転倒モーメント"), rows)
    note = Text(
        "The largest over the records. A run that collapses counts with its peaks up to the collapse. The "
        "estimate is by capacity spectrum, for the code's rare motion at a service level, else the very "
        "rare.",
        "全波の最大値。倒壊した解析は倒壊までの最大値による。"
        "推定値は等価線形化法により、レベル 1 では告示の稀な地震動、その他では極めて稀な地震動に対する値。",
    )
    yield _table("drifts", Text("Drift and ductility", "層間変形角と塑性率"), result.drifts, note)
    note = Text(
        "A storey's drift angle over the mean of all storeys. The dynamic value is the mean over the "
        "records.",
        "集中率は各層の層間変形角を全層の平均で除した値。応答の値は全波の平均。",
    )
    yield _table("concentration", Text("Concentration of drift", "変形の集中"), result.concentration, note)
    if result.edges is not None:
        yield edges_table(result.edges)


def _demand_tables(result: Comparison) -> Iterator[Table]:
    yield _table("demand", Text("Strength that the records demand", "要求耐力"), result.demand.scales)
    note = Text(
        "Provided Ds = Qu/(Fes Qud). The demanded Ds is the same, with the Qu of the scaled building.",
        "保有 Ds = Qu/(Fes·Qud)。要求 Ds は、耐力を一律に増減した建物の Qu による同じ値。",
    )
    title = Text("The table's Ds and the demanded Ds", "告示の Ds と要求 Ds")
    printed = ("direction", "storey", "fes", "ds", "provided_ds", "demanded_ds", "demanded_ds_fes")
    yield _table("ds", title, result.demand.storeys, note, printed)
    if result.wall_limits is not None:
        title = Text("Intensity at which the walls reach their limit", "壁が限界に達する入力の大きさ")
        yield _table("wall_limits", title, result.wall_limits, printed=None)


def _estimate_tables(result: Comparison) -> Iterator[Table]:
    note = Text(
        "An estimate, not the legal limit-strength calculation. Ts = 2π √(Mu Δ/Q), Fh = 1.5/(1 + 10h), "
        "Sa = Q/Mu = Fh Z Gs S0. With no intersection, a spring fails or a storey passes 1/20 first.",
        "推定値であり、法令上の限界耐力計算ではない。Ts = 2π √(Mu Δ/Q)、Fh = 1.5/(1 + 10h)、"
        "Sa = Q/Mu = Fh·Z·Gs·S0。「交点なし」は、先にばねが破壊するか層間変形角が 1/20 を超える場合。",
    )
    title = Text("Capacity-spectrum estimate", "等価線形化法による推定")
    yield _table("estimate", title, result.estimate.points, note)


def _chart_tables(result: Comparison) -> Iterator[Table]:
    note = Text(
        "CS is the ultimate strength. Where one strength is missing, the case holds only if it is the "
        "higher.",
        "CS は終局強度。一方の強度の入力がない場合、分類はその強度が他方を上回るときに限り成り立つ。",
    )
    printed = ("direction", "cb", "cs", "case", "chance", "derived_case", "borne_out")
    yield _table("classification", Text("Aoyama's chart", "青山の分類"), result.chart.cases, note, printed)
    title = Text("The building under the lecture's criteria", "講演の判定基準に対する応答")
    note = Text(
        "These runs test the case on the chart. They are no part of the building's verdict.",
        "分類図を検証するための解析であり、建物の判定には用いない。",
    )
    yield _table("lecture_criteria", title, result.chart.tests, note)


def _borrowed(tables: Sequence[Table], prefix: str) -> Iterator[Table]:
    for table in tables:
        yield replace(table, name=f"{prefix}_{table.name}")


def _data_tables(result: Comparison) -> Iterator[Table]:
    for name, title, rows in (
        (
            "demand_trials",
            Text("Runs of the search for strength", "要求耐力の探索経過"),
            result.demand.trials,
        ),
        ("estimated_drifts", Text("Estimated drift", "推定層間変形角"), result.estimate.storeys),
        ("estimate_curves", Text("Capacity and demand curves", "耐力曲線と要求曲線"), result.estimate.curves),
    ):
        yield _table(name, title, rows)


def _inputs(result: Comparison) -> Iterator[Table]:
    levels = pd.DataFrame(
        [(each.name, each.title, each.drift_angle, each.ductility) for each in result.levels],
        columns=["level", "description", "drift_angle_limit", "ductility_limit"],
    )
    yield _table("levels", Text("Levels and their limits", "入力レベルと制限値"), levels)
    records = pd.concat(
        {name: records_input(peaks).rows for name, peaks in result.peaks.items()}, names=["level"]
    )
    yield _table(
        "records", Text("Records", "入力地震動"), records.reset_index("level").reset_index(drop=True)
    )
    peaks = result.peaks[result.main_level.name]
    yield building_tables.floors_input(peaks)
    yield building_tables.springs_input([peaks])


def _provenance(result: Comparison) -> Iterator[tuple[Text, Text | str]]:
    errors = ("run", result.runs["energy_error"].to_numpy())
    yield from building_tables.method_provenance(
        result.peaks[result.main_level.name].assign(energy_error=errors)
    )
    steps = dict.fromkeys(f"{step:.3g}" for step in result.runs["step_s"].agg(["min", "max"]))
    yield Text("Time step (s)", "積分時間刻み (s)"), " – ".join(steps)
    yield Text("Runs in the search for strength", "要求耐力の探索の解析数"), str(len(result.demand.trials))
    if derived := result.chart.derived:
        yield Text("Derived lines", "導出値"), f"CE = {derived.ce:.3f}, Ccr = {derived.ccr:.3f}"


def _in_files(tables: Iterable[Table]) -> list[Table]:
    """The sections show what a reader needs of these."""
    return [replace(table, printed=(), on_page=False) for table in tables]


_ONLY_IN_TIME = Text(
    "Viscous dampers and inerters act in the time histories alone. The static checks, the capacity-spectrum "
    "estimate and the chart leave them out, and the floors' twist is not analysed.",
    "粘性系ダンパーと慣性質量は時刻歴応答解析でのみ考慮し、静的検定、応答の推定、判定図には含まない。"
    "床のねじれは解析していない。",
)


def compare_report(result: Comparison) -> Report:
    if result.building.isolation_storey:
        return isolated_report(result)
    name, assessment = result.building.name, result.assessment
    others = {"static": check_report(result.static)}
    if result.index:
        others["index"] = index_report(result.index)
    static = dict(zip(result.verdicts["direction"], result.verdicts["static"], strict=True))
    rows = result.verdicts
    partly = rows["direction"][(rows["static"] == "pass") & (rows["basis"] == "capacity-only")]
    static |= dict.fromkeys(partly, Text("Qu ≥ Qun only", "Qu ≥ Qun のみ"))
    defaults = unset_keys(result.building.static, "static")
    shown, said = review(assessment, summary.verdict_summary(assessment, static), defaults), remarks(result)
    topics = _verdict_tables, _storey_tables, _demand_tables, _estimate_tables, _chart_tables
    tables = [table for topic in topics for table in topic(result)]
    charts = [*compare_charts(result), *(() if result.edges is None else [edges_chart(result.edges)])]
    results = (table for prefix, other in others.items() for table in _borrowed(other.tables, prefix))
    inputs = (table for prefix, other in others.items() for table in _borrowed(other.inputs, prefix))
    report = Report(
        Text(f"Static against dynamic: {name}", f"静的検定と時刻歴応答の比較：{name}"),
        findings=[*verdict_findings(result), *(text for texts in said.values() for text in texts)],
        tables=_in_files([*tables, *results, *_data_tables(result)]),
        charts=[*shown.charts, *charts],
        inputs=_in_files([*_inputs(result), *shown.inputs, *inputs]),
        assumptions=[*assumptions(result), *(others["index"].assumptions if result.index else ())],
        provenance=list(_provenance(result)),
        datasets={f"response_{level}": peaks for level, peaks in result.peaks.items()},
        sections=[
            *shown.sections,
            static_section([table for other in others.values() for table in other.tables], result),
            *topic_sections(result, said, charts, tables),
            *CLOSING,
        ],
    )
    if result.building.has_devices:
        report = with_devices(replace(report, findings=[*report.findings, _ONLY_IN_TIME]), assessment)
    return labelled(report, result.building.storey_labels)
