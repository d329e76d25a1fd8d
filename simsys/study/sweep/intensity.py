"""The parameters that scale the records."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ground_motions import Record, scale
from ground_motions.scaling import warn_of_levels
from simsys.errors import InputError
from simsys.language import Text
from simsys.models.oscillator import within
from simsys.study.sweep.space import Columns, Space

# Each one's largest value, and what to give instead. The limits catch gal and kine taken for SI.
INTENSITIES = {
    "scale": (1e6, Text("a positive factor", "正の倍率")),
    "pga_m_s2": (50.0, Text("up to 50, in m/s2: 300 gal is 3", "m/s2 単位で 50 以下の値（300 gal は 3）")),
    "pgv_m_s": (10.0, Text("up to 10, in m/s: 50 kine is 0.5", "m/s 単位で 10 以下の値（50 kine は 0.5）")),
}


@dataclass(frozen=True)
class Intensity:
    name: str | None
    per_unit: NDArray[np.float64]  # the factor that brings each record to an intensity of 1

    @classmethod
    def of(cls, space: Space, suite: Sequence[Record], own_pgv: str) -> "Intensity":
        given = [name for name in INTENSITIES if name in space.values]
        if len(given) > 1:
            raise InputError(
                f"records are scaled in one way, but {' and '.join(given)} are given. Keep one.",
                f"地震動の基準化は 1 通りだが、{'、'.join(given)} がある。1 つにすること。",
            )
        name = given[0] if given else None
        if name and space.values[name].dtype.kind != "f":
            raise InputError(
                f"{name} takes numbers in SI units, without quotes.",
                f"{name} は SI 単位の数値を引用符なしで指定すること。",
            )
        if name:
            within(space.values[name], name, 1e-9, *INTENSITIES[name])
        per_unit = np.ones(len(suite))
        if name not in (None, "scale"):
            target: dict[str, Any] = {"pga": 1.0} if name == "pga_m_s2" else {"pgv": 1.0, "own_pgv": own_pgv}
            per_unit = np.array([scale(record, **target).pga / record.pga for record in suite])
        if name:
            warn_of_levels(suite, per_unit, space.values[name], are_pgv=name == "pgv_m_s")
        return cls(name, per_unit)

    def factors(self, runs: Columns) -> NDArray[np.float64]:
        """What each run's record is multiplied by."""
        return self.per_unit[runs["record"]] * (runs[self.name] if self.name else 1.0)
