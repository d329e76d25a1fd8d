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
from ground_motions.formats.header import Header
from ground_motions.formats.headings import is_heading
from ground_motions.formats.source import NoRecord, Source
from ground_motions.formats.times import CLOCK
from ground_motions.language import option
from ground_motions.record import Floats
from ground_motions.text import Rows

Shape = tuple[int, ...]  # which cells of a row are numbers

_NO_VALUE = re.compile(
    r"(?i)#(?:N/A|VALUE!|DIV/0!|REF!|NUM!|SPILL!|CALC!|NAME\?|NULL!)|#{5,12}|\*{4,12}|n/?a|null|none|-?nan"
    r"|=(?=.*\w)[^=\s].*"  # a formula that was never calculated
)
_NEGATIVE = re.compile(r"\(([0-9]*\.[0-9]+|[0-9]+)\)|[▲△] ?([0-9.]+)|([0-9.]+)-")  # as spreadsheets show them
_SPOILT = re.compile(r"[^0-9]{0,10}[0-9]*\.[0-9]+[^0-9]{0,10}")
_MAX_FAULTS = 5  # more odd rows than this are a layout of their own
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
    labels: Sequence[str] = ()  # the different words in a column of text before the samples

    def column(self, place: int) -> Floats:
        values = self.values[:, place]
        return values[~np.isnan(values)]

    def refuse_tail(self) -> None:
        if self.tail:
            raise RecordError(
                f"the row after line {self.lines[-1]} has {len(self.tail)} of {len(self.columns)} values. "
                "The file is cut short: get it again, or delete that row.",
                f"{self.lines[-1]} 行目の次の行には {len(self.columns)} 個のうち {len(self.tail)} "
                "個の値しかない。ファイルが途切れているので、入手し直すか、その行を削除すること。",
            )

    def warn_of_blanks(self, source: Source) -> None:
        """With no times to check against, a row without data may be a lost sample."""
        steps = np.diff(self.lines)
        if steps.size and steps.max() > steps.min():
            line = self.lines[int((steps > steps.min()).argmax())] + 1
            source.warn(
                f"line {line} holds no data and was passed over. Check that no sample is missing there.",
                f"{line} 行目にはデータがなく、読み飛ばした。値が欠けていないか確かめること。",
            )


def find_table(rows: Rows) -> Table:
    content = [index for index, row in enumerate(rows) if row and not _is_comment(row[0])]
    limits.check_samples(len(content) - 1000)
    columns, model = _shape([rows[index] for index in content[:: max(1, len(content) // 200)]])
    data, odd = _parse(rows, content, columns, len(model))
    first = _first_row(rows, list(data), odd, columns, len(model))
    data = {index: values for index, values in data.items() if index >= first}
    last, headings = next(reversed(data)), [row for row in rows[:first] if row][-1:]
    # Printouts repeat their headings.
    if strays := [index for index in odd if first < index < last and [rows[index]] != headings]:
        line = " ".join(rows[strays[0]])
        is_text = len(re.findall(r"[^\W\d]{3,}", line)) > 1
        raise (
            unknown_layout(strays[0], line)
            if is_text or len(strays) > _MAX_FAULTS
            else _damage(rows, strays[0], columns)
        )
    usable = (np.abs(list(data.values())) < 1e100).all(axis=1)
    if not usable.all():
        raise _damage(rows, list(data)[int(usable.argmin())], columns)
    shorter, footer = _ending(rows, [index for index in odd if index > last], columns)
    tail = _tail(rows, shorter, columns)
    data |= {} if tail else shorter
    if len(data) == 1 and not tail:
        raise NoRecord(
            "there is only one row of numbers, and a record runs down the rows. Check the file.",
            "数値が 1 行しかない。地震動は行方向（縦）に並べること。",
        )
    lines = [index + 1 for index in data]
    place = next((place for place, cell in enumerate(model) if CLOCK.fullmatch(cell)), None)
    clock = None if place is None else ["".join(rows[at][place : place + 1]) for at in data]
    labels = () if clock else _labels([rows[at] for at in data], columns)
    values = np.array(list(data.values()))
    return Table(rows[:first], columns, values, lines, len(model), clock, tail, footer, labels)


def _labels(data: Rows, columns: Shape) -> list[str]:
    """Words that sort the rows into groups. Notes leave most rows empty, and serial marks never repeat."""
    for place in sorted(set(range(columns[-1])) - set(columns)):
        counts = Counter("".join(row[place : place + 1]) for row in data)
        are_words = all(re.match(r"[^\W\d]", label) for label in counts)
        if are_words and len(counts) > 1 and min(counts.values()) > _HEADER_ROWS:
            return list(counts)
    return []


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
            f"there are more columns than the limit of {limits.MAX_COLUMNS}. Put the samples down the rows.",
            f"列数が上限の {limits.MAX_COLUMNS} を超える。データは縦に並べること。",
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
        "no table of numbers is found, or its layout is not known. If the numbers run together, "
        f"give their format, as {option('format', '10F7.2')}.",
        "数値の表が見つからないか、未対応の書式である。数値が詰めて書かれている場合は "
        f"{option('format', '10F7.2')} のように書式を指定すること。",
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
        raise unknown_layout(bare[0], " ".join(rows[bare[0]]))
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
    line = " ".join(row)
    is_statement = (
        re.search(r"[^\W\d]{2}.*(?:[:=]| [^\W\d])|[^\W\d]{2}.*[0-9] ?[^\W\d]", line) and 0 not in numeric
    )
    if is_statement or len(row) > width + 1 or Header(line).states_sizes:
        return False
    if width == 1:
        signed = re.search(r"(?:^| )-[0-9]*\.[0-9]", line)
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


def unknown_layout(index: int, line: str) -> RecordError:
    return RecordError(
        f"the layout of this file is not known: line {index + 1} reads {excerpt(line)}, unlike the rows "
        "of data. "
        "Save the samples as a table, with a heading for each column.",
        f"このファイルの書式には対応していない（{index + 1} 行目の {excerpt(line)} が他の行と異なる）。"
        "各列に見出しを付けた表として保存すること。",
    )


def _damage(rows: Rows, index: int, columns: Shape) -> RecordError:
    wanted = "one number" if len(columns) == 1 else f"{len(columns)} numbers"
    shown = excerpt(" | ".join(rows[index][:12]).lstrip("| "))
    return RecordError(
        f"line {index + 1} should hold {wanted} like the other rows, but reads "
        f"{shown}. Mend it, or start it with # if it is a comment.",
        f"{index + 1} 行目は他の行と同じく {len(columns)} 個の数値のはずであるが、{shown} とある。"
        "直すか、注釈なら行頭に # を付けること。",
    )
