"""The keys of a sweep's file."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from simsys.errors import InputError
from simsys.inputs.schema import Description
from simsys.study.kind import StudyFile
from simsys.study.record_entry import RecordEntry
from simsys.study.sweep.parameter import ParameterEntry, Sampling, Values, listed

MAX_PARAMETERS = 100
MAX_AXES = 12

Names = Annotated[tuple[str, ...], BeforeValidator(listed)]


class Map(Description):
    """A figure of the response over two parameters: a `statistic` over all that `at` does not fix."""

    across: str
    """The parameter on the horizontal axis."""
    up: str
    """The parameter on the vertical axis."""
    panels: str | None = None
    """The parameter, or `record`, that gets a panel for each of its values."""
    at: dict[str, Values] = Field(default_factory=dict)
    """The values to which other parameters are limited."""
    statistic: Literal["median", "p84", "max"] = "max"
    """What is shown of the runs that remain at each point."""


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
    """The bundled name or the path of the study."""
    vary: Annotated[dict[str, Values], Field(min_length=1), BeforeValidator(_dotted)]
    """The values to try for each dotted key of that study."""


class SweepFile(StudyFile):
    records: Annotated[tuple[RecordEntry, ...], Field(min_length=1), BeforeValidator(listed)] | None = None
    """The ground motions."""
    own_pgv: Literal["integration", "pendulum"] = "integration"
    """How a record's own peak velocity is found, for scaling by `pgv_m_s`."""
    building: str | None = None
    """The bundled name or the path of a building. Without one, the runs are oscillators."""
    parameters: Annotated[dict[str, ParameterEntry], Field(min_length=1, max_length=MAX_PARAMETERS)]
    """The value, list, range or distribution of each parameter."""
    sampling: Sampling | None = None
    """How the parameters that have a distribution are drawn."""
    sensitivity: Sensitivity | None = None
    """Also derives CE and Ccr under other assumptions."""

    # These shape only the report, so they may change between runs on one folder.
    response: str | None = None
    """The output that the summary and the maps show."""
    summary_by: Names | None = None
    """The parameters by which the summary has its rows."""
    map: Annotated[tuple[Map, ...], Field(max_length=20)] = ()
    """The figures."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        drawn = [name for name, each in self.parameters.items() if each.distribution]
        if drawn and not self.sampling:
            raise InputError(
                f"{drawn[0]} has a distribution. Add [sampling] with 'draws' and a 'seed'.",
                f"{drawn[0]} に分布がある。'draws' と 'seed' をもつ [sampling] を加えること。",
            )
        if self.sampling and not drawn:
            raise InputError(
                "[sampling] is given, but no parameter has a distribution. Give one, or remove it.",
                "[sampling] があるが、分布をもつパラメータがない。分布を与えるか、削除すること。",
            )
        if sum(not (each.distribution or each.value) for each in self.parameters.values()) > MAX_AXES:
            raise InputError(
                f"a grid has at most {MAX_AXES} parameters. Give the others a distribution.",
                f"格子のパラメータは {MAX_AXES} 個までである。残りには分布を与えること。",
            )
        for name in self.parameters:
            if not re.fullmatch(r"[^\W\d]\w{0,59}", name):
                raise InputError(
                    f"parameters: '{name}' cannot be a name. Use up to 60 letters, digits and _, as in "
                    'strength = { scale = "storey.1.x.spring.*.yield_kN", values = [0.8, 1] }.',
                    f"parameters：'{name}' は名前に使えない。60 字以内の文字、数字、_ で付けること。",
                )
        return self
