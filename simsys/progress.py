"""Long work announces itself here; whoever cares, such as the command line, listens."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from simsys.language import Text

Advance = Callable[[float], None]
Listener = Callable[[Text, float], AbstractContextManager[Advance]]

_listener: ContextVar[Listener | None] = ContextVar("progress_listener", default=None)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send the tasks started inside this block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def task(description: Text | str, total: float) -> Iterator[Advance]:
    """Announce work of size `total`; call the result with each amount done. Tasks inside it stay silent."""
    listener = _listener.get()
    if listener is None:
        yield lambda amount: None
        return
    with listener(Text.of(description), total) as advance, listening(None):
        yield advance
