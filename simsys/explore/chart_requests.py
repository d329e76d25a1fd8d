"""What the view of the chart asks for, and the files that ask for the same."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import tomli_w
import xarray as xr

import simsys
from ground_motions import Record
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.building.building import Axis, Building
from simsys.design.classification import Classification
from simsys.design.comparison.strengths import strengths
from simsys.design.map_summary import DesignMap
from simsys.design.thresholds import LECTURE_PERIODS, Thresholds
from simsys.errors import InputError
from simsys.language import Text
from simsys.modelling.choice import models_of

TOP = 2.0  # of both axes


@dataclass(frozen=True)
class Resolution:
    title: Text
    step: float
    periods: tuple[float, ...]

    @property
    def axis(self) -> list[float]:
        return (self.step * np.arange(1, round(TOP / self.step) + 1)).round(6).tolist()


RESOLUTIONS = (
    Resolution(
        Text("Quick: 20 × 20, 10 periods", "粗い：20 × 20、10 周期"),
        0.1,
        tuple(tenth / 10 for tenth in range(1, 11)),
    ),
    Resolution(
        Text("The study's: 40 × 40, 46 periods", "細かい：40 × 40、46 周期"), 0.05, tuple(LECTURE_PERIODS)
    ),
)


@dataclass(frozen=True)
class Place:
    cb: float
    cs: float
    period: float | None = None  # a building's own
    note: Text | None = None
    series: dict[str, float] = field(default_factory=dict)  # in place of the map's


@dataclass(frozen=True)
class Point:
    place: Place
    classification: Classification
    share: float
    worst: xr.Dataset  # the run that comes nearest to a limit, or goes farthest past it
    arguments: dict[str, Any]  # with which `design_point` gave it
    record: Record


@dataclass(frozen=True)
class ChartRequest:
    records: list[Record]
    resolution: Resolution
    series: dict[str, Any]  # flexure_share and cs_is
    assumptions: dict[str, Any]  # those that the derived lines share

    def run(self) -> tuple[DesignMap, Thresholds]:
        periods, axis = self.resolution.periods, self.resolution.axis
        found = simsys.design_map(self.records, periods, cb=axis, cs=axis, **self.series, **self.assumptions)
        return found, simsys.derive_thresholds(self.records, periods, **self.assumptions)

    def point(self, place: Place, derived: Thresholds) -> Point:
        keys = {"cb": place.cb, "cs": place.cs, **self.series, **place.series, **self.assumptions}
        classification = simsys.classify(place.cb, place.cs, derived=derived)
        found = simsys.design_map(self.records, place.period or self.resolution.periods, **keys)
        ratios = [
            (found.runs[f"{name}_ductility"].sel(kg=each.kg).squeeze(["cb", "cs"]) / each.ductility).fillna(
                np.inf
            )
            for name, each in found.criteria
        ]
        worst = max(ratios, key=lambda each: each.max().item())
        record, period = np.unravel_index(worst.values.argmax(), worst.shape)
        keys = {"period": worst["period_s"][period].item(), "kg": worst["kg"].item(), **keys}
        run = simsys.design_point(self.records[record], **keys)
        return Point(place, classification, found.share_meeting.item(), run, keys, self.records[record])

    def map_file(self, sources: list[str]) -> str:
        step = self.resolution.step
        axes = dict.fromkeys(("cb", "cs"), {"first": step, "last": TOP, "step": step})  # noqa: RUF024
        return self._study("design-map", sources, self.series | axes)

    def lines_file(self, sources: list[str]) -> str:
        return self._study("aoyama", sources, {})

    def _study(self, kind: str, sources: list[str], own: dict[str, Any]) -> str:
        keys = {
            "format": 1,
            "kind": kind,
            "records": sources,
            "periods_s": list(map(float, self.resolution.periods)),
        }
        return tomli_w.dumps(keys | own | self.assumptions)


def place_of(building: Building, axis: Axis) -> Place:
    """By its ultimate strengths. A spring that it lacks is rigid, and stands at the chart's edge."""
    index = simsys.seismic_index(building) if building.wpc else None
    (model,) = models_of(building, axis)
    cb, cs, *_ = strengths(simsys.check_building(building), index, model)
    if np.isnan([cb, cs]).all():
        raise InputError(
            f"{building.name} has no strength along {axis}. Give springs that yield, or members.",
            f"{building.name} には {axis} 方向の耐力がない。降伏するばねか部材を与えること。",
        )
    period, edge = DynamicModel.of(model).period, max(TOP, 2 * float(np.fmax(cb, cs)))
    if np.isnan(cb) or np.isnan(cs):
        lacking = "CB" if np.isnan(cb) else "CS"
        note = Text(
            f"The building gives no {lacking}, so that spring is taken as rigid and the stronger.",
            f"建物に {lacking} の入力がないため、そのばねは剛で、強度は高いものとした。",
        )
        known = np.nan_to_num([cb, cs], nan=edge).tolist()
        return Place(known[0], known[1], period, note, {"flexure_share": float(np.isnan(cs))})
    return Place(cb, cs, period)
