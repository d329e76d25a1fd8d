"""Where the members of a building's frames come from."""

from simsys.building.building import Axis, Building
from simsys.errors import InputError
from simsys.members.grid import member_directions
from simsys.modelling.frames.from_skeletons import stated_frames
from simsys.modelling.frames.members import FrameSource
from simsys.modelling.frames.sections import Sections
from simsys.modelling.from_members import shaken_layout


def frame_source(building: Building, axis: Axis) -> FrameSource:
    """The stated frames along `axis`, or else those that the listed members make."""
    if axis in building.stated_frame_directions:
        return stated_frames(building, axis)
    if axis not in member_directions(building):
        raise InputError(
            f"{building.name} has no frame along {axis}. Add a [[frame]], or list the members.",
            f"{building.name} には {axis} 方向の骨組がない。[[frame]] を追加するか、部材を入力すること。",
        )
    return Sections(shaken_layout(building, axis)).source()
