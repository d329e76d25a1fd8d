"""Reads keyed rows from CSV files and workbooks, as spreadsheets save them.

    rows = read_table(path, columns_of(Wall) + [Column("storey", "text")])

Titles above the headings, a row of units below them, empty rows, totals and remarks are all allowed.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

from ground_motions import RecordError, sheets, text
from simsys.errors import InputError, suggestion
from simsys.inputs.cell_values import cell_value, is_blank
from simsys.inputs.headings import Column, UnitError, columns_of, match_heading, squash
from simsys.inputs.toml_file import naming, read_bytes

__all__ = ["Column", "Row", "columns_of", "read_table"]

Matcher = Callable[[str], Column]
_HEADINGS_WITHIN = 30  # rows that are not empty
_REMARKS = {"no", "note", "notes", "remark", "remarks", "comment", "comments", "memo", "備考", "メモ", "番号"}
_TOTALS = {"total", "totals", "sum", "合計", "計", "総計"}


@dataclass(frozen=True)
class Row:
    """The cells of one row by key, in the keys' units. Empty cells are left out."""

    place: str  # "line 5", or "sheet 'Walls', row 5"
    values: dict[str, Any]

    def nested(self) -> dict[str, Any]:
        """The values with dotted keys unfolded as in TOML; `x.spring.2.rule` makes `spring` a list."""
        tree: dict[str, Any] = {}
        for path, value in self.values.items():
            *tables, key = path.split(".")
            table = tree
            for name in tables:
                table = table.setdefault(name, {})
            table[key] = value
        return _with_lists(tree)


def _with_lists(node: Any) -> Any:
    if not isinstance(node, dict):
        return node
    if all(key.isdigit() for key in node):
        return [_with_lists(node[key]) for key in sorted(node, key=int)]
    return {key: _with_lists(value) for key, value in node.items()}


@dataclass(frozen=True)
class _Sheet:
    rows: list[tuple[int, list[str]]]  # by line or row number
    name: str | None = None  # in a workbook

    def place(self, number: int) -> str:
        return f"line {number}" if self.name is None else f"sheet '{self.name}', row {number}"


def read_table(source: str | Path, columns: Sequence[Column] | Matcher) -> list[Row]:
    """The rows of a CSV file or workbook; `book.xlsx#Name` picks a sheet.

    `columns` lists the possible keys, or is a function from a heading to its column that raises `InputError`.
    """
    match = columns if callable(columns) else partial(match_heading, columns=columns)
    with naming(source):
        sheet, index = _find_headings(_read_sheets(Path(source)), match)
        body = [(number, cells) for number, cells in sheet.rows[index + 1 :] if _holds_data(cells)]
        number, headings = sheet.rows[index]
        if body and (joined := _with_units(headings, body[0][1], match)):
            headings, body = joined, body[1:]
        with naming(sheet.place(number)):
            found = _columns(headings, match)
        body = [(number, cells) for number, cells in body if cells != sheet.rows[index][1]]
        rows = [_row(sheet.place(number), cells, headings, found) for number, cells in body]
        if not any(row.values for row in rows):
            raise InputError("there are no rows below the headings. Add them.")
        return [row for row in rows if row.values]


def _read_sheets(source: Path) -> list[_Sheet]:
    wanted = None
    if not source.is_file() and (named := re.fullmatch(r"(.+\.(?:xls[xmb]?|ods))#(.+)", source.name, re.I)):
        source, wanted = source.with_name(named[1]), named[2]
    content = read_bytes(source)
    try:
        if not sheets.is_workbook(content):
            return [_Sheet(list(enumerate(text.read_rows(content), 1)))]
        book = sheets.read_sheets(content)
    except RecordError as error:
        raise InputError(str(error)) from None
    if wanted and wanted not in book:
        raise InputError(f"there is no sheet '{wanted}'. {suggestion(wanted, book)}")
    return [_Sheet(list(enumerate(book[name], 1)), name) for name in ([wanted] if wanted else book)]


def _holds_data(cells: Sequence[str]) -> bool:
    first, *others = [cell for cell in cells if not is_blank(cell)] or ["#"]
    # A row that starts with #REF!, or with a name such as #1, is data.
    remark = re.match(r"※|#(\s|$)", first) or (first.startswith("#") and not others)
    return not remark and squash(first) not in _TOTALS


def _is_remark(heading: str) -> bool:
    return heading.startswith("#") or squash(heading) in _REMARKS


def _find_headings(book: Sequence[_Sheet], match: Matcher) -> tuple[_Sheet, int]:
    """The sheet, and the index of its row, with the most known headings."""

    @cache
    def known(cell: str) -> bool:
        if not any(letter.isalpha() for letter in cell):
            return False
        try:
            match(cell)
        except InputError as error:
            return isinstance(error, UnitError)
        return True

    candidates = []
    for sheet in book:
        filled = [index for index, (_, cells) in enumerate(sheet.rows) if any(cell != "" for cell in cells)]
        scores = {index: sum(map(known, set(sheet.rows[index][1]))) for index in filled[:_HEADINGS_WITHIN]}
        if scores and (best := max(scores.values())):
            index = max(scores, key=scores.__getitem__)
            share = best / sum(cell != "" and not _is_remark(cell) for cell in sheet.rows[index][1])
            candidates.append((best, share, sheet, index))
    if not candidates:
        raise InputError(
            "no row of known headings was found. Put one above the numbers, with keys and their units as "
            "headings, and separate the cells by commas, semicolons or tabs."
        )
    # A sheet with one misspelt heading still counts, or an older sheet would be read in its place.
    whole = [candidate for candidate in candidates if candidate[0] > 1 and candidate[1] > 0.5]
    if len(whole) > 1:
        names = ", ".join(f"'{candidate[2].name}'" for candidate in whole)
        raise InputError(f"sheets {names} all fit. Add #{whole[0][2].name} to the file's name to pick one.")
    return max(whole or candidates, key=lambda candidate: candidate[0])[2:]


def _with_units(headings: Sequence[str], cells: Sequence[str], match: Matcher) -> list[str] | None:
    """The headings joined with the row below them, if that row holds their units."""
    units = ["" if is_blank(cell) else cell for cell in cells] + [""] * len(headings)
    joined, fitting = list(headings), 0
    for at, (heading, unit) in enumerate(zip(headings, units, strict=False)):
        if heading and unit and not _is_remark(heading) and squash(unit) not in ("unit", "units", "単位"):
            if re.match(r"[+-]?\.?\d", unit):
                return None
            joined[at] = f"{heading} ({unit})"
            with suppress(InputError):
                fitting += bool(match(joined[at]))
    # One unit that fits shows what the row is; any that does not is then refused by name.
    return joined if fitting else None


def _columns(headings: Sequence[str], match: Matcher) -> dict[int, Column]:
    found: dict[int, Column] = {}
    for at, heading in enumerate(headings):
        if not heading or heading.startswith("#"):
            continue
        try:
            column = match(heading)
        except InputError as error:
            if _is_remark(heading):
                continue
            raise InputError(f"column '{heading}': {error}") from None
        if any(column.key == other.key for other in found.values()):
            raise InputError(f"two columns give '{column.key}'. Remove one, or start its heading with #.")
        found[at] = column
    return found


def _row(place: str, cells: Sequence[str], headings: Sequence[str], found: dict[int, Column]) -> Row:
    values = {}
    for at, cell in enumerate(cells):
        if is_blank(cell):
            continue
        if at in found:
            with naming(f"{place}, column '{headings[at]}'"):
                values[found[at].key] = cell_value(cell, found[at])
        elif at > min(found) and (at >= len(headings) or not headings[at]):
            # Most often a number split at its thousands separator, which shifts every later cell.
            raise InputError(
                f"{place}: '{cell}' stands under no heading. Check the row's separators, "
                "or head that column with # to have it ignored."
            )
    return Row(place, values)
