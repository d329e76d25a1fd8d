from pathlib import Path
from typing import Annotated

from typer import Argument

from simsys.cli._options import Json, Lang, Out
from simsys.cli._output import deliver
from simsys.cli._rule_files import rules_from


def check_rule(
    file: Annotated[Path, Argument(metavar="FILE.py", help="A Python file that defines rules. It is run.")],
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
) -> None:
    """Check hysteresis rules of your own, and exit with 1 if one has a fault."""
    import pandas as pd

    from simsys.analysis import own_rules
    from simsys.report.rules.rule_check import rule_check_report

    with rules_from([file]) as rules:
        tables = [own_rules.check_rule(rule).properties for rule in rules]
    result = own_rules.RuleCheck(pd.concat(tables, ignore_index=True))
    deliver(rule_check_report(result), json=json, out=out, lang=lang)
    if not result.passes:
        raise SystemExit(1)
