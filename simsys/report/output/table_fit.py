"""Fits a table to a width, for the terminal and the printed page alike. A number is never cut or wrapped."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd
from rich.cells import cell_len, chop_cells

from simsys.language import Language, say
from simsys.report.output.cells import printable, reader_texts, reader_values
from simsys.report.output.document import Table
from simsys.report.output.glossary import ALARMING_WORDS, NAME_COLUMNS, heading

GAP = 2  # between columns
ELLIPSIS = "…"
_SHORT_TEXT = 22  # text up to this width stays on one line

# Lines break at spaces and around Japanese characters, but not inside brackets or before punctuation.
_WIDE = "\u3000-\u9fff\uff00-\uffef"
_PIECE = re.compile(rf"[（「]*(?:[^\s{_WIDE}]+|\S)[、。，）」：ー]*\s*")

# Columns that tell rows apart, and so are repeated when a table is split.
_KEYS = NAME_COLUMNS | {"direction", "storey", "level", "mode", "period_s", "route", "rule", "step", "check"}
_LABELS = ("storey_label", "storeys_label")


@dataclass(frozen=True)
class Column:
    """One column as readers see it."""

    name: str
    heading: str
    cells: list[str]
    alarming: list[bool]
    numeric: bool
    governing: list[bool]

    @cached_property
    def cell_width(self) -> int:
        return max((cell_len(line) for cell in self.cells for line in cell.splitlines()), default=0)

    @cached_property
    def is_prose(self) -> bool:
        return not self.numeric and self.cell_width > _SHORT_TEXT

    @cached_property
    def full_width(self) -> int:
        return max(self.cell_width, cell_len(self.heading))

    @cached_property
    def least_width(self) -> int:
        """The width below which the column would break a word or grow hard to read."""
        body = _SHORT_TEXT if self.is_prose else self.cell_width
        if self.is_prose:
            body = max(body, min(36, max(_longest_piece(cell) for cell in self.cells)))
        words = max((min(cell_len(each), 18) for each in self.heading.split()), default=1)
        return max(body, words, _longest_piece(self.heading), cell_len(self.heading) // 3 + 1)


def _longest_piece(text: str) -> int:
    return max((cell_len(piece.rstrip()) for piece in _PIECE.findall(text)), default=0)


def wrap(text: str, width: int) -> list[str]:
    """Lines of at most `width` terminal cells. Only a word that is longer than a line gets broken."""
    lines: list[str] = []
    for paragraph in text.splitlines():
        line = ""
        for piece in _PIECE.findall(paragraph):
            if line and cell_len(line + piece.rstrip()) > width:
                lines.append(line.rstrip())
                line = ""
            if cell_len(piece.rstrip()) > width:
                *full, piece = chop_cells(piece.rstrip(), width)
                lines.extend(full)
                piece += " "
            line += piece
        lines.append(line.rstrip())
    return lines or [""]


def reader_rows(table: Table) -> pd.DataFrame:
    """The rows, with the user's label of each storey in the place of its number."""
    labels = {name: name.removesuffix("_label") for name in table.rows if str(name).endswith(_LABELS)}
    if not labels:
        return table.rows
    return table.rows.assign(**{own: table.rows[name] for name, own in labels.items()}).drop(
        columns=[*labels]
    )


def reader_columns(
    table: Table, lang: Language, names: Sequence[str] | None = None, ends: int | None = None
) -> list[Column]:
    """The named columns, or all. With `ends`, only so many rows from each end, around a row of dots."""
    rows, places = reader_rows(table), list(range(len(table.rows)))
    if ends is not None:
        places = places[:ends] + places[-ends:]
        rows = rows.iloc[places]
    columns = []
    for name in rows.columns if names is None else names:
        values = reader_values(name, rows[name], lang)
        cells = reader_texts(values)
        if write := table.formats.get(name):
            cells = [
                write(v) if isinstance(v, float) else cell for v, cell in zip(values, cells, strict=True)
            ]
        alarming = [
            (name not in NAME_COLUMNS and str(cell) in ALARMING_WORDS) or (place, name) in table.exceeding
            for place, cell in zip(places, rows[name].tolist(), strict=True)
        ]
        governing = [(place, name) in table.governing for place in places]
        if ends is not None:
            cells.insert(ends, ELLIPSIS)
            alarming.insert(ends, False)
            governing.insert(ends, False)
        title = printable(say(heading(str(name), table.headings), lang))
        numeric = not any(isinstance(each, str) for each in values)
        columns.append(Column(name, title, cells, alarming, numeric, governing))
    return columns


def span(columns: Sequence[Column]) -> int:
    return sum(column.least_width for column in columns) + GAP * (len(columns) - 1)


def split(columns: Sequence[Column], width: int) -> list[list[Column]]:
    """Blocks of columns that each fit in `width`. Every block starts with the columns that name the rows."""
    if span(columns) <= width:
        return [list(columns)]
    keys = list(columns[:1])
    for column in columns[1:-1]:
        rows = list(zip(*(key.cells for key in keys), strict=True))
        if len(set(rows)) == len(rows) and column.name not in ("storey", "direction"):
            break
        if span([*keys, column]) > 0.6 * width or (column.numeric and column.name not in _KEYS and keys[2:]):
            break
        keys.append(column)

    def fill(limit: int) -> list[list[Column]]:
        blocks = [list(keys)]
        for column in columns[len(keys) :]:
            if len(blocks[-1]) > len(keys) and span([*blocks[-1], column]) > limit:
                blocks.append(list(keys))
            blocks[-1].append(column)
        return blocks

    # The narrowest limit that needs no more blocks shares the columns out evenly.
    count = len(fill(width))
    return next(blocks for limit in range(width // 2, width + 1) if len(blocks := fill(limit)) <= count)


def widths(block: Sequence[Column], width: int) -> list[int]:
    """A width for each column: what is spare goes to prose first, and then to headings."""
    chosen = [column.least_width for column in block]
    spare = width - span(block)
    for prose in (True, False):
        while spare > 0:
            wanting = [
                index
                for index, column in enumerate(block)
                if column.is_prose == prose and chosen[index] < column.full_width
            ]
            if not prose:  # a heading gains nothing from part of what it lacks
                wanting = [index for index in wanting if block[index].full_width - chosen[index] <= spare]
                wanting.sort(key=lambda index: block[index].full_width - chosen[index])
            if not wanting:
                break
            for index in wanting[: spare if prose else 1]:
                chosen[index] += 1
                spare -= 1
    return chosen
