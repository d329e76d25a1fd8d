"""An inerter beside a dashpot, F = b dw/dt + c w, behind a spring: a tuned viscous mass damper."""

from typing import NamedTuple

from hysteresis.ops import Value
from simsys.kernels.dampers.law import Demand, Law


class Inerter(NamedTuple):
    inertance: Value
    coefficient: Value


def respond(damper: Inerter, demand: Demand) -> tuple[Value, Value]:
    """By the trapezoidal rule, which neither makes nor loses energy in the flywheel."""
    inertia = 2.0 * damper.inertance / demand.dt
    at_rest = (damper.coefficient - inertia) * demand.last_velocity - demand.last_force
    share = 1.0 / (1.0 + (damper.coefficient + inertia) * demand.compliance)
    slope = (damper.coefficient + inertia) * share
    return slope * demand.target + at_rest * share, slope


INERTER = Law("inerter", Inerter, respond, is_linear=True)
