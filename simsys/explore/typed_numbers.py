"""Numbers as they are typed into the page."""

import unicodedata

from simsys.errors import InputError


def number(typed: str, place: str) -> float:
    try:
        return float(unicodedata.normalize("NFKC", typed))
    except ValueError:
        raise InputError(
            f"{place} is '{typed}'. Give a number.", f"{place} が '{typed}' である。数値を指定すること。"
        ) from None
