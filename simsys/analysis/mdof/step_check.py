"""Checks the automatic step of each run against a run at another step, and shortens it where they differ.

The method is of the second order, so a run's error is about a third of its change from twice the step.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from simsys.analysis.mdof.integration import MAX_STEPS, Integrator, Keep
from simsys.analysis.mdof.outcome import Outcome, Readings, Run
from simsys.models.structure import Floats

ACCURACY = 0.01  # of the peaks; a larger change halves the step, and in the end brings a warning
LATER_AGREEMENT = 0.005  # a run that has failed the check once may be erratic, and has to do better
ACCELERATION_AGREEMENT = 0.015  # which leaves an error of a third of this
HALVINGS = 5
CHECKED_GROUPS = ("displacement", "drift", "shear", "overturning")
# Where a damper sticks, accelerations settle only to the first order, so they are held to the same mark.
DAMPER_GROUPS = ("acceleration", "total_shear", "device_force", "device_stroke", "device_velocity")


def peak_changes(coarse: Sequence[Outcome], fine: Sequence[Outcome]) -> Floats:
    """(run, 2): the largest relative change of a peak of a storey or a damper, and in acceleration.

    NaN unless both runs ended `ok`.
    """
    changes = np.full((len(fine), 2), np.nan)
    sound = [place for place, each in enumerate(fine) if each.status == coarse[place].status == "ok"]
    for structure, group in groupby(sound, lambda place: fine[place].structure):
        places = list(group)
        before, after = (
            Readings.of([outcomes[place] for place in places]).peaks for outcomes in (coarse, fine)
        )
        change = abs(before - after) / np.where(after > 0, after, 1.0)
        groups = CHECKED_GROUPS + (DAMPER_GROUPS if structure.dampers else ())
        changes[places, 0] = np.hstack([change[:, structure.group(name)] for name in groups]).max(axis=1)
        changes[places, 1] = change[:, structure.group("acceleration")].max(axis=1)
    return changes


def _note_changes(outcomes: Sequence[Outcome], others: Sequence[Outcome]) -> None:
    changes = peak_changes(others, outcomes)
    changes[np.isnan(changes)] = 0.0
    for outcome, other, change in zip(outcomes, others, changes.tolist(), strict=True):
        outcome.step_change, outcome.acceleration_step_change = change
        is_comparable = outcome.status == other.status and outcome.run.substeps != other.run.substeps
        if not is_comparable and outcome.status != "not-converged":
            outcome.step_change = np.inf


def settled(
    runs: Sequence[Run], integrate: Integrator, keep: Keep, halvings: int = HALVINGS
) -> list[Outcome]:
    """The outcomes with their changes, each from a step that was halved until those are small.

    Slip springs and flat branches can make a response so sensitive that no step settles it.
    """
    # Twice the step costs least, where it is stable.
    can_double = np.isinf(integrate.newmark.largest_step(1.0))
    found = integrate([run.at(max(run.substeps, 2)) for run in runs], keep)
    others = [each.run.at(each.run.substeps // 2 if can_double else 2 * each.run.substeps) for each in found]
    _note_changes(found, integrate(others, Keep.PEAKS))
    places, agreement = list(range(len(found))), ACCURACY
    for _ in range(halvings):
        places = [place for place in places if _needs_halving(found[place], agreement)]
        if not places:
            break
        coarse = [found[place] for place in places]
        fine = integrate([each.run.at(2 * each.run.substeps) for each in coarse], keep)
        _note_changes(fine, coarse)
        for place, outcome in zip(places, fine, strict=True):
            found[place] = outcome
        agreement = LATER_AGREEMENT
    return found


def has_unsettled_floors(outcome: Outcome) -> bool:
    return outcome.acceleration_step_change > ACCELERATION_AGREEMENT


def _needs_halving(outcome: Outcome, agreement: float) -> bool:
    differs = outcome.step_change > agreement or has_unsettled_floors(outcome)
    return differs and 2 * outcome.run.substeps * len(outcome.run.ground) <= MAX_STEPS


def unsettled_change(outcome: Outcome) -> float:
    """The change of its drifts and forces, or that of its accelerations if those have not settled."""
    return max(outcome.step_change, outcome.acceleration_step_change * has_unsettled_floors(outcome))
