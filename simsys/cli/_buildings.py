"""Flags of the commands that push or shake a building."""

import unicodedata
from typing import Annotated, Literal

from typer import Option

from simsys.errors import InputError

Direction = Annotated[
    Literal["x", "y"] | None, Option(help="One direction. [default: all that have springs]")
]


def angle(text: str, flag: str) -> float:
    """A drift angle in rad, from `0.01` or `1/100`."""
    top, slash, bottom = unicodedata.normalize("NFKC", text).partition("/")
    try:
        return float(top) / float(bottom if slash else 1)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{flag} has '{text}'. Give an angle such as 1/100 or 0.01.") from None
