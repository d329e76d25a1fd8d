import json
import os
import re
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from hysteresis import RuleError
from hysteresis.rules import BUILT_IN, RULES
from simsys.cli import main
from simsys.language import Message

PACKAGES = ("simsys.", "ground_motions.", "hysteresis.")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

# A job in the background starts with Ctrl-C ignored, and some tests press it.
with suppress(ValueError):
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def both_languages(monkeypatch):
    """Any error or warning that the product words during a test has to have its Japanese."""
    lacking = []

    def checked(word):
        def init(self, *wording):
            word(self, *wording)
            caller = sys._getframe(1).f_globals["__name__"]
            if wording and caller.startswith(PACKAGES) and not re.search("[ぁ-ヿ]", self.ja):
                lacking.append(str(self))

        return init

    for kind in (Message, RuleError):
        monkeypatch.setattr(kind, "__init__", checked(kind.__init__))
    yield
    assert lacking == []


@pytest.fixture(autouse=True)
def only_our_rules():
    """A rule that a test or an example registers is gone afterwards."""
    yield
    for name in RULES.keys() - set(BUILT_IN):
        del RULES[name]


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
