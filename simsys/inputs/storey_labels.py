"""Storeys as drawings label them: 1F, 2階, RF, PH1."""

import re
import unicodedata
from collections.abc import Mapping
from enum import IntEnum
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from simsys.errors import InputError
from simsys.language import Text

_KANJI_DIGITS = "一二三四五六七八九"
_WORD = r"(?:f|fl|sl|階|層|floor|storey|story|level|l)"
_MARKS = re.compile(r"^[※*＊]+|[※*＊]+\d?$|(?<=.)\([^()]*\)$")  # ※3F, 3F*1, 1F(ピロティ)
_PENTHOUSE_ROOF = 100  # above any numbered storey of a penthouse


class Part(IntEnum):
    BASEMENT = -2
    ISOLATION = -1
    NUMBERED = 0
    ROOF = 1
    PENTHOUSE = 2


class Label(NamedTuple):
    """Labels sort upward: basements, base isolation, numbered storeys, the roof, then penthouses."""

    part: Part
    number: int


GROUND = Label(Part.NUMBERED, 1)


@lru_cache(maxsize=1024)
def parse_label(label: str) -> Label | None:
    """Where a label stands in the building; None if it is not of a known form."""
    text = _MARKS.sub("", re.sub(r"[\s第_]", "", unicodedata.normalize("NFKC", label)).lower())
    text = re.sub(f"([{_KANJI_DIGITS}]?)(十?)([{_KANJI_DIGITS}]?)(?=[階層])", _kanji_number, text)
    if re.fullmatch(rf"(?:b|地下)\d*{_WORD}?|-\d+{_WORD}?|地階", text):
        return Label(Part.BASEMENT, 0)
    if re.fullmatch(rf"(?:(?:基礎|中間[層階]?)?免震(?:ピット)?|iso(?:lation|lators?)?){_WORD}?", text):
        return Label(Part.ISOLATION, 0)
    if found := re.fullmatch(rf"(?:{_WORD}|地上)?(\d{{1,4}})(?:\.0+)?(?:st|nd|rd|th)?{_WORD}?", text):
        return Label(Part.NUMBERED, int(found[1]))
    if re.fullmatch(rf"(r|roof|屋上|屋根){_WORD}?", text):
        return Label(Part.ROOF, 0)
    if found := re.fullmatch(
        rf"(?:p\.?h?\.?|塔屋|penthouse|ペントハウス)-?(\d{{0,2}}|r|屋根|屋上){_WORD}?", text
    ):
        return Label(Part.PENTHOUSE, int(found[1] or 1) if found[1][:1] in "0123456789" else _PENTHOUSE_ROOF)
    return None


def storey_number(label: object) -> int:
    """The storey (1 = ground) that a label such as 3, 3F or 3階 names."""
    parsed = parse_label(str(label))
    if parsed is None or parsed.part != Part.NUMBERED or parsed.number < 1:
        raise InputError(
            f"'{label}' does not name a storey. Number them from the ground: 1 or 1F, 2 or 2F.",
            f"'{label}' は層の名称として解釈できない。下から 1 または 1F、2 または 2F のように付けること。",
        )
    return parsed.number


def refuse_other_than_a_storey(label: str) -> None:
    """A row holds one storey above ground."""
    if (parsed := parse_label(label)) and parsed.part == Part.BASEMENT:
        raise InputError(
            f"'{label}' is a basement. List the storeys above ground alone: start this row with '# '.",
            f"'{label}' は地階である。表には地上の層だけを書き、この行は先頭に '# ' を付けること。",
        )
    span = re.fullmatch(r"(\d+)(?:F|階|層)? ?([-~〜]) ?(\d+)(?:F|階|層)?", label, re.I)
    if span and (span[2] != "-" or abs(int(span[3]) - int(span[1])) > 1):
        raise InputError(
            f"'{label}' stands for several storeys. Give each storey a row.",
            f"'{label}' は複数の層を表す。層ごとに 1 行とすること。",
        )


class Named(NamedTuple):
    """A label as it is written, and where."""

    text: str
    place: Text


def check_complete(labels: Mapping[Label, Named]) -> None:
    """Labels name storeys (1F, 2F, 3F) or the floors that top them (2F, 3F, RF), with none left out."""
    ranked = sorted(labels)
    for below, above in pairwise(ranked):
        if above.part == below.part and below.number + 1 < above.number != _PENTHOUSE_ROOF:
            lower, (upper, place) = labels[below].text, labels[above]
            raise InputError(
                f"{place}: a storey is missing between {lower} and {upper}. Give every storey a row.",
                f"{place.ja}：{lower} と {upper} の間の層がない。すべての層の行を書くこと。",
            )
    roofed = any(label.part == Part.ROOF for label in ranked)
    if ranked[0].part == Part.NUMBERED and ranked[0].number not in ((1, 2) if roofed else (1,)):
        lowest, place = labels[ranked[0]]
        raise InputError(
            f"{place}: the lowest storey is '{lowest}'. Label the storeys 1F, 2F and so on, "
            "or by the floors above them, 2F to RF.",
            f"{place.ja}：最下層が '{lowest}' である。層は 1F、2F の順に、"
            "または各層の上の床の名称で 2F から RF まで付けること。",
        )


def _kanji_number(found: re.Match[str]) -> str:
    first, ten, last = found.groups()
    tens, ones = (_KANJI_DIGITS.index(digit) + 1 if digit else 0 for digit in (first, last))
    return str(10 * (tens or 1) + ones) if ten else str(tens or "") + str(ones or "")
