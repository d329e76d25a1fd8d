"""Shortens a process that runs one command and ends."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager


@contextmanager
def quick_process(words: Sequence[str]) -> Iterator[None]:
    """Imports make many objects that live to the end, and the collector would search them time and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 20, 20)
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(*thresholds)
