"""A linear dashpot: F = c w."""

from typing import NamedTuple

from hysteresis.ops import Value
from simsys.kernels.dampers.law import Demand, Law


class Linear(NamedTuple):
    coefficient: Value


def respond(damper: Linear, demand: Demand) -> tuple[Value, Value]:
    slope = damper.coefficient / (1.0 + damper.coefficient * demand.compliance)
    return slope * demand.target, slope


LINEAR = Law("linear", Linear, respond, is_linear=True)
