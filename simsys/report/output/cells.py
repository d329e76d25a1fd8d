"""Cells as programs get them (JSON, CSV) and as readers get them (terminal, page, workbook)."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from simsys.language import Language, Text, say
from simsys.report.output.glossary import NAME_COLUMNS, word
from simsys.report.output.member_names import member_name

Value = str | bool | int | float | None

MISSING = "–"
_SIGNIFICANT = 4
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
_PATH_START = re.compile(r"(?<![\w./\\:)\]%²³])(?:/|~/|\.\.?[/\\]|[A-Za-z]:[/\\]|\\\\)", re.ASCII)
_SEPARATOR = re.compile(r"[/\\]")
_FILE_COLUMNS = ("source", "file")


def _is_folder(text: str) -> bool:
    return os.path.isdir(os.path.expanduser(text))  # noqa: PTH111, PTH112 (pathlib raises on any odd text)


def without_folders(text: str) -> str:
    """The text with each path cut down to its last name. A path is known by its folder being there."""
    if not _SEPARATOR.search(text):
        return text
    start = 0
    while found := _PATH_START.search(text, start):
        start, end = found.start(), None
        for separator in _SEPARATOR.finditer(text, found.end()):
            if not _is_folder(text[start : separator.end()]):
                break
            end = separator.end()
        text, start = (text[:start] + text[end:], start) if end else (text, found.end())
    return text


def file_name(text: str) -> str:
    """Of a cell that holds a path, or else a credit."""
    if not _SEPARATOR.search(text):
        return text
    is_path = _PATH_START.match(text) or _is_folder(_SEPARATOR.split(text)[0] or "?")
    return _SEPARATOR.split(text)[-1] if is_path else without_folders(text)


def printable(text: str) -> str:
    """The text without control characters, or the bytes of a file name that no encoding explains."""
    return _UNPRINTABLE.sub("?", text)


def value(cell: Any, lang: Language = "en") -> Value:
    """A cell as a plain Python value, and None where it is missing."""
    if isinstance(cell, np.generic | np.ndarray):
        cell = cell.tolist()
    if isinstance(cell, float):
        return None if math.isnan(cell) else cell
    if isinstance(cell, int):
        return cell
    if isinstance(cell, list | tuple):
        return ", ".join(str(value(part, lang)) for part in cell)
    if cell is None or cell is pd.NA or cell is pd.NaT:
        return None
    return printable(say(cell, lang) if isinstance(cell, Text) else str(cell))


def reader_values(column: str, cells: pd.Series, lang: Language) -> list[Value]:
    """A column for readers: numbers stay numbers, and fixed words are put in their language."""

    def translate(cell: Any) -> Value:
        content = value(cell, lang)
        if isinstance(content, bool):
            content = "yes" if content else "no"
        elif isinstance(content, str):
            content = file_name(content) if column in _FILE_COLUMNS else without_folders(content)
            if column in NAME_COLUMNS:
                return say(member_name(content), lang) if column in ("member", "spring") else content
        return say(word(content), lang) if isinstance(content, str) else content

    return [translate(cell) for cell in cells.tolist()]


def shared_decimals(values: Sequence[Value]) -> int | None:
    """Decimals that suit all the numbers of a column, or None if their sizes differ too much.

    The largest gets four significant digits and the smallest at least three. Exact values may take fewer.
    """
    sizes = [abs(each) for each in values if isinstance(each, int | float) and each and math.isfinite(each)]
    if not sizes:
        return 0
    largest, smallest = (math.floor(math.log10(size)) for size in (max(sizes), min(sizes)))
    decimals = max(0, _SIGNIFICANT - 1 - largest, _SIGNIFICANT - 2 - smallest)
    if largest > 9:
        return None
    for fewer in range(min(decimals, 7)):
        if all(math.isclose(size, round(size, fewer), rel_tol=1e-12) for size in sizes):
            return fewer
    return decimals if decimals <= 6 and largest - smallest <= 2 else None


def number(quantity: float, decimals: int | None = None) -> str:
    """A number for readers: with the given decimals, or else to four significant digits."""
    if math.isinf(quantity):
        return "∞" if quantity > 0 else "-∞"
    if decimals is None:
        decimals = shared_decimals([quantity])
    return f"{quantity:.{_SIGNIFICANT - 1}e}" if decimals is None else f"{quantity:z.{decimals}f}"


def reader_texts(values: Sequence[Value]) -> list[str]:
    """A column as it is printed, with its decimal points in line where the sizes allow."""
    decimals = shared_decimals(values)
    return [
        MISSING if each is None else str(each) if isinstance(each, str | int) else number(each, decimals)
        for each in values
    ]


def fraction(angle: float) -> str:
    """A drift angle as engineers say it."""
    if angle <= 0:
        return "0"
    return f"1/{1 / angle:.0f}" if angle < 0.01 else f"1/{1 / angle:.3g}"


def apart(value: float, limit: float) -> str:
    """With enough decimals that a value beside its limit does not read as the limit itself."""
    digits = next((n for n in range(2, 7) if f"{value:.{n}f}" != f"{limit:.{n}f}"), 2)
    return f"{value:.{digits}f}"


def angle_beside(angle: float, limit: float) -> str:
    """As `fraction`, but never reading as the limit itself."""
    is_near = angle != limit and fraction(angle) == fraction(limit)
    return f"1/{apart(1 / angle, 1 / limit)}" if is_near else fraction(angle)


@dataclass(frozen=True)
class Fixed:
    """A table's format: so many decimals, or more where a value would read as one of its `limits`."""

    decimals: int
    limits: Sequence[float] = ()

    def __call__(self, quantity: float) -> str:
        shown = f"{quantity:z,.{self.decimals}f}"
        near = [each for each in self.limits if each != quantity and f"{each:,.{self.decimals}f}" == shown]
        return number(quantity) if math.isinf(quantity) else apart(quantity, near[0]) if near else shown

    def in_workbook(self, quantity: float) -> tuple[float, str]:
        """The number to store, and its Excel format."""
        return quantity, f"#,##{0:.{len(self(quantity).partition('.')[2])}f}"


@dataclass(frozen=True)
class OneIn:
    """A table's format: a drift angle as 1/n, which never reads as one of its `limits` unless it is."""

    limits: Sequence[float] = ()

    def __call__(self, angle: float) -> str:
        return angle_beside(angle, min(self.limits, key=lambda limit: abs(limit - angle), default=angle))

    def in_workbook(self, angle: float) -> tuple[float, str]:
        """Excel cannot show 0.005 as 1/200, so the cell holds n."""
        if angle <= 0:
            return 0.0, "0"
        return 1 / angle, f'"1/"{0:.{len(self(angle).partition(".")[2])}f}'
