"""Parts a heading, such as `K1 (×10³ kN/cm)`, into its name and its unit."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from simsys.units import G

_FORCES = {"N": 1.0, "kN": 1e3, "MN": 1e6, "kgf": G} | dict.fromkeys(("tf", "tonf", "t", "ton"), 1e3 * G)
_LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}


def _units(pattern: str, length_power: int) -> dict[str, float]:
    return {
        pattern.format(F=force, L=length): (_FORCES[force] if "{F}" in pattern else 1.0)
        * _LENGTHS[length] ** length_power
        for force, length in product(_FORCES, _LENGTHS)
    }


# Units of one dimension, spelt as they end a key, with their size in SI.
_DIMENSIONS = (
    _units("{L}", 1),
    _units("{L}2", 2),
    _units("{L}3", 3),
    _units("{L}4", 4),
    _units("{F}", 0),
    _units("{F}_{L}", -1),
    _units("{F}_{L}2", -2) | {"MPa": 1e6},
    _units("{F}{L}", 1),
    _units("{F}{L}_rad", 1),
    _units("{F}{L}2", 2),
    _units("{F}s_{L}", -1) | _units("{F}sec_{L}", -1) | _units("{F}_{L}_s", -1),
    _units("{F}s2_{L}", -1) | _units("{F}sec2_{L}", -1) | {"kg": 1.0, "t": 1e3, "ton": 1e3, "tonne": 1e3},
    {"deg": 1.0, "°": 1.0, "度": 1.0},
    {"percent": 1.0, "%": 1.0},
    {"s": 1.0, "sec": 1.0},
)
_NO_UNIT = {"": 1.0, "rad": 1.0, "%": 0.01}
_CONFLICT = "?"

# Folding the width of characters turns 10³ into 103. Nobody writes 10⁰, so 100 and 1000 are themselves.
_MULTIPLIER = re.compile(
    r"(?:[×✕*]|(?<![a-z])x|(?<=[(\[]))\s*(?:(?P<plain>10+)(?![\d^e]|-\d|\*\*)"
    r"|(?:10(?:\^|\*\*)?|1e)\+?(?P<power>-?[1-9])(?!\d))|(?<=[(\[])1/(?P<part>10+)(?!\d)",
    re.I,
)
_SPELLINGS = (
    (re.compile(r"※\d?|注\d\)?"), " "),  # marks of footnotes
    (re.compile(r"1,000"), "1000"),
    (re.compile(r"1\.0+(?=[eE])"), "1"),
    (re.compile(r"千(?=[A-Za-z])"), "×1000 "),
)
_BRACKETED = re.compile(r"[(\[【〔](?:[^()\[\]【】〔〕]|\([^()]*\))*[)\]】〕]")
_WORD_START = re.compile(r"[\s_.,:/(\[]|(?<=[^\x00-\x7f])|$")  # a unit starts a word: `Wt` is not W in t


class Reading(NamedTuple):
    """One way to part a heading. Name and unit are squashed."""

    name: str
    unit: str
    multiplier: float


def squash(text: str) -> str:
    """The text without what varies between typists: width, case, spaces and punctuation."""
    return re.sub(r"[\s_.,:/^*=·・･⋅()\[\]{}【】〔〕-]", "", unicodedata.normalize("NFKC", text)).lower()


_KNOWN = {squash(unit) for units in (*_DIMENSIONS, _NO_UNIT) for unit in units}


def split_key(key: str) -> tuple[str, Mapping[str, float]]:
    """The key without its unit, and the factor from each squashed unit of that dimension to the key's."""
    endings = [(unit, units) for units in _DIMENSIONS for unit in units if key.endswith(f"_{unit}")]
    if not endings:
        return key, _NO_UNIT
    unit, units = max(endings, key=lambda ending: len(ending[0]))
    return key[: -len(unit) - 1], {squash(name): size / units[unit] for name, size in units.items()}


def is_unit(text: str) -> bool:
    """Whether the text is a unit or a multiplier, and nothing else."""
    is_symbol = re.match(r"[A-Za-z]+\s*[(\[]", text)  # the t of `t (mm)`
    return not is_symbol and any(
        not name and unit != _CONFLICT and (unit or multiplier != 1)
        for name, unit, multiplier in readings(f"({text})")
    )


@lru_cache(maxsize=4096)
def readings(heading: str) -> tuple[Reading, ...]:
    """Several, because the `t` of `壁厚 t` may be a symbol or a unit. Two different units fit nothing."""
    text, multiplier = unicodedata.normalize("NFKC", heading).replace("−", "-"), 1.0
    for written, plain in _SPELLINGS:
        text = written.sub(plain, text)
    if found := _MULTIPLIER.search(text):
        multiplier = float(found["plain"] or 10 ** int(found["power"] or 0)) / float(found["part"] or 1)
        text = f"{text[: found.start()]} {text[found.end() :]}"
    bracketed = set()
    for bracket in _BRACKETED.findall(text):
        if (unit := squash(bracket).removeprefix("単位")) in _KNOWN:
            bracketed.add(unit)
            text = text.replace(bracket, " ")
    ways = []
    for cut in _WORD_START.finditer(text):
        if (tail := squash(text[cut.start() :])) in _KNOWN:
            units = (bracketed | {tail}) - {""}
            unit = _CONFLICT if len(units) > 1 else "".join(units)
            ways.append(Reading(squash(text[: cut.start()]), unit, multiplier))
    return tuple(dict.fromkeys(ways))


def stated_units(title: str) -> list[list[str]]:
    """What a note such as `単位：kN, cm` offers to headings without a unit: its own, then their quotients."""
    found = re.search(r"(?:単位|\bunits?\b)[\s:は]*(.+)", title, re.I)
    words = re.findall(r"[A-Za-z][A-Za-z/·・]*[2-4]?", found[1]) if found else []
    units = [word for word in words if is_unit(word)]
    return [units, [f"{force}/{length}" for force, length in product(units, units) if length in _LENGTHS]]
