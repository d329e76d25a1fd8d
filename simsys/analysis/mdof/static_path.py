"""The equilibrium path of a structure under a growing load, from one corner of a spring to the next.

Between corners everything is linear, so the path is exact and needs neither a step size nor iteration.
At a corner the question is only which springs go on and which turn back. While the load's own displacement
can grow, it leads. Where it cannot (snap-back), the spring that has just softened leads.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from simsys.analysis.mdof.condensation import Condensation, Indexes, Rates
from simsys.analysis.mdof.spring_lines import SpringLines
from simsys.analysis.mdof.spring_set import SpringSet
from simsys.errors import InputError
from simsys.models.structure import Floats, Structure

MECHANISM = 1e-7  # of its first stiffness: what is left to a structure that gives way
STILL = 1e-10  # a spring's rate over the structure's, both as roots of elastic energy, that is rounding
MAX_FLIPS = 200
MAX_LEADERS = 100
CORNERS_PER_SPRING = 60


class Point(NamedTuple):
    factor: float  # on the load
    displacement: Floats
    springs: SpringSet


class PathSegment(NamedTuple):
    rates: Rates
    distance: float  # to the next corner
    bends: bool  # some slope differs from that of the last segment


class _Choice(NamedTuple):
    """Of the way that each spring goes, with the slope that it then has."""

    signs: Floats
    slopes: Floats


class Path:
    """Take a segment from `segments`, `advance` along it by no more than its distance, and take the next.

    It starts at rest. Only the freedoms that are `watched`, or bear mass or load, are followed as `floors`.
    """

    def __init__(self, structure: Structure, watched: Floats | None = None) -> None:
        kept = (structure.sparse_mass.diagonal() != 0) | (structure.sparse_geometric.diagonal() != 0)
        for each in (watched, structure.preload):
            if each is not None:
                kept |= each != 0
        self.structure, self.condensation = structure, Condensation(structure, np.flatnonzero(kept))
        self.springs = SpringLines(structure.springs)
        self.factor, self.floors = 0.0, np.zeros(kept.sum())
        self._still = STILL / np.sqrt(self.springs.initial)

    def segments(self, load: Floats) -> Iterator[PathSegment]:
        """From each point, as a factor on `load` grows from 0. Ends if no way on is found."""
        springs = self.springs
        self.factor, self._load = 0.0, load[self.condensation.floors]
        self._last_slopes, self._last_rates = springs.slopes.copy(), np.zeros(len(springs.slopes))
        for _ in range(CORNERS_PER_SPRING * (len(springs.slopes) + 2)):
            rates = next(filter(None, self._attempts()), None)
            if rates is None:
                return
            if len(turned := (springs.signs * rates.deformation < 0).nonzero()[0]):
                springs.turn(turned)
            bends = bool((springs.slopes != self._last_slopes).any())
            self._last_slopes, self._last_rates = springs.slopes.copy(), rates.deformation
            yield PathSegment(rates, springs.distance_to_corner(rates.deformation), bends)

    def advance(self, rates: Rates, distance: float) -> None:
        self.factor += distance * rates.factor
        self.floors = self.floors + distance * rates.floors
        self.springs.advance(distance * rates.deformation)

    def preload(self) -> Iterator[Floats]:
        """Applies the structure's preload, if it has one, and gives the springs' deformations on the way."""
        load, first_stiffness = self.structure.preload, 0.0
        if load is None or not load.any():
            return
        for rates, distance, _ in self.segments(load):
            stiffness = rates.factor / float(self._load @ rates.floors)
            first_stiffness = first_stiffness or stiffness
            if stiffness <= MECHANISM * abs(first_stiffness):
                break
            remaining = (1 - self.factor) / rates.factor
            self.advance(rates, min(distance, remaining))
            yield self.springs.deformation
            if remaining <= distance:
                self.factor = 0.0
                return
        raise InputError(
            f"the structure carries only {self.factor:.0%} of its long-term load. "
            "Check the loads and the strengths, and their units.",
            f"構造物は長期荷重の {self.factor:.0%} しか支持できない。"
            "荷重と耐力、およびその単位を確認すること。",
        )

    def _leaders(self) -> list[int]:
        """Springs that have just changed slope come first, and among them the softest."""
        slopes = self.springs.slopes
        softness, is_same = slopes / self.springs.initial, slopes == self._last_slopes
        candidates = np.flatnonzero(~is_same | (softness < 1))
        return candidates[np.lexsort((softness[candidates], is_same[candidates]))][:MAX_LEADERS].tolist()

    def _attempts(self) -> Iterator[Rates | None]:
        slopes = self.springs.slopes
        if slopes.min(initial=0.0) < 0 and slopes[leader := self._leaders()[0]] < 0:
            yield self._by_flipping(leader)
        yield self._by_flipping(None)
        for leader in self._leaders():
            yield self._by_flipping(leader)
            yield self._by_pivoting(leader)

    def _rates(
        self, slopes: Floats, leader: int | None, sign: float, last: Rates | None = None
    ) -> Rates | None:
        """With the `leader` going the way of `sign`, or else with the load doing work.

        A leader stands still if the other hinges at its joint are flat. The floors then go as at `last`.
        """
        self.condensation.set_slopes(slopes)
        if (rates := self.condensation.rates(self._load)) is None:
            return None
        factor, floors, deformation = rates
        deformation[abs(deformation) < self._still] = 0.0
        lead = self._load @ floors if leader is None else sign * deformation[leader]
        if lead == 0 and last:
            lead = floors @ last.floors
        return rates if lead > 0 else Rates(-factor, -floors, -deformation) if lead < 0 else None

    def _wrong(self, choice: _Choice, rates: Rates) -> Indexes:
        """The springs that go against their signs, and whose slope depends on the way that they go."""
        turned = (choice.signs * rates.deformation < 0).nonzero()[0]
        if not len(turned := turned[self.springs.has_bent[turned]]):
            return turned
        return turned[self.springs.slopes_back(turned) != self.springs.slopes[turned]]

    def _only_unloads(self, choice: _Choice, rates: Rates) -> bool:
        """Whether the load falls though the structure is stable: that is a way back, and no way on."""
        if rates.factor >= 0 or (choice.slopes[rates.deformation != 0] < 0).any():
            return False
        return self.condensation.is_stable

    def _flipped(self, choice: _Choice, flipped: Indexes) -> _Choice:
        springs, signs, slopes = self.springs, choice.signs.copy(), choice.slopes.copy()
        signs[flipped] *= -1
        goes_on = signs[flipped] == springs.signs[flipped]
        slopes[flipped] = np.where(goes_on, springs.slopes[flipped], springs.slopes_back(flipped))
        return _Choice(signs, slopes)

    def _by_flipping(self, leader: int | None) -> Rates | None:
        """Rates at which every spring moves the way that its slope assumes."""
        choice, seen, one_at_a_time = _Choice(self.springs.signs, self.springs.slopes), set[bytes](), False
        sign = 1.0 if leader is None else choice.signs[leader]
        for _ in range(MAX_FLIPS):
            rates = self._rates(choice.slopes, leader, sign)
            if rates is None or not len(wrong := self._wrong(choice, rates)):
                return None if rates is None or self._only_unloads(choice, rates) else rates
            if (key := np.packbits(choice.signs > 0).tobytes()) in seen:
                if one_at_a_time:
                    return None
                seen, one_at_a_time = set(), True
            seen.add(key)
            choice = self._flipped(choice, wrong[:1] if one_at_a_time else wrong)  # Murty's rule
        return None

    def _by_pivoting(self, leader: int) -> Rates | None:
        """Lemke's method, for when the mechanism jumps to other storeys and flipping goes round in circles.

        Each spring is imagined a little past its corner. The first to come back to it turns, and leads next.
        """
        springs = self.springs
        choice, past = _Choice(springs.signs, springs.slopes), abs(self._last_rates)
        past[leader], rates = 0.0, None
        for _ in range(MAX_FLIPS + 4 * len(past)):
            if (rates := self._rates(choice.slopes, leader, choice.signs[leader], rates)) is None:
                return None
            if not len(returning := self._wrong(choice, rates)):
                return None if self._only_unloads(choice, rates) else rates
            distances = past[returning] / abs(rates.deformation[returning])
            leader = int(returning[distances.argmin()])
            past = np.maximum(past + distances.min() * choice.signs * rates.deformation, 0.0)
            choice = self._flipped(choice, np.array([leader]))
        return None


def preloaded(structure: Structure) -> Point:
    """The structure at rest under its preload, if it has one."""
    springs = SpringSet.at_rest(structure.springs)
    if structure.preload is None or not structure.preload.any():
        return Point(0.0, np.zeros(structure.size), springs)
    path = Path(structure)
    for deformation in path.preload():
        springs = springs.moved(deformation)
    state = path.floors[None], springs.deformation[None], springs.force[None]
    return Point(0.0, path.condensation.displacement(*state)[0], springs)
