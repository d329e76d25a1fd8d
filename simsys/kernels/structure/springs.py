"""The springs of a structure: their kinematics, and a trial of their rules."""

from collections.abc import Callable
from typing import Any

from hysteresis.ops import Condition, Value
from hysteresis.skeleton import Skeleton
from simsys.kernels.lanes import Rows, load, store
from simsys.kernels.structure.layout import (
    DEFORMATION,
    DISPLACEMENT,
    FORCE,
    INTERCEPT,
    SLOPE,
    STATES,
    TANGENT,
    TOLERANCE,
    Plan,
    Variant,
)

ROUNDING = 1e-14  # of a force computed as a slope times the deformation, plus an intercept


def gather(work: Rows, plan: Plan, spring: int, terms: int, field: int) -> Value:
    """b . x, for the vector in `field`."""
    first = spring * terms
    total = plan.term_coefficients[first] * work[plan.term_dofs[first] + field]
    for term in range(1, terms):
        total = total + plan.term_coefficients[first + term] * work[plan.term_dofs[first + term] + field]
    return total


def resist(work: Rows, plan: Plan, spring: int, terms: int, force: Value, field: int) -> None:
    """Take b times `force` from the vector in `field`."""
    for term in range(terms):
        at = plan.term_dofs[spring * terms + term] + field
        work[at] = work[at] - plan.term_coefficients[spring * terms + term] * force


def excess(work: Rows, at: int) -> Value:
    """The rule's force less that of the line which the spring is taken to be on."""
    return work[at + FORCE] - (work[at + SLOPE] * work[at + DEFORMATION] + work[at + INTERCEPT])


def is_off_line(work: Rows, at: int) -> Condition:
    """True also for a NaN."""
    return ~(
        abs(excess(work, at)) <= work[at + TOLERANCE] + ROUNDING * work[at] * abs(work[at + DEFORMATION])
    )


def _no_more_rules(work: Rows, plan: Plan, committed: int, off: Condition) -> Condition:
    return off


def rule_trials(variant: Variant, group: int = 0) -> Callable[..., Any]:
    """A function that tries the springs of rule `group` and of all later ones at the present displacements.

    It reads the state at the offset `committed`, writes the other copy, and adds to `off` the lanes in which
    a spring has left its line.
    """
    if group == len(variant.rules):
        return _no_more_rules
    respond, kind = variant.rules[group].respond, variant.rules[group].state_kind
    later_rules = rule_trials(variant, group + 1)
    terms, stride, state_rows = variant.terms, variant.spring_rows, variant.state_rows

    def try_rules(work: Rows, plan: Plan, committed: int, off: Condition) -> Condition:
        for spring in range(plan.rule_bounds[group], plan.rule_bounds[group + 1]):
            at = plan.first_spring + spring * stride
            old, new = at + STATES + committed, at + STATES + state_rows - committed
            deformation = gather(work, plan, spring, terms, DISPLACEMENT)
            force, tangent, state = respond(load(Skeleton, work, at), load(kind, work, old), deformation)
            store(work, new, state)
            work[at + DEFORMATION], work[at + FORCE], work[at + TANGENT] = deformation, force, tangent
            off = off | is_off_line(work, at)
        return later_rules(work, plan, committed, off)

    return try_rules
