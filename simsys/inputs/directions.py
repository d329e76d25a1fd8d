"""Directions as cells, headings, titles and the names of sheets give them: X, +Y, X方向, Y-dir."""

import re
import unicodedata
from collections.abc import Iterator

from simsys.errors import InputError

_SENSE = r"(?:[+-]|[正負](?:加力|方向|側)?)"
_WORD = r"(?:軸?方向|加力|[ -]?dir(?:ection)?\b\.?|[ -]axis\b)"
_PHRASE = re.compile(
    rf"(?<![a-z])(?P<first>[xy])(?:\s*(?:[・,、/&]|and|及び|および)?\s*(?P<second>[xy]))?\s*両?{_SENSE}?{_WORD}"
    rf"|[(\[【]\s*[+-]?(?P<bracketed>[xy]){_SENSE}?\s*[)\]】]"
    r"|(?:方向|direction)[\s:=]*[+-]?(?P<stated>[xy])(?![a-z0-9])",
    re.I,
)
_BOTH = r"x\s*(?:[・,、/&]|and|及び|および)?\s*y"
_COMMON = re.compile(
    rf"(?<![a-z]){_BOTH}\s*(?:両方向|(?:方向)?\s*(?:とも|共に)?\(?(?:共通|同一|同じ|common))"
    rf"|(?:both|common to) (?:{_BOTH}|directions)|両方向\s*(?:とも)?(?:共通|同一|同じ)",
    re.I,
)
_LETTER = re.compile(r"(?<![a-zα-ω0-9])([xy])(?![a-z0-9]|通り)", re.I)
_IN_HEADING = re.compile(rf"(?<![a-z])([xy])(?:{_WORD}|(?![a-z0-9]))", re.I)


def axis_named(label: str) -> str:
    """x or y, from a label such as X, +Y or X方向."""
    if axis := lone_axis(label):
        return axis
    raise InputError(
        f"'{label}' is not a direction. Write x or y.", f"'{label}' は方向ではない。x か y と書くこと。"
    )


def lone_axis(cell: str) -> str | None:
    """x or y, if the cell holds a direction and nothing else."""
    found = re.fullmatch(rf"[+-]?([xy])[+-]?\s*{_WORD}?\s*\(?{_SENSE}?\)?", cell, re.I)
    return found[1].lower() if found else None


def says_common(text: str) -> bool:
    """Whether a title or a sheet's name says that its table holds for both directions: X・Y共通."""
    return bool(_COMMON.search(unicodedata.normalize("NFKC", text)))


def names_both(cell: str) -> bool:
    """Of a cell in a column of directions."""
    return says_common(cell) or bool(re.fullmatch(rf"{_BOTH}(?:方向)?|共通|両方向|both", cell, re.I))


def axes_in_title(title: str) -> set[str]:
    """A letter alone is no direction here: titles name grid lines and projects too."""
    if axis := lone_axis(title):
        return {axis}
    return {letter.lower() for found in _PHRASE.finditer(title) for letter in found.groups() if letter}


def axes_in_sheet_name(name: str) -> set[str]:
    name = unicodedata.normalize("NFKC", name)
    return axes_in_title(name) | {letter.lower() for letter in _LETTER.findall(name)}


def without_axis(heading: str) -> Iterator[tuple[str, str]]:
    """Each direction that a heading may name, with the rest of the heading."""
    for found in _IN_HEADING.finditer(heading):
        rest = f"{heading[: found.start()]} {heading[found.end() :]}"
        yield found[1].lower(), re.sub(r"\(\s*\)", "", rest).strip(" ._")
