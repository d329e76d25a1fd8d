"""Wording in English and Japanese, kept side by side where it is used. simsys words its own with this too."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal, overload

Language = Literal["en", "ja"]

_on_command_line = ContextVar("on_command_line", default=False)


@dataclass(frozen=True)
class Text:
    """One phrase in both languages. `str()` and f-strings give the English."""

    en: str
    ja: str

    @staticmethod
    def of(phrase: object) -> "Text":
        """The wording of an error or a warning. What has no Japanese, such as a name, stays as it is."""
        return Text(str(phrase), getattr(phrase, "ja", None) or str(phrase))

    def __str__(self) -> str:
        return self.en

    def __add__(self, other: "Text | str") -> "Text":
        return Text(f"{self}{other}", self.ja + Text.of(other).ja)

    def __radd__(self, other: str) -> "Text":
        return Text(other + self.en, other + self.ja)

    def join(self, phrases: Iterable["Text | str"]) -> "Text":
        texts = [Text.of(phrase) for phrase in phrases]
        return Text(self.en.join(text.en for text in texts), self.ja.join(text.ja for text in texts))


class Message(Exception):
    """An error or a warning, from a `Text` or from its English and Japanese. `str()` gives the English."""

    # So the type checker refuses a message in one language.
    @overload
    def __init__(self, en: Text) -> None: ...
    @overload
    def __init__(self, en: str, ja: str) -> None: ...
    def __init__(self, en: Text | str = "", ja: str | None = None) -> None:
        super().__init__(str(en))
        self.ja = ja or Text.of(en).ja


def say(text: Text | str, lang: Language) -> str:
    """The phrase in one language. A plain string, such as a user's name for something, stays as it is."""
    return getattr(Text.of(text), lang)


@contextmanager
def naming_flags() -> Iterator[None]:
    """Inside this block, messages name the command line's flags instead of Python's arguments."""
    token = _on_command_line.set(True)
    try:
        yield
    finally:
        _on_command_line.reset(token)


def option(argument: str, value: object = None, *, flag: str | None = None) -> str:
    """How the user gives an option, for a message: `--own-pgv 30kine`, or `own_pgv='30kine'` in Python."""
    if not _on_command_line.get():
        return argument if value is None else f"{argument}={value!r}"
    flag = flag or f"--{argument.replace('_', '-')}"
    return flag if value is None or value is True else f"{flag} {value}"
