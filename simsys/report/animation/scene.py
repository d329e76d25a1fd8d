"""The words, colours and proportions that the player and the GIF share."""

import math
from dataclasses import dataclass

import numpy as np

from simsys.design.assessment.motion import Motion
from simsys.language import Text
from simsys.models.structure import Floats

# They darken in order, so they can be told apart without colour vision.
STATES = (
    (Text("Elastic", "弾性"), "#DCE6EE"),
    (Text("Cracked", "ひび割れ"), "#F5DC6B"),
    (Text("Yielded", "降伏"), "#E8862A"),
    (Text("Failed", "破壊"), "#A31621"),
)
GROUND = Text("Ground acceleration (cm/s²)", "地動加速度 (cm/s²)")
DRIFT = Text("Drift (mm)", "層間変位 (mm)")
SHEAR = Text("Storey shear (kN)", "層せん断力 (kN)")
TIME = Text("Time (s)", "時刻 (s)")
STOREY = Text("Storey", "層")
HALF_WIDTH, SWAY = 0.19, 0.17  # of the drawn building, and its largest sway, over its height


@dataclass(frozen=True, eq=False)
class Scene:
    """Arrays are by time, and then by storey."""

    title: Text
    note: Text
    floors: Floats  # the height of the ground and of each floor, over that of the roof
    sway: Floats  # magnified, over the height of the roof
    ground_cm_s2: Floats
    drift_mm: Floats
    shear_kN: Floats
    dt: float

    @staticmethod
    def of(motion: Motion) -> "Scene":
        history = motion.history.dropna("time_s", subset=["displacement_m"])
        floors = np.append(0.0, history["height_m"].values.cumsum())
        sway = history["displacement_m"].values / floors[-1]
        factor = _round_down(SWAY / max(abs(sway).max(), 1e-9))
        record, direction = history.attrs["record"], history.attrs["direction"]
        note = Text(f"Sway drawn ×{factor:g}", f"変位は {factor:g} 倍で表示")
        if history.attrs["status"] == "collapsed":
            note += Text("; ends in collapse", "（倒壊まで）")
        return Scene(
            Text(
                f"{motion.building}: {record}, {motion.level}, along {direction}",
                f"{motion.building}：{record}、{motion.level.ja}、{direction} 方向",
            ),
            note,
            floors / floors[-1],
            factor * sway,
            100 * history["ground_acceleration_m_s2"].values,
            1000 * history["drift_m"].values,
            history["shear_kN"].values,
            history.attrs["dt_s"],
        )


def _round_down(value: float) -> float:
    """To 1, 2, 3, 5 or 7 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return power * max((step for step in (2, 3, 5, 7) if step * power <= value), default=1)
