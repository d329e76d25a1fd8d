"""A unit mass on two springs in series, flexure and shear, a block of lanes at a time.

The method is the refined one of `oscillator`. While both springs stay on their lines the pair is one line
too, so a step assumes that, and the two rules only confirm it.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from hysteresis.ops import Condition, Value, anywhere, maximum, minimum, where
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton
from simsys.kernels.compiler import compile_kernel
from simsys.kernels.lanes import Floats, load, rows, store
from simsys.kernels.oscillator import (
    MAX_PASSES,
    NEWTON_PASSES,
    ROUNDING,
    Integers,
    Method,
    Step,
    find_corner,
    force_at,
    line_through,
)
from simsys.kernels.processor import LANE_WIDTH

BETA = 1 / 12
TOLERANCE = 1e-9  # of the difference between the springs' forces, over the peak ground acceleration
UNBOUNDED = 1e100


class Extremes(NamedTuple):
    """The range of each spring's deformation."""

    flexure_low: Value
    flexure_high: Value
    shear_low: Value
    shear_high: Value


class Instant(NamedTuple):
    flexure: Value
    shear: Value
    force: Value


# An input block is the damping coefficient, both skeletons, and both states at rest: flexure's first.
# An output block is `Extremes`, 1 if a step found no equilibrium, and the displacements at the checkpoints.
SKELETON_ROWS, FAILED_ROW, INSTANT_ROWS = len(Skeleton._fields), len(Extremes._fields), len(Instant._fields)


def split_search(flexure_rule: Rule, shear_rule: Rule) -> Callable[..., Any]:
    bend, shear = flexure_rule.respond, shear_rule.respond

    def search(
        skeletons: tuple[Skeleton, Skeleton],
        states: tuple[Any, Any],
        step: Step,
        off: Condition,
        x: Value,
        stride: Value,
        tolerance: float,
    ) -> tuple[Any, ...]:
        """Solve the step in the lanes that are `off`, for flexure's deformation, from a first trial `x`.

        x gives a force, that force the mass's place, and the place a force in shear. Their difference rises
        with x, but is flat where both springs are. So Newton's moves are held to a `stride` that doubles
        until the root is bracketed, and bisection guards them from then on.
        """
        per_mass = 1.0 / step.mass
        low, high = 0.0 * x - UNBOUNDED, 0.0 * x + UNBOUNDED
        rounding = ROUNDING * (skeletons[0].k1 * abs(x) + skeletons[1].k1 * abs(step.predicted))
        passes = 0
        while True:
            force, flexure_slope, flexure_trial = bend(skeletons[0], states[0], x)
            a = (step.load - force) * per_mass
            u = step.predicted + step.to_displacement * a
            shear_force, shear_slope, shear_trial = shear(skeletons[1], states[1], u - x)
            excess = force - shear_force
            off = off & ~(abs(excess) <= 0.5 * tolerance + rounding)
            if passes == MAX_PASSES or not anywhere(off):
                return x, a, force, flexure_slope, shear_slope, flexure_trial, shear_trial, off
            passes += 1
            low, high = where(excess < 0.0, x, low), where(excess > 0.0, x, high)
            rise = flexure_slope + shear_slope * (1.0 + flexure_slope * step.to_displacement * per_mass)
            move = where(rise > 0.0, minimum(abs(excess) / rise, stride), stride)
            better = where(excess > 0.0, x - move, x + move)
            trusted = (better > low) & (better < high)
            if passes > NEWTON_PASSES and passes % 2 == 0:
                trusted = trusted & (high - low > 0.5 * UNBOUNDED)
            x, stride = where(off, where(trusted, better, 0.5 * (low + high)), x), 2.0 * stride

    return search


@cache
def series_kernel(flexure_rule: Rule, shear_rule: Rule) -> Callable[..., None]:
    """The compiled integrator for a pair of rules. It starts from rest, with the ground linear between
    samples. With `every` above 0 it keeps an `Instant` after every so many steps.
    """
    bend, shear, search = flexure_rule.respond, shear_rule.respond, split_search(flexure_rule, shear_rule)
    flexure_kind, shear_kind = flexure_rule.state_kind, shear_rule.state_kind
    flexure_row = 1 + 2 * SKELETON_ROWS
    shear_row = flexure_row + len(flexure_kind._fields)

    def integrate(
        inputs: Floats,
        outputs: Floats,
        histories: Floats,
        ground: Floats,
        checkpoints: Integers,
        pga: float,
        sample_dt: float,
        substeps: int,
        every: int,
        tangent_damping: bool,
    ) -> None:
        dt = sample_dt / substeps
        half_dt, to_displacement, per_rise = 0.5 * dt, BETA * dt * dt, (BETA - 1.0 / 6.0) * dt * dt
        method, tolerance = Method(dt, half_dt, to_displacement), TOLERANCE * pga

        for block in range(len(inputs)):
            given, found = rows(inputs[block], LANE_WIDTH), rows(outputs[block], LANE_WIDTH)
            history = rows(histories[block], LANE_WIDTH)
            skeletons = load(Skeleton, given, 1), load(Skeleton, given, 1 + SKELETON_ROWS)
            flexure_state = load(flexure_kind, given, flexure_row)
            shear_state = load(shear_kind, given, shear_row)
            first_share = skeletons[1].k1 / (skeletons[0].k1 + skeletons[1].k1)
            stiffness, zero = first_share * skeletons[0].k1, 0.0 * first_share
            # On the present line, flexure's deformation is x = share u + offset.
            share, offset = first_share, zero
            u = v = x = failed = x_low = x_high = y_low = y_high = zero
            predicted_v = zero - half_dt * ground[0]
            base = -(0.5 - BETA) * dt * dt * ground[0] - dt * predicted_v
            line = line_through(zero, zero, stiffness, zero, given[0], method)
            passed = steps = 0

            for sample in range(1, len(ground)):
                ag = zero + ground[sample - 1]
                rise = (ground[sample] - ag) * (1.0 / substeps)
                shift = per_rise * rise
                for _ in range(substeps):
                    ag = ag + rise
                    a = line.constant - line.per_ground * ag - line.per_base * shift
                    a = a - line.per_base * base - line.per_velocity * predicted_v
                    predicted_u = base + shift + dt * predicted_v
                    new_u = predicted_u + to_displacement * a
                    new_x, force, start_share = share * new_u + offset, force_at(line, new_u), share
                    flexure_force, _slope, flexure_trial = bend(skeletons[0], flexure_state, new_x)
                    shear_force, _slope, shear_trial = shear(skeletons[1], shear_state, new_u - new_x)
                    off = ~(abs(flexure_force - force) + abs(shear_force - force) <= tolerance)
                    if anywhere(off):
                        off, c = off & (failed == 0.0), line.damping
                        step = Step(1.0 + half_dt * c, -ag - c * predicted_v, predicted_u, to_displacement)
                        stride = abs(new_u - u) + to_displacement * abs(a) + ROUNDING * skeletons[0].dc
                        new_x, solved_a, force, k_flexure, k_shear, bent, sheared, lost = search(
                            skeletons, (flexure_state, shear_state), step, off, new_x, stride, tolerance
                        )
                        flexure_trial = where(off, bent, flexure_trial)
                        shear_trial, failed = where(off, sheared, shear_trial), where(lost, 1.0, failed)
                        new_u = where(off, predicted_u + to_displacement * solved_a, new_u)
                        both = k_flexure + k_shear
                        share = where(off, where(both > 0.0, k_shear / both, first_share), share)
                        offset = where(off, new_x - share * new_u, offset)
                        tangent, end_v, next_c = share * k_flexure, predicted_v + half_dt * solved_a, c

                        rest, corner_v, _force = find_corner(line, u, v, new_u, end_v, force, tangent)
                        weight = half_dt * dt * (rest * (rest - 1.0) + 1.0 / 6.0)
                        next_v = end_v + weight * (line.slope - tangent) * corner_v
                        if tangent_damping:
                            next_c, span = given[0] / stiffness * maximum(tangent, 0.0), rest * half_dt
                            impulse = (c - next_c) * span * (corner_v + end_v)
                            next_v = next_v + impulse / (1.0 + span * maximum(c, next_c))
                        a = where(off, solved_a + c * end_v - next_c * next_v, a)
                        predicted_v = where(off, next_v - half_dt * a, predicted_v)
                        predicted_u = where(off, new_u - to_displacement * a, predicted_u)
                        line = where(off, line_through(new_u, force, tangent, zero, next_c, method), line)

                    new_v, new_y = predicted_v + half_dt * a, new_u - new_x
                    base, predicted_v = predicted_u, predicted_v + dt * a
                    # Where the mass turns within the step, it goes this far past the step's start.
                    past = where(v * new_v < 0.0, half_dt * v * v / (v - new_v), 0.0)
                    turn_x = x + start_share * past
                    turn_y = u + past - turn_x
                    x_low, x_high = minimum(x_low, turn_x), maximum(x_high, turn_x)
                    y_low, y_high = minimum(y_low, turn_y), maximum(y_high, turn_y)
                    u, v, x, flexure_state, shear_state = new_u, new_v, new_x, flexure_trial, shear_trial
                    if every:
                        steps += 1
                        if steps % every == 0:
                            now = Instant(x, new_y, force_at(line, u))
                            store(history, steps // every * INSTANT_ROWS, now)
                while sample == checkpoints[passed]:
                    found[FAILED_ROW + 1 + passed] = u
                    passed += 1

            y = u - x
            store(
                found,
                0,
                Extremes(minimum(x_low, x), maximum(x_high, x), minimum(y_low, y), maximum(y_high, y)),
            )
            found[FAILED_ROW] = failed

    return compile_kernel(integrate, f"{flexure_rule.name}-in-series-with-{shear_rule.name}")
