"""What a command prints and writes, for a result from Python."""

import importlib
from pathlib import Path
from typing import Any

import pandas as pd

from simsys.analysis.fitting.curve_table import springs_toml
from simsys.building.file import building_toml
from simsys.errors import InputError
from simsys.language import Language
from simsys.report.output.cells import value
from simsys.report.output.data_files import data_tables
from simsys.report.output.document import Report
from simsys.study.run import StudyResult

# A result's class, or a dataset's `kind`, and the module NAME of `simsys.report` whose NAME_report shows it.
_REPORTS = {
    "elastic-spectrum": "records.spectrum",
    "ductility-spectrum": "records.spectrum",
    "strength-spectrum": "records.spectrum",
    "ida": "dynamics.ida",
    "Classification": "design_chart.classify",
    "Comparison": "compare.report",
    "DesignWave": "records.wave",
    "Pushover": "dynamics.pushover",
    "RecordSurvey": "records.record",
    "Reduction": "dynamics.reduce",
    "Response": "dynamics.response",
    "SeismicIndex": "checks.wpc_index",
    "SpringFit": "dynamics.fit",
    "StaticCheck": "checks.check",
    "Thresholds": "design_chart.thresholds",
}


def products_of(result: Any) -> dict[str, bytes]:
    """The files, by name, that a result gives as input for further work."""
    match type(result).__name__:
        case "DesignWave":
            from simsys.report.records.wave import wave_files

            return wave_files(result)
        case "RecordSurvey":
            from simsys.report.records.record import record_files

            return record_files(result.records, ["csv"])
        case "Reduction":
            return {"building.toml": building_toml(result.building).encode()}
        case "SpringFit":
            return {"springs.toml": springs_toml(result).encode()}
    return {}


def _report_of(result: Any) -> Report:
    if isinstance(result, StudyResult):
        return result.report
    kind = getattr(result, "attrs", {}).get("kind", type(result).__name__)
    if kind not in _REPORTS:
        raise InputError(
            f"a result of the kind '{kind}' has no report. Give what a function such as simsys.response "
            "returned, whole. A dataset has its own to_dataframe and to_netcdf."
        )
    name = _REPORTS[kind]
    function = {"compare.report": "compare", "checks.wpc_index": "index"}.get(
        name, name.split(".")[1]
    ) + "_report"
    return getattr(importlib.import_module(f"simsys.report.{name}"), function)(result)


def tables(result: Any) -> dict[str, pd.DataFrame]:
    """The tables of a function's `result` by name, with the columns that its command's `--json` gives."""
    return {
        table.name: table.rows.apply(lambda cells: cells.map(value) if cells.dtype == object else cells)
        for table in data_tables(_report_of(result))
    }


def save_results(result: Any, folder: str | Path, *, lang: Language = "en") -> list[Path]:
    """Write the report, workbook, tables, figures and datasets of a `result` into `folder`, as `--out` does.

    `lang` is "en" or "ja". Returns the paths, that of report.html first.
    """
    from simsys.report.output.writer import write_report

    return write_report(_report_of(result), folder, lang, products_of(result))
