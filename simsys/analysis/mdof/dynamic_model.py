"""A model made ready to shake: its damping, its modes, and time steps that suit it."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ground_motions import Record
from simsys.analysis.mdof.damping import damped, fixed_base_period
from simsys.analysis.mdof.modes import Modes, first_along, natural_modes, participation
from simsys.analysis.mdof.outcome import Run
from simsys.analysis.newmark import Newmark, check_substeps
from simsys.errors import InputError, warn
from simsys.language import option
from simsys.models.structure import Floats, Model, Structure

# The fine step, which serves without a check. docs/dynamics.md gives the errors.
STEPS_IN_FIRST_PERIOD = 400
STEPS_WITH_TANGENT_DAMPING = 1500  # with the user's beta and gamma, its error may be of the first order
NUMERICAL_DAMPING = 1e-4  # allowed in the first mode
STEPS_IN_HIGHER_PERIOD = 80
MASS_IN_HIGHER_MODES = 0.99
RIGID_PERIOD = 0.005  # s: a higher mode this short only follows its load
WITHOUT_STIFFNESS_DAMPING = 4  # times as many steps, because the high modes then ring on
STABILITY_MARGIN = 0.9
FIRST_TRY = 3.5  # times the fine step: where the check of the automatic step starts
FIRST_TRY_WITH_DAMPERS = 1.75  # their peak velocity comes as a valve opens, and takes a shorter one
RELAXATION_SHARE = 0.4  # the longest step, over the time in which a jump of the damping force dies away
COARSE = 4  # times the fine step: a longer one that the user sets earns a warning

USUAL_PERIOD_PER_HEIGHT = 0.02  # s/m
PLAUSIBLE_PERIOD_RATIOS = (0.08, 6.0)  # a slip of 1000 in stiffness or weight changes the period 32 times


@dataclass(frozen=True, eq=False)
class DynamicModel:
    model: Model
    structure: Structure  # damped
    modes: Modes
    newmark: Newmark
    longest_step: float  # s, of the automatic ones
    coarse_step: float  # s; a longer one may be far off

    @classmethod
    def of(cls, model: Model, newmark: Newmark | None = None) -> Self:
        """With a `newmark` of the user's, the automatic step starts fine. Without, it starts longer."""
        modes, is_given, newmark = natural_modes(model), newmark is not None, newmark or Newmark()
        fixed_period = fixed_base_period(model) if model.isolation else modes.periods[0]
        _doubt_period(model, fixed_period)
        structure = damped(model, modes)
        if math.isfinite(newmark.largest_step(1.0)) and len(modes.periods) < structure.size:
            raise InputError(
                f"{model.name}: with beta = {newmark.beta:.4g} every step is unstable, because the model "
                f"along {model.direction} has rotations without inertia. Use beta = {newmark.gamma / 2:g}.",
                f"{model.name}：{model.direction} 方向のモデルには慣性のない回転自由度があるため、"
                f"beta = {newmark.beta:.4g} ではどの時間刻みでも不安定になる。"
                f"beta = {newmark.gamma / 2:g} とすること。",
            )
        first, fine = _fine_step(model.kind, structure, modes, newmark)
        if model.isolation:  # the structure's own swing moves little mass, but sets its drifts
            fine = float(np.fmin(fine, fixed_period / STEPS_IN_HIGHER_PERIOD))
        step = fine if is_given else (FIRST_TRY_WITH_DAMPERS if structure.dampers else FIRST_TRY) * fine
        if structure.tangent_damping and (lead := np.max(structure.spring_damping)):
            relaxation = 0.0 if is_given else RELAXATION_SHARE / (lead * modes.frequencies[-1] ** 2)
            step = min(step, max(relaxation, first / STEPS_WITH_TANGENT_DAMPING))
        return cls(model, structure, modes, newmark, step, COARSE * fine)

    @property
    def period(self) -> float:
        """The first along the model's direction, in s."""
        shares = participation(self.structure, self.modes)[1]
        return float(self.modes.periods[first_along(self.model.kind, shares[:, 0])])

    def with_strength(self, factor: float) -> Self:
        """As `Model.with_strength`. Stiffness is held, and so are modes, damping and step."""
        model = self.model.with_strength(factor)
        return replace(self, model=model, structure=self.structure.replace(springs=model.structure.springs))

    def substeps(self, sample_dt: float, asked: int | None = None) -> int:
        """Steps in one sample of a record: those `asked` for, if they are stable, or else enough."""
        check_substeps(asked)
        if asked is None:
            return max(1, math.ceil(sample_dt / self.longest_step))
        self.newmark.require_stable(self.modes.periods[-1], sample_dt, asked)
        if sample_dt / asked > self.coarse_step:
            name, direction = self.model.name, self.model.direction
            warn(
                f"{name}: with substeps = {asked} the step along {direction} is long beside the periods, "
                f"so the peaks may be far off. Leave out {option('substeps')} for the automatic step.",
                f"{name}：substeps = {asked} では {direction} 方向の時間刻みが固有周期に対して長く、"
                f"最大応答値の誤差が大きいおそれがある。{option('substeps')} を省略すれば自動設定となる。",
            )
        return asked

    def run(self, record: Record, scale: float = 1.0, substeps: int | None = None) -> Run:
        return self.run_components(record.acceleration, record.dt, scale, substeps)

    def run_components(
        self, ground: Floats, dt: float, scale: float = 1.0, substeps: int | None = None
    ) -> Run:
        """`ground` is in m/s2 (rad/s2 for a rotation), by sample and by column of the influence matrix."""
        return Run(self.structure, ground, dt, self.substeps(dt, substeps), scale)


def _fine_step(kind: str, structure: Structure, modes: Modes, newmark: Newmark) -> tuple[float, float]:
    """The first period, and the step, in s."""
    shares = participation(structure, modes)[1]
    needed = (np.cumsum(shares, axis=0) < MASS_IN_HIGHER_MODES).sum(axis=0).max()
    periods, damps_springs = modes.periods, np.any(structure.spring_damping)
    first = periods[max(first_along(kind, column) for column in shares.T)]
    shortest = min([first, *(period for period in periods[: needed + 1] if period > RIGID_PERIOD)])
    step = min(first / STEPS_IN_FIRST_PERIOD, shortest / STEPS_IN_HIGHER_PERIOD)
    if not damps_springs:
        step /= WITHOUT_STIFFNESS_DAMPING
    if newmark.gamma > 0.5:  # which damps a mode by (gamma - 1/2) w dt / 2
        step = min(step, NUMERICAL_DAMPING * first / (np.pi * (newmark.gamma - 0.5)))
    return first, min(step, STABILITY_MARGIN * newmark.largest_step(periods[-1]))


def _doubt_period(model: Model, period: float) -> None:
    heights = model.heights[model.isolation.storey :] if model.isolation else model.heights
    usual = USUAL_PERIOD_PER_HEIGHT * heights.sum()
    if usual and not PLAUSIBLE_PERIOD_RATIOS[0] <= period / usual <= PLAUSIBLE_PERIOD_RATIOS[1]:
        warn(
            f"{model.name}: the first period along {model.direction} is {period:.3g} s, far from the usual "
            f"0.02 h = {usual:.3g} s. Check that stiffness is in kN/m, weight in kN and height in m.",
            f"{model.name}：{model.direction} 方向の 1 次固有周期 {period:.3g} s は、目安の 0.02 h = "
            f"{usual:.3g} s と大きく異なる。単位（剛性 kN/m、重量 kN、高さ m）を確認すること。",
        )
