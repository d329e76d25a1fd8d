"""Orders the equations so that the skyline of the matrix is small."""

import numpy as np
from numpy.typing import NDArray

Indexes = NDArray[np.intp]


def equation_order(coupled: NDArray[np.bool_]) -> tuple[Indexes, Indexes]:
    """The order of the equations, and each one's first column. A narrow given order stays."""

    def starts(order: Indexes) -> Indexes:
        return coupled[np.ix_(order, order)].argmax(axis=1)

    given = np.arange(len(coupled))
    if (given - starts(given)).mean() <= 6:
        return given, starts(given)
    from scipy.sparse import csgraph, csr_array

    banded = csgraph.reverse_cuthill_mckee(csr_array(coupled), symmetric_mode=True).astype(np.intp)
    order = min(given, banded, key=lambda order: ((given - starts(order)) ** 2).sum())
    return order, starts(order)
