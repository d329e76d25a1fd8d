"""Turns what the validator found into one message with the place, the key and the remedy."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from simsys.errors import suggestion
from simsys.language import Text

_NUMBER = Text("a number, without quotes or a unit", "引用符も単位もない数値")
_WHOLE = Text("a whole number", "整数")
_FLAG = Text("true or false", "true か false")
_TABLE = Text("a table of keys, under a [single] bracket heading", "[一重の角括弧] の見出しに続くキーの組")
_LIST = Text(
    "a list: values in [ ], or tables under a [[double]] bracket heading",
    "リスト（[ ] で囲んだ値、または [[二重の角括弧]] の見出しに続くキーの組）",
)
_EXPECTED = {
    "greater_than": Text("above {gt:g}", "{gt:g} より大きい値"),
    "greater_than_equal": Text("at least {ge:g}", "{ge:g} 以上"),
    "less_than": Text("below {lt:g}", "{lt:g} 未満"),
    "less_than_equal": Text("at most {le:g}", "{le:g} 以下"),
    "finite_number": Text("a finite number", "有限の数値"),
    "float_type": _NUMBER,
    "float_parsing": _NUMBER,
    "int_type": _WHOLE,
    "int_parsing": _WHOLE,
    "int_from_float": _WHOLE,
    "bool_type": _FLAG,
    "bool_parsing": _FLAG,
    "string_type": Text("text in quotes", "引用符で囲んだ文字列"),
    "string_too_long": Text("at most {max_length} characters long", "{max_length} 文字以下"),
    "string_too_short": Text("at least {min_length} characters long", "{min_length} 文字以上"),
    "literal_error": Text("{expected}", "{expected} のいずれか"),
    "model_type": _TABLE,
    "dict_type": _TABLE,
    "tuple_type": _LIST,
    "list_type": _LIST,
}


def explain(error: ValidationError, data: Any) -> Text:
    """The first fault in `data`, as in "storey 2, x, spring 1: 'yield_kN' must be above 0, but is -3."."""
    fault = error.errors(include_url=False)[0]
    steps = _steps(fault, data)
    if fault["type"] in ("value_error", "assertion_error"):
        return _at(steps, Text.of(fault["ctx"]["error"]))
    if not steps:
        return _complaint(fault, Text("the input", "入力"))
    if isinstance(steps[-1], int):
        return _at(steps, _complaint(fault, Text("this entry", "この項目")))
    return _at(steps[:-1], _complaint(fault, Text(f"'{steps[-1]}'", f"'{steps[-1]}' ")))


def _steps(fault: ErrorDetails, data: Any) -> list[str | int]:
    """The fault's path through the user's data, without the names that the validator gives to unions."""
    steps: list[str | int] = []
    for step in fault["loc"]:
        in_table = isinstance(data, Mapping) and step in data
        in_list = isinstance(data, list | tuple) and isinstance(step, int) and step < len(data)
        if in_table or in_list:
            steps.append(step)
            data = data[step]
    if fault["type"] == "missing":
        steps.append(fault["loc"][-1])
    return steps


def _at(steps: Sequence[str | int], message: Text) -> Text:
    """The place is spelt in the file's own keys, and so is the same in both languages."""
    place = "".join(f" {step + 1}" if isinstance(step, int) else f", {step}" for step in steps).lstrip(", ")
    return Text(f"{place}: ", f"{place}：") + message if place else message


def _complaint(fault: ErrorDetails, subject: Text) -> Text:
    kind, value, context = fault["type"], fault["input"], fault.get("ctx", {})
    if kind == "missing":
        return Text(f"{subject} is missing. Add it.", f"{subject.ja}がない。追加すること。")
    if kind == "extra_forbidden":
        return Text(f"unknown key {subject}. Remove it.", f"キー {subject.ja}はない。削除すること。")
    if kind == "too_short":
        return Text(
            f"{subject} has {len(value)} entries. Give at least {context['min_length']}.",
            f"{subject.ja}の項目は {len(value)} 個である。{context['min_length']} 個以上とすること。",
        )
    if kind == "too_long":
        return Text(
            f"{subject} has {len(value)} entries, and the limit is {context['max_length']}.",
            f"{subject.ja}の項目は {len(value)} 個で、上限の {context['max_length']} 個を超える。",
        )
    shown = _shown(value)
    if kind not in _EXPECTED:
        return Text(
            f"{subject} cannot be {shown}. {fault['msg']}.",
            f"{subject.ja}を {shown.ja} とすることはできない（{fault['msg']}）。",
        )
    wanted = _EXPECTED[kind]
    wanted_ja = wanted.ja.format(**context).replace(" or ", ", ")
    message = Text(
        f"{subject} must be {wanted.en.format(**context)}, but is {shown}.",
        f"{subject.ja}は {wanted_ja}とすること（現在は {shown.ja}）。",
    )
    hint = _hint(fault, subject.en)
    return message + Text(" ", "") + hint if hint else message


def _hint(fault: ErrorDetails, subject: str) -> Text | None:
    kind, value, context = fault["type"], fault["input"], fault.get("ctx", {})
    if kind == "literal_error" and isinstance(value, str):
        hint = suggestion(value, context["expected"].split("'")[1::2])
        return hint if hint.en.endswith("?") else None
    if (
        kind.startswith("less_than")
        and 1 in context.values()
        and isinstance(value, int | float)
        and value > 1
    ):
        if "angle" in subject:
            return Text(
                f'For one in {value:g}, write "1/{value:g}".', f'{value:g} 分の 1 は "1/{value:g}" と書く。'
            )
        if value <= 100:
            return Text(
                f"For {value:g} %, write {value / 100:g}.", f"{value:g} % は {value / 100:g} と書く。"
            )
    return None


def _shown(value: Any) -> Text:
    if isinstance(value, Mapping):
        return Text("a table", "キーの組")
    if isinstance(value, list | tuple):
        return Text("a list", "リスト")
    if isinstance(value, bool):
        return Text.of(str(value).lower())
    text = f'"{value}"' if isinstance(value, str) else str(value)
    return Text.of(text if len(text) <= 40 else f"{text[:37]}...")
