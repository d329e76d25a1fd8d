"""Computes chunks on a dask.distributed cluster. Inputs and results travel over its connections."""

import logging
import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

from hysteresis import register_rule
from simsys.analysis.own_rules import own_rules
from simsys.errors import InputError, warn
from simsys.kernels.fingerprint import fingerprint
from simsys.language import option
from simsys.study.sweep import chunks as local
from simsys.study.sweep.identity import program
from simsys.study.sweep.store import RUN_AGAIN
from simsys.study.sweep.work import Chunk, Parts

CONNECT_SECONDS = 10.0


def require_dask() -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(
            f'{option("scheduler")} needs dask.distributed. Install it with: pip install "simsys[dask]"',
            'dask.distributed が必要である。pip install "simsys[dask]" で入れること。',
        ) from None
    return distributed


def on_cluster(parts: Parts, chunks: Sequence[Chunk], address: str) -> local.Finished:
    """Each chunk as it finishes. The scheduler gives the chunks of a lost worker to the others."""
    distributed = require_dask()
    with _connected(distributed, address) as client:
        try:
            if not client.nthreads():
                warn(
                    f"the Dask scheduler at {address} has no workers yet. Waiting for the first.",
                    f"{address} の Dask スケジューラにはまだワーカーがない。最初のワーカーを待つ。",
                )
            # A task, and not scattered data, so that the scheduler can make it again if its worker dies.
            inputs = client.submit(bytes, _pickled(parts), pure=False)
            task = _task(program())
            futures = client.map(task, [list(chunk) for chunk in chunks], inputs=inputs, pure=False)
            chunk_of = {future.key: chunk for future, chunk in zip(futures, chunks, strict=True)}
            finishing = distributed.as_completed(futures, loop=client.loop)
            del futures  # a result leaves its worker once nothing refers to it
            for future in finishing:
                content = future.result()
                if isinstance(content, tuple):
                    raise InputError(content[0], content[1])
                yield chunk_of[future.key], content
        except distributed.KilledWorker:
            raise InputError(
                f"several Dask workers in turn died on one chunk. "
                f"Look in their logs (memory?), and {RUN_AGAIN}",
                "同じチャンクで Dask ワーカーが続けて停止した。ログ（メモリ不足など）を調べて、"
                f"{RUN_AGAIN.ja}",
            ) from None
        except (CancelledError, OSError, distributed.client.ClosedClientError):
            raise InputError(
                f"the Dask scheduler at {address} was lost. Start it, and {RUN_AGAIN}",
                f"{address} の Dask スケジューラとの接続が切れた。起動して、{RUN_AGAIN.ja}",
            ) from None


@contextmanager
def _connected(distributed: Any, address: str) -> Iterator[Any]:
    names = [name for name in list(logging.root.manager.loggerDict) if name.split(".")[0] == "distributed"]
    levels = {log: log.level for log in map(logging.getLogger, names)}
    for log in levels:
        log.setLevel(logging.CRITICAL)  # it would print a traceback for each thing that we tell in a line
    try:
        try:
            client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (ValueError, TypeError) as error:
            raise InputError(
                f"'{address}' cannot be used as a scheduler's address ({error}). Give it as tcp://HOST:8786.",
                f"'{address}' はスケジューラのアドレスに使えない（{error}）。"
                "tcp://HOST:8786 の形で指定すること。",
            ) from None
        except (OSError, RuntimeError):
            raise InputError(
                f"no Dask scheduler answers at {address}. Check the address and that `dask scheduler` is "
                f"running, or leave out {option('scheduler')} to run on this machine.",
                f"{address} で Dask スケジューラが応答しない。アドレスと `dask scheduler` の起動を"
                f"確かめるか、{option('scheduler')} を省いてこの計算機で実行すること。",
            ) from None
        try:
            yield client
        finally:
            with suppress(OSError):
                client.close()
    finally:
        for log, level in levels.items():
            log.setLevel(level)


def _task(wanted: str) -> Callable[..., bytes | tuple[str, str]]:
    """What a worker runs. It gives a chunk's content, or a message in both languages if the worker is unfit.

    Dask sends an inner function by value, so it works where there is no simsys: on the scheduler too.
    """
    again, again_ja = RUN_AGAIN.en, RUN_AGAIN.ja

    def sweep(chunk: list[Any], inputs: bytes) -> bytes | tuple[str, str]:
        from distributed import get_worker

        try:
            from simsys.study.sweep import cluster

            found = f"simsys {cluster.program()}"
        except ImportError as error:
            found = f"no usable simsys ({error})"
        if found != f"simsys {wanted}":
            return (
                f"the Dask worker at {get_worker().address} has {found}, and this machine has simsys "
                f"{wanted}. Install the same on every worker, restart them, and {again}",
                f"{get_worker().address} の Dask ワーカーは {found}、この計算機は simsys {wanted} である。"
                f"すべてのワーカーに同じ版を入れて再起動し、{again_ja}",
            )
        try:
            return cluster.compute_on_worker(inputs, *chunk)
        except (OSError, ImportError, MemoryError) as error:  # faults of that machine, and not of the study
            return (
                f"the Dask worker at {get_worker().address} failed with {error!r}. Mend that, and {again}",
                f"{get_worker().address} の Dask ワーカーが {error!r} で失敗した。原因を除いて、{again_ja}",
            )

    return sweep


def compute_on_worker(inputs: bytes, part: str, number: int) -> bytes:
    return local.compute(_unpickled(inputs), Chunk(part, number), threads=1)


@lru_cache(maxsize=1)
def _unpickled(inputs: bytes) -> Parts:
    rules, parts = pickle.loads(inputs)
    for rule in rules:
        register_rule(rule)
    return pickle.loads(parts)


def _pickled(parts: Parts) -> bytes:
    """The user's own rules go along as code, since the workers do not have their files."""
    import cloudpickle

    rules = own_rules()
    for name in {
        function.__module__ for rule in rules for function in fingerprint(rule.start, rule.respond).functions
    }:
        if name in sys.modules and not name.startswith(("simsys.", "hysteresis.", "__main__")):
            cloudpickle.register_pickle_by_value(sys.modules[name])
    return cloudpickle.dumps((rules, pickle.dumps(parts)))
