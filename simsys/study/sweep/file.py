"""The keys of a sweep's file."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from simsys.errors import InputError
from simsys.inputs.schema import Description
from simsys.study.kind import StudyFile
from simsys.study.record_entry import RecordEntry
from simsys.study.sweep.parameter import ParameterEntry, Sampling, Values, listed

MOST_PARAMETERS = 100
MOST_AXES = 12

Names = Annotated[tuple[str, ...], BeforeValidator(listed)]


class Map(Description):
    """A figure of the response over two parameters: a `statistic` over all that `at` does not fix."""

    across: str
    up: str
    panels: str | None = None
    at: dict[str, Values] = Field(default_factory=dict)
    statistic: Literal["median", "p84", "max"] = "max"


def _dotted(table: Any, prefix: str = "") -> Any:
    """TOML reads `wall.rule = ...` as nested tables; this spells them as paths again."""
    if not isinstance(table, dict):
        return table
    flat: dict[str, Any] = {}
    for key, value in table.items():
        flat |= _dotted(value, f"{prefix}{key}.") if isinstance(value, dict) else {f"{prefix}{key}": value}
    return flat


class Sensitivity(Description):
    """CE and Ccr of a `study` of kind aoyama, with each key in `vary` changed alone."""

    study: str = "aoyama"
    vary: Annotated[dict[str, Values], Field(min_length=1), BeforeValidator(_dotted)]


class SweepFile(StudyFile):
    records: Annotated[tuple[RecordEntry, ...], Field(min_length=1), BeforeValidator(listed)] | None = None
    own_pgv: Literal["integration", "pendulum"] = "integration"
    building: str | None = None  # without one, the runs are oscillators
    parameters: Annotated[dict[str, ParameterEntry], Field(min_length=1, max_length=MOST_PARAMETERS)]
    sampling: Sampling | None = None
    sensitivity: Sensitivity | None = None

    # These shape only the report, so they may change between runs on one folder.
    response: str | None = None
    summary_by: Names | None = None
    map: Annotated[tuple[Map, ...], Field(max_length=20)] = ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        drawn = [name for name, each in self.parameters.items() if each.distribution]
        if drawn and not self.sampling:
            raise InputError(f"{drawn[0]} has a distribution. Add [sampling] with 'draws' and a 'seed'.")
        if self.sampling and not drawn:
            raise InputError(
                "[sampling] is given, but no parameter has a distribution. Give one, or remove it."
            )
        if sum(not (each.distribution or each.value) for each in self.parameters.values()) > MOST_AXES:
            raise InputError(f"a grid has at most {MOST_AXES} parameters. Give the others a distribution.")
        for name in self.parameters:
            if not re.fullmatch(r"[^\W\d]\w{0,59}", name):
                raise InputError(
                    f"parameters: '{name}' cannot be a name. Use up to 60 letters, digits and _, as in "
                    'strength = { scale = "storey.1.x.spring.*.yield_kN", values = [0.8, 1] }.'
                )
        return self
