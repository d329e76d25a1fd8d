"""Response spectra: elastic, at constant strength, and at constant ductility."""

import json
import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ground_motions import Record
from simsys.analysis.sdof.oscillator_blocks import Integers, Stepping
from simsys.analysis.sdof.oscillators import (
    Columns,
    oscillator_histories,
    run_oscillators,
    warn_about_accuracy,
)
from simsys.analysis.sdof.strength_search import strength_for_ductility
from simsys.analysis.suite import Records, as_suite, suite_coordinates
from simsys.errors import InputError, SimsysWarning
from simsys.language import Text
from simsys.models.oscillator import DampingKind, Floats, Oscillators, numbers, within
from simsys.units import G, unit_of

MAX_HISTORY_SAMPLES = 10_000_000  # runs x samples: about 3 GB
MAX_RUNS = 5_000_000  # in memory at once; a sweep goes further
_CHAOTIC = Text(
    "a slip spring can respond chaotically. A few peaks may then be over 10 % off though halving the step "
    "did not show it, and ductility is jagged in strength.",
    "スリップ形の応答はカオス的になることがある。刻みを半減しても現れない 10 % 超の誤差がまれに残り、"
    "塑性率は強度に対して不規則に変化する。",
)


def elastic_spectrum(
    records: Records,
    periods: ArrayLike,
    *,
    damping: float = 0.05,
    beta: float | None = None,
    gamma: float | None = None,
    substeps: int | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """Elastic spectra over `record` x `period_s`. A period of 0 is a rigid oscillator.

    Sd, Sv and Sa are `peak_displacement_m`, `peak_velocity_m_s` (relative) and `peak_acceleration_m_s2`
    (absolute). `pseudo_velocity_m_s` is w Sd, and `pseudo_acceleration_m_s2` is w^2 Sd.
    """
    grid = _Grid(records, periods, {}, Stepping.of(beta, gamma, substeps, threads), histories=False)
    rigid = grid.period == 0
    oscillators = Oscillators.of("elastic", np.where(rigid, 1e3, grid.period), 1.0, _one(damping, "damping"))
    runs = run_oscillators(grid.suite, grid.record, oscillators, grid.stepping)
    pga = np.array([record.pga for record in grid.suite])[grid.record]
    omega, sd = oscillators.circular_frequency, np.where(rigid, 0.0, runs["peak_displacement_m"])
    columns = {
        "peak_displacement_m": sd,
        "peak_velocity_m_s": np.where(rigid, 0.0, runs["peak_velocity_m_s"]),
        "peak_acceleration_m_s2": np.where(rigid, pga, runs["peak_acceleration_m_s2"]),
        "pseudo_velocity_m_s": omega * sd,
        "pseudo_acceleration_m_s2": np.where(rigid, pga, omega**2 * sd),
        "substeps": runs["substeps"],
        "step_change": np.where(rigid, 0.0, runs["step_change"]),
        "failed": runs["failed"],
    }
    return grid.dataset("elastic-spectrum", oscillators, columns)


def ductility_spectrum(
    records: Records,
    periods: ArrayLike,
    *,
    rule: str,
    strength: ArrayLike | None = None,
    strength_ratio: ArrayLike | None = None,
    parameters: Mapping[str, float] | None = None,
    damping: float = 0.05,
    damping_kind: DampingKind = "constant",
    histories: bool = False,
    beta: float | None = None,
    gamma: float | None = None,
    substeps: int | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """Response at constant strength, over `record` x `period_s` x `strength` (or `strength_ratio`).

    `strength` is force over weight at the rule's reference corner, and `strength_ratio` is that over each
    record's kG = PGA/g. Periods are the initial ones. `parameters` override the rule's defaults, such as
    `{"alpha_y": 0.25}`. `histories` adds motion and energies over a `sample` dimension.
    """
    if (strength is None) == (strength_ratio is None):
        raise InputError("give either strength (force over weight) or strength_ratio (strength over kG).")
    axis: dict[str, Any] = {"strength_ratio": strength_ratio} if strength is None else {"strength": strength}
    grid = _Grid(records, periods, axis, Stepping.of(beta, gamma, substeps, threads), histories)
    strengths, extra = grid.level, {}
    if strength is None:
        within(grid.level, "strength_ratio", 1e-6, 1e6, "a positive number, such as 1.5")
        for record in grid.suite:
            if record.pga == 0:
                raise InputError(f"{record.label} is all zero, so it has no kG. Give the strength itself.")
        strengths = grid.level * np.array([record.pga / G for record in grid.suite])[grid.record]
        extra = {"strength": strengths}
    oscillators = _oscillators(rule, grid.period, strengths, damping, damping_kind, parameters)
    runs = run_oscillators(grid.suite, grid.record, oscillators, grid.stepping)
    return grid.dataset("ductility-spectrum", oscillators, extra | runs)


def strength_spectrum(
    records: Records,
    periods: ArrayLike,
    *,
    rule: str,
    ductility: ArrayLike,
    parameters: Mapping[str, float] | None = None,
    damping: float = 0.05,
    damping_kind: DampingKind = "constant",
    histories: bool = False,
    beta: float | None = None,
    gamma: float | None = None,
    substeps: int | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """The `strength` that a ductility needs, over `record` x `period_s` x `ductility`.

    It is the largest root: every stronger oscillator stays within the ductility. The other variables describe
    the run at that strength, and the other arguments are those of `ductility_spectrum`.
    """
    stepping = Stepping.of(beta, gamma, substeps, threads)
    grid = _Grid(records, periods, {"ductility": ductility}, stepping, histories)
    within(grid.level, "ductility", 0.001, 1000, "0.001 to 1000")
    oscillators = _oscillators(rule, grid.period, 1.0, damping, damping_kind, parameters)
    strength, runs = strength_for_ductility(grid.suite, grid.record, oscillators, grid.level, stepping)
    reached = runs.pop("ductility")
    if (missed := abs(reached / grid.level - 1) > 0.01).any():
        jumps = Text(
            f"in {missed.sum()} of {len(missed)} searches with the {rule} rule the ductility jumps over its "
            "target. The strength given is the last one before the jump: see ductility_reached.",
            f"{rule} の {len(missed)} ケース中 {missed.sum()} ケースで塑性率が目標値を飛び越える。"
            "その直前の強度を示した（ductility_reached を参照）。",
        )
        warnings.warn(SimsysWarning(jumps), stacklevel=2)
    oscillators = oscillators.take(slice(None), np.where(runs["failed"], 1.0, strength))
    columns = {"strength": strength, "ductility_reached": reached, **runs}
    return grid.dataset("strength-spectrum", oscillators, columns)


def _one(value: Any, name: str) -> float:
    if np.ndim(value):
        raise InputError(f"{name} takes one number here. Call again for each value, or use a sweep.")
    return value


def _oscillators(
    rule: str,
    period: Floats,
    strength: ArrayLike,
    damping: float,
    damping_kind: DampingKind,
    parameters: Mapping[str, float] | None,
) -> Oscillators:
    shape = {name: _one(value, name) for name, value in (parameters or {}).items()}
    return Oscillators.of(rule, period, strength, _one(damping, "damping"), damping_kind, shape)


class _Grid:
    """Records x periods x at most one more axis, flattened into runs and folded back into a dataset."""

    def __init__(
        self,
        records: Records,
        periods: ArrayLike,
        axis: Mapping[str, ArrayLike],
        stepping: Stepping,
        histories: bool,
    ) -> None:
        self.suite: Sequence[Record] = as_suite(records)
        self.stepping, self.histories = stepping, histories
        self.axes = {name: _axis(values, name) for name, values in {"period_s": periods, **axis}.items()}
        self.shape = (len(self.suite), *map(len, self.axes.values()))
        count = math.prod(self.shape)
        if count > MAX_RUNS:
            raise InputError(f"that is {count:,} runs; a spectrum holds {MAX_RUNS:,}. Use a sweep study.")
        if histories and count * max(each.samples for each in self.suite) > MAX_HISTORY_SAMPLES:
            raise InputError(
                f"histories of {count:,} runs pass the limit of {MAX_HISTORY_SAMPLES:,} samples. "
                "Ask for fewer periods, strengths or records."
            )
        flat = [
            each.ravel() for each in np.meshgrid(range(len(self.suite)), *self.axes.values(), indexing="ij")
        ]
        self.record: Integers = flat[0]
        self.period: Floats = flat[1]
        self.level: Floats = flat[-1]

    def dataset(self, kind: str, oscillators: Oscillators, runs: Columns) -> xr.Dataset:
        rule = oscillators.rule
        warn_about_accuracy(self.suite, self.record, oscillators.period, runs, rule.name)
        if rule.name == "slip":
            warnings.warn(SimsysWarning(_CHAOTIC), stacklevel=3)
        dims = ("record", *self.axes)
        runs["status"] = np.array(["ok", "not-converged"], dtype=object)[runs.pop("failed").astype(int)]
        variables = {name: (dims, values.reshape(self.shape), unit_of(name)) for name, values in runs.items()}
        coords = suite_coordinates(self.suite) | {
            n: (n, values, unit_of(n)) for n, values in self.axes.items()
        }
        if self.histories:
            found = oscillator_histories(
                self.suite, self.record, oscillators, runs["substeps"], self.stepping
            )
            for name, values in found.items():
                variables[name] = ((*dims, "sample"), values.T.reshape(*self.shape, -1), unit_of(name))
            samples = np.arange(max(each.samples for each in self.suite))
            times = [np.where(samples < each.samples, samples * each.dt, np.nan) for each in self.suite]
            coords["time_s"] = (("record", "sample"), times, unit_of("time_s"))
        parameters = rule.parameters(
            {name: float(values[0]) for name, values in oscillators.parameters.items()}
        )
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
        }
        return xr.Dataset(variables, coords, attrs)


def _axis(values: ArrayLike, name: str) -> Floats:
    array = np.atleast_1d(numbers(values, name))
    if array.ndim != 1 or not array.size:
        raise InputError(f"{name} has the shape {array.shape}. Give one number or a flat list of them.")
    return array
