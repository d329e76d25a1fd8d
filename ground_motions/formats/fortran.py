"""Design-wave files in Fortran fixed width, with the format in the header or given by the user."""

import re
from dataclasses import replace
from itertools import pairwise

from ground_motions import limits
from ground_motions.errors import RecordError
from ground_motions.formats.fields import FORTRAN, Layout, check_last_number, line_values
from ground_motions.formats.plain import table_records
from ground_motions.formats.source import NoRecord, Source
from ground_motions.formats.table import find_table
from ground_motions.record import Record
from ground_motions.text import Rows

TITLE = "fixed width"
# A bare (F2) or (I5) is more likely a remark than a format.
_FORMAT = re.compile(rf"\((?=[^)]*\.| *[0-9]+I) *{FORTRAN} *\)", re.IGNORECASE)


def detects(source: Source) -> bool:
    lines = source.head.split("\n")
    delimited = any(re.fullmatch(r"[-+.0-9eE ]+[,;][-+.,;0-9eE ]+", line) for line in lines[-4:])
    return any(map(_FORMAT.search, lines[:30])) and not delimited


def read(source: Source) -> list[Record]:
    lines = source.lines
    marked = [index for index, line in enumerate(lines) if "(" in line and _FORMAT.search(line[:500])]
    if not marked and not source.layout:
        raise RecordError("the header has no Fortran format. Give it, as --format 10F7.2.")
    # Components may follow one another, each under a header as long as the first.
    starts = [index - marked[0] for index in marked] or [0]
    records = []
    for start, stop in pairwise([*starts, len(lines)]):
        body = start + marked[0] + 1 if marked else 0
        stated = _FORMAT.search(lines[body - 1]) if marked else None
        written = source.layout or (stated[0] if stated else "")
        layout = Layout.parse(written)
        if layout is None:
            raise RecordError(f"the format {written} is not understood. Give one like --format 10F7.2.")
        if stated and Layout.parse(stated[0]) != layout:
            source.warn(f"the header gives the format {stated[0]}, but {written} is used as told.")
        limits.check_samples((stop - body - 60) * layout.repeat)
        header = [f"# {line}" for line in lines[start:body]]
        rows: Rows = (
            [[]] * start + [[line] for line in header] + [_row(line, layout) for line in lines[body:stop]]
        )
        try:
            table = find_table(rows)
        except NoRecord:
            raise RecordError(
                f"the lines do not fit the format {written}. Check the width of a number."
            ) from None
        top = [""] * start + lines[start : table.lines[0] + 8]
        records += table_records(replace(source, layout=written), replace(table, header=[]), top)
    check_last_number(lines, layout)
    return records


def _row(line: str, layout: Layout) -> list[str]:
    """A line's numbers as cells; or, if it has others, cells that show it as a title or as damaged data."""
    values = line_values(line, layout)
    if values is not None:
        return list(map(repr, values))
    if len(re.findall(r"[^-+.\s0-9eEdD*]", line)) > 3:
        return [line.strip()]
    fields = [(layout.field(written), written.strip()) for written in layout.slices(line)]
    return [f"{written}?" if value is None else repr(value) for value, written in fields]
