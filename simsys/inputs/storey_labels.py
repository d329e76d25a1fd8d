"""Storeys and directions as drawings label them: 1F, 2階, RF, PH1, X方向."""

import re
import unicodedata
from typing import Literal, NamedTuple

from simsys.errors import InputError

_KANJI_DIGITS = "一二三四五六七八九"
_WORD = r"(?:f|fl|階|層|floor|storey|story|level|l)"


class Label(NamedTuple):
    """Labels sort upward: numbered storeys, then the roof, then penthouses."""

    part: Literal[0, 1, 2]
    number: int


NUMBERED, ROOF, PENTHOUSE = 0, 1, 2


def parse_label(label: object) -> Label | None:
    """Where a label stands in the building; None if it is not of a known form."""
    text = re.sub(r"[\s第_]", "", unicodedata.normalize("NFKC", str(label))).lower()
    text = re.sub(f"([{_KANJI_DIGITS}]?)(十?)([{_KANJI_DIGITS}]?)(?=[階層])", _kanji_number, text)
    if re.fullmatch(rf"(b|地下|-)\d*{_WORD}?", text):
        raise InputError(f"'{label}' is a basement. List the storeys above ground alone.")
    if found := re.fullmatch(rf"{_WORD}?(\d{{1,4}})(?:\.0+)?(?:st|nd|rd|th)?{_WORD}?", text):
        return Label(0, int(found[1]))
    if re.fullmatch(rf"(r|roof|屋上|屋根){_WORD}?", text):
        return Label(1, 0)
    if found := re.fullmatch(rf"(?:ph?|塔屋)(\d{{0,2}}){_WORD}?", text):
        return Label(2, int(found[1] or 1))
    return None


def storey_number(label: object) -> int:
    """The storey (1 = ground) that a label such as 3, 3F or 3階 names."""
    parsed = parse_label(label)
    if parsed is None or parsed.part != NUMBERED or parsed.number < 1:
        raise InputError(f"'{label}' does not name a storey. Number them from the ground: 1 or 1F, 2 or 2F.")
    return parsed.number


def axis_named(label: str) -> str:
    """x or y, from a label such as X, +Y or X方向."""
    if found := re.fullmatch(r"[+-]?([xy])[+-]?\s*(?:方向)?", label.lower()):
        return found[1]
    raise InputError(f"'{label}' is not a direction. Write x or y.")


def _kanji_number(found: re.Match[str]) -> str:
    first, ten, last = found.groups()
    tens, ones = (_KANJI_DIGITS.index(digit) + 1 if digit else 0 for digit in (first, last))
    return str(10 * (tens or 1) + ones) if ten else str(tens or "") + str(ones or "")
