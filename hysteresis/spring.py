"""One spring: a rule on a skeleton."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hysteresis.failure import Failure, FallingBranch
from hysteresis.plotting import plot_loops
from hysteresis.rule import Rule
from hysteresis.rules import rule_named
from hysteresis.skeleton import (
    SHAPE_PARAMETERS,
    RuleError,
    Skeleton,
    as_path,
    build_skeleton,
    on_skeleton,
    require,
)
from hysteresis.variants import variant_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NEVER = np.float64(np.inf)
NAMED_PARAMETERS = (
    *("alpha_y", "post_yield_ratio", "unloading_exponent", "negative_ratio"),
    *("slip_exponent", "reloading_ratio", "nested_loops", "cyclic_loss", "cyclic_exponent"),
    "stiffening_ratio",
)


@dataclass(frozen=True)
class Spring:
    """A hysteresis rule on a skeleton, in any consistent units. What is left out takes the rule's default.

    Parameters
    ----------
    rule : str
        One of `RULE_NAMES`, or the name of a rule that you have registered.
    stiffness : float
        The initial slope k1, as force over displacement.
    cracking_force, yield_force : float, optional
        Give either or both. An elastic spring needs neither; if it has one, that only defines its ductility.
    alpha_y : float, optional
        The secant stiffness at yield over k1 (降伏点剛性低下率).
    post_yield_ratio : float, optional
        The slope after yield over k1.
    unloading_exponent : float, optional
        The unloading slope falls as the ductility to the minus this power.
    failure : Failure, optional
        A falling branch.
    negative_ratio : float, optional
        The strength in the negative sense over that in the positive. The slopes are the same in both.
    slip_exponent, reloading_ratio : float, optional
        Of `takeda-slip`: how the slope of slip falls with ductility, and the slope after it over the secant.
    nested_loops : bool, optional
        Selects the variant of `takeda` that keeps a cracked peak and nested inner loops.
    cyclic_loss, cyclic_exponent : float, optional
        The share of the force that a half cycle of about the yield amplitude takes away, and the power of the
        amplitude by which a larger one counts (2 by default).
    stiffening_ratio : float, optional
        Of `nonlinear-elastic`: the slope past the corner over k1, where that is more than 1.
    parameters : dict, optional
        Those of a rule of your own.

    References
    ----------
    Fukada (1969) for `d-tri`; Takeda, Sozen and Nielsen (1970); Clough and Johnston (1966).

    Examples
    --------
    >>> from hysteresis import Spring
    >>> Spring("d-tri", stiffness=1.0, yield_force=3.0).drive([3, -3, 12]).round(3).tolist()
    [1.8, -1.8, 3.0]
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
    negative_ratio: float | None = None
    slip_exponent: float | None = None
    reloading_ratio: float | None = None
    nested_loops: bool | None = None
    cyclic_loss: float | None = None
    cyclic_exponent: float | None = None
    stiffening_ratio: float | None = None
    parameters: Mapping[str, float] | None = field(default=None, hash=False)
    skeleton: Skeleton = field(init=False, repr=False, compare=False)
    settings: Mapping[str, float] = field(init=False, repr=False, compare=False)  # every parameter's value

    def __post_init__(self) -> None:
        rule = rule_named(self.rule)
        given = {name: getattr(self, name) for name in NAMED_PARAMETERS if getattr(self, name) is not None}
        settings = rule.parameters({**(self.parameters or {}), **given})
        object.__setattr__(self, "skeleton", self._skeleton(rule, settings))
        object.__setattr__(self, "settings", settings | (self.failure._parameters if self.failure else {}))
        variant_of(rule, self.settings)
        if (stiffening := self.stiffening_ratio) is not None and not 1 <= stiffening < np.inf:
            raise RuleError(
                f"stiffening_ratio is {stiffening}. Give 1 or more; post_yield_ratio softens.",
                f"stiffening_ratio が {stiffening} である。1 以上とすること（軟化は post_yield_ratio）。",
            )
        if stiffening and (self.post_yield_ratio or self.failure):
            raise RuleError(
                "stiffening_ratio goes with no post_yield_ratio and no failure. Remove one of them.",
                "stiffening_ratio は post_yield_ratio、failure と併用できない。どちらかを削除すること。",
            )

    def __repr__(self) -> str:
        given = {
            key: value for key, value in vars(self).items() if key not in ("rule", "skeleton", "settings")
        }
        keys = "".join(f", {key}={value!r}" for key, value in given.items() if value is not None)
        return f"Spring({self.rule!r}{keys})"

    def _skeleton(self, rule: Rule, settings: Mapping[str, float]) -> Skeleton:
        shape = {name: settings[name] for name in SHAPE_PARAMETERS if name in settings}
        for en, ja, force in (
            ("cracking", "ひび割れ", self.cracking_force),
            ("yield", "降伏", self.yield_force),
        ):
            if force is not None:
                require(
                    np.greater(force, 0),
                    force,
                    f"The {en} force is {{}}. Give a positive number.",
                    f"{ja}耐力が {{}} である。正の数を指定すること。",
                )
        strength = self.yield_force
        if self.cracking_force is not None:
            if "cracking_ratio" not in shape:
                raise RuleError(
                    f"The {self.rule} rule has no cracking point. Give the yield force alone.",
                    f"復元力特性 {self.rule} にひび割れ点はない。降伏耐力だけを指定すること。",
                )
            if strength is None:
                strength = self.cracking_force / shape["cracking_ratio"]
            else:
                shape["cracking_ratio"] = self.cracking_force / strength
        if strength is not None:
            return build_skeleton(self.stiffness, strength, **shape)
        if self.rule != "elastic":
            corner = "ひび割れ" if rule.reference == "cracking" else "降伏"
            raise RuleError(
                f"The {self.rule} rule needs a strength. Give the {rule.reference} force.",
                f"復元力特性 {self.rule} には耐力が必要である。{corner}耐力を指定すること。",
            )
        return build_skeleton(self.stiffness, 1.0)._replace(dc=_NEVER, qc=_NEVER, dy=_NEVER, qy=_NEVER)

    @property
    def variant(self) -> Rule:
        """The rule with all that this spring's parameters add to it."""
        return variant_of(rule_named(self.rule), self.settings)

    @property
    def reference_displacement(self) -> float:
        """Where ductility is 1 in the positive sense: at cracking if origin-oriented, else at yield."""
        return float(rule_named(self.rule).reference_displacement(self.skeleton))

    @property
    def falling_branch(self) -> FallingBranch:
        """The displacement and force at failure, the falling slope and the residual force."""
        if self.failure is None:
            return FallingBranch(_NEVER, 0.0, 0.0, 0.0)
        start, skeleton = np.float64(self.failure.displacement), self.skeleton
        force = skeleton.k1 * start if self.rule == "elastic" else on_skeleton(skeleton, start)[0]
        slope = self.failure.slope_ratio * skeleton.k1
        return FallingBranch(start, force, slope, self.failure.residual_ratio * force)

    def backbone(self, displacements: ArrayLike) -> NDArray[np.float64]:
        """The force if the spring were pushed from rest straight to each displacement.

        Parameters
        ----------
        displacements : array_like
            In the spring's unit of length.

        Returns
        -------
        numpy.ndarray
            A force for each, in the spring's unit of force.
        """
        rule = self.variant
        state = rule.at_rest(self.skeleton, self.settings)
        with np.errstate(all="ignore"):
            return rule.respond(self.skeleton, state, np.asarray(displacements, dtype=float)[()])[0]

    def drive(self, displacements: ArrayLike) -> NDArray[np.float64]:
        """The force at each point of a path that starts from rest.

        Parameters
        ----------
        displacements : array_like
            In the spring's unit of length. Steps may be of any size: the forces do not depend on it.

        Returns
        -------
        numpy.ndarray
            A force for each, in the spring's unit of force.
        """
        path, rule = as_path(displacements), self.variant
        state, forces = rule.at_rest(self.skeleton, self.settings), np.empty_like(path)
        with np.errstate(all="ignore"):  # rules also compute the alternatives that they do not choose
            for index, displacement in enumerate(path):
                forces[index], _, state = rule.respond(self.skeleton, state, displacement)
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
