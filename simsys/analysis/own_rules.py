"""A user's own hysteresis rule: taken from its file, and checked."""

import re
import runpy
import traceback
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from hysteresis import Rule, RuleError, register_rule
from hysteresis.properties import N_CASES, PROPERTIES, Cases
from hysteresis.rules import BUILT_IN, RULES, rule_named
from simsys import progress
from simsys.errors import InputError
from simsys.language import Text


@dataclass(frozen=True)
class RuleCheck:
    """What `check_rule` found.

    Attributes
    ----------
    properties : pandas.DataFrame
        For each `rule` and `property`: the `verdict`, the `failing_cases`, and the `fault` in words.
    """

    properties: pd.DataFrame

    @property
    def passes(self) -> bool:
        """Whether every property holds."""
        return bool((self.properties["verdict"] == "pass").all())


def load_rules(path: Path) -> list[Rule]:
    """Run a Python file, and register the rules that it defines. Only an explicit flag leads here."""
    if not path.is_file() or path.suffix != ".py":
        raise InputError(
            f"{path}: there is no such Python file. Give the .py file that defines the rule.",
            f"{path}：この Python ファイルはない。復元力特性を定義した .py ファイルを指定すること。",
        )
    before = set(RULES.values())
    try:
        for value in runpy.run_path(str(path)).values():
            if isinstance(value, Rule) and value not in before:
                register_rule(value)
    except Exception as error:
        raise InputError(Text(f"{path}: ", f"{path}：") + _cause(error, str(path))) from None
    if not (rules := [rule for rule in RULES.values() if rule not in before]):
        raise InputError(
            f"{path} defines no rule. Add a line such as RULE = Rule(name, start, respond, defaults).",
            f"{path} に復元力特性の定義がない。RULE = Rule(name, start, respond, defaults) と書くこと。",
        )
    return rules


def own_rules() -> list[Rule]:
    return [rule for name, rule in RULES.items() if name not in BUILT_IN]


def _cause(error: Exception, file: str) -> Text:
    lines = [each.lineno for each in traceback.extract_tb(error.__traceback__) if each.filename == file]
    place = Text(f"line {lines[-1]}: ", f"{lines[-1]} 行目：") if lines else Text("", "")
    if "truth value of an array" in str(error):
        return place + Text(
            "a rule works on many springs at once. Use where(), minimum(), maximum(), & and | in place of "
            "if, min(), max(), and and or.",
            "復元力特性は多数のばねを同時に計算する。if、min()、max()、and、or の代わりに "
            "where()、minimum()、maximum()、&、| を使うこと。",
        )
    if not lines and "unpack" in str(error):
        return Text(
            "respond has to return three values: the force, the tangent and the new state.",
            "respond は力、接線剛性、新しい状態の 3 つを返すこと。",
        )
    if found := re.search(r"unexpected keyword argument '(\w+)'", "" if lines else str(error)):
        return Text(
            f"start has to take each own parameter by name: start(skeleton, {found[1]}).",
            f"start は独自のパラメータを名前で受け取ること：start(skeleton, {found[1]})。",
        )
    if isinstance(error, RuleError | InputError):
        return place + Text.of(error)
    said = f"{type(error).__name__}: {error}"
    return place + Text(said, f"Python のエラー（{said}）")


def check_rule(rule: Rule | str) -> RuleCheck:
    """Try a hysteresis rule for the properties that the built-in rules have, on 400 random springs and paths.

    Parameters
    ----------
    rule : hysteresis.Rule or str
        A rule of your own, or the name of a registered one.

    Returns
    -------
    RuleCheck
        `.passes`, and `.properties` with a row for each property that says what is wrong. The last row tells
        whether the rule compiles, and then gives the same forces.

    Examples
    --------
    >>> import simsys
    >>> simsys.check_rule("bilinear").passes
    True
    """
    rule = rule_named(rule) if isinstance(rule, str) else rule
    tried = {name: (each.holds, Text(each.en, each.ja)) for name, each in PROPERTIES.items()}
    tried["compiled"] = (
        _compiles,
        Text("Compiled, it gives other forces than in Python.", "コンパイルすると Python と異なる力になる。"),
    )
    rows = []
    with progress.task(Text("Checking the rule", "復元力特性の検査"), len(tried)) as advance:
        for name, (holds, fault) in tried.items():
            try:
                failing = int((~holds(Cases.drawn(rule))).sum())
            except Exception as error:  # the user's code may raise anything
                failing, fault = N_CASES, _cause(error, rule.respond.__code__.co_filename)
            rows.append((rule.name, name, "fail" if failing else "pass", failing, fault if failing else None))
            advance(1)
    return RuleCheck(pd.DataFrame(rows, columns=["rule", "property", "verdict", "failing_cases", "fault"]))


def _compiles(cases: Cases) -> np.ndarray:
    from simsys.kernels.driven import driven_forces  # brings in numba

    path = cases.turns[:, abs(cases.turns).max(axis=0).argsort()[N_CASES * 3 // 4]]
    plain = cases.drive(path[:, None] + np.zeros(N_CASES))[0]
    compiled = driven_forces(cases.rule, cases.skeleton, cases.parameters, path)
    return np.asarray(np.isclose(compiled.T, plain, rtol=1e-7, atol=1e-9).all(axis=0))
