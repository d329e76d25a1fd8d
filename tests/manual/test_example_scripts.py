"""The manual shows the example scripts as they are, and test_manual.py runs what the manual shows."""

import re
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def test_the_page_of_examples_shows_each_script():
    shown = re.findall(r"```python\n(.*?)```", (DOCS / "examples.md").read_text("utf-8"), re.S)
    assert sorted(shown) == sorted(path.read_text("utf-8") for path in DOCS.glob("examples/*.py"))
    assert len(shown) == 3
