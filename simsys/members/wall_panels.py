"""Listed walls, bay by bay: what each is to the structure, and the bearing walls that neighbours make."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from simsys.building.building import Building
from simsys.building.members import Beam, Wall
from simsys.formulas import detailing
from simsys.members.column_beam import Place, PlacedColumn
from simsys.members.places import collision, in_plan_order, material, overlap, refusal, storey_height
from simsys.members.wall import PlacedWall, Role

BeamsOnLines = Mapping[tuple[int, int], Sequence[tuple[Place, Beam]]]  # by floor and line


def _snapped(place: Place, columns: Sequence[PlacedColumn]) -> Place:
    """A wall that is drawn to a column's face, or flush with its side, is cast with it all the same."""
    touched = [
        each
        for each in columns
        if abs(each.line - place.line) <= each.width / 2
        and place.start - each.depth / 2 - 1 <= each.start <= place.end + each.depth / 2 + 1
    ]
    if not touched:
        return place
    line = min((each.line for each in touched), key=lambda line: abs(line - place.line))
    start, end = (
        next((c.start for c in touched if c.line == line and abs(c.start - at) <= c.depth / 2 + 1), at)
        for at in (place.start, place.end)
    )
    return replace(place, line=line, start=start, end=end) if start < end else place


def _on_beam(place: Place, entry: Wall, beams: BeamsOnLines) -> Place:
    """A wall off the columns that stands on a beam, or hangs from it, is taken to the beam's line."""
    floors = {"spandrel": (1,), "hanging": (0,)}.get(entry.kind, (0, 1))
    lines = [
        line
        for (floor, line), listed in beams.items()
        if place.storey - floor in floors
        for at, beam in listed
        if abs(line - place.line) < (beam.width_mm + entry.thickness_mm) / 2
        and overlap(at, replace(place, line=line)) > 0
    ]
    return replace(place, line=min(lines, key=lambda line: abs(line - place.line), default=place.line))


def _role(wall: PlacedWall, is_on_beam: bool) -> Role:
    entry = wall.member
    if entry.slit:
        return Role.SLIT
    if entry.is_part_height:
        return Role.SPANDREL if entry.kind == "spandrel" else Role.HANGING
    is_solid = wall.opening.leaves_bearing_wall
    if entry.kind == "bearing" and is_solid and detailing.has_bearing_size(wall.thickness, wall.length):
        return Role.BEARING
    if len(wall.end_columns) == 2:
        return Role.INFILL if is_solid else Role.OPENED
    return Role.WING if wall.columns else Role.POST if is_on_beam else Role.PARTITION


def _with_openings(bays: list[PlacedWall], entry: Wall) -> list[PlacedWall]:
    """The file does not say which bay has an opening, so each goes where it costs most bearing wall."""

    def opened(bay: PlacedWall, size: tuple[float, float]) -> PlacedWall:
        return replace(bay, openings=(*bay.openings, size))

    def loss(bay: PlacedWall, size: tuple[float, float]) -> tuple[float, float]:
        is_lost = bay.opening.leaves_bearing_wall and not opened(bay, size).opening.leaves_bearing_wall
        return bay.panel_area * is_lost, bay.opening.leaves_bearing_wall / bay.length

    for width, height in sorted(entry.openings, reverse=True):
        size = width * 1000, height * 1000
        if roomy := [number for number, bay in enumerate(bays) if bay.solid_length > size[0]]:
            number = max(roomy, key=lambda number: loss(bays[number], size))
            bays[number] = opened(bays[number], size)
        else:  # a ribbon window, past the columns
            share = size[0] / (sum(bay.solid_length for bay in bays) or 1.0)
            bays = [opened(bay, (share * bay.solid_length, size[1])) for bay in bays]
    return bays


def _beam_depths(place: Place, floor: int, beams: BeamsOnLines) -> list[float]:
    return [beam.depth_mm for at, beam in beams.get((floor, place.line), ()) if overlap(at, place) > 0]


def whole_wall(
    building: Building, place: Place, entry: Wall, columns: Sequence[PlacedColumn], beams: BeamsOnLines
) -> PlacedWall:
    """One solid bearing wall over the place. `columns` are those of its storey."""
    height = storey_height(building, place)
    return PlacedWall(
        **vars(place),
        member=entry,
        material=material(building, entry, place),
        height=height,
        clear_height=height - max(_beam_depths(place, place.storey, beams), default=0.0),
        columns=tuple(sorted((each for each in columns if overlap(each, place) == 0), key=in_plan_order)),
    )


def panels(
    building: Building, place: Place, entry: Wall, columns: Sequence[PlacedColumn], beams: BeamsOnLines
) -> Iterator[PlacedWall]:
    """The bays of one listed wall, each with its role."""
    place = _snapped(place, columns)
    is_secondary = entry.kind != "bearing" or not detailing.has_bearing_size(
        entry.thickness_mm, place.end - place.start
    )
    if is_secondary and not any(overlap(each, place) == 0 for each in columns):
        place = _snapped(_on_beam(place, entry, beams), columns)
    whole = whole_wall(building, place, entry, columns, beams)
    inner = whole.columns if whole.end_columns or entry.kind != "bearing" else ()
    bays = []
    for start, end in pairwise(sorted({place.start, place.end, *(each.start for each in inner)})):
        axial = entry.axial_kN and entry.axial_kN * (end - start) / whole.length
        own = entry.model_copy(update={"axial_kN": axial})
        bays.append(whole_wall(building, replace(place, start=start, end=end), own, whole.columns, beams))
    for wall in _with_openings(bays, entry):
        if wall.panel_area <= 0 or wall.opening.height_ratio >= 1:
            en = "its columns and opening leave no wall. Check its ends and the opening's size."
            raise refusal(
                building, entry, wall, en, "柱と開口を除くと壁が残らない。両端と開口の寸法を確認すること。"
            )
        role = _role(wall, any(_beam_depths(wall, wall.storey - down, beams) for down in (0, 1)))
        if role is Role.BEARING and len(wall.end_columns) == 1:
            en = 'it has a column at one end only. List the other column, or give kind = "wing".'
            ja = '柱が片側にしかない。他端の柱を入力するか、kind = "wing" とすること。'
            raise refusal(building, entry, wall, en, ja)
        if role is Role.BEARING and wall.end_columns and wall.clear_height == wall.height:
            # The beam along its head need not be listed, and is taken to be like the floor's others.
            depths = (each.depth_mm for each in building.beam if wall.storey in each.storey)
            wall = replace(wall, clear_height=wall.height - min(depths, default=0.0))
        yield replace(wall, role=role)


def _joined(bays: Sequence[PlacedWall]) -> PlacedWall:
    """It takes the least favourable of its bays' materials and statements."""
    first, entries = bays[0], [bay.member for bay in bays]
    if len(bays) == 1:
        return first
    forces = [each.axial_kN for each in entries]
    spans, collapses = {each.shear_span_m for each in entries}, {each.local_collapse for each in entries}
    shared = {
        "name": "+".join(dict.fromkeys(each.name for each in entries)),
        "axial_kN": None if set(forces) == {None} else sum(filter(None, forces)),
        "shear_span_m": None if None in spans else max(filter(None, spans)),
        "shear_failure_accepted": all(each.shear_failure_accepted for each in entries),
        "local_collapse": True if True in collapses else None if None in collapses else False,
    }
    return replace(
        first,
        end=bays[-1].end,
        member=first.member.model_copy(update=shared),
        material=min((bay.material for bay in bays), key=lambda each: each.fc),
        columns=tuple(dict.fromkeys(column for bay in bays for column in bay.columns)),
        openings=tuple(size for bay in bays for size in bay.openings),
        bays=tuple(bays),
    )


def bearing_walls(building: Building, walls: Sequence[PlacedWall]) -> list[PlacedWall]:
    """Bearing bays that meet end to end bend as one wall."""
    rows: list[list[PlacedWall]] = []
    for bay in sorted((each for each in walls if each.role is Role.BEARING), key=in_plan_order):
        shared = overlap(rows[-1][-1], bay) if rows and rows[-1][-1].storey == bay.storey else -1
        if shared > 0:  # both are flush with the same columns
            raise collision(building, bay.member, bay, rows[-1][-1].member)
        if shared == 0:
            rows[-1].append(bay)
        else:
            rows.append([bay])
    return [_joined(row) for row in rows]
