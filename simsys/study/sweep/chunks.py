"""Computes chunks on this machine, and turns them into bytes and back."""

import io
import threading
import warnings
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import Any

import numpy as np

from simsys import progress
from simsys.errors import SimsysWarning
from simsys.study.sweep.space import Columns
from simsys.study.sweep.work import Chunk, Parts

Finished = Generator[tuple[Chunk, bytes], None, None]


class _WarningsByThread:
    """Keeps the warnings of a chunk with it, so that they are told after a resume and from a worker too.

    `warnings.catch_warnings` is not safe on threads, so all of them share one.
    """

    def __init__(self) -> None:
        self._lock, self._catching = threading.Lock(), ExitStack()
        self._caught: dict[int, list[str]] = {}

    def _start(self) -> None:
        self._catching.enter_context(warnings.catch_warnings())
        warnings.simplefilter("always", SimsysWarning)
        show = warnings.showwarning

        def sort(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
            caught = self._caught.get(threading.get_ident())
            if caught is not None and issubclass(category, SimsysWarning):
                caught.append(str(message))
            else:
                show(message, category, *where, **more)

        warnings.showwarning = sort

    @contextmanager
    def caught(self) -> Iterator[list[str]]:
        with self._lock:
            if not self._caught:
                self._start()
            messages = self._caught[threading.get_ident()] = []
        try:
            yield messages
        finally:
            with self._lock:
                del self._caught[threading.get_ident()]
                if not self._caught:
                    self._catching.close()


_WARNINGS = _WarningsByThread()


@contextmanager
def quietly() -> Iterator[list[str]]:
    """No progress is shown inside, and this thread's warnings go into the list."""
    with _WARNINGS.caught() as messages, progress.listening(None):
        yield messages


def compute(parts: Parts, chunk: Chunk, threads: int) -> bytes:
    """A chunk's columns and `warnings` in numpy's npz format."""
    with quietly() as messages:
        columns: dict[str, Any] = parts[chunk.part].compute(chunk.number, threads)
    content = io.BytesIO()
    np.savez(content, warnings=np.array(messages, dtype=str), **columns)
    return content.getvalue()


def unpack(content: bytes) -> tuple[Columns, list[str]]:
    """The columns and the warnings."""
    with np.load(io.BytesIO(content), allow_pickle=False) as archive:
        columns = dict(archive)
    messages = columns.pop("warnings").tolist()
    return columns, messages


def on_threads(parts: Parts, chunks: Sequence[Chunk], threads: int) -> Finished:
    """Each chunk as it finishes. Only a few wait at any time, so memory stays flat."""
    threads_each = max(1, threads // len(chunks))
    waiting, running = iter(chunks), dict[Future[bytes], Chunk]()
    pool = ThreadPoolExecutor(threads)
    try:
        while True:
            for chunk in islice(waiting, 2 * threads - len(running)):
                running[pool.submit(compute, parts, chunk, threads_each)] = chunk
            if not running:
                return
            # Windows notices Ctrl-C only between waits.
            for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
    finally:
        pool.shutdown(cancel_futures=True)
