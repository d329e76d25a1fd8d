"""Building files."""

from simsys.api.public import public
from simsys.building.file import read_building as _read_building
from simsys.building.file import write_building as _write_building
from simsys.building.template import write_template as _write_template

read_building = public(_read_building)
write_building = public(_write_building)
write_template = public(_write_template)
