"""Lays structures out for the kernel: the rows and the `Plan` that those of one shape share."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations_with_replacement
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simsys.analysis.mdof.ordering import Indexes, factor_pattern
from simsys.analysis.mdof.static_path import Point
from simsys.kernels.structure import layout as at
from simsys.kernels.structure.layout import Plan, Variant
from simsys.models.structure import Floats, Structure

_DAMPER_READINGS = {
    "damper_force": at.DAMPER_READ_FORCE,
    "damper_stroke": at.DAMPER_STROKE,
    "damper_velocity": at.DAMPER_STROKE_RATE,
    "damper_work": at.DAMPER_WORK,
}


def shape_of(structure: Structure) -> Hashable:
    """Equal for structures that can share a block: all but masses, stiffnesses, strengths and damping."""
    return (
        tuple(spring.variant for spring in structure.springs),
        tuple(tuple(row.items()) for row in structure.kinematics),
        tuple(
            tuple(tuple(part.items()) if isinstance(part, dict) else part for part in vars(observer).values())
            for observer in structure.all_observers
        ),
        tuple((damper.law.name, *damper.row.items()) for damper in structure.dampers),
        structure.influence.shape,
        *(np.packbits(matrix != 0).tobytes() for matrix in linear_matrices(structure)),
    )


def linear_matrices(structure: Structure) -> tuple[Floats, Floats, Floats]:
    return structure.moving_mass, structure.damping, structure.stiffness + structure.geometric


def loose_joints(structure: Structure) -> NDArray[np.bool_]:
    """The freedoms that have nothing but springs."""
    return (np.diag(structure.moving_mass) == 0) & (np.diag(structure.stiffness) == 0)


@dataclass(frozen=True)
class _Rows:
    """The first row of each freedom, spring, damper and observer, in the structure's own order."""

    dofs: Indexes
    springs: Indexes
    dampers: Indexes
    observers: Indexes


def _observer_sums(
    structure: Structure, dofs: Indexes, springs: Indexes, dampers: Indexes, first: int
) -> tuple[list[tuple[int, float]], Indexes]:
    """Each observer as a chain of sums of two terms, and the rows of the last sums.

    One that is just a displacement, or a spring's deformation or force, takes the rows of that.
    """
    terms: list[tuple[int, float]] = []
    displacements, forces = (dofs + at.DISPLACEMENT).tolist(), (springs + at.FORCE).tolist()
    rows, observers = [0] * len(structure.all_observers), structure.all_observers
    readings = {name: (dampers + row).tolist() for name, row in _DAMPER_READINGS.items() if len(dampers)}
    sources = {
        "displacement": displacements,
        "velocity": (dofs + at.VELOCITY).tolist(),
        "acceleration": (dofs + at.ACCELERATION).tolist(),
        "ground": range(at.GROUND, at.NEXT_GROUND),
        "force": forces,
        **readings,
        "others": rows,
    }.items()
    tracked = {((row, 1.0),): row for row in chain(displacements, forces, *readings.values())} | {
        tuple((displacements[dof], value) for dof, value in row.items()): own
        for row, own in zip(structure.kinematics, (springs + at.DEFORMATION).tolist(), strict=True)
    }
    for place in structure.observer_order:
        parts = vars(observers[place])
        own = [
            (source[i], value) for name, source in sources if parts[name] for i, value in parts[name].items()
        ]
        if row := tracked.get(tuple(own)):
            rows[place] = row
            continue
        own += [(at.ZERO, 0.0)] * (2 - len(own))
        while len(own) > 1:
            rows[place] = first + len(terms) // 2 * at.OBSERVER_ROWS
            terms += own[:2]
            own = [*own[2:], (rows[place], 1.0)]
    return terms, np.array(rows, dtype=np.intp)


class Packing:
    """The layout of one shape of structure."""

    def __init__(self, structure: Structure, start: Point) -> None:
        size, groups = structure.size, start.springs.groups
        mass, damping, stiffness = (matrix != 0 for matrix in linear_matrices(structure))
        damping |= np.diag(loose_joints(structure))
        coupled = mass | damping | stiffness | np.eye(size, dtype=bool)
        kinematics = [*structure.kinematics, *(damper.row for damper in structure.dampers)]
        terms = max([2, *map(len, kinematics)])
        # A short row is filled up with terms of no weight.
        filled = [[*row.items(), *[(next(iter(row)), 0.0)] * terms][:terms] for row in kinematics]
        table = np.array(filled).reshape(-1, terms, 2)
        self.term_dofs, self.term_coefficients = table[..., 0].astype(np.intp), table[..., 1]
        coupled[self.term_dofs[:, :, None], self.term_dofs[:, None, :]] = True
        pattern = factor_pattern(coupled)
        equations, numbers = np.argsort(pattern.order), np.arange(size + 1)
        self.entries = pattern.order[pattern.rows], pattern.order[pattern.columns]
        below = np.flatnonzero(pattern.rows > pattern.columns)
        by_row = below[np.argsort(pattern.rows[below], kind="stable")]
        couples_masses = bool(np.count_nonzero(mass) > np.count_nonzero(mass.diagonal()))
        self.stiffness_entries, self.damping_entries = (
            self._entries(pattern) for pattern in (stiffness, damping)
        )

        can_fail = any(spring.failure for spring in structure.springs)
        rules, components = tuple(group.rule for group in groups), structure.influence.shape[1]
        laws = tuple(sorted({damper.law for damper in structure.dampers}, key=lambda law: law.name))
        law_places = np.array([laws.index(damper.law) for damper in structure.dampers], dtype=np.intp)
        by_law = np.argsort(law_places, kind="stable")
        self.variant = Variant(rules, can_fail, terms, components, pattern.is_tridiagonal, 1, laws)
        by_rule = np.concatenate([np.zeros(0, np.intp), *(group.members for group in groups)])
        members = np.append(by_rule, len(by_rule) + by_law)
        columns, weights = equations[self.term_dofs[members]], self.term_coefficients[members]
        left, right = np.array(list(combinations_with_replacement(range(terms), 2))).T

        counts = [
            size * at.DOF_ROWS,
            *[len(pattern.rows)] * 6,
            len(self.stiffness_entries[0]),
            len(self.damping_entries[0]),
        ]
        counts += [len(by_rule) * self.variant.spring_rows, len(by_law) * at.DAMPER_ROWS]
        (
            factors,
            linear,
            instant_factors,
            instant,
            masses,
            stiffnesses,
            stiffness_values,
            damping_values,
            first_spring,
            first_damper,
            first_observer,
        ) = (at.FIRST_DOF + np.cumsum(counts)).tolist()
        dofs = at.FIRST_DOF + equations * at.DOF_ROWS
        springs = first_spring + np.argsort(by_rule) * self.variant.spring_rows
        dampers = first_damper + np.argsort(by_law) * at.DAMPER_ROWS
        sums, observers = _observer_sums(structure, dofs, springs, dampers, first_observer)
        self.rows = _Rows(dofs, springs, dampers, observers)
        self.size = first_observer + len(sums) // 2 * at.OBSERVER_ROWS
        self.limits = np.array([observer.limit for observer in structure.all_observers], dtype=float)
        limited = np.isfinite(self.limits)
        accelerations = np.flatnonzero([bool(each.acceleration) for each in structure.all_observers])
        self.plan = Plan(
            n_dof=size,
            n_entries=len(pattern.rows),
            diagonals=np.searchsorted(pattern.columns, numbers),
            entry_dofs=dofs[self.entries[0]],
            row_bounds=np.searchsorted(pattern.rows[by_row], numbers),
            row_places=by_row,
            row_columns=pattern.columns[by_row],
            is_lumped=not couples_masses and bool(mass.diagonal().all()),
            couples_masses=couples_masses,
            factors=factors,
            linear_matrix=linear,
            instant_factors=instant_factors,
            instant_matrix=instant,
            # Coupled masses may cancel in some motion, and their rounding must not hide what resists that.
            instant=1e-6 if couples_masses else 1e-11,
            mass_matrix=masses,
            stiffness_matrix=stiffnesses,
            stiffness_entries=len(self.stiffness_entries[0]),
            stiffness_dofs=_whole(dofs[np.transpose(self.stiffness_entries)]),
            stiffness_values=stiffness_values,
            damping_entries=len(self.damping_entries[0]),
            damping_dofs=_whole(dofs[np.transpose(self.damping_entries)]),
            damping_values=damping_values,
            n_springs=len(by_rule),
            first_spring=first_spring,
            rule_bounds=_whole(np.cumsum([0, *(len(group.members) for group in groups)])),
            n_dampers=len(by_law),
            first_damper=first_damper,
            law_bounds=np.searchsorted(law_places[by_law], np.arange(len(laws) + 1)),
            term_dofs=_whole(at.FIRST_DOF + columns * at.DOF_ROWS),
            term_coefficients=weights.flatten(),
            pair_places=_whole(pattern.places(columns[:, left], columns[:, right])),
            pair_coefficients=(weights[:, left] * weights[:, right]).flatten(),
            n_sums=len(sums) // 2,
            first_observer=first_observer,
            observed_rows=_whole([row for row, _ in sums]),
            observed_coefficients=np.array([value for _, value in sums], dtype=float),
            n_accelerations=len(accelerations),
            acceleration_rows=observers[accelerations],
            n_limits=int(limited.sum()),
            limited_rows=_whole(observers[limited] + at.PEAK),
            limit_values=self.limits[limited],
            n_recorded=0,
            recorded_rows=_whole([]),
        )

    @staticmethod
    def _entries(pattern: NDArray[np.bool_]) -> tuple[Indexes, Indexes]:
        """The lower triangle, diagonal by diagonal, so that one entry seldom waits for the last."""
        i, j = np.nonzero(pattern)
        i, j = i[i >= j], j[i >= j]
        order = np.argsort(i - j, kind="stable")
        return i[order], j[order]

    def recording(self, rows: Sequence[int] | Indexes) -> Plan:
        return self.plan._replace(n_recorded=len(rows), recorded_rows=_whole(rows))


def _whole(values: Any) -> Indexes:
    return np.array(values, dtype=np.intp).flatten()
