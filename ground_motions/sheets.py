"""Workbooks (xlsx, xlsb, xls, ods) as rows of text cells."""

import datetime
import io
import zipfile

from ground_motions import sheet_xml
from ground_motions.errors import RecordError
from ground_motions.text import Rows, mend_commas, normalize

Cells = list[list]  # a sheet as it is stored: rows of equal length, with "" in an empty cell

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # xls


def is_workbook(data: bytes) -> bool:
    if not data.startswith(b"PK"):
        return data.startswith(_COMPOUND_FILE)
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except Exception:  # a damaged zip fails in many ways, and is no workbook in any of them
        return False
    return any(name in ("xl/workbook.xml", "xl/workbook.bin", "content.xml") for name in names)


def read_sheets(data: bytes) -> dict[str, Rows]:
    """Each visible sheet that has cells, by name. Row i is the sheet's row i + 1; no digit is lost.

    In xlsx, an error reads as it shows (#REF!), and a formula that was never calculated as =FORMULA.
    """
    sheets = {name: as_rows(cells) for name, cells in read_cells(data).items()}
    return {name: rows for name, rows in sheets.items() if any(rows)}


def read_cells(data: bytes) -> dict[str, Cells]:
    """As `read_sheets`, with the numbers still numbers."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        faults = sheet_xml.inspect(zipfile.ZipFile(io.BytesIO(data))) if data.startswith(b"PK") else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        shown = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        tables = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in shown}
    except (RecordError, KeyboardInterrupt):
        raise
    except BaseException as error:  # calamine reports some damage as a Rust panic, which is no Exception
        raise RecordError(f"the workbook cannot be opened ({error}). Save it again as xlsx or CSV.") from None
    for name, cells in tables.items():
        _put_back(faults.get(name, {}), cells)
    return {name: cells for name, cells in tables.items() if cells}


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
