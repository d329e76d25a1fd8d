"""One direction at its limit: groups, Ds, Qun and Qu. Forces are in N; lists run up to the penthouse."""

from functools import cached_property

import numpy as np

from simsys.building.building import Axis
from simsys.checks import capacity
from simsys.checks.analysis import AtMechanism
from simsys.checks.capacity import Capacity
from simsys.checks.groups import Groups, least_favourable, storey_groups
from simsys.checks.missing import Value, derive, lacking, stated
from simsys.checks.sway import Sway
from simsys.checks.whole_building import WholeBuilding
from simsys.formulas import loading, ranks_ds
from simsys.formulas.loading import Array
from simsys.members import elastic
from simsys.members.assessment import column_hinges
from simsys.members.column_beam import Placed
from simsys.members.nodal_distribution import SENSES
from simsys.modelling.frames.source import frame_source
from simsys.models.frame import frame_model
from simsys.units import KILO


class Ultimate:
    """What the file states may raise the Ds of the listed members and lower their Qu, but not the reverse."""

    def __init__(self, whole: WholeBuilding, axis: Axis, sway: Sway) -> None:
        self._whole, self._axis, self._sway, self._building = whole, axis, sway, whole.building
        self._stated, self._analysis = whole.building.along(axis), whole.analyses[axis]

    def _candidates(self, number: int, as_stated: bool) -> list[Groups]:
        every = [state.found for state in self._analysis.states] or [{}]
        return [
            storey_groups(self._building, self._axis, number, found, as_stated=as_stated) for found in every
        ]

    def groups_of(self, number: int, *, as_stated: bool) -> Groups:
        """Of a storey, in the state that gives the largest Ds; if not `as_stated`, from its members alone."""
        return least_favourable(self._candidates(number, as_stated))

    def states_groups(self, number: int) -> bool:
        own = self._stated[number - 1]
        return bool(own.frame_group or own.wall_group) or own.wall_share is not None

    @cached_property
    def _all_groups(self) -> list[list[Groups]]:
        return [
            self._candidates(number, True)
            + (
                self._candidates(number, False)
                if self._analysis.states and self.states_groups(number)
                else []
            )
            for number in self._whole.numbers
        ]

    @cached_property
    def groups(self) -> list[Groups]:
        return [least_favourable(candidates) for candidates in self._all_groups]

    @cached_property
    def ds(self) -> list[Value]:
        keys = self._analysis.missing if self._analysis.layout.members else ()
        return [Value(missing=keys) if keys and each.ds.missing else each.ds for each in self.groups]

    @cached_property
    def required_capacities(self) -> list[Value]:
        quds = self._whole.shears(self._building.static.co_ultimate)
        factors = zip(self.ds, self._sway.fes, quds, strict=False)
        return [derive(ranks_ds.required_capacity, *each) for each in factors]

    @property
    def missing_ds_fes(self) -> tuple[str, ...]:
        return lacking(*self.ds, *self._sway.fes)

    @property
    def ds_fes(self) -> Array:
        """Of every storey. The penthouse takes that of the storey under it."""
        own = [ds.number * fes.number for ds, fes in zip(self.ds, self._sway.fes, strict=True)]
        return np.pad(own, (0, len(self._stated) - len(own)), mode="edge")

    def _is_total_elsewhere(self, state: AtMechanism) -> bool:
        strengths = {placed: each.strength for placed, each in state.found.items() if placed.kind != "beam"}
        factors = elastic.storey_sums(self._building, strengths) / loading.ai_shears(self._building)
        collapsing = {
            number for number in self._whole.numbers if factors[number - 1] <= 1.001 * factors.min()
        }
        hinging = column_hinges(state.layout, state.found) & set(self._whole.numbers)
        return len(hinging) <= 1 and hinging <= collapsing

    @cached_property
    def allows_required_shape(self) -> bool | None:
        """Checklist 1-2(b): under Ai the mechanism is total, or is so outside the collapsing storey."""
        return all(map(self._is_total_elsewhere, self._analysis.states)) if self._analysis.states else None

    @cached_property
    def uses_required_shape(self) -> bool:
        is_wanted = self._building.static.load_shape == "ds-fes-ai"
        return is_wanted and bool(self.allows_required_shape) and not self.missing_ds_fes

    @cached_property
    def left_out(self) -> set[Placed]:
        """Checklist note 1-3-2: a brittle member that Ds ignores may not count in Qu."""
        return {placed for candidates in self._all_groups for each in candidates for placed in each.left_out}

    @cached_property
    def _shape(self) -> Array:
        return loading.ai_shears(self._building) * (self.ds_fes if self.uses_required_shape else 1.0)

    @cached_property
    def of_members(self) -> Capacity | None:
        return self._analysis.capacity(self._shape, self.left_out) if self._analysis.states else None

    @cached_property
    def _has_elastic_springs(self) -> bool:
        """A penthouse is often left elastic, and has no Qu to check."""
        storeys = zip(self._building.storey, self._stated, strict=True)
        return any(
            each.rule == "elastic" for storey, own in storeys if not storey.penthouse for each in own.spring
        )

    @cached_property
    def _of_stated_model(self) -> Capacity | None:
        """Of the storey springs or the [[frame]], unless every storey's Qu is stated."""
        building, axis = self._building, self._axis
        if all(own.capacity_kN for own in self._stated):
            return None
        if axis in building.stated_frame_directions:
            model = frame_model(building, axis, frame_source(building, axis).frames())
            return capacity.weakest(
                capacity.push(building, axis, self._shape, model, each) for each in SENSES
            )
        is_pushable = self._stated[0].spring and not self._has_elastic_springs
        return capacity.push(building, axis, self._shape) if is_pushable else None

    @cached_property
    def pushover(self) -> Capacity | None:
        """The weakest of those that can be run."""
        pushes = [each for each in (self._of_stated_model, self.of_members) if each]
        return capacity.weakest(pushes) if pushes else None

    def is_as_stated(self, number: int) -> bool:
        own, pushed = self._stated[number - 1].capacity_kN, self.of_members
        return bool(own) and not (own and pushed and pushed.shears[number - 1] < own * KILO)

    @cached_property
    def capacities(self) -> list[Value]:
        """Qu, also of the penthouse."""
        keys: tuple[str, ...] = (f"storey.{self._axis}.capacity_kN",)
        if self._has_elastic_springs:
            keys = (f"storey.{self._axis}.spring.yield_kN",)
        elif self._analysis.layout.members:
            keys = self._analysis.missing or keys
        pushed = self.pushover.shears if self.pushover else np.nan * self._shape
        own = KILO * np.array([each.capacity_kN or np.nan for each in self._stated])
        found = np.where([self.is_as_stated(number) for number in range(1, len(own) + 1)], own, pushed)
        return [stated(None if np.isnan(each) else each, *keys) for each in found.tolist()]
