"""Finds each rule's best spring for measured loops: differential evolution, and then least squares."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from operator import attrgetter

import numpy as np
from scipy.optimize import differential_evolution, least_squares

from hysteresis.rule import Rule
from simsys import progress
from simsys.analysis.fitting.measured_loops import Loops
from simsys.analysis.fitting.spring_space import Feature, SpringSpace, features_of
from simsys.language import Text
from simsys.models.structure import Floats

PRICE_OF_A_PARAMETER = 1.01  # each has to lower the error by this factor
NEGLIGIBLE_ERROR = 1e-3  # of the peak force
SEARCH_POINTS, FINAL_POINTS = 400, 3000
POPULATION = 56
MAX_CONTENDERS = 3
CONTENDING = 1.35  # a rule whose first score is within this factor of the best is searched thoroughly
_NUDGE = 1e-5
_score = attrgetter("score")


@dataclass(frozen=True, eq=False)
class Candidate:
    space: SpringSpace
    point: Floats
    cost: float
    offset: tuple[float, float] = (0.0, 0.0)  # of the displacement and the force, beyond those taken off

    @property
    def score(self) -> float:
        return (self.cost + NEGLIGIBLE_ERROR) * PRICE_OF_A_PARAMETER ** (len(self.point) + any(self.offset))

    def seen_in(self, space: SpringSpace) -> dict[int, float]:
        """The variables that it shares with another space, by their place there."""
        known = dict(zip(self.space.ranges, self.point, strict=True))
        return {place: known[name] for place, name in enumerate(space.ranges) if name in known}


def space_of(
    rule: Rule, features: Sequence[Feature], loops: Loops, fixed: Mapping[str, float]
) -> SpringSpace:
    return SpringSpace(rule, tuple(features), abs(np.diff(loops.path[loops.turns])) / 2, fixed)


def evolved(
    space: SpringSpace, loops: Loops, generations: int, seed: int, near: Candidate | None = None
) -> Candidate:
    """From random springs. With `near`, a quarter of them start about that one."""
    random = np.random.default_rng(seed)
    population = random.random((POPULATION, len(space.ranges)))
    for place, value in near.seen_in(space).items() if near else ():
        spread = np.linspace(0, 0.1, POPULATION // 4) * random.normal(size=POPULATION // 4)
        population[: len(spread), place] = np.clip(value + spread, 0, 1)
    found = differential_evolution(
        lambda points: loops.cost(space.forces(points, loops.path)),
        [(0, 1)] * len(space.ranges),
        strategy="currenttobest1bin",
        maxiter=generations,
        tol=0.003,
        atol=1e-4,
        mutation=(0.4, 0.9),
        recombination=0.9,
        seed=seed,
        polish=False,
        init=population,
        updating="deferred",
        vectorized=True,
    )
    return Candidate(space, found.x, found.fun)


def polished(start: Candidate, loops: Loops, slack: tuple[float, float] | None = None) -> Candidate:
    """The nearest minimum. With `slack`, the zeros of displacement and force may move by that much."""
    space, count = start.space, len(start.point)

    def offset(x: Floats) -> Floats:
        return (2 * x[count:] - 1) * slack if slack else np.zeros(2)

    def residuals(points: Floats, x: Floats) -> Floats:
        shift, lift = offset(x)
        return np.nan_to_num(loops.residuals(space.forces(points, loops.path - shift) + lift))

    def jacobian(x: Floats) -> Floats:
        steps = np.where(x > 0.5, -_NUDGE, _NUDGE)
        nudged = x + np.diag(steps)
        *columns, here = residuals(np.vstack([nudged[:count, :count], x[:count]]).T, x)
        columns += [residuals(x[:count, None], each)[0] for each in nudged[count:]]
        return (np.array(columns) - here).T / steps

    first = np.append(start.point, [0.5, 0.5] if slack else [])
    found = least_squares(
        lambda x: residuals(x[:count, None], x)[0], first, jacobian, bounds=(0, 1), ftol=1e-4, max_nfev=25
    )
    shift, lift = offset(found.x)
    return Candidate(space, found.x[:count].round(7), float(np.sqrt(2 * found.cost)), (shift, lift))


def best_springs(
    rules: Sequence[Rule], loops: Loops, fixed: Mapping[str, float], slack: tuple[float, float]
) -> list[Candidate]:
    """One for each rule, the best first. A feature, such as a falling branch, stays only if it pays."""
    coarse, fine = loops.thinned(SEARCH_POINTS), loops.thinned(FINAL_POINTS)
    tried: dict[Rule, dict[tuple[Feature, ...], Candidate]] = {rule: {} for rule in rules}

    def best(rule: Rule) -> Candidate:
        return min(tried[rule].values(), key=_score)

    def attempt(rule: Rule, features: Sequence[Feature], generations: int, seed: int, afresh: bool) -> None:
        near = None if afresh else best(rule)
        found = polished(
            evolved(space_of(rule, features, coarse, fixed), coarse, generations, seed, near), coarse
        )
        tried[rule][found.space.features] = min(
            found, tried[rule].get(found.space.features, found), key=_score
        )

    def free(rule: Rule) -> list[Feature]:
        return [each for each in features_of(rule) if each not in fixed]

    with progress.task(Text("Fitting the rules", "復元力特性の同定"), len(rules) + MAX_CONTENDERS) as advance:
        for rule in rules:
            attempt(rule, (), 50, 0, afresh=True)
            attempt(rule, free(rule), 70, 0, afresh=True)
            advance(1)
        first, *_ = ranked = sorted(map(best, rules), key=_score)
        for rule in [
            each.space.rule for each in ranked[:MAX_CONTENDERS] if each.score <= CONTENDING * first.score
        ]:
            for seed in (1, 2):
                attempt(rule, free(rule), 160, seed, afresh=True)
            for count in reversed(range(len(free(rule)))):
                for features in combinations(free(rule), count):
                    attempt(rule, features, 40, 3, afresh=False)
            advance(1)

    def finished(rule: Rule) -> Candidate:
        """An offset can pass for a feature, so simpler springs are finished too."""
        first = best(rule)
        near = [
            each
            for each in tried[rule].values()
            if len(each.point) < len(first.point) and each.score < 1.2 * first.score
        ]
        found = min(
            (polished(each, fine, room) for each in (first, *near) for room in (None, slack)), key=_score
        )
        if any(found.offset) and "negative_ratio" in found.space.features:
            alike = space_of(rule, [f for f in found.space.features if f != "negative_ratio"], coarse, fixed)
            start = Candidate(alike, np.array(list(found.seen_in(alike).values())), np.inf)
            return min(found, polished(start, fine, slack), key=_score)
        return found

    return sorted(map(finished, rules), key=_score)
