"""Turns a table's cells into numbers, flags and text, as people and spreadsheets spell them."""

import math
import re

from ground_motions.text import number
from simsys.errors import InputError
from simsys.inputs.headings import Column, unit_fault
from simsys.inputs.toml_file import MAX_EXPONENT

Value = float | int | bool | str

_BLANKS = {"", "-", "--", "---", "—", "―", "ー", "─", "/"}
_DITTOS = {"〃", "同上", "々", "↑", '"', "''", "′′", "”", "ditto", "do."}
_FLAGS = dict.fromkeys(("true", "yes", "y", "1", "○", "〇", "有", "あり", "はい"), True)
_FLAGS |= dict.fromkeys(("false", "no", "n", "0", "×", "無", "なし", "いいえ"), False)
_SPACED_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([ '’]\d{3})+(\.\d*)?")
_FAILED = re.compile(r"=.|#[A-Z/0]+[!?A]$")
# The number in a grade's name is its strength in N/mm². Two digits after SD are the old grades, in kgf/mm².
_STEEL_GRADE = re.compile(r"(?:SD|SR|USD|KSS|SPR|KH)[ -]?([2-9]\d\d)[AB]?", re.I)
_CONCRETE_GRADE = re.compile(r"Fc[ =-]*(\d\d(?:\.\d)?)", re.I)


def is_blank(cell: str) -> bool:
    return cell in _BLANKS


def is_ditto(cell: str) -> bool:
    return cell.lower() in _DITTOS


def is_numeric(cell: str) -> bool:
    """Whether the cell holds a number, or the error or formula that stands where one should."""
    return number(cell.lstrip("'")) is not None or bool(_FAILED.match(cell))


def cell_value(cell: str, column: Column) -> Value:
    """The cell as its column's kind of value, in the key's unit."""
    if re.match(r"\d{4}-\d\d-\d\d \d\d:", cell):
        raise InputError(
            f"the spreadsheet made this a date ({cell[:10]}). Format it as text and retype it.",
            f"表計算ソフトが日付（{cell[:10]}）に変換している。書式を文字列にして入力し直すこと。",
        )
    if column.kind == "text":
        return cell
    if column.kind == "flag":
        if cell.lower() not in _FLAGS:
            raise InputError(
                f"'{cell}' is neither true nor false. Write one of those.",
                f"'{cell}' は true でも false でもない。どちらかを書くこと。",
            )
        return _FLAGS[cell.lower()]
    if column.key.endswith("_N_mm2"):
        grade = _CONCRETE_GRADE if "concrete" in column.key else _STEEL_GRADE
        if found := grade.fullmatch(cell):
            return float(found[1])
    value = _number(cell.lstrip("'"), column)
    if value is None or not (value == 0 or 10.0**-MAX_EXPONENT < abs(value) < 10.0**MAX_EXPONENT):
        raise InputError(
            f"'{cell}' is not a number. Write the number alone, with its unit in the heading.",
            f"'{cell}' は数値ではない。数値だけを書き、単位は見出しに書くこと。",
        )
    if math.isnan(column.factor):
        raise InputError(unit_fault(column))
    if column.kind == "integer":
        return int(value) if value.is_integer() else value
    return value if column.factor == 1 else rounded(value * column.factor)


def rounded(value: float) -> float:
    """Keeps 3500 mm from becoming 3.5000000000000004 m."""
    return float(f"{value:.15g}")


def _number(text: str, column: Column) -> float | None:
    if _SPACED_THOUSANDS.fullmatch(text):
        return number(re.sub("[ '’]", "", text))
    if column.key.endswith("_percent") or (column.stem == column.key and column.factor == 0.01):
        return number(text.removesuffix("%").strip())
    if column.stem == column.key and column.factor == 1:  # a ratio or an angle
        if quotient := re.fullmatch(r"1 ?/ ?([1-9]\d{0,8}(?:\.\d+)?)", text):
            return 1 / float(quotient[1])
        if text.endswith("%"):
            return number(f"{text[:-1].strip()}e-2")
    return number(text)
