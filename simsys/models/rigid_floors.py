"""Assembles rigid floors (剛床) that translate both ways and twist, on springs placed in plan. In SI."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hysteresis import Spring
from simsys.building.building import AXES, Axis, Building
from simsys.models.stick import Terms, base_motions, soil_terms, storey_observers
from simsys.models.structure import (
    Floats,
    Model,
    Observer,
    Row,
    SpringLabel,
    Structure,
    combine,
    dense,
    outer_sum,
    require_size,
)
from simsys.units import KILO, G

KIND = "rigid-floors"


class PlanSpring(NamedTuple):
    member: str
    storey: int
    position: tuple[float, float]  # x and y in m
    axis: Axis
    spring: Spring


@dataclass(frozen=True, eq=False)
class FloorPlans:
    """Arrays are by storey, and then by x and y."""

    springs: Sequence[PlanSpring]
    weights: Floats  # N, of the floor above each storey
    centres: Floats  # of mass, of all that each storey carries: what the eccentricity ratio refers to
    radii: Floats  # of gyration, of each floor about its own centre
    input_point: Floats

    @property
    def floor_centres(self) -> Floats:
        moments = np.cumsum(self.weights[::-1])[::-1, None] * self.centres
        return -np.diff(moments, axis=0, append=0.0) / self.weights[:, None]

    def edges(self, storey: int) -> Floats:
        """The least and the greatest (x, y) of the storey's members."""
        positions = np.array([each.position for each in self.springs if each.storey == storey])
        return np.array([positions.min(axis=0), positions.max(axis=0)])


def lever(side: int, point: Sequence[float] | Floats, centre: Floats) -> float:
    """How far a point moves along x (`side` 0) or y (1) in a unit anticlockwise twist about `centre`."""
    return float(point[0] - centre[0] if side else centre[1] - point[1])


class _Floors:
    """Each floor has the freedoms x, y and twist at its own centre of mass, measured from the base."""

    def __init__(self, plans: FloorPlans) -> None:
        self.plans, self.centres, self.count = plans, plans.floor_centres, len(plans.weights)

    def twist(self, index: int) -> Row:
        return {3 * index + 2: 1.0} if index >= 0 else {}

    def storey_twist(self, index: int) -> Row:
        return combine((1, self.twist(index)), (-1, self.twist(index - 1)))

    def motion(self, index: int, side: int, point: Sequence[float] | Floats) -> Row:
        if index < 0:
            return {}
        return combine(
            (1, {3 * index + side: 1.0}), (lever(side, point, self.centres[index]), self.twist(index))
        )

    def drift(self, index: int, side: int, point: Sequence[float] | Floats) -> Row:
        return combine((1, self.motion(index, side, point)), (-1, self.motion(index - 1, side, point)))

    def leaning(self, index: int, height: float, rocking: Sequence[Row]) -> Terms:
        """P-delta: the weight carried leans with the drift of its centre, and with the twist about that."""
        plans, above = self.plans, slice(index, None)
        centre, weights = plans.centres[index], plans.weights[above]
        spread = plans.radii[above] ** 2 + ((self.centres[above] - centre) ** 2).sum(axis=1)
        tilts = [combine((1, self.drift(index, side, centre)), (height, rocking[side])) for side in (0, 1)]
        return [
            *((-weights.sum() / height, tilt) for tilt in tilts),
            (-weights @ spread / height, self.storey_twist(index)),
        ]


def _label(each: PlanSpring) -> SpringLabel:
    x, y = each.position
    member = f"{each.member} ({x:g}, {y:g})"
    details: dict[str, str | float] = {"member": member, "axis": each.axis, "x_m": x, "y_m": y}
    return SpringLabel(each.storey, f"{member} {each.axis}", details=details)


def rigid_floor_model(building: Building, axis: Axis, plans: FloorPlans, components: int = 1) -> Model:
    """The building shaken along `axis`. Ground component 1 is across that, and 2 a twist, in rad/s2.

    Displacement and acceleration are those of each floor's centre of mass. Drift is at the centre of the
    mass that the storey carries. A run collapses when an edge passes the limit in either direction.
    """
    floors, along = _Floors(plans), AXES.index(axis)
    storeys, across = range(floors.count), 1 - along
    heights = np.array([storey.height_m for storey in building.storey])
    require_size(3 * floors.count, len(plans.springs))
    size, sways, rockings, soil = 3 * floors.count, [], [], []
    for each in AXES:
        size, sway, rocking = base_motions(building, each, size)
        sways.append(sway)
        rockings.append(rocking)
        soil.append(soil_terms(building, each, sway, rocking))
    soil_masses, soil_springs, soil_dashpots = (x + y for x, y in zip(*soil, strict=True))
    moves = [
        [
            combine((1, {3 * index + side: 1.0}), (1, sways[side]), (level, rockings[side]))
            for index, level in enumerate(np.cumsum(heights))
        ]
        for side in (0, 1)
    ]
    masses = plans.weights / G
    inertia = [*zip(masses, moves[0], strict=True), *zip(masses, moves[1], strict=True), *soil_masses]
    inertia += [(masses[index] * plans.radii[index] ** 2, floors.twist(index)) for index in storeys]
    shifts = [sways[side] or {3 * index + side: 1.0 for index in storeys} for side in (0, 1)]
    levers = [[lever(side, centre, plans.input_point) for centre in floors.centres] for side in (0, 1)]
    turn = {
        3 * i + part: value for i in storeys for part, value in enumerate((levers[0][i], levers[1][i], 1))
    }

    def absolute(side: int) -> tuple[Observer, ...]:
        grounds = ({int(side != along): 1.0, 2: levers[side][index]} for index in storeys)
        return tuple(
            Observer(
                acceleration=row, ground={key: value for key, value in ground.items() if key < components}
            )
            for row, ground in zip(moves[side], grounds, strict=True)
        )

    def edge(side: int, which: int) -> tuple[Observer, ...]:
        limits = building.limits.collapse_drift_angle * heights
        return tuple(
            Observer(
                displacement=floors.drift(index, side, plans.edges(index + 1)[which]), limit=limits[index]
            )
            for index in storeys
        )

    shears: list[dict[int, float]] = [{} for _ in storeys]
    for place, spring in enumerate(plans.springs):
        if spring.axis == axis:
            shears[spring.storey - 1][place] = 1.0
    observers = storey_observers(
        moves[along],
        [floors.drift(index, along, plans.centres[index]) for index in storeys],
        [Observer(force=shear) for shear in shears],
        heights,
        building.limits.collapse_drift_angle,
    ) | {
        "acceleration": absolute(along),
        "cross_acceleration": absolute(across),
        "twist_acceleration": tuple(
            Observer(acceleration=floors.twist(i), ground={2: 1.0} if components > 2 else {}) for i in storeys
        ),
        "low_edge": edge(along, 0),
        "high_edge": edge(along, 1),
        "cross_low_edge": edge(across, 0),
        "cross_high_edge": edge(across, 1),
        "cross_drift": tuple(
            Observer(displacement=floors.drift(i, across, plans.centres[i])) for i in storeys
        ),
        "twist": tuple(Observer(displacement=floors.storey_twist(index)) for index in storeys),
    }
    leaning = [term for i in storeys if building.p_delta for term in floors.leaning(i, heights[i], rockings)]
    structure = Structure(
        mass=outer_sum(inertia, size),
        stiffness=outer_sum(soil_springs, size),
        geometric=outer_sum(leaning, size),
        damping=outer_sum(soil_dashpots, size),
        springs=tuple(each.spring for each in plans.springs),
        kinematics=tuple(
            floors.drift(each.storey - 1, AXES.index(each.axis), each.position) for each in plans.springs
        ),
        influence=dense([shifts[along], shifts[across], turn][:components], size).T,
        observers=observers,
        n_base_dof=size - 3 * floors.count,
    )
    weights = np.array([storey.weight_kN * KILO for storey in building.storey])
    labels = tuple(map(_label, plans.springs))
    return Model(
        building.name, KIND, axis, structure, heights, weights, labels, building.damping, building.limits
    )
