"""The loop over time."""

from collections.abc import Callable
from functools import cache

from hysteresis.ops import Condition, anywhere, where
from simsys.kernels.compiler import compile_kernel
from simsys.kernels.lanes import Floats, Rows, bare, rows
from simsys.kernels.structure.commit import step_committer, sum_energies
from simsys.kernels.structure.corners import corner_passer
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
    for limit in range(plan.n_limits):
        collapsed = collapsed | (work[plan.limited_rows[limit]] > plan.limit_values[limit])
    return collapsed


@cache
def structure_kernel(variant: Variant) -> Callable[..., bool]:
    """The compiled integrator, which gives whether any run is still going.

    It takes the steps from `first_step` to before `end_step`, so that a long run can be interrupted.
    The ground is linear between samples, and has one spare sample at the end.
    """
    solve, pass_corners, commit = equilibrium_solver(variant), corner_passer(variant), step_committer(variant)
    width, components, can_fail = variant.width, variant.components, variant.can_fail
    stride, state_rows = variant.spring_rows, variant.state_rows

    def keep(work: Rows, found: Rows, size: int, plan: Plan, committed: int, lanes: Condition) -> None:
        """Copy out the runs that end here, with the committed state as the first copy."""
        work[RECORD_SAMPLES] = where(lanes, 0.0, work[RECORD_SAMPLES])
        for row in range(size):
            found[row] = where(lanes, work[row], found[row])
        for spring in range(plan.n_springs):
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
        first_step: int,
        end_step: int,
    ) -> bool:
        work, found, plan = rows(workspace, width), rows(outputs, width), bare(arrays)
        history, ground = rows(histories, width), rows(motions, width)
        # Other constants are of the first order anyway, or unstable with the impulse of tangent damping.
        finds_corners = gamma == 0.5 and beta <= 0.25
        impulse = 2.0 if finds_corners else 0.0
        goes_stale = tangent_damping and (can_fail or beta * impulse != gamma)
        dt, running, zero = work[DT], work[RECORD_SAMPLES] > 0.0, work[ZERO]
        per_dt, still = 1.0 / dt, Step(zero, zero, zero, zero, zero)  # a step of no length holds an ended run
        step = Step(dt, gamma * dt, beta * dt * dt, impulse * per_dt, (beta * impulse - gamma) * dt)
        step, to_prediction = where(running, step, still), where(running, (0.5 - beta) * dt * dt, 0.0)
        sample, substep, committed = (
            first_step // substeps,
            first_step % substeps,
            first_step % 2 * state_rows,
        )
        is_stale = True
        for steps in range(first_step, end_step):
            share = (substep + 1) / substeps
            for component in range(components):
                now, at = work[NEXT_GROUND + component], sample * components + component
                work[GROUND_SUM + component], work[GROUND + component] = work[GROUND + component] + now, now
                work[NEXT_GROUND + component] = (1.0 - share) * ground[at] + share * ground[at + components]
            work[TIME] = steps * dt
            commit(work, plan, step, to_prediction, per_dt)

            if substep == 0:
                ending = running & ((work[RECORD_SAMPLES] <= sample + 1) | has_collapsed(work, plan))
                if plan.n_recorded > 0 or anywhere(ending):
                    sum_energies(work, plan, stride)
                for number in range(plan.n_recorded):
                    history[sample * plan.n_recorded + number] = work[plan.recorded_rows[number]]
                if anywhere(ending):
                    keep(work, found, len(workspace), plan, committed, ending)
                    running = running & ~ending
                    if not anywhere(running):
                        return False
                    step, to_prediction = where(running, step, still), where(running, to_prediction, 0.0)

            lost, turned = solve(work, plan, step, committed, running, is_stale)
            if anywhere(lost):  # the peaks are still those of the last good step
                work[LOST] = where(lost, 1.0, work[LOST])
                sum_energies(work, plan, stride)
                keep(work, found, len(workspace), plan, committed, lost)
                running = running & ~lost
                if not anywhere(running):
                    return False
            is_stale = False
            if anywhere(turned):
                pass_corners(work, plan, step, per_dt, turned, finds_corners, tangent_damping)
                is_stale = goes_stale
            committed, substep = state_rows - committed, substep + 1
            if substep == substeps:
                sample, substep = sample + 1, 0
        return True

    names = "+".join([rule.name for rule in variant.rules] + [law.name for law in variant.laws])
    return compile_kernel(integrate, f"{names[:60]}-{width}")
