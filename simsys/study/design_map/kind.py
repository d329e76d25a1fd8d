"""The kind `design-map`."""

from contextlib import closing, nullcontext
from dataclasses import replace

import numpy as np

from simsys.analysis.newmark import check_substeps
from simsys.analysis.sdof.series import first_substeps
from simsys.analysis.threads import thread_count
from simsys.design.design_map import (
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
from simsys.study.design_map.file import DesignMapFile
from simsys.study.kind import Kind, RunOptions
from simsys.study.sweep import cluster, identity
from simsys.study.sweep.chunks import unpack
from simsys.study.sweep.report.tables import sweep_report
from simsys.study.sweep.resume import dry_run, finished_chunks
from simsys.study.sweep.space import Columns, Space
from simsys.study.sweep.store import Store
from simsys.study.sweep.summary import Forecast
from simsys.study.sweep.work import Runs

_RUNS_IN_A_CHUNK = 12_800  # some tenths of a second


class MapRuns(Runs):
    """To the sweep's machinery a run is a row of the grid, with results along CS."""

    response = "frame_ductility"

    def __init__(self, grid: Grid, assumed: MapAssumptions, substeps: int | None) -> None:
        self.suite = at_unit_pga(grid.suite)
        self.grid, self.assumed, self.substeps = grid._replace(suite=self.suite), assumed, substeps
        sizes = dict(list(grid.sizes.items())[:-1])
        values = {name: getattr(grid, name) for name in Grid._fields[1:]}
        self.space = Space(sizes, values, {name: name for name in values})
        self.outputs = dict.fromkeys(Demands._fields, "cs")
        self.runs_wanted_in_a_chunk = max(1, _RUNS_IN_A_CHUNK // len(grid.cs))

    def check(self, runs: range) -> None:
        record, period, _, cb = self.grid.at(runs)
        first_substeps(self.suite, record, self.assumed.springs(period, cb, cb), self.substeps)

    def run(self, runs: range, threads: int) -> Columns:
        found = shake(self.suite, *self.grid.at(runs), self.grid.cs, self.assumed, self.substeps, threads)
        return found._asdict() | {"status": np.zeros(0)}  # a run that fails has NaN instead

    def own_coordinates(self) -> Columns:
        return {"cs": self.grid.cs}


def _run(study: DesignMapFile, options: RunOptions) -> DesignMap | Forecast:
    threads, scheduler = thread_count(options.threads), options.extras.get("scheduler")
    if scheduler:
        cluster.require_dask()
    check_substeps(options.substeps)
    assumed = study.assumed
    with naming(options.path):
        grid = Grid.of(study.suite(options), study.periods_s, study.cb, study.cs, assumed)
        runs = MapRuns(grid, assumed, options.substeps)
        runs.check(grid.rows[:: len(grid.cb) * len(grid.kg)])
    inputs = identity.describe(runs.space, grid.suite, substeps=options.substeps, **assumed.model_dump())
    store, parts = Store(options.out, inputs) if options.out else None, {"runs": runs}
    if options.extras.get("dry_run"):
        return replace(dry_run(parts, runs, store, threads), sizes=grid.sizes)
    found = np.empty((len(Demands._fields), len(grid.rows), len(grid.cs)))
    with (
        store.opened() if store else nullcontext(),
        closing(finished_chunks(parts, runs, store, threads, scheduler)) as finished,
    ):
        for chunk, content in finished:
            rows, (columns, _) = runs.runs_of(chunk.number), unpack(content)
            found[:, rows.start : rows.stop] = [columns[name] for name in Demands._fields]
    return map_of(grid, Demands(*found), assumed, options.substeps)


def _report(result: DesignMap | Forecast) -> Report:
    return sweep_report(result) if isinstance(result, Forecast) else map_report(result)


DESIGN_MAP: Kind = Kind(DesignMapFile, _run, _report, extras=("scheduler", "dry_run"))
