"""Qu, read off a pushover (checklist 1-1)."""

from dataclasses import dataclass

from simsys.language import Text
from simsys.models.building import Axis, Building
from simsys.static.loading import Array


@dataclass(frozen=True)
class Capacity:
    """The state that counts as the building's capacity, and the curves that lead to it."""

    shears: Array  # Qu of each storey, in N
    drift_angles: Array
    reason: Text  # what ended the loading, and where
    curve_shears: Array  # by step and storey
    curve_drift_angles: Array


def push(building: Building, axis: Axis, shape: Array) -> Capacity:
    raise NotImplementedError
