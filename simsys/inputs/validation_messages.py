"""Turns what the validator found into one message with the place, the key and the remedy."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from simsys.errors import suggestion

_NUMBER = "a number, without quotes or a unit"
_TABLE = "a table of keys, under a [single] bracket heading"
_LIST = "a list: values in [ ], or tables under a [[double]] bracket heading"
_EXPECTED = {
    "greater_than": "above {gt:g}",
    "greater_than_equal": "at least {ge:g}",
    "less_than": "below {lt:g}",
    "less_than_equal": "at most {le:g}",
    "finite_number": "a finite number",
    "float_type": _NUMBER,
    "float_parsing": _NUMBER,
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "string_type": "text in quotes",
    "string_too_long": "at most {max_length} characters long",
    "string_too_short": "at least {min_length} characters long",
    "literal_error": "{expected}",
    "model_type": _TABLE,
    "dict_type": _TABLE,
    "tuple_type": _LIST,
    "list_type": _LIST,
}


def explain(error: ValidationError, data: Any) -> str:
    """The first fault in `data`, as in "storey 2, x, spring 1: 'yield_kN' must be above 0, but is -3."."""
    fault = error.errors(include_url=False)[0]
    steps = _steps(fault, data)
    if fault["type"] in ("value_error", "assertion_error"):
        return _at(steps, str(fault["ctx"]["error"]))
    if not steps:
        return _complaint(fault, "the input")
    if isinstance(steps[-1], int):
        return _at(steps, _complaint(fault, "this entry"))
    return _at(steps[:-1], _complaint(fault, f"'{steps[-1]}'"))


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


def _at(steps: Sequence[str | int], message: str) -> str:
    place = "".join(f" {step + 1}" if isinstance(step, int) else f", {step}" for step in steps)
    return f"{place.lstrip(', ')}: {message}" if place else message


def _complaint(fault: ErrorDetails, subject: str) -> str:
    kind, value, context = fault["type"], fault["input"], fault.get("ctx", {})
    if kind == "missing":
        return f"{subject} is missing. Add it."
    if kind == "extra_forbidden":
        return f"unknown key {subject}. Remove it."
    if kind == "too_short":
        return f"{subject} has {len(value)} entries. Give at least {context['min_length']}."
    if kind == "too_long":
        return f"{subject} has {len(value)} entries, and the limit is {context['max_length']}."
    if kind not in _EXPECTED:
        return f"{subject} cannot be {_shown(value)}. {fault['msg']}."
    message = f"{subject} must be {_EXPECTED[kind].format(**context)}, but is {_shown(value)}."
    if kind == "literal_error" and isinstance(value, str):
        hint = suggestion(value, context["expected"].split("'")[1::2]).en
        return f"{message} {hint}" if hint.endswith("?") else message
    if (
        kind.startswith("less_than")
        and 1 in context.values()
        and isinstance(value, int | float)
        and value > 1
    ):
        if "angle" in subject:
            return f'{message} For one in {value:g}, write "1/{value:g}".'
        if value <= 100:
            return f"{message} For {value:g} %, write {value / 100:g}."
    return message


def _shown(value: Any) -> str:
    if isinstance(value, Mapping):
        return "a table"
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, bool):
        return str(value).lower()
    text = f'"{value}"' if isinstance(value, str) else str(value)
    return text if len(text) <= 40 else f"{text[:37]}..."
