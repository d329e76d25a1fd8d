"""`simsys reduce`: a frame as a lumped model (縮約), from static analyses alone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from simsys.analysis.fitting.fit import SpringFit, fit_springs
from simsys.analysis.mdof.push import capacity_curve, floor_modes
from simsys.building.building import AXES, Axis, Building, Storey
from simsys.building.storey_springs import Coupling, Spring
from simsys.design.frame_curves import Curve, FrameTests, six_digits
from simsys.design.joint_fit import fit_together
from simsys.errors import InputError, suggestion, warn
from simsys.formulas import loading
from simsys.language import Text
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
Couplings = Mapping[tuple[Axis, int], Coupling]  # by direction and the storey below


@dataclass(frozen=True, eq=False)
class Reduction:
    """A frame as a lumped model, as `reduce_frame` gives it.

    Attributes
    ----------
    frame : str
        The name of the building that was reduced.
    method : str
        The method of the reduction.
    until : float
        The drift angle at which the pushes ended, in rad.
    building : Building
        An ordinary lumped building, for `write_building` and every command.
    fit : SpringFit
        The storeys' curves and the springs fitted to them.
    couplings : pandas.DataFrame
        K_B at the floor above each storey that has one, in kN m and rad.
    failures : pandas.DataFrame
        The falling branch of each storey that has one.
    drift_shares : pandas.DataFrame
        Of a one-degree model: each storey's drift over that model's.
    agreement : pandas.DataFrame
        The first period (s) and the capacity (kN), beside the frame's.
    """

    frame: str
    method: str
    until: float
    building: Building
    fit: SpringFit
    couplings: pd.DataFrame
    failures: pd.DataFrame
    drift_shares: pd.DataFrame
    agreement: pd.DataFrame


def _directions(building: Building, direction: str | None, method: str) -> list[Axis]:
    framed = [
        axis for axis in AXES if axis in (*building.stated_frame_directions, *member_directions(building))
    ]
    chosen = [axis for axis in framed if direction in (None, axis)]
    if not chosen:
        along = Text(f" along {direction}", f" {direction} 方向の") if direction else Text("", "")
        raise InputError(
            f"{building.name} has no frame{along} to reduce. Add a [[frame]], or list the members.",
            f"{building.name} には縮約する{along.ja}骨組がない。[[frame]] を加えるか、部材を列挙すること。",
        )
    if method == "collapse-mode" and len(chosen) > 1:
        raise InputError(
            f"{building.name}: a one-degree model is of one direction. Give the direction, x or y.",
            f"{building.name}：1 自由度系は 1 方向のモデルである。方向（x または y）を指定すること。",
        )
    if method == "collapse-mode" and building.base_along(chosen[0]):
        raise InputError(
            f"{building.name}: a one-degree model has a fixed base. Remove [base], or use another method.",
            f"{building.name}：1 自由度系は基礎固定である。[base] を除くか、別の方法を用いること。",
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
                    "Use pushover or collapse-mode.",
                    f"{each.building.name}：{method} 法では、連層耐震壁がある場合のように、"
                    f"{each.axis} 方向の {storey} 層が自身の層間変位に抵抗しない。"
                    "pushover または collapse-mode を用いること。",
                )
            curve, failures[each.axis, storey] = curve.up_to_peak()
            drift = np.union1d(curve.drift, curve.drift[1:2] / 2)  # a straight curve needs two points too
            columns = {"drift_m": drift, "shear_kN": curve.at(drift) / KILO}
            parts.append(pd.DataFrame({"direction": each.axis, "storey": storey} | columns))
    fit = fit_springs(pd.concat(parts, ignore_index=True), rule=rule)
    return fit, {place: fit.spring(*place).replace(failure=failure) for place, failure in failures.items()}


def _with_couplings(
    tests: FrameTests, fit: SpringFit, springs: Springs, rule: str
) -> tuple[SpringFit, Couplings]:
    """K_B, and the storey springs fitted again together with it."""
    axis, heights, storeys = tests.axis, tests.model.heights, range(1, len(tests.model.heights) + 1)
    if len(storeys) == 1:
        return fit, {}
    rule = "takeda" if rule.startswith("origin-oriented") else rule  # K_B is the members' bending
    kinks = {below: found for below in storeys[:-1] if (found := tests.coupling(below, rule))}
    turns = np.diff(np.diag(1 / heights), axis=0)[[below - 1 for below in kinks]]
    fitted = fit_together(
        [*(springs[axis, storey].to_si(heights[storey - 1]) for storey in storeys), *kinks.values()],
        np.vstack([np.eye(len(storeys)), turns]),
        heights,
        tests.under_varied_loads(),
        hold_strengths=not tests.cracks,  # such a frame shows its collapse loads exactly
    )
    for storey, spring in zip(storeys, fitted, strict=False):
        own = spring.skeleton
        in_kilo = {name: getattr(own, name) / KILO for name in ("k1", "k2", "k3", "qc", "qy")}
        fit = fit.with_skeleton(axis, storey, own._replace(**in_kilo))
    couplings = {}
    for below, spring in zip(kinks, fitted[len(storeys) :], strict=True):
        own = spring.skeleton
        keys = six_digits(
            stiffness_kNm_rad=own.k1 / KILO, cracking_kNm=own.qc / KILO, yield_kNm=own.qy / KILO
        )
        keys |= six_digits(alpha_y=own.qy / own.dy / own.k1, post_yield_ratio=0.0)
        couplings[axis, below] = Coupling(rule=rule, **keys)
    return fit, couplings


def _one_degree(building: Building, tests: FrameTests, spring: Spring) -> tuple[Building, pd.DataFrame]:
    mode = tests.collapse_mode()
    shares = np.diff(mode.shape, prepend=0.0)
    keys = six_digits(height_m=mode.height, weight_kN=mode.weight / KILO)
    keys[tests.axis] = {"spring": [spring]}
    kept = {key: getattr(building, key) for key in building.model_fields_set & {"p_delta", "limits"}}
    if any(keys.damper or keys.damper_kNs_m for keys in building.along(tests.axis)):
        warn(
            f"{building.name}: the model of one storey leaves out the dampers. The other methods keep them.",
            f"{building.name}：1 質点系への縮約ではダンパーを除く。他の方法では引き継がれる。",
        )
    reduced = Building(
        storey=(Storey(**keys),),
        description=f"The storeys drift by {', '.join(f'{each:.5g}' for each in shares)} times its drift.",
        damping=building.damping and building.damping.without("modes", "mode_ratios"),
        **kept,
    )
    storeys = np.arange(1, len(shares) + 1)
    return reduced, pd.DataFrame({"direction": tests.axis, "storey": storeys, "drift_share": shares})


def _lumped(
    building: Building, tests: Sequence[FrameTests], springs: Springs, couplings: Couplings
) -> Building:
    storeys = list(building.storey)
    for each in tests:
        for number, storey in enumerate(storeys, 1):
            coupling = couplings.get((each.axis, number))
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
    row |= {f"{name}period_s": floor_modes(model).periods[0] for name, model in models.items()}
    if method != "collapse-mode":
        forces, limit = loading.floor_forces(loading.ai_shears(tests.building)), reduced.limits.drift_angle
        for name, model in models.items():
            curve = capacity_curve(model, forces, 1, limit)
            row[f"{name}capacity_kN"] = curve.shears[curve.step, 0] / KILO if curve.step >= 0 else np.nan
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

    Only static analyses are used, on a fixed base and without P-delta.

    Parameters
    ----------
    building : Building
        With a `[[frame]]`, or with listed members.
    method : str
        `d-value`, `storey-loading`, `pushover` or `imposed-displacement` give a shear model.
        `flexure-shear` adds K_B, and `collapse-mode` gives one storey.
    direction : {"x", "y"}, optional
        By default each that has a frame.
    rule : str, optional
        The hysteresis rule of the springs, by default the members' commonest.
    until : float
        The drift angle of a storey at which each push ends, in rad.

    Returns
    -------
    Reduction
        The lumped model as `building`, with the curves behind it and its agreement with the frame.

    Examples
    --------
    >>> import simsys
    >>> reduced = simsys.reduce_frame(simsys.read_building("weak-beam"))
    >>> reduced.building.model_type("x")
    'flexure-shear'
    >>> reduced.couplings["storey"].tolist()
    [1, 2]
    """
    if method not in METHODS:
        unknown = Text(f"there is no method '{method}'. ", f"'{method}' という方法はない。")
        raise InputError(unknown + suggestion(method.lower(), METHODS))
    if not 0 < until <= 1:
        raise InputError(
            f"the pushes end at a drift angle of {until:g}. Give one above 0 and at most 1.",
            f"加力を終える層間変形角が {until:g} である。0 を超え 1 以下とすること。",
        )
    fixed = building.without("base", "p_delta")
    tests = [FrameTests(fixed, axis, until) for axis in _directions(building, direction, method)]
    rule = (rule or tests[0].rule).lower()
    fit, springs = _fitted(tests, method, rule)
    couplings: dict[tuple[Axis, int], Coupling] = {}
    if method == "flexure-shear":
        for each in tests:
            fit, found = _with_couplings(each, fit, springs, rule)
            couplings |= found
        springs = {place: fit.spring(*place).replace(failure=old.failure) for place, old in springs.items()}
    shares = pd.DataFrame(columns=["direction", "storey", "drift_share"])
    if method == "collapse-mode":
        reduced, shares = _one_degree(building, tests[0], springs[tests[0].axis, 1])
    else:
        reduced = _lumped(building, tests, springs, couplings)
    columns = ["stiffness_kNm_rad", "yield_kNm", "cracking_kNm", "alpha_y"]
    rows = [(*place, *(getattr(keys, name) for name in columns)) for place, keys in couplings.items()]
    return Reduction(
        building.name,
        method,
        until,
        reduced.replace(name=f"{building.name[:170]} ({method})"),
        fit,
        pd.DataFrame(rows, columns=["direction", "storey", *columns]),
        pd.DataFrame(
            {"direction": axis, "storey": storey} | spring.failure.model_dump(exclude_none=True)
            for (axis, storey), spring in springs.items()
            if spring.failure
        ),
        shares,
        pd.DataFrame([_agreement(each, reduced, method) for each in tests]),
    )
