"""Matches the headings that people type, such as `Height (mm)` or `階高[m]`, to keys and their units."""

import difflib
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from simsys.errors import InputError
from simsys.inputs.heading_units import readings, split_key, squash
from simsys.language import Text

Kind = Literal["number", "integer", "flag", "text", "unused"]
MAX_HEADING_LENGTH = 200
_MAX_LISTED = 40  # keys in a message

# Other names for a key without its unit, common to every kind of table.
ALIASES: Mapping[str, Sequence[str]] = {
    "storey": (
        "story",
        "floor",
        "level",
        "FL",
        "階",
        "層",
        "階名",
        "層名",
        "階数",
        "階層",
        "層番号",
        "階名称",
    ),
    "direction": ("dir", "方向", "加力方向"),
    "name": ("名称", "名前", "符号", "部材名", "部材符号", "mark"),
    "count": ("本数", "枚数", "個数"),
    "concrete": ("concrete strength", "Fc", "コンクリート", "コンクリート強度", "設計基準強度"),
}


@dataclass(frozen=True)
class Column:
    """A key that a table may hold. A cell times `factor` is in the key's unit.

    A heading is any run of the key's names, as in `階高 H`. `beside` lists words that may stand among them
    but name nothing alone. A strength whose heading has no unit has the factor NaN, and takes grades (SD345).
    """

    key: str
    kind: Kind = "number"
    aliases: Sequence[str] = ()
    factor: float = 1.0
    beside: Sequence[str] = ()

    @cached_property
    def _parts(self) -> tuple[str, Mapping[str, float]]:
        return split_key(self.key) if self.kind == "number" else (self.key, {"": 1.0})

    @property
    def stem(self) -> str:
        """The key without its unit."""
        return self._parts[0]

    @cached_property
    def names(self) -> Mapping[str, str]:
        """Each name, by its squashed form."""
        return {squash(name): name for name in (self.stem, *self.aliases, *ALIASES.get(self.stem, ()))}

    @cached_property
    def _words(self) -> Mapping[str, bool]:
        return dict.fromkeys(map(squash, self.beside), False) | dict.fromkeys(self.names, True)

    def is_named(self, text: str) -> bool:
        """Whether the squashed text is a run of this column's words, with a name among them."""
        named = {0: False}  # by where a word ends
        for start in range(len(text)):
            for word, is_name in self._words.items() if start in named else ():
                if text.startswith(word, start):
                    end = start + len(word)
                    named[end] = named.get(end, False) or named[start] or is_name
        return named.get(len(text), False)

    def fits(self, unit: str) -> bool:
        return unit in self._parts[1]

    def under(self, heading: str) -> "Column | None":
        """This column with the factor for the heading's unit, if the heading names it and a fitting unit."""
        for name, unit, multiplier in readings(heading):
            if self.fits(unit) and self.is_named(name) and (multiplier == 1 or self.kind == "number"):
                return replace(self, factor=self._parts[1][unit] * multiplier)
        return None


UNUSED = Column("", "unused")


class UnitError(InputError):
    """A heading names a known column, but not a unit that fits it."""


def match_heading(heading: str, columns: Iterable[Column]) -> Column:
    """The column that a heading names. A unit is converted, and never guessed."""
    columns = list(columns)
    heading = heading[:MAX_HEADING_LENGTH]
    exact = [column for column in columns if column.key == heading]
    for column in exact or columns:
        if found := column.under(heading):
            return found
    names = {each.name for each in readings(heading)} | {squash(re.split(r"[(\[（［【]", heading)[0])}
    for column in columns:
        if any(map(column.is_named, names)):
            if column.key.endswith("_N_mm2") and column.is_named(squash(heading)):
                return replace(column, factor=math.nan)
            raise UnitError(unit_fault(column))
    raise InputError(
        Text("unknown heading. ", "この見出しは解釈できない。")
        + _remedy(heading, columns)
        + Text(
            " Start a heading with # to have its column ignored.",
            "読み込まない列は、見出しの先頭に # を付けること。",
        )
    )


def unit_fault(column: Column) -> Text:
    stem = split_key(column.key)[0] if column.kind == "number" else column.key
    if not (unit := column.key.removeprefix(stem).lstrip("_").replace("_", "/")):
        return Text(
            f"'{column.key}' is a plain value. Give it without a unit.",
            f"'{column.key}' は無次元の値である。単位を付けずに与えること。",
        )
    return Text(
        f"its unit is missing or does not fit. State the unit that its values are in, such as ({unit}).",
        f"単位がないか、この量に合わない。値の単位を ({unit}) のように見出しに書くこと。",
    )


def _remedy(heading: str, columns: Sequence[Column]) -> Text:
    """A name is suggested only for a slip of the keys. One word more, as in `total weight`, is no slip."""
    for name, unit, multiplier in readings(heading):
        spellings = {
            squashed: (column, spelt)
            for column in columns
            for squashed, spelt in column.names.items()
            if column.fits(unit) and _may_be_misspelt(name, squashed)
        }
        for nearest in difflib.get_close_matches(name, spellings, n=1, cutoff=0.8):
            column, spelt = spellings[nearest]
            if multiplier == 1 and heading.endswith(column.key.removeprefix(column.stem)):
                spelt = column.key
            return Text(
                f"Did you mean '{spelt}'? Correct the spelling alone.",
                f"'{spelt}' の誤りではないか。綴りだけを直すこと。",
            )
    if len(columns) > _MAX_LISTED:
        return Text(
            "The manual's page on workbooks lists the known ones.",
            "使える見出しはマニュアルの Workbooks にある。",
        )
    known = ", ".join(dict.fromkeys(column.key for column in columns))
    return Text(f"The known ones are: {known}.", f"使える見出し：{known}。")


def _may_be_misspelt(typed: str, name: str) -> bool:
    same_digits = re.findall(r"\d", typed) == re.findall(r"\d", name)
    return (
        typed.isascii()
        and len(name) > 4
        and abs(len(typed) - len(name)) <= 1
        and same_digits
        and (typed[:1] == name[:1])
    )


def columns_of(
    model: type[BaseModel],
    aliases: Mapping[str, Sequence[str]] | None = None,
    beside: Mapping[str, Sequence[str]] | None = None,
) -> list[Column]:
    """A column for each key of `model` that holds one value. `aliases` and `beside` give words by key."""
    keys = {field.alias or name: _kind(field.annotation) for name, field in model.model_fields.items()}
    return [
        Column(key, kind, (aliases or {}).get(key, ()), beside=(beside or {}).get(key, ()))
        for key, kind in keys.items()
        if kind
    ]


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
