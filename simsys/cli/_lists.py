"""Lists of numbers and NAME=VALUE pairs, as they are typed after a flag."""

import unicodedata
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation

from simsys.errors import InputError

MAX_VALUES = 1_000_000
_MAX_VALUES_OF = {"--percentiles": 1001}


def number_list(text: str, flag: str) -> list[float]:
    """`0.2,0.5`, or FIRST:LAST:STEP with LAST included, or any mixture of the two."""
    values: list[float] = []
    for part in unicodedata.normalize("NFKC", text).split(","):
        try:
            fields = [Decimal(field) for field in part.split(":")]  # so that 0.1 + 0.02 is 0.12 exactly
        except InvalidOperation:
            fields = []
        if len(fields) not in (1, 3) or not all(
            field.is_finite() and abs(field.adjusted()) < 99 for field in fields
        ):
            raise InputError(
                f"{flag} has '{part}'. Give numbers such as 0.2,0.5 or a range such as 0.1:1:0.02.",
                f"{flag} の '{part}' が読めない。"
                "0.2,0.5 のような数値か、0.1:1:0.02 のような範囲で指定すること。",
            )
        first, last, step = fields if len(fields) == 3 else (fields[0], fields[0], Decimal(1))
        if step <= 0 or last < first:
            raise InputError(
                f"{flag} has '{part}'. A range is FIRST:LAST:STEP, rising, such as 0.1:1:0.02.",
                f"{flag} の '{part}' が読めない。"
                "範囲は 0.1:1:0.02 のように、最初:最後:刻み を昇順で書くこと。",
            )
        count = int((last - first) / step) + 1
        if len(values) + count > (limit := _MAX_VALUES_OF.get(flag, MAX_VALUES)):
            raise InputError(
                f"{flag} has over {limit:,} values. Take a larger step.",
                f"{flag} の値が {limit:,} 個を超える。刻みを大きくすること。",
            )
        values += [float(first + index * step) for index in range(count)]
    return values


def named_numbers(pairs: Sequence[str] | None, flag: str) -> dict[str, float]:
    """`name=0.25` for each use of the flag; several may share one, with commas between."""
    found: dict[str, float] = {}
    for pair in (each for text in pairs or () for each in unicodedata.normalize("NFKC", text).split(",")):
        name, _, value = (part.strip() for part in pair.partition("="))
        if name in found:
            raise InputError(
                f"{flag} gives {name} twice. Keep one.", f"{flag} に {name} が 2 回ある。1 つにすること。"
            )
        try:
            found[name] = float(value)
        except ValueError:
            raise InputError(
                f"{flag} has '{pair}'. Give NAME=NUMBER, such as alpha_y=0.25.",
                f"{flag} の '{pair}' が読めない。alpha_y=0.25 のように 名前=数値 で指定すること。",
            ) from None
    return found
