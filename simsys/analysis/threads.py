"""Independent pieces of work on threads. The kernels release the GIL.

Ctrl-C has to stop any run within a second. So a kernel call lasts some tenths of a second at most, and a
job of several calls has `stop_if_interrupted()` between them.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future
from contextlib import closing, suppress
from functools import partial
from typing import TypeVar

from simsys import progress
from simsys.errors import InputError
from simsys.interrupts import interruptibly, outcome_of, settle, start_thread, stop_if_interrupted
from simsys.language import Text, option

__all__ = ["interruptibly", "run_all", "stop_if_interrupted", "thread_count"]

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")

MAX_THREADS = 1024


def thread_count(threads: int | None) -> int:
    """The user's choice, or else every core that this process may use."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if threads < 1:
        raise InputError(
            f"{option('threads')} is {threads}. Give 1 or more, or leave it out to use every core.",
            f"{option('threads')} が {threads} である。1 以上を指定するか、省略して全コアを使うこと。",
        )
    return min(threads, MAX_THREADS)


def run_all(
    work: Callable[[Job], Outcome], jobs: Sequence[Job], threads: int | None, description: Text | str
) -> list[Outcome]:
    """`work` on every job, with the outcomes in the jobs' order.

    After Ctrl-C or a job's error no further job starts, and those that are running are not waited for.
    """
    workers = min(thread_count(threads), len(jobs))
    found = _on_threads(work, jobs, workers) if workers > 1 else (work(job) for job in jobs)
    outcomes = []
    with progress.task(description, len(jobs)) as advance, closing(found):
        for outcome in found:
            outcomes.append(outcome)
            advance(1)
            stop_if_interrupted()
    return outcomes


def _on_threads(
    work: Callable[[Job], Outcome], jobs: Sequence[Job], workers: int
) -> Generator[Outcome, None, None]:
    futures: list[Future[Outcome]] = [Future() for _ in jobs]
    waiting, stop = deque(zip(futures, jobs, strict=True)), threading.Event()

    def serve() -> None:
        with suppress(IndexError):  # no job is left
            while not stop.is_set():
                future, job = waiting.popleft()
                settle(future, partial(work, job))

    try:
        for _ in range(workers):
            start_thread(serve, stop)
        yield from map(outcome_of, futures)
    finally:
        stop.set()
