"""The keys of a design map's file."""

from contextlib import closing, nullcontext
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator, Field

from simsys.analysis.newmark import check_substeps
from simsys.analysis.sdof.series import first_substeps
from simsys.analysis.threads import thread_count
from simsys.design.classification import MAX_COEFFICIENT
from simsys.design.design_map import (
    DEFAULT_AXIS,
    MIN_COEFFICIENT,
    Demands,
    Grid,
    MapAssumptions,
    at_unit_pga,
    map_of,
    shake,
)
from simsys.design.map_summary import DesignMap
from simsys.inputs.toml_file import naming
from simsys.report.design_chart.design_map import map_report
from simsys.report.output.document import Report
from simsys.study.aoyama.kind import LectureFile, spelt_out
from simsys.study.kind import Kind, RunOptions
from simsys.study.sweep import cluster, identity
from simsys.study.sweep.chunks import unpack
from simsys.study.sweep.report.tables import sweep_report
from simsys.study.sweep.resume import dry_run, finished_chunks
from simsys.study.sweep.space import Columns, Space
from simsys.study.sweep.store import Store
from simsys.study.sweep.summary import Forecast
from simsys.study.sweep.work import Runs

MAX_AXIS = 1000

Strengths = Annotated[
    tuple[Annotated[float, Field(ge=MIN_COEFFICIENT, le=MAX_COEFFICIENT, strict=True)], ...],
    Field(min_length=1, max_length=MAX_AXIS),
    BeforeValidator(spelt_out),
]


class DesignMapFile(LectureFile, MapAssumptions):
    cb: Strengths = DEFAULT_AXIS
    """The flexural strengths of the grid, as base shear coefficients: a list or a range."""
    cs: Strengths = DEFAULT_AXIS
    """The shear strengths of the grid, as base shear coefficients: a list or a range."""

    @property
    def assumed(self) -> MapAssumptions:
        return MapAssumptions(**{key: getattr(self, key) for key in MapAssumptions.model_fields})
