"""Frames whose skeletons the file states. They are placed like listed members, each frame on a line."""

from dataclasses import replace
from itertools import product
from statistics import fmean
from typing import Any

from hysteresis import Spring
from simsys.building.building import Axis, Building
from simsys.building.frame_keys import Frame, FrameMember, Hinge
from simsys.building.members import Beam, Column, Member, Wall
from simsys.errors import InputError
from simsys.members.column_beam import Node
from simsys.members.grid import Layout, lay_out
from simsys.modelling.frames.members import MM, Frameable, FrameSource, Springs, slopes
from simsys.units import KILO

_LINE = 1000  # mm between frames; only their number matters
_NO_GRAVITY: dict[str, Any] = {"axial_kN": 0.0, "steel_N_mm2": 345.0}  # no strength comes from these


def _listed(frame: Frame, number: int) -> list[tuple[Member, FrameMember]]:
    """Each entry of the frame as members with positions."""
    axis, other = ("x", "y") if frame.direction == "x" else ("y", "x")
    lines, found = frame.lines_m, list[tuple[Member, FrameMember]]()

    def place(entry: FrameMember, name: str, *at: int) -> dict[str, Any]:
        positions = {f"{axis}_m": [lines[line - 1] for line in at], f"{other}_m": number * _LINE * MM}
        return {"name": entry.name or name, "storey": entry.storey, **positions}

    for column in frame.column:
        sizes: dict[str, Any] = {f"size_{axis}_mm": column.depth_mm, f"size_{other}_mm": column.width_mm}
        found.append((Column(**place(column, "C", *frame.numbers(column)) | sizes | _NO_GRAVITY), column))
    for beam in frame.beam:
        keys: dict[str, Any] = beam.model_dump(include={"width_mm", "depth_mm", "stiffness_factor"}) | {
            "direction": axis
        }
        found += [(Beam(**place(beam, "G", bay, bay + 1) | keys), beam) for bay in frame.numbers(beam)]
    for wall in frame.wall:
        keys = {"direction": axis, "thickness_mm": wall.thickness_mm, **_NO_GRAVITY}
        found.append((Wall(**place(wall, "W", wall.bay[0], wall.bay[-1] + 1) | keys), wall))
    return found


def _hinge(hinge: Hinge | None, stiffness: float) -> Spring:
    return hinge.to_si(stiffness / KILO) if hinge else Spring("elastic", stiffness=stiffness)


def _panels(layout: Layout, frame: Frame, line: int) -> dict[Node, Spring]:
    """G times the volume: the column's depth, the deepest beam's, and the mean of their widths."""
    panels = {}
    for joint in frame.joint:
        for storey, number in product(joint.storey, frame.numbers(joint)):
            node = Node(storey, line, round(frame.lines_m[number - 1] / MM))
            column = next(each for each, end in layout.columns_at[node] if end == 1)
            beam = max((each for each, _ in layout.beams_at[node]), key=lambda each: each.depth)
            volume = column.depth * beam.depth * fmean((column.width, beam.width))
            panels[node] = _hinge(joint.panel, column.material.shear_modulus * volume * MM)
    return panels


def stated_frames(building: Building, axis: Axis) -> FrameSource:
    """The `[[frame]]` blocks along `axis`."""
    for number, storey in enumerate(building.storey, 1):
        if not (storey.concrete_N_mm2 or storey.young_N_mm2):
            raise InputError(
                f"{building.name}: storey {number}: a frame's stiffness needs 'concrete_N_mm2' or "
                "'young_N_mm2'. Add one.",
                f"{building.name}：{number} 層：骨組の剛性には 'concrete_N_mm2' か 'young_N_mm2' "
                "が必要である。",
            )
    frames = {n * _LINE: each for n, each in enumerate(building.frame, 1) if each.direction == axis}
    pairs = [pair for line, frame in frames.items() for pair in _listed(frame, line // _LINE)]
    entries = {id(member): entry for member, entry in pairs}
    kinds = {"column": Column, "beam": Beam, "wall": Wall}
    listed = {key: tuple(each for each, _ in pairs if isinstance(each, kind)) for key, kind in kinds.items()}
    layout = lay_out(building.model_copy(update=listed), axis, is_stated_frame=True)

    def zoned(members: Any) -> Any:
        return [each if frames[each.line].rigid_zones else replace(each, rigid=(0, 0)) for each in members]

    def springs(placed: Frameable) -> Springs:
        entry, elastic = entries[id(placed.member)], slopes(placed)
        hinges = _hinge(entry.hinge, elastic.bending), _hinge(entry.end_hinge or entry.hinge, elastic.bending)
        return Springs(
            hinges, entry.shear.to_si(elastic.shear / KILO, elastic.length) if entry.shear else None
        )

    layout = replace(layout, columns=zoned(layout.columns), beams=zoned(layout.beams))
    return FrameSource(
        layout,
        springs,
        {line: frame.name or str(line // _LINE) for line, frame in frames.items()},
        {line: frame.count for line, frame in frames.items()},
        {node: each for line, frame in frames.items() for node, each in _panels(layout, frame, line).items()},
    )
