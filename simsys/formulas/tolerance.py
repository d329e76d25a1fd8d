"""Comparisons with the law's limits. A value on a limit stays on it, whatever rounding did on the way."""

_ROUNDING = 1e-9


def at_most(value: float, limit: float) -> bool:
    return value <= limit + _ROUNDING * abs(limit)


def at_least(value: float, limit: float) -> bool:
    return value >= limit - _ROUNDING * abs(limit)
