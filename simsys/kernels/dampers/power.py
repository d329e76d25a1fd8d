"""A viscous damper whose force is a power of its velocity. Equals OpenSees `ViscousDamper`."""

from typing import NamedTuple

from hysteresis.ops import Value, anywhere, maximum, minimum, power_where, where
from simsys.kernels.dampers.law import Demand, Law

MAX_PASSES = 40
CLOSE = 3e-3  # of the target. The solver's next pass starts from this answer, and so finishes the work
FAR = 0.1
AT_REST = 1e-30  # m/s


class Power(NamedTuple):
    unit_force: Value  # at 1 m/s
    inverse_exponent: Value  # at least 1/2


def respond(damper: Power, demand: Demand) -> tuple[Value, Value]:
    """Solved for the force, as the velocity's slope is finite at rest where the force's is not.

    Far from the answer Newton's method works in logarithms, where the curve is nearly straight.
    """
    n, compliance = damper.inverse_exponent, demand.compliance
    target = maximum(abs(demand.target), AT_REST)
    most = minimum(target / compliance, damper.unit_force * maximum(target * target, 1.0))
    force = where(demand.guess * demand.target > 0.0, minimum(abs(demand.guess), most), most)
    slope, going = compliance, target > 0.0
    for _ in range(MAX_PASSES):
        velocity = power_where(going, force / damper.unit_force, n)
        reached, rise = velocity + compliance * force, n * velocity + compliance * force
        miss, tangent = target - reached, force / rise
        better, is_far = force + miss * tangent, going & (abs(miss) > FAR * target)
        if anywhere(is_far):
            better = where(is_far, force * power_where(is_far, target / reached, reached / rise), better)
        force, slope = where(going, minimum(better, most), force), where(going, tangent, slope)
        going = going & (abs(miss) > CLOSE * target)
        if not anywhere(going):
            break
    return where(demand.target < 0.0, -force, where(demand.target == 0.0, 0.0, force)), slope


POWER = Law("power", Power, respond)
