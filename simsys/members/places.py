"""The places that a building's entries name, in whole mm so that positions meet exactly."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import TypeVar

from simsys.building.building import Axis, Building
from simsys.building.members import Beam, Column, LineMember, Member, Wall
from simsys.errors import InputError
from simsys.formulas import stiffness
from simsys.language import Text
from simsys.members.column_beam import Material, Place

M = TypeVar("M", bound=Member)
_KINDS = {Column: Text("column", "柱"), Beam: Text("beam", "梁"), Wall: Text("wall", "壁")}


def overlap(first: Place, second: Place) -> int:
    """The length that two places on one line share; negative if they are apart."""
    return min(first.end, second.end) - max(first.start, second.start) if first.line == second.line else -1


def in_plan_order(place: Place) -> tuple[int, int, int]:
    return place.storey, place.line, place.start


def refusal(building: Building, member: Member, place: Place, en: str, ja: str) -> InputError:
    (x, y), kind = place.position_m, _KINDS[type(member)]
    return InputError(
        f"{building.name}: {kind} '{member.name}', storey {place.storey}, at ({x:g}, {y:g}): {en}",
        f"{building.name}：{place.storey} 層 ({x:g}, {y:g}) の{kind.ja} '{member.name}'：{ja}",
    )


def collision(building: Building, member: Member, place: Place, other: Member) -> InputError:
    en = f"'{other.name}' is already there. Remove one."
    return refusal(building, member, place, en, f"'{other.name}' と重なる。一方を除くこと。")


def places(building: Building, axis: Axis, entries: Sequence[M]) -> Iterator[tuple[Place, M]]:
    """Refuses two at one place. A spandrel and a hanging wall may share a bay with wing walls."""
    taken: dict[tuple[int, int, str], list[tuple[Place, M]]] = defaultdict(list)
    for entry in entries:
        along, lines = (entry.x_m, entry.y_m) if axis == "x" else (entry.y_m, entry.x_m)
        if isinstance(entry, LineMember) and entry.direction != axis:
            continue
        spans = pairwise(along) if isinstance(entry, LineMember) else zip(along, along, strict=True)
        band = entry.kind if isinstance(entry, Wall) and entry.is_part_height else ""
        for storey, line, (start, end) in product(entry.storey, lines, spans):
            place = Place(axis, storey, round(line * 1000), round(start * 1000), round(end * 1000))
            lowest, top = (0 if isinstance(entry, Beam) else 1), len(building.storey)
            if not lowest <= storey <= top:
                en, ja = (
                    f"no such storey. Give {lowest} to {top}.",
                    f"その層はない。{lowest}～{top} とすること。",
                )
                raise refusal(building, entry, place, en, ja)
            for other_place, other in taken[storey, place.line, band]:
                if other_place == place or overlap(other_place, place) > 0:
                    raise collision(building, entry, place, other)
            taken[storey, place.line, band].append((place, entry))
            yield place, entry


def material(building: Building, member: Member, place: Place) -> Material:
    """The member's own concrete, or else its storey's. Fc is 0 where neither is given."""
    storey = building.storey[max(place.storey, 1) - 1]
    fc = member.concrete_N_mm2 or storey.concrete_N_mm2 or 0.0
    stated = storey.young_N_mm2 if fc == (storey.concrete_N_mm2 or fc) else None
    return Material(fc, stated or stiffness.concrete_young(fc), building.static)


def storey_height(building: Building, place: Place) -> float:
    return building.storey[place.storey - 1].height_m * 1000
