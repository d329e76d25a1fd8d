"""The drift at the edges of rigid floors, beside the law's eccentricity ratio."""

import numpy as np
import xarray as xr

from simsys.building.building import AXES
from simsys.formulas import regularity
from simsys.modelling.floor_plans import StoreyPlans


def with_plan(peaks: xr.Dataset, storey_plans: StoreyPlans) -> xr.Dataset:
    """The peaks with the larger edge drift, and with each storey's centres, Re and Fe.

    `static_edge_ratio` is the larger edge drift over that of the centre of rigidity, under a static load.
    """
    floors, plans = storey_plans.floors, storey_plans.storeys
    sides = [AXES.index(direction) for direction in peaks["direction"].values]
    ratios = np.array([[plan.eccentricity_ratio[side] for plan in plans] for side in sides])
    static = [
        [
            max(abs(plan.drift_factor(side, edge[1 - side])) for edge in floors.edges(number))
            for number, plan in enumerate(plans, 1)
        ]
        for side in sides
    ]
    edge, metres = np.maximum(peaks["low_edge_drift_m"], peaks["high_edge_drift_m"]), {"units": "m"}
    centres = {
        "centre_of_mass": floors.centres,
        "centre_of_rigidity": np.array([plan.centre_of_rigidity for plan in plans]),
        "floor_centre": floors.floor_centres,
    }
    by_storey = "direction", "storey"
    return peaks.assign(
        {
            "edge_drift_m": (peaks["drift_m"].dims, np.asarray(edge), metres),
            "edge_drift_angle": (
                peaks["drift_m"].dims,
                np.asarray(edge) / peaks["height_m"].values,
                {"units": "rad"},
            ),
            "eccentricity_ratio": (by_storey, ratios),
            "fe": (by_storey, np.vectorize(regularity.fe)(ratios)),
            "static_edge_ratio": (by_storey, static),
            "gyration_radius_m": ("storey", floors.radii, metres),
        }
        | {
            f"{name}_{axis}_m": ("storey", values[:, side], metres)
            for name, values in centres.items()
            for side, axis in enumerate(AXES)
        }
    )
