"""The report as one Excel workbook: numbers as numbers at full precision, and text as text."""

import math
import re
from collections.abc import Iterator, Sequence
from io import BytesIO
from itertools import accumulate
from typing import Any

import xlsxwriter
from rich.cells import cell_len

from simsys.language import Language, Text
from simsys.report.output import sections
from simsys.report.output.cells import Fixed, OneIn, number, reader_values, shared_decimals
from simsys.report.output.document import Block, Bullets, Chart, Facts, Heading, Report, Table
from simsys.report.output.glossary import ALARMING_WORDS, NAME_COLUMNS, heading
from simsys.report.output.table_fit import reader_rows

_MAX_CELLS = 300_000  # of one sheet; a larger table is for programs, which read its CSV
_MAX_COLUMN_WIDTH = 60  # characters, as are the next two
_COLUMN_WIDTH = 12
_PROSE_WIDTH = 110
_LINE_HEIGHT = 15  # points
_A4 = 9
_FRONT = Text("report", "概要")
_SHEETS = Text("Sheets", "シート一覧")
_HEADER = {"bold": True, "top": 1, "bottom": 1, "text_wrap": True, "bg_color": "#EAF2F8", "valign": "bottom"}
_PROSE = {"text_wrap": True, "valign": "top"}
_ALARM = {"bold": True, "font_color": "#B03A00"}
_GOVERNS = {"bold": True, "underline": 1, "bg_color": "#E4EFF7"}


class _Book:
    def __init__(self, book: Any, lang: Language) -> None:
        self.book, self.lang = book, lang
        self._formats: dict[tuple[object, ...], Any] = {}

    def format(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self.book.add_format(properties)
        return self._formats[key]

    def read(self, text: Text | str) -> str:
        return sections.published(text, self.lang)

    def add_sheet(self, title: Text | str) -> "_Sheet":
        """Named as nearly as Excel allows: 31 characters, no brackets, and unique in any case."""
        name = re.sub(r"[\[\]:*?/\\']", "_", self.read(title))[:31]
        if name.lower() in {sheet.name.lower() for sheet in self.book.worksheets()}:
            name = f"{name[:26]} ({len(self.book.worksheets())})"
        sheet = self.book.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return _Sheet(self, sheet)


class _Sheet:
    """Filled from the top down. Sentences are written last, once the columns have their widths."""

    def __init__(self, book: _Book, sheet: Any) -> None:
        self.book, self.sheet, self.row = book, sheet, 0
        self.widths: dict[int, int] = {}
        self._sentences: list[tuple[int, int, str]] = []  # row, first column, text

    def title(self, text: Text, size: int = 11) -> None:
        self.sheet.write_string(self.row, 0, self.book.read(text), self.book.format(bold=True, size=size))
        self.row += 1

    def sentence(self, text: Text | str, label: Text | str | None = None) -> None:
        if label is not None:
            self.sheet.write_string(self.row, 0, self.book.read(label), self.book.format(**_PROSE))
            self.widths[0] = max(self.widths.get(0, 0), min(cell_len(self.book.read(label)), 32))
        self._sentences.append((self.row, int(label is not None), self.book.read(text)))
        self.row += 1

    def table(self, table: Table, as_printed: bool) -> None:
        """The headings and the rows. Only `as_printed` does a drift angle become the n of 1/n."""
        rows, lang, top = reader_rows(table).head(_rows_kept(table)), self.book.lang, self.row
        lines = 1
        for column, (key, cells) in enumerate(rows.items()):
            name, values = str(key), reader_values(str(key), cells, lang)
            title, own = self.book.read(heading(name, table.headings)), table.formats.get(name)
            align = "left" if any(isinstance(each, str) for each in values) else "right"
            self.sheet.write_string(top, column, title, self.book.format(**_HEADER, align=align))
            width, decimals = max(_COLUMN_WIDTH - 2, min(cell_len(title), 16)), shared_decimals(values)
            for place, (content, cell) in enumerate(zip(values, cells.tolist(), strict=True)):
                is_word = name not in NAME_COLUMNS and isinstance(content, str)
                is_alarming = (place, name) in table.exceeding or (is_word and str(cell) in ALARMING_WORDS)
                marks = (_GOVERNS if (place, name) in table.governing else {}) | (
                    _ALARM if is_alarming else {}
                )
                at = top + 1 + place, column
                if isinstance(content, str) or (content is not None and math.isinf(content)):
                    text = content if isinstance(content, str) else number(content)
                    self.sheet.write_string(*at, text, self.book.format(**_PROSE, align=align, **marks))
                    width = max(width, min(cell_len(text), 28 if as_printed else _MAX_COLUMN_WIDTH))
                elif content is not None:
                    pattern = _pattern(content, decimals)
                    if as_printed and isinstance(own, Fixed | OneIn):
                        content, pattern = own.in_workbook(content)
                    style = self.book.format(num_format=pattern, valign="top", align=align, **marks)
                    self.sheet.write_number(*at, content, style)
            self.widths[column] = max(self.widths.get(column, 0), width)
            lines = max(lines, math.ceil(cell_len(title) / self.widths[column]))
        self.sheet.set_row(top, _LINE_HEIGHT * lines + 2)
        self.row += len(rows) + 1

    def block(self, block: Block) -> None:
        match block:
            case Table():
                self.title(block.title)
                self.table(block, as_printed=True)
                for text in _notes(block):
                    self.sentence(text)
            case Bullets():
                for each in block.texts:
                    self.sentence(each)
            case Facts():
                for label, content in block.entries:
                    self.sentence(content, label)
            case Heading():
                self.title(block.title)
            case Text():
                self.sentence(block)
            case Chart():
                return
        self.row += 1

    def finish(self) -> None:
        count = max(len(self.widths), _PROSE_WIDTH // _COLUMN_WIDTH + 1 if self._sentences else 0)
        widths = [self.widths.get(column, _COLUMN_WIDTH - 2) + 2 for column in range(count)]
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        last = max(2, sum(total < _PROSE_WIDTH for total in accumulate(widths[:-1])))
        style = self.book.format(**_PROSE)
        for row, first, text in self._sentences:
            # Excel does not fit a row to merged cells.
            room = 0.95 * sum(widths[first : last + 1])
            self.sheet.set_row(row, min(400, _LINE_HEIGHT * max(1, math.ceil(cell_len(text) / room)) + 2))
            self.sheet.merge_range(row, first, row, last, "", style)
            self.sheet.write_string(row, first, text, style)


def _pattern(quantity: float, decimals: int | None) -> str:
    """The decimals of its column, or its own where the column's sizes differ too much."""
    decimals = shared_decimals([quantity]) if decimals is None else decimals
    return "0.000E+00" if decimals is None else f"{0:.{decimals}f}"


def _rows_kept(table: Table) -> int:
    return min(len(table.rows), _MAX_CELLS // max(1, len(table.rows.columns)))


def _notes(table: Table) -> list[Text]:
    kept, total = _rows_kept(table), len(table.rows)
    cut = sections.abridged(table.name, kept, total) if kept < total else None
    return [text for text in (table.note, cut) if text]


def _reader_sheets(part: sections.Part) -> Iterator[tuple[Text, Sequence[Block]]]:
    """A sheet for the section, and one more from each of its headings on."""
    title, blocks = part.title, list[Block]()
    for block in (*part.blocks, None):
        if block is None or isinstance(block, Heading):
            if any(not isinstance(each, Chart) for each in blocks):
                yield title, blocks
            title, blocks = block.title if block else title, []
        else:
            blocks.append(block)


def _data_sheet(book: _Book, table: Table) -> str:
    sheet = book.add_sheet(Text(table.name, table.title.ja))
    sheet.table(table, as_printed=False)
    if _rows_kept(table) < len(table.rows):
        sheet.sheet.write_string(sheet.row + 1, 0, book.read(_notes(table)[-1]))
    sheet.sheet.freeze_panes(1, 0)
    sheet.sheet.repeat_rows(0)
    sheet.finish()
    return str(sheet.sheet.name)


def workbook_bytes(report: Report, lang: Language) -> bytes:
    """A first sheet with the sentences, a sheet for each section that has tables, and one for each table."""
    buffer, tables = BytesIO(), [*report.tables, *report.inputs]
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        book = _Book(workbook, lang)
        front = book.add_sheet(_FRONT)
        front.sheet.hide_gridlines(2)
        front.title(report.title, 14)
        front.row += 1
        names = {table.name for table in tables}
        for place, part in enumerate(sections.outline(report)):
            own = [
                b for b in part.blocks if not isinstance(b, Table) or b.name not in {*names, "data_tables"}
            ]
            if place and any(isinstance(block, Table) for block in own):
                for title, blocks in _reader_sheets(part._replace(blocks=own)):
                    # The English names of the data sheets are taken, in any case.
                    sheet = book.add_sheet(Text(f"{place + 1} {title.en}", f"{place + 1} {title.ja}"))
                    sheet.sheet.hide_gridlines(2)
                    sheet.title(title, 14)
                    sheet.row += 1
                    for block in blocks:
                        sheet.block(block)
                    sheet.finish()
            elif any(not isinstance(block, Chart | Heading) for block in own):
                front.title(part.title, 12)
                for block in own:
                    front.block(block)
        front.title(_SHEETS, 12)
        for table in tables:
            about = Text(table.title.en, f"{table.name}.csv")
            front.sentence(Text(". ", "　").join([about, *_notes(table)]), _data_sheet(book, table))
        front.row += 1
        front.sentence(sections.DISCLAIMER)
        front.finish()
    return buffer.getvalue()
