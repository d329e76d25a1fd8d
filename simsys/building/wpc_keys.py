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
    axial_per_floor_kN: Axial | None = None

    @model_validator(mode="after")
    def _one_axial_force(self) -> Self:
        if self.axial_kN is not None and self.axial_per_floor_kN is not None:
            raise InputError("give 'axial_kN' or 'axial_per_floor_kN', not both.")
        return self

    def axial_under(self, floors: int) -> float | None:
        """In kN, in a storey that carries this many floors."""
        return self.axial_kN if self.axial_per_floor_kN is None else self.axial_per_floor_kN * floors


class Flange(_Loaded):
    """直交壁: a wall joined at right angles. Sides that differ are listed as two flanges."""

    position_mm: NonNegative  # of its centre line, from the wall's start
    thickness_mm: Thickness
    length_mm: Length  # clear, on each side
    sides: Annotated[Count, Field(le=2)] = 1
    to_next_wall_mm: Length | None = None  # clear, to a neighbouring bearing wall, which takes half its load


class WpcWall(_Loaded):
    """A bearing wall. The first level needs its size alone, the second its load and bars too."""

    name: Annotated[Name, Field(coerce_numbers_to_str=True)]
    storey: Storeys
    direction: Literal["x", "y"]
    count: Annotated[Count, Field(le=1000)] = 1
    length_mm: Length
    thickness_mm: Thickness
    height_mm: Length | None = None  # h of the opening factor; the storey's height if not given
    opening_length_mm: Length | None = None
    opening_height_mm: Length | None = None
    flange: tuple[Flange, ...] = Field(default=(), max_length=50)
    start_beam_mm: Length | None = None  # clear span of the wall beam (壁梁) at the start
    end_beam_mm: Length | None = None
    spandrel_ratio: Fraction = 0.0  # nSB / nWB
    tension_bars_mm2: BarArea | None = None  # at, at the start, and at the end unless that differs
    end_tension_bars_mm2: BarArea | None = None
    vertical_bars_mm2: BarArea | None = None  # aw
    joint_bars_mm2: BarArea | None = None  # ah
    inclined_bars_mm2: BarArea = 0.0  # further joint bars, which add their area x cos(angle) to aw and ah
    inclination_deg: Annotated[NonNegative, Field(lt=90)] | None = None  # from the vertical
    horizontal_web_ratio: WebRatio | None = None
    vertical_web_ratio: WebRatio | None = None
    steel_N_mm2: SteelStrength | None = None  # of the tension and joint bars
    vertical_steel_N_mm2: SteelStrength | None = None  # if the vertical bars differ
    web_steel_N_mm2: SteelStrength | None = None  # if the shear reinforcement differs

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.opening_length_mm is None) != (self.opening_height_mm is None):
            raise InputError("an opening needs both 'opening_length_mm' and 'opening_height_mm'.")
        if self.inclined_bars_mm2 and self.inclination_deg is None:
            raise InputError(
                "'inclined_bars_mm2' needs 'inclination_deg', the bars' angle from the vertical."
            )
        for number, flange in enumerate(self.flange, 1):
            if flange.position_mm > self.length_mm:
                raise InputError(
                    f"flange {number} stands at {flange.position_mm:g} mm, beyond the wall's length of "
                    f"{self.length_mm:g} mm. Measure 'position_mm' from the wall's start."
                )
        return self


class IndexOverride(Description):
    """Another SD or T for some levels, storeys or directions; for all of those that it does not name."""

    level: Annotated[Count, Field(le=2)] | None = None
    storey: Storeys | None = None
    direction: Literal["x", "y"] | None = None
    shape_index: ShapeIndex | None = None
    age_index: AgeIndex | None = None


class Wpc(Description):
    """The indices are the engineer's own findings: simsys does not derive them."""

    shape_index: ShapeIndex  # SD
    age_index: AgeIndex  # T
    ground_index: Factor = 1.0  # G
    use_index: Factor = 1.0  # U
    ai: Literal["storey-count", "notice"] = "storey-count"  # (n + i)/(n + 1), or 告示1793
    shear_span: Literal["inflection", "mechanism"] = "inflection"  # M/Q is y0 H, or Mu/Qmu
    design_zone_factor: Factor | None = None  # Z0 of the original design; the site's Z if not given
    design_coefficient: Annotated[Positive, Field(le=0.5)] = 0.2  # k0 of the original design
    override: tuple[IndexOverride, ...] = ()
    wall: tuple[WpcWall, ...] = Field(min_length=1, max_length=MAX_WALLS)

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
                        f"wpc, {key} {number}: there is no storey {absent[0]}. They run from 1 to {count}."
                    )
        seen = set()
        for number, wall in enumerate(self.wall, 1):
            for storey in wall.storey:
                if (wall.name, wall.direction, storey) in seen:
                    raise InputError(
                        f"wpc, wall {number}: '{wall.name}' is already listed for storey {storey} in "
                        f"{wall.direction}. Use 'count' for like walls, and other names for other walls."
                    )
                seen.add((wall.name, wall.direction, storey))
