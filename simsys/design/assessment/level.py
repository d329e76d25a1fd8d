"""Records at one intensity, with the criteria that hold there."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ground_motions import Record
from ground_motions.record import LEVEL
from simsys.building.building import Building
from simsys.design.assessment.criteria import Criteria
from simsys.design.assessment.waves import Wave
from simsys.errors import InputError
from simsys.language import Text, option


@dataclass(frozen=True)
class Level:
    """`title` says the intensity, as in "at PGV 50 cm/s". A service level is level 1 (レベル 1)."""

    name: str
    title: Text
    records: Sequence[Record]
    criteria: Criteria

    @property
    def drift_angle(self) -> float:
        return self.criteria.drift_angle

    @property
    def ductility(self) -> float:
        return self.criteria.ductility

    @property
    def is_service(self) -> bool:
        return self.criteria.level == 1

    @cached_property
    def waves(self) -> list[Wave]:
        return [Wave.of(record) for record in self.records]


def level_title(number: int) -> Text:
    return Text(f"level {number}", f"レベル {number}")


def at_level(records: Sequence[Record], level: int | None) -> list[Record]:
    """The records with `level` stated, where they have none from a record list."""
    if level is None:
        return list(records)
    if level not in (1, 2):
        raise InputError(
            f"{option('level')} is {level}. Give 1 (rare motion) or 2 (very rare motion).",
            f"{option('level')} が {level} である。1（稀な地震動）か 2（極めて稀な地震動）とすること。",
        )
    for record in records:
        if record.level not in (None, level):
            raise InputError(
                f"{record.label} is of level {record.level} by its record list. Leave out {option('level')}.",
                f"{record.label} は地震動リストでレベル {record.level} とされている。"
                f"{option('level')} を外すこと。",
            )
    return [record.replace(metadata={**record.metadata, LEVEL: str(level)}) for record in records]


def levels_of(building: Building, records: Sequence[Record]) -> list[Level]:
    """The records as they are, sorted into level 1 and level 2."""
    numbers = [Wave.of(record).level for record in records]
    return [
        Level(
            f"level-{number}",
            level_title(number),
            [record for record, own in zip(records, numbers, strict=True) if own == number],
            Criteria.of(building, number),
        )
        for number in sorted(set(numbers))
    ]


def main_level(levels: Sequence[Level]) -> Level:
    """The last that is no service level, or else the last."""
    return next((level for level in reversed(levels) if not level.is_service), levels[-1])
