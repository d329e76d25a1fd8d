"""Workbooks (xlsx, xlsb, xls, ods) as rows of text cells."""

import datetime
import io
import zipfile
from typing import NamedTuple

from ground_motions import sheet_xml
from ground_motions.errors import RecordError
from ground_motions.language import Text
from ground_motions.sheet_xml import Range
from ground_motions.text import Rows, mend_commas, normalize

Cells = list[list]  # a sheet as it is stored: rows of equal length, with "" in an empty cell

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # xls
_RUN = 3  # cells


class Sheet(NamedTuple):
    rows: Rows
    merges: list[Range]
    percents: set[tuple[int, int]] | None = None  # cells shown in per cent; None if the file does not tell


def is_workbook(data: bytes) -> bool:
    if not data.startswith(b"PK"):
        return data.startswith(_COMPOUND_FILE)
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except Exception:  # a damaged zip fails in many ways, and is no workbook in any of them
        return False
    return any(name in ("xl/workbook.xml", "xl/workbook.bin", "content.xml") for name in names)


def read_sheets(data: bytes) -> dict[str, Sheet]:
    """Each visible sheet that has cells, by name. Row i is the sheet's row i + 1; no digit is lost.

    In xlsx, an error reads as it shows (#REF!), and a formula that was never calculated as =FORMULA.
    """
    stored = _stored(data, merges=True)
    percents = sheet_xml.percent_cells(zipfile.ZipFile(io.BytesIO(data))) if data.startswith(b"PK") else {}
    sheets = {name: Sheet(as_rows(cells), merges, percents.get(name)) for name, cells, merges, _ in stored}
    return {name: sheet for name, sheet in sheets.items() if any(sheet.rows)}


def read_cells(data: bytes) -> dict[str, Cells]:
    """As `read_sheets`, with the numbers still numbers. A column of values must have been calculated."""
    tables = {}
    for name, cells, _, faults in _stored(data, merges=False):
        for (row, column), shown in faults.items():
            if shown.startswith("=") and _among_values(cells, row, column):
                place = Text(
                    f"sheet '{name}': line {row + 1} is unusable: ", f"シート '{name}' の {row + 1} 行目："
                )
                raise RecordError(place + uncalculated(sheet_xml.cell_name(row, column), shown))
        if cells:
            tables[name] = cells
    return tables


def uncalculated(cell: str, formula: str) -> Text:
    return Text(
        f"cell {cell} holds the formula '{formula[:40]}' without a computed value. "
        "Open the workbook in a spreadsheet program, let it calculate, and save it.",
        f"セル {cell} の数式 '{formula[:40]}' には計算結果がない。"
        "表計算ソフトで開いて再計算し、保存すること。",
    )


def _among_values(cells: Cells, row: int, column: int) -> bool:
    """Whether a cell starts or ends a run of values, unlike a peak or a date that heads the sheet."""
    near = ([each[column] for each in cells[top : top + _RUN + 1]] for top in (max(0, row - _RUN), row))
    return any(
        len(run) > _RUN and all(not isinstance(cell, str) or cell.startswith("=") for cell in run)
        for run in near
    )


def _stored(data: bytes, merges: bool) -> list[tuple[str, Cells, list[Range], sheet_xml.Faults]]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    found = []
    try:
        archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        faults = sheet_xml.inspect(archive) if archive else {}
        spans = sheet_xml.ods_merges(archive) if archive and merges else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in (each.name for each in book.sheets_metadata if each.visible == SheetVisibleEnum.Visible):
            sheet = book.get_sheet_by_name(name)
            cells = sheet.to_python(skip_empty_area=False)
            _put_back(faults.get(name, {}), cells)
            ranges = (sheet.merged_cell_ranges or spans.get(name, [])) if merges else []
            found.append((name, cells, ranges, faults.get(name, {})))
    except (RecordError, KeyboardInterrupt):
        raise
    except BaseException as error:  # calamine reports some damage as a Rust panic, which is no Exception
        raise RecordError(
            f"the workbook cannot be opened ({error}). Save it again as xlsx or CSV.",
            f"ブックを開けない（{error}）。xlsx か CSV で保存し直すこと。",
        ) from None
    return found


def _put_back(faults: sheet_xml.Faults, cells: Cells) -> None:
    if not faults:
        return
    cells += [[] for _ in range(len(cells), max(row for row, _ in faults) + 1)]
    width = max(len(cells[0]), max(column for _, column in faults) + 1)
    for row in cells:
        row += [""] * (width - len(row))
    for (index, column), shown in faults.items():
        cells[index][column] = shown


def as_rows(cells: Cells) -> Rows:
    rows = [_row(row) for row in cells]
    mend_commas(rows, "\t")
    return rows


def _row(cells: list) -> list[str]:
    row = [_cell(cell) for cell in cells]
    while row and not row[-1]:
        row.pop()
    return row


def _cell(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.date) and not isinstance(value, datetime.datetime):
        return f"{value} 00:00:00"
    return " ".join(normalize(str(value)).split())
