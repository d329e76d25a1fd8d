"""Ctrl-C does not wait for work that would never end. benchmarks/interrupt.py measures how soon it acts."""

import os
import signal
import subprocess
import sys
import threading

import pytest

from simsys.analysis.threads import interruptibly, run_all, stop_if_interrupted

STUCK = """
import hashlib, sys
from simsys import cli
def classify():
    "Stuck in compiled code."
    print(flush=True)
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)
cli.COMMANDS, sys.argv = (classify,), ["simsys", "classify"]
sys.exit(cli.main())
"""


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_a_command_ends_even_inside_compiled_code():
    process = subprocess.Popen(
        [sys.executable, "-c", STUCK],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        process.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.2)
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=30)[1], process.returncode) == (b"Interrupted.\n", 130)
    finally:
        process.kill()


@pytest.mark.parametrize("run", [interruptibly, lambda job: run_all(lambda _: job(), range(50), 2, "Jobs")])
def test_in_python_running_jobs_are_left_behind_and_told_to_stop(run):
    first, released, ended = threading.Lock(), threading.Event(), threading.Semaphore(0)
    started, finished = [], []

    def job():
        started.append(1)
        if first.acquire(blocking=False):
            signal.raise_signal(signal.SIGINT)
        released.wait(30)
        try:
            stop_if_interrupted()
            finished.append(1)
        finally:
            ended.release()

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            run(job)
    finally:
        signal.signal(signal.SIGINT, earlier)
        released.set()
    assert all(ended.acquire(timeout=30) for _ in started)
    assert len(started) <= 2 and not finished
