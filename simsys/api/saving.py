"""What a command prints and writes, for a result from Python."""

from pathlib import Path
from typing import Any

import pandas as pd

from simsys.api.public import public
from simsys.api.reports import products_of, report_of
from simsys.language import Language
from simsys.report.output.cells import value
from simsys.report.output.data_files import data_tables


@public
def tables(result: Any) -> dict[str, pd.DataFrame]:
    """The tables of a function's `result` by name, with the columns that its command's `--json` gives."""
    return {
        table.name: table.rows.apply(lambda cells: cells.map(value) if cells.dtype == object else cells)
        for table in data_tables(report_of(result))
    }


@public
def save_results(result: Any, folder: str | Path, *, lang: Language = "en") -> list[Path]:
    """Write the report, workbook, tables, figures and datasets of a `result` into `folder`, as `--out` does.

    `lang` is "en" or "ja". Returns the paths, that of report.html first.
    """
    from simsys.report.output.writer import write_report

    return write_report(report_of(result), folder, lang, products_of(result))
