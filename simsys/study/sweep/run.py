"""Runs a sweep: plans it, gets every chunk from the folder or by computing it, and puts them together."""

import json
import warnings
from collections.abc import Iterator
from contextlib import closing, nullcontext
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from ground_motions import DEFAULT_SUITE
from simsys import progress
from simsys.analysis.suite import suite_coordinates
from simsys.analysis.sweep_summary import Forecast, Sweep
from simsys.analysis.threads import thread_count
from simsys.errors import InputError, SimsysWarning
from simsys.report.sweep import sweep_report
from simsys.study.bundled import Shelf, bundled_files, locate
from simsys.study.kind import Kind, RunOptions
from simsys.study.record_entry import load_entries
from simsys.study.sweep import cluster, identity
from simsys.study.sweep.chunks import Finished, on_threads, unpack
from simsys.study.sweep.file import SweepFile
from simsys.study.sweep.forecast import disk_bytes, forecast
from simsys.study.sweep.oscillator_runs import OscillatorRuns
from simsys.study.sweep.sensitivity import Cases
from simsys.study.sweep.space import Columns, Space
from simsys.study.sweep.store import Store
from simsys.study.sweep.views import Views
from simsys.study.sweep.work import STATUSES, Chunk, Part, Runs, all_chunks
from simsys.study.toml_file import naming
from simsys.units import unit_of

MOST_RESULT_BYTES = 2_000_000_000


class Plan:
    """A study with its records and building read, and everything checked that can be before it runs."""

    def __init__(self, study: SweepFile, options: RunOptions) -> None:
        folder, substeps = options.path.parent, options.substeps
        with naming(options.path):
            entries = DEFAULT_SUITE if study.records is None else study.records
            suite = options.records or load_entries(entries, folder)
            space = Space.of(len(suite), study.parameters, study.sampling)
            self.dimensions = tuple(space.sizes)
            self.runs: Runs
            with naming("parameters"):
                self.runs = OscillatorRuns(study, space, suite, substeps)
            if self.runs.result_bytes > MOST_RESULT_BYTES:
                raise InputError(
                    f"the results would take {self.runs.result_bytes / 1e9:.1f} GB, and the limit is "
                    f"{MOST_RESULT_BYTES / 1e9:g} GB. Take fewer values, or split the study."
                )
            self.views = Views.of(study, self.runs)
            self.parts: dict[str, Part] = {"runs": self.runs}
            self.cases = None
            if study.sensitivity:
                with naming("sensitivity"):
                    base = _beside(folder, study.sensitivity.study, "study")
                    self.cases = self.parts["thresholds"] = Cases(study.sensitivity, base, suite, substeps)
            with naming("parameters"):
                self.runs.check()
        self.inputs = identity.describe(
            space,
            suite,
            substeps=substeps,
            own_pgv=study.own_pgv if "pgv_m_s" in space.values else None,
            sampling=study.sampling and study.sampling.model_dump(),
            distributions={
                name: each.model_dump(exclude_unset=True, exclude={"set", "scale"})
                for name, each in study.parameters.items()
                if each.distribution
            },
            sensitivity=self.cases and self.cases.inputs(),
            **self.runs.inputs(),
        )


def _beside(folder: Path, name: str, shelf: Shelf) -> Path:
    """The file that a study names: in the study's own folder, or else bundled."""
    path = folder / Path(name.replace("\\", "/")).expanduser()
    if not path.is_file() and name in bundled_files(shelf):
        return bundled_files(shelf)[name]
    return locate(path, shelf)


def run_sweep(study: SweepFile, options: RunOptions) -> Sweep | Forecast:
    threads, scheduler = thread_count(options.threads), options.extras.get("scheduler")
    if scheduler:
        cluster.require_dask()
    plan = Plan(study, options)
    store = Store(options.out, plan.inputs) if options.out else None
    if options.extras.get("dry_run"):
        return _dry_run(plan, store, threads)
    with (
        store.opened() if store else nullcontext(),
        closing(_contents(plan, store, threads, scheduler)) as found,
    ):
        return _assemble(plan, found)


def _dry_run(plan: Plan, store: Store | None, threads: int) -> Forecast:
    remaining = all_chunks(plan.parts)
    if store:
        try:
            store.refuse_other_results()
            remaining = [chunk for chunk in remaining if store.read(chunk) is None]
        except InputError as error:
            warnings.warn(f"the real run would stop: {error}", SimsysWarning, stacklevel=2)
    return forecast(plan.parts, plan.runs, remaining, threads)


def _contents(plan: Plan, store: Store | None, threads: int, scheduler: str | None) -> Finished:
    """Every chunk once, in any order. A new one is stored before it is passed on."""
    chunks, remaining, damaged = all_chunks(plan.parts), [], 0
    for chunk in chunks:
        if store and (content := store.read(chunk)):
            yield chunk, content
        else:
            remaining.append(chunk)
            damaged += bool(store and store.has(chunk))
    if damaged:
        message = f"{damaged} of the {len(chunks)} stored chunks were damaged, and are computed again."
        warnings.warn(message, SimsysWarning, stacklevel=2)
    if not remaining:
        return
    if store:
        store.require_room(disk_bytes(plan.runs, len(remaining) / len(chunks)))
    done = len(chunks) - len(remaining)
    title = f"Sweep, resumed after {done} of {len(chunks)} chunks" if done else "Sweep"
    remaining.sort(key=lambda chunk: chunk.part == "runs")  # the long ones first, so that none is left alone
    finishing = (
        cluster.on_cluster(plan.parts, remaining, scheduler)
        if scheduler
        else on_threads(plan.parts, remaining, threads)
    )
    with closing(finishing), progress.task(title, len(remaining)) as advance:
        for chunk, content in finishing:
            if store:
                store.write(chunk, content)
            yield chunk, content
            advance(1)


def _assemble(plan: Plan, contents: Iterator[tuple[Chunk, bytes]]) -> Sweep:
    runs = plan.runs
    columns: Columns = {}
    thresholds: dict[int, Columns] = {}
    told: dict[Chunk, list[str]] = {}
    for chunk, content in contents:
        found, told[chunk] = unpack(content)
        if chunk.part == "thresholds":
            thresholds[chunk.number] = found
            continue
        span = runs.runs_of(chunk.number)
        for name, values in found.items():
            if name not in columns:
                columns[name] = np.empty((runs.space.runs, *values.shape[1:]), values.dtype)
            columns[name][span.start : span.stop] = values
    result = _dataset(plan, columns)
    runs.warn(result)
    for chunk in sorted(told):
        case = (
            f"CE and Ccr {plan.cases.name(chunk.number)}: "
            if plan.cases and chunk.part == "thresholds"
            else ""
        )
        for message in dict.fromkeys(told[chunk]):
            warnings.warn(case + message, SimsysWarning, stacklevel=2)
    return plan.views.sweep(result, plan.cases.table(thresholds) if plan.cases else None)


def _dataset(plan: Plan, columns: Columns) -> xr.Dataset:
    runs, space = plan.runs, plan.runs.space
    columns["status"] = np.array(STATUSES, dtype=object)[columns["status"]]
    variables: dict[str, Any] = {}
    for name, values in columns.items():
        own = [along] if (along := runs.outputs.get(name)) else []
        variables[name] = (
            (*space.sizes, *own),
            values.reshape(*space.sizes.values(), *values.shape[1:]),
            unit_of(name),
        )
    attrs = {
        "kind": "sweep",
        **runs.facts(),
        "stepping": "automatic" if plan.inputs["substeps"] is None else "fixed",
        "inputs": json.dumps(plan.inputs),
    }
    coordinates = suite_coordinates(runs.suite) | space.coordinates() | runs.own_coordinates()
    result = xr.Dataset(variables, coordinates, attrs).transpose(*plan.dimensions, ...)
    result["status"].encoding = {
        "dtype": "S1",
        "zlib": True,
        "complevel": 1,
    }  # as text it would outweigh the numbers
    return result


KIND = Kind(SweepFile, run_sweep, sweep_report, extras=("scheduler", "dry_run"))
