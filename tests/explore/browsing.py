"""Starts `simsys explore` and a browser for it. The tests and benchmarks/explore.py share this."""

import os
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager

NAMES = ("chromium", "chromium-browser", "google-chrome", "msedge")
QUIET = ("gpu", "quic", "background-networking", "component-update", "sync")


def browser_path():
    return os.environ.get("SIMSYS_TEST_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)


@contextmanager
def serving(*arguments, **keys):
    """The address of a running page."""
    words = [sys.executable, "-m", "simsys", "explore", "--no-browser", *map(str, arguments)]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, **keys) as process:
        try:
            address = process.stdout.readline().strip()
            assert address, "simsys explore did not start"
            yield address
        finally:
            process.send_signal(signal.SIGTERM)
            try:
                process.wait(20)
            finally:
                process.kill()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        flags = [f"--disable-{name}" for name in QUIET]
        with driver.chromium.launch(executable_path=browser_path(), args=flags) as browser:
            yield browser
