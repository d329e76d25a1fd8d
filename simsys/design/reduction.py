"""`simsys reduce`: a frame as a lumped model (縮約), from static analyses alone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from simsys.analysis.fitting.fit import SpringFit, fit_springs
from simsys.analysis.mdof.modes import natural_modes
from simsys.analysis.mdof.pushover import pushover
from simsys.building.building import AXES, Axis, Building, Storey, require_building
from simsys.building.storey_springs import Spring
from simsys.design.frame_curves import Curve, FrameTests, six_digits
from simsys.errors import InputError, suggestion
from simsys.formulas import loading
from simsys.members.grid import member_directions
from simsys.models.stick import stick
from simsys.units import KILO

_CURVES: Mapping[str, Callable[[FrameTests], Sequence[Curve]]] = {
    "d-value": FrameTests.by_d_value,
    "storey-loading": FrameTests.by_storey_loading,
    "pushover": FrameTests.by_pushover,
    "imposed-displacement": FrameTests.by_imposed_displacement,
    "flexure-shear": FrameTests.by_equal_drift,
    "collapse-mode": lambda tests: [tests.collapse_mode().curve],
}
METHODS = tuple(_CURVES)
SHEAR_METHODS = METHODS[:4]
UNTIL = 1 / 50
Springs = Mapping[tuple[Axis, int], Spring]  # by direction and storey


@dataclass(frozen=True, eq=False)
class Reduction:
    """`building` is an ordinary lumped one, for `write_building` and every command."""

    frame: str  # its name
    method: str
    until: float
    building: Building
    fit: SpringFit  # the storeys' curves and the springs fitted to them
    couplings: pd.DataFrame  # K_B at the floor above each storey that has one
    failures: pd.DataFrame  # the falling branch of each storey that has one
    drift_shares: pd.DataFrame  # of a one-degree model: each storey's drift over that model's
    agreement: pd.DataFrame  # period and capacity, beside the frame's


def _directions(building: Building, direction: str | None, method: str) -> list[Axis]:
    framed = [
        axis for axis in AXES if axis in (*building.stated_frame_directions, *member_directions(building))
    ]
    chosen = [axis for axis in framed if direction in (None, axis)]
    if not chosen:
        along = f" along {direction}" if direction else ""
        raise InputError(
            f"{building.name} has no frame{along} to reduce. Add a [[frame]], or list the members."
        )
    if method == "collapse-mode" and len(chosen) > 1:
        raise InputError(
            f"{building.name}: a one-degree model is of one direction. Give the direction, x or y."
        )
    if method == "collapse-mode" and building.base_along(chosen[0]):
        raise InputError(
            f"{building.name}: a one-degree model has a fixed base. Remove [base], or use another method."
        )
    return chosen


def _fitted(tests: Sequence[FrameTests], method: str, rule: str) -> tuple[SpringFit, Springs]:
    """The fit of every storey's rising curve, and its spring with the fall beyond that."""
    parts, failures = [], {}
    for each in tests:
        for storey, whole in enumerate(_CURVES[method](each), 1):
            curve = whole.loading_branch()
            if len(curve.drift) < 2 or curve.shear[1] <= 0:
                raise InputError(
                    f"{each.building.name}: under the method {method}, storey {storey} along {each.axis} "
                    "does not resist its own drift, as happens beside a continuous wall. "
                    "Use pushover or collapse-mode."
                )
            curve, failures[each.axis, storey] = curve.up_to_peak()
            drift = np.union1d(curve.drift, curve.drift[1:2] / 2)  # a straight curve needs two points too
            columns = {"drift_m": drift, "shear_kN": curve.at(drift) / KILO}
            parts.append(pd.DataFrame({"direction": each.axis, "storey": storey} | columns))
    fit = fit_springs(pd.concat(parts, ignore_index=True), rule=rule)
    return fit, {place: fit.spring(*place).replace(failure=failure) for place, failure in failures.items()}


def _one_degree(building: Building, tests: FrameTests, spring: Spring) -> tuple[Building, pd.DataFrame]:
    mode = tests.collapse_mode()
    shares = np.diff(mode.shape, prepend=0.0)
    keys = six_digits(height_m=mode.height, weight_kN=mode.weight / KILO)
    keys[tests.axis] = {"spring": [spring]}
    kept = {key: getattr(building, key) for key in building.model_fields_set & {"p_delta", "limits"}}
    reduced = Building(
        storey=(Storey(**keys),),
        description=f"The storeys drift by {', '.join(f'{each:.5g}' for each in shares)} times its drift.",
        damping=building.damping and building.damping.without("modes"),
        **kept,
    )
    storeys = np.arange(1, len(shares) + 1)
    return reduced, pd.DataFrame({"direction": tests.axis, "storey": storeys, "drift_share": shares})


def _lumped(building: Building, tests: Sequence[FrameTests], springs: Springs, coupled: bool) -> Building:
    storeys = list(building.storey)
    for each in tests:
        for number, storey in enumerate(storeys, 1):
            coupling = each.coupling(number) if coupled and number < len(storeys) else None
            keys = storey.direction(each.axis).replace(
                spring=[springs[each.axis, number]], coupling=coupling, bending_stiffness_kNm2=None
            )
            storeys[number - 1] = storey.replace(**{each.axis: keys})
    reduced = {each.axis for each in tests}
    left = tuple(frame for frame in building.frame if frame.direction not in reduced)
    keeps_model = building.model == "frame" and (left or set(member_directions(building)) - reduced)
    dropped = ("frame",) if keeps_model else ("frame", "model")
    return building.without(*dropped, storey=storeys, **({"frame": left} if left else {}))


def _agreement(tests: FrameTests, reduced: Building, method: str) -> dict[str, object]:
    models = {"frame_": tests.model, "": stick(reduced.without("base", "p_delta"), tests.axis)}
    row: dict[str, object] = {"direction": tests.axis}
    row |= {f"{name}period_s": natural_modes(model).periods[0] for name, model in models.items()}
    if method != "collapse-mode":
        forces, limit = loading.floor_forces(loading.ai_shears(tests.building)), reduced.limits.drift_angle
        for name, model in models.items():
            row[f"{name}capacity_kN"] = float(pushover(model, forces=forces, until=limit)["capacity_kN"][0])
    return row


def reduce_frame(
    building: Building,
    method: str = "flexure-shear",
    *,
    direction: str | None = None,
    rule: str | None = None,
    until: float = UNTIL,
) -> Reduction:
    """The building with storey springs in place of its frames, or of the frames that its members make.

    A shear model comes from `d-value`, `storey-loading`, `pushover` or `imposed-displacement`.
    `flexure-shear` adds K_B, and `collapse-mode` gives one storey. The springs take the `rule`, by default
    the members' commonest, and are fitted to curves that end when a storey's drift angle is `until`, in rad.
    `building` is a `Building`, and `direction` is x or y, by default each that has a frame.
    """
    require_building(building)
    if method not in METHODS:
        raise InputError(f"there is no method '{method}'. {suggestion(method.lower(), METHODS)}")
    if not 0 < until <= 1:
        raise InputError(f"the pushes end at a drift angle of {until:g}. Give one above 0 and at most 1.")
    fixed = building.without("base", "p_delta")
    tests = [FrameTests(fixed, axis, until) for axis in _directions(building, direction, method)]
    fit, springs = _fitted(tests, method, (rule or tests[0].rule).lower())
    shares = pd.DataFrame(columns=["direction", "storey", "drift_share"])
    if method == "collapse-mode":
        reduced, shares = _one_degree(building, tests[0], springs[tests[0].axis, 1])
    else:
        reduced = _lumped(building, tests, springs, method == "flexure-shear")
    couplings = [
        (each.axis, number, keys.coupling.stiffness_kNm_rad, keys.coupling.yield_kNm)
        for each in tests
        for number, keys in enumerate(reduced.along(each.axis), 1)
        if keys.coupling
    ]
    return Reduction(
        building.name,
        method,
        until,
        reduced.replace(name=f"{building.name[:170]} ({method})"),
        fit,
        pd.DataFrame(couplings, columns=["direction", "storey", "stiffness_kNm_rad", "yield_kNm"]),
        pd.DataFrame(
            {"direction": axis, "storey": storey} | spring.failure.model_dump(exclude_none=True)
            for (axis, storey), spring in springs.items()
            if spring.failure
        ),
        shares,
        pd.DataFrame([_agreement(each, reduced, method) for each in tests]),
    )
