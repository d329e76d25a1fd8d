"""One file as the readers see it: its content, and what the user said about it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import PurePath

import numpy as np

from ground_motions import text
from ground_motions.errors import RecordError, warn
from ground_motions.record import Floats, Record
from ground_motions.units import G, acceleration_unit, other_quantity, positive

_WEAKEST, _STRONGEST = 0.02, 5 * G  # m/s2: beyond these, g and gal have probably been mixed up
_NO_VALUE = re.compile(r"9{3,}(?:\.9+)?|12345|3276[78]")  # as programs write a missing sample


class NoRecord(RecordError):
    """The file holds no acceleration at all, so that a folder or an archive may pass over it."""


@dataclass(frozen=True)
class Source:
    path: str
    data: bytes
    unit: str | None = None
    dt: float | None = None
    layout: str | None = None  # a Fortran format, `columns` or `rows`
    stations: Sequence[bytes] = ()  # StationXML documents

    @cached_property
    def text(self) -> str:
        return text.normalize(text.decode(self.data))

    @cached_property
    def lines(self) -> list[str]:
        return text.split_lines(self.text)

    @cached_property
    def head(self) -> str:
        """Enough of the start to tell the format by."""
        return re.sub(r"\n\s*\n", "\n", text.normalize(text.decode(self.data[:16384])).lstrip())

    @property
    def name(self) -> str:
        file = PurePath(re.sub(r"\.(gz|bz2|xz)$", "", self.path))
        return file.stem if re.fullmatch(r"\.[A-Za-z]\w{0,7}", file.suffix) else file.name

    def warn(self, message: str) -> None:
        warn(f"{self.path}: {message}")

    def warn_uncorrected(self) -> None:
        self.warn("this record is uncorrected, so it may drift. Prefer the corrected file, and not both.")

    def warn_of_structure(self, where: str) -> None:
        self.warn(f"the sensor is on a structure ({where}), so its record may not be the ground's motion.")

    def warn_of_flag(self) -> None:
        self.warn("the header flags a problem with this record. Read the comments in the file.")

    def record(
        self,
        values: Floats,
        dt: float | None,
        unit: str | None,
        component: str = "",
        *,
        peak: str | None = None,
        metadata: Mapping[str, str | None] | None = None,
        processing: Sequence[str] = (),
    ) -> Record:
        """A record of this file. `dt` and `unit` are the file's word, which wins over the user's.

        `peak` is the peak as the header prints it, in the same unit.
        """
        unit_is_stated = bool(unit)
        dt, unit = self._settle(dt, unit)
        _refuse_lone_marks(values)
        said = {
            key: " ".join(value.split()) for key, value in (metadata or {}).items() if value and value.strip()
        }
        record = Record(
            values,
            dt,
            unit=unit,
            name=self.name,
            component=component,
            source=self.path,
            metadata={"unit": unit} | said,
            processing=processing,
        )
        if record.pga > _STRONGEST or (not unit_is_stated and 0 < record.pga < _WEAKEST):
            self.warn(
                f"read in {unit}, the peak is {record.pga / G:.3g} g, which is unusual. Check the unit."
            )
        if peak is not None and text.number(peak) and not is_peak(peak, values):
            self.warn(
                f"the header states a peak of {peak} {unit}, but the data reach {np.abs(values).max():.6g}. "
                "The data are used."
            )
        return record

    def _settle(self, dt: float | None, unit: str | None) -> tuple[float, str]:
        step, stated = self.dt if dt is None else dt, unit or self.unit
        if step is None or stated is None:
            lacking = {"its unit": "--unit gal, g or m/s2"} if stated is None else {}
            lacking |= {"its time step": "--dt in seconds"} if step is None else {}
            raise RecordError(
                f"the file does not state {' or '.join(lacking)}. Give {', and '.join(lacking.values())}."
            )
        if quantity := other_quantity(stated):
            raise refuse_quantity(quantity)
        stated = acceleration_unit(stated)
        if self.unit and acceleration_unit(self.unit) != stated:
            self.warn(f"the file states its unit, {stated}, which is used instead of {self.unit}.")
        if self.dt and abs(self.dt - step) > 1e-6 * step:
            self.warn(f"the file states its time step, {step:g} s, which is used instead of {self.dt:g} s.")
        return step, stated


def _refuse_lone_marks(values: Floats) -> None:
    """A number such as -9999 that stands far above the rest of the data marks a gap."""
    sizes = np.abs(values)
    peak = sizes.max(initial=0.0)
    if _NO_VALUE.fullmatch(f"{peak:.12g}") and 0 < sizes[sizes < peak].max(initial=0.0) < peak / 2:
        refuse_mark(values, values[sizes.argmax()])


def refuse_mark(values: Floats, mark: float) -> None:
    """Refuse values among which `mark` stands for a missing one."""
    if (gaps := np.flatnonzero(values == mark)).size:
        raise RecordError(
            f"sample {gaps[0] + 1} is {mark:.12g}, which marks a missing value. "
            "Fill the gap, or take a part without any."
        )


def is_peak(printed: str, values: Floats) -> bool:
    """Whether a printed number is the peak of the values, within 1 % or its own rounding."""
    stated = abs(text.number(printed) or 0.0)
    decimals = re.fullmatch(r"[^.]*\.([0-9]*)", printed)
    rounding = 0.5 * 10.0 ** -len(decimals[1]) if decimals else 0.0
    return bool(abs(np.abs(values).max(initial=0.0) - stated) <= max(0.01 * stated, rounding))


def find(pattern: str, header: str) -> str | None:
    """The first group of the first match, ignoring case."""
    match = re.search(pattern, header, re.IGNORECASE | re.MULTILINE)
    return match[1].strip() if match else None


def require(pattern: str, header: str, what: str) -> str:
    found = find(pattern, header)
    if not found:
        raise RecordError(f"the header does not give {what}. Get the file again from its source.")
    return found


def refuse_quantity(quantity: str) -> NoRecord:
    return NoRecord(f"this file holds {quantity.lower()}, not acceleration. Use the acceleration file.")


def refuse_uneven() -> NoRecord:
    return NoRecord("the record is not evenly sampled. Use the corrected (V2) file.")


def require_number(pattern: str, header: str, what: str) -> float:
    """As `require`, for a positive number; `{}` in the pattern stands for it."""
    found = require(pattern.replace("{}", rf"({text.NUMBER})(?![0-9]|[.,][0-9])"), header, what)
    return positive(text.number(found) or 0.0, f"{what} in the header")


def sections(lines: Sequence[str], opening: str) -> list[tuple[int, int]]:
    """Where each channel starts and stops, given how its first line reads."""
    pattern = re.compile(opening, re.IGNORECASE)
    starts = [index for index, line in enumerate(lines) if pattern.match(line)]
    if not starts:
        raise RecordError("the header's first line is missing. Check the format.")
    return list(pairwise([*starts, len(lines)]))


def next_line(lines: Sequence[str], pattern: str, start: int, stop: int) -> int:
    """The index of the first line from `start` that matches, or `stop`."""
    compiled = re.compile(pattern, re.IGNORECASE)
    return next((index for index in range(start, stop) if compiled.search(lines[index][:500])), stop)
