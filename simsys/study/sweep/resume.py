"""Gets every chunk of a study: from its folder, or by computing it here or on a cluster."""

from contextlib import closing

from simsys import progress
from simsys.errors import InputError, warn
from simsys.language import Text
from simsys.study.sweep import cluster
from simsys.study.sweep.chunks import Finished, on_threads
from simsys.study.sweep.forecast import disk_bytes, forecast
from simsys.study.sweep.store import Store
from simsys.study.sweep.summary import Forecast
from simsys.study.sweep.work import Parts, Runs, all_chunks


def dry_run(parts: Parts, runs: Runs, store: Store | None, threads: int) -> Forecast:
    remaining = all_chunks(parts)
    if store:
        try:
            store.refuse_other_results()
            remaining = [chunk for chunk in remaining if store.read(chunk) is None]
        except InputError as error:
            warn(Text("the real run would stop: ", "実行すると次の理由で止まる：") + Text.of(error))
    return forecast(parts, runs, remaining, threads)


def finished_chunks(
    parts: Parts, runs: Runs, store: Store | None, threads: int, scheduler: str | None
) -> Finished:
    """Every chunk once, in any order. A new one is stored before it is passed on."""
    chunks, remaining, damaged = all_chunks(parts), [], 0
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
        store.require_room(disk_bytes(runs, len(remaining) / len(chunks)))
    done = len(chunks) - len(remaining)
    title = Text("Sweep", "スイープ")
    if done:
        title += Text(
            f", resumed after {done} of {len(chunks)} chunks", f"（{len(chunks)} 中 {done} チャンクから再開）"
        )
    remaining.sort(key=lambda chunk: chunk.part == "runs")  # the long ones first, so that none is left alone
    finishing = (
        cluster.on_cluster(parts, remaining, scheduler)
        if scheduler
        else on_threads(parts, remaining, threads)
    )
    with closing(finishing), progress.task(title, len(remaining)) as advance:
        for chunk, content in finishing:
            if store:
                store.write(chunk, content)
            yield chunk, content
            advance(1)
