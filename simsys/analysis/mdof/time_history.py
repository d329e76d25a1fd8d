"""Time histories of a building's models under a suite of records."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np
import xarray as xr

from ground_motions import Record
from ground_motions.history import FLOOR_RESPONSE
from simsys.analysis.datasets import dataset
from simsys.analysis.mdof import model_results as results
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.floor_motion import FloorMotions
from simsys.analysis.mdof.ground_components import Companions
from simsys.analysis.mdof.integration import FEW_RUNS, check_run_count
from simsys.analysis.mdof.isolated_periods import period_variables
from simsys.analysis.mdof.modes import Modes, first_along, modes_dataset
from simsys.analysis.mdof.outcome import Outcome
from simsys.analysis.mdof.response_variables import half_step_variables, history_dataset, run_variables
from simsys.analysis.mdof.response_warnings import warn_of_doubts
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.skeleton_curves import skeleton_curves
from simsys.analysis.newmark import Newmark
from simsys.analysis.suite import suite_coordinates
from simsys.errors import InputError, suggestion
from simsys.models.structure import Model

Histories = (
    bool | Literal["governing"]
)  # of every run, or of that with the largest drift angle in a direction

_FLOOR_GROUPS = {"along": "acceleration", "across": "cross_acceleration", "torsional": "twist_acceleration"}
FLOOR_COMPONENTS = {
    "along": "acceleration_m_s2",
    "across": "cross_acceleration_m_s2",
    "torsional": "twist_acceleration_rad_s2",
}


@dataclass(frozen=True)
class Response:
    """The result of a building's time histories.

    A collapsed run holds its peaks up to the collapse. One that did not converge holds NaN.

    Attributes
    ----------
    peaks : xarray.Dataset
        By direction, record and storey, and by record and spring. `response` lists its variables.
    modes : xarray.Dataset
        As `modes` gives it.
    skeletons : xarray.Dataset
        Each storey's skeleton, `shear_kN` against `deformation_m`, and where each run's peak lies on it.
    histories : mapping of (str, str) to xarray.Dataset
        By direction and record, at the record's own times. Empty unless asked for.
    """

    peaks: xr.Dataset
    histories: Mapping[tuple[str, str], xr.Dataset]
    # Labelling these two costs half as much as a small building's run, so it waits until they are read.
    _modes: Callable[[], xr.Dataset] = field(repr=False, kw_only=True)
    _skeletons: Callable[[], xr.Dataset] = field(repr=False, kw_only=True)
    _floors: Mapping[tuple[str, str], FloorMotions] = field(default_factory=dict, repr=False, kw_only=True)

    @cached_property
    def modes(self) -> xr.Dataset:
        return self._modes()

    @cached_property
    def skeletons(self) -> xr.Dataset:
        return self._skeletons()

    def first_period(self, direction: str) -> float:
        """The period of the first mode; on rigid floors, of the first that moves along the direction.

        Parameters
        ----------
        direction : {"x", "y"}

        Returns
        -------
        float
            In s.

        Examples
        --------
        >>> import simsys
        >>> round(simsys.response("school", "el-centro-ns").first_period("x"), 1)
        0.2
        """
        modes = self.modes.sel(direction=direction)
        return float(
            modes["period_s"][first_along(modes["model"].item(), modes["effective_mass_ratio"].values)]
        )

    def floor_motion(
        self, storey: int, record: str | None = None, direction: str | None = None, component: str = "along"
    ) -> Record:
        """The absolute acceleration of a floor, for a penthouse or for floor spectra.

        The run is repeated at a short step, so that the motion's spectrum holds down to 0.05 s.

        Parameters
        ----------
        storey : int
            The storey below the floor, from 1.
        record, direction : str, optional
            Which run is meant, if there are several. It must have kept its history.
        component : {"along", "across", "torsional"}
            The last two are for rigid floors. All are at the centre of mass, but `torsional` is the
            acceleration 1 m from there, which equals that in rad/s2.

        Returns
        -------
        Record
            In m/s2, at a step of 0.00125 s or less.

        Examples
        --------
        >>> import simsys
        >>> result = simsys.response("school", "el-centro-ns", direction="x", histories=True)
        >>> result.floor_motion(3).dt
        0.00125
        """
        components = [name for name, variable in FLOOR_COMPONENTS.items() if variable in self.peaks]
        if component not in components:
            hint = suggestion(component, components)
            raise InputError(
                f"this floor has no component '{component}'. {hint}",
                f"この床に成分「{component}」はない。{hint.ja}",
            )
        if storey not in self.peaks["storey"].values:
            top = self.peaks.sizes["storey"]
            raise InputError(
                f"there is no storey {storey}. Give 1 to {top}.",
                f"層番号 {storey} はない。1 から {top} を指定すること。",
            )
        direction, record = key = self._chosen("direction", direction), self._chosen("record", record)
        status = self.peaks["status"].sel(direction=direction, record=record).item()
        if status == "ok" and key not in self._floors:
            raise InputError(
                "a floor's motion needs the histories. Run again with histories=True.",
                "床応答には時刻歴が必要である。histories=True として再実行すること。",
            )
        motion = self._floors[key].acceleration(_FLOOR_GROUPS[component], storey) if status == "ok" else None
        if motion is None:
            how = "early at a shorter step" if status == "ok" else status
            raise InputError(
                f"{record} along {direction} ended {how}, so it has no whole floor motion.",
                f"{record}（{direction} 方向）は倒壊または非収束のため途中で終了し、全時間の床応答はない。",
            )
        return Record(
            *motion,
            unit="m/s2",
            name=f"{record} above storey {storey}",
            component={"along": direction, "across": "y" if direction == "x" else "x"}.get(
                component, component
            ),
            source=self.peaks.attrs["building"],
            processing=(FLOOR_RESPONSE(label=record, storey=storey),),
        )

    def _chosen(self, dimension: str, choice: str | None) -> str:
        names = [str(name) for name in self.peaks[dimension].values]
        if choice is None and len(names) == 1:
            return names[0]
        if choice not in names:
            hint, ja = suggestion(choice or "", names), "方向" if dimension == "direction" else "地震動"
            raise InputError(f"say which {dimension} is meant. {hint}", f"{ja}を指定すること。{hint.ja}")
        return choice


def time_history(
    models: Sequence[Model],
    suite: Sequence[Record],
    *,
    companions: Companions | None = None,
    substeps: int | None = None,
    newmark: Newmark | None = None,
    verify: bool = False,
    histories: Histories = False,
    threads: int | None = None,
) -> Response:
    """Shake one building's model of each direction by each record of a suite, as `as_suite` gives it.

    The automatic step is checked, and shortened where it must be. `verify` repeats at half the last step.
    """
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
    variables, of_members = run_variables(models, grid)
    if finer is not None:
        variables |= half_step_variables(outcomes, finer, len(models))
    coordinates = results.direction_coordinates(models) | dict(record_coordinates)
    coordinates |= results.storey_coordinates(models[0]) | results.spring_coordinates(models) | of_members
    peaks = dataset(variables, coordinates, method_attributes("response", shaken[0]))
    warn_of_doubts(peaks, outcomes)
    histories, floors = {}, {}
    for each, row in zip(shaken, grid, strict=True):
        for label, outcome in zip(labels, row, strict=True):
            if outcome.history is not None:
                key = each.model.direction, str(label)
                histories[key] = history_dataset(each.model, outcome).assign_attrs(record=key[1])
                floors[key] = FloorMotions(outcome.run, each.newmark)
    deformations = [np.array([each.peak_deformation for each in row]) for row in grid]
    return Response(
        peaks,
        histories,
        _modes=partial(_labelled_modes, models, [each.modes for each in shaken]),
        _skeletons=partial(skeleton_curves, models, deformations),
        _floors=floors,
    )


def _labelled_modes(models: Sequence[Model], modes: Sequence[Modes]) -> xr.Dataset:
    return modes_dataset(models, modes, period_variables(models))


def method_attributes(kind: str, shaken: DynamicModel) -> dict[str, Any]:
    damping, newmark = shaken.model.damping, shaken.newmark
    assert damping is not None
    method = {"damping_ratio": damping.ratio, "damping_kind": damping.kind}
    return (
        results.model_attributes(kind, shaken.model) | method | {"beta": newmark.beta, "gamma": newmark.gamma}
    )
