"""How strongly the page's records shake."""

from collections.abc import Sequence
from dataclasses import dataclass

import panel as pn

import ground_motions
from ground_motions import Record
from simsys.explore import widgets
from simsys.explore.session import Session
from simsys.language import Text


@dataclass(frozen=True)
class Intensity:
    title: Text
    pgv: str | None = None
    pga: str | None = None

    def scaled(self, records: Sequence[Record]) -> list[Record]:
        return ground_motions.scale(list(records), pga=self.pga, pgv=self.pgv)

    @property
    def flags(self) -> list[str]:
        return ["--pgv", self.pgv] if self.pgv else ["--pga", self.pga] if self.pga else []


AS_GIVEN = Intensity(Text("As given", "そのまま"))
LEVEL_1 = Intensity(Text("Level 1: PGV 25 cm/s", "レベル 1：最大速度 25 cm/s"), pgv="25kine")
LEVEL_2 = Intensity(Text("Level 2: PGV 50 cm/s", "レベル 2：最大速度 50 cm/s"), pgv="50kine")
_OFFERED = (
    AS_GIVEN,
    LEVEL_1,
    LEVEL_2,
    *(Intensity(Text(f"PGV {pgv} cm/s", f"最大速度 {pgv} cm/s"), pgv=f"{pgv}kine") for pgv in (75, 100, 150)),
    *(Intensity(Text(f"kG = {kg}", f"入力震度 kG = {kg}"), pga=f"{kg}g") for kg in (0.3, 0.45)),
)


def intensity_select(session: Session, first: Intensity) -> pn.widgets.Select:
    options = {session.say(each.title): each for each in _OFFERED}
    return widgets.select(session.say("Level", "入力レベル"), options, value=first)
