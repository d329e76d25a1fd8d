"""Wording in English and Japanese, kept side by side where it is used."""

from dataclasses import dataclass
from typing import Literal

Language = Literal["en", "ja"]


@dataclass(frozen=True)
class Text:
    """One phrase in both languages. `str()` gives the English."""

    en: str
    ja: str

    def __str__(self) -> str:
        return self.en


def say(text: Text | str, lang: Language) -> str:
    """The phrase in one language. A plain string, such as a user's name for something, stays as it is."""
    return getattr(text, lang) if isinstance(text, Text) else text
