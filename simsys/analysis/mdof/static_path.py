"""The equilibrium path of a structure under a growing load, from one corner of a spring to the next.

Between corners everything is linear, so the path is exact and needs neither a step size nor iteration.
At a corner the question is only which springs go on and which turn back. While the load's own displacement
can grow, it leads. Where it cannot (snap-back), the spring that has just softened leads.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from simsys.analysis.mdof.spring_set import SpringSet
from simsys.errors import InputError
from simsys.models.structure import Floats, Structure, dense

Rates = tuple[float, Floats, Floats]  # of the load factor and the displacements, and each spring's sign

NUDGE = 1e-10  # of its deformation: how far ahead a spring's slope is read
LEAST_SLOPE = 1e-13  # of the initial one: lets a mechanism of flat springs be solved
MECHANISM = 1e-7  # of its first stiffness: what is left to a structure that gives way
MOST_FLIPS = 200
CORNERS_PER_SPRING = 60


class Point(NamedTuple):
    factor: float  # on the load
    displacement: Floats
    springs: SpringSet


class Heading(NamedTuple):
    """Rates along the path."""

    factor: float
    displacement: Floats
    deformation: Floats
    ahead: SpringSet  # just past the present point


@dataclass
class Path:
    """Take a heading from `headings`, `advance` along it by no more than its distance, and take the next."""

    structure: Structure
    load: Floats
    point: Point

    def __post_init__(self) -> None:
        structure = self.structure
        self._rows = sparse.csr_array(dense(structure.kinematics, structure.size))
        # Unit diagonals, so that pivoting compares like with like.
        self._scale = 1 / np.sqrt(np.diag(structure.elastic_stiffness))
        self._linear = sparse.coo_array(structure.stiffness + structure.geometric)
        pairs = [
            (spring, i, j, left * right)
            for spring, row in enumerate(structure.kinematics)
            for i, left in row.items()
            for j, right in row.items()
        ]
        *places, self._products = np.array(pairs).reshape(-1, 4).T
        self._owners, self._i, self._j = (place.astype(int) for place in places)
        self._typical = self.point.springs.first_bend
        self._corners = self.point.springs.corners
        self._last_corner = np.nan_to_num(self._corners, posinf=0.0).max(axis=0)
        self._signs = np.ones(len(structure.springs))
        self._slopes, self._moves = self.point.springs.tangent, 0 * self._signs

    def headings(self) -> Iterator[tuple[Heading, float]]:
        """The heading from each point, and the distance to the next corner. Ends if no way on is found."""
        for _ in range(CORNERS_PER_SPRING * (len(self._signs) + 2)):
            heading = self._heading()
            if heading is None:
                return
            yield heading, self._distance_to_corner(heading)

    def advance(self, heading: Heading, distance: float) -> None:
        displacement = self.point.displacement + distance * heading.displacement
        springs = self.point.springs.moved(self._rows @ displacement)
        self.point = Point(self.point.factor + distance * heading.factor, displacement, springs)

    def _nudged(self, signs: Floats) -> SpringSet:
        springs = self.point.springs
        return springs.moved(springs.deformation + signs * NUDGE * (abs(springs.deformation) + self._typical))

    def _heading(self) -> Heading | None:
        up, down = (self._nudged(sign * np.ones(len(self._signs))).tangent for sign in (1.0, -1.0))
        onward = np.where(self._signs > 0, up, down)
        softness = onward / self.point.springs.skeleton.k1
        # Springs that have just changed slope come first, and among them the softest.
        order = np.lexsort((softness, onward == self._slopes))
        leaders = [
            int(spring) for spring in order if onward[spring] != self._slopes[spring] or softness[spring] < 1
        ]
        for found in self._attempts(leaders, up, down):
            if found:
                factor, displacement, self._signs = found
                self._slopes, self._moves = np.where(self._signs > 0, up, down), self._rows @ displacement
                return Heading(factor, displacement, self._moves, self._nudged(self._signs))
        return None

    def _attempts(self, leaders: list[int], up: Floats, down: Floats) -> Iterator[Rates | None]:
        def led_by(spring: int) -> Rates | None:
            return self._by_flipping(self._signs[spring] * self._row(spring), up, down)

        if leaders and (up if self._signs[leaders[0]] > 0 else down)[leaders[0]] < 0:
            yield led_by(leaders[0])
        yield self._by_flipping(self.load, up, down)
        for leader in leaders:
            yield led_by(leader)
            yield self._by_pivoting(leader, up, down)

    def _row(self, spring: int) -> Floats:
        return dense([self.structure.kinematics[spring]], self.structure.size)[0]

    def _turning(self, signs: Floats, displacement: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """The springs' rates, and which of them go against `signs` by more than rounding."""
        moves = self._rows @ displacement
        return moves, signs * moves < -1e-14 * (abs(self._rows) @ abs(displacement))

    def _by_flipping(self, control: Floats, up: Floats, down: Floats) -> Rates | None:
        """Rates with control . u' > 0 at which every spring moves the way that its slope assumes."""
        signs, seen, one_at_a_time = self._signs, set[bytes](), False
        for _ in range(MOST_FLIPS):
            rates = self._rates(control, np.where(signs > 0, up, down))
            if rates is None:
                return None
            turned = self._turning(signs, rates[1])[1]
            wrong = turned & (up != down)
            if not wrong.any():
                return *rates, np.where(turned, -signs, signs)
            if signs.tobytes() in seen:
                if one_at_a_time:
                    return None
                seen, one_at_a_time = set(), True
            seen.add(signs.tobytes())
            if one_at_a_time:  # Murty's rule
                wrong[wrong.argmax() + 1 :] = False
            signs = np.where(wrong, -signs, signs)
        return None

    def _by_pivoting(self, leader: int, up: Floats, down: Floats) -> Rates | None:
        """Lemke's method, for when the mechanism jumps to other storeys and flipping goes round in circles.

        Each spring is imagined a little past its corner. The first to come back to it turns, and leads next.
        """
        signs, past = self._signs.copy(), abs(self._moves)
        past[leader] = 0.0
        for _ in range(MOST_FLIPS + 4 * len(signs)):
            slopes = np.where(signs > 0, up, down)
            rates = self._rates(signs[leader] * self._row(leader), slopes)
            if rates is None:
                return None
            moves, turned = self._turning(signs, rates[1])
            returning = np.flatnonzero(turned & (up != down))
            if not len(returning):
                only_unloads = (slopes == np.maximum(up, down)).all() and rates[0] < 0
                return None if only_unloads else (*rates, np.where(turned, -signs, signs))
            distances = past[returning] / abs(moves[returning])
            leader = int(returning[distances.argmin()])
            past = np.maximum(past + distances.min() * signs * moves, 0.0)
            signs[leader] *= -1
        return None

    def _rates(self, control: Floats, slopes: Floats) -> tuple[float, Floats] | None:
        """Solve  K u' = load factor'  with  control . u' > 0."""
        size, scale, linear = self.structure.size, self._scale, self._linear
        slopes = np.where(slopes == 0, LEAST_SLOPE * self.point.springs.skeleton.k1, slopes)
        i, j = np.append(self._i, linear.row), np.append(self._j, linear.col)
        values = np.append(slopes[self._owners] * self._products, linear.data) * scale[i] * scale[j]
        load, lead = self.load * scale, control * scale
        loaded, led, size_of_load = np.flatnonzero(load), np.flatnonzero(lead), abs(load).max()
        entries = np.concatenate([values, -load[loaded] / size_of_load, lead[led] / abs(lead).max()])
        places = np.concatenate([i, loaded, 0 * led + size]), np.concatenate([j, 0 * loaded + size, led])
        right_side = np.zeros(size + 1)
        right_side[size] = 1.0
        try:
            solution = splu(sparse.csc_array((entries, places), shape=(size + 1, size + 1))).solve(right_side)
        except RuntimeError:  # singular: this spring cannot lead
            return None
        return (
            (solution[size] / size_of_load, solution[:size] * scale) if np.isfinite(solution).all() else None
        )

    def _distance_to_corner(self, heading: Heading) -> float:
        """A rule is opaque, so go far, and come back to where its line there meets the present one."""
        springs, ahead = self.point.springs, heading.ahead
        near, signs = ahead.deformation, self._signs
        is_linear = self._last_corner == 0
        reach = np.where(is_linear, 0.0, 4 * (abs(near) + self._last_corner))
        # An event is a stop even where the slope stays, as at a failure that costs no strength.
        to_events = self._corners - signs * near
        reach = np.minimum(reach, np.where(to_events > 0, to_events, np.inf).min(axis=0))
        while True:
            far = springs.moved(near + signs * reach)
            excess = far.force - ahead.force - ahead.tangent * (far.deformation - near)
            off = abs(excess) > 1e-14 * springs.skeleton.k1 * (abs(near) + reach + self._typical)
            if not off.any():
                break
            with np.errstate(all="ignore"):
                meeting = reach - signs * excess / (far.tangent - ahead.tangent)
            reach = np.where(off, np.where((meeting > 0) & (meeting < reach), meeting, 0.5 * reach), reach)
        with np.errstate(divide="ignore"):
            distances = (reach + abs(near - springs.deformation)) / abs(heading.deformation)
        return float(distances[~is_linear].min(initial=np.inf))


def preloaded(structure: Structure) -> Point:
    """The structure at rest under its preload, if it has one."""
    rest = Point(0.0, np.zeros(structure.size), SpringSet.at_rest(structure.springs))
    if structure.preload is None or not structure.preload.any():
        return rest
    path = Path(structure, structure.preload, rest)
    first_stiffness = 0.0
    for heading, distance in path.headings():
        stiffness = heading.factor / float(structure.preload @ heading.displacement)
        first_stiffness = first_stiffness or stiffness
        if stiffness <= MECHANISM * abs(first_stiffness):
            break
        remaining = (1 - path.point.factor) / heading.factor
        path.advance(heading, min(distance, remaining))
        if remaining <= distance:
            return path.point._replace(factor=0.0)
    raise InputError(
        f"the structure carries only {path.point.factor:.0%} of its long-term load. "
        "Check the loads and the strengths, and their units."
    )
