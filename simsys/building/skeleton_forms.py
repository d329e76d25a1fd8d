"""Turns the forms in which tables give a skeleton into a spring's own keys.

The forms are slopes (K1, K2, K3), ratios of slopes (K2/K1, K3/K1) and break points (δ1, Q1, δ2, Q2, δ3, Q3),
in any mixture. What is given twice over has to agree.
"""

from collections.abc import Mapping
from typing import Any

from hysteresis.rules import RULES
from simsys.errors import InputError
from simsys.inputs.cell_values import rounded

AGREEMENT = 0.05  # relative; tables round their values to two or three digits
_FLAT = 0.002  # of K1: two slopes closer than this agree, however small they are
_SYMBOLS = {
    "stiffness_kN_m": "K1",
    "k2_kN_m": "K2",
    "k3_kN_m": "K3",
    "k2_ratio": "K2/K1",
    "k3_ratio": "K3/K1",
    "k3_over_k2": "K3/K2",
    "q1_kN": "Q1",
    "q2_kN": "Q2",
    "q3_kN": "Q3",
    "d1_m": "δ1",
    "d2_m": "δ2",
    "d3_m": "δ3",
    "cracking_kN": "Qc",
    "yield_kN": "Qy",
    "cracking_drift_m": "δc",
    "yield_drift_m": "δy",
    "alpha_y": "αy",
    "post_yield_ratio": "post_yield_ratio",
    "post_yield_stiffness_kN_m": "post_yield_stiffness",
}
_OWN_KEYS = {"stiffness_kN_m", "cracking_kN", "yield_kN", "alpha_y", "post_yield_ratio"}
_MAY_BE_ZERO = {"K2", "K3", "K2/K1", "K3/K1", "K3/K2", "post_yield_ratio", "post_yield_stiffness"}
SKELETON_KEYS = frozenset(_SYMBOLS)

Given = dict[str, float]  # by symbol


def spring_keys(cells: Mapping[str, Any]) -> dict[str, Any]:
    """A spring's cells, with its skeleton in the building file's keys. `rule` is the rule's own name."""
    if cells.keys() & SKELETON_KEYS <= _OWN_KEYS:
        return dict(cells)
    given = {_SYMBOLS[key]: value for key, value in cells.items() if key in _SYMBOLS}
    for symbol, value in given.items():
        if value < 0 or (value == 0 and symbol not in _MAY_BE_ZERO):
            raise InputError(
                f"{symbol} is {value:g}. Give a positive value, or - where there is none.",
                f"{symbol} が {value:g} である。正の値とするか、該当しなければ - と書くこと。",
            )
    rule = cells["rule"]
    has_two_corners = rule not in RULES or "cracking_ratio" in RULES[rule].defaults
    skeleton = _trilinear(given, rule) if has_two_corners else _bilinear(given, rule)
    others = {key: value for key, value in cells.items() if key not in _SYMBOLS}
    return others | {key: rounded(value) for key, value in skeleton.items() if value is not None}


def _trilinear(given: Given, rule: str) -> dict[str, float | None]:
    qc, dc = _either(given, "Qc", "Q1"), _either(given, "δc", "δ1")
    qy, dy = _either(given, "Qy", "Q2"), _either(given, "δy", "δ2")
    k1, qc = _first_line(given, qc, dc)
    k2_by = _slopes(given, k1, "K2/K1", "K2")
    if qy is None and qc and dy and k2_by:
        qy = qc + next(iter(k2_by.values())) * (dy - qc / k1)
    # With one corner, K2 could be the slope after cracking or the one after yield.
    if (qc is None or qy is None) and (k2_by or qy is None) and given.keys() - {"K1", "Qc", "δc"}:
        raise InputError(
            f"the {rule} rule has two break points. Give both Q1 (cracking) and Q2 (yield), or take the "
            "bilinear or clough rule.",
            f"復元力特性 {rule} の折れ点は 2 つである。Q1（ひび割れ）と Q2（降伏）の両方を与えるか、"
            "bilinear または clough とすること。",
        )
    yields = {"αy": qy / given["αy"] / k1} if qy and "αy" in given else {}
    if qc and qy:
        _require(qy >= qc, "Q2 < Q1")
        _require(all(0 < slope <= k1 for slope in k2_by.values()), "K2 = 0, K2 > K1")
        yields |= {name: qc / k1 + (qy - qc) / slope for name, slope in k2_by.items()}
    dy = _agreed("δ2 (m)", yields | ({"δ2": dy} if dy else {}))
    k3_by = _slopes(given, k1, "post_yield_ratio", "K3/K1", "K3", "post_yield_stiffness")
    if "K3/K2" in given:
        if not (qc and qy and dy and dy > qc / k1):
            raise InputError(
                "K3/K2 needs the second slope. Give it, or give K3/K1.",
                "K3/K2 には第 2 勾配が必要である。これを与えるか、K3/K1 を与えること。",
            )
        k3_by["K3/K2"] = given["K3/K2"] * (qy - qc) / (dy - qc / k1)
    k3 = _agreed("K3 (kN/m)", k3_by | _last_line(given, "3", qy, dy, bool(k3_by)), _FLAT * k1)
    alpha_y = qy / dy / k1 if qy and dy else given.get("αy")
    _require((alpha_y or 0) <= 1 + 1e-9, "Q2/δ2 > K1")
    return {
        "stiffness_kN_m": k1,
        "cracking_kN": qc,
        "yield_kN": qy,
        "alpha_y": alpha_y and min(alpha_y, 1.0),
        "post_yield_ratio": None if k3 is None else k3 / k1,
    }


def _bilinear(given: Given, rule: str) -> dict[str, float | None]:
    spare = given.keys() & {"Qc", "δc", "αy", "K3", "K3/K1", "K3/K2", "Q3", "δ3"}
    if spare or ("Q2" in given and "δ2" not in given):
        named = ", ".join(sorted(spare) or ["Q2"])
        raise InputError(
            f"the {rule} rule has no second break point, but {named} is given. Give K1, Q1 and K2, or take "
            "a rule with three slopes, such as takeda.",
            f"復元力特性 {rule} に第 2 折れ点はないが、{named} が与えられている。K1、Q1、K2 で与えるか、"
            "takeda など 3 勾配の復元力特性とすること。",
        )
    k1, qy = _first_line(given, _either(given, "Qy", "Q1"), _either(given, "δy", "δ1"))
    k2_by = _slopes(given, k1, "post_yield_ratio", "K2/K1", "K2", "post_yield_stiffness")
    k2 = _agreed("K2 (kN/m)", k2_by | _last_line(given, "2", qy, qy and qy / k1, bool(k2_by)), _FLAT * k1)
    return {"stiffness_kN_m": k1, "yield_kN": qy, "post_yield_ratio": None if k2 is None else k2 / k1}


def _first_line(given: Given, force: float | None, drift: float | None) -> tuple[float, float | None]:
    """K1, and the force at the first break point."""
    secant = {"Q1/δ1": force / drift} if force and drift else {}
    k1 = _agreed("K1 (kN/m)", ({"K1": given["K1"]} if "K1" in given else {}) | secant)
    if k1 is None:
        raise InputError(
            "the initial stiffness is missing. Give K1, or both δ1 and Q1.",
            "初期剛性がない。K1 か、δ1 と Q1 の両方を与えること。",
        )
    return k1, force or (drift and k1 * drift)


def _last_line(given: Given, n: str, force: float | None, drift: float | None, known: bool) -> Given:
    """The slope from yield to the last point, if the table has that point."""
    end_force, end_drift = given.get(f"Q{n}"), given.get(f"δ{n}")
    if end_force and end_drift and force and drift:
        _require(end_drift > drift, f"δ{n} ≤ δ{int(n) - 1}")
        if end_force < force:
            raise InputError(
                f"Q{n} is below the yield strength. Give a skeleton that does not fall, and describe the "
                "loss of strength by the spring's 'failure' keys.",
                f"Q{n} が降伏耐力より小さい。骨格曲線は負勾配のないものとし、"
                "耐力低下はばねの 'failure' で与えること。",
            )
        return {f"δ{n}, Q{n}": (end_force - force) / (end_drift - drift)}
    if (end_force or end_drift) and not known:
        raise InputError(
            f"the last slope needs δ{n} and Q{n}, and the yield point before them. Give all, or K{n}.",
            f"最終勾配には δ{n}、Q{n} とその前の降伏点が必要である。すべて与えるか、K{n} を与えること。",
        )
    return {}


def _slopes(given: Given, k1: float, *symbols: str) -> Given:
    is_ratio = {symbol: symbol.endswith(("/K1", "ratio")) for symbol in symbols}
    return {each: given[each] * (k1 if is_ratio[each] else 1) for each in symbols if each in given}


def _either(given: Given, *symbols: str) -> float | None:
    return _agreed(symbols[0], {symbol: given[symbol] for symbol in symbols if symbol in given})


def _agreed(quantity: str, by_source: Given, slack: float = 0.0) -> float | None:
    """The first of the values that several columns give for one quantity."""
    if not by_source:
        return None
    (first, value), *others = by_source.items()
    for source, other in others:
        if abs(other - value) > max(AGREEMENT * max(value, other), slack):
            raise InputError(
                f"{quantity} is {value:.4g} by {first}, but {other:.4g} by {source}. Correct one of them, "
                "or start its heading with #.",
                f"{quantity} が {first} からは {value:.4g}、{source} からは {other:.4g} となり一致しない。"
                "一方を直すか、その見出しの先頭に # を付けること。",
            )
    return value


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise InputError(
            f"the skeleton must rise ever less steeply ({fault} cannot be). "
            "Check the columns and their units.",
            f"骨格曲線の勾配は順に小さくなる必要がある（{fault} は不可）。列と単位を確認すること。",
        )
