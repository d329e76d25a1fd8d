"""Where the members of a building's frames come from."""

from simsys.building.building import Axis, Building
from simsys.errors import InputError
from simsys.members import elastic
from simsys.members.grid import lay_out, member_directions
from simsys.modelling.frames.from_skeletons import stated_frames
from simsys.modelling.frames.members import FrameSource
from simsys.modelling.frames.sections import Sections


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
