"""The loop over time."""

from collections.abc import Callable
from functools import cache

from hysteresis.ops import Condition, anywhere, where
from simsys.kernels.compiler import compile_kernel
from simsys.kernels.lanes import Floats, Rows, bare, rows
from simsys.kernels.structure.commit import step_committer, sum_energies
from simsys.kernels.structure.equilibrium import Step, equilibrium_solver
from simsys.kernels.structure.layout import (
    DT,
    GROUND,
    GROUND_SUM,
    LOST,
    NEXT_GROUND,
    RECORD_SAMPLES,
    STATES,
    TIME,
    ZERO,
    Plan,
    Variant,
)


def has_collapsed(work: Rows, plan: Plan) -> Condition:
    collapsed = work[ZERO] < 0.0
    for limit in range(plan.limits):
        collapsed = collapsed | (work[plan.limited_rows[limit]] > plan.limit_values[limit])
    return collapsed


@cache
def structure_kernel(variant: Variant) -> Callable[..., None]:
    """The compiled integrator. The ground is linear between samples, and has one spare sample at the end."""
    solve, commit = equilibrium_solver(variant), step_committer(variant)
    width, components = variant.width, variant.components
    stride, state_rows = variant.spring_rows, variant.state_rows

    def keep(work: Rows, found: Rows, size: int, plan: Plan, committed: int, lanes: Condition) -> None:
        """Copy out the runs that end here, with the committed state as the first copy."""
        for row in range(size):
            found[row] = where(lanes, work[row], found[row])
        for spring in range(plan.springs):
            first = plan.first_spring + spring * stride + STATES
            for row in range(first, first + state_rows):
                found[row] = where(lanes, work[row + committed], found[row])

    def integrate(
        workspace: Floats,
        outputs: Floats,
        histories: Floats,
        motions: Floats,
        arrays: Plan,
        substeps: int,
        beta: float,
        gamma: float,
        tangent_damping: bool,
    ) -> None:
        work, found, plan = rows(workspace, width), rows(outputs, width), bare(arrays)
        history, ground = rows(histories, width), rows(motions, width)
        dt = work[DT]
        step, per_dt, to_prediction = Step(dt, gamma * dt, beta * dt * dt), 1.0 / dt, (0.5 - beta) * dt * dt
        running = work[RECORD_SAMPLES] > 0.0
        steps = sample = substep = committed = 0
        is_stale = updates_damping = True
        while True:
            share = (substep + 1) / substeps
            for component in range(components):
                now, at = work[NEXT_GROUND + component], sample * components + component
                work[GROUND_SUM + component], work[GROUND + component] = work[GROUND + component] + now, now
                work[NEXT_GROUND + component] = (1.0 - share) * ground[at] + share * ground[at + components]
            work[TIME] = steps * dt
            commit(work, plan, step, to_prediction, per_dt, updates_damping)

            if substep == 0:
                ending = running & ((work[RECORD_SAMPLES] <= sample + 1) | has_collapsed(work, plan))
                if plan.recorded > 0 or anywhere(ending):
                    sum_energies(work, plan, stride)
                for number in range(plan.recorded):
                    history[sample * plan.recorded + number] = work[plan.recorded_rows[number]]
                if anywhere(ending):
                    keep(work, found, len(workspace), plan, committed, ending)
                    running = running & ~ending
                    if not anywhere(running):
                        return
                    # A step of no length holds an ended run still.
                    step = where(running, step, Step(work[ZERO], work[ZERO], work[ZERO]))
                    to_prediction = where(running, to_prediction, 0.0)

            lost, has_turned = solve(work, plan, step, committed, running, is_stale)
            if anywhere(lost):  # the peaks are still those of the last good step
                work[LOST] = where(lost, 1.0, work[LOST])
                sum_energies(work, plan, stride)
                keep(work, found, len(workspace), plan, committed, lost)
                running = running & ~lost
                if not anywhere(running):
                    return
            is_stale = updates_damping = has_turned and tangent_damping
            committed, steps, substep = state_rows - committed, steps + 1, substep + 1
            if substep == substeps:
                sample, substep = sample + 1, 0

    return compile_kernel(integrate, f"{'+'.join(rule.name for rule in variant.rules)[:60]}-{width}")
