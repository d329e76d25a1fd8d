"""What an xlsx file's own XML tells and the workbook reader does not: its extent, and its failed cells."""

import html
import re
import zipfile
from collections.abc import Iterator

from ground_motions import limits
from ground_motions.errors import RecordError

_FAR_CELL = re.compile(rb'<c r="[A-Z](?:[A-Z]|[4-9][0-9]{5}|[0-9]{7})')  # past column Z or row 399,999
_NEAR_CELLS = 26 * 400_000
_NO_RESULT = re.compile(rb"</f>\s*(?:<v ?/>|<v></v>)?\s*</c>")
_CELL = re.compile(r"<c ([^<>]*)(?<!/)>\s*(?:<f[^<>]*>([^<]*)(?:</f>)?)?\s*(?:<v>([^<]*))?")

Faults = dict[tuple[int, int], str]  # by row and column, from 0


def inspect(book: zipfile.ZipFile) -> dict[str, Faults]:
    """The failed cells of each sheet by its name. Refuses a sheet too large to lay out."""
    limits.check_size(sum(part.file_size for part in book.infolist()), 4 * limits.MAX_FILE_BYTES)
    found = {}
    for part in book.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
            sheet = book.read(part)
            _check_extent(sheet)
            found[part] = dict(_faults(sheet))
    parts = {
        link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/")
        for link in _tags(book, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    return {
        sheet.get("name", ""): found.get(parts.get(sheet.get("r:id"), ""), {})
        for sheet in _tags(book, "xl/workbook.xml", "sheet")
    }


def _check_extent(sheet: bytes) -> None:
    """Calamine lays a sheet out whole, so one stray cell far from the rest would take all memory."""
    if limits.MAX_CELLS >= _NEAR_CELLS and not _FAR_CELL.search(sheet):
        return
    letters = set(re.findall(rb'<c r="([A-Z]+)[0-9]+"[^>/]*>', sheet))
    columns = max((_column(each.decode()) for each in letters), default=0)
    rows = max(map(int, re.findall(rb'<c r="[A-Z]+([0-9]+)"[^>/]*>', sheet)), default=0)
    if rows * columns > limits.MAX_CELLS:
        raise RecordError(
            f"a sheet spans {rows:,} rows and {columns:,} columns, more than the limit of "
            f"{limits.MAX_CELLS:,} cells. Delete the cells that lie far from the table."
        )


def _faults(sheet: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    """Errors such as #DIV/0!, and formulas that were never calculated. Calamine gives both as empty."""
    if b't="e"' not in sheet and not _NO_RESULT.search(sheet):
        return
    for attributes, formula, value in _CELL.findall(sheet.decode(errors="replace")):
        failed = 't="e"' in attributes or (formula and not value and 't="str"' not in attributes)
        if failed and (place := re.search(r'\br="([A-Z]+)([1-9][0-9]*)"', attributes)):
            yield (int(place[2]) - 1, _column(place[1]) - 1), html.unescape(value or f"={formula}")


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1]))


def _tags(book: zipfile.ZipFile, part: str, name: str) -> list[dict[str, str]]:
    xml = book.read(part).decode(errors="replace") if part in book.namelist() else ""
    return [
        {key: html.unescape(value) for key, value in re.findall(r'([\w:]+)="([^"]*)"', tag)}
        for tag in re.findall(rf"<{name} [^>]*>", xml)
    ]
