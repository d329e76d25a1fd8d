"""How far lumped models follow the frames that they stand for (the lecture's Figure 8)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from simsys.analysis.suite import Records, as_suite, suite_coordinates
from simsys.building.building import Axis, Building
from simsys.design import dynamics
from simsys.design.reduction import METHODS, SHEAR_METHODS, Reduction, reduce_frame
from simsys.errors import InputError

MODELS = {method: f"shear-{method}" if method in SHEAR_METHODS else method for method in METHODS}


@dataclass(frozen=True, eq=False)
class Fidelity:
    """`peaks` is by frame, model, record and storey. A run that did not end `ok` counts in no `error`."""

    peaks: xr.Dataset
    reductions: Mapping[tuple[str, str], Reduction]  # by frame and model
    pushovers: Mapping[str, xr.Dataset]  # of each frame, under Ai

    @property
    def errors(self) -> pd.DataFrame:
        """For each frame and lumped model, over records and storeys: |drift / the frame's drift - 1|.

        `peak_error` is the mean over records of the same for the largest drift angle, wherever it is.
        """
        sound = self.peaks["drift_angle"].where(self.peaks["status"] == "ok")
        exact, lumped = sound.sel(model="frame", drop=True), sound.drop_sel(model="frame")
        error = abs(lumped / exact - 1)
        own, frames = (each.fillna(0).idxmax("storey") for each in (lumped, exact))
        compared = error.notnull().any("storey")
        columns = {
            "period_s": self.peaks["period_s"].drop_sel(model="frame"),
            "mean_error": error.mean(("record", "storey")),
            "largest_error": error.max(("record", "storey")),
            "peak_error": abs(lumped.max("storey") / exact.max("storey") - 1).mean("record"),
            "same_worst_storey": ((own == frames) & compared).sum("record"),
            "records": compared.sum("record"),
        }
        return xr.Dataset(columns).reset_coords(drop=True).to_dataframe(["frame", "model"]).reset_index()


def _peaks(building: Building, frame: Building, shares: Any, **run: Any) -> xr.Dataset:
    """With `shares`, the building has one storey, of whose drift each of the frame's takes its share."""
    result = dynamics.response(building, **run)
    peaks = result.peaks.isel(direction=0)
    drift = peaks["drift_m"].values * (abs(shares) if len(shares) else 1)
    dims, heights = ("record", "storey"), [storey.height_m for storey in frame.storey]
    return xr.Dataset(
        {
            "drift_m": (dims, drift, {"units": "m"}),
            "drift_angle": (dims, drift / heights, {"units": "rad"}),
            "status": ("record", peaks["status"].values),
            "period_s": ((), float(result.modes["period_s"][0, 0]), {"units": "s"}),
        },
        {"storey": np.arange(1, len(heights) + 1)},
    )


def model_fidelity(
    frames: Mapping[str, Building],
    records: Records,
    *,
    direction: Axis = "x",
    substeps: int | None = None,
    threads: int | None = None,
) -> Fidelity:
    """Shake each frame, and its reduction by every method, by the same records."""
    suite = as_suite(records)
    run = {"records": suite, "direction": direction, "substeps": substeps, "threads": threads}
    reductions, pushovers, parts = {}, {}, []
    for name, building in frames.items():
        if direction in building.spring_directions:
            raise InputError(
                f"{name} has storey springs along {direction}. Give a frame, or members alone.",
                f"{name} は {direction} 方向に層ばねをもつ。骨組、または部材のみを与えること。",
            )
        for method, model in MODELS.items():
            reductions[name, model] = reduce_frame(building, method, direction=direction)
        frame = building.replace(model="frame")
        pushovers[name] = dynamics.pushover(frame, direction=direction, sense="positive").cases[0]
        peaks = [_peaks(frame, frame, (), **run)]
        for model in MODELS.values():
            reduction = reductions[name, model]
            peaks.append(
                _peaks(reduction.building, frame, reduction.drift_shares["drift_share"].to_numpy(), **run)
            )
        parts.append(xr.concat(peaks, pd.Index(["frame", *MODELS.values()], name="model", dtype=object)))
    joined = xr.concat(parts, pd.Index(list(frames), name="frame", dtype=object), join="outer")
    attributes = {"kind": "fidelity", "direction": direction}
    return Fidelity(
        joined.assign_coords(suite_coordinates(suite)).assign_attrs(attributes), reductions, pushovers
    )
