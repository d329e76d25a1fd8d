"""Fits a flexure-shear model's storey springs and K_B together to several pushovers of its frame. In SI.

The model is taken through the frame's own drifts, so each spring's path is known beforehand and nothing has
to be solved. What is minimised is the gap between the storey shears that it then bears and the frame's.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit, logit

from hysteresis import Spring
from hysteresis.rules import RULES
from hysteresis.skeleton import Skeleton, build_skeleton
from simsys.analysis.mdof.push import Steps
from simsys.models.structure import Floats

# Higher modes bend the profile of the storey shears. Each wave: its half waves over the height, its size.
WAVES = ((1, 0.15), (1, 0.4), (2, 0.1), (2, 0.25), (3, 0.15))
N_POINTS = 24  # on each push, beside the elastic one
ELASTIC_WEIGHT = 5.0  # the periods and the damping hang on that one point
# The gap in shear that counts as much as a change of a first estimate by a factor of e: of k1, Qy, Qc/Qy and
# alpha_y. It keeps what the pushes do not show, and holds strengths near those of the frame's mechanisms.
TRUST = np.array([0.003, 0.05, 0.003, 0.003])
_STEP = 1e-4  # of the unknowns, for their derivatives


def shear_profiles(design: Floats) -> list[Floats]:
    """The `design` shears, and those with each wave added and taken off, where the storeys can show it."""
    places = (np.arange(len(design)) + 0.5) / len(design)
    profiles = [design]
    for half_waves, size in WAVES:
        if half_waves < len(design):
            wave = np.cos(half_waves * np.pi * places)
            profiles += [design * np.exp(sign * size * wave / abs(wave).max()) for sign in (1, -1)]
    return profiles


class Push(NamedTuple):
    """(point, storey). The first point is elastic."""

    drift_angles: Floats
    shears: Floats

    @classmethod
    def along(cls, steps: Steps, shears: Floats) -> "Push":
        """Points of a path under storey `shears` of this shape, closer at first, until a member fails."""
        last = int(min(steps.event_steps[2].min(initial=np.inf), len(steps.factors) - 1))
        angles, factors = steps.drift_angles[: last + 1], steps.factors[: last + 1]
        travel = np.append(0.0, np.cumsum(abs(np.diff(angles, axis=0)).max(axis=1)))
        at = travel[-1] * np.linspace(0, 1, N_POINTS + 1) ** 2
        at[0] = 1e-3 * min(travel[1], at[1])
        columns = [np.interp(at, travel, each) for each in angles.T]
        return cls(np.transpose(columns), np.outer(np.interp(at, travel, factors), shears))


class _Springs:
    """With unknowns (4, ..., spring): the logarithms of k1 and Qy, and the logits of Qc/Qy and alpha_y."""

    def __init__(self, springs: Sequence[Spring], paths: Floats) -> None:
        """`paths` is (push, point, spring)."""
        self._paths, self._rules = paths, np.array([spring.rule for spring in springs])
        self._given = given = Skeleton(*np.array([spring.skeleton for spring in springs]).T)
        self.yields = self._rules != "elastic"
        self.cracks = self.yields & (given.dc < given.dy)
        with np.errstate(invalid="ignore"):
            ratios = np.where(self.cracks, [given.qc / given.qy, given.qy / given.dy / given.k1], 0.5)
        self.estimates = np.vstack([np.log([given.k1, np.where(self.yields, given.qy, 1.0)]), logit(ratios)])

    def skeleton(self, unknowns: Floats) -> Skeleton:
        """The last slope is kept, if it stays below the one before."""
        stiffness, strength = np.exp(unknowns[:2])
        cracking, alpha_y = np.where(self.cracks, expit(unknowns[2:]), 1.0)
        with np.errstate(invalid="ignore"):
            cracked = np.where(self.cracks, (1 - cracking) / (1 / alpha_y - cracking), 1.0)
        hardening = np.minimum(self._given.k3 / stiffness, 0.99 * cracked)
        return build_skeleton(
            stiffness, strength, cracking, alpha_y, hardening, self._given.unloading_exponent
        )

    def forces(self, unknowns: Floats) -> Floats:
        """(trial, push, point, spring), for unknowns (4, trial, spring)."""
        forces = np.empty((unknowns.shape[1], *self._paths.shape))
        shape = forces[:, :, 0].shape
        whole = [np.broadcast_to(each, shape) for each in self.skeleton(unknowns[:, :, None])]
        for name in set(self._rules):
            own, rule = self._rules == name, RULES[name]
            skeleton = Skeleton(*(each[..., own] for each in whole))
            state = rule.at_rest(skeleton, {})
            for point in range(self._paths.shape[1]):
                deformation = np.broadcast_to(self._paths[:, point, own], skeleton.k1.shape)
                with np.errstate(all="ignore"):  # rules also compute the alternatives that they do not choose
                    forces[:, :, point, own], _, state = rule.respond(skeleton, state, deformation)
        return forces


def fit_together(
    springs: Sequence[Spring], rows: Floats, heights: Floats, pushes: Sequence[Push], *, hold_strengths: bool
) -> list[Spring]:
    """The `springs` with the best skeletons. Their deformations are `rows` times the storeys' drifts.

    A spring that fails stays as it is, since its fall starts from its skeleton.
    """
    drifts = np.array([each.drift_angles for each in pushes]) * heights
    shears, model = np.array([each.shears for each in pushes]), _Springs(springs, drifts @ rows.T)
    strongest = abs(shears).max(axis=(0, 1))
    weights = 1 / (strongest * abs(shears / strongest).max(axis=-1, keepdims=True) * np.sqrt(shears.size))
    weights[:, 0] *= ELASTIC_WEIGHT
    is_sound = np.array([spring.failure is None for spring in springs])
    free = is_sound & np.array([is_sound, model.yields & (not hold_strengths), model.cracks, model.cracks])
    kinds, owners = free.nonzero()
    if not len(kinds):
        return list(springs)

    def unknowns(change: Floats) -> Floats:
        found = model.estimates.copy()
        found[free] += change
        return found

    def gaps(change: Floats) -> Floats:
        resisted = model.forces(unknowns(change)[:, None])[0] @ rows
        return np.append((resisted - shears) * weights, TRUST[kinds] * change)

    def derivatives(change: Floats) -> Floats:
        """A spring's force hangs on its own four unknowns alone, so five trials give them all."""
        forces = model.forces(unknowns(change)[:, None] + _STEP * np.eye(4, 5, 1)[..., None])
        rates = ((forces[1:] - forces[0]) / _STEP)[kinds, :, :, owners]
        of_shears = rates[..., None] * rows[owners, None, None] * weights
        return np.vstack([of_shears.reshape(len(kinds), -1).T, np.diag(TRUST[kinds])])

    best = least_squares(gaps, np.zeros(len(kinds)), derivatives, bounds=(-5, 5), ftol=1e-4, max_nfev=60)
    fitted = list(springs)
    for place in np.flatnonzero(is_sound).tolist():
        own = Skeleton(
            *(float(each[place]) for each in np.broadcast_arrays(*model.skeleton(unknowns(best.x))))
        )
        keys: dict[str, Any] = {"stiffness": own.k1}
        if model.yields[place]:
            keys |= {"yield_force": own.qy, "post_yield_ratio": own.k3 / own.k1}
        if model.cracks[place]:
            keys |= {"cracking_force": own.qc, "alpha_y": own.qy / own.dy / own.k1}
        fitted[place] = replace(springs[place], **keys)
    return fitted
