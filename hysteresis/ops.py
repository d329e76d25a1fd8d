"""What rules use in place of `if`, so that one text serves a number, an array and a kernel's vector lanes.

Besides these, a rule may use `+ - * /`, `abs`, comparisons, and `& | ~` on conditions.
"""

from typing import Any, TypeAlias

import numpy as np

Value: TypeAlias = Any  # a numpy float or array, or vector lanes
Condition: TypeAlias = Any  # the outcome of comparing values


def where(condition: Condition, chosen: Value, otherwise: Value) -> Value:
    """`chosen` where the condition holds, else `otherwise`. Named tuples are chosen field by field."""
    if isinstance(condition, np.bool_):
        return chosen if condition else otherwise
    if isinstance(chosen, tuple):
        return type(chosen)(*(np.where(condition, a, b) for a, b in zip(chosen, otherwise, strict=True)))
    return np.where(condition, chosen, otherwise)


def minimum(a: Value, b: Value) -> Value:
    """The smaller value; `b` if either is NaN."""
    return where(np.less(a, b), a, b)


def maximum(a: Value, b: Value) -> Value:
    """The larger value; `b` if either is NaN."""
    return where(np.greater(a, b), a, b)


def anywhere(condition: Condition) -> bool:
    """Whether any lane meets the condition. Use it only to skip work that would change nothing."""
    return bool(condition.any())


def power_where(condition: Condition, base: Value, exponent: Value) -> Value:
    """`base ** exponent` where the condition holds, else 1. A kernel pays only for those lanes."""
    return where(condition, np.power(base, exponent), 1.0)
