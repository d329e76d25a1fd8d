"""What a command prints and writes, for a result from Python."""

import importlib
from pathlib import Path
from typing import Any

import pandas as pd

from simsys.errors import InputError
from simsys.language import Language
from simsys.report.cells import value
from simsys.report.data_files import data_tables
from simsys.report.document import Report
from simsys.study.building_file import building_toml
from simsys.study.curve_table import springs_toml
from simsys.study.run import StudyResult

# A result's class, or a dataset's `kind`, and the module NAME of `simsys.report` whose NAME_report shows it.
_REPORTS = {
    "elastic-spectrum": "spectrum",
    "ductility-spectrum": "spectrum",
    "strength-spectrum": "spectrum",
    "ida": "ida",
    "Classification": "classify",
    "Comparison": "compare",
    "DesignWave": "wave",
    "Pushover": "pushover",
    "RecordSurvey": "record",
    "Reduction": "reduce",
    "Response": "response",
    "SeismicIndex": "index",
    "SpringFit": "fit",
    "StaticCheck": "check",
    "Thresholds": "thresholds",
}


def products_of(result: Any) -> dict[str, bytes]:
    """The files, by name, that a result gives as input for further work."""
    match type(result).__name__:
        case "DesignWave":
            from simsys.report.wave import wave_files

            return wave_files(result)
        case "RecordSurvey":
            from simsys.report.record import record_files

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
    return getattr(importlib.import_module(f"simsys.report.{name}"), f"{name}_report")(result)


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
    from simsys.report.writer import write_report

    return write_report(_report_of(result), folder, lang, products_of(result))
