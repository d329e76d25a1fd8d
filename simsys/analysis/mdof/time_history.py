"""Time histories of a building's models under a suite of records."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import xarray as xr

from ground_motions import Record
from simsys.analysis.mdof import model_results as results
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.ground_components import Companions
from simsys.analysis.mdof.integration import FEW_RUNS, check_run_count
from simsys.analysis.mdof.mechanisms import MechanismFinder
from simsys.analysis.mdof.member_results import member_variables
from simsys.analysis.mdof.modes import first_along, modes_dataset
from simsys.analysis.mdof.outcome import Outcome
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.skeleton_curves import skeleton_curves
from simsys.analysis.mdof.spring_set import EVENT_NAMES
from simsys.analysis.mdof.step_check import CHECKED_GROUPS, peak_change
from simsys.analysis.newmark import Newmark
from simsys.analysis.suite import Records, as_suite, suite_coordinates
from simsys.errors import InputError, SimsysWarning, suggestion
from simsys.language import Text
from simsys.models import frame
from simsys.models.structure import Floats, Model
from simsys.units import KILO

Histories = (
    bool | Literal["governing"]
)  # of every run, or of that with the largest drift angle in a direction

FLOOR_COMPONENTS = {
    "along": "acceleration_m_s2",
    "across": "cross_acceleration_m_s2",
    "torsional": "twist_acceleration_rad_s2",
}
ACCURACY = 0.01  # of the peaks; a larger change with the step brings a warning
SAMPLES_IN_PERIOD = 10  # with fewer, a floor's motion that is linear between samples loses over 3 %


@dataclass(frozen=True)
class Response:
    """`peaks` is by direction, record and storey, and by record and spring.

    A collapsed run holds its peaks up to the collapse. One that did not converge holds NaN.
    """

    peaks: xr.Dataset
    modes: xr.Dataset
    skeletons: xr.Dataset
    histories: Mapping[tuple[str, str], xr.Dataset]  # by direction and record; empty unless asked for

    def first_period(self, direction: str) -> float:
        """In s. On rigid floors it is that of the first mode that moves along the direction."""
        modes = self.modes.sel(direction=direction)
        return float(
            modes["period_s"][first_along(modes["model"].item(), modes["effective_mass_ratio"].values)]
        )

    def floor_motion(
        self, storey: int, record: str | None = None, direction: str | None = None, component: str = "along"
    ) -> Record:
        """The absolute acceleration of the floor above `storey`, for a penthouse or floor spectra.

        A rigid floor also has the components `across` and `torsional`, all at its centre of mass. The last is
        the acceleration 1 m from there, which equals that in rad/s2.
        """
        components = [name for name, variable in FLOOR_COMPONENTS.items() if variable in self.peaks]
        if component not in components:
            raise InputError(
                f"this floor has no component '{component}'. {suggestion(component, components)}"
            )
        if storey not in self.peaks["storey"].values:
            raise InputError(f"there is no storey {storey}. Give 1 to {self.peaks.sizes['storey']}.")
        key = self._chosen("direction", direction), self._chosen("record", record)
        status = self.peaks["status"].sel(direction=key[0], record=key[1]).item()
        if status != "ok":
            raise InputError(f"{key[1]} along {key[0]} ended {status}, so it has no whole floor motion.")
        if key not in self.histories:
            raise InputError("a floor's motion needs the histories. Run again with histories=True.")
        history = self.histories[key]
        if (period := self.first_period(key[0])) < SAMPLES_IN_PERIOD * (dt := history.attrs["dt_s"]):
            name, enough = self.peaks.attrs["building"], f"{period / SAMPLES_IN_PERIOD / 2:.1g} s"
            doubt = Text(
                f"{name}: a floor's motion has the record's step of {dt:g} s, too long for the period "
                f"{period:.3g} s, so it understates the shaking. Resample the record to {enough} first.",
                f"{name}：床応答は地震動の時間刻み {dt:g} s で出力され、周期 {period:.3g} s に対して粗いため"
                f"過小評価となる。先に地震動を {enough} に再サンプリングすること。",
            )
            warnings.warn(SimsysWarning(doubt), stacklevel=2)
        return Record(
            history[FLOOR_COMPONENTS[component]].sel(storey=storey).values,
            dt,
            unit="m/s2",
            name=f"{key[1]} above storey {storey}",
            component={"along": key[0], "across": "y" if key[0] == "x" else "x"}.get(component, component),
            source=self.peaks.attrs["building"],
            processing=(f"response to {key[1]} of the floor above storey {storey}",),
        )

    def _chosen(self, dimension: str, choice: str | None) -> str:
        names = [str(name) for name in self.peaks[dimension].values]
        if choice is None and len(names) == 1:
            return names[0]
        if choice not in names:
            raise InputError(f"say which {dimension} is meant. {suggestion(choice or '', names)}")
        return choice


def time_history(
    models: Sequence[Model],
    records: Records,
    *,
    companions: Companions | None = None,
    substeps: int | None = None,
    newmark: Newmark | None = None,
    verify: bool = False,
    histories: Histories = False,
    threads: int | None = None,
) -> Response:
    """Shake one building's model of each direction by each record.

    The automatic step is checked, and shortened where it must be. `verify` repeats at half the last step.
    """
    suite = as_suite(records)
    check_run_count(len(suite) * len(models))
    shaken = [DynamicModel.of(model, newmark) for model in models]
    companions = (companions or Companions()).paired_with(suite)
    if companions.components > 1:
        grounds = companions.grounds(suite)
        runs = [each.run_components(*ground, substeps=substeps) for each in shaken for ground in grounds]
    else:
        runs = [each.run(record, substeps=substeps) for each in shaken for record in suite]
    keeps_all = bool(histories) and histories != "governing"
    runner = Runner(substeps, threads, newmark, in_lanes=len(runs) > FEW_RUNS and not keeps_all)
    outcomes = runner.settle(runs, histories=keeps_all)
    if histories == "governing":
        for first, model in zip(range(0, len(runs), len(suite)), models, strict=True):
            angles = [
                (each.peak("drift") / model.heights).max() for each in outcomes[first : first + len(suite)]
            ]
            place = first + int(np.nan_to_num(angles).argmax())
            outcomes[place] = runner.with_history(outcomes[place])
    finer = runner.at_half_step(outcomes) if verify else None
    return response_of(shaken, suite_coordinates(suite) | companions.coordinates(), outcomes, finer)


def response_of(
    shaken: Sequence[DynamicModel],
    record_coordinates: Mapping[str, Any],
    outcomes: Sequence[Outcome],
    finer: Sequence[Outcome] | None = None,
) -> Response:
    """Label the outcomes of every model under every record, which come model by model."""
    models, labels = [each.model for each in shaken], record_coordinates["record"][1]
    grid = [outcomes[first : first + len(labels)] for first in range(0, len(outcomes), len(labels))]
    variables = storey_variables(models, grid) | _spring_variables(models, grid) | _run_variables(grid)
    of_members: dict[str, Any] = {}
    if any(model.kind == frame.KIND for model in models):
        times = np.stack([variables[f"{event}_time_s"][1] for event in EVENT_NAMES], axis=1)
        members, of_members = member_variables(models, variables["spring_deformation"][1], times, ("record",))
        members["hinge_time_s"] = ("record", "spring"), np.fmin(times[:, 1], times[:, 2]), {"units": "s"}
        variables |= _mechanism_variables(models, grid) | members
    if finer is not None:
        variables |= _step_changes(outcomes, finer, len(models))
    coordinates = results.direction_coordinates(models) | dict(record_coordinates)
    coordinates |= results.storey_coordinates(models[0]) | results.spring_coordinates(models) | of_members
    peaks = xr.Dataset(variables, coordinates, method_attributes("response", shaken[0]))
    _warn(peaks, np.array([[each.step_change for each in row] for row in grid]))
    histories = {
        (model.direction, str(label)): _history(model, outcome).assign_attrs(record=str(label))
        for model, row in zip(models, grid, strict=True)
        for label, outcome in zip(labels, row, strict=True)
        if outcome.history is not None
    }
    modes = modes_dataset(models, [each.modes for each in shaken])
    return Response(peaks, modes, skeleton_curves(models, grid), histories)


def method_attributes(kind: str, shaken: DynamicModel) -> dict[str, Any]:
    damping, newmark = shaken.model.damping, shaken.newmark
    assert damping is not None
    method = {"damping_ratio": damping.ratio, "damping_kind": damping.kind}
    return (
        results.model_attributes(kind, shaken.model) | method | {"beta": newmark.beta, "gamma": newmark.gamma}
    )


def _peak_deformations(outcomes: Sequence[Outcome]) -> Floats:
    return np.array([outcome.peak_deformation for outcome in outcomes])


def _peaks(model: Model, outcomes: Sequence[Outcome], group: str) -> Floats:
    """Zero for a group, such as dampers, that only the other direction has."""
    if group not in model.structure.observers:
        return 0 * _peaks(model, outcomes, "drift")
    return np.array([outcome.peaks for outcome in outcomes])[:, model.structure.group(group)]


def storey_variables(models: Sequence[Model], grid: Sequence[Sequence[Outcome]]) -> dict[str, Any]:
    dims, first = ("direction", "record", "storey"), models[0]
    pairs = list(zip(models, grid, strict=True))
    variables: dict[str, Any] = {}
    for group, (name, unit, size) in results.STOREY_QUANTITIES.items():
        if any(group in model.structure.observers for model in models):
            values = [_peaks(model, row, group) for model, row in pairs]
            variables[name] = dims, np.array(values) / size, {"units": unit}
    residual = [
        [each.residual_displacement for each in row] @ model.rows_of("drift").T for model, row in pairs
    ]
    return variables | {
        "drift_angle": (dims, variables["drift_m"][1] / first.heights, {"units": "rad"}),
        "shear_coefficient": (dims, variables["shear_kN"][1] * KILO / first.carried_weights),
        "ductility": (
            dims,
            [results.storey_ductility(model, _peak_deformations(row)) for model, row in pairs],
        ),
        "residual_drift_m": (dims, residual, {"units": "m"}),
    }


def _spring_variables(models: Sequence[Model], grid: Sequence[Sequence[Outcome]]) -> dict[str, Any]:
    def joined(name: str) -> Floats:
        return np.concatenate([[getattr(each, name) for each in row] for row in grid], axis=-1)

    deformations = [_peak_deformations(row) for row in grid]
    ductility = [
        results.ductilities(*pair, from_yield=False) for pair in zip(models, deformations, strict=True)
    ]
    dims, times = ("record", "spring"), joined("event_times")
    times[np.isinf(times)] = np.nan
    return {
        "spring_deformation": (dims, np.hstack(deformations), results.SPRING_DEFORMATION),
        "spring_force": (dims, joined("peak_force") / KILO, results.SPRING_FORCE),
        "spring_ductility": (dims, np.hstack(ductility)),
        "spring_work_kJ": (dims, joined("work") / KILO, {"units": "kJ"}),
    } | {f"{event}_time_s": (dims, times[:, row], {"units": "s"}) for row, event in enumerate(EVENT_NAMES)}


def _mechanism_variables(models: Sequence[Model], grid: Sequence[Sequence[Outcome]]) -> dict[str, Any]:
    """The first mechanism that the hinges of each run would make if they all turned at once."""
    found = []
    for model, row in zip(models, grid, strict=True):
        finder = MechanismFinder(model)
        found.append([finder.first(*each.event_times[1:]) for each in row])
    kinds = [
        ["" if outcome.status == "not-converged" else each.kind for each, outcome in zip(*pair, strict=True)]
        for pair in zip(found, grid, strict=True)
    ]
    storeys = np.array([[each.storeys for each in row] for row in found], dtype=np.int8)
    return {
        "mechanism": (("direction", "record"), results.words(kinds)),
        "in_mechanism": (("direction", "record", "storey"), storeys),
    }


def _run_variables(grid: Sequence[Sequence[Outcome]]) -> dict[str, Any]:
    dims = "direction", "record"
    energies = {
        f"{name}_energy_kJ": (
            dims,
            [[each.energies[name] / KILO for each in row] for row in grid],
            {"units": "kJ"},
        )
        for name in grid[0][0].energies
    }
    steps = [[each.run.sample_dt / each.run.substeps for each in row] for row in grid]
    return energies | {
        "status": (dims, results.words([[each.status for each in row] for row in grid])),
        "end_time_s": (dims, [[each.end_time for each in row] for row in grid], {"units": "s"}),
        "substeps": (dims, [[each.run.substeps for each in row] for row in grid]),
        "step_s": (dims, steps, {"units": "s"}),
        "energy_error": (dims, [[each.energy_error for each in row] for row in grid]),
    }


def _step_changes(outcomes: Sequence[Outcome], finer: Sequence[Outcome], directions: int) -> dict[str, Any]:
    """The largest relative change of a storey's peak. Peaks at a collapse say nothing of the step."""
    columns: dict[str, Any] = {
        name: np.array([peak_change(*pair, groups) for pair in zip(outcomes, finer, strict=True)])
        for name, groups in (
            ("step_change", CHECKED_GROUPS),
            ("acceleration_step_change", ("acceleration",)),
        )
    }
    columns["half_step_status"] = results.words([each.status for each in finer])
    return {
        name: (("direction", "record"), values.reshape(directions, -1)) for name, values in columns.items()
    }


def _warn(peaks: xr.Dataset, step_changes: Floats) -> None:
    status, limit = peaks["status"].values, f"{ACCURACY:.0%}"
    most = f"{step_changes[np.isfinite(step_changes)].max(initial=0.0):.1%}"
    doubts = {
        Text(
            "found no equilibrium, even at shorter steps, and gives no numbers",
            "は、時間刻みを細かくしても収束せず、結果を示さない",
        ): status == "not-converged",
        Text(
            f"is so sensitive that its peaks still changed by up to {most} when the step was last halved. "
            "Take them as rough: slip springs, flat branches and low damping do this",
            f"は応答が敏感で、時間刻みを細かくしても最大値がなお最大 {most} 変化する。概略値として扱うこと"
            "（スリップ形、勾配のない骨格曲線、小さい減衰で生じやすい）",
        ): np.isfinite(step_changes) & (step_changes > ACCURACY),
        Text(
            "ended otherwise before the step was last halved, so its status is not certain",
            "は時間刻みによって終了状態が変わり、倒壊の有無は確定しない",
        ): np.isinf(step_changes),
    }
    if "step_change" in peaks:
        remedy = Text("at half the step. Give more substeps", "substeps を増やすこと")
        doubts |= {
            Text(
                f"changes by over {limit} {remedy.en}",
                f"は、時間刻みを 1/2 にすると {limit} を超えて変化する。{remedy.ja}",
            ): peaks["step_change"].values > ACCURACY,
            Text(
                f"ends otherwise {remedy.en}", f"は、時間刻みを 1/2 にすると終了状態が変わる。{remedy.ja}"
            ): peaks["half_step_status"].values != status,
        }
    for what, runs in doubts.items():
        if count := int(runs.sum()):
            row, column = np.argwhere(runs)[0]
            name, record = peaks.attrs["building"], peaks["record"].values[column]
            direction = peaks["direction"].values[row]
            more = (
                Text(f" ({count} runs are like this.)", f"（同様の解析は {count} ケース）")
                if count > 1
                else Text("", "")
            )
            doubt = Text(
                f"{name}: {record} along {direction} {what.en}.{more.en}",
                f"{name}：{record}（{direction} 方向）{what.ja}。{more.ja}",
            )
            warnings.warn(SimsysWarning(doubt), stacklevel=2)


def _history(model: Model, outcome: Outcome) -> xr.Dataset:
    assert outcome.history is not None
    observers, deformation, force, energies = outcome.history
    structure, run = model.structure, outcome.run
    variables: dict[str, Any] = {
        name: (("time_s", "storey"), observers[:, structure.group(group)] / size, {"units": unit})
        for group, (name, unit, size) in results.STOREY_QUANTITIES.items()
        if group in structure.observers
    }
    ground = run.scale * run.ground.reshape(len(run.ground), -1)[: len(observers), 0]
    variables |= {
        "ground_acceleration_m_s2": ("time_s", ground, {"units": "m/s2"}),
        "spring_deformation": (("time_s", "spring"), deformation, results.SPRING_DEFORMATION),
        "spring_force": (("time_s", "spring"), force / KILO, results.SPRING_FORCE),
    } | {f"{name}_energy_kJ": ("time_s", values / KILO, {"units": "kJ"}) for name, values in energies.items()}
    coordinates = {"time_s": ("time_s", np.arange(len(observers)) * run.sample_dt, {"units": "s"})}
    attributes = {"direction": model.direction, "dt_s": run.sample_dt, "status": outcome.status}
    return xr.Dataset(
        variables,
        coordinates | results.storey_coordinates(model) | results.spring_coordinates([model]),
        results.model_attributes("response-history", model) | attributes,
    )
