"""The runs of a spectrum: flattened for the kernel, and folded back into a dataset."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ground_motions import Record
from simsys.analysis.sdof.oscillator_blocks import Integers, Stepping
from simsys.analysis.sdof.oscillators import Columns, oscillator_histories, warn_about_accuracy
from simsys.analysis.suite import Records, as_suite, suite_coordinates
from simsys.errors import InputError, warn
from simsys.models.oscillator import Floats, Oscillators, numbers
from simsys.units import unit_of

MAX_RUNS = 5_000_000  # in memory at once; a sweep goes further
MAX_HISTORY_SAMPLES = 10_000_000  # runs x samples: about 3 GB
_STATUSES = np.array(["ok", "not-converged"], dtype=object)


class SpectrumGrid:
    """Records x periods x at most one more axis. `n_rules` such grids have to fit in memory."""

    def __init__(
        self,
        records: Records,
        periods: ArrayLike,
        axis: Mapping[str, ArrayLike],
        stepping: Stepping,
        histories: bool = False,
        n_rules: int = 1,
    ) -> None:
        self.suite: Sequence[Record] = as_suite(records)
        self.stepping, self.histories = stepping, histories
        self.axes = {name: _axis(values, name) for name, values in {"period_s": periods, **axis}.items()}
        self.shape = (len(self.suite), *map(len, self.axes.values()))
        count = n_rules * math.prod(self.shape)
        if count > MAX_RUNS:
            raise InputError(
                f"that is {count:,} runs; a spectrum holds {MAX_RUNS:,}. Use a sweep study.",
                f"{count:,} ケースになり、スペクトルの上限 {MAX_RUNS:,} を超える。スイープを使うこと。",
            )
        if histories and count * max(each.samples for each in self.suite) > MAX_HISTORY_SAMPLES:
            raise InputError(
                f"histories of {count:,} runs pass the limit of {MAX_HISTORY_SAMPLES:,} samples. "
                "Ask for fewer periods, strengths or records.",
                f"{count:,} ケースの時刻歴は上限の {MAX_HISTORY_SAMPLES:,} 点を超える。"
                "周期、強度、地震動の数を減らすこと。",
            )
        record, *places = np.indices(self.shape).reshape(len(self.shape), -1)
        flat = [values[at] for values, at in zip(self.axes.values(), places, strict=True)]
        self.record: Integers = record
        self.period: Floats = flat[0]
        self.level: Floats = flat[-1]

    def dataset(self, kind: str, oscillators: Oscillators, runs: Columns) -> xr.Dataset:
        """The result for one rule, after warning about its accuracy."""
        rule = oscillators.rule
        warn_about_accuracy(self.suite, self.record, oscillators.period, runs, rule.name)
        if rule.name == "slip":
            warn(
                "a slip spring can respond chaotically. A few peaks may then be over 10 % off though halving "
                "the step did not show it, and ductility is jagged in strength.",
                "スリップ形の応答はカオス的になることがある。時間刻みを半減しても現れない 10 % 超の誤差が"
                "まれに残り、塑性率は強度に対して不規則に変化する。",
            )
        dims = ("record", *self.axes)
        runs["status"] = _STATUSES[runs.pop("failed").astype(int)]
        variables = {
            name: _variable(dims, each.reshape(self.shape), unit_of(name)) for name, each in runs.items()
        }
        coords = suite_coordinates(self.suite) | {n: (n, each, unit_of(n)) for n, each in self.axes.items()}
        if self.histories:
            found = oscillator_histories(
                self.suite, self.record, oscillators, runs["substeps"], self.stepping
            )
            for name, values in found.items():
                variables[name] = _variable(
                    (*dims, "sample"), values.T.reshape(*self.shape, -1), unit_of(name)
                )
            samples = np.arange(max(each.samples for each in self.suite))
            times = [np.where(samples < each.samples, samples * each.dt, np.nan) for each in self.suite]
            coords["time_s"] = (("record", "sample"), times, unit_of("time_s"))
        parameters = rule.parameters({name: float(each[0]) for name, each in oscillators.parameters.items()})
        attrs = {
            "kind": kind,
            "rule": rule.name,
            "reference_corner": rule.reference,
            "parameters": json.dumps(parameters),
            "damping": float(oscillators.damping[0]),
            "damping_kind": oscillators.damping_kind,
            "beta": self.stepping.newmark.beta,
            "gamma": self.stepping.newmark.gamma,
            "stepping": "automatic" if self.stepping.substeps is None else "fixed",
            # xarray gives a join the first part's attributes, and a report tells a join by these.
            "grid_sizes": json.dumps(dict(zip(dims, map(int, self.shape), strict=True))),
        }
        return xr.Dataset(variables, {name: _variable(*parts) for name, parts in coords.items()}, attrs)


def over_rules(results: Sequence[xr.Dataset]) -> xr.Dataset:
    """Results of one grid along a new dimension `rule`. Their attributes of the rule become coordinates."""
    of_rule = ("rule", "reference_corner", "parameters")
    joined = xr.concat(results, "rule", data_vars="all", coords="minimal", compat="override", join="override")
    joined.attrs = {name: value for name, value in joined.attrs.items() if name not in of_rule}
    return joined.assign_coords(
        {name: ("rule", np.array([each.attrs[name] for each in results], dtype=object)) for name in of_rule}
    )


def _variable(dims: Any, values: ArrayLike, attrs: Mapping[str, str] | None = None) -> xr.Variable:
    # Otherwise xarray passes every array of text through pandas, which takes longer than a spectrum's runs.
    return xr.Variable(dims, np.asarray(values), attrs, fastpath=True)


def _axis(values: ArrayLike, name: str) -> Floats:
    array = np.atleast_1d(numbers(values, name))
    if array.ndim != 1 or not array.size:
        raise InputError(
            f"{name} has the shape {array.shape}. Give one number or a flat list of them.",
            f"{name} の形が {array.shape} である。1 つの数値か、1 次元のリストで指定すること。",
        )
    return array
