"""Rigid floors with torsion as the building file describes them."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from simsys.building.members import Position, Positions, Storeys
from simsys.building.storey_springs import Spring
from simsys.errors import InputError
from simsys.inputs.schema import Description, Name, Number


class PlanMember(Description):
    """A column or wall with stated springs, at every crossing of `x_m` and `y_m` on each storey."""

    name: Name
    """Its mark on the drawings."""
    storey: Storeys
    """The storeys that have it, counted from 1 at the ground."""
    x_m: Positions
    """Its positions along x, in m."""
    y_m: Positions
    """Its positions along y, in m."""
    x: Spring | None = None
    """Its shear against its drift along x."""
    y: Spring | None = None
    """Its shear against its drift along y."""

    @model_validator(mode="after")
    def _resists(self) -> Self:
        if self.x is None and self.y is None:
            raise InputError(
                "give its spring as 'x', 'y' or both: a wall has one, and a column two.",
                "ばねを 'x'、'y' またはその両方に指定すること（壁は 1 方向、柱は 2 方向）。",
            )
        return self


class Plan(Description):
    """In `[plan]`."""

    member: tuple[PlanMember, ...] = ()
    """The columns and walls with stated springs."""
    input_point_m: tuple[Position, Position] | None = None
    """The x and y in m about which a torsional component turns; the lowest centre of mass if not given."""


class PlanStoreyKeys(Description):
    """In `[[storey]]`."""

    gyration_radius_m: Annotated[Number, Field(ge=0.1, le=500)] | None = None
    """The radius of gyration in m of the floor above, about its own centre of mass."""
