"""The runs of a sweep: every record, at every point of the grid, for every draw."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simsys.errors import InputError
from simsys.study.sweep.parameter import Parameter, Sampling
from simsys.units import unit_of

MAX_RUNS = 20_000_000

Columns = dict[str, NDArray[Any]]  # a name -> an array with the runs along its first axis


@dataclass(frozen=True)
class Space:
    """Runs are numbered along the dimensions in `sizes`, the last one fastest."""

    sizes: dict[str, int]
    values: Columns  # of each parameter
    dimension: dict[str, str | None]  # of each parameter: its own name, `draw`, or None if it is fixed

    @classmethod
    def of(cls, records: int, parameters: Mapping[str, Parameter], sampling: Sampling | None) -> "Space":
        values: Columns = {}
        dimension: dict[str, str | None] = {}
        for name, parameter in parameters.items():
            if parameter.distribution and sampling:
                values[name], dimension[name] = parameter.quantiles(sampling.probabilities(name)), "draw"
            else:
                values[name], dimension[name] = parameter.grid(), None if parameter.value else name
        sizes = {"record": records} | {name: len(values[name]) for name in values if dimension[name] == name}
        space = cls(sizes | ({"draw": sampling.draws} if sampling else {}), values, dimension)
        if space.runs > MAX_RUNS:
            factors = " x ".join(f"{size:,} ({name})" for name, size in space.sizes.items())
            raise InputError(
                f"{factors} is {space.runs:,} runs, and the limit is {MAX_RUNS:,}. "
                "Take fewer values, or split the study.",
                f"{factors} で {space.runs:,} ケースになり、上限の {MAX_RUNS:,} を超える。"
                "値を減らすか、スタディを分けること。",
            )
        return space

    @property
    def runs(self) -> int:
        return math.prod(self.sizes.values())

    def with_fastest(self, dimensions: Sequence[str]) -> "Space":
        """The same runs, numbered so that neighbours differ in these dimensions first."""
        order = sorted(self.sizes, key=lambda name: dimensions.index(name) if name in dimensions else -1)
        return Space({name: self.sizes[name] for name in order}, self.values, self.dimension)

    def at(self, runs: range) -> Columns:
        """Each parameter's value in these runs, and as `record` the place of their records in the suite."""
        numbers = np.arange(runs.start, runs.stop, runs.step)
        places: dict[str | None, Any] = {None: np.zeros_like(numbers)}
        places.update(zip(self.sizes, np.unravel_index(numbers, tuple(self.sizes.values())), strict=True))
        chosen = {name: values[places[self.dimension[name]]] for name, values in self.values.items()}
        return {"record": places["record"]} | chosen

    def coordinates(self) -> dict[str, Any]:
        """For `xarray.Dataset(coords=...)`. Draws count from 1."""
        coordinates: dict[str, Any] = {}
        for name, values in self.values.items():
            along = self.dimension[name]
            coordinates[name] = (along, values, unit_of(name)) if along else ((), values[0], unit_of(name))
        if "draw" in self.sizes:
            coordinates["draw"] = np.arange(1, self.sizes["draw"] + 1)
        return coordinates
