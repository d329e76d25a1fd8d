"""What a workbook's own XML tells and its reader does not: extent, failed cells, per cents, merges in ods."""

import html
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from ground_motions import limits
from ground_motions.errors import RecordError

_FAR_CELL = re.compile(rb'<c r="[A-Z](?:[A-Z]|[4-9][0-9]{5}|[0-9]{7})')  # past column Z or row 399,999
_NEAR_CELLS = 26 * 400_000
_NO_RESULT = re.compile(rb"</f>\s*(?:<v ?/>|<v></v>)?\s*</c>")
_CELL = re.compile(r"<c ([^<>]*)(?<!/)>\s*(?:<f[^<>]*>([^<]*)(?:</f>)?)?\s*(?:<v>([^<]*))?")

_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

Range = tuple[tuple[int, int], tuple[int, int]]  # its first and last cell
Faults = dict[tuple[int, int], str]  # by row and column, from 0


def inspect(book: zipfile.ZipFile) -> dict[str, Faults]:
    """The failed cells of each sheet by its name. Refuses a sheet too large to lay out."""
    limits.check_size(sum(part.file_size for part in book.infolist()), 4 * limits.MAX_FILE_BYTES)
    found = {}
    # A program that writes formulas without working them out asks for this, and stores 0 as each result.
    stale = any(
        tag.get("fullCalcOnLoad") in ("1", "true") for tag in _tags(book, "xl/workbook.xml", "calcPr")
    )
    for part in book.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
            sheet = book.read(part)
            _check_extent(sheet)
            found[part] = dict(sorted(_faults(sheet, stale)))
    return {name: found.get(part, {}) for name, part in _sheet_parts(book).items()}


def _sheet_parts(book: zipfile.ZipFile) -> dict[str, str]:
    parts = {
        link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/")
        for link in _tags(book, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    sheets = _tags(book, "xl/workbook.xml", "sheet")
    return {sheet.get("name", ""): parts.get(sheet.get("r:id"), "") for sheet in sheets}


def percent_cells(book: zipfile.ZipFile) -> dict[str, set[tuple[int, int]]]:
    """Of each sheet of an xlsx file: the cells that show a hundred times what they store, with a % sign."""
    formats = {"9", "10"} | {  # the built-in 0% and 0.00%
        tag.get("numFmtId")
        for tag in _tags(book, "xl/styles.xml", "numFmt")
        if "%" in re.sub(r'"[^"]*"|[\\_*].', "", tag.get("formatCode", ""))
    }
    xml = book.read("xl/styles.xml").decode(errors="replace") if "xl/styles.xml" in book.namelist() else ""
    listed = re.findall(r"<xf\b[^<>]*>", xml.partition("<cellXfs")[2].partition("</cellXfs")[0])
    ids = (re.search(r'numFmtId="(\d+)"', tag) for tag in listed)
    styles = {str(place) for place, found in enumerate(ids) if found and found[1] in formats}
    cells: dict[str, set[tuple[int, int]]] = {name: set() for name in _sheet_parts(book)}
    for name, part in _sheet_parts(book).items():
        sheet = book.read(part).decode(errors="replace") if styles and part in book.namelist() else ""
        for tag in re.findall(r"<c [^<>]*>", sheet):
            style, place = re.search(r'\bs="(\d+)"', tag), re.search(r'\br="([A-Z]+)([1-9]\d*)"', tag)
            if style and place and style[1] in styles:
                cells[name].add((int(place[2]) - 1, _column(place[1]) - 1))
    return cells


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
            f"{limits.MAX_CELLS:,} cells. Delete the cells that lie far from the table.",
            f"シートが {rows:,} 行 {columns:,} 列にわたり、上限の {limits.MAX_CELLS:,} セルを超える。"
            "表から離れたセルを削除すること。",
        )


def _faults(sheet: bytes, stale: bool) -> Iterator[tuple[tuple[int, int], str]]:
    """Errors such as #DIV/0!, and formulas that were never calculated. Calamine gives empty cells or 0."""
    if not (b't="e"' in sheet or _NO_RESULT.search(sheet) or (stale and b"</f><v>0</v>" in sheet)):
        return
    zeros, calculated = {}, set()
    for attributes, formula, value in _CELL.findall(sheet.decode(errors="replace")):
        is_error = 't="e"' in attributes
        if not (is_error or formula) or not (place := re.search(r'\br="([A-Z]+)([1-9][0-9]*)"', attributes)):
            continue
        position = int(place[2]) - 1, _column(place[1]) - 1
        if is_error or (not value and 't="str"' not in attributes):
            yield position, html.unescape(value or f"={formula}")
        elif value == "0":
            zeros[position] = html.unescape(f"={formula}")
        else:
            calculated.add(position[1])
    # A zero is a true result where other formulas of its column have theirs.
    yield from (zero for zero in zeros.items() if stale and zero[0][1] not in calculated)


def ods_merges(book: zipfile.ZipFile) -> dict[str, list[Range]]:
    """The merged ranges of each sheet of an ods file."""
    content = book.read("content.xml") if "content.xml" in book.namelist() else b""
    if b"-spanned" not in content:
        return {}
    merges: dict[str, list[Range]] = {}
    for sheet in ElementTree.fromstring(content).iter(f"{_ODS}table"):
        ranges, top = merges.setdefault(sheet.get(f"{_ODS}name", ""), []), 0
        for row in sheet.iter(f"{_ODS}table-row"):
            left = 0
            for cell in row:
                down, across = (
                    int(cell.get(f"{_ODS}number-{way}-spanned", 1)) for way in ("rows", "columns")
                )
                if down * across > 1:
                    ranges.append(((top, left), (top + down - 1, left + across - 1)))
                left += int(cell.get(f"{_ODS}number-columns-repeated", 1))
            top += int(row.get(f"{_ODS}number-rows-repeated", 1))
    return merges


def cell_name(row: int, column: int) -> str:
    """Such as B2, from the row and column counted from 0."""
    letters = ""
    while column >= 0:
        letters, column = chr(65 + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1]))


def _tags(book: zipfile.ZipFile, part: str, name: str) -> list[dict[str, str]]:
    xml = book.read(part).decode(errors="replace") if part in book.namelist() else ""
    return [
        {key: html.unescape(value) for key, value in re.findall(r'([\w:]+)="([^"]*)"', tag)}
        for tag in re.findall(rf"<{name} [^>]*>", xml)
    ]
