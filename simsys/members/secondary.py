"""What walls that are not bearing walls do to the columns and beams that they are cast with. In N and mm.

The plain reading counts the walls that can be relied on for strength. The full one adds those that are too
thin for that, those that only a stated clear height tells of, and bars where none are given.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from simsys.building.building import Building
from simsys.formulas import detailing
from simsys.formulas.tolerance import at_least
from simsys.members.attached import ASSUMED_RATIO, AttachedWall
from simsys.members.column_beam import Node, PlacedBeam, PlacedColumn, bar_area, given
from simsys.members.places import overlap, refusal
from simsys.members.wall import PlacedWall, Role

MIN_CLEAR_LENGTH = 50.0


def is_relied_on(wall: PlacedWall) -> bool:
    return at_least(wall.thickness, detailing.MIN_WALL_THICKNESS)


def _bands(wall: PlacedWall) -> tuple[float, float]:
    """The heights of the spandrel and of the hanging wall that it is or leaves."""
    entry = wall.member
    if wall.role is Role.OPENED:
        solid = max(0.0, wall.clear_height - max(height for _, height in wall.openings))
        sill = solid / 2 if entry.opening_sill_m is None else min(solid, entry.opening_sill_m * 1000)
        return sill, solid - sill
    height = (entry.height_m or 0.0) * 1000
    return height * (wall.role is Role.SPANDREL), height * (wall.role is Role.HANGING)


def _wing_length(wall: PlacedWall, side: int) -> float:
    """Of the wing wall that it is or leaves, on this side of a column."""
    if wall.role is not Role.OPENED:
        return wall.solid_length * (wall.role is Role.WING)
    offset = wall.member.opening_offset_m
    first = wall.solid_length / 2 if offset is None else min(offset * 1000, wall.solid_length)
    return first if side > 0 else wall.solid_length - first


def _largest(walls: Iterable[AttachedWall]) -> tuple[AttachedWall, ...]:
    """One on each side."""
    by_side = {wall.side: wall for wall in sorted(walls, key=lambda wall: wall.length) if wall.length > 0}
    return tuple(by_side[side] for side in sorted(by_side))


class SecondaryWalls:
    """Gives each column, and then each beam, its walls and the rigid zones that they add."""

    def __init__(self, building: Building, walls: Sequence[PlacedWall], is_full: bool) -> None:
        self._building, self._is_full = building, is_full
        self._on_line: dict[tuple[int, int], list[PlacedWall]] = defaultdict(list)
        for wall in walls:
            if is_full or is_relied_on(wall):
                self._on_line[wall.storey, wall.line].append(wall)
        self._wings: dict[tuple[Node, int], float] = defaultdict(float)  # their reach from a node, by side
        self._unlisted: dict[tuple[Node, int], float] = defaultdict(float)  # their height, upward or down

    def _part(self, wall: PlacedWall, side: int, length: float, *, on_column: bool) -> AttachedWall:
        if wall.missing_web_keys():
            return AttachedWall(side, length, wall.thickness, ASSUMED_RATIO * self._is_full)
        across, along = wall.web_ratios if on_column else wall.web_ratios[::-1]
        tip, steel = bar_area(wall.member.end_bars), given(wall.member.steel_N_mm2)
        return AttachedWall(side, length, wall.thickness, along, across, tip, steel)

    def _stated_shortening(self, column: PlacedColumn, listed: float) -> float:
        """What a stated clear height takes off the column beyond its beams and the listed walls."""
        key = f"clear_height_{column.axis}_m"
        if not (stated := getattr(column.member, key)):
            return 0.0
        if stated * 1000 > column.clear + sum(column.rigid) / 2 + 0.5:  # not even between the centre lines
            raise refusal(
                self._building,
                column.member,
                column,
                f"{key} exceeds the {column.clear / 1000:g} m between its beams. "
                "Give it only where walls shorten the column.",
                f"{key} が梁間の内法 {column.clear / 1000:g} m を超える。壁で短くなる柱にだけ指定すること。",
            )
        return max(0.0, round(column.clear - listed - stated * 1000, 6))

    def column(self, column: PlacedColumn) -> PlacedColumn:
        beside = [wall for wall in self._on_line[column.storey, column.line] if column in wall.columns]
        wings = _largest(
            self._part(wall, side, _wing_length(wall, side), on_column=True)
            for wall in beside
            for side in [1 if wall.start == column.start else -1]
        )
        foot, head = (max((_bands(wall)[end] for wall in beside), default=0.0) for end in (0, 1))
        if beside and column.clear - foot - head < MIN_CLEAR_LENGTH:
            en = "its spandrel and hanging walls fill the storey. Check height_m, or list one whole wall."
            ja = "腰壁と垂れ壁が階高全体を占める。height_m を確認するか、1 枚の壁として入力すること。"
            raise refusal(self._building, column.member, column, en, ja)
        unlisted = self._stated_shortening(column, foot + head)
        for node, upward in zip(column.nodes, (1, -1), strict=True):
            self._unlisted[node, upward] = unlisted / 2
            for wing in wings:
                reach = column.depth / 2 + wing.length
                self._wings[node, wing.side] = max(self._wings[node, wing.side], reach)
        # A hinge that is lifted off the ground would raise Qu, so no wall is assumed there.
        below = unlisted / 2 if self._is_full or column.storey > 1 else 0.0
        return replace(
            column,
            rigid=(column.rigid[0] + foot + below, column.rigid[1] + head + unlisted - below),
            attached=wings,
            in_walls=foot + head + unlisted,
            in_unlisted_walls=unlisted,
            counts_side_bars=self._is_full,
        )

    def _beam_walls(self, beam: PlacedBeam) -> Iterator[AttachedWall]:
        for side, storey, band in ((1, beam.storey + 1, 0), (-1, beam.storey, 1)):
            listed = [AttachedWall(side, 0.0, beam.width)]
            for wall in self._on_line[storey, beam.line]:
                if overlap(wall, beam) >= (1 if self._is_full else beam.length):
                    listed.append(self._part(wall, side, _bands(wall)[band], on_column=False))
            wall_part = max(listed, key=lambda each: each.length)
            unlisted = max(self._unlisted[node, side] for node in beam.nodes) * self._is_full
            if wall_part.length:
                yield replace(wall_part, length=wall_part.length + unlisted)
            else:
                yield AttachedWall(side, unlisted, beam.width, ASSUMED_RATIO, ASSUMED_RATIO, is_listed=False)

    def beam(self, beam: PlacedBeam) -> PlacedBeam:
        """It hinges at the face of a wing wall above or below it."""
        first, second = (
            max(0.0, self._wings[node, side] - face)
            for node, side, face in zip(beam.nodes, (1, -1), beam.rigid, strict=True)
        )
        # Wings of two storeys may overlap.
        share = min(1.0, max(0.0, beam.clear - MIN_CLEAR_LENGTH) / (first + second or 1.0))
        return replace(
            beam,
            rigid=(beam.rigid[0] + share * first, beam.rigid[1] + share * second),
            attached=_largest(self._beam_walls(beam)),
            in_walls=share * (first + second),
        )
