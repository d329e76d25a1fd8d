"""Shortens a process that runs one command and ends."""

import gc
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any


@contextmanager
def quick_process(words: Sequence[str]) -> Iterator[None]:
    """Spare the command two costs that do nothing for it.

    Imports make many objects that live to the end, and the garbage collector would search them time and
    again. And where Dask is installed, xarray loads it, only to learn that our arrays are not Dask's.
    """
    thresholds = gc.get_threshold()
    modules: dict[str, Any] = sys.modules
    on_cluster = any(word.startswith("--scheduler") for word in words)
    hidden = [] if on_cluster or "dask" in modules else ["dask", "distributed"]
    gc.set_threshold(200_000, 20, 20)
    modules.update(dict.fromkeys(hidden))  # None there means "not installed"
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(*thresholds)
        for name in hidden:
            del modules[name]
