"""The report as one Excel workbook: numbers as numbers at full precision, and text as text."""

import math
import re
from io import BytesIO
from typing import Any

import xlsxwriter
from rich.cells import cell_len

from simsys.language import Language, Text
from simsys.report.output import sections
from simsys.report.output.cells import number, reader_values, shared_decimals
from simsys.report.output.document import Report, Table
from simsys.report.output.glossary import heading

_MOST_CELLS = 300_000  # of one sheet; a larger table is for programs, which read its CSV
_WIDEST_COLUMN = 60
_A4 = 9


def _add_sheet(book: Any, name: str) -> Any:
    """A sheet named as nearly as Excel allows: 31 characters, no brackets, and unique in any case."""
    name = re.sub(r"[\[\]:*?/\\']", "_", name)[:31]
    if name.lower() in {sheet.name.lower() for sheet in book.worksheets()}:
        name = f"{name[:27]}~{len(book.worksheets())}"
    sheet = book.add_worksheet(name)
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
    return sheet


def _write_front(book: Any, report: Report, lang: Language) -> None:
    sheet = _add_sheet(book, "report")
    bold = book.add_format({"bold": True, "valign": "top"})
    prose = book.add_format({"text_wrap": True, "valign": "top"})
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 26)
    sheet.set_column(1, 1, 110)
    sheet.write_string(0, 0, sections.read(report.title, lang), book.add_format({"bold": True, "size": 14}))
    tables = [*report.tables, *report.inputs]
    parts: dict[str, list[tuple[str, Text | str]]] = {
        "findings": [("", text) for text in report.findings],
        "warnings": [("", text) for text in report.warnings],
        "tables": [
            (table.name, "\n".join(sections.read(text, lang) for text in _about(table))) for table in tables
        ],
        "assumptions": [("", text) for text in report.assumptions],
        "provenance": [*sections.provenance(report, lang), ("", sections.DISCLAIMER)],
    }
    row = 2
    for key, entries in parts.items():
        if not entries:
            continue
        sheet.write_string(row, 0, sections.read(sections.TITLES[key], lang), bold)
        for offset, (label, text) in enumerate(entries, 1):
            sheet.write_string(row + offset, 0, label, prose)
            sheet.write_string(row + offset, 1, sections.read(text, lang), prose)
        row += len(entries) + 2


def _rows_kept(table: Table) -> int:
    return min(len(table.rows), _MOST_CELLS // max(1, len(table.rows.columns)))


def _about(table: Table) -> list[Text]:
    kept, total = _rows_kept(table), len(table.rows)
    cut = sections.abridged(table.name, kept, total) if kept < total else None
    return [text for text in (table.title, table.note, cut) if text]


def _write_table(book: Any, table: Table, lang: Language) -> None:
    sheet = _add_sheet(book, table.name)
    header = book.add_format({"bold": True, "bottom": 1, "text_wrap": True, "bg_color": "#EAF2F8"})
    prose = book.add_format({"text_wrap": True, "valign": "top"})
    kept = _rows_kept(table)
    for index, (name, cells) in enumerate(table.rows.head(kept).items()):
        title = sections.read(heading(str(name), table.headings), lang)
        values = reader_values(str(name), cells, lang)
        decimals = shared_decimals(values)
        pattern = "General" if decimals is None else f"{0:.{decimals}f}"
        numeric = book.add_format({"num_format": pattern, "valign": "top"})
        sheet.write_string(0, index, title, header)
        width = max(11, min(cell_len(title), 24))
        for row, content in enumerate(values, 1):
            if isinstance(content, str):
                sheet.write_string(row, index, content, prose)
                width = max(width, cell_len(content))
            elif content is not None and math.isinf(content):
                sheet.write_string(row, index, number(content), prose)
            elif content is not None:
                sheet.write_number(row, index, content, numeric)
        sheet.set_column(index, index, min(width, _WIDEST_COLUMN) + 2)
    if kept < len(table.rows):
        sheet.write_string(kept + 2, 0, sections.read(_about(table)[-1], lang))
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)


def workbook_bytes(report: Report, lang: Language) -> bytes:
    """A first sheet with the report's sentences, then a sheet for each table."""
    buffer = BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        _write_front(book, report, lang)
        for table in (*report.tables, *report.inputs):
            _write_table(book, table, lang)
    return buffer.getvalue()
