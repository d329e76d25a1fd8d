"""Hysteresis rules against tests, and a user's own."""

from simsys.analysis import own_rules
from simsys.analysis.fitting import calibration
from simsys.api.public import public

calibrate = public(calibration.calibrate)
check_rule = public(own_rules.check_rule)
