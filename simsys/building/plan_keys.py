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
    storey: Storeys
    x_m: Positions
    y_m: Positions
    x: Spring | None = None  # its shear against its drift along x
    y: Spring | None = None

    @model_validator(mode="after")
    def _resists(self) -> Self:
        if self.x is None and self.y is None:
            raise InputError("give its spring as 'x', 'y' or both: a wall has one, and a column two.")
        return self


class Plan(Description):
    """In `[plan]`."""

    member: tuple[PlanMember, ...] = ()
    input_point_m: tuple[Position, Position] | None = None  # about which a torsional component turns


class PlanStoreyKeys(Description):
    """In `[[storey]]`."""

    # Of the floor above, about its own centre of mass.
    gyration_radius_m: Annotated[Number, Field(ge=0.1, le=500)] | None = None
