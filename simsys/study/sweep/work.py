"""Work that is cut into chunks. A chunk's numbers depend on the inputs and its own number alone."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
import xarray as xr

from ground_motions import Record
from simsys.study.sweep.space import Columns, Space

STATUSES = ("ok", "collapsed", "not-converged")  # a chunk holds the place of a run's status in this list
MAX_CHUNKS = 50_000


class Chunk(NamedTuple):
    part: str
    number: int

    def __str__(self) -> str:
        return f"{self.part}-{self.number:05d}"


class Part(Protocol):
    """A kind of work in a study. It is sent to workers whole, so it holds its inputs and names no file."""

    @property
    def chunks(self) -> int: ...

    def compute(self, number: int, threads: int) -> Columns: ...

    def warm_up(self, number: int) -> None:
        """Compile the kernels that a chunk needs, so that it can be timed."""


Parts = Mapping[str, Part]


def all_chunks(parts: Parts) -> list[Chunk]:
    return [Chunk(name, number) for name, part in parts.items() for number in range(part.chunks)]


class Runs(ABC):
    """The runs of a space, of oscillators or of a building."""

    space: Space
    suite: Sequence[Record]
    outputs: dict[str, str | None]  # each result, and the dimension that it has beyond those of the space
    response: str  # the output that the report is about, unless the file names another
    runs_wanted_in_a_chunk: int

    @abstractmethod
    def check(self, runs: range) -> None:
        """Refuse the study if any of these runs is impossible."""

    @abstractmethod
    def run(self, runs: range, threads: int) -> Columns:
        """The outputs, and `status`."""

    def facts(self) -> dict[str, Any]:
        """Attributes for the result."""
        return {}

    def warn(self, result: xr.Dataset) -> None:  # noqa: B027
        """Tell how the finished runs fall short."""

    def idle_parameters(self) -> list[str]:
        """Those that vary, but leave the model as it is."""
        return []

    def inputs(self) -> dict[str, Any]:
        """What the runs depend on beside the space and the records."""
        return {}

    def own_coordinates(self) -> Columns:
        """Those of the dimensions that `outputs` names."""
        return {}

    @property
    def runs_in_a_chunk(self) -> int:
        return max(self.runs_wanted_in_a_chunk, math.ceil(self.space.runs / MAX_CHUNKS))

    @property
    def chunks(self) -> int:
        return math.ceil(self.space.runs / self.runs_in_a_chunk)

    @property
    def result_bytes(self) -> int:
        own = self.own_coordinates()
        return 8 * self.space.runs * sum(len(own[along]) if along else 1 for along in self.outputs.values())

    def runs_of(self, number: int) -> range:
        size = self.runs_in_a_chunk
        return range(number * size, min((number + 1) * size, self.space.runs))

    def compute(self, number: int, threads: int) -> Columns:
        found = self.run(self.runs_of(number), threads)
        return {name: found[name] for name in self.outputs} | {"status": found["status"].astype(np.int8)}

    def warm_up(self, number: int) -> None:
        runs = self.runs_of(number)
        self.run(runs[:: len(runs) // 13 + 1], 1)
