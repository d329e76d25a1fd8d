"""Chooses each oscillator's step, and halves it until the peaks can be trusted to 1 %.

Every choice is made from the run's own record, parameters and results, so no run depends on another.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ground_motions import Record
from hysteresis.skeleton import Skeleton
from simsys.analysis.sdof.oscillator_blocks import Found, Integers, Stepping, integrate, rated_peak
from simsys.errors import InputError
from simsys.language import option
from simsys.models.oscillator import Floats, Oscillators

AGREEMENT = 0.005  # between the peaks at a step and at half of it
MAX_HALVINGS = 7
UNRESOLVED = 1.0  # the `step_change` of a run for which even the finest step is too coarse
MAX_STEPS = 10**13  # in one batch: hours

# The refined method.
STEPS_PER_PERIOD = 48
FINE_STEPS_PER_PERIOD = 200
SAME_PATH = 0.01  # between two runs' displacements at the checkpoints, over the peak
AMPLE_DAMPING = 0.03
# Two motions of such a spring never draw apart, so its error is bounded by the step alone.
MASING_RULES = frozenset({"elastic", "bilinear", "trilinear"})
# These degrade, and so can magnify an error, but their loops damp it again.
LOOPING_RULES = frozenset({"d-tri", "takeda", "clough"})
# These have no loop within their peaks, and can be chaotic under light damping.
SECANT_RULES = frozenset({"origin-oriented", "origin-oriented-shared", "peak-oriented"})
# Any other rule gets the most careful treatment.

# The textbook's method, with a beta or gamma of the user's.
PLAIN_STEPS_PER_PERIOD = 40  # at 5 % damping; the result always comes from a quarter of that step or less
FIRST_ORDER_FACTOR = 8  # gamma above 1/2 damps; under tangent damping the acceleration jumps at corners


class Settled(NamedTuple):
    skeleton: Skeleton
    outcome: Floats  # as in `Found`
    substeps: Integers
    step_change: Floats  # NaN where the run was not repeated


def settled_runs(
    suite: Sequence[Record], record: Integers, oscillators: Oscillators, stepping: Stepping
) -> Settled:
    """Each run at the user's step, or else at the first automatic one that can be trusted."""
    substeps = first_substeps(suite, record, oscillators, stepping)
    found = integrate(suite, record, oscillators, substeps, stepping)
    settled = Settled(found.skeleton, found.outcome, substeps, np.full(len(substeps), np.nan))
    if stepping.substeps is not None:
        return settled

    # Where the response is sensitive the peaks can agree by chance, so it takes several agreements in a row.
    # Fewer do if the two paths agree as well.
    changes = np.full((3 if stepping.refined else 2, len(substeps)), np.inf)
    rule = known_rule(oscillators)
    one_is_enough = (rule in MASING_RULES | LOOPING_RULES) | (is_damped(oscillators) & (rule in SECANT_RULES))

    def repeat(runs: Integers, other_substeps: Integers) -> Found:
        other = integrate(suite, record[runs], oscillators.take(runs), other_substeps, stepping)
        changes[:, runs] = recent = np.array(
            [*changes[1:, runs], _peak_change(found.outcome[:, runs], other.outcome)]
        )
        apart = abs(found.path[:, runs] - other.path).max(axis=0, initial=0.0)
        same_path = stepping.refined & (apart <= SAME_PATH * other.outcome[0])
        fewer = np.where(one_is_enough[runs], recent[-1], recent[-2:].max(axis=0))
        settled.step_change[runs] = np.where(same_path, fewer, recent.max(axis=0))
        return other

    unsettled, finest, out_of_reach = (
        np.arange(len(substeps)),
        np.zeros(len(substeps)),
        np.zeros(len(substeps), bool),
    )
    if stepping.refined:
        finest = _resolving_substeps(suite, record, oscillators, found)
        out_of_reach = finest > substeps * 2**MAX_HALVINGS
        finest[out_of_reach] = 0.0
        resolved = ~(substeps < finest)
        is_open = ~(resolved & _needs_no_check(suite, record, oscillators, substeps, found))
        if len(even := np.flatnonzero(is_open & resolved & (substeps % 2 == 0))):
            repeat(even, substeps[even] // 2)  # the cheapest check
        unsettled = np.flatnonzero(is_open & ~(settled.step_change <= AGREEMENT))
    for _ in range(MAX_HALVINGS):
        if not len(unsettled):
            break
        substeps[unsettled] *= 2
        finer = repeat(unsettled, substeps[unsettled])
        found.outcome[:, unsettled], found.path[:, unsettled] = finer.outcome, finer.path
        unsettled = unsettled[((settled.step_change > AGREEMENT) | (substeps < finest))[unsettled]]
    settled.step_change[out_of_reach] = UNRESOLVED
    return settled


def first_substeps(
    suite: Sequence[Record],
    record: Integers,
    oscillators: Oscillators,
    stepping: Stepping,
    rough: bool = False,
) -> Integers:
    """Steps per record sample for the first run. A `rough` one only has to come near."""
    dt, samples = np.array([(each.dt, each.samples) for each in suite]).T[:, record]
    period = oscillators.period
    # An error in the period shifts a resonance, whose width is the damping or else the record's length.
    width = oscillators.damping + period / (2 * np.pi * dt * samples)
    if stepping.substeps is not None:
        substeps = np.full(len(period), stepping.substeps, dtype=np.int64)
        worst = np.argmax(dt / period)
        stepping.newmark.require_stable(period[worst], dt[worst], stepping.substeps)
    elif stepping.refined:
        # Heavy damping has a time scale of its own, shorter than the period.
        finer = np.maximum(np.maximum(1.0, 4 * oscillators.damping), (0.002 / width) ** 0.25)
        if oscillators.rule.name != "elastic":
            finer = np.maximum(finer, np.where(is_damped(oscillators), 1.0, 2.0))
        least = STEPS_PER_PERIOD / (2 if rough else 1) * finer * dt / period
        # An odd count has no run at twice the step to check it against.
        unchecked = (known_rule(oscillators) in MASING_RULES) & is_damped(oscillators)
        substeps = _shared_counts(least, np.where(unchecked | rough, 4, 8))
    else:
        per_period = PLAIN_STEPS_PER_PERIOD * np.sqrt(np.maximum(1.0, 0.05 / width))
        if oscillators.damping_kind == "tangent" or stepping.newmark.gamma > 0.5:
            per_period *= FIRST_ORDER_FACTOR
        substeps = 2 ** np.ceil(np.log2(np.maximum(1.0, per_period * dt / period))).astype(np.int64)
    if (steps := samples @ substeps) > MAX_STEPS:
        raise InputError(
            f"these runs take {steps:.1e} steps, and the limit is {MAX_STEPS:.0e}. "
            f"Use fewer runs or {option('substeps')}, or leave out the shortest periods.",
            f"計算が {steps:.1e} ステップになり、上限の {MAX_STEPS:.0e} を超える。"
            f"ケース数か {option('substeps')} を減らすか、最も短い周期を除くこと。",
        )
    return substeps


def _shared_counts(least: Floats, first_split: Integers) -> Integers:
    """The next of 1, 2, (3), 4, 6, 8, 12, 16, 24, ...: so few that many runs share a step."""
    power = 2 ** np.ceil(np.log2(np.maximum(1.0, least)))
    return np.where((power >= first_split) & (least <= 0.75 * power), 0.75 * power, power).astype(np.int64)


def _resolving_substeps(
    suite: Sequence[Record], record: Integers, oscillators: Oscillators, found: Found
) -> Floats:
    """The fewest substeps at which nothing that matters fits between two steps, going by a first run's peaks.

    Halving cannot show this: a step and its half can both pass over the same short event.
    """
    facts = np.zeros((3, len(suite)))
    for index in np.flatnonzero(np.bincount(record)).tolist():
        motion = suite[index]
        facts[:, index] = motion.dt, motion.pga, abs(np.diff(motion.acceleration)).max(initial=0) / motion.dt
    sample_dt, pga, jerk = facts[:, record]
    (peak_u, peak_v, peak_a), skeleton = np.maximum(found.outcome[:3], 1e-150), found.skeleton
    # A record can be rough on the scale of a step, however long the period. A curve bulges by y'' dt^2 / 8.
    damping = 2 * oscillators.damping * oscillators.circular_frequency
    per_second = np.sqrt(((pga + peak_a) / peak_u + damping * jerk / peak_a) / (8 * AGREEMENT))
    if oscillators.rule.name != "elastic":
        # After a reversal, the next corner must lie some steps ahead.
        corners = np.sqrt(2 * (pga + peak_a) / skeleton.dc)
        if oscillators.damping_kind == "constant":
            corners = np.minimum(corners, skeleton.qy / (AGREEMENT * peak_v))  # or a step's impulse be slight
        elif known_rule(oscillators) not in MASING_RULES | LOOPING_RULES:
            # The damping force leaps on a short, stiff branch that is met at speed.
            cracked = np.where(skeleton.dy > 1.01 * skeleton.dc, skeleton.dy - skeleton.dc, np.inf)
            corners = np.maximum(corners, 2 * peak_v / np.minimum(skeleton.dc, cracked))
        per_second = np.maximum(per_second, np.where(peak_u > skeleton.dc, corners, 0.0))
    return np.where(pga > 0, sample_dt * per_second, 0.0)


def _needs_no_check(
    suite: Sequence[Record], record: Integers, oscillators: Oscillators, substeps: Integers, found: Found
) -> NDArray[np.bool_]:
    """The runs whose error is known to be small from their step and their spring."""
    rule, damped = known_rule(oscillators), is_damped(oscillators)
    sample_dt = np.array([each.dt for each in suite])[record]
    fine = oscillators.period * substeps >= FINE_STEPS_PER_PERIOD * sample_dt
    if rule in MASING_RULES:
        steady = damped | (fine & (oscillators.damping_kind == "constant"))
    else:
        steady = damped & fine & (rule in LOOPING_RULES | SECANT_RULES - {"origin-oriented"})
    stayed_elastic = rated_peak(oscillators, found.outcome) <= (1 - AGREEMENT) * found.skeleton.dc
    return steady | stayed_elastic | (rule == "elastic")


def known_rule(oscillators: Oscillators) -> str | None:
    """What is known of a rule's errors does not hold for its variants."""
    return oscillators.rule.name if oscillators.variant is oscillators.rule else None


def is_damped(oscillators: Oscillators) -> NDArray[np.bool_]:
    return (oscillators.damping >= AMPLE_DAMPING) & (oscillators.damping_kind == "constant")


def _peak_change(one: Floats, other: Floats) -> Floats:
    """The largest relative change in the three peaks, which lead the rows."""
    return (abs(other[:3] - one[:3]) / np.maximum(other[:3], np.finfo(float).tiny)).max(axis=0)
