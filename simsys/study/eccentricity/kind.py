"""The kind `eccentricity`: a building on rigid floors, with its mass moved off centre."""

from typing import Annotated

import xarray as xr
from pydantic import Field

from simsys.inputs.schema import Fraction
from simsys.study.eccentricity.analysis import sweep_eccentricity
from simsys.study.eccentricity.report import eccentricity_report
from simsys.study.kind import Kind, RunOptions
from simsys.study.shaken_study import ShakenStudy, named_building


class EccentricityFile(ShakenStudy):
    building: str
    """A building with members in plan: a bundled name, or a path from the study file's folder."""
    eccentricity_ratios: Annotated[tuple[Fraction, ...], Field(min_length=1, max_length=100)]
    """The eccentricity ratios Re (偏心率) to which the mass is moved, each from 0 to 1."""


def _run(study: EccentricityFile, options: RunOptions) -> xr.Dataset:
    return sweep_eccentricity(
        named_building(study.building, options),
        study.suite(options),
        study.eccentricity_ratios,
        direction=study.direction,
        substeps=options.substeps,
        threads=options.threads,
    )


ECCENTRICITY: Kind = Kind(EccentricityFile, _run, eccentricity_report)
