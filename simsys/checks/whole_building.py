"""What the checks of both directions share. Forces are in N and lengths in m; lists run upward."""

from collections.abc import Mapping
from functools import cached_property

from simsys.building.building import AXES, Axis, Building
from simsys.checks.analysis import MemberAnalysis
from simsys.checks.missing import Value
from simsys.checks.plans import Plans, worst_plans
from simsys.errors import InputError, warn
from simsys.formulas import loading, penthouse
from simsys.members import elastic
from simsys.members.grid import member_directions
from simsys.modelling.choice import warn_of_fallback

MAX_WEIGHT_RATIO = 1e12  # beyond it, the light storey's share of a drift is lost in rounding


def _refuse_weightless(building: Building) -> None:
    heaviest = max(storey.weight_kN for storey in building.storey)
    for number, storey in enumerate(building.storey, 1):
        if storey.weight_kN * MAX_WEIGHT_RATIO < heaviest:
            raise InputError(
                f"{building.name}: storey {number}: 'weight_kN' = {storey.weight_kN:g} is too small to "
                f"compute with beside another storey's {heaviest:g}. Check the exponents of both.",
                f"{building.name}：{number} 層の 'weight_kN' = {storey.weight_kN:g} は他の層の "
                f"{heaviest:g} に比べて小さすぎ、計算できない。両方の指数を確認すること。",
            )


def _warn_of_penthouses(building: Building) -> None:
    count, name = penthouse.storey_count(building), building.name
    for number, storey in enumerate(building.storey, 1):
        if number > count and storey.penthouse is None:
            warn(
                f"{name}: storey {number} covers no more than 1/8 of the plan, and is taken as a penthouse. "
                "Give penthouse = true, or false if it has rooms other than stairs, lifts and the like.",
                f"{name}：{number} 層は建築面積の 1/8 以下であるため塔屋とした。"
                "penthouse = true を指定すること"
                "（階段室・昇降機塔等以外の室があれば false）。",
            )
        if number <= count and storey.penthouse:
            warn(
                f"{name}: storey {number} is checked as a storey. A penthouse stands on the roof and covers "
                "no more than 1/8 of the building area: check its place, or give static.building_area_m2.",
                f"{name}：{number} 層は塔屋とせず、層として検定した。"
                "塔屋は屋上にあり建築面積の 1/8 以下である。"
                "位置を確認するか、static.building_area_m2 を指定すること。",
            )


def _warn_of_height(building: Building) -> None:
    height, total = loading.building_height(building), penthouse.storeys_height(building)
    if not 0.95 <= height / total <= 1.25:
        warn(
            f"{building.name}: static.height_m is {height:g}, but storeys add up to {total:g} m.",
            f"{building.name}：static.height_m は {height:g} であるが、階高の和は {total:g} m である。",
        )


def without_bare_penthouse(building: Building) -> Building:
    """A penthouse without listed members becomes weight on the roof, which leaves Ai as it is."""
    count = penthouse.storey_count(building)
    listed = {number for each in (*building.column, *building.wall, *building.beam) for number in each.storey}
    if (
        not listed
        or max(listed) > count
        or count == len(building.storey)
        or building.frame
        or building.spring_directions
    ):
        return building
    warn(
        f"{building.name}: the penthouse has no members, "
        "so it counts as weight on the roof and is not checked.",
        f"{building.name}：塔屋は部材の入力がないため屋上の重量として扱い、塔屋自体は検定していない。",
    )
    roof = building.storey[count - 1]
    roof = roof.replace(weight_kN=sum(storey.weight_kN for storey in building.storey[count - 1 :]))
    storeys = (*building.storey[: count - 1], roof)
    static = building.static.replace(height_m=loading.building_height(building))
    return building.model_copy(update={"storey": storeys, "static": static})


class WholeBuilding:
    """With `on_frame`, listed members are analysed as a frame wherever they can be."""

    def __init__(self, building: Building, on_frame: bool) -> None:
        _refuse_weightless(building)
        self.building = building
        self.numbers = range(1, penthouse.storey_count(building) + 1)  # without the penthouse
        self.stated_height, self.storeys_height = (
            loading.building_height(building),
            penthouse.storeys_height(building),
        )
        self.height = max(self.stated_height, self.storeys_height)  # too low a height would ease the limits
        self.weights, self.ai = loading.carried_weights(building), loading.building_ai(building)
        self.fallbacks: dict[Axis, InputError] = {}
        self.analyses: Mapping[Axis, MemberAnalysis] = {axis: self._analysis(axis, on_frame) for axis in AXES}

    def _analysis(self, axis: Axis, on_frame: bool) -> MemberAnalysis:
        if on_frame and axis in member_directions(self.building):
            from simsys.checks.frame_pushover import (
                FrameAnalysis,  # heavy, and a check of totals does without
            )

            try:
                return FrameAnalysis(self.building, axis)
            except InputError as reason:
                self.fallbacks[axis] = reason
        return MemberAnalysis(self.building, axis)

    def warn_of_doubts(self) -> None:
        _warn_of_penthouses(self.building)
        _warn_of_height(self.building)
        for axis, reason in self.fallbacks.items():
            warn_of_fallback(self.building, axis, reason)

    @property
    def directions(self) -> tuple[Axis, ...]:
        """Those that the file describes; both, if it tells neither apart."""
        building = self.building
        described = {*building.directions, *member_directions(building), *building.stated_frame_directions}
        return tuple(axis for axis in AXES if axis in described) or AXES

    def shears(self, co: float) -> list[Value]:
        """Z Rt Ai Co Wi, also in the penthouse."""
        if missing := loading.missing_site_keys(self.building):
            return [Value(missing=missing) for _ in self.building.storey]
        return [Value(shear) for shear in loading.storey_shears(self.building, co).tolist()]

    @cached_property
    def design_shears(self) -> list[Value]:
        """Of the first stage. The penthouse takes its own seismic coefficient, if that gives more."""
        own = penthouse.SEISMIC_COEFFICIENT * (self.building.site.zone_factor or 0.0) * self.weights
        return [
            shear if index < len(self.numbers) or shear.missing else Value(max(shear.number, own[index]))
            for index, shear in enumerate(self.shears(self.building.static.co))
        ]

    @cached_property
    def axial_totals(self) -> list[float | None]:
        """Each storey's long-term axial forces added up, where all are given."""
        loads = elastic.axial_loads({axis: each.layout for axis, each in self.analyses.items()})
        storeys = [[force for _, _, force in loads[number]] for number in self.numbers]
        return [sum(filter(None, forces)) if forces and None not in forces else None for forces in storeys]

    @cached_property
    def plans(self) -> Plans:
        return worst_plans(self.analyses, self.numbers)
