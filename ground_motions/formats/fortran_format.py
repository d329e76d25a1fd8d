"""A Fortran format statement, as the columns in which a line holds its numbers.

The tests compare it with the package fortranformat, which is too slow for long records.
"""

import math
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ground_motions import text

MAX_FIELDS = 1000
_ITEM = re.compile(
    r"(?P<scale>[-+]?\d{1,2})P|(?P<skip>\d{0,3})X|T(?P<way>[LR]?)(?P<tab>\d{1,3})|B[NZ]|S[PS]?|[:,]"
    r"|(?P<repeat>\d{0,3})(?P<letter>E[SN]?|[FDGIA])(?P<width>[1-9]\d?)(?:\.(?P<decimals>\d\d?)(?:E\d)?)?"
)
_GROUP = re.compile(r"(\d{0,3})\(([^()]*)\)")
# An edit descriptor with any letter, so that one we do not know is noticed too.
_DESCRIPTOR = re.compile(
    r"(?i)(?:(?<![a-z0-9.])|(?<=\dP))(?:\d+[A-Z]S?|[FEDGI]|E[SN])(?:[12]?\d"
    r"|30)\.\d\d?(?![\d.])|\d[IZ]\d|\d\( *I\d"
)
_BRACKETED = re.compile(r"(?:-?\d+[Pp],?\d*)?\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)")
_ITEMS = r"(?:(?:\d+X|-?\d+P|\d*[IA]\d+) *,? *){0,3}"
_BARE = re.compile(rf"(?i)(?<![\w.-]){_ITEMS}\d+(?:[FEDG]|ES)\d\d?\.\d\d?(?:,\d*[FEIA][\d.]+)*(?![\w]|\.\d)")
_LABELLED = re.compile(r"(?i)\bformato?\b[^:=\n]{0,40}[:=] *(\d*[FEDGI]\d[\w.,]*)")
_RUN_TOGETHER = re.compile(r"(?<=[0-9.])(?=[-+])")
_BARE_EXPONENT = re.compile(r"(?<=[0-9.])(?=[-+][0-9]{1,3}$)")


class Field(NamedTuple):
    start: int
    stop: int
    decimals: int = 0  # implied, where a number shows no point
    scale: int = 0  # kP divides a number that shows no exponent by 10^k

    def value(self, written: str) -> float | None:
        written = _BARE_EXPONENT.sub("E", written)
        found = text.number(written)
        if found is None:
            return None
        shift = (0 if "." in written else self.decimals) + (0 if set(written) & set("eEdD") else self.scale)
        return found / 10**shift if shift > 0 else found * 10**-shift


class Card(NamedTuple):
    """One line."""

    values: list[float]  # up to the last field that is filled; NaN for a blank one
    rest: str = ""  # what stands outside the fields, such as a card number


@dataclass(frozen=True)
class Layout:
    fields: tuple[Field, ...]

    @classmethod
    def even(cls, repeat: int, width: int, decimals: int = 0, scale: int = 0) -> "Layout":
        return cls(tuple(Field(at * width, (at + 1) * width, decimals, scale) for at in range(repeat)))

    @classmethod
    def parse(cls, written: str) -> "Layout | None":
        """None for what is no format of one line. Integers and text beside reals label the line."""
        items = "".join(text.normalize(written).upper().split())
        while "(" in items and len(items) < 20 * MAX_FIELDS:
            items, found = _GROUP.subn(lambda group: f",{group[2]}," * int(group[1] or 1), items, count=1)
            if not found:
                return None
        reals: list[Field] = []
        integers: list[Field] = []
        at = column = scale = 0
        while at < len(items):
            if not (item := _ITEM.match(items, at)) or len(reals) + len(integers) > MAX_FIELDS:
                return None
            at = item.end()
            if item["scale"]:
                scale = int(item["scale"])
            elif item["skip"] is not None:
                column += int(item["skip"] or 1)
            elif item["tab"]:
                tab = int(item["tab"])
                column = max(0, {"": tab - 1, "L": column - tab, "R": column + tab}[item["way"]])
            for _ in range(int(item["repeat"] or 1) if item["letter"] else 0):
                start, column = column, column + int(item["width"])
                if item["letter"] == "I":  # the m of Iw.m matters only in writing
                    integers.append(Field(start, column))
                elif item["letter"] != "A":
                    reals.append(Field(start, column, int(item["decimals"] or 0), scale))
        fields = reals or _without_labels(integers)
        ordered = all(one.stop <= other.start for one, other in pairwise(fields))
        return cls(tuple(fields)) if fields and ordered else None

    @cached_property
    def widened(self) -> "Layout":
        """With the last field repeated to the end of any line."""
        last = self.fields[-1]
        pitch = last.stop - (self.fields[-2].stop if len(self.fields) > 1 else 0)
        more = (
            last._replace(start=last.start + at * pitch, stop=last.stop + at * pitch) for at in range(1, 100)
        )
        return Layout((*self.fields, *more))

    @cached_property
    def is_scaled(self) -> bool:
        return any(field.scale for field in self.fields)

    def card(self, line: str) -> Card | None:
        """The numbers on a line, or None if it does not fit.

        Where the columns have slipped, numbers that show their points are split at spaces and signs instead.
        """
        line = line.rstrip()
        words, fields = line.split(), self.fields
        regular = (
            0 < len(words) == line.count(".") <= len(fields) and len(line) == fields[len(words) - 1].stop
        )
        if regular and not self.is_scaled and (values := floats(words, line)):
            return Card(values)
        return self._by_columns(line) or self._by_words(line)

    def _by_columns(self, line: str) -> Card | None:
        values, rest, column = [], [], 0
        for field in self.fields:
            if field.start >= len(line):
                break
            rest.append(line[column : field.start])
            written, column = line[field.start : field.stop], field.stop
            if not written.strip():
                values.append(math.nan)
                continue
            value = field.value(written.lstrip())
            # A number ends at its field's right edge, and its sign does not stand before the field.
            if value is None or field.stop > len(line) or rest[-1].endswith(("-", ".")):
                return None
            values.append(value)
        if re.match(r"[0-9]{1,3}(?:\s|$)|[0-9]*[eEdD][-+][0-9]", line[column:]):  # the last number runs on
            return None
        while values and math.isnan(values[-1]):
            values.pop()
        return Card(values, " ".join(" ".join([*rest, line[column:]]).split()))

    def _by_words(self, line: str) -> Card | None:
        words = _RUN_TOGETHER.sub(" ", line).split()
        if not all(word.count(".") == 1 for word in words):
            return None
        values = [self.fields[min(at, len(self.fields) - 1)].value(word) for at, word in enumerate(words)]
        return None if None in values else Card([value for value in values if value is not None])


def _without_labels(integers: list[Field]) -> list[Field]:
    """In (12I6,I8), the one field of another width numbers the card."""
    widths = Counter(field.stop - field.start for field in integers)
    usual = [field for field in integers if widths[field.stop - field.start] > 3]
    return usual if len(usual) == len(integers) - 1 > 0 else integers


def floats(words: list[str], line: str) -> list[float] | None:
    """The words of a line as numbers, which nan, inf and 1_0 are not."""
    try:
        return None if "_" in line or "n" in line or "N" in line else list(map(float, words))
    except ValueError:
        return None


def statement_in(line: str) -> str | None:
    """What is meant as a format in a line of a header, whether we understand it or not."""
    line = line[:300]
    for group in _BRACKETED.findall(line):
        sizes = re.findall(r"(\d+)\.(\d+)", group)
        fits = not sizes or any(int(width) > int(decimals) for width, decimals in sizes)
        if (
            fits
            and (_DESCRIPTOR.search(group) or _DESCRIPTOR.search(group.replace(" ", "")))
            and not re.search(r"(?i)[^\W\d]{3}|[NS] ?\d+\.\d+ *,? *[EW]", group)
        ):
            return str(group)
    found = _LABELLED.search(line) or _BARE.search(line)
    return found[found.lastindex or 0].rstrip(".,") if found else None
