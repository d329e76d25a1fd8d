"""A model made ready to shake: its damping, its modes, and time steps that suit it."""

import math
import warnings
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ground_motions import Record
from simsys.analysis.mdof.modes import Modes, damped, first_along, natural_modes, participation
from simsys.analysis.mdof.outcome import Run
from simsys.analysis.newmark import Newmark, check_substeps
from simsys.errors import InputError, SimsysWarning
from simsys.language import Text
from simsys.models.structure import Floats, Model, Structure

# docs/dynamics.md gives the errors measured at these.
STEPS_IN_FIRST_PERIOD = 400
STEPS_WITH_TANGENT_DAMPING = 1500  # its error is of the first order in the step
NUMERICAL_DAMPING = 1e-4  # allowed in the first mode
STEPS_IN_HIGHER_PERIOD = 80
MASS_IN_HIGHER_MODES = 0.99
RIGID_PERIOD = 0.005  # s: a higher mode this short only follows its load
WITHOUT_STIFFNESS_DAMPING = 4  # times as many steps, because the high modes then ring on
STABILITY_MARGIN = 0.9
COARSE = 4  # times the automatic step: a longer one that the user sets earns a warning

USUAL_PERIOD_PER_HEIGHT = 0.02  # s/m
PLAUSIBLE_PERIOD_RATIOS = (0.08, 6.0)  # a slip of 1000 in stiffness or weight changes the period 32 times


@dataclass(frozen=True, eq=False)
class DynamicModel:
    model: Model
    structure: Structure  # damped
    modes: Modes
    newmark: Newmark
    longest_step: float  # s

    @classmethod
    def of(cls, model: Model, newmark: Newmark | None = None) -> Self:
        modes, newmark = natural_modes(model), newmark or Newmark()
        _doubt_period(model, modes.periods[0])
        structure = damped(model)
        if math.isfinite(newmark.largest_step(1.0)) and len(modes.periods) < structure.size:
            raise InputError(
                f"{model.name}: with beta = {newmark.beta:.4g} every step is unstable, because the model "
                f"along {model.direction} has rotations without inertia. Use beta = {newmark.gamma / 2:g}."
            )
        return cls(model, structure, modes, newmark, _longest_step(model.kind, structure, modes, newmark))

    @property
    def period(self) -> float:
        """The first along the model's direction, in s."""
        shares = participation(self.structure, self.modes)[1]
        return float(self.modes.periods[first_along(self.model.kind, shares[:, 0])])

    def with_strength(self, factor: float) -> Self:
        """As `Model.with_strength`. Stiffness is held, and so are modes, damping and step."""
        model = self.model.with_strength(factor)
        return replace(self, model=model, structure=replace(self.structure, springs=model.structure.springs))

    def substeps(self, sample_dt: float, asked: int | None = None) -> int:
        """Steps in one sample of a record: those `asked` for, if they are stable, or else enough."""
        check_substeps(asked)
        if asked is None:
            return max(1, math.ceil(sample_dt / self.longest_step))
        self.newmark.require_stable(self.modes.periods[-1], sample_dt, asked)
        if sample_dt / asked > COARSE * self.longest_step:
            name, direction = self.model.name, self.model.direction
            doubt = Text(
                f"{name}: with substeps = {asked} the step along {direction} is over {COARSE} times the "
                "automatic one, so the peaks may be far off. Leave out substeps for the automatic step.",
                f"{name}：substeps = {asked} では {direction} 方向の時間刻みが自動設定の {COARSE} 倍を超え、"
                "最大応答値の誤差が大きいおそれがある。substeps を省略すれば自動設定となる。",
            )
            warnings.warn(SimsysWarning(doubt), stacklevel=2)
        return asked

    def run(self, record: Record, scale: float = 1.0, substeps: int | None = None) -> Run:
        return self.run_components(record.acceleration, record.dt, scale, substeps)

    def run_components(
        self, ground: Floats, dt: float, scale: float = 1.0, substeps: int | None = None
    ) -> Run:
        """`ground` is in m/s2 (rad/s2 for a rotation), by sample and by column of the influence matrix."""
        return Run(self.structure, ground, dt, self.substeps(dt, substeps), scale)


def _longest_step(kind: str, structure: Structure, modes: Modes, newmark: Newmark) -> float:
    shares = participation(structure, modes)[1]
    needed = (np.cumsum(shares, axis=0) < MASS_IN_HIGHER_MODES).sum(axis=0).max()
    periods, damps_springs = modes.periods, np.any(structure.spring_damping)
    first = periods[max(first_along(kind, column) for column in shares.T)]
    shortest = min([first, *(period for period in periods[: needed + 1] if period > RIGID_PERIOD)])
    step = min(first / STEPS_IN_FIRST_PERIOD, shortest / STEPS_IN_HIGHER_PERIOD)
    if not damps_springs:
        step /= WITHOUT_STIFFNESS_DAMPING
    if structure.tangent_damping:
        step = min(step, first / STEPS_WITH_TANGENT_DAMPING)
    if newmark.gamma > 0.5:  # which damps a mode by (gamma - 1/2) w dt / 2
        step = min(step, NUMERICAL_DAMPING * first / (np.pi * (newmark.gamma - 0.5)))
    return min(step, STABILITY_MARGIN * newmark.largest_step(periods[-1]))


def _doubt_period(model: Model, period: float) -> None:
    usual = USUAL_PERIOD_PER_HEIGHT * model.heights.sum()
    if not PLAUSIBLE_PERIOD_RATIOS[0] <= period / usual <= PLAUSIBLE_PERIOD_RATIOS[1]:
        doubt = Text(
            f"{model.name}: the first period along {model.direction} is {period:.3g} s, far from the usual "
            f"0.02 h = {usual:.3g} s. Check that stiffness is in kN/m, weight in kN and height in m.",
            f"{model.name}：{model.direction} 方向の 1 次固有周期 {period:.3g} s は、目安の 0.02 h = "
            f"{usual:.3g} s と大きく異なる。単位（剛性 kN/m、重量 kN、高さ m）を確認すること。",
        )
        warnings.warn(SimsysWarning(doubt), stacklevel=2)
