"""The cells of a CSV file or of a workbook's sheet, with every merged cell filling its range."""

import re
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from itertools import product, zip_longest
from pathlib import Path

from ground_motions import RecordError, sheets, text
from ground_motions.origins import check_confinement
from ground_motions.sheet_xml import cell_name
from simsys.errors import InputError, suggestion
from simsys.inputs.toml_file import read_bytes
from simsys.language import Text

Position = tuple[int, int]  # row and column, from 0
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
MAX_TURNED_ROWS = 500
_WITH_SHEETS = re.compile(r"(.+?\.(?:xls[xmb]?|ods))#(.+)", re.I)


@dataclass(frozen=True, eq=False)
class Grid:
    rows: list[list[str]]
    name: str | None = None  # of the sheet
    merged: Mapping[Position, Position] = field(default_factory=dict)  # to the first cell of the range
    turned: bool = False  # rows are the sheet's columns
    percents: Set[Position] | None = frozenset()  # cells that show 0.01 as 1%; None if that is not known

    def cell(self, row: int, column: int) -> str:
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    def origin(self, row: int, column: int) -> Position:
        return self.merged.get((row, column), (row, column))

    def filled(self, row: int) -> dict[int, str]:
        """A row's cells by column, with a merged one at its first column alone."""
        return {at: cell for at, cell in enumerate(self.rows[row]) if cell and self.origin(row, at)[1] == at}

    def place(self, row: int) -> Text:
        if self.turned:
            letters = cell_name(0, row).removesuffix("1")
            place = Text(f"column {letters}", f"{letters} 列")
        else:
            place = Text(f"{'line' if self.name is None else 'row'} {row + 1}", f"{row + 1} 行目")
        return (
            place
            if self.name is None
            else Text(f"sheet '{self.name}', ", f"シート '{self.name}' の ") + place
        )

    def cell_name(self, row: int, column: int) -> str:
        return cell_name(column, row) if self.turned else cell_name(row, column)

    def turn(self) -> "Grid":
        """For a table that has its headings down the side."""
        rows = [list(cells) for cells in zip_longest(*self.rows[:MAX_TURNED_ROWS], fillvalue="")]
        merged = {(column, row): (first[1], first[0]) for (row, column), first in self.merged.items()}
        percents = self.percents and {(column, row) for row, column in self.percents}
        return Grid(rows, self.name, merged, turned=True, percents=percents)


def split_source(source: Path) -> tuple[Path, str | None]:
    """The file, and the sheets that `book.xlsx#X,Y` asks for."""
    named = _WITH_SHEETS.fullmatch(source.name)
    return (source.with_name(named[1]), named[2]) if named and not source.is_file() else (source, None)


def read_grids(source: Path) -> list[Grid]:
    check_confinement(source)
    path, wanted = split_source(source)
    content = read_bytes(path)
    try:
        if not sheets.is_workbook(content):
            return [Grid(text.read_rows(content))]
        book = sheets.read_sheets(content)
    except RecordError as error:
        raise InputError(Text.of(error)) from None
    names = list(book) if wanted is None else [wanted] if wanted in book else wanted.split(",")
    for name in names:
        if name not in book:
            raise InputError(
                Text(f"there is no sheet '{name}'. ", f"シート '{name}' はない。") + suggestion(name, book)
            )
    return [_filled(name, book[name]) for name in dict.fromkeys(names)]


def _filled(name: str, sheet: sheets.Sheet) -> Grid:
    rows, merged = sheet.rows, {}
    width = max(map(len, rows))
    for (top, left), (bottom, right) in sheet.merges:
        if top >= len(rows) or left >= len(rows[top]) or not (cell := rows[top][left]):
            continue
        for row, column in product(
            range(top, min(bottom + 1, len(rows))), range(left, min(right + 1, width))
        ):
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column], merged[row, column] = cell, (top, left)
    return Grid(rows, name, merged, percents=sheet.percents)
