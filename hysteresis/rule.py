"""What a hysteresis rule consists of."""

import difflib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from hysteresis.ops import Value, where
from hysteresis.skeleton import SHAPE_PARAMETERS, RuleError, Skeleton, build_skeleton, require, require_within

# Assumed values for reinforced concrete. A wall has Qy = 1.9 Qc and dy = 10 dc.
WALL = {"cracking_ratio": 1 / 1.9, "alpha_y": 0.19, "post_yield_ratio": 0.0}
FRAME = {"cracking_ratio": 1 / 3, "alpha_y": 0.5, "post_yield_ratio": 0.0}
EITHER_SENSE = ("negative_ratio",)
DEGRADING = ("negative_ratio", "cyclic_loss", "cyclic_exponent")


@dataclass(frozen=True, eq=False)
class Rule:
    """A hysteresis rule: two pure functions, and the parameters that they take.

    Parameters
    ----------
    name : str
        By which springs, spectra and files ask for the rule.
    start : callable
        ``start(skeleton, **own)`` gives the state at rest, a named tuple of values. `own` are those of the
        `defaults` that do not shape the skeleton; the rule keeps what it needs of them in its state.
    respond : callable
        ``respond(skeleton, state, displacement)`` gives the force, the tangent and the new state after one
        stroke of any size from `state`. It is piecewise linear, and uses `where` in place of ``if``.
    defaults : dict
        Each parameter's default. `cracking_ratio`, `alpha_y`, `post_yield_ratio` and `unloading_exponent`
        go into the `Skeleton`. Without the first two it is bilinear.
    reference : {"yield", "cracking"}
        The corner to which strength and ductility refer.
    options : tuple of str
        Further parameters, which have no effect unless they are given. With `cyclic_loss` and
        `cyclic_exponent` the rule can lose strength; `negative_ratio` is for a rule that heeds it.
    ranges : dict
        For each own parameter, its least and largest value. `calibrate` fits those that have one.

    Examples
    --------
    >>> from typing import NamedTuple
    >>> from hysteresis import Rule, Spring, on_skeleton, register_rule, where
    >>> class State(NamedTuple):
    ...     unused: float
    >>> def respond(skeleton, state, displacement):
    ...     force, tangent = on_skeleton(skeleton, abs(displacement))
    ...     return where(displacement < 0.0, -force, force), tangent, state
    >>> rule = Rule("rocking", lambda skeleton: State(skeleton.k1), respond, {"post_yield_ratio": 0.1})
    >>> rule.defaults
    {'post_yield_ratio': 0.1}
    """

    name: str
    start: Callable[..., Any]
    respond: Callable[[Skeleton, Any, Value], tuple[Value, Value, Any]]
    defaults: Mapping[str, float]
    reference: Literal["cracking", "yield"] = "yield"
    options: tuple[str, ...] = ()
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """All that it takes."""
        return (*self.defaults, *self.options)

    def parameters(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The defaults, overridden by `given`."""
        for name in given.keys() - self.parameter_names:
            en, ja = remedy(name, self.parameter_names, ("It takes", "指定できるのは"))
            raise RuleError(
                f"The {self.name} rule has no parameter '{name}'. {en}",
                f"復元力特性 {self.name} にパラメータ '{name}' はない。{ja}",
            )
        require_within(given, self.ranges)
        return {**self.defaults, **given}

    def skeleton(self, stiffness: ArrayLike, strength: ArrayLike, parameters: Mapping[str, Any]) -> Skeleton:
        """The skeleton with the force `strength` at the rule's reference corner."""
        shape = {key: value for key, value in self.parameters(parameters).items() if key in SHAPE_PARAMETERS}
        strength = np.asarray(strength, dtype=float)
        if self.reference == "cracking":
            ratio = np.asarray(shape.get("cracking_ratio", 1.0), dtype=float)
            require(
                ratio > 0,
                ratio,
                "cracking_ratio is {}. Give a ratio above 0 and at most 1.",
                "cracking_ratio が {} である。0 より大きく 1 以下の比を指定すること。",
            )
            strength = strength / ratio
        return build_skeleton(stiffness, strength, **shape)

    def at_rest(self, skeleton: Skeleton, parameters: Mapping[str, Any]) -> Any:
        """The state at rest. It takes its own from the `parameters`, and passes over the others."""
        zero = 0.0 * skeleton.k1
        own = {
            name: zero + parameters.get(name, default)
            for name, default in self.defaults.items()
            if name not in SHAPE_PARAMETERS
        }
        with np.errstate(all="ignore"):  # rules also compute the alternatives that they do not choose
            state = self.start(skeleton, **own)
        # A plain 0.0 in a user's rule stands for one value for each spring.
        return state._make(zero + each for each in state) if hasattr(state, "_make") else state

    @cached_property
    def state_kind(self) -> Any:
        """The class of the state."""
        return type(self.at_rest(build_skeleton(1.0, 1.0), {}))

    def reference_displacement(self, skeleton: Skeleton) -> Value:
        """The displacement at which ductility is 1."""
        return skeleton.dc if self.reference == "cracking" else skeleton.dy

    def unloading_slope(self, skeleton: Skeleton, state: Any, displacement: Value, force: Value) -> Value:
        """The slope on which a spring with this committed state would start to unload."""
        nudge = np.minimum(1e-9 * (abs(displacement) + abs(force) / skeleton.k1), abs(force) / skeleton.k1)
        with np.errstate(all="ignore"):
            slope = self.respond(skeleton, state, displacement - np.sign(force) * nudge)[1]
        return where(slope > 0, slope, skeleton.k1)


def remedy(word: str, choices: Iterable[str], lead: tuple[str, str]) -> tuple[str, str]:
    """For an unknown word, in English and Japanese: its nearest valid neighbour, or else all of them."""
    choices = list(choices)
    if nearest := difflib.get_close_matches(word, choices, n=1):
        return f"Did you mean '{nearest[0]}'?", f"'{nearest[0]}' の誤りではないか。"
    if not choices:
        return "It takes none.", "指定できるものはない。"
    return f"{lead[0]}: {', '.join(choices)}.", f"{lead[1]} {', '.join(choices)} である。"
