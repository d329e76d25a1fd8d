"""Without times or a count, only its shape shows that a column holds more than one history."""

import re

import numpy as np

from ground_motions.errors import RecordError
from ground_motions.formats import wordings
from ground_motions.formats.table import Table

_MIN_SAMPLES = 100  # a shorter run of rows is no record of its own
_MAX_PARTS = 6  # more equal parts are the pages of a printout


def check_one_history(table: Table, names: list[str] | None) -> None:
    """Refuse rows that are several records one below another, or that include a row of peaks."""
    _refuse_labelled_groups(table, names or [])
    _refuse_equal_parts(table)
    _refuse_row_of_peaks(table)


def _refuse_labelled_groups(table: Table, names: list[str]) -> None:
    labels = table.labels
    for place, name in enumerate(names):
        if re.fullmatch(rf"(?i)ch\.?|{wordings.COMPONENT.pattern}", name) and len(names) > 1:
            numbers = np.unique(table.column(place))
            if 1 < len(numbers) < len(table.values) / _MIN_SAMPLES:
                labels = [f"{each:g}" for each in numbers]
    if labels:
        shown = ", ".join(label[:20] for label in labels[:6])
        raise RecordError(
            f"the rows have labels such as {shown}, as if one column held several records. Give each "
            "record a column of its own; or, if this is one record, delete the labels.",
            f"各行に {shown} などの区別があり、1 つの列に複数の記録があるとみられる。記録ごとに列を分けるか、"
            "1 つの記録であれば区別の列を削除すること。",
        )


def _refuse_equal_parts(table: Table) -> None:
    lines = np.array(table.lines)
    steps = np.diff(lines)
    starts = np.flatnonzero(steps > steps.min()) + 1 if steps.size else steps
    sizes = np.diff([0, *starts, len(lines)])
    if 1 < len(sizes) <= _MAX_PARTS and not np.ptp(sizes) and table.values[: sizes[0]].size >= _MIN_SAMPLES:
        line = lines[starts[0] - 1] + 1
        raise RecordError(
            f"the data fall into {len(sizes)} parts of equal length, the first ending above line {line}. "
            "If they are components, put each one's direction above it, as NS, EW or UD. If they are one "
            "record, delete the lines between them.",
            f"データが同じ長さの {len(sizes)} 個の部分に分かれている（最初の区切りは {line} 行目）。"
            "別々の成分であれば各部分の上に NS、EW、UD などの方向を書き、"
            "1 つの記録であれば間の行を削除すること。",
        )


def _refuse_row_of_peaks(table: Table) -> None:
    """Spreadsheets often have MAX() above or below each column."""
    if len(table.values) < _MIN_SAMPLES:
        return
    for end, values in ((0, table.values), (-1, table.values[::-1])):
        edge, rest = np.abs(values[0]), values[1:]
        repeats = (edge == np.abs(rest.max(axis=0))) | (edge == np.abs(rest.min(axis=0)))
        stands_alone = 5 * np.abs(rest[:5]).max(axis=0) < edge
        if (repeats & stands_alone & ((np.abs(rest) == edge).sum(axis=0) == 1)).all():
            raise RecordError(
                f"line {table.lines[end]} repeats the peak of each column, and seems to be no sample. "
                "Start it with #; or, if it is a sample, add a column of times.",
                f"{table.lines[end]} 行目は各列の最大値と同じで、データではないとみられる。"
                "行頭に # を付けるか、データであれば時刻の列を加えること。",
            )
