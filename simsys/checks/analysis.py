"""The analysis of one direction's listed members that the checks rest on. In N and mm.

Each is made for two readings of the building. The plain one counts only what can be relied on, and the
full one all that may be there; see `Layout`. A check takes the worse of the two.
"""

from collections.abc import Callable, Mapping, Set
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simsys.building.building import Axis, Building
from simsys.checks import capacity
from simsys.checks.capacity import Capacity
from simsys.formulas import loading
from simsys.formulas.loading import Array
from simsys.members import elastic
from simsys.members.assessment import MemberAssessment, assess
from simsys.members.column_beam import Forces, Placed
from simsys.members.grid import Layout, lay_out
from simsys.members.nodal_distribution import SENSES, Mechanism, nodal_mechanism
from simsys.modelling import from_members

N_STATES = 2 * len(SENSES)


class Elastic(NamedTuple):
    """One reading under the shears Ai Wi."""

    layout: Layout
    drifts: Array  # of each storey, in m
    stiffness: Mapping[Placed, float]  # each column's and wall's shear over its storey's drift
    forces: Mapping[Placed, Forces]


class AtMechanism(NamedTuple):
    """One reading at its mechanism in one sense."""

    layout: Layout
    sense: int
    found: Mapping[Placed, MemberAssessment]
    is_settled: bool


def with_loose_walls(own: Elastic) -> Elastic:
    """They take shear off the storey, and the other members keep theirs, which is on the safe side."""
    building = own.layout.building
    if not (loose := elastic.loose_wall_stiffness(own.layout)):
        return own
    shears = loading.ai_shears(building)
    stiffness = shears / own.drifts + 1000 * np.array(elastic.storey_sums(building, loose))
    return own._replace(drifts=shears / stiffness, stiffness={**own.stiffness, **loose})


class MemberAnalysis:
    """By Muto's D-value and nodal distribution. Each part is worked out when it is first asked for."""

    is_on_frame = False

    def __init__(self, building: Building, axis: Axis) -> None:
        self.building, self.axis = building, axis
        self.layout = lay_out(building, axis)
        self.missing_stiffness = elastic.missing_stiffness_keys(self.layout)
        self.on_state: Callable[[float], None] = lambda count: None  # told of each state, for a progress bar

    @cached_property
    def full_layout(self) -> Layout:
        return lay_out(self.building, self.axis, is_full=True)

    @cached_property
    def missing(self) -> tuple[str, ...]:
        """The keys without which the members cannot be assessed."""
        if not self.layout.members:
            return ("column", "beam", "wall")
        return (*self.missing_stiffness, *self.layout.missing_keys)

    @cached_property
    def _stiffness_readings(self) -> list[Layout]:
        if self.missing_stiffness:
            return []
        return [self.layout, self.full_layout] if self.layout.has_doubtful_stiffness else [self.layout]

    @cached_property
    def by_d_value(self) -> list[Elastic]:
        """The plain reading, and the full one if that is stiffer. Empty if members are missing."""
        shape, found = loading.ai_shears(self.building), []
        for layout in self._stiffness_readings:
            stiffness = elastic.member_stiffness(layout)
            sums = np.array(elastic.storey_sums(self.building, stiffness))
            drifts = shape / np.maximum(sums, 1e-9)
            shears = {placed: value * float(drifts[placed.storey - 1]) for placed, value in stiffness.items()}
            forces = elastic.seismic_forces(layout, shears)
            found.append(with_loose_walls(Elastic(layout, drifts / 1000, stiffness, forces)))
        return found

    @cached_property
    def elastic(self) -> list[Elastic]:
        return self.by_d_value

    def mechanism(self, layout: Layout, sense: int, upper: bool = False) -> Mechanism:
        """Always under load of the Ai shape: no other may set Ds (checklist 2-1)."""
        return nodal_mechanism(layout, sense, upper)

    @cached_property
    def states(self) -> list[AtMechanism]:
        """The plain reading in each sense, and then the full one. Empty if keys are missing."""
        states = []
        for layout in () if self.missing else (self.layout, self.full_layout):
            for sense in SENSES:
                mechanism = self.mechanism(layout, sense)
                states.append(AtMechanism(layout, sense, assess(layout, mechanism), mechanism.is_settled))
                self.on_state(1)
        return states

    @property
    def plain_states(self) -> list[AtMechanism]:
        return self.states[: len(SENSES)]

    @property
    def full_states(self) -> list[AtMechanism]:
        return self.states[len(SENSES) :]

    def assessments(self, placed: Placed) -> list[MemberAssessment]:
        """One for each state."""
        return [state.found[placed] for state in self.states]

    @cached_property
    def guarantees(self) -> list[Mechanism]:
        """The full reading again with upper-bound steel, in each sense. Empty if that is not known."""
        senses = () if self.missing or self.layout.missing_upper_bounds else SENSES
        return [self.mechanism(self.full_layout, sense, upper=True) for sense in senses]

    def _push(self, state: AtMechanism, shape: Array, left_out: Set[Placed]) -> Capacity:
        skeletons = from_members.member_skeletons(state.layout, state.found)
        skeletons = {placed: each for placed, each in skeletons.items() if placed not in left_out}
        if bare := set(range(1, len(shape) + 1)) - {placed.storey for placed in skeletons}:
            return capacity.none(len(shape), min(bare))
        lumped = self.building.without("model", "damping")
        return capacity.push(from_members.with_skeletons(lumped, self.axis, skeletons), self.axis, shape)

    def capacity(self, shape: Array, left_out: Set[Placed]) -> Capacity:
        """Of the plain reading in its weaker sense, unless a shear failure in the full one comes sooner."""
        brittle = [
            state
            for state in self.full_states
            if any(each.fails_in_shear and placed not in left_out for placed, each in state.found.items())
        ]
        return capacity.weakest(
            self._push(state, shape, left_out) for state in (*self.plain_states, *brittle)
        )
