"""The keys of a design map's file."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from simsys.design.classification import MAX_COEFFICIENT
from simsys.design.design_map import (
    DEFAULT_AXIS,
    MIN_COEFFICIENT,
    MapAssumptions,
)
from simsys.study.aoyama.kind import LectureFile, spelt_out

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
