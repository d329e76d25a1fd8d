"""One parameter of a sweep: a fixed value, a list, a range or a distribution."""

import hashlib
import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from simsys.errors import InputError
from simsys.inputs.schema import Count, Description, Number, Positive
from simsys.language import Text

MAX_VALUES = 100_000  # of one list or range
MAX_DRAWS = 1_000_000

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
        raise InputError(
            "give all numbers, all words in quotes, or true and false, in one flat list.",
            "数値だけ、引用符で囲んだ語だけ、または true と false だけの 1 次元のリストにすること。",
        )
    if kinds == {float} and not all(abs(value) < 1e300 for value in values):
        raise InputError("give finite numbers.", "有限の数値を指定すること。")
    seen = set()
    for value in values:
        if value in seen:
            raise InputError(
                f"{value!r} is listed twice. Keep one.", f"{value!r} が 2 回ある。1 つにすること。"
            )
        seen.add(value)
    return tuple(map(float, values)) if kinds == {float} else values


Values = Annotated[
    tuple[Any, ...],
    Field(min_length=1, max_length=MAX_VALUES),
    BeforeValidator(listed),
    AfterValidator(_alike),
]
Paths = Annotated[tuple[str, ...], BeforeValidator(listed)]


class Sampling(Description):
    """How the parameters that have a distribution are drawn, all together, `draws` times."""

    draws: Annotated[Count, Field(le=MAX_DRAWS)]
    """The number of draws."""
    seed: Annotated[int, Field(ge=0, strict=True)]
    """The seed, which fixes the draws."""
    method: Literal["latin-hypercube", "random"] = "latin-hypercube"
    """A Latin hypercube spreads the draws evenly over each distribution."""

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
    """One value for every run, in the parameter's own unit, like all the values below."""
    values: Values | None = None
    """A list of values, which makes an axis of the grid."""

    first: Number | None = None
    """The first value of a range."""
    last: Number | None = None
    """The last value of a range, which is included."""
    step: Positive | None = None
    """The step of a range."""
    count: Annotated[Count, Field(ge=2, le=MAX_VALUES)] | None = None
    """The number of values in a range, in place of `step`."""
    spacing: Literal["linear", "log"] | None = None
    """Whether `count` values are spaced evenly or by equal ratios."""

    distribution: Literal["uniform", "log-uniform", "normal", "lognormal"] | None = None
    """The distribution from which the values are drawn."""
    low: Number | None = None
    """The least value of a distribution."""
    high: Number | None = None
    """The largest value of a distribution."""
    mean: Number | None = None
    """The mean of a normal distribution."""
    deviation: Positive | None = None
    """The standard deviation of a normal distribution."""
    median: Positive | None = None
    """The median of a lognormal distribution."""
    dispersion: Positive | None = None
    """The standard deviation of the natural logarithm, for a lognormal distribution."""

    set: Paths = ()
    """The dotted keys of the building file that take the value."""
    scale: Paths = ()
    """The dotted keys of the building file that the value multiplies."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = self.model_fields_set - {"set", "scale"}
        if self.set and self.scale:
            raise InputError(
                "give 'set' or 'scale', not both.", "'set' と 'scale' はどちらか一方にすること。"
            )
        if self.distribution:
            self._check_distribution(given - {"distribution"})
        elif given - {"spacing"} in ({"first", "last", "step"}, {"first", "last", "count"}):
            self._check_range()
        elif given not in ({"value"}, {"values"}) or len(self.value or ()) > 1:
            raise InputError(
                "give one of: a single 'value'; a list of 'values'; 'first' and 'last' with either 'step' or "
                "'count'; a 'distribution' with its keys.",
                "1 つの値 'value'、リスト 'values'、'first' と 'last' に 'step' か 'count'、"
                "分布 'distribution' とそのキー、のどれか 1 つを指定すること。",
            )
        if self.scale and not self.distribution and self.grid().dtype.kind != "f":
            raise InputError(
                "'scale' multiplies, so give numbers. To put in words, use 'set'.",
                "'scale' は倍率なので数値を指定すること。語を入れるには 'set' を使う。",
            )
        return self

    def _check_range(self) -> None:
        assert self.first is not None and self.last is not None
        if self.first > self.last or (self.count and self.first == self.last):
            raise InputError("'first' has to be below 'last'.", "'first' は 'last' より小さくすること。")
        if self.step and (self.last - self.first) / self.step >= MAX_VALUES:
            raise InputError(
                f"the range has over {MAX_VALUES:,} values. Take a longer step.",
                f"範囲の値が {MAX_VALUES:,} 個を超える。刻みを大きくすること。",
            )
        if self.spacing == "log" and (self.step or self.first <= 0):
            raise InputError(
                "spacing = \"log\" needs a 'count' in place of a 'step', and 'first' above 0.",
                "spacing = \"log\" では 'step' でなく 'count' を使い、'first' を正にすること。",
            )
        _alike(tuple(self.grid().tolist()))

    def _check_distribution(self, given: Any) -> None:
        needed = _DISTRIBUTIONS[str(self.distribution)]
        if not needed <= given <= needed | {"low", "high"}:
            tails = Text(
                ", and if you like 'low' and 'high' to cut its tails", "裾は 'low' と 'high' で切れる。"
            )
            limits = Text.of("") if "low" in needed else tails
            keys = " and ".join(f"'{key}'" for key in sorted(needed, key=list(Parameter.model_fields).index))
            raise InputError(
                f"a {self.distribution} distribution takes {keys}{limits}.",
                f"分布 {self.distribution} には {keys.replace(' and ', ' と ')} を指定すること。{limits.ja}",
            )
        if self.low is not None and self.high is not None and self.low >= self.high:
            raise InputError("'low' has to be below 'high'.", "'low' は 'high' より小さくすること。")
        if self._logarithmic and any(end is not None and end <= 0 for end in (self.low, self.high)):
            raise InputError(
                f"a {self.distribution} distribution needs 'low' and 'high' above 0.",
                f"分布 {self.distribution} では 'low' と 'high' を正にすること。",
            )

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
