"""Fills a lane of the kernel's workspace with the numbers of one structure."""

import numpy as np

from simsys.analysis.mdof.packing import Packing, linear_matrices, loose_joints
from simsys.analysis.mdof.static_path import Point
from simsys.analysis.newmark import Newmark
from simsys.kernels.structure import layout as at
from simsys.models.structure import Floats, Structure

FORCE_TOLERANCE = 1e-10  # of a spring's force at its first corner
HOLD = 1e-9  # of its stiffness, as a dashpot over one step: holds a joint whose springs are all flat
# A nonlinear damper is at most so many times m/dt^2 stiff, or its force would ring whenever it sticks.
STIFFEST_DAMPER = 16.0


def column_at_rest(packing: Packing, structure: Structure, start: Point) -> Floats:
    """One lane of the kernel's workspace, for a structure at rest. `set_step` completes it."""
    plan, column = packing.plan, np.zeros(packing.size)

    def put(first: int, values: Floats) -> None:
        column[first : first + len(values)] = values

    mass, damping, stiffness = linear_matrices(structure)
    hold = HOLD * np.diag(structure.elastic_stiffness) * loose_joints(structure)
    i, j = packing.entries
    put(plan.linear_matrix, damping[i, j])
    put(plan.mass_matrix, mass[i, j])
    put(plan.stiffness_matrix, stiffness[i, j])
    for first, matrix, (i, j) in (
        (plan.stiffness_values, stiffness, packing.stiffness_entries),
        (plan.damping_values, damping, packing.damping_entries),
    ):
        put(first, matrix[i, j] * np.where(i == j, 0.5, 1.0))
    dofs = packing.rows.dofs
    column[dofs + at.DISPLACEMENT] = column[dofs + at.LAST_DISPLACEMENT] = start.displacement
    column[dofs + at.HAS_MASS], column[dofs + at.HOLD] = np.diag(mass) > 0, hold
    column[dofs + at.INVERSE_MASS] = inverse = np.divide(1, np.diag(mass), 0 * hold, where=np.diag(mass) > 0)
    column[dofs + at.PRELOAD] = 0.0 if structure.preload is None else structure.preload
    for component, inertia in enumerate((structure.mass @ structure.influence).T):
        column[dofs + at.INERTIA + component] = inertia
    _put_springs(packing, column, structure, start)
    mobility = abs(packing.term_coefficients) * inverse[packing.term_dofs]
    column[packing.rows.springs + at.MOBILITY] = mobility[: len(structure.springs)].max(axis=1)
    for member, (first, damper) in enumerate(
        zip(packing.rows.dampers, structure.dampers, strict=True), len(structure.springs)
    ):
        weights, ends = packing.term_coefficients[member], packing.term_dofs[member]
        put(first + at.DAMPER_CONSTANTS, np.array(damper.constants))
        column[first + at.DAMPER_FLEXIBILITY] = damper.flexibility
        column[first + at.DAMPER_MOBILITY] = weights**2 @ inverse[ends]
        column[first + at.DAMPER_LEAST_COMPLIANCE] = not damper.law.is_linear
        column[[first + at.DAMPER_LAST_DEFORMATION, first + at.DAMPER_STROKE]] = (
            weights @ start.displacement[ends]
        )
    return column


def set_step(packing: Packing, work: Floats, dt: Floats, newmark: Newmark) -> None:
    """Give each lane its step. Until then, the rows of the linear matrix hold the damping matrix."""
    plan, dofs, (i, j) = packing.plan, packing.rows.dofs, packing.damping_entries
    mass, stiffness, linear, instant = (
        work[first : first + plan.n_entries]
        for first in (plan.mass_matrix, plan.stiffness_matrix, plan.linear_matrix, plan.instant_matrix)
    )
    work[at.DT] = dt
    if len(dampers := packing.rows.dampers):
        of_mass = work[dampers + at.DAMPER_MOBILITY] * dt
        work[dampers + at.DAMPER_LEAST_COMPLIANCE] *= of_mass / STIFFEST_DAMPER
        # A spring so stiff that the step cannot follow the floors' swing on it is taken without memory.
        work[dampers + at.DAMPER_MAX_SHARE] = 0.5 * (work[dampers + at.DAMPER_FLEXIBILITY] > of_mass * dt / 2)
    if (holds := work[dofs + at.HOLD] * dt).any():
        linear[plan.diagonals[:-1]] += holds[np.argsort(dofs)]
        work[plan.damping_values + np.flatnonzero(i == j)] += holds[i[i == j]] / 2
    instant[:] = mass + plan.instant / 2 * linear + plan.instant**2 / 4 * stiffness
    linear[:] = mass + (newmark.gamma * dt * linear + newmark.beta * dt * dt * stiffness)


def _put_springs(packing: Packing, column: Floats, structure: Structure, start: Point) -> None:
    springs, first = start.springs, packing.rows.springs
    k1, deformation, corners = springs.skeleton.k1, springs.deformation, springs.events
    follows_tangent = float(structure.tangent_damping)
    fields = {
        **dict(enumerate(springs.skeleton)),
        at.FAILURE_FORCE: springs.branch.force * np.maximum(springs.skeleton.negative_ratio, 1.0),
        at.NEGATIVE_SCALE: -1 / springs.skeleton.negative_ratio,
        at.TOLERANCE: FORCE_TOLERANCE * springs.steepest * springs.first_bend,
        at.FIXED_DAMPING: structure.spring_damping * k1 * (1 - follows_tangent),
        at.TANGENT_DAMPING: structure.spring_damping * follows_tangent,
        at.DAMPING_PER_SLOPE: structure.spring_damping * follows_tangent * (springs.tangent >= 0),
        at.SLOPE: springs.tangent,
        at.INTERCEPT: springs.force - springs.tangent * deformation,
        **dict.fromkeys((at.DEFORMATION, at.LAST_DEFORMATION, at.HIGHEST, at.LOWEST), deformation),
        **dict.fromkeys((at.FORCE, at.LAST_FORCE), springs.force),
        at.NEXT_EVENT: corners.min(axis=0),
        **dict(enumerate(corners, at.EVENT_DEFORMATION)),
        **dict.fromkeys(range(at.EVENT_TIME, at.EVENT_TIME + at.EVENTS), np.inf),
    }
    table = np.zeros((packing.variant.spring_rows, len(first)))
    for row, values in fields.items():
        table[row] = values
    copies = table[at.STATES : at.STATES + 2 * packing.variant.state_rows].reshape(
        2, packing.variant.state_rows, -1
    )
    for group, state in zip(springs.groups, springs.states, strict=True):
        copies[:, : len(state), group.members] = state
    column[first + np.arange(len(table))[:, None]] = table
