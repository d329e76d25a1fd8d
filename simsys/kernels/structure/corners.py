"""Finishes a step in which springs turned corners.

At a corner the rate of a spring's force changes at once. So the floors' accelerations have a kink there, and
with damping on the tangent stiffness a jump. Their peaks mostly lie at such moments, which the ends of the
steps would miss by an error of the first order. Here the corners are found within the step and visited in
order. The step's last acceleration, which stood for an impulse, is also put back to the true one.
"""

from collections.abc import Callable

from hysteresis.ops import Condition, Value, anywhere, maximum, minimum, where
from simsys.kernels.lanes import Rows, peak_of
from simsys.kernels.structure.commit import observed
from simsys.kernels.structure.dampers import damper_seam
from simsys.kernels.structure.equilibrium import Step, linear_solver
from simsys.kernels.structure.layout import (
    ACCELERATION,
    CORNER_FORCE,
    CORNER_JUMP,
    CORNER_KINK,
    CORNER_SHARE,
    DAMPING_ENERGY,
    DAMPING_PER_SLOPE,
    DEFORMATION,
    EARLIER_PEAK,
    FAILURE_FORCE,
    FORCE,
    GROUND,
    GROUND_SUM,
    HAS_MASS,
    IMBALANCE,
    INTERCEPT_CHANGE,
    INVERSE_MASS,
    LAST_DEFORMATION,
    LAST_FORCE,
    MOBILITY,
    NEXT_GROUND,
    OBSERVER_ROWS,
    PEAK,
    PEAK_FORCE,
    PREDICTED_VELOCITY,
    RESPONSE,
    SEARCH_DIRECTION,
    SEARCH_START,
    SLOPE,
    SLOPE_CHANGE,
    SMOOTH_ACCELERATION,
    SMOOTH_DEFORMATION,
    TANGENT,
    TANGENT_DAMPING,
    VALUE,
    VELOCITY,
    ZERO,
    Plan,
    Variant,
)
from simsys.kernels.structure.sparse_ldl import add_product, dof_row
from simsys.kernels.structure.springs import gather, resist

NEAR_PEAK = 0.85  # of an acceleration's peak so far; further below, a step's corners are not visited
MAX_CORNERS = 8  # visited in one step. Where there are more, as in a large frame, each matters little
TOGETHER = 1e-3  # of a step: corners this close are one
AT_START = 1e-5  # of a step's move: lines that cross this near its start are those of a reversal
MAX_REVERSAL_SHARE = 0.6  # it is seen within half a step, unless something else has jolted the spring
NO_CORNER = 2.0
# While corners are visited, rows that the solver has finished with hold these.
END_ACCELERATION, JERK, END_FORCE, START_GROUND = SEARCH_START, SEARCH_DIRECTION, TANGENT, GROUND_SUM


def observe_in(work: Rows, plan: Plan, lanes: Condition) -> None:
    for number in range(plan.n_sums):
        at, value = plan.first_observer + number * OBSERVER_ROWS, observed(work, plan, number)
        work[at + VALUE], work[at + PEAK] = value, peak_of(work[at + PEAK], where(lanes, value, 0.0))


def nears_peak(work: Rows, plan: Plan, jump: Value) -> Condition:
    near = work[ZERO] < 0.0
    for number in range(plan.n_accelerations):
        at = plan.acceleration_rows[number]
        near = near | (abs(work[at + VALUE]) + jump > NEAR_PEAK * work[at + PEAK])
    return near


def corner_passer(variant: Variant) -> Callable[..., None]:
    refactorise, substitute = linear_solver(variant)
    read_dampers = damper_seam(variant).read_at
    terms, stride, components = variant.terms, variant.spring_rows, variant.components
    can_fail = variant.can_fail

    def locate(work: Rows, plan: Plan, spring: int, per_dt: Value) -> None:
        """The corner is where the old and new lines cross, or where the spring came to rest and reversed.

        A rule sees a reversal only once the deformation has gone back, so that may lie in the step before.
        """
        at = plan.first_spring + spring * stride
        start, change, lead = work[at + LAST_DEFORMATION], work[at + SLOPE_CHANGE], work[at + TANGENT_DAMPING]
        # The deformation is a parabola: at the share s of the step its speed is speed + 2 bend s.
        move, speed = work[at + SMOOTH_DEFORMATION] - start, gather(work, plan, spring, terms, VELOCITY)
        bend, along = move * per_dt - speed, -(change * start + work[at + INTERCEPT_CHANGE]) / (change * move)
        reverses = abs(along) < AT_START
        crosses = (along >= AT_START) & (along < 1.0)
        shift = where(reverses, -speed, bend * along * (1.0 - along)) / where(
            reverses, 2.0 * bend, speed + 2.0 * along * bend
        )
        share = where(
            reverses, shift, minimum(maximum(along + maximum(minimum(shift, 0.25), -0.25), 0.0), 1.0)
        )
        is_found = crosses | (reverses & (abs(share) < MAX_REVERSAL_SHARE) & (lead > 0.0))
        slope, speed = work[at + SLOPE], speed + 2.0 * share * bend
        old_slope = slope - change
        damping = lead * (maximum(slope, 0.0) - maximum(old_slope, 0.0))
        work[at + CORNER_SHARE] = where(is_found, share, NO_CORNER)
        work[at + CORNER_JUMP] = where(is_found, damping * speed, 0.0)
        work[at + CORNER_KINK] = where(is_found, change * speed + damping * 2.0 * bend * per_dt, 0.0)
        if can_fail:
            force = minimum(abs(work[at + LAST_FORCE] + old_slope * along * move), work[at + FAILURE_FORCE])
            starts_to_fall = crosses & (slope < 0.0) & (old_slope >= 0.0)
            work[at + CORNER_FORCE] = where(starts_to_fall, where(work[at + FORCE] < 0.0, -force, force), 0.0)

    def take_new_line(work: Rows, plan: Plan, spring: int, step: Step, per_dt: Value) -> Value:
        """Gives the damping force that the step ended with, less the true one on the new line."""
        at = plan.first_spring + spring * stride
        old, slope, change = work[at + DAMPING_PER_SLOPE], work[at + SLOPE], work[at + SLOPE_CHANGE]
        speed = gather(work, plan, spring, terms, PREDICTED_VELOCITY)
        speed = speed + step.to_velocity * gather(work, plan, spring, terms, ACCELERATION)
        off_old_line = change * work[at + DEFORMATION] + work[at + INTERCEPT_CHANGE]
        excess = old * (step.to_force * off_old_line - change * speed)
        work[at + SLOPE_CHANGE] = work[at + INTERCEPT_CHANGE] = 0.0
        if can_fail:
            new = where(slope < 0.0, 0.0, work[at + TANGENT_DAMPING])
            work[at + DAMPING_PER_SLOPE], excess = new, excess + (old - new) * slope * speed
            product = (work[at + FORCE] - work[at + LAST_FORCE]) * (
                work[at + DEFORMATION] - work[at + LAST_DEFORMATION]
            )
            work[DAMPING_ENERGY] = work[DAMPING_ENERGY] + (old - new) * product * per_dt
        return excess

    def respond(work: Rows, plan: Plan) -> None:
        """The sudden acceleration under `IMBALANCE`, which is then cleared."""
        if not plan.is_lumped:
            substitute(work, plan, plan.instant_factors, IMBALANCE, RESPONSE)
        for equation in range(plan.n_dof):
            at = dof_row(equation)
            if plan.is_lumped:
                work[at + RESPONSE] = work[at + IMBALANCE] * work[at + INVERSE_MASS]
            work[at + IMBALANCE] = 0.0

    def rebalance(work: Rows, plan: Plan, step: Step, lanes: Condition) -> None:
        """Masses take the imbalance by a change of acceleration, and what has no mass by one of velocity."""
        for passes in range(2 if plan.couples_masses else 1):
            if passes:  # The inertia of the first response leaves out any combined motion that has no mass.
                add_product(work, plan, plan.mass_matrix, RESPONSE, IMBALANCE)
            respond(work, plan)
            if not passes:
                for equation in range(plan.n_dof):
                    work[dof_row(equation) + JERK] = work[dof_row(equation) + RESPONSE]
        for equation in range(plan.n_dof):
            at = dof_row(equation)
            of_mass = where(lanes, work[at + RESPONSE] * work[at + HAS_MASS], 0.0)
            sudden = 0.5 * plan.instant * (where(lanes, work[at + JERK], 0.0) - of_mass)
            work[at + ACCELERATION] = work[at + ACCELERATION] + of_mass
            work[at + PREDICTED_VELOCITY] = work[at + PREDICTED_VELOCITY] + (
                sudden - step.to_velocity * of_mass
            )

    def move_to(work: Rows, plan: Plan, share: Value, elapsed: Value, lanes: Condition) -> None:
        """Put accelerations, ground and forces at `share` of the step, `elapsed` s after their last place."""
        for equation in range(plan.n_dof):
            at = dof_row(equation)
            work[at + ACCELERATION] = work[at + ACCELERATION] + elapsed * work[at + JERK]
        for component in range(components):
            start = work[START_GROUND + component]
            work[GROUND + component] = start + share * (work[NEXT_GROUND + component] - start)
        for spring in range(plan.n_springs):
            at = plan.first_spring + spring * stride
            force = work[at + LAST_FORCE] + maximum(share, 0.0) * (
                work[at + END_FORCE] - work[at + LAST_FORCE]
            )
            if can_fail:
                peaks = (
                    lanes & (work[at + CORNER_SHARE] <= share + TOGETHER) & (work[at + CORNER_FORCE] != 0.0)
                )
                force = where(peaks, work[at + CORNER_FORCE], force)
                work[at + PEAK_FORCE] = peak_of(work[at + PEAK_FORCE], where(peaks, force, 0.0))
            work[at + FORCE] = force
        read_dampers(work, plan, share)

    def turn_at(work: Rows, plan: Plan, share: Value) -> None:
        """Pass the corners at `share`: the acceleration takes their jumps, and the jerk their kinks."""
        for is_kink in range(2):
            cause, effect = (CORNER_KINK, JERK) if is_kink else (CORNER_JUMP, ACCELERATION)
            for spring in range(plan.n_springs):
                at = plan.first_spring + spring * stride
                now = work[at + CORNER_SHARE] <= minimum(share + TOGETHER, 1.0)
                if anywhere(now):
                    resist(work, plan, spring, terms, where(now, work[at + cause], 0.0), IMBALANCE)
                    if is_kink:
                        work[at + CORNER_SHARE] = where(now, NO_CORNER, work[at + CORNER_SHARE])
            respond(work, plan)
            for equation in range(plan.n_dof):
                at = dof_row(equation)
                work[at + effect] = work[at + effect] + work[at + RESPONSE]

    def visit(work: Rows, plan: Plan, step: Step, lanes: Condition) -> None:
        """Observe just before and just after each corner, and then put everything back."""
        for component in range(components):
            work[START_GROUND + component] = work[GROUND + component]
        for spring in range(plan.n_springs):
            at = plan.first_spring + spring * stride
            work[at + END_FORCE] = work[at + FORCE]
        last = work[ZERO]
        for passes in range(MAX_CORNERS):
            share = where(last < 0.0, 0.0, work[ZERO] + NO_CORNER)
            for spring in range(plan.n_springs):
                share = minimum(work[plan.first_spring + spring * stride + CORNER_SHARE], share)
            lanes = lanes & (share < NO_CORNER)
            if not anywhere(lanes):
                break
            if passes == 0:  # A step that ended just past a reversal had the wrong damping: observe it again.
                for number in range(plan.n_accelerations):
                    at = plan.acceleration_rows[number]
                    work[at + PEAK] = where(lanes & (share < 0.0), work[at + EARLIER_PEAK], work[at + PEAK])
            move_to(work, plan, share, (share - last) * step.dt, lanes)
            for side in range(2):
                if side:
                    turn_at(work, plan, share)
                observe_in(work, plan, lanes)
            last = share
        for equation in range(plan.n_dof):
            work[dof_row(equation) + ACCELERATION] = work[dof_row(equation) + END_ACCELERATION]
        for component in range(components):
            work[GROUND + component] = work[START_GROUND + component]
        for spring in range(plan.n_springs):
            at = plan.first_spring + spring * stride
            work[at + FORCE] = work[at + END_FORCE]

    def pass_corners(
        work: Rows,
        plan: Plan,
        step: Step,
        per_dt: Value,
        turned: Condition,
        finds: bool,
        tangent_damping: bool,
    ) -> None:
        """Unless it `finds` the corners, the springs only take the damping of their new lines."""
        jump, falls = work[ZERO], work[ZERO] < 0.0
        for spring in range(plan.n_springs):
            at = plan.first_spring + spring * stride
            work[at + CORNER_SHARE] = NO_CORNER
            if anywhere((work[at + SLOPE_CHANGE] != 0.0) | (work[at + INTERCEPT_CHANGE] != 0.0)):
                locate(work, plan, spring, per_dt)
                force = abs(work[at + CORNER_JUMP]) + abs(work[at + CORNER_KINK]) * step.dt
                jump = jump + force * work[at + MOBILITY]
                if can_fail:
                    falls = falls | (work[at + CORNER_FORCE] != 0.0)
                excess = take_new_line(work, plan, spring, step, per_dt)
                if finds and tangent_damping:
                    resist(work, plan, spring, terms, where(turned, -excess, 0.0), IMBALANCE)
        if not finds:
            return
        if not plan.is_lumped:  # a spring may then reach the masses only through parts that have none
            for equation in range(plan.n_dof):
                at = dof_row(equation)
                moved = (
                    2.0 * abs(work[at + ACCELERATION] - work[at + SMOOTH_ACCELERATION]) * work[at + HAS_MASS]
                )
                jump = maximum(moved, jump)
        near = turned & (falls | nears_peak(work, plan, jump))
        if not plan.is_lumped and (tangent_damping or anywhere(near)):
            zero = work[ZERO]
            dt = zero + plan.instant
            instant = Step(dt, 0.5 * dt, 0.25 * dt * dt, zero, zero)
            refactorise(work, plan, instant, plan.instant_matrix, plan.instant_factors)
        if anywhere(
            near
        ):  # the first acceleration is known only from the predictor, which is about to change
            for equation in range(plan.n_dof):
                at = dof_row(equation)
                work[at + END_ACCELERATION] = (
                    2.0 * (work[at + PREDICTED_VELOCITY] - work[at + VELOCITY]) * per_dt
                )
        if tangent_damping:
            rebalance(work, plan, step, turned)
        if anywhere(near):
            for equation in range(plan.n_dof):
                at = dof_row(equation)
                first = work[at + END_ACCELERATION]
                work[at + END_ACCELERATION], work[at + ACCELERATION] = work[at + ACCELERATION], first
                work[at + JERK] = (work[at + SMOOTH_ACCELERATION] - first) * per_dt
            visit(work, plan, step, near)

    return pass_corners
