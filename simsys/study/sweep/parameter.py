"""One parameter of a sweep: a fixed value, a list, a range or a distribution."""

import hashlib
import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from simsys.errors import InputError
from simsys.inputs.schema import Count, Description, Number, Positive

MOST_VALUES = 100_000  # of one list or range
MOST_DRAWS = 1_000_000

# Each distribution's own keys. `low` and `high` also truncate the last two.
_DISTRIBUTIONS = {
    "uniform": {"low", "high"},
    "log-uniform": {"low", "high"},
    "normal": {"mean", "deviation"},
    "lognormal": {"median", "dispersion"},
}


def listed(value: Any) -> Any:
    """A lone value stands for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def _alike(values: tuple[Any, ...]) -> tuple[Any, ...]:
    kinds = {float if type(value) is int else type(value) for value in values}
    if len(kinds) > 1 or not kinds <= {float, str, bool}:
        raise InputError("give all numbers, all words in quotes, or true and false, in one flat list.")
    if kinds == {float} and not all(abs(value) < 1e300 for value in values):
        raise InputError("give finite numbers.")
    seen = set()
    for value in values:
        if value in seen:
            raise InputError(f"{value!r} is listed twice. Keep one.")
        seen.add(value)
    return tuple(map(float, values)) if kinds == {float} else values


Values = Annotated[
    tuple[Any, ...],
    Field(min_length=1, max_length=MOST_VALUES),
    BeforeValidator(listed),
    AfterValidator(_alike),
]
Paths = Annotated[tuple[str, ...], BeforeValidator(listed)]


class Sampling(Description):
    """How the parameters that have a distribution are drawn, all together, `draws` times."""

    draws: Annotated[Count, Field(le=MOST_DRAWS)]
    seed: Annotated[int, Field(ge=0, strict=True)]
    method: Literal["latin-hypercube", "random"] = "latin-hypercube"

    def probabilities(self, name: str) -> NDArray[np.float64]:
        """From a stream of the parameter's own, so that adding another parameter changes nothing here."""
        stream = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])
        # numpy keeps the raw bits the same between versions, but not what Generator makes of them.
        bits = np.random.PCG64([self.seed, stream])
        inside = ((bits.random_raw(self.draws) >> np.uint64(32)) + 0.5) / 2.0**32
        if self.method == "random":
            return inside
        return (np.argsort(bits.random_raw(self.draws), kind="stable") + inside) / self.draws


class Parameter(Description):
    """`set` and `scale` tie it to keys of a building file."""

    value: Values | None = None
    values: Values | None = None

    first: Number | None = None
    last: Number | None = None
    step: Positive | None = None
    count: Annotated[Count, Field(ge=2, le=MOST_VALUES)] | None = None
    spacing: Literal["linear", "log"] | None = None

    distribution: Literal["uniform", "log-uniform", "normal", "lognormal"] | None = None
    low: Number | None = None
    high: Number | None = None
    mean: Number | None = None
    deviation: Positive | None = None
    median: Positive | None = None
    dispersion: Positive | None = None  # the standard deviation of the natural logarithm

    set: Paths = ()
    scale: Paths = ()

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = self.model_fields_set - {"set", "scale"}
        if self.set and self.scale:
            raise InputError("give 'set' or 'scale', not both.")
        if self.distribution:
            self._check_distribution(given - {"distribution"})
        elif given - {"spacing"} in ({"first", "last", "step"}, {"first", "last", "count"}):
            self._check_range()
        elif given not in ({"value"}, {"values"}) or len(self.value or ()) > 1:
            raise InputError(
                "give one of: a single 'value'; a list of 'values'; 'first' and 'last' with either 'step' or "
                "'count'; a 'distribution' with its keys."
            )
        if self.scale and not self.distribution and self.grid().dtype.kind != "f":
            raise InputError("'scale' multiplies, so give numbers. To put in words, use 'set'.")
        return self

    def _check_range(self) -> None:
        assert self.first is not None and self.last is not None
        if self.first > self.last or (self.count and self.first == self.last):
            raise InputError("'first' has to be below 'last'.")
        if self.step and (self.last - self.first) / self.step >= MOST_VALUES:
            raise InputError(f"the range has over {MOST_VALUES:,} values. Take a longer step.")
        if self.spacing == "log" and (self.step or self.first <= 0):
            raise InputError("spacing = \"log\" needs a 'count' in place of a 'step', and 'first' above 0.")
        _alike(tuple(self.grid().tolist()))

    def _check_distribution(self, given: Any) -> None:
        needed = _DISTRIBUTIONS[str(self.distribution)]
        if not needed <= given <= needed | {"low", "high"}:
            limits = "" if "low" in needed else ", and if you like 'low' and 'high' to cut its tails"
            keys = " and ".join(f"'{key}'" for key in sorted(needed, key=list(Parameter.model_fields).index))
            raise InputError(f"a {self.distribution} distribution takes {keys}{limits}.")
        if self.low is not None and self.high is not None and self.low >= self.high:
            raise InputError("'low' has to be below 'high'.")
        if self._logarithmic and any(end is not None and end <= 0 for end in (self.low, self.high)):
            raise InputError(f"a {self.distribution} distribution needs 'low' and 'high' above 0.")

    @property
    def _logarithmic(self) -> bool:
        return self.distribution in ("log-uniform", "lognormal")

    def grid(self) -> NDArray[Any]:
        """The values of a parameter that has no distribution."""
        if values := self.value or self.values:
            return np.array(values, dtype=object if isinstance(values[0], str) else None)
        assert self.first is not None and self.last is not None
        if self.step:
            count = int((self.last - self.first) / self.step + 1e-9) + 1
            steps = self.first + self.step * np.arange(count)
        else:
            steps = (np.geomspace if self.spacing == "log" else np.linspace)(
                self.first, self.last, self.count or 2
            )
        if self.spacing != "log":
            steps[abs(steps) < 1e-13 * abs(steps).max()] = 0.0
        return _rounded(steps)  # so that 0.1 + 0.2 can be selected as 0.3

    def quantiles(self, probabilities: NDArray[np.float64]) -> NDArray[np.float64]:
        """The values of a distribution that are not exceeded with these probabilities."""
        from scipy.stats import truncnorm

        forward = math.log if self._logarithmic else float
        low = -math.inf if self.low is None else forward(self.low)
        high = math.inf if self.high is None else forward(self.high)
        if spread := self.deviation or self.dispersion:
            centre = forward(self.median or self.mean or 0.0)
            values = centre + spread * truncnorm.ppf(
                probabilities, (low - centre) / spread, (high - centre) / spread
            )
        else:
            values = low + (high - low) * probabilities
        return _rounded(
            np.exp(values) if self._logarithmic else values
        )  # last bits differ between processors


def _rounded(values: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.array([float(f"{value:.12g}") for value in values.tolist()])


def _spelt_out(entry: Any) -> Any:
    if isinstance(entry, dict | Parameter):
        return entry
    return {"values": entry} if isinstance(entry, list | tuple) else {"value": entry}


ParameterEntry = Annotated[Parameter, BeforeValidator(_spelt_out)]
