"""Work that runs beside the page. A newer request replaces an older one."""

import logging
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, field
from html import escape
from typing import Any, TypeVar

import panel as pn

from ground_motions import RecordError
from hysteresis import RuleError
from simsys import progress
from simsys.errors import InputError, system_cause
from simsys.explore.session import Session
from simsys.interrupts import settle, start_thread
from simsys.language import Text

Outcome = TypeVar("Outcome")

PATIENCE_MS = 300  # a run that ends sooner is shown, so that curves follow a slider while it is dragged
MAX_WARNINGS = 5

_warnings: ContextVar[list[Text] | None] = ContextVar("page_warnings", default=None)


@contextmanager
def routing_warnings() -> Iterator[None]:
    """Send each of our warnings to the page whose job raised it."""
    with warnings.catch_warnings():
        elsewhere = warnings.showwarning

        def show(message: Warning | str, *place: Any, **more: Any) -> None:
            if (raised := _warnings.get()) is not None and hasattr(message, "ja"):
                raised.append(Text.of(message))
            else:
                elsewhere(message, *place, **more)

        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield


@dataclass
class _Job:
    work: Callable[[], Any]
    show: Callable[[Any], None]
    stop: threading.Event = field(default_factory=threading.Event)
    future: Future[Any] = field(default_factory=Future)
    raised: list[Text] = field(default_factory=list)
    doing: Text | None = None
    share: float = 0.0

    @contextmanager
    def listen(self, description: Text, total: float) -> Iterator[progress.Advance]:
        def advance(amount: float) -> None:
            self.share += amount / total

        self.doing, self.share = description, 0.0
        yield advance


class Lane:
    """Runs one job at a time. `status` shows its progress, and then its warnings or its error."""

    def __init__(self, session: Session, *dependents: pn.viewable.Viewable) -> None:
        self.status = pn.pane.HTML(sizing_mode="stretch_width", margin=(0, 10), disable_math=True)
        self._session, self._dependents = session, dependents
        self._running: _Job | None = None
        self._waiting: _Job | None = None
        self._started = 0.0
        session.document.on_session_destroyed(lambda _: self.cancel())

    def submit(self, work: Callable[[], Outcome], show: Callable[[Outcome], None]) -> None:
        """`work` runs on another thread, so it must not touch the page. `show` then gets its outcome."""
        self._waiting = _Job(work, show)
        if self._running is None:
            self._start()

    def cancel(self) -> None:
        self._waiting = None
        if self._running:
            self._running.stop.set()

    def _start(self) -> None:
        job, document = self._waiting, self._session.document
        self._running, self._waiting, self._started = job, None, time.monotonic()
        if job is None:
            return

        # A callback inherits the context it is added in. In this job's, the next would be stopped too.
        outside = copy_context()

        def run() -> None:
            _warnings.set(job.raised)
            with progress.listening(job.listen):
                settle(job.future, job.work)
            if document.session_context is not None:
                outside.run(document.add_next_tick_callback, lambda: self._finish(job))

        start_thread(run, job.stop)
        document.add_timeout_callback(lambda: self._watch(job), PATIENCE_MS)

    def _watch(self, job: _Job) -> None:
        if job is not self._running:
            return
        if self._waiting:
            job.stop.set()
        line = (job.doing or Text("Computing", "計算中")) + f" … {time.monotonic() - self._started:.0f} s"
        value = f' value="{job.share:.2f}"' if 0 < job.share < 1 else ""
        self.status.object = f'<div role="status"><progress{value}></progress> {self._html(line)}</div>'
        self._fade(True)
        self._session.document.add_timeout_callback(lambda: self._watch(job), PATIENCE_MS)

    def _finish(self, job: _Job) -> None:
        self._start()
        error = job.future.exception()
        if job.stop.is_set() or isinstance(error, CancelledError) or (error and self._running):
            if self._running is None:
                self.status.object = ""
            return
        with pn.io.hold(self._session.document):
            if error is None:
                try:
                    job.show(job.future.result())
                except Exception as failure:
                    error = failure
            self._tell(job, error)

    def _tell(self, job: _Job, error: BaseException | None) -> None:
        if error:
            lines = [("alert", "#A31621", Text("Error: ", "エラー：") + _message(error))]
        else:
            raised = list(dict.fromkeys(job.raised))
            if (more := len(raised) - MAX_WARNINGS) > 0:
                raised[MAX_WARNINGS:] = [Text(f"and {more} more.", f"ほか {more} 件。")]
            lines = [("note", "#8A5A00", Text("Warning: ", "警告：") + each) for each in raised]
        self.status.object = "".join(
            f'<div role="{role}" style="color:{colour};overflow-wrap:anywhere">{self._html(text)}</div>'
            for role, colour, text in lines
        )
        self._fade(error is not None)

    def _fade(self, outdated: bool) -> None:
        """What is still drawn after an error, or during slow work, belongs to earlier input."""
        for each in self._dependents:
            each.styles = {**each.styles, "opacity": "0.3" if outdated else "1"}

    def _html(self, text: Text) -> str:
        return escape(self._session.drops.without_folder(self._session.say(text)))


def _message(error: BaseException) -> Text:
    if isinstance(error, InputError | RecordError | RuleError):
        return Text.of(error)
    if isinstance(error, OSError):
        return system_cause(error)
    logging.getLogger("simsys").error("A job of the page failed.", exc_info=error)
    kind = type(error).__name__
    return Text(
        f"simsys failed through a fault of its own ({kind}). Please report what the terminal shows.",
        f"simsys の不具合で計算に失敗した（{kind}）。端末の表示を添えて報告してほしい。",
    )
