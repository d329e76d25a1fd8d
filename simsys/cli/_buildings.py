"""Flags of the commands that push or shake a building."""

import unicodedata
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from simsys.errors import InputError

if TYPE_CHECKING:
    from ground_motions import Record
    from simsys.building.building import Building
    from simsys.cli._records import RecordFlags

Direction = Annotated[
    Literal["x", "y"] | None, Option(help="One direction. [default: all that have springs]")
]
Model = Annotated[
    Literal["lumped", "frame", "rigid-floors"] | None,
    Option(help="How listed members are modelled. [default: the file's]"),
]


def modelled(source: str, model: str | None) -> "Building":
    """The building, with `--model` in place of its own key."""
    from simsys.building.file import read_building
    from simsys.inputs.toml_file import naming

    building = read_building(source)
    with naming(source):
        return building.replace(model=model) if model else building


def load_together(
    flags: "RecordFlags", sources: list[str] | None, *others: list[str] | None
) -> list[list["Record"]]:
    """The suite, and the records that act with each of its own, which are scaled by the same factor."""
    from ground_motions import scale
    from ground_motions.listed import list_factor

    plain = flags.read(sources)
    suite = flags.scaled(plain)
    groups = [flags.read(each) if each else [] for each in others]
    for group in groups:
        flags.refuse_second_scaling(group)
        for place, (record, before, after) in enumerate(zip(group, plain, suite, strict=False)):
            if list_factor(record) is None:  # or else its own list has set its level
                factor = flags.scale or list_factor(after) or after.pga / before.pga if before.pga else 1
                group[place] = scale(record, None if factor == 1 else factor)
    return [suite, *groups]


def angle(text: str, flag: str) -> float:
    """A drift angle in rad, from `0.01` or `1/100`."""
    top, slash, bottom = unicodedata.normalize("NFKC", text).partition("/")
    try:
        return float(top) / float(bottom if slash else 1)
    except (ValueError, ZeroDivisionError):
        raise InputError(
            f"{flag} has '{text}'. Give an angle such as 1/100 or 0.01.",
            f"{flag} の '{text}' が読めない。1/100 や 0.01 のように角度を指定すること。",
        ) from None
