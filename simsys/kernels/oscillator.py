"""Newmark-beta for oscillators of unit mass, a block of lanes at a time.

Each step solves  (1 + gamma dt c) a + c v~ + Q(u~ + beta dt^2 a) = -ag  for the new acceleration a, where u~
and v~ are Newmark's predictors. Q is piecewise linear, so a step assumes that the spring stays on its line,
and the rule only confirms it. That keeps the rule off the chain of operations that one step hands to the
next. Where the rule disagrees, Newton's method finds the new line.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from hysteresis.ops import Condition, Value, anywhere, maximum, minimum, where
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton, build_skeleton
from simsys.kernels.compiler import compile_kernel
from simsys.kernels.lanes import Floats, load, peak_of, rows, store

WIDTH = 8  # wider blocks spill out of the registers, and wait more often for a lane that turns a corner
NEWTON_PASSES = 4  # then bisection guards it
MOST_PASSES = 120
TOLERANCE = 1e-10  # of the unbalanced force, over the peak ground acceleration
ROUNDING = 1e-14  # of a force computed as k1 u plus an intercept


class Outcome(NamedTuple):
    """Peaks over every step, and the last values."""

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
# An output block is an `Outcome`, and a history's instant a `Sample`, each followed by the rule's state.
DAMPING_ROW = len(Skeleton._fields)
OUTCOME_ROWS, SAMPLE_ROWS = len(Outcome._fields), len(Sample._fields)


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
        for passes in range(1, MOST_PASSES + 1):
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


@cache
def oscillator_kernel(rule: Rule, keeps_history: bool, gamma_is_half: bool) -> Callable[..., None]:
    """The compiled integrator for one rule. It starts from rest, with the ground linear between samples.

    It carries u~ as base + dt v~. With gamma = 1/2 the base is just the last u~, so that the next step waits
    for v~ alone.
    """
    respond, search = rule.respond, equilibrium_search(rule)
    state_kind: Any = type(rule.start(build_skeleton(1.0, 1.0)))
    can_turn = rule.name != "elastic"
    sample_rows = SAMPLE_ROWS + len(state_kind._fields)

    def integrate(
        inputs: Floats,
        outputs: Floats,
        histories: Floats,
        ground: Floats,
        sample_dt: float,
        substeps: int,
        beta: float,
        gamma: float,
        tangent_damping: bool,
    ) -> None:
        dt, share = sample_dt / substeps, 1.0 / substeps
        to_velocity, to_displacement, to_base = gamma * dt, beta * dt * dt, (gamma - 0.5) * dt * dt
        method = Method(dt, to_velocity, to_displacement)
        tolerance = 0.0
        for sample in range(len(ground)):
            tolerance = max(tolerance, TOLERANCE * abs(ground[sample]))

        for block in range(len(inputs)):
            given, found = rows(inputs[block], WIDTH), rows(outputs[block], WIDTH)
            history = rows(histories[block if keeps_history else 0], WIDTH)
            skeleton, state = load(Skeleton, given, 0), load(state_kind, given, DAMPING_ROW + 1)
            zero = 0.0 * skeleton.k1
            u = peak_u = peak_v = peak_a = failed = damping_energy = input_energy = damping_force = zero
            last_ag = zero + ground[0]
            predicted_v = -(1.0 - gamma) * dt * last_ag
            base = -(0.5 - beta) * dt * dt * last_ag - dt * predicted_v
            line = line_through(zero, zero, skeleton.k1, zero, given[DAMPING_ROW], method)
            if keeps_history:
                store(history, 0, Sample(zero, zero, zero, zero, zero, zero, zero))
                store(history, SAMPLE_ROWS, state)

            for sample in range(1, len(ground)):
                ag = zero + ground[sample - 1]
                rise = (ground[sample] - ag) * share
                for _ in range(substeps):
                    ag = ag + rise
                    c = line.damping
                    a = line.constant - line.per_ground * ag - line.per_base * base
                    a = a - line.per_velocity * predicted_v
                    predicted_u = base + dt * predicted_v
                    new_u = predicted_u + to_displacement * a
                    force, tangent, trial = respond(skeleton, state, new_u)
                    off = ~(abs(force - line.slope * new_u - line.intercept) <= tolerance)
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
                        next_c = given[DAMPING_ROW] / skeleton.k1 * tangent if tangent_damping else c
                        line = where(off, line_through(new_u, force, tangent, work, next_c, method), line)

                    v = predicted_v + to_velocity * a
                    base = predicted_u if gamma_is_half else predicted_u + to_base * a
                    predicted_v = predicted_v + dt * a
                    if keeps_history:
                        damping_energy = damping_energy + 0.5 * (damping_force + c * v) * (new_u - u)
                        input_energy = input_energy - 0.5 * (last_ag + ag) * (new_u - u)
                        damping_force, last_ag = c * v, ag
                    u, state = new_u, trial
                    peak_u, peak_v, peak_a = peak_of(peak_u, u), peak_of(peak_v, v), peak_of(peak_a, a + ag)
                if keeps_history:
                    now = Sample(
                        u, v, a + ag, force_at(line, u), work_at(line, u), damping_energy, input_energy
                    )
                    store(history, sample * sample_rows, now)
                    store(history, sample * sample_rows + SAMPLE_ROWS, state)

            store(found, 0, Outcome(peak_u, peak_v, peak_a, u, force_at(line, u), work_at(line, u), failed))
            store(found, OUTCOME_ROWS, state)

    return compile_kernel(integrate, rule.name + ("-history" if keeps_history else ""))
