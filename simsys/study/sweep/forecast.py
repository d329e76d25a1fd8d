"""What `--dry-run` tells: the time comes from really running a few chunks."""

import time
from collections.abc import Sequence

from simsys.analysis.threads import thread_count
from simsys.study.sweep.chunks import quietly
from simsys.study.sweep.summary import Forecast
from simsys.study.sweep.work import Chunk, Parts, Runs, all_chunks

_SECONDS_OF_TIMING = 2.5  # for each part
_MAX_TIMED = 24
_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly, and fall in step with no grid
_PROGRAM_MB = 350
_REPORT_BYTES = 3_000_000


def disk_bytes(runs: Runs, share_of_chunks: float = 1.0) -> int:
    """The chunks, the dataset made of them, and the report."""
    return int((runs.result_bytes + runs.space.runs) * (1 + share_of_chunks)) + _REPORT_BYTES


def forecast(parts: Parts, runs: Runs, remaining: Sequence[Chunk], threads: int) -> Forecast:
    cpu_s = 0.0
    with quietly():
        for name, part in parts.items():
            numbers = [chunk.number for chunk in remaining if chunk.part == name]
            places = (int((0.5 + index * _GOLDEN) % 1 * len(numbers)) for index in range(_MAX_TIMED))
            times: list[float] = []
            for place in dict.fromkeys(places) if numbers else ():
                if sum(times) < _SECONDS_OF_TIMING:
                    part.warm_up(numbers[place])
                    start = time.thread_time()
                    part.compute(numbers[place], 1)
                    times.append(time.thread_time() - start)
            cpu_s += len(numbers) * sum(times) / max(1, len(times))
    chunks = len(all_chunks(parts))
    return Forecast(
        sizes=runs.space.sizes,
        threshold_cases=chunks - runs.chunks,
        chunks=chunks,
        chunks_done=chunks - len(remaining),
        threads=threads,
        cpu_s=cpu_s,
        time_s=cpu_s / min(threads, thread_count(None)),
        disk_MB=disk_bytes(runs) / 1e6,
        memory_MB=_PROGRAM_MB + (2 * runs.result_bytes + 100 * runs.space.runs) / 1e6,
    )
