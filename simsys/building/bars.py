"""Reinforcement as drawings write it: `4-D22`, `4-D25+2-D22`, `2-D13@100`, `2-φ9@250`."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Annotated

from pydantic import AfterValidator

# Nominal areas of deformed bars (JIS G 3112), in mm2, by their size.
DEFORMED_AREAS = {
    6: 31.67, 10: 71.33, 13: 126.7, 16: 198.6, 19: 286.5, 22: 387.1, 25: 506.7,
    29: 642.4, 32: 794.2, 35: 956.6, 38: 1140.0, 41: 1340.0, 51: 2027.0,
}  # fmt: skip
_GROUP = re.compile(r"(?:(\d{1,3})-?)?(D|R|Φ)(\d{1,2})")
_DASHES = str.maketrans(dict.fromkeys("‐−–—ー", "-") | {"Ø": "Φ", " ": None})


@dataclass(frozen=True)
class Bars:
    """A set of bars. With a spacing, `count` is the legs of one hoop or the layers of a wall."""

    count: int
    area_mm2: float
    largest_mm: float
    spacing_mm: float = math.inf

    def ratio(self, width_mm: float) -> float:
        """The reinforcement ratio of spaced bars in a web of this width, as a fraction."""
        return self.area_mm2 / (width_mm * self.spacing_mm)


@cache
def read_bars(text: str) -> Bars:
    """Count, area and spacing from the notation. `D` is a deformed bar, `φ` or `R` a round one."""
    groups, at, spacing = unicodedata.normalize("NFKC", text).upper().translate(_DASHES).partition("@")
    matches = [_GROUP.fullmatch(group) for group in groups.split("+")]
    if None in matches or (at and not re.fullmatch(r"[1-9]\d{0,3}(\.\d+)?", spacing)):
        raise ValueError(f"'{text}' is not bar notation. Write it like '4-D22', '4-D25+2-D22' or '2-D13@100'")
    count, area, largest = 0, 0.0, 0
    for match in filter(None, matches):
        number, size = int(match[1] or 1), int(match[3])
        if match[2] == "D" and size not in DEFORMED_AREAS:
            sizes = ", ".join(f"D{known}" for known in DEFORMED_AREAS)
            raise ValueError(f"there is no bar D{size}. Choose from: {sizes}")
        if not number or not size:
            raise ValueError(f"'{text}' has no steel in it. Give a count and a size above zero")
        area += number * (DEFORMED_AREAS[size] if match[2] == "D" else math.pi * size**2 / 4)
        count, largest = count + number, max(largest, size)
    return Bars(count, area, largest, float(spacing) if at else math.inf)


def _counted(text: str) -> str:
    if math.isfinite(read_bars(text).spacing_mm):
        raise ValueError(f"'{text}' has a spacing, but these bars are counted. Write it like '4-D22'")
    return text


def _spaced(text: str) -> str:
    if math.isinf(read_bars(text).spacing_mm):
        raise ValueError(f"'{text}' has no spacing. Write the legs or layers and the spacing: '2-D13@100'")
    if not re.match(r"\s*\d", text):
        raise ValueError(f"'{text}' does not say how many legs or layers. Write it like '2-{text}'")
    return text


CountedBars = Annotated[str, AfterValidator(_counted)]
SpacedBars = Annotated[str, AfterValidator(_spaced)]
