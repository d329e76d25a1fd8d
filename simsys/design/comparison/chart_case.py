"""The building's case on the CE/Ccr chart, and whether the time history bears it out."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ground_motions import Record
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.outcome import Outcome
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.storey_yield import negligible_springs, storey_ductility
from simsys.checks.check import StaticCheck
from simsys.design.assessment.criteria import failure_ratios, utilisation, verdict_of
from simsys.design.chance import Chance, chance_of
from simsys.design.classification import MAX_COEFFICIENT, PUBLISHED_CCR, PUBLISHED_CE, classify
from simsys.design.comparison.strengths import Strengths, is_shear_spring, strengths
from simsys.design.design_map import MapAssumptions
from simsys.design.thresholds import Criterion, Frame, Thresholds, Wall, derive_thresholds
from simsys.models.structure import Model
from simsys.units import G
from simsys.wpc.diagnosis import SeismicIndex

# In case B the lecture expects no yield at kG = 0.3, and "around yield" at 0.45, which for Ccr means 2.
_STRONG_FRAME = (Criterion(kg=0.3, ductility=1), Criterion(kg=0.45, ductility=2))
_TESTS = ["direction", "kg", "corner", "ductility", "ductility_limit", "failures", "collapses", "verdict"]


class ChartCase(NamedTuple):
    cases: pd.DataFrame  # a row per direction
    tests: pd.DataFrame  # a row per direction and criterion of the lecture
    derived: Thresholds | None  # from the same records; None if no direction has a case


def _case(found: Strengths, ce: float, ccr: float) -> str | None:
    """A strength that the model lacks does not govern in it, so the case is that of any higher one."""
    if np.isnan([found.cb, found.cs]).all():
        return None
    cb, cs = (float(np.fmin(each, MAX_COEFFICIENT)) for each in (found.cb, found.cs))
    return classify(cb, cs, ce=ce, ccr=ccr).case


def _ductility(model: Model, outcome: Outcome, shear_governs: bool) -> float:
    """From cracking where shear governs, as the lecture has it for walls; else from yield."""
    if not shear_governs:
        return float(np.fmax.reduce(storey_ductility(model, outcome.rated_deformation)))
    springs = model.structure.springs
    counted = np.array([is_shear_spring(spring) for spring in springs]) & ~negligible_springs(model)
    ratios = outcome.rated_deformation / [spring.skeleton.dc for spring in springs]
    return float(ratios[counted].max() if any(counted) else ratios.max())


def _tests(
    shaken: DynamicModel, suite: Sequence[Record], case: str, shear_governs: bool, runner: Runner
) -> list[dict[str, Any]]:
    criteria = Wall().criteria if shear_governs else _STRONG_FRAME if case == "B" else Frame().criteria
    model, rows = shaken.model, []
    found = iter(
        runner.once([(shaken, record, each.kg * G / record.pga) for each in criteria for record in suite])
    )
    for criterion in criteria:
        outcomes = [next(found) for _ in suite]
        ductilities = np.array([_ductility(model, outcome, shear_governs) for outcome in outcomes])
        failures = np.array([failure_ratios(model, each.rated_deformation).max() for each in outcomes])
        ratios = np.fmax(ductilities / criterion.ductility, failures)
        values = (
            model.direction,
            criterion.kg,
            "cracking" if shear_governs else "yield",
            ductilities.max(),
            criterion.ductility,
            int((failures > 1).sum()),
            sum(outcome.status == "collapsed" for outcome in outcomes),
            verdict_of([utilisation(run.status, own) for run, own in zip(outcomes, ratios, strict=True)]),
        )
        rows.append(dict(zip(_TESTS, values, strict=True)))
    return rows


def chart_case(
    static: StaticCheck,
    index: SeismicIndex | None,
    shaken: Sequence[DynamicModel],
    suite: Sequence[Record],
    runner: Runner,
) -> ChartCase:
    """An admissible case is borne out if the building meets the lecture's criteria for it at kG = 0.3 and
    0.45, and an inadmissible one if it does not.
    """
    derived, cases, tests = None, [], []
    # Scaled to kG, a record has no level, and two intensities of one motion are the same.
    shapes = {(each.dt, (each.acceleration / each.pga).round(9).tobytes()): each for each in suite}
    suite = [record.replace(metadata={}) for record in shapes.values()]
    for each in shaken:
        found = strengths(static, index, each.model)
        case = _case(found, PUBLISHED_CE, PUBLISHED_CCR)
        row = {"direction": each.model.direction, **found._asdict(), "case": case}
        row |= {"derived_case": None, "governs": None, "borne_out": None, "period_s": each.period}
        row |= Chance()._asdict()
        if case:
            derived = derived or derive_thresholds(suite, threads=runner.threads)
            shear_governs = bool(np.isnan(found.cb) or found.cs <= found.cb)
            own = _tests(each, suite, case, shear_governs, runner)
            verdicts = {test["verdict"] for test in own}
            row["derived_case"] = _case(found, derived.ce, derived.ccr)
            row["governs"] = "shear" if shear_governs else "flexure"
            if "fail" in verdicts or verdicts == {"pass"}:
                row["borne_out"] = ("fail" in verdicts) == (case == "inadmissible")
            tests += own
            assumed = MapAssumptions(cs_is="ultimate")
            row |= chance_of(suite, each.period, found.cb, found.cs, assumed, runner.threads)._asdict()
        cases.append(row)
    return ChartCase(pd.DataFrame(cases), pd.DataFrame(tests, columns=_TESTS), derived)
