"""A report as a folder of files."""

from collections.abc import Collection, Mapping
from pathlib import Path

from ground_motions.origins import inputs_so_far
from simsys import progress
from simsys.inputs.paths import user_path
from simsys.language import Language, Text
from simsys.report.output import forks
from simsys.report.output.data_files import csv_bytes, data_tables, netcdf_bytes
from simsys.report.output.document import Report
from simsys.report.output.folder import check_folder, write_files
from simsys.report.output.page import page_bytes
from simsys.report.output.pictures import render
from simsys.report.output.style import check_language, drawing
from simsys.report.output.workbook import workbook_bytes


def write_report(
    report: Report,
    folder: str | Path,
    lang: Language = "en",
    products: Mapping[str, bytes] | None = None,
    inputs: Collection[str] = (),
) -> list[Path]:
    """Write report.html, report.xlsx, a CSV for each table, a PNG and an SVG for each figure, and a NetCDF
    file for each dataset, with any `products`, such as a wave. Returns their paths, report.html first.

    Earlier results in the folder are replaced only once all the new files are whole. The run's `inputs`,
    and the files that a command has read, are never replaced.
    """
    check_language(lang)
    folder = user_path(folder)
    check_folder(folder)
    charts, drawn = report.charts, {}
    with (
        drawing,
        forks.shared(lambda chart: render(chart, lang), charts) as finished,
        progress.task(Text("Writing the report", "計算書を作成中"), len(charts) + 2) as advance,
    ):
        data = {f"{table.name}.csv": csv_bytes(table) for table in data_tables(report)}
        data |= {f"{name}.nc": netcdf_bytes(dataset) for name, dataset in report.datasets.items()}
        workbook = workbook_bytes(report, lang)
        advance(1)
        for number, picture in finished:
            drawn[number] = picture
            advance(1)
        pictures = {chart.name: drawn[number] for number, chart in enumerate(charts)}
        files = {"report.html": page_bytes(report, pictures, lang), "report.xlsx": workbook}
        advance(1)
    if report.animation is not None:
        from simsys.report.animation.gif import gif_bytes

        files["animation.gif"] = gif_bytes(report.animation, lang)
    for name, picture in pictures.items():
        files[f"{name}.png"], files[f"{name}.svg"] = picture
    return write_files(folder, files | data | dict(products or {}), {*inputs, *inputs_so_far()})
