"""Shares the drawing of figures among copies of the process, because matplotlib holds the GIL.

Only a command's own process on Linux allows it: a program that calls the library may not be safe to fork.
"""

import os
import pickle
import signal
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from typing import IO, NoReturn, TypeVar

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")

MAX_PROCESSES = 8
_MAX_SHARED = 256  # a job's number is one byte in a pipe

processes: ContextVar[int] = ContextVar("drawing_processes", default=1)


def _taken(queue: int) -> Iterator[int]:
    while number := os.read(queue, 1):
        yield number[0]


def _serve(
    work: Callable[[Job], object], jobs: Sequence[Job], queue: int, file: IO[bytes], parent: int
) -> NoReturn:
    """A copy says nothing. A job that warns or fails is left to the original, which can tell of it."""
    try:
        signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        warnings.simplefilter("error", UserWarning)
        for number in _taken(queue):
            if os.getppid() != parent:
                break
            pickle.dump((number, work(jobs[number])), file)
            file.flush()
    finally:
        os._exit(0)


def _end(child: int) -> None:
    with suppress(ChildProcessError):
        if os.waitpid(child, os.WNOHANG)[0] == 0:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


@contextmanager
def shared(work: Callable[[Job], Outcome], jobs: Sequence[Job]) -> Iterator[Iterator[tuple[int, Outcome]]]:
    """Copies start on the jobs at once. Iterating joins in, and gives each job's number and outcome."""
    copies = min(processes.get(), MAX_PROCESSES, len(jobs)) - 1
    if copies < 1:
        yield enumerate(map(work, jobs))
        return
    with ExitStack() as held:
        queue, inlet = os.pipe()
        held.callback(os.close, queue)
        os.write(inlet, bytes(range(min(len(jobs), _MAX_SHARED))))
        os.close(inlet)
        files: dict[int, IO[bytes]] = {}
        with suppress(OSError):  # no room for a copy: fewer will do
            for _ in range(copies):
                file, parent = held.enter_context(tempfile.TemporaryFile()), os.getpid()
                child = os.fork() or _serve(work, jobs, queue, file, parent)
                held.callback(_end, child)
                files[child] = file
        yield _outcomes(work, jobs, queue, files)


def _outcomes(
    work: Callable[[Job], Outcome], jobs: Sequence[Job], queue: int, files: dict[int, IO[bytes]]
) -> Iterator[tuple[int, Outcome]]:
    left = dict(enumerate(jobs))
    for number in _taken(queue):
        yield number, work(left.pop(number))
    for child, file in files.items():
        with suppress(ChildProcessError):
            os.waitpid(child, 0)
        file.seek(0)
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                number, outcome = pickle.load(file)
                del left[number]
                yield number, outcome
    yield from ((number, work(job)) for number, job in left.items())
