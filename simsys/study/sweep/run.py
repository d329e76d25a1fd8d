"""Runs a sweep: gets every chunk from the folder, or by computing it."""

from contextlib import closing, nullcontext

from simsys import progress
from simsys.analysis.threads import thread_count
from simsys.errors import InputError, warn
from simsys.inputs.toml_file import naming
from simsys.language import Text
from simsys.study.kind import Kind, RunOptions
from simsys.study.sweep import cluster
from simsys.study.sweep.assembly import assemble
from simsys.study.sweep.chunks import Finished, on_threads
from simsys.study.sweep.file import SweepFile
from simsys.study.sweep.forecast import disk_bytes, forecast
from simsys.study.sweep.plan import Plan
from simsys.study.sweep.report.tables import sweep_report
from simsys.study.sweep.store import Store
from simsys.study.sweep.summary import Forecast, Sweep
from simsys.study.sweep.work import Chunk, Runs, all_chunks


def run_sweep(study: SweepFile, options: RunOptions) -> Sweep | Forecast:
    threads, scheduler = thread_count(options.threads), options.extras.get("scheduler")
    if scheduler:
        cluster.require_dask()
    plan = Plan(study, options)
    store = Store(options.out, plan.inputs) if options.out else None
    with naming(options.path):
        _check_runs(plan.runs, store)
    if options.extras.get("dry_run"):
        return _dry_run(plan, store, threads)
    with (
        store.opened() if store else nullcontext(),
        closing(_contents(plan, store, threads, scheduler)) as found,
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


def _dry_run(plan: Plan, store: Store | None, threads: int) -> Forecast:
    remaining = all_chunks(plan.parts)
    if store:
        try:
            store.refuse_other_results()
            remaining = [chunk for chunk in remaining if store.read(chunk) is None]
        except InputError as error:
            warn(Text("the real run would stop: ", "実行すると次の理由で止まる：") + Text.of(error))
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
        warn(
            f"{damaged} of the {len(chunks)} stored chunks were damaged, and are computed again.",
            f"保存された {len(chunks)} チャンクのうち {damaged} 個が壊れていたため、計算し直す。",
        )
    if not remaining:
        return
    if store:
        store.require_room(disk_bytes(plan.runs, len(remaining) / len(chunks)))
    done = len(chunks) - len(remaining)
    title = Text("Sweep", "スイープ")
    if done:
        title += Text(
            f", resumed after {done} of {len(chunks)} chunks", f"（{len(chunks)} 中 {done} チャンクから再開）"
        )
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


SWEEP: Kind = Kind(SweepFile, run_sweep, sweep_report, extras=("scheduler", "dry_run"))
