"""The straight line that each spring of a static path is on, and where that line ends.

A spring's rule is asked only when the spring turns back or comes to the end of its line, and not at all
while the spring has only followed its skeleton.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hysteresis import Spring
from hysteresis.rules import BUILT_IN
from simsys.analysis.mdof.spring_set import SpringSet
from simsys.models.structure import Floats

NUDGE = 1e-10  # of its deformation: how far ahead a spring's slope is read, and how near two corners tie


class SpringLines:
    """Each spring moves the way of its sign, at its slope, until sign times deformation is its `end`."""

    def __init__(self, springs: Sequence[Spring]) -> None:
        rest = SpringSet.at_rest(springs)
        self._springs, self.negative_ratio = springs, rest.skeleton.negative_ratio
        self.initial, self.corners, self._typical = rest.skeleton.k1, rest.corners, rest.first_bend
        self.events, self._steepest = rest.events, rest.steepest
        self.deformation, self.signs = np.zeros(len(springs)), np.ones(len(springs))
        self.slopes, self._ends = self.initial.copy(), self.corners.min(axis=0)
        self._near_ends = self._ends * (1 - 2 * NUDGE)
        self._intercepts = np.zeros(len(springs))
        self.has_bent = np.zeros(len(springs), dtype=bool)  # until then, a spring may turn freely
        self._at_last_turn: dict[int, Any] = {}
        self._turning_here: dict[int, tuple[Any, float]] = {}
        for place, own in enumerate(springs):
            if own.rule not in BUILT_IN or own.skeleton.negative_ratio != 1 or own.stiffening_ratio:
                # It may bend anywhere, or off its skeleton.
                self.has_bent[place], self._at_last_turn[place] = True, self._at_rest(place)
                self._take_line(place)

    @property
    def force(self) -> Floats:
        return self._intercepts + self.slopes * self.deformation

    def distance_to_corner(self, rates: Floats) -> float:
        """Along `rates`, which go the way of the signs."""
        closing = (abs(rates) / (self._ends - self.signs * self.deformation)).max(initial=0.0)
        return 1 / float(closing) if closing else np.inf

    def advance(self, change: Floats) -> None:
        """No further than the next corner. The springs that come to one take their next line."""
        self.deformation = self.deformation + change
        self._turning_here.clear()
        for spring in (self.signs * self.deformation >= self._near_ends).nonzero()[0].tolist():
            self.has_bent[spring] = True
            self._take_line(spring)

    def slopes_back(self, springs: NDArray[np.intp]) -> Floats:
        """The slopes that these springs would have if they turned here."""
        slopes = self.slopes[springs]
        for place in self.has_bent[springs].nonzero()[0].tolist():
            slopes[place] = self._turning(int(springs[place]))[1]
        return slopes

    def turn(self, springs: NDArray[np.intp]) -> None:
        bent = springs[self.has_bent[springs]].tolist()
        for spring in bent:
            self._at_last_turn[spring] = self._turning(spring)[0]
            del self._turning_here[spring]
        self.signs[springs] *= -1
        for spring in bent:
            self._take_line(spring)

    def _nudge(self, spring: int) -> float:
        """Twice the distance at which it counts as having arrived, so that it is surely past a corner."""
        return 2 * NUDGE * (abs(self.deformation[spring]) + self._typical[spring])

    def _respond(self, spring: int, state: Any, deformation: float) -> tuple[float, float, Any]:
        own = self._springs[spring]
        with np.errstate(all="ignore"):  # rules also compute the alternatives that they do not choose
            return own.variant.respond(own.skeleton, state, np.float64(deformation))

    def _at_rest(self, spring: int) -> Any:
        own = self._springs[spring]
        return own.variant.at_rest(own.skeleton, own.settings)

    def _turning(self, spring: int) -> tuple[Any, float]:
        if spring not in self._turning_here:
            here = self.deformation[spring]
            memory = self._at_last_turn.get(spring) or self._at_rest(spring)
            memory = self._respond(spring, memory, here)[2]
            back = here - self.signs[spring] * self._nudge(spring)
            self._turning_here[spring] = memory, self._respond(spring, memory, back)[1]
        return self._turning_here[spring]

    def _take_line(self, spring: int) -> None:
        here = self.deformation[spring]
        ahead = self.signs[spring] * here + self._nudge(spring)
        line = self._line_by_rule if spring in self._at_last_turn else self._line_of_skeleton
        slope, end = line(spring, ahead)
        self._intercepts[spring] += (self.slopes[spring] - slope) * here
        self.slopes[spring], self._ends[spring] = slope, end
        self._near_ends[spring] = end - NUDGE * (abs(end) + self._typical[spring]) if end < np.inf else end

    def _line_of_skeleton(self, spring: int, ahead: float) -> tuple[float, float]:
        own, (cracking, yielding, failure) = self._springs[spring], self.corners[:, spring].tolist()
        if ahead > failure:
            branch = own.falling_branch
            landing = failure + (branch.force - branch.residual) / branch.slope
            return (-branch.slope, landing) if ahead < landing else (0.0, np.inf)
        if ahead > yielding:
            return own.skeleton.k3, failure
        if ahead > cracking:
            return own.skeleton.k2, min(yielding, failure)
        return own.skeleton.k1, min(cracking, yielding, failure)

    def _line_by_rule(self, spring: int, ahead: float) -> tuple[float, float]:
        """A rule is opaque, so go far, and come back to where its line there meets the present one."""
        memory, sign = self._at_last_turn[spring], self.signs[spring]
        size = self.negative_ratio[spring] if sign < 0 else 1.0
        corners = [size * corner for corner in self.corners[:, spring].tolist() if corner < np.inf]
        force, slope, _ = self._respond(spring, memory, sign * ahead)
        # An event is a stop even where the slope stays, as at a failure that costs no strength.
        span = min([4 * (abs(ahead) + max(corners)), *(each - ahead for each in corners if each > ahead)])
        while True:
            far_force, far_slope, _ = self._respond(spring, memory, sign * (ahead + span))
            excess = sign * (far_force - force) - slope * span
            if not abs(excess) > 1e-14 * self._steepest[spring] * (abs(ahead) + span + self._typical[spring]):
                # A pinched loop leaves the line and crosses it again further on, at another slope.
                if self._respond(spring, memory, sign * (ahead + 0.99 * span))[1] == slope:
                    return slope, ahead + span
                span *= 0.5
                continue
            meeting = span - excess / (far_slope - slope) if far_slope != slope else 0.0
            span = meeting if 0 < meeting < span else 0.5 * span
