"""Fills a lane of the kernel's workspace with the numbers of one structure."""

import numpy as np

from simsys.analysis.mdof.packing import Packing, linear_matrices, loose_joints
from simsys.analysis.mdof.static_path import Point
from simsys.analysis.newmark import Newmark
from simsys.kernels.structure import layout as at
from simsys.models.structure import Floats, Structure

FORCE_TOLERANCE = 1e-10  # of a spring's force at its first corner
HOLD = 1e-9  # of its stiffness, as a dashpot over one step: holds a joint whose springs are all flat


def column_at_rest(
    packing: Packing, structure: Structure, start: Point, dt: float, newmark: Newmark
) -> Floats:
    """One lane of the kernel's workspace, for a structure at rest on still ground."""
    plan, column = packing.plan, np.zeros(packing.size)

    def put(first: int, values: Floats) -> None:
        column[first : first + len(values)] = values

    mass, damping, stiffness = linear_matrices(structure)
    hold = HOLD * np.diag(structure.elastic_stiffness) * loose_joints(structure)
    damping = damping + np.diag(hold * dt)
    i, j = packing.skyline
    effective = newmark.gamma * dt * damping[i, j] + newmark.beta * dt * dt * stiffness[i, j]
    put(plan.linear_matrix, mass[i, j] + effective)
    put(plan.mass_matrix, mass[i, j])
    put(plan.stiffness_matrix, stiffness[i, j])
    for first, matrix, (i, j) in (
        (plan.stiffness_values, stiffness, packing.stiffness_entries),
        (plan.damping_values, damping, packing.damping_entries),
    ):
        put(first, matrix[i, j] * np.where(i == j, 0.5, 1.0))
    column[at.DT] = dt
    dofs = packing.rows.dofs
    column[dofs + at.DISPLACEMENT] = column[dofs + at.LAST_DISPLACEMENT] = start.displacement
    column[dofs + at.HAS_MASS], column[dofs + at.HOLD] = np.diag(mass) > 0, hold
    column[dofs + at.PRELOAD] = 0.0 if structure.preload is None else structure.preload
    for component, inertia in enumerate((mass @ structure.influence).T):
        column[dofs + at.INERTIA + component] = inertia
    _put_springs(packing, column, structure, start)
    return column


def _put_springs(packing: Packing, column: Floats, structure: Structure, start: Point) -> None:
    springs, first = start.springs, packing.rows.springs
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
    for copy in (at.STATES, at.STATES + packing.variant.state_rows):
        for row, values in enumerate(springs.damage, copy):
            column[first + row] = values
        for group, state in zip(springs.groups, springs.states, strict=True):
            for row, values in enumerate(state, copy + at.RULE_STATE):
                column[first[group.members] + row] = values
