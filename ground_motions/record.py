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
from ground_motions.units import ACCELERATION, acceleration_unit, positive

Floats = NDArray[np.float64]
LEVEL = "design_level"  # a key of the metadata


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Record:
    """Evenly sampled ground acceleration, linear between samples, with its first sample at t = 0.

    `Record(values, dt, unit="gal")` copies the values into `acceleration`, read-only and in m/s2. `dt` is
    in s. `label` names the record in tables, and is its `name` by default. `component` is such as "NS".
    `source`, `metadata` and `processing` tell where it came from and what was done to it. A `selected` record
    is analysed even if it is vertical.
    """

    acceleration: Floats
    dt: float  # s
    name: str
    component: str
    label: str  # names the record in tables; unique within a suite
    source: str  # the file it came from, or its credit
    metadata: Mapping[str, str]  # what the file's header says: format, station, event, sensor...
    processing: tuple[str, ...]  # everything done to the values, in order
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
            processing=tuple(processing),
            selected=selected,
        )

    @property
    def samples(self) -> int:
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
        """A copy with other fields, such as `label`. New values come through `processed`."""
        kept = {field.name: getattr(self, field.name) for field in fields(self)} | changes
        return Record(kept.pop("acceleration"), unit="m/s2", **kept)

    def processed(self, acceleration: ArrayLike, step: str, **changes: Any) -> Record:
        """A copy with new values in m/s2, and with `step` added to its history."""
        try:
            return self.replace(acceleration=acceleration, processing=(*self.processing, step), **changes)
        except RecordError as error:
            raise RecordError(f"{self.label}, {step}: {error}") from None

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
    dt = positive(dt, "the time step")
    if not limits.MIN_DT <= dt <= limits.MAX_DT:
        raise RecordError(
            f"the time step must lie between {limits.MIN_DT:g} and {limits.MAX_DT:g} s, not {dt:g}. "
            "Give it in seconds: 100 Hz is 0.01."
        )
    return dt


def _acceleration(values: ArrayLike, unit: str) -> Floats:
    factor = ACCELERATION[acceleration_unit(unit)]
    if np.ma.is_masked(values):
        raise RecordError("the values have gaps. Fill them, or take a part without any.")
    try:
        given = np.asarray(values).astype(float, casting="same_kind", copy=False)
    except (TypeError, ValueError):
        raise RecordError("the values of a record must be real numbers.") from None
    if given.ndim != 1 or given.size < 2:
        raise RecordError(f"a record needs one row of at least two values, not the shape {given.shape}.")
    limits.check_samples(given.size)
    usable = np.abs(given) <= limits.MAX_ACCELERATION / factor
    if not usable.all():
        first = int(usable.argmin())
        raise RecordError(f"sample {first + 1} is {given[first]:g}, which is no acceleration. Mend the data.")
    acceleration = given * factor + 0.0  # adding zero turns -0.0 into 0.0, for the checksum
    acceleration.flags.writeable = False
    return acceleration
