import pytest

from simsys.study.run import run_study

# Five chunks of short runs.
FIVE_CHUNKS = """
records = [{ source = "el-centro-ns", trim_s = [0, 3] }]
[parameters]
rule = ["bilinear", "d-tri"]
period_s = { first = 0.3, last = 1.2, count = 100 }
strength = { distribution = "lognormal", median = 0.2, dispersion = 0.3 }
[sampling]
draws = 350
seed = 7
"""


@pytest.fixture
def study(tmp_path):
    """Write a sweep's file, and give its path."""

    def write(text=FIVE_CHUNKS, *change):
        path = tmp_path / "sweep.toml"
        path.write_text('kind = "sweep"\n' + (text.replace(*change) if change else text), "utf-8")
        return path

    return write


@pytest.fixture(scope="session")
def five_chunks():
    return FIVE_CHUNKS


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory):
    """The runs of that study, on one thread and without a folder."""
    path = tmp_path_factory.mktemp("unbroken") / "sweep.toml"
    path.write_text('kind = "sweep"\n' + FIVE_CHUNKS)
    return run_study(path, threads=1).result.runs
