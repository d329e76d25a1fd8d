"""The dampers of a structure: the one seam between their laws and the solver.

Within a step a damper is taken to be on a line, F = slope v + intercept, in the velocity v across it. Its law
only confirms that line, as a rule does a spring's.

The spring in series stretches at the rate s = v - w, where w is the element's own velocity, and

    flexibility (F1 - F0) = dt ((1 - share) s1 + share s0)

A share of 1/2 is the trapezoidal rule. It would ring where the force relaxes in under half a step, as behind
an open valve, so there the share is the relaxation time over the step, which settles s at once.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from hysteresis.ops import Condition, Value, anywhere, maximum, minimum, where
from simsys.kernels.dampers.law import Demand
from simsys.kernels.lanes import Rows, load, peak_of
from simsys.kernels.structure.layout import (
    ACCELERATION,
    DAMPER_COMPLIANCE,
    DAMPER_CONSTANTS,
    DAMPER_FLEXIBILITY,
    DAMPER_FORCE,
    DAMPER_INTERCEPT,
    DAMPER_LAST_DEFORMATION,
    DAMPER_LAST_FORCE,
    DAMPER_LAST_VELOCITY,
    DAMPER_LEAST_COMPLIANCE,
    DAMPER_MAX_SHARE,
    DAMPER_OFFSET,
    DAMPER_PREDICTED_VELOCITY,
    DAMPER_READ_FORCE,
    DAMPER_ROWS,
    DAMPER_SLOPE,
    DAMPER_STROKE,
    DAMPER_STROKE_RATE,
    DAMPER_TANGENT,
    DAMPER_VELOCITY,
    DAMPER_WORK,
    DISPLACEMENT,
    DT,
    PEAK,
    PREDICTED_VELOCITY,
    RIGHT_SIDE,
    SEARCH_DIRECTION,
    VELOCITY,
    Plan,
    Variant,
)
from simsys.kernels.structure.springs import gather, resist

TOLERANCE = 1e-6  # of the force
ROUNDING = 1e-13  # of the intercept
TINY = 1e-300


class Seam(NamedTuple):
    """What the solver calls. Without dampers each is empty, and compiles to nothing."""

    try_laws: Callable[..., Any]
    turn_lines: Callable[..., None]
    add_slopes: Callable[..., None]
    add_descent: Callable[..., Any]
    commit: Callable[..., None]
    read_at: Callable[..., None]


def damper_row(plan: Plan, damper: int) -> int:
    return plan.first_damper + damper * DAMPER_ROWS


def line_force(work: Rows, at: int) -> Value:
    return work[at + DAMPER_SLOPE] * work[at + DAMPER_VELOCITY] + work[at + DAMPER_INTERCEPT]


def is_off_line(work: Rows, at: int) -> Condition:
    """True also for a NaN."""
    force = work[at + DAMPER_FORCE]
    allowed = TOLERANCE * (abs(force) + abs(work[at + DAMPER_LAST_FORCE]))
    return ~(
        abs(force - line_force(work, at)) <= allowed + ROUNDING * abs(work[at + DAMPER_INTERCEPT]) + TINY
    )


def read(work: Rows, row: int, value: Value) -> None:
    work[row], work[row + PEAK] = value, peak_of(work[row + PEAK], value)


def _no_more_laws(work: Rows, plan: Plan, to_velocity: Value, off: Condition) -> Condition:
    return off


def _no_lines(work: Rows, plan: Plan, lanes: Condition) -> None:
    pass


def _no_slopes(work: Rows, plan: Plan, to_velocity: Value, factors: int) -> None:
    pass


def _no_descent(work: Rows, plan: Plan, to_velocity: Value, first: Value, lost: Value) -> tuple[Value, Value]:
    return first, lost


def _nothing(work: Rows, plan: Plan, value: Value) -> None:
    pass


def _law_trials(variant: Variant, group: int = 0) -> Callable[..., Any]:
    """A function that tries the dampers of law `group` and of all later ones at the present accelerations."""
    if group == len(variant.laws):
        return _no_more_laws
    respond, kind, terms = variant.laws[group].respond, variant.laws[group].constants, variant.terms
    later_laws = _law_trials(variant, group + 1)

    def try_laws(work: Rows, plan: Plan, to_velocity: Value, off: Condition) -> Condition:
        for damper in range(plan.law_bounds[group], plan.law_bounds[group + 1]):
            at = damper_row(plan, damper)
            change = to_velocity * gather(work, plan, plan.n_springs + damper, terms, ACCELERATION)
            work[at + DAMPER_VELOCITY] = velocity = work[at + DAMPER_PREDICTED_VELOCITY] + change
            demand = Demand(
                velocity + work[at + DAMPER_OFFSET],
                work[at + DAMPER_COMPLIANCE],
                line_force(work, at),
                work[at + DAMPER_LAST_FORCE],
                work[at + DAMPER_LAST_VELOCITY],
                work[DT],
            )
            force, tangent = respond(load(kind, work, at + DAMPER_CONSTANTS), demand)
            work[at + DAMPER_FORCE], work[at + DAMPER_TANGENT] = force, tangent
            off = off | is_off_line(work, at)
        return later_laws(work, plan, to_velocity, off)

    return try_laws


@cache
def damper_seam(variant: Variant) -> Seam:
    if not variant.laws:
        return Seam(_no_more_laws, _no_lines, _no_slopes, _no_descent, _nothing, _nothing)
    terms, pairs = variant.terms, variant.terms * (variant.terms + 1) // 2

    def turn_lines(work: Rows, plan: Plan, lanes: Condition) -> None:
        """Lay each line that was left through its damper's trial point."""
        for damper in range(plan.n_dampers):
            at = damper_row(plan, damper)
            turns = lanes & is_off_line(work, at)
            if not anywhere(turns):
                continue
            old_slope, old_intercept = work[at + DAMPER_SLOPE], work[at + DAMPER_INTERCEPT]
            slope = where(turns, work[at + DAMPER_TANGENT], old_slope)
            intercept = work[at + DAMPER_FORCE] - slope * work[at + DAMPER_VELOCITY]
            intercept = where(turns, intercept, old_intercept)
            work[at + DAMPER_SLOPE], work[at + DAMPER_INTERCEPT] = slope, intercept
            change = (slope - old_slope) * work[at + DAMPER_PREDICTED_VELOCITY] + (intercept - old_intercept)
            resist(work, plan, plan.n_springs + damper, terms, change, RIGHT_SIDE)

    def add_slopes(work: Rows, plan: Plan, to_velocity: Value, factors: int) -> None:
        for damper in range(plan.n_dampers):
            slope = to_velocity * work[damper_row(plan, damper) + DAMPER_SLOPE]
            first = (plan.n_springs + damper) * pairs
            for pair in range(pairs):
                at = factors + plan.pair_places[first + pair]
                work[at] = work[at] + plan.pair_coefficients[first + pair] * slope

    def add_descent(
        work: Rows, plan: Plan, to_velocity: Value, first: Value, lost: Value
    ) -> tuple[Value, Value]:
        """The dampers' part of the line search's two rates."""
        for damper in range(plan.n_dampers):
            at = damper_row(plan, damper)
            along = gather(work, plan, plan.n_springs + damper, terms, SEARCH_DIRECTION)
            first = first + to_velocity * work[at + DAMPER_SLOPE] * along * along
            lost = lost + along * (work[at + DAMPER_FORCE] - line_force(work, at))
        return first, lost

    def commit(work: Rows, plan: Plan, per_dt: Value) -> None:
        """Take the readings, then lay the next step's line with the slope that the factors hold."""
        for damper in range(plan.n_dampers):
            at, member = damper_row(plan, damper), plan.n_springs + damper
            force, flexibility = work[at + DAMPER_FORCE], work[at + DAMPER_FLEXIBILITY]
            deformation = gather(work, plan, member, terms, DISPLACEMENT)
            mean_force = 0.5 * (force + work[at + DAMPER_LAST_FORCE])
            move, stroke = deformation - work[at + DAMPER_LAST_DEFORMATION], deformation - flexibility * force
            work[at + DAMPER_WORK] = work[at + DAMPER_WORK] + mean_force * move
            read(work, at + DAMPER_READ_FORCE, force)
            # The step's mean: the velocity at its end overshoots where a valve opens.
            read(work, at + DAMPER_STROKE_RATE, (stroke - work[at + DAMPER_STROKE]) * per_dt)
            read(work, at + DAMPER_STROKE, stroke)

            compliance = work[at + DAMPER_COMPLIANCE]
            own = work[at + DAMPER_VELOCITY] + work[at + DAMPER_OFFSET] - compliance * force
            work[at + DAMPER_LAST_DEFORMATION], work[at + DAMPER_LAST_FORCE] = deformation, force
            work[at + DAMPER_LAST_VELOCITY] = own
            tangent, stretch = work[at + DAMPER_TANGENT], flexibility * per_dt
            share = stretch * tangent / maximum(1.0 - tangent * compliance, TINY)
            share = minimum(share, work[at + DAMPER_MAX_SHARE])
            weight = 1.0 / (1.0 - share)
            compliance = maximum(stretch * weight, work[at + DAMPER_LEAST_COMPLIANCE])
            carried = share * weight * (gather(work, plan, member, terms, VELOCITY) - own)
            work[at + DAMPER_COMPLIANCE], work[at + DAMPER_OFFSET] = compliance, carried + compliance * force
            slope, predicted = work[at + DAMPER_SLOPE], gather(work, plan, member, terms, PREDICTED_VELOCITY)
            work[at + DAMPER_INTERCEPT] = intercept = force + slope * (carried - own)
            work[at + DAMPER_PREDICTED_VELOCITY] = predicted
            resist(work, plan, member, terms, slope * predicted + intercept, RIGHT_SIDE)

    def read_at(work: Rows, plan: Plan, share: Value) -> None:
        """Show the observers the forces at `share` of a step that is not yet committed."""
        for damper in range(plan.n_dampers):
            at = damper_row(plan, damper)
            last = work[at + DAMPER_LAST_FORCE]
            work[at + DAMPER_READ_FORCE] = last + share * (work[at + DAMPER_FORCE] - last)

    return Seam(_law_trials(variant), turn_lines, add_slopes, add_descent, commit, read_at)
