"""The kind `soft-storey`: drift concentration against Rs, with and without the increase Fs."""

from typing import Annotated

import xarray as xr
from pydantic import Field

from simsys.inputs.schema import Number
from simsys.study.kind import Kind, RunOptions
from simsys.study.scaled_suite import ScaledSuiteFile
from simsys.study.soft_storey.analysis import Prototype, soft_storey
from simsys.study.soft_storey.report import soft_storey_report

StiffnessRatio = Annotated[Number, Field(ge=0.05, le=1)]
StrengthRatio = Annotated[Number, Field(ge=1, le=10)]


class SoftStoreyFile(ScaledSuiteFile):
    stiffness_ratios: Annotated[tuple[StiffnessRatio, ...], Field(min_length=1, max_length=100)]
    """The stiffness ratios Rs that the ground storey is given."""
    upper_strengths: Annotated[tuple[StrengthRatio, ...], Field(min_length=1, max_length=4)] = (1.0,)
    """The yield strengths of the upper storeys, over Ds Qud."""
    building: Prototype = Field(default_factory=Prototype)
    """The building whose upper storeys are stiffened."""


def _run(study: SoftStoreyFile, options: RunOptions) -> xr.Dataset:
    return soft_storey(
        study.suite(options),
        study.building,
        sorted(set(study.stiffness_ratios)),
        sorted(set(study.upper_strengths)),
        substeps=options.substeps,
        threads=options.threads,
    )


SOFT_STOREY: Kind = Kind(SoftStoreyFile, _run, soft_storey_report)
