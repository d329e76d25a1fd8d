"""All that the checks need to know about a building, each part worked out when first asked for.

Forces are in N, lengths in m and areas in mm2. Lists run upward from the ground storey.
"""

from __future__ import annotations

import operator
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simsys.building.building import AXES, Axis, Building
from simsys.checks import capacity
from simsys.checks.capacity import Capacity
from simsys.checks.groups import Groups, least_favourable, storey_groups
from simsys.checks.missing import Value, derive, lacking, stated
from simsys.errors import InputError, SimsysWarning
from simsys.formulas import loading, ranks_ds, regularity
from simsys.formulas.loading import Array
from simsys.members import elastic
from simsys.members.assessment import Assessment, assess, column_hinges
from simsys.members.column_beam import Placed
from simsys.members.grid import lay_out, member_directions
from simsys.members.nodal_distribution import Mechanism, nodal_mechanism
from simsys.modelling import from_members
from simsys.units import KILO


@dataclass(frozen=True)
class FrameAnalysis:
    """The outcome of a member-level pushover, to stand in for nodal distribution and the storey springs."""

    mechanisms: Sequence[Mechanism]  # one for each sense, under load of the Ai shape
    push: Callable[[Array], Capacity] | None = None  # under storey shears of a shape
    stiffness: Sequence[float] | None = None  # of each storey in kN/m, where no members are listed


class Survey:
    """What both directions share."""

    def __init__(self, building: Building) -> None:
        self.building = building
        self.numbers = range(1, len(building.storey) + 1)
        self.layouts = {axis: lay_out(building, axis) for axis in AXES}
        self.missing_stiffness = {axis: elastic.missing_stiffness_keys(self.layouts[axis]) for axis in AXES}
        self.height = loading.building_height(building)
        self.storeys_height = total = sum(storey.height_m for storey in building.storey)
        if not 0.95 <= self.height / total <= 1.25:  # too low a height eases the limits
            warnings.warn(
                f"{building.name}: static.height_m is {self.height:g}, but storeys add up to {total:g} m.",
                SimsysWarning,
                stacklevel=2,
            )
        self.weights = loading.carried_weights(building)
        self.ai = loading.building_ai(building)

    @property
    def directions(self) -> tuple[Axis, ...]:
        """Those that the file describes; both, if it tells neither apart."""
        described = {
            *self.building.directions,
            *member_directions(self.building),
            *self.building.stated_frame_directions,
        }
        return tuple(axis for axis in AXES if axis in described) or AXES

    def shears(self, co: float) -> list[Value]:
        if missing := loading.missing_site_keys(self.building):
            return [Value(missing=missing) for _ in self.numbers]
        return [Value(shear) for shear in loading.storey_shears(self.building, co).tolist()]

    @cached_property
    def stiffness(self) -> dict[Axis, dict[Placed, float]]:
        """Of each column and wall in N/mm, in the directions whose members are all there."""
        complete = (axis for axis in AXES if not self.missing_stiffness[axis])
        return {axis: elastic.member_stiffness(self.layouts[axis]) for axis in complete}

    @cached_property
    def axial_totals(self) -> list[float | None]:
        """Each storey's long-term axial forces added up, where all are given."""
        loads = elastic.axial_loads(self.layouts)
        storeys = [[force for _, _, force in loads[number]] for number in self.numbers]
        return [sum(filter(None, forces)) if forces and None not in forces else None for forces in storeys]

    @cached_property
    def plans(self) -> list[regularity.Torsion | None]:
        if len(self.stiffness) < len(AXES):
            return [None for _ in self.numbers]
        centres = enumerate(elastic.centres_of_mass(self.layouts), 1)
        return [
            centre and elastic.storey_torsion(number, self.stiffness, centre) for number, centre in centres
        ]


class DirectionSurvey:
    """One direction of load."""

    def __init__(self, survey: Survey, axis: Axis, frame: FrameAnalysis | None = None) -> None:
        self.survey, self.axis, self.frame = survey, axis, frame
        self.building, self.layout = survey.building, survey.layouts[axis]
        self.settings, self.stated = self.building.static, self.building.along(axis)
        self.has_members = bool(self.layout.members)
        self.shears = survey.shears(self.settings.co)

    def _key(self, name: str) -> str:
        return f"storey.{self.axis}.{name}"

    @cached_property
    def missing_members(self) -> tuple[str, ...]:
        """The keys without which the members cannot be assessed."""
        if not self.has_members:
            return ("column", "beam", "wall")
        return (*self.survey.missing_stiffness[self.axis], *self.layout.missing_keys)

    @cached_property
    def slenderness(self) -> Value:
        width = getattr(self.settings, self.axis).width_m
        ends = [at for placed in self.layout.members for at in (placed.start, placed.end)]
        if width is None and ends and max(ends) > min(ends):
            width = (max(ends) - min(ends)) / 1000
        return derive(
            regularity.slenderness, Value(self.survey.height), stated(width, f"static.{self.axis}.width_m")
        )

    def areas(self, number: int, *, with_wing_walls: bool = False) -> tuple[Value, Value, float]:
        """Aw, the columns' area and that of other walls. In route 2-2 wing walls count in Aw."""
        own = self.stated[number - 1]
        walls = [wall.panel_area for wall in self.layout.walls if wall.storey == number]
        columns = [each.width * each.depth for each in self.layout.all_columns if each.storey == number]
        others: list[float] = []
        listed = bool(walls or columns)
        for wall in self.layout.other_walls:
            if wall.storey == number:
                is_wing = wall.member.kind == "wing" and wall.columns
                (walls if with_wing_walls and is_wing else others).append(wall.panel_area)

        def area(name: str, parts: list[float]) -> Value:
            value = getattr(own, name)
            return stated(sum(parts) if value is None and listed else value, self._key(name))

        other_area = sum(others) if own.other_wall_area_mm2 is None else own.other_wall_area_mm2
        return area("wall_area_mm2", walls), area("column_area_mm2", columns), other_area

    @cached_property
    def stiffness(self) -> list[Value]:
        """In N/m: as stated, or else the springs', or else the members'."""
        members = self.survey.stiffness.get(self.axis, {})
        sums = (self.frame and self.frame.stiffness) or elastic.storey_sums(self.building, members)
        keys = self.survey.missing_stiffness[self.axis] if self.has_members else ()
        values = []
        for own, of_members in zip(self.stated, sums, strict=True):
            found = (
                own.elastic_stiffness_kN_m or sum(each.stiffness_kN_m for each in own.spring) or of_members
            )
            values.append(stated(found * KILO or None, *(keys or [self._key("elastic_stiffness_kN_m")])))
        return values

    @cached_property
    def _unit_drift_angles(self) -> list[Value]:
        """Under the shears Ai Wi, at the centre of rigidity. A stated stiffness includes all deformation."""
        shape = loading.ai_shears(self.building)
        drifts = shape / [each.number for each in self.stiffness]
        if self.stated[0].spring:
            modelled = elastic.spring_drifts(self.building, self.axis, shape)
            drifts = np.where([own.elastic_stiffness_kN_m is None for own in self.stated], modelled, drifts)
        angles = regularity.drift_angles(drifts, [storey.height_m for storey in self.building.storey])
        return [Value(angle, k.missing) for angle, k in zip(angles.tolist(), self.stiffness, strict=True)]

    @cached_property
    def drift_angles(self) -> list[Value]:
        """Under the design shears, at the centre of rigidity."""
        scale = derive(operator.truediv, self.shears[0], Value(loading.ai_shears(self.building)[0]))
        return [derive(operator.mul, scale, angle) for angle in self._unit_drift_angles]

    @cached_property
    def twist(self) -> dict[Placed, float]:
        """Each column's and wall's drift over that of the centre of rigidity, where the plan is known."""
        return {
            placed: plan.drift_factor(AXES.index(self.axis), placed.line / 1000)
            for placed in (*self.layout.columns, *self.layout.walls)
            if (plan := self.survey.plans[placed.storey - 1])
        }

    def may_twist_unseen(self, number: int) -> bool:
        """Whether the storey has no plan to work its twist out from, and does not state an Re of 0."""
        return self.survey.plans[number - 1] is None and self.stated[number - 1].eccentricity_ratio != 0

    @cached_property
    def stiffness_ratios(self) -> list[Value]:
        if len(self.stated) == 1:
            return [Value(1.0)]
        if missing := lacking(*self._unit_drift_angles):
            return [Value(missing=missing) for _ in self.stated]
        ratios = regularity.stiffness_ratios([angle.number for angle in self._unit_drift_angles])
        return [Value(ratio) for ratio in ratios.tolist()]

    @cached_property
    def eccentricity_ratios(self) -> list[Value]:
        key, values = self._key("eccentricity_ratio"), []
        for own, plan in zip(self.stated, self.survey.plans, strict=True):
            computed = plan.eccentricity_ratio[AXES.index(self.axis)] if plan else None
            values.append(stated(computed if own.eccentricity_ratio is None else own.eccentricity_ratio, key))
        return values

    @cached_property
    def fes(self) -> list[Value]:
        pairs = zip(self.stiffness_ratios, self.eccentricity_ratios, strict=True)
        return [derive(regularity.fes, *pair) for pair in pairs]

    @cached_property
    def mechanisms(self) -> Sequence[Mechanism]:
        """Always under load of the Ai shape: no other may set Ds (checklist 2-1)."""
        if self.missing_members:
            return ()
        if self.frame and self.frame.mechanisms:
            return self.frame.mechanisms
        return [nodal_mechanism(self.layout, sense) for sense in from_members.SENSES]

    @cached_property
    def assessments(self) -> list[dict[Placed, Assessment]]:
        """One for each mechanism."""
        return [assess(self.layout, mechanism) for mechanism in self.mechanisms]

    def groups_of(self, number: int, *, as_stated: bool) -> Groups:
        """Of a storey, in the sense that gives the larger Ds; if not `as_stated`, from its members alone."""
        senses = self.assessments or [{}]
        return least_favourable(
            storey_groups(self.building, self.axis, number, found, as_stated=as_stated) for found in senses
        )

    @cached_property
    def groups(self) -> list[Groups]:
        """What the file states may raise the Ds of the listed members, but not lower it."""
        sources = (True, False) if self.assessments else (True,)
        return [
            least_favourable(self.groups_of(number, as_stated=source) for source in sources)
            for number in self.survey.numbers
        ]

    @cached_property
    def ds(self) -> list[Value]:
        keys = self.missing_members if self.has_members else ()
        return [Value(missing=keys) if keys and each.ds.missing else each.ds for each in self.groups]

    @cached_property
    def required_capacities(self) -> list[Value]:
        quds = self.survey.shears(self.settings.co_ultimate)
        return [
            derive(ranks_ds.required_capacity, *each) for each in zip(self.ds, self.fes, quds, strict=True)
        ]

    @cached_property
    def allows_required_shape(self) -> bool | None:
        """Checklist 1-2(b): under Ai the mechanism is total, or is so outside the collapsing storey."""
        for found in self.assessments:
            strengths = {placed: each.strength for placed, each in found.items() if placed.kind != "beam"}
            factors = elastic.storey_sums(self.building, strengths) / loading.ai_shears(self.building)
            if column_hinges(self.layout, found) - {int(factors.argmin()) + 1}:
                return False
        return True if self.assessments else None

    @cached_property
    def uses_required_shape(self) -> bool:
        wanted = self.settings.load_shape == "ds-fes-ai"
        return wanted and bool(self.allows_required_shape) and not lacking(*self.ds, *self.fes)

    @cached_property
    def skeletons(self) -> list[dict[Placed, from_members.Skeleton]]:
        """One set for each mechanism."""
        every = (from_members.member_skeletons(self.layout, found) for found in self.assessments)
        return [{p: each for p, each in own.items() if p not in self.left_out} for own in every]

    @cached_property
    def left_out(self) -> set[Placed]:
        """Checklist note 1-3-2: a brittle member that Ds ignores may not count in Qu."""
        return {placed for groups in self.groups for placed in groups.left_out}

    @cached_property
    def missing_capacity(self) -> tuple[str, ...]:
        if self.left_out and (self.stated[0].spring or (self.frame and self.frame.push)):
            return (self._key("capacity_kN"),)  # these models cannot leave single members out
        if self.frame and self.frame.push:
            return ()
        if self.stated[0].spring:
            elastic_springs = any(each.rule == "elastic" for own in self.stated for each in own.spring)
            return (self._key("spring.yield_kN"),) if elastic_springs else ()
        return self.missing_members if self.has_members else (self._key("capacity_kN"),)

    @cached_property
    def pushover(self) -> Capacity | None:
        """In the weaker sense. None if it cannot be run, or if every storey's Qu is stated."""
        if self.missing_capacity or all(own.capacity_kN for own in self.stated):
            return None
        shape = loading.ai_shears(self.building)
        if self.uses_required_shape:
            shape = shape * [ds.number * fes.number for ds, fes in zip(self.ds, self.fes, strict=True)]
        if self.frame and self.frame.push:
            return self.frame.push(shape)
        models = [self.building]
        if not self.stated[0].spring:
            for skeletons in self.skeletons:
                if bare := set(self.survey.numbers) - {placed.storey for placed in skeletons}:
                    return capacity.none(len(self.stated), min(bare))
            models = [from_members.with_skeletons(self.building, self.axis, each) for each in self.skeletons]
        return capacity.weakest(capacity.push(model, self.axis, shape) for model in models)

    @cached_property
    def capacities(self) -> list[Value]:
        """Qu."""
        is_found = self.pushover is not None and np.isfinite(self.pushover.shears).all()
        pushed = self.pushover.shears.tolist() if self.pushover and is_found else [None for _ in self.stated]
        keys = self.missing_capacity or (self._key("capacity_kN"),)
        return [
            stated(own.capacity_kN * KILO if own.capacity_kN else shear, *keys)
            for own, shear in zip(self.stated, pushed, strict=True)
        ]


def ds_fes(building: Building, direction: Axis) -> Array:
    """Ds x Fes of each storey. Times `loading.ai_shears` it is the required capacity's shape."""
    along = DirectionSurvey(Survey(building), direction)
    if missing := lacking(*along.ds, *along.fes):
        raise InputError(f"{building.name}: Ds x Fes along {direction} needs {', '.join(missing)}. Add them.")
    return np.array([ds.number * fes.number for ds, fes in zip(along.ds, along.fes, strict=True)])
