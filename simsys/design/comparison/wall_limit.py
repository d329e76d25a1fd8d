"""The intensity at which the walls of a WPC building reach their limit, beside its Is/Iso."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ground_motions import Record, measures
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.runner import Runner
from simsys.design.assessment.criteria import failure_ratios, utilisation
from simsys.design.comparison.search import least, search
from simsys.wpc.diagnosis import SeismicIndex

PGA_RANGE_M_S2 = (0.5, 40.0)
_OUTCOMES = {"below-range": "above-range", "none-in-range": "below-range"}  # the search is on 1/PGA
_COLUMNS = ["direction", "record", "is_over_iso", "pga_m_s2", "pgv_m_s", "outcome"]


def wall_limits(
    index: SeismicIndex, shaken: Sequence[DynamicModel], suite: Sequence[Record], runner: Runner
) -> pd.DataFrame:
    """For each record, the PGA up to which no wall reaches the drift that its F stands for.

    `shaken` are the models of `building_with_wall_springs`. The PGV is by plain integration.
    """
    cases = [(each, record) for each in shaken for record in suite]

    def evaluate(wanted: Sequence[tuple[int, float]]) -> list[float]:
        jobs = [(*cases[case], 1 / (inverse * cases[case][1].pga)) for case, inverse in wanted]
        return [
            utilisation(outcome.status, failure_ratios(job[0].model, outcome.rated_deformation))
            for job, outcome in zip(jobs, runner.once(jobs), strict=True)
        ]

    trials = search(evaluate, range(len(cases)), (1 / PGA_RANGE_M_S2[1], 1 / PGA_RANGE_M_S2[0]))
    ratios, rows = index.deciding.groupby("direction")["ratio"].min(), []
    for (each, record), tried in zip(cases, trials, strict=True):
        found, direction = least([tried]), each.model.direction
        pga = 1 / found.factor
        pgv = pga * measures.pgv(record) / record.pga
        outcome = _OUTCOMES.get(found.status, found.status)
        rows.append((direction, record.label, ratios.get(direction, np.nan), pga, pgv, outcome))
    return pd.DataFrame(rows, columns=_COLUMNS)
