"""Time histories of many oscillators, as named columns, and the warnings about their accuracy."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ground_motions import Record
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton
from simsys.analysis.sdof.automatic_step import AGREEMENT, UNRESOLVED, first_substeps, settled_runs
from simsys.analysis.sdof.oscillator_blocks import Integers, Stepping, integrate, rated_peak
from simsys.errors import warn
from simsys.kernels.oscillator import OUTCOME_ROWS, SAMPLE_ROWS, OscillatorOutcome, Sample
from simsys.language import Text, option
from simsys.models.oscillator import Floats, Oscillators

COARSE_STEPS_PER_PERIOD = 20  # a step that the user sets above this earns a warning

Columns = dict[str, Any]  # a name that carries its unit -> an array with the runs along its last axis


def run_oscillators(
    suite: Sequence[Record], record: Integers, oscillators: Oscillators, stepping: Stepping
) -> Columns:
    """Peaks and last values of each oscillator under `suite[record]`. A run that fails has NaN."""
    skeleton, rows, substeps, change = settled_runs(suite, record, oscillators, stepping)
    failed = (OscillatorOutcome(*rows[:OUTCOME_ROWS]).failed != 0) | ~np.isfinite(rows).all(axis=0)
    rows[:, failed] = np.nan
    last = OscillatorOutcome(*rows[:OUTCOME_ROWS])
    springback = _springback(
        oscillators.variant, skeleton, rows[OUTCOME_ROWS:], last.displacement, last.force
    )
    reference = oscillators.rule.reference_displacement(skeleton)
    rated = rated_peak(oscillators, rows)
    stayed_elastic = (rated <= skeleton.dc) | (oscillators.rule.name == "elastic")
    return {
        "ductility": rated / reference,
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
    """Ductility from one run at a coarse step: mostly within a percent or two."""
    substeps = first_substeps(suite, record, oscillators, stepping, rough=True)
    found = integrate(suite, record, oscillators, substeps, stepping)
    last, reference = (
        OscillatorOutcome(*found.outcome[:OUTCOME_ROWS]),
        oscillators.rule.reference_displacement(found.skeleton),
    )
    return np.where(last.failed, np.nan, rated_peak(oscillators, found.outcome) / reference)


def oscillator_histories(
    suite: Sequence[Record],
    record: Integers,
    oscillators: Oscillators,
    substeps: Integers,
    stepping: Stepping,
) -> Columns:
    """Motion and energies at every record sample. Energies are those of the relative motion."""
    found = integrate(suite, record, oscillators, substeps, stepping, histories=True)
    assert found.history is not None
    found.history[:, :, OscillatorOutcome(*found.outcome[:OUTCOME_ROWS]).failed != 0] = np.nan
    now, state = Sample(*found.history[:SAMPLE_ROWS]), found.history[SAMPLE_ROWS:]
    strain = (
        now.force * _springback(oscillators.variant, found.skeleton, state, now.displacement, now.force) / 2
    )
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
    suite: Sequence[Record], record: Integers, period: Floats, runs: Columns, rule: str = ""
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
            f"still changed by over {AGREEMENT:.1%} in the last halvings of the step: see step_change",
            f"時間刻みを繰り返し半減しても応答が {AGREEMENT:.1%} を超えて変化した（step_change を参照）",
        ): (runs["step_change"] > AGREEMENT) & (runs["step_change"] != UNRESOLVED),
        Text(
            "pass a branch of the spring faster than the finest step can follow, so their peak "
            f"acceleration may be too low. Their step_change is {UNRESOLVED:g}",
            "最小の時間刻みでも追えない速さでばねの分枝を通過し、最大加速度が過小のおそれがある"
            f"（step_change を {UNRESOLVED:g} とした）",
        ): runs["step_change"] == UNRESOLVED,
        Text(
            f"have under {COARSE_STEPS_PER_PERIOD} steps a period, so their peaks may be far off. "
            f"Leave out {option('substeps')} for the automatic step",
            f"1 周期が {COARSE_STEPS_PER_PERIOD} 刻み未満で、誤差が大きいおそれがある。"
            f"{option('substeps')} を省略すれば時間刻みは自動で決まる",
        ): period < COARSE_STEPS_PER_PERIOD * step * (1 - 1e-9),
    }
    for trouble, affected in troubles.items():
        if affected.any():
            first, count = int(affected.argmax()), affected.sum()
            name, at = suite[record[first]].label, f"{period[first]:g} s"
            warn(
                f"{count} of {len(period)} runs (first: {lead}{name} at {at}) {trouble.en}.",
                f"{len(period)} ケース中 {count} ケース（最初は {lead}{name}、{at}）で{trouble.ja}。",
            )


def _springback(
    rule: Rule, skeleton: Skeleton, state_rows: Floats, displacement: Floats, force: Floats
) -> Floats:
    """How far the spring would move back if it were unloaded on its present unloading slope."""
    state = rule.state_kind(*state_rows)
    return force / rule.unloading_slope(skeleton, state, displacement, force)


def _unless_rounding(values: Floats, scale: Floats) -> Floats:
    return np.where(abs(values) < 1e-8 * scale, 0.0, values)
