"""The springs of a lumped building model, in the units of its file."""

from functools import lru_cache
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

import hysteresis
from hysteresis.rules import rule_named
from hysteresis.spring import NAMED_PARAMETERS
from simsys.building.dampers import BoundKeys
from simsys.building.rule_names import rule_key
from simsys.errors import InputError
from simsys.inputs.schema import Angle, Description, Flag, Fraction, Name, NonNegative, Number, Positive
from simsys.units import KILO

DampingRatio = Annotated[NonNegative, Field(lt=1)]
OPEN_GAP = 1e-9  # the stiffness of a gap that is open, over that once it has shut


def is_gap(spring: "hysteresis.Spring") -> bool:
    """Whether it was given by `gap_m`. The clearance is then the corner of its skeleton."""
    return spring.stiffening_ratio == 1 / OPEN_GAP


def _from_kilo(value: float | None) -> float | None:
    return None if value is None else value * KILO


class _Parameters(dict):
    """Hashable, as every other key is, so that like springs can be counted."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


class ShearFailure(Description):
    """Past a drift the strength falls, at `slope_ratio` x k1, to `residual_ratio` x the force at failure."""

    drift_m: Positive | None = None
    """The storey drift at failure, in m."""
    drift_angle: Angle | None = None
    """The drift angle at failure, in rad."""
    slope_ratio: Positive
    """The falling slope over the initial stiffness, as a positive number."""
    residual_ratio: Fraction
    """The strength that remains, over the force at failure."""

    @model_validator(mode="after")
    def _one_drift(self) -> Self:
        if (self.drift_m is None) == (self.drift_angle is None):
            raise InputError(
                "give the drift at failure once, as 'drift_m' or as 'drift_angle'.",
                "破壊時の変形は 'drift_m' か 'drift_angle' の一方で与えること。",
            )
        return self

    def to_si(self, height_m: float) -> "hysteresis.Failure":
        """The falling branch in a storey of this height."""
        drift_m = self.drift_m or (self.drift_angle or 0.0) * height_m
        return hysteresis.Failure(drift_m, self.slope_ratio, self.residual_ratio)


class RuleKeys(Description):
    """What springs of every kind share. A key left out takes the rule's default."""

    rule: Annotated[str, AfterValidator(rule_key)]
    """The hysteresis rule, such as takeda or 武田."""
    alpha_y: Fraction | None = None
    """The secant stiffness at yield over the initial stiffness (降伏点剛性低下率)."""
    post_yield_ratio: Fraction | None = None
    """The stiffness after yield over the initial stiffness, k3/k1."""
    unloading_exponent: NonNegative | None = None
    """The exponent by which the unloading slope falls with ductility."""
    negative_ratio: Positive | None = None
    """The skeleton's size in the negative sense over that in the positive, in force and in deformation."""
    slip_exponent: Number | None = None
    """Of takeda-slip: the exponent by which the slope of slip falls with ductility."""
    reloading_ratio: NonNegative | None = None
    """Of takeda-slip: the slope after slip, over the secant to the peak."""
    nested_loops: Flag | None = None
    """Of takeda: true selects the variant that keeps a cracked peak and nested inner loops."""
    cyclic_loss: Fraction | None = None
    """The share of strength and stiffness that a half cycle of about the yield amplitude takes away."""
    cyclic_exponent: Positive | None = None
    """The power of the amplitude by which a larger half cycle counts. By default 2."""
    stiffening_ratio: Annotated[Positive, Field(le=1e9)] | None = None
    """Of nonlinear-elastic: the slope past the corner over the initial stiffness, 1 or more."""
    parameters: Annotated[dict[str, Number], AfterValidator(_Parameters)] | None = None
    """The parameters of a rule of your own, by name."""

    def _spring(
        self,
        stiffness: float,
        cracking: float | None,
        yielding: float | None,
        failure: "hysteresis.Failure | None" = None,
        **parameters: Any,
    ) -> "hysteresis.Spring":
        return hysteresis.Spring(
            self.rule,
            stiffness=stiffness * KILO,
            cracking_force=_from_kilo(cracking),
            yield_force=_from_kilo(yielding),
            failure=failure,
            parameters=self.parameters,
            **{name: getattr(self, name) for name in NAMED_PARAMETERS} | parameters,
        )


class Spring(BoundKeys, RuleKeys):
    """Storey shear against drift. The springs of a storey act in parallel."""

    name: Name | None = None
    """What tables and figures call the spring."""
    stiffness_kN_m: Positive
    """The initial stiffness k1, in kN/m."""
    cracking_kN: Positive | None = None
    """The shear at cracking, Qc, in kN."""
    yield_kN: Positive | None = None
    """The shear at yield, Qy, in kN."""
    failure: ShearFailure | None = None
    """The loss of strength at shear failure."""
    gap_m: Annotated[Positive, Field(le=5)] | None = None
    """Of nonlinear-elastic: the clearance on either side in m, past which the stiffness acts."""
    hysteretic_damper: Flag | None = None
    """Whether it is a hysteretic damper (履歴ダンパー), which does not rate the storey's ductility."""
    damping_ratio: DampingRatio | None = None
    """Its fraction of critical damping, in place of that of its storey or of `[damping]`."""

    @model_validator(mode="after")
    def _possible_skeleton(self) -> Self:
        shape = ("cracking_kN", "yield_kN", "post_yield_ratio", "stiffening_ratio", "failure")
        if self.gap_m and (self.rule != "nonlinear-elastic" or any(getattr(self, key) for key in shape)):
            raise InputError(
                "'gap_m' takes rule = \"nonlinear-elastic\" and the 'stiffness_kN_m' of the contact. "
                "Remove the other keys of the skeleton, or the gap.",
                "'gap_m' は rule = \"nonlinear-elastic\" と接触後の 'stiffness_kN_m' だけで与える。"
                "骨格曲線の他のキーか、'gap_m' を削除すること。",
            )
        if self.hysteretic_damper and self.rule in ("elastic", "nonlinear-elastic"):
            raise InputError(
                f"a 'hysteretic_damper' has to yield, and the {self.rule} rule does not. Choose another, "
                "such as bilinear.",
                f"'hysteretic_damper' に {self.rule} は使えない。bilinear などとすること。",
            )
        # The falling branch needs the storey's height, so the storey checks it.
        self._in_si(None)
        return self

    def _in_si(self, failure: "hysteresis.Failure | None") -> "hysteresis.Spring":
        if self.gap_m:
            slope = OPEN_GAP * self.stiffness_kN_m
            return self._spring(slope, None, slope * self.gap_m, stiffening_ratio=1 / OPEN_GAP)
        return self._spring(self.stiffness_kN_m, self.cracking_kN, self.yield_kN, failure)

    def times(self, factor: float) -> Self:
        """With its force at every drift times `factor`."""
        forces = {key: getattr(self, key) for key in ("stiffness_kN_m", "cracking_kN", "yield_kN")}
        return self.replace(None, **{key: factor * force for key, force in forces.items() if force})

    def to_si(self, height_m: float) -> "hysteresis.Spring":
        """The spring in N and m, in a storey of this height."""
        return _remembered(
            self, self.failure.to_si(height_m) if self.failure else None, rule_named(self.rule)
        )


@lru_cache(2048)
def _remembered(
    keys: Spring, failure: "hysteresis.Failure | None", rule: "hysteresis.Rule"
) -> "hysteresis.Spring":
    """Validation has made each spring already. The `rule` is in the key, since a user may redefine theirs."""
    return keys._in_si(failure)


class Coupling(RuleKeys):
    """K_B: the moment at a floor against the drift angle of the storey above less that of the one below."""

    stiffness_kNm_rad: NonNegative
    """The initial stiffness, in kN m/rad."""
    cracking_kNm: Positive | None = None
    """The moment at cracking, in kN m."""
    yield_kNm: NonNegative | None = None
    """The moment at yield, in kN m."""

    @model_validator(mode="after")
    def _possible_skeleton(self) -> Self:
        self.to_si()
        return self

    def to_si(self) -> "hysteresis.Spring | None":
        """The spring in N m and rad; None if it has no stiffness or no strength, and so carries nothing."""
        if self.stiffness_kNm_rad == 0 or self.yield_kNm == 0:
            return None
        return self._spring(self.stiffness_kNm_rad, self.cracking_kNm, self.yield_kNm)
