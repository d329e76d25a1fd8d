"""A storey's member groups, the walls' share and Ds: as stated, or from its ranked members."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from simsys.building.building import Axis, Building
from simsys.checks.missing import Value
from simsys.formulas import ranks_ds
from simsys.members.assessment import MemberAssessment
from simsys.members.column_beam import Placed


@dataclass(frozen=True)
class Groups:
    frame: str | None  # A to D
    wall: str | None
    wall_share: float | None  # beta_u
    ds: Value
    left_out: frozenset[Placed] = frozenset()  # of rank D, ignored in their group and so in Qu


def least_favourable(candidates: Iterable[Groups]) -> Groups:
    """The first whose Ds lacks input, or else the first with the largest."""
    return max(candidates, key=lambda groups: (bool(groups.ds.missing), groups.ds.number))


def _group(
    found: Mapping[Placed, MemberAssessment],
    bearers: list[Placed],
    others: list[Placed],
    by_local_collapse: bool,
) -> tuple[str, tuple[str, ...]]:
    """The group of the columns or walls, and the keys that it lacks. `others` are the beams beside them."""
    brittle = [placed for placed in (*bearers, *others) if found[placed].own_rank == "D"]
    deciding = [placed for placed in brittle if placed.member.local_collapse or not by_local_collapse]
    if deciding:
        return "D", ()
    undecided = {
        f"{placed.kind}.local_collapse" for placed in brittle if placed.member.local_collapse is None
    }
    if not bearers:
        return max((found[placed].rank for placed in others), default="A"), tuple(sorted(undecided))
    members = [(found[placed].rank, found[placed].strength) for placed in bearers]
    return ranks_ds.member_group(members, d_governs=False), tuple(sorted(undecided))


def storey_groups(
    building: Building,
    axis: Axis,
    number: int,
    found: Mapping[Placed, MemberAssessment],
    *,
    as_stated: bool = True,
) -> Groups:
    """Routes text 7.3(1)③ and ④. `found` is empty where the members could not be assessed.

    Unless `as_stated`, the groups and the share that the file states are set aside.
    """
    stated = building.storey[number - 1].direction(axis)
    if not as_stated:
        stated = stated.replace(frame_group=None, wall_group=None, wall_share=None)
    frame, wall = (group[1] if group else None for group in (stated.frame_group, stated.wall_group))
    share = stated.wall_share
    frame_keys: tuple[str, ...] = () if frame else (f"storey.{axis}.frame_group",)
    wall_keys: tuple[str, ...] = () if wall else (f"storey.{axis}.wall_group",)
    left_out: set[Placed] = set()
    if found:
        columns, walls = (
            [p for p in found if p.storey == number and p.kind == kind] for kind in ("column", "wall")
        )
        beams = [
            placed for placed in found if placed.kind == "beam" and placed.storey in (number - 1, number)
        ]
        by_local_collapse = building.static.group_d == "local-collapse"
        if frame is None:
            frame, frame_keys = _group(found, columns, beams, by_local_collapse)
        if wall is None and walls:
            wall, wall_keys = _group(found, walls, [], by_local_collapse)
        for bearers, group in ((columns, frame), (walls, wall)):
            if by_local_collapse and group != "D":
                left_out |= {placed for placed in bearers if found[placed].rank == "D"}
        columns, walls = ([p for p in bearers if p not in left_out] for bearers in (columns, walls))
        if share is None:
            of_walls = sum(found[placed].strength for placed in walls)
            share = of_walls and of_walls / (of_walls + sum(found[placed].strength for placed in columns))
    elif share is None and wall is None and stated.wall_area_mm2 == 0:
        share = 0.0

    if building.static.structure == "wall-type":
        ds = Value(missing=wall_keys) if wall_keys else Value(ranks_ds.WALL_TYPE_DS[str(wall)])
        if found and frame and share and share < 1 and not wall_keys:  # columns stand beside the walls
            ds = Value(max(ds.number, ranks_ds.ds_with_walls(frame, str(wall), share)))
        return Groups(None, None if wall_keys else wall, share, ds, frozenset(left_out))
    missing = frame_keys + (wall_keys if share != 0 else ())
    if share is None or missing:
        ds = Value(missing=missing + ((f"storey.{axis}.wall_share",) if share is None else ()))
    else:
        ds = Value(ranks_ds.ds_with_walls(str(frame), str(wall), share))
    return Groups(None if frame_keys else frame, None if wall_keys else wall, share, ds, frozenset(left_out))
