"""Newmark-beta for oscillators of unit mass, a block of lanes at a time.

Each step solves  (1 + gamma dt c) a + c v~ + Q(u~ + beta dt^2 a) = -ag  for the new acceleration a, where u~
and v~ are Newmark's predictors. Q is piecewise linear, so a step assumes that the spring stays on its line,
and the rule only confirms it. That keeps the rule off the chain of operations that one step hands to the
next. Where the rule disagrees, Newton's method finds the new line.

Tangent damping changes at the corner within the step, not at its end, which keeps it second order. The
refined kernel also looks within a step for three other things: the ground's exact share of the displacement,
the impulse that the trapezoidal rule misses at a corner, and the peaks.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hysteresis.ops import Condition, Value, anywhere, maximum, minimum, where
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton
from simsys.kernels.compiler import compile_kernel
from simsys.kernels.lanes import Floats, load, peak_of, rows, square_root, store
from simsys.kernels.processor import LANE_WIDTH

Integers = NDArray[np.int64]

NEWTON_PASSES = 4  # then bisection guards it
MAX_PASSES = 120
TOLERANCE = 1e-10  # of the unbalanced force, over the peak ground acceleration
ROUNDING = 1e-14  # of a force computed as k1 u plus an intercept
TURNED = 1 - 1e-6  # a corner with more of the step beyond it than this is a reversal


class OscillatorOutcome(NamedTuple):
    """Peaks over the whole run, and the last values."""

    peak_displacement: Value
    peak_velocity: Value
    peak_acceleration: Value  # absolute
    displacement: Value
    force: Value
    work: Value  # done on the spring
    failed: Value  # 1 if a step found no equilibrium


class Sample(NamedTuple):
    """One instant of a history."""

    displacement: Value
    velocity: Value
    acceleration: Value  # absolute
    force: Value
    work: Value
    damping_energy: Value
    input_energy: Value  # relative


# An input block is the skeleton, the damping coefficient and the rule's state at rest.
# An output block is an `OscillatorOutcome`, and an instant a `Sample`, each followed by the rule's state.
# The refined kernel ends its output with the displacements at the checkpoints: rising samples, then -1.
DAMPING_ROW = len(Skeleton._fields)
OUTCOME_ROWS, SAMPLE_ROWS = len(OscillatorOutcome._fields), len(Sample._fields)


class Line(NamedTuple):
    """The line Q = slope u + intercept that the spring is on, and the step's solution on it."""

    slope: Value
    intercept: Value
    work: Value  # done on the spring, were it to follow the line to u = 0
    damping: Value
    per_ground: Value  # a = constant - per_ground ag - per_base base - per_velocity v~
    per_base: Value
    per_velocity: Value
    constant: Value


class Method(NamedTuple):
    dt: float
    to_velocity: float  # gamma dt
    to_displacement: float  # beta dt^2


def line_through(u: Value, force: Value, slope: Value, work: Value, c: Value, method: Method) -> Line:
    intercept = force - slope * u
    per_force = 1.0 / (1.0 + method.to_velocity * c + method.to_displacement * slope)
    per_velocity = (c + method.dt * slope) * per_force
    work = work - 0.5 * (force + intercept) * u
    return Line(slope, intercept, work, c, per_force, slope * per_force, per_velocity, -intercept * per_force)


def force_at(line: Line, u: Value) -> Value:
    return line.slope * u + line.intercept


def work_at(line: Line, u: Value) -> Value:
    return line.work + (0.5 * line.slope * u + line.intercept) * u


class Step(NamedTuple):
    """The equation  mass a + Q(predicted + to_displacement a) = load."""

    mass: Value
    load: Value
    predicted: Value
    to_displacement: float


def equilibrium_search(rule: Rule) -> Callable[..., Any]:
    respond = rule.respond

    def search(
        skeleton: Skeleton,
        state: Any,
        step: Step,
        off: Condition,
        a: Value,
        force: Value,
        tangent: Value,
        tolerance: float,
    ) -> tuple[Value, Value, Value, Any, Condition]:
        """Solve the step in the lanes that are `off`, from a first trial.

        Gives a, force, tangent, trial state, and the lanes that found no solution.
        """
        mass, load_, predicted, to_displacement = step
        unbalanced = load_ - mass * a - force
        low = high = a
        for passes in range(1, MAX_PASSES + 1):
            better = a + unbalanced / (mass + to_displacement * tangent)
            if passes >= NEWTON_PASSES:
                if passes == NEWTON_PASSES:  # the slope is at least the mass, which brackets the root
                    far = a + 2.0 * unbalanced / mass
                    low, high = minimum(a, far), maximum(a, far)
                low, high = where(unbalanced > 0.0, a, low), where(unbalanced < 0.0, a, high)
                better = where((better > low) & (better < high), better, 0.5 * (low + high))
            a = where(off, better, a)
            u = predicted + to_displacement * a
            force, tangent, trial = respond(skeleton, state, u)
            unbalanced = load_ - mass * a - force
            off = off & ~(abs(unbalanced) <= tolerance + ROUNDING * skeleton.k1 * abs(u))
            if not anywhere(off):
                break
        return a, force, tangent, trial, off

    return search


class Corner(NamedTuple):
    """The instant within a step at which the spring leaves its line."""

    rest: Value  # the share of the step's time that lies after it
    velocity: Value
    force: Value


def find_corner(
    line: Line, u: Value, v: Value, new_u: Value, new_v: Value, force: Value, tangent: Value
) -> Corner:
    """Where `line` meets the one through the step's end, at constant acceleration. Or else its start."""
    travel = new_u - u
    beyond = (force - force_at(line, new_u)) / ((tangent - line.slope) * travel)
    beyond = where((beyond >= 0.0) & (beyond < TURNED), beyond, 1.0)
    speed = square_root(new_v * new_v + beyond * (v * v - new_v * new_v))
    velocity = where(beyond < 1.0, where(travel > 0.0, speed, -speed), where(v * travel > 0.0, v, 0.0))
    rest = beyond * (v + new_v) / (velocity + new_v)
    return Corner(maximum(minimum(rest, 1.0), 0.0), velocity, force_at(line, new_u - beyond * travel))


def crest(start: Value, control: Value, end: Value) -> Value:
    """The largest size along the parabola from `start` to `end` whose end tangents meet at `control`."""
    rise, fall = control - start, control - end
    top = where(rise * fall > 0.0, start + rise * rise / (rise + fall), start)
    return maximum(abs(top), abs(end))


@cache
def oscillator_kernel(
    rule: Rule, keeps_history: bool, gamma_is_half: bool, refined: bool
) -> Callable[..., None]:
    """The compiled integrator for one rule. It starts from rest, with the ground linear between samples.

    It carries u~ as base + dt v~. With gamma = 1/2 the base is just the last u~, so that the next step waits
    for v~ alone. `refined` needs beta = 1/12 and gamma = 1/2.
    """
    respond, search = rule.respond, equilibrium_search(rule)
    state_kind = rule.state_kind
    can_turn = rule.name != "elastic"
    sample_rows, state_end = (first + len(state_kind._fields) for first in (SAMPLE_ROWS, OUTCOME_ROWS))

    def integrate(
        inputs: Floats,
        outputs: Floats,
        histories: Floats,
        ground: Floats,
        checkpoints: Integers,
        pga: float,
        sample_dt: float,
        substeps: int,
        beta: float,
        gamma: float,
        tangent_damping: bool,
    ) -> None:
        dt, share = sample_dt / substeps, 1.0 / substeps
        to_velocity, to_displacement, to_base = gamma * dt, beta * dt * dt, (gamma - 0.5) * dt * dt
        # The ground's acceleration is linear within a step, and beta = 1/6 integrates that exactly.
        per_rise = (beta - 1.0 / 6.0) * dt * dt
        method = Method(dt, to_velocity, to_displacement)
        tolerance = TOLERANCE * pga

        for block in range(len(inputs)):
            given, found = rows(inputs[block], LANE_WIDTH), rows(outputs[block], LANE_WIDTH)
            history = rows(histories[block if keeps_history else 0], LANE_WIDTH)
            skeleton, state = load(Skeleton, given, 0), load(state_kind, given, DAMPING_ROW + 1)
            zero = 0.0 * skeleton.k1
            u = v = peak_u = peak_v = peak_a = failed = damping_energy = input_energy = damping_force = zero
            last_ag, passed = zero + ground[0], 0
            predicted_v = -(1.0 - gamma) * dt * last_ag
            base = -(0.5 - beta) * dt * dt * last_ag - dt * predicted_v
            line = line_through(zero, zero, skeleton.k1, zero, given[DAMPING_ROW], method)
            if keeps_history:
                store(history, 0, Sample(zero, zero, zero, zero, zero, zero, zero))
                store(history, SAMPLE_ROWS, state)

            for sample in range(1, len(ground)):
                ag = zero + ground[sample - 1]
                rise = (ground[sample] - ag) * share
                shift = per_rise * rise
                for _ in range(substeps):
                    ag = ag + rise
                    c = line.damping
                    a = line.constant - line.per_ground * ag
                    if refined:  # in this order, the shift is off the chain from step to step
                        a = a - line.per_base * shift
                    a = a - line.per_base * base - line.per_velocity * predicted_v
                    predicted_u = (base + shift if refined else base) + dt * predicted_v
                    new_u = predicted_u + to_displacement * a
                    force, tangent, trial = respond(skeleton, state, new_u)
                    off = ~(abs(force - line.slope * new_u - line.intercept) <= tolerance)
                    control_v, end_damping_force = predicted_v, c * (predicted_v + to_velocity * a)
                    if can_turn and anywhere(off):
                        off = off & (failed == 0.0)
                        mass = 1.0 + to_velocity * c
                        step = Step(mass, -ag - c * predicted_v, predicted_u, to_displacement)
                        a, force, tangent, settled, lost = search(
                            skeleton, state, step, off, a, force, tangent, tolerance
                        )
                        new_u = where(off, predicted_u + to_displacement * a, new_u)
                        trial, failed = where(off, settled, trial), where(lost, 1.0, failed)
                        mean_force = 0.5 * (force_at(line, u) + force)
                        work = work_at(line, u) + mean_force * (new_u - u)
                        next_c = c
                        end_v = predicted_v + to_velocity * a
                        end_damping_force = c * end_v
                        if refined or tangent_damping:
                            rest, corner_v, corner_force = find_corner(
                                line, u, v, new_u, end_v, force, tangent
                            )
                            peak_a = where(off, peak_of(peak_a, corner_force + c * corner_v), peak_a)
                            next_v = end_v
                            if refined:
                                # Euler-Maclaurin's term for the jump in the acceleration's slope.
                                weight = 0.5 * dt * dt * (rest * (rest - 1.0) + 1.0 / 6.0)
                                next_v = next_v + weight * (line.slope - tangent) * corner_v
                            if tangent_damping:
                                next_c = given[DAMPING_ROW] / skeleton.k1 * maximum(tangent, 0.0)
                                peak_a = where(off, peak_of(peak_a, corner_force + next_c * corner_v), peak_a)
                                # The branch before yield may be stiffer, and too short for any step to meet.
                                edge = where(new_u > 0.0, skeleton.dy, -skeleton.dy) * TURNED
                                share_to = (edge - u) / (new_u - u)
                                passes = off & (share_to > 0.0) & (share_to < 1.0)
                                if refined and anywhere(passes):
                                    edge_force, slope, _state = respond(skeleton, state, edge)
                                    edge_c = given[DAMPING_ROW] / skeleton.k1 * maximum(slope, 0.0)
                                    at_edge = edge_force + edge_c * (v + share_to * (end_v - v))
                                    peak_a = where(passes, peak_of(peak_a, at_edge), peak_a)
                                span = rest * dt
                                impulse = (c - next_c) * span * 0.5 * (corner_v + end_v)
                                kicked_v = next_v + impulse / (1.0 + 0.5 * span * maximum(c, next_c))
                                if keeps_history:
                                    spent = 0.5 * (next_v * next_v - kicked_v * kicked_v)
                                    damping_energy = where(off, damping_energy + spent, damping_energy)
                                next_v = kicked_v
                            a = where(off, a + end_damping_force - next_c * next_v, a)
                            predicted_v = where(off, next_v - to_velocity * a, predicted_v)
                            predicted_u = where(off, new_u - to_displacement * a, predicted_u)
                        line = where(off, line_through(new_u, force, tangent, work, next_c, method), line)

                    new_v = predicted_v + to_velocity * a
                    base = predicted_u if gamma_is_half else predicted_u + to_base * a
                    predicted_v = predicted_v + dt * a
                    if keeps_history:
                        damping_energy = damping_energy + 0.5 * (damping_force + end_damping_force) * (
                            new_u - u
                        )
                        input_energy = input_energy - 0.5 * (last_ag + ag) * (new_u - u)
                        damping_force, last_ag = line.damping * new_v, ag
                    if refined:
                        control_u = u + to_velocity * v
                        higher_u, higher_v = abs(control_u) > peak_u, abs(control_v) > peak_v
                        if anywhere(higher_u | higher_v):
                            peak_u = where(higher_u, maximum(crest(u, control_u, new_u), peak_u), peak_u)
                            # Newmark's velocity is short by (w dt)^2 / 12.
                            top_v = crest(v, control_v, new_v) * (1.0 + to_displacement * line.slope)
                            peak_v = where(higher_v, maximum(top_v, peak_v), peak_v)
                    else:
                        peak_u, peak_v = peak_of(peak_u, new_u), peak_of(peak_v, new_v)
                    u, v, state, peak_a = new_u, new_v, trial, peak_of(peak_a, a + ag)
                while refined and sample == checkpoints[passed]:
                    found[state_end + passed] = u
                    passed += 1
                if keeps_history:
                    work = work_at(line, u)
                    if refined:  # only beta = 1/4 balances the trapezoidal sums exactly
                        input_energy = 0.5 * v * v + damping_energy + work
                    now = Sample(u, v, a + ag, force_at(line, u), work, damping_energy, input_energy)
                    store(history, sample * sample_rows, now)
                    store(history, sample * sample_rows + SAMPLE_ROWS, state)

            peak_u, peak_v = peak_of(peak_u, u), peak_of(peak_v, v)
            store(
                found,
                0,
                OscillatorOutcome(peak_u, peak_v, peak_a, u, force_at(line, u), work_at(line, u), failed),
            )
            store(found, OUTCOME_ROWS, state)

    return compile_kernel(integrate, rule.name + "-refined" * refined + "-history" * keeps_history)
