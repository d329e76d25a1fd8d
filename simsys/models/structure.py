"""Any building as matrices and nonlinear springs, in SI. Sticks, frames and rigid floors all become this.

With u relative to the ground, the equation of motion is

    M u'' + C u' + (K + Kg) u + sum of b (Q(b . u) + c b . u') = preload - M influence ag(t)

where each spring has a kinematic row b, a hysteretic force Q and a damping coefficient c. A damper adds
b F likewise, where F depends on the velocity. The flywheel of an inerter adds to M on the left alone.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from graphlib import TopologicalSorter
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from hysteresis import Spring
from hysteresis.skeleton import rated
from simsys.building.building import Damping, Limits
from simsys.errors import InputError
from simsys.kernels.dampers.law import Law

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Floats = NDArray[np.float64]
Row = Mapping[int, float]  # a sparse vector: index to coefficient


class Size(NamedTuple):
    n_dof: int
    n_springs: int


MAX_STATIC_SIZE = Size(20_000, 12_000)  # a pushover works on sparse matrices
MAX_DYNAMIC_SIZE = Size(3000, 5000)  # modes and time histories start from full ones


def require_size(n_dof: int, n_springs: int, limit: Size = MAX_DYNAMIC_SIZE) -> None:
    for en, ja, count, most in (
        ("degrees of freedom", "自由度", n_dof, limit.n_dof),
        ("springs", "ばね", n_springs, limit.n_springs),
    ):
        if count > most:
            raise InputError(
                f"the model has {count:,} {en}, and the limit is {most:,}. Merge parts that are alike.",
                f"モデルの{ja}の数は {count:,} で、上限の {most:,} を超える。同じ部分をまとめること。",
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


def sparse_rows(rows: Sequence[Row], size: int) -> "csr_array":
    """As `dense`, but sparse."""
    from scipy.sparse import csr_array  # slow to load, and a lumped model's time history does without

    values = np.array([value for row in rows for value in row.values()], dtype=float)
    columns = np.array([index for row in rows for index in row], dtype=np.int32)
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    matrix = csr_array((values, columns, starts), shape=(len(rows), size))
    matrix.sort_indices()
    return matrix


class OuterSum(NamedTuple):
    """An `outer_sum` that is yet to be worked out, in full or as a sparse matrix."""

    terms: Sequence[tuple[float, Row]]
    size: int


def _sparse(matrix: Floats | OuterSum) -> "csr_array":
    from scipy.sparse import csr_array

    if not isinstance(matrix, OuterSum):
        return csr_array(matrix)
    rows = sparse_rows([row for _, row in matrix.terms], matrix.size)
    weighted = rows.copy()
    weighted.data *= np.repeat([value for value, _ in matrix.terms], np.diff(rows.indptr))
    return csr_array(rows.T @ weighted)


class _FullMatrix:
    """A field that may be given as an `OuterSum`, and is filled in when it is first read.

    A large frame's full matrices would take gigabytes, and its static analysis never reads them.
    """

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, structure: "Structure", matrix: Floats | OuterSum) -> None:
        vars(structure)[self._name] = matrix

    def __get__(self, structure: "Structure | None", owner: type) -> Floats:
        if structure is None:
            raise AttributeError(self._name)  # tells the dataclass that the field has no default
        if isinstance(matrix := vars(structure)[self._name], OuterSum):
            require_size(matrix.size, len(structure.springs))
            matrix = vars(structure)[self._name] = outer_sum(*matrix)
        return matrix


class Damper(NamedTuple):
    """An element whose force depends on its velocity, behind a spring in series."""

    storey: int
    name: str
    kind: str
    row: Row
    flexibility: float  # of the spring; 0 if it is rigid
    law: Law
    constants: tuple[float, ...]
    inertance: float = 0.0  # of a flywheel beside it that has no spring, and so is among the masses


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
    damper_force: Row = field(default_factory=dict)  # by damper, as are the next three
    damper_stroke: Row = field(default_factory=dict)
    damper_velocity: Row = field(default_factory=dict)
    damper_work: Row = field(default_factory=dict)
    others: Row = field(default_factory=dict)  # by place among all observers; keeps running sums short
    limit: float = np.inf  # past it the run stops and ends `collapsed`


@dataclass(frozen=True, eq=False)
class Structure:
    """The matrices are full and symmetric; the solver finds their sparsity and orders the unknowns.

    Degrees of freedom may be without mass. The last `n_base_dof` move the building on its soil as a rigid
    body, and the others are measured from that body, so that the leading blocks are those of a fixed base.
    """

    mass: _FullMatrix = _FullMatrix()
    stiffness: _FullMatrix = _FullMatrix()  # of the linear parts
    geometric: _FullMatrix = _FullMatrix()  # Kg, for P-delta
    damping: _FullMatrix = _FullMatrix()
    # mypy takes the four above for defaults.
    springs: tuple[Spring, ...]  # type: ignore[misc]
    kinematics: tuple[Row, ...]  # type: ignore[misc]  # b, for each spring
    influence: Floats  # type: ignore[misc]  # (freedoms, ground components)
    observers: Mapping[str, tuple[Observer, ...]]  # type: ignore[misc]  # in named groups
    spring_damping: float | Floats = 0.0  # c over the spring's stiffness, in s
    tangent_damping: bool = False  # that stiffness is the tangent, not the initial one
    preload: Floats | None = None  # applied statically beforehand, and held
    n_base_dof: int = 0
    dampers: tuple[Damper, ...] = ()

    def __post_init__(self) -> None:
        require_size(self.size, len(self.springs), MAX_STATIC_SIZE)

    @property
    def size(self) -> int:
        return len(self.influence)

    @cached_property
    def sparse_mass(self) -> "csr_array":
        return _sparse(vars(self)["mass"])

    @cached_property
    def sparse_stiffness(self) -> "csr_array":
        return _sparse(vars(self)["stiffness"])

    @cached_property
    def sparse_geometric(self) -> "csr_array":
        return _sparse(vars(self)["geometric"])

    @cached_property
    def sparse_kinematics(self) -> "csr_array":
        return sparse_rows(self.kinematics, self.size)

    @cached_property
    def sparse_elastic_stiffness(self) -> "csr_array":
        rows, slopes = self.sparse_kinematics, np.array([spring.stiffness for spring in self.springs])
        return (self.sparse_stiffness + rows.T @ (rows * slopes[:, None])).tocsr()

    def replace(self, **changes: Any) -> Self:
        """As `dataclasses.replace`, but the matrices need not be filled in."""
        return type(self)(**{each.name: vars(self)[each.name] for each in fields(self)} | changes)

    @property
    def has_p_delta(self) -> bool:
        given = vars(self)["geometric"]
        return bool(given.terms if isinstance(given, OuterSum) else given.any())

    @cached_property
    def elastic_stiffness(self) -> Floats:
        """Of the linear parts and the springs at rest, without P-delta."""
        slopes = (spring.stiffness for spring in self.springs)
        return self.stiffness + outer_sum(zip(slopes, self.kinematics, strict=True), self.size)

    @property
    def has_flywheels(self) -> bool:
        return any(damper.inertance for damper in self.dampers)

    @cached_property
    def moving_mass(self) -> Floats:
        """With the inerters, which resist acceleration but take no load from the ground."""
        if not self.has_flywheels:
            return self.mass
        return self.mass + outer_sum(((each.inertance, each.row) for each in self.dampers), self.size)

    @cached_property
    def first_motion(self) -> Floats:
        """As `influence`: the acceleration at rest, less that of the ground, under a unit one against it."""
        if not self.has_flywheels:
            return self.influence
        held_back = (self.moving_mass - self.mass) @ self.influence
        return self.influence - np.linalg.lstsq(self.moving_mass, held_back, rcond=1e-12)[0]

    @cached_property
    def all_observers(self) -> tuple[Observer, ...]:
        return tuple(observer for group in self.observers.values() for observer in group)

    @cached_property
    def observer_order(self) -> tuple[int, ...]:
        """The observers' places, each after the others that it refers to."""
        needs = {place: observer.others for place, observer in enumerate(self.all_observers)}
        return tuple(TopologicalSorter(needs).static_order())

    @cached_property
    def negative_ratios(self) -> Floats | None:
        """Of each spring; None if all are alike in both senses."""
        ratios = np.array([spring.skeleton.negative_ratio for spring in self.springs])
        return ratios if (ratios != 1).any() else None

    def rated(self, deformation: Floats) -> Floats:
        """For springs along the last axis: the positive deformation that has the same ductility."""
        return abs(deformation) if self.negative_ratios is None else rated(deformation, self.negative_ratios)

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
    is_damper: bool = False  # a hysteretic one
    damping_ratio: float | None = None  # in place of the building's


class ElasticPart(NamedTuple):
    """A term of a lumped model's linear stiffness."""

    storey: int
    stiffness: float
    row: Row
    damping_ratio: float | None  # in place of the building's


class Isolation(NamedTuple):
    storey: int
    displacement: float | None  # m, at which its period is given
    below: slice  # the freedoms of the storeys below it
    above: slice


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
    elastic_parts: tuple[ElasticPart, ...] = ()
    isolation: Isolation | None = None

    def rows_of(self, group: str) -> Floats:
        """The matrix that gives `displacement` or `drift` from the degrees of freedom."""
        return dense([each.displacement for each in self.structure.observers[group]], self.structure.size)

    def elastic_drifts(self, floor_forces: Floats) -> Floats:
        """In m, under forces in N, without P-delta."""
        from scipy.sparse.linalg import spsolve

        load = floor_forces @ self.rows_of("displacement")
        stiffness = self.structure.sparse_elastic_stiffness
        return self.rows_of("drift") @ np.atleast_1d(spsolve(stiffness, load, permc_spec="MMD_AT_PLUS_A"))

    def observe(self, group: str, displacement: Floats) -> Floats:
        """As `rows_of(group) @ displacement`, without that matrix in full."""
        rows = [each.displacement for each in self.structure.observers[group]]
        return sparse_rows(rows, self.structure.size) @ displacement

    @property
    def base(self) -> str:
        return "soil" if self.structure.n_base_dof else "fixed"

    @cached_property
    def drift_heights(self) -> Floats:
        """By which drift gives the drift angle. An isolation storey has no such angle, and NaN here."""
        if self.isolation is None:
            return self.heights
        return np.where(np.arange(len(self.heights)) == self.isolation.storey - 1, np.nan, self.heights)

    @property
    def carried_weights(self) -> Floats:
        return np.cumsum(self.weights[::-1])[::-1]

    def with_observers(self, groups: Mapping[str, tuple[Observer, ...]]) -> Self:
        """With these groups after its own."""
        return replace(
            self, structure=self.structure.replace(observers={**self.structure.observers, **groups})
        )

    def with_strength(self, factor: float) -> Self:
        """Every cracking and yield force times `factor`. Stiffness, drift at failure and devices are held."""

        def scaled(force: float | None) -> float | None:
            return None if force is None else force * factor

        springs = tuple(
            each
            if label.is_damper or each.rule == "nonlinear-elastic"
            else replace(
                each, cracking_force=scaled(each.cracking_force), yield_force=scaled(each.yield_force)
            )
            for each, label in zip(self.structure.springs, self.labels, strict=True)
        )
        return replace(self, structure=self.structure.replace(springs=springs))
