"""One writer at a time in an output folder. The system frees the lock however the process ends."""

import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from simsys.errors import InputError

MAX_WAIT_S = 60.0


def _take(folder: Path, held: ExitStack) -> bool:
    """Lock the folder itself where the system can, which leaves no file behind."""
    try:
        import fcntl

        with ExitStack() as opened:
            descriptor = os.open(folder, os.O_RDONLY)
            opened.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            held.push(opened.pop_all())
    except BlockingIOError:
        return False
    except (ImportError, OSError):  # Windows, and some network disks
        import filelock

        try:
            held.enter_context(filelock.FileLock(folder / ".simsys-lock", timeout=0))
        except filelock.Timeout:
            return False
        except NotImplementedError:  # a disk that has no locks at all
            pass
    return True


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for another writer, be it a process or a thread."""
    deadline = time.monotonic() + MAX_WAIT_S
    with ExitStack() as held:
        while not _take(folder, held):
            if time.monotonic() > deadline:
                raise InputError(
                    f"another simsys is writing into {folder}. Wait for it, or choose another folder.",
                    f"別の simsys が {folder} に書き込み中である。終了を待つか、別のフォルダを指定すること。",
                )
            time.sleep(0.05)
        yield
