"""Where drift concentrates, against the stiffness ratio Rs (剛性率) and its factor Fs."""

import pandas as pd
import xarray as xr

from simsys.checks.check import StaticCheck
from simsys.models.structure import Floats


def concentration(drift_angles: Floats) -> Floats:
    """Each storey's drift angle over the mean of all storeys, which are the last axis."""
    return drift_angles / drift_angles.mean(axis=-1, keepdims=True)


def concentration_table(static: StaticCheck, peaks: xr.Dataset) -> pd.DataFrame:
    """The dynamic concentration is the mean over the records."""
    parts = []
    for direction in peaks["direction"].values:
        rows = static.storeys[static.storeys["direction"] == direction]
        columns = {
            "direction": direction,
            "level": peaks.attrs["level"],
            "storey": rows["storey"],
            "concentration": concentration(peaks["drift_angle"].sel(direction=direction).values).mean(axis=0),
            # Rs is in proportion to 1/drift, and unlike the drift it needs no site.
            "static_concentration": concentration(1 / rows["stiffness_ratio"].to_numpy()),
            "stiffness_ratio": rows["stiffness_ratio"],
            "fs": rows["fs"],
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)
