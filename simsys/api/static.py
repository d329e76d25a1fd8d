"""The law's checks, and the Is index."""

from simsys.api.public import public
from simsys.checks import check
from simsys.wpc import diagnosis

check_building = public(check.check_building)
seismic_index = public(diagnosis.seismic_index)
