"""Tests Aoyama's chart by shaking a building at each point (CB, CS): a mass on flexure and shear in series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike, NDArray
from pydantic import Field

from ground_motions import DEFAULT_SUITE, Record, scale
from simsys import progress
from simsys.analysis.newmark import check_substeps
from simsys.analysis.sdof.automatic_step import AGREEMENT
from simsys.analysis.sdof.oscillator_blocks import Integers
from simsys.analysis.sdof.oscillators import COARSE_STEPS_PER_PERIOD
from simsys.analysis.sdof.series import InSeries, first_substeps, run_in_series, series_history
from simsys.analysis.suite import Records, as_suite, suite_coordinates
from simsys.design.thresholds import LECTURE_PERIODS, Assumptions, Criterion, Frame, Structure, Wall
from simsys.errors import InputError, warn
from simsys.inputs.schema import validate
from simsys.language import Text, option
from simsys.models.oscillator import DampingKind, Floats, Oscillators, within
from simsys.units import G

CsMeaning = Literal["cracking", "ultimate"]
RIGID_SHARE = 1e-5  # stands for none of the flexibility
# Two flat branches at one force would share the deformation in no definite way. The chart gives such a tie
# to shear, and so does this.
TIE_TO_SHEAR = 1 - 1e-6


class MapAssumptions(Assumptions):
    """What makes a point of the chart into a building."""

    flexure_share: Annotated[float, Field(ge=0, le=1, strict=True)] = 0.5
    """Flexure's part of the initial flexibility, from 0 to 1; shear has the rest."""
    cs_is: CsMeaning = "cracking"
    """Whether CS is the shear spring's cracking strength, as in the lecture, or its ultimate one."""

    @property
    def intensities(self) -> list[float]:
        """Every kG that a criterion names."""
        return sorted({each.kg for each in (*self.wall.criteria, *self.frame.criteria)})

    def springs(self, period: ArrayLike, cb: ArrayLike, cs: ArrayLike) -> InSeries:
        period, cb, cs = np.broadcast_arrays(period, cb, cs)
        share = np.clip(self.flexure_share, RIGID_SHARE, 1 - RIGID_SHARE)
        yield_cs = TIE_TO_SHEAR * cs / (self.wall.cracking_ratio if self.cs_is == "cracking" else 1.0)

        def alone(structure: Structure, share: float, yield_strength: Floats) -> Oscillators:
            strength = yield_strength * (structure.cracking_ratio if structure.corner == "cracking" else 1.0)
            whole = Oscillators.of(
                structure.rule, period, strength, self.damping, self.damping_kind, structure.parameters
            )
            return replace(whole, period=whole.period * np.sqrt(share))

        return InSeries(alone(self.frame, share, cb), alone(self.wall, 1 - share, yield_cs))


class Demands(NamedTuple):
    frame_ductility: Floats
    wall_ductility: Floats
    step_change: Floats


def at_unit_pga(suite: Sequence[Record]) -> list[Record]:
    """Response scales with the record, so strength over kG under these stands for every kG."""
    return [scale(record.replace(metadata={}), pga=G) for record in suite]


def shake(
    unit_suite: Sequence[Record],
    record: Integers,
    period: Floats,
    kg: Floats,
    cb: Floats,
    cs: Floats,
    assumed: MapAssumptions,
    substeps: int | None,
    threads: int | None,
) -> Demands:
    """A row of results for each entry of `record`, `period`, `kg` and `cb`, with a column for each of `cs`."""

    def run(rows: Integers, strength: Floats) -> Floats:
        springs = assumed.springs(period[rows], cb[rows] / kg[rows], strength / kg[rows])
        runs = run_in_series(unit_suite, record[rows], springs, substeps, threads)
        return np.array([*runs.ductility, runs.step_change])

    # A wall that stays uncracked moves alike whatever its strength, so the strongest one answers for those.
    found = np.repeat(run(np.arange(len(cb)), cs.max())[:, :, None], len(cs), axis=2)
    found[1] *= cs.max() / cs
    uncracked = found[1] < (1 - AGREEMENT) * assumed.wall.cracking_ductility
    rows, columns = np.nonzero(~uncracked & (cs < cs.max()))
    if len(rows):
        found[:, rows, columns] = run(rows, cs[columns])
    return Demands(*found)
