"""Accepts a step: velocities, energies, peaks and events, then the next step's predictors and right side."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hysteresis.ops import Value, anywhere, maximum, minimum, where
from simsys.kernels.lanes import Rows, peak_of
from simsys.kernels.structure.dampers import damper_seam
from simsys.kernels.structure.equilibrium import Step, damping_of
from simsys.kernels.structure.layout import (
    ACCELERATION,
    DAMPING_ENERGY,
    DAMPING_PER_SLOPE,
    DEFORMATION,
    DISPLACEMENT,
    DT,
    EARLIER_PEAK,
    EVENT_DEFORMATION,
    EVENT_TIME,
    EVENTS,
    FIXED_DAMPING,
    FORCE,
    GROUND_SUM,
    HAS_MASS,
    HIGHEST,
    INERTIA,
    INPUT_ENERGY,
    INTERCEPT,
    KINETIC_ENERGY,
    LAST_DEFORMATION,
    LAST_DISPLACEMENT,
    LAST_FORCE,
    LINEAR_ENERGY,
    LOWEST,
    MOVE,
    NEGATIVE_SCALE,
    NEXT_EVENT,
    NEXT_GROUND,
    OBSERVER_ROWS,
    PEAK,
    PEAK_DEFORMATION,
    PEAK_DISPLACEMENT,
    PEAK_FORCE,
    PEAK_INPUT_ENERGY,
    PREDICTED_DEFORMATION,
    PREDICTED_DISPLACEMENT,
    PREDICTED_VELOCITY,
    PRELOAD,
    RIGHT_SIDE,
    SLOPE,
    SPRING_ENERGY,
    TIME,
    TWICE_WORK,
    VALUE,
    VELOCITY,
    ZERO,
    Plan,
    Variant,
)
from simsys.kernels.structure.sparse_ldl import dof_row, quadratic_form
from simsys.kernels.structure.springs import gather, resist

NEVER = float(np.inf)


def commit_linear_parts(work: Rows, plan: Plan, per_dt: Value) -> None:
    for entry in range(plan.stiffness_entries):
        i, j = plan.stiffness_dofs[2 * entry], plan.stiffness_dofs[2 * entry + 1]
        value = work[plan.stiffness_values + entry]
        work[i + RIGHT_SIDE] = work[i + RIGHT_SIDE] - value * work[j + PREDICTED_DISPLACEMENT]
        work[j + RIGHT_SIDE] = work[j + RIGHT_SIDE] - value * work[i + PREDICTED_DISPLACEMENT]
    dissipated = work[ZERO]
    for entry in range(plan.damping_entries):
        i, j = plan.damping_dofs[2 * entry], plan.damping_dofs[2 * entry + 1]
        value = work[plan.damping_values + entry]
        work[i + RIGHT_SIDE] = work[i + RIGHT_SIDE] - value * work[j + PREDICTED_VELOCITY]
        work[j + RIGHT_SIDE] = work[j + RIGHT_SIDE] - value * work[i + PREDICTED_VELOCITY]
        dissipated = dissipated + value * work[i + MOVE] * work[j + MOVE]
    work[DAMPING_ENERGY] = work[DAMPING_ENERGY] + 2.0 * dissipated * per_dt


def note_events(work: Rows, at: int, deformation: Value, move: Value) -> None:
    """The time, interpolated within the step, at which a spring first passed each corner."""
    scale = where(deformation < 0.0, work[at + NEGATIVE_SCALE], 1.0)
    distance, nearest = scale * deformation, work[ZERO] + NEVER
    for event in range(EVENTS):
        corner = work[at + EVENT_DEFORMATION + event]
        passed = distance > corner
        time = work[TIME] - work[DT] * minimum((distance - corner) / abs(scale * move), 1.0)
        work[at + EVENT_TIME + event] = where(passed, maximum(time, 0.0), work[at + EVENT_TIME + event])
        corner = where(passed, NEVER, corner)
        work[at + EVENT_DEFORMATION + event], nearest = corner, minimum(nearest, corner)
    work[at + NEXT_EVENT] = nearest


def observed(work: Rows, plan: Plan, number: int) -> Value:
    value = plan.observed_coefficients[2 * number] * work[plan.observed_rows[2 * number]]
    return value + plan.observed_coefficients[2 * number + 1] * work[plan.observed_rows[2 * number + 1]]


def observe(work: Rows, plan: Plan) -> None:
    for number in range(plan.n_accelerations):
        at = plan.acceleration_rows[number]
        work[at + EARLIER_PEAK] = work[at + PEAK]
    for number in range(plan.n_sums):
        at, value = plan.first_observer + number * OBSERVER_ROWS, observed(work, plan, number)
        work[at + VALUE], work[at + PEAK] = value, peak_of(work[at + PEAK], value)


def sum_energies(work: Rows, plan: Plan, spring_rows: int) -> None:
    """The energies that follow from the present state."""
    work[KINETIC_ENERGY] = 0.5 * quadratic_form(work, plan, plan.mass_matrix, VELOCITY)
    linear = 0.5 * quadratic_form(work, plan, plan.stiffness_matrix, DISPLACEMENT)
    for equation in range(plan.n_dof):
        linear = linear - work[dof_row(equation) + PRELOAD] * work[dof_row(equation) + DISPLACEMENT]
    twice = work[ZERO]
    for spring in range(plan.n_springs):
        twice = twice + work[plan.first_spring + spring * spring_rows + TWICE_WORK]
    work[LINEAR_ENERGY], work[SPRING_ENERGY] = linear, 0.5 * twice


def step_committer(variant: Variant) -> Callable[..., Any]:
    terms, components, stride = variant.terms, variant.components, variant.spring_rows
    commit_dampers = damper_seam(variant).commit

    def commit_dofs(work: Rows, plan: Plan, step: Step, to_prediction: Value) -> None:
        twice_input = work[ZERO]
        for equation in range(plan.n_dof):
            at = dof_row(equation)
            u, a, predicted = work[at + DISPLACEMENT], work[at + ACCELERATION], work[at + PREDICTED_VELOCITY]
            v, move = predicted + step.to_velocity * a, u - work[at + LAST_DISPLACEMENT]
            work[at + VELOCITY], work[at + MOVE], work[at + LAST_DISPLACEMENT] = v, move, u
            work[at + PEAK_DISPLACEMENT] = peak_of(work[at + PEAK_DISPLACEMENT], u)
            a = a * work[at + HAS_MASS]  # or it would swing ever wider, with nothing to bound it
            work[at + PREDICTED_DISPLACEMENT] = u + step.dt * v + to_prediction * a
            work[at + PREDICTED_VELOCITY] = v + (step.dt - step.to_velocity) * a
            force = work[at + PRELOAD]
            for component in range(components):
                inertia = work[at + INERTIA + component]
                force = force - inertia * work[NEXT_GROUND + component]
                twice_input = twice_input - inertia * work[GROUND_SUM + component] * move
            work[at + RIGHT_SIDE] = force
        work[INPUT_ENERGY] = work[INPUT_ENERGY] + 0.5 * twice_input
        work[PEAK_INPUT_ENERGY] = peak_of(work[PEAK_INPUT_ENERGY], work[INPUT_ENERGY])

    def commit_springs(work: Rows, plan: Plan, per_dt: Value) -> None:
        dissipated = work[ZERO]
        for spring in range(plan.n_springs):
            at = plan.first_spring + spring * stride
            predicted = gather(work, plan, spring, terms, PREDICTED_DISPLACEMENT)
            viscous = damping_of(work, at) * gather(work, plan, spring, terms, PREDICTED_VELOCITY)
            on_line = work[at + SLOPE] * predicted + work[at + INTERCEPT]
            resist(work, plan, spring, terms, on_line + viscous, RIGHT_SIDE)
            work[at + PREDICTED_DEFORMATION] = predicted

            deformation, force, last = work[at + DEFORMATION], work[at + FORCE], work[at + LAST_FORCE]
            move = deformation - work[at + LAST_DEFORMATION]
            impulse = work[at + FIXED_DAMPING] * move + work[at + DAMPING_PER_SLOPE] * (force - last)
            dissipated = dissipated + impulse * move
            work[at + TWICE_WORK] = work[at + TWICE_WORK] + (force + last) * move
            work[at + LAST_DEFORMATION], work[at + LAST_FORCE] = deformation, force
            work[at + HIGHEST] = maximum(deformation, work[at + HIGHEST])
            work[at + LOWEST] = minimum(deformation, work[at + LOWEST])
            work[at + PEAK_FORCE] = peak_of(work[at + PEAK_FORCE], force)
            work[at + PEAK_DEFORMATION] = peak_of(work[at + PEAK_DEFORMATION], deformation)
            if anywhere(
                maximum(deformation, work[at + NEGATIVE_SCALE] * deformation) > work[at + NEXT_EVENT]
            ):
                note_events(work, at, deformation, move)
        work[DAMPING_ENERGY] = work[DAMPING_ENERGY] + dissipated * per_dt

    def commit(work: Rows, plan: Plan, step: Step, to_prediction: Value, per_dt: Value) -> None:
        commit_dofs(work, plan, step, to_prediction)
        commit_linear_parts(work, plan, per_dt)
        commit_springs(work, plan, per_dt)
        commit_dampers(work, plan, per_dt)
        observe(work, plan)

    return commit
