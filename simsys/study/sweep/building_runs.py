"""A sweep's runs as time histories of a building."""

import pickle
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
import xarray as xr

from ground_motions import Record
from simsys.analysis.mdof.device_results import isolation_demand
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.integration import FEW_RUNS
from simsys.analysis.mdof.outcome import Readings
from simsys.analysis.mdof.response_variables import storey_variables
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.step_check import ACCURACY, unsettled_change
from simsys.analysis.newmark import Newmark, check_substeps
from simsys.building.building import Building
from simsys.errors import InputError, warn
from simsys.inputs.toml_file import naming
from simsys.modelling.choice import kind_of, models_of, with_springs
from simsys.study.sweep.building_changes import BuildingChanges
from simsys.study.sweep.chunks import quietly
from simsys.study.sweep.file import SweepFile
from simsys.study.sweep.intensity import INTENSITIES, Intensity
from simsys.study.sweep.parameter import Parameter
from simsys.study.sweep.space import Columns, Space
from simsys.study.sweep.summary import PERCENTILES
from simsys.study.sweep.work import STATUSES, Runs
from simsys.units import unit_of

_SAMPLES_IN_A_CHUNK = 8_000_000  # runs x storeys x samples of the longest record: a second or two
_BY_STOREY = (
    "drift_m",
    "drift_angle",
    "ductility",
    "shear_kN",
    "shear_coefficient",
    "displacement_m",
    "acceleration_m_s2",
    "residual_drift_m",
)
_OF_ISOLATION = ("isolator_displacement_m", "isolation_shear_coefficient")
_OF_DAMPERS = ("damper_force_kN", "total_shear_kN")
_BY_RUN = ("first_period_s", "substeps", "step_change", "energy_error")
_STATISTICS = {*PERCENTILES, *(f"{each}_{name}" for each in PERCENTILES for name in (*_BY_STOREY, *_BY_RUN))}
_OWN = ("direction", *INTENSITIES)
_TAKEN = (
    *_BY_STOREY,
    *_BY_RUN,
    *_OF_ISOLATION,
    *_OF_DAMPERS,
    "status",
    "record",
    "storey",
    "draw",
    "runs",
    "collapsed",
    "not_converged",
)


def with_direction(study: SweepFile, building: Building) -> SweepFile:
    """Like `simsys response`, a sweep takes every direction that has springs, unless it names one."""
    if "direction" in study.parameters:
        return study
    directions = [model.direction for model in models_of(building)]
    parameter = Parameter.model_validate({"values" if directions[1:] else "value": directions})
    return study.model_copy(update={"parameters": {"direction": parameter} | study.parameters})


class BuildingRuns(Runs):
    def __init__(
        self,
        study: SweepFile,
        space: Space,
        suite: Sequence[Record],
        substeps: int | None,
        building: Building,
    ) -> None:
        _check_names(study.parameters)
        check_substeps(substeps)
        if any(".spring." in path for each in study.parameters.values() for path in (*each.set, *each.scale)):
            for direction in space.values["direction"]:
                if (kind := kind_of(building, direction)) and not kind.is_lumped:
                    raise InputError(
                        f"{building.name} is modelled member by member along {direction}, and has no storey "
                        "springs to vary. Vary its members' keys, or sweep a lumped model of it.",
                        f"{building.name} の {direction} 方向は部材ごとのモデルで、変化させる層のばねがない。"
                        "部材のキーを変化させるか、質点系モデルを用いること。",
                    )
                if direction not in building.spring_directions:
                    building = with_springs(building)
        self.changes = BuildingChanges(building, study.parameters)
        self.name, self.storeys = building.name, len(building.storey)
        self.labels = building.storey_labels if any(storey.label for storey in building.storey) else ()
        self.space = space.with_fastest(["record", *INTENSITIES])  # so that a building is assembled once
        self.suite, self.substeps = suite, substeps
        self.intensity = Intensity.of(space, suite, study.own_pgv)
        self.outputs = {name: "storey" if name in _BY_STOREY else None for name in (*_BY_STOREY, *_BY_RUN)}
        if building.isolation_storey:
            self.outputs |= dict.fromkeys(_OF_ISOLATION)
        if any(keys.damper for axis in building.directions for keys in building.along(axis)):
            self.outputs |= dict.fromkeys(_OF_DAMPERS, "storey")
        self.response = "drift_angle"
        samples = self.storeys * max(record.samples for record in suite)
        self.runs_wanted_in_a_chunk = 32 * min(max(_SAMPLES_IN_A_CHUNK // (32 * samples), 1), 16)

    def _shaken(self, values: Mapping[str, Any]) -> DynamicModel:
        shown = (
            f"{name} = {value:.6g}" if type(value) is float else f"{name} = {value}"
            for name, value in values.items()
        )
        with naming(f"with {', '.join(shown)}"):
            shaken = DynamicModel.of(models_of(self.changes.building(values), values["direction"])[0])
            for record in self.suite:
                shaken.substeps(record.dt, self.substeps)
            return shaken

    def _buildings(self, runs: Columns) -> Iterator[tuple[dict[str, Any], list[int]]]:
        """The values that make each building, and the places of its runs."""
        names = ["direction", *self.changes.changes]
        rows = list(zip(*(runs[name].tolist() for name in names), strict=True))
        for row, places in groupby(range(len(rows)), rows.__getitem__):
            yield dict(zip(names, row, strict=True)), list(places)

    def check(self, runs: range) -> None:
        with quietly():  # the runs themselves will give the same warnings
            for values, _ in self._buildings(self.space.at(runs)):
                self._shaken(values)

    def idle_parameters(self) -> list[str]:
        first = next(self._buildings(self.space.at(range(1))))[0]

        def models(changed: dict[str, Any]) -> bytes:
            building = self.changes.building(first | changed)
            return pickle.dumps([models_of(building, each) for each in self.space.values["direction"]])

        idle = []
        for name in self.changes.changes:
            values = self.space.values[name].tolist()
            ends = values if isinstance(values[0], str) else {min(values), max(values)}
            with suppress(InputError), quietly():  # `check` tells of an impossible building
                if len(ends) > 1 and len({models({name: value}) for value in ends}) == 1:
                    idle.append(name)
        return idle

    def run(self, runs: range, threads: int) -> Columns:
        values = self.space.at(runs)
        factors = self.intensity.factors(values)
        buildings = [(self._shaken(keys), places) for keys, places in self._buildings(values)]
        batch = [
            shaken.run(self.suite[values["record"][place]], factors[place], self.substeps)
            for shaken, places in buildings
            for place in places
        ]
        if "draw" in self.space.sizes and self.substeps is None:
            batch = [replace(run, substeps=_rounded_up(run.substeps)) for run in batch]
        outcomes = Runner(self.substeps, threads, in_lanes=len(batch) > FEW_RUNS).settle(batch)
        changes = [unsettled_change(each) if self.substeps is None else np.nan for each in outcomes]
        rows = [[outcomes[place] for place in places] for _, places in buildings]
        found = [
            storey_variables([shaken.model], [row], [Readings.of(row)])
            for (shaken, _), row in zip(buildings, rows, strict=True)
        ]
        columns = {name: np.concatenate([each[name][1][0] for each in found]) for name in _BY_STOREY}
        for name in self.outputs.keys() & _OF_DAMPERS:  # a direction may have none
            bare = [each["shear_kN"][1][0] * (name == "total_shear_kN") for each in found]
            own = (
                each[name][1][0] if name in each else other for each, other in zip(found, bare, strict=True)
            )
            columns[name] = np.concatenate(list(own))
        if self.outputs.keys() & _OF_ISOLATION:
            pairs = zip(buildings, rows, strict=True)
            demands = [isolation_demand(shaken.model, Readings.of(row)) for (shaken, _), row in pairs]
            columns |= dict(zip(_OF_ISOLATION, np.concatenate(demands, axis=1), strict=True))
        return columns | {
            "first_period_s": np.array([shaken.period for shaken, places in buildings for _ in places]),
            "substeps": np.array([each.run.substeps for each in outcomes], dtype=np.int64),
            "step_change": np.array(changes),
            "energy_error": np.array([each.energy_error for each in outcomes]),
            "status": np.array([STATUSES.index(each.status) for each in outcomes]),
        }

    def own_coordinates(self) -> Columns:
        named: dict[str, Any] = {"storey_label": ("storey", np.array(self.labels, dtype=object))}
        return {"storey": np.arange(1, self.storeys + 1)} | (named if self.labels else {})

    def inputs(self) -> dict[str, Any]:
        keys = {key: value for key, value in self.changes.keys.items() if key not in ("name", "description")}
        return {"building": keys, "changes": self.changes.wording}

    def facts(self) -> dict[str, Any]:
        return {"model": "building", "building": self.name, "beta": Newmark().beta, "gamma": Newmark().gamma}

    def warn(self, result: xr.Dataset) -> None:
        if count := int((result["status"] == "not-converged").sum()):
            warn(
                f"{count} of {self.space.runs} runs found no equilibrium, even at shorter steps. "
                "They are marked not-converged and have no values.",
                f"{self.space.runs} ケース中 {count} ケースは、時間刻みを細かくしても収束しなかった。"
                "not-converged とし、値は示さない。",
            )
        if count := int((result["step_change"] > ACCURACY).sum()):
            warn(
                f"{count} of {self.space.runs} runs still changed by over {ACCURACY:.0%}, or ended "
                "otherwise, when the step was last halved: see step_change.",
                f"{self.space.runs} ケース中 {count} ケースは、時間刻みを細かくしても最大値がなお "
                f"{ACCURACY:.0%} を超えて変化するか、終了状態が変わる。step_change を参照すること。",
            )


def _rounded_up(substeps: int) -> int:
    """To one of four values in an octave. Runs share lanes only at one step, and every draw has its own."""
    spacing = 1 << max(0, substeps.bit_length() - 3)
    return -(-substeps // spacing) * spacing


def _check_names(parameters: Mapping[str, Parameter]) -> None:
    for name, parameter in parameters.items():
        changes_keys = bool(parameter.set or parameter.scale)
        if (
            name in _TAKEN
            or name in _STATISTICS
            or name.startswith("record_")
            or (name in _OWN and changes_keys)
        ):
            raise InputError(
                f"the name '{name}' has a meaning of its own in a sweep. Choose another.",
                f"名前「{name}」は予約されている。別の名前にすること。",
            )
        if parameter.scale and unit_of(name):
            raise InputError(
                f"{name} is a factor, and its name ends in a unit. Rename it, or use 'set'.",
                f"{name} は倍率だが、名前が単位で終わる。名前を変えるか 'set' を使うこと。",
            )
        if name not in _OWN and not changes_keys:
            raise InputError(
                f"{name} changes nothing. Give it a key of the building to 'set' or 'scale', as in "
                f'{{ set = "damping.ratio", values = [0.02, 0.03] }}, or name one of: {", ".join(_OWN)}.',
                f"{name} は何も変化させない。建物ファイルのキーを 'set' か 'scale' に与えるか、"
                f"名前を次のいずれかにすること：{', '.join(_OWN)}。",
            )
