"""Tests Aoyama's chart by shaking a building at each point (CB, CS)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray
from pydantic import Field

from ground_motions import DEFAULT_SUITE, Record, scale
from simsys import progress
from simsys.analysis.newmark import check_substeps
from simsys.analysis.sdof.automatic_step import AGREEMENT
from simsys.analysis.sdof.oscillator_blocks import Integers
from simsys.analysis.sdof.oscillators import COARSE_STEPS_PER_PERIOD
from simsys.analysis.sdof.series import InSeries, run_in_series
from simsys.analysis.suite import Records, as_suite, suite_coordinates
from simsys.design.classification import MAX_COEFFICIENT
from simsys.design.map_summary import CsMeaning, DesignMap
from simsys.design.thresholds import LECTURE_PERIODS, Assumptions, Frame, Structure, Wall
from simsys.errors import InputError, warn
from simsys.inputs.schema import validate
from simsys.language import Text, option
from simsys.models.oscillator import DampingKind, Floats, Oscillators, within
from simsys.units import G

DEFAULT_AXIS = tuple(twentieths / 20 for twentieths in range(1, 41))
MIN_COEFFICIENT = 0.001
MAX_RUNS = 20_000_000
RUNS_AT_ONCE = 100_000  # bounds the memory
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
    """A row for each entry of `record`, `period`, `kg` and `cb`, with a column for each of `cs`."""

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


def strengths(values: ArrayLike, name: str) -> Floats:
    """An axis of the map, in rising order."""
    remedy = Text(
        f"base shear coefficients from {MIN_COEFFICIENT:g} to {MAX_COEFFICIENT:g}",
        f"{MIN_COEFFICIENT:g} から {MAX_COEFFICIENT:g} までのベースシア係数",
    )
    return _axis(within(values, name, MIN_COEFFICIENT, MAX_COEFFICIENT, remedy), name)


def _axis(values: Floats, name: str) -> Floats:
    if not values.size:
        raise InputError(
            f"{name} is empty. Give one value or more.", f"{name} が空である。値を指定すること。"
        )
    return np.unique(values)


class Grid(NamedTuple):
    """The runs of a map, which are numbered in this order, the last one fastest."""

    suite: Sequence[Record]
    period_s: Floats
    kg: Floats
    cb: Floats
    cs: Floats

    @classmethod
    def of(
        cls,
        suite: Sequence[Record],
        periods: ArrayLike,
        cb: ArrayLike,
        cs: ArrayLike,
        assumed: MapAssumptions,
    ) -> "Grid":
        period_s = _axis(Oscillators.of("elastic", periods, 1.0, 0.0).period, "periods")
        grid = cls(suite, period_s, np.array(assumed.intensities), strengths(cb, "cb"), strengths(cs, "cs"))
        if (runs := math.prod(grid.sizes.values())) > MAX_RUNS:
            factors = " x ".join(f"{size:,} ({name})" for name, size in grid.sizes.items())
            raise InputError(
                f"{factors} is {runs:,} runs, and the limit is {MAX_RUNS:,}. Take fewer values.",
                f"{factors} で {runs:,} ケースになり、上限の {MAX_RUNS:,} を超える。値を減らすこと。",
            )
        return grid

    @property
    def sizes(self) -> dict[str, int]:
        return {"record": len(self.suite)} | {name: len(getattr(self, name)) for name in self._fields[1:]}

    @property
    def rows(self) -> range:
        """A row is the runs that differ in CS alone."""
        return range(math.prod(self.sizes.values()) // len(self.cs))

    def at(self, rows: range) -> tuple[Integers, Floats, Floats, Floats]:
        """The record's place, the period, kG and CB of these rows."""
        record, period, kg, cb = np.unravel_index(np.array(rows), tuple(self.sizes.values())[:-1])
        return record, self.period_s[period], self.kg[kg], self.cb[cb]


def map_of(grid: Grid, found: Demands, assumed: MapAssumptions, substeps: int | None) -> DesignMap:
    """The finished runs under their labels. It warns of those that fall short."""
    dims, shape = tuple(grid.sizes), tuple(grid.sizes.values())
    runs = xr.Dataset(
        {name: (dims, values.reshape(shape)) for name, values in found._asdict().items()},
        suite_coordinates(grid.suite) | dict(zip(dims[1:], grid[1:], strict=True)),
        {"kind": "design-map", "stepping": "fixed" if substeps else "automatic"},
    ).assign_attrs(assumptions=assumed.model_dump_json())
    runs["period_s"].attrs["units"] = "s"
    for variable in runs.data_vars.values():
        variable.encoding = {"zlib": True, "complevel": 1}
    step = runs["record_dt_s"].values[:, None] / (substeps or np.inf)
    coarse = (grid.period_s < COARSE_STEPS_PER_PERIOD * step * (1 - 1e-9))[:, :, None, None, None]
    for trouble, affected in _troubles(runs["frame_ductility"].values, runs["step_change"].values, coarse):
        record, period, kg, cb, cs = map(int, np.unravel_index(affected.argmax(), shape))
        first = (
            f"{grid.suite[record].label}, {grid.period_s[period]:g} s, kG = {grid.kg[kg]:g}, "
            f"CB = {grid.cb[cb]:g}, CS = {grid.cs[cs]:g}"
        )
        warn(
            f"{affected.sum():,} of {affected.size:,} runs (first: {first}) {trouble.en}.",
            f"{affected.size:,} ケース中 {affected.sum():,} ケース（最初は {first}）で{trouble.ja}。",
        )
    return DesignMap(runs, assumed.wall, assumed.frame, assumed.flexure_share, assumed.cs_is)


def _troubles(
    ductility: Floats, step_change: Floats, coarse: ArrayLike
) -> list[tuple[Text, NDArray[np.bool_]]]:
    failed = np.isnan(ductility)
    troubles = {
        Text(
            "found no equilibrium. They have no values, and count as not meeting the criteria",
            "釣合いが得られなかった。値は示さず、条件を満たさないものとして数える",
        ): failed,
        Text(
            f"still changed by over {AGREEMENT:.1%} in the last halvings of the step",
            f"時間刻みを繰り返し半減しても応答が {AGREEMENT:.1%} を超えて変化した",
        ): (step_change > AGREEMENT) & ~failed,
        Text(
            f"have under {COARSE_STEPS_PER_PERIOD} steps a period, so their peaks may be far off. "
            f"Leave out {option('substeps')} for the automatic step",
            f"1 周期が {COARSE_STEPS_PER_PERIOD} 刻み未満で、誤差が大きいおそれがある。"
            f"{option('substeps')} を省略すれば時間刻みは自動で決まる",
        ): np.broadcast_to(np.asarray(coarse), failed.shape),
    }
    return [(trouble, affected) for trouble, affected in troubles.items() if affected.any()]


def run_map(grid: Grid, assumed: MapAssumptions, substeps: int | None, threads: int | None) -> DesignMap:
    check_substeps(substeps)
    unit_suite, size = at_unit_pga(grid.suite), max(1, RUNS_AT_ONCE // len(grid.cs))
    found = np.empty((len(Demands._fields), len(grid.rows), len(grid.cs)))
    with progress.task(Text("Design map", "設計マップ"), len(grid.rows)) as advance:
        for start in grid.rows[::size]:
            rows = grid.rows[start : start + size]
            found[:, start : rows.stop] = shake(
                unit_suite, *grid.at(rows), grid.cs, assumed, substeps, threads
            )
            advance(len(rows))
    return map_of(grid, Demands(*found), assumed, substeps)


def design_map(
    records: Records = DEFAULT_SUITE,
    periods: ArrayLike = LECTURE_PERIODS,
    *,
    cb: ArrayLike = DEFAULT_AXIS,
    cs: ArrayLike = DEFAULT_AXIS,
    flexure_share: float = 0.5,
    cs_is: CsMeaning = "cracking",
    wall: Wall | Mapping[str, Any] | None = None,
    frame: Frame | Mapping[str, Any] | None = None,
    damping: float = 0.05,
    damping_kind: DampingKind = "constant",
    substeps: int | None = None,
    threads: int | None = None,
) -> DesignMap:
    """Shake a building at each point of Aoyama's chart, and find where it meets the lecture's criteria.

    A point is one mass on two springs in series: flexure, which yields at CB, and shear, at CS.

    Parameters
    ----------
    records : str, Path, Record or a list of these
        Each is scaled to a peak acceleration of kG times g, for each kG of the criteria.
    periods : array_like
        Initial periods of the two springs together, in s.
    cb, cs : array_like
        The grid's flexural and shear strengths, as base shear coefficients. By default 0.05 to 2 by 0.05.
    flexure_share : float
        Flexure's part of the initial flexibility, from 0 to 1.
    cs_is : {"cracking", "ultimate"}
        Which corner of the shear spring CS stands for.
    wall, frame : dict, optional
        The `rule`, `parameters` and `criteria` of the shear and of the flexure spring, as in a study file.
    damping : float
        The fraction of critical damping: 0.05 is 5 %.
    damping_kind : {"constant", "tangent"}
        Whether the damping follows the tangent stiffness of the pair.
    substeps : int, optional
        Steps per record sample. By default they are chosen for accuracy.
    threads : int, optional
        By default one for each core. Results do not depend on it.

    Returns
    -------
    DesignMap
        `share_meeting` is an array over `cb` and `cs`: the share of the records and periods at which both
        springs meet all their criteria. `runs` holds `frame_ductility`, `wall_ductility` and `step_change`
        over `record`, `period_s`, `kg`, `cb` and `cs`. `map` and `demands` are the study's tables.

    Examples
    --------
    >>> import simsys
    >>> found = simsys.design_map("el-centro-ns", [0.2, 0.3, 0.5], cb=[0.2, 0.6], cs=[0.3, 1.2])
    >>> found.share_meeting.values.tolist()
    [[0.0, 0.0], [0.0, 1.0]]
    """
    keys = {"flexure_share": flexure_share, "cs_is": cs_is, "damping": damping, "damping_kind": damping_kind}
    assumed = validate(MapAssumptions, keys | {"wall": wall or {}, "frame": frame or {}})
    return run_map(Grid.of(as_suite(records), periods, cb, cs, assumed), assumed, substeps, threads)
