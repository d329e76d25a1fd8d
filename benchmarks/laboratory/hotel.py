"""An instrumented six-storey hotel: a model from its first event, tried on the others."""

import warnings

import numpy as np
import pandas as pd
from scipy.io import loadmat
from scipy.optimize import least_squares

import ground_motions
import simsys
from simsys.units import G

DT, STOREYS, WEIGHT_KN = 0.01, 6, 10_000.0  # an elastic response does not depend on the weight


def read_events(folder):
    """The ground's and the roof's accelerations in m/s2, by event. The file has displacements in cm."""
    data = loadmat(folder / "san-bernardino/data_SanBernardino.mat")
    ground = np.vstack([data["input_tf"], data["input_pred_tf"]])
    roof = np.vstack([data["target_tf"], data["target_pred_tf"]])[:, :, 1]
    return np.diff([ground, roof], 2) / 100 / DT**2


def identified(ground, roof):
    """The period and damping of the one mode that best gives the roof's motion from the ground's."""
    omega = 2 * np.pi * np.fft.rfftfreq(len(ground), DT)
    below, above = np.fft.rfft([ground, roof])

    def gap(x):
        period, damping, participation = x
        r = omega * period / (2 * np.pi)
        return abs(below * (1 + participation * r**2 / (1 - r**2 + 2j * damping * r)) - above)

    starts = [(period, 0.05, 1.3) for period in np.geomspace(0.1, 1.5, 60)]
    return least_squares(gap, min(starts, key=lambda x: gap(x) @ gap(x))).x[:2]


def predicted(ground, roof):
    """The period, the damping, and each event's peak roof acceleration on six equal storeys."""
    period, damping = identified(ground[0], roof[0])
    stiffness = WEIGHT_KN / G * (np.pi / period / np.sin(np.pi / (4 * STOREYS + 2))) ** 2
    spring = {"rule": "elastic", "stiffness_kN_m": stiffness}
    building = simsys.Building(
        damping={"ratio": damping, "kind": "initial-stiffness"},
        storey=[{"height_m": 3.0, "weight_kN": WEIGHT_KN, "x": {"spring": [spring]}}] * STOREYS,
    )
    records = [
        ground_motions.Record(each, DT, unit="m/s2", name=f"event-{i}") for i, each in enumerate(ground)
    ]
    with warnings.catch_warnings(action="ignore"):  # most of the events are very weak
        computed = simsys.response(building, records).peaks["acceleration_m_s2"].isel(storey=-1)
    return (
        period,
        damping,
        pd.DataFrame({"measured": abs(roof).max(axis=1), "computed": computed.values.ravel()}),
    )
