"""A report as a folder of files."""

from collections.abc import Mapping
from pathlib import Path
from typing import get_args

from simsys import progress
from simsys.errors import InputError, suggestion
from simsys.language import Language
from simsys.report.output.data_files import csv_bytes, data_tables, netcdf_bytes
from simsys.report.output.document import Report
from simsys.report.output.folder import check_folder, write_files
from simsys.report.output.page import page_bytes
from simsys.report.output.pictures import render
from simsys.report.output.workbook import workbook_bytes


def write_report(
    report: Report, folder: str | Path, lang: Language = "en", products: Mapping[str, bytes] | None = None
) -> list[Path]:
    """Write report.html, report.xlsx, a CSV for each table, a PNG and an SVG for each figure, and a NetCDF
    file for each dataset, with any `products`, such as a wave. Returns their paths, report.html first.

    Earlier results in the folder are replaced only once all the new files are whole.
    """
    if lang not in get_args(Language):
        raise InputError(f"Unknown language '{lang}'. {suggestion(str(lang), get_args(Language))}")
    folder = Path(folder).expanduser()
    check_folder(folder)
    files, pictures = {}, {}
    with progress.task("Writing the report", len(report.charts) + 2) as advance:
        for chart in report.charts:
            pictures[chart.name] = render(chart, lang)
            files[f"{chart.name}.png"], files[f"{chart.name}.svg"] = pictures[chart.name]
            advance(1)
        files |= {f"{table.name}.csv": csv_bytes(table) for table in data_tables(report)}
        files |= {f"{name}.nc": netcdf_bytes(dataset) for name, dataset in report.datasets.items()}
        advance(1)
        whole = {
            "report.html": page_bytes(report, pictures, lang),
            "report.xlsx": workbook_bytes(report, lang),
        }
        advance(1)
    return write_files(folder, whole | files | dict(products or {}))
