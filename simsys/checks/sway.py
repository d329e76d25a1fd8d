"""One direction's elastic behaviour: stiffness, drift, Rs, Re and Fes. Lists run up to the penthouse."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from simsys.building.building import AXES, Axis
from simsys.checks.missing import Value, derive, stated
from simsys.checks.whole_building import WholeBuilding
from simsys.formulas import loading, regularity
from simsys.formulas.loading import Array
from simsys.members import elastic
from simsys.members.column_beam import Placed
from simsys.modelling.frames.source import frame_source
from simsys.models.frame import frame_model
from simsys.units import KILO


class _Stiffness(NamedTuple):
    """By storey; NaN where it is not known."""

    values: Array  # N/m
    drifts: Array  # m, under the shears Ai Wi


class Sway:
    """Where the file states a stiffness or Re and the members give one too, the worse counts."""

    def __init__(self, whole: WholeBuilding, axis: Axis) -> None:
        self._whole, self._axis, self._building = whole, axis, whole.building
        self._stated, self._analysis = whole.building.along(axis), whole.analyses[axis]
        self._shape = loading.ai_shears(whole.building)
        of_members = self._analysis.missing_stiffness if self._analysis.layout.members else ()
        self._keys = of_members or (f"storey.{axis}.elastic_stiffness_kN_m",)

    @cached_property
    def _as_stated(self) -> _Stiffness:
        """A stated stiffness includes all deformation. Springs, a frame or the members fill its gaps."""
        values = drifts = np.nan * self._shape
        if self._axis in self._building.stated_frame_directions:
            fixed = self._building.without("base", "p_delta")
            model = frame_model(fixed, self._axis, frame_source(fixed, self._axis).frames())
            drifts = elastic.model_drifts(model, self._shape)
            values = self._shape / drifts
        elif self._stated[0].spring:
            values = KILO * np.array(
                [sum(each.stiffness_kN_m for each in own.spring) for own in self._stated]
            )
            drifts = elastic.spring_drifts(self._building, self._axis, self._shape)
        elif self._of_members:
            values, drifts = self._of_members[0]
        own = KILO * np.array([each.elastic_stiffness_kN_m or np.nan for each in self._stated])
        return _Stiffness(
            np.where(np.isnan(own), values, own), np.where(np.isnan(own), drifts, self._shape / own)
        )

    @cached_property
    def _of_members(self) -> list[_Stiffness]:
        return [_Stiffness(self._shape / each.drifts, each.drifts) for each in self._analysis.elastic]

    def _values(self, numbers: Array) -> list[Value]:
        return [stated(None if np.isnan(each) else each, *self._keys) for each in numbers.tolist()]

    @cached_property
    def stiffness(self) -> list[Value]:
        """In N/m, also of the penthouse."""
        return self._values(np.min([each.values for each in (self._as_stated, *self._of_members)], axis=0))

    def stated_over_members(self, number: int) -> tuple[float, float] | None:
        """The storey's stiffness as stated and as the members give it, where the first is the higher."""
        if not self._of_members:
            return None
        own, computed = (float(each.values[number - 1]) for each in (self._as_stated, self._of_members[0]))
        return (own, computed) if own > 1.05 * computed else None

    @cached_property
    def _unit_angles(self) -> Array:
        """By way of taking the stiffness, and by storey."""
        heights = [storey.height_m for storey in self._building.storey]
        return regularity.drift_angles(
            [each.drifts for each in (self._as_stated, *self._of_members)], heights
        )

    @cached_property
    def drift_angles(self) -> list[Value]:
        """Under the design shears, at the centre of rigidity; also of the penthouse."""
        per_shear = self._values(self._unit_angles.max(axis=0) / self._shape)
        return [derive(np.multiply, *pair) for pair in zip(self._whole.design_shears, per_shear, strict=True)]

    def twist(self, placed: Placed) -> float:
        """A member's drift over that of the centre of rigidity, if more. A beam lies between two storeys."""
        storeys = range(placed.storey, placed.storey + 1 + (placed.kind == "beam"))
        plans = filter(None, map(self._whole.plans.get, storeys))
        return max([1.0, *(plan.drift_factor(AXES.index(self._axis), placed.line / 1000) for plan in plans)])

    def may_twist_unseen(self, number: int) -> bool:
        """Whether the storey has no plan to work its twist out from, and does not state an Re of 0."""
        return number not in self._whole.plans and self._stated[number - 1].eccentricity_ratio != 0

    @cached_property
    def stiffness_ratios(self) -> list[Value]:
        if (count := len(self._whole.numbers)) == 1:
            return [Value(1.0)]
        return self._values(
            np.min([regularity.stiffness_ratios(each[:count]) for each in self._unit_angles], axis=0)
        )

    def computed_eccentricity(self, number: int) -> float | None:
        plan = self._whole.plans.get(number)
        return plan.eccentricity_ratio[AXES.index(self._axis)] if plan else None

    @cached_property
    def eccentricity_ratios(self) -> list[Value]:
        values = []
        for number in self._whole.numbers:
            both = self._stated[number - 1].eccentricity_ratio, self.computed_eccentricity(number)
            known = max((each for each in both if each is not None), default=None)
            values.append(stated(known, f"storey.{self._axis}.eccentricity_ratio"))
        return values

    @cached_property
    def fes(self) -> list[Value]:
        pairs = zip(self.stiffness_ratios, self.eccentricity_ratios, strict=True)
        return [derive(regularity.fes, *pair) for pair in pairs]
