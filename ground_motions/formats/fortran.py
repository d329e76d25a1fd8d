"""Files in Fortran fixed width, with the format in the header or given by the user."""

import math
import re
from collections import Counter
from functools import partial

import numpy as np

from ground_motions import limits, text
from ground_motions.errors import RecordError
from ground_motions.formats.blocks import read_blocks
from ground_motions.formats.columns import table_records
from ground_motions.formats.fields import check_last_number, excerpt
from ground_motions.formats.fortran_format import Card, Layout, statement_in
from ground_motions.formats.header import Header
from ground_motions.formats.source import Source
from ground_motions.formats.table import Table
from ground_motions.formats.times import looks_like_time
from ground_motions.language import Text, option
from ground_motions.record import Record

TITLE = "fixed width"
_MAX_HEADER_LINES = 200
_DELIMITED = re.compile(r'[-+.0-9eE ":/]+[,;\t][-+.,;0-9eE \t"]+')


def detects(source: Source) -> bool:
    """A file with a format, unless it was saved again with separators and its numbers mean what they show."""
    lines = source.head.split("\n")
    stated = _statement(lines[:_MAX_HEADER_LINES])
    if stated is None or source.data.startswith(b"PK"):
        return False
    layout, data = Layout.parse(stated[1]), [line for line in lines[-4:] if _DELIMITED.fullmatch(line)]
    if not data or layout is None:
        return not data or "P" in stated[1].upper()
    implied = layout.fields[0].decimals and not re.search(
        r"\.|[0-9],[0-9]+[;\t ]", " ".join(lines[-20:]) + " "
    )
    return layout.is_scaled or bool(implied)


def _statement(lines: list[str]) -> tuple[int, str] | None:
    """The last format among the lines, and its line's index."""
    found = [
        (index, statement_in(line))
        for index, line in enumerate(lines)
        if re.search(r"(?i)[a-df-z(]|E\d+\.", line)
    ]
    return next(((index, written) for index, written in found[::-1] if written), None)


def read(source: Source) -> list[Record]:
    return read_blocks(source, partial(_block, source))


def _block(source: Source, start: int, stop: int, shared: str) -> list[Record]:
    lines = source.lines
    own = _statement(lines[start : min(stop, start + _MAX_HEADER_LINES)])
    stated = own or _statement(shared.split("\n"))
    written = source.fortran or (stated[1] if stated else "")
    layout, example = Layout.parse(written), option("format", "10F7.2")
    if layout is None:
        raise RecordError(
            f"the format {written} is not understood. Give one for a single line, as {example}."
            if written
            else f"the header has no Fortran format. Give it, as {example}.",
            f"Fortran の書式f' {written} を解釈できない' if written else 'がヘッダーにない'。{example} "
            "のように 1 行分の書式を指定すること。",
        )
    if stated and Layout.parse(stated[1]) != layout:
        source.warn(
            f"the header gives the format {stated[1]}, but {written} is used as told.",
            f"ヘッダーの書式は {stated[1]} であるが、指定どおり {written} を用いる。",
        )
    body = start + own[0] + 1 if own else start
    limits.check_samples(stop - body - _MAX_HEADER_LINES)
    deck = _Deck(source, written, layout, start, range(body, stop))
    table = deck.table()
    if stop == len(lines):
        check_last_number(lines, layout)
    top = [""] * start + lines[start : table.lines[0] + 8]
    return table_records(source, table, top, shared=shared, notes=deck.notes, is_formatted=True)


class _Deck:
    """The lines below a format statement."""

    def __init__(self, source: Source, written: str, layout: Layout, start: int, body: range) -> None:
        self.source, self.written, self.start, self.body = source, written, start, body
        self.notes = [Text(f"format {written}", f"書式 {written}")]
        self.fields = len(layout.fields)
        middle = body[len(body) // 3 :][:60]
        runs_on = _are_samples([card.rest for index in middle if (card := layout.card(source.lines[index]))])
        layout = layout.widened if runs_on else layout
        self.cards: dict[int, Card | None] = {
            index: layout.card(line) for index in body if (line := source.lines[index]).strip()
        }

    def table(self) -> Table:
        lines = self.source.lines
        widths = Counter(len(card.values) for card in self.cards.values() if card and card.values)
        if 2 * widths.total() < len(self.cards) - min(_MAX_HEADER_LINES, len(self.cards) // 2) or not widths:
            raise self._misfit(
                next((index for index, card in reversed(self.cards.items()) if not card), self.body.start - 1)
            )
        width = max(widths, key=lambda each: (widths[each], each))
        limits.check_samples(widths.total() * width / 4)
        first = self._first_line(width)
        last = max(index for index, card in self.cards.items() if card and card.values)
        header = Header("\n".join(lines[self.start : first]))
        data = self._data(first, last)
        self._check_width(width, sum(len(card.values) for card in data.values()), header)
        self._note_labels(data)
        rows = self._with_blanks({index: card.values for index, card in data.items()}, width, header)
        tail = rows.pop(last) if len(rows[last]) < width else []
        footer = [(index + 1, lines[index].strip()) for index in self.cards if index > last]
        for line, words in footer:
            if re.match(r"[-+]?\.?[0-9]|\*{4}", words):
                raise self._misfit(line - 1)
        above: text.Rows = [[]] * self.start + [line.split() for line in lines[self.start : first]]
        numbers = [index + 1 for index in rows]
        return Table(
            above, tuple(range(width)), np.array(list(rows.values())), numbers, width, None, tail, footer
        )

    def _first_line(self, width: int) -> int:
        """The first full line that no heading follows. Among numbers with points, whole ones are a count."""
        lines, early = self.source.lines, list(self.cards)[:_MAX_HEADER_LINES]
        pointed = "." in lines[list(self.cards)[len(self.cards) // 2]]
        full = [
            index
            for index in early
            if (card := self.cards[index])
            and len(card.values) == width
            and (not pointed or lines[index].count(".") >= width - sum(map(math.isnan, card.values)))
        ]
        if not full:
            raise self._misfit(early[-1])
        first = full[0]
        for index in early:
            if first < index < full[:5][-1] and self.cards[index] is None and _is_text(lines[index]):
                first = next(each for each in full if each > index)
        above = [index for index in early if index < first]
        if (
            above
            and not _is_text(line := lines[above[-1]])
            and len(line.rstrip()) > 0.7 * len(lines[first].rstrip())
            and width > 1
            and line.count(".") > width / 2
        ):
            raise self._misfit(above[-1])
        return first

    def _data(self, first: int, last: int) -> dict[int, Card]:
        lines = self.source.lines
        headings = {
            line.strip() for line in lines[self.start : first] if _is_text(line)
        }  # printouts repeat them
        data = {}
        for index, card in self.cards.items():
            if first <= index <= last:
                if card is not None:
                    data[index] = card
                elif not (lines[index].strip() in headings or lines[index].startswith(text.COMMENT_MARKS)):
                    raise self._misfit(index)
        return data

    def _check_width(self, width: int, size: int, header: Header) -> None:
        """A format of one field describes a number, and not a line."""
        confirmed = any(0 <= size - count < width for count in header.counts) or re.search(
            rf"\b{size}\b", header.text
        )
        if width == self.fields or self.fields == 1 or confirmed:
            return
        if width > self.fields:
            flag = option("format", "10F7.2")
            raise RecordError(
                f"the lines hold {width} numbers, but the format {self.written} reads {self.fields}. "
                f"Give the format that fits them, as {flag}.",
                f"1 行に {width} 個の数値があるが、書式 {self.written} は {self.fields} 個である。{flag} "
                "のように正しい書式を指定すること。",
            )
        self.source.warn(
            f"the format {self.written} has {self.fields} fields, but the lines hold {width} numbers. No "
            "zeros were added.",
            f"書式 {self.written} は {self.fields} 個であるが、1 行の数値は {width} 個である。0 "
            "は補っていない。",
        )

    def _note_labels(self, data: dict[int, Card]) -> None:
        labels = {index: card.rest for index, card in data.items() if card.rest}
        if not labels:
            return
        index, label = next(iter(labels.items()))
        if 2 * len(labels) < len(data) and text.number(label.split()[0]) is not None:
            raise self._misfit(index)
        self.notes.append(
            Text(
                f"left out what stands outside the format's fields, as {excerpt(label)} on line {index + 1}",
                f"書式の欄の外（{index + 1} 行目の {excerpt(label)} など）は除外",
            )
        )
        numbers = [
            int(found[0]) for each in labels.values() if (found := re.search(r"(?<![.0-9])[0-9]{1,9}$", each))
        ]
        rises = np.diff(numbers)
        if (
            len(numbers) == len(labels) > 2
            and np.median(rises) > 0
            and (skips := (rises != np.median(rises)) & (rises > -8)).any()
        ):
            line = list(labels)[int(skips.argmax()) + 1] + 1
            self.source.warn(
                f"line {line}: the card numbers skip or repeat. Check that no line is lost.",
                f"{line} 行目：カード番号が飛んでいるか重複している。行が欠けていないか確かめること。",
            )

    def _with_blanks(
        self, rows: dict[int, list[float]], width: int, header: Header
    ) -> dict[int, list[float]]:
        """Fortran reads blank fields and lines as zeros, unless those lines only space the others out."""
        first, last = min(rows), max(rows)
        blank = [index for index in range(first, last) if index not in self.cards]
        size = sum(map(len, rows.values()))
        spacing = (
            len(blank) > 0.9 * len(rows) - 1
            or len(blank) + len(rows) <= last - first  # beside page headings
            or bool(
                {size, len(rows)} & {*header.counts, *map(int, re.findall(r"\b[0-9]{2,9}\b", header.text))}
            )
            or looks_like_time(np.array([row[0] for row in rows.values() if row]))
        )
        if blank and not spacing:
            rows = dict(sorted((rows | {index: [] for index in blank}).items()))
        filled = []
        for index, row in rows.items():
            if len(row) > width:
                raise self._misfit(index)
            if (len(row) < width and index < last) or math.isnan(sum(row)):
                rows[index] = [0.0 if math.isnan(each) else each for each in row] + [0.0] * (
                    width - len(row)
                ) * (index < last)
                filled.append(index + 1)
        if filled:
            self.source.warn(
                f"blank fields on {len(filled)} line(s), from line {filled[0]}, were read as zeros, as "
                "Fortran reads them.",
                f"{filled[0]} 行目など {len(filled)} 行の空欄は、Fortran と同じく 0 として読んだ。",
            )
        return rows

    def _misfit(self, index: int) -> RecordError:
        shown = excerpt(self.source.lines[index])
        return RecordError(
            f"line {index + 1} does not fit the format {self.written}: it reads {shown}. "
            f"Check the line, or give the right format with {option('format')}.",
            f"{index + 1} 行目の {shown} は書式 {self.written} に合わない。その行を確かめるか、"
            f"{option('format')} で正しい書式を指定すること。",
        )


def _is_text(line: str) -> bool:
    return len(re.findall(r"[^-+.\s0-9eEdD*]", line)) > 2 or not re.search("[0-9]", line)


def _are_samples(rests: list[str]) -> bool:
    """Whether what follows the format's fields is more of the motion. Card numbers and times rise or stay."""
    found = [re.match(text.NUMBER, rest) for rest in rests]
    numbers = [text.number(each[0]) for each in found if each]
    if 2 * len(numbers) <= len(rests) or any(map(_is_text, filter(None, rests))):
        return False
    is_still = len(set(numbers)) == 1
    return all("." in rest for rest in rests if rest) if is_still else not looks_like_time(np.array(numbers))
