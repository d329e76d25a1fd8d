import runpy
from pathlib import Path

import pytest

BROWSING = runpy.run_path(str(Path(__file__).with_name("browsing.py")))
NEEDS_THE_EXTRA = 'the live page needs pip install ".[explore]"'


@pytest.fixture(scope="session")
def serving():
    pytest.importorskip("panel", reason=NEEDS_THE_EXTRA)
    return BROWSING["serving"]


@pytest.fixture(scope="session")
def address(serving):
    with serving() as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("playwright", reason="the browser is driven by playwright, which is not installed")
    if not BROWSING["browser_path"]():
        pytest.skip("no chromium is on PATH, and SIMSYS_TEST_BROWSER names none")
    with BROWSING["chromium"]() as browser:
        yield browser


@pytest.fixture
def tab(browser):
    """It must end with no script error, and have asked nothing of another machine."""
    with browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce") as context:
        tab, faults, asked = context.new_page(), [], []
        tab.set_default_timeout(120_000)  # a first run compiles its kernel
        tab.on("pageerror", lambda error: faults.append(error))
        tab.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        tab.on("request", lambda request: asked.append(request.url))
        yield tab
        assert faults == []
        assert [
            url for url in asked if not url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:"))
        ] == []
