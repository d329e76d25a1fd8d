"""Penthouses (塔屋): parts on the roof that are no storeys (Order art. 2(1)6 and 8)."""

from itertools import pairwise, product

from simsys.building.building import Building
from simsys.formulas.tolerance import at_most

MAX_AREA_SHARE = 1 / 8  # of the building area
MAX_UNCOUNTED_HEIGHT_M = 12.0
SEISMIC_COEFFICIENT = 1.0  # times Z, on the penthouse's own weight
# Of one that is told from its members. More storeys than this are a tower on a podium.
_MAX_WEIGHT_SHARE = 1 / 4  # of the heaviest floor
_MAX_UNSTATED_STOREYS = 2
_MAX_OVERHANG_M = 3.0  # of balconies and eaves that count in the building area

Point = tuple[float, float]


def _enclosed_area(points: list[Point]) -> float:
    """Of the convex hull, from its lower and upper chains."""
    area = 0.0
    for ordered in (sorted(points), sorted(points, reverse=True)):
        chain: list[Point] = []
        for x, y in ordered:
            while len(chain) > 1:
                (x0, y0), (x1, y1) = chain[-2:]
                if (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0):
                    break
                chain.pop()
            chain.append((x, y))
        area += sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise(chain)) / 2
    return area


def _points(building: Building, number: int | None = None) -> list[Point]:
    listed = (each for each in (*building.column, *building.wall) if number in (None, *each.storey))
    return list({point for each in listed for point in product(each.x_m, each.y_m)})


def _building_area(building: Building) -> float:
    """As stated, but no more than the members leave room for, where the ground storey lists them."""
    points, stated = _points(building), building.static.building_area_m2
    if not (stated and _points(building, 1)):
        return stated or _enclosed_area(points)
    corners = list(product((-_MAX_OVERHANG_M, _MAX_OVERHANG_M), repeat=2))
    return min(stated, _enclosed_area([(x + dx, y + dy) for x, y in points for dx, dy in corners]))


def area_share(building: Building, number: int) -> float | None:
    """The plan within a storey's columns and walls over the building area. None if they make no plan."""
    own = _points(building, number)
    whole = _building_area(building)
    return _enclosed_area(own) / whole if own and whole > 1e-6 else None


def _is_penthouse(building: Building, number: int) -> bool:
    storey = building.storey[number - 1]
    is_light = storey.weight_kN <= _MAX_WEIGHT_SHARE * max(each.weight_kN for each in building.storey)
    if not (is_light if storey.penthouse is None else storey.penthouse):
        return False
    share = area_share(building, number)
    return bool(storey.penthouse) if share is None else at_most(share, MAX_AREA_SHARE)


def storey_count(building: Building) -> int:
    """The storeys under the penthouse. One whose members cover too much is a storey, whatever is stated."""
    count = len(building.storey)
    while count > 1 and _is_penthouse(building, count):
        count -= 1
    unstated = [n for n in range(count + 1, len(building.storey) + 1) if not building.storey[n - 1].penthouse]
    return max(unstated) if len(unstated) > _MAX_UNSTATED_STOREYS else count


def storeys_height(building: Building) -> float:
    """In m: the storeys' sum, and what the penthouse has above 12 m."""
    heights, count = [storey.height_m for storey in building.storey], storey_count(building)
    return sum(heights[:count]) + max(0.0, sum(heights[count:]) - MAX_UNCOUNTED_HEIGHT_M)
