"""Columns, beams and walls as the building file lists them.

`storey`, `x_m` and `y_m` may each hold several values, so that one entry places a section at every
crossing of those grid lines on each of those storeys. Members connect where their positions meet.
"""

import re
import unicodedata
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from simsys.building.bars import CountedBars, SpacedBars, read_bars
from simsys.errors import InputError
from simsys.inputs.schema import Description, Flag, NonNegative, Number, Positive


def listed_numbers(value: Any) -> Any:
    """One number, a list, or a spreadsheet cell such as `0 6 12`."""
    if isinstance(value, str):
        words = re.split(r"[\s;、]+|,\s+", unicodedata.normalize("NFKC", value).strip())
        try:
            return [float(word) for word in words]
        except ValueError:
            raise InputError(f"'{value}' is not a list of numbers. Part them with spaces: '0 6 12'") from None
    return value if isinstance(value, list | tuple) else [value]


def _storeys(value: Any) -> Any:
    """Also ranges and floor labels: `1-3`, `2F`."""
    if isinstance(value, str):
        value = re.sub(r"(?<=\d)(F|f|階)", "", unicodedata.normalize("NFKC", value)).replace(",", " ")
        value = re.sub(
            r"\b(\d{1,3})\s*[-~〜]\s*(\d{1,3})\b",
            lambda match: " ".join(map(str, range(int(match[1]), int(match[2]) + 1))) or match[0],
            value,
        )
    return [
        int(item) if isinstance(item, float) and item.is_integer() else item for item in listed_numbers(value)
    ]


def _ascending(values: tuple[Any, ...]) -> tuple[Any, ...]:
    if len(set(values)) < len(values):
        raise ValueError("a value stands twice. List each once")
    return tuple(sorted(values))


def _between(low: float, high: float, what: str) -> AfterValidator:
    """Bounds wide enough for any real building, which a value in the wrong unit cannot meet."""

    def check(value: float) -> float:
        if not low <= value <= high:
            raise ValueError(f"{value:g} is not {what} ({low:g} to {high:g}). Check the unit")
        return value

    return AfterValidator(check)


Position = Annotated[Number, _between(-1000, 1000, "a position in m")]
Positions = Annotated[
    tuple[Position, ...], Field(min_length=1), BeforeValidator(listed_numbers), AfterValidator(_ascending)
]
Storeys = Annotated[
    tuple[Annotated[int, Field(ge=0, strict=True)], ...],
    Field(min_length=1),
    BeforeValidator(_storeys),
    AfterValidator(_ascending),
]
Size = Annotated[Number, _between(50, 10_000, "a size in mm")]
Length = Annotated[Number, _between(0.1, 200, "a length in m")]
SteelStrength = Annotated[Number, _between(150, 1500, "a steel strength in N/mm2")]
BarCentre = Annotated[Number, _between(15, 500, "a distance in mm")]


class Member(Description):
    name: Annotated[str, Field(min_length=1, max_length=200, coerce_numbers_to_str=True)]
    storey: Storeys
    x_m: Positions
    y_m: Positions
    steel_N_mm2: SteelStrength | None = None  # specified yield point of the main bars
    upper_bound_factor: Annotated[Number, Field(ge=1, le=2)] | None = None  # known for SD295 to SD390
    shear_failure_accepted: Flag = False  # the design counts on no ductility from this member
    local_collapse: Flag | None = None  # whether its failure brings down what it carries


class Column(Member):
    """Keys ending in x describe the column under load along x."""

    size_x_mm: Size
    size_y_mm: Size
    axial_kN: Number | None = None  # long-term, compression positive
    bars_x: CountedBars | None = None  # on one face: the tension bars
    bars_y: CountedBars | None = None
    all_bars: CountedBars | None = None
    bar_centre_mm: BarCentre | None = None  # from the face to the centre of the tension bars
    hoops_x: SpacedBars | None = None
    hoops_y: SpacedBars | None = None
    hoop_steel_N_mm2: SteelStrength | None = None
    joint_hoops: SpacedBars | None = None  # in the joint at its top
    clear_height_x_m: Length | None = None  # where spandrel or hanging walls shorten it
    clear_height_y_m: Length | None = None

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        if self.bar_centre_mm and 2 * self.bar_centre_mm >= min(self.size_x_mm, self.size_y_mm):
            raise ValueError("bar_centre_mm reaches the middle of the section. Measure it from the near face")
        for face in filter(None, (self.bars_x, self.bars_y)):
            if self.all_bars and 2 * read_bars(face).area_mm2 > read_bars(self.all_bars).area_mm2 + 1e-6:
                raise ValueError(
                    f"two faces of {face} are more than all_bars, {self.all_bars}. "
                    "Give bars_x and bars_y for one face and all_bars for the whole section"
                )
        return self


class LineMember(Member):
    """Runs along `direction`: those positions are its ends, the others are the lines it lies on."""

    direction: Literal["x", "y"]

    @property
    def along_m(self) -> tuple[float, ...]:
        return self.x_m if self.direction == "x" else self.y_m

    @property
    def lines_m(self) -> tuple[float, ...]:
        return self.y_m if self.direction == "x" else self.x_m


class Beam(LineMember):
    """At the floor above its storey; storey 0 is the foundation beam. One beam per pair of supports."""

    width_mm: Size
    depth_mm: Size
    stiffness_factor: Positive = 1.0  # on the rectangle's second moment of area, for the slab
    top_bars: CountedBars | None = None
    bottom_bars: CountedBars | None = None
    slab_bars: CountedBars | None = None  # within 1 m of each side
    slab_steel_N_mm2: SteelStrength | None = None
    bar_centre_mm: BarCentre | None = None
    hoops: SpacedBars | None = None
    hoop_steel_N_mm2: SteelStrength | None = None
    gravity_shear_kN: NonNegative | None = None  # Q0: long-term, as if simply supported
    long_term_shear_kN: NonNegative | None = None  # QL: in the frame; Q0 if not given
    anchorage_mm: Size | None = None  # horizontal projection of the bars bent into an outer column

    @model_validator(mode="after")
    def _spans(self) -> Self:
        if len(self.along_m) < 2:
            raise ValueError(f"{self.direction}_m must list the beam's supports, at least two: [0, 6]")
        if self.bar_centre_mm and 2 * self.bar_centre_mm >= self.depth_mm:
            raise ValueError("bar_centre_mm reaches the middle of the section. Measure it from the near face")
        return self


class Wall(LineMember):
    """From column centre to column centre, or from tip to tip where it has no column."""

    kind: Literal["bearing", "wing", "non-bearing"] = "bearing"
    thickness_mm: Size
    axial_kN: Number | None = None  # long-term, beyond what its columns carry
    horizontal_bars: SpacedBars | None = None
    vertical_bars: SpacedBars | None = None
    end_bars: CountedBars | None = None  # at each end of a wall without columns
    opening_width_m: Length | None = None
    opening_height_m: Length | None = None
    shear_span_m: Length | None = None  # M/Q at its foot; from the Ai shears if not given
    beta: Annotated[Number, Field(gt=0, le=1)] | None = None  # secant shear stiffness ratio at ultimate

    @model_validator(mode="after")
    def _one_panel(self) -> Self:
        if len(self.along_m) != 2:
            raise ValueError(f"{self.direction}_m must give the wall's two ends: [0, 6]")
        if (self.opening_width_m is None) != (self.opening_height_m is None):
            raise ValueError("an opening needs both opening_width_m and opening_height_m")
        return self
