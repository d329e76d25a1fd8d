"""Independent pieces of work on threads. The kernels release the GIL."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from simsys import progress
from simsys.errors import InputError

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")


def thread_count(threads: int | None) -> int:
    """The user's choice, or else every core that this process may use."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if threads < 1:
        raise InputError(f"threads is {threads}. Give 1 or more, or leave it out to use every core.")
    return threads


def run_all(
    work: Callable[[Job], Outcome], jobs: Sequence[Job], threads: int | None, description: str
) -> list[Outcome]:
    """`work` on every job, with the outcomes in the jobs' order."""
    workers = min(thread_count(threads), len(jobs))
    pool = ThreadPoolExecutor(workers) if workers > 1 else None
    outcomes = []
    try:
        with progress.task(description, len(jobs)) as advance:
            for outcome in pool.map(work, jobs) if pool else map(work, jobs):
                outcomes.append(outcome)
                advance(1)
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)  # so that Ctrl-C does not wait for the queue
    return outcomes
