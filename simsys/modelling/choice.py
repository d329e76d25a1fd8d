"""The one place that decides which model stands for a building."""

from simsys.building.building import AXES, Axis, Building, require_building
from simsys.errors import InputError
from simsys.members.grid import member_directions
from simsys.modelling.floor_plans import PlanSurvey
from simsys.modelling.frames.source import frame_source
from simsys.modelling.from_members import with_springs
from simsys.models.frame import frame_model
from simsys.models.rigid_floors import rigid_floor_model
from simsys.models.stick import require_springs, stick
from simsys.models.structure import Model


def frame_directions(building: Building) -> tuple[Axis, ...]:
    """Those with a `[[frame]]` and, under model = "frame", those with members and no stated springs."""
    listed = member_directions(building) if building.model == "frame" else ()
    return tuple(
        axis
        for axis in AXES
        if axis in building.stated_frame_directions
        or (axis in listed and axis not in building.spring_directions)
    )


def models_of(building: Building, direction: str | None = None, components: int = 1) -> list[Model]:
    """The model of `direction`, or of each direction that has springs, frames or members.

    Rigid floors take so many `components` of ground motion.
    """
    require_building(building)
    if direction is not None and direction not in AXES:
        raise InputError(f"the direction is '{direction}'. Give x or y.")
    asked = [axis for axis in AXES if direction in (None, axis)]
    if building.has_rigid_floors:
        floors = PlanSurvey.of(building).floors
        return [rigid_floor_model(building, axis, floors, components) for axis in asked]
    framed = frame_directions(building)
    stated = {*building.spring_directions, *framed}
    if not stated.issuperset(asked) and not (framed and stated.issuperset(member_directions(building))):
        building = with_springs(building)
    if direction is None:
        asked = [axis for axis in AXES if axis in (*framed, *building.spring_directions)] or ["x"]
    return [
        frame_model(building, axis, frame_source(building, axis).frames())
        if axis in framed
        else stick(building, require_springs(building, axis))
        for axis in asked
    ]
