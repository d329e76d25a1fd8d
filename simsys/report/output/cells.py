"""Cells as programs get them (JSON, CSV) and as readers get them (terminal, page, workbook)."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from simsys.language import Language, Text, say
from simsys.report.output.glossary import NAME_COLUMNS, word

Value = str | bool | int | float | None

MISSING = "–"
_SIGNIFICANT = 4
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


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
        elif column in NAME_COLUMNS:
            return content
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
