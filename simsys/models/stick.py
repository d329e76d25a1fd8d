"""Assembles the lumped (串団子) models: shear, flexure-shear and bending-shear, on a fixed or a soil base."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from hysteresis import Spring
from simsys.building.building import AXES, Axis, Building
from simsys.building.limits import MAX_ISOLATOR_TRAVEL
from simsys.errors import InputError
from simsys.models.dampers import damper_observers, force_observer, storey_dampers
from simsys.models.structure import (
    ElasticPart,
    Floats,
    Isolation,
    Model,
    Observer,
    OuterSum,
    Row,
    SpringLabel,
    Structure,
    combine,
    dense,
)
from simsys.units import KILO, G

Terms = list[tuple[float, Row]]


@dataclass(frozen=True)
class Motions:
    """Motions as rows. That of a freedom which the model lacks is empty."""

    size: int
    lateral: list[Row]  # of each floor, from the base as a rigid body
    drift: list[Row]
    shearing: list[Row]  # the part of the drift that the storey's springs take
    bending: Terms  # the energy of the elastic parts
    sway: Row
    rocking: Row
    elastic_parts: tuple[ElasticPart, ...] = ()  # a stick's `bending`, by storey


def base_motions(building: Building, axis: Axis, size: int) -> tuple[int, Row, Row]:
    """The count of freedoms once those of the base follow the first `size`, its sway and its rocking."""
    base, number = building.base_along(axis), count(size)
    sway = {next(number): 1.0} if base and base.sway_stiffness_kN_m else {}
    rocking = {next(number): 1.0} if base and base.rocking_stiffness_kNm_rad else {}
    return next(number), sway, rocking


def _motions(building: Building, axis: Axis) -> Motions:
    """Over a storey, a beam drifts by its ends' mean rotation times h, plus Q h^3/(12 EI).

    That last part is a freedom of its own, so a very large EI costs no precision.
    """
    number = count()
    lateral: list[Row] = []
    drift: list[Row] = []
    shearing: list[Row] = []
    parts: list[ElasticPart] = []
    foot_rotation: Row = {}
    for place, (storey, keys) in enumerate(zip(building.storey, building.along(axis), strict=True), 1):
        bent = combine((storey.height_m, foot_rotation))  # of an isolation storey that is rigid in bending
        if keys.bending_stiffness_kNm2:
            height, rigidity = storey.height_m, keys.bending_stiffness_kNm2 * KILO
            flexing, rotation = {next(number): 1.0}, {next(number): 1.0}
            turning = combine((1, rotation), (-1, foot_rotation))
            ratio = 0.0 if storey.isolation else keys.damping_ratio
            parts.append(ElasticPart(place, 12 * rigidity / height**3, flexing, ratio))
            parts.append(ElasticPart(place, rigidity / height, turning, ratio))
            bent = combine((1, flexing), (height / 2, rotation), (height / 2, foot_rotation))
            foot_rotation = rotation
        floor = {next(number): 1.0}
        drift.append(combine((1, floor), (-1, lateral[-1] if lateral else {})))
        shearing.append(combine((1, drift[-1]), (-1, bent)))
        lateral.append(floor)
    size, sway, rocking = base_motions(building, axis, next(number))
    bending = [(part.stiffness, part.row) for part in parts]
    return Motions(size, lateral, drift, shearing, bending, sway, rocking, tuple(parts))


def _springs(
    building: Building, axis: Axis, motions: Motions
) -> tuple[list[tuple[Spring, Row, SpringLabel]], list[Row]]:
    """Each spring with its row, and each storey's shear in terms of the springs' forces.

    K_B carries M_i against R_(i+1) - R_i, and Q_i = f_i + (M_(i-1) - M_i)/h_i.
    """
    springs: list[tuple[Spring, Row, SpringLabel]] = []
    shears: list[dict[int, float]] = [{} for _ in building.storey]
    heights = [storey.height_m for storey in building.storey]
    for index, keys in enumerate(building.along(axis)):
        taken = {spring.name for spring in keys.spring}
        rules = [spring.rule for spring in keys.spring if not spring.name]
        for place, spring in enumerate(keys.spring, 1):
            is_unique = rules.count(spring.rule) == 1 and spring.rule not in taken
            name = spring.name or (spring.rule if is_unique else f"{spring.rule} {place}")
            shears[index][len(springs)] = 1.0
            isolates = building.storey[index].isolation
            ratio = keys.damping_ratio if spring.damping_ratio is None else spring.damping_ratio
            label = SpringLabel(
                index + 1,
                name,
                rates_storey=not (isolates or spring.hysteretic_damper or spring.rule == "nonlinear-elastic"),
                is_damper=bool(spring.hysteretic_damper),
                damping_ratio=0.0 if isolates else ratio,
            )
            springs.append((spring.to_si(heights[index]), motions.shearing[index], label))
        if keys.coupling and (coupling := keys.coupling.to_si()):
            below, above = -1 / heights[index], 1 / heights[index + 1]
            shears[index][len(springs)], shears[index + 1][len(springs)] = below, above
            row = combine((below, motions.drift[index]), (above, motions.drift[index + 1]))
            label = SpringLabel(
                index + 1, "K_B", "moment", rates_storey=False, damping_ratio=keys.damping_ratio
            )
            springs.append((coupling, row, label))
    return springs, list(shears)


def storey_observers(
    floors: Sequence[Row], drifts: Sequence[Row], shears: Sequence[Observer], heights: Floats, collapse: float
) -> dict[str, tuple[Observer, ...]]:
    """The groups that every `Model` has, to stand first among its observers.

    The floors move along ground component 0, and `collapse` is a drift angle.
    """
    storeys = len(heights)
    above = [{storeys + index: 1.0} for index in range(1, storeys)] + [{}]
    return {
        "shear": tuple(shears),
        "overturning": tuple(
            Observer(others={index: height} | above[index]) for index, height in enumerate(heights)
        ),
        "displacement": tuple(Observer(displacement=floor) for floor in floors),
        "drift": tuple(
            Observer(displacement=drift, limit=collapse * height)
            for drift, height in zip(drifts, heights, strict=True)
        ),
        "acceleration": tuple(Observer(acceleration=floor, ground={0: 1.0}) for floor in floors),
    }


def soil_terms(building: Building, axis: Axis, sway: Row, rocking: Row) -> tuple[Terms, Terms, Terms]:
    """The foundation's masses, springs and dashpots."""
    base = building.base_along(axis)
    if base is None or building.base is None:
        return [], [], []

    def terms(on_sway: float | None, on_rocking: float | None) -> Terms:
        return [((on_sway or 0.0) * KILO, sway), ((on_rocking or 0.0) * KILO, rocking)]

    return (
        terms((building.base.weight_kN or 0.0) / G, base.rotary_inertia_t_m2),
        terms(base.sway_stiffness_kN_m, base.rocking_stiffness_kNm_rad),
        terms(base.sway_damper_kNs_m, base.rocking_damper_kNms_rad),
    )


def require_springs(building: Building, direction: str) -> Axis:
    """`direction`, if the building has springs along it."""
    for axis in AXES:
        if axis == direction and axis in building.spring_directions:
            return axis
    if direction not in AXES:
        raise InputError(
            f"the direction is '{direction}'. Give x or y.",
            f"方向が「{direction}」である。x か y を指定すること。",
        )
    raise InputError(
        f"{building.name} has no springs along {direction}. "
        f"Give each storey a [[storey.{direction}.spring]], or list the members.",
        f"{building.name} には {direction} 方向のばねがない。"
        f"各層に [[storey.{direction}.spring]] を与えるか、部材を記述すること。",
    )


def stick(building: Building, direction: str = "x") -> Model:
    """The lumped model of one direction.

    Displacement includes the base's sway and rocking. Drift leaves them out, but includes bending.
    Shear is the restoring force, without any viscous force.
    """
    axis = require_springs(building, direction)
    motions = _motions(building, axis)
    return plane_model(building, axis, building.model_type(axis), motions, *_springs(building, axis, motions))


def plane_model(
    building: Building,
    axis: Axis,
    kind: str,
    motions: Motions,
    springs: Sequence[tuple[Spring, Row, SpringLabel]],
    shears: Sequence[Row],
) -> Model:
    """Puts the building's floors, base, dampers and P-delta on whatever resists along `axis`."""
    heights = np.array([storey.height_m for storey in building.storey])
    weights = np.array([storey.weight_kN * KILO for storey in building.storey])
    size = motions.size
    floors = [
        combine((1, lateral), (1, motions.sway), (level, motions.rocking))
        for lateral, level in zip(motions.lateral, np.cumsum(heights), strict=True)
    ]
    soil_masses, soil_springs, soil_dashpots = soil_terms(building, axis, motions.sway, motions.rocking)
    along = building.along(axis)
    dashpots = [(keys.damper_kNs_m * KILO, drift) for keys, drift in zip(along, motions.drift, strict=True)]
    dampers = [
        damper
        for index, keys in enumerate(along)
        if keys.damper
        for damper in storey_dampers(index + 1, keys.damper, motions.drift[index], motions.shearing[index])
    ]
    # A bearing's stated stiffness is that under its load, so P-delta leaves its drift alone.
    leans = [not storey.isolation for storey in building.storey]
    leaning = [
        (
            -weights[index:].sum() / height,
            combine((leans[index], motions.drift[index]), (height, motions.rocking)),
        )
        for index, height in enumerate(heights)
        if building.p_delta
    ]
    observers = storey_observers(
        floors,
        motions.drift,
        [Observer(force=shear) for shear in shears],
        heights,
        building.limits.collapse_drift_angle,
    )
    if isolation := _isolation(building, motions):
        drifts, limit = list(observers["drift"]), building.limits.collapse_isolator_displacement_m
        drifts[isolation.storey - 1] = replace(
            drifts[isolation.storey - 1], limit=limit or MAX_ISOLATOR_TRAVEL
        )
        observers["drift"] = tuple(drifts)
    if dampers or any(coefficient for coefficient, _ in dashpots):
        observers["damper"] = tuple(
            force_observer(dampers, number, combine(dashpot)) for number, dashpot in enumerate(dashpots, 1)
        )
    if dampers or (isolation and "damper" in observers):
        observers["total_shear"] = tuple(
            replace(viscous, force=shear) for viscous, shear in zip(observers["damper"], shears, strict=True)
        )
    observers |= damper_observers(dampers)
    structure = Structure(
        mass=OuterSum([*zip(weights / G, floors, strict=True), *soil_masses], size),
        stiffness=OuterSum(motions.bending + soil_springs, size),
        geometric=OuterSum(leaning, size),
        damping=OuterSum(dashpots + soil_dashpots, size),
        springs=tuple(spring for spring, _, _ in springs),
        kinematics=tuple(row for _, row, _ in springs),
        influence=dense([motions.sway or combine(*((1, row) for row in motions.lateral))], size).T,
        observers=observers,
        n_base_dof=len(motions.sway) + len(motions.rocking),
        dampers=tuple(dampers),
    )
    labels = tuple(label for _, _, label in springs)
    return Model(
        *(building.name, kind, axis, structure, heights, weights, labels, building.damping, building.limits),
        elastic_parts=motions.elastic_parts,
        isolation=isolation,
    )


def _isolation(building: Building, motions: Motions) -> Isolation | None:
    """A storey's freedoms end with that of its floor."""
    if (storey := building.isolation_storey) is None:
        return None
    ends = [0, *(max(floor) + 1 for floor in motions.lateral)]
    stated = building.storey[storey - 1].isolator_displacement_m or building.limits.isolator_displacement_m
    return Isolation(storey, stated, slice(0, ends[storey - 1]), slice(ends[storey], ends[-1]))
