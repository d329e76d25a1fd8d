"""Storey springs from the shear-drift (Q-δ) curves of another program's pushover."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from hysteresis.rules import RULES, rule_named
from hysteresis.skeleton import Skeleton
from simsys.analysis.fitting.trilinear_fit import (
    CRACKING_SECANT,
    LATE_FROM,
    Shape,
    TrilinearFit,
    area_under,
    check_fractions,
    fit_trilinear,
    loading_curve,
)
from simsys.building.building import AXES, Building
from simsys.building.rule_names import rule_key
from simsys.building.storey_springs import Spring
from simsys.errors import InputError, warn
from simsys.language import Text

CURVE_COLUMNS = ["direction", "storey", "drift_m", "shear_kN"]
LABELS = "storey_labels"  # in the attributes of a table of curves: the user's label of each storey
_POOR_FIT = 0.15  # of the greatest shear
_STILL_RISING = 0.1  # k3 / k1


@dataclass(frozen=True)
class SpringFit:
    """`springs` has a row for each storey and direction, whose columns start with a spring's keys."""

    springs: pd.DataFrame
    curves: pd.DataFrame
    skeletons: pd.DataFrame  # corner points, with the columns of `curves`
    cracking_secant: float
    late_from: float
    area_to: float
    labels: dict[int, str] = field(default_factory=dict)  # by storey, where the table had any

    def spring(self, direction: str, storey: int) -> Spring:
        """The spring of one `storey` (1 is the ground storey) in a `direction`, ready for a building."""
        row = self.springs.set_index(["direction", "storey"]).loc[direction, storey].dropna()
        return Spring(**{key: value for key, value in row.items() if key in Spring.model_fields})

    def with_skeleton(self, direction: str, storey: int, skeleton: Skeleton) -> "SpringFit":
        """With another skeleton of the same shape, in kN and m, set beside one storey's curve."""
        tables = self.springs.copy(), self.curves, self.skeletons.copy()
        row, points, corners = ((each.direction == direction) & (each.storey == storey) for each in tables)
        old, end = self.springs[row].iloc[0], float(self.skeletons.drift_m[corners].iloc[-1])
        shape: Shape = old.rule if old.rule in ("elastic", "bilinear") else "trilinear"
        numbers = (skeleton.k1, skeleton.qc, skeleton.dy, skeleton.qy, skeleton.k3)
        k1, qc, dy, qy, k3 = (value if np.isfinite(value) else np.nan for value in numbers)
        fit = TrilinearFit(shape, k1, qc, dy, qy, k3, end, falls=False)
        curve = self.curves[points]
        keys = _keys(fit, old.rule) | _quality(fit, curve.drift_m.to_numpy(), curve.shear_kN.to_numpy())
        tables[0].loc[row, list(keys)] = list(keys.values())
        tables[2].loc[corners, CURVE_COLUMNS[2:]] = np.transpose(fit.corners)
        return replace(self, springs=tables[0], skeletons=tables[2])

    def applied_to(self, building: Building) -> Building:
        """The building with the fitted springs in place of its own, in each direction that has curves."""
        storeys = list(building.storey)
        for axis in (axis for axis in AXES if axis in set(self.springs.direction)):
            fitted = list(self.springs.storey[self.springs.direction == axis])
            if fitted != list(range(1, len(storeys) + 1)):
                raise InputError(
                    f"{building.name} has {len(storeys)} storeys, but the curves in {axis} are of storeys "
                    f"{', '.join(map(str, fitted))}. Give one curve for each storey.",
                    f"{building.name} は {len(storeys)} 層であるが、{axis} 方向の曲線は "
                    f"{'、'.join(map(str, fitted))} 層のものである。層ごとに 1 本の曲線を与えること。",
                )
            if building.model_type(axis) != "shear":
                warn(
                    f"{building.name} is a {building.model_type(axis)} model in {axis}, so the curves "
                    "must be those of the shear springs alone, not of whole storeys.",
                    f"{building.name} の {axis} 方向は {building.model_type(axis)} モデルであるため、"
                    "曲線は層全体ではなく、せん断ばねだけのものでなければならない。",
                )
            for index, storey in enumerate(storeys):
                keys = storey.direction(axis).replace(spring=[self.spring(axis, index + 1)])
                storeys[index] = storey.replace(**{axis: keys})
        return building.replace(storey=storeys)


def fit_springs(
    curves: pd.DataFrame,
    *,
    rule: str = "takeda",
    cracking_secant: float = CRACKING_SECANT,
    late_from: float = LATE_FROM,
    area_to: float = 1.0,
) -> SpringFit:
    """Fit a trilinear spring to each storey's shear-drift curve.

    Parameters
    ----------
    curves : pandas.DataFrame
        As `read_curves` gives it, with a row for each point in loading order: `storey`, `drift_m`,
        `shear_kN`, and `direction` unless all is in x.
    rule : str
        The springs' hysteresis rule, one with a cracking point.
    cracking_secant : float
        Cracking lies on the first slope, at the load where the secant falls to this share of that slope.
    late_from : float
        The third line is fitted from this share of the last drift on.
    area_to : float
        Yield gives equal areas up to this share of the last drift.

    Returns
    -------
    SpringFit
        Its `springs` has a row for each direction and storey, with `rule`, `stiffness_kN_m`, `cracking_kN`,
        `yield_kN`, `alpha_y`, `post_yield_ratio`, `yield_drift_m`, `cracking_secant`, `misfit` and
        `area_error`. `applied_to(building)` puts the springs in a building.

    Examples
    --------
    >>> import pandas as pd, simsys
    >>> curves = pd.DataFrame(
    ...     {"storey": 1, "drift_m": [0.001, 0.003, 0.006, 0.01], "shear_kN": [100, 140, 155, 175]}
    ... )
    >>> round(simsys.fit_springs(curves).spring("x", 1).yield_kN)
    143
    """
    if not isinstance(curves, pd.DataFrame):
        raise InputError(
            "give the curves as a DataFrame. read_curves(path) reads them from a file.",
            "曲線は DataFrame で渡すこと。read_curves(パス) でファイルから読める。",
        )
    rule, storey_labels = rule_key(rule), dict(curves.attrs.get(LABELS, {}))
    trilinear = [name for name, each in RULES.items() if "cracking_ratio" in each.defaults]
    if rule_named(rule).name not in trilinear:
        raise InputError(
            f"The {rule} rule has no cracking point. Choose from: {', '.join(trilinear)}.",
            f"復元力特性 {rule} にはひび割れ点がない。次から選ぶこと：{', '.join(trilinear)}。",
        )
    options = {"cracking_secant": cracking_secant, "late_from": late_from, "area_to": area_to}
    check_fractions(**options)
    curves = curves if "direction" in curves else curves.assign(direction="x")
    if not set(CURVE_COLUMNS) <= set(curves) or curves.empty or curves[CURVE_COLUMNS].isna().any(axis=None):
        raise InputError(
            "The curves need 'storey', 'drift_m' and 'shear_kN' in every row.",
            "曲線の各行には 'storey'、'drift_m'、'shear_kN' が必要である。",
        )
    springs, points, corners = [], [], []
    for (direction, storey), curve in curves.groupby(["direction", "storey"]):
        place = Text(f"storey {storey}, {direction}", f"{direction} 方向 {storey} 層")
        labels = {"direction": direction, "storey": storey}
        try:
            drift, shear = loading_curve(curve.drift_m, curve.shear_kN)
            fit = fit_trilinear(drift, shear, **options)
        except InputError as error:
            raise InputError(place + Text(": ", "：") + Text.of(error)) from None
        if drift[-1] > abs(curve.drift_m.iloc[-1]):
            warn(
                f"{place}: the storey unloads at the end of the curve, and that part is left out of the fit.",
                f"{place.ja}：曲線の終わりで層が除荷しているため、その部分は近似に含めない。",
            )
        quality = _quality(fit, drift, shear)
        _tell_doubts(place, fit, quality["misfit"])
        springs.append(labels | _keys(fit, rule) | quality)
        points.append(pd.DataFrame(labels | {"drift_m": drift, "shear_kN": shear}))
        corners.append(pd.DataFrame(labels | dict(zip(CURVE_COLUMNS[2:], fit.corners, strict=True))))
    read, skeletons = (pd.concat(parts, ignore_index=True) for parts in (points, corners))
    return SpringFit(
        pd.DataFrame(springs), read, skeletons, cracking_secant, late_from, area_to, storey_labels
    )


def _keys(fit: TrilinearFit, rule: str) -> dict[str, Any]:
    """A spring's keys, to six digits so that the file stays readable."""
    three = fit.shape == "trilinear"
    numbers = {
        "stiffness_kN_m": fit.stiffness,
        "cracking_kN": fit.cracking_force if three else np.nan,
        "yield_kN": fit.yield_force,
        "alpha_y": fit.yield_force / fit.yield_drift / fit.stiffness if three else np.nan,
        "post_yield_ratio": np.nan if fit.shape == "elastic" else fit.final_stiffness / fit.stiffness,
        "yield_drift_m": fit.yield_drift,
    }
    return {"rule": rule if three else fit.shape} | {key: float(f"{x:.6g}") for key, x in numbers.items()}


def _quality(fit: TrilinearFit, drift: np.ndarray, shear: np.ndarray) -> dict[str, float]:
    """Over the fitted part: the largest gap in shear over the greatest shear, and the relative area error."""
    at = np.union1d(drift[drift <= fit.end_drift], fit.corners[0])
    gap = np.interp(at, *fit.corners) - np.interp(at, drift, shear)
    areas = area_under(*fit.corners, fit.end_drift) / area_under(drift, shear, fit.end_drift)
    return {
        "cracking_secant": fit.cracking_secant,
        "misfit": float(abs(gap).max() / shear.max()),
        "area_error": round(areas - 1, 12) + 0.0,
    }


def _tell_doubts(place: Text, fit: TrilinearFit, misfit: float) -> None:
    def tell(en: str, ja: str) -> None:
        warn(f"{place.en}: {en}", f"{place.ja}：{ja}")

    if fit.shape == "elastic":
        tell(
            "the curve is straight, so the spring is elastic and never yields. Push further.",
            "曲線が直線であるため、ばねは弾性となり降伏しない。さらに加力すること。",
        )
    elif (slope := fit.final_stiffness / fit.stiffness) > _STILL_RISING:
        tell(
            f"the curve ends at {slope:.0%} of its first slope, so the storey may not have yielded, and its "
            "spring has no real yield point. Push further.",
            f"曲線の最終勾配が初期剛性の {slope:.0%} あり、層が降伏していない可能性がある。"
            "ばねの降伏点は実際のものではない。さらに加力すること。",
        )
    if fit.shape == "bilinear":
        tell(
            "the curve shows one corner, so the spring is bilinear, with loops that never thin.",
            "折れ点が 1 つであるため、ばねは剛性低下のないバイリニア形とした。",
        )
    if fit.falls:
        tell(
            "the falling branch is left out of the fit. Add 'failure' to the spring for it.",
            "耐力低下域は近似に含めていない。考慮するには、ばねに 'failure' を加えること。",
        )
    if misfit > _POOR_FIT:
        tell(
            f"the fit is off by up to {misfit:.0%} of the strength. Look at its figure.",
            f"近似の誤差は最大で耐力の {misfit:.0%} である。図を確認すること。",
        )
