"""One spring: a rule on a skeleton."""

from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hysteresis.failure import Damage, Failure, FallingBranch, weaken
from hysteresis.plotting import plot_loops
from hysteresis.rules import rule_named
from hysteresis.skeleton import RuleError, Skeleton, build_skeleton, on_skeleton, require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NEVER = np.float64(np.inf)


@dataclass(frozen=True)
class Spring:
    """A spring in any consistent units. What is left out takes the rule's default.

    Give `cracking_force`, `yield_force` or both. `alpha_y` is (Qy/dy)/k1, and `post_yield_ratio` is k3/k1.
    An elastic spring needs no strength; if it has one, that only defines its ductility.
    """

    rule: str
    _: KW_ONLY
    stiffness: float
    cracking_force: float | None = None
    yield_force: float | None = None
    alpha_y: float | None = None
    post_yield_ratio: float | None = None
    unloading_exponent: float | None = None
    failure: Failure | None = None
    skeleton: Skeleton = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "skeleton", self._skeleton())

    def _skeleton(self) -> Skeleton:
        rule = rule_named(self.rule)
        names = ("alpha_y", "post_yield_ratio", "unloading_exponent")
        shape = rule.parameters(
            {name: getattr(self, name) for name in names if getattr(self, name) is not None}
        )
        for name, force in (("cracking", self.cracking_force), ("yield", self.yield_force)):
            if force is not None:
                require(np.greater(force, 0), force, f"The {name} force is {{}}. Give a positive number.")
        strength = self.yield_force
        if self.cracking_force is not None:
            if "cracking_ratio" not in shape:
                raise RuleError(f"The {self.rule} rule has no cracking point. Give the yield force alone.")
            if strength is None:
                strength = self.cracking_force / shape["cracking_ratio"]
            else:
                shape["cracking_ratio"] = self.cracking_force / strength
        if strength is not None:
            return build_skeleton(self.stiffness, strength, **shape)
        if self.rule != "elastic":
            raise RuleError(f"The {self.rule} rule needs a strength. Give the {rule.reference} force.")
        return build_skeleton(self.stiffness, 1.0)._replace(dc=_NEVER, qc=_NEVER, dy=_NEVER, qy=_NEVER)

    @property
    def reference_displacement(self) -> float:
        """Where ductility is 1: at cracking for the origin-oriented rules, else at yield."""
        return float(rule_named(self.rule).reference_displacement(self.skeleton))

    @property
    def falling_branch(self) -> FallingBranch:
        if self.failure is None:
            return FallingBranch(_NEVER, 0.0, 0.0, 0.0)
        start = np.float64(self.failure.displacement)
        force = self._intact_force(start)
        slope = self.failure.slope_ratio * self.skeleton.k1
        return FallingBranch(start, force, slope, self.failure.residual_ratio * force)

    def _intact_force(self, distance: Any) -> Any:
        if self.rule == "elastic":
            return self.skeleton.k1 * distance
        return on_skeleton(self.skeleton, distance)[0]

    def backbone(self, displacements: ArrayLike) -> NDArray[np.float64]:
        """The force if the spring were pushed from rest straight to each displacement."""
        displacements = np.asarray(displacements, dtype=float)
        distance, branch = abs(displacements), self.falling_branch
        past = np.maximum(distance - branch.displacement, 0.0)
        falling = np.maximum(branch.force - branch.slope * past, branch.residual)
        return np.sign(displacements) * np.where(past > 0, falling, self._intact_force(distance))

    def drive(self, displacements: ArrayLike) -> NDArray[np.float64]:
        """The force at each point of a path that starts from rest. Steps may be of any size."""
        path = np.asarray(displacements, dtype=float)
        if path.ndim != 1:
            raise RuleError(f"The path has {path.ndim} dimensions. Give one list of displacements.")
        require(np.True_, path, "The path holds {}. Give finite displacements.")
        rule, branch = rule_named(self.rule), self.falling_branch
        state, damage = rule.start(self.skeleton), Damage(branch.displacement, 1.0)
        forces = np.empty_like(path)
        with np.errstate(all="ignore"):  # rules also compute the alternatives that they do not choose
            for index, displacement in enumerate(path):
                force, tangent, state = rule.respond(self.skeleton, state, displacement)
                forces[index], _, damage = weaken(branch, damage, displacement, force, tangent)
        return forces

    def plot(self, displacements: ArrayLike | None = None, ax: "Axes | None" = None, **line: Any) -> "Axes":
        """Draw the spring's loops over its backbone.

        Parameters
        ----------
        displacements : array_like, optional
            A path from rest, in the spring's units; its turning points are enough. By default four
            growing cycles that go well past yield.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default on a new pyplot figure.
        **line
            For `Axes.plot`, such as `color` and `label`.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> from matplotlib.figure import Figure
        >>> from hysteresis import Spring
        >>> spring = Spring("takeda", stiffness=1000, yield_force=10)
        >>> spring.plot([0.1, -0.1, 0.15], ax=Figure().subplots()).get_ylabel()
        'Force'
        """
        return plot_loops(self, displacements, ax, line)
