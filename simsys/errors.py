"""How simsys tells users about their input."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy."""


class SimsysWarning(UserWarning):
    """A result was computed, but something about it needs the user's attention."""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The remedy for an unknown word: its nearest valid neighbour, or else all of them."""
    choices = list(choices)
    nearest = difflib.get_close_matches(word, choices, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(choices)}."
