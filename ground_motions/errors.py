"""How this package tells users about their records."""

import warnings
from typing import overload

from ground_motions.language import Message, Text


class RecordError(Message, ValueError):
    """A record that cannot be read or used. The message names the place, the cause and the remedy."""


class RecordWarning(Message, UserWarning):
    """A record was read or processed, but something about it needs the user's attention."""


@overload
def warn(en: Text) -> None: ...
@overload
def warn(en: str, ja: str) -> None: ...
def warn(en: Text | str, ja: str | None = None) -> None:
    warnings.warn(RecordWarning(str(en), ja or Text.of(en).ja), stacklevel=3)
