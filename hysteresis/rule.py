"""What a hysteresis rule consists of."""

import difflib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from hysteresis.ops import Value, where
from hysteresis.skeleton import RuleError, Skeleton, build_skeleton, require

# Assumed values for reinforced concrete. A wall has Qy = 1.9 Qc and dy = 10 dc.
WALL = {"cracking_ratio": 1 / 1.9, "alpha_y": 0.19, "post_yield_ratio": 0.0}
FRAME = {"cracking_ratio": 1 / 3, "alpha_y": 0.5, "post_yield_ratio": 0.0}


@dataclass(frozen=True, eq=False)
class Rule:
    """A pair of pure functions, and the shape parameters that the rule takes with their defaults.

    `start(skeleton)` is the state at rest, a named tuple of values. `respond(skeleton, state, displacement)`
    gives force, tangent and trial state after moving in one stroke from the committed `state`.
    """

    name: str
    start: Callable[[Skeleton], Any]
    respond: Callable[[Skeleton, Any, Value], tuple[Value, Value, Any]]
    defaults: Mapping[str, float]
    reference: Literal["cracking", "yield"] = "yield"  # the corner that strength and ductility refer to

    def parameters(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The defaults, overridden by `given`."""
        for name in given.keys() - self.defaults.keys():
            nearest = difflib.get_close_matches(name, self.defaults, n=1)
            remedy = f"It takes: {', '.join(self.defaults)}." if self.defaults else "It takes none."
            remedy = f"Did you mean '{nearest[0]}'?" if nearest else remedy
            raise RuleError(f"The {self.name} rule has no parameter '{name}'. {remedy}")
        return {**self.defaults, **given}

    def skeleton(self, stiffness: ArrayLike, strength: ArrayLike, parameters: Mapping[str, Any]) -> Skeleton:
        """The skeleton with the force `strength` at the rule's reference corner."""
        shape = self.parameters(parameters)
        strength = np.asarray(strength, dtype=float)
        if self.reference == "cracking":
            ratio = np.asarray(shape["cracking_ratio"], dtype=float)
            require(ratio > 0, ratio, "cracking_ratio is {}. Give a ratio above 0 and at most 1.")
            strength = strength / ratio
        return build_skeleton(stiffness, strength, **shape)

    def reference_displacement(self, skeleton: Skeleton) -> Value:
        """The displacement at which ductility is 1."""
        return skeleton.dc if self.reference == "cracking" else skeleton.dy

    def unloading_slope(self, skeleton: Skeleton, state: Any, displacement: Value, force: Value) -> Value:
        """The slope on which a spring with this committed state would start to unload."""
        nudge = np.minimum(1e-9 * (abs(displacement) + abs(force) / skeleton.k1), abs(force) / skeleton.k1)
        with np.errstate(all="ignore"):
            slope = self.respond(skeleton, state, displacement - np.sign(force) * nudge)[1]
        return where(slope > 0, slope, skeleton.k1)
