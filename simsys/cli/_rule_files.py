"""The flag that brings in a user's own hysteresis rules."""

import functools
import inspect
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from simsys.inputs.paths import user_path

if TYPE_CHECKING:
    from hysteresis import Rule

RuleFiles = Annotated[
    list[Path] | None,
    Option(metavar="FILE.py", help="Run this Python file, and use the rules that it defines."),
]


@contextmanager
def rules_from(files: Sequence[Path]) -> Iterator[list["Rule"]]:
    """They are registered for one command only."""
    from hysteresis.rules import RULES
    from simsys.analysis.own_rules import load_rules

    before = dict(RULES)
    try:
        yield [rule for file in files for rule in load_rules(user_path(file))]
    finally:
        for name in RULES.keys() - before.keys():
            del RULES[name]
        RULES.update(before)


def with_rule_files(command: Callable[..., None]) -> Callable[..., None]:
    """A command that takes a building, a rule or a study, with --rule-file. Any other as it is."""
    own = inspect.signature(command, eval_str=True).parameters
    if not own.keys() & {"building", "rule", "scheduler"}:
        return command

    @functools.wraps(command)
    def with_flag(rule_file: list[Path] | None, **arguments: Any) -> None:
        if not rule_file:
            return command(**arguments)
        with rules_from(rule_file):
            return command(**arguments)

    flag = inspect.Parameter("rule_file", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=RuleFiles)
    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (*own.values(), flag)]
    vars(with_flag)["__signature__"] = inspect.Signature(parameters)
    with_flag.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_flag
