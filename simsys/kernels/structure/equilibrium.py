"""Equilibrium at the end of a step.

Every spring is piecewise linear and is taken to be on a known line. The step then is linear in the new
acceleration a:  (M + gamma dt C + beta dt^2 K) a = right side.  The rules only confirm the lines. Where they
do not, the lines turn to the rules' tangents, which is Newton's method; where that cycles, a line search
guards it. A lane whose lines stay as they are gets the same bits again, so it never feels its neighbours.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from hysteresis.ops import Condition, Value, anywhere, maximum, where
from simsys.kernels.lanes import Rows
from simsys.kernels.structure import skyline
from simsys.kernels.structure.layout import (
    ACCELERATION,
    DAMPING,
    DEFORMATION,
    DISPLACEMENT,
    FORCE,
    INTERCEPT,
    PREDICTED_DEFORMATION,
    PREDICTED_DISPLACEMENT,
    SEARCH_DIRECTION,
    SEARCH_START,
    SLOPE,
    TANGENT,
    ZERO,
    Plan,
    Variant,
)
from simsys.kernels.structure.skyline import freedom, quadratic_form
from simsys.kernels.structure.springs import excess, gather, is_off_line, resist, rule_trials

NEWTON_PASSES = 8
SEARCH_PASSES = 500
BISECTIONS = 80
FLAT_ENOUGH = 0.25  # a line search ends where the energy falls at this share of its first rate, or less


class Step(NamedTuple):
    dt: Value
    to_velocity: Value  # gamma dt
    to_displacement: Value  # beta dt^2


def equilibrium_solver(variant: Variant) -> Callable[..., Any]:
    try_rules, terms, stride = rule_trials(variant), variant.terms, variant.spring_rows
    pairs = terms * (terms + 1) // 2
    factorise = skyline.factorise_tridiagonal if variant.is_tridiagonal else skyline.factorise
    substitute = skyline.substitute_tridiagonal if variant.is_tridiagonal else skyline.substitute

    def effective_slope(work: Rows, at: int, step: Step) -> Value:
        return step.to_displacement * work[at + SLOPE] + step.to_velocity * work[at + DAMPING]

    def refactorise(work: Rows, plan: Plan, step: Step) -> None:
        for place in range(plan.skyline_size):
            work[plan.factors + place] = work[plan.linear_matrix + place]
        for spring in range(plan.springs):
            slope = effective_slope(work, plan.first_spring + spring * stride, step)
            for pair in range(pairs):
                at = plan.factors + plan.pair_places[spring * pairs + pair]
                work[at] = work[at] + plan.pair_coefficients[spring * pairs + pair] * slope
        factorise(work, plan)

    def trial(work: Rows, plan: Plan, step: Step, committed: int) -> Condition:
        """Try the present accelerations. Gives the lanes in which a spring has left its line."""
        for equation in range(plan.freedoms):
            at = freedom(equation)
            work[at + DISPLACEMENT] = (
                work[at + PREDICTED_DISPLACEMENT] + step.to_displacement * work[at + ACCELERATION]
            )
        return try_rules(work, plan, committed, step.dt < 0.0)

    def turn_lines(work: Rows, plan: Plan, lanes: Condition, rising_only: bool) -> None:
        """Lay each line that was left through its spring's trial point."""
        for spring in range(plan.springs):
            at = plan.first_spring + spring * stride
            old_slope, old_intercept, slope = work[at + SLOPE], work[at + INTERCEPT], work[at + TANGENT]
            turns = is_off_line(work, at)
            if rising_only:
                turns, slope = turns | (old_slope < 0.0), maximum(slope, 0.0)
            turns = turns & lanes
            intercept = where(turns, work[at + FORCE] - slope * work[at + DEFORMATION], old_intercept)
            slope = where(turns, slope, old_slope)
            work[at + SLOPE], work[at + INTERCEPT] = slope, intercept
            change = (slope - old_slope) * work[at + PREDICTED_DEFORMATION] + (intercept - old_intercept)
            resist(work, plan, spring, terms, change)

    def descent_rates(work: Rows, plan: Plan, step: Step) -> tuple[Value, Value]:
        """Along the search direction d: d^T A d, and what the springs' excess forces take from it."""
        first, lost = quadratic_form(work, plan, plan.linear_matrix, SEARCH_DIRECTION), work[ZERO]
        for spring in range(plan.springs):
            at = plan.first_spring + spring * stride
            along = gather(work, plan, spring, terms, SEARCH_DIRECTION)
            first, lost = (
                first + effective_slope(work, at, step) * along * along,
                lost + along * excess(work, at),
            )
        return first, lost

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
            for equation in range(plan.freedoms):
                at = freedom(equation)
                moved = work[at + SEARCH_START] + share * work[at + SEARCH_DIRECTION]
                work[at + ACCELERATION] = where(lanes, moved, work[at + ACCELERATION])
            trial(work, plan, step, committed)

    def guarded(work: Rows, plan: Plan, step: Step, committed: int, off: Condition) -> Condition:
        """Start again from the predictor, with no falling line, so that every direction leads downhill."""
        for equation in range(plan.freedoms):
            at = freedom(equation) + ACCELERATION
            work[at] = where(off, 0.0, work[at])
        for passes in range(SEARCH_PASSES):
            still_off = trial(work, plan, step, committed)
            if passes:
                off = off & still_off
                if not anywhere(off):
                    break
                line_search(work, plan, step, committed, off)
            turn_lines(work, plan, off, True)
            for equation in range(plan.freedoms):
                work[freedom(equation) + SEARCH_START] = work[freedom(equation) + ACCELERATION]
            refactorise(work, plan, step)
            substitute(work, plan)
            for equation in range(plan.freedoms):
                at = freedom(equation)
                work[at + SEARCH_DIRECTION] = work[at + ACCELERATION] - work[at + SEARCH_START]
        return off

    def solve(
        work: Rows, plan: Plan, step: Step, committed: int, running: Condition, is_stale: bool
    ) -> tuple[Condition, bool]:
        """Gives the lanes that found no equilibrium, and whether any line turned."""
        passes = 0
        while True:
            if is_stale:
                refactorise(work, plan, step)
            substitute(work, plan)
            off = running & trial(work, plan, step, committed)
            if not anywhere(off):
                return off, passes > 0
            passes += 1
            if passes == NEWTON_PASSES:
                return guarded(work, plan, step, committed, off), True
            turn_lines(work, plan, off, False)
            is_stale = True

    return solve
