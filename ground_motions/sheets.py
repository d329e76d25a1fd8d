"""Workbooks (xlsx, xlsb, xls, ods) as rows of text cells."""

import datetime
import io
import re
import zipfile

from ground_motions import limits
from ground_motions.errors import RecordError
from ground_motions.text import Rows, mend_commas, normalize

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
    """Each visible sheet that has cells, by name. Row i is the sheet's row i + 1; no digit is lost."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        if data.startswith(b"PK"):
            _check_extent(zipfile.ZipFile(io.BytesIO(data)))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        shown = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        tables = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in shown}
    except (RecordError, KeyboardInterrupt):
        raise
    except BaseException as error:  # calamine reports some damage as a Rust panic, which is no Exception
        raise RecordError(f"the workbook cannot be opened ({error}). Save it again as xlsx or CSV.") from None
    sheets = {name: [_row(cells) for cells in table] for name, table in tables.items()}
    for rows in sheets.values():
        mend_commas(rows, "\t")
    return {name: rows for name, rows in sheets.items() if any(rows)}


def _check_extent(book: zipfile.ZipFile) -> None:
    """Calamine lays a sheet out whole, so one stray cell far from the rest would take all memory."""
    limits.check_size(sum(part.file_size for part in book.infolist()), 4 * limits.MAX_FILE_BYTES)
    for name in book.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
            sheet = book.read(name)
            letters = set(re.findall(rb'<c r="([A-Z]+)[0-9]+"[^>/]*>', sheet))
            columns = max(
                (sum((code - 64) * 26**place for place, code in enumerate(each[::-1])) for each in letters),
                default=0,
            )
            rows = max(map(int, re.findall(rb'<c r="[A-Z]+([0-9]+)"[^>/]*>', sheet)), default=0)
            if rows * columns > limits.MAX_CELLS:
                raise RecordError(
                    f"a sheet spans {rows:,} rows and {columns:,} columns, more than the limit of "
                    f"{limits.MAX_CELLS:,} cells. Delete the cells that lie far from the table."
                )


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
