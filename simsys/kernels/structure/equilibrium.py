"""Equilibrium at the end of a step.

Every spring is piecewise linear and is taken to be on a known line. The step then is linear in the new
acceleration a:  (M + gamma dt C + beta dt^2 K) a = right side.  The rules only confirm the lines. Where they
do not, the lines turn to the rules' tangents, which is Newton's method; where that cycles, a line search
guards it. A lane whose lines stay as they are gets the same bits again, so it never feels its neighbours.

Damping on the tangent stiffness is a force t dQ/dt, which jumps at a corner. Its impulse over a step is
t (Q1 - Q0) wherever the corner lies. The step keeps its first damping coefficient, and a spring that leaves
its line adds the impulse that this misses. So the method is of the second order, and the force that Newton's
method sees stays continuous.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from hysteresis.ops import Condition, Value, anywhere, maximum, where
from simsys.kernels.lanes import Rows
from simsys.kernels.structure import sparse_ldl
from simsys.kernels.structure.dampers import damper_seam
from simsys.kernels.structure.layout import (
    ACCELERATION,
    DAMPING_PER_SLOPE,
    DEFORMATION,
    DISPLACEMENT,
    FIXED_DAMPING,
    FORCE,
    INTERCEPT,
    INTERCEPT_CHANGE,
    PREDICTED_DEFORMATION,
    PREDICTED_DISPLACEMENT,
    RIGHT_SIDE,
    SEARCH_DIRECTION,
    SEARCH_START,
    SLOPE,
    SLOPE_CHANGE,
    SMOOTH_ACCELERATION,
    SMOOTH_DEFORMATION,
    TANGENT,
    ZERO,
    Plan,
    Variant,
)
from simsys.kernels.structure.sparse_ldl import dof_row, quadratic_form
from simsys.kernels.structure.springs import excess, gather, is_off_line, resist, rule_trials

NEWTON_PASSES = 8
DAMPER_PASSES = 4  # before the springs are tried, so that a corner is found from a smooth step
SEARCH_PASSES = 500
BISECTIONS = 80
FLAT_ENOUGH = 0.25  # a line search ends where the energy falls at this share of its first rate, or less


class Step(NamedTuple):
    dt: Value
    to_velocity: Value  # gamma dt
    to_displacement: Value  # beta dt^2
    to_force: Value  # 1/(gamma dt): from an impulse to the end force that gives it; 0 if damping lags a step
    to_lag: Value  # beta dt^2 to_force - gamma dt, which is 0 for average acceleration


def damping_of(work: Rows, at: int) -> Value:
    return work[at + FIXED_DAMPING] + work[at + DAMPING_PER_SLOPE] * work[at + SLOPE]


def effective_slope(work: Rows, at: int, step: Step) -> Value:
    lag = step.to_lag * work[at + DAMPING_PER_SLOPE] * work[at + SLOPE_CHANGE]
    return step.to_displacement * work[at + SLOPE] + step.to_velocity * damping_of(work, at) + lag


def with_damping(work: Rows, at: int, step: Step, force: Value) -> Value:
    """A change of a spring's force within the step, with the damping force that it brings."""
    return force + force * work[at + DAMPING_PER_SLOPE] * step.to_force


@cache
def linear_solver(variant: Variant) -> tuple[Callable[..., None], Callable[..., None]]:
    """One function that adds the springs to a matrix and factorises it, and one that solves with that."""
    stride, pairs = variant.spring_rows, variant.terms * (variant.terms + 1) // 2
    add_dampers = damper_seam(variant).add_slopes
    factorise = sparse_ldl.factorise_tridiagonal if variant.is_tridiagonal else sparse_ldl.factorise

    def refactorise(work: Rows, plan: Plan, step: Step, matrix: int, factors: int) -> None:
        for place in range(plan.n_entries):
            work[factors + place] = work[matrix + place]
        for spring in range(plan.n_springs):
            slope = effective_slope(work, plan.first_spring + spring * stride, step)
            for pair in range(pairs):
                at = factors + plan.pair_places[spring * pairs + pair]
                work[at] = work[at] + plan.pair_coefficients[spring * pairs + pair] * slope
        add_dampers(work, plan, step.to_velocity, factors)
        factorise(work, plan, factors)

    return refactorise, sparse_ldl.substitute_tridiagonal if variant.is_tridiagonal else sparse_ldl.substitute


def equilibrium_solver(variant: Variant) -> Callable[..., Any]:
    try_rules, terms, stride = rule_trials(variant), variant.terms, variant.spring_rows
    refactorise, substitute = linear_solver(variant)
    try_laws, turn_dampers, _, add_descent, *_ = damper_seam(variant)

    def trial(work: Rows, plan: Plan, step: Step, committed: int) -> Condition:
        """Try the present accelerations. Gives the lanes in which a spring has left its line."""
        for equation in range(plan.n_dof):
            at = dof_row(equation)
            work[at + DISPLACEMENT] = (
                work[at + PREDICTED_DISPLACEMENT] + step.to_displacement * work[at + ACCELERATION]
            )
        return try_rules(work, plan, committed, step.dt < 0.0)

    def turn_lines(work: Rows, plan: Plan, step: Step, lanes: Condition, rising_only: bool) -> None:
        """Lay each line that was left through its spring's trial point."""
        for spring in range(plan.n_springs):
            at = plan.first_spring + spring * stride
            old_slope, old_intercept, slope = work[at + SLOPE], work[at + INTERCEPT], work[at + TANGENT]
            turns = is_off_line(work, at)
            if rising_only:
                turns, slope = turns | (old_slope < 0.0), maximum(slope, 0.0)
            turns = turns & lanes
            if not anywhere(turns):
                continue
            intercept = where(turns, work[at + FORCE] - slope * work[at + DEFORMATION], old_intercept)
            slope = where(turns, slope, old_slope)
            work[at + SLOPE], work[at + INTERCEPT] = slope, intercept
            slope, intercept = slope - old_slope, intercept - old_intercept
            work[at + SLOPE_CHANGE] = work[at + SLOPE_CHANGE] + slope
            work[at + INTERCEPT_CHANGE] = work[at + INTERCEPT_CHANGE] + intercept
            change = with_damping(work, at, step, slope * work[at + PREDICTED_DEFORMATION] + intercept)
            resist(work, plan, spring, terms, change, RIGHT_SIDE)

    def keep_smooth_end(work: Rows, plan: Plan) -> None:
        for equation in range(plan.n_dof):
            work[dof_row(equation) + SMOOTH_ACCELERATION] = work[dof_row(equation) + ACCELERATION]
        for spring in range(plan.n_springs):
            at = plan.first_spring + spring * stride
            work[at + SMOOTH_DEFORMATION] = work[at + DEFORMATION]

    def descent_rates(work: Rows, plan: Plan, step: Step) -> tuple[Value, Value]:
        """Along the search direction d: d^T A d, and what the springs' excess forces take from it."""
        first, lost = quadratic_form(work, plan, plan.linear_matrix, SEARCH_DIRECTION), work[ZERO]
        for spring in range(plan.n_springs):
            at = plan.first_spring + spring * stride
            along = gather(work, plan, spring, terms, SEARCH_DIRECTION)
            first, lost = (
                first + effective_slope(work, at, step) * along * along,
                lost + along * with_damping(work, at, step, excess(work, at)),
            )
        return add_descent(work, plan, step.to_velocity, first, lost)

    def line_search(work: Rows, plan: Plan, step: Step, committed: int, lanes: Condition) -> None:
        """Go back from the target toward the last point, until the step's energy is nearly least."""
        low = work[ZERO]
        share = high = low + 1.0
        for _ in range(BISECTIONS):
            first, lost = descent_rates(work, plan, step)
            rate = (1.0 - share) * first - lost
            lanes = lanes & ((rate < 0.0) | ((rate > FLAT_ENOUGH * first) & (share < 1.0)))
            if not anywhere(lanes):
                break
            low, high = where(rate < 0.0, low, share), where(rate < 0.0, share, high)
            share = where(lanes, 0.5 * (low + high), share)
            for equation in range(plan.n_dof):
                at = dof_row(equation)
                moved = work[at + SEARCH_START] + share * work[at + SEARCH_DIRECTION]
                work[at + ACCELERATION] = where(lanes, moved, work[at + ACCELERATION])
            try_laws(work, plan, step.to_velocity, trial(work, plan, step, committed))

    def guarded(work: Rows, plan: Plan, step: Step, committed: int, off: Condition) -> Condition:
        """Start again from the predictor, with no falling line, so that every direction leads downhill."""
        for equation in range(plan.n_dof):
            at = dof_row(equation) + ACCELERATION
            work[at] = where(off, 0.0, work[at])
        for passes in range(SEARCH_PASSES):
            still_off = try_laws(work, plan, step.to_velocity, trial(work, plan, step, committed))
            if passes:
                off = off & still_off
                if not anywhere(off):
                    break
                line_search(work, plan, step, committed, off)
            turn_lines(work, plan, step, off, True)
            turn_dampers(work, plan, off)
            for equation in range(plan.n_dof):
                work[dof_row(equation) + SEARCH_START] = work[dof_row(equation) + ACCELERATION]
            refactorise(work, plan, step, plan.linear_matrix, plan.factors)
            substitute(work, plan, plan.factors, RIGHT_SIDE, ACCELERATION)
            for equation in range(plan.n_dof):
                at = dof_row(equation)
                work[at + SEARCH_DIRECTION] = work[at + ACCELERATION] - work[at + SEARCH_START]
        return off

    def solve(
        work: Rows, plan: Plan, step: Step, committed: int, running: Condition, is_stale: bool
    ) -> tuple[Condition, Condition]:
        """Gives the lanes that found no equilibrium, and those in which a line turned."""
        passes, damper_passes, turned = 0, 0, running & ~running
        while True:
            if is_stale:
                refactorise(work, plan, step, plan.linear_matrix, plan.factors)
            substitute(work, plan, plan.factors, RIGHT_SIDE, ACCELERATION)
            off = running & try_laws(work, plan, step.to_velocity, running & ~running)
            if passes == 0 and damper_passes < DAMPER_PASSES and anywhere(off):
                turn_dampers(work, plan, off)
                damper_passes, is_stale = damper_passes + 1, True
                continue
            off = off | (running & trial(work, plan, step, committed))
            if not anywhere(off):
                return off, turned
            if passes == 0:
                turned = off
                keep_smooth_end(work, plan)
            passes += 1
            if passes == NEWTON_PASSES:
                return guarded(work, plan, step, committed, off), turned
            turn_lines(work, plan, step, off, False)
            turn_dampers(work, plan, off)
            is_stale = True

    return solve
