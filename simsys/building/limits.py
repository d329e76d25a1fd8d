"""The criteria that a response is judged by: `[limits]`."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import BeforeValidator, Field

from simsys.errors import InputError
from simsys.inputs.schema import Angle, Count, Description, Name, Positive

MAX_ISOLATOR_TRAVEL = 2.0  # m: past any bearing

Travel = Annotated[Positive, Field(le=5)]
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

    def numbers(self, labels: Sequence[str]) -> list[int]:
        """The storeys by number, in a building whose storeys have these labels."""
        known: dict[int | str, int] = {label: number for number, label in enumerate(labels, 1)}
        known |= {number: number for number in range(1, len(labels) + 1)}
        for storey in self.storey:
            if storey not in known:
                raise InputError(
                    f"limits: there is no storey {storey!r}. Give a number from 1 to {len(labels)}, or one "
                    f"of the labels {', '.join(labels)}.",
                    f"limits：層 {storey!r} はない。1～{len(labels)} の番号か、層の名称"
                    f"（{'、'.join(labels)}）を指定すること。",
                )
        return [known[storey] for storey in self.storey]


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
    service_isolator_displacement_m: Travel | None = None
    """The largest displacement of an isolation storey at level 1, in m; that of level 2 if not given."""
    service_isolation_shear_coefficient: Positive | None = None
    """The largest shear coefficient of an isolation storey at level 1; that of level 2 if not given."""
    isolator_displacement_m: Travel | None = None
    """The largest displacement of an isolation storey at level 2, in m; not judged if not given."""
    isolation_shear_coefficient: Positive | None = None
    """The largest shear of an isolation storey at level 2, dampers included, over the weight it carries."""
    collapse_isolator_displacement_m: Travel | None = None
    """The displacement of an isolation storey past which a run ends `collapsed`, in m; 2 if not given."""
    storey: tuple[StoreyLimits, ...] = ()
    """Other limits for single storeys."""
