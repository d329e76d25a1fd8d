"""A table in text or in a sheet. The even middle of a long one goes to numpy, which is many times faster."""

from dataclasses import replace

import numpy as np

from ground_motions import limits, sheets, text
from ground_motions.errors import RecordError
from ground_motions.formats.table import Table, find_table
from ground_motions.formats.times import CLOCK
from ground_motions.record import Floats
from ground_motions.text import Rows

_ENDS = 400  # lines at each end that are read cell by cell
_OVERLAP = 100  # of those, read both ways


def read_table(lines: list[str]) -> Table:
    if len(lines) > limits.MAX_SAMPLES:
        limits.check_samples(len(lines) - lines.count("") - _ENDS)
    table = _by_its_ends(lines) if len(lines) > 3 * _ENDS else None
    return table or find_table(text.split_rows(lines))


def sheet_table(cells: sheets.Cells) -> tuple[Table, Rows]:
    """The table in a sheet, and the sheet's rows at least as far as its first few of data."""
    limits.check_samples(len(cells) - _ENDS)
    if len(cells) > 3 * _ENDS:
        rows = sheets.as_rows(cells[:_ENDS] + cells[-_ENDS:])
        if table := _sheet_by_its_ends(rows, cells[_ENDS - _OVERLAP : -_ENDS]):
            return table, rows
    rows = sheets.as_rows(cells)
    return find_table(rows), rows


def _sheet_by_its_ends(rows: Rows, middle: sheets.Cells) -> Table | None:
    try:
        ends = find_table(rows)
    except RecordError:
        return None
    if ends.clock is not None or _ENDS - _OVERLAP + 1 not in ends.lines:
        return None
    columns = []
    for place in range(len(middle[0])):
        column = [row[place] for row in middle]
        if place in ends.columns and set(map(type, column)) <= {float, int}:
            columns.append(column)
        elif place in ends.columns or set(column) != {""}:
            return None
    return _spliced(ends, np.array(columns, dtype=float).T)


def _by_its_ends(lines: list[str]) -> Table | None:
    """The table, or None if anything in the middle differs from the rows around it."""
    start, stop = _ENDS - _OVERLAP, len(lines) - _ENDS
    middle, separator = lines[start:stop], text.find_separator(lines)
    if len(middle) * len(middle[0].split(None if separator == " " else separator)) > limits.MAX_CELLS:
        return None
    try:
        rows = text.split_rows(lines[:_ENDS] + lines[stop:])
        ends = find_table(rows)
        at = list(ends.lines).index(start + 1)
        if separator != "," and "," in middle[0] + middle[1]:
            middle = [line.replace(",", ".") for line in middle]
        if separator == " ":
            values = np.loadtxt(middle, comments=None, ndmin=2)
        else:
            values = np.loadtxt(
                middle, comments=None, ndmin=2, delimiter=separator, usecols=ends.columns, quotechar='"'
            )
    except (RecordError, ValueError):
        return None
    if len(values) != len(middle) or (
        separator != " " and len({line.count(separator) for line in middle}) > 1
    ):
        return None
    if (clock := ends.clock) is not None:
        place = next(place for place, cell in enumerate([*rows[start], "0:00"]) if CLOCK.fullmatch(cell))
        if separator == " " or place == len(rows[start]):
            return None
        between = (line.split(separator)[place].strip(' "') for line in middle)
        ends = replace(ends, clock=[*clock[:at], *between, *clock[at + _OVERLAP :]])
    return _spliced(ends, values)


def _spliced(ends: Table, middle: Floats) -> Table | None:
    """The table of the two ends with the middle put in, if they agree where they overlap."""
    start = _ENDS - _OVERLAP
    at = list(ends.lines).index(start + 1)
    after, hidden = at + _OVERLAP, len(middle) - _OVERLAP
    if not np.array_equal(middle[:_OVERLAP], ends.values[at:after]) or not np.all(np.abs(middle) < 1e100):
        return None
    return replace(
        ends,
        values=np.vstack([ends.values[:at], middle, ends.values[after:]]),
        lines=[
            *ends.lines[:at],
            *range(start + 1, start + len(middle) + 1),
            *(line + hidden for line in ends.lines[after:]),
        ],
        footer=[(line + hidden, words) for line, words in ends.footer],
    )
