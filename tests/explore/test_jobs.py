"""A newer request replaces an older one."""

import asyncio
import time
from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from ground_motions import read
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
        figure = SimpleNamespace(styles={})
        lane = Lane(Session(document, "ja", Drops(tmp_path)), figure)
        lane.submit(endless, shown.put_nowait)
        while not lane.status.object:
            await asyncio.sleep(0.02)
        assert figure.styles == {"opacity": "0.3"}  # it belongs to earlier input
        lane.submit(lambda: "passed over", shown.put_nowait)
        lane.submit(lambda: stop_if_interrupted() or "last", shown.put_nowait)
        assert await asyncio.wait_for(shown.get(), 30) == "last"
        assert figure.styles == {"opacity": "1"}

    asyncio.run(use())


def test_a_record_that_is_read_again_in_one_view_is_run_again_in_the_others(tmp_path):
    pytest.importorskip("panel")
    from simsys.explore.session import Session
    from simsys.explore.shelf import RecordChoice, Shelf

    shelf = Shelf(Session(SimpleNamespace(on_session_destroyed=lambda _: None), "en", Drops(tmp_path)))
    first, second = (read(name)[0].replace(label="mine") for name in ("el-centro-ns", "el-centro-ew"))
    shelf.add([first])
    runs = []
    showing = RecordChoice(shelf, ["mine"], lambda: runs.extend(showing.chosen))
    RecordChoice(shelf, ["el-centro-ns"], lambda: runs.append("needless"))
    shelf.add([second])
    assert len(runs) == 1
    assert runs[0] is second
