"""A newer request replaces an older one."""

import asyncio
import time
from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from simsys.explore.drops import Drops
from simsys.interrupts import stop_if_interrupted

pytestmark = pytest.mark.slow


def test_a_slow_job_is_stopped_and_the_last_one_is_shown(tmp_path, monkeypatch):
    pytest.importorskip("panel")
    monkeypatch.setattr("panel.io.hold", nullcontext)
    from simsys.explore.jobs import Lane
    from simsys.explore.session import Session

    def endless():
        while True:
            stop_if_interrupted()
            time.sleep(0.01)

    async def use():
        loop, shown = asyncio.get_running_loop(), asyncio.Queue()
        document = SimpleNamespace(
            session_context=True,
            on_session_destroyed=lambda _: None,
            add_next_tick_callback=loop.call_soon_threadsafe,
            add_timeout_callback=lambda act, ms: loop.call_later(ms / 1000, act),
        )
        lane = Lane(Session(document, "ja", Drops(tmp_path)))
        lane.submit(endless, shown.put_nowait)
        lane.submit(lambda: "passed over", shown.put_nowait)
        lane.submit(lambda: stop_if_interrupted() or "last", shown.put_nowait)
        assert await asyncio.wait_for(shown.get(), 30) == "last"

    asyncio.run(use())
