"""Units as people spell them, and their factors to SI."""

import math
import re
import unicodedata

from ground_motions.errors import RecordError
from ground_motions.language import Text

G = 9.80665  # m/s2
ACCELERATION = {
    "gal": 0.01,
    "g": G,
    "m/s2": 1.0,
    "mm/s2": 0.001,
    "nm/s2": 1e-9,  # SAC's own
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
    "mg": G / 1000,
    "%g": G / 100,
}
VELOCITY = {"kine": 0.01, "cm/s": 0.01, "m/s": 1.0, "mm/s": 0.001, "in/s": 0.0254}

SECOND = r"(?:s(?:ec(?:ond)?|eg)?|秒)"
PER_SECOND_SQUARED = rf"(?:[/_∕] ?{SECOND} ?(?:(?:\^|\*\*)?2|[/_*]{SECOND}|s)|[ .·*]?s\^?-2|ps2|ss)"


def _spelling(unit: str) -> str:
    unit = unicodedata.normalize("NFKC", unit).strip().lower().replace("−", "-")
    unit = re.sub(rf"^(cm|mm|nm|m|in|ft){PER_SECOND_SQUARED}$", r"\1/s2", unit)
    unit = re.sub(rf"/{SECOND}$", "/s", unit)
    return {"cm/s2": "gal", "gals": "gal", "ガル": "gal", "伽": "gal", "g's": "g", "カイン": "kine"}.get(
        unit, unit
    )


def acceleration_unit(unit: str) -> str:
    """The key in `ACCELERATION` for any usual spelling, such as `CM/SEC/SEC` or `m/s²`."""
    spelling = _spelling(unit) if isinstance(unit, str) else None
    if spelling not in ACCELERATION:
        raise RecordError(
            f"{unit!r} is not a unit of acceleration. Choose from: {', '.join(ACCELERATION)}.",
            f"{unit!r} は加速度の単位ではない。次から選ぶこと：{', '.join(ACCELERATION)}。",
        )
    return str(spelling)


def other_quantity(unit: str) -> str | None:
    """`velocity` or `displacement`, if the unit is one of theirs."""
    spelling = _spelling(unit)
    return "velocity" if spelling in VELOCITY else "displacement" if f"{spelling}/s" in VELOCITY else None


def parse_acceleration(amount: str) -> float:
    """A positive acceleration written with its unit, such as `0.3g` or `500gal`, in m/s2."""
    return _amount(amount, ACCELERATION, Text("acceleration", "加速度"), "0.3g, 500gal, 3.4m/s2")


def parse_velocity(amount: str) -> float:
    """A positive velocity written with its unit, such as `50kine` or `0.25m/s`, in m/s."""
    return _amount(amount, VELOCITY, Text("velocity", "速度"), "50kine, 25cm/s, 0.5m/s")


def _amount(amount: str, units: dict[str, float], wanted: Text, examples: str) -> float:
    text = unicodedata.normalize("NFKC", amount)
    match = re.fullmatch(r"\s*(\+?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)(.+)", text)
    if not match or _spelling(match[2]) not in units or not 0 < float(match[1]) < math.inf:
        raise RecordError(
            f"'{amount}' is not a positive {wanted} with its unit, such as {examples}.",
            f"'{amount}' は単位付きの正の{wanted.ja}ではない（例：{examples}）。",
        )
    return float(match[1]) * units[_spelling(match[2])]


def positive(value: float, what: Text | str) -> float:
    """`value` as a float, if it is finite and above zero."""
    try:
        if 0 < float(value) < math.inf:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise RecordError(
        f"{what} must be a positive number, not {value}.",
        f"{Text.of(what).ja}は正の数とすること（現在は {value}）。",
    )
