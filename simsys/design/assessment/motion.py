"""One run in time, storey by storey: what an animation shows."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import xarray as xr

from simsys.analysis.mdof.spring_set import EVENT_NAMES
from simsys.analysis.mdof.time_history import time_history
from simsys.analysis.newmark import Newmark
from simsys.design.assessment.level import Level
from simsys.design.assessment.verdicts import Assessment
from simsys.errors import InputError, holding_warnings
from simsys.language import Text
from simsys.models.structure import Floats, Model

KeptHistories = Mapping[tuple[str, str], xr.Dataset]


@dataclass(frozen=True, eq=False)
class Motion:
    building: str
    storey_labels: tuple[str, ...]
    level: Text
    history: xr.Dataset  # as `response` gives it
    event_times: (
        Floats  # (event, storey): when a spring first cracks, yields and fails; infinite if none does
    )
    peak_drift_angles: Floats  # NaN for an isolation storey
    period: float  # s, the longest

    @property
    def critical_storey(self) -> int:
        """The index of the storey with the largest drift angle."""
        return int(np.nan_to_num(self.peak_drift_angles).argmax())


def governing_motion(assessment: Assessment, kept: KeptHistories | None = None) -> Motion:
    """The run with the largest drift angle. Unless its history is among those `kept`, it is run again."""
    runs = [
        (np.nan_to_num(run["drift_angle"].values).max(), level, model, place)
        for level in assessment.levels
        for model in assessment.models
        for place in range(len(level.records))
        if (run := _peaks(assessment, level, model).isel(record=place))["status"].item() != "not-converged"
    ]
    if not runs:
        raise InputError(
            "no run converged, so there is none to animate.", "収束した解析がなく、動画にできない。"
        )
    _, level, model, place = max(runs, key=lambda run: run[0])
    record, peaks = level.records[place], _peaks(assessment, level, model).isel(record=place)
    history = (kept or {}).get((model.direction, record.label))
    if history is None:
        if {"record_across", "record_torsional"} & set(peaks.coords):
            raise InputError(
                "to animate components that act together, run again with histories='governing'.",
                "同時入力の解析を動画にするには、histories='governing' を付けて再実行すること。",
            )
        newmark = Newmark(peaks.attrs["beta"], peaks.attrs["gamma"])
        with holding_warnings():  # the first run has given them
            again = time_history(
                [model], [record], substeps=int(peaks["substeps"]), newmark=newmark, histories=True
            )
        (history,) = again.histories.values()
    return Motion(
        assessment.building.name,
        assessment.building.storey_labels,
        level.title,
        history,
        _first_events(peaks, model),
        peaks["drift_angle"].values,
        float(assessment.modes["period_s"].sel(direction=model.direction).max()),
    )


def _peaks(assessment: Assessment, level: Level, model: Model) -> xr.Dataset:
    return assessment.peaks[level.name].sel(direction=model.direction)


def _first_events(peaks: xr.Dataset, model: Model) -> Floats:
    own = peaks["spring_direction"].values == model.direction
    times = np.array([peaks[f"{event}_time_s"].values[own] for event in EVENT_NAMES])
    first = np.full((len(EVENT_NAMES), len(model.heights)), np.inf)
    for label, column in zip(model.labels, times.T, strict=True):
        if label.rates_storey:
            first[:, label.storey - 1] = np.fmin(first[:, label.storey - 1], column)
    return first
