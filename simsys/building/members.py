"""Columns, beams and walls as the building file lists them.

`storey`, `x_m` and `y_m` may each hold several values, so that one entry places a section at every
crossing of those grid lines on each of those storeys. Members connect where their positions meet.
"""

import re
import unicodedata
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from simsys.building.bars import CountedBars, SpacedBars, read_bars, steel_strength
from simsys.errors import InputError
from simsys.inputs.schema import Description, Flag, NonNegative, Number, Positive
from simsys.language import Text

_OPENING = re.compile(r"(\d+(?:\.\d+)?)[x×*](\d+(?:\.\d+)?)")
_PAST_THE_MIDDLE = Text(
    "bar_centre_mm reaches the middle of the section. Measure it from the near face",
    "bar_centre_mm が断面の中央に達する。近い方の縁から測ること",
)


def listed_numbers(value: Any) -> Any:
    """One number, a list, or a spreadsheet cell such as `0 6 12`."""
    if isinstance(value, str):
        words = re.split(r"[\s;、]+|,\s+", unicodedata.normalize("NFKC", value).strip())
        try:
            return [float(word) for word in words]
        except ValueError:
            raise InputError(
                f"'{value}' is not a list of numbers. Part them with spaces: '0 6 12'",
                f"'{value}' は数値の並びではない。'0 6 12' のように空白で区切ること",
            ) from None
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
        raise InputError("a value stands twice. List each once", "同じ値が重複している。一度ずつ書くこと")
    return tuple(sorted(values))


def _between(low: float, high: float, en: str, ja: str) -> AfterValidator:
    """Bounds wide enough for any real building, which a value in the wrong unit cannot meet."""

    def check(value: float) -> float:
        if not low <= value <= high:
            raise InputError(
                f"{value:g} is not {en} ({low:g} to {high:g}). Check the unit",
                f"{value:g} は{ja}の範囲（{low:g}～{high:g}）にない。単位を確認すること",
            )
        return value

    return AfterValidator(check)


def _opening_sizes(text: str) -> list[tuple[float, float]]:
    plain = re.sub(r"\s*([x×*])\s*", r"\1", unicodedata.normalize("NFKC", text).lower().strip())
    matches = [_OPENING.fullmatch(word) for word in re.split(r"[\s;、,+]+", plain)]
    sizes = [(float(match[1]), float(match[2])) for match in filter(None, matches)]
    if None in matches or not all(0.1 <= side <= 200 for size in sizes for side in size):
        raise InputError(
            f"'{text}' is not a list of openings. Write each as width x height in m: '1.8x1.2 0.9x2.0'",
            f"'{text}' は開口の並びではない。'1.8x1.2 0.9x2.0' のように幅 x 高さを m で書くこと",
        )
    return sizes


def _openings(text: str) -> str:
    _opening_sizes(text)
    return text


Position = Annotated[Number, _between(-1000, 1000, "a position in m", "位置 (m) ")]
Positions = Annotated[
    tuple[Position, ...], Field(min_length=1), BeforeValidator(listed_numbers), AfterValidator(_ascending)
]
Storeys = Annotated[
    tuple[Annotated[int, Field(ge=0, strict=True)], ...],
    Field(min_length=1),
    BeforeValidator(_storeys),
    AfterValidator(_ascending),
]
Size = Annotated[Number, _between(50, 10_000, "a size in mm", "寸法 (mm) ")]
Length = Annotated[Number, _between(0.1, 200, "a length in m", "長さ (m) ")]
WallHeight = Annotated[Number, _between(0, 20, "a height in m", "高さ (m) ")]
SteelStrength = Annotated[
    Number,
    _between(150, 1500, "a steel strength in N/mm2", "鉄筋の強度 (N/mm²) "),
    BeforeValidator(steel_strength),
]
ConcreteStrength = Annotated[
    Number, _between(9, 160, "a concrete strength in N/mm2", "コンクリート強度 (N/mm²) ")
]
BarCentre = Annotated[Number, _between(15, 500, "a distance in mm", "距離 (mm) ")]


class Member(Description):
    """What columns, beams and walls share."""

    name: Annotated[str, Field(min_length=1, max_length=200, coerce_numbers_to_str=True)]
    """Its mark on the drawings, such as C1."""
    storey: Storeys
    """The storeys that have it, counted from 1 at the ground."""
    x_m: Positions
    """Its positions along x, in m."""
    y_m: Positions
    """Its positions along y, in m."""
    concrete_N_mm2: ConcreteStrength | None = None
    """Its concrete's design strength Fc in N/mm², where that is not the storey's."""
    steel_N_mm2: SteelStrength | None = None
    """The specified yield point of its main bars in N/mm², or a grade such as SD345."""
    upper_bound_factor: Annotated[Number, Field(ge=1, le=2)] | None = None
    """The upper-bound strength over the specified one, for steel other than SD295, SD345 and SD390."""
    shear_failure_accepted: Flag = False
    """Whether the design counts on no ductility from it, so that a lack of shear margin is only a warning."""
    local_collapse: Flag | None = None
    """Whether its failure brings down what it carries."""


class Column(Member):
    """In `[[column]]`. Keys ending in x describe the column under load along x."""

    size_x_mm: Size
    """The side of its section along x, in mm."""
    size_y_mm: Size
    """The side of its section along y, in mm."""
    axial_kN: Number | None = None
    """The long-term axial force in kN, positive in compression."""
    bars_x: CountedBars | None = None
    """The bars of the one face that is in tension under load along x, such as 5-D25."""
    bars_y: CountedBars | None = None
    """The bars of the one face that is in tension under load along y."""
    all_bars: CountedBars | None = None
    """All the main bars of the section, such as 16-D25."""
    bar_centre_mm: BarCentre | None = None
    """The distance from the face to the centre of the tension bars, in mm."""
    hoops_x: SpacedBars | None = None
    """The hoops' legs along x, with their spacing at the column's ends in mm, such as 2-D13@100."""
    hoops_y: SpacedBars | None = None
    """The hoops' legs along y, with their spacing."""
    hoop_steel_N_mm2: SteelStrength | None = None
    """The specified yield point of the hoops in N/mm², or their grade."""
    joint_hoops: SpacedBars | None = None
    """The hoops in the joint at its head."""
    clear_height_x_m: Length | None = None
    """Its free height in m under load along x, between spandrel or hanging walls that are not listed."""
    clear_height_y_m: Length | None = None
    """Its free height in m under load along y."""
    pinned: Literal["foot", "head", "both"] | None = None
    """The ends that carry no moment."""
    long_term_moment_x_kNm: NonNegative | None = None
    """The larger long-term end moment in kN·m in the frame along x, for allowable bending."""
    long_term_moment_y_kNm: NonNegative | None = None
    """The larger long-term end moment in kN·m in the frame along y."""

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        if self.bar_centre_mm and 2 * self.bar_centre_mm >= min(self.size_x_mm, self.size_y_mm):
            raise InputError(_PAST_THE_MIDDLE)
        for face in filter(None, (self.bars_x, self.bars_y)):
            if self.all_bars and 2 * read_bars(face).area_mm2 > read_bars(self.all_bars).area_mm2 + 1e-6:
                raise InputError(
                    f"two faces of {face} are more than all_bars, {self.all_bars}. "
                    "Give bars_x and bars_y for one face and all_bars for the whole section",
                    f"{face} の 2 辺分が all_bars の {self.all_bars} を超える。"
                    "bars_x と bars_y には 1 辺、all_bars には全断面の主筋を指定すること",
                )
        return self


class LineMember(Member):
    """Runs along `direction`: those positions are its supports, the others are the lines it lies on."""

    direction: Literal["x", "y"]
    """The axis that it runs along."""

    @property
    def along_m(self) -> tuple[float, ...]:
        return self.x_m if self.direction == "x" else self.y_m

    @property
    def lines_m(self) -> tuple[float, ...]:
        return self.y_m if self.direction == "x" else self.x_m


class Beam(LineMember):
    """In `[[beam]]`: at the floor above its storey, and one for each pair of supports."""

    width_mm: Size
    """The width of its section, in mm."""
    depth_mm: Size
    """The depth of its section from the floor level down, in mm."""
    stiffness_factor: Positive = 1.0
    """The factor on the rectangle's second moment of area, for the slab."""
    top_bars: CountedBars | None = None
    """The top bars at its ends, such as 4-D25."""
    bottom_bars: CountedBars | None = None
    """The bottom bars at its ends."""
    slab_bars: CountedBars | None = None
    """The slab's bars within 1 m of each side."""
    slab_steel_N_mm2: SteelStrength | None = None
    """The specified yield point of the slab's bars in N/mm², or their grade."""
    bar_centre_mm: BarCentre | None = None
    """The distance from the face to the centre of the tension bars, in mm."""
    hoops: SpacedBars | None = None
    """The stirrups' legs, with their spacing in mm, such as 2-D13@150."""
    hoop_steel_N_mm2: SteelStrength | None = None
    """The specified yield point of the stirrups in N/mm², or their grade."""
    gravity_shear_kN: NonNegative | None = None
    """Q0: the long-term shear in kN, as if the beam were simply supported."""
    long_term_shear_kN: NonNegative | None = None
    """QL: the long-term shear in kN in the frame, at the end that has more; Q0 if not given or smaller."""
    long_term_moment_kNm: NonNegative | None = None
    """The larger long-term hogging moment at its ends in kN·m, for allowable bending."""
    anchorage_mm: Size | None = None
    """The horizontal projection of the bars that are bent into an outer column, in mm."""

    @model_validator(mode="after")
    def _spans(self) -> Self:
        if len(self.along_m) < 2:
            raise InputError(
                f"{self.direction}_m must list the beam's supports, at least two: [0, 6]",
                f"{self.direction}_m には [0, 6] のように梁の支点を 2 つ以上並べること",
            )
        if self.bar_centre_mm and 2 * self.bar_centre_mm >= self.depth_mm:
            raise InputError(_PAST_THE_MIDDLE)
        return self


class Wall(LineMember):
    """In `[[wall]]`: a panel between each pair of positions, which are column centres or free tips."""

    kind: Literal["bearing", "wing", "spandrel", "hanging", "non-bearing"] = "bearing"
    """What it is meant as: 耐力壁, そで壁, 腰壁, 垂れ壁, or another RC wall."""
    thickness_mm: Size
    """Its thickness, in mm."""
    height_m: WallHeight | None = None
    """The height in m of a spandrel wall above the floor, or of a hanging wall below the beam."""
    slit: Flag = False
    """Whether structural slits (構造スリット) free it from the frame, so that it counts for nothing."""
    axial_kN: Number | None = None
    """The long-term axial force in kN beyond what its columns carry."""
    horizontal_bars: SpacedBars | None = None
    """The layers and spacing in mm of its horizontal bars, such as 2-D13@200."""
    vertical_bars: SpacedBars | None = None
    """The layers and spacing of its vertical bars."""
    end_bars: CountedBars | None = None
    """The bars along each free edge: at both ends of a wall without columns, or at the tip of another."""
    opening_width_m: Length | None = None
    """The width of its opening, in m."""
    opening_height_m: Length | None = None
    """The height of its opening, in m."""
    openings_m: Annotated[str, AfterValidator(_openings)] | None = None
    """Several openings side by side, each as width x height in m, such as "1.8x1.2 0.9x2.0"."""
    opening_sill_m: WallHeight | None = None
    """The height of the openings' lower edge above the floor in m; they are at mid-height if not given."""
    opening_offset_m: Annotated[NonNegative, Field(le=200)] | None = None
    """The wall's length in m from the face of its first column to the opening; it is centred if not given."""
    shear_span_m: Length | None = None
    """M/Q at its foot in m; from the Ai shears if not given."""
    beta: Annotated[Number, Field(gt=0, le=1)] | None = None
    """Its secant shear stiffness at the shear strength, over the elastic one; from its bars if not given."""

    @property
    def openings(self) -> list[tuple[float, float]]:
        """The width and height of each, in m."""
        width, height = self.opening_width_m, self.opening_height_m
        single = [(width, height)] if width and height else []
        return single + (_opening_sizes(self.openings_m) if self.openings_m else [])

    @property
    def is_part_height(self) -> bool:
        return self.kind in ("spandrel", "hanging")

    @model_validator(mode="after")
    def _whole_panels(self) -> Self:
        if len(self.along_m) < 2:
            raise InputError(
                f"{self.direction}_m must give the wall's two ends: [0, 6]",
                f"{self.direction}_m には [0, 6] のように壁の両端を指定すること",
            )
        if (self.opening_width_m is None) != (self.opening_height_m is None):
            raise InputError(
                "an opening needs both opening_width_m and opening_height_m",
                "開口には opening_width_m と opening_height_m の両方が必要である",
            )
        if self.is_part_height != (self.height_m is not None):
            raise InputError(
                'height_m goes with kind = "spandrel" or "hanging". Give both or neither',
                'height_m は kind = "spandrel" または "hanging" と組で指定すること',
            )
        if self.is_part_height and self.openings:
            raise InputError(
                "a spandrel or hanging wall has no opening. Remove it, or list the whole wall around it",
                "腰壁・垂れ壁に開口は指定できない。開口を除くか、開口を含む壁全体を入力すること",
            )
        return self
