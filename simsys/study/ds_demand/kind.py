"""The kind `ds-demand`: required strength against period and ductility, for each rule."""

from typing import Annotated, Self

import xarray as xr
from pydantic import Field, model_validator

from hysteresis import RuleError
from hysteresis.rules import rule_named
from simsys.errors import InputError
from simsys.inputs.schema import Count, Number, Positive
from simsys.language import Text
from simsys.models.oscillator import DampingKind
from simsys.study.aoyama.kind import Periods
from simsys.study.ds_demand.analysis import ds_demand
from simsys.study.ds_demand.report import ds_demand_report
from simsys.study.kind import Kind, RunOptions
from simsys.study.scaled_suite import ScaledSuiteFile

Ductility = Annotated[Number, Field(ge=1, le=50)]


class DsDemandFile(ScaledSuiteFile):
    periods_s: Periods
    """The oscillators' initial periods, in s."""
    rules: Annotated[dict[str, dict[str, Number]], Field(min_length=1)]
    """The hysteresis rules by name, each with the parameters that differ from its defaults."""
    ductilities: Annotated[tuple[Ductility, ...], Field(min_length=1, max_length=6)] = (2.0, 4.0)
    """The ductilities from yield for which the strength is sought."""
    ds: Annotated[tuple[Positive, ...], Field(min_length=1, max_length=8)] = (0.3, 0.55)
    """The values of the law's Ds that are drawn beside the demand."""
    zone_factor: Annotated[Positive, Field(le=2)] = 1.0
    """The law's Z."""
    soil_class: Annotated[Count, Field(le=3)] = 2
    """The law's soil class, 1, 2 or 3, which sets Rt."""
    damping: Annotated[Number, Field(ge=0, lt=1)] = 0.05
    """The fraction of critical damping."""
    damping_kind: DampingKind = "constant"
    """Whether the damping is constant or follows the tangent stiffness."""

    @model_validator(mode="after")
    def _possible_rules(self) -> Self:
        for name, parameters in self.rules.items():
            try:
                rule_named(name).skeleton(1.0, 1.0, parameters)
            except RuleError as error:
                raise InputError(f"rules.{name}: " + Text.of(error)) from None
        return self


def _run(study: DsDemandFile, options: RunOptions) -> xr.Dataset:
    return ds_demand(
        study.suite(options),
        sorted(set(study.periods_s)),
        study.rules,
        sorted(set(study.ductilities)),
        sorted(set(study.ds)),
        soil_class=study.soil_class,
        zone_factor=study.zone_factor,
        damping=study.damping,
        damping_kind=study.damping_kind,
        substeps=options.substeps,
        threads=options.threads,
    )


DS_DEMAND: Kind = Kind(DsDemandFile, _run, ds_demand_report)
