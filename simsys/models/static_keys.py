"""The keys of a building file that only the static checks read."""

from simsys.models.schema import Description


class StaticBuildingKeys(Description):
    """At the top of the file."""


class StaticStoreyKeys(Description):
    """In `[[storey]]`."""


class StaticDirectionKeys(Description):
    """In `[storey.x]` and `[storey.y]`."""
