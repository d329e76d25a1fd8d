"""Dampers as the analyses take them, in SI."""

from typing import NamedTuple

from simsys.building.dampers import Damper as DamperKeys
from simsys.kernels.dampers.inerter import INERTER, Inerter
from simsys.kernels.dampers.law import Law
from simsys.kernels.dampers.linear import LINEAR, Linear
from simsys.kernels.dampers.oil import OIL, Oil
from simsys.kernels.dampers.power import POWER, Power
from simsys.models.structure import Damper, Observer, Row, combine
from simsys.units import KILO


class _Element(NamedTuple):
    law: Law
    constants: tuple[float, ...]
    inertance: float = 0.0


def _element(keys: DamperKeys) -> _Element:
    coefficient, inertance = (keys.coefficient_kNs_m or 0.0) * KILO, (keys.inertance_t or 0.0) * KILO
    if keys.relief_kN:
        relieved = coefficient * (keys.post_relief_ratio or 0.0)
        return _Element(OIL, Oil(coefficient, keys.relief_kN * KILO, relieved))
    if keys.force_kN and keys.exponent:
        return _Element(POWER, Power(keys.force_kN * KILO, 1 / keys.exponent))
    if inertance and keys.stiffness_kN_m:
        return _Element(INERTER, Inerter(inertance, coefficient))
    return _Element(LINEAR, Linear(coefficient), inertance)


def storey_dampers(storey: int, stated: tuple[DamperKeys, ...], drift: Row, shearing: Row) -> list[Damper]:
    """One without a name goes by its kind, and by its place if that is not enough."""
    taken = [keys.name or keys.kind for keys in stated]
    return [
        Damper(
            storey,
            keys.name or (keys.kind if taken.count(keys.kind) == 1 else f"{keys.kind} {place}"),
            keys.kind,
            shearing if keys.acts_on == "shear" else drift,
            1 / (keys.stiffness_kN_m * KILO) if keys.stiffness_kN_m else 0.0,
            *_element(keys),
        )
        for place, keys in enumerate(stated, 1)
    ]


def force_observer(dampers: list[Damper], storey: int, dashpot: Row) -> Observer:
    """The force of all a storey's dampers, and of its `dashpot` on the velocities."""
    own = {place: damper for place, damper in enumerate(dampers) if damper.storey == storey}
    flywheels = combine(*((damper.inertance, damper.row) for damper in own.values()))
    return Observer(velocity=dashpot, acceleration=flywheels, damper_force=dict.fromkeys(own, 1.0))


def damper_observers(dampers: list[Damper]) -> dict[str, tuple[Observer, ...]]:
    """Each damper's force, stroke, velocity and work."""
    if not dampers:
        return {}
    rows = [{place: 1.0} for place in range(len(dampers))]
    return {
        "device_force": tuple(
            Observer(damper_force=row, acceleration=combine((damper.inertance, damper.row)))
            for row, damper in zip(rows, dampers, strict=True)
        ),
        "device_stroke": tuple(Observer(damper_stroke=row) for row in rows),
        "device_velocity": tuple(Observer(damper_velocity=row) for row in rows),
        "device_work": tuple(Observer(damper_work=row) for row in rows),
    }
