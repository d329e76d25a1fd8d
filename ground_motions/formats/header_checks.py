"""Warnings where a table's header and its data disagree, or where a number in the header found no use."""

import re
from collections.abc import Sequence

import numpy as np

from ground_motions import text
from ground_motions.formats import wordings
from ground_motions.formats.fields import excerpt
from ground_motions.formats.header import UNIT, Header, Stated, Unnamed
from ground_motions.formats.source import Source, is_peak
from ground_motions.formats.table import Table
from ground_motions.language import option
from ground_motions.record import Floats, Record
from ground_motions.units import ACCELERATION, acceleration_unit


def check_header(
    source: Source, header: Header, table: Table, records: Sequence[Record], unnamed: Unnamed
) -> None:
    _check_peaks(source, header.peaks, records)
    _check_duration(source, header, records)
    _check_scale(source, header)
    _check_bare_numbers(source, table, records, unnamed)


def _in_unit(record: Record, stated: Stated) -> tuple[Floats, str]:
    named = UNIT.search(stated.words)
    unit = acceleration_unit(named[1]) if named else record.metadata["unit"]
    return record.acceleration / ACCELERATION[unit], unit


def _reaches(record: Record, stated: Stated, printed: str) -> bool:
    values = _in_unit(record, stated)[0]
    return is_peak(printed, values.clip(0)) or is_peak(printed, values.clip(None, 0))


def _check_peaks(source: Source, peaks: Sequence[Stated], records: Sequence[Record]) -> None:
    """A list of peaks goes with the columns in order. Of other peaks, one must be the data's."""
    wrong = [
        (record, each, printed)
        for each in peaks
        if len(each.printed) == len(records) > 1
        for record, printed in zip(records, each.printed, strict=True)
        if not _reaches(record, each, printed)
    ]
    if peaks and not any(
        _reaches(one, each, printed) for each in peaks for printed in each.printed for one in records
    ):
        wrong.append((max(records, key=lambda record: record.pga), peaks[0], peaks[0].printed[0]))
    for record, stated, printed in wrong[:1]:
        values, unit = _in_unit(record, stated)
        source.warn_of_peak(printed, unit, np.abs(values).max())


def _check_duration(source: Source, header: Header, records: Sequence[Record]) -> None:
    stated = [value for each in header.numbers(wordings.DURATION) for value in each.values if value > 0]
    found = max(record.duration for record in records)
    if stated and all(
        abs(each - found) > max(2 * records[0].dt, 0.01 * each, each == int(each)) for each in stated
    ):
        source.warn(
            f"the header states a duration of {stated[0]:g} s, but the data last {found:.6g} s. "
            "Check the time step, and that the file is whole.",
            f"ヘッダーの継続時間は {stated[0]:g} s であるが、データは {found:.6g} s である。"
            "時間刻みと、ファイルが途切れていないことを確かめること。",
        )


def _check_scale(source: Source, header: Header) -> None:
    for factor in [value for each in header.numbers(wordings.FACTOR) for value in each.values if value != 1][
        :1
    ]:
        source.warn(
            f"the header gives a factor of {factor:g}, which is not applied. If the values need it, give "
            f"{option('scale')}.",
            f"ヘッダーの係数 {factor:g} は乗じていない。必要であれば {option('scale')} を指定すること。",
        )
    for rest in header.words(wordings.UNIT):
        if re.match(r"(?i)(?:counts?|cuentas|digits?|m?v(?:olts?)?|[uμn]m/s\S*|[uμ]g|mgal)\b|カウント", rest):
            source.warn(
                f"the header gives the unit as {excerpt(rest)}, which is not converted. Check the size of "
                "the values.",
                f"ヘッダーの単位 {excerpt(rest)} は換算していない。値の大きさを確かめること。",
            )


def _check_bare_numbers(source: Source, table: Table, records: Sequence[Record], unnamed: Unnamed) -> None:
    """A line of numbers alone above the data may be data that were cut."""
    first = records[0]
    known = [
        first.samples,
        first.samples * len(records),
        len(records),
        first.dt,
        1 / first.dt,
        first.duration,
    ]
    known += [each.pga / ACCELERATION[each.metadata["unit"]] for each in records]
    known += [unnamed.samples or 0, unnamed.dt or 0, abs(text.number(unnamed.peak or "") or 0)]
    for line, row in enumerate(table.header, 1):
        numbers = [text.number(cell) for cell in row if cell]
        if (
            not numbers or None in numbers or numbers == list(range(len(numbers)))
        ):  # pandas heads columns 0, 1, 2
            continue
        if not all(np.isclose(abs(each or 0), known, rtol=0.02).any() for each in numbers):
            source.warn(
                f"line {line}, {excerpt(' '.join(row))}, was taken as part of the header, and not as "
                "samples.",
                f"{line} 行目の {excerpt(' '.join(row))} はデータではなくヘッダーの一部とみなした。",
            )
            return
