"""How this package tells users about their records."""

import warnings


class RecordError(ValueError):
    """A record that cannot be read or used. The message names the place, the cause and the remedy."""


class RecordWarning(UserWarning):
    """A record was read or processed, but something about it needs the user's attention."""


def warn(message: str) -> None:
    warnings.warn(message, RecordWarning, stacklevel=3)
