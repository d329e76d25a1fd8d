"""Several buildings on Aoyama's chart, each with its case and its chance of meeting the criteria."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import pandas as pd
import xarray as xr
from pydantic import Field

from ground_motions import Record
from simsys.analysis.suite import suite_coordinates
from simsys.building.building import Building
from simsys.design.chance import Chance, chance_of
from simsys.design.classification import MAX_COEFFICIENT, classify
from simsys.design.design_map import MapAssumptions
from simsys.design.map_summary import CsMeaning
from simsys.design.thresholds import Thresholds
from simsys.errors import InputError
from simsys.inputs.schema import Description, Name
from simsys.language import Text
from simsys.models.oscillator import LONGEST_PERIOD, SHORTEST_PERIOD

Coefficient = Annotated[float, Field(gt=0, le=MAX_COEFFICIENT, strict=True)]


class Point(Description):
    """A building that is known by its strengths."""

    name: Name | None = None
    cb: Coefficient
    cs: Coefficient
    period_s: Annotated[float, Field(ge=SHORTEST_PERIOD, le=LONGEST_PERIOD, strict=True)] | None = None
    cs_is: CsMeaning | None = None


class _Place(NamedTuple):
    name: str
    direction: str | None
    cb: float  # NaN, like the next three, where it is not known
    cs: float
    period_s: float
    cs_is: CsMeaning


@dataclass(frozen=True, eq=False)
class Placement:
    """`buildings` has a row for each point, and for each direction of a building."""

    buildings: pd.DataFrame
    assumed: MapAssumptions
    records: xr.Dataset | None  # what is known of those behind the chances
    derived: Thresholds | None
    by_derived: pd.DataFrame | None  # the same buildings against the derived lines

    @property
    def passes(self) -> bool:
        """Whether the chart admits every one."""
        return bool((self.buildings["case"] != "inadmissible").all())


def _places_of(building: Building) -> Iterator[_Place]:
    # Points alone need none of these.
    from simsys.analysis.mdof.dynamic_model import DynamicModel
    from simsys.checks.check import check_building
    from simsys.design.comparison.strengths import strengths
    from simsys.modelling.choice import models_of
    from simsys.wpc.diagnosis import seismic_index

    static, index = check_building(building), seismic_index(building) if building.wpc else None
    for model in models_of(building, None):
        found = strengths(static, index, model)
        if math.isnan(found.cb) and math.isnan(found.cs):
            raise InputError(
                f"{building.name}: along {model.direction} nothing yields or fails, so it has neither CB nor "
                "CS. Give its springs a strength, or leave it out.",
                f"{building.name}：{model.direction} 方向は降伏も破壊もせず、CB、CS が定まらない。"
                "ばねに耐力を与えるか、この建物を除くこと。",
            )
        yield _Place(
            building.name, model.direction, found.cb, found.cs, DynamicModel.of(model).period, "ultimate"
        )


def _row(place: _Place, ce: float, ccr: float) -> dict[str, Any]:
    """A strength that the model lacks does not govern in it, so the case is that of any higher one."""
    found = classify(*(min(MAX_COEFFICIENT, each) for each in (place.cb, place.cs)), ce=ce, ccr=ccr)
    row = place._asdict() | {
        key: getattr(found, key) for key in ("ce", "ccr", "case", "cb_lacking", "cs_lacking")
    }
    for known, value, lacking in (("CS", place.cs, place.cb), ("CB", place.cb, place.cs)):
        if math.isnan(lacking):
            other = "CB" if known == "CS" else "CS"
            return row | {
                "reason": Text(
                    f"{known} = {value:.4g}. There are no data for {other}, which is taken to be higher.",
                    f"{known} = {value:.4g}。{other} は入力がなく、これを上回るものとした。",
                )
            }
    return row | {"reason": found.reason}


def place_buildings(
    entries: Sequence[Point | Building],
    suite: Sequence[Record],
    assumed: MapAssumptions,
    lines: tuple[float, float],
    derived: Thresholds | None,
    threads: int | None,
) -> Placement:
    places: list[_Place] = []
    for number, each in enumerate(entries, 1):
        if isinstance(each, Building):
            places += _places_of(each)
        else:
            period, cs_is = each.period_s or math.nan, each.cs_is or assumed.cs_is
            places.append(_Place(each.name or str(number), None, each.cb, each.cs, period, cs_is))
    chances = [
        chance_of(suite, each.period_s, each.cb, each.cs, assumed.replace(cs_is=each.cs_is), threads)
        if each.period_s > 0
        else Chance()
        for each in places
    ]
    rows = pd.DataFrame(
        [_row(each, *lines) | own._asdict() for each, own in zip(places, chances, strict=True)]
    )
    records = xr.Dataset(coords=suite_coordinates(suite)) if rows["chance"].notna().any() else None
    by_derived = pd.DataFrame([_row(each, derived.ce, derived.ccr) for each in places]) if derived else None
    return Placement(rows, assumed, records, derived, by_derived)
