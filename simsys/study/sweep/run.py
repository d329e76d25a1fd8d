"""Runs a sweep."""

from contextlib import closing, nullcontext

from simsys import progress
from simsys.analysis.threads import thread_count
from simsys.errors import warn
from simsys.inputs.toml_file import naming
from simsys.language import Text
from simsys.study.kind import Kind, RunOptions
from simsys.study.sweep import cluster
from simsys.study.sweep.assembly import assemble
from simsys.study.sweep.file import SweepFile
from simsys.study.sweep.plan import Plan
from simsys.study.sweep.report.tables import sweep_report
from simsys.study.sweep.resume import dry_run, finished_chunks
from simsys.study.sweep.store import Store
from simsys.study.sweep.summary import Forecast, Sweep
from simsys.study.sweep.work import Chunk, Runs


def run_sweep(study: SweepFile, options: RunOptions) -> Sweep | Forecast:
    threads, scheduler = thread_count(options.threads), options.extras.get("scheduler")
    if scheduler:
        cluster.require_dask()
    plan = Plan(study, options)
    store = Store(options.out, plan.inputs) if options.out else None
    with naming(options.path):
        _check_runs(plan.runs, store)
    if options.extras.get("dry_run"):
        return dry_run(plan.parts, plan.runs, store, threads)
    with (
        store.opened() if store else nullcontext(),
        closing(finished_chunks(plan.parts, plan.runs, store, threads, scheduler)) as found,
    ):
        return assemble(plan, found)


def _check_runs(runs: Runs, store: Store | None) -> None:
    """So that no impossible run stops the sweep hours from now."""
    numbers = [number for number in range(runs.chunks) if not (store and store.has(Chunk("runs", number)))]
    with progress.task(Text("Checking the runs", "ケースの確認"), len(numbers)) as advance:
        for number in numbers:
            runs.check(runs.runs_of(number))
            advance(1)
    for name in runs.idle_parameters():
        warn(
            f"{name} leaves the model as it is. Check its keys, and the direction.",
            f"{name} を変えてもモデルが変わらない。キーと方向を確かめること。",
        )


SWEEP: Kind = Kind(SweepFile, run_sweep, sweep_report, extras=("scheduler", "dry_run"))
