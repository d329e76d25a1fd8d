"""Paths as users give them."""

import os
from pathlib import Path

from simsys.errors import InputError


def user_path(path: str | os.PathLike[str]) -> Path:
    """The path with `~` expanded. A name such as `~old.toml`, which names no user, stays as it is."""
    if "\0" in os.fspath(path):
        raise InputError(
            f"{os.fspath(path)!r} is not a path: it holds a NUL character. Remove that.",
            f"{os.fspath(path)!r} は NUL 文字を含むので、パスにならない。その文字を除くこと。",
        )
    return Path(os.path.expanduser(path))  # noqa: PTH111, as Path.expanduser raises for such a name
