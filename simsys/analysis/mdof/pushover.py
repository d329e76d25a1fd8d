"""Static pushover (増分解析) under a load of fixed shape."""

import warnings
from typing import Literal, NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from simsys.analysis.mdof import model_results as results
from simsys.analysis.mdof.mechanisms import MechanismFinder
from simsys.analysis.mdof.modes import natural_modes
from simsys.analysis.mdof.spring_set import EVENT_NAMES
from simsys.analysis.mdof.static_path import Path, preloaded
from simsys.building.building import Building
from simsys.errors import InputError, SimsysWarning
from simsys.language import Text
from simsys.models import frame
from simsys.models.stick import stick
from simsys.models.structure import Floats, Model
from simsys.units import KILO

_REACHED = 1 - 1e-9  # of a limit or a corner


class Steps(NamedTuple):
    """The corners of a path, along the first axis. In SI, with their signs."""

    factors: Floats  # on the load
    displacement: Floats
    deformation: Floats
    force: Floats
    status: str


def pushover(
    building: Building | Model,
    *,
    direction: str = "x",
    forces: ArrayLike | Literal["modal"] = "modal",
    sense: int = 1,
    drift_angle: float | None = None,
    until: float | None = None,
) -> xr.Dataset:
    """Push until a storey's drift angle is `until`, by default twice `drift_angle`, or no strength is left.

    `forces` are those at the floors, from the lowest up and at any scale; `modal` is weight times the first
    mode. Every corner is a step, so the curves are exact between their steps. Shear is that of the applied
    load, and so is net of P-delta. All values are positive in the `sense` of the push, which is 1 or -1.

    `capacity_kN` is the shear when a storey first reaches `drift_angle` (by default the building's limit) or
    a spring first fails, whichever comes first; `attrs["capacity_reason"]` says which. If the path ends
    before either, it is NaN. `attrs["status"]` is `ok`, `collapsed` or `not-converged`.
    """
    model = stick(building, direction) if isinstance(building, Building) else building
    limit = model.limits.drift_angle if drift_angle is None else drift_angle
    until = min(2 * limit, 1.0) if until is None else until
    if sense not in (1, -1):
        raise InputError(f"the sense is {sense}. Give 1 or -1.")
    if not 0 < limit <= until <= 1:
        raise InputError(
            f"the capacity is read at a drift angle of {limit:g}, and the push ends at {until:g}. "
            "Give angles above 0 and at most 1, and end no earlier than the capacity is read."
        )
    shape = _floor_forces(model, forces)
    factors, displacement, deformation, force, status = follow(model, sense * shape, (limit, until))
    if status == "not-converged":
        shear = f"{factors[-1] / KILO:.5g} kN"
        doubt = Text(
            f"{model.name}: the pushover along {model.direction} found no way on at a base shear of "
            f"{shear}. Its curves end there.",
            f"{model.name}：{model.direction} 方向の増分解析はベースシア {shear} で"
            "解が得られず、そこで終了した。",
        )
        warnings.warn(SimsysWarning(doubt), stacklevel=2)
    result = _dataset(model, shape, factors, sense * displacement, sense * deformation, sense * force)
    own = {
        "direction": model.direction,
        "model": model.kind,
        "base": model.base,
        "sense": sense,
        "status": status,
    }
    result.attrs = results.model_attributes("pushover", model) | own | {"limit_drift_angle": limit}
    result = _with_capacity(result, limit)
    return result.assign_attrs(
        _hinge_mechanism(result, model) if model.kind == frame.KIND else _mechanism(result)
    )


def _floor_forces(model: Model, forces: ArrayLike | str) -> Floats:
    """Scaled to a base shear of 1 N."""
    modes = natural_modes(model)  # refuses a model that cannot stand
    if isinstance(forces, str):
        if forces != "modal":
            raise InputError(f"the forces are '{forces}'. Give 'modal', or a number for each floor.")
        inertia = model.structure.mass @ model.structure.influence[:, 0]
        dominant = modes.shapes[:, abs(modes.shapes.T @ inertia).argmax()]
        shape = model.weights * (model.rows_of("displacement") @ dominant)
        return shape / shape.sum()
    shape = np.asarray(forces, dtype=float)
    if shape.shape != model.heights.shape:
        raise InputError(
            f"{shape.size} forces are given, but {model.name} has {len(model.heights)} storeys. "
            "Give one for each floor, from the lowest up."
        )
    if not (np.isfinite(shape).all() and shape.sum() > 1e-9 * abs(shape).sum()):
        raise InputError("the forces must be finite and add up to a positive base shear.")
    return shape / shape.sum()


def follow(model: Model, floor_forces: Floats, marks: tuple[float, float]) -> Steps:
    """Load factors, displacements, spring deformations and forces, with a step at each marked drift angle."""
    structure = model.structure
    angles = model.rows_of("drift") / model.heights[:, None]
    path = Path(structure, floor_forces @ model.rows_of("displacement"), preloaded(structure))
    steps, ahead, status, peak = [], sorted(set(marks)), "not-converged", 0.0

    def note_step() -> None:
        factor, displacement, springs = path.point
        steps.append((factor, displacement, springs.deformation, springs.force))

    note_step()
    corners, reach, last_leg = path.point.springs.corners, np.zeros(len(structure.springs)), None
    for heading, distance in path.headings():
        reach = np.maximum(reach, abs(path.point.springs.deformation))
        leg = (
            heading.ahead.tangent.tolist(),
            heading.factor > 0,
            len(ahead),
            (reach >= _REACHED * corners).sum(),
        )
        if leg == last_leg:  # the search stopped short of a corner
            steps.pop()
        last_leg = leg
        now, rates = angles @ path.point.displacement, angles @ heading.displacement
        with np.errstate(divide="ignore"):
            distance = min(distance, ((ahead[0] - np.sign(rates) * now) / abs(rates)).min())
        if heading.factor < 0:
            distance = min(distance, -path.point.factor / heading.factor)
        path.advance(heading, distance)
        peak = max(peak, path.point.factor)
        if is_spent := path.point.factor <= 1e-9 * peak:
            path.point = path.point._replace(factor=0.0)
        note_step()
        if abs(angles @ path.point.displacement).max() >= _REACHED * ahead[0]:
            ahead.pop(0)
        if is_spent or not ahead:
            status = "collapsed" if is_spent else "ok"
            break
    factors, displacement, deformation, force = (np.array(column) for column in zip(*steps, strict=True))
    return Steps(factors, displacement, deformation, force, status)


def _dataset(
    model: Model, shape: Floats, factors: Floats, displacement: Floats, deformation: Floats, force: Floats
) -> xr.Dataset:
    shear = np.outer(factors, np.cumsum(shape[::-1])[::-1]) / KILO
    drift = displacement @ model.rows_of("drift").T
    overturning = np.cumsum((shear * model.heights)[:, ::-1], axis=1)[:, ::-1]
    reach = np.maximum.accumulate(abs(deformation))
    corners = preloaded(model.structure).springs.corners
    events, springs = np.nonzero(reach[-1] >= _REACHED * corners)
    steps = (reach[:, springs] >= _REACHED * corners[events, springs]).argmax(axis=0)
    order = np.lexsort((springs, events, steps))
    curve, of_springs = ("step", "storey"), ("step", "spring")
    return xr.Dataset(
        {
            "base_shear_kN": ("step", factors / KILO, {"units": "kN"}),
            "displacement_m": (curve, displacement @ model.rows_of("displacement").T, {"units": "m"}),
            "drift_m": (curve, drift, {"units": "m"}),
            "drift_angle": (curve, drift / model.heights, {"units": "rad"}),
            "shear_kN": (curve, shear, {"units": "kN"}),
            "shear_coefficient": (curve, shear * KILO / model.carried_weights),
            "overturning_kNm": (curve, overturning, {"units": "kN m"}),
            "ductility": (curve, results.storey_ductility(model, reach)),
            "force_share": ("storey", shape),
            "spring_deformation": (of_springs, deformation, results.SPRING_DEFORMATION),
            "spring_force": (of_springs, force / KILO, results.SPRING_FORCE),
            "event_kind": ("event", results.words(EVENT_NAMES)[events[order]]),
            "event_step": ("event", steps[order]),
            "event_spring": ("event", springs[order]),
        },
        {"step": np.arange(len(factors))}
        | results.storey_coordinates(model)
        | results.spring_coordinates([model]),
    )


def _with_capacity(result: xr.Dataset, limit: float) -> xr.Dataset:
    angles, shears = abs(result["drift_angle"].values), result["shear_kN"].values
    candidates = {
        "failure": result["event_step"].values[result["event_kind"].values == "failure"],
        "drift-limit": np.flatnonzero(angles.max(axis=1) >= _REACHED * limit),
    }
    reached = {reason: int(steps[0]) for reason, steps in candidates.items() if len(steps)}
    reason = min(reached, key=reached.__getitem__, default="not-reached")
    step = reached.get(reason, -1)
    capacity = shears[step] if reached else np.full(angles.shape[1], np.nan)
    result["capacity_kN"] = "storey", capacity, {"units": "kN"}
    return result.assign_attrs(capacity_step=step, capacity_reason=reason)


def _hinge_mechanism(result: xr.Dataset, model: Model) -> dict[str, object]:
    """Of a frame: the first mechanism that its hinges make, as `mechanisms` defines it."""
    steps = np.full((2, len(model.labels)), np.inf)
    for row, kind in zip(steps, ("yield", "failure"), strict=True):
        own = result["event_kind"].values == kind
        row[result["event_spring"].values[own]] = result["event_step"].values[own]
    found = MechanismFinder(model).first(*steps)
    result["in_mechanism"] = "storey", found.storeys.astype(np.int8)
    return {"mechanism": found.kind}


def _mechanism(result: xr.Dataset) -> dict[str, object]:
    """Which storeys take the last of the push, and whether they do so at nearly no further load.

    It is `none` while the building keeps a fifth of its first stiffness, `total` if every storey is in it,
    `storey` if one is, and else `partial`.
    """
    angles, roof = result["drift_angle"].values, result["displacement_m"].values[:, -1]
    shears = result["base_shear_kN"].values
    result["in_mechanism"] = "storey", np.zeros(angles.shape[1], dtype=np.int8)
    if len(shears) < 3:
        return {"mechanism": "none"}
    last = int(np.flatnonzero(abs(angles - angles[-1]).max(axis=1) > 1e-6 * abs(angles[-1]).max())[-1])
    moves = (angles[-1] - angles[last]) * np.sign(angles[-1])
    first_stiffness = shears[1] / abs(roof[1] - roof[0])
    has_yielded = np.isin(result["event_kind"].values, ("yield", "failure")).any()
    if not has_yielded or shears[-1] - shears[last] > 0.2 * first_stiffness * abs(roof[-1] - roof[last]):
        return {"mechanism": "none"}
    moving = moves >= 0.25 * moves.max()
    result["in_mechanism"].values[:] = moving
    return {"mechanism": "total" if moving.all() else "storey" if moving.sum() == 1 else "partial"}
