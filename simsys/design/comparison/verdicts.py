"""The static verdict beside the dynamic one, for each direction."""

from typing import Any

import numpy as np
import pandas as pd

from simsys.checks.check import StaticCheck
from simsys.design.assessment.criteria import verdict_of
from simsys.wpc.diagnosis import SeismicIndex


def _worst(verdicts: pd.Series) -> str:
    found = set(verdicts)
    return "fail" if "fail" in found else "pass" if found == {"pass"} else "incomplete"


def _static(static: StaticCheck, index: SeismicIndex | None, direction: Any) -> tuple[str, str]:
    """The verdict, and what it rests on: the `index`, the `routes`, or Qu >= Qun (`capacity-only`)."""
    if static.building.isolation_storey:
        return "not-applicable", "routes"
    if index:
        verdict = _worst(index.deciding["verdict"][index.deciding["direction"] == direction])
        if verdict != "incomplete":
            return verdict, "index"
    if static.open_routes(direction):
        return "pass", "routes"
    routes, checks = static.routes, static.checks
    verdicts = routes[(routes["direction"] == direction) & routes["in_force"]].set_index("route")["verdict"]
    if (verdicts == "fail").all():
        return "fail", "routes"
    capacity = _worst(checks["verdict"][(checks["direction"] == direction) & (checks["key"] == "capacity")])
    if capacity == "incomplete" or (capacity, verdicts["3"]) == ("pass", "fail"):
        return "incomplete", "routes"
    return capacity, "capacity-only"


def verdict_table(static: StaticCheck, index: SeismicIndex | None, runs: pd.DataFrame) -> pd.DataFrame:
    """The dynamic verdict is over every level and record. `agreement` is `undecided` if either is open."""
    rows = []
    for direction, own in runs.groupby("direction"):
        verdict, basis = _static(static, index, direction)
        dynamic = verdict_of(own["utilisation"].to_numpy())
        is_decided = {verdict, dynamic} <= {"pass", "fail"}
        storeys = static.storeys
        margins = None
        if len(storeys):  # a penthouse has no Qun
            margins = storeys["qu_over_qun"][(storeys["direction"] == direction) & ~storeys["penthouse"]]
        ratios = index.deciding["ratio"][index.deciding["direction"] == direction] if index else None
        rows.append(
            {
                "direction": direction,
                "static": verdict,
                "basis": basis,
                "qu_over_qun": np.nan if margins is None else margins.min(skipna=False),
                "is_over_iso": np.nan if ratios is None else ratios.min(),
                "dynamic": dynamic,
                "utilisation": own["utilisation"].max(skipna=False),
                "agreement": "undecided" if not is_decided else "agrees" if verdict == dynamic else "differs",
            }
        )
    return pd.DataFrame(rows)
