"""A building as its file describes it. Storeys run upward from the ground."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from simsys.building import summary
from simsys.building.dampers import MAX_DAMPERS, Damper
from simsys.building.device_checks import check_devices
from simsys.building.foundation import Base, BaseDirection
from simsys.building.frame_keys import Frame
from simsys.building.limits import Limits as Limits
from simsys.building.limits import Travel
from simsys.building.plan_keys import Plan, PlanStoreyKeys
from simsys.building.static_keys import StaticBuildingKeys, StaticDirectionKeys, StaticStoreyKeys
from simsys.building.storey_springs import Coupling, DampingRatio, Spring
from simsys.building.wpc_keys import Wpc
from simsys.errors import InputError
from simsys.inputs.schema import Count, Description, Flag, Name, NonNegative, Positive
from simsys.language import Text

if TYPE_CHECKING:
    import pandas as pd

Axis = Literal["x", "y"]
ModelKind = Literal["lumped", "frame", "rigid-floors"]
DampingKind = Literal["mass", "initial-stiffness", "tangent-stiffness", "rayleigh", "modal", "strain-energy"]
AXES: tuple[Axis, Axis] = ("x", "y")
MAX_LABEL_LENGTH = 40
StoreyLabel = Annotated[str, Field(min_length=1, max_length=MAX_LABEL_LENGTH, coerce_numbers_to_str=True)]
MAX_STOREYS = 200
MAX_FRAMES = 100
MAX_SPRINGS = 100  # in one storey and direction


class Site(Description):
    """Where the building stands."""

    zone_factor: Annotated[Positive, Field(le=2)] | None = None
    """The law's zone factor Z (地震地域係数)."""
    soil_class: Annotated[Count, Field(le=3)] | None = None
    """The law's soil class (地盤種別): 1, 2 or 3."""


class Damping(Description):
    """Viscous damping as a fraction of critical: in the first mode, in two `modes` (Rayleigh), or in all."""

    ratio: Annotated[NonNegative, Field(lt=1)]
    """The fraction of critical damping: 0.03 is 3 %."""
    kind: DampingKind
    """What the damping is proportional to."""
    modes: tuple[Count, Count] | None = None
    """For Rayleigh damping, the two modes that have the ratio; 1 and 2 if not given."""
    mode_ratios: tuple[DampingRatio, ...] | None = None
    """For modal damping, the ratios of the first modes in turn; the higher modes take `ratio`."""

    @model_validator(mode="after")
    def _modes_fit_kind(self) -> Self:
        if self.mode_ratios and self.kind != "modal":
            raise InputError(
                "'mode_ratios' belongs to kind = \"modal\" alone. Remove it, or change the kind.",
                "'mode_ratios' は kind = \"modal\" 専用である。削除するか、kind を変えること。",
            )
        if self.modes and self.kind != "rayleigh":
            raise InputError(
                "'modes' belongs to kind = \"rayleigh\" alone. Remove it, or change the kind.",
                "'modes' は kind = \"rayleigh\" 専用である。削除するか、kind を変えること。",
            )
        if self.modes and self.modes[0] >= self.modes[1]:
            raise InputError(
                "'modes' must be two different modes, the lower first, such as [1, 3].",
                "'modes' は [1, 3] のように、異なる 2 つの次数を低次から書くこと。",
            )
        return self


class Direction(StaticDirectionKeys):
    """What resists motion of one storey in x, or in y."""

    spring: tuple[Spring, ...] = Field(default=(), max_length=MAX_SPRINGS)
    """The storey's springs, which act in parallel."""
    damper_kNs_m: NonNegative = 0.0
    """A linear viscous damper on the storey's drift velocity, in kN s/m."""
    damper: tuple[Damper, ...] = Field(default=(), max_length=MAX_DAMPERS)
    """The storey's dampers, which act in parallel with its springs."""
    damping_ratio: DampingRatio | None = None
    """The storey's fraction of critical damping, in place of that of `[damping]`."""
    coupling: Coupling | None = None
    """The K_B spring at the floor above the storey, for the flexure-shear model."""
    bending_stiffness_kNm2: Positive | None = None
    """EI in series with the springs, for the bending-shear model, in kN m²."""

    @model_validator(mode="after")
    def _springs_are_usable(self) -> Self:
        names = [spring.name for spring in self.spring if spring.name]
        for name in names:
            if names.count(name) > 1:
                raise InputError(
                    f"two springs are named '{name}'. Give each its own name.",
                    f"2 つのばねの名前が '{name}' である。別の名前とすること。",
                )
        for key in ("damper_kNs_m", "coupling", "bending_stiffness_kNm2"):
            if getattr(self, key) and not self.spring:
                raise InputError(
                    f"'{key}' needs a spring beside it. Add one, or remove the key.",
                    f"'{key}' にはばねが必要である。ばねを加えるか、このキーを削除すること。",
                )
        return self


class Storey(StaticStoreyKeys, PlanStoreyKeys):
    """One storey. `weight_kN` is the weight lumped at the floor above it."""

    label: StoreyLabel | None = None
    """What drawings call the storey, such as 3F or PH1, for tables and figures."""
    height_m: Positive
    """From floor to floor, in m."""
    weight_kN: Positive
    """The weight lumped at the floor above the storey, in kN."""
    isolation: Flag = False
    """Whether it is the isolation storey (免震層), whose springs are the isolators."""
    isolator_displacement_m: Travel | None = None
    """Of the isolation storey: the displacement in m at which its period is given; by default its limit."""
    concrete_N_mm2: Positive | None = None
    """The specified strength of the concrete, Fc, in N/mm²."""
    x: Direction | None = None
    """What resists motion in x."""
    y: Direction | None = None
    """What resists motion in y."""

    def direction(self, axis: Axis) -> Direction:
        """The keys of one direction; all unset if the storey does not give it."""
        return getattr(self, axis) or Direction()

    @model_validator(mode="after")
    def _possible_failures(self) -> Self:
        for axis in AXES:
            for number, spring in enumerate(self.direction(axis).spring, 1):
                try:
                    spring.to_si(self.height_m)
                except ValueError as error:
                    place = f"{axis}, spring {number}, failure"
                    raise InputError(Text(f"{place}: ", f"{place}：") + Text.of(error)) from None
        return self


class Building(StaticBuildingKeys):
    """Everything that a building file says. Each command asks only for the keys it needs.

    Parameters
    ----------
    storey : list of dict
        From the ground up. Each has `height_m`, `weight_kN` (at the floor above it) and optionally a `label`.
        Its `x` and `y` each hold a list `spring`, whose entries have `rule`, `stiffness_kN_m`, `cracking_kN`,
        `yield_kN`, `alpha_y` and `post_yield_ratio`.
    damping : dict, optional
        `ratio` (0.03 is 3 %) and `kind`, such as "tangent-stiffness". A time history needs it.
    site : dict, optional
        `zone_factor` (Z) and `soil_class` (1, 2 or 3).
    limits : dict, optional
        `service_drift_angle` and `drift_angle` in rad, `service_ductility` and `ductility`.
    **keys
        Any other key of the building file, in the unit that its name ends in.

    Examples
    --------
    >>> import simsys
    >>> spring = {"rule": "takeda", "stiffness_kN_m": 4e5, "yield_kN": 3000}
    >>> storey = {"height_m": 3.5, "weight_kN": 4000, "x": {"spring": [spring]}}
    >>> simsys.Building(storey=[storey] * 3).spring_directions
    ('x',)
    """

    format: Literal[1] = 1
    """The version of the file's format."""
    name: Name = "Building"
    """The name in reports; the file's if not given."""
    description: str | None = None
    """A line about the building."""
    site: Site = Field(default_factory=Site)
    """The zone factor and the soil class."""
    damping: Damping | None = None
    """The viscous damping, which a time history needs."""
    p_delta: Flag = False
    """Whether the weight carried, over the storey's height, is taken from each storey's stiffness."""
    limits: Limits = Field(default_factory=Limits)
    """What a response is judged against."""
    model: ModelKind | None = None
    """How members are analysed. By default listed ones are checked as a frame, and shaken as storeys."""
    base: Base | None = None
    """The foundation and its soil springs; without it the base is fixed."""
    frame: tuple[Frame, ...] = Field(default=(), max_length=MAX_FRAMES)
    """Plane frames, given by their members' skeletons."""
    plan: Plan = Field(default_factory=Plan)
    """The floors' plan, and members placed in it."""
    wpc: Wpc | None = None
    """The precast walls, for the seismic index."""
    storey: tuple[Storey, ...] = Field(min_length=1, max_length=MAX_STOREYS)
    """The storeys, from the ground up."""

    @staticmethod
    def from_arrays(*, direction: Axis = "x", **keys: Any) -> "Building":
        """A building with one spring in each storey, from arrays that run upward from the ground.

        Parameters
        ----------
        direction : {"x", "y"}
            The direction of the springs.
        **keys
            Keys of the building file, each in the unit that it names. Those of a storey and its spring
            (`height_m`, `weight_kN`, `rule`, `stiffness_kN_m`, `yield_kN` and so on) take a value for each
            storey, or one for all. Those of the building (`name`, `damping`) take one.

        Returns
        -------
        Building

        Examples
        --------
        >>> import simsys
        >>> simsys.Building.from_arrays(
        ...     height_m=3.5, weight_kN=[5000, 4000], rule="takeda", stiffness_kN_m=[9e5, 7e5],
        ...     yield_kN=[3600, 2100], damping={"ratio": 0.03, "kind": "tangent-stiffness"},
        ... )
        <Building 'Building': 2 storeys, 7 m, 9,000 kN, springs along x, 3 % tangent-stiffness damping>
        """
        from simsys.building.from_python import building_from_arrays

        return building_from_arrays(direction, keys)

    @staticmethod
    def from_dataframe(storeys: "pd.DataFrame", **keys: Any) -> "Building":
        """A building from a table of its storeys.

        Parameters
        ----------
        storeys : pandas.DataFrame
            A row for each storey, under the headings of a storey table, such as `height_m`, `重量 (kN)` or
            `x stiffness (kN/mm)`. Labels such as 1F in a `storey` column or in the index give the order.
            Without them the rows run upward from the ground.
        **keys
            The other keys of the building file, such as `name` and `damping`.

        Returns
        -------
        Building

        Examples
        --------
        >>> import pandas as pd, simsys
        >>> table = pd.DataFrame({"height_m": [3.5, 4.0], "weight_kN": [4000, 5000]}, index=["2F", "1F"])
        >>> simsys.Building.from_dataframe(table).storey[0].height_m
        4.0
        """
        from simsys.building.from_python import building_from_dataframe

        return building_from_dataframe(storeys, keys)

    def __repr__(self) -> str:
        return f"<Building {self.name!r}: {summary.one_line(self)}>"

    __str__ = __repr__

    def _repr_html_(self) -> str:
        return summary.as_html(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))

    @property
    def storey_labels(self) -> tuple[str, ...]:
        """Each storey's label, from the ground up; its number where it has none."""
        return tuple(storey.label or str(number) for number, storey in enumerate(self.storey, 1))

    @property
    def directions(self) -> tuple[Axis, ...]:
        """The directions that the storeys describe."""
        return tuple(axis for axis in AXES if getattr(self.storey[0], axis) is not None)

    @property
    def spring_directions(self) -> tuple[Axis, ...]:
        """The directions in which the storeys have springs."""
        return tuple(axis for axis in AXES if self.storey[0].direction(axis).spring)

    @property
    def stated_frame_directions(self) -> tuple[Axis, ...]:
        """The directions that have a `[[frame]]`."""
        return tuple(axis for axis in AXES if any(frame.direction == axis for frame in self.frame))

    @property
    def has_rigid_floors(self) -> bool:
        """Whether the dynamic commands let the floors twist."""
        return self.model == "rigid-floors" or (self.model is None and bool(self.plan.member))

    @property
    def isolation_storey(self) -> int | None:
        """The number of the isolation storey, from 1; None if the building is not isolated."""
        return next((number for number, storey in enumerate(self.storey, 1) if storey.isolation), None)

    @property
    def has_devices(self) -> bool:
        """Whether it is isolated, or has a `damper` or a spring that is marked as one."""
        return self.isolation_storey is not None or any(
            keys.damper or any(spring.hysteretic_damper for spring in keys.spring)
            for axis in self.directions
            for keys in self.along(axis)
        )

    def along(self, axis: Axis) -> tuple[Direction, ...]:
        """Each storey's keys for one direction, from the ground up."""
        return tuple(storey.direction(axis) for storey in self.storey)

    def base_along(self, axis: Axis) -> BaseDirection | None:
        """The soil springs of one direction; None where the base is fixed."""
        return getattr(self.base, axis) if self.base else None

    def model_type(self, axis: Axis) -> Literal["shear", "flexure-shear", "bending-shear"]:
        """Which lumped model the keys of one direction make."""
        if any(direction.coupling for direction in self.along(axis)):
            return "flexure-shear"
        return "bending-shear" if any(each.bending_stiffness_kNm2 for each in self.along(axis)) else "shear"

    @model_validator(mode="after")
    def _storeys_agree(self) -> Self:
        for axis in AXES:
            self._check_direction(axis)
        for label in (labels := self.storey_labels):
            if labels.count(label) > 1:
                raise InputError(
                    f"two storeys are labelled '{label}'. Give each its own label.",
                    f"2 つの層の名称が '{label}' である。層ごとに別の名称とすること。",
                )
        for block in self.limits.storey:
            block.numbers(self.storey_labels)
        self._check_frames()
        self._check_plan()
        check_devices(self)
        if self.wpc:
            self.wpc.check_storeys(len(self.storey))
        modes = len(self.storey) * (3 if self.has_rigid_floors else 1)
        if self.damping and self.damping.modes and self.damping.modes[1] > modes:
            raise InputError(
                f"damping: 'modes' names mode {self.damping.modes[1]}, but the storeys have only "
                f"{modes}. Name lower modes.",
                f"damping：'modes' に {self.damping.modes[1]} 次とあるが、モードは {modes} 次までである。"
                "低い次数とすること。",
            )
        return self

    def _check_frames(self) -> None:
        names = [(frame.direction, frame.name or str(number)) for number, frame in enumerate(self.frame, 1)]
        for number, (frame, name) in enumerate(zip(self.frame, names, strict=True), 1):
            if names.count(name) > 1:
                raise InputError(
                    f"two frames are named '{name[1]}'. Give each its own name.",
                    f"2 つの骨組の名前が '{name[1]}' である。別の名前とすること。",
                )
            if frame.direction in self.spring_directions:
                raise InputError(
                    f"frame {number}: the storeys have springs along {frame.direction} too. "
                    "Keep one of the two.",
                    f"frame {number}：{frame.direction} 方向には層のばねもある。どちらか一方とすること。",
                )
            if fault := frame.first_fault(len(self.storey)):
                raise InputError(Text(f"frame {number}: ", f"frame {number}：") + fault)
        if self.frame and self.model not in (None, "frame"):
            raise InputError(
                f'a [[frame]] cannot be analysed as model = "{self.model}". '
                "Leave the model out, or let `simsys reduce` make a lumped one.",
                f'[[frame]] は model = "{self.model}" では解析できない。'
                "model を削除するか、`simsys reduce` で質点系に縮約すること。",
            )
        if self.model == "frame" and not (self.frame or self.beam or self.wall):
            raise InputError(
                'model = "frame" needs a [[frame]], or the columns and beams. Add them.',
                'model = "frame" には [[frame]]、または柱と梁が必要である。追加すること。',
            )

    def _check_plan(self) -> None:
        for number, member in enumerate(self.plan.member, 1):
            for storey in member.storey:
                if not 1 <= storey <= len(self.storey):
                    raise InputError(
                        f"plan, member {number}: there is no storey {storey}. Give 1 to {len(self.storey)}.",
                        f"plan, member {number}：{storey} 層はない。1〜{len(self.storey)} とすること。",
                    )
        if self.plan.member and (self.frame or self.column or self.wall or self.spring_directions):
            raise InputError(
                "[[plan.member]] stands for the whole structure. "
                "Remove it, or else the storeys' springs, the frames and the listed members.",
                "[[plan.member]] は構造全体を表す。これを削除するか、層のばね、骨組、部材を削除すること。",
            )
        if self.model == "rigid-floors" and (
            self.spring_directions or not (self.plan.member or self.column or self.wall)
        ):
            raise InputError(
                'model = "rigid-floors" needs members placed in plan, and no springs of whole storeys. '
                "Give [[plan.member]] blocks, or list the columns, beams and walls.",
                'model = "rigid-floors" には平面に配置した部材が必要で、層のばねは使えない。'
                "[[plan.member]] か、柱・梁・壁を与えること。",
            )

    def _check_direction(self, axis: Axis) -> None:
        self._on_all_or_none(axis, f"[storey.{axis}]", lambda storey: getattr(storey, axis) is not None)
        self._on_all_or_none(
            axis, Text("a spring", "ばね"), lambda storey: bool(storey.direction(axis).spring)
        )
        directions = self.along(axis)
        if directions[-1].coupling:
            raise InputError(
                f"storey {len(directions)}, {axis}: 'coupling' joins a storey to the one above it, "
                "and the top storey has none. Remove it there.",
                f"storey {len(directions)}, {axis}：'coupling' は上の層との間のばねで、最上層には置けない。"
                "削除すること。",
            )
        coupled = [number for number, direction in enumerate(directions, 1) if direction.coupling]
        if coupled and any(direction.bending_stiffness_kNm2 for direction in directions):
            raise InputError(
                f"storey {coupled[0]}, {axis}: 'coupling' (the flexure-shear model) and "
                "'bending_stiffness_kNm2' (the bending-shear model) cannot share a direction. Keep one.",
                f"storey {coupled[0]}, {axis}：'coupling'（曲げせん断型）と 'bending_stiffness_kNm2'"
                "（等価曲げせん断型）は同じ方向に併用できない。どちらか一方とすること。",
            )
        bends = any(direction.bending_stiffness_kNm2 for direction in directions)
        self._on_all_or_none(
            axis,
            "'bending_stiffness_kNm2'",
            lambda storey: bool(
                storey.direction(axis).bending_stiffness_kNm2 or (bends and storey.isolation)
            ),
        )

    def _on_all_or_none(self, axis: Axis, what: Text | str, has: Callable[[Storey], bool]) -> None:
        given = [has(storey) for storey in self.storey]
        if any(given) and not all(given):
            raise InputError(
                f"storey {given.index(False) + 1}, {axis}: {what} is missing, though storey "
                f"{given.index(True) + 1} has it. Give it on every storey or on none.",
                f"storey {given.index(False) + 1}, {axis}：{Text.of(what).ja} がない"
                f"（{given.index(True) + 1} 層にはある）。すべての層に与えるか、どの層にも与えないこと。",
            )
