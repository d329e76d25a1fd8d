"""A structure's tangent stiffness as its floors feel it, kept up to date as springs change their slopes.

With the floors held, a structure falls into substructures: each plane frame is one. A substructure keeps

    F   its springs' deformations under a unit pair of forces across each spring, with the floors held
    T   its springs' deformations under a unit motion of each floor
    S   the stiffness that it gives the floors

When spring s changes its slope by d, with f and t its rows of F and T, and c = d/(1 + d F_ss),

    F -= c f f'     T -= c f t'     S += c t t'

So a corner costs no factorisation, and leaves the other frames alone.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import eigh
from scipy.linalg.blas import dger
from scipy.linalg.lapack import dposv
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from simsys.models.structure import Floats, Structure

Indexes = NDArray[np.intp]

MAX_CANCELLATION = 1e3  # an update that would lose more digits gives way to a new factorisation
MAX_DEFERRED = 32  # updates of F that wait, to be made in one matrix product
_FREE_JOINT = 1e-12  # of its stiffness at rest: a motion inside a frame that nothing resists
_FREE_FLOORS = 1e-11  # likewise, of the floors
_WELL_HELD = 1e-7  # a pivot over that at rest, above which the floors are far from a mechanism
_LEAST_SLOPE = 1e-14  # of the initial one: shares a motion among flat springs, as a little hardening would


class Rates(NamedTuple):
    """A direction of equilibrium, of unit elastic energy. Its opposite is one too."""

    factor: float  # on the load
    floors: Floats
    deformation: Floats


class _Substructure:
    """Freedoms that are tied to each other but, except through the floors, to nothing else."""

    def __init__(
        self, linear: sparse.csr_array, rows: sparse.csr_array, n_inner: int, initial: Floats
    ) -> None:
        """The columns of `linear` and of the springs' `rows` are the inner freedoms, then the floors'."""
        self._linear, self._to_floors = linear[:, :n_inner], linear[:, n_inner:].toarray()
        self._rows, self._floor_rows = rows[:, :n_inner], rows[:, n_inner:].toarray()
        self._initial, self._slopes = initial, initial.copy()
        # A spring whose going flat would set a joint free keeps its slope. Its force cannot change anyway.
        self._held: set[int] = set()
        self._deferred, self._weights = np.empty((MAX_DEFERRED, len(initial))), np.empty(MAX_DEFERRED)
        self._factorise()
        self._at_rest = self._solver, self._coupling

    def _factorise(self) -> None:
        rows, slopes = self._rows, self._slopes
        inner = sparse.csc_array(self._linear + rows.T @ (rows * slopes[:, None]))
        try:
            self._solver = splu(inner, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=1e-3)
        except RuntimeError:  # exactly singular
            self._solver = splu(sparse.csc_array(inner + sparse.diags_array(1e-13 * self._diagonal())))
        forces = slopes[:, None] * self._floor_rows
        self._coupling = self._to_floors + rows.T @ forces
        following = self._solver.solve(self._coupling)
        self._flexibility = rows @ self._solver.solve(rows.T.toarray())
        self._transfer = np.asfortranarray(self._floor_rows - rows @ following)
        self.stiffness = self._floor_rows.T @ forces - self._coupling.T @ following
        self._n_deferred, self._is_fresh = 0, True

    def _diagonal(self) -> Floats:
        return self._linear.diagonal() + self._initial @ self._rows**2

    def _column(self, spring: int) -> Floats:
        deferred = self._deferred[: self._n_deferred]
        weights = self._weights[: self._n_deferred] * deferred[:, spring]
        return self._flexibility[spring] - weights @ deferred

    def _change(self, spring: int, slope: float) -> None:
        column, change = self._column(spring), slope - self._slopes[spring]
        left = 1 + change * column[spring]  # the share that remains of the stiffness across the spring
        if 1 / MAX_CANCELLATION < abs(left) < MAX_CANCELLATION:
            self._slopes[spring] = slope
            self._update(column, self._transfer[spring].copy(), change / left)
        elif slope == 0 and abs(left * column[spring]) < _FREE_JOINT * (self._initial @ column**2):
            self._held.add(spring)
        elif slope == 0 and not self._is_fresh:  # rounding may hide a free joint
            self._factorise()
            self._change(spring, slope)
        else:
            self._slopes[spring] = slope
            self._factorise()

    def _update(self, column: Floats, row: Floats, weight: float) -> None:
        weighted = weight * row
        self.stiffness += row[:, None] * weighted
        dger(-1.0, column, weighted, a=self._transfer, overwrite_a=True)
        self._deferred[self._n_deferred], self._weights[self._n_deferred] = column, weight
        self._n_deferred, self._is_fresh = self._n_deferred + 1, False
        if self._n_deferred == MAX_DEFERRED:
            self._flexibility -= (self._deferred.T * self._weights) @ self._deferred
            self._n_deferred = 0

    def set_slopes(self, slopes: dict[int, float]) -> None:
        """Springs that stiffen go first, so that no joint is free on the way."""
        if self._held:
            slopes, self._held = dict.fromkeys(self._held, 0.0) | slopes, set()
        for spring in sorted(slopes, key=lambda spring: slopes[spring] < self._slopes[spring]):
            self._change(spring, slopes[spring])

    @property
    def transfer(self) -> Floats:
        """T. A free joint turns so that its hinges share the rotation as they would if they hardened."""
        if not self._held:
            return self._transfer
        free = np.array([self._column(spring) for spring in self._held])
        free /= abs(free).max(axis=1, keepdims=True)
        weighted = free * self._initial
        return self._transfer - free.T @ np.linalg.solve(weighted @ free.T, weighted @ self._transfer)

    def displacement(self, floors: Floats, relief: Floats) -> Floats:
        """Of the inner freedoms, where the springs bear `relief` less than if they were elastic."""
        solver, coupling = self._at_rest
        return solver.solve(self._rows.T @ relief - coupling @ floors)


class _Part(NamedTuple):
    substructure: _Substructure
    dofs: Indexes
    springs: Indexes
    rows: slice  # of its springs, in the whole T


class Condensation:
    """`floors` are the freedoms that are kept. They include all that bear a load or P-delta."""

    def __init__(self, structure: Structure, floors: Indexes) -> None:
        self.floors, self._n_dof = floors, structure.size
        linear, rows = structure.sparse_stiffness, structure.sparse_kinematics
        self._initial = np.array([spring.stiffness for spring in structure.springs], dtype=float)
        self._slopes = self._initial.copy()
        self._geometric = structure.sparse_geometric[floors][:, floors].toarray()
        inner = np.setdiff1d(np.arange(structure.size), floors)
        touched = abs(rows[:, inner])
        n_parts, part_of = connected_components(abs(linear[inner][:, inner]) + touched.T @ touched)
        # A spring between floors alone is in no substructure, and its row of T never changes.
        owners, has_owner = np.full(len(self._initial), n_parts), np.diff(touched.indptr) > 0
        owners[has_owner] = part_of[touched.indices[touched.indptr[:-1][has_owner]]]
        order = np.argsort(owners, kind="stable")
        starts = np.searchsorted(owners[order], np.arange(n_parts + 1)).tolist()
        self._owners, self._places = owners.tolist(), np.argsort(order)
        self._transfer = rows[order][:, floors].toarray(order="F")
        direct = self._transfer[starts[-1] :]
        between_floors = linear[floors][:, floors].toarray()
        between_floors += direct.T * self._initial[order[starts[-1] :]] @ direct
        self._parts: list[_Part] = []
        for number in range(n_parts):
            own, span = inner[part_of == number], slice(starts[number], starts[number + 1])
            columns, springs = np.append(own, floors), order[span]
            part = _Substructure(
                linear[own][:, columns], rows[springs][:, columns], len(own), self._initial[springs]
            )
            self._parts.append(_Part(part, own, springs, span))
            self._transfer[span] = part.transfer
        self._stiffnesses = np.array([*(part.substructure.stiffness for part in self._parts), between_floors])
        self._at_rest = self._stiffness()
        self._least_pivots = _WELL_HELD**0.5 * np.linalg.cholesky(self._at_rest).diagonal()
        self._ordered_initial = self._initial[order]

    def _stiffness(self) -> Floats:
        return self._stiffnesses.sum(axis=0)

    @property
    def initial_stiffness(self) -> Floats:
        """Of the floors at rest, with P-delta."""
        return self._at_rest + self._geometric

    @property
    def is_stable(self) -> bool:
        """Whether no motion of the floors gives way, at the present slopes."""
        return bool(self._modes(self._stiffness() + self._geometric)[0].min() >= 0)

    def set_slopes(self, slopes: Floats) -> None:
        changes: dict[int, dict[int, float]] = {}
        for spring in (slopes != self._slopes).nonzero()[0].tolist():
            owner, place, slope = self._owners[spring], int(self._places[spring]), float(slopes[spring])
            if owner < len(self._parts):
                changes.setdefault(owner, {})[place - self._parts[owner].rows.start] = slope
            else:
                row = self._transfer[place]
                self._stiffnesses[-1] += (slope - self._slopes[spring]) * row[:, None] * row
            self._slopes[spring] = slope
        for owner, own in changes.items():
            part = self._parts[owner]
            part.substructure.set_slopes(own)
            self._transfer[part.rows] = part.substructure.transfer
            self._stiffnesses[owner] = part.substructure.stiffness

    def _modes(self, stiffness: Floats) -> tuple[Floats, Floats]:
        """Each mode's stiffness over that at rest, exactly 0 for a mechanism, and the modes as columns."""
        shares, modes = eigh(stiffness, self._at_rest, check_finite=False)
        return np.where(abs(shares) < _FREE_FLOORS, 0.0, shares), modes

    def _near_mechanism(self, stiffness: Floats, load: Floats) -> Floats:
        """The floors' motion under the load. Mechanisms share it as if their hinges hardened a little."""
        shares, modes = self._modes(stiffness)
        matrix, loads = np.diag(shares) + modes.T @ self._geometric @ modes, load @ modes
        if (free := shares == 0).any():
            deformation = self._transfer @ modes
            matrix[free] += _LEAST_SLOPE * (deformation[:, free].T * self._ordered_initial) @ deformation
            loads[free & (abs(loads) < 1e-9 * abs(loads).max())] = 0.0
        return modes @ np.linalg.solve(matrix, loads)

    def rates(self, load: Floats) -> Rates | None:
        """Under a `load` on the floors, at the present slopes. None if there is no such direction."""
        stiffness = self._stiffness()
        factor, floors, fault = dposv(stiffness + self._geometric, load)
        if fault or (factor.diagonal() < self._least_pivots).any():
            try:
                floors = self._near_mechanism(stiffness, load)
            except np.linalg.LinAlgError:
                return None
        size = float(floors @ self._at_rest @ floors) ** 0.5
        if not 0 < size < np.inf:
            return None
        floors /= size
        return Rates(1 / size, floors, (self._transfer @ floors)[self._places])

    def displacement(self, floors: Floats, deformation: Floats, force: Floats) -> Floats:
        """(point, freedom), from the floors and the springs at each point."""
        whole = np.empty((len(floors), self._n_dof))
        whole[:, self.floors] = floors
        for part, dofs, springs, _ in self._parts:
            relief = self._initial[springs] * deformation[:, springs] - force[:, springs]
            whole[:, dofs] = part.displacement(floors.T, relief.T).T
        return whole
