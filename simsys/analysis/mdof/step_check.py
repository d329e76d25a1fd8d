"""Checks the automatic step of each run against a run at another step, and shortens it where they differ."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from simsys.analysis.mdof.integration import MAX_STEPS
from simsys.analysis.mdof.outcome import Outcome, Run
from simsys.analysis.newmark import Newmark

AGREEMENT = 0.005  # of the peaks; a larger change halves the step
HALVINGS = 3
CHECKED_GROUPS = ("displacement", "drift", "shear", "overturning")

Integrator = Callable[[Sequence[Run]], list[Outcome]]


def peak_change(coarse: Outcome, fine: Outcome, groups: Sequence[str] = CHECKED_GROUPS) -> float:
    """The largest relative change of a storey's peak. NaN unless both runs ended `ok`."""
    if (coarse.status, fine.status) != ("ok", "ok"):
        return np.nan
    before, after = (np.concatenate([each.peak(group) for group in groups]) for each in (coarse, fine))
    return float((abs(before - after) / np.where(after > 0, after, 1.0)).max())


def _doubted(outcome: Outcome, other: Outcome) -> Outcome:
    if outcome.status == "not-converged":
        return outcome
    is_comparable = outcome.status == other.status and outcome.run.substeps != other.run.substeps
    doubt = float(np.nan_to_num(peak_change(other, outcome))) if is_comparable else np.inf
    return replace(outcome, step_change=doubt)


def _at_another_step(run: Run, newmark: Newmark) -> Run:
    """Twice the step costs least, where there is such a step and it is stable."""
    can_double = run.substeps > 1 and np.isinf(newmark.largest_step(1.0))
    return replace(run, substeps=run.substeps // 2 if can_double else 2 * run.substeps)


def settled(
    outcomes: Sequence[Outcome], integrate: Integrator, newmark: Newmark, halvings: int = HALVINGS
) -> list[Outcome]:
    """The outcomes with their `step_change`, each from a step that was halved until that is small.

    Slip springs and flat branches can make a response so sensitive that no step settles it.
    """
    others = integrate([_at_another_step(each.run, newmark) for each in outcomes])
    found = [_doubted(*pair) for pair in zip(outcomes, others, strict=True)]
    for _ in range(halvings):
        finer = {
            place: replace(each.run, substeps=2 * each.run.substeps)
            for place, each in enumerate(found)
            if each.step_change > AGREEMENT and 2 * each.run.substeps * len(each.run.ground) <= MAX_STEPS
        }
        if not finer:
            break
        for place, outcome in zip(finer, integrate(list(finer.values())), strict=True):
            found[place] = _doubted(outcome, found[place])
    return found
