"""Time histories of many oscillators, at a step that is checked by halving it."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ground_motions import Record
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton
from simsys.analysis.newmark import Newmark, check_substeps
from simsys.analysis.sdof.oscillator_blocks import Integers, integrate
from simsys.errors import InputError, SimsysWarning
from simsys.kernels.oscillator import OUTCOME_ROWS, SAMPLE_ROWS, Outcome, Sample
from simsys.language import Text
from simsys.models.oscillator import Floats, Oscillators

FIRST_STEPS_PER_PERIOD = 40  # at 5 % damping; the result always comes from a quarter of that step or less
FIRST_ORDER_FACTOR = 8  # tangent damping lags by a step, and gamma above 1/2 damps, so both converge slowly
AGREEMENT = 0.005  # between the peaks at a step and at half of it
MOST_HALVINGS = 7
COARSE_STEPS_PER_PERIOD = 20  # a step that the user sets above this earns a warning
MOST_STEPS = 10**13  # in one batch: hours
MOST_HISTORY_SAMPLES = 10_000_000  # runs x samples: about 3 GB

Columns = dict[str, Any]  # a name that carries its unit -> an array with the runs along its last axis


@dataclass(frozen=True)
class Stepping:
    """How to integrate. `substeps` is the number of steps per record sample, or None for automatic."""

    newmark: Newmark = field(default_factory=Newmark)
    substeps: int | None = None
    threads: int | None = None

    def __post_init__(self) -> None:
        check_substeps(self.substeps)


def run_oscillators(
    suite: Sequence[Record], record: Integers, oscillators: Oscillators, stepping: Stepping
) -> Columns:
    """Peaks and last values of each oscillator under `suite[record]`. A run that fails has NaN."""
    substeps = _first_substeps(suite, record, oscillators, stepping)
    how = stepping.newmark, stepping.threads
    skeleton, rows, _ = integrate(suite, record, oscillators, substeps, *how)
    change = np.full(len(oscillators), np.nan)
    if stepping.substeps is None:
        unsettled, before = np.arange(len(oscillators)), np.full(len(oscillators), np.inf)
        for _ in range(MOST_HALVINGS):
            substeps[unsettled] *= 2
            some = oscillators.take(unsettled)
            finer = integrate(suite, record[unsettled], some, substeps[unsettled], *how).outcome
            latest = _peak_change(rows[:, unsettled], finer)
            # One agreement can be chance, where the response is sensitive; ask for two in a row.
            change[unsettled] = np.maximum(latest, before[unsettled])
            rows[:, unsettled], before[unsettled] = finer, latest
            unsettled = unsettled[change[unsettled] > AGREEMENT]
            if not len(unsettled):
                break

    failed = (Outcome(*rows[:OUTCOME_ROWS]).failed != 0) | ~np.isfinite(rows).all(axis=0)
    rows[:, failed] = np.nan
    last = Outcome(*rows[:OUTCOME_ROWS])
    springback = _springback(oscillators.rule, skeleton, rows[OUTCOME_ROWS:], last.displacement, last.force)
    reference = oscillators.rule.reference_displacement(skeleton)
    stayed_elastic = (last.peak_displacement <= skeleton.dc) | (oscillators.rule.name == "elastic")
    return {
        "ductility": last.peak_displacement / reference,
        "peak_displacement_m": last.peak_displacement,
        "reference_displacement_m": reference,
        "peak_velocity_m_s": last.peak_velocity,
        "peak_acceleration_m_s2": last.peak_acceleration,
        "residual_displacement_m": _unless_rounding(last.displacement - springback, last.peak_displacement),
        "hysteretic_energy_J_kg": np.where(
            stayed_elastic & ~failed, 0.0, last.work - last.force * springback / 2
        ),
        "substeps": substeps,
        "step_change": change,
        "failed": failed,
    }


def rough_ductility(
    suite: Sequence[Record], record: Integers, oscillators: Oscillators, stepping: Stepping
) -> Floats:
    """Ductility at the first automatic step: within a few percent, for a seventh of the work."""
    substeps = _first_substeps(suite, record, oscillators, stepping)
    skeleton, rows, _ = integrate(suite, record, oscillators, substeps, stepping.newmark, stepping.threads)
    last = Outcome(*rows[:OUTCOME_ROWS])
    return np.where(
        last.failed, np.nan, last.peak_displacement / oscillators.rule.reference_displacement(skeleton)
    )


def oscillator_histories(
    suite: Sequence[Record],
    record: Integers,
    oscillators: Oscillators,
    substeps: Integers,
    stepping: Stepping,
) -> Columns:
    """Motion and energies at every record sample. Energies are those of the relative motion."""
    found = integrate(
        suite, record, oscillators, substeps, stepping.newmark, stepping.threads, histories=True
    )
    assert found.history is not None
    found.history[:, :, Outcome(*found.outcome[:OUTCOME_ROWS]).failed != 0] = np.nan
    now, state = Sample(*found.history[:SAMPLE_ROWS]), found.history[SAMPLE_ROWS:]
    strain = now.force * _springback(oscillators.rule, found.skeleton, state, now.displacement, now.force) / 2
    return {
        "displacement_m": now.displacement,
        "velocity_m_s": now.velocity,
        "acceleration_m_s2": now.acceleration,
        "force_N_kg": now.force,
        "input_J_kg": now.input_energy,
        "kinetic_J_kg": now.velocity**2 / 2,
        "damping_J_kg": now.damping_energy,
        "strain_J_kg": strain,
        "hysteretic_J_kg": now.work - strain,
    }


def warn_about_accuracy(
    suite: Sequence[Record],
    record: Integers,
    period: Floats,
    runs: Columns,
    stepping: Stepping,
    rule: str = "",
) -> None:
    """One warning for each way in which some runs fall short. `rule` is named if they all have one."""
    lead = f"{rule}, " if rule else ""
    step = np.array([each.dt for each in suite])[record] / runs["substeps"]
    troubles = {
        Text(
            "found no equilibrium. They are marked not-converged and have no values",
            "釣合いが得られず、非収束として値を示していない",
        ): runs["failed"],
        Text(
            f"still changed by over {AGREEMENT:.1%} in the last two halvings of the step: see step_change",
            f"刻みを最後に 2 回半減しても応答が {AGREEMENT:.1%} を超えて変化した（step_change を参照）",
        ): runs["step_change"] > AGREEMENT,
        Text(
            f"have under {COARSE_STEPS_PER_PERIOD} steps a period, so their peaks may be far off. "
            "Leave out substeps for the automatic step",
            f"1 周期が {COARSE_STEPS_PER_PERIOD} 刻み未満で、誤差が大きいおそれがある",
        ): period < COARSE_STEPS_PER_PERIOD * step * (1 - 1e-9),
    }
    for trouble, affected in troubles.items():
        if affected.any():
            first, count = int(affected.argmax()), affected.sum()
            name, at = suite[record[first]].label, f"{period[first]:g} s"
            message = Text(
                f"{count} of {len(period)} runs (first: {lead}{name} at {at}) {trouble.en}.",
                f"{len(period)} ケース中 {count} ケース（最初は {lead}{name}、{at}）で{trouble.ja}。",
            )
            warnings.warn(SimsysWarning(message), stacklevel=4)


def _first_substeps(
    suite: Sequence[Record], record: Integers, oscillators: Oscillators, stepping: Stepping
) -> Integers:
    dt, samples = np.array([(each.dt, each.samples) for each in suite]).T[:, record]
    period = oscillators.period
    if stepping.substeps is None:
        # Newmark's period error shifts a resonance, whose width is the damping or else the record's length.
        width = oscillators.damping + period / (2 * np.pi * dt * samples)
        per_period = FIRST_STEPS_PER_PERIOD * np.sqrt(np.maximum(1.0, 0.05 / width))
        if oscillators.damping_kind == "tangent" or stepping.newmark.gamma > 0.5:
            per_period *= FIRST_ORDER_FACTOR
        # Powers of two, so that many runs share a step and fill the lanes.
        substeps = 2 ** np.ceil(np.log2(np.maximum(1.0, per_period * dt / period))).astype(np.int64)
    else:
        substeps = np.full(len(period), stepping.substeps, dtype=np.int64)
        worst = np.argmax(dt / period)
        stepping.newmark.require_stable(period[worst], dt[worst], stepping.substeps)
    if (steps := samples @ substeps) > MOST_STEPS:
        raise InputError(
            f"these runs take {steps:.1e} steps, and the limit is {MOST_STEPS:.0e}. "
            "Use fewer runs or substeps, or leave out the shortest periods."
        )
    return substeps


def _peak_change(coarse: Floats, fine: Floats) -> Floats:
    """The largest relative change in the three peaks, which lead the rows."""
    return (abs(fine[:3] - coarse[:3]) / np.maximum(fine[:3], np.finfo(float).tiny)).max(axis=0)


def _springback(
    rule: Rule, skeleton: Skeleton, state_rows: Floats, displacement: Floats, force: Floats
) -> Floats:
    """How far the spring would move back if it were unloaded on its present unloading slope."""
    state = type(rule.start(skeleton))(*state_rows)
    return force / rule.unloading_slope(skeleton, state, displacement, force)


def _unless_rounding(values: Floats, scale: Floats) -> Floats:
    return np.where(abs(values) < 1e-8 * scale, 0.0, values)
