"""Turns a table's cells into numbers, flags and text, as people and spreadsheets spell them."""

import math
import re

from ground_motions.text import number
from simsys.errors import InputError
from simsys.inputs.headings import Column

_BLANKS = {"", "-", "—", "―", "ー"}
_FLAGS = dict.fromkeys(("true", "yes", "y", "1", "○", "〇", "有", "あり", "はい"), True)
_FLAGS |= dict.fromkeys(("false", "no", "n", "0", "×", "無", "なし", "いいえ"), False)
_SPACED_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([ '’]\d{3})+(\.\d*)?")


def is_blank(cell: str) -> bool:
    return cell in _BLANKS


def cell_value(cell: str, column: Column) -> float | int | bool | str:
    """The cell as its column's kind of value, in the key's unit."""
    if re.match(r"\d{4}-\d\d-\d\d \d\d:", cell):
        raise InputError(f"the spreadsheet made this a date ({cell[:10]}). Format it as text and retype it.")
    if column.kind == "text":
        return cell
    if column.kind == "flag":
        if cell.lower() not in _FLAGS:
            raise InputError(f"'{cell}' is neither true nor false. Write one of those.")
        return _FLAGS[cell.lower()]
    value = _number(cell.lstrip("'"), column)
    if value is None or not math.isfinite(value):
        raise InputError(f"'{cell}' is not a number. Write the number alone, with its unit in the heading.")
    if column.kind == "integer":
        return int(value) if value.is_integer() else value
    # Rounding keeps 3500 mm from becoming 3.5000000000000004 m.
    return value if column.factor == 1 else float(f"{value * column.factor:.15g}")


def _number(text: str, column: Column) -> float | None:
    if _SPACED_THOUSANDS.fullmatch(text):
        return number(re.sub("[ '’]", "", text))
    if column.key.endswith("_percent"):
        return number(text.removesuffix("%").strip())
    if column.stem == column.key:  # a ratio or an angle
        if quotient := re.fullmatch(r"1 ?/ ?([1-9]\d{0,8})", text):
            return 1 / int(quotient[1])
        if text.endswith("%"):
            return number(f"{text[:-1].strip()}e-2")
    return number(text)
