"""What goes to standard error: warnings and progress."""

import re
import sys
import threading
import time
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import pairwise

from simsys import progress
from simsys.language import Language, Text, say

_OWN_PACKAGES = ("simsys", "ground_motions", "hysteresis")
_SECONDS_BETWEEN_LINES = 5.0
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")  # a name must not steer the terminal

raised: list[Text] = []  # our own warnings of the running command, for its report
_lang: Language = "en"  # not a context variable, because any thread may warn


@contextmanager
def speaking(arguments: Sequence[str]) -> Iterator[None]:
    """Follow --lang, even in a command line that cannot be parsed, if standard error can show Japanese."""
    global _lang
    if "--lang=ja" in arguments or ("--lang", "ja") in pairwise(arguments):
        with suppress(UnicodeEncodeError):
            "地震".encode(getattr(sys.stderr, "encoding", None) or "utf-8")
            _lang = "ja"
    try:
        yield
    finally:
        _lang = "en"


def tell(line: Text | str) -> None:
    """Print a line on standard error. If that is closed, the work still goes on."""
    if sys.stderr is not None:  # or `print` would fall back on standard output
        with suppress(OSError, ValueError):
            print(_CONTROL.sub("?", say(line, _lang)), file=sys.stderr, flush=True)


@contextmanager
def showing_warnings() -> Iterator[None]:
    """Print each different warning once, as one plain line."""
    seen = set()

    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        if str(message) in seen:
            return
        seen.add(str(message))
        tell(Text("warning: ", "警告：") + Text.of(message))
        if category.__module__.startswith(_OWN_PACKAGES):
            raised.append(Text.of(message))

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        try:
            yield
        finally:
            raised.clear()


@contextmanager
def _bar(description: Text, total: float) -> Iterator[progress.Advance]:
    from rich import progress as bars
    from rich.console import Console

    columns = (
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeRemainingColumn(),
    )
    with bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(say(description, _lang), total=total)
        yield lambda amount: bar.advance(task, amount)


@contextmanager
def _lines(begun: Counter[Text], description: Text, total: float) -> Iterator[progress.Advance]:
    begun[description] += 1
    if begun[description] > 1:  # or the share would seem to go back
        description += Text(f", batch {begun[description]}", f"（{begun[description]} 回目）")
    lock, done, last = threading.Lock(), 0.0, time.monotonic()

    def advance(amount: float) -> None:
        nonlocal done, last
        with lock:
            done += amount
            if done < total and time.monotonic() - last > _SECONDS_BETWEEN_LINES:
                last = time.monotonic()
                tell(description + Text(": ", "：") + f"{int(100 * done / total)} %")

    yield advance


@contextmanager
def showing_progress() -> Iterator[None]:
    """A bar on a terminal; in a log, a plain line every few seconds."""
    with progress.listening(_bar if sys.stderr and sys.stderr.isatty() else partial(_lines, Counter())):
        yield
