"""Orders the equations so that the factors of their matrix stay sparse."""

import heapq
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Indexes = NDArray[np.intp]


class Pattern(NamedTuple):
    """The entries of the factors' lower triangle, column by column and downward, by equation."""

    order: Indexes  # the degree of freedom of each equation
    rows: Indexes
    columns: Indexes
    is_tridiagonal: bool

    def places(self, i: Indexes, j: Indexes) -> Indexes:
        """Of the entries that join the equations i and j."""
        n_dof = len(self.order)
        return np.searchsorted(self.columns * n_dof + self.rows, np.minimum(i, j) * n_dof + np.maximum(i, j))


def factor_pattern(coupled: NDArray[np.bool_]) -> Pattern:
    """A chain keeps its order. Anything else goes by minimum degree.

    In a frame that takes the hinges first, then the joints, and last the floors, which touch every column.
    """
    n_dof, (i, j) = len(coupled), np.nonzero(coupled)
    if (abs(i - j) <= 1).all():
        places = np.arange(2 * n_dof - 1)
        return Pattern(np.arange(n_dof), (places + 1) // 2, places // 2, True)
    bounds, listed = np.searchsorted(i, np.arange(n_dof + 1)).tolist(), j.tolist()
    neighbours = [set(listed[bounds[dof] : bounds[dof + 1]]) - {dof} for dof in range(n_dof)]
    order = _eliminate(neighbours)
    equations = np.argsort(order)
    rows = equations[[other for dof in order for other in (dof, *neighbours[dof])]]
    columns = np.repeat(np.arange(n_dof), [1 + len(neighbours[dof]) for dof in order])
    return Pattern(np.array(order), rows[np.lexsort((rows, columns))], columns, False)


def _eliminate(neighbours: list[set[int]]) -> list[int]:
    """The order of elimination. Each set is left with the neighbours that it had when its turn came."""
    order: list[int] = []
    waiting = sorted((len(others), dof) for dof, others in enumerate(neighbours))
    left = set(range(len(neighbours)))
    while left:
        degree, dof = heapq.heappop(waiting)
        if dof not in left or degree != len(neighbours[dof]):
            continue
        if degree == len(left) - 1:  # the rest is full, as under modal damping
            rest = sorted(left)
            for place, each in enumerate(rest):
                neighbours[each] = set(rest[place + 1 :])
            return order + rest
        order.append(dof)
        left.remove(dof)
        for other in neighbours[dof]:
            neighbours[other] |= neighbours[dof]
            neighbours[other] -= {dof, other}
            heapq.heappush(waiting, (len(neighbours[other]), other))
    return order
