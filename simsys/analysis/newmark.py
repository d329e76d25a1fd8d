"""The parameters of Newmark's method, and the steps that they allow."""

import math
from dataclasses import dataclass
from numbers import Integral

from simsys.errors import InputError

MOST_SUBSTEPS = 100_000


@dataclass(frozen=True)
class Newmark:
    """Average acceleration by default. beta = 1/6 is linear acceleration, and 0 the central difference."""

    beta: float = 0.25
    gamma: float = 0.5

    def __post_init__(self) -> None:
        if not 0 <= self.beta <= 1:
            raise InputError(f"beta is {self.beta:g}. Give 0 to 1; 0.25 is average acceleration.")
        if not 0.5 <= self.gamma <= 1:
            raise InputError(f"gamma is {self.gamma:g}. Give 0.5 to 1; below 0.5 every step is unstable.")

    def largest_step(self, period: float) -> float:
        """The stability limit in s for an undamped mode; damping does not lower it."""
        margin = self.gamma / 2 - self.beta
        return math.inf if margin <= 0 else period / (2 * math.pi * math.sqrt(margin))

    def require_stable(self, period: float, sample_dt: float, substeps: int) -> None:
        """Refuse a step that is unstable at the shortest `period`."""
        limit = self.largest_step(period)
        if sample_dt / substeps < limit:
            return
        enough = f"{math.floor(sample_dt / limit) + 1} or more substeps, or " if limit > 0 else ""
        raise InputError(
            f"a step of {sample_dt / substeps:.4g} s is unstable at the period {period:.4g} s with "
            f"beta = {self.beta:.4g} and gamma = {self.gamma:.4g}; the limit is {limit:.4g} s. "
            f"Use {enough}beta = {self.gamma / 2:g}."
        )


def check_substeps(substeps: int | None) -> None:
    if substeps is not None and not (isinstance(substeps, Integral) and 1 <= substeps <= MOST_SUBSTEPS):
        raise InputError(
            f"substeps is {substeps}. Give a whole number from 1 to {MOST_SUBSTEPS}, "
            "or leave it out for the automatic step."
        )
