"""Any building as matrices and nonlinear springs, in SI. Sticks, frames and rigid floors all become this.

With u relative to the ground, the equation of motion is

    M u'' + C u' + (K + Kg) u + sum of b (Q(b . u) + c b . u') = preload - M influence ag(t)

where each spring has a kinematic row b, a hysteretic force Q and a damping coefficient c.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from graphlib import TopologicalSorter
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from hysteresis import Spring
from simsys.building.building import Damping, Limits
from simsys.errors import InputError

Floats = NDArray[np.float64]
Row = Mapping[int, float]  # a sparse vector: index to coefficient

MAX_FREEDOMS = 3000
MAX_SPRINGS = 5000


def require_size(freedoms: int, springs: int) -> None:
    for what, count, most in (
        ("degrees of freedom", freedoms, MAX_FREEDOMS),
        ("springs", springs, MAX_SPRINGS),
    ):
        if count > most:
            raise InputError(
                f"the model has {count:,} {what}, and the limit is {most:,}. Merge parts that are alike."
            )


def combine(*terms: tuple[float, Row]) -> dict[int, float]:
    """The sum of factor times row."""
    total: dict[int, float] = {}
    for factor, row in terms:
        for index, coefficient in row.items():
            total[index] = total.get(index, 0.0) + factor * coefficient
    return {index: coefficient for index, coefficient in total.items() if coefficient}


def dense(rows: Sequence[Row], size: int) -> Floats:
    """The rows as a matrix of `size` columns."""
    matrix = np.zeros((len(rows), size))
    for number, row in enumerate(rows):
        for index, coefficient in row.items():
            matrix[number, index] = coefficient
    return matrix


def outer_sum(terms: Iterable[tuple[float, Row]], size: int) -> Floats:
    """The sum of k b b^T: the matrix of masses, dashpots or linear springs k that act on b . u."""
    matrix = np.zeros((size, size))
    for value, row in terms:
        for i, left in row.items():
            for j, right in row.items():
                matrix[i, j] += value * left * right
    return matrix


@dataclass(frozen=True)
class Observer:
    """A linear combination whose largest magnitude is tracked at every step.

    Motion is relative to the ground, so an absolute acceleration has a `ground` term too.
    """

    displacement: Row = field(default_factory=dict)  # by degree of freedom
    velocity: Row = field(default_factory=dict)
    acceleration: Row = field(default_factory=dict)
    ground: Row = field(default_factory=dict)  # by component
    force: Row = field(default_factory=dict)  # by spring; its hysteretic force
    others: Row = field(default_factory=dict)  # by place among all observers; keeps running sums short
    limit: float = np.inf  # past it the run stops and ends `collapsed`


@dataclass(frozen=True, eq=False)
class Structure:
    """The matrices are full and symmetric; the solver finds their sparsity and orders the unknowns.

    Degrees of freedom may be without mass. The last `n_base_dof` move the building on its soil as a rigid
    body, and the others are measured from that body, so that the leading blocks are those of a fixed base.
    """

    mass: Floats
    stiffness: Floats  # of the linear parts
    geometric: Floats  # Kg, for P-delta
    damping: Floats
    springs: tuple[Spring, ...]
    kinematics: tuple[Row, ...]  # b, for each spring
    influence: Floats  # (freedoms, ground components)
    observers: Mapping[str, tuple[Observer, ...]]  # in named groups
    spring_damping: float | Floats = 0.0  # c over the spring's stiffness, in s
    tangent_damping: bool = False  # that stiffness is the tangent, not the initial one
    preload: Floats | None = None  # applied statically beforehand, and held
    n_base_dof: int = 0

    def __post_init__(self) -> None:
        require_size(self.size, len(self.springs))

    @property
    def size(self) -> int:
        return len(self.mass)

    @cached_property
    def elastic_stiffness(self) -> Floats:
        """Of the linear parts and the springs at rest, without P-delta."""
        slopes = (spring.stiffness for spring in self.springs)
        return self.stiffness + outer_sum(zip(slopes, self.kinematics, strict=True), self.size)

    @cached_property
    def all_observers(self) -> tuple[Observer, ...]:
        return tuple(observer for group in self.observers.values() for observer in group)

    @cached_property
    def observer_order(self) -> tuple[int, ...]:
        """The observers' places, each after the others that it refers to."""
        needs = {place: observer.others for place, observer in enumerate(self.all_observers)}
        return tuple(TopologicalSorter(needs).static_order())

    def group(self, name: str) -> slice:
        """Where a group stands among all observers."""
        names = list(self.observers)
        first = sum(len(self.observers[other]) for other in names[: names.index(name)])
        return slice(first, first + len(self.observers[name]))


class SpringLabel(NamedTuple):
    storey: int
    name: str
    measure: Literal["force", "moment"] = "force"  # against a displacement, or against a rotation
    rates_storey: bool = True  # its ductility counts toward that of the storey
    details: Mapping[str, str | float] | None = None  # of its member and place; results carry them along


@dataclass(frozen=True, eq=False)
class Model:
    """A structure as a building shaken in one direction: what the analyses take.

    The structure has one observer for each storey, from the ground up, in each of the groups `displacement`
    (of the floor above), `drift`, `shear`, `overturning` (at the storey's foot) and absolute `acceleration`.
    The first two are of displacements alone. The structure's own damping is only that of dashpots;
    the analyses add the stated `damping` to it.
    """

    name: str
    kind: str
    direction: str
    structure: Structure
    heights: Floats  # m
    weights: Floats  # N, at the floor above each storey
    labels: tuple[SpringLabel, ...]
    damping: Damping | None
    limits: Limits
    rayleigh_frequencies: tuple[float, float] | None = None  # rad/s, in place of those of its own modes

    def rows_of(self, group: str) -> Floats:
        """The matrix that gives `displacement` or `drift` from the degrees of freedom."""
        return dense([each.displacement for each in self.structure.observers[group]], self.structure.size)

    @property
    def base(self) -> str:
        return "soil" if self.structure.n_base_dof else "fixed"

    @property
    def carried_weights(self) -> Floats:
        return np.cumsum(self.weights[::-1])[::-1]

    def with_strength(self, factor: float) -> Self:
        """Every cracking and yield force times `factor`. Stiffness, and the drift at failure, are held."""

        def scaled(force: float | None) -> float | None:
            return None if force is None else force * factor

        springs = tuple(
            replace(each, cracking_force=scaled(each.cracking_force), yield_force=scaled(each.yield_force))
            for each in self.structure.springs
        )
        return replace(self, structure=replace(self.structure, springs=springs))
