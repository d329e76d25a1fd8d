"""Vector lanes: many independent runs, side by side in one value.

Kernels and rules do ordinary arithmetic on lane values. Compiled, each operation is one vector instruction or
a few (see `lane_types`), so nothing depends on a compiler's choice to vectorise. With NUMBA_DISABLE_JIT=1 the
same code runs on numpy arrays through the definitions here. Never use `+=` on a lane variable: numpy would
change the other names for that array too.
"""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from hysteresis.ops import Value

Floats = NDArray[np.float64]
Fields = TypeVar("Fields", bound=tuple[Any, ...])


class Rows:
    """An array seen as a sequence of lane values. Reading copies; writing a number fills the lanes."""

    def __init__(self, array: Floats, width: int) -> None:
        self._array = array.reshape(-1, width)

    def __getitem__(self, row: int) -> Value:
        return self._array[row].copy()

    def __setitem__(self, row: int, value: Value) -> None:
        self._array[row] = value


def rows(array: Floats, width: int) -> Rows:
    """View a C-contiguous array whose last axis is `width` lanes, a compile-time constant.

    Compiled, the view is a bare pointer: the array must be an argument of the kernel, so that it outlives it.
    """
    return Rows(array, width)


def bare(fields: Fields) -> Fields:
    """A kernel's named tuple of numbers and flat arrays. Compiled, its arrays become bare pointers.

    They then cost nothing to pass on, but have no length and take no negative index.
    """
    return fields


def load(kind: type[Fields], source: Rows, first: int) -> Fields:
    """A named tuple of lane values from consecutive rows."""
    return kind(*(source[first + offset] for offset in range(len(kind._fields))))  # type: ignore


def store(target: Rows, first: int, values: tuple[Value, ...]) -> None:
    """Write a tuple of lane values to consecutive rows."""
    for offset, value in enumerate(values):
        target[first + offset] = value


def square_root(value: Value) -> Value:
    return np.sqrt(value)


def peak_of(peak: Value, value: Value) -> Value:
    """The running peak after `value`. It may pass over a NaN, so check the last value too."""
    return np.maximum(peak, abs(value))
