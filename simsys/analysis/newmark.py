"""The parameters of Newmark's method, and the steps that they allow."""

import math
from dataclasses import dataclass
from numbers import Integral
from typing import Self

from simsys.errors import InputError
from simsys.language import Text, option

MAX_SUBSTEPS = 100_000


@dataclass(frozen=True)
class Newmark:
    """Average acceleration by default. beta = 1/6 is linear acceleration, and 0 the central difference."""

    beta: float = 0.25
    gamma: float = 0.5

    def __post_init__(self) -> None:
        if not 0 <= self.beta <= 1:
            raise InputError(
                f"{option('beta')} is {self.beta:g}. Give 0 to 1; 0.25 is average acceleration.",
                f"{option('beta')} が {self.beta:g} である。0 から 1 を指定すること（0.25 が平均加速度法）。",
            )
        if not 0.5 <= self.gamma <= 1:
            raise InputError(
                f"{option('gamma')} is {self.gamma:g}. Give 0.5 to 1; below 0.5 every step is unstable.",
                f"{option('gamma')} が {self.gamma:g} である。0.5 から 1 を指定すること"
                "（0.5 未満ではどの時間刻みでも不安定になる）。",
            )

    @classmethod
    def given(cls, beta: float | None, gamma: float | None) -> Self:
        """The user's values, and those of average acceleration for any that is left out."""
        return cls(cls.beta if beta is None else beta, cls.gamma if gamma is None else gamma)

    def largest_step(self, period: float) -> float:
        """The stability limit in s for an undamped mode; damping does not lower it."""
        margin = self.gamma / 2 - self.beta
        return math.inf if margin <= 0 else period / (2 * math.pi * math.sqrt(margin))

    def require_stable(self, period: float, sample_dt: float, substeps: int) -> None:
        """Refuse a step that is unstable at the shortest `period`."""
        limit, step = self.largest_step(period), sample_dt / substeps
        if step < limit:
            return
        finer = Text("", "")
        if limit > 0:
            enough = math.floor(sample_dt / limit) + 1
            finer = Text(
                f"{enough} or more substeps, or ", f"{option('substeps')} を {enough} 以上にするか、"
            )
        raise InputError(
            f"a step of {step:.4g} s is unstable at the period {period:.4g} s with "
            f"beta = {self.beta:.4g} and gamma = {self.gamma:.4g}; the limit is {limit:.4g} s. "
            f"Use {finer.en}beta = {self.gamma / 2:g}.",
            f"beta = {self.beta:.4g}、gamma = {self.gamma:.4g} では、時間刻み {step:.4g} s は周期 "
            f"{period:.4g} s で不安定になる（限界は {limit:.4g} s）。"
            f"{finer.ja}beta = {self.gamma / 2:g} とすること。",
        )


def check_substeps(substeps: int | None) -> None:
    if substeps is not None and not (isinstance(substeps, Integral) and 1 <= substeps <= MAX_SUBSTEPS):
        raise InputError(
            f"{option('substeps')} is {substeps}. Give a whole number from 1 to {MAX_SUBSTEPS}, "
            "or leave it out for the automatic step.",
            f"{option('substeps')} が {substeps} である。1 から {MAX_SUBSTEPS} の整数を指定するか、"
            "省略して時間刻みを自動にすること。",
        )
