"""The criteria that a response is judged by: `[limits]`."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from simsys.inputs.schema import Angle, Count, Description, Name, Positive

Ductility = Annotated[Positive, Field(ge=1)]
Storeys = Annotated[
    tuple[Count | Name, ...],
    BeforeValidator(lambda given: given if isinstance(given, list | tuple) else [given]),
    Field(min_length=1),
]


class StoreyLimits(Description):
    """Limits of some storeys, in place of the building's. A later block overrides an earlier one."""

    storey: Storeys
    """A storey's number from the ground or its label, or a list of these."""
    service_drift_angle: Angle | None = None
    """The largest drift angle at level 1, in rad."""
    service_ductility: Positive | None = None
    """The largest storey ductility at level 1."""
    drift_angle: Angle | None = None
    """The largest drift angle at level 2, in rad."""
    ductility: Ductility | None = None
    """The largest storey ductility at level 2."""


class Limits(Description):
    """What a response is judged against. Drift angles are storey drift over storey height."""

    service_drift_angle: Angle = 1 / 200
    """The largest drift angle at level 1 (rare motion), in rad."""
    service_ductility: Positive = 1.0
    """The largest storey ductility at level 1; 1 means that no storey yields."""
    drift_angle: Angle = 1 / 100
    """The largest drift angle at level 2 (very rare motion), in rad."""
    ductility: Ductility = 2.0
    """The largest storey ductility at level 2."""
    collapse_drift_angle: Angle = 1 / 10
    """The drift angle in rad past which a run stops and ends `collapsed`."""
    storey: tuple[StoreyLimits, ...] = ()
    """Other limits for single storeys."""
