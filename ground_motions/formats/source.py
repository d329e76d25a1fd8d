"""One file as the readers see it: its content, and what the user said about it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import PurePath
from typing import Literal

import numpy as np

from ground_motions import text
from ground_motions.errors import RecordError, warn
from ground_motions.history import Phrase
from ground_motions.language import Text, option
from ground_motions.record import Floats, Record
from ground_motions.units import G, acceleration_unit, other_quantity, positive

Arrangement = Literal["columns", "rows"]

READING = "reading"  # a key of the metadata: how the file was understood
_QUANTITIES = {
    "velocity": "速度",
    "displacement": "変位",
    "response spectra": "応答スペクトル",
    "only times": "時刻だけ",
}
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
    fortran: str | None = None  # the user's format statement
    arrangement: Arrangement | None = None
    columns: tuple[str, ...] = ()  # the user's headings
    accept_short: bool = False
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

    def warn(self, en: str, ja: str) -> None:
        warn(f"{self.path}: {en}", f"{self.path}：{ja}")

    def check_count(self, stated: float, found: int) -> None:
        if found < stated and self.accept_short:
            self.warn(
                f"the header states {stated:.0f} values; the {found} that are there are used, as told.",
                f"ヘッダーのデータ数は {stated:.0f} であるが、指定により、ある {found} 個を用いる。",
            )
        elif found != stated:
            raise count_error(stated, found)

    def warn_of_peak(self, printed: str, unit: str, found: float) -> None:
        self.warn(
            f"the header states a peak of {printed} {unit}, but the data reach {found:.6g}. The data are "
            "used.",
            f"ヘッダーの最大値は {printed} {unit} であるが、データの最大値は {found:.6g} である。"
            "データの値を用いる。",
        )

    def warn_uncorrected(self) -> None:
        self.warn(
            "this record is uncorrected, so it may drift. Prefer the corrected file, and not both.",
            "未補正の記録で、基線がずれるおそれがある。補正済みのファイルがあれば、そちらだけを使うこと。",
        )

    def warn_of_structure(self, where: Text | str) -> None:
        self.warn(
            f"the sensor is on a structure ({where}), so its record may not be the ground's motion.",
            f"センサーは構造物上（{Text.of(where).ja}）にあり、地盤の動きではない可能性がある。",
        )

    def warn_of_flag(self) -> None:
        self.warn(
            "the header flags a problem with this record. Read the comments in the file.",
            "ヘッダーにこの記録の問題が示されている。ファイル内の注記を読むこと。",
        )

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
        notes: Sequence[Text] = (),
    ) -> Record:
        """A record of this file. `dt` and `unit` are the file's word, which wins over the user's.

        `peak` is the peak as the header prints it, in the same unit. `notes` say how the file was understood.
        """
        unit_is_stated, step_is_stated = bool(unit), dt is not None
        dt, unit = self._settle(dt, unit)
        origins = [
            Text(f"unit {unit} ", f"単位 {unit}") + _origin(unit_is_stated),
            Text(f"step {dt:.6g} s ", f"時間刻み {dt:.6g} s") + _origin(step_is_stated),
        ]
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
            metadata={"unit": unit, **said, READING: Phrase.of(Text("; ", "、").join([*origins, *notes]))},
            processing=processing,
        )
        if record.pga > _STRONGEST or (not unit_is_stated and 0 < record.pga < _WEAKEST):
            self.warn(
                f"read in {unit}, the peak is {record.pga / G:.3g} g, which is unusual. Check the unit.",
                f"単位を {unit} として読むと最大値は {record.pga / G:.3g} g で、通常の範囲にない。"
                "単位を確かめること。",
            )
        if peak is not None and text.number(peak) and not is_peak(peak, values):
            self.warn_of_peak(peak, unit, np.abs(values).max())
        return record

    def _settle(self, dt: float | None, unit: str | None) -> tuple[float, str]:
        step, stated = self.dt if dt is None else dt, unit or self.unit
        if step is None or stated is None:
            unit_words = Text("its unit", "単位"), option("unit", "gal|g|m/s2")
            step_words = Text("its time step", "時間刻み"), f"{option('dt')} (s)"
            lacking = [unit_words] * (stated is None) + [step_words] * (step is None)
            what = Text(" or ", "と").join(words for words, _ in lacking)
            flags = Text(" and ", " と ").join(flag for _, flag in lacking)
            raise RecordError(
                f"the file does not state {what} in words that we know. Give {flags}.",
                f"ファイルから{what.ja}を読み取れない。{flags.ja} を指定すること。",
            )
        if quantity := other_quantity(stated):
            raise refuse_quantity(quantity)
        stated = acceleration_unit(stated)
        if self.unit and acceleration_unit(self.unit) != stated:
            self.warn(
                f"the file states its unit, {stated}, which is used instead of {self.unit}.",
                f"{self.unit} ではなく、ファイルに記された単位 {stated} を用いる。",
            )
        if self.dt and abs(self.dt - step) > 1e-6 * step:
            self.warn(
                f"the file states its time step, {step:g} s, which is used instead of {self.dt:g} s.",
                f"{self.dt:g} s ではなく、ファイルに記された時間刻み {step:g} s を用いる。",
            )
        return step, stated


def _origin(is_stated: bool) -> Text:
    return Text("from the file", "（ファイルによる）") if is_stated else Text("as told", "（指定による）")


def count_error(stated: float, found: int) -> RecordError:
    counts = Text(
        f"the header states {stated:.0f} values, but there are {found}. ",
        f"ヘッダーのデータ数は {stated:.0f} であるが、実際は {found} である。",
    )
    if found > stated:
        remedy = Text(
            "The file has extra values: get it again, or mend the header.",
            "余分な値がある。入手し直すか、ヘッダーを直すこと。",
        )
    else:
        flag = option("accept_short", True)
        remedy = Text(
            f"If the file is cut short, get it again. If it was shortened on purpose, give {flag}.",
            f"途切れたファイルなら入手し直し、意図して短くしたものなら {flag} を指定すること。",
        )
    return RecordError(counts + remedy)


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
            "Fill the gap, or take a part without any.",
            f"{gaps[0] + 1} 番目の値 {mark:.12g} は欠測を表す。補うか、欠測のない区間を使うこと。",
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


def require(pattern: str, header: str, what: Text | str) -> str:
    found = find(pattern, header)
    if not found:
        raise RecordError(
            f"the header does not give {what}. Get the file again from its source.",
            f"ヘッダーに{Text.of(what).ja}がない。提供元からファイルを入手し直すこと。",
        )
    return found


def refuse_quantity(quantity: str) -> NoRecord:
    return NoRecord(
        f"this file holds {quantity.lower()}, not acceleration. Use the acceleration file.",
        f"このファイルは加速度ではなく{_QUANTITIES.get(quantity.lower(), quantity)}を収めている。"
        "加速度のファイルを使うこと。",
    )


def refuse_uneven() -> NoRecord:
    return NoRecord(
        "the record is not evenly sampled. Use the corrected (V2) file.",
        "時間刻みが一定でない。補正済み（V2）のファイルを使うこと。",
    )


def require_number(pattern: str, header: str, what: Text | str) -> float:
    """As `require`, for a positive number; `{}` in the pattern stands for it."""
    found = require(pattern.replace("{}", rf"({text.NUMBER})(?![0-9]|[.,][0-9])"), header, what)
    return positive(text.number(found) or 0.0, Text(f"{what} in the header", f"ヘッダーの{Text.of(what).ja}"))


def sections(lines: Sequence[str], opening: str) -> list[tuple[int, int]]:
    """Where each channel starts and stops, given how its first line reads."""
    pattern = re.compile(opening, re.IGNORECASE)
    starts = [index for index, line in enumerate(lines) if pattern.match(line)]
    if not starts:
        raise RecordError(
            "the header's first line is missing. Check the format.",
            "ヘッダーの先頭行がない。形式を確かめること。",
        )
    return list(pairwise([*starts, len(lines)]))


def next_line(lines: Sequence[str], pattern: str, start: int, stop: int) -> int:
    """The index of the first line from `start` that matches, or `stop`."""
    compiled = re.compile(pattern, re.IGNORECASE)
    return next((index for index in range(start, stop) if compiled.search(lines[index][:500])), stop)
