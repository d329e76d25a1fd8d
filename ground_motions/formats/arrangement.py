"""Whether the numbers on a line are one sample of several columns, or several samples of one series."""

import re
from dataclasses import replace

import numpy as np

from ground_motions.errors import RecordError
from ground_motions.formats.header import Header
from ground_motions.formats.headings import is_telling
from ground_motions.formats.source import Arrangement, NoRecord, Source
from ground_motions.formats.table import Table, unknown_layout
from ground_motions.formats.times import is_counter, looks_like_time
from ground_motions.language import option
from ground_motions.orientation import code_in
from ground_motions.record import Floats

_MAX_UNNAMED = 3  # more columns with no time and no names are as likely to be one series
_MIN_ROWS = 8  # for the values to show anything


def flow(values: Floats) -> Arrangement | None:
    """Which way the motion is continuous, if that is clear: neighbours in time differ least."""
    if len(values) < _MIN_ROWS or values.shape[1] < 2:
        return None
    down = np.abs(np.diff(values, axis=0)).mean()
    along, onto_next_line = (
        np.abs(np.diff(values, axis=1)).mean(),
        np.abs(values[1:, 0] - values[:-1, -1]).mean(),
    )
    if max(along, onto_next_line) < 0.75 * down:
        return "rows"
    return "columns" if down < 0.6 * max(along, onto_next_line) else None


def interleaving(series: Floats) -> int:
    """How many components take turns in what was read as one series: 2 or 3 if that is clear, or else 1."""
    if len(series) < 20 * _MIN_ROWS:
        return 1
    steps = {lag: np.abs(series[lag:] - series[:-lag]).mean() for lag in (1, 2, 3)}
    return next((lag for lag in (2, 3) if steps[lag] < 0.5 * steps[1]), 1)


def as_series(
    source: Source, table: Table, names: list[str] | None, header: Header, is_formatted: bool
) -> Table | None:
    """The table with one sample to a row, if it has several to a line; otherwise None."""
    values, width = table.values, len(table.columns)
    if source.columns:
        return _as_told(source, table)
    if source.arrangement == "columns" or width == 1 or table.clock is not None:
        return None
    if np.isnan(values).any():
        if not names:
            short = np.isnan(values).any(axis=1)
            line = table.lines[int(short.argmax())]
            if short.sum() > _MIN_ROWS:
                raise unknown_layout(
                    line - 1, " ".join(f"{each:g}" for each in values[short][0] if not np.isnan(each))
                )
            raise RecordError(
                f"line {line} has fewer values than those above it. Mend it, or head each column.",
                f"{line} 行目は上の行より値が少ない。直すか、各列に見出しを付けること。",
            )
        return None
    if 1 < (stride := _stride(np.append(values, table.tail))) < width:
        return _unwrapped(table, stride)
    # A line of one series may begin with its time or its number, and end with its number.
    first = int(looks_like_time(values[:, 0]) and (len(values) >= _MIN_ROWS or width <= _MAX_UNNAMED + 1))
    last = width - int(width - first > 2 and len(values) >= _MIN_ROWS and is_counter(values[:, -1]))
    if last - first > 1 and (
        source.arrangement or _is_one_series(source, table, slice(first, last), names, header, is_formatted)
    ):
        return _joined(table, first, last)
    if len(values) < min(width, _MIN_ROWS):
        raise NoRecord(
            f"there are only {len(values)} rows of {width} numbers, as in a spectrum or a table on its side. "
            "A record runs down the rows.",
            f"{width} 個の数値が {len(values)} 行あるだけで、スペクトルか横向きの表とみられる。"
            "地震動は縦に並べること。",
        )
    return None


def _is_one_series(
    source: Source, table: Table, part: slice, names: list[str] | None, header: Header, is_formatted: bool
) -> bool:
    values = table.values[:, part]
    rows, width = values.shape
    size, shown = values.size + len(table.tail[part]), flow(values)
    few = width <= _MAX_UNNAMED
    if names and all(map(is_telling, names[part])):
        directions = set(filter(None, map(code_in, names[part])))
        return shown == "rows" and len(directions) < 2 and not any("(" in name for name in names)
    if (
        rows in header.counts
        or (few and shown == "columns")
        or (rows < min(width, _MIN_ROWS) and not header.text.strip() and not is_formatted)
    ):
        return False
    if any(0 <= size - count < width for count in header.counts) or re.search(
        rf"(?<![0-9.]){size}(?![0-9.])", header.text
    ):
        return True
    if part.start:
        return shown == "rows"
    if shown == "rows" and (is_formatted or table.tail or header.text.strip()):
        return True
    if not few and shown != "columns" and (table.tail or is_formatted):
        return True
    if shown != "rows" and (names or (few and (table.tail or not is_formatted))):
        return False
    if header.counts and not few and shown != "columns":
        return True  # the count then shows the cut
    flags = option("format", "rows"), option("format", "columns")
    raise RecordError(
        f"there are {width} numbers to a line, and no time or headings. Give {flags[0]} if they are one "
        "record "
        f"read across the lines, or {flags[1]} if each column is a record; or name them with "
        f"{option('columns')}.",
        f"1 行に {width} 個の数値があり、時刻も見出しもない。行をまたいで続く 1 波なら {flags[0]}、"
        f"各列が 1 波なら {flags[1]} を指定するか、{option('columns')} で列を指定すること。",
    )


def _as_told(source: Source, table: Table) -> Table | None:
    """The user names the numbers of one sample, of which a line may hold several."""
    width, stride = len(table.columns), len(source.columns)
    if stride == width:
        return None
    if width > stride > 1 and interleaving(np.append(table.values, table.tail)) == stride:
        return _unwrapped(table, stride)
    if width % stride == 0 and not np.isnan(table.values).any():
        timed = looks_like_time(table.values[:, 0]) and _stride(np.append(table.values, table.tail)) != stride
        if not timed and flow(table.values[:, stride - 1 :: stride]) != "columns":
            return _unwrapped(table, stride)
    raise RecordError(
        f"{option('columns')} names {stride} column(s), but there are {width} columns of numbers. "
        "Name each, with time for times and - for one to leave out.",
        f"{option('columns')} は {stride} 列分であるが、数値の列は {width} 列ある。"
        "時刻の列は time、使わない列は - として、すべての列を指定すること。",
    )


def _stride(values: Floats) -> int:
    """How many numbers make one sample, where a time comes before each; otherwise 1."""
    for stride in range(2, 9):
        times = values[::stride]
        if len(times) > _MIN_ROWS and looks_like_time(times) and (np.diff(times) > 0).mean() > 0.9:
            return 1 if looks_like_time(values) else stride
    return 1


def _unwrapped(table: Table, stride: int) -> Table:
    values = np.append(table.values, table.tail)
    whole = len(values) // stride * stride
    lines = np.append(
        np.repeat(table.lines, len(table.columns)), np.full(len(table.tail), table.lines[-1] + 1)
    )
    return replace(
        table,
        values=values[:whole].reshape(-1, stride),
        lines=lines[:whole:stride].tolist(),
        columns=tuple(range(stride)),
        tail=values[whole:].tolist(),
    )


def _joined(table: Table, first: int, last: int) -> Table:
    """One series from the columns `first` to `last`, with its times if each line begins with one."""
    values, tail = table.values, list(table.tail)
    numbers = [
        place
        for place in (0, values.shape[1] - 1)
        if not first <= place < last and is_counter(values[:, place])
    ]
    for place in numbers:
        check_numbering(values[:, place], table)
    if last < values.shape[1] and tail and tail[-1] == 2 * values[-1, -1] - values[-2, -1]:
        tail.pop()
    inner = replace(table, values=values[:, first:last], columns=table.columns[first:last], tail=tail[first:])
    series = _unwrapped(inner, 1)
    if not first or 0 in numbers:
        return series
    starts, per_line = np.append(values[:, 0], tail[:1]), last - first
    times = starts[:, None] + np.arange(per_line) * np.median(np.diff(starts)) / per_line
    both = np.column_stack([times.ravel()[: len(series.values)], series.values])
    return replace(series, values=both, columns=(0, 1))


def check_numbering(numbers: Floats, table: Table) -> None:
    if np.ptp(rises := np.diff(numbers)):
        line = table.lines[int((rises != np.median(rises)).argmax()) + 1]
        raise RecordError(
            f"line {line}: the numbering of the rows skips or repeats. Mend the gap.",
            f"{line} 行目：行の番号が飛んでいるか重複している。欠落を直すこと。",
        )
