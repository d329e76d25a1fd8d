"""Computes chunks on this machine, and turns them into bytes and back."""

import io
import threading
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from simsys import progress
from simsys.errors import holding_warnings
from simsys.interrupts import settle, start_thread
from simsys.language import Text
from simsys.study.sweep.space import Columns
from simsys.study.sweep.work import Chunk, Parts

Finished = Generator[tuple[Chunk, bytes], None, None]


@contextmanager
def quietly() -> Iterator[list[Text]]:
    """No progress is shown inside, and this thread's warnings go into the list."""
    with holding_warnings() as messages, progress.listening(None):
        yield messages


def compute(parts: Parts, chunk: Chunk, threads: int) -> bytes:
    """A chunk's columns and `warnings` in numpy's npz format, so that a resumed sweep tells them too."""
    with quietly() as messages:
        columns: dict[str, Any] = parts[chunk.part].compute(chunk.number, threads)
    content = io.BytesIO()
    np.savez(content, warnings=np.array([(each.en, each.ja) for each in messages], dtype=str), **columns)
    return content.getvalue()


def unpack(content: bytes) -> tuple[Columns, list[Text]]:
    """The columns and the warnings."""
    with np.load(io.BytesIO(content), allow_pickle=False) as archive:
        columns = dict(archive)
    messages = [Text(*pair) for pair in columns.pop("warnings").tolist()]
    return columns, messages


def on_threads(parts: Parts, chunks: Sequence[Chunk], threads: int) -> Finished:
    """Each chunk as it finishes. Only a few wait at any time, so memory stays flat."""
    threads_each = max(1, threads // len(chunks))
    waiting, running, stop = iter(chunks), dict[Future[bytes], Chunk](), threading.Event()
    try:
        while True:
            # Windows notices Ctrl-C only between waits.
            finished = {future: running.pop(future) for future in wait(running, 0.2, FIRST_COMPLETED).done}
            for chunk in islice(waiting, threads - len(running)):
                future: Future[bytes] = Future()
                running[future] = chunk
                start_thread(partial(settle, future, partial(compute, parts, chunk, threads_each)), stop)
            for future, chunk in finished.items():
                yield chunk, future.result()
            if not running:
                return
    finally:
        stop.set()
