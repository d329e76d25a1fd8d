"""What the static checks say of isolation and dampers."""

import pandas as pd

from simsys.building.building import Building
from simsys.formulas.routes import ROUTES
from simsys.language import Text

DO_NOT_APPLY = Text(
    "The static routes do not apply to an isolated building, so they give no verdict. "
    "Judge it by its time histories.",
    "免震建物に耐震計算ルートは適用されないため、静的な判定は行わない。時刻歴応答解析で判定すること。",
)
DAMPERS_LEFT_OUT = Text(
    "Dampers that depend on velocity, and inerters, count for nothing in static analysis. "
    "Hysteretic dampers count as springs.",
    "静的な解析では、速度依存型のダンパーと慣性質量の効果は考慮しない。履歴ダンパーはばねとして算入する。",
)


def routes_of_isolated(building: Building) -> pd.DataFrame:
    """A row for each direction and route, none of which applies."""
    same = {"verdict": "not-applicable", "in_force": False, "reason": DO_NOT_APPLY}
    return pd.DataFrame(
        {"direction": axis, "route": route} | same for axis in building.directions for route in ROUTES
    )
