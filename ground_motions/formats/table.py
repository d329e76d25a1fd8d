"""Finding the block of numbers among titles, headings, comments and footers."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ground_motions import limits, text
from ground_motions.errors import RecordError
from ground_motions.formats.fields import excerpt
from ground_motions.formats.headings import Sizes, is_heading, stated_sizes
from ground_motions.formats.source import NoRecord, Source
from ground_motions.formats.times import CLOCK
from ground_motions.record import Floats
from ground_motions.text import Rows

Shape = tuple[int, ...]  # which cells of a row are numbers

_NO_VALUE = re.compile(
    r"(?i)#(?:N/A|VALUE!|DIV/0!|REF!|NUM!|SPILL!|CALC!|NAME\?|NULL!)|#{5,12}|\*{4,12}|n/?a|null|none|-?nan"
    r"|=(?=.*\w)[^=\s].*"  # a formula that was never calculated
)
_NEGATIVE = re.compile(r"\(([0-9]*\.[0-9]+|[0-9]+)\)|[▲△] ?([0-9.]+)|([0-9.]+)-")  # as spreadsheets show them
_SPOILT = re.compile(r"[^0-9]{0,10}[0-9]*\.[0-9]+[^0-9]{0,10}")
_HEADER_ROWS = 8  # of bare numbers, such as a count and a step


@dataclass(frozen=True)
class Table:
    header: Rows  # every row above the data
    columns: Shape
    values: Floats  # rows x columns; NaN below the end of a shorter column
    lines: Sequence[int]  # each row's line, from 1
    width: int  # cells in a row, text included
    clock: Sequence[str] | None  # the cells of a column that shows the time of day
    tail: Sequence[float]  # a last, shorter row
    footer: Sequence[tuple[int, str]]

    def column(self, place: int) -> Floats:
        values = self.values[:, place]
        return values[~np.isnan(values)]

    def refuse_tail(self) -> None:
        if self.tail:
            raise RecordError(
                f"the row after line {self.lines[-1]} has {len(self.tail)} of {len(self.columns)} values. "
                "The file is cut short: get it again, or delete that row."
            )

    def warn_of_blanks(self, source: Source) -> None:
        """With no times to check against, a row without data may be a lost sample."""
        steps = np.diff(self.lines)
        if steps.size and steps.max() > steps.min():
            line = self.lines[int((steps > steps.min()).argmax())] + 1
            source.warn(
                f"line {line} holds no data and was passed over. Check that no sample is missing there."
            )


def find_table(rows: Rows) -> Table:
    content = [index for index, row in enumerate(rows) if row and not _is_comment(row[0])]
    limits.check_samples(len(content) - 1000)
    columns, model = _shape([rows[index] for index in content[:: max(1, len(content) // 200)]])
    data, odd = _parse(rows, content, columns, len(model))
    first = _first_row(rows, list(data), odd, columns, len(model))
    data = {index: values for index, values in data.items() if index >= first}
    last, headings = next(reversed(data)), [row for row in rows[:first] if row][-1:]
    for index in odd:
        if first < index < last and [rows[index]] != headings:  # printouts repeat their headings
            raise _damage(rows, index, columns)
    usable = (np.abs(list(data.values())) < 1e100).all(axis=1)
    if not usable.all():
        raise _damage(rows, list(data)[int(usable.argmin())], columns)
    shorter, footer = _ending(rows, [index for index in odd if index > last], columns)
    tail = _tail(rows, shorter, columns)
    data |= {} if tail else shorter
    if len(data) == 1 and not tail:
        raise NoRecord("there is only one row of numbers, and a record runs down the rows. Check the file.")
    lines = [index + 1 for index in data]
    place = next((place for place, cell in enumerate(model) if CLOCK.fullmatch(cell)), None)
    clock = None if place is None else ["".join(rows[at][place : place + 1]) for at in data]
    return Table(rows[:first], columns, np.array(list(data.values())), lines, len(model), clock, tail, footer)


def _is_comment(cell: str) -> bool:
    return cell.startswith(text.COMMENT_MARKS) and not (_NO_VALUE.fullmatch(cell) and cell.strip("#"))


def _number(cell: str) -> float | None:
    negative = _NEGATIVE.fullmatch(cell)
    return text.number("-" + "".join(negative.groups("")) if negative else cell)


def _numeric(row: list[str], spoilt: bool = False) -> Shape:
    """Which cells are numbers; with `spoilt`, also those that hold a number and a little more."""
    places = []
    for place, cell in enumerate(row):
        if _is_comment(cell):
            break
        if _number(cell) is not None or (spoilt and _SPOILT.fullmatch(cell)):
            places.append(place)
    return tuple(places)


def _shape(sample: Rows) -> tuple[Shape, list[str]]:
    """Which cells of a full row are numbers, and one such row."""
    if any(len(row) > limits.MAX_COLUMNS for row in sample):
        raise RecordError(
            f"there are more columns than the limit of {limits.MAX_COLUMNS}. Put the samples down the rows."
        )
    shaped = [(shape, row) for row in sample if (shape := _numeric(row, spoilt=True))]
    votes = Counter(shape for shape, _ in shaped[len(shaped) // 3 :])  # titles stand at the top
    if votes:
        usual = max(votes, key=lambda shape: (votes[shape], len(shape)))
        counts = Counter(shape for shape, _ in shaped)
        fuller = [
            shape for shape, count in counts.items() if count > _HEADER_ROWS and set(shape) > set(usual)
        ]
        columns = max(fuller, key=len, default=usual)
        model = min((row for shape, row in shaped if shape == columns), key=len)
        others = [
            cell for place, cell in enumerate(model) if place not in columns and not CLOCK.fullmatch(cell)
        ]
        words = sum(bool(re.search(r"[^\W\d]", cell)) for cell in others)
        if words <= len(columns) and (len(sample) < 12 or 5 * votes[usual] >= len(sample) * 2 / 3):
            return columns, model
    raise _no_table()


def _no_table() -> NoRecord:
    return NoRecord(
        "no table of numbers is found. If they run together, give their format, as --format 10F7.2."
    )


def _parse(
    rows: Rows, content: list[int], columns: Shape, width: int
) -> tuple[dict[int, list[float]], list[int]]:
    """The values of each row that has the usual shape, and the indices of the others."""
    data: dict[int, list[float]] = {}
    odd = []
    for index in content:
        row = rows[index]
        try:
            if len(row) == width and "_" not in "".join(cells := [row[place] for place in columns]):
                data[index] = list(map(float, cells))
                continue
        except ValueError:
            pass
        if _numeric(row) == columns and (data or len(row) <= width or not _is_title(row, width)):
            data[index] = [_number(row[place]) or 0.0 for place in columns]
        else:
            odd.append(index)
    return data, odd


def _is_title(row: list[str], width: int) -> bool:
    """Words may follow a row of data as a note. On top they make a title, as '1940 El Centro' or '0.02 s'."""
    return not _is_comment(row[width]) and (width == 1 or (row[0].isdecimal() and len(row[0]) > 1))


def _first_row(rows: Rows, full: list[int], odd: list[int], columns: Shape, width: int) -> int:
    if not full:
        spoilt = [index for index in odd if _numeric(rows[index], spoilt=True) == columns]
        raise _damage(rows, spoilt[0], columns) if len(spoilt) > _HEADER_ROWS else _no_table()
    first, early = full[0], full[: _HEADER_ROWS + 1]
    # Rows of the usual shape belong to the header if a heading follows them.
    for index in odd:
        if first < index < early[-1] and _is_heading(rows[index]) and rows[index] not in rows[:first]:
            first = next(each for each in early if each > index)
    above = [index for index in odd if index < first]
    bare = [index for index in above if len(_numeric(rows[index])) == sum(map(bool, rows[index]))]
    if len(bare) > _HEADER_ROWS:
        raise _damage(rows, bare[0], columns)
    under_heading = any(_is_heading(rows[index]) and len(rows[index]) == width for index in above[-2:-1])
    if above and _is_damaged(rows[above[-1]], columns, width, under_heading):
        raise _damage(rows, above[-1], columns)
    return first


def _is_heading(row: list[str]) -> bool:
    return is_heading(" ".join(row))


def _is_damaged(row: list[str], columns: Shape, width: int, under_heading: bool) -> bool:
    """Whether the row just above the data is more like their first row than like a heading."""
    numeric, cells = _numeric(row), [row[place] for place in columns if place < len(row)]
    failed = [bool(_NO_VALUE.fullmatch(cell) and cell.strip("#*")) for cell in cells]
    if any(failed) and (numeric or all(failed)):
        return True
    if stated_sizes(" ".join(row)) != Sizes() or len(row) > width + 1:
        return False
    if width == 1:
        signed = re.search(r"(?:^| )-[0-9]*\.[0-9]", " ".join(row))
        return bool(signed or re.fullmatch(r"[0-9]*\.[0-9]+[^\ss]{1,4}", row[0]))
    if not numeric or (cells and cells[0].isdecimal() and float(cells[0]) > 1):
        return False
    if columns[0] in numeric:
        return under_heading or 2 * len(numeric) >= len(columns) == len(cells) or _number(cells[0]) == 0
    unnamed = not cells or not cells[0] or re.search(r"(?:^| )[-+]?[0-9.]+$", cells[0])
    counted = cells[1:] == [str(each) for each in range(len(cells) - 1)]  # pandas heads columns 0, 1, 2
    return not counted and bool(under_heading or unnamed)


def _ending(
    rows: Rows, after: list[int], columns: Shape
) -> tuple[dict[int, list[float]], list[tuple[int, str]]]:
    """Below the last full row: rows in which some columns have ended, and then any lines of text."""
    shorter: dict[int, list[float]] = {}
    footer: list[tuple[int, str]] = []
    running = set(columns)
    for index in after:
        row, numeric = rows[index], _numeric(rows[index])
        filled = tuple(place for place in columns if place < len(row) and row[place])
        if numeric and numeric == filled and running.issuperset(numeric) and not footer:
            running = set(numeric)
            shorter[index] = [
                _number(row[place]) or 0.0 if place in running else math.nan for place in columns
            ]
        elif (
            (numeric and not any(row[: numeric[0]]))
            or re.match(r"[-+]?\.?[0-9]|[-+.]$", row[0])
            or _NO_VALUE.fullmatch(next(filter(None, row), ""))
        ):
            raise _damage(rows, index, columns)
        else:
            footer.append((index + 1, " ".join(row)))
    return shorter, footer


def _tail(rows: Rows, shorter: dict[int, list[float]], columns: Shape) -> list[float]:
    """One short row alone is the end of a series written across the rows, or else a cut."""
    if len(shorter) != 1:
        return []
    ((index, values),) = shorter.items()
    tail = [value for value in values if not math.isnan(value)]
    if tail != values[: len(tail)]:
        raise _damage(rows, index, columns)
    return tail


def _damage(rows: Rows, index: int, columns: Shape) -> RecordError:
    wanted = "one number" if len(columns) == 1 else f"{len(columns)} numbers"
    shown = excerpt(" | ".join(rows[index][:12]).lstrip("| "))
    return RecordError(
        f"line {index + 1} should hold {wanted} like the other rows, but reads "
        f"{shown}. Mend it, or start it with # if it is a comment."
    )
