"""Pushes a model to a drift angle and notes the corners on the way, as plain arrays in SI."""

from collections import deque
from contextlib import nullcontext
from typing import Literal, NamedTuple

import numpy as np
from scipy.linalg import eigh

from hysteresis.skeleton import rated
from simsys.analysis.mdof.static_path import Path
from simsys.analysis.mdof.storey_yield import negligible_springs
from simsys.building.limits import MAX_ISOLATOR_TRAVEL
from simsys.errors import InputError, warn
from simsys.language import Text
from simsys.models.structure import Floats, Model
from simsys.progress import task
from simsys.units import KILO

_REACHED = 1 - 1e-9  # of a limit or a corner
_SPRINGS_WORTH_A_BAR = 500

Status = Literal["ok", "collapsed", "not-converged"]
CapacityReason = Literal["failure", "drift-limit", "not-reached"]
Mark = float | Floats  # a drift angle, of all storeys or of each


class Steps(NamedTuple):
    """The corners of a path, along the first axis. In SI, with their signs."""

    factors: Floats  # on the load
    drift_angles: Floats
    displacement: Floats  # these three are of the last steps only, if `follow` is told to keep fewer
    deformation: Floats
    force: Floats
    event_steps: Floats  # (event, spring): when it first reaches each of `EVENT_NAMES`; infinite for never
    status: Status

    def failure_steps(self, model: Model) -> Floats:
        """By spring. Infinite for one that does not fail, or is too weak for its failure to matter."""
        steps = self.event_steps[2]
        return np.where(negligible_springs(model), np.inf, steps) if np.isfinite(steps).any() else steps

    def capacity(self, model: Model, limit: Mark) -> tuple[int, CapacityReason]:
        """The step at which a spring first fails or a storey first drifts by `limit`, or else -1."""
        failure = self.failure_steps(model).min(initial=np.inf)
        beyond = np.flatnonzero((abs(self.drift_angles) >= _REACHED * limit).any(axis=1))
        if len(beyond) and beyond[0] < failure:
            return int(beyond[0]), "drift-limit"
        return (int(failure), "failure") if failure < np.inf else (-1, "not-reached")


class CapacityCurve(NamedTuple):
    """By step and storey, positive in the sense of the push."""

    shears: Floats  # N
    drift_angles: Floats
    step: int  # at which the capacity is read, or -1
    reason: CapacityReason
    steps: Steps  # with the last state of the springs


def _path(model: Model) -> Path:
    """Refuses a model that cannot stand."""
    watched = abs(np.vstack([model.rows_of("displacement"), model.rows_of("drift")])).sum(axis=0)
    try:
        path = Path(model.structure, watched)
        np.linalg.cholesky(path.condensation.initial_stiffness)
    except np.linalg.LinAlgError:
        cause = Text("is a mechanism", "不安定である")
        if model.structure.has_p_delta:
            cause = Text("buckles under its own weight", "自重で座屈する")
        raise InputError(
            f"{model.name} {cause} along {model.direction}. Check the stiffnesses, weights and their units.",
            f"{model.name} は {model.direction} 方向に{cause.ja}。剛性と重量、およびその単位を確認すること。",
        ) from None
    return path


class FloorModes(NamedTuple):
    """From the longest period down."""

    periods: Floats
    shapes: Floats  # (floor, mode): displacements, of unit modal mass
    participation: Floats


def floor_modes(model: Model) -> FloorModes:
    """From the condensed stiffness, so a frame may be as large as a push allows."""
    structure, condensation = model.structure, _path(model).condensation
    floors, stiffness = condensation.floors, condensation.initial_stiffness
    mass = structure.sparse_mass[floors][:, floors].toarray()
    scale = 1 / np.sqrt(stiffness.diagonal())
    flexibilities, shapes = eigh(mass * np.outer(scale, scale), stiffness * np.outer(scale, scale))
    kept = np.flatnonzero(flexibilities > 1e-14 * flexibilities[-1])[::-1]
    shapes = scale[:, None] * shapes[:, kept] / np.sqrt(flexibilities[kept])
    return FloorModes(
        2 * np.pi * np.sqrt(flexibilities[kept]),
        model.rows_of("displacement")[:, floors] @ shapes,
        shapes.T @ mass @ structure.influence[floors, 0],
    )


class _Log:
    """The steps so far."""

    def __init__(self, path: Path, angles: Floats, keep: int | None) -> None:
        self._path, self._angles = path, angles
        self.factors: list[float] = []
        self.drift_angles: list[Floats] = []
        self._states = deque[tuple[Floats, Floats, Floats]](maxlen=keep and keep + 1)
        self._keep = keep
        self._ahead = _REACHED * path.springs.events  # infinite once passed
        self._nearest = self._ahead.min(axis=0)
        self._event_steps = np.full(self._ahead.shape, np.inf)

    def note(self) -> int:
        """Adds the present point, and tells how many events come to pass at it."""
        path, step, count = self._path, len(self.factors), 0
        self.factors.append(path.factor)
        self.drift_angles.append(self._angles @ path.floors)
        self._states.append((path.floors, path.springs.deformation, path.springs.force))
        deformation = rated(path.springs.deformation, path.springs.negative_ratio)
        for spring in (deformation >= self._nearest).nonzero()[0].tolist():
            for event in range(len(self._ahead)):
                if deformation[spring] >= self._ahead[event, spring]:
                    self._event_steps[event, spring], self._ahead[event, spring] = step, np.inf
                    count += 1
            self._nearest[spring] = min(self._ahead[:, spring].tolist())
        return count

    def drop_last(self) -> None:
        for each in (self.factors, self.drift_angles, self._states):
            each.pop()

    def steps(self, status: Status) -> Steps:
        states = list(self._states)[-(self._keep or 0) :]
        floors, deformation, force = (np.array(column) for column in zip(*states, strict=True))
        states.clear()
        self._states.clear()  # a large frame's take hundreds of megabytes
        displacement = self._path.condensation.displacement(floors, deformation, force)
        curve = np.array(self.factors), np.array(self.drift_angles)
        return Steps(*curve, displacement, deformation, force, self._event_steps, status)


def _marking_heights(model: Model, limit: Mark) -> Floats:
    """An isolation storey is given the height at which its own limit is the drift angle `limit`."""
    travel = isolator_limit(model)
    return np.where(np.isnan(model.drift_heights), travel / limit, model.drift_heights)


def isolator_limit(model: Model) -> float:
    """In m: the stated limit, or else where a time history would count a collapse."""
    limits = model.limits
    return limits.isolator_displacement_m or limits.collapse_isolator_displacement_m or MAX_ISOLATOR_TRAVEL


def follow(model: Model, floor_forces: Floats, marks: tuple[Mark, Mark], keep: int | None = None) -> Steps:
    """The path until a storey has the second marked drift angle, with a step at the first one too.

    A large frame has thousands of steps and springs: `keep` is how many of the last states to give.
    """
    path = _path(model)
    for _ in path.preload():
        pass
    angles = (model.rows_of("drift") / _marking_heights(model, marks[0])[:, None])[
        :, path.condensation.floors
    ]
    log, ahead, peak, is_corner = _Log(path, angles, keep), list(marks), 0.0, True
    log.note()
    n_events = int(np.isfinite(path.springs.events).sum())
    label = Text(f"Pushing along {model.direction}", f"{model.direction} 方向の増分解析")
    is_long = len(model.labels) >= _SPRINGS_WORTH_A_BAR
    with task(label, n_events) if is_long else nullcontext(lambda count: None) as advance:
        for rates, distance, bends in path.segments(floor_forces @ model.rows_of("displacement")):
            if not (bends or is_corner):  # the search stopped short of a corner
                log.drop_last()
            now, turning = angles @ path.floors, angles @ rates.floors
            closing = (abs(turning) / (ahead[0] - np.sign(turning) * now)).max()
            distance = min(distance, 1 / closing) if closing else distance
            if rates.factor < 0:
                distance = min(distance, -path.factor / rates.factor)
            if not np.isfinite(distance):
                break
            path.advance(rates, distance)
            peak = max(peak, path.factor)
            if is_spent := path.factor <= 1e-9 * peak:
                path.factor = 0.0
            advance(count := log.note())
            left = [mark for mark in ahead if not (abs(log.drift_angles[-1]) >= _REACHED * mark).any()]
            is_at_mark, ahead = len(left) < len(ahead), left
            if is_spent or not ahead:
                return log.steps("collapsed" if is_spent else "ok")
            is_corner = bool(count or is_at_mark)
    return log.steps("not-converged")


def warn_if_stuck(model: Model, steps: Steps) -> None:
    """The load is one of a unit base shear."""
    if steps.status == "not-converged":
        shear = f"{steps.factors[-1] / KILO:.5g} kN"
        warn(
            f"{model.name}: the pushover along {model.direction} found no way on at a base shear of "
            f"{shear}. Its curves end there.",
            f"{model.name}：{model.direction} 方向の増分解析はベースシア {shear} で"
            "解が得られず、そこで終了した。",
        )


def capacity_curve(model: Model, floor_forces: Floats, sense: int, limit: float) -> CapacityCurve:
    """As `pushover` to the drift angle `limit`, without the history of each spring."""
    shape = floor_forces / floor_forces.sum()
    steps = follow(model, sense * shape, (limit, limit), keep=1)
    warn_if_stuck(model, steps)
    shears = np.outer(steps.factors, np.cumsum(shape[::-1])[::-1])
    return CapacityCurve(shears, sense * steps.drift_angles, *steps.capacity(model, limit), steps)
