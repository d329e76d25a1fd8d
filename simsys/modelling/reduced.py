"""Storey springs reduced from the frame of the listed members: one push under Ai in each sense."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from simsys.analysis.fitting.trilinear_fit import fit_trilinear
from simsys.analysis.mdof.push import Steps, follow
from simsys.building.storey_springs import ShearFailure, Spring
from simsys.errors import InputError, warn
from simsys.formulas import loading
from simsys.members.assessment import MemberAssessment, assess
from simsys.members.column_beam import Placed
from simsys.members.grid import Layout
from simsys.members.nodal_distribution import SENSES, nodal_mechanism
from simsys.modelling.frames.sections import Sections
from simsys.modelling.from_members import BRITTLE_DRIFT_ANGLE
from simsys.models.frame import frame_model
from simsys.models.structure import Floats, Model
from simsys.units import KILO

LAST_DRIFT_ANGLE = 1 / 30
IN_MECHANISM = 0.25  # of the fastest storey's drift, over the last third of the push
CRACKED_SLOPE = 0.15  # of the first one: how a storey goes on to a strength that the push did not reach


class _Failure(NamedTuple):
    drift: float  # m
    share: float  # of the storey's strength


def _pushed_failure(model: Model, steps: Steps, storey: int, shear: float) -> _Failure | None:
    """The first shear failure in the storey, and the share of all that fail. A beam stands for its floor."""
    own = [n for n, label in enumerate(model.labels) if label.storey == storey]
    failed = [n for n in own if np.isfinite(steps.event_steps[2, n])]
    if not failed:
        return None
    is_of_beam = {n: (model.labels[n].details or {})["kind"] == "beam" for n in own}
    n_beams = sum(is_of_beam[n] and model.labels[n].measure == "moment" for n in own) / 2
    share = sum(1 / n_beams if is_of_beam[n] else abs(steps.force[-1, n]) / shear for n in failed)
    angle = steps.drift_angles[int(steps.event_steps[2, failed].min()), storey - 1]
    return _Failure(float(abs(angle) * model.heights[storey - 1]), min(1.0, float(share)))


def _spring(drift: Floats, shear: Floats, failure: _Failure | None, layout: Layout) -> Spring:
    """Flat after yield, as the members are. It has the curve's first slope, last shear and area."""
    fit = fit_trilinear(np.append(drift, 2 * drift[-1]), np.append(shear, shear[-1]))
    settings, falling = layout.building.static, None
    if failure:
        falling = ShearFailure(
            drift_m=max(failure.drift, 0.5 * float(drift[1])),
            slope_ratio=settings.failure_slope_ratio * failure.share,
            residual_ratio=1 - failure.share * (1 - settings.failure_residual_ratio),
        )
    is_brittle = failure is not None and failure.share >= 0.5
    return Spring(
        name="brittle frame" if is_brittle else "frame",
        rule="origin-oriented" if is_brittle else "takeda",
        stiffness_kN_m=fit.stiffness / KILO,
        cracking_kN=fit.cracking_force / KILO,
        yield_kN=fit.yield_force / KILO,
        alpha_y=min(1.0, fit.yield_force / fit.yield_drift / fit.stiffness),
        post_yield_ratio=0.0,
        failure=falling,
    )


def _own_strength(found: Mapping[Placed, MemberAssessment], storey: int) -> tuple[float, float]:
    """By nodal distribution: what the storey can bear, and the share of it in members that fail in shear."""
    bearers = [each for placed, each in found.items() if placed.storey == storey and placed.kind != "beam"]
    strength = sum(each.strength for each in bearers)
    return strength, sum(each.strength for each in bearers if each.fails_in_shear) / (strength or 1.0)


def _springs_in(layout: Layout, sense: int) -> list[Spring]:
    building, found = (
        layout.building.without("base", "p_delta"),
        assess(layout, nodal_mechanism(layout, sense)),
    )
    axial = {placed: each.forces.axial for placed, each in found.items()}
    frames = Sections(layout, (sense,), axial, keeps_strength=True).source().frames()
    model, shape = frame_model(building, layout.axis, frames), loading.ai_shears(building)
    steps = follow(model, sense * loading.floor_forces(shape), (LAST_DRIFT_ANGLE,) * 2, keep=1)
    angles = sense * steps.drift_angles
    if steps.status != "ok" or (angles[1] <= 0).any():
        raise InputError("its pushover gives no curve for some storey", "増分解析で曲線の得られない層がある")
    furthest = np.maximum.accumulate(angles.max(axis=1))
    late = [each[-1] - np.interp(2 / 3 * furthest[-1], furthest, each) for each in angles.T]
    springs = []
    for index, height in enumerate(model.heights):
        drift, shear = np.maximum.accumulate(angles[:, index]) * height, steps.factors * shape[index]
        failure = _pushed_failure(model, steps, index + 1, float(shear[-1]))
        # A storey outside the mechanism has not shown its strength.
        strength, brittle_share = _own_strength(found, index + 1)
        reserve = (strength - shear[-1]) * max(0.0, 1 - max(late[index], 0) / max(late) / IN_MECHANISM)
        if reserve > 0 and not failure:
            further = drift[-1] + reserve / (CRACKED_SLOPE * shear[1] / drift[1])
            drift, shear = np.append(drift, further), np.append(shear, shear[-1] + reserve)
            if brittle_share:
                failure = _Failure(float(max(further, BRITTLE_DRIFT_ANGLE * height)), brittle_share)
        springs.append(_spring(drift, shear, failure, layout))
    return springs


def _warn_of_piloti(layout: Layout) -> None:
    """Walls on columns rock as a whole, which storey springs take for drift of each storey by itself."""
    if storeys := sorted({stack[0].storey - 1 for stack in layout.stacks} - {0}):
        name, axis, listed = layout.building.name, layout.axis, ", ".join(map(str, storeys))
        warn(
            f"{name}: along {axis}, walls stop above storey {listed}. Storey springs can then give drifts "
            'far from those of the frame. Confirm them with model = "frame".',
            f"{name}：{axis} 方向は {listed} 層の上で壁が抜ける。層のばねによる層間変形は骨組と大きく異なる"
            'ことがあるため、model = "frame" で確認すること。',
        )


def reduced_springs(layout: Layout) -> list[Spring]:
    """One for each storey, from the sense that is brittle, or else the weaker."""
    shape = loading.ai_shears(layout.building)
    _warn_of_piloti(layout)

    def merit(springs: list[Spring]) -> tuple[bool, float]:
        strength = min((each.yield_kN or 0.0) / part for each, part in zip(springs, shape, strict=True))
        return not any(each.failure for each in springs), float(f"{strength:.9g}")

    return min((_springs_in(layout, sense) for sense in SENSES), key=merit)
