"""Static pushover (増分解析) under a load of fixed shape."""

from typing import Any, Literal

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from simsys.analysis.mdof import model_results as results
from simsys.analysis.mdof.mechanisms import MechanismFinder
from simsys.analysis.mdof.member_results import member_variables
from simsys.analysis.mdof.push import Mark, Steps, floor_modes, follow, warn_if_stuck
from simsys.analysis.mdof.spring_set import EVENT_NAMES
from simsys.building.building import Building
from simsys.errors import InputError
from simsys.models import frame
from simsys.models.stick import stick
from simsys.models.structure import Floats, Model
from simsys.units import KILO


def pushover(
    building: Building | Model,
    *,
    direction: str = "x",
    forces: ArrayLike | Literal["modal"] = "modal",
    sense: int = 1,
    drift_angle: Mark | None = None,
    until: float | None = None,
) -> xr.Dataset:
    """Push until a storey's drift angle is `until`, by default twice `drift_angle`, or no strength is left.

    `forces` are those at the floors, from the lowest up and at any scale; `modal` is weight times the first
    mode. Every corner is a step, so the curves are exact between their steps. Shear is that of the applied
    load, and so is net of P-delta. All values are positive in the `sense` of the push, which is 1 or -1.

    `capacity_kN` is the shear when a storey first reaches `drift_angle` (by default the building's limit) or
    a spring first fails, whichever comes first; `attrs["capacity_reason"]` says which. If the path ends
    before either, it is NaN. `attrs["status"]` is `ok`, `collapsed` or `not-converged`. `drift_angle` may
    give a value for each storey; `attrs["limit_drift_angle"]` is then that of `attrs["capacity_storey"]`.

    An isolation storey counts by its own limit of displacement, and the reason is then `isolator-limit`.
    Dampers that depend on velocity carry nothing.

    A frame also has, at the end of the push, `hinge_order`, `hinge_step`, `hinge_ductility` and
    `spring_damage` by spring, and `member_ductility` and `member_damage` by member.
    """
    model = stick(building, direction) if isinstance(building, Building) else building
    limit = model.limits.drift_angle if drift_angle is None else drift_angle
    least, largest = float(np.min(limit)), float(np.max(limit))
    until = min(2 * largest, 1.0) if until is None else until
    if sense not in (1, -1):
        raise InputError(
            f"the sense is {sense}. Give 1 or -1.", f"加力の向きが {sense} である。1 または -1 とすること。"
        )
    if not 0 < least <= largest <= until <= 1:
        raise InputError(
            f"the capacity is read at a drift angle of {largest:g}, and the push ends at {until:g}. "
            "Give angles above 0 and at most 1, and end no earlier than the capacity is read.",
            f"耐力を読む層間変形角が {largest:g}、加力を終える層間変形角が {until:g} である。"
            "いずれも 0 を超え 1 以下とし、耐力を読む前に加力を終えないこと。",
        )
    shape = _floor_forces(model, forces)
    steps = follow(model, sense * shape, (limit, until))
    warn_if_stuck(model, steps)
    result = _dataset(model, shape, steps, sense)
    own = {
        "direction": model.direction,
        "model": model.kind,
        "base": model.base,
        "sense": sense,
        "status": steps.status,
    }
    result.attrs = results.model_attributes("pushover", model) | own
    result = _with_capacity(result, model, steps, limit)
    return result.assign_attrs(
        _hinge_mechanism(result, model, steps) if model.kind == frame.KIND else _mechanism(result)
    )


def _floor_forces(model: Model, forces: ArrayLike | str) -> Floats:
    """Scaled to a base shear of 1 N."""
    if isinstance(forces, str):
        if forces != "modal":
            raise InputError(
                f"the forces are '{forces}'. Give 'modal', or a number for each floor.",
                f"外力が '{forces}' である。'modal' または各床の数値を与えること。",
            )
        modes = floor_modes(model)
        shape = model.weights * modes.shapes[:, abs(modes.participation).argmax()]
        return shape / shape.sum()
    shape = np.asarray(forces, dtype=float)
    if shape.shape != model.heights.shape:
        raise InputError(
            f"{shape.size} forces are given, but {model.name} has {len(model.heights)} storeys. "
            "Give one for each floor, from the lowest up.",
            f"外力が {shape.size} 個あるが、{model.name} は {len(model.heights)} 層である。"
            "下の床から順に、各床に 1 個ずつ与えること。",
        )
    if not (np.isfinite(shape).all() and shape.sum() > 1e-9 * abs(shape).sum()):
        raise InputError(
            "the forces must be finite and add up to a positive base shear.",
            "外力は有限の値とし、その合計（ベースシア）を正とすること。",
        )
    return shape / shape.sum()


def _dataset(model: Model, shape: Floats, path: Steps, sense: int) -> xr.Dataset:
    factors, displacement, deformation, force = path.factors, path.displacement, path.deformation, path.force
    peak_deformation = model.structure.rated(deformation)
    for each in (displacement, deformation, force):  # in place: a large frame's take hundreds of megabytes
        each *= sense
    force /= KILO
    shear = np.outer(factors, np.cumsum(shape[::-1])[::-1]) / KILO
    drift = displacement @ model.rows_of("drift").T
    overturning = np.cumsum((shear * model.heights)[:, ::-1], axis=1)[:, ::-1]
    np.maximum.accumulate(peak_deformation, out=peak_deformation)
    events, springs = np.nonzero(np.isfinite(path.event_steps))
    steps = path.event_steps[events, springs].astype(int)
    order = np.lexsort((springs, events, steps))
    curve, of_springs = ("step", "storey"), ("step", "spring")
    members, member_coordinates = dict[str, Any](), dict[str, Any]()
    if model.kind == frame.KIND:
        members, member_coordinates = member_variables([model], peak_deformation[-1], path.event_steps)
        formed = path.event_steps[1:].min(axis=0)
        members["hinge_step"] = "spring", np.where(np.isfinite(formed), formed, np.nan)
    return xr.Dataset(
        {
            "base_shear_kN": ("step", factors / KILO, {"units": "kN"}),
            "displacement_m": (curve, displacement @ model.rows_of("displacement").T, {"units": "m"}),
            "drift_m": (curve, drift, {"units": "m"}),
            "drift_angle": (curve, drift / model.drift_heights, {"units": "rad"}),
            "shear_kN": (curve, shear, {"units": "kN"}),
            "shear_coefficient": (curve, shear * KILO / model.carried_weights),
            "overturning_kNm": (curve, overturning, {"units": "kN m"}),
            "ductility": (curve, results.storey_ductility(model, peak_deformation)),
            "force_share": ("storey", shape),
            "spring_deformation": (of_springs, deformation, results.SPRING_DEFORMATION),
            "spring_force": (of_springs, force, results.SPRING_FORCE),
            "event_kind": ("event", results.words(EVENT_NAMES)[events[order]]),
            "event_step": ("event", steps[order]),
            "event_spring": ("event", springs[order]),
        }
        | members,
        {"step": np.arange(len(factors))}
        | results.storey_coordinates(model)
        | results.spring_coordinates([model])
        | member_coordinates,
    )


def _with_capacity(result: xr.Dataset, model: Model, steps: Steps, limit: Mark) -> xr.Dataset:
    step, reason = steps.capacity(model, limit)
    limits = np.broadcast_to(limit, model.heights.shape)
    furthest = int((abs(steps.drift_angles[step]) / limits).argmax()) + 1
    result.attrs |= {"capacity_storey": furthest, "limit_drift_angle": float(limits[furthest - 1])}
    if reason == "failure":
        result.attrs["capacity_spring"] = int(steps.failure_steps(model).argmin())
    isolators_govern = reason == "drift-limit" and furthest == result.attrs.get("isolation_storey")
    shears = result["shear_kN"].values[step]
    capacity = shears.copy() if step >= 0 else np.full(len(shears), np.nan)
    result["capacity_kN"] = "storey", capacity, {"units": "kN"}
    return result.assign_attrs(
        capacity_step=step, capacity_reason="isolator-limit" if isolators_govern else reason
    )


def _hinge_mechanism(result: xr.Dataset, model: Model, steps: Steps) -> dict[str, object]:
    """Of a frame: the first mechanism that its hinges make, as `mechanisms` defines it."""
    found = MechanismFinder(model).first(*steps.event_steps[1:])
    result["in_mechanism"] = "storey", found.storeys.astype(np.int8)
    return {"mechanism": found.kind}


def _mechanism(result: xr.Dataset) -> dict[str, object]:
    """Which storeys take the last of the push, and whether they do so at nearly no further load.

    It is `none` while the building keeps a fifth of its first stiffness, `total` if every storey is in it,
    `storey` if one is, and else `partial`.
    """
    angles, roof = (
        result["drift_m"].values / result["height_m"].values,
        result["displacement_m"].values[:, -1],
    )
    shears = result["base_shear_kN"].values
    result["in_mechanism"] = "storey", np.zeros(angles.shape[1], dtype=np.int8)
    if len(shears) < 3:
        return {"mechanism": "none"}
    last = int(np.flatnonzero(abs(angles - angles[-1]).max(axis=1) > 1e-6 * abs(angles[-1]).max())[-1])
    moves = (angles[-1] - angles[last]) * np.sign(angles[-1])
    first_stiffness = shears[1] / abs(roof[1] - roof[0])
    of_structure = result["spring_storey"].values[result["event_spring"].values] != result.attrs.get(
        "isolation_storey"
    )
    has_yielded = np.isin(result["event_kind"].values[of_structure], ("yield", "failure")).any()
    if not has_yielded or shears[-1] - shears[last] > 0.2 * first_stiffness * abs(roof[-1] - roof[last]):
        return {"mechanism": "none"}
    moving = moves >= 0.25 * moves.max()
    result["in_mechanism"].values[:] = moving
    return {"mechanism": "total" if moving.all() else "storey" if moving.sum() == 1 else "partial"}
