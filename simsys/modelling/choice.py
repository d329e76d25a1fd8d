"""The one place that decides which model stands for a building, and makes it."""

from enum import Enum, auto
from functools import lru_cache

from simsys.building.building import AXES, Axis, Building
from simsys.building.storey_springs import Spring
from simsys.errors import InputError, holding_warnings, warn
from simsys.language import Text, option
from simsys.members.grid import Layout, lay_out, member_directions
from simsys.modelling import from_members
from simsys.modelling.floor_plans import StoreyPlans
from simsys.modelling.frames.source import frame_source
from simsys.modelling.stated_plan import without_twist
from simsys.models.frame import frame_model
from simsys.models.rigid_floors import rigid_floor_model
from simsys.models.stick import require_springs, stick
from simsys.models.structure import Model
from simsys.wpc.diagnosis import seismic_index
from simsys.wpc.wall_springs import ASSUMED_SPRINGS, building_with_wall_springs


class ModelChoice(Enum):
    """What the dynamic commands shake along one direction."""

    STATED_SPRINGS = auto()  # of the storeys, or of [[plan.member]] added up
    REDUCED_FRAME = auto()  # storey springs from the pushover of the listed members' frame
    NODAL_SPRINGS = auto()  # storey springs from the D-value and nodal distribution
    WPC_SPRINGS = auto()  # storey springs from the strengths of [wpc] walls
    FRAME = auto()
    RIGID_FLOORS = auto()

    @property
    def is_lumped(self) -> bool:
        return self not in (ModelChoice.FRAME, ModelChoice.RIGID_FLOORS)


def kind_of(building: Building, axis: Axis) -> ModelChoice | None:
    """None where the file describes no structure along `axis`."""
    if building.has_rigid_floors:
        return ModelChoice.RIGID_FLOORS
    if axis in building.stated_frame_directions:
        return ModelChoice.FRAME
    if axis in building.spring_directions or building.plan.member:
        return ModelChoice.STATED_SPRINGS
    if axis in member_directions(building):
        return {None: ModelChoice.REDUCED_FRAME, "frame": ModelChoice.FRAME}.get(
            building.model, ModelChoice.NODAL_SPRINGS
        )
    has_others = building.spring_directions or member_directions(building) or building.frame
    return ModelChoice.WPC_SPRINGS if building.wpc and not has_others else None


def is_checked_on_frame(building: Building) -> bool:
    """Whether the static checks take the listed members as a frame, and not by nodal distribution."""
    return building.model in (None, "frame")


def warn_of_fallback(building: Building, axis: Axis, reason: InputError) -> None:
    """Where the frame cannot be analysed, nodal distribution stands in."""
    cause = str(reason).removeprefix(f"{building.name}: "), reason.ja.removeprefix(f"{building.name}：")
    warn(
        f"{building.name}: along {axis} the members are taken by the D-value and nodal distribution, "
        f"as their frame cannot be analysed: {cause[0]}",
        f"{building.name}：{axis} 方向は骨組として解析できないため、"
        f"D 値法と節点振り分け法によった：{cause[1]}",
    )


def _nodal_springs(layout: Layout) -> list[tuple[Spring, ...]]:
    skeletons = {placed: each for placed, (_, each) in from_members.governing_members(layout).items()}
    lumped = from_members.with_skeletons(layout.building, layout.axis, skeletons)
    return [each.spring for each in lumped.along(layout.axis)]


@lru_cache(maxsize=16)  # a sweep or a comparison asks for one structure's springs many times
def _member_springs(structure: Building, axis: Axis) -> tuple[list[tuple[Spring, ...]], list[Text]]:
    """With the warnings that making them gave."""
    from simsys.modelling.reduced import reduced_springs  # heavy, and stated springs do without

    with holding_warnings() as doubts:
        layout = from_members.shaken_layout(structure, axis)
        if kind_of(structure, axis) is ModelChoice.REDUCED_FRAME:
            try:
                return [(spring,) for spring in reduced_springs(layout)], doubts
            except InputError as reason:
                warn_of_fallback(structure, axis, reason)
        return _nodal_springs(layout), doubts


def with_springs(building: Building, directions: tuple[Axis, ...] = AXES) -> Building:
    """The same building, with storey springs in each of the `directions` whose lumped model has none yet.

    A direction whose members lack keys is left out with a warning, or refused if no other has a model.
    """
    if kind_of(building, "x") is ModelChoice.WPC_SPRINGS:
        building = building_with_wall_springs(seismic_index(building, level=2))
        warn(ASSUMED_SPRINGS)
        return building
    building, refusals = without_twist(building), []
    wanted = [
        a
        for a in directions
        if kind_of(building, a) in (ModelChoice.REDUCED_FRAME, ModelChoice.NODAL_SPRINGS)
    ]
    structure = building.model_copy(update={"damping": None, "wpc": None})
    for axis in wanted:
        if refusal := from_members.lacking_keys(lay_out(building, axis)):
            refusals.append(refusal)
            continue
        springs, doubts = _member_springs(structure, axis)
        building = from_members.with_storey_springs(building, axis, springs)
        for doubt in doubts:
            warn(doubt)
    for refusal in refusals:
        if not {*building.spring_directions, *building.stated_frame_directions} & {*directions}:
            raise InputError(refusal)
        warn(refusal)
    return building


def models_of(building: Building, direction: str | None = None, components: int = 1) -> list[Model]:
    """The model of `direction`, or of each direction that has springs, frames or members.

    Rigid floors take so many `components` of ground motion.
    """
    if direction is not None and direction not in AXES:
        given = option("direction", direction)
        raise InputError(
            f"the direction is '{direction}'. Give x or y.", f"{given} は x または y とすること。"
        )
    kinds = {axis: kind_of(building, axis) for axis in AXES if direction in (None, axis)}
    if ModelChoice.RIGID_FLOORS in kinds.values():
        if not building.plan.member:
            warn(
                f"{building.name}: rigid floors take the members' strengths from nodal distribution, "
                'which can be far below the frame\'s. Compare with model = "frame".',
                f"{building.name}：剛床モデルの部材の耐力は節点振り分け法によるため、骨組より大幅に低いことがある。"
                'model = "frame" と比べること。',
            )
        floors = StoreyPlans.of(building).floors
        return [rigid_floor_model(building, axis, floors, components) for axis in kinds]
    lumped = with_springs(building, tuple(kinds))
    asked = [
        axis for axis, kind in kinds.items() if kind is ModelChoice.FRAME or axis in lumped.spring_directions
    ]
    return [
        frame_model(building, axis, frame_source(building, axis).frames())
        if kinds[axis] is ModelChoice.FRAME
        else stick(lumped, require_springs(lumped, axis))
        for axis in asked or list(kinds)[:1]
    ]
