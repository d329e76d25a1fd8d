"""Places a building on Aoyama's chart of flexural against shear strength (耐震設計条件の分類)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Literal

from simsys.errors import InputError
from simsys.language import Text

if TYPE_CHECKING:
    from simsys.design.thresholds import Thresholds

PUBLISHED_CE = 0.9  # 強度検定用層せん断力係数
PUBLISHED_CCR = 0.45  # 変形限界層せん断力係数
MAX_COEFFICIENT = 100.0

Case = Literal["A", "B", "C", "inadmissible"]


@dataclass(frozen=True)
class Classification:
    """A building's case. All numbers are base shear coefficients: force over the building's weight.

    `cb_lacking` and `cs_lacking` are the least additions that bring it to an admissible region. Case C needs
    CS strictly above CB, so there CS has to rise by more than `cs_lacking`.
    """

    cb: float
    cs: float
    ce: float
    ccr: float
    case: Case
    reason: Text
    cb_lacking: float
    cs_lacking: float
    derived: Thresholds | None = None
    by_derived: Classification | None = None  # the same building against the derived lines


def classify(
    cb: float,
    cs: float,
    *,
    ce: float = PUBLISHED_CE,
    ccr: float = PUBLISHED_CCR,
    derived: Thresholds | None = None,
) -> Classification:
    """Place a building on Aoyama's chart of flexural against shear strength.

    A: CE <= CS <= CB.  B: CE <= CB < CS.  C: Ccr <= CB < CE and CS > CB.  All else is inadmissible.

    Parameters
    ----------
    cb, cs : float
        The flexural and the shear strength, as base shear coefficients.
    ce, ccr : float
        The lines of strength design and of deformation design, as base shear coefficients.
    derived : Thresholds, optional
        From `derive_thresholds`. The building is then classified against those lines as well.

    Returns
    -------
    Classification
        The `case` and its `reason`; `cb_lacking` and `cs_lacking`, the least additions that reach an
        admissible region; and `by_derived`, the same against the derived lines.

    References
    ----------
    青山博之 (Aoyama, H.). 鉄筋コンクリート建物の動的耐震設計の一方向, section 3.2.

    Examples
    --------
    >>> import simsys
    >>> simsys.classify(0.6, 0.8).case
    'C'
    """
    check_coefficients(CB=cb, CS=cs, CE=ce, Ccr=ccr)
    cb, cs, ce, ccr = float(cb), float(cs), float(ce), float(ccr)
    case = case_of(cb, cs, ce, ccr)
    cb_needed = max(cb, min(ccr, ce))
    cs_needed = max(cs, min(cb_needed, ce))
    by_derived = classify(cb, cs, ce=derived.ce, ccr=derived.ccr) if derived else None
    reason = _reason(case, cb, cs, ce, ccr, cb_needed)
    return Classification(cb, cs, ce, ccr, case, reason, cb_needed - cb, cs_needed - cs, derived, by_derived)


def case_of(cb: float, cs: float, ce: float = PUBLISHED_CE, ccr: float = PUBLISHED_CCR) -> Case:
    if ce <= cs <= cb:
        return "A"
    if ce <= cb < cs:
        return "B"
    return "C" if ccr <= cb < ce and cs > cb else "inadmissible"


def check_coefficients(**coefficients: float) -> None:
    """Refuse what cannot be a base shear coefficient."""
    for name, value in coefficients.items():
        if not isinstance(value, Real) or not math.isfinite(value) or not 0 < value <= MAX_COEFFICIENT:
            raise InputError(
                f"{name} is {value}. Give a base shear coefficient (strength over the building's weight), "
                f"above 0 and at most {MAX_COEFFICIENT:g}.",
                f"{name} が {value} である。ベースシア係数（耐力 / 建物重量）を、0 より大きく "
                f"{MAX_COEFFICIENT:g} 以下で指定すること。",
            )


def _distinct(*values: float) -> list[str]:
    """The values with as few digits as keep unequal ones apart, so that no sentence says 0.9 < 0.9."""
    for digits in range(4, 18):
        texts = [f"{value:.{digits}g}" for value in values]
        if len(set(texts)) == len(set(values)):
            break
    return texts


def _reason(case: Case, cb: float, cs: float, ce: float, ccr: float, cb_needed: float) -> Text:
    names = ("CB", "CS", "CE", "Ccr")
    b, s, e, cr = (f"{name} = {text}" for name, text in zip(names, _distinct(cb, cs, ce, ccr), strict=True))
    if case == "A":
        return Text(
            f"Strength design, shear governs: {s} reaches {e} and does not exceed {b}.",
            f"強度設計（せん断破壊形）：{s} は {e} 以上、{b} 以下である。",
        )
    if case == "B":
        return Text(
            f"Strength design, flexure governs: {b} reaches {e} and is below {s}.",
            f"強度設計（曲げ降伏形）：{b} は {e} 以上で、{s} より小さい。",
        )
    if case == "C":
        return Text(
            f"Deformation design: {b} reaches {cr} but not {e}, and {s} lets it yield in flexure first.",
            f"変形設計：{b} は {cr} 以上、{e} 未満で、{s} より小さく曲げ降伏が先行する。",
        )
    if cs <= cb:
        fault = Text(
            f"Shear failure: {s} is below {e} and does not exceed {b}.",
            f"せん断破壊：{s} は {e} 未満で、{b} を上回らない。",
        )
    else:
        line = cr if ccr <= ce else e
        fault = Text(f"Too much deformation: {b} is below {line}.", f"変形過大：{b} は {line} 未満である。")
    remedies = []
    if cb_needed > cb:
        remedies.append(Text(f"CB lacks {cb_needed - cb:.4g}", f"CB が {cb_needed - cb:.4g} 不足する"))
    if cb_needed >= ce > cs:
        remedies.append(Text(f"CS lacks {ce - cs:.4g}", f"CS が {ce - cs:.4g} 不足する"))
    elif cs == cb_needed < ce:
        remedies.append(Text(f"CS must exceed {cs:.4g}", f"CS は {cs:.4g} を上回る必要がある"))
    elif cs < cb_needed < ce:
        gap = cb_needed - cs
        remedies.append(
            Text(f"CS must rise by more than {gap:.4g}", f"CS は {gap:.4g} を超えて増す必要がある")
        )
    return Text(
        f"{fault.en} {', and '.join(remedy.en for remedy in remedies)}.",
        fault.ja + "".join(f"{remedy.ja}。" for remedy in remedies),
    )
