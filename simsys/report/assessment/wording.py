"""Names and headings that several sections use."""

from collections.abc import Iterable

import pandas as pd

from simsys.design.assessment.level import Level, level_title
from simsys.design.assessment.verdicts import Case
from simsys.language import Text

NOTHING = Text("", "")
COMMA = Text(", ", "、")


def along(direction: str) -> Text:
    return Text(f"Along {direction}", f"{direction} 方向")


def capitalised(text: Text) -> Text:
    return Text(text.en[:1].upper() + text.en[1:], text.ja)


def level_name(level: Level) -> Text:
    """Such as "level 2 (PGV 50 cm/s)"."""
    number = level_title(level.criteria.level)
    if level.title == number:
        return number
    return Text(f"{number.en} ({level.title.en})", f"{number.ja}（{level.title.ja}）")


def case_name(case: Case) -> Text:
    return COMMA.join([along(case.direction), level_name(case.level)])


def sentences(parts: Iterable[Text]) -> Text:
    kept = [part for part in parts if part.en]
    return Text(" ".join(part.en.strip() for part in kept), "".join(part.ja for part in kept))


def top_first(rows: pd.DataFrame) -> pd.DataFrame:
    """As a building stands, within each direction and level."""
    outer = [name for name in ("direction", "level") if name in rows]
    groups = rows.groupby(outer, sort=False, dropna=False).ngroup() if outer else 0
    ranked = rows.assign(_group=groups).sort_values(
        ["_group", "storey"], ascending=[True, False], kind="stable"
    )
    return ranked.drop(columns="_group").reset_index(drop=True)
