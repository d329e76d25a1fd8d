"""Matches the headings that people type, such as `Height (mm)` or `階高[m]`, to keys and their units."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from simsys.errors import InputError, suggestion
from simsys.units import G

Kind = Literal["number", "integer", "flag", "text"]

_FORCES = {"N": 1.0, "kN": 1e3, "MN": 1e6, "kgf": G, "tf": 1e3 * G, "tonf": 1e3 * G, "t": 1e3 * G}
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
    _units("{F}s_{L}", -1),
    {"deg": 1.0, "°": 1.0, "度": 1.0},
    {"percent": 1.0, "%": 1.0},
    {"s": 1.0, "sec": 1.0},
)
_NO_UNIT = {"": 1.0, "rad": 1.0}

# Other names for a key without its unit, common to every kind of table.
ALIASES: Mapping[str, Sequence[str]] = {
    "storey": ("story", "floor", "level", "階", "層", "階名", "層名", "階数"),
    "direction": ("dir", "方向", "加力方向"),
    "name": ("名称", "名前", "符号"),
    "count": ("本数", "枚数", "個数"),
    "concrete": ("concrete strength", "Fc", "コンクリート強度", "設計基準強度"),
}


def squash(text: str) -> str:
    """The text without what varies between typists: width, case, spaces and punctuation."""
    return re.sub(r"[\s_.,:/^*·・･()\[\]{}【】〔〕-]", "", unicodedata.normalize("NFKC", text)).lower()


@dataclass(frozen=True)
class Column:
    """A key that a table may hold. A cell times `factor` is in the key's unit."""

    key: str
    kind: Kind = "number"
    aliases: Sequence[str] = ()
    factor: float = 1.0

    @cached_property
    def _parts(self) -> tuple[str, Mapping[str, float]]:
        """The key without its unit, and the factor from each unit of that dimension to the key's."""
        endings = [(unit, units) for units in _DIMENSIONS for unit in units if self.key.endswith(f"_{unit}")]
        if not endings or self.kind != "number":
            return self.key, _NO_UNIT
        unit, units = max(endings, key=lambda ending: len(ending[0]))
        return self.key[: -len(unit) - 1], {squash(name): size / units[unit] for name, size in units.items()}

    @property
    def stem(self) -> str:
        """The key without its unit."""
        return self._parts[0]

    @cached_property
    def names(self) -> frozenset[str]:
        """Every squashed name; two may stand together, as in `階高 H`."""
        single = [squash(name) for name in (self.stem, *self.aliases, *ALIASES.get(self.stem, ()))]
        return frozenset(single) | {first + second for first, second in product(single, single)}

    def under(self, heading: str) -> "Column | None":
        """This column with the factor for the heading's unit, if the heading names it and a fitting unit."""
        text, units = unicodedata.normalize("NFKC", heading), self._parts[1]
        if bracket := re.search(r"[(\[【〔][^(\[【〔]*$", text):
            name, factor = text[: bracket.start()], units.get(squash(text[bracket.start() :]))
            # The name may carry the same unit already, as in `height_m (m)`.
            if factor and (squash(name) in self.names or self.under(name) == replace(self, factor=factor)):
                return replace(self, factor=factor)
            return self.under(name) if not squash(text[bracket.start() :]) else None
        # A unit starts a word: `Wt` is not W in tonnes.
        for cut in re.finditer(r"[\s_.,:/]|(?<=[^\x00-\x7f])|$", text):
            if squash(text[: cut.start()]) in self.names and (
                factor := units.get(squash(text[cut.start() :]))
            ):
                return replace(self, factor=factor)
        return None


def match_heading(heading: str, columns: Iterable[Column]) -> Column:
    """The column that a heading names. A unit is converted, and never guessed."""
    columns = list(columns)
    exact = [column for column in columns if column.key == heading]
    for column in exact or columns:
        if found := column.under(heading):
            return found
    bare = squash(re.split(r"[(\[（［【]", heading)[0])
    for column in columns:
        if bare in column.names or bare == squash(column.key):
            unit = column.key.removeprefix(column.stem).lstrip("_").replace("_", "/")
            if not unit:
                raise UnitError(f"'{column.key}' is a plain value. Give it without a unit, and not in %.")
            raise UnitError(
                f"its unit is missing or does not fit. Name it '{column.key}', or add ({unit}) to it."
            )
    keys = {name: column.key for column in columns for name in sorted(column.names)}
    nearest = difflib.get_close_matches(bare, keys, n=1)
    hint = suggestion(keys[nearest[0]] if nearest else heading, (column.key for column in columns))
    raise InputError(f"unknown heading. {hint} Start a heading with # to have its column ignored.")


class UnitError(InputError):
    """A heading names a known column, but not a unit that fits it."""


def columns_of(model: type[BaseModel], aliases: Mapping[str, Sequence[str]] | None = None) -> list[Column]:
    """A column for each key of `model` that holds one value. `aliases` gives other names by key."""
    keys = {field.alias or name: _kind(field.annotation) for name, field in model.model_fields.items()}
    return [Column(key, kind, (aliases or {}).get(key, ())) for key, kind in keys.items() if kind]


def _kind(annotation: Any) -> Kind | None:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _kind(arguments[0])
    if origin is Literal:
        return _kind(type(arguments[0]))
    if origin is tuple:  # several values in one cell, which the model splits
        return "text" if _kind(arguments[0]) else None
    if origin in (Union, UnionType):
        kinds = [kind for option in arguments if option is not NoneType and (kind := _kind(option))]
        return kinds[0] if kinds else None
    simple: dict[Any, Kind] = {float: "number", int: "integer", bool: "flag", str: "text"}
    return simple.get(annotation)
