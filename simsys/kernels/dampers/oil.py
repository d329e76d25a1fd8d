"""An oil damper with a relief valve: bilinear in velocity. Equals OpenSees `BilinearOilDamper`."""

from typing import NamedTuple

from hysteresis.ops import Value, where
from simsys.kernels.dampers.law import Demand, Law


class Oil(NamedTuple):
    coefficient: Value
    relief_force: Value
    relieved_coefficient: Value


def respond(damper: Oil, demand: Demand) -> tuple[Value, Value]:
    shut = damper.coefficient / (1.0 + damper.coefficient * demand.compliance)
    relieved = damper.relieved_coefficient / (1.0 + damper.relieved_coefficient * demand.compliance)
    beyond = abs(demand.target) - damper.relief_force / shut
    force = damper.relief_force + relieved * beyond
    is_open = beyond > 0.0
    return (
        where(is_open, where(demand.target < 0.0, -force, force), shut * demand.target),
        where(is_open, relieved, shut),
    )


OIL = Law("oil", Oil, respond)
