"""Storey springs for a WPC building, from its walls' second-level strengths and F values.

The guideline gives no stiffness or hysteresis, so all but the strengths is assumed here.
"""

import math

from simsys.building.building import Building
from simsys.building.storey_springs import ShearFailure, Spring
from simsys.errors import InputError
from simsys.language import Text
from simsys.wpc.diagnosis import SeismicIndex

PEAK_DRIFT_ANGLE = 1 / 250
_YIELD_DRIFT_ANGLE, _YIELD_F = 1 / 150, 1.27
_RESIDUAL_RATIO = 0.3
_ALPHA_Y = 0.19  # with Qu = 1.9 Qc, the wall skeleton of the origin-oriented rule
_CRACKING_RATIO = 1 / 1.9

SPRING_ASSUMPTIONS = (
    Text(
        "The springs' strengths are the walls' second-level Qu, in the sense of loading that governs Is. "
        "Walls whose F, rounded down to 0.1, is the same form one spring.",
        "ばねの耐力は、Is が決まる加力の向きにおける第2次診断の Qu とする。F 値を 0.1 刻みに切り捨て、"
        "同じ値の壁を1本のばねにまとめる。",
    ),
    Text(
        "Assumed: every wall reaches Qu at a drift angle of 1/250, after cracking at Qu/1.9 and a tenth of "
        "that drift. Walls with F below 1.1 are origin-oriented; the others follow Takeda's rule.",
        "仮定：壁は層間変形角 1/250 で Qu に達し、その 1/10 の変形、Qu/1.9 でひび割れる。"
        "F < 1.1 の壁は原点指向形、その他は武田モデルとする。",
    ),
    Text(
        "Assumed: a wall holds Qu up to the drift that its F stands for in the RC diagnosis standard "
        "(1/250 at 1.0, 1/150 at 1.27, 1/81 at 2.0), and then falls to 0.3 Qu at twice that drift.",
        "仮定：壁は F 値に対応する層間変形角（RC 診断基準：F = 1.0 で 1/250、1.27 で 1/150、2.0 で 1/81）"
        "まで Qu を保ち、その2倍の変形で 0.3 Qu に低下する。",
    ),
    Text(
        "The springs know nothing of SD and T, of slip in the joints, or of the foundation.",
        "ばねには SD、T、接合部のずれ、基礎の影響を含まない。",
    ),
)
ASSUMED_SPRINGS = Text(
    " ".join(["The springs are built from the WPC walls.", *(each.en for each in SPRING_ASSUMPTIONS)]),
    "".join(["層ばねは WPC 耐力壁から作成した。", *(each.ja for each in SPRING_ASSUMPTIONS)]),
)


def limit_drift_angle(f: float) -> float:
    """The drift angle that F stands for: straight from 1/250 at 1 to 1/150 at 1.27, and then mu/150,
    where F = sqrt(2 mu - 1)/(0.75 (1 + 0.05 mu)).
    """
    if f <= _YIELD_F:
        return PEAK_DRIFT_ANGLE + (_YIELD_DRIFT_ANGLE - PEAK_DRIFT_ANGLE) * (f - 1) / (_YIELD_F - 1)
    square = (0.75 * f) ** 2
    a, half_b, c = 0.0025 * square, 1 - 0.05 * square, 1 + square
    return _YIELD_DRIFT_ANGLE * (half_b - math.sqrt(half_b**2 - a * c)) / a


def building_with_wall_springs(index: SeismicIndex) -> Building:
    """The building as a shear model, in each direction whose second level is complete.

    A spring's `failure.drift_angle` is the drift at which its walls reach their limit.
    `SPRING_ASSUMPTIONS` says what is assumed.
    """
    rows = index.diagnosis[index.diagnosis.level == 2]
    axes = index.second_level_directions
    if not axes:
        missing = next(iter(rows.missing[rows.sense.isna()]), "level 2")
        raise InputError(
            f"{index.building.name}: springs need the second level. It lacks {missing}.",
            f"{index.building.name}：ばねの作成には第 2 次診断が必要である。不足：{missing}。",
        )
    walls = index.second_level_walls.merge(rows[["direction", "storey", "sense"]])
    storeys = list(index.building.storey)
    for axis in axes:
        for number, storey in enumerate(storeys, 1):
            here = walls[(walls.direction == axis) & (walls.storey == number) & (walls.qu_kN > 0)]
            if here.empty:
                raise InputError(
                    f"{index.building.name}: storey {number} has no bearing wall in {axis}.",
                    f"{index.building.name}：{number} 層の {axis} 方向に耐力壁がない。",
                )
            strengths = (here.qu_kN * here["count"]).groupby((here.f * 10 + 1e-9) // 1 / 10).sum()
            springs = [_spring(f, strength, storey.height_m) for f, strength in strengths.items()]
            keys = storey.direction(axis).replace(spring=springs, coupling=None, bending_stiffness_kNm2=None)
            storeys[number - 1] = storey.replace(**{axis: keys})
    return index.building.replace(storey=storeys)


def _spring(f: float, strength_kN: float, height_m: float) -> Spring:
    stiffness, limit = strength_kN / (_ALPHA_Y * PEAK_DRIFT_ANGLE * height_m), limit_drift_angle(f)
    slope = (1 - _RESIDUAL_RATIO) * strength_kN / (limit * height_m)
    return Spring(
        name=f"walls F={f:.1f}",
        rule="origin-oriented" if f == 1 else "takeda",
        stiffness_kN_m=stiffness,
        cracking_kN=_CRACKING_RATIO * strength_kN,
        yield_kN=strength_kN,
        alpha_y=_ALPHA_Y,
        post_yield_ratio=0.0,
        failure=ShearFailure(
            drift_angle=limit, slope_ratio=slope / stiffness, residual_ratio=_RESIDUAL_RATIO
        ),
    )
