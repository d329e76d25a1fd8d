"""The report of `simsys compare` on an isolated building, which has no static side."""

from dataclasses import replace

from simsys.checks.isolated import DO_NOT_APPLY
from simsys.design.comparison.run import Comparison
from simsys.language import Text
from simsys.report.assessment import summary
from simsys.report.assessment.devices import with_devices
from simsys.report.assessment.findings import stand_ins, verdict_findings
from simsys.report.assessment.review import CLOSING, review
from simsys.report.common import building_tables as shared
from simsys.report.common.storey_labels import labelled
from simsys.report.output.document import Report, Table
from simsys.report.output.glossary import word


def isolated_report(result: Comparison) -> Report:
    name, assessment, peaks = result.building.name, result.assessment, result.peaks[result.main_level.name]
    static = dict.fromkeys(result.verdicts["direction"], word("not-applicable"))
    shown = review(assessment, summary.verdict_summary(assessment, static))
    tables = (
        Table("verdicts", summary.VERDICTS, result.verdicts, summary.HEADINGS),
        Table("level_verdicts", summary.VERDICTS, result.level_verdicts, summary.HEADINGS),
        Table("runs", Text("Runs", "解析ケース"), result.runs, shared.HEADINGS | summary.HEADINGS),
    )
    report = Report(
        Text(f"Static against dynamic: {name}", f"静的検定と時刻歴応答の比較：{name}"),
        findings=[DO_NOT_APPLY, *verdict_findings(assessment), *stand_ins(assessment)],
        tables=[replace(table, printed=(), on_page=False) for table in tables],
        charts=shown.charts,
        inputs=shown.inputs,
        assumptions=shared.dynamic_assumptions(peaks),
        provenance=shared.method_provenance(peaks),
        datasets={f"response_{level}": each for level, each in result.peaks.items()},
        sections=[*shown.sections, *CLOSING],
    )
    return labelled(with_devices(report, assessment), result.building.storey_labels)
