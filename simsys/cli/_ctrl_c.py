"""Ends the command's process within a second of Ctrl-C, whatever it is doing."""

import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from simsys.cli._messages import tell
from simsys.interrupts import indivisible
from simsys.language import Text

INTERRUPTED = 130  # as shells report SIGINT
_GRACE_S = 0.4  # for the main thread to tidy up

pressed = threading.Event()


def end_now() -> None:
    """Leave without waiting for other threads, which may be deep in the compiler."""
    with indivisible:
        if sys.stderr and sys.stderr.isatty():
            sys.stderr.write("\x1b[?25h")  # a progress bar may have hidden the cursor
        tell(Text("Interrupted.", "中断した。"))
        os._exit(INTERRUPTED)


def _interrupt(number: int, frame: FrameType | None) -> None:
    if not pressed.is_set():
        pressed.set()
        raise KeyboardInterrupt


def _watch(signals: socket.socket) -> None:
    """The main thread may be in compiled code, or in a callback that swallows the exception."""
    with signals:
        while number := signals.recv(1):
            if number[0] == signal.SIGINT:
                time.sleep(_GRACE_S)
                end_now()


@contextmanager
def ending_on_ctrl_c() -> Iterator[None]:
    is_ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not is_ours or threading.current_thread() is not threading.main_thread():
        yield
        return
    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    threading.Thread(target=_watch, args=(receiver,), daemon=True).start()
    report, earlier = sys.unraisablehook, signal.set_wakeup_fd(sender.fileno())
    sys.unraisablehook = lambda fault: None if pressed.is_set() else report(fault)
    signal.signal(signal.SIGINT, _interrupt)
    try:
        yield
    finally:
        if pressed.is_set():
            end_now()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.set_wakeup_fd(earlier)
        sys.unraisablehook = report
        sender.close()
