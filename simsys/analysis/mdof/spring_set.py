"""All the springs of a structure as arrays, for work outside the kernel."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from hysteresis import Spring
from hysteresis.failure import FallingBranch
from hysteresis.rule import Rule
from hysteresis.skeleton import SHAPE_PARAMETERS, Skeleton
from simsys.models.structure import Floats

EVENT_NAMES = ("cracking", "yield", "failure")


class RuleGroup(NamedTuple):
    rule: Rule
    members: NDArray[np.intp]
    skeleton: Skeleton


@dataclass(frozen=True, eq=False)
class SpringSet:
    """Springs at one point of their paths. Moving gives a new set, so a trial is one that is dropped."""

    groups: tuple[RuleGroup, ...]
    skeleton: Skeleton
    branch: FallingBranch
    steepest: Floats  # slope: k1, unless the spring stiffens
    states: tuple[Any, ...]  # for each group
    deformation: Floats
    force: Floats
    tangent: Floats

    @classmethod
    def at_rest(cls, springs: Sequence[Spring]) -> Self:
        def columns(kind: Any, values: list[Any]) -> Any:
            return kind(*np.array(values, dtype=float).reshape(-1, len(kind._fields)).T)

        skeleton = columns(Skeleton, [spring.skeleton for spring in springs])
        branch = columns(FallingBranch, [spring.falling_branch for spring in springs])
        places = defaultdict(list)
        for place, spring in enumerate(springs):
            places[spring.variant].append(place)
        groups, states = [], []
        # In a fixed order, so that buildings with the same rules share a compiled kernel.
        for rule in sorted(places, key=lambda rule: (rule.name, rule.state_kind._fields)):
            members = np.array(places[rule])
            own = Skeleton(*(field[members] for field in skeleton))
            parameters = {
                name: np.array([springs[place].settings.get(name, default) for place in places[rule]])
                for name, default in rule.defaults.items()
                if name not in SHAPE_PARAMETERS
            }
            groups.append(RuleGroup(rule, members, own))
            states.append(rule.at_rest(own, parameters))
        zero = np.zeros(len(springs))
        steepest = skeleton.k1 * [spring.stiffening_ratio or 1.0 for spring in springs]
        return cls(tuple(groups), skeleton, branch, steepest, tuple(states), zero, zero, skeleton.k1)

    def moved(self, deformation: Floats) -> Self:
        """The set after each spring has gone to `deformation` in one stroke."""
        force, tangent, states = np.empty_like(deformation), np.empty_like(deformation), []
        with np.errstate(all="ignore"):  # rules also compute the alternatives that they do not choose
            for (rule, members, skeleton), state in zip(self.groups, self.states, strict=True):
                force[members], tangent[members], state = rule.respond(skeleton, state, deformation[members])
                states.append(state)
        return replace(self, states=tuple(states), deformation=deformation, force=force, tangent=tangent)

    @cached_property
    def corners(self) -> Floats:
        """(event, spring): the `rated` deformation at each of `EVENT_NAMES`; infinite for none."""
        skeleton, failure = self.skeleton, self.branch.displacement
        bends = np.ones(len(failure), dtype=bool)
        for group in self.groups:
            bends[group.members] = group.rule.name != "elastic"
        cracks = bends & (skeleton.dc < skeleton.dy * (1 - 1e-12)) & (skeleton.dc <= failure)
        yields = bends & (skeleton.dy <= failure * (1 + 1e-12))
        return np.array(
            [np.where(cracks, skeleton.dc, np.inf), np.where(yields, skeleton.dy, np.inf), failure]
        )

    @property
    def events(self) -> Floats:
        """As `corners`, without that of a nonlinear-elastic spring, where nothing yields."""
        events = self.corners.copy()
        for group in self.groups:
            if group.rule.name == "nonlinear-elastic":
                events[:2, group.members] = np.inf
        return events

    @property
    def first_bend(self) -> Floats:
        """A deformation typical of each spring: its first corner, or 1 if it has none."""
        first = self.corners.min(axis=0)
        return np.where(np.isfinite(first), first, 1.0)
