import re
from pathlib import Path

import pytest

from simsys.building.file import read_building

PAGE = (Path(__file__).parents[2] / "docs" / "building-file.md").read_text("utf-8")


@pytest.mark.filterwarnings("error")
def test_the_examples_of_the_manual_work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = dict(reversed(re.findall(r"```(\w+)\n(.*?)```", PAGE, re.S)))
    Path("two.toml").write_text(blocks["toml"], "utf-8")
    assert [spring.name for spring in read_building("two.toml").storey[0].x.spring] == ["frame", "wall"]
    Path("table.csv").write_text(blocks["csv"], "utf-8")
    Path("table.toml").write_text('storeys = "table.csv"')
    assert read_building("table.toml").storey[0].x.spring[0].stiffness_kN_m == 600_000
    exec(blocks["python"], {})
    assert len(read_building("mine.toml").storey) == 3
