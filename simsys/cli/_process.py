"""Shortens a process that runs one command and ends."""

import gc
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

from simsys.inputs.key_descriptions import described
from simsys.report.output import forks


def _cores(words: Sequence[str]) -> int:
    """How many processes may draw figures: no more than --threads."""
    if sys.platform != "linux":
        return 1
    pairs = pairwise(part for word in words for part in word.split("=", 1))
    asked = [
        int(value) for flag, value in pairs if flag == "--threads" and value.isdecimal() and len(value) < 9
    ]
    return min([len(os.sched_getaffinity(0)), *asked])


@contextmanager
def quick_process(words: Sequence[str]) -> Iterator[None]:
    """Let figures be drawn on every core, and spare the command three costs that do nothing for it.

    Imports make many objects that live to the end, and the garbage collector would search them time and
    again. And where Dask is installed, xarray loads it, only to learn that our arrays are not Dask's.
    And no command shows the descriptions of keys.
    """
    thresholds = gc.get_threshold()
    modules: dict[str, Any] = sys.modules
    on_cluster = any(word.startswith("--scheduler") for word in words)
    hidden = [] if on_cluster or {"dask", "xarray"} & modules.keys() else ["dask", "distributed"]
    gc.set_threshold(200_000, 20, 20)
    modules.update(dict.fromkeys(hidden))  # None there means "not installed"
    drawing, describing = forks.processes.set(_cores(words)), described.set(False)
    try:
        yield
    finally:
        forks.processes.reset(drawing)
        described.reset(describing)
        gc.freeze()
        gc.set_threshold(*thresholds)
        for name in hidden:
            del modules[name]
