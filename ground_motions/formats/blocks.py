"""Files in which tables follow one another, each under its own header: components, or other quantities."""

import re
from collections.abc import Callable
from itertools import pairwise

from ground_motions.formats import headings
from ground_motions.formats.fortran_format import statement_in
from ground_motions.formats.header import Header
from ground_motions.formats.source import NoRecord, Source
from ground_motions.orientation import code_in
from ground_motions.record import Record
from ground_motions.text import NUMBER

# Reads the lines from a start to a stop, given the header that the tables share.
BlockReader = Callable[[int, int, str], list[Record]]

_TEXT = re.compile(r'[^-+.,;:0-9eEdDT\s|/"*()▲△].*')  # the last four mark negative numbers
_MIN_DATA_LINES = 5  # fewer lines of numbers between lines of text belong to a header
_MAX_TEXT_LINES = 5000  # with more, the rows of data hold text themselves


def read_blocks(source: Source, read: BlockReader) -> list[Record]:
    """The records of every table. One of velocity or displacement is left out, with a warning."""
    headers = _headers(source)
    if len(headers) < 2:
        return read(0, len(source.lines), "")
    shared = "\n".join(source.lines[slice(*headers[0])])
    records, refusals = [], {}
    for start, stop in pairwise([0, *(start for start, _ in headers[1:]), len(source.lines)]):
        try:
            records += read(start, stop, shared if start else "")
        except NoRecord as refusal:
            refusals[start + 1] = refusal
    if not records:
        raise next(iter(refusals.values()))
    if refusals:
        lines = ", ".join(map(str, refusals))
        source.warn(
            f"left out what starts at line {lines}, which is not acceleration.",
            f"{lines} 行目から始まる部分は加速度ではないため除いた。",
        )
    return records


def _headers(source: Source) -> list[tuple[int, int]]:
    """Where each header starts and stops."""
    lines = source.lines
    runs: list[tuple[int, int]] = []
    index = position = 0
    for count, match in enumerate(_TEXT.finditer(source.text)):
        if count > _MAX_TEXT_LINES:
            return []
        index, position = index + source.text.count("\n", position, match.start()), match.start()
        if _is_annotated_row(lines, index):
            continue
        if runs and not _holds_data(lines, runs[-1][1], index):
            runs[-1] = runs[-1][0], index + 1
        else:
            runs.append((index, index + 1))
    if runs and not _holds_data(lines, runs[-1][1], len(lines)):
        runs.pop()  # a footer
    if runs and _holds_data(lines, 0, runs[0][0]):
        runs.insert(0, (0, 0))
    texts = [Header("\n".join(line[:500] for line in lines[start:stop][:200])) for start, stop in runs]
    return runs[:1] + [
        run for run, header in zip(runs[1:], texts[1:], strict=True) if _opens_table(header, texts[0])
    ]


def _is_annotated_row(lines: list[str], index: int) -> bool:
    """Whether a line starts with numbers like those above and below it, so that its text is a note."""
    shapes = {
        tuple("." in each for each in re.findall(NUMBER, _TEXT.sub("", line[:500])))
        for line in lines[max(0, index - 1) : index + 2]
    }
    return len(shapes) == 1 and any(shapes.pop())


def _holds_data(lines: list[str], start: int, stop: int) -> bool:
    numeric = (index for index in range(start, stop) if re.search("[0-9]", lines[index]))
    return len(list(zip(range(_MIN_DATA_LINES), numeric, strict=False))) == _MIN_DATA_LINES


def _opens_table(header: Header, first: Header) -> bool:
    """Whether text among the numbers is a new header, rather than a remark or a repeated page heading."""
    if (
        header.counts
        or any(map(statement_in, header.text.split("\n")))
        or (header.steps and header.text not in first.text)
    ):
        return True
    if header.text in first.text:
        return False
    one, other = (each.component or code_in(each.text.split("\n")[-1]) for each in (header, first))
    quantity = headings.kind(header.text)
    return bool(one and other and one != other) or (
        quantity in ("acceleration", "velocity", "displacement")
        and not re.search(r"(?i)peak|max|最大|page", header.text)
    )
