"""Whether the hinges of a frame make a mechanism, and of which kind (崩壊形).

The springs that have yielded are set free in the order in which they did, until the floors can move at no
force. That first mechanism is `total` if it is one motion of all storeys, and else `partial`. It is `local`
if a member fails before then, and `none` if the hinges never suffice.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import splu

from simsys.models.structure import Floats, Model

_FREE = 1e-10  # the stiffness that a freed spring keeps, over its own
_SOFTER = 1e5  # a motion this many times as flexible as at rest is a mechanism
_MOVING = 1e-3  # of the largest drift angle in it


class Mechanism(NamedTuple):
    kind: str
    storeys: NDArray[np.bool_]  # those that drift in it, or in which a member fails
    formed: float = np.nan  # when, in the measure of the springs' events


class MechanismFinder:
    """For one model, and any number of its analyses."""

    def __init__(self, model: Model) -> None:
        structure = model.structure
        self._model, self._linear = model, structure.sparse_stiffness
        self._rows = structure.sparse_kinematics
        self._slopes = np.array([spring.stiffness for spring in structure.springs])
        self._angles = model.rows_of("drift") / model.heights[:, None]
        self._at_rest = self._flexibility(np.zeros(len(self._slopes), dtype=bool))

    def _flexibility(self, freed: NDArray[np.bool_]) -> Floats:
        slopes = sparse.diags_array(self._slopes * np.where(freed, _FREE, 1.0))
        stiffness = sparse.csc_array(self._linear + self._rows.T @ slopes @ self._rows)
        solver = splu(stiffness, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=1e-3)
        return self._angles @ solver.solve(self._angles.T)

    def motions(self, freed: NDArray[np.bool_]) -> Floats:
        """(storey, motion): the drift angles that take no force once these springs are free."""
        softer, loads = eigh(self._flexibility(freed), self._at_rest)
        return self._at_rest @ loads[:, abs(softer) > _SOFTER]

    def first(self, yielded: Floats, failed: Floats) -> Mechanism:
        """From when each spring yielded and failed, in steps or seconds; NaN or infinite if it never did."""
        moments = np.unique(yielded[np.isfinite(yielded)])
        place = bisect_left(moments, True, key=lambda moment: bool(self.motions(yielded <= moment).size))
        formed = moments[place] if place < len(moments) else np.inf
        storeys = np.arange(1, len(self._model.heights) + 1)
        if (failure := np.fmin.reduce(failed, initial=np.inf)) <= formed and np.isfinite(failure):
            labels = [self._model.labels[spring] for spring in np.flatnonzero(failed == failure)]
            return Mechanism("local", np.isin(storeys, [label.storey for label in labels]), float(failure))
        if not np.isfinite(formed):
            return Mechanism("none", storeys < 0)
        motions = abs(self.motions(yielded <= formed))
        moving = (motions > _MOVING * motions.max(axis=0)).any(axis=1)
        return Mechanism(
            "total" if motions.shape[1] == 1 and moving.all() else "partial", moving, float(formed)
        )
