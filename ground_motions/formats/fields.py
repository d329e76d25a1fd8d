"""Numbers written several to a line, as Fortran writes them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ground_motions import limits, text
from ground_motions.errors import RecordError
from ground_motions.record import Floats

FORTRAN = (
    r"(?:(\d{1,2})X *, *)?(?:1P *,? *)?(\d{0,3}) *(?:\( *(?:1P)?)?"
    r"(?:[FEDG]|ES|I)([1-9]\d?)(?:\.(\d\d?)(?:E\d)?)?"
    r"(?: *\))??( *, *[0-9XIA, ]+)?"
)
_RUN_TOGETHER = re.compile(r"(?<=[0-9.])(?=[-+])")
_BARE_EXPONENT = re.compile(r"(?<=[0-9])(?=[-+][0-9]{3}$)")


class Layout(NamedTuple):
    """A Fortran format: `repeat` fields of `width` characters after `skip`."""

    repeat: int
    width: int
    decimals: int = 0  # implied, in a field that has no point
    skip: int = 0
    labelled: bool = False  # something else, such as a card number, follows the fields

    @classmethod
    def parse(cls, written: str) -> "Layout | None":
        match = re.fullmatch(rf"\(? *{FORTRAN} *\)?", text.normalize(written).strip(), re.IGNORECASE)
        if not match:
            return None
        skip, repeat, width, decimals, rest = match.groups()
        return cls(int(repeat or 1) or 1, int(width), int(decimals or 0), int(skip or 0), bool(rest))

    def slices(self, line: str) -> list[str]:
        line = line[self.skip : self.skip + self.repeat * self.width if self.labelled else None].rstrip()
        return [line[start : start + self.width] for start in range(0, len(line), self.width)]

    def field(self, written: str) -> float | None:
        if len(written) < self.width:  # fields end at their right edge, so the columns have slipped
            return None
        value = text.number(_BARE_EXPONENT.sub("E", written.strip()))
        return value if value is None or "." in written else value / 10**self.decimals


def line_values(line: str, layout: Layout | None = None) -> list[float] | None:
    """The numbers on a line, or None if it holds anything else.

    Numbers that show their own points are split at spaces and signs, which outlives an editor's changes to
    the spacing. Only the rest needs the columns of `layout`.
    """
    if layout is None or not (layout.skip or layout.labelled):
        words = line.split()
        if layout and len(words) != line.count("."):
            words = _RUN_TOGETHER.sub(" ", line).split()
        if layout is None or len(words) == line.count("."):
            values = _floats(words, line) or _floats(
                _RUN_TOGETHER.sub(" ", line.replace("D", "E")).split(), line
            )
            if values is not None and (len(values) == len(words) or len(values) == line.count(".")):
                return values
    fields = [layout.field(written) for written in layout.slices(line)] if layout else [None]
    return None if None in fields else [value for value in fields if value is not None]


def _floats(words: list[str], line: str) -> list[float] | None:
    try:
        return (
            None if "_" in line or "n" in line or "N" in line else list(map(float, words))
        )  # as in nan, inf
    except ValueError:
        return None


def read_values(
    lines: Sequence[str], start: int, stop: int | None = None, layout: Layout | None = None
) -> Floats:
    """Every number in `lines[start:stop]`."""
    values: list[float] = []
    for index, line in enumerate(lines[start:stop], start):
        found = line_values(line, layout)
        if found is None:
            raise RecordError(
                f"line {index + 1} should hold only numbers, but reads {excerpt(line)}. Mend it."
            )
        values += found
        if len(values) > limits.MAX_SAMPLES:
            limits.check_samples(len(values))
    return np.array(values)


def read_counted(
    lines: Sequence[str], start: int, stop: int | None, count: float, layout: Layout | None = None
) -> Floats:
    """The `count` numbers in `lines[start:stop]`, less any zeros that fill up the last line."""
    limits.check_samples(count)
    at_end = (stop is None or stop >= len(lines)) and len(lines) > start
    if at_end and line_values(lines[-1], layout) is None:  # a cut through a number
        found = len(read_values(lines, start, len(lines) - 1, layout)) + len(lines[-1].split()) - 1
        check_count(count, min(found, int(count)))
    values = counted(read_values(lines, start, stop, layout), count)
    if at_end:
        check_last_number(lines, layout)
    return values


def counted(values: Floats, count: float) -> Floats:
    if 0 < count < len(values) < count + 16 and not values[int(count) :].any():
        return values[: int(count)]
    check_count(count, len(values))
    return values


def check_count(stated: float, found: int) -> None:
    if stated != found:
        cause = "is cut short" if found < stated else "has extra values"
        raise RecordError(
            f"the header states {stated:.0f} values, but there are {found}. "
            f"The file {cause}: get it again, or mend the header."
        )


def check_last_number(lines: Sequence[str], layout: Layout | None = None) -> None:
    """A cut through the last number leaves the count right and the value wrong; the columns show it."""
    if len(lines) < 5 or not lines[-1].strip() or max(map(len, lines[-4:])) > 1000:
        return
    *above, last = ([word.end() for word in re.finditer(r"\S+", line)] for line in lines[-4:])
    if layout and all(ends and ends[-1] == layout.repeat * layout.width for ends in above):
        cut = bool(last[-1] % layout.width)
    else:
        ends, count = above[0], len(last)
        aligned = above == [ends] * 3 and (len(ends) > 1 or lines[-2].startswith("  "))
        cut = aligned and count <= len(ends) and last[:-1] == ends[: count - 1] and last[-1] < ends[count - 1]
    if cut:
        raise RecordError(f"line {len(lines)} ends inside a number. The file is cut short: get it again.")


def excerpt(line: str) -> str:
    shown = "".join(character if character.isprintable() else " " for character in line.strip()[:90])
    return f"'{shown}'"
