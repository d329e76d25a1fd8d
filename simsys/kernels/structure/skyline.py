"""L D L^T within a skyline. The factors overwrite the matrix, with 1/D on the diagonal."""

from hysteresis.ops import Value
from simsys.kernels.lanes import Rows
from simsys.kernels.structure.layout import ACCELERATION, FREEDOM_ROWS, FREEDOMS, RIGHT_SIDE, ZERO, Plan


def freedom(equation: int) -> int:
    """The first row of an equation's degree of freedom."""
    return FREEDOMS + equation * FREEDOM_ROWS


def factorise(work: Rows, plan: Plan) -> None:
    for j in range(plan.freedoms):
        start, row = plan.skyline_start[j], plan.factors + plan.skyline_diagonal[j] - j
        for i in range(start + 1, j):
            other = plan.factors + plan.skyline_diagonal[i] - i
            entry = work[row + i]
            for k in range(max(start, plan.skyline_start[i]), i):
                entry = entry - work[other + k] * work[row + k]
            work[row + i] = entry
        pivot = work[row + j]
        for i in range(start, j):
            entry = work[row + i]
            multiplier = entry * work[plan.factors + plan.skyline_diagonal[i]]
            work[row + i] = multiplier
            pivot = pivot - entry * multiplier
        work[row + j] = 1.0 / pivot


def substitute(work: Rows, plan: Plan) -> None:
    """The accelerations from the right side."""
    for j in range(plan.freedoms):
        row = plan.factors + plan.skyline_diagonal[j] - j
        value = work[freedom(j) + RIGHT_SIDE]
        for i in range(plan.skyline_start[j], j):
            value = value - work[row + i] * work[freedom(i) + ACCELERATION]
        work[freedom(j) + ACCELERATION] = value
    for j in range(plan.freedoms):
        at = freedom(j) + ACCELERATION
        work[at] = work[at] * work[plan.factors + plan.skyline_diagonal[j]]
    for j in range(plan.freedoms - 1, 0, -1):
        row = plan.factors + plan.skyline_diagonal[j] - j
        value = work[freedom(j) + ACCELERATION]
        for i in range(j - 1, plan.skyline_start[j] - 1, -1):
            at = freedom(i) + ACCELERATION
            work[at] = work[at] - work[row + i] * value


def factorise_tridiagonal(work: Rows, plan: Plan) -> None:
    """As `factorise`, with what one equation hands to the next kept in a register."""
    inverse = 1.0 / work[plan.factors]
    work[plan.factors] = inverse
    for j in range(1, plan.freedoms):
        at = plan.factors + 2 * j
        entry = work[at - 1]
        work[at - 1] = entry * inverse
        inverse = 1.0 / (work[at] - entry * entry * inverse)
        work[at] = inverse


def substitute_tridiagonal(work: Rows, plan: Plan) -> None:
    value = work[FREEDOMS + RIGHT_SIDE]
    for j in range(1, plan.freedoms):
        at = plan.factors + 2 * j
        work[freedom(j - 1) + ACCELERATION] = value * work[at - 2]
        value = work[freedom(j) + RIGHT_SIDE] - work[at - 1] * value
    last = plan.freedoms - 1
    value = value * work[plan.factors + 2 * last]
    work[freedom(last) + ACCELERATION] = value
    for j in range(last, 0, -1):
        value = work[freedom(j - 1) + ACCELERATION] - work[plan.factors + 2 * j - 1] * value
        work[freedom(j - 1) + ACCELERATION] = value


def quadratic_form(work: Rows, plan: Plan, matrix: int, field: int) -> Value:
    """x^T A x, for the matrix whose first row is `matrix` and the vector in each freedom's `field`."""
    total = work[ZERO]
    for j in range(plan.freedoms):
        row, own = matrix + plan.skyline_diagonal[j] - j, work[freedom(j) + field]
        product = 0.5 * work[row + j] * own
        for i in range(plan.skyline_start[j], j):
            product = product + work[row + i] * work[freedom(i) + field]
        total = total + product * own
    return 2.0 * total
