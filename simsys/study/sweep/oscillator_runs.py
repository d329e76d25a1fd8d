"""A sweep's runs as oscillators."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import xarray as xr

from ground_motions import Record
from hysteresis import RuleError
from hysteresis.rules import RULES, rule_named
from simsys.analysis.sdof.oscillator_blocks import Integers, Stepping
from simsys.analysis.sdof.oscillators import run_oscillators, warn_about_accuracy
from simsys.analysis.sdof.strength_search import strength_for_ductility
from simsys.errors import InputError, suggestion
from simsys.language import Text
from simsys.models.oscillator import STRENGTHS, Oscillators, within
from simsys.study.sweep.file import SweepFile
from simsys.study.sweep.intensity import INTENSITIES, Intensity
from simsys.study.sweep.space import Columns, Space
from simsys.study.sweep.work import STATUSES, Runs
from simsys.units import G

_SAMPLES_IN_A_CHUNK = 40_000_000  # runs x samples of the longest record: some tenths of a second
_RUNS_IN_A_SEARCH = 16
_DEFAULTS = {"damping": 0.05, "damping_kind": "constant"}
_WORDS = ("rule", "damping_kind")
_LEVELS = ("strength", "strength_ratio", "ductility")

# A record s times as strong moves an oscillator s times as strong exactly s times as far.
# So runs of every intensity share one record, and each output is then multiplied by this power of s.
_POWERS = {
    "strength": 1,
    "ductility": 0,
    "ductility_reached": 0,
    "peak_displacement_m": 1,
    "peak_velocity_m_s": 1,
    "peak_acceleration_m_s2": 1,
    "residual_displacement_m": 1,
    "hysteretic_energy_J_kg": 2,
    "substeps": 0,
    "step_change": 0,
}


class OscillatorRuns(Runs):
    def __init__(self, study: SweepFile, space: Space, suite: Sequence[Record], substeps: int | None) -> None:
        self.intensity = Intensity.of(space, suite, study.own_pgv)
        _check_names(study, space)
        self.space, self.suite, self.stepping = space, suite, Stepping.of(substeps=substeps)
        self.searches = "ductility" in space.values
        absent = ("ductility",) if self.searches else ("strength", "ductility_reached")
        self.outputs = dict.fromkeys(name for name in _POWERS if name not in absent)
        self.response = "strength" if self.searches else "ductility"
        if not any(name in space.values for name in _LEVELS):
            del self.outputs["ductility"]
            self.response = "peak_displacement_m"
        samples = max(record.samples for record in suite) * (_RUNS_IN_A_SEARCH if self.searches else 1)
        self.runs_wanted_in_a_chunk = min(max(_SAMPLES_IN_A_CHUNK // samples, 64), 16_384)
        for name, low, high in (("ductility", 0.001, 1000), ("strength_ratio", 1e-6, 1e6)):
            if name in self.space.values:
                within(
                    self.space.values[name],
                    name,
                    low,
                    high,
                    Text(f"{low:g} to {high:g}", f"{low:g} から {high:g} "),
                )
                if still := [record.label for record in self.suite if record.pga == 0]:
                    raise InputError(
                        f"{still[0]} is all zero, so {name} sets no strength. Leave it out.",
                        f"{still[0]} は値がすべて 0 で、{name} から強度が定まらない。この地震動を除くこと。",
                    )

    def check(self, runs: range) -> None:
        list(self._groups(self.space.at(runs)))

    def _groups(self, runs: Columns) -> Iterator[tuple[Integers, Oscillators]]:
        """The runs that share a rule and a kind of damping, as oscillators under the unscaled records."""
        count = len(runs["record"])
        runs = {name: np.full(count, value) for name, value in _DEFAULTS.items()} | runs
        if "strength_ratio" in runs:
            strength = (
                runs["strength_ratio"] * np.array([each.pga / G for each in self.suite])[runs["record"]]
            )
        elif "strength" in runs:
            within(runs["strength"], "strength", 1e-6, 1e6, STRENGTHS)
            strength = runs["strength"] / self.intensity.factors(runs)
        else:
            strength = np.ones(count)
        for rule in dict.fromkeys(runs["rule"].tolist()):
            for kind in dict.fromkeys(runs["damping_kind"].tolist()):
                chosen = np.flatnonzero((runs["rule"] == rule) & (runs["damping_kind"] == kind))
                if not len(chosen):
                    continue
                shape = {
                    name: runs[name][chosen] for name in rule_named(rule).parameter_names if name in runs
                }
                given = runs["period_s"][chosen], strength[chosen], runs["damping"][chosen]
                try:
                    yield chosen, Oscillators.of(rule, *given, kind, shape)
                except RuleError as error:
                    raise InputError(
                        Text(f"with the {rule} rule: ", f"復元力特性 {rule}：") + Text.of(error)
                    ) from None

    def run(self, runs: range, threads: int) -> Columns:
        values, stepping = self.space.at(runs), Stepping.of(substeps=self.stepping.substeps, threads=threads)
        columns: Columns = {}
        for chosen, oscillators in self._groups(values):
            record = values["record"][chosen]
            if self.searches:
                target = values["ductility"][chosen]
                strength, found = strength_for_ductility(self.suite, record, oscillators, target, stepping)
                found |= {"strength": strength, "ductility_reached": found["ductility"]}
            else:
                found = run_oscillators(self.suite, record, oscillators, stepping)
            for name in (*self.outputs, "failed"):
                columns.setdefault(name, np.empty(len(runs), found[name].dtype))[chosen] = found[name]
        factors = self.intensity.factors(values)
        for name in self.outputs:
            for _ in range(_POWERS[name]):
                columns[name] *= factors
        return columns | {"status": np.where(columns["failed"], STATUSES.index("not-converged"), 0)}

    def facts(self) -> dict[str, Any]:
        rules = [rule_named(name) for name in self.space.values["rule"]]
        defaults = {
            rule.name: {name: value for name, value in rule.defaults.items() if name not in self.space.values}
            for rule in rules
        }
        return {name: value for name, value in _DEFAULTS.items() if name not in self.space.values} | {
            "model": "oscillator",
            "rule_defaults": json.dumps(defaults),
            "reference_corners": json.dumps({rule.name: rule.reference for rule in rules}),
            "beta": self.stepping.newmark.beta,
            "gamma": self.stepping.newmark.gamma,
        }

    def warn(self, result: xr.Dataset) -> None:
        def flat(values: xr.DataArray) -> Any:
            return values.variable.set_dims(result["status"].sizes).values.ravel()

        runs = {name: flat(result[name]) for name in ("substeps", "step_change")}
        runs["failed"] = flat(result["status"] != "ok")
        record = flat(xr.DataArray(np.arange(len(self.suite), dtype=np.int32), dims="record"))
        warn_about_accuracy(self.suite, record, flat(result["period_s"]), runs)


def _check_names(study: SweepFile, space: Space) -> None:
    known = ("rule", "period_s", *_LEVELS, *_DEFAULTS, *_rule_parameters(), *INTENSITIES)
    for name, parameter in study.parameters.items():
        if parameter.set or parameter.scale:
            raise InputError(
                f'{name} changes a key of a building, and none is named. Add building = "FILE".',
                f'{name} は建物のキーを変えるが、建物の指定がない。building = "FILE" を加えること。',
            )
        if name not in known:
            raise InputError(
                f"an oscillator has no parameter '{name}'. {suggestion(name, known)}",
                f"1質点系にパラメータ '{name}' はない。{suggestion(name, known).ja}",
            )
        if space.values[name].dtype.kind != ("O" if name in _WORDS else "f"):
            raise InputError(
                f"{name} takes {'words in quotes' if name in _WORDS else 'numbers, without quotes'}.",
                f"{name} は{'引用符で囲んだ語' if name in _WORDS else '引用符なしの数値'}で指定すること。",
            )
    for name, example in (("rule", '"d-tri"'), ("period_s", "[0.2, 0.5]")):
        if name not in space.values:
            raise InputError(
                f"'{name}' is missing. Add it, as in {name} = {example}.",
                f"'{name}' がない。{name} = {example} のように加えること。",
            )
    try:
        rules = [rule_named(name) for name in space.values["rule"]]
    except RuleError as error:
        raise InputError(Text.of(error)) from None
    strengths = sum(name in space.values for name in _LEVELS)
    if strengths > 1 or (strengths == 0 and any(rule.name != "elastic" for rule in rules)):
        raise InputError(
            "give one of strength (force over weight), strength_ratio (strength over kG) and ductility "
            "(to solve for the strength).",
            "strength（震度）、strength_ratio（kG に対する比）、ductility（必要強度を求める）の"
            "どれか 1 つを指定すること。",
        )
    for name in _rule_parameters():
        if name in space.values and not any(name in rule.parameter_names for rule in rules):
            raise InputError(
                f"none of the rules takes {name}. Remove it, or choose a rule that does.",
                f"どの復元力特性も {name} をとらない。削除するか、これをとる復元力特性を選ぶこと。",
            )


def _rule_parameters() -> list[str]:
    return list(dict.fromkeys(name for rule in RULES.values() for name in rule.parameter_names))
