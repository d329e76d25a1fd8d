"""Which files an object was made from, so that saving a result never replaces its own input.

And which may be read at all, where files come from a page.
"""

import os
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from ground_motions.errors import RecordError

Files = frozenset[str]

_being_read: ContextVar[tuple[set[str], ...]] = ContextVar("being_read", default=())
_confinement: ContextVar[Path | None] = ContextVar("confinement", default=None)
_origins: dict[int, Files] = {}  # by id, as results cannot be hashed


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Inside this block no file outside `folder` is read, whatever path another file may give."""
    token = _confinement.set(folder.resolve())
    try:
        yield
    finally:
        _confinement.reset(token)


def check_confinement(path: Path) -> None:
    """Readers call this before they so much as look whether a file exists."""
    folder = _confinement.get()
    # By its letters first: to resolve a path such as //host/share would already reach that host.
    if folder and not all(
        Path(whole(path)).is_relative_to(folder) for whole in (os.path.abspath, os.path.realpath)
    ):
        raise RecordError(
            f"'{path.name}' is not among the dropped files. Drop it too, and name it without a folder.",
            f"'{path.name}' はドロップされていない。これもドロップし、フォルダ名なしで指定すること。",
        )


def note_input(path: Path) -> None:
    """Every reader of a user's file calls this."""
    check_confinement(path)
    for files in _being_read.get():
        files.add(os.path.realpath(path))


def forget_inputs(paths: Iterable[str], *, keeping: Files) -> None:
    """For files that were only looked into, such as an earlier report in a folder of records."""
    unused = set(map(os.path.realpath, paths)) - keeping
    for files in _being_read.get():
        files -= unused


@contextmanager
def noting_inputs() -> Iterator[set[str]]:
    """The files that are read inside this block."""
    files: set[str] = set()
    token = _being_read.set((*_being_read.get(), files))
    try:
        yield files
    finally:
        _being_read.reset(token)


def inputs_so_far() -> Files:
    """The files that the running command has read."""
    return frozenset().union(*_being_read.get())


def _members(things: Iterable[object]) -> Iterator[object]:
    for thing in things:
        if type(thing) in (list, tuple):
            assert isinstance(thing, list | tuple)
            yield from _members(thing if thing and not isinstance(thing[0], int | float) else ())
        else:
            yield thing


def origins_of(*things: object) -> Files:
    """The files from which these objects, or lists of objects, came."""
    known = {_origins[id(thing)] for thing in _members(things) if id(thing) in _origins}
    return known.pop() if len(known) == 1 else frozenset().union(*known)


def remember_origins(result: object, files: Files) -> None:
    for thing in _members([result] if files else ()):
        with suppress(TypeError):  # a number or a path takes no weak reference
            if id(thing) not in _origins:
                weakref.finalize(thing, _origins.pop, id(thing), None).atexit = False
                _origins[id(thing)] = files
