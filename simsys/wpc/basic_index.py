"""E0 (保有性能基本指標) of one storey, from its walls' strength indices C and ductility indices F."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

from simsys.formulas.tolerance import at_least, at_most


class Group(NamedTuple):
    c: float
    f: float  # the least of its walls


Grouping = tuple[Group, ...]  # by rising F


@dataclass(frozen=True)
class BasicIndex:
    groups: Grouping
    by_ductility: float  # (3.2.2)
    by_strength: float  # (3.2.3)
    equation: str  # the one that gives E0
    ctu: float
    set_aside: float | None  # a greater E0 that is not taken, because its CTU is too low

    @property
    def e0(self) -> float:
        return self.by_ductility if self.equation == "3.2.2" else self.by_strength


def e0_by_ductility(groups: Grouping, ai: float) -> float:
    """(3.2.2): E0 = sqrt(sum((C F)^2))/Ai."""
    return math.hypot(*(group.c * group.f for group in groups)) / ai


def e0_by_strength(groups: Grouping, ai: float) -> float:
    """(3.2.3): E0 = (C1 + C2 + C3) F1/Ai, as both contribution factors are 1."""
    return sum(group.c for group in groups) * groups[0].f / ai


def basic_index(walls: Iterable[tuple[float, float]], ai: float, least_ctu: float = 0.0) -> BasicIndex:
    """The greatest E0 that up to three groups of walls, each given as (C, F), allow.

    CTU is the strength left at the last F that E0 counts on, over Ai: all of it under (3.2.3), and the most
    ductile group's under (3.2.2). If any E0 has a CTU of `least_ctu`, those that do not are set aside.
    """
    strengths: dict[float, float] = {}
    for c, f in sorted(walls, key=lambda wall: wall[1]):
        strengths[f] = strengths.get(f, 0.0) + c
    total = sum(strengths.values())
    groupings = sorted(_groupings(strengths), key=lambda groups: -e0_by_ductility(groups, ai))
    needed = least_ctu * ai if at_least(total, least_ctu * ai) else 0.0
    allowed = next((groups for groups in groupings if at_least(groups[-1].c, needed)), None)
    groups = allowed or groupings[0]
    by_ductility, by_strength = e0_by_ductility(groups, ai), e0_by_strength(groups, ai)
    ductile = allowed is not None and not at_most(by_ductility, by_strength)
    greatest = e0_by_ductility(groupings[0], ai)
    return BasicIndex(
        groups,
        by_ductility,
        by_strength,
        equation="3.2.2" if ductile else "3.2.3",
        ctu=(groups[-1].c if ductile else total) / ai,
        set_aside=None if at_most(greatest, by_ductility if ductile else by_strength) else greatest,
    )


def _groupings(strengths: dict[float, float]) -> Iterator[Grouping]:
    """Every way to cut the rising values of F into two or three groups; one group if there is one value."""
    values, below = list(strengths), [0.0, *accumulate(strengths.values())]
    for count in (1, 2) if len(values) > 1 else (0,):
        for cuts in combinations(range(1, len(values)), count):
            edges = pairwise((0, *cuts, len(values)))
            yield tuple(Group(below[end] - below[start], values[start]) for start, end in edges)
