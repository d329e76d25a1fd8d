import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from simsys.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def tables(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def refusal(self):
        assert self.status == 2, self.out
        assert "Traceback" not in self.err
        return self.err


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: `cli("classify", "--cb", 1, "--cs", 2, "--json").tables`."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def checks():
    """The folder of expected values that come from outside simsys."""
    return Path(__file__).parent / "checks"


@pytest.fixture(scope="session")
def real_records():
    """The folder of real accelerograms, which belong to others and so are not in the repository."""
    folder = os.environ.get("SIMSYS_TEST_RECORDS")
    if not folder or not Path(folder).is_dir():
        pytest.skip("SIMSYS_TEST_RECORDS does not name a folder of real records")
    return Path(folder)
