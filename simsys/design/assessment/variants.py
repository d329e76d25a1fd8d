"""A building with devices, run again without them and at the bounds of their properties."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.time_history import response_of
from simsys.analysis.suite import suite_coordinates
from simsys.building.building import Building, Direction, Storey
from simsys.design.assessment.criteria import Criteria
from simsys.design.assessment.verdicts import Assessment, Case
from simsys.errors import holding_warnings, warn
from simsys.language import Text
from simsys.modelling.choice import models_of

Name = Literal["nominal", "lower", "upper", "without-devices"]
TITLES: dict[Name, Text] = {
    "nominal": Text("nominal", "標準"),
    "lower": Text("lower bound", "下限"),
    "upper": Text("upper bound", "上限"),
    "without-devices": Text("without devices", "装置なし"),
}


class Variant(NamedTuple):
    name: Name
    assessment: Assessment
    storeys: list[int]  # the number that each of its storeys has in the building itself


_KNOWN: WeakKeyDictionary[Assessment, dict[Name, Variant | None]] = WeakKeyDictionary()


def _changed(building: Building, change: Callable[[Direction], Direction]) -> list[Storey]:
    return [
        storey.replace(None, **{axis: change(storey.direction(axis)) for axis in building.directions})
        for storey in building.storey
    ]


def at_bound(building: Building, key: str) -> Building | None:
    """With each device's forces times its factor `key`. None if no device has one."""

    def scaled(keys: Direction) -> Direction:
        parts: dict[str, Any] = {"spring": keys.spring, "damper": keys.damper}
        return keys.replace(
            None,
            **{name: [each.times(getattr(each, key) or 1.0) for each in own] for name, own in parts.items()},
        )

    stated = (keys for axis in building.directions for keys in building.along(axis))
    if not any(getattr(each, key) for keys in stated for each in (*keys.spring, *keys.damper)):
        return None
    return building.replace(storey=_changed(building, scaled))


def without_devices(building: Building) -> Building | None:
    """The floor on the isolators is fixed to what lies beneath them. None if no storey is then left."""

    def bare(keys: Direction) -> Direction:
        own = [spring for spring in keys.spring if not spring.hysteretic_damper]
        return keys.without("damper", "damper_kNs_m", spring=own or keys.spring)

    storeys = _changed(building, bare)
    if (number := building.isolation_storey) is None:
        return building.replace(storey=storeys)
    storeys = [each.replace(label=label) for each, label in zip(storeys, building.storey_labels, strict=True)]
    floor = storeys.pop(number - 1)
    if number > 1:
        storeys[number - 2] = storeys[number - 2].replace(
            weight_kN=storeys[number - 2].weight_kN + floor.weight_kN
        )
    limits = building.limits.without("storey", *(key for key, _ in building.limits if "isolat" in key))
    return building.replace(storey=storeys, limits=limits) if storeys else None


def _on_storeys(criteria: Criteria, storeys: list[int]) -> Criteria:
    places = np.array(storeys) - 1
    return replace(
        criteria, drift_angles=criteria.drift_angles[places], ductilities=criteria.ductilities[places]
    )


def _run(nominal: Assessment, name: Name, building: Building) -> Variant:
    storeys, runner, peaks = list(range(1, len(nominal.building.storey) + 1)), nominal.runner, {}
    if len(building.storey) < len(storeys):
        storeys.remove(nominal.building.isolation_storey or 0)
    with holding_warnings():  # those of its model have been given for the building itself
        models = [model for each in nominal.models for model in models_of(building, each.direction)]
        shaken = [DynamicModel.of(model, runner.newmark) for model in models]
    levels = [replace(level, criteria=_on_storeys(level.criteria, storeys)) for level in nominal.levels]
    with holding_warnings() as doubts:
        for level in levels:
            outcomes = runner.checked([(each, record, 1.0) for each in shaken for record in level.records])
            response = response_of(shaken, suite_coordinates(level.records), outcomes)
            peaks[level.name] = response.peaks
    for doubt in doubts:
        warn(Text(f"({TITLES[name].en}) ", f"（{TITLES[name].ja}）") + doubt)
    return Variant(name, Assessment(building, models, levels, peaks, response.modes), storeys)


def _variants(nominal: Assessment, *names: Name) -> Iterator[Variant]:
    for name in names if nominal.building.has_devices else ():
        known = _KNOWN.setdefault(nominal, {})
        if name not in known:
            is_bare = name == "without-devices"
            other = (
                without_devices(nominal.building) if is_bare else at_bound(nominal.building, f"{name}_factor")
            )
            known[name] = None if other is None else _run(nominal, name, other)
        if variant := known[name]:
            yield variant


def bounds_of(nominal: Assessment) -> list[Variant]:
    """Those for which factors are given."""
    return list(_variants(nominal, "lower", "upper"))


def variants_of(nominal: Assessment) -> list[Variant]:
    """The building itself, its bounds, and last the same without devices."""
    itself = Variant("nominal", nominal, list(range(1, len(nominal.building.storey) + 1)))
    return [itself, *_variants(nominal, "lower", "upper", "without-devices")]


def _largest(case: Case) -> dict[str, Any]:
    """Over the storeys and records. The shear is the structure's, in its lowest storey on any isolators."""
    peaks, isolation = case.peaks, case.model.isolation
    lowest = isolation.storey if isolation and isolation.storey == 1 else 0
    columns = {
        "drift_angle": case.drift_angles,
        "ductility": case.ductilities,
        "shear_coefficient": peaks["shear_coefficient"].values[:, lowest : lowest + 1],
        "acceleration_m_s2": peaks["acceleration_m_s2"].values,
    }
    largest = {name: np.fmax.reduce(values, axis=None, initial=np.nan) for name, values in columns.items()}
    return largest | {name: peak.value for name, peak in case.isolation_peaks.items()}


def variant_table(nominal: Assessment) -> pd.DataFrame:
    """A row for each direction, level and variant."""
    variants = variants_of(nominal)
    return pd.DataFrame(
        {
            "direction": case.direction,
            "level": case.level.name,
            "design_level": case.level.criteria.level,
            "variant": variant.name,
            **_largest(case),
            "collapses": case.statuses.count("collapsed"),
            "verdict": case.verdict,
        }
        for place in range(len(nominal.cases))
        for variant in variants
        for case in [variant.assessment.cases[place]]
    )
