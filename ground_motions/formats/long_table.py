"""A table in lines of text. The even middle of a long one goes to numpy, which is many times faster."""

from dataclasses import replace

import numpy as np

from ground_motions import limits, text
from ground_motions.errors import RecordError
from ground_motions.formats.table import Table, find_table
from ground_motions.formats.times import CLOCK

_ENDS = 400  # lines at each end that are read cell by cell
_OVERLAP = 100  # of those, read both ways


def read_table(lines: list[str]) -> Table:
    if len(lines) > limits.MAX_SAMPLES:
        limits.check_samples(len(lines) - lines.count("") - _ENDS)
    table = _by_its_ends(lines) if len(lines) > 3 * _ENDS else None
    return table or find_table(text.split_rows(lines))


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
    if (
        values.shape != (len(middle), len(ends.columns))
        or not np.array_equal(values[:_OVERLAP], ends.values[at : at + _OVERLAP])
        or not np.all(np.abs(values) < 1e100)
        or (separator != " " and len({line.count(separator) for line in middle}) > 1)
    ):
        return None
    after, hidden = at + _OVERLAP, stop - _ENDS
    clock = ends.clock
    if clock is not None:
        place = next(place for place, cell in enumerate([*rows[start], "0:00"]) if CLOCK.fullmatch(cell))
        if separator == " " or place == len(rows[start]):
            return None
        clock = [*clock[:at], *(line.split(separator)[place].strip(' "') for line in middle), *clock[after:]]
    return replace(
        ends,
        values=np.vstack([ends.values[:at], values, ends.values[after:]]),
        lines=[
            *ends.lines[:at],
            *range(start + 1, stop + 1),
            *(line + hidden for line in ends.lines[after:]),
        ],
        clock=clock,
        footer=[(line + hidden, words) for line, words in ends.footer],
    )
