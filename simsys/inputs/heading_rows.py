"""Finds the rows that head a table, and joins them into one heading for each column."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from simsys.errors import InputError
from simsys.inputs.cell_values import is_blank, is_numeric
from simsys.inputs.directions import axes_in_title, lone_axis
from simsys.inputs.grid import Grid
from simsys.inputs.heading_units import is_unit, squash, stated_units
from simsys.inputs.headings import UNUSED, Column, UnitError
from simsys.inputs.storey_labels import parse_label
from simsys.language import Text

Matcher = Callable[[str], Column]
MAX_HEADING_ROWS = 6
_WIDE_GROUP = 3  # columns

NOTE = re.compile(r"[(\[【]?(?:※|注|備考|凡例|\*|・|notes?\b|remarks?\b|n\.?b\.?\s)", re.I)
_ASIDE = re.compile(
    r"[(\[【]?(?:単位|units?)(?![a-z])(?:[\s:は]|[)\]】]?$)|\d{4}[-/.年]\d|[令平][和成]", re.I
)
_REMARKS = {"no", "note", "notes", "remark", "remarks", "comment", "comments", "memo"}
_REMARKS |= {"備考", "メモ", "番号", "摘要", "注記", "備考欄"}
# Words over a group of columns that do not change what the columns below them mean.
_PLAIN_GROUP = re.compile(
    r"(?:復元力|特性|骨格|曲線|スケルトン|カーブ|諸元|建物|振動|解析|モデル|せん断|ばね|バネ|層|質点系?|共通|入力|"
    r"データ|トリリニア|バイリニア|折れ?点|剛性|耐力|変位|変形|荷重|断面|寸法|配筋|材料|位置|正加力|一般|の|"
    r"skeleton|backbone|curve|hysteresis|properties|building|model|shear|springs?|store?y|common|input|data|"
    r"trilinear|bilinear|stiffness|strength|section|size|reinforcement|materials?|general|position)+"
)


class _Part(NamedTuple):
    text: str
    width: int = 1  # how many columns it stands over
    carried: bool = False  # from a cell to the left, which may have been merged before the file was a CSV


@dataclass(frozen=True)
class Heading:
    """What stands over one column: either a known `column`, or a `fault`."""

    text: str
    column: Column | None = None
    fault: InputError | None = None
    dropped: tuple[str, ...] = ()  # words above it that were not understood
    reading: Text | None = None  # a warning that says how it is read, where offices differ

    @property
    def is_known(self) -> bool:
        return self.column is not None or isinstance(self.fault, UnitError)


class HeadingReader:
    """Reads the headings of one kind of table."""

    def __init__(self, match: Matcher) -> None:
        self._match = match
        self._seen: dict[str, Heading] = {}

    def heading(self, text: str) -> Heading:
        if text not in self._seen:
            try:
                self._seen[text] = Heading(text, self._match(text))
            except InputError as error:
                self._seen[text] = Heading(text, fault=error)
        return self._seen[text]

    def n_known(self, grid: Grid, row: int) -> int:
        cells = {cell for cell in grid.rows[row] if any(letter.isalpha() for letter in cell)}
        return sum(self.heading(cell).is_known for cell in cells if not _is_remark(cell))

    def block(self, grid: Grid, run: Sequence[int], least: int) -> list[int]:
        """The rows that head a table, in a run of rows of text. One must have `least` known headings."""
        scores = {row: self.n_known(grid, row) for row in run}
        if not scores or max(scores.values()) < least:
            return []
        rows = [max(reversed(run), key=scores.__getitem__)]
        left = min(grid.filled(rows[0]))
        for row in run[run.index(rows[0]) + 1 :]:
            cells = grid.filled(row)
            alone = len(cells) == 1 and (min(cells) <= left or lone_axis(cells[min(cells)]))
            if len(rows) == MAX_HEADING_ROWS or NOTE.match(cells[min(cells)]):
                break
            if alone and grid.origin(row, min(cells))[0] == row:
                break
            rows.append(row)
        while len(rows) < MAX_HEADING_ROWS and rows[0] - 1 in run and self._heads(grid, rows[0] - 1, rows):
            rows.insert(0, rows[0] - 1)
        return rows

    def _heads(self, grid: Grid, row: int, below: Sequence[int]) -> bool:
        """Whether a row belongs to the headings below it, and is no title."""
        cells = {at: cell for at, cell in grid.filled(row).items() if not _ASIDE.match(cell)}
        if not cells or NOTE.match(cells[min(cells)]):
            return False
        if any(grid.origin(row, at) == grid.origin(row + 1, at) for at in cells):
            return True
        first = cells[min(cells)]
        if len(cells) == 1 and axes_in_title(first):
            return False
        if min(cells) > min(min(grid.filled(each)) for each in below):
            return True
        sides = {axis for cell in cells.values() if len(axes := axes_in_title(cell)) == 1 for axis in axes}
        leads = self.heading(first).is_known or _is_remark(first) or _is_group(first) or parse_label(first)
        return len(cells) > 1 and bool(len(sides) == 2 or leads or self.n_known(grid, row) > 1)

    def headings(self, grid: Grid, rows: Sequence[int], titles: Sequence[str]) -> dict[int, Heading]:
        """By column. A note such as `単位：kN, cm` among the titles serves headings without a unit."""
        asides = [cell for row in rows for cell in grid.rows[row] if _ASIDE.match(cell)]
        units = stated_units(" ".join(each for each in (*titles, *asides) if any(stated_units(each))))
        return {at: self._resolved(parts, units) for at, parts in _paths(grid, rows).items()}

    def _resolved(self, parts: list[_Part], units: list[list[str]]) -> Heading:
        if len(parts) > 1 and is_unit(parts[-1].text) and parts[-1].text[0] not in "([":
            parts = [*parts[:-1], _Part(f"({parts[-1].text})")]
        whole = self._with_unit(" ".join(part.text for part in parts), units)
        named = [at for at, part in enumerate(parts) if not is_unit(part.text)] or [0]
        commented = any(_is_commented(part.text) and not part.carried for part in parts)
        if commented or (not whole.column and _is_remark(parts[named[-1]].text)):
            return Heading(whole.text, UNUSED)
        tried = [whole]
        for count in range(1, len(named)):
            for left_out in combinations(named[:-1], count) if not tried[-1].column else ():
                tried.append(self._without(parts, left_out, units))
                if tried[-1].column:
                    break
        best = max(tried, key=lambda each: (each.column is not None, each.is_known))
        return replace(best, text=whole.text)

    def _without(self, parts: list[_Part], left_out: Sequence[int], units: list[list[str]]) -> Heading:
        """The heading without some words of the rows above it. Their directions stay."""
        words, dropped = [], []
        for at, part in enumerate(parts):
            if at not in left_out:
                words.append(part.text)
            elif axes := axes_in_title(part.text):
                words += [f"{axis}方向" for axis in axes]
            elif not _is_group(part.text) and not (part.carried and self.heading(part.text).is_known):
                # Over one or two columns, a word such as 等価 or 第1折点 tells which quantity they hold.
                if part.width < _WIDE_GROUP or self.heading(part.text).is_known:
                    return Heading("")
                dropped.append(part.text)
        return replace(self._with_unit(" ".join(words), units), dropped=tuple(dropped))

    def _with_unit(self, text: str, units: list[list[str]]) -> Heading:
        heading = self.heading(text)
        for choices in units if isinstance(heading.fault, UnitError) else ():
            fitting = {found.column for unit in choices if (found := self.heading(f"{text} ({unit})")).column}
            if fitting:
                return Heading(text, fitting.pop()) if len(fitting) == 1 else heading
        return heading


def _is_commented(heading: str) -> bool:
    return heading.startswith("#") and not is_numeric(heading)  # #REF! is a heading that failed


def _is_remark(heading: str) -> bool:
    return _is_commented(heading) or squash(heading) in _REMARKS


def _is_group(heading: str) -> bool:
    return bool(lone_axis(heading) or _PLAIN_GROUP.fullmatch(squash(heading)[:60]))


def _paths(grid: Grid, rows: Sequence[int]) -> dict[int, list[_Part]]:
    """The words over each column, from the top down."""

    def own(row: int, at: int) -> str:
        cell = grid.cell(row, at)
        continued = row != rows[0] and grid.origin(row, at)[0] != row
        return "" if is_blank(cell) or continued or _ASIDE.match(cell) else cell

    def has_name_below(row: int, at: int) -> bool:
        return any(own(each, at) and not is_unit(own(each, at)) for each in rows if each > row)

    paths: dict[int, list[_Part]] = {}
    starts: set[int] = set()  # columns at which a group of a higher row starts
    for row in rows:
        group = ""
        for at in range(max(len(grid.rows[each]) for each in rows)):
            if cell := own(row, at):
                paths.setdefault(at, []).append(_Part(cell))
                merged = (row, at) in grid.merged
                group = cell if not merged and has_name_below(row, at) else ""
                starts |= {at} if grid.origin(row, at)[1] == at else set()
            elif group and at not in starts and has_name_below(row, at):
                paths.setdefault(at, []).append(_Part(group, carried=True))
            else:
                group = ""
    widths = Counter(part.text for parts in paths.values() for part in parts)
    return {at: [part._replace(width=widths[part.text]) for part in paths[at]] for at in sorted(paths)}


def column_place(heading: Heading) -> Text:
    return Text(f"column '{heading.text}'", f"列 '{heading.text}'")
