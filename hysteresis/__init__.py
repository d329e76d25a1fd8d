"""Hysteresis rules for reinforced concrete, in any consistent units.

>>> Spring("d-tri", stiffness=1.0, yield_force=3.0).drive([3.0, -3.0, 12.0])
array([ 1.8, -1.8,  3. ])
"""

from hysteresis.failure import Failure
from hysteresis.ops import anywhere, maximum, minimum, power_where, where
from hysteresis.rule import Rule
from hysteresis.rules import BUILT_IN as RULE_NAMES
from hysteresis.rules import register_rule
from hysteresis.skeleton import RuleError, Skeleton, on_skeleton
from hysteresis.spring import Spring

__all__ = [
    "RULE_NAMES",
    "Failure",
    "Rule",
    "RuleError",
    "Skeleton",
    "Spring",
    "anywhere",
    "maximum",
    "minimum",
    "on_skeleton",
    "power_where",
    "register_rule",
    "where",
]
