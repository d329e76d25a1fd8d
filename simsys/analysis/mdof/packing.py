"""Lays structures out for the kernel: the rows and the `Plan` that those of one shape share."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simsys.analysis.mdof.ordering import Indexes, equation_order
from simsys.analysis.mdof.static_path import Point
from simsys.kernels.structure import layout as at
from simsys.kernels.structure.layout import Plan, Variant
from simsys.models.structure import Floats, Structure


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
        *(np.packbits(matrix != 0).tobytes() for matrix in linear_matrices(structure)),
    )


def linear_matrices(structure: Structure) -> tuple[Floats, Floats, Floats]:
    return structure.mass, structure.damping, structure.stiffness + structure.geometric


def loose_joints(structure: Structure) -> NDArray[np.bool_]:
    """The freedoms that have nothing but springs."""
    return (np.diag(structure.mass) == 0) & (np.diag(structure.stiffness) == 0)


@dataclass(frozen=True)
class _Rows:
    """The first row of each freedom, spring and observer, in the structure's own order."""

    dofs: Indexes
    springs: Indexes
    observers: Indexes


def _observer_sums(
    structure: Structure, dofs: Indexes, springs: Indexes, first: int
) -> tuple[list[tuple[int, float]], Indexes]:
    """Each observer as a chain of sums of two terms, and the rows of the last sums."""
    terms: list[tuple[int, float]] = []
    rows = np.zeros(len(structure.all_observers), dtype=np.intp)
    sources = (
        ("displacement", dofs + at.DISPLACEMENT),
        ("velocity", dofs + at.VELOCITY),
        ("acceleration", dofs + at.ACCELERATION),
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
        mass, damping, stiffness = (matrix != 0 for matrix in linear_matrices(structure))
        damping |= np.diag(loose_joints(structure))
        coupled = mass | damping | stiffness | np.eye(size, dtype=bool)
        for row in structure.kinematics:
            for index in row:
                coupled[index, list(row)] = True
        order, starts = equation_order(coupled)
        equations, numbers = np.argsort(order), np.arange(size)
        is_tridiagonal = bool((numbers - starts <= 1).all())
        if is_tridiagonal:
            starts = np.maximum(numbers - 1, 0)
        diagonal = np.cumsum(numbers - starts + 1) - 1
        lower = np.nonzero((numbers >= starts[:, None]) & (numbers <= numbers[:, None]))
        self.skyline = order[lower[0]], order[lower[1]]
        self.stiffness_entries, self.damping_entries = (
            self._entries(pattern) for pattern in (stiffness, damping)
        )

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
            len(self.stiffness_entries[0]),
            len(self.damping_entries[0]),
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
        dofs = at.FREEDOMS + equations * at.FREEDOM_ROWS
        springs = first_spring + np.argsort(by_rule) * self.variant.spring_rows
        sums, observers = _observer_sums(structure, dofs, springs, first_observer)
        self.rows = _Rows(dofs, springs, observers)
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
            stiffness_entries=len(self.stiffness_entries[0]),
            stiffness_freedoms=_whole(dofs[np.transpose(self.stiffness_entries)]),
            stiffness_values=stiffness_values,
            damping_entries=len(self.damping_entries[0]),
            damping_freedoms=_whole(dofs[np.transpose(self.damping_entries)]),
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


def _whole(values: Any) -> Indexes:
    return np.array(values, dtype=np.intp).flatten()
