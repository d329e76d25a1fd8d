"""Finding the block of numbers among titles, headings, comments and footers."""

import datetime
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ground_motions import limits
from ground_motions.errors import RecordError
from ground_motions.formats.fields import excerpt
from ground_motions.formats.headings import is_heading
from ground_motions.formats.source import NoRecord, Source
from ground_motions.record import Floats
from ground_motions.text import COMMENT_MARKS, Rows, number

_CLOCK = re.compile(
    r"(?:(\d{4})[-/](\d\d?)[-/](\d\d?)[ T])?(?:(\d\d?):)?(\d\d?):(\d\d(?:[.,]\d+)?)(?:Z|[-+][\d:]+)?"
)
_NO_VALUE = re.compile(r"(?i)#(?:N/A|VALUE!|DIV/0!|REF!|NUM!|NAME\?|NULL!)|#{5,12}|\*{4,12}|n/?a|null|none")
_HEADER_ROWS = 8  # of bare numbers, such as a count and a step


@dataclass(frozen=True)
class Table:
    header: Rows  # every row above the data
    columns: tuple[int, ...]  # which cells hold the numbers
    values: Floats  # rows x columns
    lines: Sequence[int]  # each row's line, from 1
    width: int  # cells in a row, text included
    clock: Floats | None  # seconds, where a column shows the time of day
    tail: Sequence[float]  # a last, shorter row
    footer: Sequence[tuple[int, str]]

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
    columns, model = _shape([rows[index] for index in content[:: max(1, len(content) // 200)]])
    limits.check_samples(len(content) - 1000)
    data, odd = _parse(rows, content, columns, len(model))
    first = _first_row(rows, data, odd, columns, len(model))
    data = {index: values for index, values in data.items() if index >= first}
    last = next(reversed(data))
    for index in odd:
        if first < index < last:
            raise _damage(rows, index, columns)
    tail, footer = _ending(rows, [index for index in odd if index > last], columns)
    values, lines = np.array(list(data.values())), [index + 1 for index in data]
    usable = (np.abs(values) < 1e100).all(axis=1)
    if not usable.all():
        raise _damage(rows, lines[int(usable.argmin())] - 1, columns)
    return Table(rows[:first], columns, values, lines, len(model), _clock(rows, lines, model), tail, footer)


def _is_comment(cell: str) -> bool:
    return cell.startswith(COMMENT_MARKS) and not (_NO_VALUE.fullmatch(cell) and cell.strip("#"))


def _numeric(row: list[str]) -> tuple[int, ...]:
    places = []
    for place, cell in enumerate(row):
        if _is_comment(cell):
            break
        if number(cell) is not None:
            places.append(place)
    return tuple(places)


def _shape(sample: Rows) -> tuple[tuple[int, ...], list[str]]:
    """Which cells of a usual row are numbers, and one such row."""
    if any(len(row) > limits.MAX_COLUMNS for row in sample[len(sample) // 2 :][:-1]):
        raise RecordError(
            f"there are more columns than the limit of {limits.MAX_COLUMNS}. Put time down the rows."
        )
    shaped = [(shape, row) for row in sample if (shape := _numeric(row))]
    shaped = shaped[len(shaped) // 3 :]  # titles stand at the top
    votes = Counter(shape for shape, _ in shaped)
    if votes:
        columns = max(votes, key=lambda shape: (votes[shape], len(shape)))
        model = min((row for shape, row in shaped if shape == columns), key=len)
        words = sum(bool(re.search(r"[^\W\d]", cell)) and not _CLOCK.fullmatch(cell) for cell in model)
        words -= sum(bool(re.search("[eEdD]", model[place])) for place in columns)
        if words <= len(columns) and (len(sample) < 12 or 5 * votes[columns] >= len(sample)):
            return columns, model
    raise NoRecord(
        "no table of numbers is found. If the numbers run together, give their format, as --format 10F7.2."
    )


def _parse(
    rows: Rows, content: list[int], columns: tuple[int, ...], width: int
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
        if _numeric(row) == columns and not _is_title(row, width):
            data[index] = [number(row[place]) or 0.0 for place in columns]
        else:
            odd.append(index)
    return data, odd


def _is_title(row: list[str], width: int) -> bool:
    """Words may follow a row of data as a note, but with a bare year in front they are a title."""
    return len(row) > width and row[0].isdecimal() and len(row[0]) > 1 and not _is_comment(row[width])


def _first_row(
    rows: Rows, data: dict[int, list[float]], odd: list[int], columns: tuple[int, ...], width: int
) -> int:
    if not data:
        raise NoRecord("no table of numbers is found. Check the file.")
    indices = list(data)
    first, early = indices[0], indices[: _HEADER_ROWS + 1]
    # Rows of the usual shape belong to the header if a heading follows them.
    for index in odd:
        if first < index < early[-1] and is_heading(" ".join(rows[index])):
            first = next(each for each in early if each > index)
    above = [index for index in odd if index < first]
    if above and _is_damaged(rows[above[-1]], columns, width):
        raise _damage(rows, above[-1], columns)
    return first


def _is_damaged(row: list[str], columns: tuple[int, ...], width: int) -> bool:
    """Whether the row just above the data is more like their first row than like a heading."""
    numeric, cells = _numeric(row), [row[place] for place in columns if place < len(row)]
    if any(_NO_VALUE.fullmatch(cell) and cell.strip("#*") for cell in cells) and (numeric or width == 1):
        return True
    if width == 1:
        return len(row) == 1 and bool(re.fullmatch(r"[-+]?[0-9]*\.[0-9]+[^\ss]{1,4}", row[0]))
    if columns[0] not in numeric or (row[columns[0]].isdecimal() and float(row[columns[0]]) > 1):
        return False
    return (len(row) == width and 2 * len(numeric) >= len(columns)) or number(row[columns[0]]) == 0


def _ending(
    rows: Rows, after: list[int], columns: tuple[int, ...]
) -> tuple[list[float], list[tuple[int, str]]]:
    tail: list[float] = []
    footer = []
    for index in after:
        row, numeric = rows[index], _numeric(rows[index])
        if (
            index == after[0]
            and numeric
            and numeric == columns[: len(numeric)]
            and len(row) == numeric[-1] + 1
        ):
            tail = [number(row[place]) or 0.0 for place in numeric]
        elif (
            re.match(r"[-+]?\.?[0-9]|[-+.]$", row[0])
            or _NO_VALUE.fullmatch(row[0])
            or (numeric and not any(row[: numeric[0]]))
        ):
            raise _damage(rows, index, columns)
        else:
            footer.append((index + 1, " ".join(row)))
    return tail, footer


def _damage(rows: Rows, index: int, columns: tuple[int, ...]) -> RecordError:
    wanted = "one number" if len(columns) == 1 else f"{len(columns)} numbers"
    return RecordError(
        f"line {index + 1} should hold {wanted} like the other rows, but reads {excerpt(' | '.join(rows[index][:12]))}. "
        "Mend it, or start it with # if it is a comment."
    )


def _clock(rows: Rows, lines: list[int], model: list[str]) -> Floats | None:
    place = next((place for place, cell in enumerate(model) if _CLOCK.fullmatch(cell)), None)
    if place is None:
        return None
    wholes, parts = [], []
    for line in lines:
        match = _CLOCK.fullmatch("".join(rows[line - 1][place : place + 1]))
        try:
            if not match:
                raise ValueError
            day = datetime.date(*map(int, match.groups()[:3])).toordinal() if match[1] else 0
        except ValueError:
            raise RecordError(f"line {line} has no valid time in column {place + 1}. Mend it.") from None
        wholes.append(86400 * day + 3600 * int(match[4] or 0) + 60 * int(match[5]))
        parts.append(float(match[6].replace(",", ".")))
    seconds = np.array(wholes) - wholes[0] + np.array(parts)
    past_midnight = np.append(0, np.cumsum(np.diff(seconds) < -86000))
    return seconds + 86400 * past_midnight
