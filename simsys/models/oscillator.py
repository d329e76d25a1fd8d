"""One-degree oscillators (1質点系) of unit mass."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hysteresis.rule import Rule
from hysteresis.rules import rule_named
from hysteresis.skeleton import Skeleton
from hysteresis.unequal_peak import keeping_rated_peak
from hysteresis.variants import variant_of
from simsys.errors import InputError, suggestion
from simsys.language import Text
from simsys.units import G

Floats = NDArray[np.float64]
DampingKind = Literal["constant", "tangent"]

SHORTEST_PERIOD, LONGEST_PERIOD = 0.001, 1000.0  # s
WEAKEST, STRONGEST = 1e-9, 1e9  # force over weight
_PERIODS = Text("0.001 to 1000 s (or 0, if elastic)", "0.001 から 1000 s（弾性なら 0 も可）")
STRENGTHS = Text("a positive force over weight, such as 0.3", "0.3 のような正の震度")
_DAMPINGS = Text("a ratio from 0 to below 1: 5 % is 0.05", "0 以上 1 未満の比（5 % は 0.05）")


@dataclass(frozen=True, eq=False)
class Oscillators:
    """Many oscillators with one rule. Every array has an entry for each."""

    rule: Rule
    period: Floats  # s, from the initial stiffness
    strength: Floats  # force over weight at the rule's reference corner
    damping: Floats  # ratio, at the initial stiffness
    damping_kind: DampingKind
    parameters: Mapping[str, Floats]  # those that differ from the rule's defaults

    @classmethod
    def of(
        cls,
        rule: str,
        period: ArrayLike,
        strength: ArrayLike,
        damping: ArrayLike,
        damping_kind: DampingKind = "constant",
        parameters: Mapping[str, Any] | None = None,
    ) -> Oscillators:
        """Validated oscillators, from values that broadcast against each other and are then flattened."""
        if damping_kind not in get_args(DampingKind):
            remedy = suggestion(str(damping_kind), get_args(DampingKind))
            raise InputError(
                f"an oscillator has no damping kind '{damping_kind}'. {remedy}",
                f"1質点系に '{damping_kind}' という減衰の種類はない。{remedy.ja}",
            )
        shape = {name: numbers(value, name) for name, value in (parameters or {}).items()}
        given = (
            within(period, "period", SHORTEST_PERIOD, LONGEST_PERIOD, _PERIODS),
            within(strength, "strength", WEAKEST, STRONGEST, STRENGTHS),
            within(damping, "damping", 0, np.nextafter(1, 0), _DAMPINGS),
        )
        rule_named(rule).skeleton(1.0, 1.0, shape)
        variant_of(rule_named(rule), shape)
        flat = [array.ravel() for array in np.broadcast_arrays(*given, *shape.values())]
        return cls(
            rule_named(rule), flat[0], flat[1], flat[2], damping_kind, dict(zip(shape, flat[3:], strict=True))
        )

    def __len__(self) -> int:
        return len(self.period)

    def take(self, index: Any, strength: Floats | None = None) -> Oscillators:
        """Some of them, with other strengths if given."""
        return Oscillators(
            self.rule,
            self.period[index],
            self.strength[index] if strength is None else strength,
            self.damping[index],
            self.damping_kind,
            {name: values[index] for name, values in self.parameters.items()},
        )

    @property
    def circular_frequency(self) -> Floats:
        return 2 * np.pi / self.period

    @property
    def is_symmetric(self) -> bool:
        return "negative_ratio" not in self.parameters

    @property
    def variant(self) -> Rule:
        """The rule that runs. With unequal strengths, its state ends in the peak that sets the ductility."""
        rule = variant_of(self.rule, self.parameters)
        return rule if self.is_symmetric else keeping_rated_peak(rule)

    def skeleton(self) -> Skeleton:
        """In m and m/s2."""
        return self.rule.skeleton(self.circular_frequency**2, G * self.strength, self.parameters)


def numbers(values: ArrayLike, name: str) -> Floats:
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} is {values!r}. Give numbers.", f"{name} が {values!r} である。数値を指定すること。"
        ) from None


def within(values: ArrayLike, name: str, low: float, high: float, remedy: Text) -> Floats:
    """`values` as an array, if all lie from `low` to `high`."""
    array = numbers(values, name)
    good = (array >= low) & (array <= high)
    if not good.all():
        wrong = f"{array[~good].flat[0]:g}"
        raise InputError(
            f"{name} is {wrong}. Give {remedy}.", f"{name} が {wrong} である。{remedy.ja}を指定すること。"
        )
    return array
