"""The sway-rocking base (スウェイ・ロッキング) under a lumped building model."""

from typing import Self

from pydantic import model_validator

from simsys.errors import InputError
from simsys.inputs.schema import Description, NonNegative, Positive


class BaseDirection(Description):
    """Linear soil springs and dashpots for motion in one direction. Without its spring a motion is fixed."""

    sway_stiffness_kN_m: Positive | None = None
    """The soil's stiffness against sway, in kN/m."""
    sway_damper_kNs_m: NonNegative = 0.0
    """The dashpot beside the sway spring, in kN s/m."""
    rocking_stiffness_kNm_rad: Positive | None = None
    """The soil's stiffness against rocking, in kN m/rad."""
    rocking_damper_kNms_rad: NonNegative = 0.0
    """The dashpot beside the rocking spring, in kN m s/rad."""
    rotary_inertia_t_m2: NonNegative = 0.0
    """Of all that turns with the base, each part about its own centre, in t m²."""

    @model_validator(mode="after")
    def _springs_present(self) -> Self:
        if self.sway_stiffness_kN_m is None and self.rocking_stiffness_kNm_rad is None:
            raise InputError(
                "give 'sway_stiffness_kN_m', 'rocking_stiffness_kNm_rad' or both, "
                "or remove this table for a fixed base.",
                "'sway_stiffness_kN_m' と 'rocking_stiffness_kNm_rad' の少なくとも一方を与えること。"
                "基礎固定ならこの表を削除すること。",
            )
        for key, spring in (
            ("sway_damper_kNs_m", "sway_stiffness_kN_m"),
            ("rocking_damper_kNms_rad", "rocking_stiffness_kNm_rad"),
            ("rotary_inertia_t_m2", "rocking_stiffness_kNm_rad"),
        ):
            if getattr(self, key) and getattr(self, spring) is None:
                raise InputError(
                    f"'{key}' does nothing without '{spring}'. Add that, or remove this.",
                    f"'{key}' は '{spring}' がなければ働かない。それを加えるか、これを削除すること。",
                )
        return self


class Base(Description):
    """The foundation, lumped at the foot of storey 1."""

    weight_kN: Positive | None = None
    """The foundation's weight, which sway needs, in kN."""
    x: BaseDirection | None = None
    """The soil springs for motion in x."""
    y: BaseDirection | None = None
    """The soil springs for motion in y."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.x is None and self.y is None:
            raise InputError(
                "give the soil springs in [base.x] or [base.y], or remove [base] to fix it.",
                "地盤ばねを [base.x] か [base.y] に与えること。基礎固定なら [base] を削除すること。",
            )
        if self.weight_kN is None and any(side and side.sway_stiffness_kN_m for side in (self.x, self.y)):
            raise InputError(
                "'weight_kN' is missing. A base that sways needs the foundation's weight.",
                "'weight_kN' がない。スウェイする基礎には基礎の重量が必要である。",
            )
        return self
