"""A plan of members with stated springs, as the lumped models and the static checks see it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from simsys.building.building import AXES, Axis, Building
from simsys.building.storey_springs import Spring
from simsys.errors import InputError
from simsys.formulas import regularity


class PlacedSpring(NamedTuple):
    member: str
    storey: int
    position: tuple[float, float]  # x and y in m
    axis: Axis
    spring: Spring


def stated_springs(building: Building) -> Iterator[PlacedSpring]:
    """Those of `[[plan.member]]`, one for each place and direction."""
    for member in building.plan.member:
        for storey, x, y, axis in product(member.storey, member.x_m, member.y_m, AXES):
            if spring := getattr(member, axis):
                yield PlacedSpring(member.name, storey, (x, y), axis, spring)


def stated_centres(building: Building) -> list[tuple[float, float] | None]:
    centres = ((storey.centre_of_mass_x_m, storey.centre_of_mass_y_m) for storey in building.storey)
    return [None if x is None or y is None else (x, y) for x, y in centres]


def storey_plan(
    springs: Sequence[PlacedSpring], storey: int, centre: tuple[float, float]
) -> regularity.Torsion | None:
    """In m and kN/m. None if nothing resists sway or twist."""
    rows = [
        (*each.position, *(each.spring.stiffness_kN_m * (each.axis == axis) for axis in AXES))
        for each in springs
        if each.storey == storey
    ]
    if not rows:
        return None
    x, y, along_x, along_y = zip(*rows, strict=True)
    return regularity.torsion(x, y, along_x, along_y, centre)


def _summed(springs: Sequence[PlacedSpring]) -> Iterator[Spring]:
    """Like springs as one."""
    counts = Counter((each.member, each.spring) for each in springs)
    names = Counter(name for name, _ in counts)
    for number, ((name, spring), count) in enumerate(counts.items(), 1):
        sizes = spring.model_dump(include={"stiffness_kN_m", "cracking_kN", "yield_kN"}, exclude_none=True)
        own = name if names[name] == 1 else f"{name[:190]} {number}"
        yield spring.replace(name=own, **{key: size * count for key, size in sizes.items()})


def without_twist(building: Building) -> Building:
    """The plan's members as springs of whole storeys, with their Re unless a larger is stated."""
    if not building.plan.member:
        return building
    springs, storeys = list(stated_springs(building)), []
    for number, (storey, centre) in enumerate(zip(building.storey, stated_centres(building), strict=True), 1):
        plan = centre and storey_plan(springs, number, centre)
        for side, axis in enumerate(AXES):
            own = [each for each in springs if (each.storey, each.axis) == (number, axis)]
            if not own:
                raise InputError(
                    f"{building.name}: nothing in storey {number} resists along {axis}. "
                    f"Add a [[plan.member]] with a spring '{axis}'.",
                    f"{building.name}：{number} 層には {axis} 方向に抵抗する部材がない。"
                    f"ばね '{axis}' を持つ [[plan.member]] を追加すること。",
                )
            keys = storey.direction(axis).replace(spring=tuple(_summed(own)))
            if plan:
                keys = keys.replace(
                    eccentricity_ratio=max(plan.eccentricity_ratio[side], keys.eccentricity_ratio or 0.0)
                )
            storey = storey.replace(**{axis: keys})
        storeys.append(storey)
    if building.has_rigid_floors and building.damping:  # its `modes` count those that twist
        building = building.replace(damping=building.damping.without("modes"))
    return building.without("plan", "model", storey=storeys)
