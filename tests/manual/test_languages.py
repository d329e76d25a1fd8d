"""Every message in the source is in English and in Japanese. conftest.py checks those that arise."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
MESSAGES = {
    "InputError",
    "RecordError",
    "RuleError",
    "SimsysWarning",
    "RecordWarning",
    "warn",
    "warnings.warn",
}
JAPANESE = re.compile("[　-ヿ一-鿿！-～]")


def literal(node):
    """The fixed words of a string; None for any other expression."""
    if isinstance(node, ast.JoinedStr):
        return " ".join(part.value for part in node.values if isinstance(part, ast.Constant))
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def in_one_language(code):
    for call in (node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call) and node.args):
        name, (en, ja, *_) = ast.unparse(call.func), [*map(literal, call.args), None]
        is_alone = name in MESSAGES and en is not None and len(call.args) == 1
        is_sentence = name in {*MESSAGES, "Text"} and re.search("[a-z]+ [a-z]+ [a-z]+", en or "")
        if is_alone or (is_sentence and ja is not None and not JAPANESE.search(ja)):
            yield call.lineno


@pytest.mark.parametrize("package", ["simsys", "ground_motions", "hysteresis"])
def test_no_message_lacks_a_language(package):
    files = sorted((ROOT / package).rglob("*.py"))
    assert [
        f"{file.name}:{line}" for file in files for line in in_one_language(file.read_text("utf-8"))
    ] == []


def test_one_that_does_is_found():
    code = 'warn(f"{x} is bad.")\nInputError("it is too long", "it is too long")\nwarn("it is bad", "不可")'
    assert list(in_one_language(code)) == [1, 2]
