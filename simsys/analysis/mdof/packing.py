"""Lays structures out for the kernel: one `Plan` for those of a shape, and a column of numbers for each."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simsys.analysis.mdof.static_path import Point
from simsys.analysis.newmark import Newmark
from simsys.kernels.structure import layout as at
from simsys.kernels.structure.layout import Plan, Variant
from simsys.models.structure import Floats, Structure

Indexes = NDArray[np.intp]

FORCE_TOLERANCE = 1e-10  # of a spring's force at its first corner
STATIC_STEP = 1e4  # s
HOLD = 1e-9  # of its stiffness, as a dashpot over one step: holds a joint whose springs are all flat


def shape_of(structure: Structure) -> Hashable:
    """Equal for structures that can share a block: all but masses, stiffnesses, strengths and damping."""
    return (
        tuple((spring.rule, spring.failure is None) for spring in structure.springs),
        tuple(tuple(row.items()) for row in structure.kinematics),
        tuple(
            tuple(tuple(part.items()) if isinstance(part, dict) else part for part in vars(observer).values())
            for observer in structure.all_observers
        ),
        structure.influence.shape,
        *(np.packbits(matrix != 0).tobytes() for matrix in _matrices(structure)),
    )


def _matrices(structure: Structure) -> tuple[Floats, Floats, Floats]:
    return structure.mass, structure.damping, structure.stiffness + structure.geometric


def _loose_joints(structure: Structure) -> NDArray[np.bool_]:
    """The freedoms that have nothing but springs."""
    return (np.diag(structure.mass) == 0) & (np.diag(structure.stiffness) == 0)


def _skyline(coupled: NDArray[np.bool_]) -> tuple[Indexes, Indexes]:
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


@dataclass(frozen=True)
class _Rows:
    """The first row of each freedom, spring and observer, in the structure's own order."""

    freedoms: Indexes
    springs: Indexes
    observers: Indexes


def _observer_sums(
    structure: Structure, freedoms: Indexes, springs: Indexes, first: int
) -> tuple[list[tuple[int, float]], Indexes]:
    """Each observer as a chain of sums of two terms, and the rows of the last sums."""
    terms: list[tuple[int, float]] = []
    rows = np.zeros(len(structure.all_observers), dtype=np.intp)
    sources = (
        ("displacement", freedoms + at.DISPLACEMENT),
        ("velocity", freedoms + at.VELOCITY),
        ("acceleration", freedoms + at.ACCELERATION),
        ("ground", at.GROUND + np.arange(at.MAX_COMPONENTS)),
        ("force", springs + at.FORCE),
        ("others", rows),
    )
    for place in structure.observer_order:
        observer = structure.all_observers[place]
        own = [(source[i], value) for name, source in sources for i, value in getattr(observer, name).items()]
        own += [(at.ZERO, 0.0)] * (2 - len(own))
        while len(own) > 1:
            rows[place] = first + len(terms) // 2 * at.OBSERVER_ROWS
            terms += own[:2]
            own = [*own[2:], (rows[place], 1.0)]
    return terms, rows


class Packing:
    """The layout of one shape of structure."""

    def __init__(self, structure: Structure, start: Point) -> None:
        size, groups = structure.size, start.springs.groups
        mass, damping, stiffness = (matrix != 0 for matrix in _matrices(structure))
        damping |= np.diag(_loose_joints(structure))
        coupled = mass | damping | stiffness | np.eye(size, dtype=bool)
        for row in structure.kinematics:
            for index in row:
                coupled[index, list(row)] = True
        order, starts = _skyline(coupled)
        equations, numbers = np.argsort(order), np.arange(size)
        is_tridiagonal = bool((numbers - starts <= 1).all())
        if is_tridiagonal:
            starts = np.maximum(numbers - 1, 0)
        diagonal = np.cumsum(numbers - starts + 1) - 1
        lower = np.nonzero((numbers >= starts[:, None]) & (numbers <= numbers[:, None]))
        self._skyline = order[lower[0]], order[lower[1]]
        self._stiffness, self._damping = (self._entries(pattern) for pattern in (stiffness, damping))

        terms = max([2, *map(len, structure.kinematics)])
        can_fail = any(spring.failure for spring in structure.springs)
        rules, components = tuple(group.rule for group in groups), structure.influence.shape[1]
        self.variant = Variant(rules, can_fail, terms, components, is_tridiagonal, width=1)
        by_rule = np.concatenate([np.zeros(0, np.intp), *(group.members for group in groups)])
        # A short row is filled up with terms of no weight.
        filled = [[*row.items(), *[(next(iter(row)), 0.0)] * terms][:terms] for row in structure.kinematics]
        table = np.array(filled).reshape(-1, terms, 2)[by_rule]
        columns, weights = equations[table[..., 0].astype(np.intp)], table[..., 1]
        left, right = np.array(list(combinations_with_replacement(range(terms), 2))).T
        i, j = (
            np.maximum(columns[:, left], columns[:, right]),
            np.minimum(columns[:, left], columns[:, right]),
        )

        counts = [
            size * at.FREEDOM_ROWS,
            *[len(lower[0])] * 4,
            len(self._stiffness[0]),
            len(self._damping[0]),
        ]
        counts.append(len(by_rule) * self.variant.spring_rows)
        (
            factors,
            linear,
            masses,
            stiffnesses,
            stiffness_values,
            damping_values,
            first_spring,
            first_observer,
        ) = (at.FREEDOMS + np.cumsum(counts)).tolist()
        freedoms = at.FREEDOMS + equations * at.FREEDOM_ROWS
        springs = first_spring + np.argsort(by_rule) * self.variant.spring_rows
        sums, observers = _observer_sums(structure, freedoms, springs, first_observer)
        self.rows = _Rows(freedoms, springs, observers)
        self.size = first_observer + len(sums) // 2 * at.OBSERVER_ROWS
        self.limits = np.array([observer.limit for observer in structure.all_observers], dtype=float)
        limited = np.isfinite(self.limits)
        self.plan = Plan(
            freedoms=size,
            skyline_start=_whole(starts),
            skyline_diagonal=_whole(diagonal),
            skyline_size=len(lower[0]),
            factors=factors,
            linear_matrix=linear,
            mass_matrix=masses,
            stiffness_matrix=stiffnesses,
            stiffness_entries=len(self._stiffness[0]),
            stiffness_freedoms=_whole(freedoms[np.transpose(self._stiffness)]),
            stiffness_values=stiffness_values,
            damping_entries=len(self._damping[0]),
            damping_freedoms=_whole(freedoms[np.transpose(self._damping)]),
            damping_values=damping_values,
            springs=len(by_rule),
            first_spring=first_spring,
            rule_bounds=_whole(np.cumsum([0, *(len(group.members) for group in groups)])),
            term_freedoms=_whole(at.FREEDOMS + columns * at.FREEDOM_ROWS),
            term_coefficients=weights.flatten(),
            pair_places=_whole(diagonal[i] - (i - j)),
            pair_coefficients=(weights[:, left] * weights[:, right]).flatten(),
            observers=len(sums) // 2,
            first_observer=first_observer,
            observed_rows=_whole([row for row, _ in sums]),
            observed_coefficients=np.array([value for _, value in sums], dtype=float),
            limits=int(limited.sum()),
            limited_rows=_whole(observers[limited] + at.PEAK),
            limit_values=self.limits[limited],
            recorded=0,
            recorded_rows=_whole([]),
        )

    @staticmethod
    def _entries(pattern: NDArray[np.bool_]) -> tuple[Indexes, Indexes]:
        """The lower triangle, diagonal by diagonal, so that one entry seldom waits for the last."""
        i, j = np.nonzero(np.tril(pattern))
        order = np.argsort(i - j, kind="stable")
        return i[order], j[order]

    def recording(self, rows: Sequence[int] | Indexes) -> Plan:
        return self.plan._replace(recorded=len(rows), recorded_rows=_whole(rows))

    def column(self, structure: Structure, start: Point, dt: float, newmark: Newmark) -> Floats:
        """One lane of the kernel's workspace, for a structure at rest on still ground."""
        plan, column = self.plan, np.zeros(self.size)

        def put(first: int, values: Floats) -> None:
            column[first : first + len(values)] = values

        mass, damping, stiffness = _matrices(structure)
        hold = HOLD * np.diag(structure.elastic_stiffness) * _loose_joints(structure)
        damping = damping + np.diag(hold * dt)
        i, j = self._skyline
        effective = newmark.gamma * dt * damping[i, j] + newmark.beta * dt * dt * stiffness[i, j]
        put(plan.linear_matrix, mass[i, j] + effective)
        put(plan.mass_matrix, mass[i, j])
        put(plan.stiffness_matrix, stiffness[i, j])
        for first, matrix, (i, j) in (
            (plan.stiffness_values, stiffness, self._stiffness),
            (plan.damping_values, damping, self._damping),
        ):
            put(first, matrix[i, j] * np.where(i == j, 0.5, 1.0))
        column[at.DT] = dt
        freedoms = self.rows.freedoms
        column[freedoms + at.DISPLACEMENT] = column[freedoms + at.LAST_DISPLACEMENT] = start.displacement
        column[freedoms + at.HAS_MASS], column[freedoms + at.HOLD] = np.diag(mass) > 0, hold
        column[freedoms + at.PRELOAD] = 0.0 if structure.preload is None else structure.preload
        for component, inertia in enumerate((mass @ structure.influence).T):
            column[freedoms + at.INERTIA + component] = inertia
        self._put_springs(column, structure, start)
        return column

    def let_go(self, work: Floats) -> None:
        """Turn ended runs into one step so long that inertia drops out, for beta = 1 and gamma = 0."""
        plan, freedoms, springs = self.plan, self.rows.freedoms, self.rows.springs
        entries = np.arange(plan.skyline_size)
        work[at.DT], work[at.RECORD_SAMPLES], work[at.GROUND : at.FREEDOMS] = STATIC_STEP, 2, 0.0
        work[plan.linear_matrix + entries] = (
            work[plan.mass_matrix + entries] + STATIC_STEP**2 * work[plan.stiffness_matrix + entries]
        )
        holds = work[np.sort(freedoms) + at.HOLD]
        work[plan.linear_matrix + plan.skyline_diagonal] += STATIC_STEP**2 * holds
        work[freedoms + at.ACCELERATION] = work[freedoms + at.PREDICTED_VELOCITY] = 0.0
        # From the stiffest slope, Newton's method finds the nearest equilibrium.
        work[springs + at.SLOPE] = slope = work[springs]
        work[springs + at.INTERCEPT] = work[springs + at.FORCE] - slope * work[springs + at.DEFORMATION]

    def standing_displacement(self, found: Floats) -> Floats:
        """(freedom, lane) after `let_go`; NaN where no stable equilibrium was found within the limits."""
        plan = self.plan
        stands = (found[plan.factors + plan.skyline_diagonal] > 0).all(axis=0) & (found[at.LOST] == 0)
        stands &= (found[plan.limited_rows] <= plan.limit_values[:, None]).all(axis=0)
        return np.where(stands, found[self.rows.freedoms + at.DISPLACEMENT], np.nan)

    def _put_springs(self, column: Floats, structure: Structure, start: Point) -> None:
        springs, first = start.springs, self.rows.springs
        k1, deformation, corners = springs.skeleton.k1, springs.deformation, springs.corners
        follows_tangent = float(structure.tangent_damping)
        fields = {
            **dict(enumerate([*springs.skeleton, *springs.branch])),
            at.TOLERANCE: FORCE_TOLERANCE * k1 * springs.first_bend,
            at.FIXED_DAMPING: structure.spring_damping * k1 * (1 - follows_tangent),
            at.DAMPING_PER_SLOPE: structure.spring_damping * follows_tangent,
            at.SLOPE: springs.tangent,
            at.INTERCEPT: springs.force - springs.tangent * deformation,
            **dict.fromkeys((at.DEFORMATION, at.LAST_DEFORMATION, at.HIGHEST, at.LOWEST), deformation),
            **dict.fromkeys((at.FORCE, at.LAST_FORCE), springs.force),
            at.NEXT_EVENT: corners.min(axis=0),
            **dict(enumerate(corners, at.EVENT_DEFORMATION)),
            **dict.fromkeys(range(at.EVENT_TIME, at.EVENT_TIME + at.EVENTS), np.inf),
        }
        for row, values in fields.items():
            column[first + row] = values
        for copy in (at.STATES, at.STATES + self.variant.state_rows):
            for row, values in enumerate(springs.damage, copy):
                column[first + row] = values
            for group, state in zip(springs.groups, springs.states, strict=True):
                for row, values in enumerate(state, copy + at.RULE_STATE):
                    column[first[group.members] + row] = values


def _whole(values: Any) -> Indexes:
    return np.array(values, dtype=np.intp).flatten()
