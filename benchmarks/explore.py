"""How soon the live page redraws after a change, in a browser. Needs the `explore` and `test` extras.

The time runs from the key that makes the change to the second frame after the new data have come. Beside it
stands the same analysis called from Python, which is the least that the page could take.
"""

import runpy
import statistics
import time
from pathlib import Path

import numpy as np

import ground_motions
import simsys

BROWSING = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "explore" / "browsing.py"))
REPEATS = 9
WATCH = """name => {
    const source = Bokeh.documents[0].get_model_by_name(name);
    const frame = () => new Promise(requestAnimationFrame);
    const pressed = new Promise(done => addEventListener("keydown", done, {once: true, capture: true}));
    window.redrawn = pressed.then(async key => {
        const before = source.data;
        while (source.data === before) await frame();
        await frame();
        await frame();
        return performance.now() - key.timeStamp;
    });
}"""


def redraw_ms(tab, source, key):
    tab.wait_for_timeout(700)
    tab.evaluate(WATCH, source)
    tab.keyboard.press(key)
    return tab.evaluate("window.redrawn")


def call_ms(call):
    times = []
    for _ in range(4):
        start = time.perf_counter()
        call()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times[1:])


def row(name, times, call):
    print(f"| {name} | {statistics.median(times):.0f} | {max(times):.0f} | {call_ms(call):.0f} |", flush=True)


if __name__ == "__main__":
    (record,) = ground_motions.read("el-centro-ns")
    building, periods = simsys.read_building("ten-storey"), np.arange(10, 301, 2) / 100
    print("| Change | Redraw, median ms | Slowest, ms | The call alone, ms |")
    with BROWSING["serving"]() as address, BROWSING["chromium"]() as browser:
        tab = browser.new_page(viewport={"width": 1366, "height": 768})
        tab.set_default_timeout(120_000)
        tab.goto(address)
        tab.get_by_text("T = 0.50 s").wait_for()
        tab.locator(".noUi-handle").first.focus()
        row(
            "The strength of the default spectra",
            [redraw_ms(tab, "spectra", "ArrowRight") for _ in range(REPEATS)],
            lambda: simsys.ductility_spectrum(record, periods, rule=["takeda", "bilinear"], strength=0.25),
        )
        tab.get_by_text("Building", exact=True).click()
        tab.get_by_text("simsys response").wait_for()
        times = []
        for repeat in range(REPEATS):
            tab.locator(".tabulator-row [tabulator-field=yield_kN]").first.click()
            tab.locator(".tabulator-editing input").fill(str(5000 + 50 * repeat))
            times.append(redraw_ms(tab, "envelopes", "Enter"))
        scaled = ground_motions.scale(record, pgv="50kine")
        row(
            "A cell of the ten-storey building, while it plays",
            times,
            lambda: simsys.response(building, scaled, direction="x", histories=True),
        )
