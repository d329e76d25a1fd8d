"""What the law of a damper consists of.

A damper is an element whose force F depends on its velocity w, behind a spring in series. Over one step that
spring makes the two obey a line,

    w + compliance F = target

and a law finds where its own curve meets that line. A new damper is a file here, and its keys in
`building/dampers.py`.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from hysteresis.ops import Value

MAX_CONSTANTS = 4


class Demand(NamedTuple):
    """What one step asks of the element."""

    target: Value  # m/s
    compliance: Value  # m/s per N; 0 only for a linear law without a spring
    guess: Value  # of the force
    last_force: Value
    last_velocity: Value
    dt: Value


class Law(NamedTuple):
    name: str
    constants: Any  # a named tuple's class
    respond: Callable[[Any, Demand], tuple[Value, Value]]  # gives F, and its slope against the target
    is_linear: bool = False
