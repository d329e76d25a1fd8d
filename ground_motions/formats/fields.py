"""Numbers written several to a line, as Fortran writes them."""

import math
import re
from collections.abc import Sequence

import numpy as np

from ground_motions import limits
from ground_motions.errors import RecordError
from ground_motions.formats.fortran_format import Layout, floats
from ground_motions.formats.source import Source, count_error
from ground_motions.record import Floats

_RUN_TOGETHER = re.compile(r"(?<=[0-9.])(?=[-+])")


def line_values(line: str, layout: Layout | None = None) -> list[float] | None:
    """The numbers on a line, or None if it holds anything else or has a blank field."""
    if layout is not None:
        card = layout.widened.card(line)
        return None if card is None or card.rest or math.isnan(sum(card.values)) else card.values
    words = line.split()
    values = floats(words, line) or floats(_RUN_TOGETHER.sub(" ", line.replace("D", "E")).split(), line)
    return values if values is not None and len(values) in (len(words), line.count(".")) else None


def read_values(
    lines: Sequence[str], start: int, stop: int | None = None, layout: Layout | None = None
) -> Floats:
    """Every number in `lines[start:stop]`."""
    values: list[float] = []
    for index, line in enumerate(lines[start:stop], start):
        found = line_values(line, layout)
        if found is None:
            raise RecordError(
                f"line {index + 1} should hold only numbers, but reads {excerpt(line)}. Mend it; or, if "
                "the file is sound, this layout is not known.",
                f"{index + 1} 行目は数値だけのはずであるが、{excerpt(line)} とある。直すこと。"
                "ファイルが正しければ、未対応の書式である。",
            )
        values += found
        if len(values) > limits.MAX_SAMPLES:
            limits.check_samples(len(values))
    return np.array(values)


def read_counted(
    source: Source, start: int, stop: int | None, count: float, layout: Layout | None = None
) -> Floats:
    """The `count` numbers from line `start` to `stop`, less any zeros that fill up the last line."""
    lines = source.lines
    limits.check_samples(count)
    at_end = (stop is None or stop >= len(lines)) and len(lines) > start
    if at_end and line_values(lines[-1], layout) is None:  # a cut through a number
        found = len(read_values(lines, start, len(lines) - 1, layout)) + len(lines[-1].split()) - 1
        if found < count and not source.accept_short:
            raise count_error(count, found)
    values = counted(source, read_values(lines, start, stop, layout), count)
    if at_end:
        check_last_number(lines, layout)
    return values


def counted(source: Source, values: Floats, count: float) -> Floats:
    if 0 < count < len(values) < count + 16 and not values[int(count) :].any():
        return values[: int(count)]
    source.check_count(count, len(values))
    return values


def check_last_number(lines: Sequence[str], layout: Layout | None = None) -> None:
    """A cut through the last number leaves the count right and the value wrong; the columns show it."""
    if len(lines) < 5 or not lines[-1].strip() or max(map(len, lines[-4:])) > 1000:
        return
    *above, last = ([word.end() for word in re.finditer(r"\S+", line)] for line in lines[-4:])
    if layout and all(ends and ends[-1] == layout.fields[-1].stop for ends in above):
        cut = last[-1] not in [field.stop for field in layout.fields]
    else:
        ends, count = above[0], len(last)
        aligned = above == [ends] * 3 and (len(ends) > 1 or lines[-2].startswith("  "))
        cut = aligned and count <= len(ends) and last[:-1] == ends[: count - 1] and last[-1] < ends[count - 1]
    if cut:
        raise RecordError(
            f"line {len(lines)} ends inside a number. The file is cut short: get it again.",
            f"{len(lines)} 行目が数値の途中で終わっている。ファイルが途切れているので、入手し直すこと。",
        )


def excerpt(line: str) -> str:
    shown = "".join(character if character.isprintable() else " " for character in line.strip()[:90])
    return f"'{shown}'"
