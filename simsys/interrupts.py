"""Lets Ctrl-C through while compiled code runs.

Python acts on a signal only in its main thread, and only between two of its own statements. So long
compiled work goes to other threads, while the main one waits where it can be interrupted.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import TypeVar

Outcome = TypeVar("Outcome")

_POLL_S = 0.1  # Windows does not deliver Ctrl-C during a wait without a time limit
_stop_signals: ContextVar[tuple[threading.Event, ...]] = ContextVar("stop_signals", default=())
indivisible = threading.RLock()  # held while the process must not be ended


def stop_if_interrupted() -> None:
    """End a job that nobody waits for any more. Long jobs call this between their kernel calls."""
    if any(stop.is_set() for stop in _stop_signals.get()):
        raise CancelledError


def start_thread(work: Callable[[], None], stop: threading.Event) -> None:
    """Start `work` with the caller's context. It heeds `stop`, and never keeps the program from ending."""
    context = copy_context()
    context.run(_stop_signals.set, (*_stop_signals.get(), stop))
    threading.Thread(target=context.run, args=(work,), name="simsys", daemon=True).start()


def settle(future: Future[Outcome], work: Callable[[], Outcome]) -> None:
    """Give `future` the outcome of `work`, or its error."""
    try:
        future.set_result(work())
    except BaseException as error:
        future.set_exception(error)


def outcome_of(future: Future[Outcome]) -> Outcome:
    """Wait for a future, but no longer than until Ctrl-C."""
    while not future.done():
        wait([future], _POLL_S)
        stop_if_interrupted()
    return future.result()


def interruptibly(work: Callable[[], Outcome]) -> Outcome:
    """The outcome of one long call into compiled code that releases the GIL. Ctrl-C abandons it."""
    if threading.current_thread() is not threading.main_thread():
        return work()
    future: Future[Outcome] = Future()
    stop = threading.Event()
    try:
        start_thread(lambda: settle(future, work), stop)
        return outcome_of(future)
    finally:
        stop.set()


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C until the end of a short block that must not be left half done."""
    handler = signal.getsignal(signal.SIGINT)
    with indivisible:
        if threading.current_thread() is not threading.main_thread() or not callable(handler):
            yield
            return
        received = []
        signal.signal(signal.SIGINT, lambda *arguments: received.append(arguments))
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, handler)
            if received:
                handler(*received[0])
