"""Hysteresis rules for reinforced concrete, in any consistent units.

>>> Spring("d-tri", stiffness=1.0, yield_force=3.0).drive([3.0, -3.0, 12.0])
array([ 1.8, -1.8,  3. ])
"""

from hysteresis.failure import Failure
from hysteresis.rules import RULES as _RULES
from hysteresis.skeleton import RuleError
from hysteresis.spring import Spring

RULE_NAMES = tuple(_RULES)

__all__ = ["RULE_NAMES", "Failure", "RuleError", "Spring"]
