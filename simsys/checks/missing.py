"""Values that the building file may not give enough for, and which then name the keys they lack."""

import math
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Value:
    """A number, or NaN with the keys that it needs."""

    number: float = math.nan
    missing: tuple[str, ...] = ()


def stated(number: float | None, *keys: str) -> Value:
    return Value(missing=keys) if number is None else Value(float(number))


def lacking(*values: Value) -> tuple[str, ...]:
    """All the keys that any of the values needs, each once."""
    return tuple(dict.fromkeys(key for value in values for key in value.missing))


def derive(formula: Callable[..., float], *values: Value) -> Value:
    missing = lacking(*values)
    return Value(missing=missing) if missing else Value(float(formula(*(value.number for value in values))))
