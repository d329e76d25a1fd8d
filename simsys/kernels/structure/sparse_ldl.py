"""Sparse L D L^T. The factors overwrite the matrix whose first row is `factors`, with 1/D on the diagonal.

A vector is one field of every degree of freedom.
"""

from hysteresis.ops import Value
from simsys.kernels.lanes import Rows
from simsys.kernels.structure.layout import DOF_ROWS, FIRST_DOF, SCRATCH, ZERO, Plan


def dof_row(equation: int) -> int:
    """The first row of an equation's degree of freedom."""
    return FIRST_DOF + equation * DOF_ROWS


def factorise(work: Rows, plan: Plan, factors: int) -> None:
    """Each column takes from those on its left. Below the diagonal it is left as L D."""
    for j in range(plan.n_dof):
        first, end = plan.diagonals[j], plan.diagonals[j + 1]
        if plan.row_bounds[j] < plan.row_bounds[j + 1]:
            for place in range(first, end):
                work[plan.entry_dofs[place] + SCRATCH] = work[factors + place]
            for entry in range(plan.row_bounds[j], plan.row_bounds[j + 1]):
                own, column = plan.row_places[entry], plan.row_columns[entry]
                multiplier = work[factors + own] * work[factors + plan.diagonals[column]]
                for place in range(own, plan.diagonals[column + 1]):
                    at = plan.entry_dofs[place] + SCRATCH
                    work[at] = work[at] - multiplier * work[factors + place]
            for place in range(first, end):
                work[factors + place] = work[plan.entry_dofs[place] + SCRATCH]
        work[factors + first] = 1.0 / work[factors + first]


def substitute(work: Rows, plan: Plan, factors: int, right_side: int, unknown: int) -> None:
    for j in range(plan.n_dof):
        work[dof_row(j) + unknown] = work[dof_row(j) + right_side]
    for j in range(plan.n_dof):
        value = work[dof_row(j) + unknown] * work[factors + plan.diagonals[j]]
        for place in range(plan.diagonals[j] + 1, plan.diagonals[j + 1]):
            at = plan.entry_dofs[place] + unknown
            work[at] = work[at] - work[factors + place] * value
    for j in range(plan.n_dof - 1, -1, -1):
        value = work[dof_row(j) + unknown]
        for place in range(plan.diagonals[j + 1] - 1, plan.diagonals[j], -1):
            value = value - work[factors + place] * work[plan.entry_dofs[place] + unknown]
        work[dof_row(j) + unknown] = value * work[factors + plan.diagonals[j]]


def factorise_tridiagonal(work: Rows, plan: Plan, factors: int) -> None:
    """What one equation hands to the next stays in a register. Below the diagonal is L."""
    inverse = 1.0 / work[factors]
    work[factors] = inverse
    for j in range(1, plan.n_dof):
        at = factors + 2 * j
        entry = work[at - 1]
        work[at - 1] = entry * inverse
        inverse = 1.0 / (work[at] - entry * entry * inverse)
        work[at] = inverse


def substitute_tridiagonal(work: Rows, plan: Plan, factors: int, right_side: int, unknown: int) -> None:
    value = work[FIRST_DOF + right_side]
    for j in range(1, plan.n_dof):
        at = factors + 2 * j
        work[dof_row(j - 1) + unknown] = value * work[at - 2]
        value = work[dof_row(j) + right_side] - work[at - 1] * value
    last = plan.n_dof - 1
    value = value * work[factors + 2 * last]
    work[dof_row(last) + unknown] = value
    for j in range(last, 0, -1):
        value = work[dof_row(j - 1) + unknown] - work[factors + 2 * j - 1] * value
        work[dof_row(j - 1) + unknown] = value


def add_product(work: Rows, plan: Plan, matrix: int, vector: int, total: int) -> None:
    """Add A x to the field `total`."""
    for j in range(plan.n_dof):
        own, first = work[dof_row(j) + vector], plan.diagonals[j]
        product = work[matrix + first] * own
        for place in range(first + 1, plan.diagonals[j + 1]):
            at = plan.entry_dofs[place]
            product = product + work[matrix + place] * work[at + vector]
            work[at + total] = work[at + total] + work[matrix + place] * own
        work[dof_row(j) + total] = work[dof_row(j) + total] + product


def quadratic_form(work: Rows, plan: Plan, matrix: int, vector: int) -> Value:
    """x^T A x."""
    total = work[ZERO]
    for j in range(plan.n_dof):
        own, first = work[dof_row(j) + vector], plan.diagonals[j]
        product = 0.5 * work[matrix + first] * own
        for place in range(first + 1, plan.diagonals[j + 1]):
            product = product + work[matrix + place] * work[plan.entry_dofs[place] + vector]
        total = total + product * own
    return 2.0 * total
