"""Reinforcement as drawings write it: `4-D22`, `4-D25+2-D22`, `□-D13@100`, `4-U11.8@100`, `SD345`."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

from pydantic import AfterValidator

from simsys.errors import InputError

# Nominal areas in mm2, by size: of deformed bars (JIS G 3112), and of high-strength hoops of grooved rod.
DEFORMED_AREAS = {
    6: 31.67, 10: 71.33, 13: 126.7, 16: 198.6, 19: 286.5, 22: 387.1, 25: 506.7,
    29: 642.4, 32: 794.2, 35: 956.6, 38: 1140.0, 41: 1340.0, 51: 2027.0,
}  # fmt: skip
GROOVED_AREAS = {7.1: 40.0, 9.0: 64.0, 10.7: 90.0, 11.8: 110.1, 12.6: 125.0}
_ROUND = ("R", "Φ")
# S, K, T and UHD are makers' marks for high-strength hoops with the sizes of deformed bars.
_GROUP = re.compile(r"(?:(\d{1,3})-?)?(D|R|Φ|UHD|U|S|K|T)(\d{1,2}(?:\.\d)?)")
_SIGNS = str.maketrans(dict.fromkeys("‐−–—ー", "-") | {"Ø": "Φ", " ": None})
# A hoop's shape has as many legs along x as along y.
_LEGS = str.maketrans(dict.fromkeys("□口ロ☐", "2") | {"田": "3", "囲": "4"})
_GRADE = re.compile(r"[A-Z]{2,5}-?(\d{3,4})(?:[AB]|/\d{3,4})?")


@dataclass(frozen=True)
class Bars:
    """A set of bars. With a spacing, `count` is the legs of one hoop or the layers of a wall."""

    count: int
    area_mm2: float
    largest_mm: float
    smallest_mm: float
    spacing_mm: float = math.inf

    def ratio(self, width_mm: float) -> float:
        """The reinforcement ratio of spaced bars in a web of this width, as a fraction."""
        return self.area_mm2 / (width_mm * self.spacing_mm)


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).upper().translate(_SIGNS)


def _area(mark: str, size: float) -> float:
    if mark in _ROUND:
        return math.pi * size**2 / 4
    areas: dict[Any, float] = GROOVED_AREAS if mark == "U" else DEFORMED_AREAS
    if size not in areas:
        sizes = ", ".join(f"{mark}{known}" for known in areas)
        raise InputError(
            f"there is no bar {mark}{size:g}. Choose from: {sizes}",
            f"鉄筋 {mark}{size:g} はない。次から選ぶこと：{sizes}",
        )
    return areas[size]


@cache
def read_bars(text: str) -> Bars:
    """Count, area and spacing from the notation. `D` is a deformed bar, `φ` or `R` a round one."""
    groups, at, spacing = _plain(text).translate(_LEGS).partition("@")
    matches = [_GROUP.fullmatch(group) for group in groups.split("+")]
    if None in matches or (at and not re.fullmatch(r"[1-9]\d{0,3}(\.\d+)?", spacing)):
        examples = "'4-D22', '4-D25+2-D22', '2-D13@100'"
        raise InputError(
            f"'{text}' is not bar notation. Write it like {examples}",
            f"'{text}' は配筋の表記ではない。{examples} のように書くこと",
        )
    parts = [(int(match[1] or 1), match[2], float(match[3])) for match in filter(None, matches)]
    if not all(number and size for number, _, size in parts):
        raise InputError(
            f"'{text}' has no steel in it. Give a count and a size above zero",
            f"'{text}' には鉄筋がない。本数と径は正の値とすること",
        )
    sizes = [size for _, _, size in parts]
    return Bars(
        count=sum(number for number, _, _ in parts),
        area_mm2=sum(number * _area(mark, size) for number, mark, size in parts),
        largest_mm=max(sizes),
        smallest_mm=min(sizes),
        spacing_mm=float(spacing) if at else math.inf,
    )


def steel_strength(value: Any) -> Any:
    """The yield point in N/mm2 that a grade such as `SD345`, `SD295A` or `KSS785` names. Numbers pass."""
    if not isinstance(value, str):
        return value
    if grade := _GRADE.fullmatch(_plain(value)):
        return float(grade[1])
    raise InputError(
        f"'{value}' is not a steel. Give its yield point, 345, or its grade, 'SD345'",
        f"'{value}' は鉄筋の種類ではない。降伏点 345 または種類 'SD345' を指定すること",
    )


def _counted(text: str) -> str:
    if math.isfinite(read_bars(text).spacing_mm):
        raise InputError(
            f"'{text}' has a spacing, but these bars are counted. Write it like '4-D22'",
            f"'{text}' には間隔があるが、この鉄筋は本数で指定する。'4-D22' のように書くこと",
        )
    return text


def _spaced(text: str) -> str:
    if math.isinf(read_bars(text).spacing_mm):
        raise InputError(
            f"'{text}' has no spacing. Write the legs or layers and the spacing: '2-D13@100'",
            f"'{text}' には間隔がない。'2-D13@100' のように本数と間隔を書くこと",
        )
    if not _plain(text).translate(_LEGS)[0].isdigit():
        raise InputError(
            f"'{text}' does not say how many legs or layers. Write it like '2-{text}'",
            f"'{text}' には一組の本数がない。'2-{text}' のように書くこと",
        )
    return text


CountedBars = Annotated[str, AfterValidator(_counted)]
SpacedBars = Annotated[str, AfterValidator(_spaced)]
