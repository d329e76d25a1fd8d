"""Which directions of a building are frames, and where their members come from."""

from simsys.building.building import AXES, Axis, Building
from simsys.errors import InputError
from simsys.members import elastic
from simsys.members.grid import lay_out, member_directions
from simsys.modelling.frames.from_skeletons import stated_frames
from simsys.modelling.frames.members import FrameSource
from simsys.modelling.frames.sections import Sections


def frame_directions(building: Building) -> tuple[Axis, ...]:
    """Those with a `[[frame]]` and, under model = "frame", those with members and no stated springs."""
    listed = member_directions(building) if building.model == "frame" else ()
    return tuple(
        axis
        for axis in AXES
        if axis in building.stated_frame_directions
        or (axis in listed and axis not in building.spring_directions)
    )


def frame_source(building: Building, axis: Axis) -> FrameSource:
    """The stated frames along `axis`, or else those that the listed members make."""
    if axis in building.stated_frame_directions:
        return stated_frames(building, axis)
    if axis not in member_directions(building):
        raise InputError(f"{building.name} has no frame along {axis}. Add a [[frame]], or list the members.")
    layout = lay_out(building, axis)
    if missing := (*elastic.missing_stiffness_keys(layout), *layout.missing_keys):
        raise InputError(
            f"{building.name}: to build a frame along {axis} from the members, give {', '.join(missing)}."
        )
    return Sections(layout).source()
