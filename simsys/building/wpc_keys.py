"""The `[wpc]` part of a building file: a precast wall (壁式プレキャスト) building, for its seismic index.

A wall runs from its start, at the lower coordinate, to its end. Positive load pushes toward the end.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from simsys.building.members import SteelStrength, Storeys
from simsys.errors import InputError
from simsys.inputs.schema import Count, Description, Fraction, Name, NonNegative, Positive

MAX_WALLS = 5000
# Lower bounds that no real wall misses, and that a value in m or cm2 cannot meet.
Length = Annotated[Positive, Field(ge=50, le=100_000)]
Thickness = Annotated[Positive, Field(ge=50, le=1000)]
BarArea = Annotated[NonNegative, Field(le=1e6)]
Axial = Annotated[NonNegative, Field(le=20_000)]
WebRatio = Annotated[NonNegative, Field(le=0.03)]
ShapeIndex = Annotated[Positive, Field(le=1.2)]
AgeIndex = Annotated[Positive, Field(le=1)]
Factor = Annotated[Positive, Field(le=2)]


class _Loaded(Description):
    """Long-term axial force, compression positive: as it is, or for each floor that the storey carries."""

    axial_kN: Axial | None = None
    """The long-term axial force N0, compression positive, in kN."""
    axial_per_floor_kN: Axial | None = None
    """In place of `axial_kN`: its share from each floor that is carried, in kN."""

    @model_validator(mode="after")
    def _one_axial_force(self) -> Self:
        if self.axial_kN is not None and self.axial_per_floor_kN is not None:
            raise InputError(
                "give 'axial_kN' or 'axial_per_floor_kN', not both.",
                "'axial_kN' と 'axial_per_floor_kN' はどちらか一方だけを指定すること。",
            )
        return self

    def axial_under(self, floors: int) -> float | None:
        """In kN, in a storey that carries this many floors."""
        return self.axial_kN if self.axial_per_floor_kN is None else self.axial_per_floor_kN * floors


class Flange(_Loaded):
    """直交壁: a wall joined at right angles. Sides that differ are listed as two flanges."""

    position_mm: NonNegative
    """From the wall's start to the flange's centre line, in mm."""
    thickness_mm: Thickness
    """The thickness t, in mm."""
    length_mm: Length
    """The clear length on each side, in mm."""
    sides: Annotated[Count, Field(le=2)] = 1
    """Whether the flange stands on one side of the wall, or on both."""
    to_next_wall_mm: Length | None = None
    """The clear distance to a neighbouring bearing wall, which then takes half the flange's load, in mm."""


class WpcWall(_Loaded):
    """A bearing wall. The first level needs its size alone, the second its load and bars too."""

    name: Annotated[Name, Field(coerce_numbers_to_str=True)]
    """The wall's mark, the same on all its storeys."""
    storey: Storeys
    """Its storeys: 2, [1, 2] or "1-5"."""
    direction: Literal["x", "y"]
    """The direction of its length."""
    count: Annotated[Count, Field(le=1000)] = 1
    """The number of like walls."""
    length_mm: Length
    """The length l, in mm. A wall under 450 mm is not counted."""
    thickness_mm: Thickness
    """The thickness t, in mm."""
    height_mm: Length | None = None
    """The height h in the opening factor, in mm. By default the storey's."""
    opening_length_mm: Length | None = None
    """The length of a small opening, in mm."""
    opening_height_mm: Length | None = None
    """The height of that opening, in mm."""
    flange: tuple[Flange, ...] = Field(default=(), max_length=50)
    """The walls joined to it at right angles (直交壁)."""
    start_beam_mm: Length | None = None
    """The clear span of the wall beam (壁梁) at the wall's start, in mm."""
    end_beam_mm: Length | None = None
    """The clear span of the wall beam at the wall's end, in mm."""
    spandrel_ratio: Fraction = 0.0
    """The share of the wall beams that have a spandrel, nSB/nWB."""
    tension_bars_mm2: BarArea | None = None
    """The area at of the tension bars, within 0.2 l or 200 mm of the edge, in mm²."""
    end_tension_bars_mm2: BarArea | None = None
    """That area at the wall's end, if it differs from the start's, in mm²."""
    vertical_bars_mm2: BarArea | None = None
    """The area aw of the other vertical bars, in mm²."""
    joint_bars_mm2: BarArea | None = None
    """The area ah of the bars across the horizontal joint, in mm²."""
    inclined_bars_mm2: BarArea = 0.0
    """The area of further, leaning joint bars, in mm². Times the cosine of their angle, it adds to
    aw and ah."""
    inclination_deg: Annotated[NonNegative, Field(lt=90)] | None = None
    """The angle of those bars from the vertical, in degrees."""
    horizontal_web_ratio: WebRatio | None = None
    """The ratio of the panel's horizontal bars, without its edge bars, as a fraction."""
    vertical_web_ratio: WebRatio | None = None
    """The same ratio of its vertical bars."""
    steel_N_mm2: SteelStrength | None = None
    """The yield strength of the tension and joint bars, in N/mm²."""
    vertical_steel_N_mm2: SteelStrength | None = None
    """That of the vertical bars if it differs, in N/mm²."""
    web_steel_N_mm2: SteelStrength | None = None
    """That of the shear reinforcement if it differs, in N/mm²."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.opening_length_mm is None) != (self.opening_height_mm is None):
            raise InputError(
                "an opening needs both 'opening_length_mm' and 'opening_height_mm'.",
                "開口には 'opening_length_mm' と 'opening_height_mm' の両方が必要である。",
            )
        if self.inclined_bars_mm2 and self.inclination_deg is None:
            raise InputError(
                "'inclined_bars_mm2' needs 'inclination_deg', the bars' angle from the vertical.",
                "'inclined_bars_mm2' には、鉛直からの角度 'inclination_deg' が必要である。",
            )
        for number, flange in enumerate(self.flange, 1):
            if flange.position_mm > self.length_mm:
                raise InputError(
                    f"flange {number} stands at {flange.position_mm:g} mm, beyond the wall's length of "
                    f"{self.length_mm:g} mm. Measure 'position_mm' from the wall's start.",
                    f"直交壁 {number} （{flange.position_mm:g} mm）は壁長 {self.length_mm:g} mm を超える。"
                    "'position_mm' は壁の始端から測ること。",
                )
        return self


class IndexOverride(Description):
    """Another SD or T for some levels, storeys or directions; for all of those that it does not name."""

    level: Annotated[Count, Field(le=2)] | None = None
    """The level of diagnosis, 1 or 2. By default both."""
    storey: Storeys | None = None
    """The storeys. By default all."""
    direction: Literal["x", "y"] | None = None
    """The direction. By default both."""
    shape_index: ShapeIndex | None = None
    """The shape index SD (形状指標)."""
    age_index: AgeIndex | None = None
    """The age index T (経年指標)."""


class Wpc(Description):
    """The indices are the engineer's own findings: simsys does not derive them."""

    shape_index: ShapeIndex
    """The shape index SD (形状指標)."""
    age_index: AgeIndex
    """The age index T (経年指標)."""
    ground_index: Factor = 1.0
    """The ground index G (地盤指標)."""
    use_index: Factor = 1.0
    """The use index U (用途指標)."""
    ai: Literal["storey-count", "notice"] = "storey-count"
    """Ai is (n + i)/(n + 1) with "storey-count", and that of Notice 1793 with "notice"."""
    shear_span: Literal["inflection", "mechanism"] = "inflection"
    """M/Q in Qsu is y0 H with "inflection", and Mu/Qmu with "mechanism"."""
    design_zone_factor: Factor | None = None
    """The zone factor Z0 of the original design. By default the site's Z."""
    design_coefficient: Annotated[Positive, Field(le=0.5)] = 0.2
    """The seismic coefficient k0 of the original design."""
    override: tuple[IndexOverride, ...] = ()
    """Other shape or age indices for some levels, storeys or directions."""
    wall: tuple[WpcWall, ...] = Field(min_length=1, max_length=MAX_WALLS)
    """The bearing walls."""

    def indices(self, level: int, storey: int, direction: str) -> tuple[float, float]:
        """SD and T at one place. A later override wins over an earlier one."""
        shape, age = self.shape_index, self.age_index
        for each in self.override:
            here = each.storey is None or storey in each.storey
            if here and each.level in (None, level) and each.direction in (None, direction):
                shape, age = each.shape_index or shape, each.age_index or age
        return shape, age

    def check_storeys(self, count: int) -> None:
        """Refuse entries on storeys that the building lacks, and a wall that is listed twice."""
        for key in ("wall", "override"):
            for number, entry in enumerate(getattr(self, key), 1):
                if absent := [storey for storey in entry.storey or () if not 1 <= storey <= count]:
                    raise InputError(
                        f"wpc, {key} {number}: there is no storey {absent[0]}. They run from 1 to {count}.",
                        f"wpc, {key} {number}：{absent[0]} 層はない。1 から {count} までを指定すること。",
                    )
        seen = set()
        for number, wall in enumerate(self.wall, 1):
            for storey in wall.storey:
                if (wall.name, wall.direction, storey) in seen:
                    raise InputError(
                        f"wpc, wall {number}: '{wall.name}' is already listed for storey {storey} in "
                        f"{wall.direction}. Use 'count' for like walls, and other names for other walls.",
                        f"wpc, wall {number}：'{wall.name}' は {wall.direction} 方向 {storey} 層に"
                        "入力済みである。同じ壁は 'count' で数え、別の壁には別の符号を付けること。",
                    )
                seen.add((wall.name, wall.direction, storey))
