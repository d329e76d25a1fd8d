"""A report as text for a terminal or a pipe."""

import sys
from collections.abc import Iterator
from dataclasses import replace

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text as Styled

from simsys.language import Language, Text
from simsys.report.output import table_fit
from simsys.report.output.data_files import ASCII_SPELLINGS
from simsys.report.output.document import Report, Table
from simsys.report.output.printed import printed_tables
from simsys.report.output.sections import NO_ROWS, read

_MAX_ROWS = 64
_ENDS = 12
_NARROWEST = 40


def can_show(text: str) -> bool:
    """Whether standard output's encoding has these characters."""
    try:
        text.encode(sys.stdout.encoding or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


def _showable(text: str) -> str:
    if can_show(text):
        return text
    return "".join(
        letter if can_show(letter) else ASCII_SPELLINGS.get(letter, ascii(letter)[1:-1]) for letter in text
    )


def _paragraph(text: Text | str, lang: Language, width: int, style: str = "", bullet: str = "") -> Styled:
    lines = table_fit.wrap(_showable(read(text, lang)), width - len(bullet))
    return Styled(bullet + f"\n{' ' * len(bullet)}".join(lines), style)


def _style(column: table_fit.Column, row: int) -> str:
    return "bold red" if column.alarming[row] else "bold" if column.governing[row] else ""


def _grid(block: list[table_fit.Column], width: int) -> Grid:
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    widths = table_fit.widths(block, width)

    def fit(text: str, room: int, style: str = "") -> Styled:
        return Styled("\n".join(table_fit.wrap(text, room)), style)

    for column, room in zip(block, widths, strict=True):
        grid.add_column(
            fit(column.heading, room), justify="right" if column.numeric else "left", no_wrap=True
        )
    for row in range(len(block[0].cells)):
        grid.add_row(
            *(
                fit(column.cells[row], room, _style(column, row))
                for column, room in zip(block, widths, strict=True)
            )
        )
    return grid


def _table(table: Table, lang: Language, width: int) -> Iterator[Styled | Grid]:
    count = len(table.rows)
    yield _paragraph(table.title, lang, width, "bold")
    if count:
        columns = [
            replace(column, heading=_showable(column.heading), cells=[_showable(c) for c in column.cells])
            for column in table_fit.reader_columns(
                table, lang, table.printed, _ENDS if count > _MAX_ROWS else None
            )
        ]
        for index, block in enumerate(table_fit.split(columns, width)):
            if index:
                yield Styled()
            yield _grid(block, width)
    else:
        yield _paragraph(NO_ROWS, lang, width)
    if count > _MAX_ROWS:
        hint = Text(
            f"{2 * _ENDS} of {count:,} rows are shown. --json or --out DIR gives them all.",
            f"全 {count:,} 行のうち {2 * _ENDS} 行を表示。全データは --json または --out DIR で得られる。",
        )
        yield _paragraph(hint, lang, width, "dim")
    if table.note:
        yield _paragraph(table.note, lang, width, "dim")


def terminal_text(report: Report, lang: Language) -> str:
    """The title, the tables, and last the findings, where they stay on the screen."""
    width = max(Console().width, _NARROWEST)
    # Lines are broken before rich sees them. It gets room to spare, so that it never shortens a cell.
    console = Console(width=10_000, height=25, highlight=False)
    with console.capture() as capture:
        console.print(_paragraph(report.title, lang, width, "bold underline"))
        for table in printed_tables(report):
            console.print()
            for part in _table(table, lang, width):
                console.print(part)
        if report.findings:
            console.print()
        for finding in report.findings:
            console.print(_paragraph(finding, lang, width, bullet="* "))
    return "".join(f"{line.rstrip()}\n" for line in _showable(capture.get()).splitlines())
