"""One component of ground acceleration."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ground_motions import limits
from ground_motions.errors import RecordError
from ground_motions.history import as_step
from ground_motions.language import Text
from ground_motions.units import ACCELERATION, acceleration_unit, positive

Floats = NDArray[np.float64]
LEVEL = "design_level"  # a key of the metadata
ORIGINAL = "made_from"  # another: the name of the record that a written file was made from


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Record:
    """Evenly sampled ground acceleration, linear between samples, with its first sample at t = 0.

    Parameters
    ----------
    values : array_like
        The accelerations, in `unit`. They are copied into `acceleration`, read-only and in m/s2.
    dt : float
        The time step, in s.
    unit : str
        Such as "gal", "g" or "m/s2".
    name : str
        Shared by the components of one motion.
    component : str
        Such as "NS", "090" or "UD". An unmarked record counts as horizontal.
    label : str
        Names the record in tables; `name` by default.
    source : str
        The file that it came from, or its credit.
    metadata : dict of str, optional
        What its file says, such as `station`, `start`, `sensor` and `depth_m`.
    processing : list of str
        What was done to the values, in order.
    selected : bool
        Whether analyses take it even if it is vertical or from a borehole.

    Examples
    --------
    >>> from ground_motions import Record
    >>> Record([0.0, 12.5, -3.1], 0.01, unit="gal", name="mine")
    <Record mine: 3 samples at 0.01 s, PGA 0.125 m/s2>
    """

    acceleration: Floats
    dt: float  # s
    name: str
    component: str
    label: str  # names the record in tables; unique within a suite
    source: str  # the file it came from, or its credit
    metadata: Mapping[str, str]  # what the file's header says: format, station, event, sensor...
    processing: tuple[str, ...]  # everything done to the values, in order; `ja` gives a step in Japanese
    selected: bool  # asked for by its component, so that analyses take it even if it is vertical

    def __init__(
        self,
        values: ArrayLike,
        dt: float,
        *,
        unit: str,
        name: str = "record",
        component: str = "",
        label: str = "",
        source: str = "array",
        metadata: Mapping[str, str] | None = None,
        processing: Sequence[str] = (),
        selected: bool = False,
    ) -> None:
        vars(self).update(
            acceleration=_acceleration(values, unit),
            dt=time_step(dt),
            name=name,
            component=component,
            label=label or name,
            source=source,
            metadata=dict(metadata or {}),
            processing=tuple(map(as_step, processing)),
            selected=selected,
        )

    @property
    def samples(self) -> int:
        """How many values there are."""
        return len(self.acceleration)

    @property
    def duration(self) -> float:
        """From the first sample to the last, in s."""
        return (self.samples - 1) * self.dt

    @property
    def time(self) -> Floats:
        """The time of each sample, in s."""
        return np.arange(self.samples, dtype=float) * self.dt

    @property
    def level(self) -> int | None:
        """The level of input that its record list gives it: 1 (rare) or 2 (very rare). Scaling removes it."""
        return int(self.metadata[LEVEL]) if LEVEL in self.metadata else None

    @cached_property
    def pga(self) -> float:
        """Peak ground acceleration, in m/s2."""
        return float(np.abs(self.acceleration).max())

    @cached_property
    def checksum(self) -> str:
        """The first 16 hexadecimal digits of the SHA-256 of the time step and the values."""
        return hashlib.sha256(np.append(self.dt, self.acceleration).astype("<f8").tobytes()).hexdigest()[:16]

    def replace(self, **changes: Any) -> Record:
        """A copy with other fields. New values come through `processed`.

        Parameters
        ----------
        **changes
            Fields by name, such as `label` or `component`.

        Returns
        -------
        Record

        Examples
        --------
        >>> from ground_motions import read
        >>> read("el-centro-ns")[0].replace(label="El Centro").label
        'El Centro'
        """
        kept = {field.name: getattr(self, field.name) for field in fields(self)} | changes
        return Record(kept.pop("acceleration"), unit="m/s2", **kept)

    def processed(self, acceleration: ArrayLike, step: str, **changes: Any) -> Record:
        """A copy with new values, and with a step added to its history.

        Parameters
        ----------
        acceleration : array_like
            The new values, in m/s2.
        step : str
            What was done.
        **changes
            Other fields that change with it, such as `dt` in s.

        Returns
        -------
        Record

        Examples
        --------
        >>> from ground_motions import read
        >>> (record,) = read("el-centro-ns")
        >>> record.processed(record.acceleration[::-1], "reversed").processing
        ('reversed',)
        """
        try:
            return self.replace(acceleration=acceleration, processing=(*self.processing, step), **changes)
        except RecordError as error:
            raise RecordError(
                Text(", ", "、").join([self.label, as_step(step)]) + ": " + Text.of(error)
            ) from None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return self.label, self.component, self.processing, self.checksum

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.acceleration.flags.writeable = False  # pickling forgets this

    def __repr__(self) -> str:
        return f"<Record {self.label}: {self.samples} samples at {self.dt:g} s, PGA {self.pga:.4g} m/s2>"


def time_step(dt: float) -> float:
    """`dt` as a float, if it can be the time step of a record."""
    dt = positive(dt, Text("the time step", "時間刻み"))
    if not limits.MIN_DT <= dt <= limits.MAX_DT:
        raise RecordError(
            f"the time step must lie between {limits.MIN_DT:g} and {limits.MAX_DT:g} s, not {dt:g}. "
            "Give it in seconds: 100 Hz is 0.01.",
            f"時間刻みは {limits.MIN_DT:g}～{limits.MAX_DT:g} s とすること（現在は {dt:g}）。"
            "単位は秒で、100 Hz なら 0.01 である。",
        )
    return dt


def _acceleration(values: ArrayLike, unit: str) -> Floats:
    factor = ACCELERATION[acceleration_unit(unit)]
    if np.ma.is_masked(values):
        raise RecordError(
            "the values have gaps. Fill them, or take a part without any.",
            "値に欠測がある。補うか、欠測のない区間を使うこと。",
        )
    try:
        given = np.asarray(values).astype(float, casting="same_kind", copy=False)
    except (TypeError, ValueError):
        raise RecordError(
            "the values of a record must be real numbers.", "地震動の値は実数とすること。"
        ) from None
    if given.ndim != 1 or given.size < 2:
        raise RecordError(
            f"a record needs one row of at least two values, not the shape {given.shape}.",
            f"地震動には 2 個以上の値の 1 次元配列が必要である（現在の形状は {given.shape}）。",
        )
    limits.check_samples(given.size)
    usable = np.abs(given) <= limits.MAX_ACCELERATION / factor
    if not usable.all():
        first = int(usable.argmin())
        raise RecordError(
            f"sample {first + 1} is {given[first]:g}, which is no acceleration. Mend the data.",
            f"{first + 1} 番目の値 {given[first]:g} は加速度としてあり得ない。データを直すこと。",
        )
    acceleration = given * factor + 0.0  # adding zero turns -0.0 into 0.0, for the checksum
    acceleration.flags.writeable = False
    return acceleration
