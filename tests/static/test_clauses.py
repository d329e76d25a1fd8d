"""The manual's table of clauses names only what exists."""

import pkgutil
import re
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "clauses.md"


def exists(name):
    try:
        pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return False
    return True


def test_every_function_in_the_table_exists():
    routes, wpc = PAGE.read_text(encoding="utf-8").split("## WPC index")
    names = [
        f"{package}.{name}"
        for package, text in (("simsys", routes), ("simsys.wpc", wpc))
        for name in re.findall(r"`(?!simsys)([\w.]+)`", text)
    ]
    assert len(names) > 100
    assert [name for name in names if not exists(name)] == []
    assert not exists("simsys.formulas.loading.no_such_function")
