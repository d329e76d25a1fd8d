"""The keys of a building file that only the static checks read."""

from typing import Annotated, Literal

from pydantic import Field

from simsys.building.members import Beam, Column, Position, Wall
from simsys.inputs.schema import Angle, Description, Flag, Fraction, NonNegative, Number, Positive

Factor = Annotated[Number, Field(ge=1, le=3)]


class StaticDirection(Description):
    """In `[static.x]` and `[static.y]`: the whole building in one direction."""

    width_m: Annotated[Number, Field(gt=0, le=1000)] | None = None  # of the frame, for slenderness
    overturning_capacity_kNm: Positive | None = None  # at which the ground or piles reach their limit


class StaticSettings(Description):
    """In `[static]`: choices that the law or the checklist leaves to the engineer."""

    structure: Literal["frame", "wall-type"] = "frame"  # 壁式構造 has its own ranks and Ds
    height_m: Positive | None = None  # the storeys' sum if not given
    floor_area_m2: Positive | None = None  # total; tells the third category from the fourth
    period_s: Positive | None = None  # computed, in place of the formula's
    steel_height_ratio: Fraction = 0.0  # the share of the height in steel or timber
    co: Annotated[Number, Field(ge=0.2, le=2)] = 0.2
    co_ultimate: Annotated[Number, Field(ge=1, le=5)] = 1.0
    drift_limit: Literal["1/200", "1/120"] = "1/200"
    column_base: Literal["fixed", "pinned"] = "fixed"  # where no foundation beam is listed
    steel_factor: Annotated[Number, Field(ge=1, le=1.1)] = 1.0  # on main bars; JIS steel may take 1.1
    shear_formula: Literal["mean", "minimum"] = "mean"
    group_d: Literal["any-brittle-member", "local-collapse"] = "any-brittle-member"
    load_shape: Literal["ai", "ds-fes-ai"] = "ai"
    capacity_drift_angle: Annotated[Angle, Field(le=0.05)] = 0.01
    clear_hinge_factor: Factor = 1.25  # a moment this far below the strength is clearly no hinge
    guarantee_margin: Factor = 1.0  # on the mechanism-guarantee shear
    # The falling branch of the springs built from members that fail in shear.
    failure_slope_ratio: Positive = 0.05
    failure_residual_ratio: Fraction = 0.2
    x: StaticDirection = Field(default_factory=StaticDirection)
    y: StaticDirection = Field(default_factory=StaticDirection)


class Basement(Description):
    """In `[[basement]]`, from the ground downward."""

    depth_m: Annotated[NonNegative, Field(le=200)]  # below ground, where the weight is lumped
    weight_kN: Positive


class StaticBuildingKeys(Description):
    """At the top of the file."""

    static: StaticSettings = Field(default_factory=StaticSettings)
    basement: tuple[Basement, ...] = ()
    column: tuple[Column, ...] = ()
    beam: tuple[Beam, ...] = ()
    wall: tuple[Wall, ...] = ()


class StaticStoreyKeys(Description):
    """In `[[storey]]`."""

    penthouse: Flag = False
    """Whether this is a penthouse (塔屋): a mass, but no storey for the height, Rs or the routes."""
    young_N_mm2: Annotated[Number, Field(ge=5000, le=60_000)] | None = None  # from Fc if not given
    # Of all that the storey carries; from the members' axial forces if not given.
    centre_of_mass_x_m: Position | None = None
    centre_of_mass_y_m: Position | None = None


class StaticDirectionKeys(Description):
    """In `[storey.x]` and `[storey.y]`. A value given here stands in for the computed one."""

    wall_area_mm2: NonNegative | None = None
    column_area_mm2: NonNegative | None = None
    other_wall_area_mm2: NonNegative | None = None  # RC walls that are not bearing walls
    elastic_stiffness_kN_m: Positive | None = None
    eccentricity_ratio: NonNegative | None = None
    frame_group: Literal["FA", "FB", "FC", "FD"] | None = None
    wall_group: Literal["WA", "WB", "WC", "WD"] | None = None
    wall_share: Fraction | None = None  # beta_u
    capacity_kN: Positive | None = None  # Qu from another program
