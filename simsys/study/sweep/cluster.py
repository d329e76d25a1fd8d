"""Computes chunks on a dask.distributed cluster. Inputs and results travel over its connections."""

import logging
import pickle
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

from simsys.errors import InputError, SimsysWarning
from simsys.study.sweep import chunks as local
from simsys.study.sweep.identity import program
from simsys.study.sweep.work import Chunk, Parts

CONNECT_SECONDS = 10.0
_AGAIN = "run the same command again: the finished chunks are kept."


def require_dask() -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs dask.distributed. Install it with: pip install "simsys[dask]"'
        ) from None
    return distributed


def on_cluster(parts: Parts, chunks: Sequence[Chunk], address: str) -> local.Finished:
    """Each chunk as it finishes. The scheduler gives the chunks of a lost worker to the others."""
    distributed = require_dask()
    with _connected(distributed, address) as client:
        try:
            if not client.nthreads():
                message = f"the Dask scheduler at {address} has no workers yet. Waiting for the first."
                warnings.warn(message, SimsysWarning, stacklevel=2)
            # A task, and not scattered data, so that the scheduler can make it again if its worker dies.
            inputs = client.submit(bytes, pickle.dumps(parts), pure=False)
            task = _task(program())
            futures = client.map(task, [list(chunk) for chunk in chunks], inputs=inputs, pure=False)
            chunk_of = {future.key: chunk for future, chunk in zip(futures, chunks, strict=True)}
            finishing = distributed.as_completed(futures, loop=client.loop)
            del futures  # a result leaves its worker once nothing refers to it
            for future in finishing:
                content = future.result()
                if isinstance(content, str):
                    raise InputError(content)
                yield chunk_of[future.key], content
        except distributed.KilledWorker:
            raise InputError(
                f"several Dask workers in turn died on one chunk. Look in their logs (memory?), and {_AGAIN}"
            ) from None
        except (CancelledError, OSError, distributed.client.ClosedClientError):
            raise InputError(f"the Dask scheduler at {address} was lost. Start it, and {_AGAIN}") from None


@contextmanager
def _connected(distributed: Any, address: str) -> Iterator[Any]:
    names = [name for name in list(logging.root.manager.loggerDict) if name.split(".")[0] == "distributed"]
    levels = {log: log.level for log in map(logging.getLogger, names)}
    for log in levels:
        log.setLevel(logging.CRITICAL)  # it would print a traceback for each thing that we tell in a line
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            try:
                client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
            except (ValueError, TypeError) as error:
                raise InputError(
                    f"'{address}' cannot be used as a scheduler's address ({error}). Give it as tcp://HOST:8786."
                ) from None
            except (OSError, RuntimeError):
                raise InputError(
                    f"no Dask scheduler answers at {address}. Check the address and that `dask scheduler` is "
                    "running, or leave out --scheduler to run on this machine."
                ) from None
            try:
                yield client
            finally:
                with suppress(OSError):
                    client.close()
    finally:
        for log, level in levels.items():
            log.setLevel(level)


def _task(wanted: str) -> Callable[..., bytes | str]:
    """What a worker runs. It gives a chunk's content, or a message if the worker is unfit.

    Dask sends an inner function by value, so it works where there is no simsys: on the scheduler too.
    """
    again = _AGAIN

    def sweep(chunk: list[Any], inputs: bytes) -> bytes | str:
        from distributed import get_worker

        try:
            from simsys.study.sweep import cluster

            found = f"simsys {cluster.program()}"
        except ImportError as error:
            found = f"no usable simsys ({error})"
        if found != f"simsys {wanted}":
            return (
                f"the Dask worker at {get_worker().address} has {found}, and this machine has simsys "
                f"{wanted}. Install the same on every worker, restart them, and {again}"
            )
        try:
            return cluster.compute_on_worker(inputs, *chunk)
        except (OSError, ImportError, MemoryError) as error:  # faults of that machine, and not of the study
            return f"the Dask worker at {get_worker().address} failed with {error!r}. Mend that, and {again}"

    return sweep


def compute_on_worker(inputs: bytes, part: str, number: int) -> bytes:
    return local.compute(_unpickled(inputs), Chunk(part, number), threads=1)


@lru_cache(maxsize=1)
def _unpickled(inputs: bytes) -> Parts:
    return pickle.loads(inputs)
