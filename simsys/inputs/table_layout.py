"""Finds the tables on a sheet, and tells their rows from titles, notes and totals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from simsys.inputs.cell_values import is_blank, is_ditto, is_numeric
from simsys.inputs.directions import axes_in_sheet_name, axes_in_title, lone_axis
from simsys.inputs.grid import Grid
from simsys.inputs.heading_rows import NOTE, Heading, HeadingReader
from simsys.inputs.heading_units import squash
from simsys.inputs.headings import UNUSED
from simsys.inputs.storey_labels import parse_label

_TOTALS = {"total", "totals", "sum", "average", "mean", "max", "min", "σ", "∑", "σw"}
_TOTALS |= {"計", "総計", "小計", "総重量", "総和", "平均", "最大", "最小", "最大値", "最小値"}
_SEARCHED_ROWS = 60  # of a run of text, for its headings


@dataclass(eq=False)
class Table:
    grid: Grid
    heading_row: int
    headings: dict[int, Heading]  # by column
    rows: dict[int, frozenset[str]] = field(default_factory=dict)  # with the directions that titles name
    passed: list[int] = field(default_factory=list)  # rows of numbers below it that are not its own

    @property
    def keys(self) -> set[str]:
        return {each.column.key for each in self.headings.values() if each.column} - {UNUSED.key}

    @property
    def n_known(self) -> int:
        """Of the headings that give a value."""
        known = {each.text for each in self.headings.values() if each.is_known and each.column != UNUSED}
        return len(known)

    @property
    def is_whole(self) -> bool:
        """A table with one misspelt heading still counts, or an older one would be read in its place."""
        unknown = {each.text for each in self.headings.values() if not each.is_known}
        return self.n_known > max(1, len(unknown))

    @property
    def n_quantities(self) -> int:
        """Of the known headings, those that are not the labels which every kind of table has."""
        return sum(
            each.is_known and (each.column is None or each.column.kind == "number")
            for each in self.headings.values()
        )

    def column_of(self, key: str) -> int | None:
        return next(
            (at for at, each in self.headings.items() if each.column and each.column.key == key), None
        )


def find_tables(grid: Grid, reader: HeadingReader) -> list[Table]:
    """From the top down. A title that names a direction holds until another does."""
    tables: list[Table] = []
    titles: list[str] = []
    named: list[set[str]] = []  # the directions of each title since the last row of a table
    axes = of_sheet = frozenset(axes_in_sheet_name(grid.name or ""))
    ended = False
    for run, row in _runs(grid, reader):
        current = tables[-1] if tables and tables[-1].is_whole else None
        block = reader.block(grid, run[-_SEARCHED_ROWS:], least=2 if current else 1)
        for each in (each for each in run if each not in block):
            in_body = tables and not ended and (not block or each < block[0])
            if in_body and current and _heads_another(current, each):
                ended = True
            elif in_body and (current or not block) and not _is_title(tables[-1], each):
                tables[-1].rows[each] = axes
            else:
                titles.append(" ".join(grid.filled(each).values()))
                named += [] if NOTE.match(titles[-1]) else [axes_in_title(titles[-1])]
        if block:
            tables.append(Table(grid, block[0], reader.headings(grid, block, titles)))
            ended = False
        if row is None:
            break
        if not tables:
            named.append(axes_in_title(" ".join(grid.filled(row).values())))
            continue
        table = tables[-1]
        margin = {
            axis for cell in grid.rows[row][: min(table.headings, default=0)] if (axis := lone_axis(cell))
        }
        axes = frozenset(margin) or _directions(named, of_sheet) or axes
        if table.is_whole:
            named = []
        if _is_total_or_note(table, row):
            continue
        if ended or _is_footer(table, row):
            table.passed.append(row)
        else:
            table.rows[row] = axes
    return tables


def _directions(titles: Sequence[set[str]], of_sheet: frozenset[str]) -> frozenset[str]:
    """One direction if the titles and the sheet's name settle it, both if they conflict, none if untitled."""
    named = frozenset().union(*([each for each in titles if len(each) == 1] or titles))
    if not named or len(of_sheet) != 1:
        return named
    return named | of_sheet if len(named) == 1 else of_sheet


def _runs(grid: Grid, reader: HeadingReader) -> Iterator[tuple[list[int], int | None]]:
    """Each row of values, with the rows of text before it."""
    run: list[int] = []
    for row, cells in enumerate(grid.rows):
        first = next((cell for cell in cells if not is_blank(cell)), "")
        if not first or (grid.merged and all(grid.origin(row, at)[0] != row for at in grid.filled(row))):
            continue
        if not _holds_values(cells) or _is_mostly_headings(grid, row, reader):
            run.append(row)
        elif not re.match(r"#(\s|$)", first):  # a row that starts with #REF!, or a name such as #1, is data
            yield run, row
            run = []
    yield run, None


def _is_mostly_headings(grid: Grid, row: int, reader: HeadingReader) -> bool:
    """One number or failed formula among the headings must not hide their table."""
    cells = grid.rows[row]
    least = max(3, 2 * sum(map(is_numeric, cells)) + 1)
    return len(cells) > least and reader.n_known(grid, row) >= least


def _holds_values(cells: Sequence[str]) -> bool:
    if any(is_numeric(cell) or is_ditto(cell) for cell in cells):
        return True
    filled = [cell for cell in dict.fromkeys(cells) if not is_blank(cell)]
    labels = [cell for cell in filled if len(cell) > 1 and parse_label(cell)]  # R and b alone are symbols
    return len(labels) == 1 and labels[0] == filled[0] and not NOTE.match(filled[0])


def _is_title(table: Table, row: int) -> bool:
    """Of a row of text below a table's headings. Any other is one of its rows, and is refused as such."""
    cells = table.grid.filled(row)
    first = cells[min(cells)]
    if NOTE.match(first) or re.match(r"#|\(?\d+[).]", first) or _is_total(first) or axes_in_title(first):
        return True
    return len(cells) == 1 or _follows_gap(table, row)


def _heads_another(table: Table, row: int) -> bool:
    cells = table.grid.filled(row)
    over_numbers = [
        at
        for at in cells
        if (each := table.headings.get(at)) and each.column and each.column.kind == "number"
    ]
    is_note = NOTE.match(cells[min(cells)])
    return bool(table.rows) and len(over_numbers) > 1 and not is_note and _follows_gap(table, row)


def _follows_gap(table: Table, row: int) -> bool:
    last = next(reversed(table.rows), row)
    return any(not any(table.grid.rows[each]) for each in range(row - 1, last, -1))


def _is_total(cell: str) -> bool:
    return squash(cell) in _TOTALS or "合計" in squash(cell)


def _is_total_or_note(table: Table, row: int) -> bool:
    cells = [cell for cell in table.grid.rows[row] if not is_blank(cell)]
    if is_numeric(cells[0]):
        return False
    if lone_axis(cells[0]) and len(cells) > 1:
        cells = cells[1:]
    return _is_total(cells[0]) or bool(NOTE.match(cells[0]) and _is_sparse(table, row))


def _is_footer(table: Table, row: int) -> bool:
    """Such as `固有周期 | 0.62`, set apart below the table."""
    return _follows_gap(table, row) and _is_sparse(table, row)


def _is_sparse(table: Table, row: int) -> bool:
    """Whether a row starts with words that name no storey, and has few values."""
    cells = [cell for cell in table.grid.filled(row).values() if not is_blank(cell)]
    if is_numeric(cells[0]) or parse_label(cells[0]) or lone_axis(cells[0]):
        return False
    at = table.column_of("storey")
    label = "" if at is None else table.grid.cell(row, at)
    labelled = (label[:1].isdigit() or parse_label(label) or is_ditto(label)) and label != cells[-1]
    return not labelled and 2 * len(cells) <= len(table.keys)
