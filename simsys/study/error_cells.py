"""Puts back a workbook's error cells, such as #DIV/0!.

The workbook reader gives them as empty, and an empty cell would silently take its key's default.
"""

import html
import io
import re
import zipfile

_ERROR_CELL = re.compile(r'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>.*?<v>(.*?)</v>', re.S)


def restore_error_cells(content: bytes, book: dict[str, list[list[str]]]) -> None:
    """Write each error of an xlsx file into `book`, its rows of cells by sheet name."""
    if not content.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:

        def part(name: str) -> str:
            return archive.read(name).decode(errors="replace") if name in archive.namelist() else ""

        targets = {
            link.get("Id"): link.get("Target", "").removeprefix("/xl/")
            for link in _tags("Relationship", part("xl/_rels/workbook.xml.rels"))
        }
        for sheet in _tags("sheet", part("xl/workbook.xml")):
            rows = book.get(sheet.get("name", ""), [])
            for letters, row, error in _ERROR_CELL.findall(part(f"xl/{targets.get(sheet.get('r:id'))}")):
                column = sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1]))
                if int(row) <= len(rows):
                    cells = rows[int(row) - 1]
                    cells += [""] * (column - len(cells))
                    cells[column - 1] = error


def _tags(name: str, xml: str) -> list[dict[str, str]]:
    return [
        {key: html.unescape(value) for key, value in re.findall(r'([\w:]+)="([^"]*)"', tag)}
        for tag in re.findall(rf"<{name} [^>]*>", xml)
    ]
