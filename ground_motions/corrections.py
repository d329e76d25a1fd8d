"""Taking a pendulum instrument out of a record, and passing a motion through layers of soil."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ground_motions import history
from ground_motions.errors import RecordError, warn
from ground_motions.language import Text, option
from ground_motions.orientation import is_vertical
from ground_motions.processing import transferred
from ground_motions.record import Floats, Record
from ground_motions.units import positive

_NOISY_GAIN = 100.0


def remove_instrument(record: Record, period: float, damping: float) -> Record:
    """The ground's acceleration from the trace r of a pendulum of natural `period` (s) and `damping`.

    a = r + (2 h/w) r' + r''/w^2, with w = 2 pi/period. Noise grows with the square of frequency above
    1/period.
    """
    period, damping = (
        positive(period, Text("the instrument's period", "計器の周期")),
        positive(damping, Text("the instrument's damping", "計器の減衰定数")),
    )
    if period > 100 or damping > 100:
        raise RecordError(
            "the instrument's period is in s and its damping is a ratio (0.6 for 60 %). Check both.",
            "計器の周期は秒、減衰定数は比（60 % は 0.6）で与える。両方を確かめること。",
        )

    def gain(frequencies: Floats) -> NDArray[np.complex128]:
        ratio = frequencies * period
        return _watched(record, 1 - ratio**2 + 2j * damping * ratio)

    step = history.INSTRUMENT(period=period, damping=damping)
    return record.processed(transferred(record, gain, 256 * record.dt), step)


@dataclass(frozen=True)
class Layer:
    """Uniform soil with the complex shear modulus G (1 + 2 i h).

    Parameters
    ----------
    thickness : float
        In m; math.inf for the bedrock under the layers.
    shear_velocity : float
        In m/s.
    density : float
        In any unit that is the same in every layer.
    damping : float
        h, as a fraction of critical.

    Examples
    --------
    >>> from ground_motions import Layer
    >>> print(Layer(10, 150, 1.8, 0.03))
    10 m of Vs 150 m/s density 1.8 h 0.03
    """

    thickness: float
    shear_velocity: float
    density: float
    damping: float = 0.0

    def __post_init__(self) -> None:
        if not (0 < self.thickness <= 1e5 or self.thickness == math.inf):
            raise RecordError(
                f"a layer's thickness must be a positive number of metres, not {self.thickness}.",
                f"層厚は m 単位の正の数とすること（現在は {self.thickness}）。",
            )
        if not 10 <= self.shear_velocity <= 1e5:
            raise RecordError(
                f"a layer's shear-wave velocity is in m/s, from 10 up, not {self.shear_velocity}.",
                f"地層の S 波速度は m/s 単位で 10 以上とすること（現在は {self.shear_velocity}）。",
            )
        positive(self.density, Text("a layer's density", "地層の密度"))
        if not 0 <= self.damping <= 0.5:
            raise RecordError(
                f"a layer's damping is a ratio from 0 to 0.5 (0.03 for 3 %), not {self.damping}.",
                f"地層の減衰定数は 0～0.5 の比（3 % は 0.03）とすること（現在は {self.damping}）。",
            )

    @property
    def complex_velocity(self) -> complex:
        return complex(self.shear_velocity * (1 + 2j * self.damping) ** 0.5)

    @property
    def impedance(self) -> complex:
        return self.density * self.complex_velocity

    def __str__(self) -> str:
        wording = history.BEDROCK if self.thickness == math.inf else history.SOIL
        return wording(
            thickness=self.thickness, vs=self.shear_velocity, density=self.density, damping=self.damping
        )


def soil_transfer(layers: Sequence[Layer], frequencies: Floats) -> NDArray[np.complex128]:
    """Surface motion over base motion, for shear waves that travel vertically through `layers`, top first.

    If the last layer is infinitely thick, the base motion is that of its outcrop (2E). If not, it is the
    motion within the ground under the last layer (E + F), as a borehole records it.
    """
    soil = [layer for layer in layers if layer.thickness < math.inf]
    if not soil or any(layer.thickness == math.inf for layer in layers[:-1]):
        raise RecordError(
            "the soil needs at least one layer, and bedrock only under the last.",
            "地盤には 1 層以上が必要で、基盤は最下層の下に限る。",
        )
    # Carrying the ratio of the falling wave to the rising one keeps every exponential below 1.
    ratio = np.ones(len(frequencies), dtype=complex)
    surface = ratio.copy()  # the rising wave at the surface over that at the current depth
    for index, layer in enumerate(soil):
        delay = np.exp(-2j * np.pi * frequencies * layer.thickness / layer.complex_velocity)
        contrast = layer.impedance / layers[min(index + 1, len(layers) - 1)].impedance
        ratio = ratio * delay**2
        rising = (1 + contrast + (1 - contrast) * ratio) / 2
        ratio = (1 - contrast + (1 + contrast) * ratio) / 2 / rising
        surface = surface * delay / rising
    return surface if len(soil) < len(layers) else 2 * surface / (1 + ratio)


def through_soil(record: Record, layers: Sequence[Layer], *, deconvolve: bool = False) -> Record:
    """The surface motion that `record` causes as the base motion of `soil_transfer`.

    With `deconvolve`, `record` is the surface motion and the result is the base motion.
    """
    soil_transfer(layers, np.zeros(1))  # refuses an impossible profile before anything is measured on it
    if is_vertical(record):
        raise RecordError(
            f"{record.label} is vertical, but the soil carries shear waves. Give "
            f"{option('component', 'horizontal')}.",
            f"{record.label} は上下成分であるが、地盤は S 波を伝える。"
            f"{option('component', 'horizontal')} を指定すること。",
        )
    soil = [layer for layer in layers if layer.thickness < math.inf]
    lightest, heaviest = (pick(layer.density for layer in layers) for pick in (min, max))
    if heaviest > 8 * lightest:  # peat to rock is a factor of 3, and t/m3 to kN/m3 one of 9.8
        warn(
            f"the densities of the soil run from {lightest:g} to {heaviest:g}. Give all in one unit.",
            f"地盤の密度が {lightest:g} から {heaviest:g} までにわたる。単位がすべて同じか確かめること。",
        )
    period = 4 * sum(layer.thickness / layer.shear_velocity for layer in soil)
    damping = sum(4 * layer.damping * layer.thickness / layer.shear_velocity for layer in soil) / period
    if len(soil) < len(layers):  # waves that leave through the bedrock damp the layers too
        contrast = min(abs(layer.impedance / layers[-1].impedance) for layer in soil)
        damping += 2 / math.pi * min(contrast, 1 / contrast)
    if damping == 0 and not deconvolve:
        raise RecordError(
            "undamped soil on a rigid base resonates without end. Give damping, or the bedrock.",
            "剛基盤上の非減衰の地盤は共振が収まらない。減衰定数か基盤を与えること。",
        )

    def gain(frequencies: Floats) -> NDArray[np.complex128]:
        upward = soil_transfer(layers, frequencies)
        return _watched(record, np.where(abs(upward) < 1e-30, 1e-30j, upward) ** -1) if deconvolve else upward

    ringing = 0.0 if deconvolve else 3 * period / damping  # the first mode falls to 1e-8
    base = history.OUTCROP if len(soil) < len(layers) else history.BASE
    way = history.PASSED_DOWN if deconvolve else history.PASSED_UP
    step = way(step=base(), steps=" / ".join(map(str, layers)))
    return record.processed(transferred(record, gain, record.duration + period + ringing), step)


def _watched(record: Record, gain: NDArray[np.complex128]) -> NDArray[np.complex128]:
    if (largest := np.abs(gain).max()) > _NOISY_GAIN:
        warn(
            f"{record.label}: the correction multiplies the highest frequencies by up to {largest:.3g}, "
            "and their noise too. Unless a low-pass filter or a coarser step removes them, check the result.",
            f"{record.label}：補正により高振動数成分がノイズとともに最大 {largest:.3g} 倍になる。"
            "ローパスフィルタなどで除かない場合は結果を確かめること。",
        )
    return gain
