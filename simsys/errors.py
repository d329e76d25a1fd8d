"""How simsys tells users about their input."""

import difflib
import warnings
from collections.abc import Iterable

from simsys.language import Message, Text


class InputError(Message, ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy."""


class SimsysWarning(Message, UserWarning):
    """A result was computed, but something about it needs the user's attention."""


def warn(en: Text | str, ja: str | None = None) -> None:
    warnings.warn(SimsysWarning(en, ja), stacklevel=3)


def suggestion(word: str, choices: Iterable[str]) -> Text:
    """The remedy for an unknown word: its nearest valid neighbour, or else all of them."""
    choices = list(choices)
    if nearest := difflib.get_close_matches(word, choices, n=1):
        return Text(f"Did you mean '{nearest[0]}'?", f"'{nearest[0]}' の誤りではないか。")
    return Text(f"Choose from: {', '.join(choices)}.", f"次から選ぶこと：{', '.join(choices)}。")
