"""What rules use in place of `if`, so that one text serves a number, an array and a kernel's vector lanes.

Besides these, a rule may use `+ - * /`, `abs`, comparisons, and `& | ~` on conditions.
"""

from typing import Any, TypeAlias

import numpy as np

Value: TypeAlias = Any  # a numpy float or array, or vector lanes
Condition: TypeAlias = Any  # the outcome of comparing values


def where(condition: Condition, chosen: Value, otherwise: Value) -> Value:
    """What a rule uses in place of ``if``. Both alternatives are computed.

    Parameters
    ----------
    condition : bool
        A comparison, for one spring or for many.
    chosen, otherwise : float or named tuple
        Taken where it holds, and where it does not. States are chosen field by field.

    Returns
    -------
    float or named tuple

    Examples
    --------
    >>> import numpy as np, hysteresis
    >>> hysteresis.where(np.array([True, False]), 1.0, 2.0).tolist()
    [1.0, 2.0]
    """
    if isinstance(condition, np.bool_):
        return chosen if condition else otherwise
    if isinstance(chosen, tuple):
        return type(chosen)(*(np.where(condition, a, b) for a, b in zip(chosen, otherwise, strict=True)))
    return np.where(condition, chosen, otherwise)


def minimum(a: Value, b: Value) -> Value:
    """What a rule uses in place of ``min``.

    Parameters
    ----------
    a, b : float
        In one unit. If either is NaN, `b` is taken.

    Returns
    -------
    float

    Examples
    --------
    >>> import numpy as np, hysteresis
    >>> hysteresis.minimum(np.array([1.0, 3.0]), 2.0).tolist()
    [1.0, 2.0]
    """
    return where(np.less(a, b), a, b)


def maximum(a: Value, b: Value) -> Value:
    """What a rule uses in place of ``max``.

    Parameters
    ----------
    a, b : float
        In one unit. If either is NaN, `b` is taken.

    Returns
    -------
    float

    Examples
    --------
    >>> import numpy as np, hysteresis
    >>> hysteresis.maximum(np.array([1.0, 3.0]), 2.0).tolist()
    [2.0, 3.0]
    """
    return where(np.greater(a, b), a, b)


def anywhere(condition: Condition) -> bool:
    """Whether any spring meets the condition. An ``if`` on it may only skip work that changes nothing.

    Parameters
    ----------
    condition : bool
        A comparison, for one spring or for many.

    Returns
    -------
    bool

    Examples
    --------
    >>> import numpy as np, hysteresis
    >>> hysteresis.anywhere(np.array([1.0, 3.0]) > 2.0)
    True
    """
    return bool(condition.any())


def power_where(condition: Condition, base: Value, exponent: Value) -> Value:
    """What a rule uses in place of ``**``: the power where the condition holds, and else 1.

    Parameters
    ----------
    condition : bool
        A comparison, for one spring or for many.
    base, exponent : float
        Without units. Both come from the skeleton, the state or the displacement.

    Returns
    -------
    float

    Examples
    --------
    >>> import numpy as np, hysteresis
    >>> hysteresis.power_where(np.array([True, False]), np.array([4.0, 4.0]), np.array([0.5, 0.5])).tolist()
    [2.0, 1.0]
    """
    return where(condition, np.power(base, exponent), 1.0)
