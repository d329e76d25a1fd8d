"""The keys of a building file that only the static checks read."""

from typing import Annotated, Literal

from pydantic import Field

from simsys.building.members import Beam, Column, Position, Wall
from simsys.inputs.schema import Angle, Description, Flag, Fraction, NonNegative, Number, Positive

Factor = Annotated[Number, Field(ge=1, le=3)]


class StaticDirection(Description):
    """In `[static.x]` and `[static.y]`: the whole building in one direction."""

    width_m: Annotated[Number, Field(gt=0, le=1000)] | None = None
    """The frame's width in m, for slenderness; the members' extent if not given."""
    overturning_capacity_kNm: Positive | None = None
    """The overturning moment in kN·m at which the ground or the piles reach their ultimate bearing."""


class StaticSettings(Description):
    """In `[static]`: choices that the law or the checklist leaves to the engineer."""

    structure: Literal["frame", "wall-type"] = "frame"
    """The kind of structure: a wall-type one (壁式構造) has its own ranks and Ds."""
    height_m: Positive | None = None
    """The building's height in m; the sum of the storeys without the penthouse if not given."""
    floor_area_m2: Positive | None = None
    """The total floor area in m², which tells the third category from the fourth."""
    building_area_m2: Positive | None = None
    """The building area (建築面積) in m², of which a penthouse may cover 1/8; else from the members."""
    period_s: Positive | None = None
    """A computed first period in s, in place of the formula's."""
    steel_height_ratio: Fraction = 0.0
    """The share of the height that is of steel or timber, in the formula of the period."""
    co: Annotated[Number, Field(ge=0.2, le=2)] = 0.2
    """The standard shear coefficient Co of the first stage of design."""
    co_ultimate: Annotated[Number, Field(ge=1, le=5)] = 1.0
    """Co of the required lateral capacity."""
    drift_limit: Literal["1/200", "1/120"] = "1/200"
    """The limit on the drift angle under the design shears, in rad."""
    column_base: Literal["fixed", "pinned"] = "fixed"
    """How the ground holds a column's foot where no foundation beam is listed."""
    steel_factor: Annotated[Number, Field(ge=1, le=1.1)] = 1.0
    """The factor on the yield point of main bars up to SD390; JIS steel may take 1.1."""
    shear_formula: Literal["mean", "minimum"] = "mean"
    """The formula of shear strength: the mean one, with 0.068, or the minimum one, with 0.053."""
    group_d: Literal["any-brittle-member", "local-collapse"] = "any-brittle-member"
    """What makes a member group D: one brittle member, or only one whose failure is a local collapse."""
    load_shape: Literal["ai", "ds-fes-ai"] = "ai"
    """The shape of the storey shears in the pushover that gives Qu."""
    capacity_drift_angle: Annotated[Angle, Field(le=0.05)] = 0.01
    """The drift angle in rad at which Qu is read, unless a member fails first."""
    clear_hinge_factor: Factor = 1.25
    """An end whose moment times this reaches its strength may hinge, for the correction of ranks."""
    guarantee_margin: Factor = 1.0
    """The factor on the shear of the mechanism guarantee."""
    failure_slope_ratio: Positive = 0.05
    """The slope of the fall after a member's shear failure, over its first slope."""
    failure_residual_ratio: Fraction = 0.2
    """The strength that is left after that fall, over the force at failure."""
    x: StaticDirection = Field(default_factory=StaticDirection)
    """The whole building under load along x."""
    y: StaticDirection = Field(default_factory=StaticDirection)
    """The whole building under load along y."""


class Basement(Description):
    """In `[[basement]]`, from the ground downward."""

    depth_m: Annotated[NonNegative, Field(le=200)]
    """The depth below ground in m at which the weight is lumped."""
    weight_kN: Positive
    """The weight of the level, in kN."""


class StaticBuildingKeys(Description):
    """At the top of the file."""

    static: StaticSettings = Field(default_factory=StaticSettings)
    """The settings of the static checks."""
    basement: tuple[Basement, ...] = ()
    """The levels below ground."""
    column: tuple[Column, ...] = ()
    """The listed columns."""
    beam: tuple[Beam, ...] = ()
    """The listed beams; storey 0 is the foundation beam."""
    wall: tuple[Wall, ...] = ()
    """The listed RC walls of every kind."""


class StaticStoreyKeys(Description):
    """In `[[storey]]`."""

    penthouse: Flag | None = None
    """Whether it is a penthouse (塔屋), and so no storey for the routes; else told from the members."""
    young_N_mm2: Annotated[Number, Field(ge=5000, le=60_000)] | None = None
    """The concrete's Young's modulus in N/mm²; from Fc if not given."""
    centre_of_mass_x_m: Position | None = None
    """The x in m of the centre of all that the storey carries; from the axial forces if not given."""
    centre_of_mass_y_m: Position | None = None
    """The y in m of that centre."""


class StaticDirectionKeys(Description):
    """In `[storey.x]` and `[storey.y]`. Where the members give a worse value, the checks take that one."""

    wall_area_mm2: NonNegative | None = None
    """Aw: the section of the bearing walls along the load, in mm²."""
    column_area_mm2: NonNegative | None = None
    """The section of the columns, in mm²."""
    other_wall_area_mm2: NonNegative | None = None
    """The section of the RC walls that are not bearing walls, in mm²."""
    elastic_stiffness_kN_m: Positive | None = None
    """The storey's shear over its drift in kN/m, for the drift and Rs."""
    eccentricity_ratio: NonNegative | None = None
    """The eccentricity ratio Re (偏心率)."""
    frame_group: Literal["FA", "FB", "FC", "FD"] | None = None
    """The group of the columns and beams."""
    wall_group: Literal["WA", "WB", "WC", "WD"] | None = None
    """The group of the bearing walls."""
    wall_share: Fraction | None = None
    """βu: the walls' share of the storey's capacity."""
    capacity_kN: Positive | None = None
    """The lateral capacity Qu in kN, from another program."""
