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
    flags: "RecordFlags", sources: list[str] | None, across: list[str] | None, torsional: list[str] | None
) -> list[list["Record"]]:
    """The suite, and the records that act with each of its own, which are scaled by the same factor."""
    from ground_motions import scale
    from simsys.analysis.mdof.ground_components import Companions
    from simsys.analysis.suite import gather

    plain = flags.read(sources)
    suite = flags.scaled(plain)
    factors = [
        flags.scale or (after.pga / before.pga if after.pga != before.pga else None)
        for before, after in zip(plain, suite, strict=True)
    ]
    given = (gather(each, **flags.reading) if each else None for each in (across, torsional))
    companions = Companions.of(*given).paired_with(plain, flags.component)
    return [suite, *(list(map(scale, each, factors)) for each in (companions.across, companions.torsional))]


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
